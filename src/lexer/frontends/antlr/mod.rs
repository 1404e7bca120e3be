//! Reads the lexer of an ANTLR 4 grammar, as ANTLR 4.13 builds it.
//!
//! A rule with a predicate, or one that is recursive, gets a pattern that matches more than it
//! does, and may reject. So it hides no other rule, and since its text is its action, no edit of
//! it goes unseen.

mod characters;
mod commands;
mod files;
mod rules;
mod trees;
mod words;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::commands::{CommandEffect, mode_name};
use self::files::{AntlrFiles, GrammarType, read_heading};
use self::rules::AntlrRule;
use self::trees::{BuiltPattern, RuleTrees};
use self::words::WordCursor;
use super::request::GrammarRequest;
use crate::base::charset::CharSet;
use crate::base::decode;
use crate::base::error::Result;
use crate::base::limits::Budget;
use crate::lexer::builder::GrammarBuilder;
use crate::lexer::grammar::{
    Encoding, Fidelity, Recovery, RulePattern, ScannerHost, TokenRule, Unknown,
};
use crate::lexer::ids::ModeId;
use crate::lexer::modes::ModeChange;
use crate::lexer::source::SourceText;
use crate::lexer::surroundings::Surroundings;
use crate::syntax::Expr;

fn grammar_type(file: &[u8]) -> Option<GrammarType> {
    read_heading(&mut WordCursor::new(&SourceText::new(None, decode::decode(file).ok()?))).ok()
}

pub(super) fn recognises(file: &[u8]) -> bool {
    grammar_type(file).is_some()
}

/// Whether a `.g4` file may have a lexer.
pub(super) fn is_meant(file: &[u8]) -> bool {
    grammar_type(file) != Some(GrammarType::Parser)
}

pub(crate) fn read(request: GrammarRequest, budget: &Budget) -> Result<GrammarBuilder> {
    let mut memory = budget.reserve(0)?;
    let files =
        AntlrFiles::read(decode::decode(request.bytes)?, request.path, &mut memory, budget)?;
    let mut grammar = GrammarBuilder::new(Encoding::Text);
    (grammar.host, grammar.recovery) = (ScannerHost::Antlr, Recovery::PastPrefix);
    for name in &files.modes {
        let mode = grammar.mode(mode_name(name));
        if !files.code.is_empty() {
            grammar.mark_entered_by_code(mode);
        }
    }
    let mut surroundings = Surroundings::default();
    for (name, code) in &files.code {
        surroundings.add(name.clone(), code.clone(), false);
    }
    grammar.surroundings = Some(surroundings);

    add_implied_tokens(&files, &mut grammar);
    let mut trees = RuleTrees::new(&files.rules, budget)?;
    let mut fallbacks = Vec::new();
    for (index, rule) in files.rules.values().enumerate() {
        let reached = trees.reached_from(index)?;
        if !rule.is_fragment {
            let any = |has: fn(&AntlrRule) -> bool| reached.iter().copied().any(has);
            let built =
                trees.pattern(index, any(|rule| rule.has_predicate), any(|rule| rule.reads_end))?;
            let rule = token_rule(&reached, built, &mut grammar)?;
            fallbacks.extend(fallback(&rule));
            grammar.add_rule(rule);
        }
    }
    fallbacks.into_iter().for_each(|rule| grammar.add_rule(rule));
    Ok(grammar)
}

/// A literal of a parser rule is a token, before all others, unless a lexer rule is just that.
fn add_implied_tokens(files: &AntlrFiles, grammar: &mut GrammarBuilder) {
    let aliases: FxHashSet<_> =
        files.rules.values().filter_map(|rule| rule.alias.as_ref()).collect();
    for (spelling, (written, units)) in
        files.literals.iter().filter(|(spelling, _)| !aliases.contains(spelling))
    {
        let sets = units
            .iter()
            .map(|&unit| Expr::Set(characters::range((unit, unit), files.ignores_case)));
        let pattern = Some(RulePattern::plain(Expr::concat(sets.collect())));
        let rule =
            TokenRule::plain(grammar.kind(spelling), pattern, vec![ModeId::MAIN], written.line());
        grammar.add_rule(TokenRule { written: Some(written.clone()), ..rule });
    }
}

/// `reached` is the rule, and then those that it names. Their actions and commands are not run.
fn token_rule(
    reached: &[&AntlrRule],
    built: BuiltPattern,
    grammar: &mut GrammarBuilder,
) -> Result<TokenRule> {
    let rule = reached[0];
    let CommandEffect { kind, skip, more, channel, change } = commands::effect(rule, grammar)?;
    let mut unknown = match (built.is_recursive, reached.iter().any(|rule| rule.has_predicate)) {
        (true, _) => Some(Unknown::wider("is recursive", Fidelity::Recursive)),
        (_, true) => Some(Unknown::wider("has a predicate", Fidelity::Wider)),
        _ => None,
    };
    let mut texts = match unknown {
        Some(_) => reached
            .iter()
            .enumerate()
            .map(|(index, own)| {
                if index == 0 { own.text.clone() } else { format!("; {} : {}", own.name, own.text) }
            })
            .collect(),
        None if rule.has_inner_action => vec![rule.text.clone()],
        None => rule.actions.clone(),
    };
    if change.is_none() {
        let arguments = rule
            .commands
            .iter()
            .flat_map(|command| [Some(&command.name), command.argument.as_ref()]);
        texts.extend(arguments.flatten().map(|word| word.text().to_owned()));
    }
    texts.extend(channel.map(|name| format!("channel({name})")));
    if change.is_none() || !rule.actions.is_empty() {
        let reason = if rule.actions.is_empty() {
            "changes mode in a way that no scanner here can"
        } else {
            "has an action"
        };
        unknown.get_or_insert_with(|| Unknown::new(reason)).may_enter =
            ModeId::all(grammar.mode_names().count()).collect();
    }
    let mode = rule.mode.as_deref().map_or(ModeId::MAIN, |name| grammar.mode(mode_name(name)));
    let plain =
        TokenRule::plain(grammar.kind(kind), Some(built.pattern), vec![mode], rule.written.line());
    let change = change.unwrap_or(ModeChange::Stay);
    Ok(TokenRule { skip, more, change, unknown, written: Some(rule.written.clone()), ..plain }
        .with_action(&texts.iter().join(" ")))
}

/// A rule that matches the empty string and changes mode is a way out where no other rule matches.
/// So it is once more the last rule of its mode, for any character.
fn fallback(rule: &TokenRule) -> Option<TokenRule> {
    let may_lead_out = rule.change != ModeChange::Stay || rule.unknown.is_some();
    if !may_lead_out || !rule.pattern.as_ref()?.token.always_matches_empty() {
        return None;
    }
    let own = rule.unknown.clone().unwrap_or_else(|| Unknown::new("may match no text"));
    let text = rule.code.as_ref().map_or("", |code| &code.compared);
    let pattern = Some(RulePattern::plain(Expr::Set(CharSet::ALL)));
    Some(
        TokenRule { pattern, unknown: Some(Unknown { moves_input: true, ..own }), ..rule.clone() }
            .with_action(format!("(on no text) {text}").trim_end()),
    )
}
