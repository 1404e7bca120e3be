//! The states that matter: those that can be reached, and those that can accept.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::Dfa;
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, StateId, Tag};
use crate::base::limits::Budget;
use crate::nfa::Nfa;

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
        for (_, own) in &rows {
            edges.extend_from_slice(own);
        }
        for edge in &mut edges {
            edge.to = number(edge.to, &mut met);
        }
        let mut renumbered = edges.iter().copied();
        for (tag, own) in rows.drain(..) {
            part.add_state(tag, renumbered.by_ref().take(own.len()));
        }
    }
    (part, numbers)
}

/// The states from which some string is accepted.
pub(super) fn live_states(graph: &Graph) -> Vec<StateId> {
    let accepting = graph.states().filter(|&state| graph.accepts(state));
    let (live, _) = graph.reversed().breadth_first(accepting);
    live
}

/// The states of `dfa` on the way to `ends`, with just those accepting. `incoming` is its graph
/// reversed. The work grows with that part and not with the whole, and the start is its state 0.
pub(crate) fn part_leading_to(
    dfa: &Dfa,
    incoming: &Graph,
    ends: &[StateId],
    budget: &Budget,
) -> Result<Dfa> {
    let mut useful: IndexSet<_, FxBuildHasher> = ends.iter().copied().collect();
    let end_count = useful.len();
    let mut next = 0;
    while let Some(&state) = useful.get_index(next) {
        next += 1;
        budget.spend(1 + incoming.edges(state).len())?;
        useful.extend(incoming.edges(state).iter().map(|edge| edge.to));
    }
    let mut part = Nfa::default();
    for (index, &state) in useful.iter().enumerate() {
        let mut edges = Vec::new();
        for edge in dfa.graph.edges(state) {
            if let Some(to) = useful.get_index_of(&edge.to) {
                edges.push(Edge { label: part.label(dfa.class(edge.label)), to: StateId::new(to) });
            }
        }
        part.graph.add_state((index < end_count).then_some(Tag::ACCEPT), edges);
    }
    part.graph.starts.extend(useful.get_index_of(&dfa.graph.start()).map(StateId::new));
    let (graph, _) = reachable_part(&part.graph);
    Ok(Dfa { graph, classes: part.classes.into_iter().collect() })
}
