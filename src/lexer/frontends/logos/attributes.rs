//! The attributes of logos.

use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use syn::{Attribute, Lit, Meta};

use super::code::{RustCode, RustFault};

/// A string or a byte string in the source.
#[derive(Clone)]
pub(super) struct RustLiteral {
    pub(super) value: LiteralValue,
    pub(super) span: Range<usize>,
}

#[derive(Clone)]
pub(super) enum LiteralValue {
    Text(String),
    Bytes(Vec<u8>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CaseRule {
    Exact,
    Ignored,
    /// `ignore(ascii_case)`, of logos before 0.16.
    AsciiIgnored,
}

/// What stands in `#[token(...)]`, `#[regex(...)]` or `skip(...)`.
pub(super) struct Definition {
    pub(super) literal: RustLiteral,
    pub(super) priority: Option<usize>,
    pub(super) callback: Option<RustCode>,
    pub(super) case: CaseRule,
}

/// An attribute, or one within `cfg_attr`.
pub(super) struct PlainAttribute {
    pub(super) name: String,
    pub(super) span: Span,
    /// `None` unless it is a list in parentheses.
    pub(super) arguments: Option<TokenStream>,
    /// What `cfg_attr` makes it depend on.
    pub(super) condition: Option<RustCode>,
}

pub(super) fn plain_attributes(attributes: &[Attribute]) -> Vec<PlainAttribute> {
    let mut plain = Vec::new();
    for attribute in attributes {
        let Some(name) = attribute.path().get_ident() else { continue };
        let arguments =
            if let Meta::List(list) = &attribute.meta { Some(list.tokens.clone()) } else { None };
        match arguments {
            Some(arguments) if name == "cfg_attr" => {
                let mut parts = split_arguments(arguments).into_iter();
                let condition = parts.next().map(RustCode::of);
                plain.extend(parts.filter_map(|part| match &*part {
                    [TokenTree::Ident(name), TokenTree::Group(list)] => Some(PlainAttribute {
                        name: name.to_string(),
                        span: name.span(),
                        arguments: Some(list.stream()),
                        condition: condition.clone(),
                    }),
                    _ => None,
                }));
            }
            arguments => plain.push(PlainAttribute {
                name: name.to_string(),
                span: name.span(),
                arguments,
                condition: None,
            }),
        }
    }
    plain
}

/// What lies between the commas. As in logos, a comma within `<...>` divides too.
pub(super) fn split_arguments(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    let parts =
        tokens.split(|token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
}

/// The name and the value of `name = value`.
pub(super) fn assignment(argument: &[TokenTree]) -> Option<(String, &[TokenTree])> {
    match argument {
        [TokenTree::Ident(name), TokenTree::Punct(sign), value @ ..]
            if sign.as_char() == '=' && !begins_operator(sign.spacing(), value) =>
        {
            Some((name.to_string(), value))
        }
        _ => None,
    }
}

fn begins_operator(spacing: Spacing, rest: &[TokenTree]) -> bool {
    spacing == Spacing::Joint
        && matches!(rest.first(), Some(TokenTree::Punct(next)) if "=>".contains(next.as_char()))
}

/// `near` is marked if there are no tokens.
pub(super) fn literal(tokens: &[TokenTree], near: Span) -> Result<RustLiteral, RustFault> {
    let span = tokens.first().map_or(near, TokenTree::span);
    let value = match tokens {
        [TokenTree::Literal(only)] => match Lit::new(only.clone()) {
            Lit::Str(text) => Some(LiteralValue::Text(text.value())),
            Lit::ByteStr(bytes) => Some(LiteralValue::Bytes(bytes.value())),
            _ => None,
        },
        _ => None,
    };
    let value = value.ok_or_else(|| RustFault::new(span, "expected a string or a byte string"))?;
    Ok(RustLiteral { value, span: span.byte_range() })
}

pub(super) fn definition(arguments: TokenStream, near: Span) -> Result<Definition, RustFault> {
    let arguments = split_arguments(arguments);
    let literal = literal(arguments.first().map_or(&[], Vec::as_slice), near)?;
    let mut definition =
        Definition { literal, priority: None, callback: None, case: CaseRule::Exact };
    for (position, argument) in arguments.iter().enumerate().skip(1) {
        let fault = |message| RustFault::new(argument[0].span(), message);
        let named = assignment(argument);
        match (named.as_ref().map(|(name, value)| (name.as_str(), *value)), &**argument) {
            (Some(("priority", value)), _) => {
                let number = RustCode::of(value.to_vec()).text().parse();
                definition.priority =
                    Some(number.map_err(|_| fault("a priority is a whole number"))?);
            }
            (Some(("callback", value)), _) => {
                definition.callback = Some(RustCode::of(value.to_vec()))
            }
            (Some(("allow_greedy", _)), _) => {}
            (None, [TokenTree::Ident(name), TokenTree::Group(flags)])
                if name == "ignore" && flags.delimiter() == Delimiter::Parenthesis =>
            {
                definition.case = match &*RustCode::of(flags.stream()).text() {
                    "case" | "case," => CaseRule::Ignored,
                    "ascii_case" | "ascii_case," => CaseRule::AsciiIgnored,
                    _ => return Err(fault("expected `ignore(case)`")),
                };
            }
            (None, _) if position == 1 => {
                definition.callback = Some(RustCode::of(argument.clone()))
            }
            _ => return Err(fault("expected `priority`, `callback`, `ignore` or `allow_greedy`")),
        }
    }
    Ok(definition)
}
