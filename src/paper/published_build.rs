//! The builders that the paper describes: written plainly, and not slowed on purpose. They make the
//! same structures as the library's own, byte for byte. Memory safety depends on that, since the
//! queries' unchecked reads trust these arrays.

use alloc::vec::Vec;

use crate::arch::Portable;
use crate::bits::Lines;
use crate::paper::directory::Directory;
use crate::paper::fast::sample_shift;
use crate::paper::rrr::tables::{TABLES, WIDTHS};
use crate::paper::rrr::{BLOCK_BITS, BLOCKS, SUPERBLOCK_BITS, stream_bytes};
use crate::paper::samples::{SAMPLE_RATE, Sampled, SelectSamples};
use crate::{BitVec, BlockBitVec, Error, FastBitVec, RrrBitVec};

/// One of the paper's structures, built in the paper's way.
pub trait BuildAsPublished: Sized {
    /// Builds it from a copy of `bits`.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], for the copy and the rank directory. The other arrays grow as a
    /// `Vec` does.
    fn build_as_published(bits: &BitVec) -> Result<Self, Error>;
}

/// The select samples of one bit value, taken as its occurrences go by.
#[derive(Default)]
struct Sampler {
    count: usize,
    samples: Vec<u32>,
}

impl Sampler {
    /// Passes `count` occurrences, at most [`SAMPLE_RATE`], which all lie at `place`.
    #[inline(always)]
    fn pass(&mut self, count: usize, place: usize) {
        self.count += count;
        if self.count > self.samples.len() * SAMPLE_RATE {
            self.samples.push(place as u32);
        }
    }

    fn finish(mut self, last_place: usize) -> Result<Sampled, Error> {
        self.samples.push(last_place as u32);
        Sampled::new(self.count, self.samples.into())
    }
}

impl BuildAsPublished for BlockBitVec {
    /// One copy of the words, and a prefix sum over them.
    fn build_as_published(bits: &BitVec) -> Result<Self, Error> {
        Ok(Self {
            directory: Directory::over(Portable, Lines::copy_of(bits)?)?,
        })
    }
}

impl BuildAsPublished for FastBitVec {
    /// The same, and then a walk over single bits that samples them.
    fn build_as_published(bits: &BitVec) -> Result<Self, Error> {
        let directory = Directory::over(Portable, Lines::copy_of(bits)?)?;
        let shift = sample_shift(bits.len());
        let (mut zeros, mut ones) = (Sampler::default(), Sampler::default());
        for i in 0..bits.len() {
            if bits.get(i) == Some(true) {
                ones.pass(1, i >> shift);
            } else {
                zeros.pass(1, i >> shift);
            }
        }
        let last = bits.len().saturating_sub(1) >> shift;
        Ok(Self {
            directory,
            samples: SelectSamples::new(zeros.finish(last)?, ones.finish(last)?),
            shift,
        })
    }
}

/// The 15 bits from `start` on, with zeros past the end.
fn block_at(words: &[u64], start: usize) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    let both = word(start / 64) | word(start / 64 + 1) << 64;
    (both >> (start % 64)) as u64 & ((1 << BLOCK_BITS) - 1)
}

impl BuildAsPublished for RrrBitVec {
    /// Two table lookups for each block, whose offset is then packed one bit at a time.
    fn build_as_published(bits: &BitVec) -> Result<Self, Error> {
        let count = bits.len().div_ceil(SUPERBLOCK_BITS);
        let (mut superblocks, mut all_classes) = (Vec::new(), Vec::new());
        let (mut offsets, mut stream_bits) = (Vec::<u8>::new(), 0u64);
        let (mut zeros, mut ones) = (Sampler::default(), Sampler::default());
        for superblock in 0..count {
            superblocks.extend([ones.count as u64, stream_bits]);
            let mut classes = 0;
            for block in 0..BLOCKS {
                let start = superblock * SUPERBLOCK_BITS + block * BLOCK_BITS;
                let pattern = block_at(bits.words(), start);
                let (class, offset) = (TABLES.class(pattern), TABLES.offset(pattern));
                classes |= (class as u64) << (4 * block);
                for bit in 0..WIDTHS[class] {
                    if stream_bits % 8 == 0 {
                        offsets.push(0);
                    }
                    offsets[(stream_bits / 8) as usize] |=
                        ((offset >> bit & 1) as u8) << (stream_bits % 8);
                    stream_bits += 1;
                }
                let len = bits.len().saturating_sub(start).min(BLOCK_BITS);
                ones.pass(class, superblock);
                zeros.pass(len - class, superblock);
            }
            all_classes.push(classes);
        }
        offsets.resize(stream_bytes(stream_bits) as usize, 0);
        let last = count.saturating_sub(1);
        Ok(Self {
            len: bits.len(),
            ones: ones.count,
            superblocks: superblocks.into(),
            classes: all_classes.into(),
            offsets: offsets.into(),
            samples: SelectSamples::new(zeros.finish(last)?, ones.finish(last)?),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Persist, RankSelect};

    fn agrees<T: BuildAsPublished + From<BitVec> + Persist + RankSelect>(bits: &BitVec) -> bool {
        let (theirs, ours) = (T::build_as_published(bits).unwrap(), T::from(bits.clone()));
        theirs.to_bytes() == ours.to_bytes() && theirs.space() == ours.space()
    }

    #[test]
    fn they_make_the_same_bytes_as_our_builders() {
        let mut random = fastrand::Rng::with_seed(1);
        let edges = [15, 64, 240, 256, 512, 2048, 4096, 3840 * 4];
        let lengths = edges.into_iter().flat_map(|len| len - 1..=len + 1);
        for len in lengths.chain([0, 1, 100_003]) {
            for percent in [0, 1, 50, 99, 100] {
                let bits: BitVec = (0..len).map(|_| random.u32(..100) < percent).collect();
                let agreed = [
                    agrees::<BlockBitVec>(&bits),
                    agrees::<FastBitVec>(&bits),
                    agrees::<RrrBitVec>(&bits),
                ];
                assert_eq!(agreed, [true; 3], "{len} bits, {percent}% ones");
            }
        }
    }
}
