//! Building the levels, and the table of starts.

use alloc::vec::Vec;

use super::WaveletMatrix;
use super::planes::SymbolPlanes;
use crate::storage::{Buffer, memory};
use crate::{BitVec, Error, RankSelect};

impl<B: RankSelect> WaveletMatrix<B> {
    /// Builds the matrix from the top level down. `index` turns the bits of each level into a `B`.
    pub(super) fn build(
        symbols: impl IntoIterator<Item = u64>,
        index: impl Fn(BitVec) -> Result<B, Error>,
    ) -> Result<Self, Error> {
        let mut planes = SymbolPlanes::of(symbols.into_iter())?;
        let (len, mut levels) = (planes.len(), memory::with_capacity(planes.count())?);
        while let Some(bits) = planes.take_highest()? {
            levels.push(index(bits)?);
        }
        drop(planes);
        Ok(Self {
            len,
            starts: starts(&levels, len)?,
            levels,
        })
    }
}

/// Whether the table of starts is worth its space: always for bytes, where it takes 2 KiB, and
/// otherwise if it adds at most 1/128 to the levels.
pub fn has_starts(levels: usize, len: usize) -> bool {
    levels <= 8
        || (levels <= 24 && 64 << levels <= (len as u64 / 128).saturating_mul(levels as u64))
}

/// Computes the table of starts, or an empty one if it is not worth its space. Each level doubles the
/// entries, by following each of them for a 0 and for a 1.
pub fn starts<B: RankSelect>(levels: &[B], len: usize) -> Result<Buffer<u64>, Error> {
    if !has_starts(levels.len(), len) {
        return Ok(Vec::new().into());
    }
    let mut starts = memory::zeroed((1 << levels.len()) + 1, 0)?;
    for (depth, level) in levels.iter().enumerate() {
        let (zeros, ones) = starts.split_at_mut(1 << depth);
        for (if_zero, if_one) in zeros.iter_mut().zip(ones) {
            let rank = level.rank1(*if_zero as usize);
            *if_one = (level.count_zeros() + rank) as u64;
            *if_zero -= rank as u64;
        }
    }
    starts[1 << levels.len()] = len as u64;
    Ok(starts.into())
}
