//! Advice for a pattern that seems to be written in another notation than it is read in.

use itertools::Itertools;

use super::engines::js;
use super::name::Syntax;
use super::pattern::{Notation, Pattern};
use super::textbook::Sigma;
use super::textbook::slips::{self, Likeness};
use super::tree::{Greed, NodeKind, Tree};
use crate::base::charset::CharSet;
use crate::base::error::Error;
use crate::base::escape::printable;
use crate::base::limits::Budget;
use crate::base::note::{Note, NoteKind};
use crate::base::phrase::{Audience, Phrase, Setting};

const OTHERS: [Syntax; 8] = [
    Syntax::Js,
    Syntax::Python,
    Syntax::Pcre,
    Syntax::Go,
    Syntax::Java,
    Syntax::Ruby,
    Syntax::Posix,
    Syntax::PosixBasic,
];

/// Adds to an error what the pattern may have been meant as.
pub(super) fn on_failure(error: Error, text: &str, notation: Notation, budget: &Budget) -> Error {
    if error.is_interruption() {
        error
    } else if let Some(pattern) =
        glob_as_pattern(text).filter(|_| notation.syntax != Syntax::Textbook)
    {
        let (text, pattern) = (printable(text), printable(&pattern));
        error.with_help(format!(
            "this looks like a glob; as a regular expression, {text} is {pattern}"
        ))
    } else if notation.syntax == Syntax::Rust {
        with_other_dialects(error, text, notation, budget)
    } else {
        let parses =
            |&syntax: &Syntax| Pattern::read(text, Notation { syntax, ..notation }, budget).is_ok();
        match notation
            .syntax
            .engine()
            .editions()
            .rev()
            .filter(|&edition| edition != notation.syntax)
            .find(parses)
        {
            Some(edition) => error.with_help(Phrase::new(|to| {
                format!("the pattern parses with {}", to.choice(Setting::Syntax, edition))
            })),
            None => error,
        }
    }
}

/// The translation of a file-name pattern that begins with a star, such as `*.md`.
fn glob_as_pattern(text: &str) -> Option<String> {
    let is_glob = |c: char| c.is_alphanumeric() || "*?./_-".contains(c);
    if !text.starts_with('*') || !text.chars().all(is_glob) {
        return None;
    }
    let within_name =
        |part: &str| part.replace('.', r"\.").replace('*', "[^/]*").replace('?', "[^/]");
    let folders = text.split("**/").map(|part| part.split("**").map(within_name).join(".*"));
    Some(folders.collect::<Vec<_>>().join("(.*/)?"))
}

fn with_other_dialects(mut error: Error, text: &str, notation: Notation, budget: &Budget) -> Error {
    let mut fitting = Vec::new();
    let mut last_resort = None;
    for syntax in OTHERS {
        // With no operator of its own in it, any typing slip is a valid basic expression.
        if syntax == Syntax::PosixBasic && !text.contains(r"\(") && !text.contains(r"\{") {
            continue;
        }
        match Pattern::read(text, Notation { syntax, ..notation }, budget).map(|read| read.stray) {
            Ok(None) => fitting.push(syntax),
            Ok(Some(stray)) if syntax == Syntax::Js => last_resort = Some(&text[stray]),
            _ => {}
        }
    }
    let sigma = Sigma::Told(&CharSet::EMPTY);
    let as_textbook = Notation { syntax: Syntax::Textbook, sigma, ..notation };
    if slips::likeness(text) == Likeness::Likely && Pattern::read(text, as_textbook, budget).is_ok()
    {
        fitting = vec![Syntax::Textbook];
    }
    if !fitting.is_empty() {
        let help = Phrase::new(|to| format!("the pattern parses with {}", any_of(&fitting, to)));
        error = error.with_help(help);
    } else if let Some(stray) = last_resort {
        error = error.with_help(Phrase::new(|to| {
            let js = to.choice(Setting::Syntax, Syntax::Js);
            format!("the pattern parses with {js}, where {stray} is a plain {}", &stray[1..])
        }));
    }
    let pasted = if notation.is_raw { None } else { slashes(text, Syntax::Rust) };
    pasted.into_iter().fold(error, Error::with_help)
}

/// "--syntax js, python or pcre"
fn any_of(syntaxes: &[Syntax], to: Audience) -> String {
    let mut text = to.choice(Setting::Syntax, syntaxes[0]);
    for (index, syntax) in syntaxes.iter().enumerate().skip(1) {
        text += if index + 1 == syntaxes.len() { " or " } else { ", " };
        text += &to.pick(format!("{syntax:?}"), syntax.to_string());
    }
    text
}

/// What to say of a pattern that parsed, but perhaps not as its author meant.
pub(crate) fn notes(pattern: &Pattern, to: Audience) -> Vec<Note> {
    let Pattern { tree, syntax, .. } = pattern;
    let mut notes = Vec::new();
    if pattern.is_literal {
        let raw = to.setting(Setting::Raw);
        let message =
            format!("this was read as a /.../ literal; {raw} makes the slashes characters");
        notes.push(Note::new(NoteKind::Delimiters, message));
    } else if !pattern.is_raw
        && let Some(phrase) =
            slashes(&tree.source, syntax.engine()).or_else(|| quotes(&tree.source, syntax.engine()))
    {
        notes.push(Note::new(NoteKind::Delimiters, phrase.to(to)));
    }
    if let Some(alphabet) = &pattern.told_sigma {
        let chars = alphabet.ranges().into_iter().flat_map(|(first, last)| first..=last);
        let symbols = printable(&chars.filter_map(char::from_u32).join(","));
        let setting = to.setting(Setting::Alphabet);
        let message =
            format!("Σ was read as {{{symbols}}}, the symbols of both operands; {setting} sets it");
        notes.push(Note::new(NoteKind::Notation, message));
    }
    if *syntax == Syntax::Rust
        && let Some(operators) = possessive_lookalike(tree)
    {
        let (operators, pcre) = (printable(operators), to.choice(Setting::Syntax, Syntax::Pcre));
        let message = format!(
            "in Rust syntax {operators} repeats a repetition; {pcre} reads it as possessive"
        );
        notes.push(Note::new(NoteKind::Notation, message));
    }
    notes
}

/// The note for a pattern that is still in the quotes of its program, or in PHP's delimiters.
///
/// Patterns for quoted strings look much the same, so there has to be some further sign.
fn quotes(text: &str, syntax: Syntax) -> Option<Phrase> {
    let prefixes = ["r#", "rb", "br", "r", "R", "@", ""];
    let is_quote = |c: char| matches!(c, '"' | '\'' | '`');
    let quoted = prefixes.iter().find_map(|&prefix| {
        let rest = text.strip_prefix(prefix).filter(|rest| rest.starts_with(is_quote))?;
        Some((prefix, if prefix == "r#" { rest.strip_suffix('#')? } else { rest }))
    });
    let (prefix, rest) = quoted.unwrap_or(("", text));
    let mark = rest.chars().next().filter(|&c| is_quote(c) || "#~!@%".contains(c))?;
    let (body, letters) = rest[1..].rsplit_once(mark)?;
    let is_anchored = body.starts_with('^')
        || body.starts_with(r"\A")
        || body.ends_with('$') && !body.ends_with(r"\$");
    let may_match_text = body.contains(mark)
        || body.replace(r"\.", "").contains('.')
        || ["[^", "*?", r"\S]", r"\W]"].iter().any(|sign| body.contains(sign))
        || body.starts_with("(?:") && body.ends_with(')');
    let has_operators = body.contains(['\\', '[', '(', '|', '*', '+', '?']);
    let is_likely = is_anchored || has_operators && !may_match_text;
    let what = if is_quote(mark) {
        (letters.is_empty() && (is_likely || prefix.starts_with('r') && !body.contains(mark)))
            .then_some("quotes")?
    } else {
        let is_php =
            syntax == Syntax::Pcre && (is_likely || !letters.is_empty() && !body.contains(mark));
        (are_flags(letters) && (is_anchored || is_php)).then_some("delimiters")?
    };
    Some(
        format!("this looks pasted with its {what}, which were read as characters; drop them")
            .into(),
    )
}

fn are_flags(letters: &str) -> bool {
    letters.chars().all(|letter| "gimnsuxADJU".contains(letter)) && letters.chars().all_unique()
}

/// A greedy repetition with a `+` right after it, as in `a*+`.
fn possessive_lookalike(tree: &Tree) -> Option<&str> {
    tree.nodes().iter().find_map(|node| {
        let NodeKind::Repeat(outer) = node.kind else { return None };
        let NodeKind::Repeat(inner) = tree[outer.body].kind else { return None };
        let (first, second) = (inner.operator.range(), outer.operator.range());
        let is_plus = first.end == second.start && tree.source[second.clone()].starts_with('+');
        (is_plus && inner.greed == Greed::Greedy).then(|| &tree.source[first.start..second.end])
    })
}

/// The note for `/.../flags` where that was not taken as a literal.
fn slashes(text: &str, syntax: Syntax) -> Option<Phrase> {
    let (body, letters) = text.strip_prefix('/')?.rsplit_once('/')?;
    let is_js_literal = js::literal(text).is_some();
    // A path such as /usr/lib/ has a slash that no literal could hold.
    let is_other_literal =
        !body.is_empty() && !body.replace(r"\/", "").contains('/') && are_flags(letters);
    if syntax == Syntax::Js && js::is_literal_with_repeated_flags(text) {
        return Some(format!("this looks like /.../{letters} but was read literally, since no literal repeats a flag").into());
    }
    let is_for_js = match (syntax, is_js_literal) {
        (Syntax::Rust, true) => true,
        _ if is_js_literal || is_other_literal => false,
        _ => return None,
    };
    Some(Phrase::new(|to| {
        let remedy = if is_for_js {
            format!("{} takes it as pasted", to.choice(Setting::Syntax, Syntax::Js))
        } else {
            format!("drop the slashes, and give flags with {}", to.setting(Setting::Flags))
        };
        format!("this looks like /.../{letters} but was read literally; {remedy}")
    }))
}
