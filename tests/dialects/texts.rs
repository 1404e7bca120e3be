//! Strings from inside a language, outside it and near its edge, drawn by walking its DFA.

use std::collections::VecDeque;
use std::sync::LazyLock;

use fastrand::Rng;
use regeq::{Format, MinimalDfa};
use regex::Regex;
use serde::Deserialize;

/// Characters on which engines are known to differ.
pub const TELLING: &str =
    "aAbkKsSiI09_- .\n\r\t\x0B\x1C\u{85}\u{A0}éÉßſ\u{212A}İı²٣\u{301}\u{2028}\u{FEFF}😀😎𐐨";

/// Whether the Unicode versions of all the engines, from 13 to 17, say the same of `c`.
pub fn is_stable(c: char) -> bool {
    // Their case, category, scripts or being alphabetic changed. grep's own list of letters
    // that fold is older than U+1C80.
    const CHANGED: &str = r"\xB7\u019B\u0264\u0295\u0363-\u036F\u0390\u03B0\u0C04\u0F82\u0F83\u10FC\u1C80-\u1C88\u1DD3-\u1DE6\u1FD3\u1FE3\u2FF0-\u2FFB\uAB69\uFB05\uFB06\u{11080}\u{11081}";
    static STABLE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(&format!(r"[\p{{Age=13.0}}--[{CHANGED}]]")).unwrap());
    c.is_ascii() || STABLE.is_match(c.encode_utf8(&mut [0; 4]))
}

#[derive(Deserialize)]
struct Automaton {
    states: usize,
    start: Option<usize>,
    accepting: Vec<usize>,
    classes: Vec<Vec<(u32, u32)>>,
    /// From, class and to, in the order of the first.
    edges: Vec<(usize, usize, usize)>,
}

impl Automaton {
    /// For each state, the length of the shortest string that it accepts.
    fn distances(&self) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.states];
        self.edges.iter().for_each(|&(from, _, to)| sources[to].push(from));
        let mut distances = vec![usize::MAX; self.states];
        let mut queue: VecDeque<_> = self.accepting.iter().map(|&state| (state, 0)).collect();
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state] == usize::MAX {
                distances[state] = distance;
                queue.extend(sources[state].iter().map(|&from| (from, distance + 1)));
            }
        }
        distances
    }

    /// Wanders a few steps at random places on the way to acceptance.
    fn walk(&self, distances: &[usize], rng: &mut Rng) -> Vec<char> {
        let mut text = Vec::new();
        let Some(mut state) = self.start else { return text };
        let mut detours = rng.usize(..8);
        loop {
            let later = &self.edges[self.edges.partition_point(|edge| edge.0 < state)..];
            let wanders = detours > 0 && (distances[state] == 0 || rng.bool());
            detours -= usize::from(wanders);
            let own = later.iter().take_while(|edge| edge.0 == state);
            let options: Vec<_> =
                own.filter(|e| wanders || distances[e.2] < distances[state]).collect();
            let Some(&(_, class, to)) = rng.choice(options) else { return text };
            text.extend(member(&self.classes[class], rng));
            state = to;
        }
    }

    /// A character of some class, or just beside one.
    fn edge_char(&self, rng: &mut Rng) -> char {
        let range = rng.choice(&self.classes).and_then(|class| rng.choice(class));
        let code =
            range.and_then(|&(first, last)| rng.choice([first.wrapping_sub(1), first, last + 1]));
        let c = code.and_then(char::from_u32).filter(|&c| is_stable(c) && rng.bool());
        c.unwrap_or_else(|| telling(rng))
    }
}

fn telling(rng: &mut Rng) -> char {
    TELLING.chars().nth(rng.usize(..TELLING.chars().count())).unwrap()
}

fn member(class: &[(u32, u32)], rng: &mut Rng) -> Option<char> {
    let mut tries = (0..20).filter_map(|_| {
        let (first, last) = class[rng.usize(..class.len())];
        let code = [first, last, rng.u32(first..=last), telling(rng).into()][rng.usize(..4)];
        let holder = class.get(class.partition_point(|range| range.1 < code))?;
        char::from_u32(code).filter(|&c| holder.0 <= code && is_stable(c))
    });
    tries.next()
}

pub fn draw(dfa: &MinimalDfa, rng: &mut Rng) -> Vec<String> {
    let Ok(json) = dfa.render(Format::Json) else { return Vec::new() };
    let automaton: Automaton = serde_json::from_str(&json).unwrap();
    let distances = automaton.distances();
    let mut texts = Vec::new();
    for _ in 0..4 {
        let inside = automaton.walk(&distances, rng);
        for _ in 0..3 {
            let mut near = inside.clone();
            let at = rng.usize(..=near.len());
            match rng.u32(..6) {
                0 => near.push('\n'),
                1 => near.truncate(at),
                2 if at < near.len() => _ = near.remove(at),
                3 | 4 if at < near.len() => near[at] = automaton.edge_char(rng),
                _ => near.insert(at, automaton.edge_char(rng)),
            }
            texts.push(near.into_iter().collect());
        }
        texts.push(inside.into_iter().collect());
    }
    texts
}
