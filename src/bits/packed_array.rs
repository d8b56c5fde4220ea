//! An array of integers of one width, which is the least that their upper bound allows.

use alloc::vec::Vec;

use super::packed::{FieldWriter, LOAD_PADDING, bit_width, low_mask};
use crate::Error;
use crate::arch::Kernel;
use crate::error::require;
use crate::storage::{Buffer, Reader, Writer, memory};

/// The least significant bit comes first. A file holds only the bytes, since the length and the bound follow
/// from its other fields.
#[derive(Clone, PartialEq)]
pub struct PackedArray {
    bytes: Buffer<u8>,
    width: u32,
}

/// A [`PackedArray`] that is being filled, in any order.
pub struct PackedArrayBuilder {
    bytes: Vec<u8>,
    width: u32,
}

fn bytes_for(len: usize, width: u32) -> u64 {
    (len as u64).saturating_mul(width.into()).div_ceil(8) + LOAD_PADDING as u64
}

impl PackedArray {
    /// Allocates `len` zeros, which may be set to numbers up to `greatest`. That must be below 2^56.
    pub fn builder(len: usize, greatest: usize) -> Result<PackedArrayBuilder, Error> {
        let width = bit_width(greatest as u64);
        let bytes = memory::zeroed(bytes_for(len, width), 0)?;
        Ok(PackedArrayBuilder { bytes, width })
    }

    pub fn new(numbers: &[usize], greatest: usize) -> Result<Self, Error> {
        let mut array = Self::builder(numbers.len(), greatest)?;
        for (index, &number) in numbers.iter().enumerate() {
            array.set(index, number);
        }
        Ok(array.finish())
    }

    /// The number at `index`. Past the end it gives some number of the array's width, and does not panic.
    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        let at = self.bit_of(index);
        let first = (at / 8) as usize;
        let bytes = self
            .bytes
            .get(first..first.wrapping_add(8))
            .and_then(<[u8]>::first_chunk);
        let word = bytes.map_or(0, |&bytes| u64::from_le_bytes(bytes));
        (word >> (at % 8) & low_mask(self.width)) as usize
    }

    #[inline(always)]
    pub fn prefetch(&self, kernel: impl Kernel, index: usize) {
        kernel.prefetch(&self.bytes, (self.bit_of(index) / 8) as usize);
    }

    #[inline(always)]
    fn bit_of(&self, index: usize) -> u64 {
        (index as u64).wrapping_mul(self.width.into())
    }

    /// Whether the first `parts + 1` numbers go from 0 to `total` and never fall.
    pub fn divides(&self, parts: usize, total: usize) -> bool {
        (self.get(0), self.get(parts)) == (0, total)
            && (0..=parts).map(|index| self.get(index)).is_sorted()
    }

    pub fn bytes(&self) -> &Buffer<u8> {
        &self.bytes
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.array(&self.bytes);
    }

    pub fn read(input: &mut Reader<'_>, len: usize, greatest: usize) -> Result<Self, Error> {
        let (bytes, width): (Buffer<u8>, _) = (input.array()?, bit_width(greatest as u64));
        require(
            bytes.len() as u64 == bytes_for(len, width),
            "a packed array has the wrong size",
        )?;
        Ok(Self { bytes, width })
    }
}

impl PackedArrayBuilder {
    /// Sets the number at `index`, which must not have been set before.
    #[inline]
    pub fn set(&mut self, index: usize, number: usize) {
        debug_assert!(bit_width(number as u64) <= self.width);
        let at = index as u64 * u64::from(self.width);
        FieldWriter::of_bytes(&mut self.bytes).set_wide(at, number as u64);
    }

    pub fn finish(self) -> PackedArray {
        PackedArray {
            bytes: self.bytes.into(),
            width: self.width,
        }
    }
}
