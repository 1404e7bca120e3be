//! Text that names a setting, which is a flag on the command line and a method in the library.

use std::fmt::{Debug, Display};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Audience {
    #[default]
    Library,
    CommandLine,
}

#[derive(Clone, Copy)]
pub(crate) enum Setting {
    Accepting,
    Alphabet,
    Complete,
    Flags,
    Format,
    Groups,
    InputFormat,
    MaxMemory,
    MaxStates,
    Names,
    Raw,
    Search,
    Stage,
    Start,
    Syntax,
    Timeout,
}

impl Setting {
    /// The flag, and the method or the enum.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Accepting => ("--accepting", "Options::accepting_states"),
            Self::Alphabet => ("--alphabet", "Options::alphabet"),
            Self::Complete => ("--complete", "Rendering::complete"),
            Self::Flags => ("--flags", "Options::flags"),
            Self::Format => ("--format", "Format"),
            Self::Groups => ("--groups", "Language::compare_group_pairs"),
            Self::InputFormat => ("--from", "InputFormat"),
            Self::MaxMemory => ("--max-memory", "Limits::max_memory"),
            Self::MaxStates => ("--max-states", "the `_within` method"),
            Self::Names => ("--names", "StateNames::Always"),
            Self::Raw => ("--raw", "Options::raw"),
            Self::Search => ("--search", "Options::search"),
            Self::Stage => ("--stage", "Stage"),
            Self::Start => ("--start", "Options::start_state"),
            Self::Syntax => ("--syntax", "Syntax"),
            Self::Timeout => ("--timeout", "Limits::timeout"),
        }
    }
}

impl Audience {
    pub(crate) fn pick<T>(self, for_library: T, for_command_line: T) -> T {
        match self {
            Self::Library => for_library,
            Self::CommandLine => for_command_line,
        }
    }

    /// `--timeout`, or `Limits::timeout`.
    pub(crate) fn setting(self, setting: Setting) -> &'static str {
        let (flag, method) = setting.names();
        self.pick(method, flag)
    }

    /// `--syntax pcre`, or `Syntax::Pcre`.
    pub(crate) fn choice(self, setting: Setting, value: impl Debug + Display) -> String {
        let (flag, enum_name) = setting.names();
        self.pick(format!("{enum_name}::{value:?}"), format!("{flag} {value}"))
    }
}

/// A message as each audience is to read it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Phrase {
    for_library: String,
    /// `None` if it is the same.
    for_command_line: Option<String>,
}

impl Phrase {
    pub(crate) fn new(write: impl Fn(Audience) -> String) -> Self {
        Self {
            for_library: write(Audience::Library),
            for_command_line: Some(write(Audience::CommandLine)),
        }
    }

    pub(crate) fn to(&self, audience: Audience) -> &str {
        match (audience, &self.for_command_line) {
            (Audience::CommandLine, Some(text)) => text,
            _ => &self.for_library,
        }
    }
}

impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Self { for_library: text, for_command_line: None }
    }
}

impl From<&str> for Phrase {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
