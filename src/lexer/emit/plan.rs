//! What the direct code for each state is to do, in any language.
//!
//! Direct code is the quick scan of [`crate::lexer::scan`]: it never backs up, and leaves any
//! token that would need it to the tables.

use indexmap::{IndexMap, IndexSet};

use super::byte_set::ByteSet;
use crate::error::Result;
use crate::lexer::grammar::{Cut, ModeChange};
use crate::lexer::tables::Tables;
use crate::limits::Budget;

/// A set of more ranges than this is slower to test on a vector than byte by byte.
const MOST_VECTOR_RANGES: usize = 6;

pub(super) struct Plan {
    /// For each state that the code can reach, in the order to write them.
    pub(super) nodes: IndexMap<u32, Node>,
    /// The sets that are tested by table. Set `n` is bit `n % 8` of table `n / 8`.
    pub(super) sets: IndexSet<ByteSet>,
    /// The sets, by index, whose runs are skipped.
    pub(super) runs: IndexSet<usize>,
}

pub(super) struct Node {
    /// First, all bytes of this set are passed over: they lead back here.
    pub(super) run: Option<usize>,
    /// Then a byte of one of these sets is read, and leads to that state; state 0 means `exit`.
    pub(super) arms: Vec<(ByteSet, u32)>,
    /// Any other byte is left unread for this state to handle, if it is in the set, if there is
    /// one. So the prefix of a keyword names only the letters in which it differs from a name.
    pub(super) like: Option<(u32, Option<usize>)>,
    pub(super) exit: Exit,
}

/// What is done where the automaton stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Exit {
    Token {
        kind: usize,
    },
    Skip,
    /// The action with this entry in `Tables::accept` changes the mode.
    Act {
        accept: u32,
    },
    /// The token is scanned again, carefully.
    Careful,
}

/// A set as a test for a vector of bytes: some ranges, which are either the set or all but it.
pub(super) struct VectorTest {
    pub(super) ranges: Vec<(u8, u8)>,
    pub(super) is_complement: bool,
}

impl Plan {
    pub(super) fn new(tables: &Tables, budget: &Budget) -> Result<Self> {
        let mut plan =
            Self { nodes: IndexMap::new(), sets: IndexSet::new(), runs: IndexSet::new() };
        let mut pending: Vec<u32> = tables.starts.iter().rev().copied().collect();
        while let Some(state) = pending.pop() {
            if state != 0 && !plan.nodes.contains_key(&state) {
                budget.spend(1024)?;
                let node = plan.node(tables, state);
                pending.extend(node.successors().rev());
                plan.nodes.insert(state, node);
            }
        }
        Ok(plan)
    }

    fn node(&mut self, tables: &Tables, state: u32) -> Node {
        let step = |state, byte| tables.step(state, byte);
        let all_bytes = || 0..=u8::MAX;
        let mut node = Node { run: None, arms: Vec::new(), like: None, exit: exit(tables, state) };
        let mut handled: ByteSet = all_bytes().filter(|&byte| step(state, byte) == 0).collect();
        let live = handled.complement();
        let looping: ByteSet = all_bytes().filter(|&byte| step(state, byte) == state).collect();
        if looping.len() > 0 {
            node.run = Some(self.sets.insert_full(looping).0);
            self.runs.extend(node.run);
            looping.bytes().for_each(|byte| handled.insert(byte));
        } else if let Some(model) = model(tables, state) {
            handled = all_bytes().filter(|&byte| step(state, byte) == step(model, byte)).collect();
            let guard = (exit(tables, model) != node.exit).then(|| self.sets.insert_full(live).0);
            node.like = Some((model, guard));
        }
        let mut arms = IndexMap::<u32, ByteSet>::new();
        for byte in handled.complement().bytes() {
            arms.entry(step(state, byte)).or_default().insert(byte);
        }
        node.arms = arms.into_iter().map(|(to, bytes)| (bytes, to)).collect();
        node
    }

    /// The tables of `sets`, end to end.
    pub(super) fn bit_tables(&self) -> Vec<u8> {
        let mut tables = vec![0; 256 * self.sets.len().div_ceil(8)];
        for (index, set) in self.sets.iter().enumerate() {
            set.bytes()
                .for_each(|byte| tables[index / 8 * 256 + usize::from(byte)] |= 1 << (index % 8));
        }
        tables
    }

    pub(super) fn vector_test(&self, set: usize) -> Option<VectorTest> {
        let (inside, outside) = (self.sets[set].ranges(), self.sets[set].complement().ranges());
        let is_complement = outside.len() <= inside.len();
        let ranges = if is_complement { outside } else { inside };
        (1..=MOST_VECTOR_RANGES)
            .contains(&ranges.len())
            .then_some(VectorTest { ranges, is_complement })
    }
}

impl Node {
    pub(super) fn successors(&self) -> impl DoubleEndedIterator<Item = u32> {
        let targets = self.arms.iter().map(|arm| arm.1).filter(|&to| to != 0);
        targets.chain(self.like.map(|like| like.0))
    }
}

fn exit(tables: &Tables, state: u32) -> Exit {
    let accept = tables.accept[state as usize];
    match accept.checked_sub(1).map(|index| tables.actions[index as usize]) {
        None => Exit::Careful,
        Some(action) if action.cut != Cut::Whole => Exit::Careful,
        Some(action) if action.change != ModeChange::Stay => Exit::Act { accept },
        Some(action) if action.skip => Exit::Skip,
        Some(action) => Exit::Token { kind: action.kind },
    }
}

/// A successor with a loop, from which `state` differs on few bytes. Having a loop, it has no
/// model of its own, so handing a byte on cannot go round in circles.
fn model(tables: &Tables, state: u32) -> Option<u32> {
    let mut targets: Vec<u32> = (0..=u8::MAX).map(|byte| tables.step(state, byte)).collect();
    targets.retain(|&to| to != 0);
    targets.sort_unstable();
    let model = targets.chunk_by(|a, b| a == b).max_by_key(|run| run.len())?[0];
    let has_loop = (0..=u8::MAX).any(|byte| tables.step(model, byte) == model);
    let differences =
        (0..=u8::MAX).filter(|&b| tables.step(state, b) != tables.step(model, b)).count();
    (has_loop && 2 * differences < targets.len()).then_some(model)
}
