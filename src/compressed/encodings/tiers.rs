//! A list of runs in two tiers: a table of every 16th entry, and packed differences from those.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::table::{ENTRY_BYTES, Entry, Key, RunList, Table};
use super::{Arrays, Extent};
use crate::Error;
use crate::compressed::packed::{self, FieldWriter};
use crate::compressed::region::Region;
use crate::error::require;

/// Doubling it would save 3 bits a run in the upper tier and cost 2 in the lower, and a slower step.
const GROUP_ENTRIES: usize = 16;

/// The size of the count of groups, and of the offset of each.
const NUMBER_BYTES: usize = 4;

/// The entries from one of the upper tier up to the next.
#[derive(Clone, Copy)]
struct Group<'a> {
    packed: &'a [u8],
    first: Entry,
    next: Entry,
    /// The bit at which the differences of the starts begin. Those of the ranks follow.
    at: u64,
}

/// The bits that the difference of any start, and of any rank, takes in a group.
#[inline(always)]
fn widths(first: Entry, next: Entry) -> [u32; 2] {
    [next.start - first.start, next.rank - first.rank]
        .map(|span| usize::BITS - span.leading_zeros())
}

impl Group<'_> {
    /// How far entry `k` lies past the first.
    #[inline(always)]
    fn difference(self, k: usize) -> Entry {
        let [starts, ranks] = widths(self.first, self.next);
        let ranks_at = self.at + GROUP_ENTRIES as u64 * u64::from(starts);
        let field = |at: u64, width: u32| {
            packed::field(self.packed, at + k as u64 * u64::from(width), width) as usize
        };
        Entry {
            start: field(self.at, starts),
            rank: field(ranks_at, ranks),
        }
    }

    /// `k` may be one past the last.
    #[inline(always)]
    fn entry(self, k: usize) -> Entry {
        let (Entry { start, rank }, within) = (self.difference(k), k < GROUP_ENTRIES);
        Entry {
            start: select_unpredictable(
                within,
                self.first.start.wrapping_add(start),
                self.next.start,
            ),
            rank: select_unpredictable(within, self.first.rank.wrapping_add(rank), self.next.rank),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Tiers<'a> {
    /// From the start of the region to the end of the array.
    packed: &'a [u8],
}

/// The bytes before the first group's differences.
#[inline(always)]
fn upper_bytes(groups: u64) -> u64 {
    (groups + 1) * (ENTRY_BYTES + NUMBER_BYTES) as u64
}

impl<'a> Tiers<'a> {
    /// Offsets then fit 32 bits, as a group takes at most 140 bytes.
    pub const MAX_RUNS: usize = 1 << 28;

    #[inline(always)]
    pub fn of(arrays: &'a Arrays, region: &Region) -> Self {
        Self {
            packed: &arrays.packed[region.packed_start..],
        }
    }

    fn groups_for(runs: usize) -> u64 {
        (runs + 1).div_ceil(GROUP_ENTRIES) as u64
    }

    /// The bits that evenly spread runs take. Uneven ones take fewer.
    pub fn likely_bits(len: usize, ones: usize, runs: usize) -> u64 {
        let groups = Self::groups_for(runs);
        let width = |total: usize| u64::from(u64::BITS - (total as u64 / groups).leading_zeros());
        upper_bytes(groups) * 8 + groups * GROUP_ENTRIES as u64 * (width(len) + width(ones))
    }

    /// Room for any runs: the mean width is at most one more than the width of the mean.
    pub fn room(len: usize, ones: usize, runs: usize) -> Extent {
        Extent::packed(
            Self::likely_bits(len, ones, runs) / 8
                + Self::groups_for(runs) * (2 * GROUP_ENTRIES as u64 / 8),
        )
    }

    #[inline(always)]
    fn number(self, at: usize) -> usize {
        packed::field(self.packed, at as u64 * 8, 32) as usize
    }

    #[inline(always)]
    fn groups(self) -> usize {
        self.number(0)
    }

    #[inline(always)]
    fn upper(self) -> Table<'a> {
        Table {
            entries: &self.packed[NUMBER_BYTES..].as_chunks().0[..self.groups() + 1],
        }
    }

    #[inline(always)]
    fn group(self, index: usize, [first, next]: [Entry; 2]) -> Group<'a> {
        let offset = self.number((self.groups() + 1) * ENTRY_BYTES + (index + 1) * NUMBER_BYTES);
        Group {
            packed: self.packed,
            first,
            next,
            at: offset as u64 * 8,
        }
    }

    pub fn check(self, region: &Region) -> Result<(), Error> {
        let mut offset = upper_bytes(self.groups() as u64);
        require(
            offset <= region.packed_len as u64,
            "a region's groups do not fit it",
        )?;
        let upper = self.upper();
        upper.check_entries(region)?;
        for index in 0..self.groups() {
            let group = self.group(index, [upper.entry(index), upper.entry(index + 1)]);
            require(
                group.at == offset * 8
                    && group.entry(0) == group.first
                    && (0..GROUP_ENTRIES).all(|k| group.entry(k).precedes(group.entry(k + 1))),
                "a group's runs overlap or do not add up",
            )?;
            offset += u64::from(widths(group.first, group.next).iter().sum::<u32>())
                * GROUP_ENTRIES as u64
                / 8;
        }
        Extent::packed(offset).must_match(region)
    }
}

impl RunList for Tiers<'_> {
    #[inline(always)]
    fn find(self, key: Key, target: usize) -> (usize, [Entry; 2]) {
        let (index, ends) = self.upper().find(key, target);
        let (group, target) = (self.group(index, ends), target - key.of(ends[0]));
        let mut k = 0;
        for step in [8, 4, 2, 1] {
            k = select_unpredictable(key.of(group.difference(k + step)) <= target, k + step, k);
        }
        (
            index * GROUP_ENTRIES + k,
            [group.entry(k), group.entry(k + 1)],
        )
    }

    #[inline(always)]
    fn entry(self, index: usize) -> Entry {
        // The entry at the end of the region has no group of its own.
        let (group, upper) = (index.saturating_sub(1) / GROUP_ENTRIES, self.upper());
        self.group(group, [upper.entry(group), upper.entry(group + 1)])
            .entry(index - group * GROUP_ENTRIES)
    }
}

/// Writes the entries of a region, in order, into zeroed bytes.
pub struct TiersWriter<'a> {
    entries: &'a mut [[u8; ENTRY_BYTES]],
    offsets: &'a mut [[u8; NUMBER_BYTES]],
    differences: FieldWriter<'a>,
    upper_bytes: usize,
    written: usize,
    /// The group at hand.
    pending: Vec<Entry>,
}

impl<'a> TiersWriter<'a> {
    pub fn new(runs: usize, packed: &'a mut [u8]) -> Self {
        let groups = Tiers::groups_for(runs);
        let (upper, differences) = packed.split_at_mut(upper_bytes(groups) as usize);
        let upper_bytes = upper.len();
        let (count, upper) = upper.split_at_mut(NUMBER_BYTES);
        count.copy_from_slice(&(groups as u32).to_le_bytes());
        let (entries, offsets) = upper.split_at_mut((groups as usize + 1) * ENTRY_BYTES);
        Self {
            entries: entries.as_chunks_mut().0,
            offsets: offsets.as_chunks_mut().0,
            differences: FieldWriter::new(differences),
            upper_bytes,
            written: 0,
            pending: alloc::vec![Entry::default()],
        }
    }

    fn bytes_written(&self) -> u64 {
        self.upper_bytes as u64 + self.differences.bits_written() / 8
    }

    pub fn push(&mut self, next: Entry) {
        if self.pending.len() == GROUP_ENTRIES {
            let first = self.pending[0];
            let [starts, ranks] = widths(first, next);
            self.offsets[self.written] = (self.bytes_written() as u32).to_le_bytes();
            self.written += 1;
            self.entries[self.written] = next.to_bytes();
            for entry in &self.pending {
                self.differences
                    .push((entry.start - first.start) as u64, starts);
            }
            for entry in self.pending.drain(..) {
                self.differences
                    .push((entry.rank - first.rank) as u64, ranks);
            }
        }
        self.pending.push(next);
    }

    /// Fills the last group with the entry at the end of the region, and gives the size of it all.
    pub fn finish(mut self, end: Entry) -> Extent {
        while self.written < self.offsets.len() {
            self.push(end);
        }
        Extent::packed(self.bytes_written())
    }
}
