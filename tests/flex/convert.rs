//! `lexer build --emit toml`

use regeq::{Emit, Grammar};

use crate::common::assert_snapshot;
use crate::*;

/// The snapshot holds the meaning, and the tables also the order of kinds and modes.
fn convert(grammar: &Grammar) -> String {
    let toml = grammar.emit(&Emit::toml()).unwrap();
    let converted = Grammar::parse(&toml).unwrap();
    assert_eq!(converted.snapshot().unwrap(), grammar.snapshot().unwrap(), "{toml}");
    assert_eq!(converted.emit(&Emit::json()), grammar.emit(&Emit::json()), "{toml}");
    toml
}

#[test]
fn the_fixtures_convert_legibly() {
    assert_snapshot(
        "flex-converted",
        &[FILTER, RECIPES].map(|text| convert(&parse(text))).join("\n"),
    );
}

#[test]
fn random_files_convert_without_loss() {
    let mut rng = fastrand::Rng::with_seed(5);
    for _ in 0..100 {
        convert(&parse(random::specification(&mut rng, 3)));
    }
    let soups = (0..1500)
        .map(|_| format!("{}%%\n{} return 1;", random::SOUP_DEFINITIONS, random::soup(&mut rng)));
    let grammars = soups.filter_map(|text| Grammar::parse_flex(text).ok());
    let converted: Vec<_> = grammars.filter(|g| g.lexer().is_ok()).map(|g| convert(&g)).collect();
    assert!(converted.len() > 200);
}

#[test]
fn every_byte_and_quote_survives() {
    let rules = (0..=255).map(|byte| format!("\\{byte:o}[\\{byte:o}-\\377]? return {byte};\n"));
    convert(&parse(format!("%%\n{}", rules.collect::<String>())));
    convert(&parse(
        b"%x main EMPTY\nQ '+\\\"\n%%\n''' return '\\'';\n'' BEGIN(main);\n{Q}' f(\"\t\xE9'''\");\n\
          <main>\xC3\xA9 return '\"';\n[a]{-}[a]|\"\"b BEGIN(EMPTY);\n(?s:.)# return A;",
    ));
}

#[test]
fn toml_converts_to_itself() {
    let script = include_str!("../../examples/grammars/script.toml");
    let odd = r#"rules = [{ name = "a\u0000\"", regex = '(?i)k(?&a b)', followed_by = '\n|é' }]
        fragments = { "a b" = '\d+' }"#;
    for text in [script, odd] {
        let toml = convert(&Grammar::parse(text).unwrap());
        assert!(toml.contains("[fragments]"), "{toml}");
    }
}
