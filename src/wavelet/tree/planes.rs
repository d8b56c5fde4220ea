//! Digits of 2 or 4 bits, stored as bit planes with rank counters.
//!
//! A block of 256 digits has one plane of 256 bits for each bit of a digit. To find a digit in a block,
//! complement the planes in which it has a 0, and AND them all. Each digit has a counter at every 512th
//! position, so every block touches a counter at one of its ends:
//!
//! ```text
//! position   0               256             512             768             1024
//! blocks     |    block 0    |    block 1    |    block 2    |    block 3    |
//! counters   ^ --> count up    count down <-- ^ --> count up   count down <-- ^
//! ```
//!
//! The rank at 800 is in block 3. It is the rank at 1024, which is a base plus a counter, less the popcount
//! of the digit's matches in `800..1024`.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::digits::{BLOCK, Digits, plane_words};
use crate::arch::{Half, Kernel, Vectors, dispatch, to_nearer_edge};
use crate::error::require;
use crate::query::Stage;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{Component, Error, Space};

/// The number of digits in a pair of blocks, which is the distance between counters.
pub const PAIR: usize = 2 * BLOCK;
/// The number of digits that share a base. A base counts in this unit too. So a counter stays below twice
/// this, and any two counters differ as their ranks do, modulo this.
const SUPERBLOCK: usize = 1 << 15;

pub type FourWay = Planes<2, 4>;
pub type SixteenWay = Planes<4, 16>;

/// A rank reads one block, one counter and one base, whose addresses all follow from the position.
#[derive(Clone, PartialEq)]
pub struct Planes<const BITS: usize, const WAYS: usize> {
    words: Buffer<u64>,
    /// Before each pair of blocks and after the last, `WAYS` counters: each digit's rank, less its base.
    counters: Buffer<u16>,
    /// For each superblock, `WAYS` bases: each digit's rank at its start, divided by [`SUPERBLOCK`].
    bases: Buffer<u32>,
}

/// For each digit and plane, the word to XOR the plane with so that it has ones where it agrees with the
/// digit.
const FLIPS: &[[u64; 4]; 16] = &{
    let mut flips = [[0; 4]; 16];
    let mut index = 0;
    while index < 16 * 4 {
        let (digit, bit) = (index / 4, index % 4);
        flips[digit][bit] = ((digit >> bit & 1) as u64).wrapping_sub(1);
        index += 1;
    }
    flips
};

/// A mask of the positions in a block that hold `digit`.
#[inline(always)]
fn matches_of<K: Vectors, const BITS: usize>(
    kernel: K,
    block: &[Half; BITS],
    digit: u8,
) -> K::Vector {
    let mut matches = kernel.repeat_word(u64::MAX);
    for (plane, &flip) in block.iter().zip(&FLIPS[usize::from(digit) % (1 << BITS)]) {
        matches = kernel.and(
            matches,
            kernel.xor(kernel.load_words(plane), kernel.repeat_word(flip)),
        );
    }
    matches
}

/// The rank at `i`, given the digit's matches in that block, and its rank `counted` at the counter that the
/// block touches.
#[inline(always)]
fn rank_from<K: Vectors>(kernel: K, matches: K::Vector, counted: usize, i: usize) -> usize {
    let between = kernel.count_ones(kernel.and(matches, kernel.load_words(to_nearer_edge(i))));
    let backwards = i & BLOCK != 0;
    counted.wrapping_add(select_unpredictable(
        backwards,
        between.wrapping_neg(),
        between,
    ))
}

impl<const BITS: usize, const WAYS: usize> Planes<BITS, WAYS> {
    /// The bytes that `len` digits take, not counting the bases and the padding.
    pub fn bytes_for(len: u64) -> u64 {
        len * BITS as u64 / 8 + len * 2 * WAYS as u64 / PAIR as u64
    }

    #[inline(always)]
    fn blocks(&self) -> &[[Half; BITS]] {
        self.words.as_chunks().0.as_chunks().0
    }

    #[inline(always)]
    fn counters(&self) -> &[[u16; WAYS]] {
        self.counters.as_chunks().0
    }

    pub fn pairs(&self) -> usize {
        self.blocks().len() / 2
    }

    /// The rank at the start of a pair of blocks, or at the end of the last.
    #[inline(always)]
    pub fn before_pair(&self, digit: u8, pair: usize) -> usize {
        let digit = usize::from(digit) % WAYS;
        let base = self.bases.as_chunks::<WAYS>().0[pair / (SUPERBLOCK / PAIR)][digit];
        base as usize * SUPERBLOCK + usize::from(self.counters()[pair][digit])
    }

    /// The offset within a pair of blocks of occurrence `rank` of `digit` there.
    #[inline(always)]
    pub fn select_in_pair(
        &self,
        kernel: impl Vectors,
        digit: u8,
        pair: usize,
        rank: usize,
    ) -> usize {
        let [first, second] = &self.blocks().as_chunks().0[pair];
        let halves = [
            kernel.to_words(matches_of(kernel, first, digit)),
            kernel.to_words(matches_of(kernel, second, digit)),
        ];
        kernel
            .chained()
            .select_in_line(&halves.as_flattened().as_chunks().0[0], true, rank)
    }

    #[inline(always)]
    pub fn prefetch_block(&self, kernel: impl Vectors, block: usize) {
        for line in 0..BITS / 2 {
            kernel.prefetch(&self.words, block * BITS * 4 + line * 8);
        }
    }

    /// Computes the counters from the digits, for building and for checking. `visit` gets the index of each
    /// boundary between pairs, with its counters and its bases.
    #[inline(always)]
    fn compute_counters(
        kernel: impl Vectors,
        words: &[u64],
        mut visit: impl FnMut(usize, &[u16; WAYS], &[u32; WAYS]),
    ) {
        let pairs: &[[[Half; BITS]; 2]] = words.as_chunks().0.as_chunks().0.as_chunks().0;
        let (mut counters, mut bases) = ([0u16; WAYS], [0u32; WAYS]);
        visit(0, &counters, &bases);
        for (next, [first, second]) in (1..).zip(pairs) {
            for (digit, counter) in (0..WAYS as u8).zip(&mut counters) {
                let count = kernel.count_ones(matches_of(kernel, first, digit))
                    + kernel.count_ones(matches_of(kernel, second, digit));
                *counter += count as u16;
            }
            if next % (SUPERBLOCK / PAIR) == 0 {
                for (counter, base) in counters.iter_mut().zip(&mut bases) {
                    *base += u32::from(*counter / SUPERBLOCK as u16);
                    *counter %= SUPERBLOCK as u16;
                }
            }
            visit(next, &counters, &bases);
        }
    }

    /// The lengths of the counters and of the bases.
    fn index_lens(len: usize) -> (usize, usize) {
        let pairs = len / PAIR + 1;
        ((pairs + 1) * WAYS, (pairs / (SUPERBLOCK / PAIR) + 1) * WAYS)
    }
}

impl<const BITS: usize, const WAYS: usize> Digits for Planes<BITS, WAYS> {
    const WAYS: usize = WAYS;

    fn from_planes(words: Vec<u64>, len: usize) -> Result<Self, Error> {
        let (counters_len, bases_len) = Self::index_lens(len);
        let mut counters = memory::with_capacity(counters_len + Buffer::<u16>::SLACK)?;
        let mut bases = memory::with_capacity(bases_len)?;
        let (planes, all_counters, all_bases) = (&words, &mut counters, &mut bases);
        dispatch!(
            |kernel| Self::compute_counters(kernel, planes, |pair, counters, bases| {
                all_counters.extend_from_slice(counters);
                if pair % (SUPERBLOCK / PAIR) == 0 {
                    all_bases.extend_from_slice(bases);
                }
            })
        );
        Ok(Self {
            words: Buffer::aligned(words),
            counters: Buffer::aligned(counters),
            bases: bases.into(),
        })
    }

    #[inline(always)]
    fn rank(&self, kernel: impl Vectors, digit: u8, i: usize) -> usize {
        let matches = matches_of(kernel, &self.blocks()[i / BLOCK], digit);
        rank_from(
            kernel,
            matches,
            self.before_pair(digit, (i + BLOCK) / PAIR),
            i,
        )
    }

    #[inline(always)]
    fn ranks(&self, kernel: impl Vectors, digit: u8, [i, j]: [usize; 2]) -> [usize; 2] {
        let matches = matches_of(kernel, &self.blocks()[i / BLOCK], digit);
        let counted = self.before_pair(digit, (i + BLOCK) / PAIR);
        let second = if i / BLOCK == j / BLOCK {
            rank_from(kernel, matches, counted, j)
        } else {
            self.rank(kernel, digit, j)
        };
        [rank_from(kernel, matches, counted, i), second]
    }

    #[inline(always)]
    fn get_and_rank(&self, kernel: impl Vectors, i: usize) -> (u8, usize) {
        // Which counter is needed depends on the digit, but its cache line does not.
        kernel.prefetch(self.counters(), (i + BLOCK) / PAIR);
        let mut digit = 0;
        for (bit, plane) in self.blocks()[i / BLOCK].iter().enumerate() {
            digit |= (plane[i / 64 % 4] >> (i % 64) & 1) << bit;
        }
        (digit as u8, self.rank(kernel, digit as u8, i))
    }

    #[inline(always)]
    fn estimate_rank(&self, kernel: impl Vectors, digit: u8, i: usize) -> usize {
        let Some([before, after, ..]) = self.counters().get(i / PAIR..) else {
            return 0;
        };
        self.prefetch_block(kernel, i / BLOCK);
        let index = usize::from(digit) % WAYS;
        let within = usize::from(after[index].wrapping_sub(before[index])) % SUPERBLOCK;
        self.before_pair(digit, i / PAIR) + within * (i % PAIR) / PAIR
    }

    #[inline(always)]
    fn prefetch(&self, kernel: impl Vectors, stage: Stage, i: usize) {
        if stage == Stage::Index {
            self.prefetch_block(kernel, i / BLOCK);
            kernel.prefetch(self.counters(), (i + BLOCK) / PAIR);
        }
    }

    fn space(&self) -> Space {
        Space::default()
            .with_buffer(Component::Bits, &self.words)
            .with_buffer(Component::RankIndex, &self.counters)
            .with_buffer(Component::RankIndex, &self.bases)
    }

    fn write(&self, out: &mut Writer<'_>) {
        out.array(&self.words);
        out.array(&self.counters);
        out.array(&self.bases);
    }

    fn read(input: &mut Reader<'_>, len: usize) -> Result<Self, Error> {
        let planes = Self {
            words: input.array()?,
            counters: input.array()?,
            bases: input.array()?,
        };
        require(
            planes.words.len() == plane_words(len, BITS)
                && (planes.counters.len(), planes.bases.len()) == Self::index_lens(len),
            "the digits do not match the frequencies",
        )?;
        Ok(planes)
    }

    fn check(&self) -> Result<(), Error> {
        let agree = dispatch!(|kernel| {
            let mut agree = true;
            Self::compute_counters(kernel, &self.words, |pair, counters, bases| {
                agree &= self.counters()[pair] == *counters
                    && self.bases.as_chunks().0[pair / (SUPERBLOCK / PAIR)] == *bases;
            });
            agree
        });
        require(agree, "the counters do not match the digits")
    }
}
