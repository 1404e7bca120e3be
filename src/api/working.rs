//! Questions about the automaton that a language was given as, rather than about its strings.

use std::borrow::Cow;

use super::language::{Language, Source};
use crate::base::error::{Error, Result};
use crate::base::escape::quoted;
use crate::base::limits::Budget;
use crate::base::phrase::Phrase;
use crate::formats::machine::{self, Choice, Machine};
use crate::formats::{Explanation, Isomorphism, Structure, Working, explain};

/// Which states of a given automaton each state of its minimal DFA stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Merging {
    /// For each state of the minimal DFA, the names of those that it merges. For an NFA these are
    /// sets, such as `{A,B}`.
    States(Vec<Vec<String>>),
    /// The language was not given as an automaton.
    NoAutomaton,
    /// It is an NFA whose subset construction has more than 10,000 states.
    TooManySubsets,
}

impl Language {
    /// Whether the automaton of its file is deterministic, complete and minimal. `None` for a
    /// pattern, and under [`search`](crate::Options::search).
    ///
    /// ```
    /// let answer = regeq::Options::new().read_str("state,a\n->A,B\n*B,C\n*C,B")?;
    /// let structure = answer.structure()?.unwrap();
    /// assert!(structure.deterministic && structure.complete && !structure.minimal);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn structure(&self) -> Result<Option<Structure>> {
        let given = self.machine().filter(|machine| !machine.is_for_search);
        given.map(|machine| machine.structure(&self.allowance.start())).transpose()
    }

    /// The states that minimising merges, or why they cannot be told.
    pub fn merging(&self) -> Result<Merging> {
        let Some(machine) = self.machine() else { return Ok(Merging::NoAutomaton) };
        let Some(origins) = machine.origins(self.algorithm, &self.allowance.start())? else {
            return Ok(Merging::TooManySubsets);
        };
        Ok(Merging::States(
            origins.merged().map(|names| names.map(str::to_owned).collect()).collect(),
        ))
    }

    /// The [`Merging::States`] of [`merging`](Self::merging), and `None` for its other answers.
    ///
    /// ```
    /// let table = "state,a\n->A,B\n*B,C\n*C,B";
    /// let merged = regeq::Options::new().read_str(table)?.merged_states()?.unwrap();
    /// assert_eq!(merged, [vec!["A"], vec!["B", "C"]]);
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn merged_states(&self) -> Result<Option<Vec<Vec<String>>>> {
        match self.merging()? {
            Merging::States(merged) => Ok(Some(merged)),
            Merging::NoAutomaton | Merging::TooManySubsets => Ok(None),
        }
    }

    /// A textbook method, step by step. An automaton too large to read is refused.
    ///
    /// ```
    /// let table = "state,a\n->A,B\n*B,C\n*C,B";
    /// let working = regeq::Options::new().read_str(table)?.explain(regeq::Working::Partition)?;
    /// assert!(working.to_string().ends_with("2 states: <A>, <B,C>.\n"));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn explain(&self, working: Working) -> Result<Explanation> {
        self.explain_within(working, working.readable_states())
    }

    /// The pairs of states that this language's DFA and that of `right` can be in together.
    pub fn explain_comparison(&self, right: &Self) -> Result<Explanation> {
        self.explain_comparison_within(right, explain::READABLE_PAIRS)
    }

    /// Whether two DFAs, as given, differ only in the names of their states. A pattern stands
    /// for its minimal DFA, and an NFA is refused.
    ///
    /// ```
    /// let read = |table| regeq::Options::new().read_str(table);
    /// let answer = read("state,a\n->A,B\n*B,A")?.isomorphism(&read("state,a\n*Y,X\n->X,Y")?)?;
    /// assert_eq!(answer.mapping().unwrap()[0], ("A".into(), "X".into()));
    /// # Ok::<(), regeq::Error>(())
    /// ```
    pub fn isomorphism(&self, right: &Self) -> Result<Isomorphism> {
        let budget = &self.allowance.start();
        let (left, right) = (self.given_or_minimal(budget)?, right.given_or_minimal(budget)?);
        require_dfa(&left, budget).map_err(|error| error.in_source("left"))?;
        require_dfa(&right, budget).map_err(|error| error.in_source("right"))?;
        machine::isomorphism([&left, &right], budget)
    }

    /// As [`explain`](Self::explain), showing up to `most` states.
    pub fn explain_within(&self, working: Working, most: usize) -> Result<Explanation> {
        let budget = &self.allowance.start();
        match working {
            Working::Classes => explain::classes(&self.complete_minimal(budget)?, most, budget),
            Working::Subset => explain::subsets(&*self.given(budget)?, most, budget),
            _ => explain::minimizing(&*self.given(budget)?, working, most, budget),
        }
    }

    /// As [`explain_comparison`](Self::explain_comparison), showing up to `most` pairs of states.
    pub fn explain_comparison_within(&self, right: &Self, most: usize) -> Result<Explanation> {
        let budget = &self.allowance.start();
        let (left, right) = (self.given_or_minimal(budget)?, right.given_or_minimal(budget)?);
        explain::comparing([&left, &right], most, budget)
    }

    pub(crate) fn machine(&self) -> Option<&Machine> {
        if let Source::Machine(machine) = &self.source { Some(machine) } else { None }
    }

    /// The automaton of the file, or the NFA of the pattern.
    pub(super) fn given(&self, budget: &Budget) -> Result<Cow<'_, Machine>> {
        match self.machine() {
            Some(machine) => Ok(Cow::Borrowed(machine)),
            None => Ok(Cow::Owned(Machine::numbered(self.nfa(budget)?))),
        }
    }

    fn given_or_minimal(&self, budget: &Budget) -> Result<Cow<'_, Machine>> {
        match self.machine() {
            Some(machine) => Ok(Cow::Borrowed(machine)),
            None => Ok(Cow::Owned(Machine::with_numbers(self.minimize(budget)?.dfa.to_nfa()))),
        }
    }

    /// Its states are named after those that they merge, where that is known.
    fn complete_minimal(&self, budget: &Budget) -> Result<Machine> {
        let dfa = self.minimize(budget)?.dfa.completed(&self.universe, budget)?;
        let mut minimal = Machine::with_numbers(dfa.to_nfa());
        if let Some(machine) = self.machine()
            && let Some(origins) = machine.origins(self.algorithm, budget)?
        {
            minimal.names = origins.names(dfa.graph.state_count());
        }
        Ok(minimal)
    }
}

fn require_dfa(machine: &Machine, budget: &Budget) -> Result<()> {
    let reason = match machine.first_choice(budget)? {
        Some(Choice { state, on }) => {
            let edges = on.map_or("an ε-edge".into(), |c| {
                format!("two edges on {}", quoted(&String::from(c)))
            });
            format!("its state {} has {edges}", machine.names.get(state))
        }
        None if machine.declared_states < machine.names.len() => {
            "a label has several symbols".into()
        }
        None => return Ok(()),
    };
    Err(Error::input(format!("this automaton is not a DFA: {reason}")).with_help(Phrase::new(
        |to| {
            let compare = to.pick("`Language::compare`", "`regeq compare`");
            format!("{compare} tells whether two automata accept the same strings")
        },
    )))
}
