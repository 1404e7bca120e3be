//! Merges equivalent states and puts the result in the one form that [`Dfa`] describes.

use super::automaton::Dfa;
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId};
use crate::base::limits::Budget;
use crate::nfa::alphabet::Alphabet;

/// The automaton with a state for each block that can be reached, and the state of each block.
///
/// `blocks` gives each state of `graph` a number below the count of states, or the dead one.
pub(crate) fn quotient(
    graph: &Graph,
    blocks: &[StateId],
    alphabet: &mut Alphabet,
    budget: &Budget,
) -> Result<(Dfa, Vec<StateId>)> {
    debug_assert_eq!(blocks.len(), graph.state_count());
    let own_bytes = graph.heap_bytes() + 16 * graph.state_count();
    let mut memory = budget.reserve(own_bytes)?;
    let mut numbering = Numbering::new(blocks);
    let mut result = Graph::with_capacity(graph.state_count(), graph.edge_count());
    for &start in &graph.starts {
        result.starts.push(numbering.visit(start).map_or(StateId::DEAD, |block| block.number));
    }

    let mut labels_used = Vec::with_capacity(alphabet.labels.len());
    let mut class_of_label = Vec::new();
    let (mut edges, mut sorted) = (Vec::<Edge>::with_capacity(16), Vec::new());
    while let Some(&member) = numbering.order.get(result.state_count()) {
        edges.clear();
        let mut own = graph.edges(member);
        if !own.is_sorted_by_key(|edge| alphabet.labels.first(edge.label)) {
            sorted.clear();
            sorted.extend_from_slice(own);
            sorted.sort_unstable_by_key(|edge| alphabet.labels.first(edge.label));
            own = &sorted;
        }
        for edge in own {
            let Some(BlockStanding { number: to, place }) = numbering.visit(edge.to) else {
                continue;
            };
            let to = *to;
            match edges.get_mut(*place as usize) {
                Some(Edge { label, to: known }) if *known == to => {
                    *label = alphabet.labels.union(*label, edge.label);
                    memory.resize(own_bytes + alphabet.labels.heap_bytes())?;
                }
                _ => {
                    *place = edges.len() as u32;
                    edges.push(Edge { to, ..*edge });
                }
            }
        }
        class_of_label.resize(alphabet.labels.len(), None);
        let edges = edges.iter().map(|edge| Edge {
            label: *class_of_label[edge.label.index()].get_or_insert_with(|| {
                labels_used.push(edge.label);
                LabelId::new(labels_used.len() - 1)
            }),
            to: edge.to,
        });
        result.add_state(graph.tag(member), edges);
        budget.spend(1 + graph.edges(member).len())?;
    }
    let classes = alphabet.char_sets(&labels_used, budget)?;
    let state_of_block = numbering.standings.iter().map(|block| block.number).collect();
    let dfa = Dfa { graph: result, classes };
    debug_assert!(dfa.is_in_canonical_order());
    Ok((dfa, state_of_block))
}

struct Numbering<'b> {
    blocks: &'b [StateId],
    standings: Vec<BlockStanding>,
    /// A member of each block, by the block's new number.
    order: Vec<StateId>,
}

#[derive(Clone, Copy)]
struct BlockStanding {
    /// Dead until the block is met.
    number: StateId,
    /// Where the latest edge into the block stands among its state's.
    place: u32,
}

impl<'b> Numbering<'b> {
    fn new(blocks: &'b [StateId]) -> Self {
        let unmet = BlockStanding { number: StateId::DEAD, place: 0 };
        Self {
            blocks,
            standings: vec![unmet; blocks.len()],
            order: Vec::with_capacity(blocks.len()),
        }
    }

    /// The block of a state, which gets a number if it has none. `None` for the dead one.
    #[inline]
    fn visit(&mut self, state: StateId) -> Option<&mut BlockStanding> {
        let standing = self.standings.get_mut(self.blocks.get(state.index())?.index())?;
        if standing.number == StateId::DEAD {
            standing.number = StateId::new(self.order.len());
            self.order.push(state);
        }
        Some(standing)
    }
}
