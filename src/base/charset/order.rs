//! The witness order, which puts readable characters first: `0-9`, `a-z`, `A-Z`, the rest of
//! printable ASCII, U+00A1 upward, and last the controls with U+00A0.

use super::code_point::{CharRange, CodePoint, INPUT_END, MARKER};
use super::set::{CharSet, ascii_mask};

/// The order, as runs of ascending code points.
const RUNS: [CharRange; 11] = [
    (0x30, 0x39),
    (0x61, 0x7A),
    (0x41, 0x5A),
    (0x20, 0x2F),
    (0x3A, 0x40),
    (0x5B, 0x60),
    (0x7B, 0x7E),
    (0xA1, MARKER),
    (0x00, 0x1F),
    (0x7F, 0xA0),
    (INPUT_END, INPUT_END),
];

/// For each character of ASCII, the index of its run.
const ASCII_RUNS: [u8; 0x80] = {
    let (mut runs, mut c) = ([0; 0x80], 0);
    while c < runs.len() {
        runs[c] = run_of(c as CodePoint) as u8;
        c += 1;
    }
    runs
};

const fn run_of(c: CodePoint) -> usize {
    let mut run = 0;
    while run < RUNS.len() && (c < RUNS[run].0 || c > RUNS[run].1) {
        run += 1;
    }
    run
}

/// A key that sorts code points in witness order.
#[inline]
pub(crate) fn rank(c: CodePoint) -> u32 {
    let run = ASCII_RUNS.get(c as usize).map_or_else(|| run_of(c), |&run| run.into());
    (run as u32) << 24 | c
}

impl CharSet {
    /// The member that comes first in witness order.
    pub(crate) fn first(&self) -> Option<CodePoint> {
        RUNS.iter().find_map(|&(first, last)| {
            if first < 0x80 {
                let members = self.ascii & ascii_mask(first as u8, last.min(0x7F) as u8);
                if members != 0 {
                    return Some(members.trailing_zeros());
                }
                if last < 0x80 {
                    return None;
                }
            }
            let &(start, _) = self.wide.ranges().iter().find(|&&(_, end)| end >= first)?;
            (start <= last).then_some(start.max(first))
        })
    }
}
