//! Users' names as identifiers and as string literals.

use std::fmt::Write;

use rustc_hash::FxHashSet;

const PUNCTUATION: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
const PUNCTUATION_NAMES: &str = "bang quote hash dollar percent amp apostrophe lparen rparen star \
    plus comma minus dot slash colon semicolon less equal greater question at lbracket backslash \
    rbracket caret underscore backtick lbrace pipe rbrace tilde";

pub(super) fn is_prefix(prefix: &str) -> bool {
    prefix.starts_with(|c: char| c.is_ascii_alphabetic())
        && prefix.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// The words of a name, in ASCII letters and digits. `'+'` is `plus`, `leftParen` is two words.
fn words(name: &str) -> Vec<String> {
    let unquoted = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let name = unquoted.filter(|inner| !inner.is_empty()).unwrap_or(name);
    let has_letters = name.contains(char::is_alphanumeric);
    let mut words = vec![String::new()];
    let mut previous = ' ';
    for c in name.chars() {
        let spelled = match PUNCTUATION.find(c).and_then(|at| PUNCTUATION_NAMES.split(' ').nth(at))
        {
            _ if c.is_ascii_alphanumeric() => None,
            _ if has_letters && "_-:. ".contains(c) => Some(String::new()),
            Some(word) => Some(word.to_owned()),
            None => Some(format!("u{:04x}", u32::from(c))),
        };
        match (spelled, words.last_mut()) {
            (Some(word), _) => words.extend([word, String::new()]),
            (None, Some(word)) if !(previous.is_ascii_lowercase() && c.is_ascii_uppercase()) => {
                word.push(c)
            }
            (None, _) => words.push(c.into()),
        }
        previous = c;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// `LEFT_PAREN`
pub(super) fn upper_snake(name: &str) -> String {
    words(name).join("_").to_ascii_uppercase()
}

/// `LeftParen`. The result is never a keyword, and never begins with a digit.
pub(super) fn camel(name: &str) -> String {
    let capitalised =
        |word: &String| word[..1].to_ascii_uppercase() + &word[1..].to_ascii_lowercase();
    match words(name).iter().map(capitalised).collect::<String>() {
        text if text == "Self" => "SelfKind".to_owned(),
        text if text.starts_with(|c: char| c.is_ascii_digit()) => format!("Kind{text}"),
        text => text,
    }
}

/// Converts all names. One that comes out as an earlier one did gets `separator` and its number.
pub(super) fn distinct<'a>(
    names: impl Iterator<Item = &'a str>,
    convert: fn(&str) -> String,
    separator: &str,
) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let identifiers = names.enumerate().map(|(number, name)| {
        let mut identifier = convert(name);
        while !taken.insert(identifier.clone()) {
            _ = write!(identifier, "{separator}{number}");
        }
        identifier
    });
    identifiers.collect()
}

/// Octal escapes end after three digits, and an escaped `?` cannot begin a trigraph.
pub(super) fn c_string(text: &str) -> String {
    let escaped = text.bytes().map(|byte| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

pub(super) fn rust_string(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
