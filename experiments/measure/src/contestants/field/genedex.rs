//! genedex, over only the bytes that occur, with 32-bit positions, on one thread.

use std::rc::Rc;

use genedex::text_with_rank_support::{
    Block64, Block512, CondensedTextWithRankSupport, FlatTextWithRankSupport, TextWithRankSupport,
};
use genedex::{Alphabet, FmIndexConfig};

use super::text::{COUNTS, LOCATES, SAMPLE_RATE, over};
use crate::contestants::adapter::Adapted;
use crate::inputs::Corpus;

pub type Condensed64 = CondensedTextWithRankSupport<i32, Block64>;
pub type Condensed512 = CondensedTextWithRankSupport<i32, Block512>;
type Flat64 = FlatTextWithRankSupport<i32, Block64>;

/// Its table has (symbols ^ depth) entries, and gets at most one for `BYTES_PER_ENTRY` of text. It
/// keeps one of the 256 bytes for the end of a text.
pub fn condensed<R: TextWithRankSupport<i32> + 'static, const BYTES_PER_ENTRY: usize>(
    corpus: &Rc<Corpus>,
) -> Adapted {
    in_form::<R>(corpus, 255, BYTES_PER_ENTRY)
}

/// This form takes over a bit for each symbol of the alphabet, and is meant for DNA and proteins.
pub fn flat(corpus: &Rc<Corpus>) -> Adapted {
    in_form::<Flat64>(corpus, 32, 32)
}

fn in_form<R: TextWithRankSupport<i32> + 'static>(
    corpus: &Rc<Corpus>,
    most_symbols: usize,
    bytes_per_entry: usize,
) -> Adapted {
    let symbols = corpus.alphabet();
    if symbols.len() > most_symbols {
        return Err(format!(
            "it is for texts of at most {most_symbols} distinct bytes"
        ));
    }
    super::keep_rayon_on_this_thread();
    let depth = corpus
        .bytes
        .len()
        .div_ceil(bytes_per_entry)
        .ilog(symbols.len().max(2));
    over(corpus, move |text| {
        FmIndexConfig::<i32, R>::new()
            .suffix_array_sampling_rate(SAMPLE_RATE)
            .lookup_table_depth(depth as usize)
            .construct_index([text], Alphabet::from_io_symbols(symbols.clone(), 0))
    })
    .search(COUNTS, |index, pattern| index.count(pattern))
    .search(LOCATES, |index, pattern| {
        index.locate(pattern).map(|hit| hit.position).sum()
    })
    .search_batch(COUNTS, |index, patterns| {
        index.count_many(patterns.iter().copied()).sum()
    })
    .search_batch(LOCATES, |index, patterns| {
        let hits = index.locate_many(patterns.iter().copied()).flatten();
        hits.map(|hit| hit.position).sum()
    })
    .done()
}
