//! Checking rule lists, and comparing them after an edit.

use std::path::Path;
use std::time::Duration;

use fastrand::Rng;
use regeq::{Limits, ListFindingKind, Options, RuleList, Sameness};
use serde_json::Value;

use crate::corpus::edited;
use crate::inputs::rows;
use crate::measure::{best, show_time};

const LISTS: [&str; 6] =
    ["uap-ua", "uap-os", "uap-device", "crawlers", "routes-questions", "routes-wiki"];

const EDITS: usize = 21;

/// It has parsed no pattern yet.
fn list(rows: &[Value]) -> RuleList {
    RuleList::read_str(
        &serde_json::to_string(rows).unwrap(),
        &Options::new().search(true).limits(Limits::new().timeout(Some(Duration::from_secs(10)))),
    )
    .unwrap()
    .threads(1)
}

fn check_time(rows: &[Value]) -> f64 {
    let list = list(rows);
    let (time, check) = best(3, 5.0, || list.clone().check().unwrap());
    assert_eq!(check.undecided().count(), 0);
    time
}

pub fn run(corpus: &Path) {
    println!("| list | rules | shadowed | dead branches | check | at ten times the rules |");
    println!("|---|---|---|---|---|---|");
    let lists = LISTS.map(|name| (name, rows(corpus, &format!("lists/{name}"))));
    for (name, rows) in &lists {
        let findings = list(rows).check().unwrap().findings;
        let [shadowed, dead] = [ListFindingKind::Shadowed, ListFindingKind::DeadBranch]
            .map(|kind| findings.iter().filter(|finding| finding.kind == kind).count());
        let time = check_time(rows);
        let growth = check_time(&tenfold(rows)) / time;
        println!(
            "| {name} | {} | {shadowed} | {dead} | {} | {growth:.1} times |",
            rows.len(),
            show_time(time)
        );
    }
    println!(
        "\n| list | one rule rewritten, to the check | one rule changed | to the check | changes | decided in 10 s |"
    );
    println!("|---|---|---|---|---|---|");
    for (name, rows) in &lists[..4] {
        let check = check_time(rows);
        let (rewritten, _) = diffs(rows, |pattern, _| format!("(?:{pattern})"));
        let (times, changes) = diffs(rows, edited);
        let (median, decided) = (times[EDITS / 2], times.partition_point(|time| time.is_finite()));
        println!(
            "| {name} | {:.2} | {} | {:.2} | {} | {decided} of {EDITS} |",
            rewritten[EDITS / 2] / check,
            show_time(median),
            median / check,
            changes[EDITS / 2]
        );
    }
}

/// The times and the numbers of changes, each in ascending order, for edits of one rule at a time.
/// A diff that leaves a rule undecided counts as endless.
fn diffs(rows: &[Value], edit: fn(&str, &mut Rng) -> String) -> (Vec<f64>, Vec<usize>) {
    let (old, rng) = (list(rows), &mut Rng::with_seed(16));
    let measure = |_| {
        let mut new = rows.to_vec();
        let pattern = &mut new[rng.usize(..rows.len())]["pattern"];
        *pattern = edit(pattern.as_str().unwrap(), rng).into();
        let new = list(&new);
        let (time, diff) = best(3, 0.5, || old.diff(&new, Sameness::Strings).unwrap());

        (if diff.undecided.is_empty() { time } else { f64::INFINITY }, diff.changes.len())
    };
    let (mut times, mut changes): (Vec<_>, Vec<_>) = (0..EDITS).map(measure).unzip();
    times.sort_by(f64::total_cmp);
    changes.sort_unstable();
    (times, changes)
}

/// Ten copies, each with the letters of its literals shifted further along the alphabet.
fn tenfold(rows: &[Value]) -> Vec<Value> {
    let copy = |(shift, row): (u8, &Value)| {
        let mut row = row.clone();
        row["id"] = Value::Null;
        row["pattern"] = shifted(row["pattern"].as_str().unwrap(), shift).into();
        row
    };
    (0..10).flat_map(|shift| rows.iter().map(move |row| (shift, row))).map(copy).collect()
}

/// Escapes, classes and the `P` of `(?P<` stay as they are.
fn shifted(pattern: &str, shift: u8) -> String {
    let (mut is_escaped, mut is_in_class, mut previous) = (false, false, ' ');
    let letter = |c: char| {
        let is_literal =
            c.is_ascii_alphabetic() && !is_escaped && !is_in_class && (previous, c) != ('?', 'P');
        if !is_escaped && matches!(c, '[' | ']') {
            is_in_class = c == '[';
        }
        (is_escaped, previous) = (!is_escaped && c == '\\', c);
        let first = if c.is_ascii_lowercase() { b'a' } else { b'A' };
        if is_literal { char::from(first + (c as u8 - first + shift) % 26) } else { c }
    };
    pattern.chars().map(letter).collect()
}
