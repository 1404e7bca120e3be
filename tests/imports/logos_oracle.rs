//! Random enums and inputs, scanned by logos itself.

use std::process::Command;

use fastrand::Rng;
use itertools::Itertools;
use regeq::{FindingKind, Grammar};

use crate::common::Run;
use crate::scanning::{Token, converted, driver_folder, seed, tokens};

fn pattern(rng: &mut Rng, atoms: &[&str], depth: u32) -> String {
    let (kind, repeat) = (
        if depth == 0 { 0 } else { rng.u32(..8) },
        rng.choice(["*", "+", "?", "*?", "+?", "{2}", "{1,2}"]).unwrap(),
    );
    let mut part = || pattern(rng, atoms, depth - 1);
    match kind {
        1..=3 => format!("{}{}", part(), part()),
        4 => format!("({}|{})", part(), part()),
        5 | 6 => format!("{}({}){repeat}", part(), part()),
        _ => atoms[rng.usize(..atoms.len())].to_owned(),
    }
}

/// On one line.
fn random_enum(rng: &mut Rng) -> String {
    let is_over_bytes = rng.u32(..4) == 0;
    let atoms = ["a", "b", "a", "b", "k", "[ab]", "[^a]", ".", "é", "[é-ü]", "(?i:b)", "(?&sub)"];
    let mut text = format!(
        "#[derive(Logos, Debug)] #[logos(subpattern sub = \"{}\")] ",
        pattern(rng, &atoms[..6], 1)
    );
    if is_over_bytes {
        text += "#[logos(utf8 = false)] ";
    }
    text += rng
        .choice(["", "#[logos(skip \" \")] ", "#[logos(skip(\" +|kk\", priority = 9))] "])
        .unwrap();
    text += "pub enum Token { ";
    for variant in 0..rng.u32(2..6) {
        for _ in 0..rng.choice([1, 1, 2]).unwrap() {
            let callback = rng
                .choice([
                    "",
                    "",
                    "",
                    "",
                    ", logos::skip",
                    ", |lex| { lex.slice(); }",
                    ", callback = |_| logos::Skip",
                ])
                .unwrap();
            let case = rng.choice(["", "", "", ", ignore(case)"]).unwrap();
            let priority =
                if rng.bool() { format!(", priority = {}", rng.u32(..9)) } else { String::new() };
            text += &match rng.u32(..8) {
                0 | 1 => format!(
                    "#[token(\"{}\"{callback}{priority}{case})] ",
                    rng.choice(["a", "ab", "é", "k.", "aba"]).unwrap()
                ),
                2 if is_over_bytes => format!(
                    "#[regex(b\"{}\"{callback}{priority}, allow_greedy = true{case})] ",
                    pattern(rng, &["a", "k", ".", r"\xC3", "[^a]"], 2)
                ),
                _ => format!(
                    "#[regex(\"{}\"{callback}{priority}, allow_greedy = true{case})] ",
                    pattern(rng, &atoms, 2)
                ),
            };
        }
        text += &format!("V{variant}, ");
    }
    text + "}"
}

#[test]
#[ignore = "builds a program with logos"]
fn random_enums_scan_as_logos_does() {
    let mut rng = Rng::with_seed(seed());
    let enums = (0..200).map(|_| random_enum(&mut rng)).collect_vec();
    let letters = ["a", "a", "a", "b", "b", "k", "A", "B", "\u{212A}", "é", "É", ".", " ", "😀"];
    let inputs = (0..100)
        .map(|_| (0..rng.u32(1..8)).map(|_| rng.choice(letters).unwrap()).collect::<String>())
        .collect_vec();
    let folder = driver_folder("logos");
    std::fs::write(folder.join("enums.txt"), enums.join("\n")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    let run = Run::of(
        cargo.args(["run", "-q", "--target-dir", "target"]).current_dir(folder),
        inputs.join("\n").as_bytes(),
    );
    assert_eq!((run.code, run.stdout.lines().count()), (0, enums.len()), "{}", run.stderr);

    let mut accepted = 0;
    for (source, line) in enums.iter().zip(run.stdout.lines()) {
        let expected: Option<Vec<Vec<Token>>> = serde_json::from_str(line).unwrap();
        let grammar = Grammar::parse_logos(source).unwrap();
        let is_rejected =
            grammar.check().unwrap().warnings().any(|warning| {
                matches!(warning.kind, FindingKind::Overlap | FindingKind::EmptyMatch)
            });
        assert_eq!(is_rejected, expected.is_none(), "{source}");
        let Some(expected) = expected else { continue };
        let found = tokens(&grammar, &inputs);
        for (input, found, expected) in itertools::izip!(&inputs, &found, &expected) {
            assert_eq!(found, expected, "{input:?} in {source}");
        }
        assert_eq!(tokens(&converted(&grammar), &inputs), found, "{source}");
        accepted += 1;
    }
    assert!((80..190).contains(&accepted), "{accepted}");
}
