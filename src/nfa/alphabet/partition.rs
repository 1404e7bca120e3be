//! Finds the symbols: in ASCII by splitting masks, above it by a sweep over range ends.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::bits;
use super::labels::Labels;
use super::symbols::{Alphabet, Minterm};
use crate::base::charset::{CharRange, CharSet, CodePoint, MARKER, Wide, order};
use crate::base::error::Result;
use crate::base::graph::LabelId;
use crate::base::limits::Budget;

impl Alphabet {
    /// The alphabet of `sets`, and the label of each of them. Characters in none get no symbol.
    pub(crate) fn new<'a>(
        sets: impl IntoIterator<Item = &'a CharSet, IntoIter: Clone>,
        budget: &Budget,
    ) -> Result<(Self, Vec<LabelId>)> {
        partition(sets.into_iter(), budget)
    }
}

fn partition<'a>(
    sets: impl Iterator<Item = &'a CharSet> + Clone,
    budget: &Budget,
) -> Result<(Alphabet, Vec<LabelId>)> {
    let wides: IndexSet<&Wide, FxBuildHasher> =
        sets.clone().map(CharSet::wide).filter(|wide| !wide.is_empty()).collect();
    let ascii_blocks = split_ascii(sets.clone().map(CharSet::ascii));
    let wide_blocks = split_wide(&wides, budget)?;

    let blocks = (ascii_blocks.into_iter().map(CharSet::from_ascii))
        .chain(wide_blocks.into_iter().map(|wide| CharSet::from_parts(0, wide)));
    let mut symbols = Vec::with_capacity(blocks.size_hint().0);
    symbols.extend(blocks.filter_map(|chars| Some(Minterm { first: chars.first()?, chars })));
    symbols.sort_unstable_by_key(|symbol| order::rank(symbol.first));

    let mut labels = Labels::new(symbols.len());
    let set_count = sets.clone().count();
    let _memory = budget.reserve(set_count.saturating_mul(8 * labels.width()))?;
    // Printable ASCII comes first and the controls last, so between them lies one ascending run
    // in which the symbols of a range can be found by search.
    let run_start = symbols.partition_point(|s| (0x20..0x7F).contains(&s.first));
    let run = run_start
        ..run_start + symbols[run_start..].partition_point(|s| (0xA1..=MARKER).contains(&s.first));
    debug_assert!(symbols[run.clone()].is_sorted_by_key(|symbol| symbol.first));
    let mut members = vec![0; labels.width()];
    let mut label_of_set = Vec::with_capacity(set_count);
    let mut symbol_of_first = [0u32; 0x80];
    for (symbol, &Minterm { first, .. }) in symbols.iter().enumerate() {
        if first < 0x80 {
            symbol_of_first[first as usize] = symbol as u32;
        }
    }
    for set in sets {
        members.fill(0);
        // Most sets are one letter, which is a symbol by itself.
        if let Some(c) = set.as_char().filter(char::is_ascii) {
            bits::insert(&mut members, symbol_of_first[c as usize] as usize);
            label_of_set.push(labels.intern(&members));
            continue;
        }
        let mut candidates = run.clone();
        if let [(low, _), ..] = *set.wide().ranges() {
            let high = set.wide().ranges().last().map_or(low, |&(_, last)| last);
            candidates.start += symbols[run.clone()].partition_point(|s| s.first < low);
            candidates.end = run.start + symbols[run.clone()].partition_point(|s| s.first <= high);
        } else {
            candidates.end = candidates.start;
        }
        budget.spend(candidates.len() + members.len())?;
        for symbol in [0..run.start, candidates, run.end..symbols.len()].into_iter().flatten() {
            if set.contains(symbols[symbol].first) {
                bits::insert(&mut members, symbol);
            }
        }
        label_of_set.push(labels.intern(&members));
    }
    Ok((Alphabet { symbols, labels }, label_of_set))
}

fn split_ascii(masks: impl Iterator<Item = u128>) -> Vec<u128> {
    let mut blocks = Vec::with_capacity(32);
    let mut covered = 0;
    for mask in masks {
        if mask & covered != 0 {
            for index in 0..blocks.len() {
                let (inside, outside) = (blocks[index] & mask, blocks[index] & !mask);
                if inside != 0 && outside != 0 {
                    blocks[index] = outside;
                    blocks.push(inside);
                }
            }
        }
        if mask & !covered != 0 {
            blocks.push(mask & !covered);
        }
        covered |= mask;
    }
    blocks
}

fn split_wide(wides: &IndexSet<&Wide, FxBuildHasher>, budget: &Budget) -> Result<Vec<Wide>> {
    if wides.len() < 2 {
        return Ok(wides.iter().map(|&wide| wide.clone()).collect());
    }
    // Next most common is one class, such as `\d`, beside `.`.
    if let (2, Some(full)) = (wides.len(), wides.get_index_of(&Wide::Full))
        && !wides[1 - full].ends_in_marker()
    {
        return Ok(vec![wides[1 - full].clone(), wides[1 - full].complement()]);
    }
    let range_count: usize = wides.iter().map(|wide| wide.ranges().len()).sum();
    let _memory = budget.reserve(32 * range_count)?;
    let mut cuts: Vec<CodePoint> = Vec::with_capacity(2 * range_count);
    for wide in wides {
        cuts.extend(wide.ranges().iter().flat_map(|&(first, last)| [first, last + 1]));
    }
    cuts.sort();
    cuts.dedup();

    // Piece `n` is `cuts[n]..cuts[n + 1]`. Block 0 holds the pieces that are in no set.
    let mut block_of_piece = vec![0; cuts.len() - 1];
    let mut block_count = 1;
    let mut renamed = Vec::new();
    for wide in wides {
        renamed.clear();
        renamed.resize(block_count, 0);
        let mut pieces = 0..0;
        for &range in wide.ranges() {
            pieces = pieces_of(range, &cuts, pieces.end);
            for block in &mut block_of_piece[pieces.clone()] {
                if renamed[*block] == 0 {
                    renamed[*block] = block_count;
                    block_count += 1;
                }
                *block = renamed[*block];
            }
            budget.spend(pieces.len())?;
        }
        // Renaming leaves unused numbers behind, which must not pile up.
        if block_count > 2 * cuts.len() {
            block_count = renumber(&mut block_of_piece, block_count);
        }
        budget.spend(block_count / 8)?;
    }

    let block_count = renumber(&mut block_of_piece, block_count);
    let mut blocks: Vec<Vec<CharRange>> = vec![Vec::new(); block_count - 1];
    for (piece, &block) in block_of_piece.iter().enumerate().filter(|&(_, &block)| block != 0) {
        blocks[block - 1].push((cuts[piece], cuts[piece + 1] - 1));
    }
    Ok(blocks.into_iter().map(Wide::from_ranges).collect())
}

/// The pieces of a range that lies at or after piece `from`.
fn pieces_of((first, last): CharRange, cuts: &[CodePoint], from: usize) -> Range<usize> {
    let find = |cut: CodePoint, from: usize| match cuts.get(from + 1) {
        Some(&next) if next == cut => from + 1,
        _ => from + cuts[from..].partition_point(|&other| other < cut),
    };
    let start = find(first, from);
    start..find(last + 1, start)
}

/// Numbers the blocks without gaps, keeping 0, and returns how many there are.
fn renumber(block_of_piece: &mut [usize], old_count: usize) -> usize {
    let mut new_number = vec![0; old_count];
    let mut count = 1;
    for block in block_of_piece.iter_mut().filter(|block| **block != 0) {
        if new_number[*block] == 0 {
            new_number[*block] = count;
            count += 1;
        }
        *block = new_number[*block];
    }
    count
}
