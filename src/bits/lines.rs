//! Plain bits in aligned 512-bit lines, as the uncompressed structures store them.

use crate::bits::Chunk;
use crate::error::require;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{BitVec, Error};

pub const LINE_BITS: usize = 512;
pub const LINE_WORDS: usize = LINE_BITS / 64;

#[derive(Clone, PartialEq)]
pub struct Lines {
    /// Exactly the whole lines that `len` needs, with zeros past `len`.
    words: Buffer<u64>,
    len: usize,
}

impl Lines {
    /// The capacity in words with which `len` bits become lines without reallocating.
    pub fn capacity_for(len: usize) -> usize {
        Self::words_for(len) + Buffer::<u64>::SLACK
    }

    fn words_for(len: usize) -> usize {
        len.div_ceil(LINE_BITS) * LINE_WORDS
    }

    pub fn new(bits: BitVec) -> Result<Self, Error> {
        let len = bits.len();
        let mut words = bits.into_words();
        memory::reserve(&mut words, Self::capacity_for(len))?;
        words.resize(Self::words_for(len), 0);
        Ok(Self {
            words: Buffer::aligned(words),
            len,
        })
    }

    pub fn copy_of(bits: &BitVec) -> Result<Self, Error> {
        Ok(Self {
            words: Buffer::aligned_copy(bits.words(), Self::words_for(bits.len()))?,
            len: bits.len(),
        })
    }

    pub fn into_bit_vec(self) -> BitVec {
        BitVec::from_words(self.words.into_vec(), self.len).expect("the lines hold the length")
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn words(&self) -> &Buffer<u64> {
        &self.words
    }

    /// The bits in blocks of `WORDS` words, which must divide a line.
    #[inline(always)]
    pub fn blocks<const WORDS: usize>(&self) -> &[[u64; WORDS]] {
        const { assert!(LINE_WORDS.is_multiple_of(WORDS)) };
        self.words.as_chunks().0
    }

    /// The bits from `i` to the end of its word.
    #[inline(always)]
    pub fn chunk(&self, i: usize) -> Chunk {
        let word = self.words.get(i / 64).copied().unwrap_or(0);
        Chunk {
            bits: word >> (i % 64),
            len: 64 - i % 64,
        }
    }

    pub fn write<'a>(&'a self, out: &mut Writer<'a>) {
        out.number(self.len);
        out.array(&self.words);
    }

    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        let len = BitVec::check_len(input.wide_number()?)?;
        let words: Buffer<u64> = input.array()?;
        require(
            words.len() == Self::words_for(len),
            "the bits do not match the length",
        )?;
        let padding_is_zero = match words[len / 64..].split_first() {
            Some((partial, rest)) => {
                partial >> (len % 64) == 0 && rest.iter().all(|&word| word == 0)
            }
            None => true,
        };
        require(padding_is_zero, "bits are set past the length")?;
        Ok(Self { words, len })
    }
}
