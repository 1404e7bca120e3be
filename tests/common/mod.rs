//! What the test binaries share.

// Each binary uses a part of it.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

/// A temporary folder in which the real binary runs.
pub struct Workspace(tempfile::TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Workspace {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_regeq"));
        command.args(arguments).current_dir(self.path());
        for variable in ["CI", "NO_COLOR", "CLICOLOR_FORCE", "COLUMNS"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.run_with_input(arguments, "")
    }

    pub fn run_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(&mut self.command(arguments), input.as_ref())
    }
}

impl Run {
    /// Runs any program to its end.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let command = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap_or_else(|e| panic!("cannot run {command:?}: {e}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        Self {
            code: output.status.code().expect("the program was killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    pub fn json_lines(&self) -> Vec<Value> {
        json_lines(&self.stdout)
    }
}

pub fn regeq(arguments: &[&str]) -> Run {
    Workspace::new().run(arguments)
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each command with its output and exit code, for a snapshot.
pub fn transcript(workspace: &Workspace, commands: &[&[&str]]) -> String {
    let show = |word: &&str| match word.chars().all(|c| c.is_alphanumeric() || "-.,/=".contains(c))
    {
        true if !word.is_empty() => word.to_string(),
        _ => format!("'{}'", word.replace('\x1b', "<ESC>")),
    };
    let entries = commands.iter().map(|arguments| {
        let Run { code, stdout, stderr } = workspace.run(arguments);
        let words: Vec<_> = arguments.iter().map(show).collect();
        let errors: String = stderr.lines().map(|line| format!("! {line}\n")).collect();
        format!("$ regeq {}\n{stdout}{errors}[exit {code}]\n", words.join(" "))
    });
    entries.collect::<Vec<_>>().join("\n")
}

/// Checks `text` against `snapshots/NAME.snap`.
#[track_caller]
pub fn assert_snapshot(name: &str, text: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("snapshots");
    insta::with_settings!(
        { snapshot_path => folder, prepend_module_to_snapshot => false, omit_expression => true },
        { insta::assert_snapshot!(name, text) }
    );
}

/// `text` as editors save it, each with a name for the way.
pub fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        ("no final newline", text.trim_end_matches('\n').into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("BOM", format!("\u{FEFF}{text}").into()),
        ("blank lines", format!("\n{text}\n \n").into()),
        ("UTF-16LE", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", windows.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
    ]
}

/// All strings of `letters` up to a length, shortest first and then in the order of `letters`.
pub fn strings(letters: &str, max_length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    let mut next = 0;
    while all[next].chars().count() < max_length {
        let prefix = all[next].clone();
        all.extend(letters.chars().map(|c| format!("{prefix}{c}")));
        next += 1;
    }
    all
}

/// A file of the public test data, which only the ignored tests use.
pub fn test_data(relative: &str) -> PathBuf {
    let root = std::env::var_os("REGEQ_TEST_DATA");
    let path =
        PathBuf::from(root.expect("set REGEQ_TEST_DATA; see docs/testing.md")).join(relative);
    path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Runs a command in the `drivers` folder of a test suite. It answers each line of JSON with another.
pub fn ask_driver<A: serde::de::DeserializeOwned>(
    suite: &str,
    words: &[impl AsRef<std::ffi::OsStr>],
    cases: &[impl serde::Serialize],
) -> Vec<A> {
    let mut command = Command::new(&words[0]);
    command
        .args(&words[1..])
        .current_dir(format!("{}/tests/{suite}/drivers", env!("CARGO_MANIFEST_DIR")));
    // Go builds nothing without a cache, and a bare CI machine has no home for one.
    command.env("GOCACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/go")).env_remove("GOROOT");
    let lines: String =
        cases.iter().map(|case| serde_json::to_string(case).unwrap() + "\n").collect();
    let run = Run::of(&mut command, lines.as_bytes());
    assert_eq!(run.code, 0, "{}", run.stderr);
    let answers: Vec<A> =
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(answers.len(), cases.len());
    answers
}

/// `REGEQ_SEED` picks another.
pub fn seed(usual: u64) -> u64 {
    std::env::var("REGEQ_SEED").map_or(usual, |seed| seed.parse().unwrap())
}

/// Each fenced block's info string and lines.
pub fn blocks(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut lines = page.lines();
    let mut blocks = Vec::new();
    while let Some(opening) = lines.find(|line| line.starts_with("```")) {
        let info = opening.trim_start_matches('`');
        let fence = &opening[..opening.len() - info.len()];
        blocks.push((info, lines.by_ref().take_while(|line| *line != fence).collect()));
    }
    blocks
}
