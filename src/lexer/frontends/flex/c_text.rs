//! C code as tokens, and tokens as text that no reformatting changes.

use std::fmt::Write;

use super::source::Cursor;
use crate::base::error::Result;

pub(super) type CToken = String;

/// The `#` that begins a preprocessor directive.
pub(super) const DIRECTIVE: &str = "\n#";
pub(super) const DIRECTIVE_END: &str = "\n";
/// Follows the name in a `#define` that has no parameters.
pub(super) const NO_PARAMETERS: &str = " ";

/// Longest first.
const OPERATORS: [&str; 24] = [
    "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "+=",
    "-=", "*=", "/=", "%=", "&=", "^=", "|=", "##", "::",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Token,
    Blank,
    LineEnd,
    UnclosedComment,
}

fn is_word_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | 0x80..)
}

pub(super) fn is_identifier(token: &str) -> bool {
    token.bytes().all(is_word_part) && token.starts_with(|c: char| !c.is_ascii_digit())
}

/// The piece with which `code` begins, and its length. `code` is not empty.
fn first_piece(code: &[u8]) -> (Piece, usize) {
    let run = |belongs: fn(u8) -> bool| code.iter().take_while(|&&byte| belongs(byte)).count();
    match code {
        [b'\n', ..] => (Piece::LineEnd, 1),
        [b'\\', b'\n', ..] => (Piece::Blank, 2),
        [b' ' | b'\t'..=b'\r', ..] => (Piece::Blank, 1),
        [b'/', b'/', ..] => (Piece::Blank, run(|byte| byte != b'\n')),
        [b'/', b'*', rest @ ..] => match rest.windows(2).position(|pair| pair == b"*/") {
            Some(length) => (Piece::Blank, length + 4),
            None => (Piece::UnclosedComment, code.len()),
        },
        // As in flex, the end of the line closes a literal that is still open.
        [quote @ (b'"' | b'\''), ..] => {
            let mut end = 1;
            while code.get(end).is_some_and(|byte| byte != quote && *byte != b'\n') {
                end += if code[end] == b'\\' { 2 } else { 1 };
            }
            (Piece::Token, code.len().min(end + usize::from(code.get(end) == Some(quote))))
        }
        [first, ..] if is_word_part(*first) => (Piece::Token, run(is_word_part)),
        _ => {
            let operator = OPERATORS.iter().find(|operator| code.starts_with(operator.as_bytes()));
            (Piece::Token, operator.map_or(1, |operator| operator.len()))
        }
    }
}

/// Takes code up to the first line end that lies outside braces, comments and literals.
pub(crate) fn take_action<'s>(cursor: &mut Cursor<'s>) -> Result<&'s [u8]> {
    let mut start = cursor.clone();
    let mut open_braces = Vec::new();
    while cursor.peek().is_some() {
        let at = cursor.at;
        let (piece, length) = first_piece(cursor.rest());
        match (piece, cursor.take(length)) {
            (Piece::UnclosedComment, _) => return Err(cursor.error_from(at, "unclosed comment")),
            (_, b"\n" | b"\\\n") if open_braces.is_empty() => break,
            (_, b"{") => open_braces.push(at),
            (_, b"}") if open_braces.pop().is_none() => {
                return Err(cursor.error_from(at, "this `}` closes nothing in its action"));
            }
            _ => {}
        }
    }
    match open_braces.first() {
        Some(&at) => Err(Cursor { at, ..start }.error("this `{` has no closing `}`")),
        None => Ok(start.take(cursor.at - start.at)),
    }
}

/// The length of the C++ raw string, such as `R"x(...)x"`, with which `code` begins.
fn raw_string_length(code: &[u8]) -> Option<usize> {
    const LONGEST_DELIMITER: usize = 16;
    let rest = [&b"u8"[..], b"u", b"U", b"L", b""]
        .iter()
        .find_map(|p| code.strip_prefix(*p)?.strip_prefix(b"R\""))?;
    let delimiter =
        &rest[..rest.iter().take(LONGEST_DELIMITER + 1).position(|&byte| byte == b'(')?];
    let closing = [b")", delimiter, b"\""].concat();
    let end = rest.windows(closing.len()).position(|window| window == closing);
    Some(end.map_or(code.len(), |end| code.len() - rest.len() + end + closing.len()))
}

/// As the compiler reads the code, which is not quite as flex does when it looks for its end.
pub(crate) fn tokens(code: &[u8]) -> Vec<CToken> {
    let mut spliced = Vec::with_capacity(code.len());
    for line in code.split_inclusive(|&byte| byte == b'\n') {
        spliced.extend(line.strip_suffix(b"\\\n").unwrap_or(line));
    }
    let mut code = spliced.as_slice();
    let mut tokens: Vec<CToken> = Vec::new();
    let (mut is_line_start, mut is_in_directive) = (true, false);
    while !code.is_empty() {
        let (piece, length) = raw_string_length(code)
            .map_or_else(|| first_piece(code), |length| (Piece::Token, length));
        let text;
        (text, code) = code.split_at(length);
        match piece {
            Piece::Token if is_line_start && text == b"#" => {
                is_in_directive = true;
                tokens.push(DIRECTIVE.into());
            }
            Piece::Token => {
                let names_macro = matches!(&*tokens, [.., a, b] if a == DIRECTIVE && b == "define");
                tokens.push(spell(text));
                if names_macro && !code.starts_with(b"(") {
                    tokens.push(NO_PARAMETERS.into());
                }
            }
            Piece::LineEnd if is_in_directive => {
                is_in_directive = false;
                tokens.push(DIRECTIVE_END.into());
            }
            _ => {}
        }
        is_line_start = piece == Piece::LineEnd || is_line_start && piece == Piece::Blank;
    }
    if is_in_directive {
        tokens.push(DIRECTIVE_END.into());
    }
    tokens
}

/// The tokens of pieces of code that follow each other, each on lines of its own.
pub(crate) fn tokens_of_all<'c>(pieces: impl IntoIterator<Item = &'c [u8]>) -> Vec<CToken> {
    let mut code = Vec::new();
    for piece in pieces {
        code.extend(piece);
        if !piece.ends_with(b"\n") {
            code.push(b'\n');
        }
    }
    tokens(&code)
}

/// A byte that is not UTF-8 becomes the escape that means the same in a C literal.
fn spell(bytes: &[u8]) -> CToken {
    let mut token = String::new();
    for chunk in bytes.utf8_chunks() {
        token += chunk.valid();
        for byte in chunk.invalid() {
            _ = write!(token, "\\{byte:03o}");
        }
    }
    token
}

/// The tokens, with a space only where two would otherwise run together.
pub(super) fn join(tokens: &[CToken]) -> String {
    let mut text = String::new();
    for token in tokens {
        if let (Some(last), Some(first)) = (text.bytes().last(), token.bytes().next()) {
            let pair = [last, first];
            let mut longer = OPERATORS.iter().chain(&["/*", "//"]);
            if pair.into_iter().all(is_word_part) || longer.any(|o| o.as_bytes().starts_with(&pair))
            {
                text.push(' ');
            }
        }
        text += token;
    }
    text
}

/// The token at `index`, or nothing.
pub(super) fn at(tokens: &[CToken], index: usize) -> &str {
    tokens.get(index).map_or("", String::as_str)
}

/// The index after the bracket that closes the one at `open`, or else the end.
pub(super) fn after_group(tokens: &[CToken], open: usize) -> usize {
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate().skip(open) {
        match token.as_str() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 {
            return index + 1;
        }
    }
    tokens.len()
}

/// The index after the first `end` from `start` on that is in no brackets, or else the end.
pub(super) fn after_next(tokens: &[CToken], mut start: usize, end: &str) -> usize {
    while tokens.get(start).is_some_and(|token| token != end) {
        start = after_group(tokens, start);
    }
    tokens.len().min(start + 1)
}

/// The index after the directive that begins at `start`.
pub(super) fn after_directive(tokens: &[CToken], start: usize) -> usize {
    let length = tokens[start..].iter().position(|token| token == DIRECTIVE_END);
    length.map_or(tokens.len(), |length| start + length + 1)
}

/// What lies between the commas in the parentheses that open at `open`.
pub(super) fn arguments(tokens: &[CToken], open: usize) -> Vec<&[CToken]> {
    let mut rest = tokens.get(open + 1..after_group(tokens, open) - 1).unwrap_or_default();
    let mut arguments = Vec::new();
    loop {
        match rest.split_at(after_next(rest, 0, ",")) {
            ([argument @ .., comma], others) if comma == "," => {
                arguments.push(argument);
                rest = others;
            }
            _ => return [arguments, vec![rest]].concat(),
        }
    }
}

/// The one token that `tokens` hold within any number of parentheses, or the several.
pub(super) fn without_parentheses(tokens: &[CToken]) -> &[CToken] {
    let opening = tokens.iter().take_while(|&token| token == "(").count();
    let closing = tokens.iter().rev().take_while(|&token| token == ")").count();
    let pairs = opening.min(closing);
    &tokens[pairs..tokens.len() - pairs]
}

/// A parenthesis after one of these is no call.
const KEYWORDS: [&str; 10] =
    ["if", "else", "for", "while", "do", "switch", "return", "sizeof", "catch", "case"];

pub(super) fn is_callable(token: &str) -> bool {
    is_identifier(token) && !KEYWORDS.contains(&token)
}
