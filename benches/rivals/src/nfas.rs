//! Pairs of large NFAs, shaped as those of regular model checking are: many letters, a subset
//! construction that explodes in one direction, and no state of one that is the other's twin.

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;
use regeq::{Language, Options};
use regexsolver::execution_profile::ExecutionProfileBuilder;
use regexsolver::fast_automaton::FastAutomaton;
use regexsolver::regex_charclass::char::Char;
use regexsolver::{CharRange, Term};

use crate::measure::{best, show_time};

const LETTERS: &str = "abcdefghijklmnop";
const COPIES: usize = 3;
const RIVAL_SECONDS: u64 = 5;

/// State 0 starts.
struct Automaton {
    edges: Vec<(usize, char, usize)>,
    accepting: Vec<usize>,
    state_count: usize,
}

/// A random DFA with half of its edges, and one state in eight accepting.
fn random_dfa(state_count: usize, rng: &mut Rng) -> Automaton {
    let mut edges = Vec::new();
    for state in 0..state_count {
        for letter in LETTERS.chars() {
            edges.extend(rng.bool().then(|| (state, letter, rng.usize(..state_count))));
        }
    }
    Automaton { edges, accepting: (0..state_count).step_by(8).collect(), state_count }
}

impl Automaton {
    /// The same strings, with several copies of each state. One copy can do all that the state can,
    /// and the others only a part.
    fn blurred(&self, rng: &mut Rng) -> Self {
        let mut edges = Vec::new();
        for &(from, letter, to) in &self.edges {
            edges.push((COPIES * from, letter, COPIES * to));
            edges.push((
                COPIES * from + rng.usize(..COPIES),
                letter,
                COPIES * to + rng.usize(1..COPIES),
            ));
        }
        let accepting =
            self.accepting.iter().flat_map(|state| COPIES * state..COPIES * (state + 1));
        Self { edges, accepting: accepting.collect(), state_count: COPIES * self.state_count }
    }

    /// The strings read backwards. A new start has the edges of all accepting states.
    fn mirrored(&self) -> Self {
        let mut edges: Vec<_> =
            self.edges.iter().map(|&(from, letter, to)| (to + 1, letter, from + 1)).collect();
        let first = self.edges.iter().filter(|edge| self.accepting.binary_search(&edge.2).is_ok());
        edges.extend(first.map(|&(from, letter, _)| (0, letter, from + 1)));
        Self { edges, accepting: vec![0, 1], state_count: self.state_count + 1 }
    }

    fn language(&self) -> Language {
        let mut dot = String::from("digraph {\nstart [shape=point]\nstart -> 0\n");
        for state in &self.accepting {
            _ = writeln!(dot, "{state} [shape=doublecircle]");
        }
        for (from, letter, to) in &self.edges {
            _ = writeln!(dot, "{from} -> {to} [label={letter}]");
        }
        Options::new().read_str(&(dot + "}")).unwrap()
    }

    fn term(&self) -> Term {
        let mut automaton = FastAutomaton::new_empty();
        for _ in 1..self.state_count {
            automaton.new_state();
        }
        for &(from, letter, to) in &self.edges {
            let range = CharRange::new_from_range(Char::new(letter)..=Char::new(letter));
            automaton.add_transition_from_range(from, to, &range).unwrap();
        }
        self.accepting.iter().for_each(|&state| automaton.accept(state));
        Term::from_automaton(automaton)
    }
}

pub fn run(_: &Path) {
    println!("| states of each | read | answer | regeq | regexsolver |\n|---|---|---|---|---|");
    let mut rng = Rng::with_seed(5);
    for size in [100, 1000] {
        let dfa = random_dfa(size, &mut rng);
        let forwards = [dfa.blurred(&mut rng), dfa.blurred(&mut rng)];
        let backwards = forwards.each_ref().map(Automaton::mirrored);
        for (direction, pair) in [("forwards", forwards), ("backwards", backwards)] {
            let [left, right] = pair.each_ref().map(Automaton::language);
            let (seconds, answer) = best(5, 1.0, || left.compare(&right).unwrap().relation());
            let [left, right] = pair.each_ref().map(Automaton::term);
            let bounds = ExecutionProfileBuilder::new().execution_timeout(1000 * RIVAL_SECONDS);
            let rival = match bounds.build().run(|| best(1, 0.0, || left.equivalent(&right))) {
                (time, Ok(_)) => show_time(time),
                (_, Err(_)) => format!("no answer in {RIVAL_SECONDS} s"),
            };
            println!(
                "| {} | {direction} | {answer} | {} | {rival} |",
                COPIES * size,
                show_time(seconds)
            );
        }
    }
}
