//! A region of a few runs, as a table that needs no decoding.

use super::{Arrays, Encoded, Extent, bits_between};
use crate::Error;
use crate::arch::Kernel;
use crate::compressed::region::Region;
use crate::error::require;
use crate::layout::{Window, occurrences};
use crate::search::Span;

const ENTRY_BYTES: usize = 8;

/// Where a run of ones starts, and the rank there. The run is as long as the rank then grows.
#[derive(Clone, Copy, PartialEq)]
pub struct Entry {
    pub start: usize,
    pub rank: usize,
}

impl Entry {
    pub fn to_bytes(self) -> [u8; ENTRY_BYTES] {
        (self.start as u64 | (self.rank as u64) << 32).to_le_bytes()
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
        Extent {
            packed_bytes: entries as u64 * ENTRY_BYTES as u64,
            ..Extent::default()
        }
    }

    #[inline(always)]
    fn entry(self, index: usize) -> Entry {
        let half =
            |half: usize| u32::from_le_bytes(self.entries[index].as_chunks().0[half]) as usize;
        Entry {
            start: half(0),
            rank: half(1),
        }
    }

    #[inline(always)]
    fn last_at_most(self, target: usize, key: impl Fn(Entry) -> usize) -> usize {
        Span {
            first: 0,
            last: self.entries.len() - 2,
        }
        .last_at_most(target, |index| key(self.entry(index)))
    }

    pub fn check(self, region: &Region) -> Result<(), Error> {
        let count = self.entries.len();
        Self::extent(count).must_match(region)?;
        let ordered = |index: usize| {
            let (this, next) = (self.entry(index - 1), self.entry(index));
            this.start <= next.start
                && this.rank <= next.rank
                && next.rank - this.rank <= next.start - this.start
        };
        require(
            count >= 2
                && self.entry(0) == Entry { start: 0, rank: 0 }
                && self.entry(count - 1)
                    == Entry {
                        start: region.len,
                        rank: region.ones,
                    }
                && (1..count).all(ordered),
            "a table's runs overlap or do not add up",
        )
    }
}

impl Encoded for Table<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, _kernel: K, i: usize) -> usize {
        let index = self.last_at_most(i, |entry| entry.start);
        let run = self.entry(index);
        (run.rank + (i - run.start)).min(self.entry(index + 1).rank)
    }

    #[inline(always)]
    fn select<K: Kernel>(self, _kernel: K, bit: bool, j: usize) -> usize {
        let index = self.last_at_most(j, |entry| occurrences(bit, entry.rank, entry.start));
        let run = self.entry(index);
        j + if bit {
            run.start - run.rank
        } else {
            self.entry(index + 1).rank
        }
    }

    /// The window ends at the next entry.
    #[inline(always)]
    fn window<K: Kernel>(self, _kernel: K, i: usize) -> Window {
        let index = self.last_at_most(i, |entry| entry.start);
        let (run, next) = (self.entry(index), self.entry(index + 1));
        let end = run.start + (next.rank - run.rank);
        Window {
            bits: bits_between(0, end.saturating_sub(i)),
            len: (next.start - i).min(64),
        }
    }
}
