//! A growing queue of bits. A builder keeps its input here while it does not yet know the size of its
//! result, and then reads it back.

use alloc::vec::Vec;

use super::packed::{bit_width, low_mask};
use crate::Error;
use crate::storage::memory;

/// The queue grows by chunks that are never moved, so its peak of memory is its contents plus one chunk.
const FIRST_CHUNK_WORDS: usize = 16;
const LARGEST_CHUNK_WORDS: usize = 1 << 14;

#[derive(Default)]
pub struct BitQueue {
    full: Vec<Vec<u64>>,
    open: Vec<u64>,
    /// The last `used` bits of the queue, which do not yet fill a word.
    pending: u64,
    used: u32,
}

impl BitQueue {
    /// Appends a value that fits `width` bits, which are at most 64.
    #[inline(always)]
    pub fn push(&mut self, value: u64, width: u32) -> Result<(), Error> {
        self.pending |= value << self.used;
        if self.used + width >= 64 {
            if self.open.len() == self.open.capacity() {
                self.open_chunk()?;
            }
            self.open.push(self.pending);
            self.pending = value >> 1 >> (63 - self.used);
        }
        self.used = (self.used + width) % 64;
        Ok(())
    }

    /// Appends an Elias gamma code, in a variant that can also hold 0. A number of `w` significant bits
    /// becomes `w` zeros, a one, and its `w - 1` lower bits. So 0 takes one bit, and any other number `2 w`.
    #[inline(always)]
    pub fn push_gamma(&mut self, number: u64) -> Result<(), Error> {
        let width = bit_width(number);
        let rest_width = width.saturating_sub(1);
        let rest = number & low_mask(rest_width);
        if width <= 32 {
            return self.push((rest << 1 | 1) << width, width + 1 + rest_width);
        }
        self.push(0, width)?;
        self.push(rest << 1 | 1, width)
    }

    #[cold]
    fn open_chunk(&mut self) -> Result<(), Error> {
        let words = (self.open.len() * 4).clamp(FIRST_CHUNK_WORDS, LARGEST_CHUNK_WORDS);
        let next = memory::with_capacity(words)?;
        memory::push(&mut self.full, core::mem::replace(&mut self.open, next))
    }

    pub fn reader(&self) -> BitReader<'_> {
        let mut reader = BitReader {
            queue: self,
            chunks_begun: 0,
            words: &[],
            ahead: [0; 2],
            used: 0,
        };
        reader.ahead = [reader.next_word(), reader.next_word()];
        reader
    }
}

/// Reads a [`BitQueue`] from its start. Past its end come zeros.
#[derive(Clone)]
pub struct BitReader<'a> {
    queue: &'a BitQueue,
    chunks_begun: usize,
    words: &'a [u64],
    /// The next two words, of which the first `used` bits have been read. `used` is below 64.
    ahead: [u64; 2],
    used: u32,
}

impl BitReader<'_> {
    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        loop {
            if let Some(&word) = self.words.split_off_first() {
                return word;
            }
            let BitQueue {
                full,
                open,
                pending,
                ..
            } = self.queue;
            self.words = match self.chunks_begun.checked_sub(full.len()) {
                None => &full[self.chunks_begun],
                Some(0) => open,
                Some(1) => core::slice::from_ref(pending),
                Some(_) => return 0,
            };
            self.chunks_begun += 1;
        }
    }

    /// The next 64 bits.
    #[inline(always)]
    pub fn peek(&self) -> u64 {
        self.ahead[0] >> self.used | self.ahead[1] << 1 << (63 - self.used)
    }

    /// Moves past `width` bits, which are at most 64.
    #[inline(always)]
    pub fn skip(&mut self, width: u32) {
        if self.used + width >= 64 {
            self.ahead = [self.ahead[1], self.next_word()];
        }
        self.used = (self.used + width) % 64;
    }

    /// Reads a number that [`BitQueue::push_gamma`] wrote.
    #[inline(always)]
    pub fn read_gamma(&mut self) -> u64 {
        let mut bits = self.peek();
        let width = bits.trailing_zeros();
        if width <= 32 {
            bits >>= width;
            self.skip((2 * width).max(1));
        } else {
            self.skip(width);
            bits = self.peek();
            self.skip(width);
        }
        let rest_width = width.saturating_sub(1);
        u64::from(width > 0) << rest_width | bits >> 1 & low_mask(rest_width)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_width_come_back_across_chunks() {
        let edges = (0..64).flat_map(|shift| [1 << shift, u64::MAX >> shift, 0]);
        let numbers = edges.cycle().take(50_000);
        let mut queue = BitQueue::default();
        for number in numbers.clone() {
            queue.push_gamma(number).unwrap();
            queue.push(number % 8, 3).unwrap();
        }
        assert!(
            queue
                .full
                .iter()
                .any(|chunk| chunk.len() == LARGEST_CHUNK_WORDS)
        );
        let mut reader = queue.reader();
        for number in numbers {
            assert_eq!(
                (reader.read_gamma(), reader.peek() % 8),
                (number, number % 8)
            );
            reader.skip(3);
        }
    }
}
