//! Scanners on the same rules and input. A checksum of every token shows that they agree.

use std::path::Path;
use std::process::Command;

use logos::Logos;
use regeq::{Emit, Grammar, Style};
use tempfile::NamedTempFile;

use crate::measure::{best, geometric_mean, output};
use crate::{inputs, rules, specs};

// Clippy takes the arguments of logos for repeated attributes.
#[allow(clippy::duplicated_attributes)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/scanners.rs"));
}

const ROUNDS: usize = 25;

/// The contestants whose speeds are set against each other.
const PAIRS: [(&str, &str); 3] =
    [("regeq C", "re2c -b -g"), ("regeq Rust", "logos"), ("regeq library", "flex -Cf")];

/// The megabytes a second of each contestant.
type Speeds = Vec<(&'static str, f64)>;

/// Scans the input once, and gives the seconds and the checksum.
type Contestant<'a> = (&'static str, Box<dyn Fn() -> (f64, u64) + 'a>);

/// One grammar and one input.
struct Race<'a> {
    name: &'a str,
    bytes: usize,
    contestants: Vec<Contestant<'a>>,
    /// The compiled contestants read it.
    _input_file: NamedTempFile,
}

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
                    generated::$module::$lexer::new(input)
                        .fold(0, |sum, t| add(sum, t.kind.map(|k| k as usize), t.start, t.end))
                }
            };
        }
        let logos = move || {
            let tokens = generated::$module::Rival::lexer(input).spanned();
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
    let (c, json, sql, python) =
        (inputs::c_headers(), inputs::json(), inputs::sql(), inputs::python());
    let races = [
        race("c", true, &c, rust_contestants!(c, c.as_bytes())),
        race("c", false, &c, rust_contestants!(c_whole, c.as_bytes())),
        race("json", true, &json, rust_contestants!(json, json.as_str())),
        race("json", false, &json, rust_contestants!(json_whole, json.as_str())),
        race("sql", true, &sql, rust_contestants!(sql, sql.as_bytes())),
        race("sql", false, &sql, rust_contestants!(sql_whole, sql.as_bytes())),
        race("python", true, &python, rust_contestants!(python, python.as_str())),
        race("python", false, &python, rust_contestants!(python_whole, python.as_str())),
    ];
    let races = speeds(&races);
    let heads = rules::GRAMMARS.map(|(name, _)| format!(" {name} | all tokens |")).concat();
    println!("| MB/s |{heads}\n|{}", "---|".repeat(1 + races.len()));
    for (index, (name, _)) in races[0].iter().enumerate() {
        println!(
            "| {name} |{}",
            races.each_ref().map(|race| format!(" {:.0} |", race[index].1)).concat()
        );
    }
    println!("\n| Ratio |{heads} geometric mean |\n|{}", "---|".repeat(2 + races.len()));
    for (own, rival) in PAIRS {
        let speed = |race: &Speeds, name| race.iter().find(|entry| entry.0 == name).unwrap().1;
        let ratios = races.each_ref().map(|race| speed(race, own) / speed(race, rival));
        let cells = ratios.map(|ratio| format!(" {ratio:.2} |")).concat();
        println!("| {own} to {rival} |{cells} {:.2} |", geometric_mean(ratios.into_iter()));
    }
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

fn race<'a>(name: &'a str, skips: bool, input: &'a str, rust: [Contestant<'a>; 3]) -> Race<'a> {
    let (_, path) = rules::GRAMMARS.into_iter().find(|grammar| grammar.0 == name).unwrap();
    let text = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let text = rules::for_racing(&text, skips);
    let (grammar, rules) = (Grammar::parse(&text).unwrap(), rules::read(&text));
    let file = NamedTempFile::new().unwrap();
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
    let library = move || {
        lexer.tokens(input).fold(0, |sum, t| add(sum, t.kind(), t.span().start, t.span().end))
    };
    let mut contestants = vec![own("regeq C", Style::Direct), own("regeq C, table", Style::Table)];
    contestants.push(rival("re2c -b -g", specs::re2c(&rules, true)));
    contestants.extend(rust);
    contestants.push(in_process("regeq library", library));
    contestants
        .extend([rival("flex -Cf", specs::flex(&rules)), rival("flex", specs::flex(&rules))]);
    Race { name, bytes: input.len(), contestants, _input_file: file }
}

/// The contestants of all races take turns, so that a slow spell of the machine spoils only a few
/// of the rounds of each.
fn speeds<const N: usize>(races: &[Race; N]) -> [Speeds; N] {
    let mut speeds: [Speeds; N] = races
        .each_ref()
        .map(|race| race.contestants.iter().map(|&(name, _)| (name, 0.0)).collect());
    for _ in 0..ROUNDS {
        for (race, speeds) in races.iter().zip(&mut speeds) {
            let mut first_checksum = None;
            for ((name, scan), (_, speed)) in race.contestants.iter().zip(speeds) {
                let (seconds, checksum) = scan();
                let expected = *first_checksum.get_or_insert(checksum);
                assert_eq!(checksum, expected, "{name} gives other tokens for {}", race.name);
                *speed = speed.max(race.bytes as f64 / 1e6 / seconds);
            }
        }
    }
    speeds
}
