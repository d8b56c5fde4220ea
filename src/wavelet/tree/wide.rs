//! A tree of 4 or 16 ways, whichever suits the frequencies.

use super::digits::Digits;
use super::planes::{FourWay, SixteenWay};
use super::shape::{Shape, Symbol, digits_needed};
use super::walk::{SymbolSource, Tree};
use crate::Error;
use crate::storage::Reader;

#[derive(Clone)]
pub enum WideTree {
    Four(Tree<FourWay>),
    Sixteen(Tree<SixteenWay>),
}

/// Evaluates `$body` with `$tree` bound to the tree within a [`WideTree`].
macro_rules! with_wide_tree {
    ($wide:expr, |$tree:ident| $body:expr) => {
        match $wide {
            $crate::wavelet::tree::WideTree::Four($tree) => $body,
            $crate::wavelet::tree::WideTree::Sixteen($tree) => $body,
        }
    };
}
pub(crate) use with_wide_tree;

impl WideTree {
    /// Sixteen ways halve the levels, and are taken if that costs at most a quarter more space.
    pub fn new<T: Copy>(
        frequencies: &[u64],
        text: impl AsRef<[T]>,
        symbol: impl Fn(T) -> Symbol,
    ) -> Result<Self, Error> {
        let narrow = FourWay::bytes_for(digits_needed(frequencies, FourWay::WAYS)?);
        let wide = SixteenWay::bytes_for(digits_needed(frequencies, SixteenWay::WAYS)?);
        if wide < narrow + narrow / 4 {
            Tree::new(frequencies, text, symbol).map(Self::Sixteen)
        } else {
            Tree::new(frequencies, text, symbol).map(Self::Four)
        }
    }

    #[inline(always)]
    pub fn shape(&self) -> &Shape {
        with_wide_tree!(self, |tree| &tree.shape)
    }

    pub fn symbols(&self) -> &dyn SymbolSource {
        with_wide_tree!(self, |tree| tree)
    }

    /// Reads the fields that follow the number of ways.
    pub fn read(input: &mut Reader<'_>, ways: usize) -> Result<Self, Error> {
        match ways {
            FourWay::WAYS => Tree::read(input).map(Self::Four),
            SixteenWay::WAYS => Tree::read(input).map(Self::Sixteen),
            _ => Err(Error::Damaged {
                cause: "the tree has an unknown number of ways",
            }),
        }
    }
}

impl PartialEq for WideTree {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Four(one), Self::Four(other)) => one == other,
            (Self::Sixteen(one), Self::Sixteen(other)) => one == other,
            _ => self.symbols() == other.symbols(),
        }
    }
}
