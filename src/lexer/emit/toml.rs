//! A grammar as a TOML grammar with the same meaning, kinds and modes.

use std::fmt::Write;

use itertools::Itertools;

use super::regex::{Case, Speller};
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::escape::is_invisible;
use crate::base::limits::Budget;
use crate::compare::to_regex;
use crate::lexer::automaton;
use crate::lexer::frontends::toml::read_text;
use crate::lexer::grammar::{Encoding, Grammar, MatchLength, Recovery, RulePattern, TokenRule};
use crate::lexer::ids::{ModeId, RuleId};
use crate::lexer::modes::ModeChange;
use crate::syntax::{self, Expr, Notation};

/// Names up to this long are padded, so that the patterns line up.
const WIDEST_COLUMN: usize = 24;

pub(super) fn write(grammar: &Grammar, budget: &Budget) -> Result<String> {
    grammar.require_scannable()?;
    if grammar.rules.is_empty() {
        return Err(grammar.blame(Error::unsupported("a TOML grammar needs at least one rule")));
    }
    let mut text = String::new();
    if grammar.encoding == Encoding::Bytes {
        text += "bytes = true\n";
    }
    if grammar.recovery != Recovery::Character {
        _ = writeln!(text, "recovery = \"{}\"", grammar.recovery);
    }
    let listed = grammar.rules.iter().flat_map(|rule| rule.modes.iter().copied());
    if !itertools::equal([ModeId::MAIN].into_iter().chain(listed).unique(), grammar.mode_ids()) {
        _ = writeln!(text, "modes = {}", mode_list(grammar, grammar.mode_ids()));
    }
    text += if text.is_empty() { "rules = [\n" } else { "\nrules = [\n" };

    let names = grammar.kinds.iter().map(|kind| name(kind) + ",").collect_vec();
    let widths = names.iter().map(|name| name.chars().count());
    let width = widths.filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0);
    let mut speller = Speller::new(grammar, budget);
    let mut memory = budget.reserve(0)?;
    for (id, rule) in grammar.numbered_rules() {
        for pattern in patterns(grammar, id, &mut speller, budget)? {
            let fields = [pattern, effect_fields(rule, grammar)].concat();
            _ = writeln!(
                text,
                "  {{ name = {:width$} {} }},",
                names[rule.kind.index()],
                fields.join(", ")
            );
        }
        memory.resize(2 * text.len())?;
    }
    text += "]\n";
    for (index, (key, pattern)) in speller.into_fragments()?.into_iter().enumerate() {
        let is_bare = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
        let key = if key.chars().all(is_bare) && !key.is_empty() { key.into() } else { basic(key) };
        let heading = if index == 0 { "\n[fragments]\n" } else { "" };
        _ = writeln!(text, "{heading}{key} = {}", raw(&pattern));
    }

    // Parentheses and fragments can take a pattern past the nesting limit.
    let reread = read_text(&text, budget);
    reread.map_err(|error| error.in_source("the converted grammar"))?;
    Ok(text)
}

/// The fields of each TOML rule that it takes to match what one rule does.
fn patterns(
    grammar: &Grammar,
    id: RuleId,
    speller: &mut Speller,
    budget: &Budget,
) -> Result<Vec<Vec<String>>> {
    let Some(pattern) = &grammar.rule(id).pattern else {
        return Ok(vec![vec!["end_of_input = true".to_owned()]]);
    };
    let is_text = pattern.token.reads_only(&CharSet::ALL);
    if is_text && pattern.reach != MatchLength::Lazy {
        return Ok(vec![pattern_fields(pattern, speller)?]);
    }
    let matches = automaton::own_matches(grammar, id, budget)?;
    if is_text && matches == automaton::shortest_matches(grammar, id, budget)? {
        return Ok(vec![pattern_fields(
            &RulePattern { reach: MatchLength::Shortest, ..pattern.clone() },
            speller,
        )?]);
    }
    let mut rules = Vec::new();
    for is_last in [false, true] {
        let texts = automaton::texts_of(&matches, is_last, budget)?;
        if texts.graph.state_count() == 0 && (is_last || matches.graph.state_count() > 0) {
            continue;
        }
        let spelled = to_regex(&texts, budget)
            .map_err(|error| grammar.about_rule(error, grammar.rule(id)))?;
        let read =
            syntax::parse(&spelled, Notation::default(), budget)?.expr.unwrap_or(Expr::NOTHING);
        let mut fields = pattern_fields(
            &RulePattern { line_start: pattern.line_start, ..RulePattern::plain(read) },
            speller,
        )?;
        fields.extend(is_last.then(|| "input_end = true".to_owned()));
        rules.push(fields);
    }
    Ok(rules)
}

fn pattern_fields(pattern: &RulePattern, speller: &mut Speller) -> Result<Vec<String>> {
    let case = speller.case([&pattern.token].into_iter().chain(&pattern.followed_by));
    let mut fields = vec![match speller.literal(&pattern.token, case) {
        Some(literal) => format!("literal = {}", name(&literal)),
        None => format!("regex = {}", raw(&speller.pattern(&pattern.token, case)?)),
    }];
    if let Some(context) = &pattern.followed_by {
        fields.push(format!("followed_by = {}", raw(&speller.pattern(context, case)?)));
    }
    if case == Case::Ignored {
        fields.push("flags = \"i\"".to_owned());
    }
    if pattern.line_start {
        fields.push("line_start = true".to_owned());
    }
    if pattern.reach == MatchLength::Shortest {
        fields.push("shortest = true".to_owned());
    }
    Ok(fields)
}

fn effect_fields(rule: &TokenRule, grammar: &Grammar) -> Vec<String> {
    let modes = || format!("modes = {}", mode_list(grammar, rule.modes.iter().copied()));
    let change = match rule.change.map(|&mode| name(grammar.mode_name(mode))) {
        ModeChange::Stay => None,
        ModeChange::Push(mode) => Some(format!("push = {mode}")),
        ModeChange::Pop => Some("pop = true".to_owned()),
        ModeChange::Goto(mode) => Some(format!("goto = {mode}")),
        ModeChange::Unwind(pops, None) => Some(format!("pop = {pops}")),
        ModeChange::Unwind(pops, Some(mode)) => Some(format!("pop = {pops}, goto = {mode}")),
    };
    let fields = [
        (rule.modes != [ModeId::MAIN]).then(modes),
        rule.skip.then(|| "skip = true".to_owned()),
        rule.more.then(|| "more = true".to_owned()),
        change,
        rule.action.as_ref().map(|action| format!("action = {}", name(action))),
    ];
    fields.into_iter().flatten().collect()
}

fn mode_list(grammar: &Grammar, modes: impl Iterator<Item = ModeId>) -> String {
    format!("[{}]", modes.map(|mode| name(grammar.mode_name(mode))).join(", "))
}

/// A string in double quotes, unless other quotes spare it escapes.
fn name(text: &str) -> String {
    if text.contains(['"', '\\']) { raw(text) } else { basic(text) }
}

/// A string without escapes, if it can be had.
fn raw(text: &str) -> String {
    match text {
        _ if text.contains("'''") || text.contains(is_invisible) => basic(text),
        _ if text.contains('\'') => format!("'''{text}'''"),
        _ => format!("'{text}'"),
    }
}

fn basic(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' | '\n' | '\t' => c.escape_default().to_string(),
        c if is_invisible(c) => format!("\\U{:08X}", u32::from(c)),
        c => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
