//! A subset construction that goes only as far as it is asked.

use super::kernels::Subsets;
use super::pipeline::first_tag;
use crate::base::error::Result;
use crate::base::graph::{Graph, StateId};
use crate::base::limits::{Budget, Reservation};
use crate::base::method::Method;
use crate::nfa::SymbolNfa;
use crate::nfa::alphabet::{Alphabet, Labels};
use crate::nfa::simulation::{Compact, Simulation};

pub(crate) struct LazyDfa<'a> {
    pub(crate) subsets: Subsets<'a>,
    /// The edges and tag of a state are true once it has been expanded.
    pub(crate) graph: Graph,
    is_expanded: Vec<bool>,
    budget: &'a Budget,
    memory: Reservation<'a>,
}

impl<'a> LazyDfa<'a> {
    pub(crate) fn new(nfa: &'a SymbolNfa<'a>, method: Method, budget: &'a Budget) -> Result<Self> {
        let mut subsets = Subsets::new(nfa, method);
        let mut graph = Graph::default();
        graph.starts.push(subsets.state_for(nfa.graph.start()));
        Ok(Self { subsets, graph, is_expanded: Vec::new(), budget, memory: budget.reserve(0)? })
    }

    pub(crate) fn expand(&mut self, state: StateId, labels: &mut Labels) -> Result<()> {
        while self.graph.state_count() < self.subsets.len() {
            self.graph.add_state(None, []);
            self.is_expanded.push(false);
        }
        let Some(is_expanded @ false) = self.is_expanded.get_mut(state.index()) else {
            return Ok(());
        };
        *is_expanded = true;
        let expansion = self.subsets.expand(state, labels);
        self.graph.set_edges(state, expansion.edges.iter().copied());
        self.graph.set_tag(state, first_tag(expansion.tags));
        self.budget.spend(expansion.work)?;
        self.memory
            .resize(self.graph.heap_bytes() + self.subsets.heap_bytes() + labels.heap_bytes())
    }
}

/// Prunes a subset construction by the simulation game, once a search has cost about as much.
pub(crate) struct LatePruning<'a> {
    nfa: &'a SymbolNfa<'a>,
    /// The work at which the game is solved. `None` once it is, or if it is not to be.
    break_even: Option<u64>,
    budget: &'a Budget,
}

impl<'a> LatePruning<'a> {
    pub(crate) fn new(nfa: &'a SymbolNfa<'a>, method: Method, budget: &'a Budget) -> Self {
        let game_cost = 10_000 + (nfa.graph.state_count() as u64).pow(2) / 2;
        Self {
            nfa,
            break_even: (method == Method::Fast).then(|| budget.work() + game_cost),
            budget,
        }
    }

    pub(crate) fn start_if_due(
        &mut self,
        dfa: &mut LazyDfa<'a>,
        alphabet: &mut Alphabet,
    ) -> Result<()> {
        // Where this runs out of memory, the search alone may not.
        if self.break_even.take_if(|work| self.budget.work() >= *work).is_some()
            && let Ok(compact) = Compact::new(self.nfa, alphabet, self.budget)
            && let Some(simulation) = Simulation::new(&compact, &alphabet.labels, self.budget)?
        {
            dfa.subsets.prune_with(simulation);
        }
        Ok(())
    }
}
