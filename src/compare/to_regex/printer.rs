//! A term as a pattern for one engine.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::classes::ClassWriter;
use super::factors::{END, START};
use super::spelling::EngineSpelling;
use super::terms::{Count, Term, TermId, Terms};
use crate::base::charset::CharSet;
use crate::base::error::Result;
use crate::base::graph::LabelId;
use crate::syntax::Syntax;

/// How tightly a piece of a pattern holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Choice,
    Sequence,
    Atom,
}

#[derive(Clone)]
struct Printed {
    text: String,
    binding: Precedence,
    /// The greatest product of nested counts in it.
    copies: u32,
}

pub(super) struct PatternPrinter<'a> {
    terms: &'a Terms<'a>,
    syntax: Syntax,
    spelling: EngineSpelling,
    classes: ClassWriter<'a>,
    has_flag_u: bool,
    sets: FxHashMap<LabelId, Printed>,
}

impl<'a> PatternPrinter<'a> {
    pub(super) fn new(
        terms: &'a Terms<'a>,
        syntax: Syntax,
        universe: &'a CharSet,
        has_flag_u: bool,
    ) -> Self {
        let classes = ClassWriter::new(syntax, universe, has_flag_u, terms.budget);
        Self {
            terms,
            syntax,
            spelling: EngineSpelling::of(syntax),
            classes,
            has_flag_u,
            sets: FxHashMap::default(),
        }
    }

    /// `None` stands for no string at all.
    pub(super) fn pattern(&mut self, term: Option<TermId>) -> Result<String> {
        let Some(term) = term else { return Ok(self.spelling.nothing.to_owned()) };
        let text = self.print(term)?.text;
        Ok(if self.has_flag_u { format!("/{text}/u") } else { text })
    }

    fn print(&mut self, term: TermId) -> Result<Printed> {
        let terms = self.terms;
        let printed = match terms.get(term) {
            Term::Set(label) => self.set(*label)?,
            Term::Sequence(factors) if factors.is_empty() => self.empty_string(),
            Term::Sequence(factors) => {
                let parts: Vec<_> =
                    factors.iter().map(|&factor| self.print(factor)).try_collect()?;
                self.joined(parts, Precedence::Sequence)
            }
            Term::Union(branches) => {
                let parts: Vec<_> =
                    branches.iter().map(|&branch| self.print(branch)).try_collect()?;
                self.joined(parts, Precedence::Choice)
            }
            &Term::Repeat(body, count) => self.repeated(body, count)?,
        };
        terms.budget.spend(printed.text.len())?;
        terms.budget.reserve(4 * printed.text.len()).map(|_| printed)
    }

    fn empty_string(&self) -> Printed {
        let text = if self.syntax == Syntax::Textbook {
            "ε".into()
        } else {
            self.spelling.group.concat()
        };
        Printed { text, binding: Precedence::Atom, copies: 1 }
    }

    fn set(&mut self, label: LabelId) -> Result<Printed> {
        if let Some(known) = self.sets.get(&label) {
            return Ok(known.clone());
        }
        let (set, [start, end]) = (self.terms.chars(label), self.spelling.anchors);
        let chars = set.intersection(&CharSet::ALL);
        let anchor = |text: &str| Printed {
            text: text.to_owned(),
            binding: Precedence::Sequence,
            copies: 1,
        };
        let mut parts = Vec::from_iter(set.contains(START).then(|| anchor(start)));
        if !chars.is_empty() {
            let is_choice = self.syntax == Syntax::Textbook && chars.len() > 1;
            parts.push(Printed {
                text: self.classes.write(&chars)?,
                binding: if is_choice { Precedence::Choice } else { Precedence::Atom },
                copies: 1,
            });
        }
        parts.extend(set.contains(END).then(|| anchor(end)));
        let printed = self.joined(parts, Precedence::Choice);
        self.sets.insert(label, printed.clone());
        Ok(printed)
    }

    fn joined(&self, mut parts: Vec<Printed>, binding: Precedence) -> Printed {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let copies = parts.iter().map(|part| part.copies).max().unwrap_or(1);
        let between = if binding == Precedence::Choice { self.spelling.or } else { "" };
        Printed {
            text: parts.iter().map(|part| self.bound(part, binding)).join(between),
            binding,
            copies,
        }
    }

    /// In a group, unless it holds together that tightly.
    fn bound(&self, part: &Printed, binding: Precedence) -> String {
        let [open, close] = if part.binding < binding { self.spelling.group } else { ["", ""] };
        format!("{open}{}{close}", part.text)
    }

    /// A count that is too large for the engine is written as several.
    fn repeated(&mut self, body: TermId, Count { mut min, mut max }: Count) -> Result<Printed> {
        let printed = self.print(body)?;
        let most = (self.spelling.most_copies / printed.copies).max(1);
        let mut parts = Vec::new();
        while max.unwrap_or(min) > most
            || self.syntax == Syntax::Textbook && max.is_none() && min > 0
        {
            let taken = if min > 0 {
                Count::exactly(min.min(most))
            } else {
                Count { min: 0, max: Some(most) }
            };
            (min, max) = (min - taken.min, max.zip(taken.max).map(|(all, taken)| all - taken));
            self.terms.budget.spend(printed.text.len())?;
            parts.push(self.counted(body, &printed, taken));
        }
        parts.push(self.counted(body, &printed, Count { min, max }));
        Ok(self.joined(parts, Precedence::Sequence))
    }

    fn counted(&self, body: TermId, printed: &Printed, count: Count) -> Printed {
        if count == Count::exactly(1) {
            return printed.clone();
        } else if count == Count::OPTIONAL && self.syntax == Syntax::Textbook {
            return self.joined(vec![printed.clone(), self.empty_string()], Precedence::Choice);
        }
        let (times, suffix) = self.terms.spelling(body, count);
        let escaped = |c: char| {
            format!("{}{c}", if "?+{}".contains(c) { self.spelling.operator_escape } else { "" })
        };
        let text = self.bound(printed, Precedence::Atom).repeat(times)
            + &suffix.chars().map(escaped).collect::<String>();
        // Only Go multiplies nested counts.
        let copies = if self.syntax.engine() == Syntax::Go {
            printed.copies * count.max.unwrap_or(count.min).max(1)
        } else {
            1
        };
        Printed { text, binding: Precedence::Sequence, copies }
    }
}
