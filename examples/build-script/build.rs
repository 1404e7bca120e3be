//! Generates the scanner from the grammar at every build in which that has changed.

use std::path::Path;

use regeq::{Emit, Grammar};

const GRAMMAR: &str = "../grammars/json.toml";

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed={GRAMMAR}");
    let scanner = Grammar::read(GRAMMAR).and_then(|grammar| grammar.emit(&Emit::rust()));
    let scanner = scanner.unwrap_or_else(|error| panic!("{error}"));
    let folder = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    std::fs::write(Path::new(&folder).join("scanner.rs"), scanner)
}
