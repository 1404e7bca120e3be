//! The third and fourth stages: the subset construction, and minimisation to a canonical form.

mod algorithm;
mod automaton;
mod canonical;
pub(crate) mod closures;
mod combine;
mod fingerprint;
pub(crate) mod hopcroft;
mod kernels;
mod lazy;
mod moore;
mod move_finder;
mod pipeline;
mod preamble;
mod pruner;
mod scout;
mod subset_construction;
mod table_filling;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod trim;

pub use self::algorithm::Algorithm;
pub(crate) use self::algorithm::Fate;
pub(crate) use self::automaton::Dfa;
pub(crate) use self::combine::Operation;
pub(crate) use self::kernels::Subsets;
pub(crate) use self::lazy::{LatePruning, LazyDfa};
pub(crate) use self::pipeline::{
    Minimized, first_tag, minimal, of_expr, shortest_strings, toolkit, unminimized,
};
pub(crate) use self::trim::{part_leading_to, reachable_part};
