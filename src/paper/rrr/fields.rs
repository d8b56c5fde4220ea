//! Reading the input and writing the offsets, least significant bit first.

use crate::bits::packed::Packed;

/// Zero bytes that a [`FieldWriter`] needs after the last field.
pub const PADDING: usize = 8;

/// At least `64 - at % 8` bits of `words` from bit `at` on, and then zeros.
#[inline(always)]
pub fn bits_from(words: &[u64], at: usize) -> u64 {
    if let Some(word) = Packed(words).try_word(at / 8) {
        return word >> (at % 8);
    }
    core::hint::cold_path();
    words.get(at / 64).map_or(0, |word| word >> (at % 64))
}

/// Writes consecutive fields into zeroed bytes.
pub struct FieldWriter<'a> {
    bytes: &'a mut [u8],
    /// The bits of the first byte that are taken.
    used: u32,
    pending: u64,
    next: usize,
}

impl<'a> FieldWriter<'a> {
    /// Eight bytes of `bytes` must follow the last field. They are overwritten with zeros.
    pub fn new(bytes: &'a mut [u8]) -> Self {
        Self {
            bytes,
            used: 0,
            pending: 0,
            next: 0,
        }
    }

    /// Appends a value that fits `width` bits, which are at most 56.
    #[inline(always)]
    pub fn push(&mut self, value: u64, width: u32) {
        self.pending |= value << self.used;
        self.bytes[self.next..self.next + 8].copy_from_slice(&self.pending.to_le_bytes());
        self.used += width;
        self.next += self.used as usize / 8;
        self.pending >>= self.used / 8 * 8;
        self.used %= 8;
    }

    pub fn bits_written(&self) -> u64 {
        self.next as u64 * 8 + u64::from(self.used)
    }
}
