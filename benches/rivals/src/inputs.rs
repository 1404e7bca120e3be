//! What is measured on. All that is made up is seeded.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use serde_json::Value;

pub const SCANNED_BYTES: usize = 16_000_000;

pub fn rows(corpus: &Path, name: &str) -> Vec<Value> {
    let path = corpus.join(format!("{name}.jsonl"));
    let text = std::fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(4..=10)).map(|_| rng.lowercase()).collect()
}

/// Distinct words of 4 to 10 letters, in random order.
pub fn words(count: usize) -> Vec<String> {
    let (mut rng, mut seen) = (Rng::with_seed(1), BTreeSet::new());
    std::iter::repeat_with(|| word(&mut rng))
        .filter(|w| seen.insert(w.clone()))
        .take(count)
        .collect()
}

/// A grammar of keywords and Unicode identifiers.
pub fn keyword_grammar(count: usize) -> String {
    let keywords: String =
        words(count).iter().map(|w| format!("{{ name = '{w}', literal = '{w}' }},\n")).collect();
    format!(
        "rules = [\n{keywords}{{ name = 'ID', regex = '\\p{{XID_Start}}\\p{{XID_Continue}}*' }}]\n"
    )
}

/// The machine's text files of one kind in the order of their paths, over again until they make up
/// the size.
fn installed(folder: &str, ending: &str) -> String {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let files: Vec<_> = entries
        .filter(|entry| {
            entry.file_type().is_file() && entry.path().extension() == Some(ending.as_ref())
        })
        .filter_map(|entry| std::fs::read_to_string(entry.path()).ok())
        .filter(|file| !file.is_empty() && !file.contains('\0'))
        .collect();
    assert!(!files.is_empty(), "the benchmark needs .{ending} files in {folder}");
    let mut text = String::new();
    for file in files.iter().cycle() {
        if text.len() >= SCANNED_BYTES {
            break;
        }
        text += file;
    }
    text
}

pub fn c_headers() -> String {
    installed("/usr/include", "h")
}

pub fn json() -> String {
    installed("/usr/share", "json")
}

pub fn sql() -> String {
    installed("/usr/share/postgresql", "sql")
}

pub fn python() -> String {
    installed("/usr/lib/python3.11", "py")
}
