//! Any automaton of the pipeline, written in any format.

use std::borrow::Cow;

use super::language::Language;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::escape::printable;
use crate::base::limits::Budget;
use crate::base::named::named_enum;
use crate::base::phrase::{Phrase, Setting};
use crate::compare::to_regex::{Destination, port};
use crate::dfa::{self, Dfa, Fate};
use crate::formats::machine::{MOST_SUBSETS_TRACED, Machine, Origins};
use crate::formats::write::forlan;
use crate::formats::{self, Diagram, Format};
use crate::syntax::Syntax;

/// What [`Language::render`] is to write.
///
/// ```
/// use regeq::{Format, Language, Rendering, Stage};
///
/// let nfa = Language::parse("a|bc")?.render(Rendering::new(Format::Dot).stage(Stage::Nfa))?;
/// assert!(nfa.contains("ε"));
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Rendering {
    format: Format,
    stage: Stage,
    complete: bool,
    names: StateNames,
    to: Option<Syntax>,
    is_search: bool,
}

/// An automaton of the pipeline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Stage {
    /// Thompson's NFA with assertions compiled away, or the automaton of a file as it is
    Nfa,
    /// The result of the subset construction
    Subset,
    /// The canonical minimal DFA
    #[default]
    Minimal,
}

named_enum!(Stage, "stage", {
    Nfa => "nfa",
    Subset => "subset",
    Minimal => "minimal",
});

/// Whether a DFA's states are named after those of the given automaton, as in `<B,D>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StateNames {
    /// They go by their numbers, so that equal languages are written alike.
    #[default]
    Never,
    /// They are named where that can be done.
    WhereKnown,
    /// It is an error if they cannot be named.
    Always,
}

named_enum!(StateNames, "way to name states", {
    Never => "never",
    WhereKnown => "where-known",
    Always => "always",
});

impl Rendering {
    /// The minimal DFA in `format`, with numbered states and without a dead one.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Sets which automaton is written.
    pub fn stage(self, stage: Stage) -> Self {
        Self { stage, ..self }
    }

    /// Adds the dead state, so that every state has an edge on every character of the alphabet.
    pub fn complete(self, complete: bool) -> Self {
        Self { complete, ..self }
    }

    /// Sets whether states are named.
    pub fn names(self, names: StateNames) -> Self {
        Self { names, ..self }
    }

    /// Makes [`Format::Regex`] write for that engine, in a way that all its versions take. For
    /// JavaScript the result is a `/.../u` literal if it needs that flag.
    ///
    /// ```
    /// use regeq::{Format, Options, Rendering, Syntax};
    ///
    /// let word = Options::new().syntax(Syntax::Pcre).search(true).parse(r"(?<!\w)cat(?!\w)")?;
    /// let for_go = Rendering::new(Format::Regex).to(Syntax::Go).search(true);
    /// assert_eq!(word.render(for_go)?, "(?:^|\\W)cat(?:\\W|$)\n");
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn to(self, syntax: Syntax) -> Self {
        Self { to: Some(syntax), ..self }
    }

    /// With [`to`](Self::to), writes a pattern that finds a match in just the texts of the language,
    /// rather than one that matches them whole.
    pub fn search(self, search: bool) -> Self {
        Self { is_search: search, ..self }
    }
}

impl Language {
    /// One of the language's automata, as text that ends in a line break.
    pub fn render(&self, rendering: Rendering) -> Result<String> {
        self.render_within(rendering, &self.allowance.start())
    }

    pub(crate) fn render_within(&self, rendering: Rendering, budget: &Budget) -> Result<String> {
        if rendering.names == StateNames::Always && self.machine().is_none() {
            return Err(Error::input(Phrase::new(|to| {
                let names = to.setting(Setting::Names);
                format!("{names} needs an automaton from a file; a pattern has no states")
            })));
        }
        if rendering.to.is_some() && rendering.format != Format::Regex {
            return Err(Error::input(Phrase::new(|to| {
                let regex = to.choice(Setting::Format, Format::Regex);
                format!(
                    "{} names the engine for a pattern, so it needs {regex}",
                    to.pick("Rendering::to", "--to")
                )
            })));
        }
        let named = self.machine().filter(|_| rendering.names != StateNames::Never);
        match (rendering.stage, named) {
            (Stage::Nfa, _) => self.render_nfa(rendering, budget),
            (Stage::Subset, _) => self.render_subsets(rendering, budget),
            (Stage::Minimal, Some(given)) => self.render_merged(given, rendering, budget),
            (Stage::Minimal, None) => self.render_numbered(rendering, budget),
        }
    }

    fn render_nfa(&self, rendering: Rendering, budget: &Budget) -> Result<String> {
        if rendering.complete {
            return Err(Error::input(Phrase::new(|to| {
                let nfa = to.choice(Setting::Stage, Stage::Nfa);
                format!("{} needs a DFA, not {nfa}", to.setting(Setting::Complete))
            })));
        }
        let nfa = self.given(budget)?;
        let names = self.machine().map(|given| &given.names);
        formats::render(&Diagram { names, ..Diagram::of_nfa(&nfa.nfa) }, rendering.format, budget)
    }

    fn render_subsets(&self, rendering: Rendering, budget: &Budget) -> Result<String> {
        let subsets = self.machine().map(|given| given.determinized(usize::MAX, budget));
        let (mut dfa, mut names) = match subsets.transpose()?.flatten() {
            Some(Machine { nfa, names, .. }) => (
                Dfa { graph: nfa.graph, classes: nfa.classes.into_iter().collect() },
                Some(names).filter(|_| rendering.names != StateNames::Never),
            ),
            None => (dfa::unminimized(self.nfa(budget)?, self.method, budget)?, None),
        };
        if rendering.complete {
            dfa = self.completed(&dfa, rendering.format, budget)?;
            if let Some(names) =
                names.as_mut().filter(|names| names.len() < dfa.graph.state_count())
            {
                names.push("{}");
            }
        }
        let diagram = Diagram { names: names.as_ref(), ..Diagram::of_dfa(&dfa) };
        formats::render(&diagram, rendering.format, budget)
    }

    fn render_numbered(&self, rendering: Rendering, budget: &Budget) -> Result<String> {
        let dfa = self.minimize(budget)?.dfa;
        let dfa = self.as_wanted(&dfa, rendering, budget)?;
        match rendering.to {
            Some(syntax) => Ok(port(
                &dfa,
                Destination { syntax, is_search: rendering.is_search, universe: &self.universe },
                budget,
            )? + "\n"),
            None => formats::render_minimal(&dfa, rendering.format, budget),
        }
    }

    fn render_merged(
        &self,
        given: &Machine,
        rendering: Rendering,
        budget: &Budget,
    ) -> Result<String> {
        let is_table = rendering.format == Format::Table;
        let origins = match (given.origins(self.algorithm, budget), rendering.names) {
            (Ok(Some(origins)), _) => origins,
            (Ok(None), StateNames::Always) => {
                return Err(Error::limit(Phrase::new(|to| {
                    let (names, most) = (to.setting(Setting::Names), MOST_SUBSETS_TRACED);
                    format!("{names} follows an NFA through at most {most} subsets, a fixed limit")
                })));
            }
            (Err(error), StateNames::Always) => return Err(error),
            // Names that nobody insists on are not worth a refusal.
            (Ok(None) | Err(_), _) => {
                let note =
                    if is_table { "\n# too large to trace which states were merged\n" } else { "" };
                return Ok(self.render_numbered(rendering, budget)? + note);
            }
        };
        let dfa = self.as_wanted(&origins.dfa, rendering, budget)?;
        let names = origins.names(dfa.graph.state_count());
        let text = formats::render(&Diagram::of_dfa(&dfa).named(&names), rendering.format, budget)?;
        Ok(if is_table { text + &dropped(&origins, rendering.complete) } else { text })
    }

    /// The minimal DFA, completed if that is asked for.
    fn as_wanted<'d>(
        &self,
        dfa: &'d Dfa,
        rendering: Rendering,
        budget: &Budget,
    ) -> Result<Cow<'d, Dfa>> {
        match (rendering.complete, rendering.format) {
            (false, _) => Ok(Cow::Borrowed(dfa)),
            (true, Format::Regex) => Err(Error::input(Phrase::new(|to| {
                let regex = to.choice(Setting::Format, Format::Regex);
                format!("{} adds a state, which {regex} cannot show", to.setting(Setting::Complete))
            }))),
            (true, format) => self.completed(dfa, format, budget).map(Cow::Owned),
        }
    }

    /// To Forlan, the alphabet of an automaton is the symbols on its edges.
    fn completed(&self, dfa: &Dfa, format: Format, budget: &Budget) -> Result<Dfa> {
        if format == Format::Forlan && !self.universe.difference(&forlan::symbols()).is_empty() {
            return dfa.completed(&CharSet::union_of(&dfa.classes), budget);
        }
        dfa.completed(&self.universe, budget)
    }
}

/// Comments for a table, on the states that it does not show.
fn dropped(origins: &Origins, shows_dead: bool) -> String {
    let names = |fate| printable(&origins.with_fate(fate).collect::<Vec<_>>().join(","));
    let (dead, unreachable) = (names(Fate::Dead), names(Fate::Unreachable));
    let mut comments = String::new();
    if !dead.is_empty() && !shows_dead {
        comments += &format!("# dead, and dropped: <{dead}>\n");
    }
    if !unreachable.is_empty() {
        comments += &format!("# unreachable, and dropped: {unreachable}\n");
    }
    comments
}
