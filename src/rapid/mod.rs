//! [`RapidBitVec`]: the directory of a `DenseBitVec` with a counter for every word, after Jacobson. Select
//! interpolates between samples, as SPIDER does (Laws and others, 2024), or lists the positions of a rare
//! bit, as the darray of Okanohara and Sadakane does.
//!
//! ```text
//! bases      | 64 bits for each superblock of 512 words                       | ...    0.2%
//! counters   | 16 | 16 | 16 | 16 | 16 | 16 | 16 | 16 | 16 | 16 | 16 | 16 | 16 | ...     25%
//!                       ^------- window of 8 counters ------^
//! words      | 64 | 64 | 64 | 64 | 64 | 64 | 64 | 64 | 64 | 64 | 64 | 64 | 64 | ...
//!              ^                         ^                                 ^
//! samples      k                       guess                             k + 1
//! ```
//!
//! Let every third bit be a one, from bit 0 on. `rank1(200_000)` is at the start of word 3,125. The rank at
//! the end of that word is its base, 65,536, plus its counter, 1,152. The word has 21 ones from the position
//! on, which leaves 66,667. Counting back from the end takes a shift, where counting on would take a mask.
//!
//! Each bit value selects by one of three methods, which `selector.rs` chooses when it builds.
//!
//! | Method | For | Steps |
//! |---|---|---|
//! | Listed | A bit that is rarer than about 1.2% | Add the occurrence's offset to the start of its group |
//! | By word | An even density | Interpolate between two samples, and compare the window of counters around that guess in one step. That gives the word and the rank in it |
//! | By line | Clustered bits, on which such guesses miss | Find the line as a `DenseBitVec` does, from closer samples. Its eight counters give the word |
//!
//! If a window misses, a binary search between the two samples takes over. No query scans.
//!
//! A counter for two words would halve the index, and NEON counts two words as fast as one. But a rank would
//! then load a mask, and a select would need another step to choose between the words.

mod index;
mod list;
mod query;
mod selector;
mod walk;

use self::index::Indexed;
use crate::arch::Kernel;
use crate::query::{Build, KernelQueries, bit_vector, dispatched_queries};
use crate::storage::{Reader, Stored, Writer};
use crate::{BitVec, Error, Kind, Persist, RankSelect, Space};

/// Plain bits with this crate's fastest rank and select, in about 26% extra space.
///
/// - **Space**: 25.2% over the bits for rank. Both selects add under 2% on random bits with 10 to 90% ones,
///   and more on sparse or clustered ones. The whole is at most 45%, plus 300 bytes.
/// - **Layout**: a 16-bit counter for every word and a 64-bit base for every 512 words. Ones and zeros each
///   have samples or, if they are rare, a list of their positions.
/// - **Cost**: access and rank take constant time; rank counts one word. Select reads a listed position, or
///   guesses from two samples, compares eight counters in one step and finishes in one word. Where the guess
///   misses, it adds a search that is logarithmic in the distance between the samples.
///
/// ```
/// use pareto_bits::{BitVec, RankSelect, RapidBitVec};
///
/// let bits = RapidBitVec::from(BitVec::from_positions([3, 3000], 5000)?);
/// assert_eq!((bits.rank1(3000), bits.select1(1)), (1, Some(3000)));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct RapidBitVec {
    indexed: Indexed,
}

bit_vector!(RapidBitVec);

impl From<RapidBitVec> for BitVec {
    /// Gives the bits back in linear time, in their own memory unless they were opened from a file.
    fn from(bits: RapidBitVec) -> Self {
        bits.indexed.into_bit_vec()
    }
}

impl Build for RapidBitVec {
    #[inline(always)]
    fn build_on<K: Kernel>(kernel: K, bits: BitVec) -> Result<Self, Error> {
        Ok(Self {
            indexed: Indexed::new(kernel, bits)?,
        })
    }
}

impl RankSelect for RapidBitVec {
    #[inline(always)]
    fn len(&self) -> usize {
        self.indexed.lines().len()
    }

    #[inline(always)]
    fn count_ones(&self) -> usize {
        self.indexed.ones()
    }

    fn space(&self) -> Space {
        self.indexed.space()
    }

    dispatched_queries!();
}

impl Persist for RapidBitVec {
    const KIND: Kind = Kind::Rapid;
}

// SAFETY: it holds its buffers in plain fields.
#[allow(unsafe_code)]
unsafe impl Stored for RapidBitVec {
    fn write_fields(&self, out: &mut Writer<'_>) {
        self.indexed.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(Self {
            indexed: Indexed::read(input)?,
        })
    }
}
