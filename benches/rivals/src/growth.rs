//! Time and memory at ten times the size.

use std::fmt::Write;
use std::path::Path;

use crate::inputs;
use crate::measure::{peak_megabytes, regeq, root, show_time, usage};

/// A random complete DFA over two letters, as CSV.
fn random_dfa(states: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut text = String::from("state,a,b\n->");
    for state in 0..states {
        let mark = if rng.bool() { "*" } else { "" };
        _ = writeln!(text, "{mark}q{state},q{},q{}", (state + 1) % states, rng.usize(..states));
    }
    text
}

/// Each look-around excludes another number.
fn looks(count: usize, before: &str, after: &str) -> String {
    (0..count).map(|number| format!("{before}{number}{after}")).collect()
}

fn fragments(count: usize) -> String {
    let uses: String = (0..count).map(|number| format!("(?&f{number})")).collect();
    let mut text = format!("rules = [{{ name = 'A', regex = '{uses}' }}]\n[fragments]\n");
    for number in 0..count {
        _ = writeln!(text, "f{number} = '[a-z]{}'", number % 10);
    }
    text
}

pub fn run(_: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let grammar = root().join("examples/grammars/c.toml");
    let (dfa, scan) = (["dfa", "--stats", "-f"], ["lexer", "run", grammar.to_str().unwrap()]);
    let headers = inputs::c_headers().replace(|c: char| !c.is_ascii(), "?");
    let row = "{\"left\": \"[a-z]+@[a-z]+\\\\.com\", \"right\": \"\\\\w+@\\\\w+\\\\.com\"}\n";
    type Case<'a> = (&'a str, usize, &'a [&'a str], &'a dyn Fn(usize) -> String);
    let cases: [Case; 12] = [
        ("words in a union", 10_000, &dfa, &|n| inputs::words(n).join("|")),
        ("keywords in a lexer", 1_000, &["lexer", "build"], &inputs::keyword_grammar),
        ("n in `\\w{n}`", 50_000, &dfa, &|n| format!(r"\w{{{n}}}")),
        ("n in `.*a.{0,n}b`", 20_000, &dfa, &|n| format!(".*a.{{0,{n}}}b")),
        ("n in `(.*a){n}`", 20_000, &dfa, &|n| format!("(.*a){{{n}}}")),
        ("look-aheads, all different", 1_000, &dfa, &|n| looks(n, "(?!", ")[a-z]")),
        ("look-behinds, all different", 1_000, &dfa, &|n| looks(n, "[a-z](?<!", ")")),
        ("fragments in one pattern", 1_000, &["lexer", "build"], &fragments),
        ("states in a DFA file", 100_000, &dfa, &random_dfa),
        ("rows in a batch", 2_000, &["compare", "--jobs", "1", "--batch"], &|n| row.repeat(n)),
        ("bytes of C scanned", 1_500_000, &scan, &|n| headers[..n.min(headers.len())].to_owned()),
        ("bytes of `/* ` scanned", 300_000, &scan, &|n| "/* ".repeat(n / 3)),
    ];
    println!("| what grows | from | time | at ten times | ratio | memory | at ten times | ratio |");
    println!("|---|---|---|---|---|---|---|---|");
    for (title, size, command, make) in cases {
        let [small, large] = [size, 10 * size].map(|size| {
            let path = folder.path().join("input");
            std::fs::write(&path, make(size)).unwrap();
            let mut command = regeq(command);
            let used = usage(5, command.arg(path));
            assert!(used.code <= 1, "{title} failed at {size}");
            (used.seconds, peak_megabytes(&command))
        });
        println!(
            "| {title} | {size} | {} | {} | {:.1} | {:.0} MB | {:.0} MB | {:.1} |",
            show_time(small.0),
            show_time(large.0),
            large.0 / small.0,
            small.1,
            large.1,
            large.1 / small.1
        );
    }
}
