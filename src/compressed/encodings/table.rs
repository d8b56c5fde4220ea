//! The Table encoding: a few runs of any length, in a sorted list that queries search.
//!
//! An entry is the rank at a run's start and then that start, each in as few whole bytes as the body needs.
//! The count of ones follows the last entry, so a run's length is always the next rank less its own. For the
//! runs `10..14`, `20..21` and `30..35`:
//!
//! ```text
//! | rank 0, start 10 | rank 4, start 20 | rank 5, start 30 | 10 ones |
//! ```
//!
//! `select1(6)` finds the last entry whose rank is at most 6, which is the third, and gives `30 + (6 - 5) =
//! 31`.

use core::hint::select_unpredictable;
use core::ops::ControlFlow;

use super::format::{BitStats, EncodedSize, Encoding};
use super::{Body, Codec, Encoded, Part};
use crate::Error;
use crate::arch::Kernel;
use crate::bits::packed::{FieldWriter, bit_width};
use crate::compressed::build::Stretches;
use crate::error::require;

/// The most runs in a table, which take 7 steps to search. No piece of a build has as many, so every piece
/// can be encoded somehow.
pub const MOST_RUNS: usize = 2048;

#[derive(Clone, Copy)]
pub struct Table<'a> {
    body: Body<'a>,
    runs: usize,
    start_bytes: usize,
    rank_bytes: usize,
}

impl<'a> Codec<'a> for Table<'a> {
    #[inline]
    fn encoded_size(
        BitStats {
            len, ones, runs, ..
        }: BitStats,
    ) -> Option<EncodedSize> {
        // A body of zeros gets one empty run, so that every search finds an entry.
        let runs = Some(runs.max(1)).filter(|&runs| runs <= MOST_RUNS)?;
        let [start_bytes, rank_bytes] =
            [len - 1, ones].map(|most| bit_width(most as u64 | 1).div_ceil(8) as u8);
        let [low, high] = (runs as u16).to_le_bytes();
        let bytes = runs * usize::from(start_bytes + rank_bytes) + usize::from(rank_bytes);
        Some(EncodedSize::new(
            Encoding::Table,
            [low, high, start_bytes << 4 | rank_bytes],
            bytes,
        ))
    }

    #[inline(always)]
    fn of(body: Body<'a>) -> Self {
        let [low, high, sizes] = body.format.parameters;
        Self {
            body,
            runs: u16::from_le_bytes([low, high]).into(),
            start_bytes: usize::from(sizes >> 4),
            rank_bytes: usize::from(sizes % 16),
        }
    }

    #[inline(always)]
    fn write<K: Kernel>(
        kernel: K,
        stats: BitStats,
        size: EncodedSize,
        bits: Stretches<'_, '_>,
        fields: &mut FieldWriter<'_>,
    ) {
        let (table, mut run) = (Table::of(Body::unwritten(stats, size)), 0);
        bits.for_each_run(
            kernel,
            #[inline(always)]
            |start| {
                fields.set(8 * table.entry(run), start.ones as u64);
                fields.set(
                    8 * (table.entry(run) + table.rank_bytes),
                    start.position as u64,
                );
                run += 1;
            },
        );
        fields.set(8 * table.entry(table.runs), stats.ones as u64);
    }

    #[inline(always)]
    fn check<K: Kernel>(self, _kernel: K) -> Result<usize, Error> {
        const CAUSE: &str = "a table's runs overlap or do not add up";
        let (len, mut rank, mut end) = (self.body.len, 0, 0);
        require(self.rank_at(0) == 0, CAUSE)?;
        for entry in self.entries_from(0) {
            let (start, next) = (self.start(entry), self.rank_after(entry));
            require(
                (end..len).contains(&start) && next >= rank && next - rank <= len - start,
                CAUSE,
            )?;
            (rank, end) = (next, start + (next - rank));
        }
        require(rank == self.body.ones, CAUSE)?;
        Ok(self.entry(self.runs) + self.rank_bytes)
    }
}

impl Table<'_> {
    pub fn runs(self) -> usize {
        self.runs
    }

    /// The first byte of a run's entry. Searches work on these offsets and not on indexes, so that no step
    /// waits for a multiplication.
    #[inline(always)]
    fn entry(self, run: usize) -> usize {
        run * (self.start_bytes + self.rank_bytes)
    }

    #[inline(always)]
    fn number(self, first: usize, bytes: usize) -> usize {
        (self.body.packed.word(first) & u64::MAX >> ((8 * bytes).wrapping_neg() % 64)) as usize
    }

    #[inline(always)]
    fn rank_at(self, entry: usize) -> usize {
        self.number(entry, self.rank_bytes)
    }

    #[inline(always)]
    fn rank_after(self, entry: usize) -> usize {
        self.rank_at(entry + self.entry(1))
    }

    #[inline(always)]
    fn start(self, entry: usize) -> usize {
        self.number(entry + self.rank_bytes, self.start_bytes)
    }

    fn entries_from(self, first: usize) -> impl Iterator<Item = usize> {
        (first..self.entry(self.runs)).step_by(self.entry(1))
    }

    /// The last entry whose key is at most `target`, or else the first.
    #[inline(always)]
    fn find(self, target: usize, key: impl Fn(usize) -> usize) -> usize {
        // After the first probe a power of two of entries is left, so each later step is a shift.
        let mut step = self.entry(1) << (self.runs | 1).ilog2();
        let probe = self.entry(self.runs) - step;
        let mut entry = select_unpredictable(key(probe) <= target, probe, 0);
        // Three probes at once make the chain of dependent loads half as long.
        while step > self.entry(2) {
            step /= 4;
            let first = entry;
            for probe in [first + step, first + 2 * step, first + 3 * step] {
                entry = select_unpredictable(key(probe) <= target, probe, entry);
            }
        }
        if step > self.entry(1) {
            step /= 2;
            entry = select_unpredictable(key(entry + step) <= target, entry + step, entry);
        }
        entry
    }

    /// The entry of the last run that starts at or before position `i`, or else the first entry.
    #[inline(always)]
    fn at(self, i: usize) -> usize {
        self.find(
            i,
            #[inline(always)]
            |entry| self.start(entry),
        )
    }
}

impl Encoded for Table<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, _kernel: K, i: usize) -> usize {
        let entry = self.at(i);
        (self.rank_at(entry) + i.saturating_sub(self.start(entry))).min(self.rank_after(entry))
    }

    #[inline(always)]
    fn get<K: Kernel>(self, _kernel: K, i: usize) -> bool {
        let entry = self.at(i);
        i.wrapping_sub(self.start(entry)) < self.rank_after(entry) - self.rank_at(entry)
    }

    #[inline(always)]
    fn select<K: Kernel>(self, _kernel: K, bit: bool, j: usize) -> usize {
        if bit {
            let entry = self.find(
                j,
                #[inline(always)]
                |entry| self.rank_at(entry),
            );
            return self.start(entry) + (j - self.rank_at(entry));
        }
        let entry = self.find(
            j,
            #[inline(always)]
            |entry| self.start(entry) - self.rank_at(entry),
        );
        j + select_unpredictable(j < self.start(0), 0, self.rank_after(entry))
    }

    #[inline(always)]
    fn scan<K: Kernel>(
        self,
        _kernel: K,
        from: usize,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for entry in self.entries_from(self.at(from)) {
            let start = self.start(entry);
            let end = start + (self.rank_after(entry) - self.rank_at(entry));
            visit(Part::Ones(start.max(from)..end.max(from)))?;
        }
        ControlFlow::Continue(())
    }
}
