//! The Burrows-Wheeler transform of the joined documents, in a tree.
//!
//! The *text* is the documents with a separator between each two. A *row* is a suffix of it, in sorted
//! order, so row 0 is the empty one. The tree holds the symbol before each row's suffix. Nothing
//! precedes the whole text, and leaving that row out, the *hole*, keeps DNA to four symbols.

use super::coded::CodedBits;
use crate::Error;
use crate::storage::Reader;
use crate::wavelet::tree::{Digits, SYMBOLS, Shape, Symbol, SymbolSource, Tree, WideTree};

pub const SEPARATOR: Symbol = 256;

/// The separator sorts just below the rarest byte, with which it shares a code while suffixes are sorted.
pub fn rarest_byte(frequencies: &[u64]) -> u8 {
    (0..=u8::MAX)
        .min_by_key(|&byte| frequencies.get(usize::from(byte)).unwrap_or(&0))
        .expect("there are bytes")
}

#[derive(Clone)]
pub enum AnyTree {
    Wide(WideTree),
    Coded(Tree<CodedBits>),
}

/// Evaluates `$body` with `$tree` bound to the tree within an [`AnyTree`].
macro_rules! with_tree {
    ($any:expr, |$tree:ident| $body:expr) => {
        match $any {
            $crate::fm_index::bwt::AnyTree::Wide(wide) => {
                $crate::wavelet::tree::with_wide_tree!(wide, |$tree| $body)
            }
            $crate::fm_index::bwt::AnyTree::Coded($tree) => $body,
        }
    };
}
pub(super) use with_tree;

impl AnyTree {
    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        match input.number()? {
            CodedBits::WAYS => Tree::read(input).map(Self::Coded),
            ways => WideTree::read(input, ways).map(Self::Wide),
        }
    }

    pub fn symbols(&self) -> &dyn SymbolSource {
        with_tree!(self, |tree| tree)
    }

    pub fn shape(&self) -> &Shape {
        with_tree!(self, |tree| &tree.shape)
    }
}

impl PartialEq for AnyTree {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Wide(one), Self::Wide(other)) => one == other,
            (Self::Coded(one), Self::Coded(other)) => one == other,
            _ => self.symbols() == other.symbols(),
        }
    }
}

/// A rank in this tree is a row: that of the suffix that is longer by the symbol.
#[derive(Clone, PartialEq)]
pub struct Bwt {
    pub tree: AnyTree,
    pub sentinel: SentinelRow,
    pub ignores_case: bool,
}

/// The row of the whole text.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct SentinelRow(pub usize);

impl SentinelRow {
    /// How many of the tree's symbols belong to the rows before `row`.
    #[inline(always)]
    pub fn position_of(self, row: usize) -> usize {
        row - usize::from(row > self.0)
    }
}

impl Bwt {
    pub fn new(
        mut tree: AnyTree,
        sentinel: SentinelRow,
        ignores_case: bool,
    ) -> Result<Self, Error> {
        let shape = with_tree!(&mut tree, |tree| &mut tree.shape);
        let rarest = Symbol::from(rarest_byte(shape.frequencies()));
        let mut c_array = [0; SYMBOLS];
        let mut row = 1;
        for symbol in (0..rarest).chain([SEPARATOR]).chain(rarest..SEPARATOR) {
            c_array[usize::from(symbol)] = row;
            row += shape.frequency(symbol);
        }
        shape.count_ranks_from(&c_array)?;
        if ignores_case {
            shape.route_small_letters_to_capitals()?;
        }
        Ok(Self {
            tree,
            sentinel,
            ignores_case,
        })
    }
}
