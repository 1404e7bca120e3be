//! Reads the enum that derives `Logos` in a Rust file, as logos 0.16 does.

mod attributes;
mod callbacks;
mod code;
mod enums;
mod file;
mod patterns;

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use self::callbacks::{CallbackEffect, Callbacks};
use self::code::RustFault;
use self::enums::{Leaf, LogosEnum};
use self::file::RustFile;
use self::patterns::{LogosPatterns, ParsedLeaf};
use super::request::GrammarRequest;
use crate::base::decode;
use crate::base::error::{Error, Result};
use crate::base::limits::Budget;
use crate::base::phrase::Phrase;
use crate::base::prose::list;
use crate::lexer::builder::GrammarBuilder;
use crate::lexer::grammar::{Encoding, Fidelity, Recovery, SKIP, ScannerHost, TokenRule, Unknown};
use crate::lexer::ids::ModeId;
use crate::lexer::source::SourceText;
use crate::lexer::surroundings::Surroundings;

/// What the tokens and the syntax tree take at most, for each byte of a file.
const BYTES_PER_BYTE: usize = 256;

/// Whether some attribute seems to derive `Logos`.
pub(super) fn recognises(file: &[u8]) -> bool {
    let derives = |after: &str| {
        let names = after.trim_start().strip_prefix('(').and_then(|rest| rest.split(')').next());
        names.is_some_and(|names| names.split([',', ':']).any(|name| name.trim() == "Logos"))
    };
    decode::decode(file)
        .is_ok_and(|text| text.contains("enum") && text.split("derive").skip(1).any(derives))
}

/// Whether a `.rs` file has a logos enum. One that seems to and cannot be read may.
pub(super) fn is_meant(file: &[u8]) -> bool {
    recognises(file) && enum_names(file).is_none_or(|names| !names.is_empty())
}

/// The names of a file's logos enums; `None` if it cannot be read.
pub(crate) fn enum_names(file: &[u8]) -> Option<Vec<String>> {
    let file = RustFile::parse(&decode::decode(file).ok()?).ok()?;
    Some(file.enums.into_iter().map(|(name, _)| name).collect())
}

pub(crate) fn read(request: GrammarRequest, budget: &Budget) -> Result<GrammarBuilder> {
    let _syntax = budget.reserve(request.bytes.len().saturating_mul(BYTES_PER_BYTE))?;
    let source = SourceText::new(None, decode::decode(request.bytes)?);
    let file = RustFile::parse(&source.text)?;
    let (enum_name, logos) = chosen(&file, request.logos_enum)?;
    let logos = logos.as_ref().map_err(|RustFault { span, message }| {
        Error::input(&**message).at(&source.text, span.clone())
    })?;

    let mut patterns = LogosPatterns::new(budget)?;
    for (name, literal) in &logos.subpatterns {
        patterns
            .add_subpattern(name, literal)
            .map_err(|error| source.excerpt(literal.span.clone()).blame(error))?;
    }
    let parsed = logos
        .leaves
        .iter()
        .map(|leaf| patterns.parse(leaf).map_err(|error| in_leaf(error, leaf, &source)));
    let parsed = parsed.collect::<Result<Vec<_>>>()?;
    let encoding = encoding(logos, &parsed, &source)?;

    let mut grammar = GrammarBuilder::new(encoding);
    (grammar.host, grammar.recovery) = (ScannerHost::Logos, Recovery::Prefix);
    let callbacks = Callbacks { file: &file, enum_name, budget };
    let mut surroundings = Surroundings::default();
    for (name, code) in &logos.settings {
        surroundings.add(format!("the setting {name}"), callbacks.with_its_items(code)?, false);
    }
    grammar.surroundings = Some(surroundings);

    let (mut rules, mut texts) = (Vec::new(), budget.reserve(0)?);
    for (leaf, parsed) in logos.leaves.iter().zip(&parsed) {
        let pattern =
            patterns.pattern(parsed, encoding).map_err(|error| in_leaf(error, leaf, &source))?;
        let written = source.excerpt(leaf.definition.literal.span.clone());
        let CallbackEffect { skip, mut text, mut unknown } = callbacks.effect(leaf)?;
        if !parsed.hir.properties().look_set().is_empty() {
            unknown =
                Some(Unknown::wider("has an assertion, such as `$` or `\\b`", Fidelity::Wider));
            text = format!("{} {text}", parsed.hir);
        }
        for condition in &leaf.conditions {
            unknown = Some(Unknown::wider("depends on a `cfg`", Fidelity::Wider));
            text = format!("cfg({}) {text}", condition.text());
        }
        texts.grow(text.len())?;
        let kind = grammar.kind(leaf.variant.as_deref().unwrap_or(SKIP));
        let plain = TokenRule::plain(kind, Some(pattern), vec![ModeId::MAIN], written.line());
        rules.push(
            TokenRule {
                skip,
                unknown,
                priority: Some(parsed.priority),
                written: Some(written),
                ..plain
            }
            .with_action(text.trim_end()),
        );
    }
    rules.sort_by_key(|rule| Reverse(rule.priority));
    rules.into_iter().for_each(|rule| grammar.add_rule(rule));
    Ok(grammar)
}

fn in_leaf(error: Error, leaf: &Leaf, source: &Arc<SourceText>) -> Error {
    source
        .excerpt(leaf.definition.literal.span.clone())
        .blame(error.about(leaf.variant.as_deref().unwrap_or(SKIP)))
}

fn chosen<'f>(
    file: &'f RustFile,
    wanted: Option<&str>,
) -> Result<&'f (String, Result<LogosEnum, RustFault>)> {
    let candidates = file
        .enums
        .iter()
        .filter(|(name, _)| wanted.is_none_or(|wanted| name == wanted))
        .collect_vec();
    let names = list(file.enums.iter().map(|(name, _)| name.clone()));
    Err(match (&*candidates, wanted) {
        ([only], _) => return Ok(only),
        _ if file.enums.is_empty() => {
            Error::input("this Rust file has no enum that derives `Logos`")
                .with_help("one that a macro makes cannot be seen")
        }
        ([], Some(wanted)) => {
            Error::input(format!("there is no logos enum {wanted}; the file has {names}"))
        }
        (_, Some(wanted)) => {
            Error::unsupported(format!("the file has several logos enums that are called {wanted}"))
        }
        (_, None) => Error::input(format!("the file has several logos enums: {names}")).with_help(
            Phrase::new(|to| format!("choose one with {}", to.pick("`logos_enum`", "--enum NAME"))),
        ),
    })
}

/// Before logos had `utf8`, a pattern that is no UTF-8 was enough to make it read bytes.
fn encoding(
    logos: &LogosEnum,
    parsed: &[ParsedLeaf],
    source: &Arc<SourceText>,
) -> Result<Encoding> {
    let over_bytes =
        logos.leaves.iter().zip(parsed).find(|(_, parsed)| !parsed.hir.properties().is_utf8());
    match (logos.is_utf8, over_bytes) {
        (Some(true), Some((leaf, _))) => Err(in_leaf(
            Error::input("it can match what is not UTF-8, although `utf8` is true"),
            leaf,
            source,
        )),
        (Some(true) | None, None) => Ok(Encoding::Text),
        _ => Ok(Encoding::Bytes),
    }
}
