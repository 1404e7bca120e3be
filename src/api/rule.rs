//! A grammar's rules as users see them.

use std::fmt;

use super::language::Language;
use crate::base::error::{Error, Result};
use crate::dfa::{self, Dfa};
use crate::lexer::grammar::{Fidelity, MatchLength, TokenRule};
use crate::lexer::ids::RuleId;
use crate::lexer::{Grammar, ModeChange, automaton};
use crate::syntax::Expr;

/// A rule of a [`Grammar`].
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) rule: &'g TokenRule,
    pub(super) id: RuleId,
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

    /// Whether its text becomes the beginning of the next token.
    pub fn is_continued(self) -> bool {
        self.rule.more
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
        self.rule.pattern.as_ref().is_some_and(|pattern| pattern.reach == MatchLength::Shortest)
    }

    /// Why no scanner can follow it, if none can. The text completes "the rule ...".
    pub fn obstacle(self) -> Option<&'g str> {
        self.rule.obstacle()
    }

    /// The strings that its pattern matches, whether or not it wins them. In a grammar over bytes,
    /// the characters up to U+00FF stand for the bytes.
    ///
    /// It fails for a rule that has no such language, as a recursive one has not.
    pub fn language(self) -> Result<Language> {
        let budget = &self.grammar.allowance.start();
        if let Some(reason) = self.obstacle().filter(|_| self.rule.fidelity() != Fidelity::Exact) {
            return Err(self
                .grammar
                .about_rule(Error::unsupported(format!("it {reason}")), self.rule));
        }
        let matches = match &self.rule.pattern {
            Some(pattern)
                if pattern.reach != MatchLength::Longest && pattern.followed_by.is_none() =>
            {
                automaton::own_matches(self.grammar, self.id, budget)?
            }
            pattern => dfa::of_expr(
                pattern.as_ref().map_or(&Expr::NOTHING, |pattern| &pattern.token),
                budget,
            )?,
        };
        Ok(self.language_of(&automaton::texts_of(&matches, false, budget)?))
    }

    /// What must follow its tokens, if anything must.
    pub fn followed_by(self) -> Result<Option<Language>> {
        let context = self.rule.pattern.as_ref().and_then(|pattern| pattern.followed_by.as_ref());
        let budget = &self.grammar.allowance.start();
        context.map(|context| Ok(self.language_of(&dfa::of_expr(context, budget)?))).transpose()
    }

    fn language_of(self, dfa: &Dfa) -> Language {
        Language::of_dfa(dfa, self.grammar.encoding.universe(), self.grammar.allowance.clone())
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
