//! A grammar's rules as users see them.

use std::fmt;

use super::language::Language;
use crate::base::error::Result;
use crate::dfa;
use crate::lexer::grammar::{Reach, TokenRule};
use crate::lexer::{Grammar, ModeChange};
use crate::syntax::Expr;

/// A rule of a [`Grammar`].
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) rule: &'g TokenRule,
}

impl<'g> Rule<'g> {
    /// The number of its kind, which indexes [`Grammar::kinds`].
    pub fn kind(self) -> usize {
        self.rule.kind.index()
    }

    /// The name of its kind.
    pub fn name(self) -> &'g str {
        self.grammar.kind_name(self.rule.kind)
    }

    /// The line of the grammar on which it starts.
    pub fn line(self) -> usize {
        self.rule.line
    }

    /// The modes in which it applies.
    pub fn modes(self) -> impl ExactSizeIterator<Item = &'g str> {
        self.rule.modes.iter().map(|&mode| self.grammar.mode_name(mode))
    }

    /// Whether its tokens are passed over.
    pub fn is_skipped(self) -> bool {
        self.rule.skip
    }

    /// What it does to the mode.
    pub fn mode_change(self) -> ModeChange<&'g str> {
        self.rule.change.map(|&mode| self.grammar.mode_name(mode))
    }

    /// The text that stands for whatever else is done with its tokens.
    pub fn action(self) -> Option<&'g str> {
        self.rule.action.as_deref()
    }

    /// Whether it is about the end of the input, and so takes no text.
    pub fn is_for_end_of_input(self) -> bool {
        self.rule.pattern.is_none()
    }

    /// Whether it applies only at the start of the input and after `\n`.
    pub fn needs_line_start(self) -> bool {
        self.rule.pattern.as_ref().is_some_and(|pattern| pattern.line_start)
    }

    /// Whether its token ends at the first place where its pattern matches.
    pub fn is_shortest(self) -> bool {
        self.rule.pattern.as_ref().is_some_and(|pattern| pattern.reach == Reach::Shortest)
    }

    /// Why no scanner can follow it, if none can. The text completes "the rule ...".
    pub fn obstacle(self) -> Option<&'g str> {
        self.rule.obstacle()
    }

    /// The strings that its pattern matches, whether or not it wins them. In a grammar over bytes,
    /// the characters up to U+00FF stand for the bytes.
    pub fn language(self) -> Result<Language> {
        self.language_of(
            self.rule.pattern.as_ref().map_or(&Expr::NOTHING, |pattern| &pattern.token),
        )
    }

    /// What must follow its tokens, if anything must.
    pub fn followed_by(self) -> Result<Option<Language>> {
        let context = self.rule.pattern.as_ref().and_then(|pattern| pattern.followed_by.as_ref());
        context.map(|context| self.language_of(context)).transpose()
    }

    fn language_of(self, expr: &Expr) -> Result<Language> {
        let allowance = self.grammar.allowance.clone();
        let dfa = dfa::of_expr(expr, &allowance.start())?;
        Ok(Language::of_dfa(&dfa, self.grammar.encoding.universe(), allowance))
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rule")
            .field("name", &self.name())
            .field("line", &self.line())
            .finish_non_exhaustive()
    }
}
