//! What can be read off a minimal DFA: lengths, counts and the first strings.

mod strings;

use num_bigint::BigUint;
use serde::Serialize;

pub(crate) use self::strings::Strings;
use crate::base::error::Result;
use crate::base::graph::{Graph, StateId};
use crate::base::limits::Budget;
use crate::dfa::Dfa;

/// The size of a language. Lengths are in characters.
///
/// ```
/// let facts = regeq::Language::parse("[0-9a-f]{31,32}")?.minimal_dfa()?.facts()?;
/// assert_eq!((facts.min_length(), facts.max_length()), (Some(31), Some(32)));
/// assert_eq!(facts.count(), Some("361550014853497117429835520396253724672"));
/// # Ok::<(), regeq::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Facts {
    min_length: Option<usize>,
    max_length: Option<usize>,
    count: Option<String>,
}

/// How long the strings of a language are, in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lengths {
    /// There is no string.
    Empty,
    /// There are finitely many.
    Bounded {
        /// The length of the shortest.
        min: usize,
        /// The length of the longest.
        max: usize,
    },
    /// There is no longest.
    Unbounded {
        /// The length of the shortest.
        min: usize,
    },
}

impl Facts {
    /// The shortest and the longest length, with the reason where there is none.
    pub fn lengths(&self) -> Lengths {
        match (self.min_length, self.max_length) {
            (None, _) => Lengths::Empty,
            (Some(min), Some(max)) => Lengths::Bounded { min, max },
            (Some(min), None) => Lengths::Unbounded { min },
        }
    }

    /// The length of the shortest string; `None` if there is no string.
    pub fn min_length(&self) -> Option<usize> {
        self.min_length
    }

    /// The length of the longest string; `None` if there is no string, or no longest one.
    pub fn max_length(&self) -> Option<usize> {
        self.max_length
    }

    /// The exact number of strings, in decimal; `None` if it is infinite.
    pub fn count(&self) -> Option<&str> {
        self.count.as_deref()
    }

    /// Every state of `dfa` has to be live, so that any cycle makes the language infinite.
    pub(crate) fn of(dfa: &Dfa, budget: &Budget) -> Result<Self> {
        let graph = &dfa.graph;
        let _tables = budget.reserve(2 * graph.heap_bytes() + 48 * graph.state_count())?;
        let distances = graph.distances_to_acceptance();
        debug_assert!(!distances.contains(&u32::MAX), "every state is live");
        let min_length = distances.first().map(|&length| length as usize);
        drop(distances);
        let Some(order) = topological_order(graph) else {
            return Ok(Self { min_length, max_length: None, count: None });
        };
        let mut longest = vec![0; graph.state_count()];
        for &state in order.iter().rev() {
            let onward = graph.edges(state).iter().map(|edge| 1 + longest[edge.to.index()]);
            longest[state.index()] = onward.max().unwrap_or(0);
        }
        let count = Some(count(dfa, &order, budget)?.to_string());
        Ok(Self { min_length, max_length: longest.first().copied(), count })
    }
}

/// `None` if there is a cycle.
fn topological_order(graph: &Graph) -> Option<Vec<StateId>> {
    let order = graph.before_cycles();
    (order.len() == graph.state_count()).then_some(order)
}

/// Passes the number of strings that reach each state on to its successors. A number is dropped
/// once passed on, since all of them together can take the square of the result's memory.
fn count(dfa: &Dfa, order: &[StateId], budget: &Budget) -> Result<BigUint> {
    let bytes = |number: &BigUint| (number.bits() / 8) as usize;
    let sizes: Vec<u32> = dfa.classes.iter().map(|class| class.len()).collect();
    let mut reaching = vec![BigUint::ZERO; order.len()];
    if let Some(start) = reaching.first_mut() {
        *start += 1_u32;
    }
    let (mut total, mut held) = (BigUint::ZERO, 0);
    let mut memory = budget.reserve(0)?;
    for &state in order {
        let here = std::mem::take(&mut reaching[state.index()]);
        held -= bytes(&here);
        for edge in dfa.graph.edges(state) {
            let there = &mut reaching[edge.to.index()];
            held -= bytes(there);
            *there += &here * sizes[edge.label.index()];
            held += bytes(there);
            memory.resize(held)?;
            budget.spend(1 + bytes(there) / 8)?;
        }
        if dfa.graph.accepts(state) {
            total += here;
        }
    }
    Ok(total)
}
