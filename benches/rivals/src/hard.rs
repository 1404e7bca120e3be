//! Patterns made to explode.

use std::path::Path;

use regeq::{Limits, Options};
use regex_automata::MatchKind;
use regex_automata::dfa::{StartKind, dense};
use regexsolver::Term;
use regexsolver::execution_profile::ExecutionProfileBuilder;

use crate::corpus::time_rival;
use crate::inputs::words;
use crate::measure::{best, show_time};

const RIVAL_SECONDS: u64 = 5;

struct Row {
    question: String,
    answer: String,
    seconds: f64,
    rival: &'static str,
    /// Gives the rival's time, if it answers.
    run_rival: Box<dyn Fn() -> Option<f64>>,
}

fn bounds() -> ExecutionProfileBuilder {
    ExecutionProfileBuilder::new().execution_timeout(1000 * RIVAL_SECONDS)
}

fn comparison(left: &'static str, right: &'static str, search: bool) -> Row {
    let options = Options::new().search(search);
    let (seconds, answer) = best(15, 1.0, || options.parse(left)?.compare(&options.parse(right)?));
    let term = move |pattern: &str| {
        Term::from_pattern(&if search { format!(".*{pattern}.*") } else { pattern.into() })
    };
    let run_rival = move || {
        let (time, answer) =
            bounds().build().run(|| best(1, 0.0, || term(left)?.equivalent(&term(right)?)));
        answer.ok().map(|_| time)
    };
    Row {
        question: format!("`{left}` against `{right}`{}", if search { ", search" } else { "" }),
        answer: answer.unwrap().relation().to_string(),
        seconds,
        rival: "regexsolver",
        run_rival: Box::new(run_rival),
    }
}

/// The seconds to the minimal DFA, and its number of states.
fn time_minimal(pattern: &str, threads: usize) -> (f64, usize) {
    let options = Options::new().limits(Limits::new().max_threads(threads));
    let (seconds, dfa) = best(15, 2.0, || options.parse(pattern)?.minimal_dfa());
    (seconds, dfa.unwrap().state_count())
}

fn print_thread_gains() {
    println!("| minimal DFA of | states | one thread | two | ratio |\n|---|---|---|---|---|");
    for pattern in [
        "(a|b)*a(a|b){16}",
        "(a|b)*a(a|b){19}",
        ".*[a-m].{8}[g-t].{7}",
        ".*Mozilla.{1,200}Mobile.{1,100}Gecko.*",
    ] {
        let [(one, states), (two, _)] = [1, 2].map(|threads| time_minimal(pattern, threads));
        let (pattern, ratio) = (pattern.replace('|', r"\|"), one / two);
        println!(
            "| `{pattern}` | {states} | {} | {} | {ratio:.2} |",
            show_time(one),
            show_time(two)
        );
    }
}

fn minimal(pattern: String) -> Row {
    let (seconds, states) = time_minimal(&pattern, 1);
    Row {
        question: format!("minimal DFA of `{pattern}`"),
        answer: format!("{states} states"),
        seconds,
        rival: "regexsolver",
        run_rival: Box::new(move || {
            let first = time_rival(&pattern, bounds())?.0;
            Some(first.min(time_rival(&pattern, ExecutionProfileBuilder::new())?.0))
        }),
    }
}

fn many_words() -> Row {
    let pattern = words(10_000).join("|");
    let anchored = format!("(?:{pattern})$");
    let run_rival = move || {
        let config = dense::Config::new()
            .minimize(true)
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All);
        let (time, dfa) = best(1, 0.0, || {
            dense::Builder::new().configure(config.clone()).build(&anchored).is_ok()
        });
        dfa.then_some(time)
    };
    let question = "minimal DFA of 10,000 words".into();
    Row { question, rival: "regex-automata", run_rival: Box::new(run_rival), ..minimal(pattern) }
}

/// The rivals run last, and those that will time out last of all: what they leave on the heap
/// would slow whoever came next.
pub fn run(_: &Path) {
    let rows = [
        minimal("(a|b)*a(a|b){16}".into()),
        minimal("(.*a){2000}".into()),
        many_words(),
        minimal("[ac]{0,40}a[ac]{0,40}".into()),
        comparison("(a|b)*a(a|b){40}", "(a*b*)*a(a|b){40}", false),
        comparison("(a|b)*a(a|b){40}", "(a|b)*a(a|b){39}[ab]?", false),
        comparison(r"(?=.*a.{100}\z).*b.{100}", r"[^\s\S]", false),
        comparison("[xy]*(?<=x[xy]{45})", "[xy]*x[xy]{45}", false),
        comparison("Mozilla.{1,200}Mobile.{1,100}Gecko", "Mozilla.{1,200}Mobile.{1,99}Gecko", true),
    ];
    print_thread_gains();
    println!("\n| question | answer | regeq | rival | ratio |\n|---|---|---|---|---|");
    for Row { question, answer, seconds, rival, run_rival } in rows {
        let verdict = match run_rival() {
            Some(time) => format!("{} | {:.0}", show_time(time), time / seconds),
            None if question.contains("(?") => "has no look-around | ".to_owned(),
            None => format!("no answer in {RIVAL_SECONDS} s | "),
        };
        println!(
            "| {} | {answer} | {} | {rival} {verdict} |",
            question.replace('|', r"\|"),
            show_time(seconds)
        );
    }
}
