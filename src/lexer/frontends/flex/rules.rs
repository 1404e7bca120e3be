//! The second section of a flex file: rules, their start conditions and the extent of their code.

use std::collections::BTreeSet;
use std::ops::Range;

use super::c_text;
use super::declarations::{Condition, Conditions};
use super::pattern::FlexPatterns;
use super::source::{Cursor, is_name_part};
use crate::base::error::Result;
use crate::base::limits::{Budget, Reservation};
use crate::base::suggest::suggest;
use crate::lexer::grammar::RulePattern;
use crate::lexer::ids::ModeId;

/// A rule whose action is still text.
pub(crate) struct WrittenRule {
    /// `None` for `<<EOF>>`.
    pub(crate) pattern: Option<RulePattern>,
    /// Empty for an `<<EOF>>` whose conditions all had one before.
    pub(crate) modes: Vec<ModeId>,
    /// An index into `RuleSection::actions`.
    pub(crate) action: usize,
    pub(crate) line: usize,
    /// Where its pattern lies in the file.
    pub(crate) span: Range<usize>,
    /// `yylineno` follows the newlines in its tokens.
    pub(crate) counts_lines: bool,
}

#[derive(Default)]
pub(crate) struct RuleSection<'s> {
    pub(crate) rules: Vec<WrittenRule>,
    pub(crate) actions: Vec<&'s [u8]>,
    /// The code before the first rule, which runs at each call of `yylex`.
    pub(crate) prologue: Vec<&'s [u8]>,
    /// The code between the rules, each with the number of rules before it.
    pub(crate) interludes: Vec<(usize, &'s [u8])>,
    /// The third section.
    pub(crate) epilogue: &'s [u8],
    /// What flex warns of, each with its line.
    pub(crate) warnings: Vec<(usize, String)>,
}

struct RuleReader<'a, 'p, 's> {
    cursor: Cursor<'s>,
    conditions: &'a Conditions<'s>,
    parser: &'a mut FlexPatterns<'p>,
    section: RuleSection<'s>,
    /// For each open scope, where its brace is, and its conditions with those of the outer ones.
    scopes: Vec<(usize, BTreeSet<ModeId>)>,
    /// The conditions that have an `<<EOF>>` rule.
    ended: BTreeSet<ModeId>,
    /// Where the last rule has `|` for an action.
    sharing: Option<usize>,
    /// The start of the last rule.
    counted_to: usize,
    /// The line on which that lies.
    line: usize,
    memory: Reservation<'a>,
}

impl<'s> RuleSection<'s> {
    /// Reads to the end of the file.
    pub(super) fn read<'p>(
        cursor: Cursor<'s>,
        conditions: &Conditions<'s>,
        parser: &mut FlexPatterns<'p>,
        budget: &Budget,
    ) -> Result<Self>
    where
        's: 'p,
    {
        let mut reader = RuleReader {
            cursor,
            conditions,
            parser,
            section: Self::default(),
            scopes: Vec::new(),
            ended: BTreeSet::new(),
            sharing: None,
            counted_to: 0,
            line: 1,
            memory: budget.reserve(0)?,
        };
        reader.prologue()?;
        while !reader.is_at_end() {
            budget.spend(conditions.len())?;
            reader.item()?;
        }
        reader.finish()
    }
}

impl<'p, 's: 'p> RuleReader<'_, 'p, 's> {
    fn is_at_end(&self) -> bool {
        self.cursor.peek().is_none() || self.cursor.is_at_line_start() && self.cursor.sees("%%")
    }

    fn prologue(&mut self) -> Result<()> {
        loop {
            match self.cursor.peek() {
                Some(b' ' | b'\t' | b'\n') => {}
                _ if self.cursor.sees("%{") => {
                    self.section.prologue.push(self.cursor.take_between("%{", "\n%}")?);
                }
                _ => return Ok(()),
            }
            self.section.prologue.push(self.cursor.take_line());
        }
    }

    fn finish(mut self) -> Result<RuleSection<'s>> {
        let fault = match (self.scopes.last(), self.sharing) {
            (Some(&(brace, _)), _) => Some((brace, "this scope has no closing `}`")),
            (_, Some(bar)) => Some((bar, "`|` shares the next rule's action, but no rule follows")),
            _ => None,
        };
        if let Some((at, message)) = fault {
            return Err(Cursor { at, ..self.cursor }.error(message));
        }
        self.cursor.take_line();
        self.section.epilogue = self.cursor.rest();
        Ok(self.section)
    }

    /// A rule, a scope's brace, or a line without either.
    fn item(&mut self) -> Result<()> {
        if self.skip_filler()? {
            return Ok(());
        }
        if self.cursor.sees("}") {
            self.scopes.pop().ok_or_else(|| self.cursor.error("this `}` closes no scope"))?;
            self.cursor.eat("}");
            return self.after_mark();
        }
        let start = self.cursor.at;
        let mut modes = self.scopes.last().map(|(_, modes)| modes.clone()).unwrap_or_default();
        if !self.cursor.sees("<<EOF>>") && self.cursor.eat("<") {
            self.read_conditions(&mut modes)?;
            self.after_mark()?;
            while self.cursor.is_at_line_start() && self.skip_filler()? {}
            if self.is_at_end() || self.cursor.sees("}") {
                return Err(self
                    .cursor
                    .error_from(start, "no rule follows these start conditions"));
            }
        }
        self.memory.grow(4 * size_of::<usize>() * self.conditions.len())?;
        if !self.sees_scope() {
            return self.rule(modes);
        }
        self.scopes.push((self.cursor.at, modes));
        self.cursor.eat("{");
        self.after_mark()
    }

    /// Passes over indentation, and over the line if it is blank, a comment or a block of code.
    fn skip_filler(&mut self) -> Result<bool> {
        let is_indented = self.cursor.skip_blanks();
        if self.cursor.sees("%{") {
            let code = self.cursor.take_between("%{", "%}")?;
            self.section.interludes.push((self.section.rules.len(), code));
            self.cursor.take_line();
        } else if self.cursor.sees("/*") {
            if !is_indented {
                return Err(self.cursor.error("a comment among the rules must be indented"));
            }
            c_text::take_action(&mut self.cursor)?;
        } else {
            return Ok(self.cursor.eat("\n"));
        }
        Ok(true)
    }

    /// After start conditions or a brace, flex takes whatever follows a blank for C code.
    fn after_mark(&mut self) -> Result<()> {
        if self.cursor.skip_blanks() || self.cursor.sees("\n") {
            let start = self.cursor.clone();
            if c_text::tokens(c_text::take_action(&mut self.cursor)?)
                .iter()
                .any(|token| token != ";")
            {
                let error = start.error("flex takes what follows the blank for C code of no rule");
                return Err(error.with_help("remove the blank, or begin a new line"));
            }
        }
        Ok(())
    }

    /// Whether a brace is next that begins neither a name nor a count.
    fn sees_scope(&self) -> bool {
        matches!(self.cursor.rest(), [b'{', next, ..] if !is_name_part(*next))
    }

    fn read_conditions(&mut self, modes: &mut BTreeSet<ModeId>) -> Result<()> {
        let line = self.current_line();
        let cursor = &mut self.cursor;
        if cursor.eat("*>") {
            modes.extend(ModeId::all(self.conditions.len()));
            return Ok(());
        }
        let skip_line_breaks = |cursor: &mut Cursor| {
            let mut ahead = cursor.clone();
            if ahead.take_while(|byte| byte.is_ascii_whitespace()).contains(&b'\n') {
                cursor.at = ahead.at;
            }
        };
        loop {
            skip_line_breaks(cursor);
            let start = cursor.at;
            let name = cursor.take_name().ok_or_else(|| {
                let error = cursor.error("expected the name of a start condition");
                error.with_help("the list holds no blanks; a pattern that begins with < quotes it")
            })?;
            let mode = self.conditions.get_index_of(name).map(ModeId::new).ok_or_else(|| {
                let message = format!("the start condition `{name}` is not declared with %s or %x");
                suggest(cursor.error_from(start, message), name, self.conditions.keys().copied())
            })?;
            if !modes.insert(mode) {
                self.section.warnings.push((line, format!("<{name}> specified twice")));
            }
            skip_line_breaks(cursor);
            if cursor.eat(">") {
                return Ok(());
            }
            if !cursor.eat(",") {
                return Err(cursor.error("expected `,` or `>` after a start condition"));
            }
        }
    }

    fn rule(&mut self, named: BTreeSet<ModeId>) -> Result<()> {
        self.refuse_jflex()?;
        let (line, start) = (self.current_line(), self.cursor.at);
        let pattern = match self.cursor.eat("<<EOF>>") {
            true => None,
            false => Some(self.parser.rule(&mut self.cursor)?),
        };
        self.section
            .warnings
            .extend(self.parser.take_warnings().into_iter().map(|warning| (line, warning)));
        let is_inclusive = |mode: &ModeId| self.conditions[mode.index()] == Condition::Inclusive;
        let all = ModeId::all(self.conditions.len());
        let is_for_all = named.is_empty();
        let mut modes: Vec<_> = match (is_for_all, &pattern) {
            (false, _) => named.into_iter().collect(),
            (true, Some(_)) => all.filter(is_inclusive).collect(),
            (true, None) => all.collect(),
        };
        if pattern.is_none() {
            self.keep_unended(&mut modes, is_for_all, line);
        }
        let action = self.section.actions.len();
        let counts_lines = self.parser.names_line_end(self.cursor.source);
        let span = start..self.cursor.at;
        self.section.rules.push(WrittenRule { pattern, modes, action, line, span, counts_lines });
        self.action()
    }

    /// Keeps the conditions that have no `<<EOF>>` rule yet.
    fn keep_unended(&mut self, modes: &mut Vec<ModeId>, is_for_all: bool, line: usize) {
        let warnings = &mut self.section.warnings;
        for (name, _) in modes
            .iter()
            .filter(|mode| !is_for_all && self.ended.contains(mode))
            .filter_map(|mode| self.conditions.get_index(mode.index()))
        {
            warnings.push((line, format!("multiple <<EOF>> rules for start condition {name}")));
        }
        modes.retain(|&mode| self.ended.insert(mode));
        if is_for_all && modes.is_empty() {
            warnings.push((line, "all start conditions already have <<EOF>> rules".to_owned()));
        }
    }

    fn action(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        if !cursor.skip_blanks() && !cursor.sees("\n") {
            return Err(cursor.error("`<<EOF>>` is a whole pattern"));
        }
        self.sharing = cursor.sees("|").then_some(cursor.at);
        if self.sharing.is_some() {
            cursor.take_line();
        } else if cursor.sees("%{") {
            self.section.actions.push(cursor.take_between("%{", "%}")?);
            cursor.take_line();
        } else {
            self.section.actions.push(c_text::take_action(cursor)?);
        }
        Ok(())
    }

    /// JFlex has its options where flex has its rules, and they would pass for rules.
    fn refuse_jflex(&self) -> Result<()> {
        let mut ahead = self.cursor.clone();
        let word = ahead.take_while(|byte| !byte.is_ascii_whitespace());
        if matches!(word, b"%class" | b"%unicode" | b"%cup" | b"%standalone")
            && !ahead.clone().take_line().iter().any(|byte| b";{(|".contains(byte))
        {
            return Err(ahead.error_from(self.cursor.at, "this is a JFlex file, not a flex file"));
        }
        Ok(())
    }

    fn current_line(&mut self) -> usize {
        let passed = &self.cursor.source.bytes()[self.counted_to..self.cursor.at];
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.counted_to = self.cursor.at;
        self.line
    }
}
