//! The scanner as users hold it.

use std::io::Read;
use std::sync::OnceLock;

use crate::base::error::Result;
use crate::lexer::lanes::{Lanes, WINDOW_BYTES};
use crate::lexer::tables::{Detail, Tables};
use crate::lexer::{Grammar, TokenStream, Tokens};

/// Splits input into tokens, in time linear in its length.
///
/// Where no rule matches, one character (or one invalid byte) becomes a token without a kind, and
/// scanning goes on. Up to 256 modes can be pushed: a token that would push one more has no kind.
/// A pop with nothing pushed leaves the mode as it is.
#[derive(Clone, Debug)]
pub struct Lexer {
    tables: Tables,
    /// Built for the first long input.
    lanes: OnceLock<Option<Lanes>>,
    grammar: Grammar,
}

impl Lexer {
    /// The names of the kinds, which [`Token::kind`](crate::Token::kind) indexes.
    pub fn kinds(&self) -> &[String] {
        &self.grammar.kinds
    }

    /// The [snapshot](Grammar::snapshot) of its grammar.
    pub fn snapshot(&self) -> Result<String> {
        self.grammar.snapshot()
    }

    /// The tokens of a string or of bytes, less those that are skipped.
    pub fn tokens<'l, 'i>(&'l self, input: &'i (impl AsRef<[u8]> + ?Sized)) -> Tokens<'l, 'i> {
        let input = input.as_ref();
        let lanes = match input.len() >= WINDOW_BYTES {
            true => self.lanes.get_or_init(|| Lanes::new(&self.tables)).as_ref(),
            false => None,
        };
        Tokens::new(&self.tables, lanes, &self.grammar, input)
    }

    /// The tokens of a reader, each as soon as it is certain.
    ///
    /// ```
    /// let rules = "rules = [{ name = 'DIGIT', regex = '[0-9]' }]";
    /// let lexer = regeq::Grammar::parse(rules)?.lexer()?;
    /// let mut stream = lexer.stream(&b"4?"[..]);
    /// assert_eq!(stream.next_token()?.unwrap().0.name(), Some("DIGIT"));
    /// assert_eq!(stream.next_token()?.unwrap().0.name(), None);
    /// assert!(stream.next_token()?.is_none());
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn stream<R: Read>(&self, reader: R) -> TokenStream<'_, R> {
        TokenStream::new(&self.tables, &self.grammar, reader)
    }
}

impl Grammar {
    /// A scanner that runs in this process.
    pub fn lexer(&self) -> Result<Lexer> {
        let tables = Tables::build(self, Detail::Rules, &self.allowance.start())?;
        Ok(Lexer { tables, lanes: OnceLock::new(), grammar: self.clone() })
    }
}
