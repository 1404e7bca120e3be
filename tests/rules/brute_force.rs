//! Random lists, against an engine's answers on every short text.

use std::collections::BTreeMap;
use std::ops::Range;

use fastrand::Rng;
use regeq::{
    ListCheck, ListFindingKind, ListRule, Options, PlacedText, RuleList, Sameness, Syntax,
};

use crate::common::{seed, strings};
use crate::engines::{Question, Spans, WAYS, Way, ask};
use crate::patterns::{Sketch, Vocabulary};

/// In witness order.
const LETTERS: &str = "ab-";

type Placed = (String, usize);

/// For each rule and each text, what it finds.
type Found = Vec<Vec<Option<Spans>>>;

struct Trial {
    syntax: Syntax,
    way: Way,
    options: Options,
    longest: usize,
    rng: Rng,
}

fn placed(text: &PlacedText) -> Placed {
    (text.text.clone(), text.at)
}

fn winner(found: &Found, text: usize) -> Option<usize> {
    found.iter().position(|rule| rule[text].is_some())
}

impl Trial {
    fn new(syntax: Syntax, way: Way, longest: usize, rng: &mut Rng) -> Self {
        let options = Options::new().syntax(syntax).alphabet("[ab-]").plain(rng.u32(..5) == 0);
        Self { syntax, way, options, longest, rng: rng.fork() }
    }

    fn sketch(&mut self) -> Sketch {
        let vocabulary = Vocabulary::of(self.syntax);
        // Without a letter first, most rules would match the empty string and hide all after them.
        let letter = Sketch::Leaf(["a", "b", "-", "[ab]", ""][self.rng.usize(..5)]);
        Sketch::Sequence(vec![letter, vocabulary.sketch(self.rng.u32(1..=3), &mut self.rng)])
    }

    /// All short texts, in witness order, and then `examples`.
    fn texts(&self, examples: impl IntoIterator<Item = Placed>) -> Vec<Placed> {
        let positions = |text: String| {
            let last = if self.way == Way::Prefix { text.len() } else { 0 };
            (0..=last).map(move |at| (text.clone(), at))
        };
        strings(LETTERS, self.longest).into_iter().flat_map(positions).chain(examples).collect()
    }

    fn find(&self, patterns: &[String], texts: &[Placed]) -> Option<Found> {
        let question = |pattern: &String| Question {
            pattern: pattern.clone(),
            flags: "",
            way: self.way,
            texts,
        };
        ask(self.syntax, &patterns.iter().map(question).collect::<Vec<_>>()).into_iter().collect()
    }

    /// Returns the kinds of the findings that were confirmed.
    fn check(&mut self) -> Vec<ListFindingKind> {
        let sketches: Vec<_> = (0..self.rng.usize(2..=5)).map(|_| self.sketch()).collect();
        let patterns: Vec<_> = sketches.iter().map(Sketch::to_string).collect();
        let check = self.way.list(&patterns, &self.options).check().unwrap();
        let examples = check
            .rules
            .iter()
            .map(|rule| &rule.example)
            .chain(check.findings.iter().map(|f| &f.example));
        let texts = self.texts(examples.flatten().map(placed));
        let Some(found) = self.find(&patterns, &texts) else { return Vec::new() };
        let context = format!("{:?} {patterns:?}\n{check}", self.way);
        for (index, reach) in check.rules.iter().enumerate() {
            let is_undecided = check.undecided().any(|finding| finding.rules[0].index() == index);
            if !is_undecided && reach.rests_on.is_empty() {
                let first = (0..texts.len()).find(|&text| winner(&found, text) == Some(index));
                assert_eq!(
                    reach.example.as_ref().map(placed).as_ref(),
                    first.map(|text| &texts[text]),
                    "rule {index} of {context}"
                );
                if reach.example.is_some() {
                    self.check_branches(index, &sketches[index], &check, &found, &texts, &context);
                }
            }
        }
        for finding in
            check.findings.iter().filter(|finding| finding.kind == ListFindingKind::Shadowed)
        {
            let rules: Vec<_> = finding.rules.iter().map(ListRule::index).collect();
            let own = |text: &usize| found[rules[0]][*text].is_some();
            let first = (0..texts.len()).find(own).map(|text| &texts[text]);
            assert_eq!(finding.example.as_ref().map(placed).as_ref(), first, "{context}");
            let is_taken = |text: usize| rules[1..].iter().any(|&rule| found[rule][text].is_some());
            assert!((0..texts.len()).filter(own).all(is_taken), "{context}");
            for &spared in &rules[1..] {
                let others = rules.iter().rev().filter(|&&rule| rule != spared);
                let others: Vec<_> = others.map(|&rule| patterns[rule].clone()).collect();
                let without = self.way.list(&others, &self.options).check().unwrap();
                let example =
                    placed(without.rules.last().unwrap().example.as_ref().expect(&context));
                assert_eq!(
                    winner(&self.find(&others, &[example]).unwrap(), 0),
                    Some(others.len() - 1),
                    "{context}"
                );
            }
        }
        check.findings.iter().map(|finding| finding.kind).collect()
    }

    /// A branch is taken where an empty group at its end is set.
    fn check_branches(
        &self,
        index: usize,
        sketch: &Sketch,
        check: &ListCheck,
        found: &Found,
        texts: &[Placed],
        context: &str,
    ) {
        let pattern = sketch.to_string();
        // Such a group would renumber those that are referred to.
        if pattern.contains(r"\1") || pattern.contains(r"\2") {
            return;
        }
        let is_own = |finding: &&regeq::ListFinding| finding.rules[0].index() == index;
        let dead: Vec<_> = check
            .findings
            .iter()
            .filter(is_own)
            .filter_map(|finding| finding.span.clone())
            .collect();
        let branches = branches_in(&pattern);
        let mut marked = pattern.clone();
        branches.iter().rev().for_each(|branch| marked.insert_str(branch.end, "(?P<m>)"));
        let openers = marked.match_indices('(').map(|(at, _)| &marked[at..]);
        let groups = openers.filter(|rest| rest.starts_with("(?P") || !rest.starts_with("(?"));
        let numbers: Vec<_> = (1..)
            .zip(groups)
            .filter(|group| group.1.starts_with("(?P"))
            .map(|group| group.0)
            .collect();
        let marked = [marked.replace("(?P<m>)", "()")];
        let spans = &self.find(&marked, texts).unwrap()[0];
        for (branch, number) in branches.iter().zip(numbers) {
            let is_taken =
                |spans: &Option<Spans>| spans.as_ref().is_some_and(|spans| spans[number].is_some());
            let mut won = (0..texts.len()).filter(|&text| winner(found, text) == Some(index));
            let is_seen = won.any(|text| is_taken(&spans[text]));
            let innermost = |span: &Range<usize>| {
                let around = branches
                    .iter()
                    .filter(|other| other.start <= span.start && span.end <= other.end);
                around.min_by_key(|other| other.len()).unwrap()
            };
            let is_dead = dead
                .iter()
                .map(innermost)
                .any(|dead| dead.start <= branch.start && branch.end <= dead.end);
            // JavaScript forgets the groups of earlier rounds, and Python garbles possessive ones.
            let is_reliable = self.syntax == Syntax::Rust || !pattern.contains(['*', '+', '{']);
            let is_short = check.rules[index].example.as_ref().unwrap().text.len()
                + pattern.len() / 8
                <= self.longest;
            if is_dead {
                assert!(
                    !is_seen || self.syntax == Syntax::Python && !is_reliable,
                    "{branch:?} of rule {index} is taken: {context}"
                );
            } else if !is_seen && is_reliable && is_short {
                let longer = Self {
                    longest: self.longest + 3,
                    options: self.options.clone(),
                    rng: Rng::new(),
                    ..*self
                };
                let texts = longer.texts([]);
                let earlier =
                    check.rules[..index].iter().map(|reach| reach.rule.pattern().to_owned());
                let found =
                    self.find(&earlier.chain(marked.clone()).collect::<Vec<_>>(), &texts).unwrap();
                let is_seen = (0..texts.len()).any(|text| {
                    winner(&found, text) == Some(index) && is_taken(&found[index][text])
                });
                assert!(is_seen, "{branch:?} of rule {index} seems dead: {context}");
            }
        }
    }

    /// Returns the number of changes that were confirmed.
    fn diff(&mut self) -> usize {
        let old: Vec<_> = (0..self.rng.i64(2..=4)).map(|id| (id, self.sketch())).collect();
        let mut new = old.clone();
        for id in 10..self.rng.i64(11..=12) {
            let (at, to) = (self.rng.usize(..new.len()), self.rng.usize(..new.len()));
            match self.rng.u32(..6) {
                0 => new.swap(at, to),
                1 if new.len() > 1 => drop(new.remove(at)),
                2 => new.insert(at, (id, self.sketch())),
                _ => Vocabulary::of(self.syntax).edit(&mut new[at].1, &mut self.rng),
            }
        }
        let has_results = self.rng.u32(..3) == 0;
        let outcome = |id: i64| if has_results { id % 2 } else { id };
        let rule = |(id, sketch): &(i64, Sketch)| {
            let rule = ListRule::new(sketch.to_string()).with_id(*id);
            if has_results { rule.with_result(&outcome(*id).to_string()) } else { rule }
        };
        let options = self.options.clone().search(self.way == Way::Search);
        let lists = [&old, &new].map(|rules| {
            RuleList::new(rules.iter().map(rule), &options).unwrap().prefix(self.way == Way::Prefix)
        });
        let same = [Sameness::Strings, Sameness::Match, Sameness::Groups][self.rng.usize(..3)];
        let diff = lists[0].diff(&lists[1], same).unwrap();
        let texts = self.texts(diff.changes.iter().map(|change| placed(&change.example)));
        let patterns = [&old, &new]
            .map(|rules| rules.iter().map(|rule| rule.1.to_string()).collect::<Vec<_>>());
        let ([Some(before), Some(after)], []) =
            (patterns.each_ref().map(|own| self.find(own, &texts)), &*diff.undecided)
        else {
            return 0;
        };

        let mut expected = BTreeMap::new();
        for (index, text) in texts.iter().enumerate() {
            let winners = [winner(&before, index), winner(&after, index)];
            let fate = |rules: &[(i64, Sketch)], found: &Found, winner: Option<usize>| {
                let mut spans = found[winner?][index].clone()?;
                spans.truncate(match same {
                    Sameness::Strings => 0,
                    Sameness::Match => 1,
                    _ => usize::MAX,
                });
                Some((outcome(rules[winner?].0), spans))
            };
            if fate(&old, &before, winners[0]) != fate(&new, &after, winners[1]) {
                expected.entry(winners).or_insert_with(Vec::new).push(text);
            }
        }
        let context = format!("{:?} {same} {has_results} {patterns:?}\n{diff}", self.way);
        assert_eq!(diff.changes.len(), expected.len(), "{expected:?} {context}");
        for change in &diff.changes {
            let inputs = &expected
                [&[&change.old, &change.new].map(|rule| rule.as_ref().map(ListRule::index))];
            let example = placed(&change.example);
            assert!(
                inputs.contains(&&example) && example.0.len() == inputs[0].0.len(),
                "{context}"
            );
            assert!(
                example == *inputs[0] || self.way == Way::Prefix && change.found.is_some(),
                "{context}"
            );
        }
        diff.changes.len()
    }
}

/// The branches outside look-arounds, in the order of their ends.
fn branches_in(pattern: &str) -> Vec<Range<usize>> {
    // For each open group: where its branch began, whether it has had a bar, and whether it looks.
    let mut open = vec![(0, false, false)];
    let mut branches = Vec::new();
    for (at, c) in pattern.char_indices().chain([(pattern.len(), ')')]) {
        let (start, has_bar, looks) = *open.last().unwrap();
        if (c == '|' || c == ')' && has_bar) && !looks {
            branches.push(start..at);
        }
        match c {
            '|' => *open.last_mut().unwrap() = (at + 1, true, looks),
            ')' => drop(open.pop()),
            '(' => open.push((
                at + 1,
                false,
                looks || ["(?=", "(?!", "(?<"].iter().any(|look| pattern[at..].starts_with(look)),
            )),
            _ => {}
        }
    }
    branches
}

fn agree(syntax: Syntax, longest: usize, rounds: usize) {
    let rng = &mut Rng::with_seed(seed(16));
    let (mut kinds, mut changes) = (Vec::new(), 0);
    for way in WAYS.into_iter().cycle().take(3 * rounds) {
        kinds.extend(Trial::new(syntax, way, longest, rng).check());
        changes += Trial::new(syntax, way, longest, rng).diff();
    }
    let count = |kind| kinds.iter().filter(|&&found| found == kind).count();
    let counts = [count(ListFindingKind::Shadowed), count(ListFindingKind::DeadBranch), changes];
    assert!(
        counts.iter().all(|&count| count > rounds / 4),
        "too few were put to the test: {counts:?}"
    );
}

#[test]
fn lists_agree_with_the_regex_crate() {
    agree(Syntax::Rust, 4, 25);
}

#[test]
#[ignore = "takes long without optimisation"]
fn many_lists_agree_with_the_regex_crate() {
    agree(Syntax::Rust, 5, 600);
}

#[test]
#[ignore = "needs node"]
fn lists_agree_with_node() {
    agree(Syntax::Js, 4, 25);
}

#[test]
#[ignore = "needs python3"]
fn lists_agree_with_python() {
    agree(Syntax::Python, 4, 30);
}
