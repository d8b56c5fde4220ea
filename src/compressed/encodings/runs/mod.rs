//! The two Runs encodings: run-length coding in blocks of up to 32 runs.
//!
//! A block stores where each of its runs starts and the rank there, both relative to its first run, whose
//! own start and rank are the block's *origin*. A block ends early where a start or a rank would outgrow its
//! field. Starts take two bytes. Ranks take one in [`ShortRuns`] and two in [`LongRuns`].
//!
//! ```text
//! body     | preamble | hints: positions, ones, zeros | blocks | a header for each block | end header |
//!
//! runs     10..14, 20..21, 30..35
//! header   origin: position 10, rank 0; the offset of the block
//! block    | starts 0, 10, 20 | ranks 0, 4, 5 |
//! ```
//!
//! `rank1(32)` finds the block by the hints and the headers. It compares `32 - 10` with all starts at once,
//! which finds the third run. That starts at position 30 and rank 5, so the answer is `5 + 2 = 7`, or the
//! rank at the run's end if that were less.

mod block;
mod write;

use core::hint::{cold_path, select_unpredictable};
use core::ops::ControlFlow;

use self::block::{Block, LOADED_BYTES, MOST_RUNS, Run, START_BYTES};
pub use self::write::BlockCounts;
use super::format::{BitStats, EncodedSize, Encoding};
use super::{Body, Codec, Encoded, Part};
use crate::arch::Kernel;
use crate::bits::packed::Packed;
use crate::compressed::hints::{Axis, Hints, Point};
use crate::query::Stage;

/// Each table has at most this many hints for a block, and at least half as many. A search then nearly
/// always takes one step.
const BLOCK_HINTS: usize = 3;

/// The preamble holds the number of blocks and the offset of the headers in 32 bits each, and the width of a
/// hint in 8.
const PREAMBLE_BYTES: usize = 9;

/// A header holds the position and the rank of its block's origin, and the block's offset, in 32 bits each.
const HEADER_BYTES: usize = 12;

/// Ranks of one byte suit runs that are so short that 32 of them seldom have 256 ones.
pub type ShortRuns<'a> = Runs<'a, 1>;
pub type LongRuns<'a> = Runs<'a, 2>;

#[derive(Clone, Copy)]
pub struct Runs<'a, const RANK_BYTES: usize> {
    body: Body<'a>,
    blocks: usize,
    /// The first byte of the headers.
    headers: usize,
    hint_width: u8,
}

#[derive(Clone, Copy, PartialEq)]
struct Header {
    origin: Point,
    first: usize,
}

impl Header {
    #[inline(always)]
    fn of(bytes: &[u8]) -> Self {
        Self {
            origin: Point {
                position: field(bytes, 0),
                ones: field(bytes, 1),
            },
            first: field(bytes, 2),
        }
    }
}

/// Reads the 32-bit field at index `k`.
#[inline(always)]
fn field(bytes: &[u8], k: usize) -> usize {
    u32::from_le_bytes(bytes.as_chunks().0[k]) as usize
}

impl<'a, const RANK_BYTES: usize> Runs<'a, RANK_BYTES> {
    const ENCODING: Encoding = if RANK_BYTES == 1 {
        Encoding::ShortRuns
    } else {
        Encoding::LongRuns
    };

    const RUN_BYTES: usize = START_BYTES + RANK_BYTES;

    /// Even a run with a block of its own takes fewer bytes than this.
    const BYTES_BOUND: usize = 64;

    /// Whether every offset fits 32 bits, as the format asks, and this target can address the bytes.
    #[inline]
    fn can_hold(runs: usize, blocks: usize) -> bool {
        runs <= u32::MAX as usize / Self::BYTES_BOUND
            && (1..=runs).contains(&blocks)
            && (runs * Self::RUN_BYTES).saturating_add(blocks * Self::BYTES_BOUND)
                <= Packed::MAX_BYTES
    }

    /// A body that has no array yet. It tells where the parts go, and so how large the body is.
    #[inline]
    fn unwritten(stats: BitStats, size: EncodedSize) -> Self {
        let blocks = stats.run_blocks.0[RANK_BYTES - 1];
        let runs = Self {
            body: Body::unwritten(stats, size),
            blocks,
            headers: 0,
            hint_width: Hints::width_for(blocks),
        };
        Self {
            headers: runs.first_block() + stats.runs * Self::RUN_BYTES,
            ..runs
        }
    }

    /// The numbers of runs and of blocks that a stored body's preamble implies, or `None` if that preamble
    /// contradicts the format.
    pub fn stated(body: Body<'a>) -> Option<(usize, BlockCounts)> {
        body.packed.try_bytes::<PREAMBLE_BYTES>(0)?;
        let runs @ Self {
            blocks,
            headers,
            hint_width,
            ..
        } = Self::of(body);
        let is_sound = Self::can_hold(blocks, blocks)
            && hint_width == Hints::width_for(blocks)
            && body.format.parameters == Hints::shifts_for(body.end(), BLOCK_HINTS * blocks);
        let bytes = headers.checked_sub(is_sound.then(|| runs.first_block())?)?;
        (bytes % Self::RUN_BYTES == 0)
            .then_some((bytes / Self::RUN_BYTES, BlockCounts([blocks; 2])))
    }

    /// The byte at which the first block starts.
    #[inline]
    fn first_block(self) -> usize {
        self.hints(Axis::LAST).end().div_ceil(8)
    }

    /// The size of the body. It includes padding, if a query's load of the last block would otherwise reach
    /// past the headers.
    #[inline]
    fn bytes(self) -> usize {
        self.header_at(self.blocks + 1)
            .max(self.headers + LOADED_BYTES - Self::RUN_BYTES)
    }

    #[inline(always)]
    fn header_at(self, block: usize) -> usize {
        self.headers + block * HEADER_BYTES
    }

    #[inline(always)]
    fn header(self, block: usize) -> Header {
        Header::of(
            &self
                .body
                .packed
                .bytes::<HEADER_BYTES>(self.header_at(block))[..],
        )
    }

    #[inline(always)]
    fn hints(self, axis: Axis) -> Hints {
        Hints::along(
            axis,
            8 * PREAMBLE_BYTES,
            self.body.end(),
            self.body.format.parameters,
            self.hint_width,
        )
    }

    #[inline(always)]
    fn block(self, index: usize) -> Block<'a, RANK_BYTES> {
        let both = self
            .body
            .packed
            .bytes::<{ 2 * HEADER_BYTES }>(self.header_at(index));
        let (this, next) = (Header::of(&both[..]), Header::of(&both[HEADER_BYTES..]));
        Block {
            bytes: self.body.packed.bytes(this.first),
            runs: usize::from((next.first - this.first) as u8) / Self::RUN_BYTES,
            origin: this.origin,
            next: next.origin,
        }
    }

    /// The last block whose origin is at most `target`, or else the first.
    #[inline(always)]
    fn find(self, axis: Axis, target: usize) -> usize {
        let blocks = self.hints(axis).span(self.body.packed, target);
        if blocks.last - blocks.first > 1 {
            cold_path();
            return blocks.last_at_most(
                target,
                #[inline(always)]
                |block| self.header(block).origin.along(axis),
            );
        }
        select_unpredictable(
            self.header(blocks.last).origin.along(axis) <= target,
            blocks.last,
            blocks.first,
        )
    }

    /// The last run whose start has a key of at most `target`, if there is one.
    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K, axis: Axis, target: usize) -> Option<Run> {
        let block = self.block(self.find(axis, target));
        if target < block.origin.along(axis) {
            return None;
        }
        Some(block.run(block.find(kernel, axis, target)))
    }

    #[inline(always)]
    fn prefetch<K: Kernel>(self, kernel: K, stage: Stage, axis: Axis, target: usize) {
        let packed = self.body.packed;
        match stage {
            Stage::Index => packed.prefetch(
                kernel,
                self.header_at(self.hints(axis).first(packed, target) + 1),
            ),
            Stage::Data => {
                let first = self.header(self.find(axis, target)).first;
                for byte in [0, 64, MOST_RUNS * Self::RUN_BYTES - 1] {
                    packed.prefetch(kernel, first + byte);
                }
            }
        }
    }
}

impl<const RANK_BYTES: usize> Encoded for Runs<'_, RANK_BYTES> {
    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        let Some(Run {
            start,
            ones_through,
        }) = self.run(kernel, Axis::Position, i)
        else {
            return 0;
        };
        (start.ones + (i - start.position)).min(ones_through)
    }

    #[inline(always)]
    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool {
        self.run(kernel, Axis::Position, i)
            .is_some_and(|run| i - run.start.position < run.len())
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        match self.run(kernel, Axis::Occurrence(bit), j) {
            Some(Run { start, .. }) if bit => start.position + (j - start.ones),
            Some(run) => j + run.ones_through,
            None => j,
        }
    }

    #[inline(always)]
    fn scan<K: Kernel>(
        self,
        kernel: K,
        from: usize,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for index in self.find(Axis::Position, from)..self.blocks {
            let block = self.block(index);
            let first = if from > block.origin.position {
                block.find(kernel, Axis::Position, from)
            } else {
                0
            };
            for run in (first..block.runs).map(|index| block.run(index)) {
                let start = run.start.position;
                visit(Part::Ones(start.max(from)..(start + run.len()).max(from)))?;
            }
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(self, kernel: K, stage: Stage, i: usize) {
        self.prefetch(kernel, stage, Axis::Position, i);
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(self, kernel: K, stage: Stage, bit: bool, j: usize) {
        self.prefetch(kernel, stage, Axis::Occurrence(bit), j);
    }
}
