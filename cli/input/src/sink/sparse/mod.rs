//! Collects ones in memory that follows their compressed size.

mod chunk;
mod merge;
mod runs;

use std::mem;
use std::ops::Range;

use super::Sink;
use crate::Error;
use runs::{Run, Runs};

/// Ones that are out of order wait until they take this many words (8 MiB), and are then sorted
/// and packed as a batch.
const PENDING_WORDS: usize = if cfg!(test) { 100 } else { 1 << 20 };
/// Batches wait until they take this many times the memory of the merged runs, or of what may be
/// pending. Each merge is thus paid for by the ones that caused it, and repeats cannot pile up.
const BATCHES_PER_MERGED: usize = 3;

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
        self.runs().flatten()
    }

    /// As [`ones`](Self::ones), and frees the memory as it goes.
    pub fn into_ones(self) -> impl Iterator<Item = usize> {
        self.into_runs().flatten()
    }

    /// The maximal runs of ones, increasing. Constant time for each, however long.
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.runs.iter().map(Run::positions)
    }

    /// As [`runs`](Self::runs), and frees the memory as it goes.
    pub fn into_runs(self) -> impl Iterator<Item = Range<usize>> {
        self.runs.into_chunks().flatten().map(Run::positions)
    }
}

#[derive(Default)]
pub(crate) struct SparseSink {
    /// The runs that came in order, and those that were merged.
    runs: Runs,
    batches: Vec<Runs>,
    /// Lone ones sort faster than runs, in half the memory.
    pending_ones: Vec<u64>,
    pending_runs: Vec<Run>,
}

impl SparseSink {
    #[inline]
    fn insert(&mut self, run: Run) {
        if run.start >= self.runs.last_start() {
            return self.runs.push(run);
        } else if run.end - run.start == 1 {
            self.pending_ones.push(run.start);
        } else {
            self.pending_runs.push(run);
        }
        if self.pending_ones.len() + 2 * self.pending_runs.len() >= PENDING_WORDS {
            self.pack_pending();
            let allowed = self.runs.words().max(PENDING_WORDS) * BATCHES_PER_MERGED;
            if self.batches.iter().map(Runs::words).sum::<usize>() >= allowed {
                self.merge();
            }
        }
    }

    fn pack_pending(&mut self) {
        self.pending_ones.sort_unstable();
        self.pending_runs.sort_unstable_by_key(|run| run.start);
        let [mut ones, mut runs] = [Runs::default(), Runs::default()];
        ones.extend(self.pending_ones.drain(..).map(Run::single));
        runs.extend(self.pending_runs.drain(..));
        self.batches.extend([ones, runs]);
    }

    fn merge(&mut self) {
        self.batches.push(mem::take(&mut self.runs));
        self.runs = merge::union(mem::take(&mut self.batches));
    }

    pub fn finish(mut self, len: usize) -> SparseBits {
        self.pack_pending();
        self.merge();
        SparseBits {
            runs: self.runs,
            len,
        }
    }
}

impl Sink for SparseSink {
    fn admit(&self, _len: usize) -> Result<(), Error> {
        Ok(())
    }

    fn insert_word(&mut self, index: u64, mut word: u64) -> Result<(), Error> {
        while word != 0 {
            let zeros = word.trailing_zeros();
            let ones = (word >> zeros).trailing_ones();
            let start = index * 64 + u64::from(zeros);
            self.insert(Run {
                start,
                end: start + u64::from(ones),
            });
            word &= u64::MAX.checked_shl(zeros + ones).unwrap_or(0);
        }
        Ok(())
    }

    fn insert_run(&mut self, first: u64, last: u64) -> Result<(), Error> {
        self.insert(Run {
            start: first,
            end: last + 1,
        });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn any_order_with_repeats_gives_the_sorted_set() {
        let mut random = fastrand::Rng::with_seed(7);
        for span in [50, 20_000, 1 << 20, 1 << 31] {
            let mut sink = SparseSink::default();
            let mut expected = BTreeSet::new();
            for _ in 0..30_000 {
                let first = random.u64(..span);
                let last = first + random.u64(..20).saturating_sub(15);
                expected.extend(first as usize..=last as usize);
                sink.insert_run(first, last).unwrap();
            }
            let bits = sink.finish(span as usize + 5);
            assert_eq!(bits.count_ones(), expected.len());
            let touch = |(run, next): (Range<usize>, Range<usize>)| run.end == next.start;
            assert!(!bits.runs().zip(bits.runs().skip(1)).any(touch));
            assert!(bits.ones().eq(expected.iter().copied()));
            assert!(bits.into_ones().eq(expected));
        }
    }

    #[test]
    fn repeats_do_not_pile_up() {
        let mut sink = SparseSink::default();
        for position in (0..20).rev().cycle().take(20_000) {
            sink.insert_run(position * 2, position * 2).unwrap();
            assert!(sink.batches.len() < 20 && sink.pending_ones.len() < PENDING_WORDS);
        }
    }

    #[test]
    fn random_bits_pack_to_little_more_than_their_plain_size() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut sink = SparseSink::default();
        for index in 0..10_000 {
            sink.insert_word(index, random.u64(..)).unwrap();
        }
        assert!((10_000..13_000).contains(&(sink.runs.words() - 8192)));
    }
}
