//! The patterns of a TOML grammar: Rust syntax with `(?&fragment)`, and without assertions.
//!
//! A fragment means what its text would mean in a group in its place, flags included. So it is
//! parsed once for each set of flags that it is used with, and its uses share that tree.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::{Fields, Text};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::limits::{Budget, MAX_NESTING, Reservation, nested_too_deep};
use crate::base::method::Method;
use crate::base::suggest::suggest;
use crate::lexer::grammar::{Encoding, RulePattern};
use crate::lexer::laziness::has_lazy_repeat;
use crate::syntax::engines::rust;
use crate::syntax::flags::Flags;
use crate::syntax::{Expr, Tree, Unit, tidy};

pub(super) struct Patterns<'a> {
    source: &'a str,
    fragments: Option<Fields<'a>>,
    trees: FxHashMap<(&'a str, Flags), Arc<Tree>>,
    /// The fragments that are known to be sound.
    checked: FxHashSet<&'a str>,
    /// What they mean without flags.
    meanings: Vec<(String, Expr)>,
    /// The fragments being parsed, outermost first.
    open: Vec<&'a str>,
    unit: Unit,
    budget: &'a Budget,
    memory: Reservation<'a>,
}

/// An error, and the text in which its place lies.
enum Fault {
    InPattern(Error),
    InDocument(Error),
}

impl<'a> Patterns<'a> {
    /// Checks every fragment, used or not.
    pub(super) fn new(
        source: &'a str,
        fragments: Option<Fields<'a>>,
        encoding: Encoding,
        budget: &'a Budget,
    ) -> Result<Self> {
        let names: Vec<_> = fragments.iter().flat_map(Fields::keys).collect();
        let mut patterns = Self {
            source,
            fragments,
            trees: FxHashMap::default(),
            checked: FxHashSet::default(),
            meanings: Vec::new(),
            open: Vec::new(),
            unit: encoding.unit(),
            budget,
            memory: budget.reserve(0)?,
        };
        for name in names {
            patterns.check_fragment(name)?;
        }
        Ok(patterns)
    }

    pub(super) fn into_fragments(self) -> Vec<(String, Expr)> {
        self.meanings
    }

    pub(super) fn flags(&self, letters: Option<Text<'a>>) -> Result<Flags> {
        match letters {
            Some(text) => {
                rust::flags(text.value, self.unit).map_err(|e| text.locate(e, self.source))
            }
            None => rust::flags("", self.unit),
        }
    }

    pub(super) fn literal(&mut self, text: &Text<'a>, flags: Flags) -> Result<RulePattern> {
        let pattern = regex_syntax::escape(text.value);
        let expr = self.expression(&pattern, flags.without("x"));
        expr.map_err(|(Fault::InPattern(error) | Fault::InDocument(error))| {
            error.at(self.source, text.span.clone())
        })
    }

    pub(super) fn regex(&mut self, text: &Text<'a>, flags: Flags) -> Result<RulePattern> {
        self.expression(text.value, flags).map_err(|fault| match fault {
            Fault::InPattern(error) => text.locate(error, self.source),
            Fault::InDocument(error) => error,
        })
    }

    fn expression(&mut self, pattern: &str, flags: Flags) -> Result<RulePattern, Fault> {
        let tree = self.parse(pattern, flags)?;
        let token = self.expr_of(&tree).map_err(Fault::InPattern)?;
        let lazy = has_lazy_repeat(&tree).then(|| Arc::new(tree));
        Ok(RulePattern { lazy, ..RulePattern::plain(token) })
    }

    fn expr_of(&mut self, tree: &Tree) -> Result<Expr> {
        self.memory.grow(tree.size().saturating_mul(size_of::<Expr>()))?;
        tidy(tree, Method::Fast, self.budget)
    }

    fn parse(&mut self, pattern: &str, flags: Flags) -> Result<Tree, Fault> {
        let (unit, budget) = (self.unit, self.budget);
        let mut is_in_document = false;
        let mut fragments = |name: &str, flags| {
            self.fragment(name, flags).map_err(|fault| {
                is_in_document = matches!(fault, Fault::InDocument(_));
                let (Fault::InPattern(error) | Fault::InDocument(error)) = fault;
                error
            })
        };
        let tree = match rust::parse_rule(pattern, unit, flags, &mut fragments, budget) {
            Ok(tree) => tree,
            Err(error) if is_in_document => return Err(Fault::InDocument(error)),
            Err(error) => return Err(Fault::InPattern(error)),
        };
        match tree.nodes().iter().find(|node| node.shape.is_assertion) {
            Some(assertion) => Err(Fault::InPattern(tree.blame(refuse_assertion(), assertion))),
            None => Ok(tree),
        }
    }

    /// The tree for a use of a fragment. What only these flags make wrong is a fault of the use.
    fn fragment(&mut self, name: &str, flags: Flags) -> Result<Arc<Tree>, Fault> {
        let name = self.usable_name(name).map_err(Fault::InPattern)?;
        self.check_fragment(name).map_err(Fault::InDocument)?;
        self.fragment_tree(name, flags).map_err(|fault| match fault {
            Fault::InPattern(error) => Fault::InPattern(error.without_place()),
            in_document => in_document,
        })
    }

    fn usable_name(&self, written: &str) -> Result<&'a str> {
        let Some(name) = self.fragments.as_ref().and_then(|fragments| fragments.key(written))
        else {
            let names: Vec<_> = self.fragments.iter().flat_map(Fields::keys).collect();
            let error = Error::input(format!("unknown fragment `{written}`"));
            return Err(suggest(error, written, names.into_iter()));
        };
        if let Some(first) = self.open.iter().position(|&open| open == name) {
            let cycle = self.open[first..].iter().chain([&name]);
            return Err(Error::input(format!(
                "fragment cycle: {}",
                itertools::join(cycle, " -> ")
            )));
        }
        if self.open.len() >= MAX_NESTING as usize { Err(nested_too_deep()) } else { Ok(name) }
    }

    fn fragment_text(&self, name: &str) -> Result<Text<'a>> {
        let text = self.fragments.as_ref().map(|fragments| fragments.text(name)).transpose()?;
        Ok(text.flatten().expect("the name is a key of the table"))
    }

    fn fragment_tree(&mut self, name: &'a str, flags: Flags) -> Result<Arc<Tree>, Fault> {
        if let Some(tree) = self.trees.get(&(name, flags)) {
            return Ok(Arc::clone(tree));
        }
        let text = self.fragment_text(name).map_err(Fault::InDocument)?;
        self.open.push(name);
        let tree = self.parse(text.value, flags);
        self.open.pop();
        let tree = Arc::new(tree?);
        self.memory.grow(2 * size_of_val(tree.nodes())).map_err(Fault::InPattern)?;
        self.trees.insert((name, flags), Arc::clone(&tree));
        Ok(tree)
    }

    /// So that a fault is marked in the fragment, and not in each rule that uses it.
    fn check_fragment(&mut self, name: &'a str) -> Result<()> {
        if !self.checked.insert(name) {
            return Ok(());
        }
        let no_flags = self.flags(None)?;
        let meaning = self.fragment_tree(name, no_flags);
        match meaning.and_then(|tree| self.expr_of(&tree).map_err(Fault::InPattern)) {
            Ok(expr) => self.meanings.push((name.to_owned(), expr)),
            Err(Fault::InDocument(error)) => return Err(error),
            // Over bytes, it may be meant for use within (?u:...).
            Err(Fault::InPattern(error))
                if self.unit == Unit::Byte
                    && error.kind() == ErrorKind::Syntax
                    && self.fragment_tree(name, no_flags.with("u")).is_ok() => {}
            Err(Fault::InPattern(error)) => {
                let error = self.fragment_text(name)?.locate(error, self.source);
                return Err(error.about(&format!("fragment {name}")));
            }
        }
        Ok(())
    }
}

fn refuse_assertion() -> Error {
    Error::unsupported("assertions cannot stand in a rule, which sees only its own token")
        .with_help("`line_start = true` and `followed_by = '...'` give a rule its context")
}
