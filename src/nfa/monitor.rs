//! Monitors, which decide assertions while the text is read once, left to right.
//!
//! A monitor is an automaton for the strings `before MARKER after` at whose marker an assertion
//! holds. Run over the text so far, it is a *context*: all that the assertion needs to know of
//! the past. Where the assertion is made, a copy of the context reads the marker and becomes an
//! *obligation*, which must accept the rest of the text.
//!
//! Most assertions depend on only the last few characters. Their contexts start that many
//! characters before the place of the assertion, and a pure look-ahead has none.
//!
//! It is a minimal DFA where that is small. [`Tracking`] has the other ways.

use itertools::Itertools;

use super::automaton::Nfa;
use crate::base::arena::SliceArena;
use crate::base::charset::{CharSet, CodePoint, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, StateId};
use crate::base::limits::Budget;

/// An index among the monitors of one automaton.
pub(super) type MonitorId = u32;

#[derive(Clone)]
pub(super) struct Monitor {
    /// Without ε-edges.
    pub(super) automaton: Nfa,
    pub(super) tracking: Tracking,
    /// The assertion holds where the automaton rejects.
    pub(super) negated: bool,
    /// How many characters a context must have read, unless it began with the text. `None` for all.
    pub(super) reach_back: Option<u32>,
}

/// How the runs of a monitor are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tracking {
    /// It has only one.
    Deterministic,
    /// One is guessed. That is enough for an assertion that is made once, and is not negated.
    Guessed,
    /// All are, as a subset that is built when the pattern leads to it.
    Subsets,
}

impl Monitor {
    fn targets(&self, state: StateId, c: CodePoint) -> impl Iterator<Item = StateId> {
        let edges = self.automaton.graph.edges(state).iter();
        edges.filter(move |edge| self.automaton.class(edge.label).contains(c)).map(|edge| edge.to)
    }

    fn accepts_anything(&self, state: StateId) -> bool {
        let Nfa { graph, .. } = &self.automaton;
        let is_loop =
            |edge: &Edge| edge.to == state && *self.automaton.class(edge.label) == CharSet::ALL;
        graph.accepts(state) && graph.edges(state).iter().any(is_loop)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Run {
    is_obligation: bool,
    monitor: MonitorId,
    /// With [`Tracking::Subsets`], the number of a subset.
    state: StateId,
}

/// The number of a set of contexts and obligations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Watch(u32);

impl Watch {
    /// No context and no obligation.
    pub(super) const NONE: Self = Self(0);
}

/// All watches met. Operations give a watch for each guess under which no obligation fails.
pub(super) struct Watches<'m> {
    monitors: &'m [Monitor],
    sets: SliceArena<Run>,
    subsets: SliceArena<StateId>,
    runs: Vec<Run>,
}

impl<'m> Watches<'m> {
    pub(super) fn new(monitors: &'m [Monitor]) -> Self {
        let mut sets = SliceArena::with_capacity(16);
        sets.intern(&[]);
        Self { monitors, sets, subsets: SliceArena::with_capacity(0), runs: Vec::new() }
    }

    fn get(&self, watch: Watch) -> &[Run] {
        self.sets.get(watch.0 as usize)
    }

    fn load(&mut self, watch: Watch) {
        self.runs.clear();
        self.runs.extend_from_slice(self.sets.get(watch.0 as usize));
    }

    fn members<'r>(&'r self, run: &'r Run) -> &'r [StateId] {
        match self.monitors[run.monitor as usize].tracking {
            _ if run.state == StateId::DEAD => &[],
            Tracking::Subsets => self.subsets.get(run.state.index()),
            _ => std::slice::from_ref(&run.state),
        }
    }

    /// Whether an obligation is met, if the rest of the text cannot change that.
    fn verdict(&self, run: &Run) -> Option<bool> {
        let monitor = &self.monitors[run.monitor as usize];
        let matches = match self.members(run) {
            _ if !run.is_obligation => return None,
            [] => false,
            members if members.iter().any(|&state| monitor.accepts_anything(state)) => true,
            _ => return None,
        };
        Some(matches != monitor.negated)
    }

    /// Numbers `runs`, less the obligations that are met for good.
    fn settle(&mut self, runs: &mut Vec<Run>) -> Option<Watch> {
        let mut failed = false;
        runs.retain(|run| {
            let verdict = self.verdict(run);
            failed |= verdict == Some(false);
            verdict.is_none()
        });
        runs.sort_unstable();
        runs.dedup();
        (!failed).then(|| Watch(self.sets.intern(runs) as u32))
    }

    /// Lets the runs from `first` on read `c`.
    fn advance(
        &mut self,
        first: usize,
        c: CodePoint,
        watches: &mut Vec<Watch>,
        budget: &Budget,
    ) -> Result<()> {
        let mut runs = std::mem::take(&mut self.runs);
        let mut choices = Vec::new();
        for (index, run) in runs.iter_mut().enumerate().skip(first) {
            let monitor = &self.monitors[run.monitor as usize];
            let all_targets = || {
                let targets = self.members(run).iter().flat_map(|&state| monitor.targets(state, c));
                targets.sorted_unstable().dedup().collect_vec()
            };
            run.state = match monitor.tracking {
                Tracking::Deterministic => monitor.targets(run.state, c).next(),
                Tracking::Guessed => {
                    let targets = all_targets();
                    let first = targets.first().copied();
                    if targets.len() > 1 {
                        choices.push(targets.into_iter().map(move |state| (index, state)));
                    }
                    first
                }
                Tracking::Subsets => {
                    let targets = all_targets();
                    budget.spend(4 * targets.len())?;
                    (!targets.is_empty()).then(|| StateId::new(self.subsets.intern(&targets)))
                }
            }
            .unwrap_or(StateId::DEAD);
        }
        if choices.is_empty() {
            watches.extend(self.settle(&mut runs));
        } else {
            let mut memory = budget.reserve(0)?;
            for guess in choices.into_iter().multi_cartesian_product() {
                budget.spend(8 * runs.len())?;
                memory.grow(size_of_val(&*runs))?;
                let mut guessed = runs.clone();
                guess.into_iter().for_each(|(index, state)| guessed[index].state = state);
                watches.extend(self.settle(&mut guessed));
            }
        }
        self.runs = runs;
        Ok(())
    }

    pub(super) fn read(
        &mut self,
        watch: Watch,
        c: CodePoint,
        watches: &mut Vec<Watch>,
        budget: &Budget,
    ) -> Result<()> {
        // This marker is an enclosing assertion's, and no part of the text.
        if c == MARKER {
            watches.push(watch);
            return Ok(());
        }
        self.load(watch);
        self.advance(0, c, watches, budget)
    }

    /// Makes the assertion of a monitor, whose context `watch` holds if it needs one.
    pub(super) fn assert(
        &mut self,
        watch: Watch,
        monitor: MonitorId,
        watches: &mut Vec<Watch>,
        budget: &Budget,
    ) -> Result<()> {
        let state = self.context(watch, monitor);
        self.load(watch);
        self.runs.push(Run { is_obligation: true, monitor, state });
        self.advance(self.runs.len() - 1, MARKER, watches, budget)
    }

    /// The state of a monitor's context, which is its start if `watch` has none.
    fn context(&mut self, watch: Watch, monitor: MonitorId) -> StateId {
        let runs = self.get(watch);
        match runs.binary_search_by_key(&(false, monitor), |run| (run.is_obligation, run.monitor)) {
            Ok(index) => runs[index].state,
            Err(_) => match &self.monitors[monitor as usize] {
                Monitor { tracking: Tracking::Subsets, automaton, .. } => {
                    StateId::new(self.subsets.intern(&automaton.graph.starts))
                }
                Monitor { automaton, .. } => automaton.graph.start(),
            },
        }
    }

    /// Starts or keeps the contexts of the `needed` monitors, which ascend, and forgets the others.
    pub(super) fn focus(&mut self, watch: Watch, needed: &[MonitorId]) -> Watch {
        let context_count = self.get(watch).partition_point(|run| !run.is_obligation);
        let kept = self.get(watch)[..context_count].iter().map(|run| &run.monitor);
        if context_count == needed.len() && kept.eq(needed) {
            return watch;
        }
        self.runs.clear();
        for &monitor in needed {
            let state = self.context(watch, monitor);
            self.runs.push(Run { is_obligation: false, monitor, state });
        }
        self.runs.extend_from_slice(&self.sets.get(watch.0 as usize)[context_count..]);
        debug_assert!(self.runs.is_sorted());
        Watch(self.sets.intern(&self.runs) as u32)
    }

    /// Whether all obligations are met if the text ends here.
    pub(super) fn may_end(&self, watch: Watch) -> bool {
        self.get(watch).iter().filter(|run| run.is_obligation).all(|run| {
            let monitor = &self.monitors[run.monitor as usize];
            self.members(run).iter().any(|&state| monitor.automaton.graph.accepts(state))
                != monitor.negated
        })
    }

    pub(super) fn size(&self, watch: Watch) -> usize {
        self.get(watch).len()
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.sets.heap_bytes() + self.subsets.heap_bytes()
    }
}
