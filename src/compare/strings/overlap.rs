//! The first string that one or two NFAs accept and none of some others does.
//!
//! The product of the two is built as far as the search goes. Its bound is at first only each
//! one's distance to an accepting state, which costs next to nothing and mostly leads straight to the
//! string. Better bounds are worked out once the search has cost as much as they do.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::difference::{Ranking, Seeker, first_witness};
use super::distances::{Kin, PairDistances, UNREACHABLE, distances_to_end};
use crate::base::charset::{CharSet, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId, Tag};
use crate::base::limits::{Budget, Reservation};
use crate::base::method::Method;
use crate::dfa::{LatePruning, LazyDfa};
use crate::nfa::alphabet::Alphabet;
use crate::nfa::{Closure, Joined, Nfa, SymbolNfa};

/// A pair with its ranking, and its share of the tables.
const BYTES_PER_PAIR: usize = 112;

/// A state of each wanted NFA. Of a single NFA, it is the same state twice.
type StatePair = [StateId; 2];

struct Overlap<'a> {
    nfa: &'a SymbolNfa<'a>,
    is_single: bool,
    method: Method,
    /// For each state of `nfa`, the fewest characters to an accepting one.
    distances: Vec<u32>,
    pair_distances: Option<PairDistances<'a>>,
    /// The work at which those are worked out, if they are still to be.
    break_even: Option<u64>,
    marker: Option<LabelId>,
    closures: [Closure; 2],
    pairs: IndexSet<StatePair, FxBuildHasher>,
    families: IndexSet<[Kin; 2], FxBuildHasher>,
    /// These three have an entry for each pair.
    graph: Graph,
    rankings: Vec<Ranking>,
    is_expanded: Vec<bool>,
    pruning: LatePruning<'a>,
    budget: &'a Budget,
    memory: Reservation<'a>,
}

/// The automata are over one universe. The string comes without any [`MARKER`] that they read.
pub(crate) fn first_shared(
    wanted: &[&Nfa],
    avoided: &[&Nfa],
    method: Method,
    budget: &Budget,
) -> Result<Option<String>> {
    debug_assert!(matches!(wanted.len(), 1 | 2));
    let bytes: usize = wanted.iter().chain(avoided).map(|nfa| nfa.heap_bytes()).sum();
    let _inputs = budget.reserve(4 * bytes)?;
    let mut joined = Joined::default();
    let (starts, mut rivals) = (joined.add_all(wanted), joined.add_all(avoided));
    let nfa = joined.finish(starts.iter().chain(&rivals).copied());
    budget.spend(4 * nfa.graph.state_count())?;
    let (mut alphabet, labels) = Alphabet::new(&nfa.classes, budget)?;
    let symbolic = nfa.with_labels(&labels);
    let marker = nfa.classes.get_index_of(&CharSet::single(MARKER)).map(|class| labels[class]);
    let is_single = wanted.len() == 1;
    let mut dfa = LazyDfa::new(&symbolic, method, budget)?;
    dfa.graph.starts = vec![dfa.subsets.state_for_all(&mut rivals)];
    let mut overlap = Overlap {
        nfa: &symbolic,
        is_single,
        method,
        distances: distances_to_end(&symbolic.graph, marker, budget)?,
        pair_distances: None,
        break_even: (!is_single && method == Method::Fast)
            .then(|| budget.work() + PairDistances::cost(&symbolic)),
        marker,
        closures: [(); 2].map(|()| Closure::new(&symbolic.graph)),
        pairs: IndexSet::default(),
        families: IndexSet::default(),
        graph: Graph::default(),
        rankings: Vec::new(),
        is_expanded: Vec::new(),
        pruning: LatePruning::new(&symbolic, method, budget),
        budget,
        memory: budget.reserve(0)?,
    };
    overlap.graph.starts = vec![overlap.state([starts[0], starts[wanted.len() - 1]])];
    let word = first_witness(&mut overlap, &mut dfa, &mut alphabet, budget)?;
    Ok(word.map(|word| alphabet.spell(word)))
}

impl Overlap<'_> {
    fn state(&mut self, pair: StatePair) -> StateId {
        let (index, is_new) = self.pairs.insert_full(pair);
        if is_new {
            let hints = self.nfa.hints;
            let kin = pair.map(|state| {
                if self.method == Method::Fast { Kin::of(state, hints) } else { Kin::Alone(state) }
            });
            let heights = pair.map(|state| hints.rank(state).map_or(0, |rank| rank.height));
            self.rankings.push(Ranking { family: self.families.insert_full(kin).0, heights });
            self.graph.add_state(None, []);
            self.is_expanded.push(false);
        }
        StateId::new(index)
    }
}

impl<'a> Seeker<'a> for Overlap<'a> {
    fn graph(&self) -> &Graph {
        &self.graph
    }

    fn expand(
        &mut self,
        state: StateId,
        dfa: &mut LazyDfa<'a>,
        alphabet: &mut Alphabet,
    ) -> Result<()> {
        self.pruning.start_if_due(dfa, alphabet)?;
        if self.break_even.take_if(|work| self.budget.work() >= *work).is_some() {
            // Where this runs out of memory, the search alone may not.
            self.pair_distances = PairDistances::new(
                self.nfa,
                self.pairs[0],
                &alphabet.labels,
                self.marker,
                self.budget,
            )
            .ok();
        }
        if std::mem::replace(&mut self.is_expanded[state.index()], true) {
            return Ok(());
        }
        let sides = if self.is_single { 1 } else { 2 };
        for (closure, own) in self.closures.iter_mut().zip(self.pairs[state.index()]).take(sides) {
            closure.take(&self.nfa.graph, &[own], self.nfa.hints.universal);
            self.budget.spend(closure.work())?;
        }
        let [first, second] = &self.closures;
        let mut moves = Vec::new();
        for edge in &first.edges {
            if self.is_single {
                moves.push((edge.label, [edge.to; 2]));
                continue;
            }
            self.budget.spend(second.edges.len())?;
            for other in &second.edges {
                let label = alphabet.labels.intersection(edge.label, other.label);
                moves.extend(label.map(|label| (label, [edge.to, other.to])));
            }
            self.memory.resize(
                BYTES_PER_PAIR * (self.pairs.len() + moves.len()) + self.graph.heap_bytes(),
            )?;
        }
        let accepts = self.closures[..sides].iter().all(|closure| !closure.tags.is_empty());
        let edges: Vec<_> =
            moves.into_iter().map(|(label, pair)| Edge { label, to: self.state(pair) }).collect();
        self.graph.set_edges(state, edges);
        self.graph.set_tag(state, accepts.then_some(Tag::ACCEPT));
        self.memory.resize(BYTES_PER_PAIR * self.pairs.len() + self.graph.heap_bytes())
    }

    fn rest(&self, state: StateId, rivals: StateId, dfa: &LazyDfa) -> Option<u32> {
        let pair = self.pairs[state.index()];
        if pair
            .into_iter()
            .chain(self.nfa.hints.universal)
            .any(|own| dfa.subsets.includes(rivals, own))
        {
            return None;
        }
        // The game counts a marker that is still to be read.
        let markers = u32::from(self.marker.is_some());
        let alone = |own: StateId| {
            let rounds = u32::from(dfa.subsets.rounds_against(rivals, own));
            rounds.saturating_sub(markers).max(self.distances[own.index()])
        };
        let together = self.pair_distances.as_ref().map_or(0, |distances| distances.get(pair));
        Some(pair.into_iter().map(alone).fold(together, u32::max))
            .filter(|&rest| rest != UNREACHABLE)
    }

    fn ranking(&self, state: StateId) -> Ranking {
        self.rankings[state.index()]
    }
}
