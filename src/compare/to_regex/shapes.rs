//! Other automata for the same language, from which elimination may get a shorter pattern.

use rustc_hash::FxHashSet;

use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId, Tag};
use crate::base::limits::Budget;
use crate::dfa::closures::Closures;
use crate::dfa::hopcroft;
use crate::nfa::alphabet::{Labels, bits};

/// The minimal DFA of the reversed language, turned round again, if it is not much larger. It
/// suits a language that is decided by how its strings end.
pub(super) fn backward(dfa: &Graph, labels: &mut Labels, budget: &Budget) -> Result<Option<Graph>> {
    let most = 2 * dfa.state_count() + 16;
    let reversed = Closures::of(&turned(dfa), labels, |tags| !tags.is_empty(), most, budget)?;
    Ok(reversed.map(|reversed| turned(&reversed.graph)))
}

/// An automaton for the reversed language.
fn turned(graph: &Graph) -> Graph {
    let mut turned = graph.reversed();
    turned.starts = graph.states().filter(|&state| graph.accepts(state)).collect();
    for state in graph.states() {
        turned.set_tag(state, graph.starts.contains(&state).then_some(Tag::ACCEPT));
    }
    turned
}

/// A language as `before* core after*`, with the core as small as can be. This undoes a search.
#[derive(Clone)]
pub(super) struct Padded {
    pub(super) before: Option<LabelId>,
    pub(super) core: Graph,
    pub(super) after: Option<LabelId>,
}

/// `None` if no symbol can always be put before or after a string of the language.
pub(super) fn padded(dfa: &Graph, labels: &mut Labels, budget: &Budget) -> Result<Option<Padded>> {
    const PADDED: Tag = Tag::new(1);
    let mut before = None;
    for edge in dfa.edges(dfa.start()) {
        if includes(dfa, edge.to, dfa.start(), labels, budget)? {
            before = Some(before.map_or(edge.label, |before| labels.union(before, edge.label)));
        }
    }
    let accepting = dfa.states().filter(|&state| dfa.accepts(state));
    let mut after = vec![u64::MAX; labels.width()];
    for state in accepting.clone() {
        let staying = symbols(dfa.edges(state).iter().filter(|edge| dfa.accepts(edge.to)), labels);
        for (word, staying) in after.iter_mut().zip(staying) {
            *word &= staying;
        }
    }
    let after = bits::intersect(&after, &after).then(|| labels.intern(&after));
    if before.is_none() && after.is_none() {
        return Ok(None);
    }

    // Beside the DFA runs one for the strings that are a shorter one with a symbol of padding.
    let mut both = dfa.clone();
    let shift = |state: StateId| StateId::new(dfa.state_count() + state.index());
    for state in dfa.states() {
        let edges = dfa.edges(state).iter().map(|edge| Edge { to: shift(edge.to), ..*edge });
        both.add_state(dfa.tag(state).and(Some(PADDED)), edges);
    }
    let front = both.add_state(None, before.map(|label| Edge { label, to: shift(dfa.start()) }));
    both.starts.push(front);
    let back = both.add_state(Some(PADDED), []);
    for state in accepting {
        both.set_edges(
            state,
            dfa.edges(state).iter().copied().chain(after.map(|label| Edge { label, to: back })),
        );
    }
    let most = 16 * dfa.state_count();
    let Some(core) = Closures::of(&both, labels, |tags| tags == [Tag::ACCEPT], most, budget)?
    else {
        return Ok(None);
    };
    Ok(Some(Padded { before, core: merged(&core.graph, labels, budget)?, after }))
}

fn symbols<'a>(edges: impl Iterator<Item = &'a Edge>, labels: &Labels) -> Vec<u64> {
    let mut all = vec![0; labels.width()];
    for edge in edges {
        for (word, more) in all.iter_mut().zip(labels.get(edge.label)) {
            *word |= more;
        }
    }
    all
}

/// Whether `larger` accepts all that `smaller` does.
fn includes(
    dfa: &Graph,
    larger: StateId,
    smaller: StateId,
    labels: &Labels,
    budget: &Budget,
) -> Result<bool> {
    let mut memory = budget.reserve(0)?;
    let mut seen = FxHashSet::default();
    let mut pending = vec![(larger, smaller)];
    while let Some((larger, smaller)) = pending.pop() {
        let [offered, needed] =
            [larger, smaller].map(|state| symbols(dfa.edges(state).iter(), labels));
        if dfa.accepts(smaller) && !dfa.accepts(larger)
            || needed.iter().zip(offered).any(|(n, o)| n & !o != 0)
        {
            return Ok(false);
        }
        for (a, b) in itertools::iproduct!(dfa.edges(larger), dfa.edges(smaller)) {
            if a.to != b.to
                && bits::intersect(labels.get(a.label), labels.get(b.label))
                && seen.insert((a.to, b.to))
            {
                pending.push((a.to, b.to));
            }
        }
        budget.spend(1 + dfa.edges(larger).len() * dfa.edges(smaller).len())?;
        memory.resize(32 * seen.len())?;
    }
    Ok(true)
}

/// A DFA whose start is its first state, without its dead states and with equivalent ones merged.
pub(super) fn merged(dfa: &Graph, labels: &mut Labels, budget: &Budget) -> Result<Graph> {
    let blocks = hopcroft::equivalent_states(dfa, labels, budget)?;
    let mut numbers = vec![None; dfa.state_count()];
    let mut members = Vec::new();
    for state in dfa.states() {
        if let Some(number @ None) = numbers.get_mut(blocks[state.index()].index()) {
            *number = Some(StateId::new(members.len()));
            members.push(state);
        }
    }
    let mut result = Graph::default();
    for member in members {
        let renumber = |edge: &Edge| {
            // The dead block has no number.
            let to = numbers.get(blocks[edge.to.index()].index()).copied().flatten()?;
            Some(Edge { to, ..*edge })
        };
        result.add_state(dfa.tag(member), dfa.edges(member).iter().filter_map(renumber));
    }
    result.starts.push(StateId::new(0));
    Ok(result)
}
