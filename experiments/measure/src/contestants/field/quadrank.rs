//! quadrank's `BiRank` and `QuadRank`, which keep their counters inside the cache lines.

use std::rc::Rc;

use pareto_bits::BitVec;
use quadrank::{BiRanker, QuadRank, QuadRanker};

use super::text::{COUNTS, over};
use crate::contestants::adapter::{Adapted, Adapter};
use crate::contestants::symbols::Rows;
use crate::inputs::{Corpus, Symbols};
use crate::queries::Operation::Rank;

pub fn bits<T: BiRanker + 'static>(bits: &Rc<BitVec>) -> Adapted {
    super::keep_rayon_on_this_thread();
    let convert = |bits: &BitVec| bits.words().to_vec();
    // SAFETY: the position is below the length.
    unsafe {
        register! { Adapter::reading(bits, convert, |words| T::new_packed(words));
            prefetched(Rank, |bits, i| bits.prefetch(i), |bits, [i]| bits.rank_unchecked(i) as usize);
        }
    }
    .done()
}

/// QuadFm needs nightly Rust, so this is our own backward search in its manner, over the same
/// `QuadRank`: a table for the last 8 letters, and 32 patterns at a time with prefetching.
struct Search {
    transform: QuadRank,
    rows: Rows,
    codes: [u8; 256],
    table: Vec<[usize; 2]>,
}

const TABLE_LETTERS: usize = 8;
const IN_FLIGHT: usize = 32;

impl Search {
    fn new(text: &[u8], alphabet: &[u8]) -> Self {
        let symbols = Symbols::of_text(text).expect("the text fits");
        let pack = |codes: &[u8]| {
            codes
                .iter()
                .rfold(0, |word, &code| word << 2 | u64::from(code))
        };
        let mut search = Self {
            transform: QuadRank::new_packed(&Vec::from_iter(symbols.bytes.chunks(32).map(pack))),
            rows: Rows::new(&symbols),
            codes: std::array::from_fn(|byte| {
                alphabet.binary_search(&(byte as u8)).unwrap_or(0) as u8
            }),
            table: vec![[0, text.len() + 1]],
        };
        for _ in 0..TABLE_LETTERS {
            let (shorter, search_so_far) = (&search.table, &search);
            let after = |code| {
                shorter
                    .iter()
                    .map(move |&range| search_so_far.step(range, code))
            };
            search.table = (0..4).flat_map(after).collect();
        }
        search.table.shrink_to_fit();
        search
    }

    #[inline(always)]
    fn step(&self, range: [usize; 2], code: u8) -> [usize; 2] {
        // SAFETY: the code is below 4, and the position at most the length.
        let rank = |[_, i]: [usize; 2]| unsafe { self.transform.rank1_unchecked(i, code) as usize };
        self.rows.step(range, code.into(), rank)
    }

    /// The sum of the counts of at most `N` patterns of one length.
    #[inline(always)]
    fn count<const N: usize>(&self, patterns: &[&[u8]]) -> usize {
        let code = |&byte: &u8| self.codes[usize::from(byte)];
        let (mut ranges, rest) = ([[0; 2]; N], patterns[0].len() - TABLE_LETTERS);
        for left in (0..=rest).rev() {
            for (range, pattern) in ranges.iter_mut().zip(patterns) {
                *range = if left == rest {
                    let codes = pattern[rest..].iter().map(code);
                    self.table[codes.fold(0, |index, code| index << 2 | usize::from(code))]
                } else {
                    self.step(*range, code(&pattern[left]))
                };
                if N > 1 && left > 0 {
                    range
                        .iter()
                        .for_each(|&row| self.transform.prefetch4(self.rows.position(row)));
                }
            }
        }
        ranges.iter().map(|[start, end]| end - start).sum()
    }
}

pub fn search(corpus: &Rc<Corpus>) -> Adapted {
    let alphabet = corpus.alphabet();
    if alphabet.len() > 4 {
        return Err("it is for texts of at most 4 distinct bytes".to_owned());
    }
    super::keep_rayon_on_this_thread();
    over(corpus, move |text| Search::new(text, &alphabet))
        .search(COUNTS, |index, pattern| index.count::<1>(&[pattern]))
        .search_batch(COUNTS, |index, patterns| {
            patterns
                .chunks(IN_FLIGHT)
                .map(|some| index.count::<IN_FLIGHT>(some))
                .sum()
        })
        .done()
}
