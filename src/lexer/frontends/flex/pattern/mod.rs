//! flex's patterns, as trees over bytes. Their spans lie in the file.

mod class;
mod input;

use std::sync::Arc;

use indexmap::IndexMap;

use self::class::Characters;
use self::input::{PatternText, Wrap};
use super::declarations::Declarations;
use super::source::{Cursor, FlexSource, is_blank, is_name_part, is_name_start};
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::limits::{Budget, MAX_NESTING, Reservation, nested_too_deep};
use crate::base::method::Method;
use crate::base::suggest::suggest;
use crate::lexer::grammar::RulePattern;
use crate::lexer::laziness::has_lazy_repeat;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{Greed, NodeId, NodeKind, Repetition, Span};
use crate::syntax::{Expr, Tree, Unit, tidy_part};

/// What the expressions take at most, for each byte of a pattern's text.
const TREE_BYTES_PER_BYTE: usize = 2 * size_of::<Expr>();

const MISPLACED_OPERATOR: &str = "`{-}` and `{+}` stand only between classes in brackets";

#[derive(Clone, Copy)]
struct PatternScope {
    is_caseless: bool,
    dot_matches_line_end: bool,
    ignores_blanks: bool,
    /// Within how many groups.
    depth: u32,
    is_trailing_context: bool,
}

pub(super) struct FlexPatterns<'s> {
    declarations: &'s Declarations<'s>,
    alphabet: CharSet,
    input: PatternText<'s>,
    /// Of the current rule.
    tree: Tree,
    /// The definition whose opening parenthesis is next.
    opening: Option<&'s str>,
    /// What each definition meant where it was first used.
    meanings: IndexMap<&'s str, Expr>,
    /// The length of all the text that was put in.
    inserted: usize,
    budget: &'s Budget,
    memory: Reservation<'s>,
}

impl<'s> FlexPatterns<'s> {
    pub(super) fn new(
        source: &'s FlexSource,
        declarations: &'s Declarations<'s>,
        budget: &'s Budget,
    ) -> Result<Self> {
        Ok(Self {
            declarations,
            alphabet: declarations.options.alphabet(),
            input: PatternText::new(source, 0),
            tree: Tree::new("", Unit::Byte),
            opening: None,
            meanings: IndexMap::new(),
            inserted: 0,
            budget,
            memory: budget.reserve(0)?,
        })
    }

    /// The definitions that were used, in the order of the file.
    pub(super) fn into_fragments(mut self) -> Vec<(String, Expr)> {
        let names = self.declarations.definitions.keys();
        names
            .filter_map(|&name| Some((name.to_owned(), self.meanings.swap_remove(name)?)))
            .collect()
    }

    /// Reads a rule's pattern, up to the blank or the line end after it.
    pub(super) fn rule<'c: 's>(&mut self, cursor: &mut Cursor<'c>) -> Result<RulePattern> {
        self.input = PatternText::new(cursor.source, cursor.at);
        self.tree = Tree::new("", Unit::Byte);
        let flags = PatternScope {
            is_caseless: self.declarations.options.is_on("caseless"),
            dot_matches_line_end: false,
            ignores_blanks: false,
            depth: 0,
            is_trailing_context: false,
        };
        while self.insert_definition(flags)? {}
        let line_start = self.input.eat("^");
        let token = self.alternatives(flags)?;
        let lazy = has_lazy_repeat(&self.tree).then(|| Arc::new(self.tree.clone()));
        let token = self.expr(token)?;
        let followed_by = if self.input.eat("/") {
            let context = self.alternatives(PatternScope { is_trailing_context: true, ..flags })?;
            Some(self.expr(context)?)
        } else {
            self.input.eat("$").then(|| Expr::Set(CharSet::single('\n')))
        };
        match self.input.peek() {
            b'/' | b'$' => Err(self.input.error("a rule can have only one trailing context")),
            b')' => Err(self.input.error("this `)` closes no group")),
            _ if self.input.is_in_definition() => Err(self.blank_in_definition()),
            _ => {
                cursor.at = self.input.at;
                Ok(RulePattern { followed_by, line_start, lazy, ..RulePattern::plain(token) })
            }
        }
    }

    /// Whether the last rule has a newline other than by a dot, which is how flex tells whether to
    /// count the lines in its tokens.
    pub(super) fn names_line_end(&self, source: &FlexSource) -> bool {
        self.tree.nodes().iter().any(|node| {
            matches!(&node.kind, NodeKind::Set(set) if set.contains('\n'.into()))
                && source.bytes()[node.span.range().start] != b'.'
        })
    }

    /// Those of the last rule.
    pub(super) fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.input.warnings)
    }

    fn blank_in_definition(&self) -> Error {
        let error = self.input.error("a blank ends the pattern, even within a definition");
        error.with_help(
            "quote the blank; a definition runs to the end of its line, comments and all",
        )
    }

    /// Passes over comments and puts in definitions, until something else is next.
    fn advance(&mut self, flags: PatternScope) -> Result<u8> {
        loop {
            self.budget.spend(1)?;
            let (start, next) = (self.input.place(), self.input.peek());
            let closing = if self.has_extensions() && self.input.eat("(?#") {
                ")"
            } else if flags.ignores_blanks && self.input.eat("/*") {
                "*/"
            } else if flags.ignores_blanks && ends_pattern(next) && !self.input.is_exhausted() {
                self.input.next();
                continue;
            } else if self.insert_definition(flags)? {
                if self.input.peek() == b'^' {
                    let message = "a definition that begins with `^` can only begin a rule";
                    return Err(self.input.error_at(start..start + 1, message));
                }
                continue;
            } else {
                return Ok(next);
            };
            while !self.input.eat(closing) {
                if self.input.is_exhausted() {
                    return Err(self.input.error_at(start..start + 2, "unclosed comment"));
                }
                self.input.next();
            }
        }
    }

    fn has_extensions(&self) -> bool {
        !self.declarations.options.has_posix_syntax()
    }

    /// Replaces `{name}`, if that is next.
    fn insert_definition(&mut self, flags: PatternScope) -> Result<bool> {
        if self.input.peek() != b'{' || !is_name_start(self.input.peek_at(1)) {
            return Ok(false);
        }
        let (start, written) = (self.input.place(), self.input.word_at(1, is_name_part));
        let span = start..start + written.len() + 2;
        if self.input.peek_at(span.len() - 1) != b'}' {
            return Err(self.input.error_at(start..span.end - 1, "this name has no closing `}`"));
        }
        let Declarations { definitions, options, .. } = self.declarations;
        let Some((&name, text)) = definitions.get_key_value(written.as_str()) else {
            let error = self.input.error_at(span, format!("`{written}` is not defined"));
            return Err(suggest(error, &written, definitions.keys().copied()));
        };
        let ends_context = flags.is_trailing_context
            && !flags.ignores_blanks
            && ends_pattern(self.input.peek_at(span.len()));
        let is_anchored = matches!(self.input.text(text.clone()), [b'^', ..] | [.., b'$']);
        let wrap = match options.is_on("lex-compat") || is_anchored || ends_context {
            true => Wrap::Bare,
            false => Wrap::Parentheses,
        };
        self.inserted += text.len();
        self.memory.grow(text.len() * TREE_BYTES_PER_BYTE).map_err(|e| self.input.locate(e))?;
        self.budget.spend(text.len() + definitions.len())?;
        self.input.insert(name, text.clone(), wrap)?;
        self.opening = (wrap == Wrap::Parentheses).then_some(name);
        Ok(true)
    }

    fn expr(&self, node: NodeId) -> Result<Expr> {
        tidy_part(&self.tree, node, Method::Fast, self.budget).map_err(|e| self.input.locate(e))
    }

    /// A definition's text lies before the rule, and then only the start tells the place.
    fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.input.place().max(start))
    }

    fn within_limit(&self, node: NodeId) -> Result<NodeId> {
        if self.tree[node].shape.height > MAX_NESTING {
            return Err(self.input.locate(nested_too_deep()));
        }
        Ok(node)
    }

    fn concat(&mut self, items: &[NodeId], start: usize) -> Result<NodeId> {
        let node = self.tree.concat(items, self.span_from(start));
        self.within_limit(node)
    }

    fn alternatives(&mut self, flags: PatternScope) -> Result<NodeId> {
        let start = self.input.place();
        let mut branches = vec![self.sequence(flags)?];
        while self.input.eat("|") {
            branches.push(self.sequence(flags)?);
        }
        let node = self.tree.choice(&branches, self.span_from(start));
        self.within_limit(node)
    }

    fn sequence(&mut self, flags: PatternScope) -> Result<NodeId> {
        let start = self.input.place();
        let mut items = Vec::new();
        loop {
            match self.advance(flags)? {
                b'|' | b')' | b'/' | b' ' | b'\t' | b'\n' => break,
                b'$' if ends_pattern(self.input.peek_at(1)) => break,
                b'{' if !self.input.peek_at(1).is_ascii_digit() => return Err(self.stray_brace()),
                b'}' => return Err(self.stray_brace()),
                b'*' | b'+' | b'?' | b'{' => self.repeat(&mut items)?,
                b'(' => items.push(self.group(flags)?),
                _ => items.push(self.atom(flags)?),
            }
        }
        if items.is_empty() {
            let error = self.input.error("a pattern is missing here");
            return Err(error.with_help("\"\" is the empty string, and \"/\" or \\/ is a slash"));
        }
        self.concat(&items, start)
    }

    /// Repeats the last of `items`, or with a count in POSIX syntax all of them.
    fn repeat(&mut self, items: &mut Vec<NodeId>) -> Result<()> {
        let is_of_all = self.input.peek() == b'{' && !self.has_extensions();
        let Some(last) = items.len().checked_sub(1) else {
            return Err(self.input.error("there is nothing before this to repeat"));
        };
        let repeated = items.split_off(if is_of_all { 0 } else { last });
        let start = self.tree[repeated[0]].span.range().start;
        let body = self.concat(&repeated, start)?;
        let operator_start = self.input.place();
        let (min, max) = self.repetition()?;
        if is_of_all && b"*+?".contains(&self.input.peek()) {
            return Err(self.input.error("in POSIX syntax this cannot follow a count"));
        }
        let (counts, operator) = (Counts { min, max }, self.span_from(operator_start));
        let repetition = Repetition { body, counts, greed: self.intended_greed(), operator };
        let node = self.tree.add(NodeKind::Repeat(repetition), self.span_from(start));
        items.push(self.within_limit(node)?);
        Ok(())
    }

    /// To flex, `.*?` is an optional `.*`. Before more of the pattern it was surely meant as lazy.
    fn intended_greed(&self) -> Greed {
        let follower = self.input.peek_at(1);
        let is_last = ends_pattern(follower) || b"|)/$".contains(&follower);
        if self.input.peek() == b'?' && !is_last { Greed::Lazy } else { Greed::Greedy }
    }

    fn stray_brace(&self) -> Error {
        match self.input.sees("{-}") || self.input.sees("{+}") {
            true => self.input.error(MISPLACED_OPERATOR),
            false => self.input.error("this brace belongs to no name or count; quote it"),
        }
    }

    fn repetition(&mut self) -> Result<(u32, Option<u32>)> {
        let start = self.input.place();
        match self.input.next() {
            b'*' => return Ok((0, None)),
            b'+' => return Ok((1, None)),
            b'?' => return Ok((0, Some(1))),
            _ => {}
        }
        let min = self.count()?.unwrap_or(0);
        let max = if self.input.eat(",") { self.count()? } else { Some(min) };
        let fault = match max {
            _ if !self.input.eat("}") => "a count is written {2}, {2,} or {2,5}",
            Some(max) if max < min => "this count runs backwards",
            None | Some(0) if min == 0 => "flex allows 0 in a count only as in {0,5}",
            _ => return Ok((min, max)),
        };
        Err(self.input.error_from(start, fault))
    }

    fn count(&mut self) -> Result<Option<u32>> {
        let (start, digits) = (self.input.place(), self.input.word_at(0, |b| b.is_ascii_digit()));
        self.input.skip(digits.len());
        let count = (!digits.is_empty()).then(|| digits.parse()).transpose();
        count.map_err(|_| self.input.error_from(start, "this count is too large"))
    }

    fn group(&mut self, outer: PatternScope) -> Result<NodeId> {
        let (start, name, inserted) = (self.input.place(), self.opening.take(), self.inserted);
        if outer.depth >= MAX_NESTING {
            return Err(self.input.locate(nested_too_deep()));
        }
        let mut flags = PatternScope { depth: outer.depth + 1, ..outer };
        self.input.eat("(");
        if self.has_extensions() && self.input.eat("?") {
            self.read_flags(&mut flags)?;
        }
        let body = self.alternatives(flags)?;
        match self.input.peek() {
            b')' => _ = self.input.next(),
            b'/' | b'$' => {
                let message = "trailing context cannot stand in a group or in a definition";
                return Err(self.input.error(message).with_help("quote it to match the character"));
            }
            _ if self.input.is_in_definition() => return Err(self.blank_in_definition()),
            _ => return Err(self.input.error_at(start..start + 1, "unclosed group")),
        }
        if let Some(name) = name.filter(|name| !self.meanings.contains_key(name)) {
            self.memory.grow((self.inserted - inserted) * TREE_BYTES_PER_BYTE)?;
            self.meanings.insert(name, self.expr(body)?);
        }
        Ok(body)
    }

    fn read_flags(&mut self, flags: &mut PatternScope) -> Result<()> {
        let mut is_on = true;
        while !self.input.eat(":") {
            match self.input.peek().to_ascii_lowercase() {
                b'i' => flags.is_caseless = is_on,
                b's' => flags.dot_matches_line_end = is_on,
                b'x' => flags.ignores_blanks = is_on,
                b'-' if is_on => is_on = false,
                _ => return Err(self.input.error("flags are written (?isx-isx:pattern)")),
            }
            self.input.next();
        }
        Ok(())
    }

    fn characters(&mut self, flags: PatternScope) -> Characters<'_, 's> {
        let Self { input, alphabet, .. } = self;
        Characters { input, alphabet, is_caseless: flags.is_caseless }
    }

    fn atom(&mut self, flags: PatternScope) -> Result<NodeId> {
        let start = self.input.place();
        let set = match self.input.peek() {
            b'"' => return self.string(flags),
            b'[' => self.classes(flags)?,
            b'.' => {
                self.input.next();
                let excluded = if flags.dot_matches_line_end { "" } else { "\n" };
                self.alphabet.difference(&CharSet::of(excluded))
            }
            _ if self.input.sees("<<EOF>>") => {
                return Err(self.input.error("`<<EOF>>` is a whole pattern"));
            }
            _ => self.characters(flags).literal()?,
        };
        Ok(self.tree.add(NodeKind::Set(set), self.span_from(start)))
    }

    fn string(&mut self, flags: PatternScope) -> Result<NodeId> {
        let start = self.input.place();
        self.input.next();
        let mut bytes = Vec::new();
        while !self.input.eat("\"") {
            if self.input.peek() == b'\n' {
                return Err(self.input.error_at(start..start + 1, "unclosed string"));
            }
            let place = self.input.place();
            let set = self.characters(flags).literal()?;
            bytes.push(self.tree.add(NodeKind::Set(set), self.span_from(place)));
        }
        self.concat(&bytes, start)
    }

    /// A class, and those joined to it by `{-}` and `{+}`.
    fn classes(&mut self, flags: PatternScope) -> Result<CharSet> {
        let mut is_negated = self.input.sees("[^");
        let mut set = self.characters(flags).class()?;
        while self.advance(flags)? == b'{' && (self.input.sees("{-}") || self.input.sees("{+}")) {
            let operator = self.input.place()..self.input.place() + "{+}".len();
            let is_union = self.input.sees("{+}");
            self.input.skip(operator.len());
            if self.advance(flags)? != b'[' {
                return Err(self.input.error_at(operator, MISPLACED_OPERATOR));
            }
            if is_union && (is_negated || self.input.sees("[^")) {
                let error = Error::unsupported("flex 2.6 ignores the `^` of a class beside `{+}`")
                    .with_help("its manual says otherwise; [^a]{-}[b] has only one meaning");
                return Err(self.input.mark(error, operator));
            }
            let other = self.characters(flags).class()?;
            set = if is_union { set.union(&other) } else { set.difference(&other) };
            is_negated = false;
        }
        Ok(set)
    }
}

fn ends_pattern(byte: u8) -> bool {
    is_blank(byte) || byte == b'\n'
}
