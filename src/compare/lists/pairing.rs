//! Which rule of a new list is which of the old.

use std::collections::VecDeque;
use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::rule::ListRule;

/// Patterns are held against each other by so many of their first characters, and a rule against
/// so many candidates.
const MOST_COMPARED: usize = 256;

/// For each rule of the old list and of the new, the index of its partner in the other.
pub(super) struct RulePartners(pub(super) [Vec<Option<usize>>; 2]);

impl RulePartners {
    /// By id, else by text, else by place.
    pub(super) fn new(lists: [&[ListRule]; 2]) -> Self {
        let mut partners = Self(lists.map(|rules| vec![None; rules.len()]));
        partners.pair_by(lists, |rule| rule.own_id.as_ref());
        partners
            .pair_by(lists, |rule| Some((&rule.pattern, &rule.flags, rule.syntax, &rule.result)));
        partners.pair_by(lists, |rule| Some(&rule.pattern));
        for is_forward in [true, false] {
            partners.pair_by_place(lists, is_forward);
        }
        partners
    }

    fn join(&mut self, old: usize, new: usize) {
        (self.0[0][old], self.0[1][new]) = (Some(new), Some(old));
    }

    fn single<'r>(&self, side: usize, rules: &'r [ListRule]) -> Vec<&'r ListRule> {
        rules.iter().filter(|rule| self.0[side][rule.index].is_none()).collect()
    }

    /// Rules with the same key are paired in their order.
    fn pair_by<'r, K: Eq + Hash>(
        &mut self,
        lists: [&'r [ListRule]; 2],
        key: impl Fn(&'r ListRule) -> Option<K>,
    ) {
        let mut waiting: FxHashMap<K, VecDeque<usize>> = FxHashMap::default();
        for rule in self.single(0, lists[0]) {
            if let Some(key) = key(rule) {
                waiting.entry(key).or_default().push_back(rule.index);
            }
        }
        for rule in self.single(1, lists[1]) {
            if let Some(old) = key(rule).and_then(|key| waiting.get_mut(&key)?.pop_front()) {
                self.join(old, rule.index);
            }
        }
    }

    /// Pairs the runs of single rules that follow the same pair, or that precede it.
    fn pair_by_place(&mut self, lists: [&[ListRule]; 2], is_forward: bool) {
        let [old_runs, new_runs] = [0, 1].map(|side| {
            let mut runs: FxHashMap<Option<usize>, Vec<&ListRule>> = FxHashMap::default();
            let mut rules = lists[side].iter().collect_vec();
            if !is_forward {
                rules.reverse();
            }
            // A pair is known by its old rule.
            let mut anchor = None;
            for rule in rules {
                match self.0[side][rule.index] {
                    Some(partner) => anchor = Some(if side == 0 { rule.index } else { partner }),
                    None => runs.entry(anchor).or_default().push(rule),
                }
            }
            runs
        });
        for (anchor, old) in &old_runs {
            let new = new_runs.get(anchor).map_or(&[][..], Vec::as_slice);
            let pairs = match old.len() <= new.len() {
                true => aligned(old, new),
                false => aligned(new, old).into_iter().map(|(new, old)| (old, new)).collect(),
            };
            // Two different ids say that one rule has replaced the other.
            for (old, new) in
                pairs.into_iter().filter(|(old, new)| old.own_id.is_none() || new.own_id.is_none())
            {
                self.join(old.index, new.index);
            }
        }
    }
}

/// Gives each of `fewer` the most alike of `more` that keeps the order and leaves enough for the rest.
fn aligned<'r>(
    fewer: &[&'r ListRule],
    mut more: &[&'r ListRule],
) -> Vec<(&'r ListRule, &'r ListRule)> {
    let head = |rule: &ListRule| rule.pattern.chars().take(MOST_COMPARED).collect::<String>();
    let mut pairs = Vec::new();
    for (done, &rule) in fewer.iter().enumerate() {
        let spare = more.len() - (fewer.len() - done);
        let choice = more[..=spare.min(MOST_COMPARED)]
            .iter()
            .map(|other| strsim::levenshtein(&head(rule), &head(other)))
            .position_min()
            .unwrap_or(0);
        pairs.push((rule, more[choice]));
        more = &more[choice + 1..];
    }
    pairs
}
