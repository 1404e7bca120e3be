//! Words as nodes of a tree, which can be put in order without being spelled out.
//!
//! The jump pointers are from E. W. Myers, "An applicative random-access stack", Information
//! Processing Letters 17(5), 1983.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::nfa::alphabet::Symbol;

pub(super) type Word = Vec<Symbol>;

/// What is known of the first string of some kind.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Sought {
    #[default]
    Open,
    Absent,
    Found(Word),
}

impl Sought {
    pub(super) fn settled(word: Option<Word>) -> Self {
        word.map_or(Self::Absent, Self::Found)
    }

    pub(super) fn is_open(&self) -> bool {
        *self == Self::Open
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct WordId(u32);

impl WordId {
    pub(super) const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy)]
struct WordLink {
    parent: WordId,
    /// A farther ancestor, at a skew-binary distance that depends only on the length. With it
    /// any ancestor is a logarithmic number of steps away.
    jump: WordId,
    symbol: u32,
    length: u32,
}

pub(super) struct Words {
    nodes: Vec<WordLink>,
    children: FxHashMap<(WordId, u32), WordId>,
}

impl Words {
    pub(super) fn new() -> Self {
        let root = WordLink { parent: WordId::EMPTY, jump: WordId::EMPTY, symbol: 0, length: 0 };
        Self { nodes: vec![root], children: FxHashMap::default() }
    }

    fn node(&self, word: WordId) -> WordLink {
        self.nodes[word.0 as usize]
    }

    pub(super) fn length(&self, word: WordId) -> u32 {
        self.node(word).length
    }

    pub(super) fn append(&mut self, word: WordId, symbol: Symbol) -> WordId {
        let parent = self.node(word);
        let hop = self.node(parent.jump);
        let is_even = parent.length - hop.length == hop.length - self.length(hop.jump);
        let jump = if is_even { hop.jump } else { word };
        let symbol = symbol as u32;
        *self.children.entry((word, symbol)).or_insert_with(|| {
            self.nodes.push(WordLink { parent: word, jump, symbol, length: parent.length + 1 });
            WordId(self.nodes.len() as u32 - 1)
        })
    }

    pub(super) fn spell(&self, mut word: WordId) -> Word {
        let mut symbols = Word::new();
        while word != WordId::EMPTY {
            symbols.push(self.node(word).symbol as Symbol);
            word = self.node(word).parent;
        }
        symbols.reverse();
        symbols
    }

    fn prefix(&self, mut word: WordId, length: u32) -> WordId {
        while self.length(word) > length {
            let node = self.node(word);
            word = if self.length(node.jump) >= length { node.jump } else { node.parent };
        }
        word
    }

    /// As in a dictionary: a prefix comes before its extensions.
    pub(super) fn dictionary_order(&self, a: WordId, b: WordId) -> Ordering {
        let length = self.length(a).min(self.length(b));
        let (x, y) = (self.prefix(a, length), self.prefix(b, length));
        if x == y {
            return self.length(a).cmp(&self.length(b));
        }
        let (mut x, mut y) = (self.node(x), self.node(y));
        while x.parent != y.parent {
            debug_assert_eq!(x.length, y.length);
            let (above_x, above_y) =
                if x.jump == y.jump { (x.parent, y.parent) } else { (x.jump, y.jump) };
            (x, y) = (self.node(above_x), self.node(above_y));
        }
        x.symbol.cmp(&y.symbol)
    }

    /// The shorter first, then as in a dictionary.
    pub(super) fn witness_order(&self, a: WordId, b: WordId) -> Ordering {
        self.length(a).cmp(&self.length(b)).then_with(|| self.dictionary_order(a, b))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        size_of_val(&*self.nodes) + 24 * self.children.capacity()
    }
}
