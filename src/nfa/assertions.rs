//! Removes guards by running an NFA in step with the monitors of its assertions.

use std::collections::VecDeque;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::alphabet::{Alphabet, bits};
use super::automaton::{Nfa, Rank};
use super::monitor::{Monitor, MonitorId, Watch, Watches};
use crate::base::charset::MARKER;
use crate::base::error::Result;
use crate::base::graph::{Edge, LabelId, StateId};
use crate::base::limits::{Budget, Reservation};

/// Also gives the state of `nfa` that each new one stands for. Edges keep their order.
pub(super) fn remove_guards(
    nfa: &Nfa,
    guards: &[(StateId, usize)],
    monitors: &[Monitor],
    budget: &Budget,
) -> Result<(Nfa, Vec<StateId>)> {
    let monitor_classes = monitors.iter().flat_map(|monitor| &monitor.automaton.classes);
    let (alphabet, labels) = Alphabet::new(nfa.classes.iter().chain(monitor_classes), budget)?;
    let mut needs_memory = budget.reserve(0)?;
    let mut product = WatchedProduct {
        nfa,
        needs: needed_contexts(nfa, guards, monitors, budget, &mut needs_memory)?,
        watches: Watches::new(monitors),
        states: IndexSet::default(),
        alphabet,
        labels,
        steps: FxHashMap::default(),
    };
    let mut result = Nfa::default();

    for &start in &nfa.graph.starts {
        result.graph.starts.push(product.state(start, Watch::NONE));
    }

    let mut memory = budget.reserve(0)?;
    let (mut edges, mut passed) = (Vec::new(), Vec::new());
    while let Some(&(state, watch)) = product.states.get_index(result.graph.state_count()) {
        match guards.binary_search_by_key(&state, |guard| guard.0) {
            Ok(index) => {
                product.watches.assert(watch, guards[index].1 as MonitorId, &mut passed, budget)?
            }
            Err(_) => passed.push(watch),
        }
        for watch in passed.drain(..) {
            for &edge in nfa.graph.edges(state) {
                product.follow(edge, watch, &mut edges, budget)?;
            }
        }
        budget.spend((1 + edges.len()) * (1 + product.watches.size(watch)))?;
        let tag = nfa.graph.tag(state).filter(|_| product.watches.may_end(watch));
        result.graph.add_state(tag, edges.drain(..));
        memory.resize(2 * result.graph.heap_bytes() + product.heap_bytes())?;
    }
    let origins = product.states.iter().map(|&(state, _)| state).collect();
    Ok((product.finish(result, budget)?, origins))
}

/// For each state, the monitors whose contexts it needs: those with a guard within their reach.
/// So a `\b` does not double the states that are far from it.
///
/// An edge reads one character at most, so a run that comes within a guard's reach has the whole
/// of that reach still to read.
fn needed_contexts(
    nfa: &Nfa,
    guards: &[(StateId, usize)],
    monitors: &[Monitor],
    budget: &Budget,
    memory: &mut Reservation,
) -> Result<Vec<Vec<MonitorId>>> {
    memory.grow(nfa.graph.state_count() * size_of::<Vec<MonitorId>>())?;
    let incoming = nfa.graph.reversed();
    let mut guards_of = vec![Vec::new(); monitors.len()];
    guards.iter().for_each(|&(state, monitor)| guards_of[monitor].push(state));
    let is_text = |edge: &Edge| !edge.is_epsilon() && !nfa.class(edge.label).contains(MARKER);
    let mut needs = vec![Vec::new(); nfa.graph.state_count()];
    for ((id, monitor), guards) in (0..).zip(monitors).zip(guards_of) {
        let reach = monitor.reach_back.unwrap_or(u32::MAX);
        // The nearest states come first.
        let mut queue: VecDeque<_> = guards.into_iter().map(|state| (state, 0)).collect();
        while let Some((state, distance)) = queue.pop_front().filter(|_| reach > 0) {
            if needs[state.index()].last() == Some(&id) {
                continue;
            }
            needs[state.index()].push(id);
            memory.grow(2 * size_of::<MonitorId>())?;
            budget.spend(1 + incoming.edges(state).len())?;
            for edge in incoming.edges(state) {
                if !is_text(edge) {
                    queue.push_front((edge.to, distance));
                } else if distance < reach {
                    queue.push_back((edge.to, distance + 1));
                }
            }
        }
    }
    Ok(needs)
}

struct WatchedProduct<'a> {
    nfa: &'a Nfa,
    needs: Vec<Vec<MonitorId>>,
    watches: Watches<'a>,
    states: IndexSet<(StateId, Watch), FxBuildHasher>,
    alphabet: Alphabet,
    /// The label in `alphabet` of each class of `nfa`.
    labels: Vec<LabelId>,
    /// Where a watch goes on the parts of a label.
    steps: FxHashMap<(Watch, LabelId), Vec<(LabelId, Watch)>>,
}

impl WatchedProduct<'_> {
    fn state(&mut self, state: StateId, watch: Watch) -> StateId {
        let watch = self.watches.focus(watch, &self.needs[state.index()]);
        StateId::new(self.states.insert_full((state, watch)).0)
    }

    fn follow(
        &mut self,
        edge: Edge,
        watch: Watch,
        edges: &mut Vec<Edge>,
        budget: &Budget,
    ) -> Result<()> {
        if edge.is_epsilon() {
            edges.push(Edge::epsilon(self.state(edge.to, watch)));
            return Ok(());
        }
        let key = (watch, self.labels[edge.label.index()]);
        let steps = match self.steps.remove(&key) {
            Some(steps) => steps,
            None => self.step(watch, key.1, budget)?,
        };
        for &(label, next) in &steps {
            edges.push(Edge { label, to: self.state(edge.to, next) });
        }
        self.steps.insert(key, steps);
        Ok(())
    }

    fn step(
        &mut self,
        watch: Watch,
        label: LabelId,
        budget: &Budget,
    ) -> Result<Vec<(LabelId, Watch)>> {
        let (mut outcomes, mut watches) = (Vec::new(), Vec::new());
        for symbol in bits::members(self.alphabet.labels.get(label)) {
            budget.spend(4 * self.watches.size(watch))?;
            self.watches.read(watch, self.alphabet.first_char(symbol), &mut watches, budget)?;
            outcomes.extend(watches.drain(..).map(|next| (next, symbol)));
        }
        outcomes.sort_unstable();
        let parts = outcomes.chunk_by(|a, b| a.0 == b.0).map(|part| {
            let mut symbols = vec![0; self.alphabet.labels.width()];
            part.iter().for_each(|&(_, symbol)| bits::insert(&mut symbols, symbol));
            (self.alphabet.labels.intern(&symbols), part[0].0)
        });
        Ok(parts.collect())
    }

    /// Turns the labels of `result` back into characters, and carries the hints over: what one
    /// state includes of another it still includes when both are watched alike.
    fn finish(self, mut result: Nfa, budget: &Budget) -> Result<Nfa> {
        let labels = (0..self.alphabet.labels.len()).map(LabelId::new).collect_vec();
        let sets = self.alphabet.char_sets(&labels, budget)?;
        let graph = std::mem::take(&mut result.graph);
        result.graph = graph.map_edges(|edge| match edge.is_epsilon() {
            true => edge,
            false => Edge { label: result.label(&sets[edge.label.index()]), ..edge },
        });

        let universal = self.nfa.hints.universal;
        let unwatched = universal.and_then(|state| self.states.get_index_of(&(state, Watch::NONE)));
        result.hints.universal = unwatched.map(StateId::new);
        let mut families = IndexSet::with_hasher(FxBuildHasher);
        let ranks = self.states.iter().map(|&(state, watch)| {
            let Rank { family, height } = self.nfa.hints.rank(state)?;
            Some(Rank { family: families.insert_full((family, watch)).0 as u32, height })
        });
        result.hints.ranks = ranks.collect();
        Ok(result)
    }

    fn heap_bytes(&self) -> usize {
        let tables = 48 * self.states.len() + 128 * self.steps.len();
        tables + self.watches.heap_bytes() + self.alphabet.labels.heap_bytes()
    }
}
