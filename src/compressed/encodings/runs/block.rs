//! One block of up to 32 runs: all their starts in 16 bits each, and then all their ranks in `RANK_BYTES`
//! each. One vector comparison of all 32 finds a run.

use crate::arch::Kernel;
use crate::bits::packed::Bytes;
use crate::compressed::hints::{Axis, Point};

/// The starts of this many runs fill a cache line, which is two to four vectors.
pub const MOST_RUNS: usize = 32;

pub const START_BYTES: usize = 2;

/// A query loads this many bytes from a block's start, however short the block is: a full block, and one
/// more rank.
pub const LOADED_BYTES: usize = MOST_RUNS * (START_BYTES + 2) + 2;

/// The 32 masks from index `32 - runs` on are 0 for a block's runs, and all ones after them. They turn
/// whatever lies past the block into the greatest key.
static UNUSED_KEYS: [u16; 2 * MOST_RUNS] = {
    let (mut masks, mut k) = ([u16::MAX; 2 * MOST_RUNS], 0);
    while k < MOST_RUNS {
        masks[k] = 0;
        k += 1;
    }
    masks
};

#[derive(Clone, Copy)]
pub struct Block<'a, const RANK_BYTES: usize> {
    pub bytes: Bytes<'a, LOADED_BYTES>,
    /// The number of runs, from 1 to 32.
    pub runs: usize,
    /// The start of this block's first run, and the start of the next block's first run.
    pub origin: Point,
    pub next: Point,
}

/// A run, as its start and the rank at its end.
#[derive(Clone, Copy)]
pub struct Run {
    pub start: Point,
    pub ones_through: usize,
}

impl Run {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.ones_through - self.start.ones
    }
}

impl<const RANK_BYTES: usize> Block<'_, RANK_BYTES> {
    #[inline(always)]
    fn start(&self, index: usize) -> u16 {
        u16::from_le_bytes(self.bytes.as_chunks().0[index])
    }

    #[inline(always)]
    fn rank(&self, index: usize) -> u16 {
        let ranks = &self.bytes[START_BYTES * ((self.runs - 1) % MOST_RUNS + 1)..];
        match RANK_BYTES {
            1 => ranks[index].into(),
            _ => u16::from_le_bytes(ranks.as_chunks().0[index]),
        }
    }

    /// The index of the last run whose start has a key of at most `target`. The origin's key must not exceed
    /// `target`.
    #[inline(always)]
    pub fn find<K: Kernel>(&self, kernel: K, axis: Axis, target: usize) -> usize {
        let target = (target - self.origin.along(axis)).min(u16::MAX.into()) as u16;
        let unused = &UNUSED_KEYS[self.runs.wrapping_neg() % MOST_RUNS..][..MOST_RUNS];
        // The kernel compares 15 bits, so each key becomes 1 if it is beyond the target, and else 0.
        let mut beyond = [0; MOST_RUNS];
        for (index, &unused) in unused.iter().enumerate() {
            let key = match axis {
                Axis::Position => self.start(index),
                Axis::Occurrence(true) => self.rank(index),
                Axis::Occurrence(false) => self.start(index).wrapping_sub(self.rank(index)),
            };
            beyond[index] = (key | unused).saturating_sub(target).min(1);
        }
        kernel.blocks_reached(&beyond, 0, true, 0).min(self.runs) - 1
    }

    #[inline(always)]
    pub fn run(&self, index: usize) -> Run {
        let index = index % MOST_RUNS;
        let ones_at = |index| self.origin.ones.wrapping_add(self.rank(index).into());
        Run {
            start: Point {
                position: self.origin.position.wrapping_add(self.start(index).into()),
                ones: ones_at(index),
            },
            // Only the last run can be too long for a rank within the block.
            ones_through: core::hint::select_unpredictable(
                index + 1 == self.runs,
                self.next.ones,
                ones_at(index + 1),
            ),
        }
    }
}
