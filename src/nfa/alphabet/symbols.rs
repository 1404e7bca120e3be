//! An alphabet, and the way from its symbols back to characters.

use rustc_hash::FxHashMap;

use super::bits;
use super::labels::Labels;
use crate::base::charset::{CharSet, CodePoint, Wide};
use crate::base::error::Result;
use crate::base::graph::LabelId;
use crate::base::limits::Budget;

/// The number of a class. Symbols are numbered in the witness order of their first characters.
pub(crate) type Symbol = usize;

/// The characters that a symbol stands for.
#[derive(Clone, Debug)]
pub(super) struct Minterm {
    /// The first of them in witness order.
    pub(super) first: CodePoint,
    /// All ASCII, or without any.
    pub(super) chars: CharSet,
}

#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    pub(super) symbols: Vec<Minterm>,
    pub(crate) labels: Labels,
}

impl Alphabet {
    pub(crate) fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// The member of a symbol that comes first in witness order.
    pub(crate) fn first_char(&self, symbol: Symbol) -> CodePoint {
        self.symbols[symbol].first
    }

    /// The first string, in witness order, that reads as `symbols`.
    pub(crate) fn spell(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        symbols.into_iter().filter_map(|symbol| char::from_u32(self.first_char(symbol))).collect()
    }

    /// The characters of each of `labels`.
    pub(crate) fn char_sets(&self, labels: &[LabelId], budget: &Budget) -> Result<Vec<CharSet>> {
        let mut memory = budget.reserve(labels.len() * size_of::<CharSet>())?;
        let mut wide_parts: FxHashMap<Vec<Symbol>, Wide> = FxHashMap::default();
        let mut wide_symbols = Vec::new();
        let mut sets = Vec::with_capacity(labels.len());
        for &label in labels {
            let mut ascii = 0;
            wide_symbols.clear();
            for symbol in bits::members(self.labels.get(label)) {
                match self.symbols[symbol].chars.ascii() {
                    0 => wide_symbols.push(symbol),
                    mask => ascii |= mask,
                }
            }
            let part = |&symbol: &Symbol| self.symbols[symbol].chars.wide();
            let wide = match wide_parts.get(&wide_symbols) {
                Some(wide) => wide.clone(),
                None if wide_symbols.len() < 2 => Wide::union_of(wide_symbols.iter().map(part)),
                None => {
                    let wide = Wide::union_of(wide_symbols.iter().map(part));
                    memory.grow(size_of_val(wide.ranges()) + size_of_val(&*wide_symbols))?;
                    wide_parts.insert(wide_symbols.clone(), wide.clone());
                    wide
                }
            };
            budget.spend(1 + wide_symbols.len())?;
            sets.push(CharSet::from_parts(ascii, wide));
        }
        Ok(sets)
    }
}
