//! regeq beside its rivals, in one run. docs/performance.md has the method and the figures.

mod command;
mod corpus;
mod growth;
mod hard;
mod inputs;
mod measure;
mod rules;
mod scanners;
mod specs;

use std::path::Path;
use std::process::ExitCode;

type Section = (&'static str, fn(&Path));

const SECTIONS: [Section; 7] = [
    ("everyday", corpus::everyday),
    ("edits", corpus::edits),
    ("coverage", corpus::coverage),
    ("hard", hard::run),
    ("scanners", scanners::run),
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
            println!("\n## {name}\n");
            run(Path::new(corpus));
        }
    }
    ExitCode::SUCCESS
}
