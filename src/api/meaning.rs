//! Meanings: of a language, of a snapshot, and of whatever a file holds.

use std::path::Path;

use super::language::Language;
use super::options::Options;
use crate::base::decode;
use crate::base::error::{Error, Result};
use crate::base::file::InputFile;
use crate::base::limits::Allowance;
use crate::base::phrase::Phrase;
use crate::formats::detect::{self, FileKind};
use crate::lexer::frontends::{self, FRONT_ENDS};
use crate::lexer::meaning::Subject;
use crate::lexer::{Diff, Grammar, Meaning, diff};
use crate::snapshot;

impl Language {
    /// What it means, in the form that is stored and compared with a stored one.
    pub fn meaning(&self) -> Result<Meaning> {
        let dfa = self.minimize(&self.allowance.start())?.dfa;
        Ok(Meaning::of_language(dfa, self.allowance.clone()))
    }

    /// The language as text: the same for all its spellings, on any platform.
    ///
    /// `insta::assert_snapshot!(language.snapshot()?)` then fails only when the meaning changes.
    pub fn snapshot(&self) -> Result<String> {
        self.meaning()?.snapshot()
    }
}

impl Meaning {
    /// Reads the text of a snapshot, with or without insta's header, within the default limits.
    pub fn from_snapshot(text: &str) -> Result<Self> {
        snapshot::read(&decode::normalize(text), &Allowance::default())
    }

    /// What changed from this meaning to `new`, found within the limits that `new` was made with.
    /// A lexer cannot be compared with a language.
    pub fn diff(&self, new: &Self) -> Result<Diff> {
        diff::diff(self, new, &new.allowance.start())
    }
}

/// Is told of each warning about a file, after that file's name.
pub(crate) type WarningSink<'w> = dyn FnMut(&str, &str) + 'w;

impl Options {
    /// What changed in meaning from one file to another, as `regeq lexer diff` tells it. Each holds
    /// a grammar, a pattern, an automaton or a snapshot; grammars take only the limits from here.
    pub fn diff_files(&self, old: impl AsRef<Path>, new: impl AsRef<Path>) -> Result<Diff> {
        let files = [InputFile::read(old.as_ref())?, InputFile::read(new.as_ref())?];
        self.diff_inputs(files.each_ref().map(Some), &mut |_, _| {})
    }

    /// A side without a file is one that did not exist.
    pub(crate) fn diff_inputs(
        &self,
        files: [Option<&InputFile>; 2],
        warn: &mut WarningSink,
    ) -> Result<Diff> {
        // A file that bears no sign of what it holds is read last, to match the other side.
        let mut meanings = [None, None];
        for (meaning, file) in meanings.iter_mut().zip(files) {
            *meaning = file.map(|file| self.marked_meaning(file, warn)).transpose()?.flatten();
        }
        let other_subject = meanings.iter().flatten().map(|meaning| meaning.subject).next();
        for (meaning, file) in meanings.iter_mut().zip(files) {
            if let (None, Some(file)) = (&meaning, file) {
                *meaning = Some(self.for_nameless(file, files).unmarked_meaning(
                    file,
                    other_subject,
                    warn,
                )?);
            }
        }
        match meanings {
            [Some(old), Some(new)] => old.diff(&new),
            [Some(old), None] => old.diff(&old.emptied()),
            [None, Some(new)] => new.emptied().diff(&new),
            [None, None] => Ok(Diff::NONE),
        }
    }

    /// A file without an extension, such as standard input, is in the syntax that the other's tells.
    fn for_nameless(&self, file: &InputFile, files: [Option<&InputFile>; 2]) -> Self {
        match files
            .iter()
            .flatten()
            .find_map(|other| detect::syntax_by_extension(&other.extension()))
        {
            Some(syntax) if file.extension().is_empty() => self.clone().syntax(syntax),
            _ => self.clone(),
        }
    }

    fn grammar_of(&self, file: &InputFile) -> Result<Grammar> {
        frontends::read(file, self.logos_enum.as_deref(), &self.allowance)
    }

    /// A format that is given wins over a mere likeness to a grammar.
    fn kind_of(&self, file: &InputFile) -> FileKind {
        let is_only_alike = || {
            detect::grammar_by_extension(&file.extension(), &FRONT_ENDS).is_none()
                && self.grammar_of(file).is_err()
        };
        match detect::kind_of(file, &FRONT_ENDS) {
            FileKind::Grammar if self.input_format.is_some() && is_only_alike() => {
                FileKind::Language
            }
            kind => kind,
        }
    }

    /// `None` for a file that bears no sign of what it holds.
    fn marked_meaning(&self, file: &InputFile, warn: &mut WarningSink) -> Result<Option<Meaning>> {
        Ok(Some(match self.kind_of(file) {
            FileKind::Snapshot => {
                snapshot::read(&file.text()?, &self.allowance).map_err(|error| file.blame(error))?
            }
            FileKind::Grammar => self.grammar_of(file)?.meaning()?,
            FileKind::Language => self.language_meaning(file, warn)?,
            FileKind::Unmarked => return Ok(None),
        }))
    }

    /// Nearly any text is a pattern, so one of several lines is taken for a faulty grammar, unless
    /// the other side or the options say otherwise.
    fn unmarked_meaning(
        &self,
        file: &InputFile,
        other: Option<Subject>,
        warn: &mut WarningSink,
    ) -> Result<Meaning> {
        let is_language = match other {
            Some(subject) => subject == Subject::Language,
            None if self.input_format.is_none() && frontends::toml::has_keys(&file.bytes) => false,
            None => detect::is_plainly_language(&self.file_text(&file.text()?, "")),
        };
        if is_language {
            return self.language_meaning(file, warn);
        }
        let grammar = self.grammar_of(file).map_err(|error| match other {
            None if !error.is_interruption() && frontends::refuse_foreign(file).is_ok() => {
                error.with_help(detect::say_it_is_a_pattern())
            }
            _ => error,
        });
        grammar?.meaning()
    }

    /// The meaning of a file that is to have a snapshot.
    pub(super) fn source_meaning(
        &self,
        file: &InputFile,
        warn: &mut WarningSink,
    ) -> Result<Meaning> {
        match self.kind_of(file) {
            FileKind::Snapshot => {
                Err(file
                    .blame(Error::input("this is a snapshot; give the file that it was made from")))
            }
            FileKind::Grammar => self.grammar_of(file)?.meaning(),
            FileKind::Language | FileKind::Unmarked => self.language_meaning(file, warn),
        }
    }

    /// Nearly any text is a pattern, so a grammar or a snapshot would be read as one, to no purpose.
    pub(super) fn refuse_other_kinds(&self, file: &InputFile) -> Result<()> {
        if self.input_format.is_some() {
            return Ok(());
        }
        let is_named_so = detect::grammar_by_extension(&file.extension(), &FRONT_ENDS)
            .is_some_and(|format| (format.is_meant)(&file.bytes));
        let is_language = || {
            file.text().is_ok_and(|text| detect::is_plainly_language(&self.file_text(&text, "")))
        };
        let has_rules = || self.grammar_of(file).is_ok_and(|grammar| !grammar.rules.is_empty());
        let what = match detect::kind_of(file, &FRONT_ENDS) {
            FileKind::Snapshot if !is_language() => "snapshot",
            FileKind::Grammar if is_named_so || !is_language() || has_rules() => "grammar",
            _ => return Ok(()),
        };
        let message = Phrase::new(|to| {
            let command = to.pick("Options::diff_files", "`regeq lexer diff`");
            format!("this is a {what}, not a pattern or an automaton; {command} compares {what}s")
        });
        Err(Error::input(message).with_help(detect::say_it_is_a_pattern()))
    }

    fn language_meaning(&self, file: &InputFile, warn: &mut WarningSink) -> Result<Meaning> {
        if self.input_format.is_none() {
            frontends::refuse_foreign(file)?;
        }
        let language = self.read_language_file(file)?;
        language.warnings().iter().for_each(|warning| warn(&file.name, warning));
        language.meaning().map_err(|error| file.blame(error))
    }
}
