//! Names of states that are one name in two spellings, or nearly so.

const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// The same for `q0`, `q_0` and `q₀`.
pub(crate) fn without_subscripts(name: &str) -> String {
    let lowered = |c: char| {
        let digit = SUBSCRIPTS.chars().position(|own| own == c);
        digit.and_then(|digit| char::from_digit(digit as u32, 10)).unwrap_or(c)
    };
    let is_index_mark = |(at, c): &(usize, char)| *c == '_' && *at == 1;
    name.char_indices().filter(|part| !is_index_mark(part)).map(|(_, c)| lowered(c)).collect()
}

/// Whether one is a slip for the other. Names that differ in a number or in a last letter, as `q1`
/// and `q2` or `state_a` and `state_b` do, are those of different states.
pub(super) fn is_slip_for(name: &str, other: &str) -> bool {
    let as_it_looks = |name: &str| without_subscripts(name).replace('O', "0").to_lowercase();
    let is_word = |name: &str| {
        (3..40).contains(&name.len()) && name.chars().skip(1).all(|c| c.is_ascii_lowercase())
    };
    let is_typo = || {
        let is_sibling = name.len() == other.len()
            && name.bytes().zip(other.bytes()).filter(|(a, b)| a != b).count() == 1
            && (name.len() < 5 || name.bytes().last() != other.bytes().last());
        is_word(name) && is_word(other) && strsim::osa_distance(name, other) == 1 && !is_sibling
    };
    as_it_looks(name) == as_it_looks(other) || is_typo()
}
