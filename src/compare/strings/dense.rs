//! Two NFAs as one, with a step for each symbol, so that sets of their states can be bit sets.

use itertools::Itertools;

use crate::base::arena::SliceArena;
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId};
use crate::base::limits::{Budget, Reservation};
use crate::nfa::alphabet::{Alphabet, bits};
use crate::nfa::simulation::{Compact, NEVER};

pub(super) type StateBits = Vec<u64>;

const MOST_ROUNDS: u64 = 32;

/// Which way a text is read.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) enum Bearing {
    Forward,
    Backward,
}

pub(super) struct DensePair<'b> {
    /// A label is the number of one symbol.
    graph: Graph,
    symbol_count: usize,
    pub(super) bearing: Bearing,
    /// For each side, where a reading begins.
    pub(super) starts: [StateBits; 2],
    /// Where it has to end.
    pub(super) ends: StateBits,
    _memory: Reservation<'b>,
}

impl<'b> DensePair<'b> {
    pub(super) fn new(
        sides: &[Compact; 2],
        bearing: Bearing,
        alphabet: &Alphabet,
        budget: &'b Budget,
    ) -> Result<Self> {
        let mut memory = budget.reserve(0)?;
        let mut graph = Graph::default();
        let (mut firsts, mut lasts) = ([Vec::new(), Vec::new()], [Vec::new(), Vec::new()]);
        for (side, own) in sides.iter().enumerate() {
            let offset = graph.state_count();
            let shifted = |state: StateId| StateId::new(offset + state.index());
            for state in own.graph.states() {
                let live =
                    own.graph.edges(state).iter().filter(|edge| own.shortest(edge.to) != NEVER);
                let steps = live.flat_map(|edge| {
                    let symbols = bits::members(alphabet.labels.get(edge.label));
                    symbols.map(|symbol| Edge { label: LabelId::new(symbol), to: shifted(edge.to) })
                });
                let new = graph.add_state(None, steps);
                budget.spend(1 + graph.edges(new).len())?;
                memory.resize(3 * graph.heap_bytes())?;
                if own.graph.accepts(state) {
                    lasts[side].push(new);
                }
            }
            firsts[side].extend(
                Some(own.graph.start()).filter(|&start| start != StateId::DEAD).map(shifted),
            );
        }
        if bearing == Bearing::Backward {
            graph = graph.reversed();
            std::mem::swap(&mut firsts, &mut lasts);
        }
        let (starts, ends) =
            (firsts.map(|states| set_of(states, &graph)), set_of(lasts.concat(), &graph));
        let symbol_count = alphabet.symbol_count();
        memory.grow(16 * symbol_count * ends.len())?;
        Ok(Self { graph, symbol_count, bearing, starts, ends, _memory: memory })
    }

    /// The number of words in a set.
    pub(super) fn width(&self) -> usize {
        self.ends.len()
    }

    /// Where each symbol leads from `states`: the sets stand end to end. Returns the steps taken.
    pub(super) fn successors(&self, states: &[u64], sets: &mut Vec<u64>) -> usize {
        self.spread(&self.graph, states, sets)
    }

    /// What gives, as [`successors`](Self::successors) does, the states from which each symbol leads
    /// into a set.
    pub(super) fn predecessors(&self) -> impl Fn(&[u64], &mut Vec<u64>) -> usize {
        let incoming = self.graph.reversed();
        move |states, sets| self.spread(&incoming, states, sets)
    }

    fn spread(&self, graph: &Graph, states: &[u64], sets: &mut Vec<u64>) -> usize {
        let width = self.width();
        sets.clear();
        sets.resize(self.symbol_count * width, 0);
        let mut steps = sets.len();
        for state in bits::members(states) {
            let edges = graph.edges(StateId::new(state));
            steps += 1 + edges.len();
            for edge in edges {
                bits::insert(sets, 64 * width * edge.label.index() + edge.to.index());
            }
        }
        steps
    }

    /// For each state, the number of its block of bisimilar ones, in the order of their first
    /// states. Blocks are split by where their symbols lead, until that parts no more.
    fn bisimilar(&self, budget: &Budget) -> Result<Vec<StateId>> {
        let count = self.graph.state_count();
        let is_end = |state| StateId::new(bits::contains(&self.ends, state).into());
        let mut blocks: Vec<_> = (0..count).map(is_end).collect();
        let (mut block_count, mut signature) = (0, Vec::new());
        loop {
            let mut signatures = SliceArena::with_capacity(count);
            let refined = |state: StateId| {
                signature.clear();
                signature.extend(self.steps_into(&blocks, state));
                signature.sort_unstable();
                signature.dedup();
                signature.push(Edge::epsilon(blocks[state.index()]));
                StateId::new(signatures.intern(&signature))
            };
            blocks = self.graph.states().map(refined).collect();
            budget.spend(self.round_cost() as usize)?;
            if std::mem::replace(&mut block_count, signatures.len()) == block_count {
                return Ok(blocks);
            }
        }
    }

    /// The work of one round of [`merge`](Self::merge).
    pub(super) fn round_cost(&self) -> u64 {
        2 * (self.graph.state_count() + self.graph.edge_count()) as u64
    }

    fn steps_into(&self, blocks: &[StateId], state: StateId) -> impl Iterator<Item = Edge> {
        self.graph.edges(state).iter().map(|edge| Edge { to: blocks[edge.to.index()], ..*edge })
    }

    /// Merges bisimilar states, also across the two sides. That takes a round for each state
    /// of a long chain, and is then left undone.
    pub(super) fn merge(&mut self, budget: &Budget) -> Result<()> {
        let Some(blocks) =
            budget.attempt(MOST_ROUNDS * self.round_cost(), || self.bisimilar(budget))?
        else {
            return Ok(());
        };
        let mut graph = Graph::default();
        for state in self.graph.states() {
            if blocks[state.index()].index() == graph.state_count() {
                graph.add_state(None, self.steps_into(&blocks, state).sorted_unstable().dedup());
            }
        }
        let image =
            |states: &StateBits| set_of(bits::members(states).map(|state| blocks[state]), &graph);
        (self.starts, self.ends) = (self.starts.each_ref().map(image), image(&self.ends));
        self.graph = graph;
        Ok(())
    }
}

fn set_of(states: impl IntoIterator<Item = StateId>, graph: &Graph) -> StateBits {
    let mut set = vec![0; graph.state_count().div_ceil(64).max(1)];
    states.into_iter().for_each(|state| bits::insert(&mut set, state.index()));
    set
}
