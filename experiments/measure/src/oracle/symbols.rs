//! Queries on symbols, from a histogram for every 1,024.

use std::rc::Rc;

use super::suffixes::starting_with;
use crate::inputs::Symbols;

const BYTES_PER_HISTOGRAM: usize = 1024;

pub struct Histograms {
    pub symbols: Rc<Symbols>,
    before: Vec<[u32; 256]>,
}

fn tally(mut counts: [u32; 256], bytes: &[u8]) -> [u32; 256] {
    for &byte in bytes {
        counts[usize::from(byte)] += 1;
    }
    counts
}

impl Histograms {
    pub fn new(symbols: &Rc<Symbols>) -> Self {
        let mut before = vec![[0; 256]];
        for block in symbols.bytes.chunks_exact(BYTES_PER_HISTOGRAM) {
            before.push(tally(before[before.len() - 1], block));
        }
        Self {
            symbols: symbols.clone(),
            before,
        }
    }

    /// The last histogram at or before `position`, and the bytes between the two.
    fn split(&self, position: usize) -> (&[u32; 256], &[u8]) {
        let block = position / BYTES_PER_HISTOGRAM;
        (
            &self.before[block],
            &self.symbols.bytes[block * BYTES_PER_HISTOGRAM..position],
        )
    }

    pub fn rank(&self, symbol: usize, position: usize) -> usize {
        let (counts, rest) = self.split(position);
        counts[symbol] as usize + rest.iter().filter(|&&byte| byte == symbol as u8).count()
    }

    pub fn select(&self, symbol: usize, rank: usize) -> usize {
        let block = self
            .before
            .partition_point(|counts| counts[symbol] as usize <= rank)
            - 1;
        let bytes = self
            .symbols
            .bytes
            .iter()
            .enumerate()
            .skip(block * BYTES_PER_HISTOGRAM);
        let mut matches = bytes.filter(|&(_, &byte)| byte == symbol as u8);
        matches
            .nth(rank - self.before[block][symbol] as usize)
            .expect("the rank is below the count")
            .0
    }

    /// How often each symbol occurs in `start..end`.
    pub fn within(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        let [before, through] = [start, end]
            .map(|position| self.split(position))
            .map(|(counts, rest)| tally(*counts, rest));
        through
            .into_iter()
            .zip(before)
            .map(|(through, before)| (through - before) as usize)
    }

    /// By binary search over the text's suffixes, without the transform.
    pub fn occurrences(&self, pattern: &[usize]) -> usize {
        let text = self
            .symbols
            .text
            .as_ref()
            .expect("patterns are drawn from texts only");
        let pattern: Vec<u8> = pattern.iter().map(|&code| code as u8).collect();
        starting_with(&text.codes, &text.suffixes, &pattern).len()
    }
}
