//! Scanners on the same rules and input. A checksum of every token shows that they agree.

use std::path::Path;
use std::process::Command;

use logos::Logos;
use regeq::{Emit, Grammar, Style};

use crate::measure::{best, output, root};
use crate::{inputs, rules, specs};

// Clippy takes the arguments of logos for repeated attributes.
#[allow(clippy::duplicated_attributes)]
mod c {
    include!(concat!(env!("OUT_DIR"), "/c.rs"));
}
mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

const ROUNDS: usize = 15;

/// Scans the input once, and gives the seconds and the checksum.
type Contestant<'a> = (&'static str, Box<dyn Fn() -> (f64, u64) + 'a>);

/// As `TOKEN` in driver.c.
#[inline]
fn add(sum: u64, kind: Option<usize>, start: usize, end: usize) -> u64 {
    sum.wrapping_mul(3).wrapping_add((kind.map_or(0, |kind| kind + 1) + start + end) as u64)
}

fn in_process<'a>(name: &'static str, scan: impl Fn() -> u64 + 'a) -> Contestant<'a> {
    (name, Box::new(move || best(1, 0.0, &scan)))
}

macro_rules! rust_contestants {
    ($module:ident, $input:expr) => {{
        let input = $input;
        macro_rules! generated {
            ($lexer:ident) => {
                move || {
                    $module::$lexer::new(input)
                        .fold(0, |sum, t| add(sum, t.kind.map(|k| k as usize), t.start, t.end))
                }
            };
        }
        let logos = move || {
            let tokens = $module::Rival::lexer(input).spanned();
            tokens.fold(0, |sum, (kind, at)| {
                add(sum, kind.ok().map(|k| k as usize), at.start, at.end)
            })
        };
        [
            in_process("regeq Rust", generated!(Lexer)),
            in_process("regeq Rust, table", generated!(TableLexer)),
            in_process("logos", logos),
        ]
    }};
}

pub fn run(_: &Path) {
    let (headers, records) = (inputs::c_headers(), inputs::json());
    race("c", &headers, rust_contestants!(c, &headers[..]));
    race("json", &records, rust_contestants!(json, std::str::from_utf8(&records).unwrap()));
}

/// Compiles `scanner.c`, which `generate` makes in a folder of its own, with the driver.
fn compiled(name: &'static str, input: &Path, generate: impl Fn(&Path)) -> Contestant<'static> {
    let (folder, input) = (tempfile::tempdir().unwrap(), input.to_owned());
    std::fs::write(folder.path().join("driver.c"), include_str!("driver.c")).unwrap();
    generate(folder.path());
    output(Command::new("cc").args(["-O2", "driver.c", "-o", "driver"]).current_dir(&folder));
    let scan = move || {
        let printed = output(Command::new(folder.path().join("driver")).arg(&input));
        let (seconds, checksum) = printed.trim().split_once(' ').unwrap();
        (seconds.parse().unwrap(), checksum.parse().unwrap())
    };
    (name, Box::new(scan))
}

fn race(name: &str, input: &[u8], rust: [Contestant; 3]) {
    let text =
        std::fs::read_to_string(root().join(format!("examples/grammars/{name}.toml"))).unwrap();
    let (grammar, rules) = (Grammar::parse(&text).unwrap(), rules::read(&text));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let own = |name, style| {
        compiled(name, file.path(), |folder| {
            let scan = "static uint64_t scan(unsigned char *input, size_t length) {
            scanner_lexer lx; scanner_token t; uint64_t sum = 0; scanner_init(&lx, input, length);
            while (scanner_next(&lx, &t)) TOKEN(t.kind, t.start, t.end);
            return sum; }\n";
            std::fs::write(
                folder.join("scanner.c"),
                grammar.emit(&Emit::c().style(style)).unwrap() + scan,
            )
            .unwrap();
        })
    };
    let rival = |name: &'static str, spec: String| {
        compiled(name, file.path(), |folder| {
            std::fs::write(folder.join("spec"), &spec).unwrap();
            let words: Vec<_> = name.split(' ').collect();
            output(
                Command::new(words[0])
                    .args(&words[1..])
                    .args(["-o", "scanner.c", "spec"])
                    .current_dir(folder),
            );
        })
    };
    let lexer = grammar.lexer().unwrap();
    let library =
        || lexer.tokens(input).fold(0, |sum, t| add(sum, t.kind(), t.span().start, t.span().end));
    let mut contestants = vec![own("regeq C", Style::Direct), own("regeq C, table", Style::Table)];
    contestants.push(rival("re2c -b -g", specs::re2c(&rules, true)));
    contestants.extend(rust);
    contestants.push(in_process("regeq library", library));
    contestants
        .extend([rival("flex -Cf", specs::flex(&rules)), rival("flex", specs::flex(&rules))]);

    // They take turns, so that a slow spell of the machine hits all alike.
    let mut results = vec![(f64::INFINITY, 0); contestants.len()];
    for _ in 0..ROUNDS {
        for ((_, scan), result) in contestants.iter().zip(&mut results) {
            let (seconds, checksum) = scan();
            *result = (result.0.min(seconds), checksum);
        }
    }
    let megabytes = input.len() as f64 / 1e6;
    println!(
        "| {name}, {} rules, {megabytes:.1} MB | MB/s | same tokens |\n|---|---|---|",
        rules.rules.len()
    );
    for ((name, _), (seconds, checksum)) in contestants.iter().zip(&results) {
        println!(
            "| {name} | {:.0} | {} |",
            megabytes / seconds,
            if *checksum == results[0].1 { "yes" } else { "NO" }
        );
    }
    let time = |wanted: &str| results[contestants.iter().position(|c| c.0 == wanted).unwrap()].0;
    for (own, rival) in [
        ("regeq C", "re2c -b -g"),
        ("regeq C", "logos"),
        ("regeq Rust", "logos"),
        ("regeq library", "flex -Cf"),
    ] {
        println!("{own} / {rival}: {:.2}", time(rival) / time(own));
    }
    println!();
}
