//! Runs the examples of the README and of docs/.
//!
//! A block tagged `file=NAME` is written to that file. In a `console` block each `$` line is run
//! by `sh`, and must print the lines after it; a line `...` stands for any number of lines.

#![cfg(unix)]

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::{Run, Workspace, blocks};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir("docs").unwrap().map(|entry| entry.unwrap().path());
    docs.chain(["README.md".into()]).collect()
}

fn fits(expected: &[&str], found: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| fits(rest, &found[skipped..])),
        [line, rest @ ..] => {
            found.first().map(|f| f.trim_end()) == Some(line) && fits(rest, &found[1..])
        }
    }
}

fn shell(workspace: &Workspace, line: &str) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_regeq")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", line]).current_dir(workspace.path()).env_clear().env("PATH", path);
    let Run { stdout, stderr, .. } = Run::of(&mut command, b"");
    stdout + &stderr
}

#[test]
fn every_example_prints_what_it_shows() {
    let (mut count, mut failures) = (0, String::new());
    for page in pages() {
        let workspace = Workspace::new();
        for entry in std::fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path()) {
            let files = std::fs::read_dir(&entry)
                .map(|files| files.map(|file| file.unwrap().path()).collect());
            for file in files.unwrap_or(vec![entry]).iter().filter(|file| file.is_file()) {
                workspace.write(file.to_str().unwrap(), std::fs::read(file).unwrap());
            }
        }
        let text = std::fs::read_to_string(&page).unwrap();
        for (info, lines) in blocks(&text) {
            if let Some((_, name)) = info.split_once("file=") {
                workspace.write(name, lines.join("\n") + "\n");
            }
            for example in
                lines.chunk_by(|_, next| !next.starts_with("$ ")).filter(|_| info == "console")
            {
                let printed = shell(&workspace, example[0].strip_prefix("$ ").unwrap());
                if !fits(&example[1..], &printed.lines().collect::<Vec<_>>()) {
                    failures += &format!("{}: {}\n{printed}\n", page.display(), example[0]);
                }
                count += 1;
            }
        }
    }
    assert!(failures.is_empty(), "these printed something else:\n{failures}");
    assert!(count > 20);
}

#[test]
fn every_link_leads_somewhere() {
    let link = regex::Regex::new(r"[a-z`]\]\(([\w./-]*)(?:#([\w-]+))?\)").unwrap();
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        for found in link.captures_iter(&text) {
            let target =
                if found[1].is_empty() { page.clone() } else { page.with_file_name(&found[1]) };
            assert!(target.exists(), "{}: {}", page.display(), &found[0]);
            if let Some(anchor) = found.get(2) {
                let headings = std::fs::read_to_string(target)
                    .unwrap()
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace('\'', "");
                assert!(headings.contains(&format!("#-{}\n", anchor.as_str())), "{}", &found[0]);
            }
        }
    }
}
