//! Ordered lists of rules, in which the first that matches wins.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::OnceLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::options::Options;
use crate::base::charset::CharSet;
use crate::base::decode::normalize;
use crate::base::error::{Error, Result};
use crate::base::escape::quoted;
use crate::base::file::InputFile;
use crate::base::note::{Note, NoteKind};
use crate::base::placed::PlacedText;
use crate::base::prose::counted;
use crate::base::workers::Workers;
use crate::compare::lists::{self, ListSettings, RuleTable};
use crate::compare::{ListCheck, ListDiff, ListRule, Sameness, Winner};
use crate::formats::read_rules;
use crate::nfa::Extent;

/// An ordered list of rules, in which the first that matches wins.
///
/// Rules match whole texts, or anywhere in them with [`Options::search`], or at a position with
/// [`prefix`](Self::prefix). The [`Limits`](crate::Limits) apply to each rule by itself. One that
/// reaches them, or whose pattern cannot be read, is reported as undecided and is no error.
///
/// ```
/// use regeq::{ListFindingKind, Options, RuleList};
///
/// let list = RuleList::new(["[0-9]+", "[0-9]+e[0-9]+"], &Options::new())?.prefix(true);
/// let check = list.check()?;
/// assert_eq!(check.findings[0].kind, ListFindingKind::Shadowed);
/// assert_eq!(check.findings[0].example.as_ref().unwrap().text, "0e0");
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct RuleList {
    /// With their indexes, and with the options that they do not set filled in.
    rules: Vec<ListRule>,
    pub(crate) settings: ListSettings,
    /// How the rules match unless they do so at a position.
    extent: Extent,
    origin: Option<String>,
    table: OnceLock<RuleTable>,
}

impl RuleList {
    /// A list of these rules, or patterns. It is an error if two have the same id.
    pub fn new(
        rules: impl IntoIterator<Item = impl Into<ListRule>>,
        options: &Options,
    ) -> Result<Self> {
        let notation = options.notation();
        let completed = |(index, rule): (usize, ListRule)| ListRule {
            flags: rule.flags.or_else(|| Some(notation.flags.to_owned())),
            syntax: rule.syntax.or(Some(notation.syntax)),
            is_raw: rule.is_raw.or(Some(notation.is_raw)),
            index,
            ..rule
        };
        let rules = rules.into_iter().map(Into::into).enumerate().map(completed).collect_vec();
        check_ids(&rules)?;
        let extent =
            if options.extent() == Extent::Whole { Extent::Whole } else { Extent::Anywhere };
        let settings = ListSettings {
            extent,
            universe: options.universe(&options.allowance.start())?.unwrap_or(CharSet::ALL),
            method: notation.method,
            allowance: options.allowance.clone(),
            workers: Workers::default(),
            audience: options.audience,
        };
        Ok(Self { rules, settings, extent, origin: None, table: OnceLock::new() })
    }

    /// The list in a file: a pattern on each line, or JSON Lines or a JSON array of strings or of
    /// rows with `pattern` and any of `id`, `flags`, `syntax`, `raw` and `result`.
    pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        Self::read_file(&InputFile::read(path.as_ref())?, options)
    }

    pub(crate) fn read_file(file: &InputFile, options: &Options) -> Result<Self> {
        let rules = read_rules(&file.text()?, &file.extension(), options.list_format);
        let list =
            rules.and_then(|rules| Self::new(rules, options)).map_err(|error| file.blame(error))?;
        Ok(Self { origin: Some(file.name.clone()), ..list })
    }

    /// As [`read`](Self::read), for the text of a file.
    pub fn read_str(text: &str, options: &Options) -> Result<Self> {
        Self::new(read_rules(&normalize(text), "", options.list_format)?, options)
    }

    /// Makes the rules match at a position within a text, as those of a lexer do. A match need not
    /// reach the end of the text, and look-behind sees what came before.
    pub fn prefix(mut self, prefix: bool) -> Self {
        self.settings.extent = if prefix { Extent::Here } else { self.extent };
        Self { table: OnceLock::new(), ..self }
    }

    /// Sets how many rules are worked on at once. By default, and with 0, it is one for each core.
    pub fn threads(mut self, count: usize) -> Self {
        self.settings.workers.count = NonZeroUsize::new(count);
        Self { table: OnceLock::new(), ..self }
    }

    /// The rules, in order.
    pub fn rules(&self) -> &[ListRule] {
        &self.rules
    }

    /// Finds the rules and the branches that can never win, and for each other rule the shortest
    /// text that it wins. It fails only if it is cancelled.
    pub fn check(&self) -> Result<ListCheck> {
        let mut check = lists::check(&self.rules, self.table(), self.origin.as_deref())?;
        if self.rules.is_empty() {
            check.notes.push(Note::new(NoteKind::Empty, "the list has no rules"));
        }
        Ok(check)
    }

    /// Finds each pair of a winner in this list and one in `new` that some input goes between.
    /// Unless `same` is [`Sameness::Strings`], what the winner finds must agree too. The limits are
    /// those of `self`.
    ///
    /// ```
    /// use regeq::{Options, RuleList, Sameness};
    ///
    /// let list = |patterns: [&str; 2]| RuleList::new(patterns, &Options::new());
    /// let diff = list(["if", "[a-z]+"])?.diff(&list(["[a-z]+", "if"])?, Sameness::Strings)?;
    /// assert_eq!(diff.changes[0].example.text, "if");
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn diff(&self, new: &Self, same: Sameness) -> Result<ListDiff> {
        let (own, other) = (&self.settings, &new.settings);
        if own.extent != other.extent || own.universe != other.universe {
            return Err(Error::input(
                "two lists can be compared only if they match in one way, over one alphabet",
            ));
        }
        lists::diff([&self.rules, &new.rules], same, own)
    }

    /// Tells which rule wins `text`, at its start if the rules match at a position.
    pub fn run(&self, text: &str) -> Result<Winner> {
        self.run_at(text, 0)
    }

    /// As [`run`](Self::run), at a position in characters. Any but 0 needs [`prefix`](Self::prefix).
    pub fn run_at(&self, text: &str, at: usize) -> Result<Winner> {
        let length = text.chars().count();
        if at > 0 && self.settings.extent != Extent::Here {
            Err(Error::input("these rules do not match at a position"))
        } else if at > length {
            Err(Error::input(format!(
                "{} has {}, so no position {at}",
                quoted(text),
                counted(length, "character")
            )))
        } else {
            lists::run(&self.rules, self.table(), PlacedText::new(text, at))
        }
    }

    fn table(&self) -> &RuleTable {
        self.table.get_or_init(|| RuleTable::new(&self.rules.iter().collect_vec(), &self.settings))
    }
}

/// Results name rules by their ids, so a number and a name must not even look alike.
fn check_ids(rules: &[ListRule]) -> Result<()> {
    let mut known = FxHashMap::default();
    for rule in rules {
        let id = rule.id().to_string();
        if let Some(earlier) = known.insert(id.clone(), rule) {
            let places = match (earlier.line, rule.line) {
                (Some(first), Some(second)) if first != second => {
                    format!("the rules on lines {first} and {second}")
                }
                _ => format!("rules number {} and {}", earlier.index + 1, rule.index + 1),
            };
            let error = Error::input(format!("{places} both have the id {}", quoted(&id)));
            return Err(
                error.with_help("a rule without an `id` has its number; a `result` may be shared")
            );
        }
    }
    Ok(())
}
