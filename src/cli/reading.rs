//! The options that say how operands are read.

use clap::Args;

use super::global::Global;
use super::operands::Operand;
use crate::api::{Language, Options};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::phrase::Audience;
use crate::formats::InputFormat;
use crate::formats::read::listed;
use crate::syntax::Syntax;
use crate::syntax::flags::merged_flags;

#[derive(Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Reading operands")]
pub(super) struct Reading {
    /// Match anywhere in a string, as grep does, rather than the whole of it
    #[arg(long)]
    pub(super) search: bool,
    /// Only `compare` and `match` have this option, since it does not change a language.
    #[arg(skip)]
    pub(super) is_global: bool,
    /// Consider only strings of these characters: `ascii`, or a class such as '[01]'
    #[arg(long, value_name = "CLASS")]
    pub(super) alphabet: Option<String>,
    /// The dialect of the patterns, perhaps with a version as in pcre@10.47 [default: rust]
    #[arg(long, value_name = "NAME")]
    pub(super) syntax: Option<Syntax>,
    /// Flags for the patterns, such as imsx
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    pub(super) flags: Option<String>,
    /// Ignore case: adds the flag i
    #[arg(short, long)]
    pub(super) ignore_case: bool,
    /// Take each pattern as it is, even if it looks like a /.../ literal or seems quoted
    #[arg(long)]
    pub(super) raw: bool,
    /// What the files hold [default: told from the extension and the content]
    #[arg(long, value_name = "FORMAT")]
    pub(super) from: Option<InputFormat>,
    /// The start state of an automaton whose file marks none
    #[arg(long, value_name = "STATE")]
    pub(super) start: Option<String>,
    /// The accepting states of an automaton whose file marks none, as in q1,q2
    #[arg(long, value_name = "STATES", alias = "final")]
    pub(super) accepting: Vec<String>,
    /// Use the textbook constructions, without shortcuts; the answers are the same
    #[arg(long)]
    pub(super) plain: bool,
}

/// For commands with two operands: what differs between them.
#[derive(Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Reading operands")]
pub(super) struct Sides {
    /// The dialect of the left pattern, in place of --syntax
    #[arg(long, value_name = "NAME", hide_possible_values = true)]
    pub(super) left_syntax: Option<Syntax>,
    /// The dialect of the right pattern, in place of --syntax
    #[arg(long, value_name = "NAME", hide_possible_values = true)]
    pub(super) right_syntax: Option<Syntax>,
    /// Flags for the left pattern, besides --flags
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    pub(super) left_flags: Option<String>,
    /// Flags for the right pattern, besides --flags
    #[arg(long, value_name = "LETTERS", allow_hyphen_values = true)]
    pub(super) right_flags: Option<String>,
    /// What the left file holds, in place of --from
    #[arg(long, value_name = "FORMAT", hide_possible_values = true)]
    pub(super) left_from: Option<InputFormat>,
    /// What the right file holds, in place of --from
    #[arg(long, value_name = "FORMAT", hide_possible_values = true)]
    pub(super) right_from: Option<InputFormat>,
}

impl Reading {
    /// The language of a command's only operand.
    pub(super) fn read(&self, operand: &Operand, global: &Global) -> Result<Language> {
        self.check_for_files(operand.is_file())?;
        operand.load()?.told_language(&self.options(global), "pattern")
    }

    fn check_for_files(&self, has_file: bool) -> Result<()> {
        needs_file(self.from.is_some(), "--from", has_file)?;
        needs_file(self.start.is_some(), "--start", has_file)?;
        needs_file(!self.accepting.is_empty(), "--accepting", has_file)
    }

    pub(super) fn options(&self, global: &Global) -> Options {
        self.side_options(None, None, None, global)
    }

    fn side_options(
        &self,
        syntax: Option<Syntax>,
        flags: Option<&str>,
        from: Option<InputFormat>,
        global: &Global,
    ) -> Options {
        let given = [self.ignore_case.then_some("i"), self.flags.as_deref(), flags];
        // Letters after a `-` are turned off, and must not take the next option's with them.
        let parts = given.iter().flatten().map(|part| part.split_once('-').unwrap_or((part, "")));
        let (mut on, mut off) = (String::new(), String::new());
        for (own_on, own_off) in parts {
            on = merged_flags(&on, own_on);
            off += own_off;
        }
        let mut options = Options::new()
            .search(self.search)
            .global(self.is_global)
            .raw(self.raw)
            .flags(&if off.is_empty() { on } else { format!("{on}-{off}") })
            .plain(self.plain)
            .limits(global.limits());
        options.audience = Audience::CommandLine;
        if let Some(syntax) = syntax.or(self.syntax) {
            options = options.syntax(syntax);
        }
        if let Some(format) = from.or(self.from) {
            options = options.input_format(format);
        }
        if let Some(name) = &self.start {
            options = options.start_state(name);
        }
        if !self.accepting.is_empty() {
            options = options
                .accepting_states(self.accepting.iter().flat_map(|names| listed::members(names)));
        }
        match &self.alphabet {
            Some(class) => options.alphabet(class),
            None => options,
        }
    }
}

impl Sides {
    /// The only operand of a command that can also take two.
    pub(super) fn read_one(
        &self,
        [operand]: &[Operand; 1],
        reading: &Reading,
        global: &Global,
    ) -> Result<Language> {
        if *self != Self::default() {
            return Err(Error::input("the --left and --right options need two operands"));
        }
        reading.read(operand, global)
    }

    /// The languages of the left operand and the right one.
    pub(super) fn read(
        &self,
        [left, right]: &[Operand; 2],
        reading: &Reading,
        global: &Global,
    ) -> Result<[Language; 2]> {
        reading.check_for_files(left.is_file() || right.is_file())?;
        needs_file(self.left_from.is_some(), "--left-from", left.is_file())?;
        needs_file(self.right_from.is_some(), "--right-from", right.is_file())?;
        let [left_options, right_options] = self.options(reading, global);
        let (left, right) = (left.load()?, right.load());
        // Either side's Σ can be told from the other.
        let left = left.told_language(&left_options, "left").or_else(|error| {
            if error.kind() != ErrorKind::Syntax {
                return Err(error);
            }
            let other =
                right.as_ref().ok().and_then(|right| right.language(&right_options, "right").ok());
            left.told_language(&left_options.beside(&other.ok_or(error)?), "left")
        })?;
        let right = right?;
        let alone = right.told_language(&right_options, "right");
        let right = alone.or_else(|error| match error.kind() {
            ErrorKind::Syntax => right.told_language(&right_options.beside(&left), "right"),
            _ => Err(error),
        })?;
        Ok([left, right])
    }

    /// For the left operand and the right one.
    pub(super) fn options(&self, reading: &Reading, global: &Global) -> [Options; 2] {
        [
            (self.left_syntax, &self.left_flags, self.left_from),
            (self.right_syntax, &self.right_flags, self.right_from),
        ]
        .map(|(syntax, flags, from)| reading.side_options(syntax, flags.as_deref(), from, global))
    }
}

/// Without its `-f`, the name of a file would be taken for a pattern.
fn needs_file(is_given: bool, option: &str, has_file: bool) -> Result<()> {
    if is_given && !has_file {
        return Err(Error::input(format!("{option} needs an operand given as -f FILE")));
    }
    Ok(())
}
