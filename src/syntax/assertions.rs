//! The usual anchors and boundaries, spelled as look-around.

use super::expr::Direction::{self, Ahead, Behind};
use super::expr::Expr;
use crate::base::charset::CharSet;

/// The next character on that side is in `set`.
pub(crate) fn next_to(direction: Direction, set: &CharSet) -> Expr {
    Expr::look(direction, Expr::Set(set.clone()))
}

/// There is no next character on that side, or it is not in `set`.
pub(crate) fn not_next_to(direction: Direction, set: &CharSet) -> Expr {
    Expr::look_not(direction, Expr::Set(set.clone()))
}

/// `\A` behind, `\z` ahead.
pub(crate) fn text_edge(direction: Direction) -> Expr {
    not_next_to(direction, &CharSet::ALL)
}

pub(crate) fn is_text_edge(expr: &Expr, direction: Direction) -> bool {
    matches!(expr, Expr::Look(look)
        if look.negated && look.direction == direction && look.body.as_set() == Some(&CharSet::ALL))
}

/// Multi-line `^` behind, `$` ahead.
pub(crate) fn line_edge(direction: Direction, terminators: &CharSet) -> Expr {
    not_next_to(direction, &terminators.complement())
}

/// As [`line_edge`] for `\r` and `\n`, but never between the two.
pub(crate) fn crlf_line_edge(direction: Direction) -> Expr {
    Expr::concat(vec![line_edge(direction, &CharSet::of("\r\n")), outside_crlf()])
}

pub(crate) fn outside_crlf() -> Expr {
    let halves = vec![next_to(Behind, &CharSet::of("\r")), next_to(Ahead, &CharSet::of("\n"))];
    Expr::look_not(Ahead, Expr::concat(halves))
}

pub(crate) fn word_start(word: &CharSet) -> Expr {
    Expr::concat(vec![not_next_to(Behind, word), next_to(Ahead, word)])
}

pub(crate) fn word_end(word: &CharSet) -> Expr {
    Expr::concat(vec![next_to(Behind, word), not_next_to(Ahead, word)])
}

pub(crate) fn word_boundary(word: &CharSet) -> Expr {
    Expr::look(Ahead, Expr::union(vec![word_start(word), word_end(word)]))
}

pub(crate) fn not_word_boundary(word: &CharSet) -> Expr {
    Expr::look_not(Ahead, Expr::union(vec![word_start(word), word_end(word)]))
}
