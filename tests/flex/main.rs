//! Flex files: reading them, converting them, and agreeing with flex.

#[path = "../common/mod.rs"]
mod common;

mod actions;
mod builds;
mod commands;
mod compile;
mod convert;
mod generator;
mod oracle;
mod patterns;
mod random;
mod reports;
mod runtime;
mod steering;

const DATABASE: &str = include_str!("fixtures/database.l");
const FILTER: &str = include_str!("fixtures/filter.l");
const RECIPES: &str = include_str!("fixtures/recipes.l");
const C_FLEX: &str = include_str!("../../examples/grammars/c.l");
const C_TOML: &str = include_str!("../../examples/grammars/c.toml");

const FILTER_INPUT: &str =
    "if .a[1] then \"x\\n\\(f(2.5e1) | \"in\")\" end # so \\\n on\n|= m::f ] ?";
const RECIPES_INPUT: &str = "[Soup 2]\nSalt=1-20 KG ml mL 7\n  ; note\n%OPTION nometric\n\
    x=y\nMethod:\nStir 3-4\n\nword\n%loose\nword\n";

#[track_caller]
fn parse(text: impl AsRef<[u8]>) -> regeq::Grammar {
    let shown = String::from_utf8_lossy(text.as_ref());
    regeq::Grammar::parse_flex(&text).unwrap_or_else(|error| panic!("{error}\nin\n{shown}"))
}
