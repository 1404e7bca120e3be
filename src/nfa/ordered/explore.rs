//! The configurations that a program can come to, as an NFA.
//!
//! A look-around without an expression, and the other branch at a fork of an atomic group, are
//! *probes*: parts of the program that are explored in the same way, and become monitors.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::RunMark;
use super::configuration::{Configuration, Progress, TextId};
use super::groups;
use super::instruction::{Op, Pc};
use super::program::Program;
use crate::base::arena::SliceArena;
use crate::base::charset::{CharSet, CodePoint, MARKER};
use crate::base::error::Result;
use crate::base::graph::{Edge, LabelId, StateId, Tag};
use crate::base::limits::Reservation;
use crate::base::method::Method;
use crate::nfa::assertions::remove_guards;
use crate::nfa::automaton::{Nfa, Rank};
use crate::nfa::compile::{self, Extent, Monitoring, Toolkit};
use crate::nfa::monitor::{Monitor, Tracking};
use crate::nfa::utf16::units_in;
use crate::syntax::rules::NextSearch;
use crate::syntax::tree::{NodeId, NodeKind, Sign};
use crate::syntax::{Direction, Unit};

/// A configuration with its vectors and its share of the table, and a state with its edges.
const BYTES_PER_STATE: usize = 2 * size_of::<Configuration>() + 64;

pub(super) const EMPTY_TEXT: TextId = 0;

/// The NFA of a program over its tree's units, and the mark of each state.
pub(super) fn explore(
    program: &Program,
    universe: &CharSet,
    tools: Toolkit,
) -> Result<(Nfa, Vec<Option<RunMark>>)> {
    let is_split = program.tree.unit == Unit::Utf16 && !program.referred.is_empty();
    let units = if is_split { units_in(universe) } else { universe.clone() };
    groups::check_referred(program.tree, &program.referred, &units)?;
    let mut texts = SliceArena::with_capacity(1);
    texts.intern(&[]);
    let memory = tools.budget.reserve(0)?;
    let mut shared =
        Shared { program, units, texts, monitors: FxHashMap::default(), tools, memory };
    let progress =
        if program.extent == Extent::Everywhere { Progress::Start } else { Progress::Read };
    let explored =
        Explorer::run(&mut shared, Configuration::at(program.start, progress, program), None)?;
    if explored.guards.is_empty() {
        return Ok((explored.nfa, explored.marks));
    }
    let (nfa, origins) =
        remove_guards(&explored.nfa, &explored.guards, &explored.monitors, tools.budget)?;
    Ok((nfa, origins.iter().map(|origin| explored.marks[origin.index()]).collect()))
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum GuardCondition {
    /// An index into the program's `looks`.
    Look(usize),
    Probe(Probe),
}

/// Holds where some run from `start` gets to `end`, or with `negated` where none does.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Probe {
    start: Configuration,
    pub(super) end: Pc,
    /// For a look-behind, the most that the run can read; it then ends at the place of the probe.
    pub(super) behind: Option<u64>,
    negated: bool,
}

/// What a program and its probes have in common.
pub(super) struct Shared<'a> {
    pub(super) program: &'a Program<'a>,
    /// Those that a group can hold.
    units: CharSet,
    pub(super) texts: SliceArena<CodePoint>,
    monitors: FxHashMap<GuardCondition, Monitor>,
    tools: Toolkit<'a>,
    memory: Reservation<'a>,
}

#[derive(Default)]
struct Explored {
    nfa: Nfa,
    marks: Vec<Option<RunMark>>,
    /// In ascending order, each with an index into `monitors`.
    guards: Vec<(StateId, usize)>,
    monitors: Vec<Monitor>,
}

pub(super) struct Explorer<'s, 'a> {
    pub(super) shared: &'s mut Shared<'a>,
    pub(super) program: &'a Program<'a>,
    pub(super) probe: Option<&'s Probe>,
    pub(super) states: IndexSet<Configuration, FxBuildHasher>,
    conditions: IndexSet<GuardCondition, FxBuildHasher>,
    built: Explored,
    /// Those of the state being built.
    edges: Vec<Edge>,
}

impl Shared<'_> {
    fn monitor(&mut self, condition: &GuardCondition) -> Result<Monitor> {
        if let Some(known) = self.monitors.get(condition) {
            self.tools.budget.spend(known.automaton.graph.edge_count())?;
            return Ok(known.clone());
        }
        let monitor = match condition {
            GuardCondition::Look(index) => {
                // The order of edges would not survive a guess.
                compile::monitor(
                    &self.program.looks[*index],
                    Monitoring::Eager,
                    || false,
                    self.tools,
                )?
            }
            GuardCondition::Probe(probe) => self.probe_monitor(probe)?,
        };
        self.memory.grow(2 * monitor.automaton.heap_bytes())?;
        self.monitors.insert(condition.clone(), monitor.clone());
        Ok(monitor)
    }

    /// As for an expression, its strings are `before MARKER after`.
    fn probe_monitor(&mut self, probe: &Probe) -> Result<Monitor> {
        let Toolkit { method, minimize, budget } = self.tools;
        let Explored { mut nfa, guards, monitors, .. } =
            Explorer::run(self, probe.start.clone(), Some(probe))?;
        let (anything, marker) = (nfa.label(&CharSet::ALL), nfa.label(&CharSet::single(MARKER)));
        let label = if probe.behind.is_some() { LabelId::EPSILON } else { marker };
        let (before, body) = (StateId::new(nfa.graph.state_count()), nfa.graph.start());
        nfa.graph.add_state(None, [Edge { label: anything, to: before }, Edge { label, to: body }]);
        nfa.graph.starts = vec![before];
        if !guards.is_empty() {
            nfa = remove_guards(&nfa, &guards, &monitors, budget)?.0;
        }
        let inner_reach =
            monitors.iter().try_fold(0, |most, inner| Some(inner.reach_back?.max(most)));
        let own_reach =
            u32::try_from(probe.behind.unwrap_or(0)).ok().filter(|_| method == Method::Fast);
        let reach_back = inner_reach.zip(own_reach).and_then(|(inner, own)| inner.checked_add(own));
        Ok(Monitor {
            automaton: minimize(&nfa, method, budget)?,
            tracking: Tracking::Deterministic,
            negated: probe.negated,
            reach_back,
        })
    }

    fn extended(&mut self, text: TextId, unit: CodePoint) -> TextId {
        let longer = [self.texts.get(text as usize), &[unit]].concat();
        self.texts.intern(&longer) as TextId
    }
}

impl<'s, 'a> Explorer<'s, 'a> {
    fn run(
        shared: &'s mut Shared<'a>,
        start: Configuration,
        probe: Option<&'s Probe>,
    ) -> Result<Explored> {
        let (program, budget) = (shared.program, shared.tools.budget);
        let (states, conditions, built, edges) = Default::default();
        let mut this = Self { shared, program, probe, states, conditions, built, edges };
        // A probe may fail before it comes to any state.
        let start = this.state(start).unwrap_or_else(|| this.dead_end());
        this.built.nfa.graph.starts.push(start);
        let mut memory = budget.reserve(0)?;
        while let Some(configuration) = this.states.get_index(this.built.nfa.graph.state_count()) {
            let configuration = configuration.clone();
            let (tag, mark) = this.expand(configuration);
            budget.spend(4 * (1 + this.edges.len()))?;
            this.built.nfa.graph.add_state(tag, this.edges.drain(..));
            this.built.marks.push(mark);
            memory.resize(BYTES_PER_STATE * this.states.len() + this.shared.texts.heap_bytes())?;
        }
        for condition in &this.conditions {
            this.built.monitors.push(this.shared.monitor(condition)?);
        }
        this.add_hints();
        Ok(this.built)
    }

    fn dead_end(&mut self) -> StateId {
        let configuration = Configuration { repeated: u32::MAX, ..self.at_rest() };
        StateId::new(self.states.insert_full(configuration).0)
    }

    pub(super) fn at_rest(&self) -> Configuration {
        Configuration::at(self.program.rest, Progress::Read, self.program)
    }

    /// Configurations that differ only in their copy of a count include each other as the copies do.
    fn add_hints(&mut self) {
        self.built.nfa.hints.universal =
            self.states.get_index_of(&self.at_rest()).map(StateId::new);
        let ranks = &self.program.ranker.ranks;
        if ranks.is_empty() {
            return;
        }
        let mut families = IndexSet::with_hasher(FxBuildHasher);
        let ranks = self.states.iter().map(|configuration| {
            let Rank { family, height } = (*ranks.get(configuration.main.pc.index())?)
                .filter(|_| !configuration.main.has_trail())?;
            let mut key = configuration.clone();
            key.main.pc = Pc(family);
            Some(Rank { family: families.insert_full(key).0 as u32, height })
        });
        self.built.nfa.hints.ranks = ranks.collect();
    }

    /// Fills `edges` for the state of a configuration, and gives its tag and its mark.
    fn expand(&mut self, mut at: Configuration) -> (Option<Tag>, Option<RunMark>) {
        let program = self.program;
        let op = program[at.active(program).pc].op;
        match op {
            _ if at.repeated == u32::MAX => {}
            Op::Fork(first, second) => {
                self.go_on(at.clone(), first);
                self.go_on(at, second);
            }
            Op::Read(set, next) => self.read(at, set, next),
            Op::ReadOrEnd(set, next) => {
                let may_end = at.side.is_empty();
                self.read(at, set, next);
                return (may_end.then_some(Tag::ACCEPT), None);
            }
            Op::Place(next) => {
                at.progress = Progress::Start;
                self.read(at, &CharSet::single(MARKER), next);
            }
            Op::Skip { ends_search, next } => {
                at.progress = match at.progress {
                    Progress::Read if program.extent != Extent::Everywhere => Progress::Read,
                    Progress::AfterEmpty => Progress::Start,
                    _ if ends_search => Progress::Start,
                    _ => Progress::Empty,
                };
                self.read(at, &CharSet::ALL, next);
                return (Some(Tag::ACCEPT), None);
            }
            Op::Reference(reference, _) => {
                let text = at.value_of(reference.group, program);
                let unit = self.shared.texts.get(text.unwrap_or(EMPTY_TEXT) as usize)
                    [at.repeated as usize];
                at.repeated += 1;
                let pc = at.main.pc;
                self.read(at, &reference.matching(unit), pc);
            }
            Op::Assert(look, next) => self.guard(GuardCondition::Look(look), at, next),
            Op::Unless { other, end, next } => {
                let probe = self.probe_from(&mut at, other, end);
                self.guard(GuardCondition::Probe(Probe { negated: true, ..probe }), at, next);
            }
            Op::Look { look, body, end, next } | Op::Spawn { look, body, end, next } => {
                let probe = self.look_probe(&at, look, body, end);
                self.guard(GuardCondition::Probe(probe), at, next);
            }
            // Only a look-behind stops here, to read the marker.
            Op::LookEnd => {
                let to = self.state(self.at_rest()).expect("the rest cannot fail");
                self.edges.push(Edge { label: self.built.nfa.label(&CharSet::single(MARKER)), to });
            }
            Op::Found => return (None, self.found(at.progress)),
            _ => {
                let next = self.note_groups(op, &mut at);
                self.go_on(at, next);
                return (None, self.mark_of(op));
            }
        }
        (None, None)
    }

    fn go_on(&mut self, mut at: Configuration, next: Pc) {
        let target =
            at.active(self.program).go_to(next, self.program).and_then(|()| self.state(at));
        self.edges.extend(target.map(Edge::epsilon));
    }

    fn guard(&mut self, condition: GuardCondition, at: Configuration, next: Pc) {
        let state = StateId::new(self.built.nfa.graph.state_count());
        self.built.guards.push((state, self.conditions.insert_full(condition).0));
        self.go_on(at, next);
    }

    /// The active thread alone, as it would be at `start`.
    fn probe_from(&self, at: &mut Configuration, start: Pc, end: Pc) -> Probe {
        let mut main = at.active(self.program).clone();
        main.pc = start;
        let start = Configuration { main, side: Vec::new(), ..at.clone() };
        Probe { start, end, behind: None, negated: false }
    }

    fn look_probe(&self, at: &Configuration, look: NodeId, body: Pc, end: Pc) -> Probe {
        let tree = self.program.tree;
        let NodeKind::Look(direction, sign, inner) = tree[look].kind else { unreachable!() };
        let mut start = Configuration::at(body, Progress::Read, self.program);
        for (held, outer) in start.groups.iter_mut().zip(&at.groups) {
            held.value = outer.value;
        }
        start.forget(self.program);
        let behind = (direction == Direction::Behind).then_some(tree[inner].shape.longest);
        Probe { start, end, behind, negated: sign == Sign::Negative }
    }

    /// All threads read one unit: the main one of `set`, to go on at `next`.
    fn read(&mut self, mut at: Configuration, set: &CharSet, next: Pc) {
        let program = self.program;
        let mut set = set.clone();
        for thread in &mut at.side {
            let Op::Read(own, next) = program[thread.pc].op else { unreachable!("it is ready") };
            set = set.intersection(own);
            thread.go_to(next, program);
        }
        at.main.go_to(next, program);
        if at.groups.iter().all(|held| held.so_far.is_none()) {
            return self.add_edge(&set, at);
        }
        for unit in set
            .intersection(&self.shared.units)
            .ranges()
            .into_iter()
            .flat_map(|(first, last)| first..=last)
        {
            let mut after = at.clone();
            for held in &mut after.groups {
                held.so_far = held.so_far.map(|text| self.shared.extended(text, unit));
            }
            self.add_edge(&CharSet::single(unit), after);
        }
    }

    fn add_edge(&mut self, set: &CharSet, after: Configuration) {
        if !set.is_empty()
            && let Some(to) = self.state(after)
        {
            self.edges.push(Edge { label: self.built.nfa.label(set), to });
        }
    }

    /// Ends one of several searches, by the engine's rule for what follows.
    fn found(&mut self, progress: Progress) -> Option<RunMark> {
        let program = self.program;
        let is_empty = progress != Progress::Read;
        let (pc, next_progress) = match (program.rules.next_search, is_empty) {
            _ if progress == Progress::AfterEmpty => return None,
            (NextSearch::Retries, true) => (program.search, Progress::AfterEmpty),
            (_, true) => (program.later_search, Progress::Read),
            (NextSearch::DropsAdjacent, false) => (program.search, Progress::AfterMatch),
            (_, false) => (program.search, Progress::Start),
        };
        for next in [self.at_rest(), Configuration::at(pc, next_progress, program)] {
            let state = self.state(next).expect("neither can fail");
            self.edges.push(Edge::epsilon(state));
        }
        Some(if progress == Progress::AfterMatch { RunMark::Discard } else { RunMark::Commit })
    }
}
