//! Compiles repetitions, by each engine's rule for a round that reads nothing.

use super::instruction::{Op, Pc};
use super::program::{Assembler, Within};
use crate::base::error::Result;
use crate::nfa::ranks::Family;
use crate::syntax::rules::EmptyRound;
use crate::syntax::shape::Counts;
use crate::syntax::tree::{Greed, Repetition};

impl<'t> Assembler<'t, '_> {
    pub(super) fn repeat(&mut self, repetition: Repetition, next: Pc) -> Result<Pc> {
        let Repetition { body, counts: Counts { min, max }, .. } = repetition;
        let may_be_empty = self.program.tree[body].shape.shortest == 0;
        let is_in_loop = self.within.is_in_loop || max.is_none_or(|max| max > 1);
        // Neither an atomic group nor the rules for empty rounds let one copy include another.
        let is_ranked = !may_be_empty && self.within.atomic_end.is_none();
        let family = |size| Family::of(if is_ranked { size } else { 0 });
        self.inside(Within { is_in_loop, ..self.within }, |this| match max {
            Some(max) => this.bounded(repetition, max, family(max - min + min.min(1)), next),
            None => this.unbounded(repetition, family(min), next),
        })
    }

    fn bounded(
        &mut self,
        repetition: Repetition,
        max: u32,
        mut family: Family,
        next: Pc,
    ) -> Result<Pc> {
        let optional = max - repetition.counts.min;
        let checked = match self.program.rules.empty_round {
            EmptyRound::Fails | EmptyRound::EndsOptional => optional,
            EmptyRound::EndsAlways => max,
            EmptyRound::EndsUnbounded | EmptyRound::NoStateTwice => 0,
        };
        let mut start = next;
        for copy in 0..max {
            let first = self.program.code.len();
            start = self.round(repetition, start, (copy < checked).then_some(next))?;
            if copy < optional {
                let fork = self.by_greed(repetition.greed, start, next);
                start = self.add(fork);
            }
            if copy <= optional {
                self.program.ranker.rank(first..self.program.code.len(), &mut family, copy);
            }
        }
        Ok(start)
    }

    fn unbounded(&mut self, repetition: Repetition, mut family: Family, next: Pc) -> Result<Pc> {
        let Repetition { body, counts: Counts { min, .. }, greed, .. } = repetition;
        let rule = self.program.rules.empty_round;
        let may_be_empty = self.program.tree[body].shape.shortest == 0;
        let is_empty_loop = may_be_empty && rule == EmptyRound::NoStateTwice;
        let outer = self.within;
        self.within.is_in_empty_loop |= is_empty_loop;
        let again = self.placeholder();
        let first = self.program.code.len();
        let round =
            self.round(repetition, again, (rule != EmptyRound::NoStateTwice).then_some(next))?;
        self.program.ranker.rank(first..self.program.code.len(), &mut family, min);
        let fork = self.by_greed(greed, round, next);
        self.fill(again, fork);
        self.within = outer;

        let spares_required = matches!(rule, EmptyRound::Fails | EmptyRound::EndsOptional);
        let (mut start, copies) = match min {
            // These engines make `x*` into `(x+)?` where `x` may be empty.
            0 if is_empty_loop => {
                let fork = self.by_greed(greed, round, next);
                (self.add(fork), 0)
            }
            1.. if !(may_be_empty && spares_required) => (round, min - 1),
            _ => (again, min),
        };
        for copy in 1..=copies {
            let first = self.program.code.len();
            start =
                self.round(repetition, start, (rule == EmptyRound::EndsAlways).then_some(next))?;
            self.program.ranker.rank(first..self.program.code.len(), &mut family, min - copy);
        }
        Ok(start)
    }

    fn by_greed(&mut self, greed: Greed, round: Pc, exit: Pc) -> Op<'t> {
        if greed == Greed::Greedy { self.fork(round, exit) } else { self.fork(exit, round) }
    }

    /// One copy of the body. With an `exit`, the engine's rule for an empty round applies to it.
    fn round(
        &mut self,
        Repetition { body, counts, .. }: Repetition,
        next: Pc,
        exit: Option<Pc>,
    ) -> Result<Pc> {
        let rules = self.program.rules;
        let exit = exit.filter(|_| self.program.tree[body].shape.shortest == 0);
        let mut start = next;
        if exit.is_some() {
            let if_empty = exit.filter(|_| rules.empty_round != EmptyRound::Fails);
            start = self.add(Op::RoundEnd { if_read: next, if_empty });
        }
        start = self.node(body, start)?;
        if rules.rounds_clear_groups
            && counts.max != Some(1)
            && let Some((first, last)) = self.groups_within(body)
        {
            start = self.add(Op::Clear { first, last, next: start });
        }
        Ok(if exit.is_some() { self.add(Op::RoundStart(start)) } else { start })
    }
}
