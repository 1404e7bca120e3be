//! The generated scanners, compiled and run against the naive tokeniser.

use std::process::Command;

use regeq::{Emit, Grammar, Style};

use crate::common::{Run, Workspace};
use crate::model::{MODES, Scan, Scanned};
use crate::scanners::{CASES, Case, cases};

/// Too long for the naive tokeniser, and too short for the library, which stands in, to use windows.
const LONG_INPUT: usize = 800;

/// One way to generate a scanner for a case.
struct Variant<'c> {
    case: &'c Case,
    number: usize,
    style: Style,
    tells_rules: bool,
    /// The mode in which the driver starts it.
    mode: usize,
    /// The naive tokeniser knows only the default. For the others the library stands in, which is
    /// held against logos and ANTLR themselves.
    recovery: Option<&'static str>,
}

fn variants(cases: &[Case]) -> Vec<Variant<'_>> {
    let styled = cases.iter().flat_map(|case| [(case, Style::Direct), (case, Style::Table)]);
    let variants = styled.enumerate().map(|(number, (case, style))| {
        let has_second_mode = case.model.rules.iter().any(|rule| rule.modes.contains(&1));
        let mode = usize::from(has_second_mode && number % 3 == 0);
        let recovery = [Some("prefix"), Some("past-prefix")].get(number % 7).copied().flatten();
        Variant { case, number, style, tells_rules: number % 5 < 2, mode, recovery }
    });
    variants.collect()
}

impl Variant<'_> {
    fn grammar(&self) -> Grammar {
        Grammar::parse(&format!(
            "recovery = '{}'\n{}",
            self.recovery.unwrap_or("character"),
            self.case.toml()
        ))
        .unwrap()
    }

    /// The last is long, and made of pieces of the others.
    fn inputs(&self) -> Vec<Vec<u8>> {
        let mut inputs: Vec<_> = self.case.inputs.iter().map(|(input, _)| input.clone()).collect();
        let pieces = inputs.iter().rev().flat_map(|input| input.iter().take(40));
        inputs.push(pieces.cycle().take(LONG_INPUT).copied().collect());
        inputs
    }

    fn library_scan(&self, input: &[u8]) -> Scan {
        let lexer = self.grammar().lexer().unwrap();
        let mut scanner = lexer.tokens(input);
        scanner.set_mode(MODES[self.mode]).unwrap();
        let tokens = scanner.by_ref().map(|token| Scanned {
            token: (token.name().map(str::to_owned), token.span().start, token.span().end),
            rule: token.rule(),
            is_skipped: false,
        });
        let number = |name| MODES.iter().position(|&known| known == name).unwrap();
        Scan {
            tokens: tokens.collect(),
            mode: number(scanner.mode()),
            open_mode: scanner.open_mode().map(number),
        }
    }

    /// Its stream has a small buffer at first, so that short inputs make that move and grow. Its
    /// lanes are short, so that the longer inputs have several windows.
    fn source(&self, emit: Emit) -> String {
        let text =
            self.grammar().emit(&emit.style(self.style).rule_numbers(self.tells_rules)).unwrap();
        assert!(text.contains(": 16384;") || text.contains("max(16384)"));
        assert_eq!(
            text.contains("LANE_ 512") || text.contains("usize = 512;"),
            self.style == Style::Direct
        );
        let text = text.replace("LANE_ 512", "LANE_ 32").replace("usize = 512;", "usize = 64;");
        let capacity = if self.number.is_multiple_of(4) { 256 } else { 4 };
        text.replace(": 16384;", &format!(": {capacity};"))
            .replace("max(16384)", &format!("max({capacity})"))
    }

    fn expected_output(&self) -> String {
        let (model, oracle) = (&self.case.model, self.case.model.oracle());
        let outputs = self.inputs().into_iter().map(|input| {
            let input = &input[..];
            let place = |offset: usize| {
                let lines: Vec<_> = input[..offset].split(|&byte| byte == b'\n').collect();
                let last = lines[lines.len() - 1];
                let characters =
                    last.utf8_chunks().map(|c| c.valid().chars().count() + c.invalid().len()).sum();
                format!("{}.{}", lines.len(), 1 + if model.bytes { last.len() } else { characters })
            };
            let show = |Scanned { token: (kind, start, end), rule, .. }: &Scanned| {
                let rule = rule
                    .filter(|_| self.tells_rules)
                    .map_or(String::new(), |rule| format!("r{rule}"));
                format!(
                    "{}:{start}:{end}@{}-{}{rule} ",
                    kind.as_deref().unwrap_or("-"),
                    place(*start),
                    place(*end)
                )
            };
            let scan = if self.recovery.is_some() || input.len() == LONG_INPUT {
                self.library_scan(input)
            } else {
                oracle.scan(input, self.mode, true)
            };
            let open = scan.open_mode.map_or("-", |mode| MODES[mode]);
            format!("{}{} {open}|", scan.reported().map(show).collect::<String>(), MODES[scan.mode])
                .repeat(5)
        });
        outputs.collect()
    }
}

fn succeed(workspace: &Workspace, program: &str, arguments: &[&str]) -> String {
    let run = Run::of(Command::new(program).args(arguments).current_dir(workspace.path()), b"");
    assert_eq!((run.code, run.stderr.as_str()), (0, ""), "{program} {arguments:?}");
    run.stdout
}

fn run_driver(workspace: &Workspace) -> String {
    succeed(workspace, workspace.path().join("driver").to_str().unwrap(), &[])
}

fn assert_output(workspace: &Workspace, variants: &[Variant]) {
    let output = run_driver(workspace);
    let outputs: Vec<_> = output.split_terminator('#').collect();
    assert_eq!(outputs.len(), variants.len());
    for (variant, output) in variants.iter().zip(outputs) {
        assert_eq!(
            output,
            variant.expected_output(),
            "{:?}\n{}",
            variant.style,
            variant.case.toml()
        );
    }
}

fn check_c(cases: &[Case], compilers: &[&[&str]]) {
    let (workspace, variants) = (Workspace::new(), variants(cases));
    let (mut code, mut calls) = (include_str!("drivers/prelude.c").to_owned(), String::new());
    for variant in &variants {
        let (p, rules) = (format!("s{}", variant.number), u8::from(variant.tells_rules));
        workspace.write(&format!("{p}.h"), variant.source(Emit::c().prefix(&p)));
        code += &format!(
            "#include \"{p}.h\"\n#define P(name) {p}##name\n#define RULES {rules}\n#include \"each.c\"\n"
        );
        let mode = format!("S{}_MODE_{}", variant.number, MODES[variant.mode].to_uppercase());
        for input in variant.inputs() {
            let literal: String = input.iter().map(|byte| format!("\\{byte:03o}")).collect();
            calls += &format!("{p}run(\"{literal}\", {}, {mode});\n", input.len());
        }
        calls += "putchar('#');\n";
    }
    workspace.write("each.c", include_str!("drivers/driver.c"));
    workspace.write("driver.c", format!("{code}int main(void) {{\n{calls}return 0;\n}}\n"));
    for compiler in compilers {
        let strict = "-Wall -Wextra -pedantic -Wconversion -Wshadow -Werror driver.c -o driver";
        succeed(
            &workspace,
            compiler[0],
            &[&compiler[1..], &Vec::from_iter(strict.split(' '))].concat(),
        );
        assert_output(&workspace, &variants);
    }
}

/// The scanners are a `no_std` crate of their own, and the driver another.
fn check_rust(cases: &[Case], compiler: &str, options: &[&str]) {
    let (workspace, variants) = (Workspace::new(), variants(cases));
    let mut library = String::from("#![no_std]\n#![forbid(unsafe_code)]\n");
    let mut calls = String::new();
    for variant in &variants {
        let name = format!("s{}", variant.number);
        let (prefix, emit) = if variant.number % 3 == 0 {
            ("Own", Emit::rust().prefix("own"))
        } else {
            ("", Emit::rust())
        };
        workspace.write(&format!("{name}.rs"), variant.source(emit));
        library += &match prefix {
            "" => format!("pub mod {name};\n"),
            _ => format!("pub mod {name} {{ include!(\"{name}.rs\"); }}\n"),
        };
        let inputs = variant
            .inputs()
            .into_iter()
            .map(|input| format!("&b\"{}\"[..],", input.escape_ascii()));
        let mode = format!("scanners::{name}::{prefix}Mode::{}", ["Main", "One"][variant.mode]);
        let rule = if variant.tells_rules { "told" } else { "untold" };
        calls += &format!(
            "{{ run!({name}, {prefix}Lexer, {prefix}Stream, {mode}, {rule}, &[{}]); }}\n",
            inputs.collect::<String>()
        );
    }
    let driver = format!("{}\nfn main() {{\n{calls}}}\n", include_str!("drivers/driver.rs.in"));
    workspace.write("scanners.rs", library).write("driver.rs", driver);
    succeed(
        &workspace,
        compiler,
        &[&["--crate-type=lib", "-Dwarnings", "scanners.rs"], options].concat(),
    );
    succeed(
        &workspace,
        "rustc",
        &["--edition=2021", "--extern=scanners=libscanners.rlib", "driver.rs"],
    );
    assert_output(&workspace, &variants);
}

#[test]
fn the_c_scanners_agree() {
    let looks_up_keywords =
        |case: &Case| case.grammar().emit(&Emit::c()).unwrap().contains("word0_");
    assert!(CASES.iter().any(looks_up_keywords));
    check_c(&CASES, &[&["cc", "-std=c99"]]);
}

#[test]
fn the_rust_scanners_agree() {
    check_rust(&CASES, "rustc", &["--edition=2024"]);
}

#[test]
#[ignore = "needs g++ and the sanitisers"]
fn the_c_scanners_are_clean_under_sanitisers_and_as_cpp() {
    let sanitised =
        ["cc", "-std=c99", "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
    let portable = ["cc", "-std=c99", "-O2", "-U__SSE2__"];
    // A processor without AVX-512 is made out of any by hiding that.
    let narrow = ["g++", "-x", "c++", "-std=c++11", "-D__builtin_cpu_supports(x)=0"];
    check_c(&cases(3, 12), &[&sanitised, &portable, &narrow]);
}

#[test]
#[ignore = "needs clippy"]
fn the_rust_scanners_are_clean_under_clippy() {
    check_rust(
        &cases(4, 25),
        "clippy-driver",
        &["--edition=2018", "-Dclippy::all", "-Dclippy::pedantic", "-O"],
    );
}

const WORDS: &str =
    "rules = [{ name = 'WORD', regex = '[a-z]+' }, { name = 'END', literal = ';' }]";

/// Four megabytes pass through the first buffer, a finished token is given before more is read,
/// and one that a failure cuts short is not given.
#[test]
fn a_stream_in_c_holds_one_token_and_waits_for_no_more() {
    let program = r#"
        #include <stdio.h>
        #include <stdlib.h>
        #include "scanner.h"
        static size_t reads, given, largest;
        static void *resize(void *block, size_t size) { return realloc(block, largest = size); }
        static size_t give(void *context, unsigned char *buffer, size_t size) {
            size_t count;
            (void)context;
            if (reads++, given == 4000002) return SCANNER_READ_ERROR;
            for (count = 0; count < 4 && count < size && given < 4000002; count++) buffer[count] = "abc;"[given++ % 4];
            return count;
        }
        int main(void) {
            scanner_stream s; scanner_token t; size_t count = 0, early = 0;
            scanner_stream_init(&s, give, NULL, resize);
            while (scanner_stream_next(&s, &t)) if (++count == 2) early = reads;
            printf("%zu %zu %zu %d", largest, early, count, scanner_stream_failed(&s));
            scanner_stream_release(&s, free);
        }"#;
    let workspace = Workspace::new();
    workspace
        .write("scanner.h", Grammar::parse(WORDS).unwrap().emit(&Emit::c()).unwrap())
        .write("driver.c", program);
    succeed(&workspace, "cc", &["driver.c", "-o", "driver"]);
    assert_eq!(run_driver(&workspace), "16384 1 2000000 1");
}

/// A program from before there were modes and locations may have types of those names.
#[test]
fn the_added_names_give_way_in_rust() {
    let program = r#"
        include!("scanner.rs");
        struct Mode; struct Location; struct Stream;
        fn main() { let _ = (Mode, Location, Stream); print!("{}", Lexer::new("a;").count()); }"#;
    let workspace = Workspace::new();
    workspace
        .write("scanner.rs", Grammar::parse(WORDS).unwrap().emit(&Emit::rust()).unwrap())
        .write("driver.rs", program);
    succeed(&workspace, "rustc", &["--edition=2021", "driver.rs"]);
    assert_eq!(run_driver(&workspace), "2");
}

/// A large automaton gets tables and a window by default, and these have the window's real size.
#[test]
fn a_large_automaton_scans_long_input_in_windows() {
    let rules = "rules = [{ name = 'A', regex = '[ab]*a[ab]{10}' }, { name = 'B', regex = '[ab]+' }, { name = 'S', regex = ' +', skip = true }]";
    let (grammar, mut rng) = (Grammar::parse(rules).unwrap(), fastrand::Rng::with_seed(8));
    let input: Vec<u8> = (0..20_000).map(|_| b"aaaabbbbbb ?"[rng.usize(..12)]).collect();
    let lexer = grammar.lexer().unwrap();
    let (mut stream, mut expected) = (lexer.stream(&input[..]), String::new());
    while let Some((token, _)) = stream.next_token().unwrap() {
        expected += &format!("{}:{:?} ", token.name().unwrap_or("-"), token.span());
    }
    let c = r#"
        #include <stdio.h>
        #include "scanner.h"
        int main(void) {
            static unsigned char input[20000];
            scanner_lexer lx; scanner_token t;
            scanner_init(&lx, input, fread(input, 1, sizeof input, fopen("input", "rb")));
            while (scanner_next(&lx, &t)) printf("%s:%zu..%zu ", t.kind < 0 ? "-" : scanner_kind_name(t.kind), t.start, t.end);
        }"#;
    let rust = r#"
        include!("scanner.rs");
        fn main() {
            for t in Lexer::new(include_bytes!("input")) { print!("{}:{}..{} ", t.kind.map_or("-", Kind::name), t.start, t.end); }
        }"#;
    let [header, module] = [Emit::c(), Emit::rust()].map(|emit| grammar.emit(&emit).unwrap());
    assert!(header.contains("scanner_quick_") && header.contains("scanner_lanes_"));
    let workspace = Workspace::new();
    workspace.write("input", &input).write("scanner.h", header).write("scanner.rs", module);
    workspace.write("driver.c", c).write("driver.rs", rust);
    for (compiler, source) in [("cc", "driver.c"), ("rustc", "driver.rs")] {
        succeed(&workspace, compiler, &[source, "-o", "driver"]);
        assert_eq!(run_driver(&workspace), expected, "{compiler}");
    }
}
