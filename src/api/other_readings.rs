//! Notes on a likely slip of notation, with what would hold under the other reading.

use itertools::Itertools;

use super::language::{Language, Source};
use crate::base::charset::CharSet;
use crate::base::note::{Note, NoteKind};
use crate::base::phrase::Setting;
use crate::compare::{Comparison, Relation};
use crate::syntax::textbook::slips::{self, Likeness, Slip};
use crate::syntax::textbook::{self, Sigma};
use crate::syntax::tree::NodeKind;
use crate::syntax::{self, Notation, Syntax};

/// More symbols than this are no alphabet of an exercise.
const MOST_SYMBOLS: u32 = 64;

impl Language {
    /// The symbols that it names, if they can tell what another operand's Σ stands for. One letter
    /// of an expression cannot: it is more likely a part of the alphabet than all of it.
    pub(super) fn symbols(&self) -> Option<CharSet> {
        let symbols = match self.pattern() {
            None => self.universe.clone(),
            Some((pattern, _)) if pattern.syntax == Syntax::Textbook => {
                textbook::own_alphabet(&pattern.tree.source)?
            }
            Some((pattern, _)) => {
                let sets = pattern.tree.nodes().iter().filter_map(|node| match &node.kind {
                    NodeKind::Set(set) => Some(set),
                    _ => None,
                });
                CharSet::union_of(sets)
            }
        };
        let fewest = if self.pattern().is_some() { 2 } else { 1 };
        (fewest..=MOST_SYMBOLS).contains(&symbols.len()).then_some(symbols)
    }

    fn slips(&self, least: Likeness) -> Vec<Slip> {
        let Some((pattern, _)) = self.pattern() else { return Vec::new() };
        match pattern.syntax {
            Syntax::Textbook => slips::in_textbook(&pattern.tree.source),
            Syntax::Rust if slips::likeness(&pattern.tree.source) >= least => vec![Slip::Syntax],
            _ => Vec::new(),
        }
    }

    /// The language under the other readings.
    fn corrected(&self, slips: &[Slip], sigma: Sigma) -> Option<Self> {
        let own = self
            .slips(Likeness::Possible)
            .into_iter()
            .filter(|slip| slips.contains(slip))
            .collect_vec();
        let Some((pattern, extent)) = self.pattern().filter(|_| !own.is_empty()) else {
            return Some(self.clone());
        };
        let text =
            own.iter().fold(pattern.tree.source.to_string(), |text, slip| slip.corrected(&text));
        let sigma =
            if self.universe == CharSet::ALL { sigma } else { Sigma::Given(&self.universe) };
        let notation =
            Notation { syntax: Syntax::Textbook, sigma, ..pattern.notation(self.method) };
        let pattern = syntax::parse(&text, notation, &self.note_budget()).ok()?;
        Some(Self {
            source: Source::Pattern { pattern, extent, compiled: Default::default() },
            ..self.clone()
        })
    }

    /// For each likely slip, how to write the other reading.
    pub(super) fn notes_on_slips(&self) -> Vec<Note> {
        let parses = |slip: &Slip| self.corrected(&[*slip], Sigma::Told(&CharSet::EMPTY)).is_some();
        let note = |slip: Slip| {
            let (other, sign) = slip.alternative();
            let remedy = match slip {
                Slip::Syntax => {
                    format!("give {}", self.audience.choice(Setting::Syntax, Syntax::Textbook))
                }
                Slip::MathMode => "drop them".to_owned(),
                _ => format!("write {sign}"),
            };
            Note::new(NoteKind::Notation, format!("{}; if {other}, {remedy}", slip.reading()))
        };
        self.slips(Likeness::Likely).into_iter().filter(parses).map(note).collect()
    }

    /// What the comparison gives under the other readings: the fewest that make the two equal, or
    /// else all that are likely.
    pub(super) fn note_on_readings(&self, right: &Self, comparison: &Comparison) -> Option<Note> {
        let of_both =
            |least| [self, right].iter().flat_map(|side| side.slips(least)).unique().collect_vec();
        let relation_with = |slips: &[Slip]| {
            let symbols = self.symbols().or_else(|| right.symbols());
            let sigma = symbols.as_ref().map_or(Sigma::Unknown, Sigma::Told);
            let (left, right) = (self.corrected(slips, sigma)?, right.corrected(slips, sigma)?);
            Some(left.compare_within(&right, &self.note_budget()).ok()?.relation())
        };
        let was_equal = comparison.relation() == Relation::Equal;
        let mut choices = of_both(Likeness::Possible).into_iter().powerset().skip(1);
        let reconciling =
            choices.find(|slips| !was_equal && relation_with(slips) == Some(Relation::Equal));
        let slips = reconciling
            .or_else(|| Some(of_both(Likeness::Likely)).filter(|slips| !slips.is_empty()))?;
        let outcome = match relation_with(&slips)? {
            Relation::Equal if was_equal => return None,
            Relation::Equal => "they are equal".to_owned(),
            relation => format!("the answer is {relation}"),
        };
        let condition = |slip: &Slip| match slip {
            Slip::Syntax => {
                format!("with {}", self.audience.choice(Setting::Syntax, Syntax::Textbook))
            }
            _ => format!("if {}", slip.alternative().0),
        };
        let readings = slips.iter().map(|slip| slip.reading()).unique().join(", and ");
        let message =
            format!("{readings}; {outcome} {}", slips.iter().map(condition).join(" and "));
        Some(Note::new(NoteKind::Notation, message))
    }
}
