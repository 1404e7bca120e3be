//! Random grammars and inputs, scanned by ANTLR itself.

use std::process::Command;

use fastrand::Rng;
use itertools::Itertools;
use regeq::{FindingKind, Grammar, GrammarOptions, Limits};
use serde::Deserialize;

use crate::common::{Run, Workspace};
use crate::scanning::{Token, converted, driver_folder, seed, tokens};

const ATOMS: [&str; 16] = [
    "'a'",
    "'a'",
    "'b'",
    "'b'",
    "'ab'",
    "'B'",
    ".",
    ".",
    "[ab]",
    "~'a'",
    "~[b\\n]",
    "'a'..'c'",
    "[A-a]",
    "[\\p{Lu}é]",
    "~('a' | [b-c])",
    "'\\u{1F600}'",
];

#[derive(Deserialize)]
struct Answer {
    error: Option<String>,
    #[serde(default)]
    scans: Vec<Option<Vec<Token>>>,
}

struct Writer<'r> {
    rng: &'r mut Rng,
    /// The rules that may be named.
    names: Vec<String>,
    has_recursion: bool,
}

impl Writer<'_> {
    fn pick<'t>(&mut self, choices: &[&'t str]) -> &'t str {
        choices[self.rng.usize(..choices.len())]
    }

    /// It never matches the empty string, which ANTLR rejects in a loop.
    fn body(&mut self, depth: u32) -> String {
        match if depth == 0 { self.rng.u32(..2) } else { self.rng.u32(..10) } {
            1 if !self.names.is_empty() => self.names[self.rng.usize(..self.names.len())].clone(),
            0 | 1 => self.pick(&ATOMS).to_owned(),
            2 | 3 => format!("{} {}", self.body(depth - 1), self.body(depth - 1)),
            4 => format!("({} | {})", self.body(depth - 1), self.body(depth - 1)),
            5 => format!("({}){}", self.body(depth - 1), self.pick(&["+", "+?"])),
            6 => format!(
                "{} ({}){}",
                self.body(depth - 1),
                self.body(depth - 1),
                self.pick(&["*", "?", "*?", "??"])
            ),
            _ => format!(
                "{} ({}){} {}",
                self.body(0),
                self.body(depth - 1),
                self.pick(&["*", "*?", "*?", "??"]),
                self.body(depth - 1)
            ),
        }
    }

    fn rule(&mut self, name: &str, commands: &[&str]) -> String {
        let options = self.pick(&[
            "",
            "",
            "",
            "",
            " options { caseInsensitive = true; }",
            " options { caseInsensitive = false; }",
        ]);
        let (mut body, end) =
            (self.body(2), self.pick(&["", "", "", "", " ('\\n' | EOF)", " EOF?"]));
        if self.has_recursion && self.rng.u32(..3) == 0 {
            body = format!("'a' ({name} | {body}){} 'b'", self.pick(&["", "*", "*?"]));
        }
        let commands = (0..self.rng.u32(..3)).map(|_| self.pick(commands)).unique().join(", ");
        if end.is_empty() {
            self.names.push(name.to_owned());
        }
        format!(
            "{name}{options} : ({body}){end}{}{commands} ;\n",
            if commands.is_empty() { "" } else { " -> " }
        )
    }
}

/// Writes a grammar, and sometimes one that it imports.
fn write_grammar(workspace: &Workspace, name: &str, has_recursion: bool, rng: &mut Rng) {
    let mut writer = Writer { rng, names: Vec::new(), has_recursion };
    let is_combined = writer.rng.u32(..3) == 0;
    let mut text = format!("{}grammar {name};\n", if is_combined { "" } else { "lexer " });
    text += writer.pick(&["", "", "options { caseInsensitive = true; }\n"]);
    let mut commands = vec!["skip", "more", "channel(HIDDEN)", "type(T0)"];
    if !is_combined {
        commands.extend([
            "pushMode(M)",
            "pushMode(M)",
            "pushMode(DEFAULT_MODE)",
            "popMode",
            "mode(M)",
            "mode(DEFAULT_MODE)",
        ]);
    }
    if writer.rng.u32(..4) == 0 {
        let rules = ["T1", "I"].map(|rule| format!("{rule} : {} ;\n", writer.body(2)));
        workspace.write(
            &format!("{name}Base.g4"),
            format!("lexer grammar {name}Base;\n{}", rules.concat()),
        );
        text += &format!("import {name}Base;\n");
    }
    if is_combined {
        text += &format!(
            "start : {} (T0 | {})* ;\nC : 'c' ;\n",
            writer.pick(&["'c'", "'ab'"]),
            writer.pick(&["'b'", "'aB'", "'c'"])
        );
    }
    text += &format!("fragment F : {} ;\n", writer.body(1));
    writer.names.push("F".to_owned());
    text += &writer.rule("T0", &["channel(HIDDEN)"]);
    for number in 1..writer.rng.u32(2..5) {
        text += &writer.rule(&format!("T{number}"), &commands);
    }
    if !is_combined {
        text +=
            &format!("mode M;\n{}{}", writer.rule("M0", &commands), writer.rule("M1", &commands));
        text += writer.pick(&["", "", "END : EOF -> popMode ;\n"]);
    }
    workspace.write(&format!("{name}.g4"), text);
}

/// Each grammar's text, what regeq reads, its inputs, and ANTLR's tokens for those.
type Trial = (String, Grammar, Vec<String>, Vec<Option<Vec<Token>>>);

fn trials(count: usize, has_recursion: bool) -> Vec<Trial> {
    let (workspace, mut rng) = (Workspace::new(), Rng::with_seed(seed()));
    let cases = (0..count).map(|number| {
        write_grammar(&workspace, &format!("G{number}"), has_recursion, &mut rng);
        let mut input = |_| {
            (0..rng.u32(1..9))
                .map(|_| {
                    rng.choice(["a", "a", "a", "b", "b", "b", "c", "A", "B", "\n", "É", "😀"])
                        .unwrap()
                })
                .collect()
        };
        (
            workspace.path().join(format!("G{number}.g4")),
            (0..40).map(&mut input).collect::<Vec<String>>(),
        )
    });
    let cases = cases.collect_vec();
    let lines = cases.iter().map(|(path, inputs)| {
        serde_json::json!({ "path": path, "inputs": inputs }).to_string() + "\n"
    });
    let run = Run::of(
        Command::new("node").arg("tokens.mjs").current_dir(&*DRIVER),
        lines.collect::<String>().as_bytes(),
    );
    assert_eq!((run.code, run.stdout.lines().count()), (0, count), "{}", run.stderr);
    let trials = cases.into_iter().zip(run.stdout.lines()).map(|((path, inputs), line)| {
        let (text, answer) = (
            std::fs::read_to_string(&path).unwrap(),
            serde_json::from_str::<Answer>(line).unwrap(),
        );
        assert_eq!(answer.error, None, "{text}");
        (
            text,
            GrammarOptions::new().limits(Limits::new().max_memory(1 << 20)).read(path).unwrap(),
            inputs,
            answer.scans,
        )
    });
    trials.collect()
}

static DRIVER: std::sync::LazyLock<std::path::PathBuf> = std::sync::LazyLock::new(|| {
    let folder = driver_folder("antlr");
    let run = Run::of(
        Command::new("npm")
            .args(["install", "--no-audit", "--no-fund", "--ignore-scripts"])
            .current_dir(&folder),
        b"",
    );
    assert_eq!(run.code, 0, "{}", run.stderr);
    folder
});

#[test]
#[ignore = "needs node and npm"]
fn random_grammars_scan_as_antlr_does() {
    let mut compared = 0;
    for (text, grammar, inputs, expected) in trials(300, false) {
        // A few have a huge automaton, or change mode in a way that is refused.
        let (Ok(_), Ok(snapshot)) = (grammar.lexer(), grammar.snapshot()) else { continue };
        let grammar = grammar.limits(Limits::new());
        let found = tokens(&grammar, &inputs);
        if snapshot.lines().count() < 120 {
            assert_eq!(tokens(&converted(&grammar), &inputs), found, "{text}");
        }
        for (input, found, expected) in itertools::izip!(&inputs, found, expected) {
            let Some(expected) = expected else { continue };
            assert_eq!(found, expected, "{input:?} in\n{text}");
            compared += 1;
        }
    }
    assert!(compared > 8000, "{compared}");
}

#[test]
#[ignore = "needs node and npm"]
fn a_token_that_antlr_gives_is_never_called_shadowed() {
    let mut shadowed = 0;
    for (text, grammar, _, scans) in trials(150, true) {
        let Ok(findings) = grammar.check() else { continue };
        let hidden = findings.warnings().filter(|finding| finding.kind == FindingKind::Shadowed);
        // Other rules may give `T0`, by its type.
        for name in hidden.map(|finding| &finding.rules[0].name).filter(|&name| name != "T0") {
            assert!(
                scans.iter().flatten().flatten().all(|token| token.0.as_ref() != Some(name)),
                "{name} in\n{text}"
            );
            shadowed += 1;
        }
    }
    assert!(shadowed > 3, "{shadowed}");
}
