//! The states of the subset construction, numbered as they are met and expanded on request.
//!
//! A state is stored as its *kernel*: the NFA states that an edge led to, before the ε-closure.
//! With [`Method::Fast`] a kernel also drops members whose language another member includes,
//! which turns the 2^200 subsets of a gap such as `.{0,200}` into 200.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use crate::base::arena::{SliceArena, scramble};
use crate::base::graph::{Edge, StateId, Tag};
use crate::base::method::Method;
use crate::nfa::alphabet::{Labels, MoveSplitter};
use crate::nfa::automaton::Rank;
use crate::nfa::simulation::{Rounds, Simulation};
use crate::nfa::{Closure, Hints, SymbolNfa};

#[derive(Debug)]
pub(crate) struct Subsets<'a> {
    nfa: &'a SymbolNfa<'a>,
    universal: Option<StateId>,
    kernels: Kernels<'a>,
    closure: Closure,
    splitter: MoveSplitter,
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
struct Kernels<'a> {
    arena: SliceArena<StateId>,
    /// The number of the kernel that holds just that NFA state. Most are such, and need no hash.
    singletons: Vec<StateId>,
    /// The other kernels that fit a word, found by that word. This takes far less of the caches
    /// than finding them by their members.
    packed: HashTable<StateId>,
    /// The word of each of those, by its number.
    words: Vec<u64>,
    hints: &'a Hints,
    /// For each family, the greatest height met plus one. All zero between uses, and empty if
    /// ranks are not to be used.
    tallest: Vec<u32>,
    simulation: Option<Simulation<'a>>,
}

impl<'a> Subsets<'a> {
    pub(crate) fn new(nfa: &'a SymbolNfa<'a>, method: Method) -> Self {
        let is_fast = method == Method::Fast;
        let families = nfa.hints.ranks.iter().flatten().map(|rank| rank.family as usize + 1);
        let kernels = Kernels {
            arena: SliceArena::with_capacity(2 * nfa.graph.state_count()),
            singletons: vec![StateId::DEAD; nfa.graph.state_count()],
            packed: HashTable::new(),
            words: Vec::new(),
            hints: nfa.hints,
            tallest: vec![0; if is_fast { families.max().unwrap_or(0) } else { 0 }],
            simulation: None,
        };
        Self {
            nfa,
            universal: nfa.hints.universal.filter(|_| is_fast),
            kernels,
            closure: Closure::new(&nfa.graph),
            splitter: MoveSplitter::default(),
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
        if states.is_empty() { StateId::DEAD } else { self.kernels.intern(states) }
    }

    /// Whether `subset` is known to accept all that the NFA's `state` does.
    #[inline]
    pub(crate) fn includes(&self, subset: StateId, state: StateId) -> bool {
        let Kernels { hints, tallest, simulation, .. } = &self.kernels;
        let kernel = self.kernel(subset);
        let outranks = |other, own: Rank| {
            hints
                .rank(other)
                .is_some_and(|other| other.family == own.family && other.height >= own.height)
        };
        kernel.binary_search(&state).is_ok()
            || hints.rank(state).is_some_and(|own| {
                !tallest.is_empty() && kernel.iter().any(|&other| outranks(other, own))
            })
            || simulation.as_ref().is_some_and(|simulation| {
                kernel.iter().any(|&other| simulation.includes(other, state))
            })
    }

    /// A lower bound on the symbols of a string that the NFA's `state` accepts and `subset` does not.
    pub(crate) fn rounds_against(&self, subset: StateId, state: StateId) -> Rounds {
        let Some(simulation) = &self.kernels.simulation else { return 0 };
        self.kernel(subset).iter().map(|&rival| simulation.rounds(state, rival)).max().unwrap_or(0)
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
        self.kernels.simulation = Some(simulation);
    }

    #[inline]
    pub(crate) fn expand(&mut self, state: StateId, labels: &mut Labels) -> Expansion<'_> {
        let Self { kernels, closure, edges, .. } = self;
        let (graph, kernel) = (&self.nfa.graph, kernels.arena.get(state.index()));
        edges.clear();
        // Within a literal there is nothing to close or to split.
        if let [only] = *kernel
            && let [edge] = *graph.edges(only)
            && !edge.is_epsilon()
            && !graph.accepts(only)
        {
            edges.push(Edge { to: kernels.singleton(edge.to), ..edge });
            return Expansion { tags: &[], edges, work: 1 };
        }
        closure.take(graph, kernel, self.universal);
        closure.tags.sort_unstable();
        closure.tags.dedup();
        let work = self.splitter.split(&mut closure.edges, labels, |label, targets| {
            edges.push(Edge { label, to: kernels.intern(targets) });
        });
        Expansion { tags: &closure.tags, edges, work: work + closure.work() }
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        // While the table grows, the old one of half its size is still there.
        let Kernels { arena, packed, words, .. } = &self.kernels;
        arena.heap_bytes() + 9 * packed.capacity() + size_of_val(&**words)
    }
}

impl Kernels<'_> {
    #[inline]
    fn intern(&mut self, states: &mut Vec<StateId>) -> StateId {
        debug_assert!(states.is_sorted_by(|a, b| a < b), "equal sets must be equal slices");
        if states.len() > 1 && !self.tallest.is_empty() {
            self.keep_tallest(states);
        }
        if let Some(simulation) = &self.simulation {
            simulation.prune(states);
        }
        if let [state] = **states {
            return self.singleton(state);
        }
        let Some(word) = self.pack(states) else { return StateId::new(self.arena.intern(states)) };
        let Self { arena, packed, words, .. } = self;
        if packed.capacity() == 0 {
            packed.reserve(56, |_| 0);
        }
        let word_of = |kernel: &StateId| words[kernel.index()];
        match packed.entry(
            scramble(word),
            |kernel| word_of(kernel) == word,
            |kernel| scramble(word_of(kernel)),
        ) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                words.resize(arena.len(), 0);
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

    #[inline]
    fn keep_tallest(&mut self, states: &mut Vec<StateId>) {
        let Self { hints, tallest, .. } = self;
        if states.iter().filter(|&&state| hints.rank(state).is_some()).count() < 2 {
            return;
        }
        let mut has_siblings = false;
        for rank in states.iter().filter_map(|&state| hints.rank(state)) {
            let tallest = &mut tallest[rank.family as usize];
            has_siblings |= *tallest != 0;
            *tallest = (*tallest).max(rank.height + 1);
        }
        if has_siblings {
            states.retain(|&state| {
                hints.rank(state).is_none_or(|r| tallest[r.family as usize] == r.height + 1)
            });
        }
        for rank in states.iter().filter_map(|&state| hints.rank(state)) {
            tallest[rank.family as usize] = 0;
        }
    }
}
