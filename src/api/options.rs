//! How a pattern or a file is to be read.

use std::path::Path;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use super::language::{Language, Source};
use crate::base::charset::CharSet;
use crate::base::decode;
use crate::base::error::{Error, Result};
use crate::base::file::InputFile;
use crate::base::limits::{Allowance, Budget, Cancellation, Limits};
use crate::base::method::Method;
use crate::base::phrase::{Audience, Phrase};
use crate::dfa::Algorithm;
use crate::formats::detect::FileText;
use crate::formats::read::marks::Marks;
use crate::formats::read::{Content, Warnings};
use crate::formats::{InputFormat, ListFormat, load};
use crate::nfa::Extent;
use crate::syntax::engines::rust;
use crate::syntax::textbook::Sigma;
use crate::syntax::{self, Expr, Notation, Syntax, advice, tidy};

/// A builder for [`Language`]s.
///
/// ```
/// use regeq::{Options, Relation};
///
/// let options = Options::new().search(true).flags("i").alphabet("ascii");
/// let comparison = options.parse(r"k\d+")?.compare(&options.parse("K[0-9]")?)?;
/// assert_eq!(comparison.relation(), Relation::Equal);
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) syntax: Syntax,
    pub(super) flags: String,
    is_raw: bool,
    is_search: bool,
    is_global: bool,
    alphabet: Option<String>,
    /// Those of the operand that this one is compared with.
    other_symbols: Option<CharSet>,
    marks: Marks,
    pub(super) allowance: Allowance,
    method: Method,
    algorithm: Algorithm,
    pub(super) input_format: Option<InputFormat>,
    pub(super) list_format: Option<ListFormat>,
    pub(super) logos_enum: Option<String>,
    /// Whom warnings and notes are worded for.
    pub(crate) audience: Audience,
}

impl Options {
    /// Rust syntax, no flags, whole strings, all of Unicode, and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the logos enum that a diff or a snapshot is of, where a Rust file has several.
    pub fn logos_enum(self, name: &str) -> Self {
        Self { logos_enum: Some(name.to_owned()), ..self }
    }

    /// Sets the dialect.
    pub fn syntax(self, syntax: Syntax) -> Self {
        Self { syntax, ..self }
    }

    /// Sets the flags, as the dialect's own letters: `"im"`.
    pub fn flags(self, flags: &str) -> Self {
        Self { flags: flags.to_owned(), ..self }
    }

    /// Makes a pattern stand for the strings in which it finds a match, as `is_match` does. Its
    /// match in a text is then the first that its engine finds.
    pub fn search(self, search: bool) -> Self {
        Self { is_search: search, ..self }
    }

    /// Makes a pattern's matches all that its engine finds in turn, as `find_iter` does. It implies
    /// [`search`](Self::search).
    pub fn global(self, global: bool) -> Self {
        Self { is_global: global, ..self }
    }

    /// Takes the text of a pattern as it is, even if it looks like a JavaScript literal or seems
    /// to be pasted with its quotes.
    pub fn raw(self, raw: bool) -> Self {
        Self { is_raw: raw, ..self }
    }

    /// Considers only strings of these characters: `"ascii"`, or a class in Rust syntax.
    pub fn alphabet(self, class: &str) -> Self {
        Self { alphabet: Some(class.to_owned()), ..self }
    }

    /// Where no alphabet is set, lets a textbook's Σ stand for the symbols of `other` and those of
    /// the expression itself. A [note](Language::notes) then says what it was taken for.
    pub fn beside(self, other: &Language) -> Self {
        Self { other_symbols: other.symbols(), ..self }
    }

    /// Names the start state, for an automaton whose file marks none.
    pub fn start_state(mut self, name: &str) -> Self {
        self.marks.start = Some(name.to_owned());
        self
    }

    /// Names the accepting states, for an automaton whose file marks none.
    pub fn accepting_states(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.marks.accepting = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the limits for parsing, and for each later question.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.allowance.limits = limits;
        self
    }

    /// Lets another thread stop the parsing, and each later question.
    pub fn cancellation(mut self, cancellation: &Cancellation) -> Self {
        self.allowance.cancellation = Some(cancellation.clone());
        self
    }

    /// Uses the textbook constructions without any shortcut. The answers are the same, where
    /// they still come within the limits.
    pub fn plain(self, plain: bool) -> Self {
        Self { method: if plain { Method::Plain } else { Method::Fast }, ..self }
    }

    /// Sets how DFAs are minimised. The result is the same.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Says what files hold, which is otherwise told from their extensions and contents.
    pub fn input_format(self, format: InputFormat) -> Self {
        Self { input_format: Some(format), ..self }
    }

    /// Says how a [`RuleList`](crate::RuleList) is written, which is otherwise told from its file's
    /// extension and content.
    pub fn list_format(self, format: ListFormat) -> Self {
        Self { list_format: Some(format), ..self }
    }

    /// The language of `pattern`. Malformed flags and alphabets are reported here too.
    pub fn parse(&self, pattern: &str) -> Result<Language> {
        let budget = &self.allowance.start();
        let alphabet = self.universe(budget)?;
        let pattern = syntax::parse(pattern, self.notation_over(alphabet.as_ref()), budget)?;
        self.language(Content::Pattern(pattern), alphabet, Vec::new())
    }

    /// The language of the pattern or automaton in a file. See also [`Language::warnings`].
    ///
    /// ```no_run
    /// let answer = regeq::Options::new().read("answer.jff")?;
    /// println!("{}", answer.compare(&"(a|b)*abb".parse()?)?.relation());
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Language> {
        self.read_file(&InputFile::read(path.as_ref())?)
    }

    pub(crate) fn read_file(&self, file: &InputFile) -> Result<Language> {
        self.refuse_other_kinds(file).map_err(|error| file.blame(error))?;
        self.read_language_file(file)
    }

    /// For a file that is known to be neither a grammar nor a snapshot.
    pub(super) fn read_language_file(&self, file: &InputFile) -> Result<Language> {
        self.read_text(&file.text()?, &file.extension()).map_err(|error| file.blame(error))
    }

    /// As [`read`](Self::read), for the text of a file.
    ///
    /// ```
    /// let even = regeq::Options::new().read_str("state,a\n->*even,odd\nodd,even")?;
    /// assert!(even.matches("aa")? && !even.matches("aaa")?);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn read_str(&self, text: &str) -> Result<Language> {
        self.refuse_other_kinds(&InputFile {
            name: String::new(),
            bytes: text.into(),
            path: None,
        })?;
        self.read_text(&decode::normalize(text), "")
    }

    fn read_text(&self, text: &str, extension: &str) -> Result<Language> {
        let budget = &self.allowance.start();
        let alphabet = self.universe(budget)?;
        let mut warnings = Warnings::default();
        let notation = self.notation_over(alphabet.as_ref());
        let content =
            load(&FileText { notation, ..self.file_text(text, extension) }, &mut warnings, budget)?;
        let slips = match &content {
            // A literal that was read as one is what its author meant.
            Content::Pattern(pattern) if !pattern.is_literal => {
                advice::notes(pattern, self.audience)
            }
            _ => Vec::new(),
        };
        let own = warnings.0.iter().map(|warning| warning.to(self.audience).to_owned());
        let warnings = slips.into_iter().map(|note| note.message).chain(own).collect();
        self.language(content, alphabet, warnings)
    }

    pub(super) fn file_text<'a>(&'a self, text: &'a str, extension: &'a str) -> FileText<'a> {
        FileText {
            text,
            extension,
            format: self.input_format,
            notation: self.notation(),
            marks: &self.marks,
        }
    }

    pub(super) fn notation(&self) -> Notation<'_> {
        Notation {
            syntax: self.syntax,
            flags: &self.flags,
            is_raw: self.is_raw,
            method: self.method,
            sigma: self.other_symbols.as_ref().map_or(Sigma::Unknown, Sigma::Told),
        }
    }

    fn notation_over<'a>(&'a self, alphabet: Option<&'a CharSet>) -> Notation<'a> {
        let notation = self.notation();
        Notation { sigma: alphabet.map_or(notation.sigma, Sigma::Given), ..notation }
    }

    pub(super) fn extent(&self) -> Extent {
        match (self.is_global, self.is_search) {
            (true, _) => Extent::Everywhere,
            (false, true) => Extent::Anywhere,
            (false, false) => Extent::Whole,
        }
    }

    fn language(
        &self,
        content: Content,
        alphabet: Option<CharSet>,
        warnings: Vec<String>,
    ) -> Result<Language> {
        let Self { method, algorithm, audience, .. } = *self;
        let extent = self.extent();
        let mut universe = alphabet.unwrap_or(CharSet::ALL);
        let source = match content {
            Content::Pattern(pattern) => {
                Source::Pattern { pattern, extent, compiled: OnceLock::new() }
            }
            Content::Machine(_) if !self.flags.is_empty() => {
                let message = format!(
                    "the flags `{}` are for patterns, and this is an automaton",
                    self.flags
                );
                let help = Phrase::new(|to| {
                    to.pick(
                        "read it with options that have no flags",
                        "--left-flags and --right-flags give flags to one operand",
                    )
                    .to_owned()
                });
                return Err(Error::unsupported(message).with_help(help));
            }
            Content::Machine(machine) => {
                let mut machine = *machine;
                if universe != CharSet::ALL {
                    machine = machine.restricted(&universe);
                }
                if extent != Extent::Whole {
                    machine = machine.searching(&universe);
                }
                universe = machine.alphabet.clone();
                Source::Machine(Arc::new(machine))
            }
        };
        let allowance = self.allowance.clone();
        Ok(Language { source, universe, allowance, method, algorithm, warnings, audience })
    }

    /// The alphabet, if one was set.
    pub(super) fn universe(&self, budget: &Budget) -> Result<Option<CharSet>> {
        let Some(class) = self.alphabet.as_deref() else { return Ok(None) };
        if class.eq_ignore_ascii_case("ascii") {
            return Ok(Some(CharSet::ASCII));
        }
        let parsed = rust::parse(class, "", budget)
            .and_then(|parsed| tidy(&parsed.tree, Method::Fast, budget));
        let parsed = parsed.and_then(|expr| match expr {
            Expr::Set(set) => Ok(Some(set)),
            _ => Err(Error::input("expected `ascii` or one class, such as [01]")
                .at(class, 0..class.len())),
        });
        parsed.map_err(|error| error.in_source("alphabet"))
    }
}

impl Language {
    /// The strings that a pattern in Rust syntax matches whole. [`Options`] has the other ways.
    pub fn parse(pattern: &str) -> Result<Self> {
        Options::new().parse(pattern)
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Self> {
        Self::parse(pattern)
    }
}
