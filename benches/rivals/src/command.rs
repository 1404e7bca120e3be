//! The command line, timed from outside.

use std::path::Path;
use std::process::Command;

use crate::measure::{peak_megabytes, regeq, root, show_time, usage};
use crate::{inputs, rules, specs};

fn ratio(what: &str, own: &mut Command, against: &str, other: &mut Command) {
    let (mut own_time, mut other_time) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..3 {
        let (a, b) = (usage(50, own), usage(50, other));
        assert!(a.code <= 1 && b.code <= 1, "{own:?} or {other:?} failed");
        (own_time, other_time) = (own_time.min(a.seconds), other_time.min(b.seconds));
    }
    println!(
        "| {what} | {} | {against} | {} | {:.3} |",
        show_time(own_time),
        show_time(other_time),
        own_time / other_time
    );
}

pub fn run(corpus: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).to_str().unwrap().to_owned()
    };
    println!("| command | time | beside | time | ratio of times |\n|---|---|---|---|---|");
    ratio(
        "comparing two small patterns",
        &mut regeq(&["gray|grey", "gr(a|e)y"]),
        "`--version`",
        &mut regeq(&["--version"]),
    );

    let rows = inputs::rows(corpus, "regexlib");
    let known: String = rows
        .iter()
        .filter(|row| row.get("expect").is_some())
        .map(|row| format!("{row}\n"))
        .collect();
    let batch = file("batch.jsonl", &known.repeat(10));
    let jobs = |count| regeq(&["dfa", "--stats", "--batch", &batch, "--jobs", count]);
    ratio("`--batch` of regexlib ten times over, 1 job", &mut jobs("1"), "2 jobs", &mut jobs("2"));

    let c = std::fs::read_to_string(root().join("examples/grammars/c.toml")).unwrap();
    let (old, new) = (
        file("old.toml", &c),
        file("new.toml", &c.replace("\"auto\"", "\"async\"").replace("[A-Za-z_]", "[A-Za-z_$]")),
    );
    ratio(
        "`lexer diff` of two C grammars",
        &mut regeq(&["lexer", "diff", &old, &new]),
        "`lexer build` of one",
        &mut regeq(&["lexer", "build", &old]),
    );

    let keywords = inputs::keyword_grammar(500);
    let (grammar, spec) = (
        file("keywords.toml", &keywords),
        file("keywords.re", &specs::re2c(&rules::read(&keywords), false)),
    );
    let mut build = regeq(&["lexer", "build", &grammar, "--emit", "c", "--style", "direct"]);
    ratio(
        "`lexer build`, 500 keywords and `\\p{XID_Continue}`",
        &mut build,
        "`re2c -8`",
        Command::new("re2c").args(["-8", &spec]),
    );

    println!("\n| command | exit | time | peak memory |\n|---|---|---|---|");
    for pattern in ["(a|b)*a(a|b){19}", "(a|b)*a(a|b){40}", "a{1000}{1000}{1000}"] {
        let mut command = regeq(&["dfa", "--stats", pattern]);
        let used = usage(1, &mut command);
        let pattern = pattern.replace('|', r"\|");
        println!(
            "| `dfa --stats '{pattern}'` | {} | {} | {:.0} MB |",
            used.code,
            show_time(used.seconds),
            peak_megabytes(&command)
        );
    }
}
