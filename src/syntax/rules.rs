//! How engines differ in running a pattern, once it is parsed.

#[derive(Clone, Copy, Debug)]
pub(crate) struct EngineRules {
    pub(crate) preference: Preference,
    pub(crate) empty_round: EmptyRound,
    pub(crate) next_search: NextSearch,
    /// Each round of a repetition begins by unsetting the groups in it.
    pub(crate) rounds_clear_groups: bool,
    /// A back-reference to an unset group matches the empty string, rather than nothing.
    pub(crate) unset_group_is_empty: bool,
    /// A call leaves its groups set, rather than as they were before it.
    pub(crate) calls_set_groups: bool,
    pub(crate) fault: Option<EngineFault>,
}

/// Where an engine's groups or matches follow from its workings and from no rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EngineFault {
    /// Python: in a possessive loop, a branch that fails still moves its groups' starts.
    PossessiveGroups,
    /// Java: look-arounds, atomic groups and loops without a choice do not take back their groups.
    LingeringGroups,
    /// Ruby: whether a round that reads nothing ends its loop depends on the groups that it sets,
    /// and with a count on the size of the compiled loop.
    EmptyRounds,
}

/// Which of the matches that begin at the leftmost place is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preference {
    /// The first in the order of branches and of greed.
    First,
    Longest,
}

/// What becomes of a round of a repetition that reads nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EmptyRound {
    /// JavaScript: it fails, unless it is a required one.
    Fails,
    /// Python and Ruby: it counts and is the last, unless it is a required one.
    EndsOptional,
    /// PCRE2: it counts and is the last, in a repetition without a bound and from the last required
    /// round on. Other rounds are plain copies.
    EndsUnbounded,
    /// Java: it counts and is the last, even if more are required.
    EndsAlways,
    /// Rust and Go run an NFA, and never pass one of its states twice at one place.
    NoStateTwice,
}

/// Where the search for the next match begins, when all matches are sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NextSearch {
    /// JavaScript, Java and Ruby: at the end of the match, or one unit later if that was empty.
    StepsOver,
    /// Python and PCRE2: at the end of the match. After an empty one, no other may be empty there.
    Retries,
    /// Rust, Go and sed: as in JavaScript, but an empty match right after another match is dropped.
    DropsAdjacent,
}

impl EngineRules {
    pub(super) const AUTOMATON: Self = Self {
        preference: Preference::First,
        empty_round: EmptyRound::NoStateTwice,
        next_search: NextSearch::DropsAdjacent,
        rounds_clear_groups: false,
        unset_group_is_empty: false,
        calls_set_groups: false,
        fault: None,
    };

    pub(super) const JS: Self = Self {
        empty_round: EmptyRound::Fails,
        next_search: NextSearch::StepsOver,
        rounds_clear_groups: true,
        unset_group_is_empty: true,
        ..Self::AUTOMATON
    };

    pub(super) const PYTHON: Self = Self {
        empty_round: EmptyRound::EndsOptional,
        next_search: NextSearch::Retries,
        fault: Some(EngineFault::PossessiveGroups),
        ..Self::AUTOMATON
    };

    pub(super) const PCRE: Self =
        Self { empty_round: EmptyRound::EndsUnbounded, fault: None, ..Self::PYTHON };

    pub(super) const JAVA: Self = Self {
        empty_round: EmptyRound::EndsAlways,
        next_search: NextSearch::StepsOver,
        fault: Some(EngineFault::LingeringGroups),
        ..Self::AUTOMATON
    };

    pub(super) const RUBY: Self = Self {
        empty_round: EmptyRound::EndsOptional,
        next_search: NextSearch::StepsOver,
        calls_set_groups: true,
        fault: Some(EngineFault::EmptyRounds),
        ..Self::AUTOMATON
    };

    pub(super) const POSIX: Self = Self {
        preference: Preference::Longest,
        empty_round: EmptyRound::EndsUnbounded,
        ..Self::AUTOMATON
    };
}
