//! Branches, groups and repetitions. Open groups are on a stack of the parser's own.

use std::ops::Range;
use std::sync::Arc;

use super::bracket;
use super::cursor::{After, PatternCursor};
use super::dialect::{Dialect, LookBehind, Suffix};
use super::lexeme::{Lexeme, Opening, Referent, next_lexeme};
use super::meanings::{Meanings, Member};
use super::references::{ReferenceSite, References};
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::{Error, Result};
use crate::base::limits::{Budget, MAX_NESTING, nested_too_deep};
use crate::syntax::expr::Direction;
use crate::syntax::flags::Flags;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{
    Anchor, Greed, GroupNumber, Node, NodeId, NodeKind, Repetition, Span, Tree, Unit,
};
use crate::syntax::utf8::add_encoded;

/// What a tree takes at most, for each byte of a pattern.
const TREE_BYTES_PER_BYTE: usize = 2 * size_of::<Node>();

/// PCRE2 holds the length of a look-behind in 16 bits.
const MAX_RIGID_LENGTH: u64 = 0xFFFF;

pub(crate) struct Parsed {
    pub(crate) tree: Tree,
    /// The first text that the engine only tolerates, such as `\e` for `e`.
    pub(crate) stray: Option<Range<usize>>,
}

/// Gives the tree of a fragment, from its name and the flags where it is used.
pub(crate) type FragmentSource<'f> = dyn FnMut(&str, Flags) -> Result<Arc<Tree>> + 'f;

/// Parses the bytes `body` of `text`, in a dialect without fragments.
pub(crate) fn parse(
    text: &str,
    body: Range<usize>,
    dialect: &Dialect,
    flags: Flags,
    budget: &Budget,
) -> Result<Parsed> {
    let none = &mut |_: &str, _| unreachable!("the dialect has no spelling for a fragment");
    parse_with_fragments(text, body, dialect, flags, none, budget)
}

pub(crate) fn parse_with_fragments(
    text: &str,
    body: Range<usize>,
    dialect: &Dialect,
    flags: Flags,
    fragments: &mut FragmentSource,
    budget: &Budget,
) -> Result<Parsed> {
    let _tree = budget.reserve(body.len().saturating_mul(TREE_BYTES_PER_BYTE))?;
    let mut parser = Parser {
        dialect,
        tree: Tree::new(text, dialect.unit),
        items: Vec::with_capacity(32),
        item_start: body.start,
        branches: Vec::new(),
        level: Level::new(0, 0, body.start),
        outer: Vec::new(),
        references: References::default(),
        cursor: PatternCursor::new(text, body, dialect.unit, flags),
        meanings: Meanings::new(dialect.meaning, budget)?,
        fragments,
    };
    parser.tree.rules = Some(dialect.rules);
    parser.pattern().map_err(|error| match error.span() {
        Some(_) => error,
        None => error.at(text, parser.cursor.span()),
    })?;
    Ok(Parsed { tree: parser.tree, stray: parser.cursor.stray })
}

/// The innermost open group, or the whole pattern.
#[derive(Clone, Copy)]
struct Level {
    /// Where its parts of the parser's `items` and `branches` begin.
    first_item: usize,
    first_branch: usize,
    /// Where its first branch and its current one begin in the text.
    start: usize,
    branch_start: usize,
}

impl Level {
    fn new(first_item: usize, first_branch: usize, start: usize) -> Self {
        Self { first_item, first_branch, start, branch_start: start }
    }
}

/// An open group, with what to go back to when it closes.
struct Opened {
    opening: Opening,
    span: Range<usize>,
    level: Level,
    flags: Flags,
    /// The number of the last group opened before it.
    groups_before: GroupNumber,
    /// In a branch reset, the highest number given in the branches so far.
    most_groups: GroupNumber,
}

struct Parser<'t, 'a, 'f> {
    dialect: &'a Dialect,
    cursor: PatternCursor<'t>,
    tree: Tree,
    /// The items of the current branch of each open group, outermost first.
    items: Vec<NodeId>,
    /// Where the last item begins, with any parenthesis around it.
    item_start: usize,
    /// The finished branches of each open group, outermost first.
    branches: Vec<NodeId>,
    level: Level,
    outer: Vec<Opened>,
    references: References,
    meanings: Meanings<'t, 'a>,
    fragments: &'a mut FragmentSource<'f>,
}

impl<'t> Parser<'t, '_, '_> {
    fn pattern(&mut self) -> Result<()> {
        loop {
            self.dialect.advance(&mut self.cursor, self.meanings.budget)?;
            let Some(lexeme) = next_lexeme(&mut self.cursor, self.dialect.tokens)? else { break };
            self.cursor.after = self.step(lexeme)?;
            if self.items.last().is_some_and(|&item| self.tree[item].shape.height > MAX_NESTING) {
                return Err(nested_too_deep());
            }
        }
        if let Some(opened) = self.outer.pop() {
            return Err(Error::syntax("unclosed group").at(&self.tree.source, opened.span));
        }
        self.end_branch();
        let root = self.join_branches();
        debug_assert_eq!(root, self.tree.root());
        self.references.finish(&self.cursor, &mut self.tree, self.meanings.budget)
    }

    fn step(&mut self, lexeme: Lexeme<'t>) -> Result<After> {
        let flags = self.cursor.flags;
        let previous_start = self.item_start;
        self.item_start = self.cursor.span().start;
        let (node, after) = match lexeme {
            Lexeme::Char(c) => (self.character(c)?, After::Atom),
            Lexeme::Byte(byte) => (self.add(NodeKind::Set(CharSet::single(byte))), After::Atom),
            Lexeme::Class(class, sign) => {
                let set = self.meanings.of(Member::Class(class, sign), flags)?;
                (self.class(set)?, After::Atom)
            }
            Lexeme::Set(set) => (self.class(set(flags))?, After::Atom),
            Lexeme::Bracket => {
                let set = bracket::read(self.dialect, &mut self.cursor, &mut self.meanings)?;
                (self.class(set)?, After::Atom)
            }
            Lexeme::OwnBracket(read) => {
                let set = read(&mut self.cursor, &mut self.meanings)?;
                (self.class(set)?, After::Atom)
            }
            Lexeme::LineBreak(singles) => (self.line_break(singles), After::Atom),
            Lexeme::Fragment(name) => {
                let fragment = (self.fragments)(name, flags)?;
                (self.add(NodeKind::Fragment(fragment)), After::Atom)
            }
            Lexeme::Anchor(spell) => {
                (self.add(NodeKind::Anchor(Anchor { spell, flags })), After::Anchor)
            }
            Lexeme::Reference(referent) => (self.reference(referent)?, After::Atom),
            Lexeme::SearchStart => (self.add(NodeKind::SearchStart), After::Anchor),
            Lexeme::MatchStart => (self.add(NodeKind::MatchStart), After::Anchor),
            Lexeme::Repeat(min, max) => {
                self.item_start = previous_start;
                (self.repeat(Counts { min, max })?, After::Repeat)
            }
            Lexeme::Close => self.close()?,
            Lexeme::Open(opening) => return self.open(opening).map(|()| After::BranchStart),
            Lexeme::Or => {
                self.next_branch();
                return Ok(After::BranchStart);
            }
            Lexeme::Setting(flags) => {
                (self.cursor.flags, self.item_start) = (flags, previous_start);
                return Ok(After::Setting);
            }
            Lexeme::Read(_) | Lexeme::Refused(_) | Lexeme::Invalid(_) => {
                unreachable!("`next_lexeme` resolves these")
            }
        };
        self.items.push(node);
        Ok(after)
    }

    /// The text of the item that has just been read.
    fn item_span(&self) -> Span {
        Span::new(self.item_start, self.cursor.offset())
    }

    #[inline]
    fn add(&mut self, kind: NodeKind) -> NodeId {
        self.tree.add(kind, self.item_span())
    }

    fn character(&mut self, c: CodePoint) -> Result<NodeId> {
        let (first, second) = self.cursor.units(c);
        let mut set = self.meanings.of(Member::Char(first), self.cursor.flags)?;
        if let Some(second) = second {
            let first = self.add(NodeKind::Set(set));
            self.items.push(first);
            set = self.meanings.of(Member::Char(second), self.cursor.flags)?;
        }
        match self.tree.unit {
            Unit::Byte => self.encoded(&set),
            Unit::Char | Unit::Utf16 => Ok(self.add(NodeKind::Set(set))),
        }
    }

    /// Over bytes, the flag `u` makes a class one of characters.
    fn class(&mut self, set: CharSet) -> Result<NodeId> {
        match self.tree.unit {
            Unit::Byte if self.cursor.flags.has('u') => self.encoded(&set),
            Unit::Byte => {
                Ok(self.add(NodeKind::Set(set.intersection(&CharSet::range(0u8, 0xFFu8)))))
            }
            Unit::Char | Unit::Utf16 => Ok(self.add(NodeKind::Set(set))),
        }
    }

    fn encoded(&mut self, set: &CharSet) -> Result<NodeId> {
        let nodes_before = self.tree.nodes().len();
        let node = add_encoded(set, self.item_span(), &mut self.tree);
        let added = &self.tree.nodes()[nodes_before + 1..];
        self.meanings.budget.spend(added.len())?;
        self.meanings.memory.grow(size_of_val(added))?;
        Ok(node)
    }

    fn reference(&mut self, referent: Referent) -> Result<NodeId> {
        let is_behind =
            |opened: &Opened| matches!(opened.opening, Opening::Look(Direction::Behind, _));
        let levels = self.outer.iter().map(|opened| opened.level).chain([self.level]);
        let around = ReferenceSite {
            is_in_look_behind: self.outer.iter().any(is_behind),
            other_branches: &mut levels.map(|level| level.start..level.branch_start),
        };
        self.references.add(referent, around, self.dialect, &mut self.cursor, &mut self.tree)
    }

    /// `(?>\r\n|[singles])`
    fn line_break(&mut self, singles: &str) -> NodeId {
        let [cr, lf, single] =
            ["\r", "\n", singles].map(|text| self.add(NodeKind::Set(CharSet::of(text))));
        let both = self.tree.concat(&[cr, lf], self.item_span());
        let either = self.tree.choice(&[both, single], self.item_span());
        self.add(NodeKind::Atomic(either))
    }

    fn repeat(&mut self, counts: Counts) -> Result<NodeId> {
        let after = self.cursor.after;
        let may_repeat =
            self.items.len() > self.level.first_item && self.dialect.repeatable.contains(&after);
        let Some(mut body) = self.items.pop().filter(|_| may_repeat) else {
            return Err(Error::syntax(match after {
                After::Repeat => "a repetition cannot be repeated without a group around it",
                After::Anchor | After::LookAhead | After::LookBehind => {
                    "this assertion cannot be repeated"
                }
                _ => "there is nothing to repeat",
            }));
        };
        if counts.max.is_some_and(|max| max < counts.min) {
            return Err(Error::syntax("the counts of this repetition are out of order"));
        }
        let suffix = (self.dialect.suffix)(&mut self.cursor)?;
        let operator = Span::new(self.cursor.span().start, self.cursor.offset());
        if suffix == Suffix::PossessiveRounds {
            body = self.tree.add(NodeKind::Atomic(body), operator);
        }
        let greed = if suffix == Suffix::Lazy { Greed::Lazy } else { Greed::Greedy };
        let node = self.add(NodeKind::Repeat(Repetition { body, counts, greed, operator }));
        // PCRE2 lets a repeated look-ahead stand in a look-behind, whatever its counts.
        self.tree.node_mut(node).shape.is_rigid |= after == After::LookAhead;
        (self.dialect.check_repeat)(self.tree[node].shape, counts)?;
        Ok(match suffix {
            Suffix::Greedy | Suffix::Lazy => node,
            Suffix::Possessive | Suffix::PossessiveRounds => {
                self.tree.add(NodeKind::Atomic(node), operator)
            }
        })
    }

    /// The branch ends before the current lexeme.
    fn end_branch(&mut self) {
        let span = Span::new(self.level.branch_start, self.cursor.span().start);
        let branch = self.tree.concat(&self.items[self.level.first_item..], span);
        self.items.truncate(self.level.first_item);
        self.branches.push(branch);
    }

    fn next_branch(&mut self) {
        self.end_branch();
        self.level.branch_start = self.cursor.offset();
        if let Some(opened) = self.outer.last_mut()
            && opened.opening == Opening::BranchReset
        {
            opened.most_groups = opened.most_groups.max(self.cursor.groups);
            self.cursor.groups = opened.groups_before;
        }
    }

    fn join_branches(&mut self) -> NodeId {
        let span = Span::new(self.level.start, self.cursor.span().start);
        let choice = self.tree.choice(&self.branches[self.level.first_branch..], span);
        self.branches.truncate(self.level.first_branch);
        choice
    }

    fn open(&mut self, opening: Opening) -> Result<()> {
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
            Opening::Named(name) => self.number_group(Some(name)),
            Opening::Flagged(flags) => cursor.flags = flags,
            Opening::Look(..) => cursor.look_depth += 1,
            Opening::BranchReset => cursor.reset_depth += 1,
            Opening::Plain | Opening::Atomic => {}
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

    fn close(&mut self) -> Result<(NodeId, After)> {
        let opened = self.outer.pop().ok_or_else(|| Error::syntax("unopened group"))?;
        self.item_start = opened.span.start;
        self.end_branch();
        if let Opening::Look(Direction::Behind, _) = opened.opening {
            self.check_behind().map_err(|error| self.cursor.blame_since(self.item_start, error))?;
        }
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
            Opening::Plain | Opening::Flagged(_) => (body, After::Atom),
        })
    }

    /// Checks the branches of the current group, which is a look-behind.
    fn check_behind(&self) -> Result<()> {
        let branches = &self.branches[self.level.first_branch..];
        let mut shapes = branches.iter().map(|&branch| self.tree[branch].shape);
        let length = self.tree[branches[0]].shape.longest;
        match self.dialect.look_behind {
            LookBehind::OneLength if !shapes.all(|s| s.has_one_length() && s.longest == length) => {
                Err(Error::syntax("in this syntax a look-behind must have one fixed length"))
            }
            LookBehind::RigidBranches
                if !shapes.all(|s| s.is_rigid && s.longest <= MAX_RIGID_LENGTH) =>
            {
                Err(Error::syntax(format!(
                    "in this syntax each branch of a look-behind must have a fixed length, of at \
                     most {MAX_RIGID_LENGTH}"
                )))
            }
            _ => Ok(()),
        }
    }
}
