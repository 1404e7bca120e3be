//! The branches of a rule that its engine takes on no text that the rule wins.
//!
//! Three questions are asked of a branch, the cheapest first: whether a guessed text shows it to be
//! taken, whether the first text does that could pass through it, and whether any text does.

use std::ops::Range;

use super::refine::{FreeText, Passing, Reception, Rivals, Search, Takers};
use super::table::RuleIndex;
use crate::base::error::Result;
use crate::base::placed::PlacedText;
use crate::compare::matches::{Match, first_difference};
use crate::nfa::Nfa;
use crate::nfa::ordered::{OrderedNfa, Passages, Slot, Tracing};
use crate::syntax::Tree;
use crate::syntax::rules::Preference;
use crate::syntax::tree::{GroupNumber, NodeId, NodeKind};

pub(super) struct DeadBranch {
    /// In bytes of the pattern.
    pub(super) span: Range<usize>,
    pub(super) cause: Cause,
    /// The earlier rules without which it would be taken.
    pub(super) takers: Takers,
}

pub(super) enum Cause {
    NeverMatches,
    /// Earlier rules take all texts that could pass through it, such as this.
    EarlierRules(PlacedText),
    /// On this text, which could pass through it, the engine finds that match in another way.
    OtherWay(PlacedText, String),
}

/// A branch as it is written, with the index of the one that it lies in.
struct WrittenBranch {
    node: NodeId,
    parent: Option<usize>,
}

pub(super) struct BranchSurvey<'a> {
    rivals: Rivals<'a>,
    pub(super) dead: Vec<DeadBranch>,
    /// The undecided rules that may take a text which showed a branch to be taken.
    pub(super) undecided: Vec<RuleIndex>,
}

/// A rule's automaton, in which each branch sets a slot.
struct Traced<'a> {
    ordered: &'a OrderedNfa,
    passages: Passages<'a>,
    first_group: GroupNumber,
    /// Where the longest match wins, any branch that can be part of one counts as taken.
    has_order: bool,
    /// For each branch.
    is_taken: Vec<bool>,
}

impl Traced<'_> {
    fn slot(&self, branch: usize) -> Slot {
        Slot::of(self.first_group + branch as GroupNumber)[1]
    }
}

impl<'a> BranchSurvey<'a> {
    pub(super) fn new(rivals: Rivals<'a>) -> Self {
        Self { rivals, dead: Vec::new(), undecided: Vec::new() }
    }

    /// A branch within a dead one is not reported. After an error, what was found before it stands.
    pub(super) fn run(&mut self, row: RuleIndex) -> Result<()> {
        let Rivals { table, budget, .. } = self.rivals;
        let tree = &table.pattern(row)?.tree;
        let mut branches = Vec::new();
        add_written(tree, tree.root(), None, &mut branches);
        let (Some(rules), false) = (tree.rules, branches.is_empty()) else { return Ok(()) };
        let nodes: Vec<_> = branches.iter().map(|branch| branch.node).collect();
        let ordered =
            &table.ordered(row, Tracing { branches: &nodes, ..Tracing::default() }, budget)?;
        let _automaton = budget.reserve(3 * ordered.nfa.heap_bytes())?;
        let mut traced = Traced {
            ordered,
            passages: Passages::new(ordered, &table.settings.universe),
            first_group: tree.group_names.len() as GroupNumber + 1,
            has_order: rules.preference == Preference::First,
            is_taken: vec![false; branches.len()],
        };
        for (index, branch) in branches.iter().enumerate() {
            if branch.parent.is_none_or(|parent| traced.is_taken[parent])
                && let Some((cause, takers)) = self.why_dead(index, &mut traced)?
            {
                self.dead.push(DeadBranch { span: hull(tree, branch.node), cause, takers });
            }
        }
        Ok(())
    }

    fn why_dead(&mut self, branch: usize, traced: &mut Traced) -> Result<Option<(Cause, Takers)>> {
        let (rivals, slot) = (self.rivals, traced.slot(branch));
        if !traced.is_taken[branch]
            && let Some(guess) = traced.passages.guess(slot)
            && let Reception::Passes { undecided } = rivals.receive(&guess)?
        {
            self.note_taken(&guess, undecided, traced)?;
        }
        if traced.is_taken[branch] {
            return Ok(None);
        }

        let through = [&traced.passages.automaton(slot, rivals.budget)?];
        let search = rivals.search_in(&through);
        let first = match rivals.refine(&[], &search)? {
            Passing::Passes(FreeText { text, undecided }) => {
                self.note_taken(&text, undecided, traced)?;
                text
            }
            Passing::Taken(brought) => {
                let cause = brought
                    .first()
                    .map_or(Cause::NeverMatches, |first| Cause::EarlierRules(first.1.clone()));
                return Ok(Some((cause, rivals.fewest(&brought, &search)?)));
            }
        };
        traced.is_taken[branch] |= !traced.has_order;
        if traced.is_taken[branch] {
            return Ok(None);
        }

        let search = engine_search(rivals, traced.ordered, slot);
        match rivals.refine(&[], &search)? {
            Passing::Passes(FreeText { text, undecided }) => {
                self.note_taken(&text, undecided, traced)?;
                debug_assert!(traced.is_taken[branch]);
                Ok(None)
            }
            Passing::Taken(brought) => {
                let found = Match::all_in(&first, traced.ordered, rivals.budget)?;
                let taken = found.first().map_or("", |found| found.whole().as_str()).to_owned();
                Ok(Some((Cause::OtherWay(first, taken), rivals.fewest(&brought, &search)?)))
            }
        }
    }

    /// Notes the branches that the engine takes on a text which the rule wins.
    fn note_taken(
        &mut self,
        text: &PlacedText,
        undecided: Vec<RuleIndex>,
        traced: &mut Traced,
    ) -> Result<()> {
        for slot in traced.ordered.slots_passed(text, self.rivals.budget)? {
            if let Some(branch) = slot.group().checked_sub(traced.first_group) {
                traced.is_taken[branch as usize] = true;
            }
        }
        self.undecided.extend(undecided);
        Ok(())
    }
}

/// The search for a text on which the engine's run sets `slot`, and so differs from one that sets none.
fn engine_search(rivals: Rivals, ordered: &OrderedNfa, slot: Slot) -> impl Search {
    let (settings, unmarked) = (&rivals.table.settings, OrderedNfa::unmarked());
    let pairs = [[slot, Slot::of(0)[0]]];
    move |avoided: &[&Nfa]| {
        first_difference(
            [ordered, &unmarked],
            &pairs,
            avoided,
            &settings.universe,
            settings.method,
            rivals.budget,
        )
    }
}

/// Each branch comes before those within it. A look-around only tests, and takes no branch.
fn add_written(
    tree: &Tree,
    node: NodeId,
    parent: Option<usize>,
    branches: &mut Vec<WrittenBranch>,
) {
    let parts = tree.below(&tree[node]);
    match tree[node].kind {
        NodeKind::Look(..) => {}
        NodeKind::Choice(_) if !tree.is_implied_choice(&tree[node]) => {
            for &part in parts {
                branches.push(WrittenBranch { node: part, parent });
                add_written(tree, part, Some(branches.len() - 1), branches);
            }
        }
        _ => parts.iter().for_each(|&part| add_written(tree, part, parent, branches)),
    }
}

/// The text of a node with all that is below it.
fn hull(tree: &Tree, node: NodeId) -> Range<usize> {
    let parts = tree.below(&tree[node]).iter().map(|&part| hull(tree, part));
    parts
        .fold(tree[node].span.range(), |all, part| all.start.min(part.start)..all.end.max(part.end))
}
