//! Prints a line of JSON for each enum: the tokens of each line of the input, or null if it was rejected.

use std::fmt::Debug;

use logos::{Lexer, Logos};

include!(concat!(env!("OUT_DIR"), "/enums.rs"));

fn show<'s, T: Logos<'s> + Debug>(lexer: Lexer<'s, T>) -> String {
    let tokens = lexer.spanned().map(|(token, span)| {
        let kind = token.map_or("null".to_owned(), |token| format!("\"{token:?}\""));
        format!("[{kind},{},{}]", span.start, span.end)
    });
    format!("[{}]", tokens.collect::<Vec<_>>().join(","))
}

fn main() {
    let inputs = std::io::read_to_string(std::io::stdin()).unwrap();
    for scanner in SCANNERS {
        match scanner {
            Some(scan) => println!("[{}]", inputs.lines().map(scan).collect::<Vec<_>>().join(",")),
            None => println!("null"),
        }
    }
}
