//! The strings of a language in witness order.
//!
//! For each length in turn, a depth-first walk takes only the edges after which acceptance is
//! still near enough. Every path that it follows thus leads to a string of that length or to one
//! already listed, so the work is bounded by the output however large the classes are.

use crate::base::charset::{CharSet, CodePoint, order};
use crate::base::error::Result;
use crate::base::graph::StateId;
use crate::base::limits::{Budget, Reservation};
use crate::dfa::Dfa;

/// A place in witness order, as [`order::rank`] gives it. Its low 24 bits are the character.
type OrderKey = u32;

/// The members of a class, as ascending ranges of ranks.
type RankRanges = Vec<(OrderKey, OrderKey)>;

pub(crate) struct Strings<'a> {
    dfa: &'a Dfa,
    distances: Vec<u32>,
    classes: Vec<RankRanges>,
    /// The length being listed.
    length: usize,
    /// The least greater length that the walk has seen a string of.
    next_length: Option<usize>,
    /// The states along `text`, each with the first rank not yet tried from it.
    path: Vec<(StateId, OrderKey)>,
    text: String,
    budget: &'a Budget,
    _memory: Reservation<'a>,
}

impl<'a> Strings<'a> {
    /// Every state of `dfa` has to be live.
    pub(crate) fn new(dfa: &'a Dfa, budget: &'a Budget) -> Result<Self> {
        let ranges: usize = dfa.classes.iter().map(|class| 1024 + class.heap_bytes()).sum();
        let _memory = budget.reserve(3 * dfa.graph.heap_bytes() + ranges)?;
        let distances = dfa.graph.distances_to_acceptance();
        debug_assert!(!distances.contains(&u32::MAX), "every state is live");
        Ok(Self {
            dfa,
            classes: dfa.classes.iter().map(ranks).collect(),
            length: 0,
            next_length: distances.first().map(|&length| length as usize),
            distances,
            path: Vec::new(),
            text: String::new(),
            budget,
            _memory,
        })
    }

    fn advance(&mut self) -> Result<Option<String>> {
        loop {
            let reached = if self.path.is_empty() {
                let Some(length) = self.next_length.take() else { return Ok(None) };
                self.length = length;
                self.dfa.graph.start()
            } else if let Some((rank, to)) = self.next_step()? {
                self.text.extend(char::from_u32(rank & 0xFF_FFFF));
                to
            } else {
                self.path.pop();
                self.text.pop();
                continue;
            };
            self.path.push((reached, 0));
            if self.path.len() > self.length {
                return Ok(Some(self.text.clone()));
            }
        }
    }

    /// The next character to try at the end of the path, and where it leads.
    fn next_step(&mut self) -> Result<Option<(OrderKey, StateId)>> {
        let depth = self.path.len();
        let (state, untried) = &mut self.path[depth - 1];
        let mut best = None;
        for edge in self.dfa.graph.edges(*state) {
            let shortest = depth + self.distances[edge.to.index()] as usize;
            if shortest > self.length {
                self.next_length =
                    Some(self.next_length.map_or(shortest, |next| next.min(shortest)));
                continue;
            }
            let class = &self.classes[edge.label.index()];
            let tried_ranges = class.partition_point(|&(_, last)| last < *untried);
            if let Some(&(first, _)) = class.get(tried_ranges) {
                let step = (first.max(*untried), edge.to);
                best = Some(best.map_or(step, |best| step.min(best)));
            }
        }
        *untried = best.map_or(OrderKey::MAX, |(rank, _)| rank + 1);
        self.budget.spend(1 + self.dfa.graph.edges(*state).len()).map(|()| best)
    }
}

impl Iterator for Strings<'_> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

fn ranks(class: &CharSet) -> RankRanges {
    // From here on the witness order is that of the code points.
    const PLAIN: CodePoint = 0xA1;
    let singles = (0..PLAIN).filter(|&c| class.contains(c)).map(|c| (c, c));
    let rest = class.wide().ranges().iter().filter(|&&(_, last)| last >= PLAIN);
    let ranges = singles.chain(rest.map(|&(first, last)| (first.max(PLAIN), last)));
    let mut ranks: Vec<_> = ranges.map(|(a, b)| (order::rank(a), order::rank(b))).collect();
    ranks.sort_unstable();
    ranks
}
