//! Collects ones in memory that follows their compressed size.

mod chunk;
mod runs;

use std::mem;

use crate::Error;
use crate::sink::Sink;
use runs::{Run, Runs};

/// Positions out of order wait until there are this many (8 MiB), or until they take as much
/// memory as the packed runs. Each merge is thus paid for by the positions that caused it.
const LEAST_PENDING: usize = if cfg!(test) { 100 } else { 1 << 20 };

/// A bit vector held as packed runs of ones.
///
/// ```
/// let bits = pareto_bits_input::read_sparse(&b"9 4 5"[..], &Default::default()).unwrap().bits;
/// assert_eq!((bits.len(), bits.is_empty(), bits.count_ones()), (10, false, 3));
/// assert!(bits.ones().eq([4, 5, 9]));
/// assert!(bits.into_ones().eq([4, 5, 9]));
/// ```
#[derive(Debug)]
pub struct SparseBits {
    runs: Runs,
    len: usize,
}

impl SparseBits {
    /// The length in bits. Constant time.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the length is 0. Constant time.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of ones. Constant time.
    pub fn count_ones(&self) -> usize {
        self.runs.ones() as usize
    }

    /// The positions of the ones, increasing. Constant time for each.
    pub fn ones(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().flat_map(Run::positions)
    }

    /// As [`ones`](Self::ones), and frees the memory as it goes.
    pub fn into_ones(self) -> impl Iterator<Item = usize> {
        self.runs.drain().flat_map(Run::positions)
    }
}

#[derive(Default)]
pub(crate) struct SparseSink {
    runs: Runs,
    pending: Vec<u64>,
}

impl SparseSink {
    fn merge_pending(&mut self) {
        if self.pending.is_empty() {
            return;
        }
        self.pending.sort_unstable();
        let mut pending = self.pending.drain(..).peekable();
        for run in mem::take(&mut self.runs).drain() {
            while let Some(position) = pending.next_if(|&position| position < run.start) {
                self.runs.push(Run::single(position));
            }
            self.runs.push(run);
        }
        pending.for_each(|position| self.runs.push(Run::single(position)));
    }
}

impl Sink for SparseSink {
    type Bits = SparseBits;

    fn admit(&self, len: u128) -> Result<(), Error> {
        if len > usize::MAX as u128 {
            return Err(Error::TooLong {
                line: None,
                len,
                max: usize::MAX,
            });
        }
        Ok(())
    }

    fn insert_word(&mut self, index: u64, mut word: u64) -> Result<(), Error> {
        while word != 0 {
            let zeros = word.trailing_zeros();
            let ones = (word >> zeros).trailing_ones();
            let start = index * 64 + u64::from(zeros);
            let run = Run {
                start,
                end: start + u64::from(ones),
            };
            if start >= self.runs.last_start() {
                self.runs.push(run);
            } else {
                self.pending.extend(run.start..run.end);
            }
            word &= u64::MAX.checked_shl(zeros + ones).unwrap_or(0);
        }
        if self.pending.len() >= LEAST_PENDING.max(self.runs.packed_words()) {
            self.merge_pending();
        }
        Ok(())
    }

    fn finish(mut self, len: usize) -> Result<(SparseBits, u64), Error> {
        self.merge_pending();
        let ones = self.runs.ones();
        Ok((
            SparseBits {
                runs: self.runs,
                len,
            },
            ones,
        ))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn any_order_with_repeats_gives_the_sorted_set() {
        let mut random = fastrand::Rng::with_seed(7);
        for span in [50, 20_000, 1 << 20, u64::from(u32::MAX)] {
            let mut sink = SparseSink::default();
            let mut expected = BTreeSet::new();
            for _ in 0..12_000 {
                let position = random.u64(..span);
                expected.insert(position as usize);
                sink.insert_word(position / 64, 1 << (position % 64))
                    .unwrap();
                assert!(sink.pending.len() <= LEAST_PENDING.max(sink.runs.packed_words()));
            }
            let (bits, ones) = sink.finish(span as usize).unwrap();
            assert_eq!(ones, expected.len() as u64);
            assert!(bits.ones().eq(expected.iter().copied()));
            assert!(bits.into_ones().eq(expected));
        }
    }

    #[test]
    fn random_bits_pack_to_little_more_than_their_plain_size() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut sink = SparseSink::default();
        for index in 0..10_000 {
            sink.insert_word(index, random.u64(..)).unwrap();
        }
        assert!((10_000..13_000).contains(&sink.runs.packed_words()));
    }
}
