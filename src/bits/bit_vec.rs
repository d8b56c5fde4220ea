use alloc::vec::Vec;
use core::fmt;

use crate::Error;
use crate::bits::Lines;
use crate::storage::memory;

/// Plain bits, least significant bit first: the input of every structure.
///
/// It answers no rank or select itself. Converting it hands over its memory, so the structures that keep
/// plain bits make no copy of them.
///
/// Like a `Vec`, it aborts if memory runs out while it grows, is cloned or is combined with another.
/// [`from_positions`](Self::from_positions) returns an error instead, and [`from_words`](Self::from_words)
/// allocates nothing.
///
/// ```
/// use pareto_bits::{BitVec, DenseBitVec, RankSelect};
///
/// let bits: BitVec = (0..100).map(|i| i % 3 == 0).collect();
/// let even: BitVec = (0..100).map(|i| i % 2 == 0).collect();
/// assert_eq!((&bits & &!&even).count_ones(), 17);
///
/// let dense = DenseBitVec::from(bits);
/// assert_eq!(dense.rank1(10), 4);
/// assert_eq!(BitVec::from(dense).len(), 100);
/// ```
#[derive(Default, PartialEq, Eq, Hash)]
pub struct BitVec {
    /// The array has exactly the words that `len` needs, with zeros past `len`.
    words: Vec<u64>,
    len: usize,
}

impl BitVec {
    /// The greatest length: 2^39 bits (64 GiB), or just under 2^32 on 32-bit targets.
    ///
    /// Every structure can hold every `BitVec`.
    /// [`CompressedBitVec::from_positions`](crate::CompressedBitVec::from_positions) goes further.
    pub const MAX_LEN: usize = match 1usize.checked_shl(39) {
        Some(len) => len,
        // The margin lets positions be rounded up to any block without overflow.
        None => usize::MAX - (1 << 17),
    };

    /// An empty vector. It does not allocate.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            words: Vec::new(),
            len: 0,
        }
    }

    /// The first `len` bits of `words`; the rest are ignored. Constant time.
    ///
    /// # Errors
    /// [`Error::TooFewWords`] or [`Error::TooLong`].
    ///
    /// ```
    /// let bits = pareto_bits::BitVec::from_words(vec![u64::MAX], 3)?;
    /// assert_eq!(bits.count_ones(), 3);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn from_words(mut words: Vec<u64>, len: usize) -> Result<Self, Error> {
        if words.len() < len.div_ceil(64) {
            return Err(Error::TooFewWords {
                words: words.len(),
                len,
            });
        }
        Self::check_len(len as u64)?;
        words.truncate(len.div_ceil(64));
        if let Some(partial) = words.get_mut(len / 64) {
            *partial &= (1 << (len % 64)) - 1;
        }
        Ok(Self { words, len })
    }

    /// `len` bits with ones at the given positions, in any order and with any repeats. Linear time.
    ///
    /// [`CompressedBitVec::from_positions`](crate::CompressedBitVec::from_positions) differs: it never holds
    /// the plain bits, so its positions must increase strictly.
    ///
    /// # Errors
    /// [`Error::PositionOutOfRange`], [`Error::TooLong`] or [`Error::OutOfMemory`].
    ///
    /// ```
    /// let bits = pareto_bits::BitVec::from_positions([5, 1], 8)?;
    /// assert_eq!(bits.words(), [0b10_0010]);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    pub fn from_positions(
        ones: impl IntoIterator<Item = usize>,
        len: usize,
    ) -> Result<Self, Error> {
        let words = Self::zeroed_words(len)?;
        let mut bits = Self { words, len };
        for position in ones {
            bits.set(position, true)?;
        }
        Ok(bits)
    }

    /// Eight bits from each byte, least significant first. Linear time.
    ///
    /// These are raw bits. To open the bytes of a saved structure, call that structure's
    /// [`from_bytes`](crate::Persist::from_bytes).
    ///
    /// # Panics
    /// If the bytes hold more than [`MAX_LEN`](Self::MAX_LEN) bits. It aborts if memory runs out; to handle
    /// that, allocate the words yourself and call [`from_words`](Self::from_words).
    ///
    /// ```
    /// let bits = pareto_bits::BitVec::from_bytes(&[0x01, 0x80]);
    /// assert_eq!((bits.get(0), bits.get(15)), (Some(true), Some(true)));
    /// ```
    #[must_use]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let len = Self::assert_len(bytes.len() as u64 * 8);
        let (whole, rest) = bytes.as_chunks();
        let mut words = memory::with_capacity_or_abort(Lines::capacity_for(len));
        words.extend(whole.iter().copied().map(u64::from_le_bytes));
        if !rest.is_empty() {
            words.push(
                rest.iter()
                    .rfold(0, |word, &byte| word << 8 | u64::from(byte)),
            );
        }
        Self { words, len }
    }

    /// The number of bits. Constant time.
    #[must_use]
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits. Constant time.
    #[must_use]
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of ones. Linear time.
    #[must_use]
    pub fn count_ones(&self) -> usize {
        self.words
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    /// Bit `i`, or `None` past the end. Constant time.
    #[must_use]
    #[inline]
    pub fn get(&self, i: usize) -> Option<bool> {
        (i < self.len).then(|| self.words[i / 64] >> (i % 64) & 1 == 1)
    }

    /// Sets bit `i`. Constant time.
    ///
    /// # Errors
    /// [`Error::PositionOutOfRange`].
    #[inline]
    pub fn set(&mut self, i: usize, bit: bool) -> Result<(), Error> {
        if i >= self.len {
            return Err(Error::PositionOutOfRange {
                position: i,
                len: self.len,
            });
        }
        let word = &mut self.words[i / 64];
        *word = *word & !(1 << (i % 64)) | u64::from(bit) << (i % 64);
        Ok(())
    }

    /// Appends a bit. Amortized constant time.
    ///
    /// # Panics
    /// If the vector already holds [`MAX_LEN`](Self::MAX_LEN) bits.
    #[inline]
    pub fn push(&mut self, bit: bool) {
        let i = self.len;
        self.len = Self::assert_len(i as u64 + 1);
        if i.is_multiple_of(64) {
            self.words.push(0);
        }
        self.words[i / 64] |= u64::from(bit) << (i % 64);
    }

    /// The bits as words, with zeros past the length. Constant time.
    #[must_use]
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The words of `len` zeros, with room to become a structure's without reallocating.
    pub(crate) fn zeroed_words(len: usize) -> Result<Vec<u64>, Error> {
        Self::check_len(len as u64)?;
        memory::zeroed(len.div_ceil(64) as u64, Lines::capacity_for(len))
    }

    /// A copy of the first `len` bits of `words`, with room to become a structure's without reallocating.
    #[cfg(feature = "serde")]
    pub(crate) fn try_copy(words: &[u64], len: usize) -> Result<Self, Error> {
        let mut copy = memory::with_capacity(Lines::capacity_for(len))?;
        copy.extend_from_slice(words);
        Self::from_words(copy, len)
    }

    pub(crate) fn into_words(self) -> Vec<u64> {
        self.words
    }

    #[inline]
    pub(crate) fn check_len(len: u64) -> Result<usize, Error> {
        let max = Self::MAX_LEN;
        if len <= max as u64 {
            Ok(len as usize)
        } else {
            Err(Error::TooLong { len, max })
        }
    }

    #[inline]
    pub(crate) fn assert_len(len: u64) -> usize {
        Self::check_len(len).unwrap_or_else(|error| panic!("{error}"))
    }
}

impl Clone for BitVec {
    fn clone(&self) -> Self {
        let mut words = memory::with_capacity_or_abort(Lines::capacity_for(self.len));
        words.extend_from_slice(&self.words);
        Self {
            words,
            len: self.len,
        }
    }
}

impl fmt::Debug for BitVec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BitVec")
            .field("len", &self.len)
            .field("ones", &self.count_ones())
            .finish()
    }
}

impl Extend<bool> for BitVec {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| self.push(bit));
    }
}

impl FromIterator<bool> for BitVec {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut collected = Self::new();
        collected.extend(bits);
        collected
    }
}
