//! A region of a few runs, as a table that needs no decoding, and the queries of any list of runs.

use super::{Arrays, Encoded, Extent, bits_between};
use crate::Error;
use crate::arch::Kernel;
use crate::compressed::region::Region;
use crate::error::require;
use crate::layout::{Window, occurrences};
use crate::search::Span;

pub const ENTRY_BYTES: usize = 8;

/// Where a run of ones starts, and the rank there. The run is as long as the rank grows to the next.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Entry {
    pub start: usize,
    pub rank: usize,
}

impl Entry {
    pub fn to_bytes(self) -> [u8; ENTRY_BYTES] {
        (self.start as u64 | (self.rank as u64) << 32).to_le_bytes()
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
        let (here, rest) = out.split_at_mut((Key::Before(bit).of(next) - *j).min(out.len()));
        for position in here {
            *position = *j + others;
            *j += 1;
        }
        rest
    }

    /// Whether `next` leaves room for this run.
    pub fn precedes(self, next: Self) -> bool {
        self.start <= next.start
            && self.rank <= next.rank
            && next.rank - self.rank <= next.start - self.start
    }
}

/// What a list of runs is searched by.
#[derive(Clone, Copy)]
pub enum Key {
    Position,
    /// The earlier occurrences of this bit.
    Before(bool),
}

impl Key {
    #[inline(always)]
    pub fn of(self, entry: Entry) -> usize {
        match self {
            Self::Position => entry.start,
            Self::Before(bit) => occurrences(bit, entry.rank, entry.start),
        }
    }
}

/// Entries in order. The first is at 0, so that every search finds one; the last is at the end.
pub trait RunList: Copy {
    /// The index of the last entry whose key is at most `target`, that entry, and the next.
    fn find(self, key: Key, target: usize) -> (usize, [Entry; 2]);

    fn entry(self, index: usize) -> Entry;
}

impl<T: RunList> Encoded for T {
    #[inline(always)]
    fn rank<K: Kernel>(self, _kernel: K, i: usize) -> usize {
        let (_, [run, next]) = self.find(Key::Position, i);
        (run.rank + (i - run.start)).min(next.rank)
    }

    #[inline(always)]
    fn select<K: Kernel>(self, _kernel: K, bit: bool, j: usize) -> usize {
        if bit {
            let (_, [run, _]) = self.find(Key::Before(true), j);
            run.start + (j - run.rank)
        } else {
            j + self.find(Key::Before(false), j).1[1].rank
        }
    }

    /// The window ends at the next entry.
    #[inline(always)]
    fn window<K: Kernel>(self, _kernel: K, i: usize) -> Window {
        let (_, [run, next]) = self.find(Key::Position, i);
        let end = run.start + (next.rank - run.rank);
        Window {
            bits: bits_between(0, end.saturating_sub(i)),
            len: (next.start - i).min(64),
        }
    }

    #[inline(always)]
    fn get<K: Kernel>(self, _kernel: K, i: usize) -> bool {
        let (_, [run, next]) = self.find(Key::Position, i);
        i - run.start < next.rank - run.rank
    }

    #[inline(always)]
    fn list<K: Kernel>(self, _kernel: K, bit: bool, mut j: usize, mut out: &mut [usize]) {
        let (mut index, [mut run, _]) = self.find(Key::Before(bit), j);
        while !out.is_empty() {
            let next = self.entry(index + 1);
            out = run.list(next, bit, &mut j, out);
            (index, run) = (index + 1, next);
        }
    }
}

#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub entries: &'a [[u8; ENTRY_BYTES]],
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

    pub fn check(self, region: &Region) -> Result<(), Error> {
        Self::extent(self.entries.len()).must_match(region)?;
        self.check_entries(region)
    }

    pub fn check_entries(self, region: &Region) -> Result<(), Error> {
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

impl RunList for Table<'_> {
    #[inline(always)]
    fn find(self, key: Key, target: usize) -> (usize, [Entry; 2]) {
        let all = Span {
            first: 0,
            last: self.entries.len() - 2,
        };
        let index = all.last_at_most(target, |index| key.of(self.entry(index)));
        (index, [self.entry(index), self.entry(index + 1)])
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
}
