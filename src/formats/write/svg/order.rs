//! The second step: an order within each column in which few links cross.
//!
//! Sweeps sort each column by the mean place of its neighbours, and then swap adjacent slots
//! while that helps.

use super::layers::{LEFT, Layers, RIGHT, SlotId, shuffled};

/// The search ends after so many sweeps without a gain.
const PATIENCE: usize = 4;
const MOST_SWEEPS: usize = 24;
const MOST_SWAP_PASSES: usize = 6;

struct Arrangement<'l> {
    layers: &'l mut Layers,
    /// The place of each slot in its column.
    rows: Vec<usize>,
}

/// Orders the columns, and gives the number of crossings.
pub(super) fn untangle(layers: &mut Layers, seed: usize) -> usize {
    let mut arrangement = Arrangement { rows: vec![0; layers.slots.len()], layers };
    arrangement.begin(seed);
    let (mut fewest, mut best) = (arrangement.crossings(), arrangement.layers.columns.clone());
    let mut last_gain = 0;
    for sweep in 0..MOST_SWEEPS {
        if fewest == 0 || sweep > last_gain + PATIENCE {
            break;
        }
        arrangement.sort_toward(if sweep % 2 == 0 { LEFT } else { RIGHT });
        arrangement.swap_neighbours(sweep % 4 >= 2);
        let crossings = arrangement.crossings();
        if crossings < fewest {
            (fewest, last_gain) = (crossings, sweep);
            best.clone_from(&arrangement.layers.columns);
        }
    }
    layers.columns = best;
    fewest
}

impl Arrangement<'_> {
    /// In the order of a depth-first search, which leaves no crossing in a tree.
    fn begin(&mut self, seed: usize) {
        let Layers { slots, columns, .. } = &mut *self.layers;
        let mut open: Vec<SlotId> = columns.iter_mut().flat_map(std::mem::take).collect();
        if seed % 4 < 2 {
            open.reverse();
        }
        let mut is_placed = vec![false; slots.len()];
        while let Some(slot) = open.pop() {
            if !is_placed[slot] {
                is_placed[slot] = true;
                self.rows[slot] = columns[slots[slot].column].len();
                columns[slots[slot].column].push(slot);
                let onward = slots[slot].neighbours.iter().flatten().rev().copied();
                open.extend(shuffled(onward.filter(|&next| !is_placed[next]), seed / 4));
            }
        }
    }

    /// A slot without a neighbour on that side keeps its place.
    fn sort_toward(&mut self, side: usize) {
        let Layers { slots, columns, .. } = &mut *self.layers;
        for index in 0..columns.len() {
            let index = if side == LEFT { index } else { columns.len() - 1 - index };
            let mut movable = Vec::new();
            let mut places = Vec::new();
            for (row, &slot) in columns[index].iter().enumerate() {
                let neighbours = &slots[slot].neighbours[side];
                if !neighbours.is_empty() {
                    let sum: usize = neighbours.iter().map(|&other| self.rows[other]).sum();
                    movable.push((sum as f64 / neighbours.len() as f64, slot));
                    places.push(row);
                }
            }
            movable.sort_by(|(a, _), (b, _)| a.total_cmp(b));
            for (row, (_, slot)) in places.into_iter().zip(movable) {
                columns[index][row] = slot;
                self.rows[slot] = row;
            }
        }
    }

    /// A swap that changes nothing moves a crossing along its links, perhaps to where it can go.
    fn swap_neighbours(&mut self, swaps_ties: bool) {
        for _ in 0..MOST_SWAP_PASSES {
            let mut has_gained = false;
            for column in 0..self.layers.columns.len() {
                for row in 1..self.layers.columns[column].len() {
                    let slots = &self.layers.columns[column];
                    let (upper, lower) = (slots[row - 1], slots[row]);
                    let (now, swapped) = self.crossings_between(upper, lower);
                    if swapped < now || swaps_ties && swapped == now && now > 0 {
                        has_gained |= swapped < now;
                        self.layers.columns[column].swap(row - 1, row);
                        self.rows.swap(upper, lower);
                    }
                }
            }
            if !has_gained {
                break;
            }
        }
    }

    /// Among the links of two slots: as they stand, and if they were swapped.
    fn crossings_between(&self, upper: SlotId, lower: SlotId) -> (usize, usize) {
        let (mut now, mut swapped) = (0, 0);
        for side in [LEFT, RIGHT] {
            for &first in &self.layers.slots[upper].neighbours[side] {
                for &second in &self.layers.slots[lower].neighbours[side] {
                    now += usize::from(self.rows[first] > self.rows[second]);
                    swapped += usize::from(self.rows[first] < self.rows[second]);
                }
            }
        }
        (now, swapped)
    }

    fn crossings(&self) -> usize {
        let mut count = 0;
        // The rows at which the links of the slots above end, sorted.
        let mut ends: Vec<usize> = Vec::new();
        for column in &self.layers.columns {
            ends.clear();
            for &slot in column {
                let own = self.layers.slots[slot].neighbours[RIGHT].iter().map(|&to| self.rows[to]);
                for row in own.clone() {
                    count += ends.len() - ends.partition_point(|&end| end <= row);
                }
                for row in own {
                    ends.insert(ends.partition_point(|&end| end <= row), row);
                }
            }
        }
        count
    }
}
