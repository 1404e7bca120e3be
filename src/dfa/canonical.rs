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
    let own_bytes = graph.heap_bytes() + 20 * graph.state_count();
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
            let Some(Standing { number: to, place, .. }) = numbering.visit(edge.to) else {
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
        if class_of_label.len() < alphabet.labels.len() {
            class_of_label.resize(alphabet.labels.len(), None);
        }
        for Edge { label, .. } in &mut edges {
            *label = *class_of_label[label.index()].get_or_insert_with(|| {
                labels_used.push(*label);
                LabelId::new(labels_used.len() - 1)
            });
        }
        result.add_state(graph.tag(member), edges.iter().copied());
        budget.spend(1 + graph.edges(member).len())?;
    }
    let classes = alphabet.char_sets(&labels_used, budget)?;
    let mut state_of_block = vec![StateId::DEAD; graph.state_count()];
    for (state, leader) in result.states().zip(numbering.order) {
        state_of_block[blocks[leader.index()].index()] = state;
    }
    let dfa = Dfa { graph: result, classes };
    debug_assert!(dfa.is_in_canonical_order());
    Ok((dfa, state_of_block))
}

/// A block goes by its *leader*, its first member. Most states are their own leaders, so all that
/// an edge has to look up is in one place in memory.
struct Numbering {
    states: Vec<Standing>,
    /// The leaders, by number.
    order: Vec<StateId>,
}

struct Standing {
    leader: StateId,
    /// Dead but for a leader that has been given its number.
    number: StateId,
    /// For a leader, where the latest edge into its block stands among the edges of its state.
    place: u32,
}

impl Numbering {
    fn new(blocks: &[StateId]) -> Self {
        let mut leaders = vec![StateId::DEAD; blocks.len()];
        let states = blocks.iter().enumerate().map(|(state, block)| {
            let leader = leaders.get_mut(block.index()).map_or(StateId::DEAD, |leader| {
                *leader = StateId::new(state).min(*leader);
                *leader
            });
            Standing { leader, number: StateId::DEAD, place: 0 }
        });
        Self { states: states.collect(), order: Vec::with_capacity(blocks.len()) }
    }

    /// The leader of a state's block, which gets a number if it has none. `None` for the dead one.
    #[inline]
    fn visit(&mut self, state: StateId) -> Option<&mut Standing> {
        let leader = self.states.get(state.index())?.leader;
        let standing = self.states.get_mut(leader.index())?;
        if standing.number == StateId::DEAD {
            standing.number = StateId::new(self.order.len());
            self.order.push(leader);
        }
        Some(standing)
    }
}
