//! Fields of any width in an array of bytes, least significant bit first.

use crate::storage::bytes_of;

/// The widest field that one 8-byte load holds at any bit offset, rounded down to whole bytes.
pub const MAX_WIDTH: u32 = 56;

/// Zero bytes after the last field, so that every field can be read by an 8-byte load.
pub const PADDING: usize = 8;

/// The lowest `width` bits, for a width below 64.
#[inline(always)]
pub fn low_mask(width: u32) -> u64 {
    !(u64::MAX << (width % 64))
}

#[inline(always)]
fn bytes_at<const N: usize>(bytes: &[u8], first: usize) -> Option<[u8; N]> {
    bytes
        .get(first..first.wrapping_add(N))?
        .first_chunk()
        .copied()
}

/// At least [`MAX_WIDTH`] bits from bit `at` on; zeros if no 8 bytes follow.
#[inline(always)]
pub fn read(bytes: &[u8], at: u64) -> u64 {
    match bytes_at(bytes, (at / 8) as usize) {
        Some(word) => u64::from_le_bytes(word) >> (at % 8),
        None => rarely(0),
    }
}

/// Keeps the path that calls it out of the way.
#[cold]
#[inline]
fn rarely(value: u64) -> u64 {
    value
}

/// The 128 bits of `words` from byte `first` on, if there are that many.
#[inline(always)]
pub fn words_at(words: &[u64], first: usize) -> Option<[u64; 2]> {
    if cfg!(target_endian = "big") {
        let three: &[u64; 3] = words.get(first / 8..)?.first_chunk()?;
        return Some([0, 1].map(|k| {
            ((u128::from(three[k + 1]) << 64 | u128::from(three[k])) >> (first % 8 * 8)) as u64
        }));
    }
    let both = u128::from_le_bytes(bytes_at(bytes_of(words), first)?);
    Some([both as u64, (both >> 64) as u64])
}

/// At least `64 - at % 8` bits of `words` from bit `at` on, and then zeros.
#[inline(always)]
pub fn bits_from(words: &[u64], at: usize) -> u64 {
    if cfg!(target_endian = "little")
        && let Some(word) = bytes_at(bytes_of(words), at / 8)
    {
        return u64::from_le_bytes(word) >> (at % 8);
    }
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    rarely(((word(at / 64 + 1) << 64 | word(at / 64)) >> (at % 64)) as u64)
}

/// Sets a field whose bits are zeros.
pub fn set(bytes: &mut [u8], at: u64, value: u64) {
    let word = &mut bytes[(at / 8) as usize..].as_chunks_mut().0[0];
    *word = (u64::from_le_bytes(*word) | value << (at % 8)).to_le_bytes();
}

/// The field of `width` bits at bit `at`.
#[inline(always)]
pub fn field(bytes: &[u8], at: u64, width: u32) -> u64 {
    read(bytes, at) & low_mask(width)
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

    /// Appends a value that fits `width` bits, which are at most [`MAX_WIDTH`].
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

/// The positions of the ones of `word`.
#[inline(always)]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let position = (word != 0).then_some(word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            position
        },
    )
}
