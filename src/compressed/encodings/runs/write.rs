//! Sizing and writing runs, and checking those that are stored.

use super::block::{MOST_RUNS, START_BYTES};
use super::{BLOCK_HINTS, HEADER_BYTES, Header, PREAMBLE_BYTES, Runs, field};
use crate::Error;
use crate::arch::Kernel;
use crate::bits::packed::{FieldChecker, FieldSink, FieldWriter};
use crate::compressed::build::{Stretches, WordOfRuns};
use crate::compressed::encodings::format::{BitStats, EncodedSize, Format};
use crate::compressed::encodings::{Body, Codec};
use crate::compressed::hints::{Axis, Hints, Point};
use crate::error::require;

/// The block that runs are being added to.
#[derive(Clone, Copy, Default)]
struct OpenBlock {
    origin: Point,
    runs: usize,
}

impl OpenBlock {
    /// Adds the run at `start`, and says whether it had to begin a new block.
    #[inline(always)]
    fn push(&mut self, rank_bytes: usize, start: Point) -> bool {
        let begins = self.runs.is_multiple_of(MOST_RUNS)
            || (start.position - self.origin.position) >> (8 * START_BYTES) != 0
            || (start.ones - self.origin.ones) >> (8 * rank_bytes) != 0;
        if begins {
            *self = Self {
                origin: start,
                runs: 0,
            };
        }
        self.runs += 1;
        begins
    }

    /// Adds the runs that start in a word, and counts the blocks that they begin.
    #[inline(always)]
    fn push_word(&mut self, rank_bytes: usize, word: WordOfRuns) -> usize {
        // Most words fit the block whole, and need no loop over their runs.
        let runs = self.runs + word.starts.count_ones() as usize;
        let ones = word.first.ones + word.word.count_ones() as usize - self.origin.ones;
        let bits = word.first.position + 63 - self.origin.position;
        if (self.runs > 0)
            & (runs <= MOST_RUNS)
            & (bits >> (8 * START_BYTES) | ones >> (8 * rank_bytes) == 0)
        {
            self.runs = runs;
            return 0;
        }
        let mut begun = 0;
        word.for_each_run(&mut |start| begun += usize::from(self.push(rank_bytes, start)));
        begun
    }
}

/// The number of blocks that some runs take, with ranks of one byte and with ranks of two.
#[derive(Clone, Copy, Default)]
pub struct BlockCounts(pub [usize; 2]);

impl BlockCounts {
    /// Counts the blocks exactly, by a pass over the runs.
    #[inline(always)]
    pub fn of<K: Kernel>(kernel: K, bits: Stretches<'_, '_>) -> Self {
        let (mut counts, mut open) = ([0; 2], [OpenBlock::default(); 2]);
        bits.for_each_word_of_runs(
            kernel,
            #[inline(always)]
            |word| {
                counts[0] += open[0].push_word(1, word);
                counts[1] += open[1].push_word(2, word);
            },
        );
        Self(counts)
    }

    /// A lower bound, which holds if every block is full.
    #[inline]
    pub fn least(runs: usize) -> Self {
        Self([runs.div_ceil(MOST_RUNS); 2])
    }

    /// An estimate that assumes evenly spread runs. Clustered runs take fewer blocks.
    #[inline]
    pub fn estimate(
        BitStats {
            len, ones, runs, ..
        }: BitStats,
    ) -> Self {
        let long = runs.div_ceil(MOST_RUNS).max(len >> (8 * START_BYTES));
        Self([long.max(ones >> 8).min(runs), long.min(runs)])
    }
}

impl<const RANK_BYTES: usize> Runs<'_, RANK_BYTES> {
    fn put_hints(self, fields: &mut impl FieldSink) {
        for axis in Axis::ALL {
            self.hints(axis).put(fields, self.blocks, |packed, block| {
                Header::of(&packed.bytes::<HEADER_BYTES>(self.header_at(block))[..])
                    .origin
                    .along(axis)
            });
        }
    }

    fn write_header(
        self,
        fields: &mut FieldWriter<'_>,
        block: usize,
        Header { origin, first }: Header,
    ) {
        for (k, field) in [origin.position, origin.ones, first]
            .into_iter()
            .enumerate()
        {
            fields.set(8 * self.header_at(block) + 32 * k, field as u64);
        }
    }

    /// Writes the block whose runs begin at `starts`, if there are any, and moves `first` past it.
    fn write_block(fields: &mut FieldWriter<'_>, first: &mut usize, starts: &[Point]) {
        for (index, start) in starts.iter().enumerate() {
            let rank = *first + START_BYTES * starts.len() + RANK_BYTES * index;
            fields.set(
                8 * (*first + START_BYTES * index),
                (start.position - starts[0].position) as u64,
            );
            fields.set(8 * rank, (start.ones - starts[0].ones) as u64);
        }
        *first += Self::RUN_BYTES * starts.len();
    }
}

impl<'a, const RANK_BYTES: usize> Codec<'a> for Runs<'a, RANK_BYTES> {
    #[inline]
    fn encoded_size(stats: BitStats) -> Option<EncodedSize> {
        let blocks = stats.run_blocks.0[RANK_BYTES - 1];
        if u32::try_from(stats.len).is_err() || !Self::can_hold(stats.runs, blocks) {
            return None;
        }
        let format = Format {
            encoding: Self::ENCODING,
            parameters: Hints::shifts_for(stats.end(), BLOCK_HINTS * blocks),
        };
        let runs = Self::unwritten(stats, EncodedSize { format, bytes: 0 });
        Some(EncodedSize {
            format,
            bytes: runs.bytes(),
        })
    }

    #[inline(always)]
    fn of(body: Body<'a>) -> Self {
        let preamble = body.packed.bytes::<PREAMBLE_BYTES>(0);
        Self {
            body,
            blocks: field(&preamble[..], 0),
            headers: field(&preamble[..], 1),
            hint_width: preamble[8],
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
        let runs = Self::unwritten(stats, size);
        fields.set(0, (runs.headers as u64) << 32 | runs.blocks as u64);
        fields.set(64, runs.hint_width.into());
        let (mut open, mut starts) = (OpenBlock::default(), [Point::default(); MOST_RUNS]);
        let (mut block, mut first) = (0, runs.first_block());
        bits.for_each_run(
            kernel,
            #[inline(always)]
            |origin| {
                let runs_before = open.runs;
                if open.push(RANK_BYTES, origin) {
                    Self::write_block(fields, &mut first, &starts[..runs_before]);
                    runs.write_header(fields, block, Header { origin, first });
                    block += 1;
                }
                starts[open.runs - 1] = origin;
            },
        );
        Self::write_block(fields, &mut first, &starts[..open.runs]);
        runs.write_header(
            fields,
            block,
            Header {
                origin: stats.end(),
                first,
            },
        );
        runs.put_hints(fields);
    }

    #[inline(always)]
    fn check<K: Kernel>(self, _kernel: K) -> Result<usize, Error> {
        const MISPLACED: &str = "the headers do not match the runs";
        let (first, end) = (
            self.header(0),
            Header {
                origin: self.body.end(),
                first: self.headers,
            },
        );
        require(
            first.first == self.first_block()
                && first.origin.ones == 0
                && self.header(self.blocks) == end,
            MISPLACED,
        )?;
        for index in 0..self.blocks {
            let bytes = self
                .header(index + 1)
                .first
                .checked_sub(self.header(index).first);
            let runs = bytes
                .filter(|bytes| bytes % Self::RUN_BYTES == 0)
                .map(|bytes| bytes / Self::RUN_BYTES);
            require(
                runs.is_some_and(|runs| (1..=MOST_RUNS).contains(&runs)),
                MISPLACED,
            )?;
        }
        for block in (0..self.blocks).map(|index| self.block(index)) {
            require(block.run(0).start == block.origin, MISPLACED)?;
            for index in 0..block.runs {
                let start = block.run(index).start;
                let next = if index + 1 < block.runs {
                    block.run(index + 1).start
                } else {
                    block.next
                };
                require(
                    start.ones < next.ones
                        && start.position < next.position
                        && next.ones - start.ones <= next.position - start.position,
                    "runs overlap or do not add up",
                )?;
            }
        }
        let mut checker = FieldChecker::of(self.body.packed);
        self.put_hints(&mut checker);
        require(checker.agrees, "the hints do not match the runs")?;
        Ok(self.bytes())
    }
}
