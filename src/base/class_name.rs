//! Writes a set of characters as a short class in Rust syntax.
//!
//! A large set is described by Unicode's named classes and a list of corrections, as in
//! `[\w--\d_]`. The text denotes the set exactly, and depends on nothing but the set.

use std::fmt::Write;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::charset::{CharRange, CharSet, INPUT_END, Wide, unicode};
use super::error::Result;
use super::escape::is_invisible;
use super::limits::Budget;

/// A set with no more ranges than this above ASCII is listed as it is.
const FEW_RANGES: usize = 6;

const MAX_NAMES: usize = 8;

/// In order of preference, after `\d`, `\s` and `\w`.
pub(crate) const PROPERTIES: &str = "L Lu Ll Lt Lm Lo LC M Mn Mc Me N Nl No P Pc Pd Ps Pe Pi Pf Po S Sm Sc \
    Sk So Z Zs C Cf Cn Alphabetic Uppercase Lowercase Cased XID_Start XID_Continue ID_Start \
    ID_Continue Math Emoji Emoji_Presentation Extended_Pictographic Ideographic Diacritic Dash \
    Quotation_Mark Pattern_Syntax Default_Ignorable_Code_Point Grapheme_Extend Latin Greek \
    Cyrillic Han Hiragana Katakana Hangul Arabic Hebrew Devanagari Bengali Gujarati Gurmukhi \
    Oriya Tamil Telugu Kannada Malayalam Sinhala Lao Tibetan Georgian Ethiopic Common Inherited";

struct Named {
    name: String,
    set: CharSet,
}

/// Each class, and then its complement.
static NAMED: LazyLock<Vec<Named>> = LazyLock::new(|| {
    let perl =
        ["d", "s", "w"].map(|name| (format!(r"\{name}"), format!(r"\{}", name.to_uppercase())));
    let properties = PROPERTIES.split(' ').map(|p| (format!(r"\p{{{p}}}"), format!(r"\P{{{p}}}")));
    let pairs = perl.into_iter().chain(properties).filter_map(|(name, opposite)| {
        let set = unicode::try_class(&name)?;
        let complement = Named { name: opposite, set: set.complement() };
        Some([Named { name, set }, complement])
    });
    pairs.flatten().collect()
});

/// A union of named classes less another, as indexes into [`NAMED`].
#[derive(Clone, Default)]
struct Recipe {
    included: Vec<usize>,
    excluded: Vec<usize>,
}

/// Names many sets. It remembers its searches, since sets mostly differ only within ASCII.
#[derive(Default)]
pub(crate) struct ClassNamer {
    recipes: FxHashMap<Wide, Recipe>,
    used_unicode_names: bool,
}

impl ClassNamer {
    /// The set as an edge's label: its [`pattern`](Self::pattern), but never blank or `ε`.
    pub(crate) fn label(&mut self, set: &CharSet, budget: &Budget) -> Result<String> {
        match set.as_char() {
            _ if set.contains(INPUT_END) => match set.intersection(&CharSet::ALL) {
                rest if rest.is_empty() => Ok("EOF".into()),
                rest => Ok(self.label(&rest, budget)? + ", EOF"),
            },
            Some(c @ (' ' | 'ε')) => Ok(format!("[{c}]")),
            _ if *set == CharSet::ALL => Ok("any".into()),
            _ => self.pattern(set, budget),
        }
    }

    /// A pattern that matches one character of the set.
    pub(crate) fn pattern(&mut self, set: &CharSet, budget: &Budget) -> Result<String> {
        let complement = set.complement();
        if let Some(c) = set.as_char() {
            let mut text = String::new();
            push_char(&mut text, c.into(), r"\.+*?()|[{^$");
            return Ok(text);
        } else if set.is_empty() || complement.is_empty() {
            return Ok(if set.is_empty() { r"[^\s\S]" } else { r"[\s\S]" }.into());
        }
        let needs_names = range_count(set).min(range_count(&complement)) > FEW_RANGES;
        let mut texts = Vec::new();
        for (set, negation) in [(set, ""), (&complement, "^")] {
            let recipe =
                if needs_names { self.recipe(set.wide(), budget)? } else { Recipe::default() };
            texts.push((recipe.spell(set, negation), !recipe.included.is_empty()));
        }
        let shortest = texts.into_iter().min_by_key(|(text, _)| text.chars().count());
        let (text, has_names) = shortest.unwrap_or_default();
        self.used_unicode_names |= has_names;
        Ok(text)
    }

    /// Whether any text so far depends on the version of Unicode.
    pub(crate) fn used_unicode_names(&self) -> bool {
        self.used_unicode_names
    }

    /// Greedily includes or excludes the name that leaves the fewest ranges to correct.
    fn recipe(&mut self, wide: &Wide, budget: &Budget) -> Result<Recipe> {
        if let Some(recipe) = self.recipes.get(wide) {
            return Ok(recipe.clone());
        }
        let target = CharSet::from_parts(0, wide.clone());
        let (mut best, mut fewest_errors) = (Recipe::default(), range_count(&target));
        for _ in 0..MAX_NAMES {
            let (base, wrong) = (best.clone(), fewest_errors);
            // A name has to save more ranges than it takes room.
            if wrong <= 2 {
                break;
            }
            let (included, excluded) = (union_of(&base.included), union_of(&base.excluded));
            for (index, Named { set, .. }) in NAMED.iter().enumerate() {
                budget.spend(16 * wide.ranges().len())?;
                let as_included = errors(&included.union(set).difference(&excluded), &target);
                if index % 2 == 0 && as_included < fewest_errors.min(wrong - 2) {
                    (best, fewest_errors) = (base.clone(), as_included);
                    best.included.push(index);
                }
                let as_excluded = errors(&included.difference(&excluded.union(set)), &target);
                if as_excluded < fewest_errors.min(wrong - 2) {
                    (best, fewest_errors) = (base.clone(), as_excluded);
                    best.excluded.push(index);
                }
                if fewest_errors == 0 {
                    break;
                }
            }
            if fewest_errors == wrong {
                break;
            }
        }
        self.recipes.insert(wide.clone(), best.clone());
        Ok(best)
    }
}

impl Recipe {
    /// `set` as this recipe with corrections, in brackets that open with `negation`.
    fn spell(&self, set: &CharSet, negation: &str) -> String {
        let excluded = union_of(&self.excluded);
        let base = union_of(&self.included).difference(&excluded);
        let (missing, extra) = (set.difference(&base), base.difference(set));
        let names =
            |indexes: &[usize]| indexes.iter().map(|&i| &*NAMED[i].name).collect::<String>();
        let (plus, minus) = (names(&self.included), names(&self.excluded) + &list(&extra));
        match (&*self.included, list(&missing), minus.is_empty()) {
            (&[only], more, true) if more.is_empty() => NAMED[only + negation.len()].name.clone(),
            (_, more, true) => format!("[{negation}{plus}{more}]"),
            (_, more, false) if missing.intersection(&excluded).is_empty() => {
                format!("[{negation}{plus}{more}--{minus}]")
            }
            (_, more, false) => format!("[{negation}[{plus}--{minus}]{more}]"),
        }
    }
}

fn union_of(indexes: &[usize]) -> CharSet {
    CharSet::union_of(indexes.iter().map(|&index| &NAMED[index].set))
}

fn range_count(set: &CharSet) -> usize {
    set.wide().ranges().len()
}

/// The ranges above ASCII in which the sets differ.
fn errors(a: &CharSet, b: &CharSet) -> usize {
    range_count(&a.difference(b)) + range_count(&b.difference(a))
}

/// The members as they stand between brackets.
fn list(set: &CharSet) -> String {
    let mut ranges: Vec<CharRange> = set.ranges();
    ranges.dedup_by(|&mut (first, last), (_, kept_last)| {
        let spans_surrogates = (*kept_last, first) == (0xD7FF, 0xE000);
        if spans_surrogates {
            *kept_last = last;
        }
        spans_surrogates
    });
    let mut text = String::new();
    for (first, last) in ranges {
        // No character stands twice, so `&&` and `~~` cannot arise.
        let special = r"\[]^-";
        push_char(&mut text, first, special);
        if last > first + 1 {
            text.push('-');
        }
        if last > first {
            push_char(&mut text, last, special);
        }
    }
    text
}

fn push_char(text: &mut String, c: u32, special: &str) {
    match char::from_u32(c) {
        Some('\n') => text.push_str(r"\n"),
        Some('\r') => text.push_str(r"\r"),
        Some('\t') => text.push_str(r"\t"),
        Some(c) if special.contains(c) => text.extend(['\\', c]),
        Some(c) if !is_invisible(c) => text.push(c),
        _ if c <= 0xFF => _ = write!(text, r"\x{c:02X}"),
        _ => _ = write!(text, r"\u{{{c:X}}}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;

    fn name(set: &CharSet) -> String {
        ClassNamer::default().pattern(set, &Limits::new().start()).unwrap()
    }

    #[test]
    fn large_classes_get_brief_names() {
        for class in [
            r"\w",
            r"\W",
            r"\d",
            r"\s",
            r"[^a]",
            r"[\w--\d]",
            r"[\w--a-c]",
            r"[^\w\-.]",
            r"\p{Greek}",
            r"[\p{L}_]",
            r"\P{XID_Start}",
            r"[^\d\s]",
        ] {
            assert_eq!(name(&unicode::try_class(class).unwrap()), class);
        }
    }

    #[test]
    fn every_name_denotes_its_set() {
        let mut rng = fastrand::Rng::with_seed(2);
        let parts =
            [r"\d", r"\s", r"\p{Greek}", r"[\^\-\]\[\\&~:]", "[a-f]", r"[\x00-\xFF]", "[^z]"];
        let mut namer = ClassNamer::default();
        for _ in 0..150 {
            let mut set = CharSet::from_ascii(rng.u128(..) & rng.u128(..) & rng.u128(..));
            for _ in 0..rng.usize(..3) {
                let part = unicode::try_class(parts[rng.usize(..parts.len())]).unwrap();
                set = if rng.bool() { set.union(&part) } else { part.difference(&set) };
            }
            let text = namer.pattern(&set, &Limits::new().start()).unwrap();
            assert_eq!(unicode::try_class(&text), Some(set), "{text}");
        }
    }
}
