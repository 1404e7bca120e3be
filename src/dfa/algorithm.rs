//! The choice among the minimisers, and minimising an automaton that is deterministic already.

use super::{Dfa, canonical, hopcroft, partition, table};
use crate::alphabet::Labels;
use crate::error::Result;
use crate::graph::{Edge, Graph, StateId};
use crate::limits::Budget;
use crate::nfa::Nfa;

/// A way to find the equivalent states of a DFA. All give the same minimal DFA.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Algorithm {
    /// Hopcroft's: O(m log n) time for n states and m edges
    #[default]
    Hopcroft,
    /// Moore's refinement, round by round: O(mn) time at worst
    Partition,
    /// Table filling: O(m²) time and O(n²) memory
    Table,
}

/// What minimising does with a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fate {
    Becomes(StateId),
    /// It can be reached, but accepts nothing.
    Dead,
    Unreachable,
}

impl Algorithm {
    fn equivalent_states(
        self,
        graph: &Graph,
        labels: &mut Labels,
        budget: &Budget,
    ) -> Result<Vec<StateId>> {
        match self {
            Self::Hopcroft => hopcroft::equivalent_states(graph, labels, budget),
            Self::Partition => partition::equivalent_states(graph, labels, budget),
            Self::Table => table::equivalent_states(graph, labels, budget),
        }
    }

    /// The minimal form of a deterministic automaton, and the fate of each of its states.
    pub(crate) fn minimize(self, deterministic: &Nfa, budget: &Budget) -> Result<(Dfa, Vec<Fate>)> {
        let _inputs = budget.reserve(3 * deterministic.heap_bytes())?;
        let (mut alphabet, given) = deterministic.to_symbols(budget)?;
        let (graph, numbers) = reachable_part(&given.graph);
        let blocks = self.equivalent_states(&graph, &mut alphabet.labels, budget)?;
        let (dfa, state_of_block) = canonical::quotient(&graph, &blocks, &mut alphabet, budget)?;
        let fates = numbers.iter().map(|number| match blocks.get(number.index()) {
            None => Fate::Unreachable,
            Some(&StateId::DEAD) => Fate::Dead,
            Some(block) => Fate::Becomes(state_of_block[block.index()]),
        });
        Ok((dfa, fates.collect()))
    }
}

/// The states that can be reached, breadth first, and the new number of each old state.
///
/// A large graph misses the cache at every step, so states are fetched in batches, in passes
/// whose reads do not wait for each other.
pub(crate) fn reachable_part(graph: &Graph) -> (Graph, Vec<StateId>) {
    let mut numbers = vec![StateId::DEAD; graph.state_count()];
    let mut part = Graph::with_capacity(graph.state_count(), graph.edge_count());
    let mut met = Vec::with_capacity(graph.state_count());
    let mut number = |state: StateId, met: &mut Vec<StateId>| {
        let Some(number) = numbers.get_mut(state.index()) else { return state };
        if *number == StateId::DEAD {
            *number = StateId::new(met.len());
            met.push(state);
        }
        *number
    };
    part.starts.push(number(graph.start(), &mut met));
    let (mut rows, mut edges) = (Vec::new(), Vec::new());
    while part.state_count() < met.len() {
        let batch = met[part.state_count()..].iter().take(1024);
        rows.extend(batch.map(|&state| (graph.tag(state), graph.edges(state))));
        edges.clear();
        rows.iter().for_each(|(_, own)| edges.extend_from_slice(own));
        edges.iter_mut().for_each(|edge: &mut Edge| edge.to = number(edge.to, &mut met));
        let mut renumbered = edges.iter().copied();
        for (tag, own) in rows.drain(..) {
            part.add_state(tag, renumbered.by_ref().take(own.len()));
        }
    }
    (part, numbers)
}

/// The states from which some string is accepted.
pub(super) fn live_states(graph: &Graph) -> Vec<StateId> {
    graph.reversed().breadth_first(graph.states().filter(|&state| graph.accepts(state))).0
}
