//! Building takes two passes: one to count and choose the regions, and one to write them.

pub mod partition;
mod spool;
mod stretch;
pub mod tally;
mod write;

use alloc::vec::Vec;

use self::partition::Planned;
pub use self::spool::Spool;
pub use self::stretch::{Stretch, Stretches};
use super::CompressedBitVec;
use super::encodings::placement::Placement;

use super::encodings::{Arrays, out_of_line};
use super::region::{Encoding, RECORD_WORDS, Record, Regions};
use crate::arch::Kernel;
use crate::bits::Lines;
use crate::bits::packed::{self, PADDING};
use crate::query::Build;
use crate::storage::memory::zeroed;
use crate::{BitVec, DenseBitVec, Error};

#[inline(always)]
pub fn from_bits<K: Kernel>(kernel: K, bits: BitVec) -> Result<CompressedBitVec, Error> {
    let plan = plan(kernel, Stretches(bits.words()), bits.len());
    if let [sole] = plan[..]
        && sole.format.encoding == Encoding::Plain
    {
        return assemble(kernel, &records(&plan), bits, zeroed(PADDING as u64, 0)?);
    }
    encode(kernel, Stretches(bits.words()), &plan)
}

#[inline(always)]
pub fn plan<K: Kernel>(
    kernel: K,
    stretches: impl Iterator<Item = Stretch>,
    len: usize,
) -> Vec<Planned> {
    partition::regions(out_of_line!(kernel, partition::pieces(stretches, len)))
}

#[inline(always)]
pub fn encode<K: Kernel>(
    kernel: K,
    mut stretches: impl Iterator<Item = Stretch>,
    plan: &[Planned],
) -> Result<CompressedBitVec, Error> {
    let records = records(plan);
    let end = records[plan.len()];
    if end.dense_bits > BitVec::MAX_LEN as u64 {
        return Err(Error::TooLong {
            len: end.dense_bits,
            max: BitVec::MAX_LEN,
        });
    }
    let dense_len = end.dense_bits as usize;
    // Unaligned words spill into one more.
    let mut dense = zeroed(
        end.dense_bits.div_ceil(64) + 1,
        Lines::capacity_for(dense_len),
    )?;
    let mut packed = zeroed(end.packed_bytes + PADDING as u64, 0)?;
    for (region, record) in plan.iter().zip(&records) {
        let (stretches, dense) = (&mut stretches, &mut dense[..]);
        let packed = &mut packed[record.packed_bytes as usize..];
        out_of_line!(
            kernel,
            write::region(region, stretches, dense, record.dense_bits as usize, packed)
        );
    }
    assemble(
        kernel,
        &records,
        BitVec::from_words(dense, dense_len)?,
        packed,
    )
}

fn records(plan: &[Planned]) -> Vec<Record> {
    let mut records = Vec::with_capacity(plan.len() + 1);
    let mut next = Record::default();
    for &Planned { tally, format } in plan {
        records.push(Record {
            format: format.code(),
            ..next
        });
        let extent = tally.extent(format);
        next.start += tally.len as u64;
        next.ones += tally.ones as u64;
        next.dense_bits += extent.dense_bits;
        next.dense_ones += extent.dense_ones;
        next.packed_bytes += extent.packed_bytes;
    }
    records.push(next);
    records
}

#[inline(always)]
fn assemble<K: Kernel>(
    kernel: K,
    records: &[Record],
    dense: BitVec,
    mut packed: Vec<u8>,
) -> Result<CompressedBitVec, Error> {
    let words: Vec<[u64; RECORD_WORDS]> = records.iter().map(|record| record.to_words()).collect();
    let dense = out_of_line!(kernel, DenseBitVec::build_on(kernel, dense))?;
    let regions = Regions {
        words: words.into_flattened().into(),
    };
    // MarkSamples are taken from the finished dense array.
    for index in 0..regions.count() {
        let region = &regions.get(index);
        for placement in &Placement::of(region)[..region.format.encoding.sequences()] {
            for (at, sample) in placement.sample_fields(kernel, &dense) {
                packed::set(&mut packed, at, sample);
            }
        }
    }
    Ok(CompressedBitVec::new(
        regions,
        Arrays {
            packed: packed.into(),
            dense,
        },
    ))
}
