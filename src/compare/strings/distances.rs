//! Lower bounds on how many characters NFAs have still to read before they accept.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId};
use crate::base::limits::{Budget, Reservation};
use crate::nfa::alphabet::{Labels, bits};
use crate::nfa::{Hints, SymbolNfa};

pub(super) const UNREACHABLE: u32 = u32::MAX;

/// What a state has in common with its other copies in an expanded count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kin {
    Family(u32),
    Alone(StateId),
}

impl Kin {
    pub(super) fn of(state: StateId, hints: &Hints) -> Self {
        hints.rank(state).map_or(Self::Alone(state), |rank| Self::Family(rank.family))
    }
}

/// The distances from `ends`, where `before` gives each neighbour and whether it is a step away.
fn spread(
    count: usize,
    ends: impl Iterator<Item = usize>,
    mut before: impl FnMut(usize, &mut Vec<(usize, bool)>) -> Result<()>,
) -> Result<Vec<u32>> {
    let mut distances = vec![UNREACHABLE; count];
    // The nearest come first.
    let mut queue: VecDeque<_> = ends.map(|end| (end, 0)).collect();
    let mut neighbours = Vec::new();
    while let Some((node, distance)) = queue.pop_front() {
        if distances[node] != UNREACHABLE {
            continue;
        }
        distances[node] = distance;
        before(node, &mut neighbours)?;
        for (neighbour, is_step) in neighbours.drain(..) {
            if is_step {
                queue.push_back((neighbour, distance + 1))
            } else {
                queue.push_front((neighbour, distance))
            }
        }
    }
    Ok(distances)
}

/// For each state, the fewest characters to an accepting one. The `marker` is no character.
pub(super) fn distances_to_end(
    graph: &Graph,
    marker: Option<LabelId>,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let incoming = graph.reversed();
    let ends = graph.states().filter(|&state| graph.accepts(state)).map(StateId::index);
    spread(graph.state_count(), ends, |state, before| {
        let edges = incoming.edges(StateId::new(state));
        before.extend(
            edges
                .iter()
                .map(|edge| (edge.to.index(), !edge.is_epsilon() && Some(edge.label) != marker)),
        );
        budget.spend(edges.len())
    })
}

/// The states that can be reached from one start, with all copies of each merged. So a count such
/// as `.{0,200}` becomes a loop, and no string is lost.
struct Uncounted {
    kin: IndexSet<Kin, FxBuildHasher>,
    incoming: Graph,
}

impl Uncounted {
    fn new(nfa: &SymbolNfa, start: StateId) -> Self {
        let (states, _) = nfa.graph.breadth_first([start]);
        let kin: IndexSet<_, FxBuildHasher> =
            states.iter().map(|&state| Kin::of(state, nfa.hints)).collect();
        let number = |state| kin.get_index_of(&Kin::of(state, nfa.hints)).expect("it was reached");
        let mut merged = vec![(None, Vec::new()); kin.len()];
        for &state in &states {
            let own = number(state);
            merged[own].0 = merged[own].0.or(nfa.graph.tag(state));
            for edge in nfa.graph.edges(state) {
                merged[number(edge.to)].1.push(Edge { label: edge.label, to: StateId::new(own) });
            }
        }
        let mut incoming = Graph::default();
        for (tag, mut edges) in merged {
            edges.sort_unstable();
            edges.dedup();
            incoming.add_state(tag, edges);
        }
        Self { kin, incoming }
    }

    fn ends(&self) -> impl Iterator<Item = usize> {
        self.incoming.states().filter(|&state| self.incoming.accepts(state)).map(StateId::index)
    }
}

/// For a state of each of two NFAs, the fewest characters after which both could accept if their
/// counts had no bounds. It knows that two words which cannot overlap need room for both.
pub(super) struct PairDistances<'a> {
    hints: &'a Hints,
    sides: [Uncounted; 2],
    distances: Vec<u32>,
    _memory: Reservation<'a>,
}

impl<'a> PairDistances<'a> {
    /// About the work that they take.
    pub(super) fn cost(nfa: &SymbolNfa) -> u64 {
        let unranked = nfa.graph.states().filter(|&state| nfa.hints.rank(state).is_none()).count();
        (4 * nfa.graph.state_count() + unranked * unranked / 4) as u64
    }

    pub(super) fn new(
        nfa: &'a SymbolNfa<'a>,
        starts: [StateId; 2],
        labels: &Labels,
        marker: Option<LabelId>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let sides = starts.map(|start| Uncounted::new(nfa, start));
        let ([left, right], width) = (&sides, sides[1].kin.len());
        let count = left.kin.len().saturating_mul(width);
        let memory = budget.reserve(count.saturating_mul(4 * size_of::<u32>()))?;
        let ends = left.ends().flat_map(|own| right.ends().map(move |other| own * width + other));
        let distances = spread(count, ends, |pair, before| {
            let (own, other) = (pair / width, pair % width);
            let (edges, other_edges) =
                (left.incoming.edges(StateId::new(own)), right.incoming.edges(StateId::new(other)));
            let silent = other_edges.iter().filter(|edge| edge.is_epsilon());
            before.extend(silent.map(|edge| (own * width + edge.to.index(), false)));
            for edge in edges {
                if edge.is_epsilon() {
                    before.push((edge.to.index() * width + other, false));
                    continue;
                }
                let meets = |second: &&Edge| {
                    !second.is_epsilon()
                        && bits::intersect(labels.get(edge.label), labels.get(second.label))
                };
                let pairs = other_edges
                    .iter()
                    .filter(meets)
                    .map(|second| edge.to.index() * width + second.to.index());
                before.extend(pairs.map(|pair| (pair, Some(edge.label) != marker)));
            }
            budget.spend((1 + edges.len()) * (1 + other_edges.len()))
        })?;
        Ok(Self { hints: nfa.hints, sides, distances, _memory: memory })
    }

    pub(super) fn get(&self, pair: [StateId; 2]) -> u32 {
        let number = |side: usize| {
            self.sides[side]
                .kin
                .get_index_of(&Kin::of(pair[side], self.hints))
                .expect("the start leads to it")
        };
        self.distances[number(0) * self.sides[1].kin.len() + number(1)]
    }
}
