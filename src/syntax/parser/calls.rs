//! Calls of groups, such as `(?1)`. One that does not recur stands for a copy of its group.
//!
//! A call may come before its group, so a pattern with calls is parsed twice. The first time each
//! call is a placeholder, and the second time it is copied from the first tree.

use rustc_hash::FxHashMap;

use super::cursor::PatternCursor;
use super::lexeme::Referent;
use super::meanings::Meanings;
use super::references::groups_called;
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_NESTING, nested_too_deep};
use crate::syntax::tree::{GroupNumber, Node, NodeId, NodeKind, Repetition, Span, Tree};

#[derive(Default)]
pub(super) struct Calls {
    /// Those met so far. Their nodes count only in the first tree.
    written: Vec<(NodeId, Referent)>,
    /// `None` the first time.
    first: Option<FirstTree>,
}

struct FirstTree {
    tree: Tree,
    /// The placeholders, in order.
    calls: Vec<NodeId>,
    /// The group of each placeholder.
    groups: FxHashMap<NodeId, NodeId>,
}

impl Calls {
    pub(super) fn has_placeholders(&self) -> bool {
        self.first.is_none() && !self.written.is_empty()
    }

    pub(super) fn add(
        &mut self,
        referent: Referent,
        span: Span,
        tree: &mut Tree,
        meanings: &mut Meanings,
    ) -> Result<NodeId> {
        let node = match &self.first {
            None => tree.add(NodeKind::Set(CharSet::EMPTY), span),
            Some(first) => GroupCopy { first, tree, span, meanings, entered: Vec::new() }
                .copy(first.calls[self.written.len()], 0)?,
        };
        self.written.push((node, referent));
        Ok(node)
    }

    /// What the second parse begins with.
    pub(super) fn resolved(
        self,
        tree: Tree,
        cursor: &PatternCursor,
        meanings: &Meanings,
    ) -> Result<Self> {
        let mut by_number: FxHashMap<GroupNumber, NodeId> = FxHashMap::default();
        for node in tree.ids() {
            if let NodeKind::Group(number, _) = tree[node].kind {
                by_number.entry(number).or_insert(node);
            }
        }
        let mut groups = FxHashMap::default();
        for &(call, referent) in &self.written {
            meanings.budget.spend(tree.group_names.len())?;
            let mut numbers = groups_called(referent, cursor, &tree);
            let group = match (numbers.next(), numbers.next()) {
                (Some(number), None) => Ok(by_number[&number]),
                (None, _) => Err(Error::syntax("this calls a group that does not exist")),
                _ => Err(Error::unsupported(
                    "calls of a name that several groups have are not supported",
                )),
            };
            groups.insert(call, group.map_err(|error| tree.blame(error, &tree[call]))?);
        }
        let calls = self.written.iter().map(|call| call.0).collect();
        Ok(Self { written: Vec::new(), first: Some(FirstTree { tree, calls, groups }) })
    }
}

struct GroupCopy<'a, 't, 'b> {
    first: &'a FirstTree,
    tree: &'a mut Tree,
    /// That of the call, which all nodes of the copy get.
    span: Span,
    meanings: &'a mut Meanings<'t, 'b>,
    /// The calls that are being copied.
    entered: Vec<NodeId>,
}

impl GroupCopy<'_, '_, '_> {
    fn copy(&mut self, node: NodeId, depth: u32) -> Result<NodeId> {
        if depth > 2 * MAX_NESTING {
            return Err(nested_too_deep());
        }
        self.meanings.budget.spend(4)?;
        self.meanings.memory.grow(2 * size_of::<Node>())?;
        let source = &self.first.tree;
        if let Some(&group) = self.first.groups.get(&node) {
            if self.entered.contains(&node) {
                return Err(Error::unsupported("recursive patterns are not supported"));
            }
            self.entered.push(node);
            let copy = self.copy(group, depth + 1);
            self.entered.pop();
            return copy;
        }
        let parts = source.below(&source[node]).iter().map(|&part| self.copy(part, depth + 1));
        let parts = parts.collect::<Result<Vec<_>>>()?;
        let kind = match source[node].kind {
            NodeKind::Concat(_) => return Ok(self.tree.concat(&parts, self.span)),
            NodeKind::Choice(_) => return Ok(self.tree.choice(&parts, self.span)),
            NodeKind::Group(..) if !source.rules.is_some_and(|rules| rules.calls_set_groups) => {
                return Ok(parts[0]);
            }
            NodeKind::Group(number, _) => NodeKind::Group(number, parts[0]),
            NodeKind::Repeat(repetition) => {
                NodeKind::Repeat(Repetition { body: parts[0], ..repetition })
            }
            NodeKind::Atomic(_) => NodeKind::Atomic(parts[0]),
            NodeKind::Look(direction, sign, _) => NodeKind::Look(direction, sign, parts[0]),
            NodeKind::Reference(_) | NodeKind::MatchStart => {
                return Err(Error::unsupported(
                    r"calls of a group with a back-reference or \K are not supported",
                ));
            }
            ref leaf => leaf.clone(),
        };
        Ok(self.tree.add(kind, self.span))
    }
}
