//! Lexers: grammars of token rules, their scanners, and questions about them.

mod automaton;
pub(crate) mod check;
pub(crate) mod diff;
mod emit;
pub(crate) mod example;
mod grammar;
pub(crate) mod meaning;
mod overlay;
mod scan;
pub(crate) mod snapshot;
mod tables;
mod utf8;

use std::io::Read;
use std::path::Path;

pub use self::emit::{Emit, Style};
pub use self::grammar::Grammar;
use self::meaning::Meaning;
pub use self::scan::{Location, Token, TokenStream, Tokens};
use self::tables::{Detail, Tables};
use crate::error::Result;
use crate::limits::Limits;
use crate::{Language, decode};

impl Grammar {
    /// Reads a grammar in TOML.
    pub fn parse(text: &str) -> Result<Self> {
        grammar::toml::read(&decode::normalize(text), Limits::new())
    }

    /// Reads the content of a flex file. Its code is never run: a rule's kind is the token that its
    /// action plainly returns, and plain changes of start condition are followed.
    ///
    /// ```
    /// let grammar = regeq::Grammar::parse_flex(
    ///     "DIGIT [0-9]\n\
    ///      %%\n\
    ///      {DIGIT}+  { yylval = atoi(yytext); return NUMBER; }\n\
    ///      [+]       return '+';\n",
    /// )?;
    /// let lexer = grammar.lexer()?;
    /// let kinds: Vec<_> = lexer.tokens("1+20").map(|token| token.name()).collect();
    /// assert_eq!(kinds, [Some("NUMBER"), Some("'+'"), Some("NUMBER")]);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn parse_flex(content: impl AsRef<[u8]>) -> Result<Self> {
        grammar::flex::read(content.as_ref(), Limits::new())
    }

    /// Reads a grammar file: flex's if its name ends in `.l`, `.ll` or `.lex`, or if it has a `%%`
    /// line and is not TOML.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        let bytes =
            std::fs::File::open(path).map_err(decode::unreadable).and_then(decode::read_bytes);
        Self::from_file(&name, &bytes.map_err(|error| error.in_source(&name))?, Limits::new())
    }

    /// Reads the content of the file called `name`.
    pub(crate) fn from_file(name: &str, bytes: &[u8], limits: Limits) -> Result<Self> {
        let grammar = match grammar::flex::recognises(name, bytes) {
            true => grammar::flex::read(bytes, limits),
            false => decode::decode(bytes).and_then(|text| grammar::toml::read(&text, limits)),
        };
        Ok(Self {
            origin: Some(name.to_owned()),
            ..grammar.map_err(|error| error.in_source(name))?
        })
    }

    /// Sets the limits for building anything from this grammar.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// A scanner that runs in this process.
    pub fn lexer(&self) -> Result<Lexer> {
        let tables = Tables::build(self, Detail::Rules, &self.limits.start())?;
        Ok(Lexer { tables, grammar: self.clone() })
    }

    /// The text of a scanner, or of its tables. The same grammar always gives the same text.
    ///
    /// ```
    /// use regeq::{Emit, Grammar, Style};
    ///
    /// let grammar = Grammar::parse("rules = [{ name = 'NUMBER', regex = '[0-9]+' }]")?;
    /// let header = grammar.emit(&Emit::c().prefix("calc").style(Style::Table))?;
    /// assert!(header.contains("CALC_KIND_NUMBER"));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn emit(&self, emit: &Emit) -> Result<String> {
        emit.write(self, &self.limits.start())
    }

    /// The grammar's meaning as text: the same for all equivalent grammars, on any platform.
    ///
    /// `insta::assert_snapshot!(grammar.snapshot()?)` then fails only when the meaning changes.
    ///
    /// ```
    /// use regeq::Grammar;
    ///
    /// let one = Grammar::parse("rules = [{ name = 'B', regex = 'true|false' }]")?;
    /// let two = "rules = [{ name = 'B', literal = 'false' }, { name = 'B', literal = 'true' }]";
    /// assert_eq!(one.snapshot()?, Grammar::parse(two)?.snapshot()?);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn snapshot(&self) -> Result<String> {
        Meaning::of_grammar(self)?.snapshot(&self.limits.start())
    }
}

impl Language {
    /// The language as text: the same for all its spellings, on any platform.
    ///
    /// `insta::assert_snapshot!(language.snapshot()?)` then fails only when the meaning changes.
    pub fn snapshot(&self) -> Result<String> {
        let budget = &self.limits.start();
        Meaning::of_language(self.minimize(budget)?.dfa).snapshot(budget)
    }
}

/// Splits input into tokens, in time linear in its length.
///
/// Where no rule matches, one character (or one invalid byte) becomes a token without a kind, and
/// scanning goes on. Up to 256 modes can be pushed: a token that would push one more has no kind.
/// A pop with nothing pushed leaves the mode as it is.
#[derive(Clone, Debug)]
pub struct Lexer {
    tables: Tables,
    grammar: Grammar,
}

impl Lexer {
    /// The names of the kinds, which [`Token::kind`] indexes.
    pub fn kinds(&self) -> &[String] {
        &self.grammar.kinds
    }

    /// The [snapshot](Grammar::snapshot) of its grammar.
    pub fn snapshot(&self) -> Result<String> {
        self.grammar.snapshot()
    }

    /// The tokens of a string or of bytes, less those that are skipped.
    pub fn tokens<'l, 'i>(&'l self, input: &'i (impl AsRef<[u8]> + ?Sized)) -> Tokens<'l, 'i> {
        Tokens::new(&self.tables, self.kinds(), input.as_ref())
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
        TokenStream::new(&self.tables, self.kinds(), reader, self.grammar.limits)
    }
}

/// Whether a file's name says that it holds a grammar.
pub(crate) fn has_grammar_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["toml", "l", "ll", "lex"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// Whether a file that was not asked for by name is a grammar, as `Cargo.toml` is not.
pub(crate) fn is_grammar_file(path: &Path) -> bool {
    let is_toml = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let is_other_toml =
        || decode::read_text(path).is_ok_and(|text| !grammar::toml::looks_like_grammar(&text));
    has_grammar_extension(path) && !(is_toml && is_other_toml())
}

/// Whether a file whose name does not tell is meant as a grammar, sound or not.
pub(crate) fn resembles_grammar(name: &str, bytes: &[u8]) -> bool {
    let begins_rules = |line: &str| {
        line.split_whitespace().collect::<String>().starts_with("rules=[")
            || line.trim() == "[[rules]]"
    };
    grammar::flex::recognises(name, bytes)
        || decode::decode(bytes).is_ok_and(|text| text.lines().any(begins_rules))
}
