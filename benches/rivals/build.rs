//! Generates the Rust scanners of both contestants from the same grammar files.

#[path = "src/rules.rs"]
mod rules;

use std::fmt::Write;
use std::path::PathBuf;

use regeq::{Emit, Grammar, Style};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let mut modules = String::new();
    for (name, path) in rules::GRAMMARS {
        println!("cargo::rerun-if-changed={path}");
        for (ending, skips) in [("", true), ("_whole", false)] {
            let text = rules::for_racing(&std::fs::read_to_string(path)?, skips);
            let grammar = Grammar::parse(&text)?;
            let direct = grammar.emit(&Emit::rust())?;
            let table = grammar.emit(&Emit::rust().prefix("table").style(Style::Table))?;
            let logos = logos_enum(&rules::read(&text));
            writeln!(modules, "pub mod {name}{ending} {{\n{direct}{table}{logos}}}")?;
        }
    }
    std::fs::write(out.join("scanners.rs"), modules)?;
    Ok(())
}

/// The variants are in the order of the kinds, and earlier rules have higher priorities.
fn logos_enum(grammar: &rules::Rules) -> String {
    let kind_count = grammar.rules.iter().map(|rule| rule.kind + 1).max().unwrap_or(0);
    let (mut skips, mut variants) = (String::new(), vec![String::new(); kind_count]);
    for (index, rule) in grammar.rules.iter().enumerate() {
        let flags = if grammar.bytes { "(?-u)" } else { "" };
        let pattern = format!("{flags}{}", rule.regex);
        let arguments = format!("{pattern:?}, priority = {}, allow_greedy = true", 1000 - index);
        _ = match rule.skip {
            true => writeln!(skips, "#[logos(skip({arguments}))]"),
            false => writeln!(variants[rule.kind], "#[regex({arguments})]"),
        };
    }
    let variants = variants.iter().enumerate().map(|(kind, rules)| format!("{rules}K{kind},\n"));
    format!(
        "#[derive(logos::Logos, Clone, Copy)]\n#[allow(dead_code)]\n#[logos(utf8 = {})]\n{skips}\
         pub enum Rival {{\n{}}}\n",
        !grammar.bytes,
        variants.collect::<String>()
    )
}
