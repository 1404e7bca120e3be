//! What a teacher asks of an automaton besides its language.

use serde::Serialize;

use super::automaton::Machine;
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::dfa::Algorithm;

/// The build of an automaton, as its file gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Structure {
    /// The states in the file, unreachable and dead ones too.
    #[serde(rename = "given_states")]
    pub states: usize,
    /// Each edge reads one symbol, and no state has a choice. Edges may be missing.
    pub deterministic: bool,
    /// Each state has an edge on each symbol of the automaton's own alphabet.
    pub complete: bool,
    /// It is a DFA with the fewest states: with one dead state if it is complete and needs one, and
    /// otherwise with none.
    pub minimal: bool,
}

impl Machine {
    pub(crate) fn structure(&self, budget: &Budget) -> Result<Structure> {
        let graph = &self.nfa.graph;
        let states = self.declared_states;
        let deterministic = states == self.names.len() && self.first_choice(budget)?.is_none();
        let reads_all = |state| {
            let edges = graph.edges(state).iter().filter(|edge| !edge.is_epsilon());
            CharSet::union_of(edges.map(|edge| self.nfa.class(edge.label))) == self.alphabet
        };
        budget.spend(graph.edge_count())?;
        let complete = graph.states().all(reads_all);
        let mut minimal = false;
        if deterministic {
            let (dfa, _) = Algorithm::Hopcroft.minimize(&self.nfa, budget)?;
            let fewest = match complete {
                true => dfa.completed(&self.alphabet, budget)?.graph.state_count(),
                false => dfa.graph.state_count(),
            };
            // Even the empty language needs a start.
            minimal = states <= fewest.max(1);
        }
        Ok(Structure { states, deterministic, complete, minimal })
    }
}
