//! What can be done with a grammar.

use std::path::Path;

use super::rule::Rule;
use crate::base::decode;
use crate::base::error::Result;
use crate::base::file::InputFile;
use crate::base::limits::{Allowance, Cancellation, Limits};
use crate::lexer::frontends::request::GrammarRequest;
use crate::lexer::frontends::{self, GrammarReader, flex, toml};
use crate::lexer::grammar::Encoding;
use crate::lexer::ids::RuleId;
use crate::lexer::{Diff, Emit, Findings, Grammar, Meaning, check};

/// How a [`Grammar`] is to be read.
///
/// ```
/// use regeq::{ErrorKind, GrammarOptions, Limits};
///
/// let options = GrammarOptions::new().limits(Limits::new().max_memory(1 << 10));
/// let error = options.parse("rules = [{ name = 'A', regex = 'a' }]").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct GrammarOptions {
    allowance: Allowance,
    logos_enum: Option<String>,
}

impl GrammarOptions {
    /// The default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits for reading, and for building anything from the grammar.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.allowance.limits = limits;
        self
    }

    /// Lets another thread stop the reading, and the building of anything from the grammar.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.allowance.cancellation = Some(cancellation.clone());
        self
    }

    /// Names the logos enum to read, where a Rust file has several.
    pub fn logos_enum(self, name: &str) -> Self {
        Self { logos_enum: Some(name.to_owned()), ..self }
    }

    /// As [`Grammar::parse`].
    pub fn parse(&self, text: &str) -> Result<Grammar> {
        let builder = toml::read_text(&decode::normalize(text), &self.allowance.start())?;
        Ok(builder.finish(None, self.allowance.clone()))
    }

    /// As [`Grammar::parse_flex`].
    pub fn parse_flex(&self, content: impl AsRef<[u8]>) -> Result<Grammar> {
        let builder = flex::read(content.as_ref(), &self.allowance.start())?;
        Ok(builder.finish(None, self.allowance.clone()))
    }

    /// As [`Grammar::parse_antlr`].
    pub fn parse_antlr(&self, text: &str) -> Result<Grammar> {
        self.parse_as(frontends::antlr::read, text)
    }

    /// As [`Grammar::parse_logos`].
    #[cfg(feature = "logos")]
    pub fn parse_logos(&self, source: &str) -> Result<Grammar> {
        self.parse_as(frontends::logos::read, source)
    }

    fn parse_as(&self, reader: GrammarReader, text: &str) -> Result<Grammar> {
        let request = GrammarRequest {
            bytes: text.as_bytes(),
            path: None,
            logos_enum: self.logos_enum.as_deref(),
        };
        Ok(reader(request, &self.allowance.start())?.finish(None, self.allowance.clone()))
    }

    /// As [`Grammar::read`].
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Grammar> {
        self.read_file(&InputFile::read(path.as_ref())?)
    }

    pub(crate) fn read_file(&self, file: &InputFile) -> Result<Grammar> {
        frontends::read(file, self.logos_enum.as_deref(), &self.allowance)
    }
}

impl Grammar {
    /// Reads a grammar in TOML.
    pub fn parse(text: &str) -> Result<Self> {
        GrammarOptions::new().parse(text)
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
        GrammarOptions::new().parse_flex(content)
    }

    /// Reads the lexer of an ANTLR 4 grammar. One that imports others has to be [read](Self::read)
    /// from its file.
    ///
    /// ```
    /// let grammar = regeq::Grammar::parse_antlr("grammar G; sum : N '+' N ; N : [0-9]+ ;")?;
    /// assert_eq!(grammar.kinds(), ["'+'", "N"]);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn parse_antlr(text: &str) -> Result<Self> {
        GrammarOptions::new().parse_antlr(text)
    }

    /// Reads the enum that derives `Logos` in some Rust source. It needs the feature `logos`.
    ///
    /// ```
    /// let source = r#"#[derive(Logos)] enum Token { #[regex("[a-z]+")] Name, #[token("if")] If }"#;
    /// let lexer = regeq::Grammar::parse_logos(source)?.lexer()?;
    /// assert_eq!(lexer.tokens("if").next().unwrap().name(), Some("If"));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    #[cfg(feature = "logos")]
    pub fn parse_logos(source: &str) -> Result<Self> {
        GrammarOptions::new().parse_logos(source)
    }

    /// Reads a grammar file: flex's if its name ends in `.l`, `.ll` or `.lex`, ANTLR's for `.g4`,
    /// logos's for `.rs`, and TOML for `.toml`. Under any other name its content tells.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        GrammarOptions::new().read(path)
    }

    /// Sets the limits for building anything from this grammar. [`GrammarOptions`] sets them for
    /// reading it too.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.allowance.limits = limits;
        self
    }

    /// Lets another thread stop the building of anything from this grammar.
    #[must_use]
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.allowance.cancellation = Some(cancellation.clone());
        self
    }

    /// The rules, in the order in which they win.
    ///
    /// ```
    /// let grammar = regeq::Grammar::parse("rules = [{ name = 'S', regex = ' +', skip = true }]")?;
    /// let rule = grammar.rules().next().unwrap();
    /// assert_eq!((rule.name(), rule.line(), rule.is_skipped()), ("S", 1, true));
    /// assert!(rule.language()?.matches("  ")?);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule<'_>> {
        self.rules.iter().enumerate().map(|(index, rule)| Rule {
            grammar: self,
            rule,
            id: RuleId::new(index),
        })
    }

    /// The names of the kinds, which [`Token::kind`](crate::Token::kind) indexes.
    pub fn kinds(&self) -> &[String] {
        &self.kinds
    }

    /// The names of the modes. Scanning starts in the first.
    pub fn modes(&self) -> impl ExactSizeIterator<Item = &str> {
        self.modes.iter().map(|mode| mode.name.as_str())
    }

    /// Whether its patterns are over bytes, as a flex file's are, rather than over characters.
    pub fn is_over_bytes(&self) -> bool {
        self.encoding == Encoding::Bytes
    }

    /// The grammar's mistakes and surprises, each with the shortest input that shows it.
    ///
    /// ```
    /// let rules = "rules = [{ name = 'NAME', regex = '[a-z]+' }, { name = 'IF', literal = 'if' }]";
    /// let findings = regeq::Grammar::parse(rules)?.check()?;
    /// let warning = findings.warnings().next().unwrap();
    /// assert_eq!(warning.kind, regeq::FindingKind::Shadowed);
    /// assert_eq!(warning.example.as_ref().unwrap().as_str(), Some("if"));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn check(&self) -> Result<Findings> {
        check::check(self)
    }

    /// What it means, whichever way it was written.
    pub fn meaning(&self) -> Result<Meaning> {
        Meaning::of_grammar(self)
    }

    /// What changed in meaning from this grammar to `new`.
    pub fn diff(&self, new: &Self) -> Result<Diff> {
        self.meaning()?.diff(&new.meaning()?)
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
        emit.write(self, &self.allowance.start())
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
        self.meaning()?.snapshot()
    }
}
