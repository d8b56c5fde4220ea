//! The q-gram table: the rows of every pattern of `q` common bytes, with which a search skips its first `q`
//! steps.
//!
//! A pattern's entry is the pattern read as a number, whose digits are its bytes' indexes in the table's
//! alphabet. For `banana`, with the alphabet `an` and `q = 2`:
//!
//! ```text
//! entry     0       1        2        3
//! pattern   aa      an       na       nn
//! rows      empty   [2, 4]   [5, 7]   empty
//! ```
//!
//! A search for `ana` reads entry `1 * 2 + 0` for its end `na`, and has one step left. A pattern that is
//! shorter than `q`, or has another byte among its last `q`, is searched from the start.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::arch::Vectors;
use crate::bits::PackedArray;
use crate::error::require;
use crate::storage::{Buffer, Reader, Writer};
use crate::{Component, Error, Space};

/// The greatest `q`. Even over two bytes, a table of longer patterns would have more entries than any text
/// has rows.
const LONGEST: usize = 40;
/// The digit of a byte outside the alphabet. It exceeds every other.
const UNCOMMON: u8 = u8::MAX;

#[derive(Clone)]
pub struct QgramTable {
    alphabet: Buffer<u8>,
    /// The length `q` of the table's patterns.
    pattern_len: usize,
    /// The index of each byte in the alphabet, or [`UNCOMMON`].
    digits: Box<[u8; 256]>,
    /// Two numbers for each entry: its first row, and the row after its last.
    rows: PackedArray,
}

impl QgramTable {
    /// `rows` has an entry for each pattern of `pattern_len` bytes over `alphabet`.
    pub fn new(
        alphabet: Buffer<u8>,
        pattern_len: usize,
        rows: PackedArray,
        ignores_case: bool,
    ) -> Self {
        let mut digits = Box::new([UNCOMMON; 256]);
        for (&byte, digit) in alphabet.iter().zip(0..UNCOMMON) {
            digits[usize::from(byte)] = digit;
        }
        if ignores_case {
            digits.copy_within(usize::from(b'A')..=usize::from(b'Z'), b'a'.into());
        }
        Self {
            alphabet,
            pattern_len,
            digits,
            rows,
        }
    }

    /// The table of the empty pattern alone.
    pub fn trivial(rows: usize) -> Result<Self, Error> {
        let ends = PackedArray::new(&[0, rows], rows)?;
        Ok(Self::new(Vec::new().into(), 0, ends, false))
    }

    /// The entry for the last `q` bytes of a pattern, if they have one, and the bytes before them.
    #[inline(always)]
    pub fn entry<'a>(&self, pattern: &'a [u8]) -> Option<(usize, &'a [u8])> {
        let (rest, end) = pattern.split_at(pattern.len().checked_sub(self.pattern_len)?);
        let mut entry = 0;
        for &byte in end {
            let digit = self.digits[usize::from(byte)];
            if digit == UNCOMMON {
                return None;
            }
            entry = entry * self.alphabet.len() + usize::from(digit);
        }
        Some((entry, rest))
    }

    #[inline(always)]
    pub fn rows(&self, entry: usize) -> [usize; 2] {
        [self.rows.get(2 * entry), self.rows.get(2 * entry + 1)]
    }

    #[inline(always)]
    pub fn prefetch(&self, kernel: impl Vectors, entry: usize) {
        self.rows.prefetch(kernel, 2 * entry);
    }

    pub fn space(&self) -> Space {
        Space::default()
            .with(Component::PatternTable, size_of_val(&*self.digits))
            .with_buffer(Component::PatternTable, &self.alphabet)
            .with_buffer(Component::PatternTable, self.rows.bytes())
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.array(&self.alphabet);
        out.number(self.pattern_len);
        self.rows.write(out);
    }

    pub fn read(input: &mut Reader<'_>, rows: usize, ignores_case: bool) -> Result<Self, Error> {
        let alphabet: Buffer<u8> = input.array()?;
        let pattern_len = input.number()?;
        let entries = entry_count(alphabet.len(), pattern_len, rows).ok_or(Error::Damaged {
            cause: "the table of patterns is too large",
        })?;
        let ends = PackedArray::read(input, 2 * entries, rows)?;
        let table = Self::new(alphabet, pattern_len, ends, ignores_case);
        input.check(|| {
            let mut all = (0..entries).map(|entry| table.rows(entry));
            require(
                all.all(|[start, end]| start <= end && end <= rows),
                "the table of patterns names rows that do not exist",
            )
        })?;
        Ok(table)
    }
}

/// The number of entries of a stored table, unless no sound file of so many rows has such a table. Twice
/// the result fits a `usize`.
fn entry_count(alphabet_len: usize, pattern_len: usize, rows: usize) -> Option<usize> {
    if pattern_len > LONGEST || alphabet_len > UNCOMMON.into() {
        return None;
    }
    let entries = alphabet_len.checked_pow(pattern_len as u32)?;
    (entries <= rows.clamp(1, usize::MAX / 2)).then_some(entries)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A 32-bit target can hold an index of 2^31 rows, whose file may claim as many entries.
    #[test]
    fn a_table_of_half_the_address_space_is_refused() {
        let (alphabet_len, len) = if usize::BITS == 32 { (2, 31) } else { (8, 21) };
        let rows = usize::MAX / 2 + 1;
        assert_eq!(entry_count(alphabet_len, len, rows), None);
        assert_eq!(
            entry_count(alphabet_len, len - 1, rows),
            Some(rows / alphabet_len)
        );
    }
}
