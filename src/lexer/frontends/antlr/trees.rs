//! From rules that name each other to the pattern of each.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::rules::{AntlrRule, Element};
use crate::base::charset::{CharSet, INPUT_END};
use crate::base::error::{Error, Result};
use crate::base::limits::{Budget, MAX_NESTING, Reservation, nested_too_deep};
use crate::base::method::Method;
use crate::base::suggest::suggest;
use crate::lexer::grammar::{MatchLength, RulePattern};
use crate::lexer::laziness::has_lazy_repeat;
use crate::lexer::source::Excerpt;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{Greed, Node, NodeId, NodeKind, Repetition, Span};
use crate::syntax::{Expr, Tree, Unit, tidy};

/// A greater length is not told apart, since it would only make the automaton larger.
const MOST_LEAST: u32 = 16;

pub(super) struct RuleTrees<'a> {
    rules: &'a IndexMap<String, AntlrRule>,
    /// By rule, and by whether its lazy repeats were kept. None of them is recursive.
    known: FxHashMap<(usize, bool), Arc<Tree>>,
    /// For each rule, the length of its shortest string, or [`MOST_LEAST`] if that is more.
    least_lengths: Vec<u32>,
    /// The rules that are being written out.
    open: Vec<usize>,
    /// How many elements enclose the one at hand, through all of those rules.
    depth: u32,
    /// A reference to an open rule was met since the innermost of them began.
    has_recursed: bool,
    keeps_laziness: bool,
    reads_end: bool,
    budget: &'a Budget,
    memory: Reservation<'a>,
}

/// The pattern of a rule. That of a recursive one matches more than the rule does.
pub(super) struct BuiltPattern {
    pub(super) pattern: RulePattern,
    pub(super) is_recursive: bool,
}

impl<'a> RuleTrees<'a> {
    pub(super) fn new(rules: &'a IndexMap<String, AntlrRule>, budget: &'a Budget) -> Result<Self> {
        let (known, open, memory) = (FxHashMap::default(), Vec::new(), budget.reserve(0)?);
        let least_lengths = least_lengths(rules, budget)?;
        Ok(Self {
            rules,
            least_lengths,
            known,
            open,
            depth: 0,
            has_recursed: false,
            keeps_laziness: true,
            reads_end: false,
            budget,
            memory,
        })
    }

    fn resolve(&self, name: &Excerpt) -> Result<usize> {
        self.rules.get_index_of(name.text()).ok_or_else(|| {
            let error = name.blame(Error::input(format!("there is no lexer rule {}", name.text())));
            suggest(error, name.text(), self.rules.keys().map(String::as_str))
        })
    }

    /// A rule, and all that it names directly or through others.
    pub(super) fn reached_from(&self, rule: usize) -> Result<Vec<&'a AntlrRule>> {
        let (mut reached, mut next) = (IndexSet::from([rule]), 0);
        while let Some(&user) = reached.get_index(next) {
            next += 1;
            self.budget.spend(self.rules[user].references.len())?;
            for name in &self.rules[user].references {
                reached.insert(self.resolve(name)?);
            }
        }
        Ok(reached.into_iter().map(|rule| &self.rules[rule]).collect())
    }

    /// Where a predicate or recursion decides how far a lazy repeat goes, it may go all the way.
    pub(super) fn pattern(
        &mut self,
        rule: usize,
        has_predicate: bool,
        reads_end: bool,
    ) -> Result<BuiltPattern> {
        (self.keeps_laziness, self.has_recursed, self.reads_end) =
            (!has_predicate, false, reads_end);
        let mut tree = self.tree(rule)?;
        let is_recursive = self.has_recursed;
        if is_recursive && self.keeps_laziness {
            self.keeps_laziness = false;
            tree = self.tree(rule)?;
        }
        let at_rule = |error| self.rules[rule].written.blame(error);
        self.memory.grow(tree.size().saturating_mul(size_of::<Expr>())).map_err(at_rule)?;
        let plain = RulePattern::plain(tidy(&tree, Method::Fast, self.budget).map_err(at_rule)?);
        let pattern = match reads_end || has_lazy_repeat(&tree) {
            true => RulePattern { reach: MatchLength::Lazy, lazy: Some(tree), ..plain },
            false => plain,
        };
        Ok(BuiltPattern { pattern, is_recursive })
    }

    fn tree(&mut self, rule: usize) -> Result<Arc<Tree>> {
        if let Some(tree) = self.known.get(&(rule, self.keeps_laziness)) {
            return Ok(Arc::clone(tree));
        }
        let had_recursed = std::mem::take(&mut self.has_recursed);
        let mut tree = Tree::new("", Unit::Char);
        self.open.push(rule);
        let root = self.add(&self.rules[rule].body, &mut tree)?;
        self.open.pop();
        if tree[root].shape.height > MAX_NESTING {
            return Err(self.rules[rule].written.blame(nested_too_deep()));
        }
        let tree = Arc::new(tree);
        if !self.has_recursed {
            self.known.insert((rule, self.keeps_laziness), Arc::clone(&tree));
        }
        self.has_recursed |= had_recursed;
        Ok(tree)
    }

    fn add(&mut self, element: &Element, tree: &mut Tree) -> Result<NodeId> {
        let (span, written) = (Span::default(), &self.rules[self.open[0]].written);
        self.budget.spend(1)?;
        self.memory.grow(2 * size_of::<Node>()).map_err(|error| written.blame(error))?;
        // A group or a reference may pass through three elements on its way to one node.
        if self.depth > 3 * MAX_NESTING {
            return Err(written.blame(nested_too_deep()));
        }
        self.depth += 1;
        let mut all = |parts: &[Element]| {
            parts.iter().map(|part| self.add(part, tree)).collect::<Result<Vec<_>>>()
        };
        let node = match element {
            Element::Set(set) => tree.add(NodeKind::Set(set.clone()), span),
            Element::Sequence(items) => all(items).map(|items| tree.concat(&items, span))?,
            Element::Choice(branches) => {
                all(branches).map(|branches| tree.choice(&branches, span))?
            }
            Element::Repeat(body, counts, greed) => self.add_repeat(body, *counts, *greed, tree)?,
            Element::Reference(name) => match self.resolve(name)? {
                rule if self.open.contains(&rule) => {
                    self.add_anything(self.least_lengths[rule], tree)
                }
                rule => tree.add(NodeKind::Fragment(self.tree(rule)?), span),
            },
        };
        self.depth -= 1;
        Ok(node)
    }

    fn add_repeat(
        &mut self,
        element: &Element,
        counts: Counts,
        greed: Greed,
        tree: &mut Tree,
    ) -> Result<NodeId> {
        let had_recursed = std::mem::take(&mut self.has_recursed);
        let body = self.add(element, tree)?;
        // A loop that may hold anything is written as no more than that, which keeps the automaton small.
        if self.has_recursed && counts.max.is_none() {
            let least = least_length(element, &|name| {
                self.rules.get_index_of(name).map_or(0, |rule| self.least_lengths[rule])
            });
            return Ok(self.add_anything(counts.min * least.min(MOST_LEAST), tree));
        }
        self.has_recursed |= had_recursed;
        let (greed, span) =
            (if self.keeps_laziness { greed } else { Greed::Greedy }, Span::default());
        Ok(tree.add(NodeKind::Repeat(Repetition { body, counts, greed, operator: span }), span))
    }

    /// Stands for a rule within itself. It is as long as that has to be, so that the shortest
    /// strings of the whole are real ones.
    fn add_anything(&mut self, least: u32, tree: &mut Tree) -> NodeId {
        self.has_recursed = true;
        let span = Span::default();
        let mut repeat = |set, min, max| {
            let (body, counts) = (tree.add(NodeKind::Set(set), span), Counts { min, max });
            tree.add(
                NodeKind::Repeat(Repetition { body, counts, greed: Greed::Greedy, operator: span }),
                span,
            )
        };
        let mut items = vec![repeat(CharSet::ALL, least, None)];
        if self.reads_end {
            items.push(repeat(CharSet::single(INPUT_END), 0, Some(1)));
        }
        tree.concat(&items, span)
    }
}

/// Lowers each rule's length until none changes.
fn least_lengths(rules: &IndexMap<String, AntlrRule>, budget: &Budget) -> Result<Vec<u32>> {
    let mut lengths = vec![MOST_LEAST; rules.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (index, rule) in rules.values().enumerate() {
            budget.spend(rule.text.len())?;
            let length = least_length(&rule.body, &|name| {
                rules.get_index_of(name).map_or(0, |rule| lengths[rule])
            });
            has_changed |= length < lengths[index];
            lengths[index] = length.min(lengths[index]);
        }
    }
    Ok(lengths)
}

fn least_length(element: &Element, of_rule: &dyn Fn(&str) -> u32) -> u32 {
    let of_part = |part| least_length(part, of_rule);
    match element {
        Element::Set(set) => u32::from(!set.contains(INPUT_END)),
        Element::Sequence(items) => items.iter().map(of_part).fold(0, u32::saturating_add),
        Element::Choice(branches) => branches.iter().map(of_part).min().unwrap_or(0),
        Element::Repeat(body, counts, _) => counts.min * of_part(body),
        Element::Reference(name) => of_rule(name.text()),
    }
}
