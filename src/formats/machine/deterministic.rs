//! Whether a machine is a DFA, and the DFA of one that is not.

use itertools::Itertools;

use super::automaton::Machine;
use super::names::Names;
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::graph::{Edge, LabelId, StateId};
use crate::base::limits::Budget;
use crate::dfa::closures::Closures;
use crate::nfa::Nfa;

/// A state at which a machine has a choice.
pub(crate) struct Choice {
    pub(crate) state: StateId,
    /// The character with two edges; `None` for an ε-edge.
    pub(crate) on: Option<char>,
}

impl Machine {
    pub(crate) fn first_choice(&self, budget: &Budget) -> Result<Option<Choice>> {
        let graph = &self.nfa.graph;
        for state in graph.states() {
            let mut read = CharSet::EMPTY;
            for edge in graph.edges(state) {
                if edge.is_epsilon() {
                    return Ok(Some(Choice { state, on: None }));
                }
                let class = self.nfa.class(edge.label);
                budget.spend(1 + read.heap_bytes())?;
                let is_rival = |other: &&Edge| other.to != edge.to && !other.is_epsilon();
                // Labels may overlap where they lead to the same state.
                if !read.intersection(class).is_empty() {
                    let rivals = graph.edges(state).iter().filter(is_rival);
                    budget.spend(graph.edges(state).len())?;
                    let shared =
                        rivals.map(|other| self.nfa.class(other.label).intersection(class));
                    if let Some(c) = shared.filter_map(|set| set.first()).next() {
                        return Ok(Some(Choice { state, on: char::from_u32(c) }));
                    }
                }
                read = read.union(class);
            }
        }
        Ok(None)
    }

    /// The subset construction, with names such as `{A,B}`, unless it has over `most` states.
    pub(crate) fn determinized(&self, most: usize, budget: &Budget) -> Result<Option<Self>> {
        let mut memory = budget.reserve(2 * self.nfa.heap_bytes())?;
        let (mut alphabet, symbolic) = self.nfa.to_symbols(budget)?;
        let closures = Closures::of(
            &symbolic.graph,
            &mut alphabet.labels,
            |tags| !tags.is_empty(),
            most,
            budget,
        )?;
        let Some(Closures { graph, sets }) = closures else { return Ok(None) };
        let mut names = Names::default();
        for state in graph.states() {
            let members = sets.get(state.index()).iter().map(|&member| self.names.get(member));
            names.push(&format!("{{{}}}", members.format(",")));
            memory.grow(2 * names.get(state).len())?;
        }
        let labels: Vec<_> = (0..alphabet.labels.len()).map(LabelId::new).collect();
        let mut nfa = Nfa::default();
        let labels: Vec<_> =
            alphabet.char_sets(&labels, budget)?.iter().map(|set| nfa.label(set)).collect();
        nfa.graph = graph.map_edges(|edge| Edge { label: labels[edge.label.index()], ..edge });
        Ok(Some(Self {
            nfa,
            declared_states: names.len(),
            names,
            alphabet: self.alphabet.clone(),
            ..*self
        }))
    }
}
