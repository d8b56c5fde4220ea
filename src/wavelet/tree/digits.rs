//! What a tree needs of the sequence that holds its digits.

use alloc::vec::Vec;

use crate::arch::Vectors;
use crate::query::Stage;
use crate::storage::{Reader, Writer};
use crate::{Error, Space};

/// The number of digits in a block.
pub const BLOCK: usize = 256;

/// The number of words that hold `len` digits of `bits` bits. Each block of [`BLOCK`] digits has one bit
/// plane for each bit. The blocks come in pairs, and reach past position `len`.
pub fn plane_words(len: usize, bits: usize) -> usize {
    (len / (2 * BLOCK) + 1) * 2 * bits * (BLOCK / 64)
}

/// A sequence of digits below [`WAYS`](Self::WAYS), with rank. A position must be at most the length, unless
/// a method says otherwise.
pub trait Digits: Sized + PartialEq {
    const WAYS: usize;

    /// Builds the sequence from the bit planes of `len` digits, laid out as [`plane_words`] describes.
    fn from_planes(words: Vec<u64>, len: usize) -> Result<Self, Error>;

    fn rank(&self, kernel: impl Vectors, digit: u8, i: usize) -> usize;

    /// The ranks at two positions, which are in order and often close.
    fn ranks(&self, kernel: impl Vectors, digit: u8, ends: [usize; 2]) -> [usize; 2];

    /// The digit at `i`, and its rank there.
    fn get_and_rank(&self, kernel: impl Vectors, i: usize) -> (u8, usize);

    /// Estimates a rank from the counters alone, and prefetches the digits that the exact rank reads. The
    /// counters are small and likely to be cached. Any position is allowed.
    fn estimate_rank(&self, kernel: impl Vectors, digit: u8, i: usize) -> usize;

    /// Prefetches one stage of what a query at `i` reads.
    fn prefetch(&self, kernel: impl Vectors, stage: Stage, i: usize);

    fn space(&self) -> Space;

    fn write(&self, out: &mut Writer<'_>);

    /// Reads the fields of `len` digits, in constant time.
    fn read(input: &mut Reader<'_>, len: usize) -> Result<Self, Error>;

    /// Verifies that every rank agrees with the digits.
    fn check(&self) -> Result<(), Error>;
}
