//! The names that each engine takes in `\p{...}`. regex-syntax has the sets, but takes more
//! spellings than any of the engines.

use itertools::Itertools as _;
use unicode_script::{Script, UnicodeScript as _};

use crate::base::charset::{CharSet, unicode};
use crate::base::error::{Error, Result};

const CATEGORIES: &str = "C Cc Cf Cn Co Cs L LC Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No \
    P Pc Pd Pe Pf Pi Po Ps S Sc Sk Sm So Z Zl Zp Zs";

const LONG_CATEGORIES: &str = "Other Control cntrl Format Unassigned Private_Use Surrogate \
    Letter Cased_Letter Lowercase_Letter Modifier_Letter Other_Letter Titlecase_Letter \
    Uppercase_Letter Mark Combining_Mark Spacing_Mark Enclosing_Mark Nonspacing_Mark Number \
    Decimal_Number digit Letter_Number Other_Number Punctuation punct Connector_Punctuation \
    Dash_Punctuation Close_Punctuation Final_Punctuation Initial_Punctuation Other_Punctuation \
    Open_Punctuation Symbol Currency_Symbol Modifier_Symbol Math_Symbol Other_Symbol Separator \
    Line_Separator Paragraph_Separator Space_Separator";

/// The yes-or-no properties of both JavaScript and PCRE2, each with its short names.
const BINARY: &str = "Any ASCII ASCII_Hex_Digit AHex Alphabetic Alpha Bidi_Control Bidi_C \
    Bidi_Mirrored Bidi_M Case_Ignorable CI Cased Changes_When_Casefolded CWCF \
    Changes_When_Casemapped CWCM Changes_When_Lowercased CWL Changes_When_Titlecased CWT \
    Changes_When_Uppercased CWU Dash Default_Ignorable_Code_Point DI Deprecated Dep Diacritic Dia \
    Emoji Emoji_Component EComp Emoji_Modifier EMod Emoji_Modifier_Base EBase Emoji_Presentation \
    EPres Extended_Pictographic ExtPict Extender Ext Grapheme_Base Gr_Base Grapheme_Extend Gr_Ext \
    Hex_Digit Hex IDS_Binary_Operator IDSB IDS_Trinary_Operator IDST ID_Continue IDC ID_Start IDS \
    Ideographic Ideo Join_Control Join_C Logical_Order_Exception LOE Lowercase Lower Math \
    Noncharacter_Code_Point NChar Pattern_Syntax Pat_Syn Pattern_White_Space Pat_WS \
    Quotation_Mark QMark Radical Regional_Indicator RI Sentence_Terminal STerm Soft_Dotted SD \
    Terminal_Punctuation Term Unified_Ideograph UIdeo Uppercase Upper Variation_Selector VS \
    White_Space WSpace space XID_Continue XIDC XID_Start XIDS";

const PCRE_BINARY: &str = "Grapheme_Link Gr_Link Prepended_Concatenation_Mark PCM";

pub(super) fn js(name: &str) -> Result<CharSet> {
    let is_category = |name| lists(CATEGORIES, name) || lists(LONG_CATEGORIES, name);
    let is_script = |name| {
        Script::from_full_name(name).or(Script::from_short_name(name)).is_some()
            || matches!(name, "Qaac" | "Qaai")
    };
    let set = match name.split_once('=') {
        Some(("General_Category" | "gc", value)) if is_category(value) => category(value),
        Some(("Script" | "sc", value)) if is_script(value) => script("sc", value),
        Some(("Script_Extensions" | "scx", value)) if is_script(value) => script("scx", value),
        None if is_category(name) => category(name),
        None if lists(BINARY, name) || name == "Assigned" => lookup(name),
        None if matches!(name, "Changes_When_NFKC_Casefolded" | "CWKCF") => return Err(no_table()),
        None if is_script(name) => {
            return Err(unknown().with_help(format!(r"JavaScript writes \p{{Script={name}}}")));
        }
        _ => None,
    };
    set.ok_or_else(unknown)
}

pub(super) fn go(name: &str) -> Result<CharSet> {
    let set = match name {
        "Any" => Some(CharSet::ALL),
        "C" => Some(unicode::class(r"[\p{Cc}\p{Cf}\p{Co}]")),
        "Cn" | "LC" | "Unknown" => None,
        _ if lists(CATEGORIES, name) => category(name),
        _ => Script::from_full_name(name).and_then(|_| script("sc", name)),
    };
    set.ok_or_else(unknown)
}

/// From 1.25 on, names are matched loosely, categories have their long names too, and `C` holds the
/// unassigned characters.
pub(super) fn newer_go(name: &str) -> Result<CharSet> {
    let wanted = name.replace([' ', '-', '_'], "").to_ascii_lowercase();
    let find = |list: &'static str| list.split(' ').find(|known| loose(known) == wanted);
    let set = match (find(CATEGORIES).or_else(|| find(LONG_CATEGORIES)), find("Any ASCII Assigned"))
    {
        (Some(known), _) => category(known),
        (_, Some(known)) => lookup(known),
        _ => script_by_full_name(&wanted).filter(|_| wanted != "unknown"),
    };
    set.ok_or_else(unknown)
}

pub(super) fn is_cased_letter(name: &str) -> bool {
    matches!(&*loose(name), "lc" | "casedletter")
}

/// `name` is [`loose`].
fn script_by_full_name(name: &str) -> Option<CharSet> {
    let set = script("sc", name)?;
    let own = char::from_u32(set.first()?)?.script();
    (loose(own.full_name()) == name).then_some(set)
}

/// A general category by its short name.
pub(super) fn short_category(name: &str) -> Option<CharSet> {
    lists(CATEGORIES, name).then(|| category(name)).flatten()
}

/// A script by its full name or its code, in any case.
pub(super) fn any_script(name: &str) -> Option<CharSet> {
    let set = script("sc", name)?;
    let own = char::from_u32(set.first()?)?.script();
    [own.full_name(), own.short_name()]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
        .then_some(set)
}

/// A Unicode block by its name, loosely.
pub(crate) fn block(name: &str) -> Option<CharSet> {
    let wanted = loose(name);
    // Every block begins at a multiple of 16.
    let starts = (0..=char::MAX.into()).step_by(16).filter_map(char::from_u32);
    let mut blocks = starts
        .filter_map(unicode_blocks::find_unicode_block)
        .dedup_by(|a, b| a.start() == b.start());
    blocks
        .find(|block| loose(block.name()) == wanted)
        .map(|block| CharSet::range(block.start(), block.end()))
}

/// Ruby's own names, such as `Word`, are with its other classes. `name` is [`loose`].
pub(super) fn ruby(name: &str) -> Result<CharSet> {
    let find = |list: &'static str| list.split(' ').find(|known| loose(known) == name);
    let set = match (
        find(CATEGORIES).or_else(|| find(LONG_CATEGORIES)),
        find(BINARY).or_else(|| find("Assigned")),
    ) {
        (_, Some("Bidi_Mirrored" | "Bidi_M")) => return Err(unknown()),
        (Some(known), _) => category(known),
        (_, Some(known)) => lookup(known),
        _ => script("sc", name).or_else(|| block(name.strip_prefix("in")?)),
    };
    // It has ages, and properties that other engines lack.
    set.ok_or_else(no_table)
}

/// PCRE2's own names, such as `Xan`, are with its other classes. `name` is [`loose`].
pub(super) fn pcre(name: &str) -> Result<CharSet> {
    let find = |list: &'static str| list.split(' ').find(|known| loose(known) == name);
    let extended = |value| Some(script("sc", value)?.union(&script("scx", value)?));
    let set = match name.split_once([':', '=']) {
        Some(("sc" | "script", value)) => script("sc", value),
        Some(("scx" | "scriptextensions", value)) => extended(value),
        Some(("bc" | "bidiclass", _)) => return Err(no_table()),
        Some(_) => None,
        None if name == "l&" => category("LC"),
        None => match (find(CATEGORIES), find(BINARY).or_else(|| find(PCRE_BINARY))) {
            (Some(known), _) => category(known),
            (_, Some("Bidi_Mirrored" | "Bidi_M")) => Some(with_mirror_image()),
            (_, Some(known)) => lookup(known),
            _ => extended(name),
        },
    };
    set.ok_or_else(unknown)
}

/// PCRE2 counts as mirrored only the characters whose mirror image is another.
fn with_mirror_image() -> CharSet {
    let mirrored =
        unicode::class(r"\p{Bidi_M}").ranges().into_iter().flat_map(|(first, last)| first..=last);
    // The crate knows a few pairs only from one side.
    let images = mirrored.filter_map(|c| {
        Some([c, unicode_bidi_mirroring::get_mirrored(char::from_u32(c)?)?.into()])
    });
    let paired = images.flatten();
    CharSet::from_ranges(paired.map(|c| (c, c)))
}

/// A name without its case and separators.
pub(super) fn loose(name: &str) -> String {
    let kept = name.chars().filter(|c| !matches!(c, '\t'..='\r' | ' ' | '-' | '_'));
    kept.map(|c| c.to_ascii_lowercase()).collect()
}

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known == name)
}

fn category(name: &str) -> Option<CharSet> {
    match name {
        "Cs" | "Surrogate" => Some(CharSet::EMPTY),
        _ => lookup(&format!("gc={name}")),
    }
}

fn script(key: &str, name: &str) -> Option<CharSet> {
    match loose(name).as_str() {
        "unknown" | "zzzz" => Some(unicode::class(r"[\p{Cn}\p{Co}]")),
        // regex-syntax would drop the `is`, and any character that is no letter.
        name if name.starts_with("is") || name.contains(|c: char| !c.is_ascii_lowercase()) => None,
        name => lookup(&format!("{key}={name}")),
    }
}

fn lookup(query: &str) -> Option<CharSet> {
    unicode::try_class(&format!(r"\p{{{query}}}"))
}

pub(super) fn unknown() -> Error {
    Error::syntax("this syntax has no such Unicode property")
}

pub(super) fn no_table() -> Error {
    Error::unsupported("this Unicode property is not supported")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_name_has_a_set() {
        for name in [CATEGORIES, LONG_CATEGORIES, BINARY].join(" ").split(' ') {
            assert!(js(name).is_ok(), "{name}");
        }
        for name in [CATEGORIES, BINARY, PCRE_BINARY].join(" ").split(' ') {
            assert!(pcre(&loose(name)).is_ok(), "{name}");
        }
    }
}
