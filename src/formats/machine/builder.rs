//! Collects the states and edges that a reader finds, in any order.

use itertools::Itertools;

use super::automaton::Machine;
use super::index::NameIndex;
use super::names::Names;
use super::spelling;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::escape::printable;
use crate::base::graph::{Edge, LabelId, StateId, Tag};
use crate::base::limits::{Budget, Reservation};
use crate::nfa::Nfa;

/// In the graph and in the index of names.
const BYTES_PER_STATE: usize = 40;
/// In the list, while that is sorted, and in the graph.
const BYTES_PER_EDGE: usize = 28;

/// All states are to be declared before the first edge is added.
pub(crate) struct MachineBuilder<'b> {
    nfa: Nfa,
    names: Names,
    /// Of the declared states.
    index: NameIndex,
    edges: Vec<(StateId, Edge)>,
    budget: &'b Budget,
    memory: Reservation<'b>,
}

impl<'b> MachineBuilder<'b> {
    pub(crate) fn new(budget: &'b Budget) -> Result<Self> {
        let (nfa, names, index, edges) = Default::default();
        Ok(Self { nfa, names, index, edges, budget, memory: budget.reserve(0)? })
    }

    /// Adds a state. `None` if there is one of that name already.
    pub(crate) fn declare(&mut self, name: &str) -> Result<Option<StateId>> {
        debug_assert!(self.edges.is_empty(), "states are declared before edges");
        if self.find(name).is_some() {
            return Ok(None);
        }
        let state = self.add_state(name)?;
        self.index.insert(name, state);
        Ok(Some(state))
    }

    /// Adds a state in a format where only ids have to differ. A name that is taken gets the id.
    pub(crate) fn declare_with_id(&mut self, name: &str, id: &str) -> Result<StateId> {
        let mut name = name.to_owned();
        loop {
            match self.declare(&name)? {
                Some(state) => return Ok(state),
                None => name = format!("{name}#{id}"),
            }
        }
    }

    fn add_state(&mut self, name: &str) -> Result<StateId> {
        self.budget.spend(8)?;
        self.memory.grow(BYTES_PER_STATE + name.len())?;
        self.names.push(name);
        Ok(self.nfa.graph.add_state(None, []))
    }

    pub(crate) fn find(&self, name: &str) -> Option<StateId> {
        self.index.find(name, &self.names)
    }

    /// As [`find`](Self::find), but `q0`, `q_0` and `q₀` are one name, unless several are declared.
    pub(crate) fn find_loosely(&self, name: &str) -> Option<StateId> {
        self.find(name).or_else(|| {
            let bare = spelling::without_subscripts(name);
            let (first, index) = bare.split_at_checked(1)?;
            let lowered =
                |c: char| c.to_digit(10).and_then(|digit| char::from_u32(u32::from('₀') + digit));
            let spellings = [
                format!("{first}_{index}"),
                bare.chars().map(|c| lowered(c).unwrap_or(c)).collect(),
                bare.clone(),
            ];
            spellings.iter().filter_map(|spelling| self.find(spelling)).unique().exactly_one().ok()
        })
    }

    /// The error for a name that [`find`](Self::find) does not know.
    pub(crate) fn undeclared(&self, name: &str) -> Error {
        let error = Error::input(format!("the state `{}` is not declared", printable(name)));
        match self
            .names
            .iter()
            .take(1000)
            .filter(|other| spelling::is_slip_for(name, other))
            .exactly_one()
        {
            Ok(near) => error.with_help(format!("there is a state `{}`", printable(near))),
            Err(_) => error,
        }
    }

    pub(crate) fn set_start(&mut self, state: StateId) {
        self.nfa.graph.starts = vec![state];
    }

    pub(crate) fn has_start(&self) -> bool {
        !self.nfa.graph.starts.is_empty()
    }

    pub(crate) fn set_accepting(&mut self, state: StateId) {
        self.nfa.graph.set_tag(state, Some(Tag::ACCEPT));
    }

    pub(crate) fn has_accepting(&self) -> bool {
        self.nfa.graph.states().any(|state| self.nfa.graph.accepts(state))
    }

    /// The label that reads `class`, whose characters thereby join the alphabet.
    pub(crate) fn label(&mut self, class: &CharSet) -> Result<LabelId> {
        let known = self.nfa.classes.len();
        let label = self.nfa.label(class);
        if label.index() == known {
            self.memory.grow(2 * size_of::<CharSet>() + class.heap_bytes())?;
        }
        self.budget.spend(class.heap_bytes()).map(|()| label)
    }

    pub(crate) fn add_edge(&mut self, from: StateId, label: LabelId, to: StateId) -> Result<()> {
        self.budget.spend(8)?;
        self.memory.grow(BYTES_PER_EDGE)?;
        self.edges.push((from, Edge { label, to }));
        Ok(())
    }

    /// Adds a path that reads `word`. The states on the way get names such as `~1`.
    pub(crate) fn add_path(&mut self, mut from: StateId, word: &str, to: StateId) -> Result<()> {
        let mut label = LabelId::EPSILON;
        for c in word.chars() {
            if label != LabelId::EPSILON {
                let name = format!("~{}", self.names.len() - self.index.len() + 1);
                let inner = self.add_state(&name)?;
                self.add_edge(from, label, inner)?;
                from = inner;
            }
            label = self.label(&CharSet::single(c))?;
        }
        self.add_edge(from, label, to)
    }

    pub(crate) fn finish(self) -> Machine {
        let Self { mut nfa, names, index, mut edges, .. } = self;
        edges.sort_by_key(|&(from, _)| from);
        for run in edges.chunk_by_mut(|(a, _), (b, _)| a == b) {
            run.sort_unstable();
            let (from, _) = run[0];
            nfa.graph.set_edges(from, run.iter().map(|&(_, edge)| edge).dedup());
        }
        debug_assert_eq!(names.len(), nfa.graph.state_count());
        let alphabet = CharSet::union_of(&nfa.classes);
        Machine { nfa, names, declared_states: index.len(), alphabet, is_for_search: false }
    }
}
