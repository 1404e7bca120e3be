//! From the ordered tree to the expression of the strings that it matches.

use rustc_hash::FxHashMap;

use super::expr::{Direction, Expr};
use super::shape::Counts;
use super::tree::{Children, NodeId, NodeKind, Repetition, Sign, Tree};
use super::{assertions, atomic};
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::limits::{Budget, Reservation};
use crate::base::method::Method;

/// What an expression takes at most for a node of the tree, and besides for an anchor.
const BYTES_PER_NODE: usize = 2 * size_of::<Expr>();
const BYTES_PER_ANCHOR: usize = 24 * size_of::<Expr>();

/// The expression of a whole tree. With [`Method::Plain`], counts stay as they were written.
pub(crate) fn tidy(tree: &Tree, method: Method, budget: &Budget) -> Result<Expr> {
    tidy_part(tree, tree.root(), method, budget)
}

pub(crate) fn tidy_part(
    tree: &Tree,
    node: NodeId,
    method: Method,
    budget: &Budget,
) -> Result<Expr> {
    debug_assert!(!tree[node].shape.must_be_run);
    let memory = budget.reserve(tree.size().saturating_mul(BYTES_PER_NODE))?;
    Tidier { method, atomics: FxHashMap::default(), budget, memory }.expr(tree, node)
}

/// It matches all that `node` does. A back-reference stands for any text, and what only narrows
/// the matches is left out.
pub(super) fn loosen(tree: &Tree, node: NodeId) -> Expr {
    let parts = || tree.below(&tree[node]).iter().map(|&part| loosen(tree, part)).collect();
    match tree[node].kind {
        NodeKind::Set(ref set) => Expr::Set(set.clone()),
        NodeKind::Anchor(anchor) => anchor.to_expr(),
        NodeKind::Reference(_) => Expr::Set(CharSet::ALL).repeat(0, None),
        NodeKind::Choice(_) => Expr::union(parts()),
        NodeKind::Repeat(Repetition { body, counts, .. }) => {
            loosen(tree, body).repeat(counts.min, counts.max)
        }
        NodeKind::Look(direction, Sign::Positive, body) => {
            Expr::look(direction, loosen(tree, body))
        }
        NodeKind::Look(..) | NodeKind::SearchStart | NodeKind::MatchStart => Expr::EMPTY_STRING,
        NodeKind::Concat(_) | NodeKind::Group(..) | NodeKind::Atomic(_) => Expr::concat(parts()),
        NodeKind::Fragment(ref fragment) => loosen(fragment, fragment.root()),
    }
}

struct Tidier<'b> {
    method: Method,
    /// Rewriting an atomic group asks more than once for those within it. Fragments hold none.
    atomics: FxHashMap<NodeId, Expr>,
    budget: &'b Budget,
    memory: Reservation<'b>,
}

impl Tidier<'_> {
    fn expr(&mut self, tree: &Tree, node: NodeId) -> Result<Expr> {
        Ok(match tree[tree.without_groups(node)].kind {
            NodeKind::Set(ref set) => Expr::Set(set.clone()),
            NodeKind::Anchor(anchor) => {
                self.memory.grow(BYTES_PER_ANCHOR)?;
                anchor.to_expr()
            }
            NodeKind::SearchStart => assertions::text_edge(Direction::Behind),
            NodeKind::MatchStart => Expr::EMPTY_STRING,
            NodeKind::Concat(items) => Expr::concat(self.all(tree, items)?),
            NodeKind::Choice(branches) => Expr::union(self.all(tree, branches)?),
            NodeKind::Repeat(Repetition { body, counts: Counts { min, max }, .. }) => {
                self.expr(tree, body)?.repeat_by(self.method, min, max)
            }
            NodeKind::Group(..) => unreachable!("groups were passed through"),
            NodeKind::Reference(_) => unreachable!("a tree with one must be run"),
            NodeKind::Atomic(body) => self.atomic(tree, tree.without_groups(node), body)?,
            NodeKind::Look(direction, Sign::Positive, body) => {
                Expr::look(direction, self.expr(tree, body)?)
            }
            NodeKind::Look(direction, Sign::Negative, body) => {
                Expr::look_not(direction, self.expr(tree, body)?)
            }
            NodeKind::Fragment(ref fragment) => self.expr(fragment, fragment.root())?,
        })
    }

    fn all(&mut self, tree: &Tree, parts: Children) -> Result<Vec<Expr>> {
        let parts = tree.children(parts);
        self.budget.spend(parts.len())?;
        let mut exprs = Vec::with_capacity(parts.len());
        for &part in parts {
            match &tree[part].kind {
                NodeKind::Set(set) => exprs.push(Expr::Set(set.clone())),
                _ => exprs.push(self.expr(tree, part)?),
            }
        }
        Ok(exprs)
    }

    #[inline(never)]
    fn atomic(&mut self, tree: &Tree, node: NodeId, body: NodeId) -> Result<Expr> {
        if let Some(known) = self.atomics.get(&node) {
            return Ok(known.clone());
        }
        let (method, budget) = (self.method, self.budget);
        let rewritten =
            atomic::first_way(tree, body, &mut |part| self.expr(tree, part), method, budget);
        let (expr, size) = rewritten.map_err(|error| match error.span() {
            Some(_) => error,
            None => tree.blame(error, &tree[node]),
        })?;
        self.memory.grow(2 * size * BYTES_PER_NODE)?;
        self.atomics.insert(node, expr.clone());
        Ok(expr)
    }
}
