//! A language in a few figures.

use serde::Serialize;

use super::language::Language;
use crate::base::charset::CharSet;
use crate::base::class_name::ClassNamer;
use crate::base::error::Result;
use crate::compare::Facts;
use crate::compare::facts::Strings;
use crate::dfa::Minimized;
use crate::formats::Structure;

/// What `regeq info` tells of a language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// The number of states of its minimal DFA.
    pub states: usize,
    /// The lengths of its strings, and their number.
    #[serde(flatten)]
    pub facts: Facts,
    /// Its first string in witness order, if it has any.
    pub first: Option<String>,
    /// The characters that its strings hold, as a label of a table, if they hold any.
    pub characters: Option<String>,
    /// For an automaton from a file, how that is built.
    #[serde(flatten)]
    pub structure: Option<Structure>,
}

/// The size of each stage on the way to a minimal DFA.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The states of the minimal DFA.
    pub states: usize,
    /// Those of the NFA that can be reached. A later release may build another.
    pub nfa_states: usize,
    /// Those of the subset construction, which may change likewise.
    pub subset_states: usize,
    /// The language's [fingerprint](crate::MinimalDfa::fingerprint).
    pub fingerprint: String,
}

impl Language {
    /// The size of the language, its first string and its characters.
    pub fn info(&self) -> Result<Info> {
        let budget = &self.allowance.start();
        let dfa = self.minimize(budget)?.dfa;
        let used = Some(CharSet::union_of(&dfa.classes)).filter(|set| !set.is_empty());
        Ok(Info {
            states: dfa.graph.state_count(),
            facts: Facts::of(&dfa, budget)?,
            first: Strings::new(&dfa, budget)?.next().transpose()?,
            characters: used.map(|set| ClassNamer::default().label(&set, budget)).transpose()?,
            structure: self.structure()?,
        })
    }

    /// Builds the minimal DFA, and tells how large each stage was.
    pub fn stats(&self) -> Result<Stats> {
        self.stats_of(false)
    }

    /// With `complete`, a dead state counts if one is needed.
    pub(crate) fn stats_of(&self, complete: bool) -> Result<Stats> {
        let budget = &self.allowance.start();
        let Minimized { dfa, subset_states } = self.minimize(budget)?;
        let states = match complete {
            true => dfa.completed(&self.universe, budget)?.graph.state_count(),
            false => dfa.graph.state_count(),
        };
        let nfa = &self.nfa(budget)?.graph;
        let nfa_states = nfa.breadth_first([nfa.start()]).0.len();
        Ok(Stats { states, nfa_states, subset_states, fingerprint: dfa.fingerprint() })
    }
}
