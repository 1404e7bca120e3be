//! What the commands after a rule's `->` come to.

use super::rules::{AntlrRule, RuleCommand};
use crate::base::error::{Error, Result};
use crate::base::suggest::suggest;
use crate::lexer::builder::GrammarBuilder;
use crate::lexer::grammar::MAIN_MODE;
use crate::lexer::ids::ModeId;
use crate::lexer::modes::ModeChange;

const WITHOUT_ARGUMENT: [&str; 3] = ["skip", "more", "popMode"];
const WITH_ARGUMENT: [&str; 4] = ["type", "channel", "mode", "pushMode"];

pub(super) struct CommandEffect<'r> {
    pub(super) kind: &'r str,
    pub(super) skip: bool,
    pub(super) more: bool,
    /// `None` for the one that the parser reads.
    pub(super) channel: Option<&'r str>,
    /// `None` if the commands come to no change that a scanner can make.
    pub(super) change: Option<ModeChange<ModeId>>,
}

pub(super) fn mode_name(written: &str) -> &str {
    match written {
        "DEFAULT_MODE" => MAIN_MODE,
        MAIN_MODE => "<main>",
        _ => written,
    }
}

pub(super) fn effect<'r>(
    rule: &'r AntlrRule,
    grammar: &GrammarBuilder,
) -> Result<CommandEffect<'r>> {
    let mut effect = CommandEffect {
        kind: &rule.name,
        skip: false,
        more: false,
        channel: None,
        change: Some(ModeChange::Stay),
    };
    for command in &rule.commands {
        let (name, argument) = checked(command)?;
        let mode = || match argument.parse() {
            Ok(number) => (number < grammar.mode_names().count()).then(|| ModeId::new(number)),
            Err(_) => grammar.known_mode(mode_name(argument)),
        };
        // `skip`, `more` and `type` all set the token's type, so the last of them holds.
        match name {
            "skip" => (effect.skip, effect.more) = (true, false),
            "more" => (effect.skip, effect.more) = (false, true),
            "type" => (effect.skip, effect.more, effect.kind) = (false, false, argument),
            "channel" => {
                effect.channel =
                    Some(argument).filter(|&name| name != "DEFAULT_TOKEN_CHANNEL" && name != "0")
            }
            "popMode" => {
                effect.change = effect.change.and_then(|change| then(change, ModeChange::Pop))
            }
            "mode" => {
                effect.change =
                    effect.change.and_then(|change| then(change, ModeChange::Goto(mode()?)))
            }
            _ => {
                effect.change =
                    effect.change.and_then(|change| then(change, ModeChange::Push(mode()?)))
            }
        }
    }
    effect.channel = effect.channel.filter(|_| !effect.skip);
    Ok(effect)
}

/// The command's name, which ANTLR also takes with a capital, and its argument or else nothing.
fn checked(RuleCommand { name, argument }: &RuleCommand) -> Result<(&'static str, &str)> {
    let fault = |what: &str| name.blame(Error::input(format!("`{}` {what}", name.text())));
    let all = WITH_ARGUMENT.into_iter().chain(WITHOUT_ARGUMENT);
    let is_meant =
        |known: &&str| known.eq_ignore_ascii_case(name.text()) && known[1..] == name.text()[1..];
    let unknown = |all| suggest(fault("is no command of ANTLR's"), name.text(), all);
    let known = all.clone().find(is_meant).ok_or_else(|| unknown(all))?;
    match (argument, WITH_ARGUMENT.contains(&known)) {
        (Some(argument), true) => Ok((known, argument.text())),
        (None, false) => Ok((known, "")),
        (None, true) => Err(fault("needs an argument")),
        (Some(_), false) => Err(fault("takes no argument")),
    }
}

/// Two changes in a row as one. ANTLR fails on a pop with nothing pushed, so a push undoes a pop.
fn then(first: ModeChange<ModeId>, second: ModeChange<ModeId>) -> Option<ModeChange<ModeId>> {
    let (pops, mode) = match first {
        ModeChange::Stay => return Some(second),
        ModeChange::Push(_) => {
            return match second {
                ModeChange::Pop => Some(ModeChange::Stay),
                ModeChange::Goto(mode) => Some(ModeChange::Push(mode)),
                _ => None,
            };
        }
        ModeChange::Pop => (1, None),
        ModeChange::Goto(mode) => (0, Some(mode)),
        ModeChange::Unwind(pops, mode) => (pops, mode),
    };
    match (second, mode) {
        (ModeChange::Pop, _) => Some(ModeChange::after_pops(pops.checked_add(1)?, None)),
        (ModeChange::Goto(mode), _) => Some(ModeChange::after_pops(pops, Some(mode))),
        (ModeChange::Push(mode), None) => Some(ModeChange::after_pops(pops - 1, Some(mode))),
        _ => None,
    }
}
