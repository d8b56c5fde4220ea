//! A region as two sequences: where each run of ones starts, and how many ones precede it.

use super::placement::Placement;
use super::sequence::Sequence;
use super::table::Entry;
use super::{Arrays, Encoded, bits_between, out_of_line};
use crate::Error;
use crate::arch::Kernel;
use crate::bits::Chunk;
use crate::compressed::region::Region;
use crate::error::require;

#[derive(Clone, Copy)]
pub struct Runs<'a> {
    arrays: &'a Arrays,
    region: &'a Region,
    places: &'a [Placement; 2],
}

impl<'a> Runs<'a> {
    #[inline(always)]
    pub fn of(arrays: &'a Arrays, region: &'a Region, places: &'a [Placement; 2]) -> Self {
        Self {
            arrays,
            region,
            places,
        }
    }

    /// The start of each run, and the rank there. The ranks end with the number of ones.
    #[inline(always)]
    fn sequences(self) -> (Sequence<'a>, Sequence<'a>) {
        (
            Sequence::new(self.arrays, &self.places[0]),
            Sequence::new(self.arrays, &self.places[1]),
        )
    }

    pub fn check<K: Kernel>(self, kernel: K) -> Result<(), Error> {
        let [starts, ranks] = self.places.map(|place| place.shape);
        starts
            .check()?
            .plus(ranks.check()?)
            .must_match(self.region)?;
        let (starts, ranks) = self.sequences();
        starts.check(kernel)?;
        ranks.check(kernel)?;
        const CAUSE: &str = "runs overlap or do not add up";
        let (mut next_start, mut next_rank) = (starts.start(), ranks.start());
        require(ranks.next(kernel, &mut next_rank) == Some(0), CAUSE)?;
        let (mut rank, mut end) = (0, 0);
        while let Some(start) = starts.next(kernel, &mut next_start)
            && let Some(after) = ranks.next(kernel, &mut next_rank)
        {
            require(
                start >= end && after - rank <= self.region.len - start,
                CAUSE,
            )?;
            (rank, end) = (after, start + (after - rank));
        }
        require(rank == self.region.ones, CAUSE)
    }

    /// The last run that starts at or before `i`, or an empty one at 0, and the rank after it.
    #[inline(always)]
    fn run_from<K: Kernel>(self, kernel: K, i: usize) -> (Entry, usize) {
        let (starts, ranks) = self.sequences();
        let cursor = starts.seek(kernel, i, true);
        let Some(start) = starts.previous(kernel, cursor) else {
            return (Entry::default(), 0);
        };
        let (rank, mut after) = ranks.get(kernel, cursor.index - 1);
        (
            Entry { start, rank },
            ranks.next(kernel, &mut after).unwrap_or(rank),
        )
    }

    /// Searches the runs by the zeros before them. Interpolation finds even data in a few steps, and
    /// every third step halves what is left, so that no data takes long.
    #[inline(always)]
    fn select_zero<K: Kernel>(self, kernel: K, j: usize) -> usize {
        let (starts, ranks) = self.sequences();
        // The runs before `first` precede the zero, and those from `end` on follow it.
        let (mut first, mut end) = (0, starts.len());
        let (mut zeros_before_first, mut zeros_before_end) =
            (0, self.region.len - self.region.ones);
        let mut ones = self.region.ones;
        let mut step = 0;
        while first < end {
            step += 1;
            let share = if step % 3 == 0 {
                0.5
            } else {
                (j - zeros_before_first) as f32 / (zeros_before_end - zeros_before_first) as f32
            };
            let run = first + (((end - first) as f32 * share) as usize).min(end - first - 1);
            let rank = ranks.get(kernel, run).0;
            let zeros = starts.get(kernel, run).0 - rank;
            if zeros <= j {
                (first, zeros_before_first) = (run + 1, zeros);
            } else {
                (end, zeros_before_end, ones) = (run, zeros, rank);
            }
        }
        j + ones
    }
}

impl Encoded for Runs<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        let (run, after) = self.run_from(kernel, i);
        (run.rank + (i - run.start)).min(after)
    }

    #[inline(always)]
    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool {
        let (run, after) = self.run_from(kernel, i);
        i - run.start < after - run.rank
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        if !bit {
            return out_of_line!(kernel, self.select_zero(kernel, j));
        }
        let (starts, ranks) = self.sequences();
        let cursor = ranks.seek(kernel, j, true);
        let rank = ranks.previous(kernel, cursor).unwrap_or(0);
        starts.get(kernel, cursor.index - 1).0 + (j - rank)
    }

    #[inline(always)]
    fn chunk<K: Kernel>(self, kernel: K, i: usize) -> Chunk {
        let (starts, ranks) = self.sequences();
        let mut next_start = starts.seek(kernel, i, true);
        let (mut rank, mut next_rank) = ranks.get(kernel, next_start.index.saturating_sub(1));
        let mut run = starts.previous(kernel, next_start);
        if run.is_none() {
            run = starts.next(kernel, &mut next_start);
        }
        let mut bits = 0;
        while let Some(start) = run
            && start.saturating_sub(i) < 64
            && let Some(after) = ranks.next(kernel, &mut next_rank)
        {
            bits |= bits_between(
                start.saturating_sub(i),
                (start + (after - rank)).saturating_sub(i),
            );
            (run, rank) = (starts.next(kernel, &mut next_start), after);
        }
        Chunk { bits, len: 64 }
    }

    #[inline(always)]
    fn list<K: Kernel>(self, kernel: K, bit: bool, mut j: usize, mut out: &mut [usize]) {
        let (starts, ranks) = self.sequences();
        let mut next_start = starts.seek(kernel, self.select(kernel, bit, j), true);
        let mut next_rank = ranks.start();
        let mut run = Entry::default();
        if let Some(start) = starts.previous(kernel, next_start) {
            (run.rank, next_rank) = ranks.get(kernel, next_start.index - 1);
            run.start = start;
        }
        while !out.is_empty() {
            let next = Entry {
                start: starts
                    .next(kernel, &mut next_start)
                    .unwrap_or(self.region.len),
                rank: ranks
                    .next(kernel, &mut next_rank)
                    .unwrap_or(self.region.ones),
            };
            out = run.list(next, bit, &mut j, out);
            run = next;
        }
    }
}
