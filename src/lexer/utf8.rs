//! Lowers a DFA over characters to one over the bytes of their UTF-8.
//!
//! The states within a character are built last byte first and stored once each. Two of them are
//! equivalent only if their edges are the same, so a minimal automaton stays minimal.
//!
//! States are shared as in J. Daciuk, S. Mihov, B. W. Watson and R. E. Watson, "Incremental
//! Construction of Minimal Acyclic Finite-State Automata", Computational Linguistics 26(1), 2000.
//! They add strings one by one; here whole ranges of code points are divided by their bytes.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::base::charset::{CharRange, CharSet, CodePoint, INPUT_END, MARKER, Wide};
use crate::base::error::Result;
use crate::base::graph::{Edge, StateId};
use crate::base::limits::Budget;
use crate::dfa::Dfa;
use crate::nfa::Nfa;

/// The code points `first..=last` lead to a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    first: CodePoint,
    last: CodePoint,
    to: StateId,
}

/// For each length of sequence: its lead bytes, the least and the greatest code point that it may
/// encode, and the number of bytes after the lead.
const SEQUENCES: [(std::ops::RangeInclusive<u8>, CodePoint, CodePoint, u32); 3] = [
    (0xC2..=0xDF, 0x80, 0x7FF, 1),
    (0xE0..=0xEF, 0x800, 0xFFFF, 2),
    (0xF0..=0xF4, 0x1_0000, 0x10_FFFF, 3),
];

/// The result is deterministic. The states of `dfa` keep their numbers, and what is no character stays.
pub(super) fn lower(dfa: &Dfa, budget: &Budget) -> Result<Nfa> {
    let mut lowering = Utf8Lowering { bytes: Nfa::default(), inner_states: FxHashMap::default() };
    for state in dfa.graph.states() {
        lowering.bytes.graph.add_state(dfa.graph.tag(state), []);
    }
    lowering.bytes.graph.starts = dfa.graph.starts.clone();
    // Keywords make many states that differ only within ASCII.
    let mut lead_edges: FxHashMap<Vec<(&Wide, StateId)>, Vec<Edge>> = FxHashMap::default();
    let mut memory = budget.reserve(0)?;
    for state in dfa.graph.states() {
        let (mut edges, mut wide_edges) = (Vec::new(), Vec::new());
        for edge in dfa.graph.edges(state) {
            let class = dfa.class(edge.label);
            let kept = if class.contains(MARKER) {
                class.clone()
            } else {
                CharSet::from_ascii(class.ascii())
                    .union(&class.intersection(&CharSet::single(INPUT_END)))
            };
            if !kept.is_empty() {
                edges.push(Edge { label: lowering.bytes.label(&kept), ..*edge });
            }
            if kept != *class {
                wide_edges.push((class.wide(), edge.to));
            }
        }
        if !lead_edges.contains_key(&wide_edges) {
            budget.spend(wide_edges.iter().map(|(wide, _)| 64 * wide.ranges().len()).sum())?;
            lead_edges.insert(wide_edges.clone(), lowering.lead_edges(&wide_edges));
        }
        edges.extend(&lead_edges[&wide_edges]);
        budget.spend(edges.len())?;
        lowering.bytes.graph.set_edges(state, edges);
        memory.resize(3 * lowering.bytes.heap_bytes())?;
    }
    Ok(lowering.bytes)
}

struct Utf8Lowering {
    bytes: Nfa,
    inner_states: FxHashMap<Vec<Edge>, StateId>,
}

impl Utf8Lowering {
    fn lead_edges(&mut self, edges: &[(&Wide, StateId)]) -> Vec<Edge> {
        let mut spans = Vec::new();
        for &(wide, to) in edges {
            spans.extend(wide.ranges().iter().map(|&(first, last)| Stretch { first, last, to }));
        }
        spans.sort_unstable();
        debug_assert!(spans.is_sorted_by(|a, b| a.last < b.first), "labels overlap");
        let mut targets = Vec::new();
        for (leads, least, greatest, rest) in SEQUENCES {
            // Clipping leaves out the overlong forms.
            let mut clipped = overlapping(&spans, least, greatest).to_vec();
            for span in &mut clipped {
                span.first = span.first.max(least);
                span.last = span.last.min(greatest);
            }
            let mut uniform = FxHashMap::default();
            for lead in leads {
                let first = (CodePoint::from(lead) & (0x3F >> rest)) << (6 * rest);
                targets.push((lead, self.state(&clipped, first, rest, &mut uniform)));
            }
        }
        self.edges(&targets)
    }

    /// The state that reads the last `rest` bytes of the code points from `first` on.
    fn state(
        &mut self,
        spans: &[Stretch],
        first: CodePoint,
        rest: u32,
        uniform: &mut FxHashMap<(StateId, u32), StateId>,
    ) -> StateId {
        let last = first + (1 << (6 * rest)) - 1;
        let spans = overlapping(spans, first, last);
        let only_target = match *spans {
            [] => return StateId::DEAD,
            [span] if rest == 0 => return span.to,
            [span] if span.first <= first && last <= span.last => Some((span.to, rest)),
            _ => None,
        };
        if let Some(&state) = only_target.and_then(|key| uniform.get(&key)) {
            return state;
        }
        let next = |bits: u8| first + (CodePoint::from(bits) << (6 * (rest - 1)));
        let targets =
            (0..0x40).map(|bits| (0x80 | bits, self.state(spans, next(bits), rest - 1, uniform)));
        let targets: Vec<_> = targets.collect();
        let edges = self.edges(&targets);
        let graph = &mut self.bytes.graph;
        let entry = self.inner_states.entry(edges);
        let state = *entry.or_insert_with_key(|edges| graph.add_state(None, edges.iter().copied()));
        if let Some(key) = only_target {
            uniform.insert(key, state);
        }
        state
    }

    /// An edge for each live target, in the order of the targets.
    fn edges(&mut self, targets: &[(u8, StateId)]) -> Vec<Edge> {
        let mut ranges_to: BTreeMap<StateId, Vec<CharRange>> = BTreeMap::new();
        for run in targets.chunk_by(|(_, a), (_, b)| a == b) {
            let ((first, to), (last, _)) = (run[0], run[run.len() - 1]);
            if to != StateId::DEAD {
                ranges_to.entry(to).or_default().push((first.into(), last.into()));
            }
        }
        let edge =
            |(to, ranges)| Edge { label: self.bytes.label(&CharSet::from_ranges(ranges)), to };
        ranges_to.into_iter().map(edge).collect()
    }
}

fn overlapping(spans: &[Stretch], first: CodePoint, last: CodePoint) -> &[Stretch] {
    let spans = &spans[spans.partition_point(|span| span.last < first)..];
    &spans[..spans.partition_point(|span| span.first <= last)]
}
