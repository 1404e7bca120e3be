//! Where books disagree: signs that were read in one way, and were likely meant in another.

use super::signs::{self, Glyph, Placed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Slip {
    /// A pattern in Rust syntax that looks like a textbook's.
    Syntax,
    /// `U`
    Union,
    /// `e`, or a letter that looks like ε.
    Epsilon(char),
    /// `$` for the empty string.
    Dollar,
    /// `$...$` around the whole.
    MathMode,
}

impl Slip {
    /// How the sign was read.
    pub(crate) fn reading(self) -> String {
        match self {
            Self::Syntax => {
                "Rust syntax was read, in which + repeats and a space is a character".into()
            }
            Self::Union => "U was read as a letter".into(),
            Self::Epsilon(c) => format!("{c} was read as a letter"),
            Self::Dollar | Self::MathMode => "$ was read as the empty set".into(),
        }
    }

    /// The other reading, to follow an "if", and the sign that has it.
    pub(crate) fn alternative(self) -> (String, &'static str) {
        match self {
            Self::Syntax => ("this is a textbook's notation".into(), ""),
            Self::Union => ("U is a union".into(), "∪"),
            Self::Epsilon(c) => (format!("{c} is the empty string"), "ε"),
            Self::Dollar => ("$ is the empty string".into(), "ε"),
            Self::MathMode => ("the dollars are LaTeX's".into(), ""),
        }
    }

    /// `text` with the sign replaced by one that has the other reading.
    pub(crate) fn corrected(self, text: &str) -> String {
        let wrong = match self {
            Self::Syntax => return text.to_owned(),
            Self::Union => "U".to_owned(),
            Self::Epsilon(c) => c.to_string(),
            Self::Dollar | Self::MathMode => "$".to_owned(),
        };
        let mut corrected = text.to_owned();
        for (_, place) in
            signs_of(text).into_iter().rev().filter(|(_, place)| text[place.clone()] == wrong)
        {
            corrected.replace_range(place, self.alternative().1);
        }
        corrected
    }
}

fn signs_of(text: &str) -> Vec<Placed> {
    signs::read(text, signs::preamble(text).1).unwrap_or_default()
}

/// Each sign, with those before and after it. The ends of the text count as parentheses.
fn in_context(signs: &[Placed]) -> impl Iterator<Item = [Glyph; 3]> + Clone {
    let glyph = |index: usize, beyond| signs.get(index).map_or(beyond, |sign| sign.0);
    (0..signs.len()).map(move |index| {
        [glyph(index.wrapping_sub(1), Glyph::Open), signs[index].0, glyph(index + 1, Glyph::Close)]
    })
}

fn is_between_operands([before, _, after]: [Glyph; 3]) -> bool {
    !matches!(before, Glyph::Open | Glyph::Union | Glyph::Dot)
        && !matches!(after, Glyph::Close | Glyph::Union | Glyph::Dot | Glyph::Repeat(_))
        && before != Glyph::Letter('U')
}

/// The likely slips in an expression that is in textbook syntax.
pub(crate) fn in_textbook(text: &str) -> Vec<Slip> {
    let signs = signs_of(text);
    let letters = signs::letters(&signs);
    let has = |c: char| letters.contains(c.into());
    let uses = |c: char| in_context(&signs).filter(move |[_, own, _]| *own == Glyph::Letter(c));
    let mut slips = Vec::new();

    let is_lone_capital = !('A'..='Z').any(|c| c != 'U' && has(c));
    if has('U') && uses('U').all(is_between_operands) && (is_lone_capital || text.contains(" U ")) {
        slips.push(Slip::Union);
    }
    let is_edge =
        |glyph| matches!(glyph, Glyph::Open | Glyph::Close | Glyph::Union | Glyph::Letter('U'));
    let is_branch = |[before, _, after]: [Glyph; 3]| is_edge(before) && is_edge(after);
    // Beside d or f, e is likely one more of the alphabet.
    let is_apart = |c| !"dfDF".chars().any(has) && uses(c).all(is_branch);
    slips.extend(
        "eE".chars().filter(|&c| has(c) && signs.len() > 1 && is_apart(c)).map(Slip::Epsilon),
    );
    slips.extend("ɛєԑ".chars().filter(|&c| has(c)).map(Slip::Epsilon));

    let is_dollar = |(_, place): &&Placed| &text[place.clone()] == "$";
    // One who writes the empty string otherwise does not mean it by a dollar.
    let has_epsilon = signs.iter().any(|(glyph, _)| *glyph == Glyph::EmptyString);
    match (signs.iter().filter(is_dollar).count(), signs.as_slice()) {
        (2, [first, _, .., last])
            if is_dollar(&first)
                && is_dollar(&last)
                && !text.contains("$+")
                && !text.contains("+$") =>
        {
            slips.push(Slip::MathMode);
        }
        (1.., [_, _, ..]) if !has_epsilon => slips.push(Slip::Dollar),
        _ => {}
    }
    slips
}

/// How much a pattern looks like an expression of a textbook.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    None,
    /// It could be one, as `a+b` could.
    Possible,
    Likely,
}

pub(crate) fn likeness(text: &str) -> Likeness {
    if !text.contains(['+', '^', '\\']) && text.is_ascii() {
        return Likeness::None;
    }
    let signs = signs_of(text);
    let spelled = |index: usize| &text[signs[index].1.clone()];
    let pluses = in_context(&signs).enumerate().filter(|&(index, _)| spelled(index) == "+");
    let has_union = pluses.clone().next().is_some();
    let is_own_sign = |index: usize| {
        !spelled(index).is_ascii() || spelled(index).len() > 2 || spelled(index).starts_with('^')
    };
    let has_own_sign = (0..signs.len()).any(is_own_sign);
    let is_prose = signs::letters(&signs).ranges().last().is_some_and(|&(_, last)| last > 0x7F);
    if is_prose || !pluses.clone().all(|(_, context)| is_between_operands(context)) {
        return Likeness::None;
    }
    let is_starred_choice = |window: &[Placed]| matches!(window, [(Glyph::Open, _), (Glyph::Letter(_), _), (_, plus), (Glyph::Letter(_), _), (Glyph::Close, _), (Glyph::Repeat(_), _)] if &text[plus.clone()] == "+");
    if has_own_sign && signs.len() > 1
        || text.contains(" + ") && !signs.is_empty()
        || signs.windows(6).any(is_starred_choice)
    {
        Likeness::Likely
    } else if has_union || has_own_sign {
        Likeness::Possible
    } else {
        Likeness::None
    }
}
