//! A scanner's use of [`Lanes`]: the record of one window, and its place in that.

use std::ops::Range;

use crate::lexer::lanes::{
    BIT_COUNTS, BIT_PLACES, LANE_BYTES, LANE_COUNT, LaneNode, Lanes, WINDOW_BYTES,
};

#[derive(Clone, Debug)]
pub(super) struct Window<'l> {
    lanes: &'l Lanes,
    /// Where each byte's column starts in [`Lanes::next`].
    column_of: [usize; 256],
    /// The nodes below this come after a token that is to be given.
    given_bound: LaneNode,
    /// The bytes of the input that are recorded.
    recorded: Range<usize>,
    nodes: [[LaneNode; LANE_BYTES]; LANE_COUNT],
    /// The bytes of the lane whose tokens are listed.
    listed: Range<usize>,
    /// The record cannot vouch for the last of them.
    tokens: [ListedToken; LANE_BYTES],
    /// Of the first token that may still be given.
    index: usize,
    is_followed: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct ListedToken {
    start: u16,
    end: u16,
    accept: u32,
}

impl<'l> Window<'l> {
    pub(super) fn new(lanes: &'l Lanes) -> Self {
        Self {
            lanes,
            column_of: lanes.class_of.map(|class| usize::from(class) * lanes.node_count()),
            given_bound: lanes.first_count,
            recorded: 0..0,
            nodes: [[0; LANE_BYTES]; LANE_COUNT],
            listed: 0..0,
            tokens: [ListedToken::default(); LANE_BYTES],
            index: 0,
            is_followed: false,
        }
    }

    pub(super) fn keep_skipped(&mut self) {
        *self = Self { given_bound: 2 * self.lanes.first_count, ..Self::new(self.lanes) };
    }

    /// Begins to follow the record, if that agrees with a scanner which has the start of this index
    /// at `position`. Reads the next window if need be.
    pub(super) fn join(&mut self, input: &[u8], position: usize, start_index: usize) {
        let origin = self.lanes.origin(start_index);
        if position >= self.recorded.end {
            let Some((bytes, rest)) = input[position..].split_first_chunk() else { return };
            self.record(bytes, rest.first_chunk().unwrap_or(bytes), origin);
            self.recorded = position..position + WINDOW_BYTES;
        }
        let offset = position - self.recorded.start;
        let (lane, at) = (offset / LANE_BYTES, offset % LANE_BYTES);
        let node =
            self.lanes.next[self.column_of[usize::from(input[position])] + usize::from(origin)];
        if ![node, node + self.lanes.first_count].contains(&self.nodes[lane][at]) {
            return;
        }
        if position >= self.listed.end {
            self.list(lane);
            self.listed = position - at..position - at + LANE_BYTES;
        }
        while usize::from(self.tokens[self.index].end) <= at {
            self.index += 1;
        }
        self.is_followed = true;
    }

    pub(super) fn leave(&mut self) {
        self.is_followed = false;
    }

    /// The next token's entry of [`Lanes::accept`] and its span, while the record is followed.
    /// After an entry of 0 the record is left, and only the start of the span holds.
    #[inline]
    pub(super) fn next(&mut self) -> Option<(u32, Range<usize>)> {
        if !self.is_followed {
            return None;
        }
        let ListedToken { start, end, accept } = self.tokens[self.index];
        match accept {
            0 => self.leave(),
            _ => self.index += 1,
        }
        Some((accept, self.listed.start + usize::from(start)..self.listed.start + usize::from(end)))
    }

    /// The processor does not foresee the lanes' reads, so `ahead`, which is to be the next window, is
    /// read in order meanwhile. That brings it into the cache.
    fn record(&mut self, bytes: &[u8; WINDOW_BYTES], ahead: &[u8; WINDOW_BYTES], origin: LaneNode) {
        let (next, mut current) = (self.lanes.next.as_slice(), [origin; LANE_COUNT]);
        let (quads, _) = bytes.as_chunks::<4>();
        let mut fetched = 0;
        for quad in 0..LANE_BYTES / 4 {
            fetched |= ahead[4 * LANE_COUNT * quad];
            for (lane, node) in current.iter_mut().enumerate() {
                // Loads are what limits the speed, so one gets four bytes.
                let four = u32::from_le_bytes(quads[lane * LANE_BYTES / 4 + quad]);
                for step in 0..4 {
                    let byte = (four >> (8 * step)) as u8;
                    *node = next[self.column_of[usize::from(byte)] + usize::from(*node)];
                    self.nodes[lane][4 * quad + step] = *node;
                }
            }
        }
        std::hint::black_box(fetched);
    }

    fn list(&mut self, lane: usize) {
        let nodes = &self.nodes[lane];
        let mut bounds = [0; LANE_BYTES + 8];
        let count = places_below(nodes, self.lanes.origin(0), &mut bounds);
        bounds[count] = LANE_BYTES as u16;
        let (mut start, mut index) = (0, 0);
        for &end in &bounds[1..=count] {
            let [last, following] =
                [end.wrapping_sub(1), end].map(|at| nodes[usize::from(at) % LANE_BYTES]);
            self.tokens[index] =
                ListedToken { start, end, accept: self.lanes.accept[usize::from(last)] };
            index += usize::from(following < self.given_bound);
            start = end;
        }
        // The lane's last token may go on.
        self.tokens[index - 1].accept = 0;
        self.index = 0;
    }
}

/// Stores the places of the nodes below `bound`, and gives their number. The compiler makes vector
/// code of the comparisons, and one multiplication gathers eight of their results.
fn places_below(
    nodes: &[LaneNode; LANE_BYTES],
    bound: LaneNode,
    places: &mut [u16; LANE_BYTES + 8],
) -> usize {
    let flags = nodes.map(|node| u8::from(node.cast_signed() < bound.cast_signed()));
    let mut count = 0;
    for (&eight, base) in flags.as_chunks().0.iter().zip((0..).step_by(8)) {
        let bits = (u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56) as usize;
        places[count..count + 8].copy_from_slice(&BIT_PLACES[bits].map(|place| base + place));
        count += usize::from(BIT_COUNTS[bits]);
    }
    count
}
