//! Random patterns, and small edits of them.

use std::fmt;

use fastrand::Rng;
use regeq::Syntax;

/// What a dialect's patterns are made of.
pub struct Vocabulary {
    leaves: Vec<&'static str>,
    openers: Vec<&'static str>,
    /// What may follow a count.
    moods: &'static [&'static str],
}

const COUNTS: [&str; 11] = ["*", "*", "+", "+", "?", "?", "{2}", "{0,2}", "{1,2}", "{2,}", "{1,3}"];

#[derive(Clone)]
pub enum Sketch {
    Leaf(&'static str),
    Sequence(Vec<Sketch>),
    Choice(Vec<Sketch>),
    Group(&'static str, Box<Sketch>),
    Repeat(Box<Sketch>, &'static str, &'static str),
}

impl Vocabulary {
    pub fn of(edition: Syntax) -> Self {
        let syntax: Syntax = edition.to_string().split('@').next().unwrap().parse().unwrap();
        let mut leaves = vec!["a", "a", "a", "a", "b", "b", "b", ".", "[ab]", "[^a]", "", ""];
        if syntax == Syntax::Posix {
            return Self { leaves, openers: vec!["("], moods: &[""] };
        }
        leaves.extend(["^", "$", r"\b"]);
        let mut openers = vec!["(", "(", "(", "(", "(", "(?:"];
        let mut moods: &[&str] = &["", "", "?"];
        if matches!(
            syntax,
            Syntax::Js | Syntax::Python | Syntax::Pcre | Syntax::Java | Syntax::Ruby
        ) {
            leaves.extend([r"\1", r"\1", r"\2", "(?<=a)", "(?<![ab])"]);
            openers.extend(["(?=", "(?!", "(?<="]);
        }
        if matches!(syntax, Syntax::Python | Syntax::Pcre | Syntax::Java | Syntax::Ruby) {
            openers.push("(?>");
            moods = &["", "", "", "?", "?", "+"];
        }
        if syntax == Syntax::Pcre {
            leaves.extend([r"\K", r"\G", "(?1)"]);
            openers.push("(?|");
        }
        if syntax == Syntax::Ruby {
            leaves.extend([r"\K", r"\G", r"\g<1>"]);
        }
        if edition == Syntax::Js2025 {
            leaves.push(r"(?:(?<n>a)|(?<n>b))\k<n>");
            openers.extend(["(?i:", "(?-i:"]);
        }
        Self { leaves, openers, moods }
    }

    pub fn sketch(&self, depth: u32, rng: &mut Rng) -> Sketch {
        let parts =
            |rng: &mut Rng| (0..rng.usize(2..=3)).map(|_| self.sketch(depth - 1, rng)).collect();
        match if depth == 0 { 0 } else { rng.u32(..10) } {
            0 => Sketch::Leaf(pick(&self.leaves, rng)),
            1..=2 => Sketch::Sequence(parts(rng)),
            3..=4 => Sketch::Choice(parts(rng)),
            5..=6 => Sketch::Group(pick(&self.openers, rng), self.sketch(depth - 1, rng).into()),
            _ => self.repeated(self.sketch(depth - 1, rng), rng),
        }
    }

    fn repeated(&self, body: Sketch, rng: &mut Rng) -> Sketch {
        Sketch::Repeat(body.into(), pick(&COUNTS, rng), pick(self.moods, rng))
    }

    /// Most of these edits keep the strings, and may change the match or the groups.
    pub fn edit(&self, sketch: &mut Sketch, rng: &mut Rng) {
        let goes_deeper = rng.u32(..3) > 0;
        match sketch {
            Sketch::Sequence(parts) | Sketch::Choice(parts) if goes_deeper => {
                let index = rng.usize(..parts.len());
                self.edit(&mut parts[index], rng);
            }
            Sketch::Group(_, body) | Sketch::Repeat(body, ..) if goes_deeper => {
                self.edit(body, rng)
            }
            Sketch::Choice(branches) => branches.rotate_left(1),
            Sketch::Repeat(body, count, mood) => match (rng.u32(..3), *count) {
                (0, "+") => {
                    *sketch = Sketch::Sequence(vec![
                        *body.clone(),
                        Sketch::Repeat(body.clone(), "*", mood),
                    ])
                }
                (0, "?") => *sketch = Sketch::Choice(vec![*body.clone(), Sketch::Leaf("")]),
                (0, "*") => {
                    *sketch =
                        Sketch::Repeat(Sketch::Repeat(body.clone(), "+", mood).into(), "?", mood)
                }
                (1, _) => *count = pick(&COUNTS, rng),
                _ => *mood = pick(self.moods, rng),
            },
            Sketch::Group(opener, body) => match &mut **body {
                Sketch::Sequence(parts) if parts.len() > 1 => {
                    let last = parts.pop().unwrap();
                    *sketch = Sketch::Sequence(vec![sketch.clone(), last]);
                }
                Sketch::Repeat(inner, count, mood) => {
                    *sketch =
                        Sketch::Repeat(Sketch::Group(opener, inner.clone()).into(), count, mood);
                }
                _ => *opener = pick(&self.openers, rng),
            },
            _ => {
                *sketch = match rng.u32(..3) {
                    0 => Sketch::Choice(vec![sketch.clone(), self.sketch(0, rng)]),
                    1 => Sketch::Sequence(vec![sketch.clone(), self.sketch(0, rng)]),
                    _ => self.repeated(sketch.clone(), rng),
                }
            }
        }
    }
}

fn pick(words: &[&'static str], rng: &mut Rng) -> &'static str {
    words[rng.usize(..words.len())]
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf(text) => f.write_str(text),
            Self::Sequence(parts) => parts.iter().try_for_each(|part| match part {
                Self::Choice(_) => write!(f, "(?:{part})"),
                _ => write!(f, "{part}"),
            }),
            Self::Choice(branches) => {
                f.write_str(&branches.iter().map(Self::to_string).collect::<Vec<_>>().join("|"))
            }
            Self::Group(opener, body) => write!(f, "{opener}{body})"),
            Self::Repeat(body, count, mood) => match **body {
                Self::Leaf("a" | "b" | "." | "[ab]") | Self::Group("(", _) => {
                    write!(f, "{body}{count}{mood}")
                }
                _ => write!(f, "(?:{body}){count}{mood}"),
            },
        }
    }
}
