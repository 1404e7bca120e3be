//! A second thread for a large subset construction.
//!
//! Expanding a state has two halves: finding its moves, and finding the number of each move's
//! kernel. The *scout* does the first half for batches of the states that wait, and the
//! construction does the second in the usual order. So it builds the same graph, and counts the
//! same work, whichever states the scout took.
//!
//! The construction never waits, since a busy machine may stop the scout at any time. It expands
//! a state itself if the batch is late.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};

use super::kernels::{Expansion, Subsets};
use super::move_finder::MoveFinder;
use crate::base::graph::{Edge, LabelId, StateId, Tag};
use crate::nfa::alphabet::Labels;

/// In a smaller batch, waking the other thread costs more than it saves.
const BATCH_STATES: usize = if cfg!(test) { 4 } else { 512 };

/// A batch ends early at so many NFA states, given or found. That bounds its memory, and how long
/// the scout takes to stop.
const BATCH_MEMBERS: usize = if cfg!(test) { 24 } else { 1 << 17 };

/// So many batches may be under way.
const MOST_SENT: usize = 8;

/// Consecutive states: their kernels on the way to the scout, and their moves on the way back.
#[derive(Default)]
struct ScoutBatch {
    /// The members of the kernels, end to end.
    members: Vec<StateId>,
    kernel_ends: Vec<usize>,
    /// Where the scout ended early, there are fewer of these than kernels.
    reports: Vec<ScoutReport>,
    tags: Vec<Tag>,
    /// The label as the scout numbers it, and a range of `targets`.
    moves: Vec<(LabelId, Range<u32>)>,
    targets: Vec<StateId>,
    /// The sets of the labels that the scout has made for this batch, end to end.
    new_sets: Vec<u64>,
}

/// What one state does, as ranges of its batch's lists.
struct ScoutReport {
    tags: Range<usize>,
    moves: Range<usize>,
    work: usize,
}

impl ScoutBatch {
    fn fill(&mut self, first: usize, subsets: &Subsets) {
        self.members.clear();
        self.kernel_ends.clear();
        while self.kernel_ends.len() < BATCH_STATES && self.members.len() < BATCH_MEMBERS {
            self.members.extend(subsets.kernel(StateId::new(first + self.kernel_ends.len())));
            self.kernel_ends.push(self.members.len());
        }
    }

    fn explore(&mut self, finder: &mut MoveFinder, labels: &mut Labels) {
        let Self { members, kernel_ends, reports, tags, moves, targets, new_sets } = self;
        reports.clear();
        tags.clear();
        moves.clear();
        targets.clear();
        let (mut start, old_labels) = (0, labels.len());
        for &end in &*kernel_ends {
            let kernel = &members[start..end];
            start = end;
            let (first_tag, first_move) = (tags.len(), moves.len());
            let mut add_move = |label, states: &[StateId]| {
                let first = targets.len() as u32;
                targets.extend(states);
                moves.push((label, first..targets.len() as u32));
            };
            let work = if let Some(edge) = finder.only_move(kernel) {
                add_move(edge.label, &[edge.to]);
                1
            } else {
                finder.close(kernel);
                tags.extend(finder.tags());
                finder.split(labels, add_move)
            };
            reports.push(ScoutReport {
                tags: first_tag..tags.len(),
                moves: first_move..moves.len(),
                work,
            });
            if targets.len() >= 4 * BATCH_MEMBERS {
                break;
            }
        }
        new_sets.clear();
        new_sets
            .extend((old_labels..labels.len()).flat_map(|label| labels.get(LabelId::new(label))));
    }
}

/// The construction's end of the line. The thread ends when this is dropped.
pub(super) struct Scout {
    to_scout: Sender<ScoutBatch>,
    from_scout: Receiver<ScoutBatch>,
    /// The first state of each batch that is under way.
    sent: VecDeque<usize>,
    /// The first state that may be sent.
    next_unsent: usize,
    /// So many states after each batch are left to the construction, for the scout to keep up.
    own_share: usize,
    /// The latest batch that is back, and its first state.
    batch: ScoutBatch,
    batch_start: usize,
    spare: Vec<ScoutBatch>,
    /// For each of the scout's labels, the construction's, once it has been needed.
    own_labels: Vec<Option<LabelId>>,
    /// The sets of the scout's labels, end to end.
    sets: Vec<u64>,
    edges: Vec<Edge>,
}

impl Scout {
    /// A smaller automaton is built too soon for a thread to pay.
    pub(super) const FEWEST_STATES: usize = if cfg!(test) { 16 } else { 1 << 15 };

    /// A bound on the memory that a scout adds: its batches, and two copies of the labels.
    pub(super) fn most_bytes(labels: &Labels) -> usize {
        (MOST_SENT + 1) * 10 * BATCH_MEMBERS * size_of::<StateId>() + 2 * labels.heap_bytes()
    }

    /// `None` if no thread can be started.
    pub(super) fn start<'scope>(
        scope: &'scope Scope<'scope, '_>,
        mut finder: MoveFinder<'scope>,
        labels: &Labels,
    ) -> Option<Self> {
        let (to_scout, given) = mpsc::channel::<ScoutBatch>();
        let (explored, from_scout) = mpsc::channel();
        let mut scout_labels = labels.clone();
        let work = move || {
            for mut batch in given {
                batch.explore(&mut finder, &mut scout_labels);
                if explored.send(batch).is_err() {
                    break;
                }
            }
        };
        thread::Builder::new().spawn_scoped(scope, work).ok()?;
        let known = (0..labels.len()).map(LabelId::new);
        Some(Self {
            to_scout,
            from_scout,
            sent: VecDeque::new(),
            next_unsent: 0,
            own_share: 0,
            batch: ScoutBatch::default(),
            batch_start: 0,
            spare: Vec::new(),
            sets: known.clone().flat_map(|label| labels.get(label)).copied().collect(),
            own_labels: known.map(Some).collect(),
            edges: Vec::new(),
        })
    }

    /// As [`Subsets::expand`], if the scout has done its half. States have to come in order.
    pub(super) fn expand(
        &mut self,
        state: StateId,
        subsets: &mut Subsets,
        labels: &mut Labels,
    ) -> Option<Expansion<'_>> {
        let width = labels.width();
        if self.sent.front().is_some_and(|&first| first <= state.index()) {
            self.receive(state, width);
        }
        if self.sent.len() < MOST_SENT {
            self.send_waiting(state, subsets);
        }
        let Self { batch, batch_start, own_labels, sets, edges, .. } = self;
        let report = batch.reports.get(state.index() - *batch_start)?;
        edges.clear();
        for (label, range) in &batch.moves[report.moves.clone()] {
            let label = *own_labels[label.index()]
                .get_or_insert_with(|| labels.intern(&sets[label.index() * width..][..width]));
            let to = subsets.state_of(&batch.targets[range.start as usize..range.end as usize]);
            edges.push(Edge { label, to });
        }
        Some(Expansion { tags: &batch.tags[report.tags.clone()], edges, work: report.work })
    }

    /// Sends a batch if enough states wait. It leaves a batch's worth to work on meanwhile.
    #[inline]
    fn send_waiting(&mut self, state: StateId, subsets: &Subsets) {
        let first = self.next_unsent.max(state.index() + BATCH_STATES);
        if first + BATCH_STATES <= subsets.len() {
            let mut batch = self.spare.pop().unwrap_or_default();
            batch.fill(first, subsets);
            self.next_unsent = first + batch.kernel_ends.len() + self.own_share;
            if self.to_scout.send(batch).is_ok() {
                self.sent.push_back(first);
            }
        }
    }

    /// Takes the batch that is due, if it is back.
    fn receive(&mut self, state: StateId, width: usize) {
        let Ok(batch) = self.from_scout.try_recv() else { return };
        self.batch_start = self.sent.pop_front().expect("only what was sent comes back");
        self.own_share = if self.batch_start < state.index() {
            (self.own_share + BATCH_STATES / 4).min(2 * BATCH_STATES)
        } else {
            self.own_share.saturating_sub(BATCH_STATES / 32)
        };
        self.sets.extend(&batch.new_sets);
        self.own_labels.resize(self.sets.len() / width, None);
        self.spare.push(std::mem::replace(&mut self.batch, batch));
    }
}
