//! The patterns of logos. It hands them to regex-syntax, and takes its priorities from the result.

use std::sync::Arc;

use itertools::Itertools;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::FxHashMap;

use super::attributes::{CaseRule, LiteralValue, RustLiteral};
use super::enums::Leaf;
use crate::base::charset::{CharSet, unicode};
use crate::base::error::{Error, Result};
use crate::base::limits::{Budget, Reservation};
use crate::base::method::Method;
use crate::base::suggest::suggest;
use crate::lexer::grammar::{Encoding, RulePattern};
use crate::lexer::laziness::has_lazy_repeat;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{Greed, Node, NodeId, NodeKind, Repetition, Span};
use crate::syntax::utf8::add_encoded;
use crate::syntax::{Tree, tidy};

/// What regex-syntax takes at most for a byte of a pattern, where two of them name a large class.
const BYTES_PER_BYTE: usize = 4 << 10;

pub(super) struct LogosPatterns<'b> {
    /// Each as a group, with those before it written out.
    subpatterns: FxHashMap<String, String>,
    budget: &'b Budget,
    memory: Reservation<'b>,
}

pub(super) struct ParsedLeaf {
    pub(super) hir: Hir,
    pub(super) priority: usize,
    folds_ascii: bool,
}

impl<'b> LogosPatterns<'b> {
    pub(super) fn new(budget: &'b Budget) -> Result<Self> {
        Ok(Self { subpatterns: FxHashMap::default(), budget, memory: budget.reserve(0)? })
    }

    pub(super) fn add_subpattern(&mut self, name: &str, literal: &RustLiteral) -> Result<()> {
        let flag = if matches!(literal.value, LiteralValue::Text(_)) { "u" } else { "-u" };
        let group = format!("(?{flag}:{})", self.written_out(&literal.value)?);
        self.hir(&group, true, false)?;
        match self.subpatterns.insert(name.to_owned(), group) {
            Some(_) => Err(Error::input(format!("the subpattern `{name}` is defined twice"))),
            None => Ok(()),
        }
    }

    pub(super) fn parse(&mut self, leaf: &Leaf) -> Result<ParsedLeaf> {
        let value = &leaf.definition.literal.value;
        // logos takes no notice of `ignore` on a `skip`.
        let case = if leaf.variant.is_some() { leaf.definition.case } else { CaseRule::Exact };
        let text = if leaf.is_regex {
            self.written_out(value)?
        } else {
            spelled(value, regex_syntax::escape)
        };
        let hir =
            self.hir(&text, matches!(value, LiteralValue::Text(_)), case == CaseRule::Ignored)?;
        let priority = leaf.definition.priority.unwrap_or_else(|| match value {
            _ if leaf.is_regex => priority(&hir),
            LiteralValue::Text(text) => 2 * text.len(),
            LiteralValue::Bytes(bytes) => 2 * bytes.len(),
        });
        Ok(ParsedLeaf { hir, priority, folds_ascii: case == CaseRule::AsciiIgnored })
    }

    fn hir(&self, text: &str, is_unicode: bool, ignores_case: bool) -> Result<Hir> {
        let _parsing = self.budget.reserve(text.len().saturating_mul(BYTES_PER_BYTE))?;
        self.budget.spend(text.len())?;
        let mut parser = ParserBuilder::new()
            .utf8(false)
            .unicode(is_unicode)
            .case_insensitive(ignores_case)
            .build();
        parser.parse(text).map_err(|error| match error {
            regex_syntax::Error::Parse(error) => Error::syntax(error.kind().to_string()),
            regex_syntax::Error::Translate(error) => Error::syntax(error.kind().to_string()),
            other => Error::syntax(other.to_string()),
        })
    }

    /// The pattern with each `(?&name)` replaced, wherever that stands.
    fn written_out(&mut self, value: &LiteralValue) -> Result<String> {
        let pattern = spelled(value, str::to_owned);
        let mut pieces = pattern.split("(?&");
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let is_name = |name: &str| {
                !name.is_empty()
                    && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            };
            let Some((name, rest)) = piece.split_once(')').filter(|(name, _)| is_name(name)) else {
                text.extend(["(?&", piece]);
                continue;
            };
            let unknown = || {
                suggest(
                    Error::input(format!("there is no subpattern `{name}` before this")),
                    name,
                    self.subpatterns.keys().map(String::as_str),
                )
            };
            let group = self.subpatterns.get(name).ok_or_else(unknown)?;
            self.memory.grow(group.len())?;
            text.extend([group, rest]);
        }
        Ok(text)
    }

    /// Assertions are left out, so with any the pattern matches more than the rule does.
    pub(super) fn pattern(&mut self, leaf: &ParsedLeaf, encoding: Encoding) -> Result<RulePattern> {
        let mut tree = Tree::new("", encoding.unit());
        self.add(&leaf.hir, leaf.folds_ascii, encoding, &mut tree)?;
        let token = tidy(&tree, Method::Fast, self.budget)?;
        Ok(RulePattern {
            lazy: has_lazy_repeat(&tree).then(|| Arc::new(tree)),
            ..RulePattern::plain(token)
        })
    }

    fn add(
        &mut self,
        hir: &Hir,
        folds_ascii: bool,
        encoding: Encoding,
        tree: &mut Tree,
    ) -> Result<NodeId> {
        let (span, known_nodes) = (Span::default(), tree.nodes().len());
        let folded = |set: CharSet| if folds_ascii { set.ascii_case_folded() } else { set };
        let mut all = |parts: &[Hir]| {
            parts
                .iter()
                .map(|part| self.add(part, folds_ascii, encoding, tree))
                .collect::<Result<Vec<_>>>()
        };
        let node = match hir.kind() {
            HirKind::Concat(items) => return all(items).map(|items| tree.concat(&items, span)),
            HirKind::Alternation(branches) => {
                return all(branches).map(|branches| tree.choice(&branches, span));
            }
            HirKind::Capture(group) => return self.add(&group.sub, folds_ascii, encoding, tree),
            HirKind::Repetition(repeat) => {
                let (body, counts) = (
                    self.add(&repeat.sub, folds_ascii, encoding, tree)?,
                    Counts { min: repeat.min, max: repeat.max },
                );
                let greed = if repeat.greedy { Greed::Greedy } else { Greed::Lazy };
                return Ok(tree.add(
                    NodeKind::Repeat(Repetition { body, counts, greed, operator: span }),
                    span,
                ));
            }
            HirKind::Empty | HirKind::Look(_) => tree.concat(&[], span),
            HirKind::Literal(literal) => {
                let sets = match (encoding, str::from_utf8(&literal.0)) {
                    (Encoding::Text, Ok(text)) => text.chars().map(CharSet::single).collect_vec(),
                    _ => literal.0.iter().copied().map(CharSet::single).collect(),
                };
                let items = sets
                    .into_iter()
                    .map(|set| tree.add(NodeKind::Set(folded(set)), span))
                    .collect_vec();
                tree.concat(&items, span)
            }
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
                tree.add(NodeKind::Set(folded(CharSet::from_ranges(ranges))), span)
            }
            HirKind::Class(Class::Unicode(_)) => {
                let set = folded(unicode::from_hir(hir).unwrap_or(CharSet::EMPTY));
                self.memory.grow(set.heap_bytes())?;
                if encoding == Encoding::Bytes {
                    add_encoded(&set, span, tree)
                } else {
                    tree.add(NodeKind::Set(set), span)
                }
            }
        };
        self.memory.grow(3 * size_of::<Node>() * (tree.nodes().len() - known_nodes))?;
        Ok(node)
    }
}

/// A literal as a pattern. `ascii` says what becomes of all but the high bytes of a byte string.
fn spelled(value: &LiteralValue, ascii: fn(&str) -> String) -> String {
    match value {
        LiteralValue::Text(text) => ascii(text),
        LiteralValue::Bytes(bytes) => {
            let spell = |&byte: &u8| {
                if byte.is_ascii() {
                    ascii(&char::from(byte).to_string())
                } else {
                    format!(r"\x{byte:02X}")
                }
            };
            bytes.iter().map(spell).collect()
        }
    }
}

/// Two for each character that the shortest match has to have.
fn priority(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Class(_) => 2,
        HirKind::Literal(literal) => {
            2 * str::from_utf8(&literal.0).map_or(literal.0.len(), |text| text.chars().count())
        }
        HirKind::Repetition(repeat) => priority(&repeat.sub).saturating_mul(repeat.min as usize),
        HirKind::Capture(group) => priority(&group.sub),
        HirKind::Concat(items) => items.iter().map(priority).fold(0, usize::saturating_add),
        HirKind::Alternation(branches) => branches.iter().map(priority).min().unwrap_or(0),
    }
}
