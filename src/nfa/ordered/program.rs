//! From an ordered tree to instructions, by the rules of its engine.
//!
//! As in Thompson's construction, each piece is built knowing what follows it, and counts are
//! expanded. Loops have the shape that the engines give them, since that decides their results.

use std::ops::Index;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::factor::{BranchRest, Prefixed, by_first_set};
use super::instruction::{self, Instruction, Op, Pc};
use super::{faults, groups};
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::method::Method;
use crate::nfa::compile::{Extent, Toolkit};
use crate::nfa::ranks::Ranker;
use crate::nfa::thompson::reserve_states;
use crate::syntax::rules::EngineRules;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{Children, GroupNumber, NodeId, NodeKind, Repetition, Sign};
use crate::syntax::{Direction, Expr, Look, Tree, assertions, tidy_part};

/// An instruction, and its share of the states that are made from it.
const BYTES_PER_INSTRUCTION: usize = 128;

/// Branches that begin alike are merged to this depth, which bounds the recursion.
const MOST_FACTORED_LEVELS: u32 = 64;

static ANYTHING: CharSet = CharSet::ALL;
static NOTHING: CharSet = CharSet::EMPTY;

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    /// Only whether there is a match: a text without one has no run.
    Strings,
    /// Also where the matches lie.
    Runs(Tracing<'a>),
}

/// What runs mark besides the matches.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tracing<'a> {
    /// For each group, by its number less one.
    pub(crate) groups: &'a [bool],
    /// Branches of choices. Their ends are marked as those of further groups.
    pub(crate) branches: &'a [NodeId],
    /// A text without a match has no run.
    pub(crate) needs_match: bool,
}

pub(super) struct Program<'t> {
    pub(super) tree: &'t Tree,
    pub(super) rules: EngineRules,
    pub(super) code: Vec<Instruction<'t>>,
    pub(super) start: Pc,
    /// Accepts whatever follows.
    pub(super) rest: Pc,
    /// When all matches are sought: where a search begins, at once or after one more unit.
    pub(super) search: Pc,
    pub(super) later_search: Pc,
    /// The assertions that have an expression.
    pub(super) looks: IndexSet<Look, FxBuildHasher>,
    /// The groups that back-references name.
    pub(super) referred: Vec<GroupNumber>,
    /// For each group, from 0, whether runs mark it.
    pub(super) is_traced: Vec<bool>,
    /// As in [`OrderedNfa`](super::OrderedNfa).
    pub(super) may_change: Vec<bool>,
    pub(super) ranker: Ranker,
    pub(super) extent: Extent,
}

impl<'t> Index<Pc> for Program<'t> {
    type Output = Instruction<'t>;

    fn index(&self, pc: Pc) -> &Instruction<'t> {
        &self.code[pc.index()]
    }
}

/// What lies around the piece being built.
#[derive(Clone, Copy, Default)]
pub(super) struct Within {
    /// The end of the innermost atomic group, unless a look-around lies between.
    pub(super) atomic_end: Option<Pc>,
    pub(super) is_in_loop: bool,
    pub(super) is_in_empty_loop: bool,
    pub(super) is_in_look: bool,
    pub(super) factored_levels: u32,
}

pub(super) struct Assembler<'t, 'b> {
    pub(super) program: Program<'t>,
    pub(super) within: Within,
    /// The groups within each repetition and look-around met.
    groups: FxHashMap<NodeId, Option<(GroupNumber, GroupNumber)>>,
    numbers_met: FxHashSet<GroupNumber>,
    /// The group that stands for each traced branch.
    branch_groups: FxHashMap<NodeId, GroupNumber>,
    tools: Toolkit<'b>,
}

impl<'t> Program<'t> {
    pub(super) fn new(tree: &'t Tree, extent: Extent, goal: Goal, tools: Toolkit) -> Result<Self> {
        faults::check_order(tree)?;
        let mut memory = tools.budget.reserve(0)?;
        reserve_states(size(tree, tree.root()), BYTES_PER_INSTRUCTION, &mut memory)?;
        let mut is_traced = vec![false; 1 + tree.group_names.len()];
        let mut branch_groups = FxHashMap::default();
        if let Goal::Runs(Tracing { groups, branches, .. }) = goal {
            is_traced[0] = true;
            is_traced[1..][..groups.len()].copy_from_slice(groups);
            branch_groups.extend(branches.iter().copied().zip(is_traced.len() as GroupNumber..));
            is_traced.resize(is_traced.len() + branches.len(), true);
        }
        let referred = tree.nodes().iter().filter_map(|node| match node.kind {
            NodeKind::Reference(reference) => Some(reference.group),
            _ => None,
        });
        let program = Program {
            tree,
            rules: tree.rules.expect("only an engine's pattern is run"),
            code: Vec::with_capacity(2 * tree.nodes().len() + 8),
            start: Pc(0),
            rest: Pc(0),
            search: Pc(0),
            later_search: Pc(0),
            looks: IndexSet::default(),
            referred: referred.unique().collect(),
            may_change: vec![false; is_traced.len()],
            is_traced,
            ranker: Ranker::default(),
            extent,
        };
        let mut assembler = Assembler {
            program,
            within: Within::default(),
            groups: FxHashMap::default(),
            branch_groups,
            numbers_met: FxHashSet::default(),
            tools,
        };
        assembler.call(goal)?;
        let mut program = assembler.program;
        debug_assert!(program.referred.len() <= u64::BITS as usize);
        instruction::analyse(&mut program.code, &program.referred, tools.budget)?;
        Ok(program)
    }
}

impl<'t> Assembler<'t, '_> {
    pub(super) fn add(&mut self, op: Op<'t>) -> Pc {
        let is_in_empty_loop = self.within.is_in_empty_loop;
        self.program.code.push(Instruction {
            op,
            is_in_empty_loop,
            is_join: false,
            live_groups: 0,
        });
        Pc(self.program.code.len() as u32 - 1)
    }

    /// An instruction that is filled in later, for a loop to lead back to.
    pub(super) fn placeholder(&mut self) -> Pc {
        self.add(Op::LookEnd)
    }

    pub(super) fn fill(&mut self, pc: Pc, op: Op<'t>) {
        self.program.code[pc.index()].op = op;
    }

    /// The pattern, within the loop by which the engine seeks its matches.
    fn call(&mut self, goal: Goal) -> Result<()> {
        let extent = self.program.extent;
        let rest = self.placeholder();
        self.fill(rest, Op::ReadOrEnd(&ANYTHING, rest));
        let found = match extent {
            Extent::Whole => self.add(Op::ReadOrEnd(&NOTHING, rest)),
            Extent::Anywhere | Extent::Here => rest,
            Extent::Everywhere => self.add(Op::Found),
        };
        let attempt = self.group(0, self.program.tree.root(), found)?;
        let search = self.placeholder();
        let needs_match = !matches!(goal, Goal::Runs(Tracing { needs_match: false, .. }));
        let otherwise = match (extent, needs_match) {
            (Extent::Whole | Extent::Here, true) => self.add(Op::Read(&NOTHING, rest)),
            (Extent::Whole | Extent::Here, false) => rest,
            (_, true) => self.add(Op::Read(&ANYTHING, search)),
            (_, false) => self.add(Op::Skip { ends_search: false, next: search }),
        };
        let mut choice = Op::Fork(attempt, otherwise);
        if extent == Extent::Here {
            let here = self.add(choice);
            choice = Op::Fork(self.add(Op::Place(here)), self.add(Op::Read(&ANYTHING, search)));
        }
        self.fill(search, choice);
        let later_search = self.add(Op::Skip { ends_search: true, next: search });
        let program = &mut self.program;
        (program.start, program.rest, program.search, program.later_search) =
            (search, rest, search, later_search);
        Ok(())
    }

    /// Builds with `within` in force.
    pub(super) fn inside(
        &mut self,
        within: Within,
        build: impl FnOnce(&mut Self) -> Result<Pc>,
    ) -> Result<Pc> {
        let outer = self.within;
        self.within = within;
        let start = build(self);
        self.within = outer;
        start
    }

    pub(super) fn node(&mut self, node: NodeId, next: Pc) -> Result<Pc> {
        self.tools.budget.spend(1)?;
        let tree = self.program.tree;
        Ok(match tree[node].kind {
            NodeKind::Set(ref set) => self.add(Op::Read(set, next)),
            NodeKind::Anchor(anchor) => self.assert(anchor.to_expr(), next),
            NodeKind::SearchStart => self.search_start(node, next)?,
            NodeKind::MatchStart => {
                self.program.may_change[0] = true;
                self.add(Op::MoveStart(next))
            }
            NodeKind::Concat(items) => self.sequence(tree.children(items), next)?,
            NodeKind::Choice(branches) => self.branches(branches, next)?,
            NodeKind::Repeat(repetition) => self.repeat(repetition, next)?,
            NodeKind::Group(number, body) => self.group(number, body, next)?,
            NodeKind::Reference(reference) => self.add(Op::Reference(reference, next)),
            NodeKind::Atomic(body) => {
                let end = self.add(Op::Jump(next));
                self.inside(Within { atomic_end: Some(end), ..self.within }, |this| {
                    this.node(body, end)
                })?
            }
            NodeKind::Look(direction, sign, body) => {
                self.look(node, direction, sign, body, next)?
            }
            NodeKind::Fragment(_) => unreachable!("the rules of grammars are not run in order"),
        })
    }

    fn sequence(&mut self, items: &[NodeId], next: Pc) -> Result<Pc> {
        items.iter().try_rfold(next, |next, &item| self.node(item, next))
    }

    fn group(&mut self, number: GroupNumber, body: NodeId, next: Pc) -> Result<Pc> {
        if !self.program.is_traced[number as usize] && !self.program.referred.contains(&number) {
            return self.node(body, next);
        }
        // A call may make a second copy of a group.
        let is_again = !self.numbers_met.insert(number) && self.program.rules.calls_set_groups;
        self.program.may_change[number as usize] |= self.within.is_in_loop || is_again;
        let close = self.add(Op::Close(number, next));
        let body = self.node(body, close)?;
        Ok(self.add(Op::Open(number, body)))
    }

    /// `assertion` reads nothing.
    fn assert(&mut self, assertion: Expr, next: Pc) -> Pc {
        let look = match assertion {
            Expr::Look(look) => *look,
            body => Look { direction: Direction::Ahead, negated: false, body },
        };
        let index = self.program.looks.insert_full(look).0;
        self.add(Op::Assert(index, next))
    }

    fn search_start(&mut self, node: NodeId, next: Pc) -> Result<Pc> {
        match self.program.extent {
            Extent::Everywhere | Extent::Here if self.within.is_in_look => {
                let error = Error::unsupported(
                    r"\G within a look-around is not supported where a search may begin within the text",
                );
                Err(self.program.tree.blame(error, &self.program.tree[node]))
            }
            Extent::Everywhere | Extent::Here => Ok(self.add(Op::SearchStart(next))),
            _ => Ok(self.assert(assertions::text_edge(Direction::Behind), next)),
        }
    }

    fn look(
        &mut self,
        look: NodeId,
        direction: Direction,
        sign: Sign,
        body: NodeId,
        next: Pc,
    ) -> Result<Pc> {
        let (tree, Toolkit { method, budget, .. }) = (self.program.tree, self.tools);
        let is_spawned = (direction, sign) == (Direction::Ahead, Sign::Positive)
            && self.groups_within(body).is_some_and(|(first, last)| {
                self.program.is_traced[first as usize..=last as usize].contains(&true)
            });
        let has_search_start = || tree.source[tree[look].span.range()].contains(r"\G");
        if !is_spawned && !tree[look].shape.must_be_run && !has_search_start() {
            return Ok(self.assert(tidy_part(tree, look, method, budget)?, next));
        }
        let end = self.add(Op::LookEnd);
        let within =
            Within { is_in_look: true, is_in_loop: self.within.is_in_loop, ..Within::default() };
        let body = self.inside(within, |this| this.node(body, end))?;
        Ok(self.add(match is_spawned {
            true => Op::Spawn { look, body, end, next },
            false => Op::Look { look, body, end, next },
        }))
    }

    pub(super) fn groups_within(&mut self, node: NodeId) -> Option<(GroupNumber, GroupNumber)> {
        *self.groups.entry(node).or_insert_with(|| groups::groups_within(self.program.tree, node))
    }

    /// In an atomic group, the second is taken only if the first cannot get to the group's end.
    pub(super) fn fork(&mut self, first: Pc, second: Pc) -> Op<'t> {
        match self.within.atomic_end {
            Some(end) => Op::Fork(first, self.add(Op::Unless { other: first, end, next: second })),
            None => Op::Fork(first, second),
        }
    }

    fn branches(&mut self, branches: Children, next: Pc) -> Result<Pc> {
        let tree = self.program.tree;
        let rest_of = |branch: &'t NodeId| {
            let items = match tree[*branch].kind {
                NodeKind::Concat(items) => tree.children(items),
                _ => std::slice::from_ref(branch),
            };
            let group = self.branch_groups.get(branch).copied();
            BranchRest { items, next: group.map_or(next, |group| self.add(Op::Close(group, next))) }
        };
        let rests = tree.children(branches).iter().map(rest_of).collect();
        self.choice(rests)
    }

    /// Each branch is a sequence. Those that begin with one set share its instruction, so that a
    /// list of words becomes a trie and the runs of two such lists are not paired word by word.
    fn choice(&mut self, branches: Vec<BranchRest<'t>>) -> Result<Pc> {
        let levels = self.within.factored_levels;
        let may_merge = self.tools.method == Method::Fast && levels < MOST_FACTORED_LEVELS;
        let mut start = None;
        for Prefixed { first, rests } in
            by_first_set(self.program.tree, branches, may_merge).into_iter().rev()
        {
            let mut branch = match *rests {
                [only] => self.sequence(only.items, only.next)?,
                _ => self
                    .inside(Within { factored_levels: levels + 1, ..self.within }, |this| {
                        this.choice(rests)
                    })?,
            };
            if let Some(set) = first {
                branch = self.add(Op::Read(set, branch));
            }
            if let Some(later) = start {
                let fork = self.fork(branch, later);
                branch = self.add(fork);
            }
            start = Some(branch);
        }
        Ok(start.expect("a choice has a branch"))
    }
}

/// About the number of instructions that `node` becomes, and at least that of the steps to it.
fn size(tree: &Tree, node: NodeId) -> usize {
    let parts = tree.below(&tree[node]).iter().map(|&part| size(tree, part));
    let own = parts.fold(1, usize::saturating_add);
    match tree[node].kind {
        NodeKind::Repeat(Repetition { counts: Counts { min, max }, .. }) => {
            own.saturating_mul(max.map_or(min as usize + 1, |max| max.max(1) as usize))
        }
        _ => own,
    }
}
