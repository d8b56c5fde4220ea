//! A region of a few runs, as a table that needs no decoding.

use super::{Arrays, Encoded, Extent, bits_between};
use crate::Error;
use crate::arch::Kernel;
use crate::bits::{Chunk, occurrences};
use crate::compressed::region::Region;
use crate::error::require;

const ENTRY_BYTES: usize = 8;

/// Where a run of ones starts, and the rank there. The run is as long as the rank grows to the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Entry {
    pub start: usize,
    pub rank: usize,
}

impl Entry {
    #[inline(always)]
    fn from_bytes(bytes: &[u8; ENTRY_BYTES]) -> Self {
        let half = |half: usize| u32::from_le_bytes(bytes.as_chunks().0[half]) as usize;
        Self {
            start: half(0),
            rank: half(1),
        }
    }

    pub fn to_bytes(self) -> [u8; ENTRY_BYTES] {
        (self.start as u64 | (self.rank as u64) << 32).to_le_bytes()
    }

    #[inline(always)]
    fn before(self, bit: bool) -> usize {
        occurrences(bit, self.rank, self.start)
    }

    /// Lists the occurrences of `bit` from number `j` up to `next`, and gives what is left of `out`.
    #[inline(always)]
    pub fn list<'a>(
        self,
        next: Self,
        bit: bool,
        j: &mut usize,
        out: &'a mut [usize],
    ) -> &'a mut [usize] {
        let others = if bit {
            self.start - self.rank
        } else {
            next.rank
        };
        let (here, rest) = out.split_at_mut((next.before(bit) - *j).min(out.len()));
        for position in here {
            *position = *j + others;
            *j += 1;
        }
        rest
    }

    /// Whether `next` leaves room for this run.
    fn precedes(self, next: Self) -> bool {
        self.start <= next.start
            && self.rank <= next.rank
            && next.rank - self.rank <= next.start - self.start
    }
}

/// The first entry is at 0, so that every search finds one. The last is at the end of the region.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    entries: &'a [[u8; ENTRY_BYTES]],
}

impl<'a> Table<'a> {
    pub const MAX_LEN: usize = u32::MAX as usize;

    #[inline(always)]
    pub fn of(arrays: &'a Arrays, region: &Region) -> Self {
        Self {
            entries: arrays.packed[region.packed_start..][..region.packed_len]
                .as_chunks()
                .0,
        }
    }

    pub fn extent(entries: usize) -> Extent {
        Extent::packed(entries as u64 * ENTRY_BYTES as u64)
    }

    #[inline(always)]
    fn entry(self, index: usize) -> Entry {
        Entry::from_bytes(&self.entries[index])
    }

    /// The index of the last entry whose key is at most `target`, that entry, and the next.
    #[inline(always)]
    fn find(self, target: usize, key: impl Fn(Entry) -> usize) -> (usize, [Entry; 2]) {
        // Halving the slice itself leaves no index to check. Its last entry is past the target.
        let mut rest = self.entries;
        while rest.len() > 2 {
            let half = (rest.len() - 1) / 2;
            let (lower, upper) = (&rest[..rest.len() - half], &rest[half..]);
            rest = core::hint::select_unpredictable(
                key(Entry::from_bytes(&upper[0])) <= target,
                upper,
                lower,
            );
        }
        let index = (rest.as_ptr().addr() - self.entries.as_ptr().addr()) / ENTRY_BYTES;
        (
            index,
            [Entry::from_bytes(&rest[0]), Entry::from_bytes(&rest[1])],
        )
    }

    pub fn check(self, region: &Region) -> Result<(), Error> {
        Self::extent(self.entries.len()).must_match(region)?;

        let count = self.entries.len();
        require(
            count >= 2
                && self.entry(0) == Entry::default()
                && self.entry(count - 1)
                    == Entry {
                        start: region.len,
                        rank: region.ones,
                    }
                && (1..count).all(|index| self.entry(index - 1).precedes(self.entry(index))),
            "a table's runs overlap or do not add up",
        )
    }
}

impl Encoded for Table<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, _kernel: K, i: usize) -> usize {
        let (_, [run, next]) = self.find(i, |entry| entry.start);
        (run.rank + (i - run.start)).min(next.rank)
    }

    #[inline(always)]
    fn select<K: Kernel>(self, _kernel: K, bit: bool, j: usize) -> usize {
        if bit {
            let (_, [run, _]) = self.find(j, |entry| entry.before(true));
            run.start + (j - run.rank)
        } else {
            j + self.find(j, |entry| entry.before(false)).1[1].rank
        }
    }

    /// The chunk ends at the next entry.
    #[inline(always)]
    fn chunk<K: Kernel>(self, _kernel: K, i: usize) -> Chunk {
        let (_, [run, next]) = self.find(i, |entry| entry.start);
        let end = run.start + (next.rank - run.rank);
        Chunk {
            bits: bits_between(0, end.saturating_sub(i)),
            len: (next.start - i).min(64),
        }
    }

    #[inline(always)]
    fn get<K: Kernel>(self, _kernel: K, i: usize) -> bool {
        let (_, [run, next]) = self.find(i, |entry| entry.start);
        i - run.start < next.rank - run.rank
    }

    #[inline(always)]
    fn list<K: Kernel>(self, _kernel: K, bit: bool, mut j: usize, mut out: &mut [usize]) {
        let (mut index, [mut run, _]) = self.find(j, |entry| entry.before(bit));
        while !out.is_empty() {
            let next = self.entry(index + 1);
            out = run.list(next, bit, &mut j, out);
            (index, run) = (index + 1, next);
        }
    }
}
