//! Random automata and patterns, and naive answers about them that share no code with regeq.

use std::collections::BTreeSet;

use fastrand::Rng;
use itertools::Itertools;

/// Its columns are `a`, `b` and ε, and its start is state 0.
#[derive(Clone, Debug)]
pub struct Model {
    pub accepting: Vec<bool>,
    pub next: Vec<[Vec<usize>; 3]>,
}

impl Model {
    /// Some edges are missing.
    pub fn dfa(rng: &mut Rng, size: usize) -> Self {
        let reach = if rng.bool() { size } else { size.min(3) };
        let mut cell = || Vec::from_iter((rng.u32(..6) > 0).then(|| rng.usize(..reach)));
        let next = (0..size).map(|_| [cell(), cell(), Vec::new()]).collect();
        Self { accepting: (0..size).map(|_| rng.u32(..3) == 0).collect(), next }
    }

    pub fn nfa(rng: &mut Rng, size: usize) -> Self {
        let mut model = Self::dfa(rng, size);
        for _ in 0..size {
            model.next[rng.usize(..size)][rng.usize(..3)].push(rng.usize(..size));
        }
        model
    }

    /// With state `n` as `numbers[n]`.
    pub fn renumbered(&self, numbers: &[usize]) -> Self {
        let mut other = self.clone();
        for (old, &new) in numbers.iter().enumerate() {
            other.accepting[new] = self.accepting[old];
            other.next[new] =
                self.next[old].clone().map(|cell| cell.iter().map(|&to| numbers[to]).collect());
        }
        other
    }

    pub fn accepts_from(&self, state: usize, text: &str) -> bool {
        let close = |mut set: BTreeSet<usize>| {
            for _ in 0..self.next.len() {
                set.extend(set.clone().iter().flat_map(|&state| &self.next[state][2]));
            }
            set
        };
        let end = text.bytes().fold(close([state].into()), |set, c| {
            close(
                set.iter()
                    .flat_map(|&state| &self.next[state][usize::from(c - b'a')])
                    .copied()
                    .collect(),
            )
        });
        end.iter().any(|&state| self.accepting[state])
    }

    pub fn csv(&self) -> String {
        let row = |(state, cells): (usize, &[Vec<usize>; 3])| {
            let marks = [(state == 0, "->"), (self.accepting[state], "*")]
                .map(|(has, mark)| if has { mark } else { "" });
            let set = |cell: &Vec<usize>| {
                format!("{{{}}}", cell.iter().map(|to| format!("q{to}")).join(","))
            };
            format!("{}q{state},{}\n", marks.concat(), cells.iter().map(set).join(","))
        };
        format!("state,a,b,ε\n{}", self.next.iter().enumerate().map(row).join(""))
    }
}

/// A pattern over `a`, `b` and `c`.
pub fn pattern(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["a", "b", "c", "a", "b", "[ab]", "[bc]", "[abc]", "ab", ""][rng.usize(..10)]
            .into();
    }
    let (kind, min, more) = (rng.u32(..9), rng.u32(..3), rng.u32(..3));
    let mut part = || {
        let depth = rng.u32(depth / 2..depth);
        pattern(rng, depth)
    };
    match kind {
        0..=2 => format!("{}{}{}", part(), part(), part()),
        3 | 4 => format!("({}|{})", part(), part()),
        5 => format!("({})*", part()),
        6 => format!("({}){{{min},}}", part()),
        _ => format!("({}){{{min},{}}}", part(), min + more),
    }
}
