//! Merges equivalent states and puts the result in the one form that [`Dfa`] describes.

use super::Dfa;
use crate::alphabet::Alphabet;
use crate::error::Result;
use crate::graph::{Edge, Graph, LabelId, StateId};
use crate::limits::Budget;

/// The automaton with a state for each block that can be reached, and the state of each block.
///
/// `blocks` gives each state of `graph` a number below the count of states, or the dead one.
pub(crate) fn quotient(
    graph: &Graph,
    blocks: &[StateId],
    alphabet: &mut Alphabet,
    budget: &Budget,
) -> Result<(Dfa, Vec<StateId>)> {
    let own_bytes = graph.heap_bytes() + 12 * graph.state_count();
    let mut memory = budget.reserve(own_bytes)?;
    let mut numbering = Numbering {
        blocks,
        state_of_block: vec![StateId::DEAD; graph.state_count()],
        member_of_block: vec![StateId::DEAD; graph.state_count()],
        blocks_met: Vec::with_capacity(graph.state_count()),
    };
    let mut result = Graph::with_capacity(graph.state_count(), graph.edge_count());
    for &start in &graph.starts {
        let block = numbering.block_of(start);
        result.starts.push(numbering.number(block));
    }

    let mut labels_used = Vec::with_capacity(alphabet.labels.len());
    let mut class_of_label = Vec::new();
    let mut edges = Vec::with_capacity(16);
    while let Some(block) = numbering.blocks_met.get(result.state_count()) {
        let member = numbering.member_of_block[block.index()];
        edges.clear();
        for edge in graph.edges(member) {
            match numbering.block_of(edge.to) {
                StateId::DEAD => {}
                to => edges.push(Edge { to, ..*edge }),
            }
        }
        if edges.len() > 1 {
            alphabet.labels.merge_parallel(&mut edges);
            edges.sort_unstable_by_key(|edge| alphabet.labels.first(edge.label));
            memory.resize(own_bytes + alphabet.labels.heap_bytes())?;
        }
        class_of_label.resize(alphabet.labels.len(), None);
        let edges = edges.iter().map(|edge| Edge {
            label: *class_of_label[edge.label.index()].get_or_insert_with(|| {
                labels_used.push(edge.label);
                LabelId::new(labels_used.len() - 1)
            }),
            to: numbering.number(edge.to),
        });
        result.add_state(graph.tag(member), edges);
        budget.spend(1 + graph.edges(member).len())?;
    }
    let classes = alphabet.char_sets(&labels_used, budget)?;
    Ok((Dfa { graph: result, classes }, numbering.state_of_block))
}

struct Numbering<'a> {
    blocks: &'a [StateId],
    state_of_block: Vec<StateId>,
    /// Any one member stands for its block.
    member_of_block: Vec<StateId>,
    blocks_met: Vec<StateId>,
}

impl Numbering<'_> {
    /// Also notes `state` as the block's member if it is the first one seen, which keeps the
    /// walk close to the order in which the states lie in memory.
    #[inline]
    fn block_of(&mut self, state: StateId) -> StateId {
        let block = self.blocks.get(state.index()).copied().unwrap_or(StateId::DEAD);
        if let Some(member @ &mut StateId::DEAD) = self.member_of_block.get_mut(block.index()) {
            *member = state;
        }
        block
    }

    #[inline]
    fn number(&mut self, block: StateId) -> StateId {
        let Some(state) = self.state_of_block.get_mut(block.index()) else { return block };
        if *state == StateId::DEAD {
            *state = StateId::new(self.blocks_met.len());
            self.blocks_met.push(block);
        }
        *state
    }
}
