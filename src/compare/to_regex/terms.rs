//! Expressions stored once each, with the length that they have when printed.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::charset::CharSet;
use crate::base::class_name::ClassNamer;
use crate::base::error::Result;
use crate::base::graph::LabelId;
use crate::base::limits::{Budget, Reservation};
use crate::nfa::alphabet::{Alphabet, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TermId(u32);

impl TermId {
    pub(super) const EMPTY_STRING: Self = Self(0);
}

/// How often a term is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Count {
    pub(super) min: u32,
    pub(super) max: Option<u32>,
}

impl Count {
    pub(super) const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub(super) const STAR: Self = Self { min: 0, max: None };
    pub(super) const PLUS: Self = Self { min: 1, max: None };

    pub(super) const fn exactly(times: u32) -> Self {
        Self { min: times, max: Some(times) }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self { min: self.min + other.min, max: self.max.zip(other.max).map(|(a, b)| a + b) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Set(LabelId),
    /// None of the factors is a sequence.
    Sequence(Vec<TermId>),
    /// None of the branches is a union.
    Union(Vec<TermId>),
    Repeat(TermId, Count),
}

#[derive(Clone, Copy)]
pub(super) struct Traits {
    /// In characters, without parentheses around the whole.
    pub(super) length: usize,
    pub(super) depth: usize,
    /// About the number of states in its NFA.
    pub(super) states: usize,
    pub(super) matches_empty: bool,
    pub(super) is_infinite: bool,
    /// All symbols that it reads.
    pub(super) symbols: LabelId,
    /// By which branches are sorted.
    pub(super) first: Symbol,
}

struct SpelledSet {
    text: String,
    /// The character, if the set has only one.
    literal: Option<char>,
    set: CharSet,
}

pub(super) struct Terms<'b> {
    terms: IndexMap<Term, Traits, FxBuildHasher>,
    pub(super) alphabet: Alphabet,
    namer: ClassNamer,
    sets: FxHashMap<LabelId, SpelledSet>,
    pub(super) budget: &'b Budget,
    memory: Reservation<'b>,
}

impl<'b> Terms<'b> {
    pub(super) fn new(alphabet: Alphabet, budget: &'b Budget) -> Result<Self> {
        let (terms, namer, sets) = Default::default();
        let mut this = Self { terms, alphabet, namer, sets, budget, memory: budget.reserve(0)? };
        this.intern(Term::Sequence(Vec::new()))?;
        Ok(this)
    }

    fn entry(&self, id: TermId) -> (&Term, &Traits) {
        self.terms.get_index(id.0 as usize).expect("ids come from `intern`")
    }

    pub(super) fn get(&self, id: TermId) -> &Term {
        let (term, _) = self.entry(id);
        term
    }

    pub(super) fn traits(&self, id: TermId) -> Traits {
        let (_, &traits) = self.entry(id);
        traits
    }

    pub(super) fn length(&self, id: TermId) -> usize {
        self.traits(id).length
    }

    /// The term as a sequence.
    pub(super) fn factors<'a>(&'a self, id: &'a TermId) -> &'a [TermId] {
        match self.get(*id) {
            Term::Sequence(factors) => factors,
            _ => std::slice::from_ref(id),
        }
    }

    /// The term as a union.
    pub(super) fn branches<'a>(&'a self, id: &'a TermId) -> &'a [TermId] {
        match self.get(*id) {
            Term::Union(branches) => branches,
            _ => std::slice::from_ref(id),
        }
    }

    /// The term as a repetition.
    pub(super) fn counted(&self, id: TermId) -> (TermId, Count) {
        match *self.get(id) {
            Term::Repeat(body, count) => (body, count),
            _ => (id, Count::exactly(1)),
        }
    }

    /// The character, if the term is just one.
    pub(super) fn literal(&self, id: TermId) -> Option<char> {
        if let Term::Set(label) = self.get(id) { self.sets[label].literal } else { None }
    }

    /// The characters of a set that has been stored.
    pub(super) fn chars(&self, label: LabelId) -> &CharSet {
        &self.sets[&label].set
    }

    /// Stores a term as it is. The constructors in `build` simplify first.
    pub(super) fn intern(&mut self, term: Term) -> Result<TermId> {
        let parts = match &term {
            Term::Set(_) => &[],
            Term::Sequence(parts) | Term::Union(parts) => &parts[..],
            Term::Repeat(body, _) => std::slice::from_ref(body),
        };
        self.budget.spend(4 + parts.len())?;
        if let Some(index) = self.terms.get_index_of(&term) {
            return Ok(TermId(index as u32));
        }
        debug_assert!(self.is_well_formed(&term), "{term:?}");
        self.memory.grow(2 * size_of::<(Term, Traits)>() + size_of_val(parts))?;
        let traits = self.measure(&term, parts)?;
        Ok(TermId(self.terms.insert_full(term, traits).0 as u32))
    }

    fn is_well_formed(&self, term: &Term) -> bool {
        match term {
            Term::Set(_) => true,
            Term::Sequence(factors) => {
                !factors.iter().any(|&part| matches!(self.get(part), Term::Sequence(_)))
            }
            Term::Union(branches) => {
                !branches.iter().any(|&part| matches!(self.get(part), Term::Union(_)))
            }
            Term::Repeat(_, count) => count.max.is_none_or(|max| count.min <= max),
        }
    }

    fn measure(&mut self, term: &Term, parts: &[TermId]) -> Result<Traits> {
        let labels = &mut self.alphabet.labels;
        let mut traits = Traits {
            length: 0,
            depth: 0,
            states: 1,
            matches_empty: true,
            is_infinite: false,
            symbols: labels.intern(&vec![0; labels.width()]),
            first: parts.first().map_or(0, |&part| self.traits(part).first),
        };
        for &part in parts {
            let own = self.traits(part);
            traits.length += own.length;
            traits.depth = traits.depth.max(own.depth + 1);
            traits.states = traits.states.saturating_add(own.states);
            traits.matches_empty &= own.matches_empty;
            traits.is_infinite |= own.is_infinite;
            traits.symbols = self.alphabet.labels.union(traits.symbols, own.symbols);
        }
        match *term {
            Term::Set(label) => {
                let set = self.alphabet.char_sets(&[label], self.budget)?.swap_remove(0);
                let chars = set.intersection(&CharSet::ALL);
                let is_dot = chars.complement() == CharSet::single('\n');
                let text =
                    if is_dot { ".".into() } else { self.namer.pattern(&chars, self.budget)? };
                // The edges of the text count as what an anchor takes to write.
                traits.length = match set == chars {
                    true => text.chars().count(),
                    false if chars.is_empty() => 1,
                    false => text.chars().count() + "(^|)".len(),
                };
                traits.matches_empty = false;
                (traits.symbols, traits.first) = (label, self.alphabet.labels.first(label));
                self.sets.insert(label, SpelledSet { text, literal: set.as_char(), set });
            }
            Term::Sequence(_) => {
                traits.length +=
                    2 * parts.iter().filter(|part| self.branches(part).len() > 1).count();
            }
            Term::Union(_) => {
                traits.length += parts.len() - 1;
                traits.matches_empty = parts.iter().any(|&part| self.traits(part).matches_empty);
            }
            Term::Repeat(body, count) => {
                let (copies, suffix) = self.spelling(body, count);
                let parentheses = if matches!(self.get(body), Term::Set(_)) { 0 } else { 2 };
                traits.length = copies * traits.length + parentheses + suffix.len();
                traits.states =
                    traits.states.saturating_mul(count.max.unwrap_or(count.min + 1) as usize);
                traits.matches_empty |= count.min == 0;
                traits.is_infinite |= count.max.is_none();
            }
        }
        Ok(traits)
    }

    /// How often to write the body, and what comes after: `www` and `ss?` need no count.
    pub(super) fn spelling(&self, body: TermId, Count { min, max }: Count) -> (usize, String) {
        let is_short =
            |copies: u32| self.literal(body).is_some() && copies as usize * self.length(body) <= 4;
        match (min, max) {
            (0, Some(1)) => (1, "?".into()),
            (0, None) => (1, "*".into()),
            (1, None) => (1, "+".into()),
            (_, None) if is_short(min) => (min as usize, "+".into()),
            (_, None) => (1, format!("{{{min},}}")),
            (_, Some(max)) if max == min && is_short(max) => (max as usize, String::new()),
            (_, Some(max)) if max == min => (1, format!("{{{min}}}")),
            (_, Some(max)) if max == min + 1 && is_short(max) => (max as usize, "?".into()),
            (_, Some(max)) => (1, format!("{{{min},{max}}}")),
        }
    }

    /// The term in Rust syntax.
    pub(super) fn print(&self, id: TermId) -> String {
        let grouped = |part: TermId, needs_group: bool| match needs_group {
            true => format!("({})", self.print(part)),
            false => self.print(part),
        };
        match self.get(id) {
            Term::Set(label) => self.sets[label].text.clone(),
            Term::Sequence(factors) if factors.is_empty() => "()".into(),
            Term::Sequence(factors) => {
                factors.iter().map(|part| grouped(*part, self.branches(part).len() > 1)).collect()
            }
            Term::Union(branches) => {
                branches.iter().map(|&part| self.print(part)).collect::<Vec<_>>().join("|")
            }
            &Term::Repeat(body, count) => {
                let (copies, suffix) = self.spelling(body, count);
                grouped(body, !matches!(self.get(body), Term::Set(_))).repeat(copies) + &suffix
            }
        }
    }
}
