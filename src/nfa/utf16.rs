//! Turns an automaton over UTF-16 code units into one over characters.

use rustc_hash::FxHashMap;

use super::automaton::Nfa;
use super::closure::Closure;
use crate::base::charset::{CharSet, CodePoint, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId};
use crate::base::limits::Budget;
use crate::syntax::SURROGATE_STAND_IN;

/// The number of high surrogates, and of low ones.
const HALF: u32 = 0x400;

/// Each path that reads a high and then a low surrogate becomes one edge. All states stay, and
/// accept what they did of well-formed text, so the hints stay true.
pub(crate) fn join_surrogates(units: Nfa, budget: &Budget) -> Result<Nfa> {
    let part = |range: CharSet| -> Vec<CharSet> {
        units.classes.iter().map(|class| class.intersection(&range)).collect()
    };
    let plain = part(CharSet::from_ranges([(0, 0xFFFF), (MARKER, MARKER)]));
    let highs = part(CharSet::range(SURROGATE_STAND_IN, SURROGATE_STAND_IN + HALF - 1));
    let lows = part(CharSet::range(SURROGATE_STAND_IN + HALF, SURROGATE_STAND_IN + 2 * HALF - 1));

    let mut chars =
        Nfa { graph: Graph::default(), classes: Default::default(), hints: units.hints };
    let mut pair_labels: FxHashMap<(LabelId, LabelId), LabelId> = FxHashMap::default();
    let mut closure = Closure::new(&units.graph);
    let mut memory = budget.reserve(0)?;
    let mut edges = Vec::new();
    for state in units.graph.states() {
        for &edge in units.graph.edges(state) {
            if edge.is_epsilon() {
                edges.push(edge);
                continue;
            }
            let class = edge.label.index();
            if !plain[class].is_empty() {
                edges.push(Edge { label: chars.label(&plain[class]), ..edge });
            }
            if highs[class].is_empty() {
                continue;
            }
            closure.take(&units.graph, &[edge.to], None);
            budget.spend(closure.work())?;
            for second in closure.edges.iter().filter(|e| !lows[e.label.index()].is_empty()) {
                let label = *pair_labels.entry((edge.label, second.label)).or_insert_with(|| {
                    chars.label(&pairs(&highs[class], &lows[second.label.index()]))
                });
                edges.push(Edge { label, to: second.to });
            }
        }
        chars.graph.add_state(units.graph.tag(state), edges.drain(..));
        memory.resize(units.graph.heap_bytes() + chars.heap_bytes())?;
    }
    chars.graph.starts = units.graph.starts;
    Ok(chars)
}

/// The characters whose two units are in these sets of stand-ins.
fn pairs(highs: &CharSet, lows: &CharSet) -> CharSet {
    if lows.len() == HALF {
        let first_of = |high| 0x1_0000 + (high % HALF) * HALF;
        let ranges = highs.ranges().into_iter();
        return CharSet::from_ranges(
            ranges.map(|(first, last)| (first_of(first), first_of(last) + HALF - 1)),
        );
    }
    let highs = highs.ranges().into_iter().flat_map(|(first, last)| first..=last);
    let lows = lows.ranges();
    CharSet::from_ranges(highs.flat_map(|high| {
        let join = move |low| 0x1_0000 + (high % HALF) * HALF + low % HALF;
        lows.iter().map(move |&(first, last)| (join(first), join(last)))
    }))
}

/// The one or two units of a character, with stand-ins for surrogates.
pub(crate) fn units_of(c: CodePoint) -> (CodePoint, Option<CodePoint>) {
    match c.checked_sub(0x1_0000).filter(|_| c != MARKER) {
        Some(bits) => {
            (SURROGATE_STAND_IN + bits / HALF, Some(SURROGATE_STAND_IN + HALF + bits % HALF))
        }
        None => (c, None),
    }
}

/// The inverse of [`units_of`]. `None` if a surrogate stands alone.
pub(super) fn joined_units(units: &[CodePoint]) -> Option<Vec<CodePoint>> {
    let half = |unit: CodePoint, first| unit.checked_sub(first).filter(|&bits| bits < HALF);
    let mut units = units.iter().copied();
    let mut chars = Vec::new();
    while let Some(unit) = units.next() {
        chars.push(match half(unit, SURROGATE_STAND_IN) {
            Some(high) => 0x1_0000 + high * HALF + half(units.next()?, SURROGATE_STAND_IN + HALF)?,
            None if unit <= 0xFFFF || unit == MARKER => unit,
            None => return None,
        });
    }
    Some(chars)
}

/// The units that the characters of `set` are made of.
pub(super) fn units_in(set: &CharSet) -> CharSet {
    let mut ranges = set.intersection(&CharSet::range(0u32, 0xFFFFu32)).ranges();
    for (first, last) in set.intersection(&CharSet::range(0x1_0000u32, char::MAX)).ranges() {
        ranges.push((units_of(first).0, units_of(last).0));
        let lows = (first..=last).take(HALF as usize).filter_map(|c| units_of(c).1);
        ranges.extend(lows.map(|low| (low, low)));
    }
    CharSet::from_ranges(ranges)
}

/// Sets of characters that between them tell apart all that a set of units does: by the one unit,
/// by the high surrogate, and by the low one.
pub(crate) fn told_apart_by(units: &CharSet) -> [CharSet; 3] {
    let highs = CharSet::range(SURROGATE_STAND_IN, SURROGATE_STAND_IN + HALF - 1);
    let lows = CharSet::range(SURROGATE_STAND_IN + HALF, SURROGATE_STAND_IN + 2 * HALF - 1);
    let own = |half: &CharSet| {
        Some(units.intersection(half)).filter(|own| own != half && !own.is_empty())
    };
    [
        units.intersection(&CharSet::range(0u32, 0xFFFFu32)),
        own(&highs).map_or(CharSet::EMPTY, |own| pairs(&own, &lows)),
        own(&lows).map_or(CharSet::range(0x1_0000u32, char::MAX), |own| pairs(&highs, &own)),
    ]
}
