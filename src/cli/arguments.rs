//! What clap cannot be told: that `compare` is implied, and that a pattern may begin with `-`.

use std::ffi::OsString;

use clap::{Arg, Command};

use super::mistyped::Mistyped;
use super::notes::note;
use super::operands::SHIELD;
use crate::base::escape::quoted;

pub(super) struct Prepared {
    pub(super) words: Vec<OsString>,
    /// Where no command was named but the first word looks like one, what to say of it.
    pub(super) mistyped: Option<Mistyped>,
}

/// Rewrites the arguments so that clap reads them as a person meant them.
pub(super) fn prepare(root: &Command, mut words: Vec<OsString>) -> Prepared {
    // Any command's options may stand before the command's name.
    let all_options: Vec<_> =
        root.get_subcommands().chain([root]).flat_map(Command::get_arguments).collect();
    let first_operand = operand_positions(&all_options, &words, 1).next();
    let named = first_operand.and_then(|at| Some((at, words[at].to_str()?)));
    let named = named.filter(|&(at, name)| {
        name != "rules" || begins_rules_command(root, &all_options, &words, at)
    });
    let mistyped = named.and_then(|(_, word)| Mistyped::of(word, root));
    let command = match named {
        Some((_, "help")) => return Prepared { words, mistyped: None },
        Some((at, name)) if root.find_subcommand(name).is_some() => Some(words.remove(at)),
        _ if words.iter().skip(1).all(is_about_regeq) => {
            return Prepared { words, mistyped: None };
        }
        _ => None,
    };
    let mistyped = mistyped.filter(|_| command.is_none());
    words.insert(1, command.unwrap_or_else(|| "compare".into()));

    let command = words[1].to_str().and_then(|name| root.find_subcommand(name));
    if let Some(command) = command.filter(|command| takes_patterns(command)) {
        let options: Vec<_> = command.get_arguments().chain(root.get_arguments()).collect();
        let positions: Vec<_> = operand_positions(&options, &words, 2).collect();
        for &at in &positions {
            if let Some(operand) = words[at].to_str().filter(|word| word.starts_with('-')) {
                // `match` takes any number of operands, so there the slip would pass unseen.
                let is_like_option = operand[1..].starts_with(|c: char| c.is_ascii_alphabetic());
                if Some(at) == positions.first().copied()
                    && command.get_name() == "match"
                    && is_like_option
                {
                    note(&format!(
                        "{} is no option, so it was read as the pattern",
                        quoted(operand)
                    ));
                }
                words[at] = format!("{SHIELD}{operand}").into();
            }
        }
    }
    Prepared { words, mistyped }
}

/// Whether the word `rules` at `at` names the command. Before another operand it is a pattern.
fn begins_rules_command(root: &Command, options: &[&Arg], words: &[OsString], at: usize) -> bool {
    let Some(rules) = root.find_subcommand("rules") else { return false };
    match operand_positions(options, words, at + 1).next() {
        Some(next) => rules.find_subcommand(&words[next]).is_some(),
        None => at == 1 && words[2..].iter().all(is_about_regeq),
    }
}

fn takes_patterns(command: &Command) -> bool {
    command.get_arguments().any(|argument| argument.get_id() == super::operands::PATTERNS)
}

fn is_about_regeq(word: &OsString) -> bool {
    ["-h", "--help", "-V", "--version"].iter().any(|option| word == option)
}

/// The positions, from `start` on and before any `--`, of what is neither option nor value.
fn operand_positions<'a>(
    options: &'a [&Arg],
    words: &'a [OsString],
    start: usize,
) -> impl Iterator<Item = usize> + 'a {
    let mut next = start;
    std::iter::from_fn(move || {
        loop {
            let word = words.get(next).filter(|word| *word != "--")?;
            match word.to_str().and_then(|word| values_after(options, word)) {
                Some(values) => next += 1 + values,
                None => {
                    next += 1;
                    return Some(next - 1);
                }
            }
        }
    })
}

/// The number of following words that belong to the option `word`; `None` if it is no option.
fn values_after(options: &[&Arg], word: &str) -> Option<usize> {
    let takes_value = |option: &Arg| option.get_action().takes_values();
    if let Some(long) = word.strip_prefix("--") {
        let name = long.split('=').next()?;
        let known = options.iter().find(|option| option.get_long() == Some(name));
        // A misspelt option must be an error, not a pattern.
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
        return is_name.then(|| known.is_some_and(|o| takes_value(o) && name == long).into());
    }
    let letters = word.strip_prefix('-').filter(|letters| !letters.is_empty())?;
    for (at, letter) in letters.char_indices().filter(|&(_, letter)| letter != 'h') {
        if takes_value(options.iter().find(|option| option.get_short() == Some(letter))?) {
            // Only a number may be attached, so `-j2` is an option and `-foo` a pattern.
            let attached = &letters[at + 1..];
            return attached
                .bytes()
                .all(|b| b.is_ascii_digit())
                .then(|| attached.is_empty().into());
        }
    }
    Some(0)
}
