//! The states of the subset construction, numbered as they are met and expanded on request.
//!
//! A state is stored as its *kernel*: the NFA states that an edge led to, before the ε-closure.
//! With [`Method::Fast`] a kernel is also [pruned](super::pruner).

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::move_finder::MoveFinder;
use crate::base::arena::{SliceArena, scramble};
use crate::base::graph::{Edge, StateId, Tag};
use crate::base::method::Method;
use crate::nfa::SymbolNfa;
use crate::nfa::alphabet::Labels;
use crate::nfa::simulation::{Rounds, Simulation};

#[derive(Debug)]
pub(crate) struct Subsets<'a> {
    pub(super) finder: MoveFinder<'a>,
    kernels: Kernels,
    /// It holds the memory of the finder's inclusions.
    simulation: Option<Simulation<'a>>,
    edges: Vec<Edge>,
}

/// What one state does.
pub(crate) struct Expansion<'a> {
    /// Sorted and distinct.
    pub(crate) tags: &'a [Tag],
    /// With disjoint labels.
    pub(crate) edges: &'a [Edge],
    pub(crate) work: usize,
}

#[derive(Debug)]
struct Kernels {
    arena: SliceArena<StateId>,
    /// The number of the kernel that holds just that NFA state. Most are such, and need no hash.
    singletons: Vec<StateId>,
    /// The other kernels that fit a word, found by that word. This takes far less of the caches
    /// than finding them by their members.
    packed: HashTable<StateId>,
    /// The word of each of those, by its number.
    words: Vec<u64>,
}

impl<'a> Subsets<'a> {
    pub(crate) fn new(nfa: &'a SymbolNfa<'a>, method: Method) -> Self {
        let kernels = Kernels {
            arena: SliceArena::with_capacity(2 * nfa.graph.state_count()),
            singletons: vec![StateId::DEAD; nfa.graph.state_count()],
            packed: HashTable::new(),
            words: Vec::new(),
        };
        Self {
            finder: MoveFinder::new(nfa, method),
            kernels,
            simulation: None,
            edges: Vec::with_capacity(16),
        }
    }

    /// The number of states met so far.
    pub(crate) fn len(&self) -> usize {
        self.kernels.arena.len()
    }

    /// The state that stands for one NFA state, such as a start.
    pub(crate) fn state_for(&mut self, nfa_state: StateId) -> StateId {
        if nfa_state == StateId::DEAD { nfa_state } else { self.kernels.singleton(nfa_state) }
    }

    /// The state that stands for any of these NFA states, which may come in any order.
    pub(crate) fn state_for_all(&mut self, states: &mut Vec<StateId>) -> StateId {
        states.sort_unstable();
        states.dedup();
        let states = self.finder.pruner.prune(states);
        if states.is_empty() { StateId::DEAD } else { self.kernels.intern(states) }
    }

    /// Whether `subset` is known to accept all that the NFA's `state` does.
    #[inline]
    pub(crate) fn includes(&self, subset: StateId, state: StateId) -> bool {
        self.finder.pruner.includes(self.kernel(subset), state)
    }

    /// A lower bound on the symbols of a string that the NFA's `state` accepts and `subset` does not.
    pub(crate) fn rounds_against(&self, subset: StateId, state: StateId) -> Rounds {
        let Some(inclusions) = &self.finder.pruner.inclusions else { return 0 };
        self.kernel(subset).iter().map(|&rival| inclusions.rounds(state, rival)).max().unwrap_or(0)
    }

    /// Whether `stronger` is known to accept all that `weaker` does.
    #[inline]
    pub(crate) fn covers(&self, stronger: StateId, weaker: StateId) -> bool {
        self.kernel(weaker).iter().all(|&state| self.includes(stronger, state))
    }

    pub(crate) fn kernel(&self, state: StateId) -> &[StateId] {
        if state == StateId::DEAD { &[] } else { self.kernels.arena.get(state.index()) }
    }

    /// Prunes all kernels met from now on. Those met before stay valid.
    pub(crate) fn prune_with(&mut self, simulation: Simulation<'a>) {
        self.finder.pruner.inclusions = Some(simulation.inclusions.clone());
        self.simulation = Some(simulation);
    }

    #[inline(always)]
    pub(crate) fn expand(&mut self, state: StateId, labels: &mut Labels) -> Expansion<'_> {
        let Self { finder, kernels, edges, .. } = self;
        edges.clear();
        let kernel = kernels.arena.get(state.index());
        if let Some(edge) = finder.only_move(kernel) {
            edges.push(Edge { to: kernels.singleton(edge.to), ..edge });
            return Expansion { tags: &[], edges, work: 1 };
        }
        finder.close(kernel);
        let work = finder.split(labels, |label, targets| {
            edges.push(Edge { label, to: kernels.intern(targets) });
        });
        Expansion { tags: finder.tags(), edges, work }
    }

    /// The state of a kernel that a [`MoveFinder`] gave.
    #[inline]
    pub(super) fn state_of(&mut self, kernel: &[StateId]) -> StateId {
        self.kernels.intern(kernel)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        // While the table grows, the old one of half its size is still there.
        let Kernels { arena, packed, words, .. } = &self.kernels;
        arena.heap_bytes() + 9 * packed.capacity() + size_of_val(&**words)
    }
}

impl Kernels {
    #[inline(always)]
    fn intern(&mut self, states: &[StateId]) -> StateId {
        debug_assert!(states.is_sorted_by(|a, b| a < b), "equal sets must be equal slices");
        match *states {
            [state] => self.singleton(state),
            _ => self.intern_several(states),
        }
    }

    fn intern_several(&mut self, states: &[StateId]) -> StateId {
        let Some(word) = self.pack(states) else { return StateId::new(self.arena.intern(states)) };
        let Self { arena, packed, words, .. } = self;
        if packed.capacity() == 0 {
            packed.reserve(56.max(self.singletons.len()).min(1 << 14), |_| 0);
        }
        let word_of = |kernel: &StateId| words[kernel.index()];
        match packed.entry(
            scramble(word),
            |kernel| word_of(kernel) == word,
            |kernel| scramble(word_of(kernel)),
        ) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                if words.len() < arena.len() {
                    words.resize(arena.len(), 0);
                }
                words.push(word);
                *entry.insert(StateId::new(arena.push(states))).get()
            }
        }
    }

    /// A bit for each member if the NFA is so small, or else their numbers from 1, side by side.
    #[inline]
    fn pack(&self, states: &[StateId]) -> Option<u64> {
        let state_count = self.singletons.len();
        if state_count <= 64 {
            let bit = |state: &StateId| 1u64.checked_shl(state.index() as u32);
            return states.iter().try_fold(0, |word, state| Some(word | bit(state)?));
        }
        let bits = state_count.ilog2() as usize + 1;
        let append = |word: u64, state: &StateId| word << bits | (state.index() as u64 + 1);
        (states.len() * bits <= 64).then(|| states.iter().fold(0, append))
    }

    #[inline]
    fn singleton(&mut self, state: StateId) -> StateId {
        let number = &mut self.singletons[state.index()];
        if *number == StateId::DEAD {
            *number = StateId::new(self.arena.push(&[state]));
        }
        *number
    }
}
