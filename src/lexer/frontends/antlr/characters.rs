//! What ANTLR's literals, ranges and sets match.

use std::ops::Range;

use super::words::{AntlrWord, WordCursor};
use crate::base::charset::{CharRange, CharSet, CodePoint, case, unicode};
use crate::base::error::{Error, Result};
use crate::syntax::engines::properties::block;

const HIGH_SURROGATES: Range<CodePoint> = 0xD800..0xDC00;
const LOW_SURROGATES: Range<CodePoint> = 0xDC00..0xE000;

enum SetMember {
    One(CodePoint),
    Property(CharSet),
}

/// The characters of a literal.
pub(super) fn literal(word: AntlrWord, cursor: &WordCursor) -> Result<Vec<CodePoint>> {
    let (mut rest, mut units) = (word.inside(), Vec::<CodePoint>::new());
    while !rest.is_empty() {
        let unit = match take_member(&mut rest, "'", word, cursor)? {
            SetMember::One(unit) => unit,
            SetMember::Property(_) => {
                return Err(cursor.error(word.span(), r"\p stands only in a set"));
            }
        };
        match units.last_mut() {
            Some(high) if HIGH_SURROGATES.contains(high) && LOW_SURROGATES.contains(&unit) => {
                *high = 0x1_0000
                    + ((*high - HIGH_SURROGATES.start) << 10)
                    + (unit - LOW_SURROGATES.start);
            }
            _ => units.push(unit),
        }
    }
    if units.is_empty() {
        Err(cursor.error(word.span(), "a literal cannot be empty"))
    } else {
        Ok(units)
    }
}

/// The members of `[...]`. Properties keep their case.
pub(super) fn set(word: AntlrWord, ignores_case: bool, cursor: &WordCursor) -> Result<CharSet> {
    let (mut rest, mut parts) = (word.inside(), Vec::new());
    while !rest.is_empty() {
        let first = take_member(&mut rest, "]-", word, cursor)?;
        let mut last = None;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            last = Some(take_member(&mut rest, "]-", word, cursor)?);
        }
        parts.push(match (first, last) {
            (SetMember::Property(members), None) => members,
            (SetMember::One(only), None) => range((only, only), ignores_case),
            (SetMember::One(first), Some(SetMember::One(last))) if first <= last => {
                range((first, last), ignores_case)
            }
            (SetMember::One(_), Some(SetMember::One(_))) => {
                return Err(cursor.error(word.span(), "a range in this set runs backwards"));
            }
            _ => return Err(cursor.error(word.span(), "a property cannot be the end of a range")),
        });
    }
    if parts.is_empty() {
        Err(cursor.error(word.span(), "a set cannot be empty"))
    } else {
        Ok(CharSet::union_of(&parts))
    }
}

/// To ignore case, ANTLR looks only at the two ends: it takes the range between their lower cases
/// and that between their upper cases, if the ends are of one case and the two are as long.
pub(super) fn range((first, last): CharRange, ignores_case: bool) -> CharSet {
    if !ignores_case {
        return CharSet::range(first, last);
    }
    let mapped = |map: fn(char) -> char| {
        [first, last].map(|end| char::from_u32(end).map_or(end, |c| map(c).into()))
    };
    let (lower, upper) = (mapped(case::lower), mapped(|c| case::upper(c).unwrap_or(c)));
    let is_mixed = (lower[0] == first) != (lower[1] == last);
    if is_mixed || lower[1].wrapping_sub(lower[0]) != upper[1].wrapping_sub(upper[0]) {
        return CharSet::range(first, last);
    }
    CharSet::from_ranges([lower.into(), upper.into()])
}

/// Takes a character or an escape from the front of `rest`, which ends where `word`'s inside does.
fn take_member(
    rest: &mut &str,
    own_escapes: &str,
    word: AntlrWord,
    cursor: &WordCursor,
) -> Result<SetMember> {
    let start = word.span().end - 1 - rest.len();
    let mut characters = rest.chars();
    let (first, second) = (characters.next().unwrap_or_default(), characters.next());
    let braced =
        characters.as_str().strip_prefix('{').and_then(|inner| Some(&inner[..inner.find('}')?]));
    let hex = |digits: &str| {
        let value = CodePoint::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
        value.filter(|&unit| unit <= char::MAX.into()).map(SetMember::One)
    };
    let (member, length) = match (first, second, braced) {
        ('\\', Some('u'), Some(digits)) => (hex(digits), r"\u{}".len() + digits.len()),
        ('\\', Some('u'), None) => (rest.get(2..6).and_then(hex), r"\uXXXX".len()),
        ('\\', Some(sign @ ('p' | 'P')), Some(name)) => {
            let length = r"\p{}".len() + name.len();
            let unknown = Error::unsupported(format!(
                "the Unicode property `{name}` is unknown, or not supported"
            ));
            let members = property(name)
                .ok_or_else(|| cursor.source.excerpt(start..start + length).blame(unknown))?;
            (
                Some(SetMember::Property(if sign == 'P' { members.complement() } else { members })),
                length,
            )
        }
        ('\\', Some(letter), _) => {
            let control = "nrtbf\\".find(letter).map(|at| b"\n\r\t\x08\x0C\\"[at].into());
            (
                control
                    .or(own_escapes.contains(letter).then_some(letter.into()))
                    .map(SetMember::One),
                2,
            )
        }
        (only, ..) => (Some(SetMember::One(only.into())), only.len_utf8()),
    };
    let member =
        member.ok_or_else(|| cursor.error(start..start + 2, "ANTLR has no such escape"))?;
    *rest = &rest[length..];
    Ok(member)
}

fn property(name: &str) -> Option<CharSet> {
    let loose = |name: &str| name.replace(['_', '-', ' '], "").to_lowercase();
    match &*loose(name) {
        "emojipresentation=emojidefault" => {
            Some(unicode::class(r"[\p{Emoji}&&\p{Emoji_Presentation}]"))
        }
        "emojipresentation=textdefault" => {
            Some(unicode::class(r"[\p{Emoji}--\p{Emoji_Presentation}]"))
        }
        "emojipresentation=text" => Some(unicode::class(r"\P{Emoji}")),
        "cs" | "surrogate" => Some(CharSet::EMPTY),
        spelled => unicode::try_class(&format!(r"\p{{{name}}}")).or_else(|| {
            block(["in", "block=", "blk="].iter().find_map(|prefix| spelled.strip_prefix(prefix))?)
        }),
    }
}
