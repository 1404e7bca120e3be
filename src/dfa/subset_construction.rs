//! The subset construction, run to its end.
//!
//! Source: M. O. Rabin and D. Scott, "Finite Automata and Their Decision Problems", IBM Journal of
//! Research and Development 3(2), 1959. Here only reachable subsets are built, and are pruned.

use std::thread;

use itertools::Itertools;

use super::kernels::Subsets;
use super::scout::Scout;
use crate::base::error::Result;
use crate::base::graph::{Graph, StateId, Tag};
use crate::base::limits::{Budget, Reservation};
use crate::base::method::Method;
use crate::nfa::SymbolNfa;
use crate::nfa::alphabet::Alphabet;
use crate::nfa::simulation::{Compact, Simulation};

/// A deterministic graph, labelled in `alphabet`, whose states are all reachable.
pub(crate) fn determinize(
    nfa: &SymbolNfa,
    alphabet: &mut Alphabet,
    choose_tag: impl FnMut(&[Tag]) -> Option<Tag>,
    method: Method,
    budget: &Budget,
) -> Result<Graph> {
    let mut subsets = Subsets::new(nfa, method);
    let mut graph = Graph::with_capacity(2 * nfa.graph.state_count(), 2 * nfa.graph.edge_count());
    graph.starts = nfa.graph.starts.iter().map(|&start| subsets.state_for(start)).collect();
    let (memory, trial) = (budget.reserve(0)?, SimulationTrial::new(nfa, method, budget));
    let mut construction =
        Construction { nfa, alphabet, choose_tag, subsets, graph, trial, memory, budget };
    construction.run(None, Scout::FEWEST_STATES)?;
    while !construction.is_done() {
        thread::scope(|scope| {
            let Construction { subsets, alphabet, .. } = &construction;
            let start = || Scout::start(scope, subsets.finder.clone(), &alphabet.labels);
            let scout = budget.has_second_thread().then(start).flatten();
            construction.run(scout, usize::MAX)
        })?;
    }
    Ok(construction.graph)
}

struct Construction<'a, F> {
    nfa: &'a SymbolNfa<'a>,
    alphabet: &'a mut Alphabet,
    choose_tag: F,
    subsets: Subsets<'a>,
    /// The states that are expanded.
    graph: Graph,
    trial: SimulationTrial<'a>,
    memory: Reservation<'a>,
    budget: &'a Budget,
}

impl<F: FnMut(&[Tag]) -> Option<Tag>> Construction<'_, F> {
    fn is_done(&self) -> bool {
        self.graph.state_count() == self.subsets.len()
    }

    /// Expands states until all are, or `most_states` are met, or the scout prunes less than it could.
    fn run(&mut self, mut scout: Option<Scout>, most_states: usize) -> Result<()> {
        let Self { nfa, alphabet, choose_tag, subsets, graph, trial, memory, budget } = self;
        while graph.state_count() < subsets.len() && subsets.len() < most_states {
            let (number, labels) = (StateId::new(graph.state_count()), &mut alphabet.labels);
            let ready = scout.as_mut().and_then(|scout| scout.expand(number, subsets, labels));
            let state = match ready {
                Some(state) => state,
                None => subsets.expand(number, labels),
            };
            let tag = if state.tags.is_empty() { None } else { choose_tag(state.tags) };
            graph.add_state(tag, state.edges.iter().copied());
            budget.spend(state.work)?;
            memory.resize(graph.heap_bytes() + subsets.heap_bytes() + labels.heap_bytes())?;
            // The scout gives way to the automaton, so that it never causes a refusal.
            scout.take_if(|_| budget.free_memory() < Scout::most_bytes(labels));
            if subsets.len() >= trial.next_size
                && trial.run(nfa, subsets, alphabet, budget)?
                && scout.is_some()
            {
                break;
            }
        }
        Ok(())
    }
}

/// Decides whether to prune by simulation. The game costs the square of the NFA's size, so it
/// is solved only once the construction has cost as much; and pruning costs the square of a
/// kernel's size, so it starts only once it is seen to help.
struct SimulationTrial<'a> {
    /// The number of states at which to look again.
    next_size: usize,
    /// The budget's work at which the game is worth solving.
    break_even: u64,
    solved: Option<Simulation<'a>>,
}

impl<'a> SimulationTrial<'a> {
    const SAMPLE: usize = 64;

    fn new(nfa: &SymbolNfa, method: Method, budget: &Budget) -> Self {
        let size = nfa.graph.state_count();
        Self {
            next_size: if method == Method::Fast { 8 * size + Self::SAMPLE } else { usize::MAX },
            break_even: budget.work() + (size as u64).pow(2),
            solved: None,
        }
    }

    /// Returns whether pruning has started.
    #[cold]
    fn run(
        &mut self,
        nfa: &SymbolNfa,
        subsets: &mut Subsets<'a>,
        alphabet: &mut Alphabet,
        budget: &'a Budget,
    ) -> Result<bool> {
        self.next_size += self.next_size / 2;
        if budget.work() < self.break_even {
            return Ok(false);
        }
        // The game knows accepting from not, but not one tag from another.
        if self.solved.is_none() && nfa.graph.states().filter_map(|s| nfa.graph.tag(s)).all_equal()
        {
            // Where this runs out of memory, the construction alone may not.
            if let Ok(compact) = Compact::new(nfa, alphabet, budget) {
                self.solved = Simulation::new(&compact, &alphabet.labels, budget)?;
            }
        }
        let Some(simulation) = self.solved.take() else {
            self.next_size = usize::MAX;
            return Ok(false);
        };
        let mut sample = (0..subsets.len()).rev().step_by(subsets.len() / Self::SAMPLE / 2 + 1);
        let helps = sample.any(|number| {
            let kernel = subsets.kernel(StateId::new(number));
            simulation.inclusions.prune(&mut kernel.to_vec()).len() < kernel.len()
        });
        if helps {
            subsets.prune_with(simulation);
            self.next_size = usize::MAX;
        } else {
            self.solved = Some(simulation);
        }
        Ok(helps)
    }
}
