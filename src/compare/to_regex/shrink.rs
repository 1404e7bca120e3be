//! Shortens a pattern by trial: a part is dropped or widened, and the change stays if the whole
//! still has the same language.
//!
//! A DFA spells out what a person leaves to nondeterminism. This is what turns the account of
//! every near miss in `([^x]|x+[^xy])*x+y` back into `.*xy`.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::terms::{Count, Term, TermId, Terms};
use crate::base::error::Result;
use crate::base::graph::{Edge, Graph, LabelId, StateId, Tag};
use crate::base::method::Method;
use crate::dfa::Subsets;
use crate::nfa::alphabet::bits;
use crate::nfa::{Hints, SymbolNfa};

/// The work for one pattern, in states and edges visited. It is counted rather than timed, so
/// that the result is the same on every machine.
const EFFORT: usize = 1_000_000;

/// The most factors in a row that one trial replaces, unless they begin or end their sequence.
const LONGEST_RUN: usize = 4;

/// `dfa` is minimal. It accepts the strings of the term, with any run of `padding` on either side.
pub(super) fn shrink(
    mut whole: TermId,
    dfa: &Graph,
    padding: Option<LabelId>,
    terms: &mut Terms,
) -> Result<TermId> {
    let mut trial = Trial { dfa, padding, terms, effort: 0 };
    let mut tried = FxHashSet::default();
    let mut has_shrunk = true;
    // One change can open the way for another that failed before.
    while has_shrunk {
        has_shrunk = false;
        tried.clear();
        while trial.effort < EFFORT && trial.terms.traits(whole).states < EFFORT / 50 {
            let parts = parts(whole, trial.terms);
            trial.effort += parts.len();
            let Some(&part) = parts.iter().find(|&&part| tried.insert(part)) else { break };
            if let Some(shorter) = trial.improve(whole, part, &parts)? {
                (whole, has_shrunk) = (shorter, true);
            }
        }
    }
    Ok(whole)
}

/// The distinct parts of a term, outermost first.
fn parts(whole: TermId, terms: &Terms) -> IndexSet<TermId, FxBuildHasher> {
    let mut parts = IndexSet::from_iter([whole]);
    let mut next = 0;
    while let Some(&part) = parts.get_index(next) {
        next += 1;
        match terms.get(part) {
            Term::Set(_) => {}
            Term::Sequence(inner) | Term::Union(inner) => parts.extend(inner),
            Term::Repeat(body, _) => _ = parts.insert(*body),
        }
    }
    parts
}

struct Trial<'a, 'b> {
    dfa: &'a Graph,
    padding: Option<LabelId>,
    terms: &'a mut Terms<'b>,
    effort: usize,
}

impl Trial<'_, '_> {
    /// The whole with a shorter stand-in for `part`, if one keeps the language.
    fn improve(
        &mut self,
        whole: TermId,
        part: TermId,
        parts: &IndexSet<TermId, FxBuildHasher>,
    ) -> Result<Option<TermId>> {
        let mut stand_ins = self.stand_ins(part, parts)?;
        stand_ins.sort_by_key(|&stand_in| (self.terms.length(stand_in), stand_in));
        stand_ins.dedup();
        for stand_in in stand_ins {
            if self.effort >= EFFORT {
                break;
            }
            let changed = self.substitute(whole, &mut FxHashMap::from_iter([(part, stand_in)]))?;
            if self.terms.length(changed) < self.terms.length(whole)
                && self.is_equivalent(changed)?
            {
                return Ok(Some(changed));
            }
        }
        Ok(None)
    }

    fn stand_ins(
        &mut self,
        part: TermId,
        parts: &IndexSet<TermId, FxBuildHasher>,
    ) -> Result<Vec<TermId>> {
        let mut found = self.blurred(part)?;
        match self.terms.get(part).clone() {
            Term::Set(own) => {
                for &other in parts {
                    let wider = self.terms.traits(other).symbols;
                    if wider != own && self.terms.alphabet.labels.union(own, wider) == wider {
                        found.push(self.terms.intern(Term::Set(wider))?);
                    }
                }
            }
            Term::Union(branches) => {
                for index in 0..branches.len() {
                    self.effort += branches.len();
                    found.push(
                        self.terms
                            .plain_union(&[&branches[..index], &branches[index + 1..]].concat())?,
                    );
                }
            }
            Term::Sequence(factors) => {
                for start in 0..factors.len() {
                    let is_tried = |&end: &usize| {
                        end - start <= LONGEST_RUN || start == 0 || end == factors.len()
                    };
                    for end in (start + 1..=factors.len()).filter(is_tried) {
                        self.effort += factors.len();
                        if self.effort >= EFFORT {
                            return Ok(found);
                        }
                        let run = self.terms.plain_sequence(factors[start..end].to_vec())?;
                        for blurred in self.blurred(run)? {
                            found.push(self.terms.sequence(
                                &[&factors[..start], &[blurred], &factors[end..]].concat(),
                            )?);
                        }
                    }
                }
            }
            Term::Repeat(body, count) => {
                found.push(self.terms.repeat(body, Count::exactly(count.min))?)
            }
        }
        Ok(found)
    }

    /// Nothing in place of a term that may be empty, and any run of its symbols for a loop.
    fn blurred(&mut self, term: TermId) -> Result<Vec<TermId>> {
        let traits = self.terms.traits(term);
        let mut found = Vec::new();
        if traits.matches_empty {
            found.push(TermId::EMPTY_STRING);
        }
        if traits.is_infinite {
            let any = self.terms.intern(Term::Set(traits.symbols))?;
            found.extend([
                self.terms.repeat(any, Count::STAR)?,
                self.terms.repeat(any, Count::PLUS)?,
            ]);
        }
        Ok(found)
    }

    /// `changes` starts with the one change to make, and remembers those that follow from it.
    fn substitute(
        &mut self,
        term: TermId,
        changes: &mut FxHashMap<TermId, TermId>,
    ) -> Result<TermId> {
        self.effort += 1;
        if let Some(&changed) = changes.get(&term) {
            return Ok(changed);
        }
        let original = self.terms.get(term).clone();
        let mut each = |parts: &[TermId]| -> Result<Option<Vec<TermId>>> {
            let changed = parts.iter().map(|&part| self.substitute(part, changes));
            let changed = changed.collect::<Result<Vec<_>>>()?;
            Ok((changed != parts).then_some(changed))
        };
        let changed = match original {
            Term::Set(_) => None,
            Term::Sequence(factors) => each(&factors)?.map(|new| self.terms.sequence(&new)),
            Term::Union(branches) => each(&branches)?.map(|new| self.terms.union_of(&new)),
            Term::Repeat(body, count) => each(&[body])?.map(|new| self.terms.repeat(new[0], count)),
        };
        let changed = changed.unwrap_or(Ok(term))?;
        changes.insert(term, changed);
        Ok(changed)
    }

    /// Walks the term's subset construction beside the DFA. Since that is minimal, each subset
    /// has to meet just one of its states. Also false if the effort runs out.
    fn is_equivalent(&mut self, term: TermId) -> Result<bool> {
        let mut graph = Graph::default();
        let end = graph.add_state(Some(Tag::ACCEPT), []);
        let mut start = self.add_states(term, end, &mut graph);
        if let Some(label) = self.padding {
            graph.set_edges(end, [Edge { label, to: end }]);
            let own = StateId::new(graph.state_count());
            start = graph.add_state(None, [Edge { label, to: own }, Edge::epsilon(start)]);
        }
        graph.starts = vec![start];
        self.effort += graph.state_count();
        let nfa = SymbolNfa { graph, hints: &Hints::default() };
        let mut subsets = Subsets::new(&nfa, Method::Plain);
        subsets.state_for(nfa.graph.start());
        let mut partners = FxHashMap::from_iter([(StateId::new(0), self.dfa.start())]);
        let labels = &mut self.terms.alphabet.labels;
        let mut next = 0;
        while next < subsets.len() {
            let partner = partners[&StateId::new(next)];
            let subset = subsets.expand(StateId::new(next), labels);
            next += 1;
            self.effort += subset.work;
            self.terms.budget.spend(subset.work)?;
            let mut union =
                |edges: &[Edge]| edges.iter().map(|e| e.label).reduce(|a, b| labels.union(a, b));
            if self.effort >= EFFORT
                || subset.tags.is_empty() == self.dfa.accepts(partner)
                || union(subset.edges) != union(self.dfa.edges(partner))
            {
                return Ok(false);
            }
            for (own, other) in itertools::iproduct!(subset.edges, self.dfa.edges(partner)) {
                if bits::intersect(labels.get(own.label), labels.get(other.label))
                    && *partners.entry(own.to).or_insert(other.to) != other.to
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Thompson's construction: a state that reads `term` and goes on at `next`.
    fn add_states(&self, term: TermId, next: StateId, graph: &mut Graph) -> StateId {
        match *self.terms.get(term) {
            Term::Set(label) => graph.add_state(None, [Edge { label, to: next }]),
            Term::Sequence(ref factors) => {
                factors.iter().rfold(next, |next, &factor| self.add_states(factor, next, graph))
            }
            Term::Union(ref branches) => {
                let entries = branches.iter().map(|&branch| self.add_states(branch, next, graph));
                let edges: Vec<_> = entries.map(Edge::epsilon).collect();
                graph.add_state(None, edges)
            }
            Term::Repeat(body, Count { min, max }) => {
                let mut entry = next;
                for _ in min..max.unwrap_or(min + 1) {
                    let fork = graph.add_state(None, []);
                    let again =
                        self.add_states(body, if max.is_some() { entry } else { fork }, graph);
                    graph.set_edges(fork, [again, next].map(Edge::epsilon));
                    entry = fork;
                }
                (0..min).fold(entry, |entry, _| self.add_states(body, entry, graph))
            }
        }
    }
}
