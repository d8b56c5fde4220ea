//! Reading and writing bit fields of any width in an array of words, least significant bit first.
//!
//! [`Packed`] reads a field by one unaligned load, and [`FieldWriter`] writes one. An index is computed by a
//! single routine that gives its fields to a [`FieldSink`]. Building passes it a `FieldWriter`, and opening
//! a file passes it a [`FieldChecker`], so the two cannot disagree.

use crate::arch::{EACH_BYTE, Kernel};
use crate::storage::bytes_of;

/// The widest field that one 8-byte load holds at any bit offset, rounded down to whole bytes.
pub const MAX_WIDTH: u32 = 56;

/// A load may touch this many bytes past the last field, so every array is padded by as many. The load of an
/// empty last field starts at the very end.
pub const LOAD_PADDING: usize = 8;

/// A mask of the lowest `width` bits, for a width below 64.
#[inline(always)]
pub fn low_mask(width: u32) -> u64 {
    !(u64::MAX << (width % 64))
}

/// The bits that it takes to write `number`.
#[inline(always)]
pub fn bit_width(number: u64) -> u32 {
    u64::BITS - number.leading_zeros()
}

/// The positions of the ones of `word`.
#[inline(always)]
pub fn one_positions(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let position = (word != 0).then_some(word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            position
        },
    )
}

/// Sets each bit to the XOR of all bits up to it. That turns a mask of transitions back into the word that
/// has them, given that a zero precedes it.
#[inline(always)]
pub fn prefix_xor(transitions: u64) -> u64 {
    [1, 2, 4, 8, 16, 32]
        .iter()
        .fold(transitions, |word, shift| word ^ word << shift)
}

/// Gathers bit `shift` of each of 64 bytes into one word.
#[inline(always)]
pub fn bit_of_each(bytes: &[u8; 64], shift: usize) -> u64 {
    // The product has the low bit of byte k at bit 56 + k.
    let of_eight = |eight| {
        (u64::from_le_bytes(eight) >> shift & EACH_BYTE).wrapping_mul(0x0102_0408_1020_4080) >> 56
    };
    bytes
        .as_chunks()
        .0
        .iter()
        .rfold(0, |word, &eight| word << 8 | of_eight(eight))
}

/// Words, read as their little-endian bytes. A read past their end panics, unless it is a `try_`.
#[derive(Clone, Copy)]
pub struct Packed<'a>(pub &'a [u64]);

/// `N` bytes of a [`Packed`]. They are borrowed, except on a big-endian target, which has to reorder them.
#[cfg(target_endian = "little")]
pub type Bytes<'a, const N: usize> = &'a [u8; N];
#[cfg(target_endian = "big")]
pub type Bytes<'a, const N: usize> = [u8; N];

/// The 64 bits from byte `first` of some [`Bytes`] on.
#[inline(always)]
pub fn word_at(bytes: &[u8], first: usize) -> u64 {
    u64::from_le_bytes(bytes[first..].as_chunks().0[0])
}

impl<'a> Packed<'a> {
    /// The greatest size of an array for which every offset in bits fits a `usize`.
    pub const MAX_BYTES: usize = usize::MAX / 8;

    #[cfg(target_endian = "little")]
    #[allow(unsafe_code)]
    #[inline(always)]
    pub fn try_bytes<const N: usize>(self, first: usize) -> Option<Bytes<'a, N>> {
        let bytes = bytes_of(self.0);
        // Loads of a word are the commonest. In this form the compiler computes their limit once, and each
        // costs one comparison.
        let fits = if N == 8 {
            first <= bytes.len().checked_sub(N)?
        } else {
            first.checked_add(N)? <= bytes.len()
        };
        if !fits {
            return None;
        }
        // SAFETY: `N` bytes from `first` on lie within the slice, and bytes need no alignment.
        Some(unsafe { &*bytes.as_ptr().add(first).cast() })
    }

    #[cfg(target_endian = "big")]
    pub fn try_bytes<const N: usize>(self, first: usize) -> Option<Bytes<'a, N>> {
        let byte = |at: usize| self.0[at / 8].to_le_bytes()[at % 8];
        (first <= size_of_val(self.0).checked_sub(N)?)
            .then(|| core::array::from_fn(|k| byte(first + k)))
    }

    #[inline(always)]
    pub fn bytes<const N: usize>(self, first: usize) -> Bytes<'a, N> {
        self.try_bytes(first).unwrap_or_else(|| overrun())
    }

    #[inline(always)]
    pub fn try_word(self, first: usize) -> Option<u64> {
        Some(word_at(&self.try_bytes::<8>(first)?[..], 0))
    }

    /// The 64 bits from byte `first` on.
    #[inline(always)]
    pub fn word(self, first: usize) -> u64 {
        word_at(&self.bytes::<8>(first)[..], 0)
    }

    /// The 64 bits from element `index` of an array of `T` on, which starts at byte `part`. The index may
    /// have wrapped below 0. In this form, the address takes no instruction of its own.
    ///
    /// # Safety
    /// Those eight bytes lie within the words. A debug build verifies that.
    #[allow(unsafe_code)]
    #[inline(always)]
    pub unsafe fn word_unchecked<T>(self, part: usize, index: usize) -> u64 {
        if cfg!(any(debug_assertions, target_endian = "big")) {
            return self.word(part.wrapping_add(index.wrapping_mul(size_of::<T>())));
        }
        let array = self.0.as_ptr().wrapping_byte_add(part).cast::<T>();
        // SAFETY: the caller vouches for the bounds, and the read needs no alignment.
        unsafe { array.wrapping_add(index).cast::<u64>().read_unaligned() }
    }

    /// The 16 bits from byte `first` on.
    #[inline(always)]
    pub fn short(self, first: usize) -> u16 {
        self.word(first) as u16
    }

    /// Reads from bit `at`, counted from byte `first`. The result has more than [`MAX_WIDTH`] valid bits,
    /// and zeros above them.
    #[inline(always)]
    pub fn bits(self, first: usize, at: usize) -> u64 {
        self.word(first + at / 8) >> (at % 8)
    }

    /// Prefetches the cache line of a byte, which may be out of range.
    #[inline(always)]
    pub fn prefetch(self, kernel: impl Kernel, byte: usize) {
        kernel.prefetch(bytes_of(self.0), byte);
    }
}

#[cold]
#[inline(never)]
fn overrun() -> ! {
    unreachable!("a checked structure has all of its fields")
}

/// Takes the fields of an index, either to write them or to compare them with those that are stored.
pub trait FieldSink {
    /// The data that the index is computed from.
    fn packed(&self) -> Packed<'_>;

    /// Declares that the field at bit `at` holds `value`. A field of more than [`MAX_WIDTH`] bits must have
    /// 64, and start on a byte.
    fn put(&mut self, at: usize, width: u32, value: u64);
}

/// 64 bits of an array that fields are written into. Some arrays are stored as words, and some as bytes.
pub trait Word {
    fn or(&mut self, bits: u64);
}

impl Word for u64 {
    #[inline(always)]
    fn or(&mut self, bits: u64) {
        *self |= bits;
    }
}

impl Word for [u8; 8] {
    #[inline(always)]
    fn or(&mut self, bits: u64) {
        *self = (u64::from_le_bytes(*self) | bits).to_le_bytes();
    }
}

/// Writes fields, in any order, into an array that starts as zeros.
pub struct FieldWriter<'a, W = u64>(pub &'a mut [W]);

impl<'a> FieldWriter<'a, [u8; 8]> {
    /// Writes into bytes. [`LOAD_PADDING`] bytes must follow the last field.
    #[inline(always)]
    pub fn of_bytes(bytes: &'a mut [u8]) -> Self {
        Self(bytes.as_chunks_mut().0)
    }
}

impl<W: Word> FieldWriter<'_, W> {
    /// Writes `value` from bit `at` on. It needs no width, as the zeros above the value change nothing.
    #[inline(always)]
    pub fn set(&mut self, at: usize, value: u64) {
        self.set_wide(at as u64, value);
    }

    /// Like [`set`](Self::set), for an array whose bits may be too many for a 32-bit `usize`.
    #[inline(always)]
    pub fn set_wide(&mut self, at: u64, value: u64) {
        let index = (at / 64) as usize;
        self.0[index].or(value << (at % 64));
        if let Some(next) = self.0.get_mut(index + 1) {
            // Shifting twice avoids a shift by 64 when the field starts on a word.
            next.or(value >> 1 >> (63 - at % 64));
        }
    }
}

impl FieldSink for FieldWriter<'_> {
    #[inline(always)]
    fn packed(&self) -> Packed<'_> {
        Packed(self.0)
    }

    #[inline(always)]
    fn put(&mut self, at: usize, _width: u32, value: u64) {
        self.set(at, value);
    }
}

/// Compares fields with those that are stored.
pub struct FieldChecker<'a> {
    stored: Packed<'a>,
    pub agrees: bool,
}

impl<'a> FieldChecker<'a> {
    pub fn of(stored: Packed<'a>) -> Self {
        Self {
            stored,
            agrees: true,
        }
    }
}

impl FieldSink for FieldChecker<'_> {
    #[inline(always)]
    fn packed(&self) -> Packed<'_> {
        self.stored
    }

    #[inline(always)]
    fn put(&mut self, at: usize, width: u32, value: u64) {
        let mask = if width == 64 {
            u64::MAX
        } else {
            low_mask(width)
        };
        self.agrees &= self.stored.bits(0, at) & mask == value;
    }
}
