//! Our wavelet tree and FM-index, and the suffix array that is the floor of an index's build.

use std::rc::Rc;

use pareto_bits::{FmIndex, FmIndexForm, Space, WaveletTree};
use pareto_bits_samples::Operation;

use super::search::{self, SearchQueries};
use crate::contestants::building::Structure;
use crate::contestants::symbols::{self, SymbolQueries, ranks_in_batches};
use crate::contestants::{Entered, NO_ANSWER};
use crate::inputs::{Corpus, Symbols, suffix_array};
use crate::loops::batched;

/// Of the suffix array, for every index.
pub const SAMPLE_RATE: usize = 32;

pub fn tree(symbols: &Rc<Symbols>) -> Entered {
    symbols::enter(
        symbols,
        |symbols| symbols.bytes.clone(),
        |bytes| WaveletTree::new(&bytes),
    )
}

impl Structure for WaveletTree {
    fn space(&self) -> Option<Space> {
        Some(WaveletTree::space(self))
    }
}

impl SymbolQueries for WaveletTree {
    const RANGE_OPERATIONS: &[Operation] = &[];
    const BATCHES: bool = true;

    #[inline(always)]
    unsafe fn get(&self, position: usize) -> usize {
        WaveletTree::get(self, position).map_or(NO_ANSWER, usize::from)
    }

    #[inline(always)]
    unsafe fn rank(&self, symbol: usize, position: usize) -> usize {
        WaveletTree::rank(self, symbol as u8, position)
    }

    #[inline(always)]
    unsafe fn select(&self, symbol: usize, rank: usize) -> usize {
        WaveletTree::select(self, symbol as u8, rank).unwrap_or(NO_ANSWER)
    }

    unsafe fn rank_batch(&self, queries: &[[usize; 2]]) -> usize {
        ranks_in_batches(queries, |bytes, positions, out| {
            WaveletTree::rank_batch(self, bytes, positions, out)
        })
    }
}

pub fn index(corpus: &Rc<Corpus>, form: FmIndexForm) -> Entered {
    search::enter(corpus, move |text| {
        let builder = FmIndex::builder().form(form).sample_rate(SAMPLE_RATE);
        builder.build([text]).expect("the text fits")
    })
}

impl Structure for FmIndex {
    fn space(&self) -> Option<Space> {
        Some(FmIndex::space(self))
    }
}

impl SearchQueries for FmIndex {
    const OPERATIONS: &[Operation] = &[Operation::Count, Operation::Locate, Operation::Extract];

    fn count(&self, pattern: &[u8]) -> usize {
        FmIndex::count(self, pattern)
    }

    fn locate(&self, pattern: &[u8]) -> usize {
        FmIndex::locate(self, pattern)
            .map(|found| found.offset)
            .sum()
    }

    fn extract(&self, start: usize, len: usize) -> Vec<u8> {
        FmIndex::extract(self, 0, start..start + len).unwrap_or_default()
    }

    fn batch(&self, operation: Operation, patterns: &[&[u8]]) -> usize {
        match operation {
            Operation::Count => batched(
                patterns,
                |batch, out| self.count_batch(batch, out),
                |count| count,
            ),
            _ => self
                .locate_batch(patterns)
                .map(|(_, found)| found.offset)
                .sum(),
        }
    }
}

struct SortedSuffixes {
    _starts: Vec<i32>,
}

pub fn sorted_suffixes(corpus: &Rc<Corpus>) -> Entered {
    search::enter(corpus, |text| SortedSuffixes {
        _starts: suffix_array(text).expect("the text fits"),
    })
}

impl Structure for SortedSuffixes {}

impl SearchQueries for SortedSuffixes {
    const OPERATIONS: &[Operation] = &[];
    const BATCHED: &[Operation] = &[];
}
