//! The notation of automata courses and of Forlan: union, concatenation, star and powers.
//!
//! A sign on which books disagree keeps one reading and is noted, or is an error.

mod signs;
pub(crate) mod slips;

use self::signs::Glyph;
use super::flags::Flags;
use super::parser::Parsed;
use super::shape::Counts;
use super::tree::{Greed, Node, NodeId, NodeKind, Repetition, Span, Tree, Unit};
use crate::base::charset::CharSet;
use crate::base::error::{Error, Result};
use crate::base::limits::{Budget, MAX_NESTING, nested_too_deep};
use crate::base::phrase::{Phrase, Setting};

/// What is known of the alphabet that Σ stands for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Sigma<'a> {
    #[default]
    Unknown,
    Given(&'a CharSet),
    /// It has these symbols, which another operand shows, and those of the expression.
    Told(&'a CharSet),
}

/// An open parenthesis, or the whole expression.
#[derive(Default)]
struct Parenthesis {
    offset: usize,
    branches: Vec<NodeId>,
    factors: Vec<NodeId>,
}

impl Parenthesis {
    /// Ends the current branch. `None` if it is blank.
    fn end_branch(&mut self, tree: &mut Tree) -> Option<()> {
        let branch = tree.concat(&self.factors, span_of(&self.factors, tree)?);
        self.branches.push(branch);
        self.factors.clear();
        Some(())
    }

    fn close(mut self, tree: &mut Tree) -> Option<NodeId> {
        self.end_branch(tree)?;
        Some(tree.choice(&self.branches, span_of(&self.branches, tree)?))
    }
}

fn span_of(nodes: &[NodeId], tree: &Tree) -> Option<Span> {
    let (first, last) = (&tree[*nodes.first()?], &tree[*nodes.last()?]);
    Some(Span::new(first.span.range().start, last.span.range().end))
}

/// The letters of an expression that spells out its alphabet; `None` if it has a Σ.
pub(crate) fn own_alphabet(text: &str) -> Option<CharSet> {
    let (declared, part) = signs::preamble(text);
    let signs = signs::read(text, part).ok()?;
    let has_sigma = signs.iter().any(|(glyph, _)| *glyph == Glyph::AnyLetter);
    declared.or_else(|| (!has_sigma).then(|| signs::letters(&signs)))
}

/// What Σ stands for, if the expression has one and only `sigma` tells of it.
pub(super) fn told_alphabet(text: &str, sigma: Sigma) -> Option<CharSet> {
    let Sigma::Told(others) = sigma else { return None };
    let own = signs::letters(&signs::read(text, signs::preamble(text).1).ok()?);
    own_alphabet(text).is_none().then(|| others.union(&own))
}

pub(super) fn parse(text: &str, flags: &str, sigma: Sigma, budget: &Budget) -> Result<Parsed> {
    let ignore_case = Flags::given(flags, "textbook", "i")?.has('i');
    let _tree = budget.reserve(text.len().saturating_mul(3 * size_of::<Node>()))?;
    let (declared, part) = signs::preamble(text);
    let alphabet = declared.or_else(|| match sigma {
        Sigma::Given(alphabet) => Some(alphabet.clone()),
        _ => told_alphabet(text, sigma),
    });
    let mut tree = Tree::new(text, Unit::Char);
    let mut outer = Vec::new();
    let mut group = Parenthesis::default();
    let mut span = Span::default();
    let mut follows_dot = false;
    for (glyph, place) in signs::read(text, part)? {
        budget.spend(1)?;
        span = Span::new(place.start, place.end);
        let here = |error: Error| error.at(text, span.range());
        let nothing_before = || here(missing("before"));
        if follows_dot
            && matches!(glyph, Glyph::Union | Glyph::Dot | Glyph::Repeat(_) | Glyph::Close)
        {
            return Err(nothing_before());
        }
        follows_dot = glyph == Glyph::Dot;
        let factor = match glyph {
            Glyph::Union => {
                group.end_branch(&mut tree).ok_or_else(nothing_before)?;
                continue;
            }
            Glyph::Dot => group.factors.pop().ok_or_else(nothing_before)?,
            Glyph::Open if outer.len() >= MAX_NESTING as usize => {
                return Err(here(nested_too_deep()));
            }
            Glyph::Open => {
                outer.push(group);
                group = Parenthesis { offset: place.start, ..Parenthesis::default() };
                continue;
            }
            Glyph::Close => {
                let parent = outer.pop().ok_or_else(|| here(Error::syntax("unopened group")))?;
                let inner = group.close(&mut tree).ok_or_else(nothing_before)?;
                group = parent;
                inner
            }
            Glyph::Repeat(counts) => {
                let body = group.factors.pop().ok_or_else(nothing_before)?;
                repeat(body, counts, span, &mut tree).map_err(here)?
            }
            Glyph::EmptyString => tree.concat(&[], span),
            Glyph::EmptySet => tree.choice(&[], span),
            Glyph::AnyLetter => {
                tree.add(NodeKind::Set(alphabet.clone().ok_or_else(|| here(no_alphabet()))?), span)
            }
            Glyph::Letter(c) => {
                let set = CharSet::single(c);
                tree.add(NodeKind::Set(if ignore_case { set.case_folded() } else { set }), span)
            }
        };
        group.factors.push(factor);
    }
    if !outer.is_empty() {
        return Err(Error::syntax("unclosed group").at(text, group.offset..group.offset + 1));
    }
    if follows_dot || group.close(&mut tree).is_none() {
        let side = if span.range().is_empty() { "at" } else { "after" };
        return Err(missing(side).at(text, span.range()));
    }
    Ok(Parsed { tree, stray: None })
}

/// A second star adds nothing, and so with stars alone the parentheses bound the depth of the tree.
fn repeat(body: NodeId, counts: Counts, operator: Span, tree: &mut Tree) -> Result<NodeId> {
    const STAR: Counts = Counts { min: 0, max: None };
    match tree[body].kind {
        NodeKind::Repeat(inner) if inner.counts == STAR && counts == STAR => return Ok(body),
        _ if counts != STAR && tree[body].shape.height > MAX_NESTING => {
            return Err(nested_too_deep());
        }
        _ => {}
    }
    let span = Span::new(tree[body].span.range().start, operator.range().end);
    Ok(tree
        .add(NodeKind::Repeat(Repetition { body, counts, greed: Greed::Greedy, operator }), span))
}

fn missing(side: &str) -> Error {
    Error::syntax(format!("an expression is missing {side} this place")).with_help(
        "in textbook syntax + is union, a^+ is one or more, and ε or % is the empty string",
    )
}

fn no_alphabet() -> Error {
    Error::syntax("Σ stands for any symbol of the alphabet, and no alphabet is given").with_help(
        Phrase::new(|to| {
            format!(
                "give {} with a class such as [01], or begin with `Σ = {{0,1}};`",
                to.setting(Setting::Alphabet)
            )
        }),
    )
}
