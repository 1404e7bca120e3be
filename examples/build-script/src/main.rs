//! Prints the keys of a JSON text, with a scanner that `build.rs` generates.

mod scanner {
    include!(concat!(env!("OUT_DIR"), "/scanner.rs"));
}

use scanner::{Kind, Lexer};

fn keys(text: &str) -> Vec<&str> {
    let tokens: Vec<_> = Lexer::new(text).collect();
    let before_colons = tokens.windows(2).filter(|pair| pair[1].kind == Some(Kind::Colon));
    before_colons.map(|pair| &text[pair[0].start..pair[0].end]).collect()
}

fn main() -> std::io::Result<()> {
    println!("{}", keys(&std::io::read_to_string(std::io::stdin())?).join("\n"));
    Ok(())
}

#[test]
fn a_colon_in_a_string_is_no_token() {
    assert_eq!(keys(r#"{"a": "b:", "é": [1]}"#), [r#""a""#, r#""é""#]);
}
