//! The ordered tree, to which every dialect parses.
//!
//! It is the pattern as an engine runs it: branches in the order in which they are tried,
//! repetitions with their greed, and groups with their numbers, each with its place in the source.
//! What tells the dialects apart is resolved: flags are applied, and classes are sets. Questions
//! about strings alone use the [`Expr`] that [`tidy`](super::tidy()) derives from it.
//!
//! Nodes lie in one array, each after its children, and refer to them by [`NodeId`].

use std::ops::{Index, Range};
use std::sync::Arc;

use super::expr::{Direction, Expr};
use super::flags::Flags;
use super::rules::{EmptyRound, EngineRules};
use super::shape::{Counts, Shape};
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(u32);

/// A range of bytes in the source. The memory limit keeps a pattern far below 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// What one step of a pattern reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    #[default]
    Char,
    /// A UTF-16 code unit. Sets hold the surrogate `0xD800 + n` as `SURROGATE_STAND_IN + n`,
    /// and their other members above U+FFFF mean nothing.
    Utf16,
    /// A byte, as a code point below 256.
    Byte,
}

pub(crate) const SURROGATE_STAND_IN: u32 = 0x1_0000;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) kind: NodeKind,
    pub(crate) span: Span,
    pub(crate) shape: Shape,
}

impl Node {
    /// Whether the node itself depends on text outside of what it reads.
    pub(crate) fn looks_around(&self) -> bool {
        use NodeKind::{Anchor, Atomic, Look, SearchStart};
        matches!(self.kind, Anchor(_) | Look(..) | SearchStart | Atomic(_))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum NodeKind {
    /// One unit of the set.
    Set(CharSet),
    Anchor(Anchor),
    /// Holds where the search began: `\G`, and the start of a sticky pattern.
    SearchStart,
    /// `\K`: the match that is reported begins here.
    MatchStart,
    /// The empty sequence matches the empty string.
    Concat(Children),
    /// Two branches or more, the preferred one first.
    Choice(Children),
    Repeat(Repetition),
    /// A capture group. In PCRE's `(?|...)` several have one number.
    Group(GroupNumber, NodeId),
    /// Matches again what a group holds.
    Reference(Reference),
    /// Matches only in the first way that its body does. A possessive count is one too, and has
    /// the span of its operator.
    Atomic(NodeId),
    Look(Direction, Sign, NodeId),
    /// A named part of a grammar, read with the flags of this place. Its spans and group numbers
    /// are its own.
    Fragment(Arc<Tree>),
}

/// `^`, `$`, `\b` or the like, with the flags in force where it stands.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub(super) spell: fn(Flags) -> Expr,
    pub(super) flags: Flags,
}

impl Anchor {
    /// What it means, as look-around.
    pub(crate) fn to_expr(self) -> Expr {
        (self.spell)(self.flags)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reference {
    pub(crate) group: GroupNumber,
    pub(super) caseless: fn(CodePoint, Flags) -> CharSet,
    pub(super) flags: Flags,
}

impl Reference {
    /// What it matches where its group holds `unit`.
    pub(crate) fn matching(self, unit: CodePoint) -> CharSet {
        if self.flags.has('i') { (self.caseless)(unit, self.flags) } else { CharSet::single(unit) }
    }
}

/// A range of `Tree::children`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Children {
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Repetition {
    pub(crate) body: NodeId,
    pub(crate) counts: Counts,
    pub(crate) greed: Greed,
    /// The `*` or `{2,5}`, with any `?` or `+` after it.
    pub(crate) operator: Span,
}

/// Whether one more round is tried before what follows, or after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Greed {
    Greedy,
    Lazy,
}

/// From 1, as the engine counts.
pub(crate) type GroupNumber = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    Positive,
    Negative,
}

impl Sign {
    pub(crate) fn apply(self, set: CharSet) -> CharSet {
        if self == Self::Negative { set.complement() } else { set }
    }

    pub(crate) fn flipped(self) -> Self {
        if self == Self::Negative { Self::Positive } else { Self::Negative }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// The text that the spans lie in. It is empty where that is a whole file.
    pub(crate) source: Box<str>,
    pub(crate) unit: Unit,
    /// `None` for a notation that no engine runs.
    pub(crate) rules: Option<EngineRules>,
    /// The last one is the root.
    nodes: Vec<Node>,
    children: Vec<NodeId>,
    /// The name of each group, by its number less one.
    pub(crate) group_names: Vec<Option<Box<str>>>,
    /// The number of nodes with all fragments written out. It saturates.
    size: usize,
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl Tree {
    pub(crate) fn new(source: &str, unit: Unit) -> Self {
        Self {
            source: source.into(),
            unit,
            rules: None,
            nodes: Vec::with_capacity(source.len().min(1 << 10) + 2),
            children: Vec::with_capacity(source.len().min(1 << 10)),
            group_names: Vec::new(),
            size: 0,
        }
    }

    pub(crate) fn root(&self) -> NodeId {
        debug_assert!(!self.nodes.is_empty());
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Each after its children.
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// Whether `node`, or one below it, is such a one.
    pub(crate) fn any_within(&self, node: NodeId, is_such: &impl Fn(&Node) -> bool) -> bool {
        is_such(&self[node])
            || self.below(&self[node]).iter().any(|&part| self.any_within(part, is_such))
    }

    /// Whether it is a choice that one item stands for, as `\R` does. Its branches all have its span.
    pub(crate) fn is_implied_choice(&self, node: &Node) -> bool {
        matches!(node.kind, NodeKind::Choice(_))
            && self.below(node).iter().all(|&branch| self[branch].span == node.span)
    }

    pub(crate) fn children(&self, Children { start, end }: Children) -> &[NodeId] {
        &self.children[start as usize..end as usize]
    }

    /// The nodes directly below `node`, other than those of a fragment.
    pub(crate) fn below<'a>(&'a self, node: &'a Node) -> &'a [NodeId] {
        match &node.kind {
            NodeKind::Concat(parts) | NodeKind::Choice(parts) => self.children(*parts),
            NodeKind::Repeat(Repetition { body, .. })
            | NodeKind::Group(_, body)
            | NodeKind::Atomic(body)
            | NodeKind::Look(.., body) => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Calls `visit` with each node, and with the nodes around it, outermost first.
    pub(crate) fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Node, &[&'a Node])) {
        let mut around = Vec::new();
        let mut pending = vec![(self.root(), 0)];
        while let Some((id, depth)) = pending.pop() {
            around.truncate(depth);
            visit(&self[id], &around);
            around.push(&self[id]);
            pending.extend(self.below(&self[id]).iter().rev().map(|&part| (part, depth + 1)));
        }
    }

    /// What `node` is, or holds within any number of groups.
    pub(crate) fn without_groups(&self, mut node: NodeId) -> NodeId {
        while let NodeKind::Group(_, body) = self[node].kind {
            node = body;
        }
        node
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Marks the place of `node` in an error.
    pub(crate) fn blame(&self, error: Error, node: &Node) -> Error {
        error.at(&self.source, node.span.range())
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, kind: NodeKind, span: Span) -> NodeId {
        let shape = self.shape_of(&kind);
        let size = if let NodeKind::Fragment(fragment) = &kind { fragment.size } else { 1 };
        self.size = self.size.saturating_add(size);
        self.nodes.push(Node { kind, span, shape });
        self.root()
    }

    /// A sequence of one item is that item.
    pub(crate) fn concat(&mut self, items: &[NodeId], span: Span) -> NodeId {
        self.join(items, NodeKind::Concat, span)
    }

    /// A choice of one branch is that branch, and one of none matches nothing.
    pub(crate) fn choice(&mut self, branches: &[NodeId], span: Span) -> NodeId {
        if branches.is_empty() {
            return self.add(NodeKind::Set(CharSet::EMPTY), span);
        }
        self.join(branches, NodeKind::Choice, span)
    }

    fn join(&mut self, parts: &[NodeId], kind: fn(Children) -> NodeKind, span: Span) -> NodeId {
        if let [only] = *parts {
            return only;
        }
        let start = self.children.len() as u32;
        self.children.extend_from_slice(parts);
        self.add(kind(Children { start, end: self.children.len() as u32 }), span)
    }

    /// For the parser, which may know more of a node than its children tell.
    pub(super) fn node_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.0 as usize]
    }

    #[inline]
    fn shape_of(&self, kind: &NodeKind) -> Shape {
        let joined = |parts, join: fn(Shape, Shape) -> Shape| {
            let shapes = self.children(parts).iter().map(|&part| self[part].shape);
            shapes.reduce(join).map_or(Shape::EMPTY_STRING, Shape::nested)
        };
        match *kind {
            NodeKind::Set(_) => Shape::UNIT,
            NodeKind::Anchor(_) | NodeKind::SearchStart | NodeKind::MatchStart => Shape::ASSERTION,
            NodeKind::Concat(items) => joined(items, Shape::then),
            NodeKind::Choice(branches) => joined(branches, Shape::or),
            NodeKind::Repeat(Repetition { body, counts, .. }) => {
                let shape = self[body].shape.repeated(counts);
                // An empty round that is required may then stand for those after it.
                let skips_rounds =
                    self.rules.is_some_and(|rules| rules.empty_round == EmptyRound::EndsAlways);
                let must_be_run = shape.must_be_run
                    || skips_rounds && counts.min > 1 && self[body].shape.shortest == 0;
                Shape { must_be_run, ..shape }
            }
            NodeKind::Group(_, body) => self[body].shape,
            NodeKind::Reference(_) => Shape::of_reference(0, u64::MAX),
            NodeKind::Atomic(body) => {
                let body = self[body].shape;
                Shape { must_be_run: body.must_be_run || body.has_empty_loop, ..body }
            }
            NodeKind::Look(.., body) => {
                let Shape { height, must_be_run, .. } = self[body].shape;
                Shape { height: height + 1, must_be_run, ..Shape::ASSERTION }
            }
            NodeKind::Fragment(ref fragment) => fragment[fragment.root()].shape.nested(),
        }
    }
}
