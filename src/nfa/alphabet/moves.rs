//! Splits edges with overlapping labels into moves with disjoint ones.
//!
//! This is the step of the subset construction that a textbook takes symbol by symbol. A state
//! has few distinct labels however many symbols there are, so it is done label by label.

use std::ops::Range;

use super::bits;
use super::labels::Labels;
use crate::base::graph::{Edge, LabelId, StateId};

const END: u32 = u32::MAX;

/// Up to so many edges, it is quickest to try each against each move.
const FEW_EDGES: usize = 32;

/// The symbols on which the same edges apply.
#[derive(Clone, Copy, Debug)]
struct SymbolBlock {
    /// Known while the block is exactly one of the given labels.
    label: Option<LabelId>,
    /// The head of its list in `links`.
    link: u32,
}

#[derive(Clone, Debug)]
struct RunLink {
    /// The edges that carry one label.
    run: Range<u32>,
    /// An index into `links`, or [`END`].
    next: u32,
}

/// Reusable working memory.
#[derive(Clone, Debug, Default)]
pub(crate) struct MoveSplitter {
    blocks: Vec<SymbolBlock>,
    /// The symbols of each block, end to end.
    symbols: Vec<u64>,
    /// Lists of runs of edges. The two halves of a split block share the tail of theirs.
    links: Vec<RunLink>,
    covered: Vec<u64>,
    targets: Vec<StateId>,
}

impl MoveSplitter {
    /// Calls `visit` with each move's label and its sorted targets. Returns the work done.
    #[inline]
    pub(crate) fn split(
        &mut self,
        edges: &mut [Edge],
        labels: &mut Labels,
        mut visit: impl FnMut(LabelId, &mut [StateId]),
    ) -> usize {
        if let [edge] = *edges {
            visit(edge.label, &mut [edge.to]);
            return 1;
        }
        if labels.width() == 1 && edges.len() <= FEW_EDGES {
            return Self::split_few(edges, labels, visit);
        }
        edges.sort_unstable_by_key(|edge| {
            (edge.label.index() as u64) << 32 | edge.to.index() as u64
        });
        let width = labels.width();
        self.blocks.clear();
        self.symbols.clear();
        self.links.clear();
        self.covered.clear();
        self.covered.resize(width, 0);
        let mut start = 0;
        for run in edges.chunk_by(|a, b| a.label == b.label) {
            let end = start + run.len() as u32;
            self.add(run[0].label, labels.get(run[0].label), start..end);
            start = end;
        }

        let mut work = self.links.len() * width;
        for (block, symbols) in self.blocks.iter().zip(self.symbols.chunks_exact(width)) {
            self.targets.clear();
            let mut link = block.link;
            while let Some(RunLink { run, next }) = self.links.get(link as usize) {
                for edge in &edges[run.start as usize..run.end as usize] {
                    self.targets.push(edge.to);
                }
                link = *next;
            }
            work += self.targets.len();
            if self.targets.len() > 1 {
                self.targets.sort_unstable();
                self.targets.dedup();
            }
            visit(block.label.unwrap_or_else(|| labels.intern(symbols)), &mut self.targets);
        }
        work
    }

    /// The usual case: few edges, and labels of one word. The moves come in witness order.
    #[inline]
    fn split_few(
        edges: &mut [Edge],
        labels: &mut Labels,
        mut visit: impl FnMut(LabelId, &mut [StateId]),
    ) -> usize {
        if !edges.is_sorted_by(|a, b| a.to < b.to) {
            edges.sort_unstable_by_key(|edge| edge.to);
        }
        // Edges to one target become one.
        let (mut words, mut ends) = ([0; FEW_EDGES], [StateId::DEAD; FEW_EDGES]);
        let (mut unvisited, mut distinct) = (0, 0);
        for twins in edges.chunk_by(|a, b| a.to == b.to) {
            let word = twins.iter().fold(0, |word, edge| word | labels.word(edge.label));
            (words[distinct], ends[distinct]) = (word, twins[0].to);
            distinct += 1;
            unvisited |= word;
        }
        let (mut targets, mut work) = ([StateId::DEAD; FEW_EDGES], 0);
        while unvisited != 0 {
            // The move of the first symbol has the symbols that no edge tells from it.
            let (first, mut symbols, mut count) =
                (unvisited & unvisited.wrapping_neg(), unvisited, 0);
            for (&word, &to) in words[..distinct].iter().zip(&ends) {
                let applies = word & first != 0;
                symbols &= if applies { word } else { !word };
                targets[count % FEW_EDGES] = to;
                count += usize::from(applies);
            }
            unvisited &= !symbols;
            work += 1 + count;
            visit(labels.intern_word(symbols), &mut targets[..count]);
        }
        work
    }

    /// Refines the blocks by a label that the edges in `run` carry.
    #[inline]
    fn add(&mut self, label: LabelId, set: &[u64], run: Range<u32>) {
        let width = set.len();
        let overlaps = bits::intersect(set, &self.covered);
        let old_blocks = if overlaps { self.blocks.len() } else { 0 };
        for index in 0..old_blocks {
            let words = index * width..(index + 1) * width;
            if !bits::intersect(set, &self.symbols[words.clone()]) {
                continue;
            }
            let link = self.link(&run, self.blocks[index].link);
            if self.symbols[words.clone()].iter().zip(set).all(|(block, set)| block & !set == 0) {
                self.blocks[index].link = link;
                continue;
            }
            for (word, set) in words.zip(set) {
                self.symbols.push(self.symbols[word] & set);
                self.symbols[word] &= !set;
            }
            self.blocks[index].label = None;
            self.blocks.push(SymbolBlock { label: None, link });
        }
        if set.iter().zip(&self.covered).any(|(set, covered)| set & !covered != 0) {
            for (set, covered) in set.iter().zip(&mut self.covered) {
                self.symbols.push(set & !*covered);
                *covered |= set;
            }
            let link = self.link(&run, END);
            self.blocks.push(SymbolBlock { label: (!overlaps).then_some(label), link });
        }
    }

    fn link(&mut self, run: &Range<u32>, tail: u32) -> u32 {
        self.links.push(RunLink { run: run.clone(), next: tail });
        self.links.len() as u32 - 1
    }
}
