//! An automaton that finds the tokens of a window of input without a branch.
//!
//! A scanner's time goes into branches that no processor can predict: which token comes next, and
//! where it ends. This automaton never stops. Where the grammar's would, it takes the byte as the
//! first of the next token, and goes to a *first* node. One lookup has to wait for the last, so a
//! window is cut into *lanes* that are walked in step, and the node after each byte is kept. The
//! first nodes have the lowest numbers, so comparing many nodes at once gives a mask of the places
//! where tokens begin, and the masks give a list of a lane's tokens.
//!
//! A lane begins with a guess, perhaps inside a string or in the wrong mode. So a window is only a
//! record of some runs. A scanner *joins* it at the start of a token, if the record has there the
//! node that the scanner's own start leads to: from then on the two agree. It leaves the record at
//! the first token that the record cannot vouch for, which is one that ends with its lane, backs
//! up, or does more than give a kind. It scans that as usual, and tries to join again. No byte is
//! in two windows, so time stays linear.

use std::slice::Chunks;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ids::{ModeId, TableState};
use super::modes::ModeChange;
use super::tables::Tables;

/// Enough to keep a processor busy while each waits for its lookup.
pub(crate) const LANE_COUNT: usize = 6;

/// A power of two. Each lane costs one token that is scanned as usual.
pub(crate) const LANE_BYTES: usize = 512;

pub(crate) const WINDOW_BYTES: usize = LANE_COUNT * LANE_BYTES;

/// A larger table would miss the caches, and be slow to compile.
const MOST_CELLS: usize = 1 << 18;

/// Vector instructions compare signed numbers.
const MOST_NODES: usize = i16::MAX as usize;

/// For each byte, the places of its bits that are set, and then zeros.
pub(crate) static BIT_PLACES: [[u16; 8]; 256] = bit_tables().0;

/// For each byte, the number of its bits that are set. Not every processor can count them.
pub(crate) static BIT_COUNTS: [u8; 256] = bit_tables().1;

pub(crate) type LaneNode = u16;

/// The nodes are, in order: the first nodes after a token that is given, the same after one that is
/// skipped, an *origin* for each of the grammar's starts, and the others.
#[derive(Clone, Debug)]
pub(crate) struct Lanes {
    pub(crate) class_of: [u8; 256],
    /// A column for each class: where it leads from each node.
    pub(crate) next: Vec<LaneNode>,
    /// For each node, the entry of [`Tables::accept`] for a token that ends there. It is 0 where
    /// the record cannot vouch for the token, as in every origin.
    pub(crate) accept: Vec<u32>,
    /// How many first nodes there are of each of the two sorts.
    pub(crate) first_count: LaneNode,
}

/// Modes share states, so a state alone does not tell how the next token is to be scanned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Spot {
    mode: ModeId,
    /// Dead after a byte with which no token begins.
    state: TableState,
    /// Always false if no rule asks.
    at_line_start: bool,
}

/// Where a byte leads, before the nodes have their numbers.
#[derive(Clone, Copy)]
enum Landing {
    First { index: usize, after_skip: bool },
    Inner { index: usize },
}

struct LaneBuilder<'t> {
    tables: &'t Tables,
    tells_line_starts: bool,
    /// The state that takes the most text, which is that of a string or a comment. A lane that
    /// meets a byte with which no token begins has most likely begun inside one.
    text_state: TableState,
    firsts: IndexSet<Spot, FxBuildHasher>,
    inners: IndexSet<Spot, FxBuildHasher>,
}

impl Lanes {
    /// `None` if the table would be too large.
    pub(crate) fn new(tables: &Tables) -> Option<Self> {
        if tables.next.len() > MOST_CELLS {
            return None;
        }
        let mut builder = LaneBuilder::new(tables);
        let (class_of, samples) = builder.classes();
        let most_nodes = (MOST_CELLS / samples.len()).min(MOST_NODES);
        let mut origin_rows = Vec::new();
        for mode in ModeId::all(tables.starts.len() / 2) {
            for at_line_start in [false, true] {
                let landing = |&byte: &u8| builder.begin(mode, at_line_start, byte, false);
                origin_rows.push(samples.iter().map(landing).collect::<Vec<_>>());
            }
        }
        let (mut first_rows, mut inner_rows) = (Vec::new(), Vec::new());
        loop {
            if 2 * builder.firsts.len() + origin_rows.len() + builder.inners.len() > most_nodes {
                return None;
            } else if let Some(&spot) = builder.firsts.get_index(first_rows.len()) {
                first_rows.push(builder.row(spot, &samples));
            } else if let Some(&spot) = builder.inners.get_index(inner_rows.len()) {
                inner_rows.push(builder.row(spot, &samples));
            } else {
                break;
            }
        }

        let first_count = first_rows.len();
        let number = |landing| match landing {
            Landing::First { index, after_skip } => index + usize::from(after_skip) * first_count,
            Landing::Inner { index } => index + 2 * first_count + origin_rows.len(),
        };
        let rows = [&first_rows, &first_rows, &origin_rows, &inner_rows].into_iter().flatten();
        let column = |class: usize| rows.clone().map(move |row| number(row[class]) as LaneNode);
        let accept = |spot: &Spot| builder.vouched(spot.state);
        let firsts = builder.firsts.iter().chain(&builder.firsts).map(accept);
        let others = origin_rows.iter().map(|_| 0).chain(builder.inners.iter().map(accept));
        Some(Self {
            class_of,
            next: (0..samples.len()).flat_map(column).collect(),
            accept: firsts.chain(others).collect(),
            first_count: first_count as LaneNode,
        })
    }

    pub(crate) fn node_count(&self) -> usize {
        self.accept.len()
    }

    pub(crate) fn columns(&self) -> Chunks<'_, LaneNode> {
        self.next.chunks(self.node_count())
    }

    /// The node from which a byte leads as it does from the start of this index.
    pub(crate) fn origin(&self, start_index: usize) -> LaneNode {
        2 * self.first_count + start_index as LaneNode
    }
}

impl<'t> LaneBuilder<'t> {
    fn new(tables: &'t Tables) -> Self {
        let loop_size = |&state: &TableState| {
            (0..0x80).filter(|&byte| tables.step(state, byte) == state).count()
        };
        let unfinished = (1..tables.state_count()).filter(|&state| tables.accept[state] == 0);
        let text_state = unfinished.map(TableState::new).max_by_key(loop_size);
        Self {
            tables,
            tells_line_starts: tables.tells_line_starts(),
            text_state: text_state.filter(|state| loop_size(state) > 0).unwrap_or(TableState::DEAD),
            firsts: IndexSet::default(),
            inners: IndexSet::default(),
        }
    }

    /// The class of each byte, and a byte of each class.
    fn classes(&self) -> ([u8; 256], Vec<u8>) {
        let (mut keys, mut samples) = (IndexSet::new(), Vec::new());
        let class_of = std::array::from_fn(|byte| {
            let key = (self.tables.class_of[byte], self.ends_line(byte as u8));
            let (class, is_new) = keys.insert_full(key);
            samples.extend(is_new.then_some(byte as u8));
            class as u8
        });
        (class_of, samples)
    }

    fn ends_line(&self, byte: u8) -> bool {
        self.tells_line_starts && byte == b'\n'
    }

    fn vouched(&self, state: TableState) -> u32 {
        let accept = self.tables.accept[state.index()];
        let action = self.tables.action(accept);
        if action.is_some_and(|action| action.is_quick() && action.change == ModeChange::Stay) {
            accept
        } else {
            0
        }
    }

    fn row(&mut self, spot: Spot, samples: &[u8]) -> Vec<Landing> {
        samples.iter().map(|&byte| self.follow(spot, byte)).collect()
    }

    fn follow(&mut self, spot: Spot, byte: u8) -> Landing {
        let tables = self.tables;
        let is_lost = spot.state == TableState::DEAD;
        let state = tables.step(if is_lost { self.text_state } else { spot.state }, byte);
        if state != TableState::DEAD {
            let next = Spot { state, at_line_start: self.ends_line(byte), ..spot };
            return match is_lost {
                true => {
                    Landing::First { index: self.firsts.insert_full(next).0, after_skip: false }
                }
                false => Landing::Inner { index: self.inners.insert_full(next).0 },
            };
        }
        let change = tables.action(tables.accept[spot.state.index()]).map(|action| action.change);
        let likely_mode = match change {
            None | Some(ModeChange::Stay) => spot.mode,
            Some(change) => change.target().copied().unwrap_or(ModeId::MAIN),
        };
        let is_skipped = tables.action(self.vouched(spot.state)).is_some_and(|action| action.skip);
        self.begin(likely_mode, spot.at_line_start, byte, is_skipped)
    }

    fn begin(&mut self, mode: ModeId, at_line_start: bool, byte: u8, after_skip: bool) -> Landing {
        let state = self.tables.step(self.tables.starts[mode.start_index(at_line_start)], byte);
        let spot = Spot { mode, state, at_line_start: self.ends_line(byte) };
        Landing::First { index: self.firsts.insert_full(spot).0, after_skip }
    }
}

const fn bit_tables() -> ([[u16; 8]; 256], [u8; 256]) {
    let (mut places, mut counts) = ([[0; 8]; 256], [0; 256]);
    let mut byte: usize = 1;
    while byte < 256 {
        let top = byte.ilog2();
        let rest = byte - (1 << top);
        places[byte] = places[rest];
        places[byte][counts[rest] as usize] = top as u16;
        counts[byte] = counts[rest] + 1;
        byte += 1;
    }
    (places, counts)
}
