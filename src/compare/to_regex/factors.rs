//! What a search has to find in a text, for the text to be in a language.
//!
//! Put [`START`] before each text and [`END`] after it. A part of such a string *tells* if no text
//! outside the language has it, and the pattern need only find the shortest parts that tell. For
//! `\bcat\b` those are `cat` between two symbols that are edges or no word characters, which is
//! written `(?:^|\W)cat(?:\W|$)`.
//!
//! They are the minimal forbidden words of the rest: M. Crochemore, F. Mignosi and A. Restivo,
//! "Automata and forbidden words", Information Processing Letters 67(3), 1998.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::shapes::merged;
use crate::base::charset::{CodePoint, INPUT_END, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId, Tag};
use crate::base::limits::Budget;
use crate::dfa::closures::Closures;
use crate::nfa::alphabet::{Alphabet, Labels, bits};

pub(super) const START: CodePoint = MARKER;
pub(super) const END: CodePoint = INPUT_END;

/// No automaton on the way may have more than so many times the states of the language's own.
const MOST_GROWTH: usize = 64;

/// The labels of the two edges, and of all characters.
pub(super) struct Frame {
    pub(super) start: LabelId,
    pub(super) end: LabelId,
    pub(super) universe: LabelId,
}

/// The strings that a pattern is to match.
pub(super) struct Outline {
    pub(super) core: Graph,
    /// If more strings would do no harm: the DFA of all that hold one of `core`, and all symbols.
    pub(super) padded: Option<(Graph, LabelId)>,
}

impl Frame {
    /// The texts themselves, between their edges. Those that may go on in any way need no end.
    pub(super) fn anchored(&self, dfa: &Graph) -> Outline {
        let mut core = dfa.clone();
        let is_open = |state| {
            dfa.accepts(state) && *dfa.edges(state) == [Edge { label: self.universe, to: state }]
        };
        let last = dfa
            .states()
            .find(|&state| is_open(state))
            .unwrap_or_else(|| core.add_state(Some(Tag::ACCEPT), []));
        core.set_edges(last, []);
        for state in dfa.states().filter(|&state| dfa.accepts(state) && state != last) {
            core.set_edges(
                state,
                dfa.edges(state).iter().copied().chain([Edge { label: self.end, to: last }]),
            );
            core.set_tag(state, None);
        }
        core.starts = vec![core.add_state(None, [Edge { label: self.start, to: dfa.start() }])];
        Outline { core, padded: None }
    }

    /// The shortest parts that tell. `None` if their automaton is too large to be worth it.
    pub(super) fn telling_factors(
        &self,
        dfa: &Graph,
        alphabet: &mut Alphabet,
        budget: &Budget,
    ) -> Result<Option<Outline>> {
        let (most, labels) = (MOST_GROWTH * (dfa.state_count() + 4), &mut alphabet.labels);
        let rest = self.framed_rest(dfa, labels, budget)?;
        let Some(factors) = Closures::of(&rest, labels, |_| true, most, budget)? else {
            return Ok(None);
        };
        let Some(telling) = self.first_non_factors(&factors.graph, labels, most, budget)? else {
            return Ok(None);
        };
        let core = merged(&telling, labels, budget)?;

        let edges = labels.union(self.start, self.end);
        let all = labels.union(edges, self.universe);
        let mut padded = core.clone();
        for state in core.states().filter(|&state| core.accepts(state)) {
            padded.set_edges(state, [Edge { label: all, to: state }]);
        }
        let front = StateId::new(padded.state_count());
        padded.starts = vec![
            padded.add_state(None, [Edge { label: all, to: front }, Edge::epsilon(core.start())]),
        ];
        let whole = Closures::of(&padded, labels, |tags| !tags.is_empty(), most, budget)?;
        let padded = whole.map(|whole| merged(&whole.graph, labels, budget)).transpose()?;
        Ok(Some(Outline { core, padded: padded.map(|whole| (whole, all)) }))
    }

    /// An automaton for the texts outside the language, between their edges, that starts in every state.
    fn framed_rest(&self, dfa: &Graph, labels: &mut Labels, budget: &Budget) -> Result<Graph> {
        let shift = |state: StateId| StateId::new(state.index() + 1);
        let (dead, last) =
            (StateId::new(dfa.state_count() + 1), StateId::new(dfa.state_count() + 2));
        let mut rest = Graph::default();
        rest.add_state(None, [Edge { label: self.start, to: shift(dfa.start()) }]);
        for state in dfa.states().chain([StateId::DEAD]) {
            let mut missing = labels.get(self.universe).to_vec();
            dfa.edges(state)
                .iter()
                .for_each(|edge| bits::remove_all(&mut missing, labels.get(edge.label)));
            let to_dead = bits::intersect(&missing, &missing)
                .then(|| Edge { label: labels.intern(&missing), to: dead });
            let to_last = (!dfa.accepts(state)).then_some(Edge { label: self.end, to: last });
            let own = dfa.edges(state).iter().map(|edge| Edge { to: shift(edge.to), ..*edge });
            rest.add_state(None, own.chain(to_dead).chain(to_last));
        }
        rest.add_state(Some(Tag::ACCEPT), []);
        let mut rest = merged(&rest, labels, budget)?;
        rest.starts = rest.breadth_first([rest.start()]).0;
        Ok(rest)
    }

    /// The DFA of the strings that `factors` rejects, though it accepts them without their first
    /// symbol and without their last. A state is where those two have come to.
    fn first_non_factors(
        &self,
        factors: &Graph,
        labels: &mut Labels,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Graph>> {
        let mut graph = Graph::default();
        graph.starts.push(StateId::new(0));
        let [start, end] = [self.start, self.end].map(|label| labels.first(label));
        let symbols: Vec<_> =
            bits::members(labels.get(self.universe)).chain([start, end]).collect();
        let mut states = IndexSet::<_, FxBuildHasher>::from_iter([(factors.start(), None, false)]);
        while let Some(&(whole, tail, has_ended)) = states.get_index(graph.state_count()) {
            if states.len() > most {
                return Ok(None);
            }
            let mut edges = Vec::new();
            for &symbol in symbols.iter().filter(|&&symbol| {
                whole != StateId::DEAD && !has_ended && (symbol != start || tail.is_none())
            }) {
                let step = |state| {
                    let mut edges = factors.edges(state).iter();
                    edges
                        .find(|edge| bits::contains(labels.get(edge.label), symbol))
                        .map_or(StateId::DEAD, |edge| edge.to)
                };
                let next = (step(whole), Some(tail.map_or(factors.start(), step)), symbol == end);
                if next.1 != Some(StateId::DEAD) {
                    let mut set = vec![0; labels.width()];
                    bits::insert(&mut set, symbol);
                    edges.push(Edge {
                        label: labels.intern(&set),
                        to: StateId::new(states.insert_full(next).0),
                    });
                }
            }
            budget.spend(symbols.len() * (1 + factors.edges(whole).len()))?;
            labels.merge_parallel(&mut edges);
            graph.add_state((whole == StateId::DEAD).then_some(Tag::ACCEPT), edges);
        }
        Ok(Some(graph))
    }
}
