//! Real flex as the oracle.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use itertools::Itertools;
use regeq::{ErrorKind, Grammar};

use crate::common::{Run, Workspace};
use crate::*;

/// Scans each input, which comes as a line with its length and then its bytes. For each match it
/// prints the rule's number and the token's length, and for a pop on an empty stack `!`.
const TRACER: &str = r#"
#include <setjmp.h>
static jmp_buf failure;
static char *last;  /* flex sets up a rule twice if it ends in `$` and shares an action */
#define TRACE if (yy_bp != last) printf("%d:%d ", yy_act, (int) yyleng), last = yy_bp;
#define ECHO
#define YY_FATAL_ERROR(message) longjmp(failure, 1)
#include "lex.yy.c"
int main(void) {
    static char text[1 << 16];
    int length;
    while (scanf("%d", &length) == 1 && getchar() && fread(text, 1, length, stdin)) {
        yy_scan_bytes(text, length);
        last = 0;
        if (setjmp(failure)) printf("!"); else while (yylex()) {}
        yylex_destroy();
        puts("");
    }
}
"#;

/// For each file named on a line of input, prints a hash of its tokens' kinds and places.
const HASHER: &str = r#"
static unsigned long long end;
#define YY_USER_ACTION end += yyleng;
#define ECHO return -1
#include "lex.yy.c"
int main(void) {
    char name[8192];
    while (fgets(name, sizeof name, stdin)) {
        unsigned long long hash = 0;
        int kind;
        name[strlen(name) - 1] = 0;
        yyrestart(fopen(name, "rb"));
        for (end = 0; (kind = yylex()); )
            hash = ((hash * 1000003 + (kind < 0 ? 0 : kind)) * 1000003 + yyleng) * 1000003 + end;
        fclose(yyin);
        printf("%llu\n", hash);
    }
}
"#;

fn run(workspace: &Workspace, program: &str, arguments: &[&str], input: &[u8]) -> Run {
    let mut command = Command::new(program);
    Run::of(command.args(arguments).current_dir(workspace.path()).env("LC_ALL", "C"), input)
}

fn flex(workspace: &Workspace, text: &str, options: &[&str]) -> Run {
    run(workspace.write("scan.l", text), "flex", &[options, &["scan.l"]].concat(), b"")
}

/// Compiles the last scanner that flex wrote into a program, and runs that.
fn drive(workspace: &Workspace, driver: &str, level: &str, input: &[u8]) -> String {
    let arguments = ["-w", level, "driver.c", "-o", "driver"];
    let compiled = run(workspace.write("driver.c", driver), "cc", &arguments, b"");
    assert_eq!(compiled.code, 0, "{}", compiled.stderr);
    let run = run(workspace, workspace.path().join("driver").to_str().unwrap(), &[], input);
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.stdout
}

/// For each input, its matches as the rule's number and the length, up to any fatal error.
fn trace(workspace: &Workspace, inputs: &[Vec<u8>]) -> Vec<(Vec<(usize, usize)>, bool)> {
    let scanner = std::fs::read(workspace.path().join("lex.yy.c")).unwrap();
    let scanner = String::from_utf8_lossy(&scanner);
    // The file's own YY_USER_ACTION stays in force.
    workspace
        .write("lex.yy.c", scanner.replace("#define YY_RULE_SETUP", "#define YY_RULE_SETUP TRACE"));
    let framed =
        inputs.iter().map(|input| [format!("{}\n", input.len()).as_bytes(), input].concat());
    let output = drive(workspace, TRACER, "-O0", &framed.concat());
    let traces = output.lines().map(|line| {
        let pairs = line.split(' ').filter_map(|pair| pair.split_once(':'));
        let numbers = pairs.map(|(rule, length)| (rule.parse().unwrap(), length.parse().unwrap()));
        (numbers.collect(), line.ends_with('!'))
    });
    let traces = traces.collect_vec();
    assert_eq!(traces.len(), inputs.len());
    traces
}

/// Holds the scanner that flex last wrote against ours. A rule is a line with a tab, and none skips.
fn assert_same_tokens(workspace: &Workspace, text: &str, inputs: &[Vec<u8>]) -> usize {
    let rule_lines =
        text.lines().positions(|line| line.contains('\t')).map(|at| at + 1).collect_vec();
    let lexer = parse(text).lexer().unwrap_or_else(|error| panic!("{error}\nin\n{text}"));
    let mut compared = 0;
    for (input, (theirs, is_cut_short)) in inputs.iter().zip(trace(workspace, inputs)) {
        let line_of = |rule: usize| rule_lines.get(rule - 1).copied();
        let theirs = theirs.into_iter().map(|(rule, length)| (line_of(rule), length)).collect_vec();
        let ours = lexer.tokens(input).map(|token| (token.rule_line(), token.bytes().len()));
        let ours = ours.take(if is_cut_short { theirs.len() } else { usize::MAX }).collect_vec();
        assert_eq!(ours, theirs, "on \"{}\" with\n{text}", input.escape_ascii());
        compared += ours.len();
    }
    compared
}

#[test]
#[ignore = "needs flex"]
fn random_files_scan_as_with_flex() {
    let (mut rng, workspace) = (Rng::with_seed(1), Workspace::new());
    let mut tokens = 0;
    for _ in 0..200 {
        let text = random::specification(&mut rng, 3);
        let Run { code, stderr: warnings, .. } = flex(&workspace, &text, &[]);
        assert_eq!(code, 0, "{warnings}\n{text}");
        // With this, flex admits that it may cut a token in the wrong place.
        if !warnings.contains("dangerous trailing context") {
            let inputs = (0..50).map(|_| random::input(&mut rng)).collect_vec();
            tokens += assert_same_tokens(&workspace, &text, &inputs);
        }
    }
    println!("{tokens} tokens");
    assert!(tokens > 100_000);
}

#[test]
#[ignore = "needs flex"]
fn shadowed_rules_are_those_that_flex_cannot_match() {
    let (mut rng, workspace) = (Rng::with_seed(6), Workspace::new());
    let mut shadowed = 0;
    for round in 0..600 {
        let text = random::specification(&mut rng, round % 3);
        let warnings = flex(&workspace, &text, &["-p"]).stderr;
        let unmatched = warnings.lines().filter(|line| line.ends_with("rule cannot be matched"));
        let theirs: BTreeSet<u64> =
            unmatched.map(|line| line.split(':').nth(1).unwrap().parse().unwrap()).collect();
        let report = workspace.run(&["lexer", "check", "scan.l", "--json"]).json_lines().remove(0);
        let findings = report["findings"].as_array().unwrap().iter();
        let ours: BTreeSet<u64> = findings
            .filter(|finding| finding["kind"] == "shadowed")
            .map(|finding| finding["lines"][0].as_u64().unwrap())
            .collect();
        // flex then scans as if any rule might REJECT, and sees few as unmatchable.
        if warnings.contains("Variable trailing context") {
            assert!(ours.is_superset(&theirs), "{ours:?} {theirs:?} in\n{text}");
        } else {
            assert_eq!(ours, theirs, "{text}");
            shadowed += ours.len();
        }
    }
    println!("{shadowed} shadowed rules");
    assert!(shadowed > 100);
}

/// Whatever pattern we take, flex takes and reads alike; whatever we call malformed, flex does too.
#[test]
#[ignore = "needs flex"]
fn any_run_of_pattern_syntax_means_what_it_does_to_flex() {
    const RULES_IN_A_FILE: usize = 60;
    let (mut rng, workspace) = (Rng::with_seed(2), Workspace::new());
    let texts = common::strings("abA\n", 3).into_iter().map(String::into_bytes).collect_vec();
    let (mut taken, mut refused) = (0, 0);
    for option in ["8bit", "caseless", "posix-compat", "lex-compat"].repeat(5) {
        let head = format!("%option noyywrap {option}\n{}", random::SOUP_DEFINITIONS);
        let mut patterns = Vec::new();
        while patterns.len() < RULES_IN_A_FILE {
            let pattern = random::soup(&mut rng);
            let alone = format!("{head}%%\n<*>{pattern}\treturn 1;\n");
            match Grammar::parse_flex(&alone).and_then(|grammar| grammar.lexer()) {
                Ok(_) => {
                    let warnings = flex(&workspace, &alone, &[]).stderr;
                    patterns.extend((!warnings.contains("dangerous")).then_some(pattern));
                }
                Err(error) if error.kind() == ErrorKind::Unsupported => {}
                // An open group or comment is an error to us, and may hang or crash flex.
                Err(_) if rng.u8(..4) > 0 || pattern.contains("(?") => {}
                Err(error) => {
                    let Run { code, stderr, .. } = flex(&workspace, &alone, &[]);
                    assert!(code != 0 || !stderr.is_empty(), "flex takes {pattern}: {error}");
                    refused += 1;
                }
            }
        }

        // Each pattern has a mode of its own, which a first line of input selects.
        let modes = (0..patterns.len()).map(|mode| format!(" M{mode}")).join("");
        let mut text = format!("{head}%x{modes}\n%%\n");
        let mut inputs = Vec::new();
        for (mode, pattern) in patterns.iter().enumerate() {
            text +=
                &format!("{mode}\\n\tBEGIN(M{mode}); return 1;\n<M{mode}>{pattern}\treturn 2;\n");
            let own = [pattern.as_bytes(), b"\0\x01\x07\\XZz"].concat();
            let mixed = (0..200).map(|_| *rng.choice(&own).unwrap()).collect();
            for body in [texts.concat(), texts.join(&b'\n'), own, mixed, (0..=255).collect()] {
                inputs.push([format!("{mode}\n").into_bytes(), body].concat());
            }
        }
        let Run { code, stderr, .. } = flex(&workspace, &text, &[]);
        assert_eq!(code, 0, "{stderr}\n{text}");
        assert_same_tokens(&workspace, &text, &inputs);
        taken += patterns.len();
    }
    println!("{taken} patterns taken, {refused} refused");
    assert!(refused > 100);
}

#[test]
#[ignore = "needs flex"]
fn the_fixtures_are_flex_files_and_scan_as_with_flex() {
    let workspace = Workspace::new();
    let Run { code, stderr, .. } = flex(&workspace, DATABASE, &[]);
    assert_eq!(code, 0, "{stderr}");
    for (text, input) in [(FILTER, FILTER_INPUT), (RECIPES, RECIPES_INPUT)] {
        assert_eq!(flex(&workspace, text, &[]).code, 0);
        let theirs = trace(&workspace, &[input.into()]).remove(0).0;
        let ours = workspace.run_with_input(&["lexer", "run", "scan.l", "--all", "--json"], input);
        let ours = ours.json_lines();
        let lengths = ours.iter().map(|token| token["text"].as_str().unwrap().len()).collect_vec();
        assert_eq!(lengths, theirs.iter().map(|token| token.1).collect_vec());
        // Rules are numbered in the order of their lines, with the default rule last.
        let lines = ours.iter().map(|token| token["rule_line"].as_u64().unwrap_or(u64::MAX));
        for [a, b] in lines.zip(theirs).array_combinations() {
            assert_eq!(a.0.cmp(&b.0), a.1.0.cmp(&b.1.0));
        }
    }
}

fn regular_files(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(Result::unwrap);
    let files = entries.flat_map(|entry| match entry.file_type().unwrap() {
        kind if kind.is_dir() => regular_files(&entry.path()),
        kind => Vec::from_iter(kind.is_file().then(|| entry.path())),
    });
    files.sorted().collect()
}

#[test]
#[ignore = "needs flex and its examples"]
fn the_examples_that_flex_accepts_are_read() {
    let workspace = Workspace::new();
    let mut read = 0;
    for file in regular_files(Path::new("/usr/share/doc/flex/examples")) {
        if file.extension().is_some_and(|ending| ending == "l" || ending == "lex") {
            let name = file.to_str().unwrap();
            let is_accepted = run(&workspace, "flex", &[name], b"").code == 0;
            let ours = workspace.run(&["lexer", "diff", name, name]);
            assert_eq!(ours.code, if is_accepted { 0 } else { 2 }, "{name}: {}", ours.stderr);
            assert_eq!(workspace.run(&["lexer", "check", name]).code < 2, is_accepted, "{name}");
            if workspace.run(&["lexer", "build", name, "-o", "converted.toml"]).code == 0 {
                assert_eq!(workspace.run(&["lexer", "diff", name, "converted.toml"]).code, 0);
            }
            read += usize::from(is_accepted);
        }
    }
    println!("{read} examples");
    assert!(read >= 20);
}

#[test]
#[ignore = "needs flex and /usr/include"]
fn the_c_grammar_tokenises_the_system_headers_as_flex_does() {
    const MOST_BYTES: u64 = 1 << 30;
    let workspace = Workspace::new();
    let lexer = Grammar::parse(C_TOML).unwrap().lexer().unwrap();
    workspace.write("tokens.h", format!("enum {{ NONE, {} }};", lexer.kinds().join(", ")));
    assert_eq!(flex(&workspace, C_FLEX, &["-Cf"]).code, 0);

    let mut bytes = 0;
    let mut files = regular_files(Path::new("/usr/include"));
    files.retain(|file| {
        bytes += file.metadata().unwrap().len();
        bytes <= MOST_BYTES
    });
    let names: String = files.iter().map(|file| format!("{}\n", file.display())).collect();
    let hashes = drive(&workspace, HASHER, "-O1", names.as_bytes());
    let mut tokens = 0;
    for (file, theirs) in files.iter().zip_eq(hashes.lines()) {
        let text = std::fs::read(file).unwrap();
        let numbers = lexer.tokens(&text).inspect(|_| tokens += 1).flat_map(|token| {
            [token.kind().map_or(0, |kind| kind + 1), token.bytes().len(), token.span().end]
        });
        let ours =
            numbers.fold(0u64, |hash, n| hash.wrapping_mul(1_000_003).wrapping_add(n as u64));
        assert_eq!(ours.to_string(), theirs, "{}", file.display());
    }
    println!("{} files, {bytes} bytes, {tokens} tokens", files.len());
    assert!(tokens > 10_000);
}
