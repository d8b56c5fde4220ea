//! Our wavelet tree, and the wavelet structures of sucds, vers and qwt.

use std::rc::Rc;

use pareto_bits::WaveletTree;
use qwt::{AccessUnsigned, RankUnsigned, SelectUnsigned};
use sucds::bit_vectors::Rank9Sel;
use sucds::int_vectors::CompactVector;

use crate::contestants::adapter::{Adapted, Adapter};
use crate::contestants::found;
use crate::inputs::Symbols;
use crate::queries::Operation::{Get, KthSmallest, SymbolSelect};

fn bytes_of(symbols: &Symbols) -> Vec<u8> {
    symbols.bytes.clone()
}

pub fn tree(symbols: &Rc<Symbols>) -> Adapted {
    let adapter = Adapter::reading(symbols, bytes_of, |bytes| WaveletTree::new(bytes));
    register! { adapter.accounted(WaveletTree::space);
        single(Get, |tree, [i]| found(tree.get(i)));
        symbol_rank(symbols, |tree, [symbol, i]| tree.rank(symbol as u8, i));
        single(SymbolSelect, |tree, [symbol, j]| found(tree.select(symbol as u8, j)));
    }
    .symbol_rank_batch(WaveletTree::rank_batch)
    .done()
}

pub fn sucds(symbols: &Rc<Symbols>) -> Adapted {
    let convert = |symbols: &Symbols| CompactVector::from_slice(&symbols.bytes);
    let adapter = Adapter::new(symbols, convert, |sequence| {
        let index = |level| Rank9Sel::new(level).select1_hints().select0_hints();
        let matrix = sucds::char_sequences::WaveletMatrix::<Rank9Sel>::new(sequence, index);
        matrix.expect("the sequence is not empty")
    });
    register! { adapter.trimmed();
        single(Get, |matrix, [i]| found(matrix.access(i)));
        symbol_rank(symbols, |matrix, [symbol, i]| found(matrix.rank(i, symbol as u64)));
        single(SymbolSelect, |matrix, [symbol, j]| found(matrix.select(j, symbol as u64)));
        single(KthSmallest, |matrix, [start, end, k]| found(matrix.quantile(start..end, k)));
    }
    .done()
}

pub fn vers(symbols: &Rc<Symbols>) -> Adapted {
    let width = symbols.width() as u16;
    let convert = |symbols: &Symbols| Vec::from_iter(symbols.bytes.iter().copied().map(u64::from));
    // Prefix counting is the faster of its two builders on small alphabets.
    let build = move |sequence: &Vec<u64>| vers_vecs::WaveletMatrix::from_slice_pc(sequence, width);
    register! { Adapter::reading(symbols, convert, build).trimmed();
        single(Get, |matrix, [i]| matrix.get_u64_unchecked(i) as usize);
        symbol_rank(symbols, |matrix, [symbol, i]| matrix.rank_u64_unchecked(i, symbol as u64));
        single(SymbolSelect, |matrix, [symbol, j]| matrix.select_u64_unchecked(j, symbol as u64));
        single(KthSmallest, |matrix, [start, end, k]| {
            matrix.quantile_u64_unchecked(start..end, k) as usize
        });
    }
    .done()
}

/// qwt has a second rank that prefetches the lower levels, for sequences beyond the caches.
const QWT_PREFETCHES_FROM: usize = 1 << 24;

/// That rank is in no trait.
macro_rules! qwt_trees {
    ($($name:ident: $tree:ident),+) => {$(
        pub fn $name(symbols: &Rc<Symbols>) -> Adapted {
            // SAFETY: the symbols occur, their ranks are below their counts, and the positions are
            // below the length or, for rank, at it.
            unsafe {
                let adapter = register! { Adapter::new(symbols, bytes_of, qwt::$tree::<u8>::from);
                    single(Get, |tree, [i]| tree.get_unchecked(i).into());
                    single(SymbolSelect, |tree, [symbol, j]| tree.select_unchecked(symbol as u8, j));
                };
                if symbols.bytes.len() >= QWT_PREFETCHES_FROM {
                    register! { adapter;
                        symbol_rank(symbols, |tree, [symbol, i]| tree.rank_prefetch_unchecked(symbol as u8, i));
                    }
                } else {
                    register! { adapter;
                        symbol_rank(symbols, |tree, [symbol, i]| tree.rank_unchecked(symbol as u8, i));
                    }
                }
            }
            .done()
        }
    )+};
}

qwt_trees!(qwt: QWT256, prefetching_qwt: QWT256Pfs, huffman_qwt: HQWT256Pfs);
