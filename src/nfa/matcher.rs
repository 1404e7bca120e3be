//! Membership and emptiness, by running the NFA: it works even where the DFA would be too large.

use super::automaton::Nfa;
use super::closure::Closure;
use crate::base::charset::CodePoint;
use crate::base::error::Result;
use crate::base::graph::Edge;
use crate::base::limits::Budget;

impl Nfa {
    pub(crate) fn accepts_nothing(&self) -> bool {
        let mut is_seen = vec![false; self.graph.state_count()];
        let mut pending = self.graph.starts.clone();
        while let Some(state) = pending.pop() {
            if self.graph.accepts(state) {
                return false;
            } else if !is_seen[state.index()] {
                is_seen[state.index()] = true;
                let can_pass =
                    |edge: &&Edge| edge.is_epsilon() || !self.class(edge.label).is_empty();
                pending.extend(self.graph.edges(state).iter().filter(can_pass).map(|edge| edge.to));
            }
        }
        true
    }

    pub(crate) fn accepts(&self, text: &str, budget: &Budget) -> Result<bool> {
        self.accepts_input(text.chars().map(CodePoint::from), budget)
    }

    pub(crate) fn accepts_input(
        &self,
        input: impl IntoIterator<Item = CodePoint>,
        budget: &Budget,
    ) -> Result<bool> {
        let mut closure = Closure::new(&self.graph);
        let mut current = vec![self.graph.start()];
        for c in input {
            closure.take(&self.graph, &current, self.hints.universal);
            budget.spend(closure.work())?;
            let taken = closure.edges.iter().filter(|e| self.class(e.label).contains(c));
            current.clear();
            current.extend(taken.map(|edge| edge.to));
            if current.is_empty() {
                return Ok(false);
            }
        }
        closure.take(&self.graph, &current, None);
        Ok(!closure.tags.is_empty())
    }
}
