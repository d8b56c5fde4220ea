//! The Burrows-Wheeler transform (BWT) of the documents, in a wavelet tree.
//!
//! The *text* is the documents with a separator between each two, and a *position* is an offset in it. Sort
//! all suffixes of the text, the empty one included. A *row* is the index of a suffix in that order, and the
//! suffix array gives each row's position. The BWT is the symbol that precedes each row's suffix:
//!
//! ```text
//! row   suffix    position   BWT   LF
//! 0     (empty)   6          a     1
//! 1     a         5          n     5
//! 2     ana       3          n     6
//! 3     anana     1          b     4
//! 4     banana    0          -           the sentinel row
//! 5     na        4          a     2
//! 6     nana      2          a     3
//! ```
//!
//! The *LF-mapping* leads from a row to the row of the suffix that is longer by that symbol `c`.
//! It is `C[c] + rank(c, row)`, where `C[c]` is the first row whose suffix starts with `c`: here 1 for `a`,
//! 4 for `b` and 5 for `n`. Row 2 has the symbol `n`, with one `n` above it, so it leads to row `5 + 1`.
//!
//! Two things differ from the textbook:
//!
//! - The *sentinel row* is that of the whole text, where the textbook's BWT has `$`. The tree leaves it out,
//!   and so holds `annbaa`. That keeps DNA to four symbols. [`SentinelRow::tree_index`] converts a row to
//!   an index of the tree.
//! - There is no array `C`. Each edge of the tree adds a constant to a rank, and the edge to the leaf of `c`
//!   also adds `C[c]`. So a descent of the tree ends on the new row itself.

use super::coded::CodedBits;
use crate::Error;
use crate::storage::Reader;
use crate::wavelet::tree::{Digits, SYMBOLS, Shape, Symbol, SymbolSource, Tree, WideTree};

/// The symbol between two documents. It is no byte, so no pattern can match across it.
pub const SEPARATOR: Symbol = 256;

/// Gives the least frequent byte, and the lowest one in a tie. The separator shares its code while
/// suffixes are sorted, and sorts just below it, which fixes the order of `C`.
pub fn rarest_byte(frequencies: &[u64]) -> u8 {
    (0..=u8::MAX)
        .min_by_key(|&byte| frequencies.get(usize::from(byte)).unwrap_or(&0))
        .expect("there are bytes")
}

/// The tree of the fast form, or that of the small form.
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

/// The BWT. A descent of its tree is an LF step: it ends on a row, and not on a plain rank.
#[derive(Clone, PartialEq)]
pub struct Bwt {
    pub tree: AnyTree,
    pub sentinel: SentinelRow,
    pub ignores_case: bool,
}

/// The row of the whole text, which no symbol precedes.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct SentinelRow(pub usize);

impl SentinelRow {
    /// The index in the tree that corresponds to `row`: the number of rows before it, not counting the
    /// sentinel row.
    #[inline(always)]
    pub fn tree_index(self, row: usize) -> usize {
        row - usize::from(row > self.0)
    }
}

impl Bwt {
    /// Takes a tree of the BWT's symbols, and folds the array `C` into its shape.
    pub fn new(
        mut tree: AnyTree,
        sentinel: SentinelRow,
        ignores_case: bool,
    ) -> Result<Self, Error> {
        let shape = with_tree!(&mut tree, |tree| &mut tree.shape);
        let rarest = Symbol::from(rarest_byte(shape.frequencies()));
        let mut c_array = [0; SYMBOLS];
        // Row 0 is the empty suffix.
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
