//! Fields of any width in an array of bytes, least significant bit first.

/// The widest field that one 8-byte load holds at any bit offset, rounded down to whole bytes.
pub const MAX_WIDTH: u32 = 56;

/// Zero bytes after the last field, so that every field can be read by an 8-byte load.
pub const PADDING: usize = 8;

/// The lowest `width` bits, for a width below 64.
#[inline(always)]
pub fn low_mask(width: u32) -> u64 {
    !(u64::MAX << (width % 64))
}

/// At least [`MAX_WIDTH`] bits from bit `at` on; zeros past the end.
#[inline(always)]
pub fn read(bytes: &[u8], at: u64) -> u64 {
    let first = (at / 8) as usize;
    match bytes.get(first..first.wrapping_add(8)) {
        Some(word) => u64::from_le_bytes(word.as_chunks().0[0]) >> (at % 8),
        None => 0,
    }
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
