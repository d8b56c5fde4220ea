//! sucds and succinct, which stand in for SDSL in the paper's tables. Neither has unchecked calls.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::Operation;
use succinct::select::{Select0Support, Select1Support};
use succinct::{BinSearchSelect, BitRankSupport, Rank9};
use sucds::bit_vectors::{BitVector, DArray, Rank, Rank9Sel, SArray, Select};

use super::bits::{self, ALL_OPERATIONS, BitQueries, WITHOUT_SELECT0};
use super::building::{Layers, Structure};
use super::{Entered, NO_ANSWER};
use crate::heap::growth;
use crate::host::Size;

fn sucds_bits(bits: &BitVec) -> BitVector {
    let mut vector = BitVector::with_capacity(bits.len());
    for (start, &word) in (0..bits.len()).step_by(64).zip(bits.words()) {
        vector
            .push_bits(word, (bits.len() - start).min(64))
            .expect("a word has at most 64 bits");
    }
    vector
}

pub fn rank9sel(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, sucds_bits, |bits| {
        let rank = Rank9Sel::new(bits);
        let (ones, select1_bytes) = growth(|| rank.select1_hints());
        let (inner, select0_bytes) = growth(|| ones.select0_hints());
        Sucds::<_, true> {
            inner,
            layers: Layers {
                select1_bytes: Some(select1_bytes),
                select0_bytes: Some(select0_bytes),
            },
        }
    })
}

pub fn darray(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, sucds_bits, |bits| {
        let ones = DArray::from_bits(bits.iter()).enable_rank();
        let (inner, select0_bytes) = growth(|| ones.enable_select0());
        Sucds::<_, true> {
            inner,
            layers: Layers {
                select1_bytes: None,
                select0_bytes: Some(select0_bytes),
            },
        }
    })
}

pub fn sarray(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, sucds_bits, |bits| Sucds::<_, false> {
        inner: SArray::from_bits(bits.iter()).enable_rank(),
        layers: Layers::default(),
    })
}

struct Sucds<T, const SELECTS_ZEROS: bool> {
    inner: T,
    layers: Layers,
}

impl<T: Clone + 'static, const SELECTS_ZEROS: bool> Structure for Sucds<T, SELECTS_ZEROS> {
    fn trimmed(self) -> Self {
        Self {
            inner: self.inner.clone(),
            ..self
        }
    }

    fn other_sizes(&self, heap: usize) -> Vec<Size> {
        self.layers.sizes(heap)
    }
}

impl<T: Rank + Select + Clone + 'static, const SELECTS_ZEROS: bool> BitQueries
    for Sucds<T, SELECTS_ZEROS>
{
    const OPERATIONS: &[Operation] = if SELECTS_ZEROS {
        ALL_OPERATIONS
    } else {
        WITHOUT_SELECT0
    };

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        self.inner.rank1(position).unwrap_or(NO_ANSWER)
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        self.inner.select1(rank).unwrap_or(NO_ANSWER)
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        self.inner.select0(rank).unwrap_or(NO_ANSWER)
    }
}

type Succinct = BinSearchSelect<Rank9<Vec<u64>>>;

pub fn succinct(bits: &Rc<BitVec>) -> Entered {
    bits::enter(
        bits,
        |bits| bits.words().to_vec(),
        |words| BinSearchSelect::new(Rank9::new(words)),
    )
}

impl Structure for Succinct {
    /// Its selects search the rank directory, and store nothing.
    fn other_sizes(&self, heap: usize) -> Vec<Size> {
        Layers {
            select1_bytes: Some(0),
            select0_bytes: Some(0),
        }
        .sizes(heap)
    }
}

impl BitQueries for Succinct {
    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // Its rank includes the position.
        position
            .checked_sub(1)
            .map_or(0, |last| self.rank1(last as u64) as usize)
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        Select1Support::select1(self, rank as u64).map_or(NO_ANSWER, |position| position as usize)
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        Select0Support::select0(self, rank as u64).map_or(NO_ANSWER, |position| position as usize)
    }
}
