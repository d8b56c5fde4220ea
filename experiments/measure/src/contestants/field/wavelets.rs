//! The wavelet structures of sucds, vers and qwt.

use std::ops::Range;
use std::rc::Rc;

use pareto_bits_samples::Operation;
use qwt::{AccessUnsigned, RankUnsigned, SelectUnsigned};
use sucds::bit_vectors::Rank9Sel;
use sucds::int_vectors::CompactVector;

use crate::contestants::building::Structure;
use crate::contestants::symbols::{self, SymbolQueries};
use crate::contestants::{Entered, NO_ANSWER};
use crate::inputs::Symbols;

type Sucds = sucds::char_sequences::WaveletMatrix<Rank9Sel>;

pub fn sucds(symbols: &Rc<Symbols>) -> Entered {
    symbols::enter(
        symbols,
        |symbols| CompactVector::from_slice(&symbols.bytes),
        |sequence| {
            Sucds::new(sequence, |level| {
                Rank9Sel::new(level).select1_hints().select0_hints()
            })
            .expect("the sequence is not empty")
        },
    )
}

impl Structure for Sucds {
    fn trimmed(self) -> Self {
        self.clone()
    }
}

impl SymbolQueries for Sucds {
    const RANGE_OPERATIONS: &[Operation] = &[Operation::KthSmallest];

    #[inline(always)]
    unsafe fn get(&self, position: usize) -> usize {
        self.access(position)
            .map_or(NO_ANSWER, |symbol| symbol as usize)
    }

    #[inline(always)]
    unsafe fn rank(&self, symbol: usize, position: usize) -> usize {
        Sucds::rank(self, position, symbol as u64).unwrap_or(NO_ANSWER)
    }

    #[inline(always)]
    unsafe fn select(&self, symbol: usize, rank: usize) -> usize {
        Sucds::select(self, rank, symbol as u64).unwrap_or(NO_ANSWER)
    }

    #[inline(always)]
    unsafe fn kth_smallest(&self, range: Range<usize>, k: usize) -> usize {
        self.quantile(range, k)
            .map_or(NO_ANSWER, |symbol| symbol as usize)
    }
}

type Vers = vers_vecs::WaveletMatrix;

pub fn vers(symbols: &Rc<Symbols>) -> Entered {
    let width = symbols.width() as u16;
    let convert = |symbols: &Symbols| {
        symbols
            .bytes
            .iter()
            .map(|&byte| u64::from(byte))
            .collect::<Vec<_>>()
    };
    // Prefix counting is the faster of its two builders on small alphabets.
    symbols::enter(symbols, convert, move |sequence| {
        Vers::from_slice_pc(&sequence, width)
    })
}

impl Structure for Vers {
    fn trimmed(self) -> Self {
        self.clone()
    }
}

impl SymbolQueries for Vers {
    const RANGE_OPERATIONS: &[Operation] = &[Operation::KthSmallest];

    #[inline(always)]
    unsafe fn get(&self, position: usize) -> usize {
        self.get_u64_unchecked(position) as usize
    }

    #[inline(always)]
    unsafe fn rank(&self, symbol: usize, position: usize) -> usize {
        self.rank_u64_unchecked(position, symbol as u64)
    }

    #[inline(always)]
    unsafe fn select(&self, symbol: usize, rank: usize) -> usize {
        self.select_u64_unchecked(rank, symbol as u64)
    }

    #[inline(always)]
    unsafe fn kth_smallest(&self, range: Range<usize>, k: usize) -> usize {
        self.quantile_u64_unchecked(range, k) as usize
    }
}

/// qwt has a second rank that prefetches the lower levels, for sequences beyond the caches.
struct Qwt<T, const PREFETCHES: bool>(T);

const QWT_PREFETCHES_FROM: usize = 1 << 24;

/// Its trees, whose prefetching rank is in no trait.
pub trait QwtTree:
    From<Vec<u8>> + AccessUnsigned<Item = u8> + RankUnsigned + SelectUnsigned + 'static
{
    /// # Safety
    /// The symbol occurs, and the position is at most the length.
    unsafe fn prefetching_rank(&self, symbol: u8, position: usize) -> usize;
}

macro_rules! qwt_trees {
    ($($tree:ident),+) => {$(
        impl QwtTree for qwt::$tree<u8> {
            #[inline(always)]
            unsafe fn prefetching_rank(&self, symbol: u8, position: usize) -> usize {
                // SAFETY: the caller's contract is the same.
                unsafe { self.rank_prefetch_unchecked(symbol, position) }
            }
        }
    )+};
}

qwt_trees!(QWT256, QWT256Pfs, HQWT256Pfs);

pub fn qwt<T: QwtTree>(symbols: &Rc<Symbols>) -> Entered {
    let convert = |symbols: &Symbols| symbols.bytes.clone();
    if symbols.bytes.len() >= QWT_PREFETCHES_FROM {
        symbols::enter(symbols, convert, |bytes| Qwt::<T, true>(bytes.into()))
    } else {
        symbols::enter(symbols, convert, |bytes| Qwt::<T, false>(bytes.into()))
    }
}

impl<T: QwtTree, const PREFETCHES: bool> Structure for Qwt<T, PREFETCHES> {}

impl<T: QwtTree, const PREFETCHES: bool> SymbolQueries for Qwt<T, PREFETCHES> {
    const RANGE_OPERATIONS: &[Operation] = &[];

    #[inline(always)]
    unsafe fn get(&self, position: usize) -> usize {
        // SAFETY: the position is below the length.
        unsafe { self.0.get_unchecked(position).into() }
    }

    #[inline(always)]
    unsafe fn rank(&self, symbol: usize, position: usize) -> usize {
        // SAFETY: the symbol occurs, and the position is at most the length.
        unsafe {
            if PREFETCHES {
                self.0.prefetching_rank(symbol as u8, position)
            } else {
                self.0.rank_unchecked(symbol as u8, position)
            }
        }
    }

    #[inline(always)]
    unsafe fn select(&self, symbol: usize, rank: usize) -> usize {
        // SAFETY: the rank is below the symbol's count.
        unsafe { self.0.select_unchecked(symbol as u8, rank) }
    }
}
