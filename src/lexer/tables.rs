//! A grammar as dense tables over bytes: what all scanners run on.

use indexmap::IndexSet;

use super::grammar::{Cut, Encoding, Grammar, Recovery, TokenRule};
use super::ids::{KindId, ModeId, RuleId, TableState};
use super::modes::ModeChange;
use super::{automaton, utf8};
use crate::base::charset::INPUT_END;
use crate::base::error::Result;
use crate::base::graph::{Graph, StateId, Tag};
use crate::base::limits::Budget;
use crate::nfa::Nfa;

/// What is done with a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Action {
    pub(crate) kind: KindId,
    pub(crate) skip: bool,
    pub(crate) more: bool,
    pub(crate) change: ModeChange<ModeId>,
    pub(crate) cut: Cut,
    /// `None` where rules that act alike are merged.
    pub(crate) rule: Option<RuleId>,
}

/// Whether rules that act alike stay apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// They do, so that a token can tell its rule.
    Rules,
    /// They do not, so that the automaton is the smallest.
    Actions,
}

/// State 0 is dead, and action 0 is none.
#[derive(Clone, Debug)]
pub(crate) struct Tables {
    pub(crate) encoding: Encoding,
    pub(crate) class_of: [u8; 256],
    pub(crate) class_count: usize,
    /// A row of `class_count` for each state.
    pub(crate) next: Vec<TableState>,
    /// For each state, one more than the index of its action.
    pub(crate) accept: Vec<u32>,
    /// As `accept`, once the end of the input has been read too. Empty if no rule reads that.
    pub(crate) accept_at_end: Vec<u32>,
    pub(crate) recovery: Recovery,
    /// Indexed by [`ModeId::start_index`].
    pub(crate) starts: Vec<TableState>,
    pub(crate) actions: Vec<Action>,
    /// States `1..=carried` are those from which a scan can run on without bound past the end of
    /// its token. At least 1.
    pub(crate) carried: u32,
}

impl Action {
    /// Whether a quick scan can do all that it asks.
    pub(crate) fn is_quick(&self) -> bool {
        self.cut == Cut::Whole && !self.more
    }
}

impl Tables {
    pub(crate) fn build(grammar: &Grammar, detail: Detail, budget: &Budget) -> Result<Self> {
        grammar.require_scannable()?;
        let mut actions = IndexSet::new();
        let mut choose_tag = |rules: &[Tag]| {
            let rule = &grammar.rules[rules[0].index()];
            let (&TokenRule { kind, skip, more, change, .. }, cut) = (rule, rule.cut()?);
            let rule = (detail == Detail::Rules).then_some(RuleId::new(rules[0].index()));
            Some(Tag::new(actions.insert_full(Action { kind, skip, more, change, cut, rule }).0))
        };
        let mut tag_of_rule = vec![None; grammar.rules.len()];
        let cached =
            |rules: &[Tag]| *tag_of_rule[rules[0].index()].get_or_insert_with(|| choose_tag(rules));
        let dfa = automaton::minimal(grammar, cached, budget)?;
        let bytes = match grammar.encoding {
            Encoding::Text => utf8::lower(&dfa, budget)?,
            Encoding::Bytes => dfa.to_nfa(),
        };
        let tables =
            Self::lay_out(&bytes, actions.into_iter().collect(), grammar.encoding, budget)?;
        Ok(Self { recovery: grammar.recovery, ..tables })
    }

    /// Each tag of `bytes` is the index of one of `actions`.
    pub(crate) fn lay_out(
        bytes: &Nfa,
        actions: Vec<Action>,
        encoding: Encoding,
        budget: &Budget,
    ) -> Result<Self> {
        let graph = &bytes.graph;
        let is_carried = carried_states(graph, &actions);
        let mut order: Vec<_> = graph.states().collect();
        order.sort_by_key(|state| !is_carried[state.index()]);
        let mut number = vec![TableState::DEAD; order.len()];
        for (state, new) in order.iter().zip(1..) {
            number[state.index()] = TableState::new(new);
        }

        let ByteClasses { class_of, count: class_count, classes_of_label } = byte_classes(bytes);
        let _memory = budget.reserve((order.len() + 1).saturating_mul(8 * class_count))?;
        let mut next = vec![TableState::DEAD; (order.len() + 1) * class_count];
        for (&state, row) in order.iter().zip(next.chunks_exact_mut(class_count).skip(1)) {
            for edge in graph.edges(state) {
                for &class in &classes_of_label[edge.label.index()] {
                    debug_assert_eq!(row[usize::from(class)], TableState::DEAD, "labels overlap");
                    row[usize::from(class)] = number[edge.to.index()];
                }
            }
            budget.spend(class_count)?;
        }
        let action = |&state: &StateId| graph.tag(state).map_or(0, |tag| tag.index() as u32 + 1);
        let action_at_end = |&state: &StateId| {
            let edge =
                graph.edges(state).iter().find(|edge| bytes.class(edge.label).contains(INPUT_END));
            edge.map_or(0, |edge| action(&edge.to))
        };
        let reads_end = bytes.classes.iter().any(|class| class.contains(INPUT_END));
        Ok(Self {
            accept_at_end: if reads_end {
                [0].into_iter().chain(order.iter().map(action_at_end)).collect()
            } else {
                Vec::new()
            },
            recovery: Recovery::Character,
            encoding,
            class_of,
            class_count,
            next,
            accept: [0].into_iter().chain(order.iter().map(action)).collect(),
            starts: graph
                .starts
                .iter()
                .map(|s| number.get(s.index()).copied().unwrap_or(TableState::DEAD))
                .collect(),
            actions,
            carried: is_carried.iter().filter(|&&is| is).count().max(1) as u32,
        })
    }

    /// With the dead one.
    pub(crate) fn state_count(&self) -> usize {
        self.accept.len()
    }

    #[inline]
    pub(crate) fn step(&self, state: TableState, byte: u8) -> TableState {
        self.row(state)[usize::from(self.class_of[usize::from(byte)])]
    }

    /// Where each class of bytes leads.
    #[inline]
    pub(crate) fn row(&self, state: TableState) -> &[TableState] {
        &self.next[state.index() * self.class_count..][..self.class_count]
    }

    /// The action that an entry of `accept` stands for.
    #[inline]
    pub(crate) fn action(&self, accept: u32) -> Option<&Action> {
        self.actions.get((accept as usize).wrapping_sub(1))
    }

    /// The entry of `accept` for a state at the end of the input, or 0.
    pub(crate) fn accept_at_end(&self, state: TableState) -> u32 {
        self.accept_at_end.get(state.index()).copied().unwrap_or(0)
    }

    /// Whether any mode has another start at the start of a line.
    pub(crate) fn tells_line_starts(&self) -> bool {
        self.starts.chunks(2).any(|pair| pair[0] != pair[1])
    }

    pub(crate) fn is_carried(&self, state: TableState) -> bool {
        (1..=self.carried as usize).contains(&state.index())
    }

    /// How far past its token a scan must have read for its state to be worth carrying.
    pub(crate) fn carry_threshold(&self) -> usize {
        (self.carried as usize).max(32)
    }
}

/// The bytes, in groups that no label tells apart.
struct ByteClasses {
    class_of: [u8; 256],
    count: usize,
    classes_of_label: Vec<Vec<u8>>,
}

fn byte_classes(bytes: &Nfa) -> ByteClasses {
    let members = |class: &crate::base::charset::CharSet| {
        class
            .ranges()
            .into_iter()
            .flat_map(|(first, last)| first as usize..=last.min(0xFF) as usize)
    };
    let mut class_of = [0u8; 256];
    let mut count = 1;
    for class in &bytes.classes {
        let mut is_member = [false; 256];
        for byte in members(class) {
            is_member[byte] = true;
        }
        let mut renamed = [None; 512];
        count = 0;
        for (old, is_member) in class_of.iter_mut().zip(is_member) {
            let new = &mut renamed[2 * usize::from(*old) + usize::from(is_member)];
            if new.is_none() {
                *new = Some(count as u8);
                count += 1;
            }
            *old = new.unwrap_or_default();
        }
    }
    let classes_in = |class| {
        let mut classes: Vec<u8> = members(class).map(|byte| class_of[byte]).collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    };
    ByteClasses {
        class_of,
        count,
        classes_of_label: bytes.classes.iter().map(classes_in).collect(),
    }
}

/// The states that begin an endless path through text that may be scanned again: states that do
/// not accept, or that lie on the way to a match with trailing context.
fn carried_states(graph: &Graph, actions: &[Action]) -> Vec<bool> {
    let incoming = graph.reversed();
    let is_cut =
        |&state: &StateId| graph.tag(state).is_some_and(|t| actions[t.index()].cut != Cut::Whole);
    let (_, distance_to_cut) = incoming.breadth_first(graph.states().filter(is_cut));
    let may_be_rescanned = |s: StateId| !graph.accepts(s) || distance_to_cut[s.index()] != u32::MAX;
    graph.longest_paths(&incoming, may_be_rescanned).iter().map(Option::is_none).collect()
}
