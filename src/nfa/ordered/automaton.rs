//! The ordered NFA, and its first run on a text.

use rustc_hash::FxHashSet;

use crate::base::charset::{CharSet, CodePoint, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, StateId, Tag};
use crate::base::limits::Budget;
use crate::base::placed::PlacedText;
use crate::nfa::automaton::Nfa;
use crate::nfa::compile::Extent;
use crate::nfa::utf16::units_of;
use crate::syntax::Unit;
use crate::syntax::tree::GroupNumber;

/// One end of a match or of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot(u32);

impl Slot {
    /// The start and the end of a group. The match itself is group 0.
    pub(crate) const fn of(group: GroupNumber) -> [Self; 2] {
        [Self(2 * group), Self(2 * group + 1)]
    }

    pub(crate) fn group(self) -> GroupNumber {
        self.0 / 2
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RunMark {
    /// The slot is here, until it is set again or cleared.
    Set(Slot),
    /// Unsets the groups `first..=last`.
    Clear { first: GroupNumber, last: GroupNumber },
    /// One of several matches is found, and its slots are final.
    Commit,
    /// A match is found and dropped, which unsets all slots.
    Discard,
}

impl RunMark {
    /// Whether it ends a search. Such a state has two ε-edges: one to a state that accepts whatever
    /// follows, which stands for the success of this search, and one to the next search.
    pub(crate) fn ends_search(self) -> bool {
        matches!(self, Self::Commit | Self::Discard)
    }
}

/// A state has either ε-edges, in order of preference, or edges that read, which are disjoint. Only
/// the latter kind accepts. No ε-edges form a cycle.
pub(crate) struct OrderedNfa {
    pub(crate) nfa: Nfa,
    /// For each state.
    pub(super) marks: Vec<Option<RunMark>>,
    pub(crate) unit: Unit,
    pub(super) extent: Extent,
    /// For each group, from 0: whether a slot of it may be set or cleared after it was set.
    pub(super) may_change: Vec<bool>,
}

/// For each slot of a match, its offset in the text's units.
pub(crate) type Slots = Vec<Option<usize>>;

/// A state on the path being tried.
struct PathStep {
    state: StateId,
    offset: usize,
    next_edge: usize,
}

impl OrderedNfa {
    /// It has one run on every text, which marks nothing.
    pub(crate) fn unmarked() -> Self {
        let mut nfa = Nfa::default();
        let loops = [CharSet::ALL, CharSet::single(MARKER)]
            .map(|set| Edge { label: nfa.label(&set), to: StateId::new(0) });
        nfa.graph.starts = vec![nfa.graph.add_state(Some(Tag::ACCEPT), loops)];
        Self {
            nfa,
            marks: vec![None],
            unit: Unit::Char,
            extent: Extent::Whole,
            may_change: vec![false],
        }
    }

    pub(crate) fn mark(&self, state: StateId) -> Option<RunMark> {
        self.marks[state.index()]
    }

    pub(crate) fn may_change(&self, slot: Slot) -> bool {
        self.may_change[slot.group() as usize]
    }

    /// Where a state that reads goes on `unit`.
    #[inline]
    pub(crate) fn read(&self, state: StateId, unit: CodePoint) -> Option<StateId> {
        let mut edges = self.nfa.graph.edges(state).iter();
        edges.find(|edge| self.nfa.class(edge.label).contains(unit)).map(|edge| edge.to)
    }

    fn units(&self, text: &PlacedText) -> Vec<CodePoint> {
        let mut units = Vec::with_capacity(text.text.len());
        for c in self.extent.input(&text.text, text.at) {
            let (first, second) = if self.unit == Unit::Utf16 { units_of(c) } else { (c, None) };
            units.push(first);
            units.extend(second);
        }
        units
    }

    /// The slots that the engine's run on `text` sets, even if only for a while.
    pub(crate) fn slots_passed(&self, text: &PlacedText, budget: &Budget) -> Result<Vec<Slot>> {
        let slot = |step: PathStep| match self.mark(step.state)? {
            RunMark::Set(slot) => Some(slot),
            _ => None,
        };
        Ok(self.first_run(&self.units(text), budget)?.into_iter().filter_map(slot).collect())
    }

    /// The matches that the engine finds in `text`.
    pub(crate) fn find(&self, text: &PlacedText, budget: &Budget) -> Result<Vec<Slots>> {
        // Every slot lies after the marker, which is no part of the text.
        let markers = usize::from(self.extent == Extent::Here);
        let unset = vec![None; 2 * self.may_change.len()];
        let (mut matches, mut slots) = (Vec::new(), unset.clone());
        let mut memory = budget.reserve(0)?;
        for PathStep { state, offset, .. } in self.first_run(&self.units(text), budget)? {
            match self.mark(state) {
                None => {}
                Some(RunMark::Set(slot)) => slots[slot.index()] = Some(offset - markers),
                Some(RunMark::Clear { first, last }) => {
                    slots[2 * first as usize..2 * (last as usize + 1)].fill(None)
                }
                Some(RunMark::Discard) => slots.fill(None),
                Some(RunMark::Commit) => {
                    memory.grow(size_of_val(&*slots))?;
                    matches.push(slots.clone());
                    slots.fill(None);
                }
            }
        }
        if slots != unset {
            matches.push(slots);
        }
        Ok(matches)
    }

    /// Backtracks, but tries no state twice at one offset. The path is empty if there is no run.
    fn first_run(&self, units: &[CodePoint], budget: &Budget) -> Result<Vec<PathStep>> {
        let graph = &self.nfa.graph;
        let mut memory = budget.reserve(0)?;
        let mut tried = FxHashSet::default();
        let mut path = vec![PathStep { state: graph.start(), offset: 0, next_edge: 0 }];
        while let Some(step) = path.last_mut() {
            if step.offset == units.len() && graph.accepts(step.state) {
                break;
            }
            if self.mark(step.state).is_some_and(RunMark::ends_search) {
                step.next_edge = step.next_edge.max(1);
            }
            let Some(edge) = graph.edges(step.state).get(step.next_edge) else {
                path.pop();
                continue;
            };
            step.next_edge += 1;
            let reads_next = || {
                units
                    .get(step.offset)
                    .is_some_and(|&unit| self.nfa.class(edge.label).contains(unit))
            };
            let offset = step.offset + usize::from(!edge.is_epsilon());
            if (edge.is_epsilon() || reads_next()) && tried.insert((edge.to, offset)) {
                path.push(PathStep { state: edge.to, offset, next_edge: 0 });
                memory.grow(4 * size_of::<PathStep>())?;
            }
            budget.spend(2)?;
        }

        Ok(path)
    }
}
