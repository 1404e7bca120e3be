//! A scanner's use of [`Lanes`]: the record of one window, and its place in that.

use std::ops::Range;

use crate::lexer::lanes::{LANE_BYTES, LANE_COUNT, LaneNode, Lanes, WINDOW_BYTES};

const WORDS: usize = WINDOW_BYTES / 64;

#[derive(Clone, Debug)]
pub(super) struct Window<'l> {
    lanes: &'l Lanes,
    /// The nodes below this follow a token that is to be given.
    end_bound: LaneNode,
    /// The bytes of the input that are recorded.
    span: Range<usize>,
    nodes: [LaneNode; WINDOW_BYTES],
    /// A bit for each byte at which a token starts.
    starts: [u64; WORDS + 1],
    /// A bit for each byte before which a token ends that is to be given, and one past the last.
    ends: [u64; WORDS + 1],
    /// The word of those bits that is being followed, or `WORDS` if the record has been left.
    word: usize,
    /// Its ends that are still to be given.
    pending: u64,
    /// Where the last token before that word starts in the window.
    boundary: usize,
}

impl<'l> Window<'l> {
    pub(super) fn new(lanes: &'l Lanes) -> Self {
        Self {
            lanes,
            end_bound: lanes.first_count,
            span: 0..0,
            nodes: [0; WINDOW_BYTES],
            starts: [0; WORDS + 1],
            ends: [1; WORDS + 1],
            word: WORDS,
            pending: 0,
            boundary: 0,
        }
    }

    /// Begins to follow the record, if that agrees with a scanner which has the start of this index
    /// at `position`. Reads the next window if need be.
    pub(super) fn join(&mut self, input: &[u8], position: usize, start_index: usize) -> bool {
        let origin = self.lanes.origin(start_index);
        if position >= self.span.end {
            let Some(bytes) = input[position..].first_chunk() else { return false };
            self.read(bytes, origin);
            self.span = position..position + WINDOW_BYTES;
        }
        let at = position - self.span.start;
        let node = self.lanes.columns
            [usize::from(self.lanes.class_of[usize::from(input[position])])][usize::from(origin)];
        if ![node, node + self.lanes.first_count].contains(&self.nodes[at]) {
            return false;
        }
        (self.boundary, self.word) = (at, at / 64);
        self.pending = self.ends[self.word] & !1 << (at % 64);
        true
    }

    pub(super) fn keep_skipped(&mut self) {
        self.end_bound = 2 * self.lanes.first_count;
        self.span = 0..0;
        self.leave();
    }

    pub(super) fn leave(&mut self) {
        (self.pending, self.word) = (0, WORDS);
    }

    /// The next token's entry of [`Lanes::accept`] and its span, while the record is followed.
    /// After an entry of 0 the record is left, and only the start of the span holds.
    #[inline]
    pub(super) fn next(&mut self) -> Option<(u32, Range<usize>)> {
        while self.pending == 0 {
            if self.word >= WORDS {
                return None;
            }
            if let Some(last) = self.starts[self.word].checked_ilog2() {
                self.boundary = 64 * self.word + last as usize;
            }
            self.word += 1;
            self.pending = self.ends[self.word];
        }
        let end = 64 * self.word + self.pending.trailing_zeros() as usize;
        let earlier = self.starts[self.word] & (self.pending - 1) & !self.pending;
        let latest = 64 * self.word + (earlier | 1).ilog2() as usize;
        let start = std::hint::select_unpredictable(earlier != 0, latest, self.boundary);
        self.pending &= self.pending - 1;
        let accept = self.lanes.accept[usize::from(self.nodes[(end - 1) % WINDOW_BYTES])];
        if accept == 0 {
            self.leave();
        }
        Some((accept, self.span.start + start..self.span.start + end))
    }

    fn read(&mut self, bytes: &[u8; WINDOW_BYTES], origin: LaneNode) {
        let Lanes { class_of, columns, accept, first_count } = self.lanes;
        let column_of: [&[LaneNode]; 256] =
            std::array::from_fn(|byte| &columns[usize::from(class_of[byte])][..accept.len()]);
        let mut current = [origin; LANE_COUNT];
        for step in 0..LANE_BYTES {
            for (lane, node) in current.iter_mut().enumerate() {
                let at = lane * LANE_BYTES + step;
                *node = column_of[usize::from(bytes[at])][usize::from(*node)];
                self.nodes[at] = *node;
            }
        }
        for (word, nodes) in self.nodes.as_chunks().0.iter().enumerate() {
            self.starts[word] = below(nodes, 2 * first_count);
            self.ends[word] = below(nodes, self.end_bound);
        }
        // The record cannot vouch for a token that ends with its lane.
        for lane in self.nodes.chunks_exact_mut(LANE_BYTES) {
            lane[LANE_BYTES - 1] = origin;
        }
    }
}

/// A bit for each node that is below `bound`. The compiler makes vector code of the comparisons,
/// and one multiplication gathers eight of their results.
fn below(nodes: &[LaneNode; 64], bound: LaneNode) -> u64 {
    let flags = nodes.map(|node| u8::from(node.cast_signed() < bound.cast_signed()));
    let gather =
        |eight: [u8; 8]| u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let groups = flags.as_chunks().0.iter().enumerate();
    groups.map(|(index, &eight)| gather(eight) << (8 * index)).sum()
}
