//! From an expression to a plain NFA: Thompson's construction, then the removal of assertions.

use super::assertions::remove_guards;
use super::automaton::Nfa;
use super::monitor::{Monitor, Tracking};
use super::thompson::{Guarded, Position, Thompson};
use crate::base::charset::{CodePoint, MARKER};
use crate::base::error::Result;
use crate::base::graph::Tag;
use crate::base::limits::Budget;
use crate::base::method::Method;
use crate::syntax::{Direction, Expr, Look, assertions};

/// How an engine is called.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Extent {
    #[default]
    /// The pattern has to match the whole text.
    Whole,
    /// Its first match is sought.
    Anywhere,
    /// All its matches are, one after the other. The strings are those of `Anywhere`.
    Everywhere,
    /// It is tried at one position, and look-behind sees what came before. The automata read
    /// [`MARKER`] at that position.
    Here,
}

impl Extent {
    /// What an automaton for this call reads of a text.
    pub(crate) fn input(self, text: &str, at: usize) -> Vec<CodePoint> {
        let mut input: Vec<_> = text.chars().map(CodePoint::from).collect();
        if self == Self::Here {
            input.insert(at, MARKER);
        }
        input
    }
}

/// Gives the minimal DFA of an NFA. A monitor is one, and the stage that builds them lies above.
pub(crate) type Minimizer = fn(&Nfa, Method, &Budget) -> Result<Nfa>;

/// What compiling needs besides the pattern.
#[derive(Clone, Copy)]
pub(crate) struct Toolkit<'b> {
    pub(crate) method: Method,
    pub(crate) minimize: Minimizer,
    pub(crate) budget: &'b Budget,
}

/// How a monitor is made whose minimal DFA is large.
#[derive(Clone, Copy)]
pub(super) enum Monitoring {
    /// It is built all the same.
    Eager,
    /// It is given up after so many times the usual work, and the monitor is not deterministic.
    Within(u64),
}

/// What a monitor's DFA may cost before it is given up, and what it may for each state of its NFA.
const WORK_FOR_A_MONITOR: u64 = 20_000;
const WORK_FOR_A_MONITOR_STATE: u64 = 300;

/// What one way of compiling may cost at first, and what it may for each state of Thompson's NFA.
const WORK_FOR_A_WAY: u64 = 1_000_000;
const WORK_FOR_A_STATE: u64 = 2000;

/// The NFA of an expression, over the units that it is written in.
///
/// What an assertion has to remember can be exponential in one direction and slight in the other.
/// So if the expression takes long, its mirror image is tried, and each again with more patience.
pub(super) fn compile(expr: &Expr, extent: Extent, tools: Toolkit) -> Result<Nfa> {
    let guarded = build(expr, extent, tools)?;
    if guarded.guards.is_empty() {
        return Ok(guarded.nfa);
    }
    let allowance = WORK_FOR_A_WAY + WORK_FOR_A_STATE * guarded.nfa.graph.state_count() as u64;
    for patience in [1, 16].into_iter().filter(|_| tools.method == Method::Fast) {
        let monitoring = Monitoring::Within(patience);
        let forward = || without_guards(&guarded, monitoring, tools);
        if let Some(nfa) = tools.budget.attempt(patience * allowance, forward)? {
            return Ok(nfa);
        }
        let backward = || compile_mirrored(expr, extent, monitoring, tools);
        if extent != Extent::Here
            && let Some(nfa) = tools.budget.attempt(patience * allowance, backward)?
        {
            return Ok(nfa);
        }
    }
    without_guards(&guarded, Monitoring::Eager, tools)
}

fn compile_mirrored(
    expr: &Expr,
    extent: Extent,
    monitoring: Monitoring,
    tools: Toolkit,
) -> Result<Nfa> {
    Ok(without_guards(&build(&expr.mirrored(), extent, tools)?, monitoring, tools)?.reversed())
}

fn build<'e>(expr: &'e Expr, extent: Extent, tools: Toolkit) -> Result<Guarded<'e>> {
    let Toolkit { method, budget, .. } = tools;
    let is_pinned =
        |side| extent == Extent::Whole || method == Method::Fast && is_anchored(expr, side);
    let position = Position {
        at_start: extent != Extent::Here && is_pinned(Direction::Behind),
        at_end: is_pinned(Direction::Ahead),
    };
    let mut builder = Thompson::new(method, budget)?;
    let end = if position.at_end { builder.accept(Tag::ACCEPT) } else { builder.accept_anything() };
    let mut start = builder.add(expr, end, position)?;
    if extent == Extent::Here {
        start = builder.marker(start);
    }
    if !position.at_start {
        start = builder.skip_anything(start);
    }
    Ok(builder.into_guarded(start))
}

/// This and [`monitor`] recur once for each nested assertion, so their work stands in functions
/// apart, which keeps their frames small.
fn without_guards(guarded: &Guarded, monitoring: Monitoring, tools: Toolkit) -> Result<Nfa> {
    let mut memory = tools.budget.reserve(guarded.nfa.heap_bytes())?;
    let mut monitors = Vec::new();
    for (index, look) in guarded.looks.iter().enumerate() {
        monitors.push(monitor(look, monitoring, || guarded.asserts_once(index), tools)?);
        memory.grow(monitors[index].automaton.graph.heap_bytes())?;
    }
    product_with(guarded, &monitors, tools.budget)
}

fn product_with(guarded: &Guarded, monitors: &[Monitor], budget: &Budget) -> Result<Nfa> {
    /// Below this size, dead ends cost less than finding them.
    const WORTH_TRIMMING: usize = 256;
    if guarded.guards.is_empty() {
        return Ok(guarded.nfa.clone());
    }
    let (nfa, _) = remove_guards(&guarded.nfa, &guarded.guards, monitors, budget)?;
    Ok(if nfa.graph.state_count() >= WORTH_TRIMMING { nfa.trimmed() } else { nfa })
}

/// Builds the automaton for the strings `before MARKER after` at whose marker the body of `look`
/// matches. Assertions within the body are compiled away by the same means, one level down.
pub(super) fn monitor(
    look: &Look,
    monitoring: Monitoring,
    is_made_once: impl FnOnce() -> bool,
    tools: Toolkit,
) -> Result<Monitor> {
    let nfa = without_guards(&marked_body(look, tools)?, monitoring, tools)?;
    choose_tracking(nfa, look, monitoring, is_made_once, tools)
}

fn marked_body<'e>(look: &'e Look, tools: Toolkit) -> Result<Guarded<'e>> {
    let mut builder = Thompson::new(tools.method, tools.budget)?;
    let mut start = builder.accept_anything();
    if look.direction == Direction::Behind {
        start = builder.marker(start);
    }
    start = builder.add(&look.body, start, Position::INSIDE)?;
    if look.direction == Direction::Ahead {
        start = builder.marker(start);
    }
    start = builder.skip_anything(start);
    Ok(builder.into_guarded(start))
}

fn choose_tracking(
    nfa: Nfa,
    look: &Look,
    monitoring: Monitoring,
    is_made_once: impl FnOnce() -> bool,
    tools: Toolkit,
) -> Result<Monitor> {
    let Toolkit { method, minimize, budget } = tools;

    let units = WORK_FOR_A_MONITOR + WORK_FOR_A_MONITOR_STATE * nfa.graph.state_count() as u64;
    let forward = || minimize(&nfa, method, budget);
    let dfa = match monitoring {
        Monitoring::Eager => Some(forward()?),
        Monitoring::Within(0) => None,
        Monitoring::Within(patience) => budget.attempt(patience * units, forward)?,
    };
    let reach_back = look.reach_back().filter(|_| method == Method::Fast);
    let monitor =
        |automaton, tracking, negated| Monitor { automaton, tracking, negated, reach_back };
    if let Some(dfa) = dfa {
        return Ok(monitor(dfa, Tracking::Deterministic, look.negated));
    }
    let is_made_once = is_made_once();
    if is_made_once && !look.negated {
        return Ok(monitor(nfa.without_epsilon(budget)?, Tracking::Guessed, false));
    }
    // A DFA that reads from the right can be complemented, and then its run can be guessed.
    let backward = || minimize(&nfa.reversed(), method, budget);
    if is_made_once && let Some(dfa) = budget.attempt(units, backward)? {
        let opposite = dfa.complemented().reversed().without_epsilon(budget)?;
        return Ok(monitor(opposite, Tracking::Guessed, false));
    }
    Ok(monitor(nfa.without_epsilon(budget)?, Tracking::Subsets, look.negated))
}

/// Whether every match begins with `\A` (behind) or ends with `\z` (ahead).
fn is_anchored(expr: &Expr, side: Direction) -> bool {
    match expr {
        Expr::Concat(items) => items.iter().any(|item| is_anchored(item, side)),
        Expr::Union(branches) => branches.iter().all(|branch| is_anchored(branch, side)),
        _ => assertions::is_text_edge(expr, side),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::dfa::{first_tag, minimal, testing, toolkit};
    use crate::syntax::{Notation, parse};

    #[test]
    fn every_way_of_compiling_assertions_gives_the_same_strings() {
        let mut rng = fastrand::Rng::with_seed(9);
        let budget = &Limits::new().start();
        let dfa = |nfa: &Nfa| minimal(nfa, first_tag, Method::Fast, budget).unwrap().dfa;
        for (outer, extent) in testing::patterns(10, 200) {
            let kind = rng.choice(["=", "!", "<=", "<!"]).unwrap();
            let [before, body] = [1, 2].map(|depth| testing::pattern(&mut rng, depth));
            let count = rng.choice(["", "", "*", "{2}"]).unwrap();
            let text = format!("({before}(?{kind}{body})[ab]?){count}{outer}");
            let expected = dfa(&testing::nfa(&text, extent, Method::Plain));
            let expr = parse(&text, Notation::default(), budget).unwrap().expr.unwrap();
            let tools = toolkit(Method::Fast, budget);
            let lazily = Monitoring::Within(0);
            for nfa in [
                without_guards(&build(&expr, extent, tools).unwrap(), lazily, tools),
                compile_mirrored(&expr, extent, lazily, tools),
                compile_mirrored(&expr, extent, Monitoring::Eager, tools),
            ] {
                assert!(dfa(&nfa.unwrap()) == expected, "{text}, {extent:?}");
            }
        }
    }
}
