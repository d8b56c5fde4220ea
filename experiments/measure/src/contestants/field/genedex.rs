//! genedex, over only the bytes that occur, with 32-bit positions, on one thread.

use std::rc::Rc;

use genedex::text_with_rank_support::{
    Block64, Block512, CondensedTextWithRankSupport, FlatTextWithRankSupport, TextWithRankSupport,
};
use genedex::{Alphabet, FmIndexConfig};

use super::text::{COUNTS, LOCATES, SAMPLE_RATE, over};
use crate::contestants::adapter::Adapted;
use crate::inputs::Corpus;

type Condensed64 = CondensedTextWithRankSupport<i32, Block64>;
type Condensed512 = CondensedTextWithRankSupport<i32, Block512>;
type Flat64 = FlatTextWithRankSupport<i32, Block64>;

/// Its table has (symbols ^ depth) entries, and gets at most one for this many bytes of text.
const BYTES_PER_ENTRY: usize = 32;
/// Its flat form takes over a bit for each symbol of the alphabet, and is meant for DNA and proteins.
const MOST_FLAT_SYMBOLS: usize = 32;
/// It keeps one byte for the end of a text.
const MOST_SYMBOLS: usize = 255;

pub fn condensed64(corpus: &Rc<Corpus>) -> Adapted {
    in_form::<Condensed64>(corpus, MOST_SYMBOLS)
}

pub fn condensed512(corpus: &Rc<Corpus>) -> Adapted {
    in_form::<Condensed512>(corpus, MOST_SYMBOLS)
}

pub fn flat64(corpus: &Rc<Corpus>) -> Adapted {
    in_form::<Flat64>(corpus, MOST_FLAT_SYMBOLS)
}

fn in_form<R: TextWithRankSupport<i32> + 'static>(
    corpus: &Rc<Corpus>,
    most_symbols: usize,
) -> Adapted {
    let mut occurs = [false; 256];
    corpus
        .bytes
        .iter()
        .for_each(|&byte| occurs[usize::from(byte)] = true);
    let symbols: Vec<u8> = (0..=u8::MAX)
        .filter(|&byte| occurs[usize::from(byte)])
        .collect();
    if symbols.len() > most_symbols {
        return Err(format!(
            "it is for texts of at most {most_symbols} distinct bytes"
        ));
    }
    super::keep_rayon_on_this_thread();
    let depth = (corpus.bytes.len() / BYTES_PER_ENTRY).ilog(symbols.len().max(2));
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
