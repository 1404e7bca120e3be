//! The signs of the notation, as books print them and as LaTeX and keyboards spell them.

use std::ops::Range;
use std::sync::LazyLock;

use crate::base::charset::{CharSet, unicode};
use crate::base::error::{Error, Result};
use crate::base::phrase::{Phrase, Setting};
use crate::syntax::name::Syntax;
use crate::syntax::shape::Counts;

static LETTERS: LazyLock<CharSet> = LazyLock::new(|| unicode::class(r"[\p{Lu}\p{Ll}\p{Lo}\d]"));

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Glyph {
    Letter(char),
    /// Σ
    AnyLetter,
    EmptyString,
    EmptySet,
    Union,
    Dot,
    Repeat(Counts),
    Open,
    Close,
}

pub(super) type Placed = (Glyph, Range<usize>);

const STAR: Glyph = Glyph::Repeat(Counts { min: 0, max: None });
const PLUS: Glyph = Glyph::Repeat(Counts { min: 1, max: None });

const STARS: &[&str] = &["*", "∗", "⋆", r"\*", r"\ast", r"\star"];

/// A command may run into the next letter, as it does once spaces are lost: `\epsilona`.
const SPELLINGS: [(Glyph, &[&str]); 9] = [
    (Glyph::AnyLetter, &["Σ", "∑", r"\Sigma"]),
    (
        Glyph::EmptyString,
        &["%", "ε", "ϵ", "λ", "Λ", r"\epsilon", r"\varepsilon", r"\lambda", r"\Lambda"],
    ),
    (Glyph::EmptySet, &["$", "∅", "⌀", r"\emptyset", r"\varnothing"]),
    (Glyph::Union, &["+", "|", "∪", "∣", r"\cup", r"\mid"]),
    (Glyph::Dot, &["·", "⋅", "∘", "•", r"\circ", r"\cdot"]),
    (STAR, STARS),
    (PLUS, &["⁺"]),
    (Glyph::Open, &["(", r"\left("]),
    (Glyph::Close, &[")", r"\right)"]),
];

const SPACINGS: [&str; 4] = [r"\,", r"\;", r"\!", r"\ "];

/// The signs in a part of `text`.
pub(super) fn read(text: &str, part: Range<usize>) -> Result<Vec<Placed>> {
    let mut signs = Vec::new();
    let mut rest = &text[part.clone()];
    loop {
        rest = rest.trim_start();
        if let Some(after) = SPACINGS.iter().find_map(|spacing| rest.strip_prefix(spacing)) {
            rest = after;
            continue;
        }
        let Some(first) = rest.chars().next() else { return Ok(signs) };
        let start = part.end - rest.len();
        let (glyph, after) = next(first, rest).map_err(|error| {
            let length = command(rest).map_or(first.len_utf8(), str::len);
            error.at(text, start..start + length)
        })?;
        signs.push((glyph, start..part.end - after.len()));
        rest = after;
    }
}

/// The sign with which `text` begins, and what follows it.
fn next(first: char, text: &str) -> Result<(Glyph, &str)> {
    if first.is_ascii_alphanumeric() {
        return Ok((Glyph::Letter(first), &text[1..]));
    } else if let Some(exponent) = text.strip_prefix('^') {
        return raised(exponent.trim_start());
    } else if SUPERSCRIPTS.contains(first) {
        let after = text.trim_start_matches(|c| SUPERSCRIPTS.contains(c));
        let digit =
            |c| SUPERSCRIPTS.chars().position(|own| own == c).map(|digit| digit.to_string());
        let digits: String = text.chars().map_while(digit).collect();
        return Ok((power(&digits)?, after));
    }
    let known = SPELLINGS.iter().find_map(|&(glyph, spellings)| {
        Some((glyph, spellings.iter().find_map(|spelling| text.strip_prefix(spelling))?))
    });
    match (known, command(text)) {
        // These are no dot or star before a letter.
        (_, Some(name @ (r"\cdots" | r"\circle" | r"\start"))) | (None, Some(name)) => {
            Err(Error::syntax(format!("the command {name} has no meaning in textbook syntax")))
        }
        (Some(known), _) => Ok(known),
        (None, None) => Ok((letter(first)?, &text[first.len_utf8()..])),
    }
}

fn command(text: &str) -> Option<&str> {
    let after = text.strip_prefix('\\')?.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    Some(&text[..text.len() - after.len()]).filter(|name| name.len() > 1)
}

/// What follows a `^`.
fn raised(text: &str) -> Result<(Glyph, &str)> {
    let braced = text.strip_prefix('{').and_then(|rest| rest.split_once('}'));
    let (exponent, after) = braced.map_or_else(
        || {
            let digits = text.len() - text.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            let sign = STARS.iter().chain(&["+"]).find(|sign| text.starts_with(**sign));
            text.split_at(sign.map_or(digits, |sign| sign.len()))
        },
        |(exponent, after)| (exponent.trim(), after),
    );
    let glyph = match exponent {
        "+" => PLUS,
        _ if STARS.contains(&exponent) => STAR,
        _ if exponent.is_empty() || !exponent.bytes().all(|byte| byte.is_ascii_digit()) => {
            return Err(Error::syntax("expected *, + or a number after this").with_help(
                "a power such as a^n is no regular expression; the empty string is ε or Λ",
            ));
        }
        _ if braced.is_none() && exponent.len() > 1 => {
            let (first, others) = exponent.split_at(1);
            return Err(Error::syntax("it is unclear where this power ends").with_help(format!(
                "write ^{{{exponent}}}, or ^{{{first}}}{others} as LaTeX reads it"
            )));
        }
        _ => power(exponent)?,
    };
    Ok((glyph, after))
}

fn power(digits: &str) -> Result<Glyph> {
    let count = digits.parse().map_err(|_| Error::syntax("this power is too large"))?;
    Ok(Glyph::Repeat(Counts { min: count, max: Some(count) }))
}

fn letter(c: char) -> Result<Glyph> {
    let help: Phrase = match c {
        '<' => {
            return Err(Error::unsupported("Forlan's <...> symbols are not supported")
                .with_help("a symbol is one letter or digit"));
        }
        '!' | '∈' | '∊' => "the empty string is ε, λ, Λ or %".into(),
        'Ø' | 'ø' | 'Φ' | 'φ' | 'ϕ' => "the empty set is ∅ or $".into(),
        '.' => "to concatenate, write one expression after the other; any symbol is Σ".into(),
        '/' | ',' | '∨' => format!("if {c} is a union, write + or ∪ for it").into(),
        _ if LETTERS.contains(c.into()) => return Ok(Glyph::Letter(c)),
        _ => Phrase::new(|to| {
            let rust = to.choice(Setting::Syntax, Syntax::Rust);
            format!("a symbol is a letter or a digit; {rust} has classes, counts and escapes")
        }),
    };
    Err(Error::syntax(format!("{c:?} has no agreed meaning in textbook syntax")).with_help(help))
}

/// The letters among the signs.
pub(super) fn letters(signs: &[Placed]) -> CharSet {
    let letters = signs.iter().filter_map(|(glyph, _)| match glyph {
        Glyph::Letter(c) => Some(*c),
        _ => None,
    });
    CharSet::of(&String::from_iter(letters))
}

/// The letters of a leading `Σ = {a, b}` if there is one, and where the expression lies: after that,
/// and within LaTeX's dollars.
pub(super) fn preamble(text: &str) -> (Option<CharSet>, Range<usize>) {
    let declaration = || {
        let (head, rest) = text.split_once('=')?;
        let (members, after) =
            rest.trim_start().trim_start_matches('\\').strip_prefix('{')?.split_once('}')?;
        let members: Vec<_> = members.trim_end_matches('\\').split(',').map(str::trim).collect();
        let is_letter = |member: &&str| {
            member.chars().count() == 1 && member.chars().all(|c| LETTERS.contains(c.into()))
        };
        let is_valid = SPELLINGS[0].1.contains(&head.trim()) && members.iter().all(is_letter);
        is_valid
            .then(|| (CharSet::of(&members.concat()), after.trim_start_matches([',', ';', ':'])))
    };
    let (alphabet, rest) = declaration().map_or((None, text), |(set, rest)| (Some(set), rest));
    let start = text.len() - rest.trim_start().len();
    let end = start + rest.trim().len();
    // Without a command or an exponent in between, the dollars may be Forlan's empty sets.
    let is_math = |inner: &&str| inner.contains(['\\', '^']) && !inner.contains('$');
    let dollars = ["$$", "$"].into_iter().find(|dollars| {
        let inner = rest.trim().strip_prefix(dollars).and_then(|inner| inner.strip_suffix(dollars));
        inner.filter(is_math).is_some()
    });
    let margin = dollars.map_or(0, str::len);
    (alphabet, start + margin..end - margin)
}
