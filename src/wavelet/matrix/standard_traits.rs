use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

use super::{Symbols, WaveletMatrix, build};
use crate::RankSelect;
use crate::query::{hash_bits, same_bits};

impl<B: RankSelect> WaveletMatrix<B> {
    /// The levels that the symbols determine. A file may have more, of zeros, above them.
    fn significant_levels(&self) -> &[B] {
        let empty = self
            .levels
            .iter()
            .take_while(|level| level.count_ones() == 0);
        &self.levels[empty.count()..]
    }
}

impl<B: RankSelect> PartialEq for WaveletMatrix<B> {
    /// Whether the symbols are the same, however each matrix was built or opened.
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.significant_levels(), other.significant_levels());
        self.len == other.len
            && ours.len() == theirs.len()
            && ours
                .iter()
                .zip(theirs)
                .all(|(ours, theirs)| same_bits(ours, theirs))
    }
}

impl<B: RankSelect> Eq for WaveletMatrix<B> {}

impl<B: RankSelect> Hash for WaveletMatrix<B> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let levels = self.significant_levels();
        (self.len, levels.len()).hash(state);
        levels.iter().for_each(|level| hash_bits(level, state));
    }
}

impl<B: RankSelect> Default for WaveletMatrix<B> {
    /// A matrix of no symbols.
    fn default() -> Self {
        Self {
            len: 0,
            levels: Vec::new(),
            starts: build::starts::<B>(&[], 0).unwrap_or_else(|error| panic!("{error}")),
        }
    }
}

impl<'a, B: RankSelect> IntoIterator for &'a WaveletMatrix<B> {
    type Item = u64;
    type IntoIter = Symbols<'a, B>;

    fn into_iter(self) -> Symbols<'a, B> {
        self.iter()
    }
}

impl<B> fmt::Debug for WaveletMatrix<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WaveletMatrix")
            .field("len", &self.len)
            .field("levels", &self.levels.len())
            .finish_non_exhaustive()
    }
}
