//! From lexemes to the items of a branch. Open groups are on a stack of the parser's own.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::bracket::read_bracket;
use super::calls::Calls;
use super::cursor::{After, PatternCursor};
use super::dialect::{Dialect, Suffix};
use super::groups::{FragmentSource, Level, PatternParser};
use super::lexeme::{Lexeme, Referent, next_lexeme};
use super::meanings::{Meanings, Member};
use super::references::{ReferenceSite, References};
use super::strings::fully_folded;
use crate::base::charset::{CharSet, CodePoint};
use crate::base::error::{Error, Result};
use crate::base::limits::{Budget, MAX_NESTING, nested_too_deep};
use crate::syntax::flags::Flags;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{Anchor, Greed, Node, NodeId, NodeKind, Repetition, Span, Tree, Unit};
use crate::syntax::utf8::add_encoded;

/// What a tree takes at most, for each byte of a pattern.
const TREE_BYTES_PER_BYTE: usize = 2 * size_of::<Node>();

pub(crate) struct Parsed {
    pub(crate) tree: Tree,
    /// The first text that the engine only tolerates, such as `\e` for `e`.
    pub(crate) stray: Option<Range<usize>>,
}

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
    let mut calls = Calls::default();
    loop {
        let mut parser =
            PatternParser::boxed(text, body.clone(), dialect, flags, fragments, calls, budget)?;
        parser.pattern().map_err(|error| match error.span() {
            Some(_) => error,
            None => error.at(text, parser.cursor.span()),
        })?;
        if !parser.calls.has_placeholders() {
            return Ok(Parsed { tree: parser.tree, stray: parser.cursor.stray });
        }
        calls = parser.calls.resolved(parser.tree, &parser.cursor, &parser.meanings)?;
    }
}

impl<'t, 'p, 'f> PatternParser<'t, 'p, 'f> {
    /// Fragments nest by recursion through the parser, so it is kept off the stack.
    fn boxed(
        text: &'t str,
        body: Range<usize>,
        dialect: &'p Dialect,
        flags: Flags,
        fragments: &'p mut FragmentSource<'f>,
        calls: Calls,
        budget: &'p Budget,
    ) -> Result<Box<Self>> {
        let mut parser = Self {
            dialect,
            tree: Tree::new(text, dialect.unit),
            items: Vec::with_capacity(32),
            item_start: body.start,
            letters: Vec::new(),
            branches: Vec::new(),
            level: Level::new(0, 0, body.start),
            outer: Vec::new(),
            name_starts: FxHashMap::default(),
            references: References::default(),
            calls,
            cursor: PatternCursor::new(text, body, dialect.unit, flags),
            meanings: Meanings::new(dialect.meaning, budget)?,
            fragments,
        };
        parser.tree.rules = Some(dialect.rules);
        Ok(Box::new(parser))
    }

    fn pattern(&mut self) -> Result<()> {
        loop {
            self.dialect.advance(&mut self.cursor, self.meanings.budget)?;
            let lexeme = next_lexeme(&mut self.cursor, self.dialect.tokens)?;
            if self.dialect.folds_fully {
                self.fold_letters(lexeme)?;
            }
            if matches!(lexeme, None | Some(Lexeme::Close)) {
                self.close_flagged_rests()?;
            }
            let Some(lexeme) = lexeme else { break };
            self.cursor.after = match lexeme {
                Lexeme::Fragment(name) => self.fragment(name)?,
                _ => self.step(lexeme)?,
            };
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

    /// Apart from [`step`](Self::step), whose frame is too large to recurse through.
    fn fragment(&mut self, name: &str) -> Result<After> {
        self.item_start = self.cursor.span().start;
        let fragment = (self.fragments)(name, self.cursor.flags)?;
        let node = self.add(NodeKind::Fragment(fragment));
        self.items.push(node);
        Ok(After::Atom)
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
                let set = read_bracket(self.dialect, &mut self.cursor, &mut self.meanings)?;
                (self.class(set)?, After::Atom)
            }
            Lexeme::OwnBracket(read) => {
                let set = read(&mut self.cursor, &mut self.meanings)?;
                (self.class(set)?, After::Atom)
            }
            Lexeme::StringBracket(read) => {
                let class = read(&mut self.cursor, &mut self.meanings)?;
                let (span, before) = (self.item_span(), self.tree.nodes().len());
                let node = class.add_to(&mut self.tree, flags.has('i'), span);
                self.meanings.memory.grow(size_of_val(&self.tree.nodes()[before + 1..]))?;
                (node, After::Atom)
            }
            Lexeme::LineBreak(singles) => {
                let either = self.line_break(singles);
                (self.add(NodeKind::Atomic(either)), After::Atom)
            }
            Lexeme::YieldingLineBreak(singles) => (self.line_break(singles), After::Atom),
            Lexeme::Call(referent) => {
                let span = self.item_span();
                (self.calls.add(referent, span, &mut self.tree, &mut self.meanings)?, After::Atom)
            }
            Lexeme::Anchors(spells) => {
                let [first, second] =
                    spells.map(|spell| self.add(NodeKind::Anchor(Anchor { spell, flags })));
                self.items.push(first);
                (second, After::LookAhead)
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
            Lexeme::Fragment(_)
            | Lexeme::Read(_)
            | Lexeme::Refused(_)
            | Lexeme::Invalid(_)
            | Lexeme::Intersection => {
                unreachable!("these are resolved before, or stand only in brackets")
            }
        };
        self.items.push(node);
        Ok(after)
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

    /// Gathers plain characters, and folds them together once `next` ends their run.
    fn fold_letters(&mut self, next: Option<Lexeme>) -> Result<()> {
        let repeated = match next {
            Some(Lexeme::Char(c)) if self.cursor.flags.has('i') => {
                self.letters.push(c);
                return Ok(());
            }
            Some(Lexeme::Repeat(..)) => 1,
            _ => 0,
        };
        let letters = std::mem::take(&mut self.letters);
        let (run, last) = letters.split_at(letters.len().saturating_sub(repeated));
        let plain = self.items.split_off(self.items.len() - letters.len());
        for (run, plain) in [(run, &plain[..run.len()]), (last, &plain[run.len()..])] {
            let (Some(&first), Some(&last)) = (plain.first(), plain.last()) else { continue };
            let span =
                Span::new(self.tree[first].span.range().start, self.tree[last].span.range().end);
            let nodes_before = self.tree.nodes().len();
            match fully_folded(run, &mut self.tree, span)? {
                Some(_) if self.cursor.behind_depth > 0 => {
                    return Err(Error::unsupported("in a look-behind, letters that fold together, such as ss, are not supported").at(&self.tree.source, span.range()));
                }
                Some(items) => self.items.push(self.tree.concat(&items, span)),
                None => self.items.extend(plain),
            }
            self.meanings.budget.spend(64 * run.len())?;
            self.meanings.memory.grow(size_of_val(&self.tree.nodes()[nodes_before..]))?;
        }
        Ok(())
    }

    fn reference(&mut self, referent: Referent) -> Result<NodeId> {
        let around = ReferenceSite {
            is_in_look_behind: self.cursor.behind_depth > 0,
            other_branches: self.other_branches(),
        };
        self.references.add(referent, &around, self.dialect, &mut self.cursor, &mut self.tree)
    }

    /// `\r\n|[singles]`
    fn line_break(&mut self, singles: &str) -> NodeId {
        let [cr, lf, single] =
            ["\r", "\n", singles].map(|text| self.add(NodeKind::Set(CharSet::of(text))));
        let both = self.tree.concat(&[cr, lf], self.item_span());
        self.tree.choice(&[both, single], self.item_span())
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
        let repetition = Repetition { body, counts, greed, operator };
        let node = self.add(NodeKind::Repeat(repetition));
        // PCRE2 lets a repeated look-ahead stand in a look-behind, whatever its counts.
        self.tree.node_mut(node).shape.is_rigid |= after == After::LookAhead;
        (self.dialect.check_repeat)(&self.tree, repetition)?;
        Ok(match suffix {
            Suffix::Greedy | Suffix::Lazy => node,
            Suffix::Possessive | Suffix::PossessiveRounds => {
                self.tree.add(NodeKind::Atomic(node), operator)
            }
        })
    }
}
