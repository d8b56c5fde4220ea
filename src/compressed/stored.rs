//! The fields in a file, and the checks that make any accepted file safe to query.

use super::CompressedBitVec;
use super::encodings::Arrays;
use super::encodings::blocks::Blocks;
use super::encodings::placement::Placement;
use super::encodings::plain::{Constant, Plain};
use super::encodings::runs::Runs;
use super::encodings::sparse::Sparse;
use super::encodings::table::Table;
use super::region::{Encoding, RECORD_WORDS, Record, Region, Regions};
use crate::arch::Portable;
use crate::bits::packed::PADDING;
use crate::error::require;
use crate::storage::{Reader, Stored, Writer};
use crate::{DenseBitVec, Error, Kind, Persist, RankSelect};

impl Persist for CompressedBitVec {
    const KIND: Kind = Kind::Compressed;
}

// SAFETY: it holds its buffers in plain fields.
#[allow(unsafe_code)]
unsafe impl Stored for CompressedBitVec {
    fn write_fields<'a>(&'a self, out: &mut Writer<'a>) {
        out.array(&self.regions.words);
        out.array(&self.arrays.packed);
        self.arrays.dense.write_fields(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let regions = Regions {
            words: input.array()?,
        };
        let words = regions.words.len();
        require(
            words > 0 && words.is_multiple_of(RECORD_WORDS),
            "the table of regions is incomplete",
        )?;
        let len = regions.record(regions.count()).start;
        if usize::try_from(len).is_err() {
            return Err(Error::TooLong {
                len,
                max: usize::MAX,
            });
        }
        let packed = input.array()?;
        let bits = Self::new(
            regions,
            Arrays {
                packed,
                dense: DenseBitVec::read_fields(input)?,
            },
        );
        input.check(|| bits.check())?;
        Ok(bits)
    }
}

impl CompressedBitVec {
    pub(super) fn check(&self) -> Result<(), Error> {
        self.check_records()?;
        (0..self.regions.count()).try_for_each(|index| self.check_region(&self.regions.get(index)))
    }

    /// After this, every region lies within the arrays, and all of its numbers fit a `usize`.
    fn check_records(&self) -> Result<(), Error> {
        let Arrays { dense, packed } = &self.arrays;
        let (first, end) = (
            self.regions.record(0),
            self.regions.record(self.regions.count()),
        );
        require(
            Record { format: 0, ..first } == Record::default(),
            "the first region does not start at 0",
        )?;
        require(
            end.format == 0
                && end.dense_bits == dense.len() as u64
                && packed.len().checked_sub(PADDING).map(|len| len as u64)
                    == Some(end.packed_bytes),
            "the regions do not end where the arrays do",
        )?;
        for index in 0..self.regions.count() {
            let (this, next) = (self.regions.record(index), self.regions.record(index + 1));
            require(
                this.start < next.start
                    && this.ones <= next.ones
                    && this.dense_bits <= next.dense_bits
                    && this.packed_bytes <= next.packed_bytes,
                "the regions are out of order",
            )?;
            require(
                next.ones - this.ones <= next.start - this.start,
                "a region has more ones than bits",
            )?;
            require(
                next.dense_ones == dense.rank1(next.dense_bits as usize) as u64,
                "a region miscounts the dense bits before it",
            )?;
            let format = Region::between(this, next).format;
            let known = match format.encoding {
                Encoding::Ones | Encoding::Zeros => format.widths[1] <= 1,
                Encoding::Runs => true,
                _ => format.widths == [0, 0],
            };
            require(
                format.code() == this.format && known,
                "a region has an unknown encoding",
            )?;
        }
        Ok(())
    }

    fn check_region(&self, region: &Region) -> Result<(), Error> {
        let (arrays, placements) = (&self.arrays, &Placement::of(region));
        match region.format.encoding {
            Encoding::Constant => Constant::check(region),
            Encoding::Plain => Plain::check(region),
            Encoding::Ones | Encoding::Zeros => {
                Sparse::of(arrays, region, placements).check(Portable)
            }
            Encoding::Runs => Runs::of(arrays, region, placements).check(Portable),
            Encoding::Table => Table::of(arrays, region).check(region),

            Encoding::Blocks => Blocks::of(arrays, region).check(Portable),
        }
    }
}
