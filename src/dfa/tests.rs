use std::collections::HashMap;

use itertools::Itertools;

use super::*;
use crate::base::charset::CharSet;
use crate::base::graph::{Edge, StateId, Tag};
use crate::base::limits::Limits;
use crate::base::method::Method;
use crate::nfa::simulation::{Compact, Simulation};
use crate::nfa::{Extent, Nfa};

fn minimal_dfa(nfa: &Nfa, method: Method) -> Dfa {
    minimal(nfa, first_tag, method, &Limits::new().start()).unwrap().dfa
}

/// Moore's rounds on a full table, sharing no code with the real minimiser. Returns the number
/// of distinct live states.
fn count_distinct_states(dfa: &Dfa, chars: &str) -> usize {
    let states: Vec<_> = dfa.graph.states().chain([StateId::DEAD]).collect();
    let index = |state: StateId| state.index().min(states.len() - 1);
    let mut class: Vec<_> =
        states.iter().map(|&s| dfa.graph.tag(s).map_or(0, |tag| tag.index() + 1)).collect();
    let mut count = 0;
    loop {
        let mut numbers = HashMap::new();
        let next = states.iter().map(|&state| {
            let row: Vec<_> =
                chars.chars().map(|c| class[index(dfa.step(state, c.into()))]).collect();
            let fresh = numbers.len();
            *numbers.entry((class[index(state)], row)).or_insert(fresh)
        });
        class = next.collect();
        let is_stable = count == numbers.len();
        count = numbers.len();
        if is_stable {
            return count - 1;
        }
    }
}

/// A partial DFA with several tags, and the same one with its states shuffled.
fn random_automata(rng: &mut fastrand::Rng) -> [Nfa; 2] {
    let size = rng.usize(1..40);
    let (tag_count, letters) = (rng.usize(1..4), rng.u8(1..5));
    let rows: Vec<(Option<Tag>, Vec<usize>)> = (0..size)
        .map(|_| {
            let tag = (rng.u32(..4) == 0).then(|| Tag::new(rng.usize(..tag_count)));
            let reach = if rng.bool() { size } else { 3 };
            (tag, (0..letters).map(|_| rng.usize(..=reach)).collect())
        })
        .collect();
    let mut shuffled: Vec<_> = (0..size).collect();
    rng.shuffle(&mut shuffled);
    [(0..size).collect(), shuffled].map(|number: Vec<usize>| {
        let mut nfa = Nfa::default();
        for _ in &rows {
            nfa.graph.add_state(None, []);
        }
        for (state, (tag, targets)) in rows.iter().enumerate() {
            let edges = targets.iter().zip(b'a'..).filter(|(to, _)| **to < size).map(|(&to, c)| {
                Edge { label: nfa.label(&CharSet::single(c)), to: StateId::new(number[to]) }
            });
            let edges: Vec<_> = edges.collect();
            nfa.graph.set_edges(StateId::new(number[state]), edges);
            nfa.graph.set_tag(StateId::new(number[state]), *tag);
        }
        nfa.graph.starts = vec![StateId::new(number[0]), StateId::new(number[size / 2])];
        nfa
    })
}

/// Walks both automata in step, and checks that they give every string the same tag.
fn assert_same_tags(a: &Dfa, b: &Dfa, chars: &str) {
    let mut pairs: indexmap::IndexSet<_> =
        a.graph.starts.iter().copied().zip(b.graph.starts.iter().copied()).collect();
    let mut next = 0;
    while let Some(&(p, q)) = pairs.get_index(next) {
        assert_eq!(a.graph.tag(p), b.graph.tag(q));
        pairs.extend(chars.chars().map(|c| (a.step(p, c.into()), b.step(q, c.into()))));
        next += 1;
    }
}

#[test]
fn minimising_agrees_with_a_naive_minimiser() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..1500 {
        let [nfa, shuffled] = random_automata(&mut rng);
        let original = unminimized(&nfa, Method::Plain, &Limits::new().start()).unwrap();
        let dfa = minimal_dfa(&nfa, Method::Fast);
        assert_eq!(dfa.graph.state_count(), count_distinct_states(&original, "abcd"));
        assert_same_tags(&original, &dfa, "abcd");
        assert_eq!(dfa, minimal_dfa(&shuffled, Method::Fast));
    }
}

#[test]
fn no_shortcut_changes_the_minimal_dfa() {
    for (pattern, extent) in testing::patterns(6, 1000) {
        let [fast, plain] = [Method::Fast, Method::Plain]
            .map(|method| minimal_dfa(&testing::nfa(&pattern, extent, method), method));
        assert_eq!(fast, plain, "{pattern}, {extent:?}");
        assert_eq!(
            plain.graph.state_count(),
            count_distinct_states(&plain, "abcd \n"),
            "{pattern}"
        );
    }
}

/// The scout's batches are tiny under test. In several of the random patterns, pruning by simulation
/// starts while it is at work.
#[test]
fn a_second_thread_changes_neither_the_states_nor_the_work() {
    let wide = ('一'..).take(70).map(|c| format!("{c}{c}")).join("|");
    let many_symbols = format!("(?:{wide}|[ab])*a.{{3}}[ab]{{4}}");
    let random = testing::patterns(8, 40).map(|(part, _)| format!("[ab]*a(?:{part}|[ab]){{7}}"));
    let mut large = 0;
    for pattern in random.chain([many_symbols]) {
        let nfa = testing::nfa(&pattern, Extent::Whole, Method::Fast);
        let [alone, helped] = [1, 2].map(|count| {
            let budget = Limits::new().max_threads(count).max_memory(1 << 18).start();
            unminimized(&nfa, Method::Fast, &budget).ok().map(|dfa| (dfa, budget.work()))
        });
        assert_eq!(alone, helped, "{pattern}");
        large += usize::from(alone.is_some_and(|(dfa, _)| dfa.graph.state_count() > 300));
    }
    assert!(large > 10, "{large}");
}

/// Small patterns never reach the point where the game is solved, so it is tested directly.
#[test]
fn every_inclusion_that_the_game_claims_is_true() {
    let mut claims = 0;
    for (pattern, extent) in testing::patterns(7, 250) {
        let budget = &Limits::new().start();
        let nfa = testing::nfa(&pattern, extent, Method::Fast);
        let (mut alphabet, symbolic) = nfa.to_symbols(budget).unwrap();
        let compact = Compact::new(&symbolic, &mut alphabet, budget).unwrap();
        let simulation =
            Simulation::new(&compact, &alphabet.labels, budget).unwrap().unwrap().inclusions;
        let is_kept = |state: &StateId| compact.state_of[state.index()] != StateId::DEAD;
        let states: Vec<_> = nfa.graph.states().filter(is_kept).take(10).collect();
        let language = |roots: &[StateId]| {
            let mut from_roots = nfa.clone();
            let start = from_roots.graph.add_state(None, roots.iter().copied().map(Edge::epsilon));
            from_roots.graph.starts = vec![start];
            minimal_dfa(&from_roots, Method::Plain)
        };
        for (&larger, &smaller) in itertools::iproduct!(&states, &states) {
            if larger != smaller && simulation.includes(larger, smaller) {
                assert_eq!(language(&[larger, smaller]), language(&[larger]), "{pattern}");
                claims += 1;
            }
        }
        assert_eq!(language(simulation.prune(&mut states.clone())), language(&states), "{pattern}");
    }
    assert!(claims > 500);
}

#[test]
fn the_plain_method_builds_every_copy_that_is_written() {
    let states = |pattern, method| testing::nfa(pattern, Extent::Whole, method).graph.state_count();
    for (pattern, copies) in [("(.*a){0,300}", 300), ("(a*){300}", 300), ("((a+)+)+", 3)] {
        assert!(states(pattern, Method::Plain) > copies + 1, "{pattern}");
        assert!(states(pattern, Method::Fast) <= copies.min(5), "{pattern}");
    }
    assert!(states("^a$", Method::Plain) > states("^a$", Method::Fast));
}
