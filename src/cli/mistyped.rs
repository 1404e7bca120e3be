//! A first word that is no command, and was likely meant as one.

use clap::Command;

/// What other programs call a task, and how regeq does it.
const SYNONYMS: [(&[&str], &str); 7] = [
    (&["minimize", "minimise", "minimal", "determinize", "determinise"], "`regeq dfa` minimises"),
    (&["nfa"], "`regeq dfa --stage nfa` shows the NFA"),
    (&["simplify"], "`regeq dfa --format regex` rewrites a pattern"),
    (&["complement"], "`regeq combine not` complements"),
    (&["count"], "`regeq info` counts strings"),
    (&["generate", "enumerate"], "`regeq examples` lists strings"),
    (&["mark", "grade"], "`regeq compare SOLUTION --against FOLDER` marks files"),
];

pub(super) struct Mistyped {
    word: String,
    remedy: String,
}

impl Mistyped {
    pub(super) fn of(word: &str, root: &Command) -> Option<Self> {
        Some(Self { word: word.to_owned(), remedy: command_meant_by(word, root)? })
    }

    pub(super) fn message(&self) -> String {
        format!(
            "{} is no command, so it was taken as a pattern to compare; {}",
            self.word, self.remedy
        )
    }
}

/// A sentence that points to the command.
fn command_meant_by(word: &str, root: &Command) -> Option<String> {
    let word = word.to_lowercase();
    if word.len() > 20 || !word.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return None;
    }
    // Short words are near to too many others.
    let is_near = |name: &str| match strsim::osa_distance(&word, name) {
        0 => true,
        1 => {
            name.len() > 4
                || name == "dfa" && word.len() == 3 && word.starts_with('d')
                || name == "info"
        }
        2 => name.len() > 7,
        _ => false,
    };
    let commands = root.get_subcommands().map(Command::get_name);
    let own =
        commands.filter(|name| is_near(name)).min_by_key(|name| strsim::osa_distance(&word, name));
    let is_exact = |(words, _): &&(&[&str], &str)| words.contains(&&*word);
    let is_close =
        |(words, _): &&(&[&str], &str)| words.iter().any(|other| other.len() > 6 && is_near(other));
    match (SYNONYMS.iter().find(is_exact), own) {
        (Some((_, remedy)), _) => Some((*remedy).to_owned()),
        (None, Some(name)) => Some(format!("did you mean `regeq {name}`?")),
        (None, None) => SYNONYMS
            .iter()
            .find(is_close)
            .map(|(words, remedy)| format!("did you mean to {}? {remedy}", words[0])),
    }
}
