//! Classes that hold strings, and letters whose other case is several.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::base::charset::{CharSet, CodePoint, case};
use crate::base::error::{Error, Result};
use crate::syntax::tree::{NodeId, NodeKind, Span, Tree};

/// The spellings of a run of letters grow as the Fibonacci numbers do.
const LONGEST_ENTANGLED_RUN: usize = 12;

/// A class whose members may be strings.
#[derive(Clone, Default)]
pub(crate) struct StringClass {
    pub(crate) chars: CharSet,
    /// None has exactly one character. Where case is ignored, they are folded.
    pub(crate) strings: BTreeSet<Vec<CodePoint>>,
    /// The single characters are tried first, rather than the longest strings.
    pub(crate) prefers_chars: bool,
}

impl StringClass {
    pub(super) fn add_to(&self, tree: &mut Tree, ignores_case: bool, span: Span) -> NodeId {
        let mut branches = Vec::new();
        for string in self.strings.iter().sorted_by_key(|string| std::cmp::Reverse(string.len())) {
            let sets = string.iter().map(|&c| CharSet::single(c));
            let sets = sets.map(|set| if ignores_case { set.case_folded() } else { set });
            let items = sets.map(|set| tree.add(NodeKind::Set(set), span)).collect_vec();
            branches.push(tree.concat(&items, span));
        }
        let longer = self.strings.iter().filter(|string| !string.is_empty()).count();
        let chars = tree.add(NodeKind::Set(self.chars.clone()), span);
        branches.insert(if self.prefers_chars { 0 } else { longer }, chars);
        tree.choice(&branches, span)
    }
}

/// The items that match each text whose full case folding is that of `run`. `None` if a set for
/// each character does that already.
pub(super) fn fully_folded(
    run: &[CodePoint],
    tree: &mut Tree,
    span: Span,
) -> Result<Option<Vec<NodeId>>> {
    let letters = run.iter().flat_map(|&c| case::full_folding(c)).collect_vec();
    let longest_at = |at: usize| {
        (2..=3).rfind(|&length| {
            letters.get(at..at + length).is_some_and(|part| case::folding_to(part).is_some())
        })
    };
    if (0..letters.len()).all(|at| longest_at(at).is_none()) {
        return Ok(None);
    }
    let (mut items, mut start, mut end) = (Vec::new(), 0, 0);
    for at in 0..letters.len() {
        end = end.max(at + longest_at(at).unwrap_or(1));
        if end - start > LONGEST_ENTANGLED_RUN {
            return Err(Error::unsupported(
                "so long a run of letters that fold together is not supported",
            ));
        } else if end == at + 1 {
            items.push(spellings(&letters[start..end], tree, span));
            start = end;
        }
    }
    Ok(Some(items))
}

fn spellings(letters: &[CodePoint], tree: &mut Tree, span: Span) -> NodeId {
    let mut branches = Vec::new();
    for length in 1..=letters.len().min(3) {
        let first = if length == 1 {
            Some(CharSet::single(letters[0]).case_folded())
        } else {
            case::folding_to(&letters[..length])
        };
        let Some(first) = first else { continue };
        let mut items = vec![tree.add(NodeKind::Set(first), span)];
        items.extend((length < letters.len()).then(|| spellings(&letters[length..], tree, span)));
        branches.push(tree.concat(&items, span));
    }
    tree.choice(&branches, span)
}
