//! Tokens of an input that is all in memory.

use std::fmt;
use std::ops::Range;

use serde::Serialize;
use serde::ser::Serializer;

use super::scanner::Scanner;
use super::window::Window;
use crate::base::error::Result;
use crate::base::location::Location;
use crate::lexer::example::InputFields;
use crate::lexer::grammar::{Encoding, Grammar};
use crate::lexer::lanes::Lanes;
use crate::lexer::tables::{Action, Tables};

/// A piece of the input, and the rule that took it. `'l` is the lexer's life, `'i` the input's.
#[derive(Clone, Copy)]
pub struct Token<'l, 'i> {
    pub(super) action: Option<&'l Action>,
    pub(super) grammar: &'l Grammar,
    pub(super) start: usize,
    pub(super) bytes: &'i [u8],
}

impl<'l, 'i> Token<'l, 'i> {
    /// The number of the kind, counted from 0 by first appearance; `None` where no rule matches.
    #[inline]
    pub fn kind(&self) -> Option<usize> {
        self.action.map(|action| action.kind.index())
    }

    /// The name of the kind; `None` where no rule matches.
    #[inline]
    pub fn name(&self) -> Option<&'l str> {
        self.kind().map(|kind| self.grammar.kinds[kind].as_str())
    }

    /// The token's byte offsets in the input.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.bytes.len()
    }

    /// The token's part of the input.
    #[inline]
    pub fn bytes(&self) -> &'i [u8] {
        self.bytes
    }

    /// The same as text. `None` only for an unmatched byte, or with a grammar over bytes.
    pub fn text(&self) -> Option<&'i str> {
        std::str::from_utf8(self.bytes).ok()
    }

    /// The place of the winning rule among [`Grammar::rules`], from 0.
    pub fn rule(&self) -> Option<usize> {
        Some(self.action?.rule?.index())
    }

    /// The line of the grammar that holds the winning rule.
    pub fn rule_line(&self) -> Option<usize> {
        self.rule().map(|rule| self.grammar.rules[rule].line)
    }

    /// Whether its rule skips it. Only [`Tokens::with_skipped`] and its like give such tokens.
    #[inline]
    pub fn is_skipped(&self) -> bool {
        self.action.is_some_and(|action| action.skip)
    }

    /// The token with the place where it starts, which is what `lexer run --json` prints.
    pub fn at(self, location: Location) -> LocatedToken<'l, 'i> {
        LocatedToken { token: self, location }
    }
}

impl fmt::Debug for Token<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Token")
            .field("name", &self.name())
            .field("span", &self.span())
            .finish_non_exhaustive()
    }
}

/// A token and where it starts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LocatedToken<'l, 'i> {
    /// The token.
    pub token: Token<'l, 'i>,
    /// Where it starts.
    pub location: Location,
}

#[derive(Serialize)]
struct TokenFields<'a> {
    kind: Option<&'a str>,
    start: usize,
    end: usize,
    #[serde(flatten)]
    text: InputFields<'a>,
    #[serde(flatten)]
    location: Option<Location>,
    rule: Option<usize>,
    rule_line: Option<usize>,
}

impl<'a> TokenFields<'a> {
    fn of(token: &Token<'a, 'a>, location: Option<Location>) -> Self {
        let Range { start, end } = token.span();
        let text = InputFields { name: "text", input: Some(token.bytes) };
        Self {
            kind: token.name(),
            start,
            end,
            text,
            location,
            rule: token.rule(),
            rule_line: token.rule_line(),
        }
    }
}

/// As a [`LocatedToken`], without `line` and `column`.
impl Serialize for Token<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        TokenFields::of(self, None).serialize(serializer)
    }
}

impl Serialize for LocatedToken<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        TokenFields::of(&self.token, Some(self.location)).serialize(serializer)
    }
}

impl Location {
    pub(super) const START: Self = Self { line: 1, column: 1 };

    pub(super) fn after(mut self, bytes: &[u8], encoding: Encoding) -> Self {
        let mut last_line = bytes;
        if let Some(at) = bytes.iter().rposition(|&byte| byte == b'\n') {
            let lines = bytes[..=at].iter().filter(|&&byte| byte == b'\n').count();
            (self, last_line) = (Self { line: self.line + lines, column: 1 }, &bytes[at + 1..]);
        }
        self.column += match encoding == Encoding::Bytes || last_line.is_ascii() {
            true => last_line.len(),
            false => {
                last_line.utf8_chunks().map(|c| c.valid().chars().count() + c.invalid().len()).sum()
            }
        };
        self
    }
}

/// The iterator of [`Lexer::tokens`](crate::Lexer::tokens).
#[derive(Clone, Debug)]
pub struct Tokens<'l, 'i> {
    scanner: Scanner<'l>,
    grammar: &'l Grammar,
    input: &'i [u8],
    keeps_skipped: bool,
    /// Only for long input.
    window: Option<Box<Window<'l>>>,
}

impl<'l, 'i> Tokens<'l, 'i> {
    pub(crate) fn new(
        tables: &'l Tables,
        lanes: Option<&'l Lanes>,
        grammar: &'l Grammar,
        input: &'i [u8],
    ) -> Self {
        Self {
            scanner: Scanner::new(tables),
            grammar,
            input,
            keeps_skipped: false,
            window: lanes.map(|lanes| Box::new(Window::new(lanes))),
        }
    }

    fn scan_next(&mut self) -> Option<Token<'l, 'i>> {
        self.scanner.find_line_start(self.input);
        loop {
            let start = self.scanner.position;
            let action = self.scanner.advance(&mut self.input)?;
            let bytes = &self.input[start..self.scanner.position];
            let token = Token { action, grammar: self.grammar, start, bytes };
            if !token.is_skipped() || self.keeps_skipped {
                if let Some(window) = &mut self.window {
                    self.scanner.join(window, self.input);
                }
                return Some(token);
            }
        }
    }

    /// The mode in which the next token is scanned.
    pub fn mode(&self) -> &'l str {
        self.grammar.mode_name(self.scanner.modes.current)
    }

    /// How many modes have been pushed and not popped.
    pub fn depth(&self) -> usize {
        self.scanner.modes.depth()
    }

    /// Goes to the mode of this name, as a rule's `goto` does. It fails if there is none.
    pub fn set_mode(&mut self, name: &str) -> Result<()> {
        self.scanner.modes.current = self.grammar.mode_named(name)?;
        if let Some(window) = &mut self.window {
            window.leave();
        }
        Ok(())
    }

    /// The innermost mode that was entered and not left. After the last token, `Some` means that
    /// the input ended inside it.
    ///
    /// ```
    /// let rules = "rules = [
    ///   { name = 'OPEN', literal = '<', push = 'tag' },
    ///   { name = 'CLOSE', literal = '>', modes = ['tag'], pop = true },
    /// ]";
    /// let lexer = regeq::Grammar::parse(rules)?.lexer()?;
    /// let mut tokens = lexer.tokens("<><");
    /// assert_eq!(tokens.by_ref().count(), 3);
    /// assert_eq!(tokens.open_mode(), Some("tag"));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn open_mode(&self) -> Option<&'l str> {
        self.scanner.modes.open().map(|mode| self.grammar.mode_name(mode))
    }

    /// Gives the skipped tokens too, so that the tokens make up the whole input.
    ///
    /// ```
    /// let rules = "rules = [{ name = 'A', literal = 'a' }, { name = 'S', literal = ' ', skip = true }]";
    /// let lexer = regeq::Grammar::parse(rules)?.lexer()?;
    /// let skipped: Vec<_> = lexer.tokens("a a").with_skipped().map(|t| t.is_skipped()).collect();
    /// assert_eq!(skipped, [false, true, false]);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    #[must_use]
    pub fn with_skipped(mut self) -> Self {
        if let Some(window) = &mut self.window {
            window.keep_skipped();
        }
        Self { keeps_skipped: true, ..self }
    }

    /// Gives each token with the line and column at which it starts.
    ///
    /// ```
    /// let rules = r"rules = [{ name = 'WORD', regex = '\w+' }, { name = 'S', regex = '\s', skip = true }]";
    /// let lexer = regeq::Grammar::parse(rules)?.lexer()?;
    /// let (token, at) = lexer.tokens("one\ntwo três").located().last().unwrap();
    /// assert_eq!((token.text(), at.line, at.column), (Some("três"), 2, 5));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn located(self) -> impl Iterator<Item = (Token<'l, 'i>, Location)> {
        let (input, encoding) = (self.input, self.scanner.tables.encoding);
        self.scan((0, Location::START), move |(offset, location), token| {
            (*offset, *location) =
                (token.start, location.after(&input[*offset..token.start], encoding));
            Some((token, *location))
        })
    }
}

impl<'l, 'i> Iterator for Tokens<'l, 'i> {
    type Item = Token<'l, 'i>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(window) = &mut self.window
            && let Some((action, span)) = self.scanner.recorded(window)
        {
            let (start, bytes) = (span.start, &self.input[span]);
            return Some(Token { action: Some(action), grammar: self.grammar, start, bytes });
        }
        self.scan_next()
    }
}

impl std::iter::FusedIterator for Tokens<'_, '_> {}
