//! regeq-flex beside flex, on the same files and actions.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{best, output, regeq, root, show_time, usage};
use crate::{inputs, rules, specs};

const ROUNDS: usize = 9;

/// Times one pass over a file, from memory or with a second argument from a `FILE *`.
const MAIN: &str = r#"
int main(int argc, char **argv) {
    struct timespec start, end;
    FILE *file = fopen(argv[1], "rb");
    if (argc > 2) {
        yyin = file;
    } else {
        char *input = calloc(1 << 28, 1);
        yy_scan_buffer(input, fread(input, 1, (1 << 28) - 2, file) + 2);
    }
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (int kind; (kind = yylex()) != 0;) sum = sum * 3 + (unsigned)kind + (unsigned)yyleng;
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("%.9f %llu\n", (double)(end.tv_sec - start.tv_sec) + (end.tv_nsec - start.tv_nsec) / 1e9, sum);
}
"#;

/// Each token is returned, as to a parser.
fn specification(rules: &str) -> String {
    format!(
        "%option noyywrap 8bit never-interactive\n%{{\n#include <time.h>\nstatic unsigned long long sum;\n\
         #define EMIT(kind) return (kind) + 2\n%}}\n%%\n{rules}(?s:.) {{ EMIT(-1); }}\n%%\n{MAIN}"
    )
}

fn example_rules(name: &str) -> String {
    let text = std::fs::read_to_string(root().join(format!("examples/grammars/{name}.toml")));
    specs::flex_rules(&rules::read(&text.unwrap()))
}

struct Built {
    folder: tempfile::TempDir,
    generating: f64,
    compiling: f64,
}

impl Built {
    /// `generator` is a command with its options.
    fn new(generator: &str, rules: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("scan.l"), specification(rules)).unwrap();
        let words: Vec<_> = generator.split(' ').collect();
        let own = PathBuf::from(regeq(&[]).get_program()).with_file_name("regeq-flex");
        let mut generate =
            Command::new(if words[0] == "regeq-flex" { own } else { words[0].into() });
        let generating =
            usage(5, generate.args(&words[1..]).args(["-w", "scan.l"]).current_dir(&folder));
        assert_eq!(generating.code, 0);
        let mut compile = Command::new("cc");
        compile.args(["-O2", "lex.yy.c", "-o", "scan"]).current_dir(&folder);
        let (compiling, _) = best(2, 3.0, || output(&mut compile));
        Self { folder, generating: generating.seconds, compiling }
    }

    /// The seconds and the checksum.
    fn scan(&self, input: &Path, is_streamed: bool) -> (f64, u64) {
        let mut command = Command::new(self.folder.path().join("scan"));
        let printed = output(command.arg(input).args(is_streamed.then_some("stream")));
        let (seconds, checksum) = printed.trim().split_once(' ').unwrap();
        (seconds.parse().unwrap(), checksum.parse().unwrap())
    }
}

fn saved(input: &[u8]) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    file
}

pub fn run(_: &Path) {
    println!(
        "| MB/s | from | regeq-flex | flex -Cf | ratio | flex | ratio |\n|---|---|---|---|---|---|---|"
    );
    race("C headers", &example_rules("c"), inputs::c_headers().as_bytes());
    race("JSON", &example_rules("json"), inputs::json().as_bytes());
    race("C headers, with 100 more keywords", &with_keywords(100), inputs::c_headers().as_bytes());
    growth();
    println!(
        "\n| rules | generating | flex | ratio | `cc -O2` | flex's | ratio |\n|---|---|---|---|---|---|---|"
    );
    building("JSON", &example_rules("json"));
    building("C", &example_rules("c"));
    for count in [20, 100, 700] {
        building(&format!("{count} keywords, and C"), &with_keywords(count));
    }
}

/// Keywords in any case cannot be looked up, so they make the automaton too large for direct code.
fn with_keywords(count: usize) -> String {
    let mut rules = String::new();
    for (number, word) in inputs::words(count).iter().enumerate() {
        _ = writeln!(rules, "(?i:{word}) EMIT({number});");
    }
    rules + &example_rules("c")
}

fn race(title: &str, rules: &str, input: &[u8]) {
    let file = saved(input);
    let scanners = ["regeq-flex", "flex -Cf", "flex"].map(|generator| Built::new(generator, rules));
    for (from, is_streamed) in [("memory", false), ("`FILE *`", true)] {
        let mut least = [f64::INFINITY; 3];
        // They take turns, so that a slow spell of the machine hits all alike.
        for _ in 0..ROUNDS {
            let results = scanners.each_ref().map(|scanner| scanner.scan(file.path(), is_streamed));
            assert!(results.iter().all(|&(_, checksum)| checksum == results[0].1));
            least = [0, 1, 2].map(|index| least[index].min(results[index].0));
        }
        let [own, full, usual] = least.map(|seconds| input.len() as f64 / 1e6 / seconds);
        println!(
            "| {title} | {from} | {own:.0} | {full:.0} | {:.2} | {usual:.0} | {:.2} |",
            own / full,
            own / usual
        );
    }
}

fn growth() {
    println!("\n| from a `FILE *` | bytes | time | at ten times | ratio |\n|---|---|---|---|---|");
    let scanner = Built::new("regeq-flex", &example_rules("c"));
    for (title, piece, size) in
        [("`/* ` repeated", "/* ", 3_000_000), ("one token", "x", 10_000_000)]
    {
        let [small, large] = [size, 10 * size].map(|size| {
            let file = saved(piece.repeat(size / piece.len()).as_bytes());
            (0..3).map(|_| scanner.scan(file.path(), true).0).fold(f64::INFINITY, f64::min)
        });
        println!(
            "| {title} | {size} | {} | {} | {:.1} |",
            show_time(small),
            show_time(large),
            large / small
        );
    }
}

fn building(title: &str, rules: &str) {
    let [own, flex] = ["regeq-flex", "flex"].map(|generator| Built::new(generator, rules));
    let cells = |own: f64, flex: f64| {
        format!("{} | {} | {:.2}", show_time(own), show_time(flex), own / flex)
    };
    println!(
        "| {title} | {} | {} |",
        cells(own.generating, flex.generating),
        cells(own.compiling, flex.compiling)
    );
}
