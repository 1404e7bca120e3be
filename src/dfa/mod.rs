//! Deterministic automata: the subset construction, minimisation, and the canonical form.

mod algorithm;
pub(crate) mod canonical;
pub(crate) mod closures;
mod combine;
mod fingerprint;
pub(crate) mod hopcroft;
mod partition;
pub(crate) mod subset;
mod subsets;
mod table;

pub use self::algorithm::Algorithm;
pub(crate) use self::algorithm::{Fate, reachable_part};
pub(crate) use self::combine::Operation;
pub(crate) use self::subsets::Subsets;
use crate::charset::{CharSet, CodePoint};
use crate::error::Result;
use crate::graph::{Edge, Graph, LabelId, StateId, Tag};
use crate::limits::Budget;
use crate::nfa::Nfa;

/// Whether the constructions may leave out what provably cannot change their result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    #[default]
    Fast,
    /// As in a textbook. The tests check `Fast` against it.
    Plain,
}

/// A deterministic automaton over characters. A missing edge leads to [`StateId::DEAD`].
///
/// States are numbered breadth first. A state has one edge for each successor, and its edges
/// stand in the witness order of their first characters. Classes are distinct, and numbered by
/// first use. So two minimal automata are `==` exactly when they accept alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dfa {
    pub(crate) graph: Graph,
    pub(crate) classes: Vec<CharSet>,
}

/// A minimal automaton, and the size of the one it was minimised from.
#[derive(Clone, Debug)]
pub(crate) struct Minimized {
    pub(crate) dfa: Dfa,
    pub(crate) subset_states: usize,
}

/// The whole way from an NFA to its canonical minimal DFA.
///
/// `choose_tag` gives the tag of a state from the sorted tags, one or more, of its NFA states.
pub(crate) fn minimal(
    nfa: &Nfa,
    choose_tag: impl FnMut(&[Tag]) -> Option<Tag>,
    method: Method,
    budget: &Budget,
) -> Result<Minimized> {
    let _inputs = budget.reserve(2 * nfa.heap_bytes())?;
    let (mut alphabet, nfa) = nfa.to_symbols(budget)?;
    let subset = subset::determinize(&nfa, &mut alphabet, choose_tag, method, budget)?;
    let _subset = budget.reserve(subset.heap_bytes())?;
    let blocks = hopcroft::equivalent_states(&subset, &mut alphabet.labels, budget)?;
    let (dfa, _) = canonical::quotient(&subset, &blocks, &mut alphabet, budget)?;
    Ok(Minimized { dfa, subset_states: subset.state_count() })
}

/// The result of the subset construction, not minimised.
pub(crate) fn unminimized(nfa: &Nfa, method: Method, budget: &Budget) -> Result<Dfa> {
    let _inputs = budget.reserve(2 * nfa.heap_bytes())?;
    let (mut alphabet, nfa) = nfa.to_symbols(budget)?;
    let subset = subset::determinize(&nfa, &mut alphabet, first_tag, method, budget)?;
    let _subset = budget.reserve(subset.heap_bytes())?;
    let singletons: Vec<_> = subset.states().collect();
    Ok(canonical::quotient(&subset, &singletons, &mut alphabet, budget)?.0)
}

/// The usual `choose_tag`: the lowest wins.
pub(crate) fn first_tag(tags: &[Tag]) -> Option<Tag> {
    tags.first().copied()
}

impl Dfa {
    pub(crate) fn class(&self, label: LabelId) -> &CharSet {
        &self.classes[label.index()]
    }

    pub(crate) fn step(&self, state: StateId, c: CodePoint) -> StateId {
        let taken = self.graph.edges(state).iter().find(|edge| self.class(edge.label).contains(c));
        taken.map_or(StateId::DEAD, |edge| edge.to)
    }

    pub(crate) fn accepts(&self, text: &str) -> bool {
        let end = text.chars().fold(self.graph.start(), |state, c| self.step(state, c.into()));
        self.graph.accepts(end)
    }

    pub(crate) fn to_nfa(&self) -> Nfa {
        let classes = self.classes.iter().cloned().collect();
        Nfa { graph: self.graph.clone(), classes, hints: Default::default() }
    }

    /// The automaton with an edge on every character of `universe` from every state. The dead
    /// state, if any edge needs it, is numbered last, so that the others keep their numbers.
    pub(crate) fn completed(&self, universe: &CharSet, budget: &Budget) -> Result<Self> {
        let mut memory = budget.reserve(3 * self.graph.heap_bytes())?;
        let dead = StateId::new(self.graph.state_count());
        let mut complete = Nfa::default();
        let mut needs_dead = self.graph.starts.contains(&StateId::DEAD);
        for state in self.graph.states() {
            let edges = self.graph.edges(state).iter();
            let mut edges: Vec<_> = edges.map(|edge| (self.class(edge.label), edge.to)).collect();
            let unread = universe.difference(&CharSet::union_of(edges.iter().map(|edge| edge.0)));
            budget.spend(edges.len() + unread.heap_bytes())?;
            if !unread.is_empty() {
                if !complete.classes.contains(&unread) {
                    memory.grow(unread.heap_bytes())?;
                }
                edges.push((&unread, dead));
                edges.sort_by_key(|edge| edge.0.first().map(crate::charset::order::rank));
                needs_dead = true;
            }
            let edges: Vec<_> = edges
                .into_iter()
                .map(|(set, to)| Edge { label: complete.label(set), to })
                .collect();
            complete.graph.add_state(self.graph.tag(state), edges);
        }
        if needs_dead {
            let label = (!universe.is_empty()).then(|| complete.label(universe));
            complete.graph.add_state(None, label.map(|label| Edge { label, to: dead }));
        }
        complete.graph.starts = self.graph.starts.iter().map(|&start| start.min(dead)).collect();
        Ok(Self { graph: complete.graph, classes: complete.classes.into_iter().collect() })
    }
}

#[cfg(test)]
mod tests;
