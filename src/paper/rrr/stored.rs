//! The fields in a file, and the checks on which the unchecked reads of `query.rs` rest.

use super::tables::{CLASS_SIZES, TABLES, WIDTHS};
use super::{BLOCK_BITS, BLOCKS, RrrBitVec, SUPERBLOCK_BITS, build, stream_bytes};
use crate::error::require;
use crate::paper::samples::SelectSamples;
use crate::storage::{Reader, Stored, Writer};
use crate::{BitVec, Error, Kind, Persist};

impl Persist for RrrBitVec {
    const KIND: Kind = Kind::Rrr;
}

// SAFETY: it holds its buffers in plain fields.
#[allow(unsafe_code)]
unsafe impl Stored for RrrBitVec {
    fn write_fields(&self, out: &mut Writer<'_>) {
        out.number(self.len);
        out.number(self.ones);
        out.array(&self.superblocks);
        out.array(&self.classes);
        out.array(&self.offsets);
        self.samples.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let (len, ones) = (BitVec::check_len(input.wide_number()?)?, input.number()?);
        let bits = Self {
            len,
            ones,
            superblocks: input.array()?,
            classes: input.array()?,
            offsets: input.array()?,
            samples: SelectSamples::read(input, ones, len)?,
        };
        input.check(|| bits.check())?;
        Ok(bits)
    }
}

impl RrrBitVec {
    fn check(&self) -> Result<(), Error> {
        let count = self.len.div_ceil(SUPERBLOCK_BITS);
        let complete = self.classes.len() == count && self.superblocks.len() == 2 * count;
        require(complete, "the superblocks do not match the length")?;
        let superblocks = self.superblocks.as_chunks().0;
        let (mut ones, mut pointer) = (0, 0);
        for (index, (&counters, &classes)) in superblocks.iter().zip(&*self.classes).enumerate() {
            require(
                counters == [ones as u64, pointer],
                "a superblock does not match the classes before it",
            )?;
            for block in 0..BLOCKS {
                let class = (classes >> (4 * block)) as usize % 16;
                self.check_block(index * SUPERBLOCK_BITS + block * BLOCK_BITS, class, pointer)?;
                ones += class;
                pointer += u64::from(WIDTHS[class]);
            }
        }
        require(
            self.ones == ones,
            "the number of ones does not match the classes",
        )?;
        require(
            self.offsets.len() as u64 == stream_bytes(pointer),
            "the offsets do not match the classes",
        )?;
        self.samples
            .must_be(&build::sample(superblocks, ones, self.len)?)
    }

    /// Checks the block at position `start`, whose offset begins at bit `pointer` of the stream.
    fn check_block(&self, start: usize, class: usize, pointer: u64) -> Result<(), Error> {
        let bytes = self
            .offsets
            .get((pointer / 8) as usize..)
            .and_then(<[u8]>::first_chunk);
        let bytes = bytes.ok_or(Error::Damaged {
            cause: "the offsets end early",
        })?;
        let offset = u32::from_le_bytes(*bytes) >> (pointer % 8) & ((1 << WIDTHS[class]) - 1);
        require(
            offset < u32::from(CLASS_SIZES[class]),
            "an offset exceeds its class",
        )?;
        let inside = self.len.saturating_sub(start);
        require(
            inside >= BLOCK_BITS || TABLES.decode(class, offset) >> inside == 0,
            "bits are set past the length",
        )
    }
}
