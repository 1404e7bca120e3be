//! Several NFAs as one, so that sets of their states can be formed and compared.

use super::automaton::{Nfa, Rank};
use crate::base::graph::{Edge, StateId};

/// The parts are over one universe, and share one state that accepts anything.
#[derive(Default)]
pub(crate) struct Joined {
    nfa: Nfa,
    /// The number of families that the ranks have so far.
    families: u32,
}

/// Where the states of one NFA lie among all.
#[derive(Clone, Copy)]
pub(crate) struct JoinedPart {
    first: usize,
    own_universal: Option<StateId>,
    shared_universal: Option<StateId>,
}

impl JoinedPart {
    #[inline]
    pub(crate) fn state(self, own: StateId) -> StateId {
        match self.shared_universal {
            Some(shared) if self.own_universal == Some(own) => shared,
            _ => StateId::new(self.first + own.index()),
        }
    }
}

impl Joined {
    pub(crate) fn add(&mut self, own: &Nfa) -> JoinedPart {
        let nfa = &mut self.nfa;
        let part = JoinedPart {
            first: nfa.graph.state_count(),
            own_universal: own.hints.universal,
            shared_universal: nfa.hints.universal,
        };
        nfa.hints.universal =
            nfa.hints.universal.or(own.hints.universal.map(|own| part.state(own)));
        let labels: Vec<_> = own.classes.iter().map(|class| nfa.label(class)).collect();
        let first_family = self.families;
        for state in own.graph.states() {
            let edges = own.graph.edges(state).iter().map(|edge| Edge {
                label: if edge.is_epsilon() { edge.label } else { labels[edge.label.index()] },
                to: part.state(edge.to),
            });
            nfa.graph.add_state(own.graph.tag(state), edges);
            let rank = own
                .hints
                .rank(state)
                .map(|rank| Rank { family: first_family + rank.family, ..rank });
            self.families = self.families.max(rank.map_or(0, |rank| rank.family + 1));
            nfa.hints.ranks.push(rank);
        }
        part
    }

    /// Adds each of `parts`, and gives their starts.
    pub(crate) fn add_all(&mut self, parts: &[&Nfa]) -> Vec<StateId> {
        parts.iter().map(|part| self.add(part).state(part.graph.start())).collect()
    }

    /// Its start leads to all `roots`, so that the simulation game knows every state that matters.
    pub(crate) fn finish(mut self, roots: impl IntoIterator<Item = StateId>) -> Nfa {
        let start = self.nfa.graph.add_state(None, roots.into_iter().map(Edge::epsilon));
        self.nfa.graph.starts.push(start);
        self.nfa
    }
}
