//! regeq beside its rivals, in one run. docs/performance.md has the method and the figures.

mod command;
mod corpus;
mod growth;
mod hard;
mod inputs;
mod lists;
mod matches;
mod measure;
mod nfas;
mod rules;
mod scanners;
mod specs;
mod yylex;

use std::path::Path;
use std::process::{Command, ExitCode};

type Section = (&'static str, fn(&Path));

const SECTIONS: [Section; 11] = [
    ("everyday", corpus::everyday),
    ("edits", corpus::edits),
    ("matches", matches::run),
    ("lists", lists::run),
    ("coverage", corpus::coverage),
    ("hard", hard::run),
    ("nfas", nfas::run),
    ("scanners", scanners::run),
    ("yylex", yylex::run),
    ("command", command::run),
    ("growth", growth::run),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let names = SECTIONS.map(|section| section.0);
    let Some((corpus, chosen)) =
        arguments.split_first().filter(|(_, chosen)| chosen.iter().all(|c| names.contains(&&**c)))
    else {
        eprintln!("usage: rivals CORPUS_FOLDER [{}]...", names.join("|"));
        return ExitCode::from(2);
    };
    for (name, run) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            run_alone(name, run, corpus, chosen.len() == 1);
        }
    }
    ExitCode::SUCCESS
}

/// Each section has a process of its own, so that none inherits another's heap.
fn run_alone(name: &str, run: fn(&Path), corpus: &str, is_only: bool) {
    if is_only {
        println!("\n## {name}\n");
        return run(Path::new(corpus));
    }
    let status = Command::new(std::env::current_exe().unwrap()).args([corpus, name]).status();
    assert!(status.unwrap().success());
}
