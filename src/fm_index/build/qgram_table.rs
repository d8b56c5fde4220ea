//! Choosing the alphabet and the length of the q-gram table, and filling it.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::Error;
use crate::bits::PackedArray;
use crate::fm_index::FmIndex;
use crate::fm_index::qgram_table::QgramTable;
use crate::storage::memory;
use crate::wavelet::tree::Shape;

/// Builds the table that saves a search the most steps, among those of at most `most_entries`. Each round
/// prepends every byte of the alphabet to all patterns of the round before.
pub fn table_for(index: &FmIndex, most_entries: usize) -> Result<QgramTable, Error> {
    let (alphabet, pattern_len) = choose(index.bwt.tree.shape(), most_entries);
    let rows = index.documents.rows();
    let mut ends = vec![0, rows];
    for _ in 0..pattern_len {
        let mut longer = memory::with_capacity(ends.len() * alphabet.len())?;
        for &byte in &alphabet {
            for &shorter in ends.as_chunks().0 {
                longer.extend(index.prepend(shorter, byte));
            }
        }
        ends = longer;
    }
    let ends = PackedArray::new(&ends, rows)?;
    Ok(QgramTable::new(
        alphabet.into(),
        pattern_len,
        ends,
        index.bwt.ignores_case,
    ))
}

/// Chooses the alphabet and `q`. A larger alphabet serves more patterns, and a smaller one allows a greater
/// `q`. This maximizes the expected steps saved, supposing that patterns have each byte as often as the text
/// does.
fn choose(shape: &Shape, most_entries: usize) -> (Vec<u8>, usize) {
    let frequency = |byte: u8| shape.frequency(byte.into());
    let mut bytes = Vec::from_iter((0..=u8::MAX).filter(|&byte| frequency(byte) > 0));
    bytes.sort_by_key(|&byte| Reverse(frequency(byte)));
    let (mut most_saved, mut best_size, mut best_len) = (0.0, 0, 0);
    for size in 2..=bytes.len().min(u8::MAX.into()) {
        let covered: usize = bytes[..size].iter().map(|&byte| frequency(byte)).sum();
        let share = covered as f64 / shape.len() as f64;
        let mut served = 1.0;
        for len in 1..=most_entries.max(1).ilog(size) as usize {
            served *= share;
            if served * len as f64 > most_saved {
                (most_saved, best_size, best_len) = (served * len as f64, size, len);
            }
        }
    }
    bytes.truncate(best_size);
    (bytes, best_len)
}
