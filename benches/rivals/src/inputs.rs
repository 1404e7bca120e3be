//! What is measured on. All that is made up is seeded.

use std::collections::BTreeSet;
use std::path::Path;

use fastrand::Rng;
use serde_json::{Value, json};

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

/// The machine's C headers in the order of their paths, as many as make up the size.
pub fn c_headers() -> Vec<u8> {
    let mut text = Vec::new();
    for entry in walkdir::WalkDir::new("/usr/include").sort_by_file_name().into_iter().flatten() {
        if text.len() < SCANNED_BYTES
            && entry.file_type().is_file()
            && entry.path().extension() == Some("h".as_ref())
        {
            text.extend(std::fs::read(entry.path()).unwrap());
        }
    }
    text
}

/// Indented records of ids, numbers, flags, short texts and nested lists, as an API gives them.
pub fn json() -> Vec<u8> {
    let (mut rng, keys) = (Rng::with_seed(2), words(200));
    let mut text = Vec::new();
    while text.len() < SCANNED_BYTES {
        serde_json::to_writer_pretty(&mut text, &record(&mut rng, &keys, 2)).unwrap();
        text.push(b'\n');
    }
    text
}

fn record(rng: &mut Rng, keys: &[String], depth: u32) -> Value {
    let fields = (0..rng.usize(3..10)).map(|_| {
        let value = match rng.u32(..if depth == 0 { 9 } else { 11 }) {
            0 | 1 => json!(rng.u32(..) >> rng.u32(8..31)),
            2 => json!(f64::from(rng.i32(-99_999..99_999)) / 100.0),
            3 => [json!(true), json!(false), json!(null)][rng.usize(..3)].clone(),
            4..=6 => json!(word(rng)),
            7 | 8 => {
                let end = ["", ".", ".", "!", " café", "\n"][rng.usize(..6)];
                json!((0..rng.usize(2..10)).map(|_| word(rng)).collect::<Vec<_>>().join(" ") + end)
            }
            9 => record(rng, keys, depth - 1),
            _ => (0..rng.usize(..4)).map(|_| record(rng, keys, depth - 1)).collect(),
        };
        (keys[rng.usize(..keys.len())].clone(), value)
    });
    Value::Object(fields.collect())
}
