//! Hopcroft's minimisation, on edges that carry sets of symbols.
//!
//! A textbook splits by one block and one symbol at a time. Here one pass over a block's
//! incoming edges finds, for each predecessor, the set of symbols that lead into the block, and
//! states with different sets part. The cost is O(m log n) in the edges that are really there,
//! whatever the size of the alphabet.
//!
//! Sources:
//! - J. Hopcroft, "An n log n algorithm for minimizing states in a finite automaton", Theory of
//!   Machines and Computations, Academic Press, 1971.
//! - For missing edges: A. Valmari and P. Lehtinen, "Efficient minimization of DFAs with partial
//!   transition functions", STACS 2008. They partition the edges too, which is not done here.
//! - For sets on edges: L. D'Antoni and M. Veanes, "Minimization of Symbolic Automata", POPL 2014.

use crate::base::arena::scramble;
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId};
use crate::base::limits::Budget;
use crate::nfa::alphabet::Labels;

const UNTOUCHED: LabelId = LabelId::EPSILON;

/// From this size on, splitting waits for memory, and hashing need not.
const FEWEST_STATES_TO_HASH: usize = if cfg!(test) { 16 } else { 1 << 16 };

/// How many symbols ahead a hash looks.
const HASH_ROUNDS: usize = 5;

/// For each state of a deterministic graph, the number of its block of equivalent states, or
/// [`StateId::DEAD`] if it accepts nothing.
pub(crate) fn equivalent_states(
    graph: &Graph,
    labels: &mut Labels,
    budget: &Budget,
) -> Result<Vec<StateId>> {
    let own_bytes = graph.heap_bytes() + 44 * graph.state_count();
    let mut memory = budget.reserve(own_bytes)?;
    let incoming = graph.reversed();
    let mut partition = Partition::initial(graph, &incoming, labels);
    let (mut batch, mut touched) = (Splitters::default(), Vec::new());
    while partition.blocks.len() < partition.states.len() && !partition.pending.is_empty() {
        let work = batch.fill(&mut partition, &incoming);
        let mut start = 0;
        for &end in &batch.ends {
            for edge in &batch.edges[start..end] {
                let member = &mut partition.members[edge.to.index()];
                member.symbols = match member.symbols {
                    UNTOUCHED => {
                        touched.push(edge.to);
                        edge.label
                    }
                    symbols => labels.union(symbols, edge.label),
                };
            }
            if !touched.is_empty() {
                partition.split(&mut touched);
            }
            start = end;
        }
        budget.spend(work)?;
        memory.resize(own_bytes + batch.heap_bytes() + labels.heap_bytes())?;
    }
    Ok(partition.members.iter().map(|member| member.block).collect())
}

/// Replaces the kind of each state by a hash of the kinds that short strings lead to, and orders the
/// live `states` by that. Equivalent states get one hash, and so do few others.
fn sort_by_future(graph: &Graph, labels: &Labels, states: &mut [StateId], kinds: &mut Vec<u32>) {
    // A dead state has the kind 0, so an edge to it counts as a missing edge does.
    kinds.iter_mut().for_each(|kind| *kind = kind.wrapping_add(1));
    for _ in 0..HASH_ROUNDS {
        let weight = |edge: &Edge| {
            labels.weight(edge.label).wrapping_mul(scramble(kinds[edge.to.index()].into()))
        };
        let next = graph.states().map(|state| {
            let future = graph
                .edges(state)
                .iter()
                .map(weight)
                .fold(kinds[state.index()].into(), u64::wrapping_add);
            scramble(future) as u32
        });
        *kinds = next.collect();
    }
    let mut keyed: Vec<_> =
        states.iter().map(|&state| (graph.tag(state), kinds[state.index()], state)).collect();
    keyed.sort_unstable_by_key(|&(tag, kind, _)| {
        (tag.map_or(0, |tag| tag.index() as u64 + 1) << 32) | u64::from(kind)
    });
    for (state, (.., sorted)) in states.iter_mut().zip(keyed) {
        *state = sorted;
    }
}

/// The incoming edges of several splitters. In a large automaton nearly every access misses the
/// cache, and gathering a batch in short loops lets those misses overlap. A block that is split
/// after it was gathered is as one that was split after it had served.
#[derive(Default)]
struct Splitters<'g> {
    /// For each state of the splitters, its incoming edges.
    sources: Vec<&'g [Edge]>,
    /// Those that come from a block that can still be split.
    edges: Vec<Edge>,
    /// Where each splitter's part ends: first of `sources`, and then of `edges`.
    ends: Vec<usize>,
}

impl<'g> Splitters<'g> {
    const STATES: usize = 128;

    /// Returns the work done.
    fn fill(&mut self, partition: &mut Partition, incoming: &'g Graph) -> usize {
        self.sources.clear();
        self.ends.clear();
        // Reserved here, since many automata need no splitting at all.
        self.sources.reserve(60);
        self.ends.reserve(60);
        while self.sources.len() < Self::STATES
            && let Some(splitter) = partition.pending.pop()
        {
            let Block { start, end, .. } = partition.blocks[splitter.index()];
            let states = &partition.states[start as usize..end as usize];
            self.sources.extend(states.iter().map(|&state| incoming.edges(state)));
            self.ends.push(self.sources.len());
        }
        let total = self.sources.iter().map(|edges| edges.len()).sum::<usize>();
        self.edges.resize(total.max(self.edges.len()), Edge::epsilon(StateId::DEAD));
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.ends {
            let range = start..*end;
            start = *end;
            for &edge in self.sources[range].iter().copied().flatten() {
                self.edges[kept] = edge;
                kept += usize::from(!partition.members[edge.to.index()].is_alone);
            }
            *end = kept;
        }
        self.sources.len() + total
    }

    fn heap_bytes(&self) -> usize {
        size_of_val(&*self.sources) + size_of_val(&*self.edges)
    }
}

#[derive(Clone, Copy)]
struct Membership {
    block: StateId,
    /// Its index in `Partition::states`.
    position: u32,
    /// The symbols that lead from here into the current splitter.
    symbols: LabelId,
    /// Its block has no other state, so nothing more is to be learnt about it.
    is_alone: bool,
}

/// A range of `Partition::states`. While it is being split, the touched ones stand first.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    touched_end: u32,
    end: u32,
}

struct Partition {
    /// The live states, those of a block together.
    states: Vec<StateId>,
    members: Vec<Membership>,
    blocks: Vec<Block>,
    /// The blocks that have yet to serve as splitters.
    pending: Vec<StateId>,
    touched_blocks: Vec<StateId>,
    pieces: Vec<(u32, u32)>,
}

impl Partition {
    /// Groups the live states by tag and by distance to acceptance. Equivalent states agree on
    /// both, the search that finds the live states yields them anyway, and for most patterns
    /// they leave little to split. A large automaton's states are grouped by a hash as well.
    fn initial(graph: &Graph, incoming: &Graph, labels: &Labels) -> Self {
        let mut accepting: Vec<_> = graph.states().filter(|&state| graph.accepts(state)).collect();
        accepting.sort_by_key(|&state| graph.tag(state));
        let (mut states, mut kinds) = incoming.breadth_first(accepting);
        if graph.state_count() >= FEWEST_STATES_TO_HASH {
            sort_by_future(graph, labels, &mut states, &mut kinds);
        }
        let dead =
            Membership { block: StateId::DEAD, position: 0, symbols: UNTOUCHED, is_alone: true };
        let mut members = vec![dead; graph.state_count()];
        let mut blocks = Vec::with_capacity(states.len());
        let kind = |state: &StateId| (kinds[state.index()], graph.tag(*state));
        let mut start = 0;
        for group in states.chunk_by(|a, b| kind(a) == kind(b)) {
            let (block, is_alone) = (StateId::new(blocks.len()), group.len() == 1);
            for (state, position) in group.iter().zip(start..) {
                members[state.index()] =
                    Membership { block, position, symbols: UNTOUCHED, is_alone };
            }
            blocks.push(Block { start, touched_end: start, end: start + group.len() as u32 });
            start += group.len() as u32;
        }
        // Edges may be missing, so no block can be spared as implied by the others.
        let pending = (0..blocks.len()).rev().map(StateId::new).collect();
        Self { states, members, blocks, pending, touched_blocks: Vec::new(), pieces: Vec::new() }
    }

    /// Parts the states of each block by their `symbols`, and resets those.
    fn split(&mut self, touched: &mut Vec<StateId>) {
        for state in touched.drain(..) {
            let Membership { block: number, position, .. } = self.members[state.index()];
            let block = &mut self.blocks[number.index()];
            if block.touched_end == block.start {
                self.touched_blocks.push(number);
            }
            debug_assert!((block.touched_end..block.end).contains(&position));
            let displaced = self.states[block.touched_end as usize];
            self.states.swap(position as usize, block.touched_end as usize);
            self.members[displaced.index()].position = position;
            self.members[state.index()].position = block.touched_end;
            block.touched_end += 1;
        }
        while let Some(number) = self.touched_blocks.pop() {
            self.find_pieces(number);
            self.number_pieces(number);
        }
    }

    fn find_pieces(&mut self, number: StateId) {
        let Block { start, touched_end, end } = self.blocks[number.index()];
        debug_assert!(start < touched_end && touched_end <= end);
        let touched = &mut self.states[start as usize..touched_end as usize];
        touched.sort_unstable_by_key(|state| self.members[state.index()].symbols);
        self.pieces.clear();
        let mut previous = UNTOUCHED;
        for (state, position) in touched.iter().zip(start..) {
            let member = &mut self.members[state.index()];
            member.position = position;
            let symbols = member.symbols;
            member.symbols = UNTOUCHED;
            match self.pieces.last_mut() {
                Some((_, end)) if symbols == previous => *end += 1,
                _ => self.pieces.push((position, position + 1)),
            }
            previous = symbols;
        }
        if touched_end < end {
            self.pieces.push((touched_end, end));
        }
    }

    /// The largest piece keeps the block's number, and with it the block's place in the queue
    /// or out of it: what leads into that piece follows from the whole and the other pieces.
    fn number_pieces(&mut self, number: StateId) {
        let largest = self.pieces.iter().max_by_key(|(start, end)| end - start);
        for piece @ &(start, end) in &self.pieces {
            let block = Block { start, touched_end: start, end };
            let states = &self.states[start as usize..end as usize];
            if let [state] = states {
                self.members[state.index()].is_alone = true;
            }
            if Some(piece) == largest {
                self.blocks[number.index()] = block;
                continue;
            }
            let new_number = StateId::new(self.blocks.len());
            for state in states {
                self.members[state.index()].block = new_number;
            }
            self.blocks.push(block);
            self.pending.push(new_number);
        }
    }
}
