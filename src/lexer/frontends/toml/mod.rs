//! Reads a grammar in TOML.

mod fields;
mod patterns;

use std::ops::Range;
use std::sync::Arc;

use toml::de::DeTable;

use self::fields::{Fields, Text};
use self::patterns::Patterns;
use crate::base::charset::{CharSet, INPUT_END};
use crate::base::decode;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::suggest::suggest;
use crate::lexer::builder::GrammarBuilder;
use crate::lexer::grammar::{Encoding, MatchLength, RulePattern, TokenRule};
use crate::lexer::ids::ModeId;
use crate::lexer::modes::ModeChange;
use crate::lexer::source::SourceText;
use crate::syntax::Expr;

const TOP_KEYS: [&str; 5] = ["rules", "fragments", "bytes", "modes", "recovery"];
const PATTERN_KEYS: [&str; 3] = ["regex", "literal", "end_of_input"];
const RULE_KEYS: [&str; 16] = [
    "name",
    "regex",
    "literal",
    "flags",
    "skip",
    "modes",
    "push",
    "pop",
    "goto",
    "line_start",
    "followed_by",
    "shortest",
    "input_end",
    "more",
    "action",
    "end_of_input",
];

/// What parsing takes at most, for each byte of a document.
const TREE_BYTES_PER_BYTE: usize = 64;

pub(crate) fn read(file: &[u8], budget: &Budget) -> Result<GrammarBuilder> {
    read_text(&decode::decode(file)?, budget)
}

pub(crate) fn read_text(source: &str, budget: &Budget) -> Result<GrammarBuilder> {
    let _tree = budget.reserve(source.len().saturating_mul(TREE_BYTES_PER_BYTE))?;
    let document = DeTable::parse(source).map_err(|error| {
        let span = error.span().unwrap_or(0..0);
        let in_escape = source.get(..span.start).is_some_and(|before| before.ends_with('\\'));
        let error = Error::input(format!("invalid TOML: {}", error.message())).at(source, span);
        if in_escape {
            error.with_help("in 'single quotes' a backslash needs no escape")
        } else {
            error
        }
    })?;
    let top = Fields::new(source, document.get_ref());
    top.allow_only(&TOP_KEYS)?;
    let encoding = if top.flag("bytes")? { Encoding::Bytes } else { Encoding::Text };
    let fragments = top.get("fragments").map(|value| Fields::of(source, value, "`fragments`"));
    let mut reader = TomlReader {
        source,
        patterns: Patterns::new(source, fragments.transpose()?, encoding, budget)?,
        grammar: GrammarBuilder::new(encoding),
        text: SourceText::new(None, source.to_owned()),
    };

    if let Some(name) = top.text("recovery")? {
        reader.grammar.recovery = name.value.parse().map_err(|error| name.locate(error, source))?;
    }
    let Some(rules) = top.get("rules") else {
        return Err(Error::input("the grammar has no `rules`"));
    };
    let rules = rules.get_ref().as_array().filter(|rules| !rules.is_empty());
    let rules = rules.ok_or_else(|| top.error("rules", "`rules` must list at least one rule"))?;
    for mode in top.texts("modes")?.iter().flatten() {
        reader.check_name(mode)?;
        reader.grammar.mode(mode.value);
    }
    let mut tables = Vec::new();
    for rule in rules.iter() {
        let fields = Fields::of(source, rule, "a rule")?;
        let modes = fields.texts("modes").map_err(|error| in_rule(error, &fields))?;
        for mode in modes.iter().flatten() {
            reader.grammar.mode(mode.value);
        }
        tables.push((fields, rule.span()));
    }
    for (fields, span) in tables {
        let rule = reader.rule(&fields, span).map_err(|error| in_rule(error, &fields))?;
        reader.grammar.add_rule(rule);
    }
    reader.grammar.add_fragments(reader.patterns.into_fragments());
    Ok(reader.grammar)
}

/// Whether a `.toml` file is meant as a grammar. One that cannot be read may be.
pub(super) fn is_meant(file: &[u8]) -> bool {
    let Ok(source) = decode::decode(file) else { return true };
    DeTable::parse(&source).map_or(true, |document| {
        ["rules", "rule", "fragments"].iter().any(|&key| document.get_ref().contains_key(key))
    })
}

/// Whether a file is TOML with something in it.
pub(crate) fn has_keys(file: &[u8]) -> bool {
    let Ok(source) = decode::decode(file) else { return false };
    // `[abc]` is an empty table, but more likely a class.
    source.contains('=')
        && DeTable::parse(&source).is_ok_and(|document| !document.get_ref().is_empty())
}

/// Whether a line begins the list of rules.
pub(super) fn recognises(file: &[u8]) -> bool {
    let begins_rules = |line: &str| {
        let is_spelling = |c: &char| c.is_whitespace() || matches!(c, '"' | '\'');
        let head: String =
            line.chars().filter(|c| !is_spelling(c)).take("[[rules]]".len()).collect();
        head.starts_with("rules=[") || head == "[[rules]]"
    };
    decode::decode(file).is_ok_and(|source| source.lines().any(begins_rules))
}

fn in_rule(error: Error, fields: &Fields) -> Error {
    match fields.text("name") {
        Ok(Some(name)) => error.about(&format!("rule {}", name.value)),
        _ => error,
    }
}

struct TomlReader<'a> {
    source: &'a str,
    patterns: Patterns<'a>,
    /// A mode exists by being named in `modes`, at the top or in some rule.
    grammar: GrammarBuilder,
    text: Arc<SourceText>,
}

impl<'a> TomlReader<'a> {
    fn rule(&mut self, fields: &Fields<'a>, span: Range<usize>) -> Result<TokenRule> {
        fields.allow_only(&RULE_KEYS)?;
        let lacks =
            |what: &str| Error::input(format!("a rule needs {what}")).at(self.source, span.clone());
        let name = fields.text("name")?.ok_or_else(|| lacks("a `name`"))?;
        self.check_name(&name)?;
        let key =
            only_one(fields, &PATTERN_KEYS)?.ok_or_else(|| lacks("a `regex` or a `literal`"))?;
        let pattern = if key == "end_of_input" { None } else { self.pattern(fields, key)? };
        let context_keys = ["flags", "line_start", "followed_by", "shortest", "input_end", "more"];
        if let (None, Some(key)) = (&pattern, context_keys.iter().find(|key| is_set(fields, key))) {
            return Err(fields.error(key, format!("`{key}` needs a `regex` or a `literal`")));
        }
        let modes = match fields.texts("modes")? {
            None => vec![ModeId::MAIN],
            Some(names) if names.is_empty() => {
                return Err(fields.error("modes", "`modes` is empty"));
            }
            Some(names) => names.iter().map(|name| self.mode(name)).collect::<Result<_>>()?,
        };
        for keys in
            [&["skip", "more"][..], &["followed_by", "input_end"], &["shortest", "input_end"]]
        {
            only_one(fields, keys)?;
        }
        let kind = self.grammar.kind(name.value);
        Ok(TokenRule {
            skip: fields.flag("skip")?,
            more: fields.flag("more")?,
            change: self.mode_change(fields)?,
            action: fields.text("action")?.map(|action| action.value.to_owned()),
            written: fields.span_of(key).map(|span| self.text.excerpt(span)),
            ..TokenRule::plain(kind, pattern, modes, self.text.line_at(span.start))
        })
    }

    fn pattern(&mut self, fields: &Fields<'a>, key: &str) -> Result<Option<RulePattern>> {
        let Some(text) = fields.text(key)? else { return Ok(None) };
        let flags = self.patterns.flags(fields.text("flags")?)?;
        let mut token = match key {
            "literal" => self.patterns.literal(&text, flags)?,
            _ => self.patterns.regex(&text, flags)?,
        };
        if fields.flag("input_end")? {
            token = RulePattern::plain(Expr::concat(vec![
                token.token,
                Expr::Set(CharSet::single(INPUT_END)),
            ]));
        }
        let followed_by = fields.text("followed_by")?.map(|text| self.patterns.regex(&text, flags));
        Ok(Some(RulePattern {
            followed_by: followed_by.transpose()?.map(|context| context.token),
            line_start: fields.flag("line_start")?,
            reach: if fields.flag("shortest")? {
                MatchLength::Shortest
            } else {
                MatchLength::Longest
            },
            ..token
        }))
    }

    fn mode_change(&self, fields: &Fields<'a>) -> Result<ModeChange<ModeId>> {
        if let Some(pops) = fields.count("pop")? {
            only_one(fields, &["push", "pop"])?;
            let mode = fields.text("goto")?.map(|name| self.mode(&name)).transpose()?;
            return Ok(ModeChange::after_pops(pops, mode));
        }
        only_one(fields, &["push", "pop", "goto"])?;
        Ok(match (fields.text("push")?, fields.flag("pop")?, fields.text("goto")?) {
            (Some(name), ..) => ModeChange::Push(self.mode(&name)?),
            (_, true, _) => ModeChange::Pop,
            (.., Some(name)) => ModeChange::Goto(self.mode(&name)?),
            _ => ModeChange::Stay,
        })
    }

    fn mode(&self, name: &Text) -> Result<ModeId> {
        self.check_name(name)?;
        self.grammar.known_mode(name.value).ok_or_else(|| {
            let message = format!("unknown mode `{}`: no rule lists it in `modes`", name.value);
            let error = Error::input(message).at(self.source, name.span.clone());
            suggest(error, name.value, self.grammar.mode_names())
        })
    }

    fn check_name(&self, name: &Text) -> Result<()> {
        if name.value.trim().is_empty() {
            return Err(Error::input("a name cannot be blank").at(self.source, name.span.clone()));
        }
        Ok(())
    }
}

fn is_set(fields: &Fields, key: &str) -> bool {
    fields.get(key).is_some_and(|value| value.get_ref().as_bool() != Some(false))
}

/// The one of `keys` that is set, if any is.
fn only_one(fields: &Fields, keys: &[&'static str]) -> Result<Option<&'static str>> {
    let mut set = keys.iter().copied().filter(|key| is_set(fields, key));
    match (set.next(), set.next()) {
        (Some(first), Some(second)) => {
            Err(fields.error(second, format!("`{first}` and `{second}` cannot stand together")))
        }
        (Some("end_of_input"), None) => fields.flag("end_of_input").map(|_| Some("end_of_input")),
        (first, _) => Ok(first),
    }
}
