//! Automata in and out, the working, and computing with languages.

#[path = "../common/mod.rs"]
mod common;

mod classroom;
mod commands;
mod computing;
mod marking;
mod minimizing;
mod model;
mod notation;
mod pictures;
mod published;
mod reading;
mod tables;
mod writing;

use regeq::{Language, MinimalDfa, Options};

fn read(text: &str) -> Language {
    Options::new().read_str(text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

fn dfa_of(pattern: &str) -> MinimalDfa {
    Language::parse(pattern).unwrap().minimal_dfa().unwrap()
}

#[track_caller]
fn assert_reads_as(text: &str, pattern: &str) {
    assert_eq!(read(text).minimal_dfa().unwrap(), dfa_of(pattern), "{text}");
}

/// `cause` has to be in the report, which begins with the line and column where there are any.
#[track_caller]
fn assert_refused(name: &str, text: &str, cause: &str) {
    let run = common::Workspace::new().write(name, text).run(&["dfa", "-f", name]);
    assert_eq!((run.code, &*run.stdout), (2, ""), "{text}\n{}", run.stderr);
    assert!(run.stderr.contains(cause), "{text}\n{}", run.stderr);
}
