//! Tokens of an input that arrives piece by piece.

use std::io::{self, Read};

use super::scanner::{ScanInput, Scanner};
use super::tokens::Token;
use crate::base::decode::unreadable;
use crate::base::error::{Error, Result};
use crate::base::limits::Limits;
use crate::base::location::Location;
use crate::lexer::grammar::Grammar;
use crate::lexer::tables::Tables;

const CHUNK: usize = 1 << 16;

/// The tokens of [`Lexer::stream`](crate::Lexer::stream). Only the current token and what was
/// read ahead of it stay in memory, within the grammar's memory limit.
#[derive(Debug)]
pub struct TokenStream<'l, R> {
    scanner: Scanner<'l>,
    grammar: &'l Grammar,
    pieces: PieceBuffer<R>,
    /// Of the scanner's position.
    location: Location,
    keeps_skipped: bool,
}

#[derive(Debug)]
struct PieceBuffer<R> {
    reader: R,
    /// The first `filled` bytes are the input from offset `base` on.
    buffer: Vec<u8>,
    filled: usize,
    base: usize,
    /// The bytes before this offset are no longer needed.
    keep_from: usize,
    is_exhausted: bool,
    /// Why the input ended early.
    failure: Option<Error>,
    limits: Limits,
}

impl<'l, R: Read> TokenStream<'l, R> {
    pub(crate) fn new(tables: &'l Tables, grammar: &'l Grammar, reader: R) -> Self {
        let pieces = PieceBuffer {
            reader,
            buffer: Vec::new(),
            filled: 0,
            base: 0,
            keep_from: 0,
            is_exhausted: false,
            failure: None,
            limits: grammar.allowance.limits,
        };
        Self {
            scanner: Scanner::new(tables),
            grammar,
            pieces,
            location: Location::START,
            keeps_skipped: false,
        }
    }

    /// Gives the skipped tokens too. [`Token::is_skipped`] tells them apart.
    #[must_use]
    pub fn with_skipped(self) -> Self {
        Self { keeps_skipped: true, ..self }
    }

    /// As [`Tokens::mode`](crate::Tokens::mode).
    pub fn mode(&self) -> &'l str {
        self.grammar.mode_name(self.scanner.modes.current)
    }

    /// As [`Tokens::set_mode`](crate::Tokens::set_mode).
    pub fn set_mode(&mut self, name: &str) -> Result<()> {
        self.scanner.modes.current = self.grammar.mode_named(name)?;
        Ok(())
    }

    /// As [`Tokens::open_mode`](crate::Tokens::open_mode).
    pub fn open_mode(&self) -> Option<&'l str> {
        self.scanner.modes.open().map(|mode| self.grammar.mode_name(mode))
    }

    /// As [`Tokens::depth`](crate::Tokens::depth).
    pub fn depth(&self) -> usize {
        self.scanner.modes.depth()
    }

    /// The next token and where it starts; `None` at the end of the input.
    pub fn next_token(&mut self) -> Result<Option<(Token<'l, '_>, Location)>> {
        loop {
            let (start, location) = (self.scanner.position, self.location);
            self.pieces.keep_from = start;
            let step = self.scanner.advance(&mut self.pieces);
            // A token cut short by a failed read is no token.
            if let Some(failure) = &self.pieces.failure {
                return Err(failure.clone());
            }
            let Some(action) = step else { return Ok(None) };
            let range = start - self.pieces.base..self.scanner.position - self.pieces.base;
            let encoding = self.scanner.tables.encoding;
            self.location = location.after(&self.pieces.buffer[range.clone()], encoding);
            if self.keeps_skipped || !action.is_some_and(|action| action.skip) {
                let bytes = &self.pieces.buffer[range];
                return Ok(Some((Token { action, grammar: self.grammar, start, bytes }, location)));
            }
        }
    }
}

impl<R: Read> ScanInput for PieceBuffer<R> {
    #[inline]
    fn from(&mut self, offset: usize) -> &[u8] {
        if self.is_spent_at(offset) && !self.is_exhausted {
            let count = self.read_more();
            self.is_exhausted = !matches!(count, Ok(1..));
            self.failure = count.err();
        }
        &self.buffer[offset - self.base..self.filled]
    }

    fn is_spent_at(&self, offset: usize) -> bool {
        offset == self.base + self.filled
    }
}

impl<R: Read> PieceBuffer<R> {
    #[cold]
    fn read_more(&mut self) -> Result<usize> {
        // Moving only when at least half is spent keeps the cost of moving linear.
        let spent = self.keep_from - self.base;
        if 2 * spent >= self.filled {
            self.buffer.copy_within(spent..self.filled, 0);
            (self.base, self.filled) = (self.keep_from, self.filled - spent);
        }
        if self.filled == self.buffer.len() {
            let size = self.filled + CHUNK;
            let budget = self.limits.start();
            let _fits = budget.reserve(size).map_err(|error| error.about("looking ahead"))?;
            self.buffer.resize(size, 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.filled..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(unreadable(error)),
                Ok(count) => {
                    self.filled += count;
                    return Ok(count);
                }
            }
        }
    }
}
