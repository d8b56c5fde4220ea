//! Building takes two passes: one to count and choose the regions, and one to write them.

mod partition;
mod spool;
mod stretch;
mod tally;
mod write;

use alloc::vec::Vec;

pub use self::partition::Planned;
pub use self::spool::Spool;
pub use self::stretch::{Stretch, Stretches};
use super::CompressedBitVec;
use super::encodings::{Arrays, Extent, out_of_line};
use super::packed::PADDING;
use super::region::{Encoding, RECORD_WORDS, Record, Regions};
use crate::arch::Kernel;
use crate::layout::Layout;
use crate::lines::Lines;
use crate::{BitVec, DenseBitVec, Error};

#[inline(always)]
pub fn from_bits<K: Kernel>(kernel: K, bits: BitVec) -> Result<CompressedBitVec, Error> {
    let plan = plan(kernel, Stretches(bits.words()), bits.len());
    if let [sole] = plan[..]
        && sole.format.encoding == Encoding::Plain
    {
        let first = Record {
            format: sole.format.code(),
            ..Record::default()
        };
        let records = [
            first,
            after(first, sole, sole.tally.extent(Encoding::Plain)),
        ];
        return Ok(assemble(kernel, &records, bits, zeroed(PADDING as u64, 0)?));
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
    let room = plan
        .iter()
        .map(|region| region.tally.extent(region.format.encoding))
        .fold(Extent::default(), Extent::plus);
    if room.dense_bits > BitVec::MAX_LEN as u64 {
        return Err(Error::TooLong {
            len: room.dense_bits,
            max: BitVec::MAX_LEN,
        });
    }
    let dense_len = room.dense_bits as usize;
    // Unaligned words spill into one more.
    let mut dense = zeroed(
        room.dense_bits.div_ceil(64) + 1,
        Lines::capacity_for(dense_len),
    )?;
    let mut packed = zeroed(room.packed_bytes + PADDING as u64, 0)?;
    let (mut records, mut next) = (Vec::with_capacity(plan.len() + 1), Record::default());
    for region in plan {
        records.push(Record {
            format: region.format.code(),
            ..next
        });
        let (stretches, dense, dense_start) =
            (&mut stretches, &mut dense[..], next.dense_bits as usize);
        let packed = &mut packed[next.packed_bytes as usize..];
        let written = out_of_line!(
            kernel,
            write::region(region, stretches, dense, dense_start, packed)
        );
        next = after(next, *region, written);
    }
    records.push(next);
    packed.truncate(next.packed_bytes as usize + PADDING);
    Ok(assemble(
        kernel,
        &records,
        BitVec::from_words(dense, dense_len)?,
        packed,
    ))
}

/// The record that follows a region.
fn after(record: Record, region: Planned, extent: Extent) -> Record {
    Record {
        start: record.start + region.tally.len as u64,
        ones: record.ones + region.tally.ones as u64,
        dense_bits: record.dense_bits + extent.dense_bits,
        format: 0,
        dense_ones: record.dense_ones + extent.dense_ones,
        packed_bytes: record.packed_bytes + extent.packed_bytes,
    }
}

fn zeroed<T: Copy + Default>(len: u64, capacity: usize) -> Result<Vec<T>, Error> {
    let bytes = len * size_of::<T>() as u64;
    let len = usize::try_from(len).unwrap_or(usize::MAX);
    let mut elements = Vec::new();
    elements
        .try_reserve_exact(len.max(capacity))
        .map_err(|_| Error::OutOfMemory { bytes })?;
    elements.resize(len, T::default());
    Ok(elements)
}

#[inline(always)]
fn assemble<K: Kernel>(
    kernel: K,
    records: &[Record],
    dense: BitVec,
    packed: Vec<u8>,
) -> CompressedBitVec {
    let words: Vec<[u64; RECORD_WORDS]> = records.iter().map(|record| record.to_words()).collect();
    let dense = out_of_line!(kernel, DenseBitVec::build(kernel, dense));
    CompressedBitVec::new(
        Regions {
            words: words.into_flattened().into(),
        },
        Arrays {
            dense,
            packed: packed.into(),
        },
    )
}
