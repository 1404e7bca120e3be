//! Back-references: finding their groups, and refusing those that are not regular.
//!
//! A back-reference to a group that can hold only finitely many strings is regular, since an
//! automaton can remember which one it holds.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::cursor::PatternCursor;
use super::dialect::{Dialect, Referable};
use super::lexeme::Referent;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::syntax::expr::Direction;
use crate::syntax::shape::Shape;
use crate::syntax::tree::{GroupNumber, Node, NodeId, NodeKind, Reference, Span, Tree};

/// Which groups an automaton remembers is kept in one word.
pub(crate) const MOST_REFERRED_GROUPS: usize = 64;

/// What the parser knows of the groups and back-references so far.
#[derive(Default)]
pub(super) struct References {
    /// The node of each closed group, by its number less one.
    closed: Vec<Option<NodeId>>,
    /// Some number has several groups, so the first does not tell their lengths.
    has_shared_numbers: bool,
    written: Vec<(NodeId, Referent)>,
}

/// Where a back-reference stands.
pub(super) struct ReferenceSite {
    pub(super) is_in_look_behind: bool,
    /// The finished branches of the choices that it stands in.
    pub(super) other_branches: Vec<Range<usize>>,
}

impl References {
    pub(super) fn close_group(&mut self, number: GroupNumber, node: NodeId) {
        let index = number as usize - 1;
        if self.closed.len() <= index {
            self.closed.resize(index + 1, None);
        }
        self.has_shared_numbers |= self.closed[index].is_some();
        self.closed[index] = Some(node);
    }

    /// Adds the node of a back-reference. Its group is filled in by [`finish`](Self::finish).
    pub(super) fn add(
        &mut self,
        referent: Referent,
        around: &ReferenceSite,
        dialect: &Dialect,
        cursor: &mut PatternCursor,
        tree: &mut Tree,
    ) -> Result<NodeId> {
        let earlier = groups_called(referent, cursor, tree).collect_vec();
        if around.is_in_look_behind || !dialect.rules.rounds_clear_groups || earlier.is_empty() {
            return self.add_one(referent, around, dialect, cursor, tree);
        }
        // Of JavaScript's groups with one name, at most one is set. A later one is not yet.
        let nodes = earlier
            .into_iter()
            .map(|number| self.add_one(Referent::Number(number), around, dialect, cursor, tree));
        let nodes: Vec<_> = nodes.try_collect()?;
        Ok(tree.concat(&nodes, tree[nodes[0]].span))
    }

    fn add_one(
        &mut self,
        referent: Referent,
        around: &ReferenceSite,
        dialect: &Dialect,
        cursor: &mut PatternCursor,
        tree: &mut Tree,
    ) -> Result<NodeId> {
        cursor.unpaid_work += tree.group_names.len();
        let number = groups_called(referent, cursor, tree).next();
        let group = number
            .and_then(|number| *self.closed.get(number as usize - 1)?)
            .map(|node| &tree[node]);
        let is_elsewhere = |group: &Node| {
            around
                .other_branches
                .iter()
                .any(|branches| branches.contains(&group.span.range().start))
        };
        match dialect.referable {
            Referable::Closed | Referable::ClosedOnTheWay if group.is_none() => {
                return Err(Error::syntax("this refers to no group that ends before it"));
            }
            Referable::ClosedOnTheWay if group.is_some_and(is_elsewhere) => {
                return Err(Error::syntax("this refers to a group in another branch"));
            }
            _ => {}
        }
        let known = group
            .map(|group| group.shape)
            .filter(|_| !self.has_shared_numbers && cursor.reset_depth == 0);
        let shape = match known {
            None if around.is_in_look_behind => {
                return Err(Error::unsupported(
                    "back-references from a look-behind to a later or shared group are not supported",
                ));
            }
            // Each round unsets its groups, so one that has not ended holds nothing.
            None if dialect.rules.rounds_clear_groups => Shape::of_reference(0, 0),
            None => Shape::of_reference(0, u64::MAX),
            Some(group) if dialect.rules.unset_group_is_empty => {
                Shape::of_reference(0, group.longest)
            }
            Some(group) => Shape {
                is_rigid: group.is_rigid,
                ..Shape::of_reference(group.shortest, group.longest)
            },
        };
        let reference =
            Reference { group: 0, caseless: dialect.caseless_reference, flags: cursor.flags };
        let node = tree
            .add(NodeKind::Reference(reference), Span::new(cursor.span().start, cursor.offset()));
        tree.node_mut(node).shape = shape;
        self.written.push((node, referent));
        Ok(node)
    }

    pub(super) fn finish(
        &self,
        cursor: &PatternCursor,
        tree: &mut Tree,
        budget: &Budget,
    ) -> Result<()> {
        for &(node, referent) in &self.written {
            budget.spend(tree.group_names.len())?;
            let number = match groups_called(referent, cursor, tree).at_most_one().map_err(drop) {
                Ok(Some(number)) => Ok(number),
                Ok(None) => Err(Error::syntax("this refers to a group that does not exist")),
                Err(()) => Err(Error::unsupported(
                    "back-references to a name that several groups have are not supported",
                )),
            };
            let number = number.map_err(|error| tree.blame(error, &tree[node]))?;
            if let NodeKind::Reference(reference) = &mut tree.node_mut(node).kind {
                reference.group = number;
            }
        }
        Ok(())
    }
}

pub(super) fn groups_called<'a>(
    referent: Referent,
    cursor: &'a PatternCursor,
    tree: &'a Tree,
) -> impl Iterator<Item = GroupNumber> + 'a {
    let is_called = move |number: GroupNumber, name: Option<&str>| match referent {
        Referent::Number(wanted) => number == wanted,
        Referent::Name(wanted) => name == Some(&cursor.referred_names[wanted]),
    };
    let groups = (1..).zip(&tree.group_names);
    groups.filter(move |(number, name)| is_called(*number, name.as_deref())).map(|group| group.0)
}

/// A group, with the innermost look-around that it stands in.
struct Referred<'a> {
    group: &'a Node,
    look: Option<&'a Node>,
    is_in_look_behind: bool,
}

/// Refuses the back-references that no automaton here can follow.
pub(crate) fn check_regular(tree: &Tree, budget: &Budget) -> Result<()> {
    let mut groups: Vec<Vec<Referred>> = tree.group_names.iter().map(|_| Vec::new()).collect();
    let mut references = Vec::new();
    tree.walk(|node, around| match node.kind {
        NodeKind::Group(number, _) => {
            let mut looks =
                around.iter().copied().filter(|outer| matches!(outer.kind, NodeKind::Look(..)));
            let is_in_look_behind = looks
                .clone()
                .any(|look| matches!(look.kind, NodeKind::Look(Direction::Behind, ..)));
            groups[number as usize - 1].push(Referred {
                group: node,
                look: looks.next_back(),
                is_in_look_behind,
            });
        }
        NodeKind::Reference(reference) => references.push((node, reference.group)),
        _ => {}
    });
    let mut referred = FxHashSet::default();
    for (node, number) in references {
        referred.insert(number);
        budget.spend(groups[number as usize - 1].len())?;
        let obstacle = groups[number as usize - 1].iter().find_map(|group| obstacle(node, group));
        let too_many = (referred.len() > MOST_REFERRED_GROUPS).then_some("to more than 64 groups");
        if let Some(which) = obstacle.or(too_many) {
            let error = Error::unsupported(format!("back-references {which} are not supported"));
            return Err(tree.blame(error, node));
        }
    }
    Ok(())
}

/// Completes "back-references ... are not supported".
fn obstacle(reference: &Node, referred: &Referred) -> Option<&'static str> {
    let is_outside = |look: &Node| !look.span.range().contains(&reference.span.range().start);
    if referred.group.shape.longest == u64::MAX {
        Some("to a group that can hold infinitely many strings")
    } else if referred.is_in_look_behind {
        Some("to a group within a look-behind")
    } else if referred.look.is_some_and(is_outside) {
        Some("to a group within a look-ahead, from outside it,")
    } else {
        None
    }
}
