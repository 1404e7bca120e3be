//! Patterns made to explode.

use std::path::Path;

use regeq::{Language, Options};
use regex_automata::dfa::{StartKind, dense};
use regexsolver::Term;

use crate::corpus::{time_rival, with_timeout};
use crate::inputs::words;
use crate::measure::{best, show_time};

const RIVAL_SECONDS: u64 = 5;

fn row(question: &str, answer: &str, own: f64, rival: &str, time: Option<f64>) {
    let verdict = match time {
        Some(time) => format!("{} | {:.0}", show_time(time), time / own),
        None => format!("no answer in {RIVAL_SECONDS} s | "),
    };
    println!(
        "| {} | {answer} | {} | {rival} {verdict} |",
        question.replace('|', r"\|"),
        show_time(own)
    );
}

pub fn run(_: &Path) {
    println!("| question | answer | regeq | rival | ratio |\n|---|---|---|---|---|");
    let gecko = "Mozilla.{1,200}Mobile.{1,100}Gecko";
    let pairs = [
        ("(a|b)*a(a|b){40}", "(a*b*)*a(a|b){40}", false),
        ("(a|b)*a(a|b){40}", "(a|b)*a(a|b){39}[ab]?", false),
        (gecko, &gecko.replace("100", "99"), true),
    ];
    for (left, right, search) in pairs {
        let options = Options::new().search(search);
        let (own, answer) = best(5, 1.0, || options.parse(left)?.compare(&options.parse(right)?));
        let term = |p: &str| {
            Term::from_pattern(&if search { format!(".*{p}.*") } else { p.into() }).unwrap()
        };
        let (time, rival) =
            with_timeout(RIVAL_SECONDS, || best(1, 0.0, || term(left).equivalent(&term(right))));
        let question =
            format!("`{left}` against `{right}`{}", if search { ", search" } else { "" });
        row(
            &question,
            &answer.unwrap().relation().to_string(),
            own,
            "regexsolver",
            rival.ok().map(|_| time),
        );
    }

    let states = |pattern: &str| {
        best(7, 1.0, || Language::parse(pattern).unwrap().minimal_dfa().unwrap().state_count())
    };
    for pattern in ["(a|b)*a(a|b){16}", "[ac]{0,40}a[ac]{0,40}", "(.*a){2000}"] {
        let (own, count) = states(pattern);
        let time = time_rival(pattern, RIVAL_SECONDS).map(|rival| rival.0);
        row(
            &format!("minimal DFA of `{pattern}`"),
            &format!("{count} states"),
            own,
            "regexsolver",
            time,
        );
    }

    let pattern = words(10_000).join("|");
    let (own, count) = states(&pattern);
    let config = dense::Config::new()
        .minimize(true)
        .start_kind(StartKind::Anchored)
        .match_kind(regex_automata::MatchKind::All);
    let (time, _) = best(1, 0.0, || {
        dense::Builder::new().configure(config.clone()).build(&format!("(?:{pattern})$")).unwrap()
    });
    row(
        "minimal DFA of 10,000 words",
        &format!("{count} states"),
        own,
        "regex-automata",
        Some(time),
    );
}
