//! Minimises the part of a DFA that lies before every cycle in one pass, and the rest by Hopcroft's
//! algorithm. Word lists, counts and gaps such as `.{0,200}` are nearly all such a *preamble*.
//!
//! Once the successors of a state have their final blocks, the state belongs to the block whose
//! edges lead to the same blocks on the same symbols, or else to a new one.
//!
//! Source: D. Revuz, "Minimisation of acyclic deterministic automata in linear time", Theoretical
//! Computer Science 92(1), 1992.

use hashbrown::HashTable;

use super::hopcroft;
use crate::base::arena::scramble;
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, StateId};
use crate::base::limits::Budget;
use crate::nfa::alphabet::Labels;

/// In a smaller automaton, two stages cost more than they save.
const FEWEST_STATES: usize = if cfg!(test) { 2 } else { 64 };

/// As [`hopcroft::equivalent_states`].
pub(super) fn equivalent_states(
    graph: &Graph,
    labels: &mut Labels,
    budget: &Budget,
) -> Result<Vec<StateId>> {
    let preamble =
        if graph.state_count() < FEWEST_STATES { Vec::new() } else { graph.before_cycles() };
    if 2 * preamble.len() <= graph.state_count() {
        drop(preamble);
        return hopcroft::equivalent_states(graph, labels, budget);
    }
    let own_bytes = 48 * graph.state_count();
    let mut memory = budget.reserve(own_bytes)?;
    let (rest, rest_states) = without(graph, &preamble);
    let _rest = budget.reserve(rest.heap_bytes())?;
    let mut register = Register {
        graph,
        blocks: vec![StateId::DEAD; graph.state_count()],
        members: HashTable::with_capacity(graph.state_count()),
        merged: Default::default(),
    };
    // A block is named after its first member.
    let mut leaders = vec![StateId::DEAD; rest_states.len()];
    for (&state, block) in
        rest_states.iter().zip(hopcroft::equivalent_states(&rest, labels, budget)?)
    {
        if let Some(leader) = leaders.get_mut(block.index()) {
            *leader = state.min(*leader);
            register.blocks[state.index()] = *leader;
        }
    }
    let leaders = leaders.into_iter().filter(|&leader| leader != StateId::DEAD);
    for state in leaders.chain(preamble.into_iter().rev()) {
        register.enter(state, labels);
        budget.spend(1 + graph.edges(state).len())?;
        memory.resize(own_bytes + labels.heap_bytes())?;
    }
    Ok(register.blocks)
}

/// The graph of the other states, from which no edge leads into the preamble, and their old numbers.
fn without(graph: &Graph, preamble: &[StateId]) -> (Graph, Vec<StateId>) {
    let mut numbers = vec![StateId::new(0); graph.state_count()];
    for state in preamble {
        numbers[state.index()] = StateId::DEAD;
    }
    let kept: Vec<_> =
        graph.states().filter(|state| numbers[state.index()] != StateId::DEAD).collect();
    for (number, state) in kept.iter().enumerate() {
        numbers[state.index()] = StateId::new(number);
    }
    let mut rest = Graph::with_capacity(kept.len(), 2 * kept.len());
    for &state in &kept {
        let edges = graph.edges(state).iter();
        rest.add_state(
            graph.tag(state),
            edges.map(|&edge| Edge { to: numbers[edge.to.index()], ..edge }),
        );
    }
    (rest, kept)
}

struct Register<'g> {
    graph: &'g Graph,
    /// For each state whose block is known, the block's first member.
    blocks: Vec<StateId>,
    /// Those members with their hashes. It has room for all states.
    members: HashTable<(u64, StateId)>,
    merged: [Vec<Edge>; 2],
}

impl Register<'_> {
    fn enter(&mut self, state: StateId, labels: &mut Labels) {
        let Self { graph, blocks, members, merged } = self;
        let live_edges = |state| {
            let edges = graph.edges(state).iter();
            let edges = edges.map(|&edge| Edge { to: blocks[edge.to.index()], ..edge });
            edges.filter(|edge| edge.to != StateId::DEAD)
        };
        if !graph.accepts(state) && live_edges(state).next().is_none() {
            return;
        }
        // A sum over symbols does not depend on how they are shared among edges.
        let weight = |edge: Edge| {
            labels.weight(edge.label).wrapping_mul(scramble(edge.to.index() as u64 + 1))
        };
        let tag = graph.tag(state).map_or(0, |tag| tag.index() as u64 + 1);
        let hash = scramble(live_edges(state).map(weight).fold(tag, u64::wrapping_add));
        let mut is_alike = |other: StateId| {
            for (edges, state) in merged.iter_mut().zip([state, other]) {
                edges.clear();
                edges.extend(live_edges(state));
                labels.merge_parallel(edges);
            }
            graph.tag(state) == graph.tag(other) && merged[0] == merged[1]
        };
        let entry =
            members.entry(hash, |&(own, other)| own == hash && is_alike(other), |&(own, _)| own);
        blocks[state.index()] = entry.or_insert((hash, state)).get().1;
    }
}
