//! The subset construction as a textbook shows it: each state is a whole ε-closure, and the sets
//! are kept. It gives up at a set size, so it also serves to try whether a DFA is small.

use crate::base::arena::SliceArena;
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, StateId, Tag};
use crate::base::limits::Budget;
use crate::nfa::Closure;
use crate::nfa::alphabet::{Labels, MoveSplitter};

pub(crate) struct Closures {
    /// Numbered breadth first, with symbols tried in order. The empty set is no state.
    pub(crate) graph: Graph,
    /// The members of each state, in ascending order.
    pub(crate) sets: SliceArena<StateId>,
}

impl Closures {
    /// Starts from the set of all starts of `nfa`. `None` if there are more than `most` sets.
    pub(crate) fn of(
        nfa: &Graph,
        labels: &mut Labels,
        accepts: impl Fn(&[Tag]) -> bool,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let mut memory = budget.reserve(0)?;
        let (mut graph, mut sets) = (Graph::default(), SliceArena::with_capacity(16));
        let (mut current, mut next) = (Closure::new(nfa), Closure::new(nfa));
        let mut number = |sets: &mut SliceArena<StateId>, roots: &[StateId]| {
            next.take(nfa, roots, None);
            let mut members = next.states.clone();
            members.sort_unstable();
            let state = if members.is_empty() {
                StateId::DEAD
            } else {
                StateId::new(sets.intern(&members))
            };
            budget.spend(next.work()).map(|()| state)
        };
        graph.starts.push(number(&mut sets, &nfa.starts)?);
        let mut splitter = MoveSplitter::default();
        while graph.state_count() < sets.len() {
            if sets.len() > most {
                return Ok(None);
            }
            current.take(nfa, sets.get(graph.state_count()), None);
            let mut moves = Vec::new();
            let work = splitter
                .split(&mut current.edges, labels, |label, to| moves.push((label, to.to_vec())));
            budget.spend(work)?;
            moves.sort_by_key(|&(label, _)| labels.first(label));
            let mut edges = Vec::with_capacity(moves.len());
            for (label, targets) in moves {
                edges.push(Edge { label, to: number(&mut sets, &targets)? });
                memory.resize(graph.heap_bytes() + sets.heap_bytes())?;
            }
            graph.add_state(accepts(&current.tags).then_some(Tag::ACCEPT), edges);
        }
        Ok(Some(Self { graph, sets }))
    }
}
