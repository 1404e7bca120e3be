//! The state of the parser, and how it opens and closes branches and groups.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::calls::Calls;
use super::cursor::{After, PatternCursor};
use super::dialect::Dialect;
use super::lexeme::Opening;
use super::meanings::Meanings;
use super::references::References;
use crate::base::charset::CodePoint;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_NESTING, nested_too_deep};
use crate::syntax::expr::Direction;
use crate::syntax::flags::Flags;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{Greed, GroupNumber, NodeId, NodeKind, Repetition, Span, Tree};

/// Gives the tree of a fragment, from its name and the flags where it is used.
pub(crate) type FragmentSource<'f> = dyn FnMut(&str, Flags) -> Result<Arc<Tree>> + 'f;

/// The innermost open group, or the whole pattern.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// Where its parts of the parser's `items` and `branches` begin.
    pub(super) first_item: usize,
    pub(super) first_branch: usize,
    /// Where its first branch and its current one begin in the text.
    pub(super) start: usize,
    pub(super) branch_start: usize,
}

impl Level {
    pub(super) fn new(first_item: usize, first_branch: usize, start: usize) -> Self {
        Self { first_item, first_branch, start, branch_start: start }
    }
}

/// An open group, with what to go back to when it closes.
pub(super) struct Opened {
    pub(super) opening: Opening,
    pub(super) span: Range<usize>,
    pub(super) level: Level,
    pub(super) flags: Flags,
    /// The number of the last group opened before it.
    pub(super) groups_before: GroupNumber,
    /// In a branch reset, the highest number given in the branches so far.
    pub(super) most_groups: GroupNumber,
}

pub(crate) struct PatternParser<'t, 'a, 'f> {
    pub(super) dialect: &'a Dialect,
    pub(super) cursor: PatternCursor<'t>,
    pub(super) tree: Tree,
    /// The items of the current branch of each open group, outermost first.
    pub(super) items: Vec<NodeId>,
    /// Where the last item begins, with any parenthesis around it.
    pub(super) item_start: usize,
    /// Where case is fully folded: the characters of the last items, as far as they are plain ones.
    pub(super) letters: Vec<CodePoint>,
    /// The finished branches of each open group, outermost first.
    pub(super) branches: Vec<NodeId>,
    pub(super) level: Level,
    pub(super) outer: Vec<Opened>,
    /// Where the last group of each name began.
    pub(super) name_starts: FxHashMap<usize, usize>,
    pub(super) calls: Calls,
    pub(super) references: References,
    pub(super) meanings: Meanings<'t, 'a>,
    pub(super) fragments: &'a mut FragmentSource<'f>,
}

impl PatternParser<'_, '_, '_> {
    /// The text of the item that has just been read.
    pub(super) fn item_span(&self) -> Span {
        Span::new(self.item_start, self.cursor.offset())
    }

    #[inline]
    pub(super) fn add(&mut self, kind: NodeKind) -> NodeId {
        self.tree.add(kind, self.item_span())
    }

    /// The finished branches of the choices that are open.
    pub(super) fn other_branches(&self) -> Vec<Range<usize>> {
        let levels = self.outer.iter().map(|opened| opened.level).chain([self.level]);
        levels.map(|level| level.start..level.branch_start).collect()
    }

    /// Closes the groups that have no parenthesis of their own.
    pub(super) fn close_flagged_rests(&mut self) -> Result<()> {
        while self
            .outer
            .last()
            .is_some_and(|opened| matches!(opened.opening, Opening::FlaggedRest(_)))
        {
            let (node, _) = self.close()?;
            self.items.push(node);
        }
        Ok(())
    }

    /// JavaScript lets groups share a name only in different branches.
    fn check_name(&mut self, name: usize) -> Result<()> {
        let earlier = self.name_starts.insert(name, self.cursor.span().start);
        let is_apart =
            |start: usize| self.other_branches().iter().any(|branches| branches.contains(&start));
        match earlier.is_none_or(is_apart) {
            true => Ok(()),
            false => Err(Error::syntax("duplicate group name")),
        }
    }

    /// The branch ends before the current lexeme.
    pub(super) fn end_branch(&mut self) {
        let span = Span::new(self.level.branch_start, self.cursor.span().start);
        let branch = self.tree.concat(&self.items[self.level.first_item..], span);
        self.items.truncate(self.level.first_item);
        self.branches.push(branch);
    }

    pub(super) fn next_branch(&mut self) {
        self.end_branch();
        self.level.branch_start = self.cursor.offset();
        if let Some(opened) = self.outer.last_mut()
            && opened.opening == Opening::BranchReset
        {
            opened.most_groups = opened.most_groups.max(self.cursor.groups);
            self.cursor.groups = opened.groups_before;
        }
    }

    pub(super) fn join_branches(&mut self) -> NodeId {
        let span = Span::new(self.level.start, self.cursor.span().start);
        let choice = self.tree.choice(&self.branches[self.level.first_branch..], span);
        self.branches.truncate(self.level.first_branch);
        choice
    }

    pub(super) fn open(&mut self, opening: Opening) -> Result<()> {
        if self.outer.len() >= MAX_NESTING as usize {
            return Err(nested_too_deep());
        }
        let cursor = &mut self.cursor;
        self.outer.push(Opened {
            opening,
            span: cursor.span(),
            level: self.level,
            flags: cursor.flags,
            groups_before: cursor.groups,
            most_groups: cursor.groups,
        });
        self.level = Level::new(self.items.len(), self.branches.len(), cursor.offset());
        cursor.depth += 1;
        match opening {
            Opening::Capture => self.number_group(None),
            Opening::Named(name) => {
                self.number_group(Some(name));
                if self.dialect.rules.rounds_clear_groups {
                    self.check_name(name)?;
                }
            }
            Opening::Flagged(flags) | Opening::FlaggedRest(flags) => cursor.flags = flags,
            Opening::Look(direction, _) => {
                cursor.look_depth += 1;
                cursor.behind_depth += usize::from(direction == Direction::Behind);
            }
            Opening::BranchReset => cursor.reset_depth += 1,
            Opening::Plain | Opening::Atomic | Opening::Definitions => {}
        }
        Ok(())
    }

    fn number_group(&mut self, name: Option<usize>) {
        self.cursor.groups += 1;
        // A branch reset gives a number again, and has no names.
        if self.tree.group_names.len() < self.cursor.groups as usize {
            self.tree.group_names.push(name.map(|name| self.cursor.names[name].as_str().into()));
        }
    }

    pub(super) fn close(&mut self) -> Result<(NodeId, After)> {
        let opened = self.outer.pop().ok_or_else(|| Error::syntax("unopened group"))?;
        self.item_start = opened.span.start;
        self.end_branch();
        let branches = &self.branches[self.level.first_branch..];
        let checked = match opened.opening {
            Opening::Look(Direction::Behind, sign) if !self.calls.has_placeholders() => {
                self.meanings.budget.spend(self.cursor.offset() - self.item_start)?;
                (self.dialect.check_behind)(&self.tree, branches, sign, self.cursor.flags)
            }
            Opening::Definitions if branches.len() > 1 => {
                Err(Error::syntax("DEFINE takes only one branch"))
            }
            _ => Ok(()),
        };
        checked.map_err(|error| self.cursor.blame_since(self.item_start, error))?;
        let body = self.join_branches();
        self.level = opened.level;
        self.cursor.groups = self.cursor.groups.max(opened.most_groups);
        self.cursor.flags = opened.flags;
        self.cursor.depth -= 1;
        Ok(match opened.opening {
            Opening::Capture | Opening::Named(_) => {
                let number = opened.groups_before + 1;
                let group = self.add(NodeKind::Group(number, body));
                self.references.close_group(number, group);
                (group, After::Atom)
            }
            Opening::Atomic => (self.add(NodeKind::Atomic(body)), After::Atom),
            Opening::Look(direction, sign) => {
                self.cursor.look_depth -= 1;
                self.cursor.behind_depth -= usize::from(direction == Direction::Behind);
                let after = match direction {
                    Direction::Ahead => After::LookAhead,
                    Direction::Behind => After::LookBehind,
                };
                (self.add(NodeKind::Look(direction, sign, body)), after)
            }
            Opening::BranchReset => {
                self.cursor.reset_depth -= 1;
                (body, After::Atom)
            }
            Opening::Definitions => {
                let (counts, operator) = (Counts { min: 0, max: Some(0) }, Span::default());
                let node = self.add(NodeKind::Repeat(Repetition {
                    body,
                    counts,
                    greed: Greed::Greedy,
                    operator,
                }));
                self.tree.node_mut(node).shape.is_rigid = true;
                (node, After::Atom)
            }
            Opening::Plain | Opening::Flagged(_) | Opening::FlaggedRest(_) => (body, After::Atom),
        })
    }
}
