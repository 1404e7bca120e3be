//! Reads a snapshot, with or without insta's header.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::header;
use super::words::{self, END_WORD, LATEST_VERSION};
use crate::base::charset::{CharSet, INPUT_END, MARKER};
use crate::base::error::{Error, Result};
use crate::base::graph::{Edge, LabelId, StateId, Tag};
use crate::base::limits::Allowance;
use crate::dfa;
use crate::formats::detect::SNAPSHOT_SIGNATURE;
use crate::formats::read::content::span_in;
use crate::lexer::grammar::{Encoding, MAIN_MODE};
use crate::lexer::ids::ModeId;
use crate::lexer::meaning::{Effect, ModeMeaning, Outcome, Subject};
use crate::lexer::overlay::Overlay;
use crate::lexer::{Meaning, ModeChange};

const CONFLICT_MARKERS: [&str; 3] = ["<<<<<<<", "=======", ">>>>>>>"];

/// What reading takes at most, for each byte of a snapshot.
const BYTES_PER_BYTE: usize = 12;

pub(crate) fn read(text: &str, allowance: &Allowance) -> Result<Meaning> {
    let budget = &allowance.start();
    let _memory = budget.reserve(text.len().saturating_mul(BYTES_PER_BYTE))?;
    let fault = |line: &str, message: &str| Error::input(message).at(text, span_in(text, line));
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    if let Some(line) =
        lines.iter().find(|line| CONFLICT_MARKERS.iter().any(|m| line.starts_with(m)))
    {
        return Err(fault(line, "the snapshot holds merge-conflict markers"));
    }
    let header = match *lines {
        ["---", ref rest @ ..] => {
            rest.iter().position(|&line| line == "---").map_or(lines.len(), |at| at + 2)
        }
        _ => 0,
    };
    let truncated = || Error::input("the snapshot is truncated: its last line is not `end`");
    let (signature, body) = lines[header..].split_first().ok_or_else(truncated)?;
    match signature
        .strip_prefix(SNAPSHOT_SIGNATURE)
        .and_then(|version| version.trim().parse::<u64>().ok())
    {
        Some(version) if (1..=u64::from(LATEST_VERSION)).contains(&version) => {}
        Some(version @ 1..) => {
            let message =
                format!("the snapshot has format version {version}, newer than {LATEST_VERSION}");
            return Err(fault(signature, &message).with_help("a newer regeq reads it"));
        }
        _ if body.is_empty()
            && (SNAPSHOT_SIGNATURE.starts_with(signature) || "---".starts_with(signature)) =>
        {
            return Err(truncated());
        }
        _ => return Err(fault(signature, "this is not a regeq snapshot")),
    }
    let [unicode, subject, ref body @ .., "end"] = *body else { return Err(truncated()) };
    let version = unicode
        .strip_prefix("unicode ")
        .ok_or_else(|| fault(unicode, "expected `unicode VERSION`"))?;
    let subject = match subject {
        "language" => Subject::Language,
        "lexer" => Subject::Lexer(Encoding::Text),
        "lexer over bytes" => Subject::Lexer(Encoding::Bytes),
        _ => return Err(fault(subject, "expected `language`, `lexer` or `lexer over bytes`")),
    };

    let damaged = |line, reason| fault(line, &format!("the snapshot is damaged: {reason}"));
    let sets_start = body.iter().position(|line| line.starts_with("set ")).unwrap_or(body.len());
    let universe = match subject {
        Subject::Lexer(encoding) => encoding.universe().union(&CharSet::range(MARKER, INPUT_END)),
        Subject::Language => CharSet::ALL,
    };
    let mut parser = SnapshotParser { universe, ..SnapshotParser::default() };
    parser
        .read_sets(&body[sets_start..])
        .map_err(|line| damaged(line, "expected a set of ranges"))?;
    for &line in &body[..sets_start] {
        parser.declare(line).map_err(|reason| damaged(line, reason))?;
    }
    for &line in &body[..sets_start] {
        budget.spend(line.len())?;
        parser.define(line).map_err(|reason| damaged(line, reason))?;
    }
    parser.finish_state();
    if parser.modes.first().is_none_or(|(name, _)| name != MAIN_MODE) {
        return Err(Error::input("the snapshot is damaged: its first mode is not `main`"));
    }
    Ok(Meaning {
        subject,
        dfa: parser.automaton.minimal(dfa::first_tag, budget)?,
        modes: parser
            .modes
            .into_iter()
            .map(|(name, at_end)| ModeMeaning { name, at_end })
            .collect(),
        outcomes: parser.outcomes.into_iter().collect(),
        unicode: version.to_owned(),
        grammar: None,
        surroundings: header::surroundings(&lines[..header])?,
        allowance: allowance.clone(),
    })
}

type Reason = &'static str;

const MALFORMED: Reason = "this line cannot be read";

/// States and modes are declared in a first pass, since edges and effects name later ones.
#[derive(Default)]
struct SnapshotParser<'t> {
    universe: CharSet,
    sets: FxHashMap<&'t str, CharSet>,
    states: IndexSet<&'t str>,
    modes: IndexMap<String, Option<Outcome>>,
    outcomes: IndexSet<Outcome>,
    labels: FxHashMap<Vec<&'t str>, LabelId>,
    automaton: Overlay,
    /// The state being read, and its edges so far.
    open: Option<(Option<Tag>, Vec<Edge>)>,
}

impl<'t> SnapshotParser<'t> {
    /// Fails with the line at fault.
    fn read_sets(&mut self, lines: &[&'t str]) -> Result<(), &'t str> {
        for definition in lines.chunk_by(|_, next| !next.starts_with("set ")) {
            let mut ranges = Vec::new();
            for &line in &definition[1..] {
                let parsed: Option<Vec<_>> =
                    line.split_whitespace().map(words::read_range).collect();
                ranges.extend(parsed.ok_or(line)?);
            }
            self.sets.insert(definition[0]["set ".len()..].trim(), CharSet::from_ranges(ranges));
        }
        Ok(())
    }

    fn declare(&mut self, line: &'t str) -> Result<(), Reason> {
        let mut words = line.split_whitespace();
        match (words.next(), words.next()) {
            (Some("state"), Some(name)) if !self.states.insert(name) => {
                return Err("a state is repeated");
            }
            (Some("mode"), Some(name)) => {
                self.modes.entry(words::read_name(name).ok_or(MALFORMED)?).or_default();
                self.automaton.nfa.graph.starts.resize(2 * self.modes.len(), StateId::DEAD);
            }
            _ => {}
        }
        Ok(())
    }

    fn define(&mut self, line: &'t str) -> Result<(), Reason> {
        match *line.split_whitespace().collect::<Vec<_>>() {
            ["mode", mode, "->", state] => self.set_starts(mode, &[false, true], state)?,
            ["mode", mode, "line-start", "->", state] => self.set_starts(mode, &[true], state)?,
            ["mode", mode, "end-of-input", "=", ref outcome @ ..] => {
                let (mode, outcome) = (self.mode(mode)?, self.outcome(outcome)?);
                self.modes[mode.index()] = Some(outcome);
            }
            ["state", _] => self.open_state(None),
            ["state", _, "=", ref outcome @ ..] => {
                let outcome = self.outcome(outcome)?;
                let tag = Tag::new(self.outcomes.insert_full(outcome).0);
                self.open_state(Some(tag));
            }
            [ref label @ .., "->", state] if !label.is_empty() => {
                let edge = Edge { label: self.label(label)?, to: self.state(state)? };
                let (nfa, (_, edges)) = (&self.automaton.nfa, self.open.as_mut().ok_or(MALFORMED)?);
                if edges.iter().any(|other| {
                    !nfa.class(other.label).intersection(nfa.class(edge.label)).is_empty()
                }) {
                    return Err("two edges of a state read the same character");
                }
                if edge.to != StateId::DEAD {
                    edges.push(edge);
                }
            }
            _ => return Err(MALFORMED),
        }
        Ok(())
    }

    fn set_starts(&mut self, mode: &str, places: &[bool], state: &str) -> Result<(), Reason> {
        let (mode, state) = (self.mode(mode)?, self.state(state)?);
        for &at_line_start in places {
            self.automaton.nfa.graph.starts[mode.start_index(at_line_start)] = state;
        }
        Ok(())
    }

    fn open_state(&mut self, tag: Option<Tag>) {
        self.finish_state();
        self.open = Some((tag, Vec::new()));
    }

    fn finish_state(&mut self) {
        if let Some((tag, edges)) = self.open.take() {
            self.automaton.nfa.graph.add_state(tag, edges);
        }
    }

    fn state(&self, name: &str) -> Result<StateId, Reason> {
        match self.states.get_index_of(name) {
            Some(index) => Ok(StateId::new(index)),
            None if name == "nothing" => Ok(StateId::DEAD),
            None => Err("there is no such state"),
        }
    }

    fn mode(&self, word: &str) -> Result<ModeId, Reason> {
        let name = words::read_name(word).ok_or(MALFORMED)?;
        self.modes.get_index_of(&name).map(ModeId::new).ok_or("there is no such mode")
    }

    fn label(&mut self, label: &[&'t str]) -> Result<LabelId, Reason> {
        if let Some(&known) = self.labels.get(label) {
            return Ok(known);
        }
        let part = |word| match self.sets.get(word) {
            Some(set) => Some(set.clone()),
            None if word == END_WORD => Some(CharSet::single(INPUT_END)),
            None => words::read_class(word).map(CharSet::from_ranges),
        };
        let class = match label {
            ["/"] => CharSet::single(MARKER),
            _ => CharSet::union_of(
                &label.iter().copied().map(part).collect::<Option<Vec<_>>>().ok_or(MALFORMED)?,
            ),
        };
        if !class.is_subset(&self.universe) {
            return Err("an edge reads what the input cannot hold");
        }
        Ok(*self.labels.entry(label.to_vec()).or_insert(self.automaton.nfa.label(&class)))
    }

    fn outcome(&self, line: &[&str]) -> Result<Outcome, Reason> {
        let name = |word| words::read_name(word).ok_or(MALFORMED);
        let mode = |word| self.mode(word).and_then(|_| name(word));
        let (kind, mut rest) = line.split_first().ok_or(MALFORMED)?;
        let mut effect = Effect::NONE;
        loop {
            match *rest {
                [] => return Ok(Outcome { kind: name(kind)?, effect }),
                ["skip", ref more @ ..] => (effect.skip, rest) = (true, more),
                ["more", ref others @ ..] => (effect.more, rest) = (true, others),
                ["pop", count, ref more @ ..]
                    if count.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    (effect.change, rest) =
                        (ModeChange::Unwind(count.parse().or(Err(MALFORMED))?, None), more)
                }
                ["pop", ref more @ ..] => (effect.change, rest) = (ModeChange::Pop, more),
                ["push", to, ref more @ ..] => {
                    (effect.change, rest) = (ModeChange::Push(mode(to)?), more)
                }
                ["goto", to, ref more @ ..] => {
                    let pops =
                        if let ModeChange::Unwind(pops, _) = effect.change { pops } else { 0 };
                    (effect.change, rest) = (ModeChange::after_pops(pops, Some(mode(to)?)), more)
                }
                ["action", text, ref more @ ..] => {
                    (effect.action, rest) = (Some(name(text)?), more)
                }
                _ => return Err(MALFORMED),
            }
        }
    }
}
