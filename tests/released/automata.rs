//! Automata as `regeq dfa` wrote them.

use regeq::{Language, Options, Relation};
use serde::Deserialize;
use serde_json::Value;

use crate::common::Workspace;
use crate::{json, stored};

#[derive(Deserialize)]
struct Automaton {
    file: String,
    /// What followed `regeq dfa`.
    args: Vec<String>,
    /// Its language, in Rust syntax.
    pattern: String,
    /// Whether the text is free of layout, wording and the details of a construction.
    canonical: bool,
}

impl Automaton {
    fn all() -> Vec<Self> {
        stored::rows("automata.jsonl")
    }

    fn name(&self) -> String {
        format!("automata/{}", self.file)
    }

    fn is_json(&self) -> bool {
        self.file.ends_with(".json")
    }
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn each_still_means_its_pattern() {
    for automaton in Automaton::all() {
        let name = automaton.name();
        let pattern = Language::parse(&automaton.pattern).unwrap();
        // Without its name, a file must be recognised by its content.
        let with_name = Options::new().read(stored::path(&name));
        let without_name = Options::new().read_str(&stored::text(&name));
        for read in [with_name, without_name] {
            let read = read.unwrap_or_else(|error| panic!("{name}: {error}"));
            let comparison = read.compare(&pattern).unwrap();
            assert_eq!(comparison.relation(), Relation::Equal, "{name}: {comparison:?}");
            assert!(read.warnings().is_empty(), "{name}: {:?}", read.warnings());
        }
    }
}

#[test]
fn no_state_or_name_is_lost_in_reading() {
    let workspace = stored::copy_of("automata");
    for automaton in Automaton::all().iter().filter(|automaton| automaton.is_json()) {
        let file = &automaton.file;
        let stored = parse(&workspace.read(file));
        let read = parse(&workspace.run(&["dfa", "--stage", "nfa", "--json", "-f", file]).stdout);
        assert_eq!(read["states"], stored["states"], "{file}");
        if let Some(names) = stored.get("names") {
            assert_eq!(&read["names"], names, "{file}");
        }
    }
}

#[test]
fn the_canonical_ones_are_written_the_same() {
    let workspace = stored::copy_of("automata");
    for automaton in Automaton::all().iter().filter(|automaton| automaton.canonical) {
        let file = &automaton.file;
        let mut args = vec!["dfa"];
        args.extend(automaton.args.iter().map(String::as_str));
        let (stored, run) = (workspace.read(file), workspace.run(&args));
        assert_eq!(run.code, 0, "{file}: {run:?}");
        if automaton.is_json() {
            assert_eq!(json::check(&parse(&stored), &parse(&run.stdout), &[]), Ok(()), "{file}");
        } else {
            assert_eq!(run.stdout, stored, "{file}");
        }
    }
}

#[test]
fn the_ending_of_the_output_picks_the_same_format() {
    let formats: [(&str, &[&str]); 9] = [
        ("regex", &["regex", "regexp", "re", "pattern"]),
        ("csv", &["csv"]),
        ("table", &["table", "tsv", "md", "markdown", "txt"]),
        ("forlan", &["fa", "efa", "nfa", "dfa", "forlan"]),
        ("jflap", &["jff", "jflap"]),
        ("json", &["json"]),
        ("svg", &["svg"]),
        ("dot", &["dot", "gv"]),
        ("mermaid", &["mmd", "mermaid"]),
    ];
    let workspace = Workspace::new();
    for (format, endings) in formats {
        for ending in endings {
            // The release wrote a .dfa file that Forlan rejects, for its missing transitions.
            let pattern = if *ending == "dfa" { "[ab]*a" } else { "ab*" };
            let expected = workspace.run(&["dfa", pattern, "--format", format]).stdout;
            let file = format!("out.{ending}");
            assert_eq!(workspace.run(&["dfa", pattern, "-o", &file]).code, 0, "{file}");
            assert_eq!(workspace.read(&file), expected, "{file}");
        }
    }
}
