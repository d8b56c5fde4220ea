//! Up to 32 runs: the start of each in 16 bits, and then the rank there in `RANK_BYTES`. Both count from
//! the start of the first. One comparison of all 32 finds a run.

use crate::arch::Kernel;
use crate::bits::packed::Bytes;
use crate::compressed::hints::{Axis, Point};

/// Their starts fill a cache line, or two to four vectors.
pub const MOST_RUNS: usize = 32;

pub const START_BYTES: usize = 2;

/// What a query loads from the start of a block, however short that is: a full one, and one more rank.
pub const LOADED_BYTES: usize = MOST_RUNS * (START_BYTES + 2) + 2;

/// From index `32 - runs` on, what makes the keys past a block's runs the greatest.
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
    /// From 1 to 32.
    pub runs: usize,
    /// The start of its first run, and of the next block's.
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

    /// The index of the last run that starts by `target`, which is not before the origin.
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
