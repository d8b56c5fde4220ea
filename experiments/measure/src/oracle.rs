//! The right answers, by plain counting. It shares no code with any contestant.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::Operation;

use crate::inputs::{Data, Symbols};
use crate::queries::Domain;

const WORDS_PER_COUNT: usize = 8;
const BYTES_PER_HISTOGRAM: usize = 1024;

/// Answers the queries on one input.
pub struct Oracle {
    pub(crate) data: Data,
    pub(crate) domain: Domain,
    index: Index,
}

enum Index {
    Bits(BitCounts),
    Symbols(Histograms),
}

impl Oracle {
    /// Counts through `data` once.
    pub fn new(data: &Data) -> Self {
        let index = match data {
            Data::Bits(bits) => Index::Bits(BitCounts::new(bits)),
            Data::Symbols(symbols) => Index::Symbols(Histograms::new(symbols)),
        };
        Self {
            data: data.clone(),
            domain: data.domain(),
            index,
        }
    }

    /// Whether the input has any query of this operation.
    pub fn has_queries(&self, operation: Operation) -> bool {
        match (&self.data, operation) {
            (_, Operation::Select0) => self.domain.counts[0] > 0,
            (_, Operation::Select1) => self.domain.counts[1] > 0,
            (Data::Symbols(symbols), Operation::FmCount) => symbols.text.is_some(),
            _ => true,
        }
    }

    pub(crate) fn answer(&self, operation: Operation, query: &[usize]) -> usize {
        use Operation::*;
        match (&self.index, operation, query) {
            (Index::Bits(bits), Rank, &[position]) => bits.rank(position),
            (Index::Bits(bits), Rank0, &[position]) => position - bits.rank(position),
            (Index::Bits(bits), Select1, &[rank]) => bits.select(true, rank),
            (Index::Bits(bits), Select0, &[rank]) => bits.select(false, rank),
            (Index::Symbols(text), Get, &[position]) => text.symbols.bytes[position].into(),
            (Index::Symbols(text), SymbolRank, &[symbol, position]) => text.rank(symbol, position),
            (Index::Symbols(text), SymbolSelect, &[symbol, rank]) => text.select(symbol, rank),
            (Index::Symbols(text), KthSmallest, &[start, end, k]) => {
                let mut seen = 0;
                let at_most_k = |count: &usize| {
                    seen += count;
                    seen <= k
                };
                text.within(start, end).take_while(at_most_k).count()
            }
            (Index::Symbols(text), CountWithin, &[start, end, low, high]) => {
                text.within(start, end).take(high + 1).skip(low).sum()
            }
            (Index::Symbols(text), FmCount, pattern) => text.occurrences(pattern),
            _ => unreachable!("{operation} does not apply to this input"),
        }
    }
}

struct BitCounts {
    bits: Rc<BitVec>,
    ones_before: Vec<usize>,
    zeros_before: Vec<usize>,
}

fn ones_in(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

impl BitCounts {
    fn new(bits: &Rc<BitVec>) -> Self {
        let before =
            |total: &mut usize, words| Some(std::mem::replace(total, *total + ones_in(words)));
        let ones_before: Vec<usize> = bits
            .words()
            .chunks(WORDS_PER_COUNT)
            .scan(0, before)
            .collect();
        let zeros_before = ones_before
            .iter()
            .enumerate()
            .map(|(block, ones)| block * WORDS_PER_COUNT * 64 - ones)
            .collect();
        Self {
            bits: bits.clone(),
            ones_before,
            zeros_before,
        }
    }

    fn rank(&self, position: usize) -> usize {
        let (words, word) = (self.bits.words(), position / 64);
        let block = word / WORDS_PER_COUNT;
        let partial = words[word] & ((1 << (position % 64)) - 1);
        self.ones_before[block]
            + ones_in(&words[block * WORDS_PER_COUNT..word])
            + ones_in(&[partial])
    }

    fn select(&self, bit: bool, rank: usize) -> usize {
        let before = if bit {
            &self.ones_before
        } else {
            &self.zeros_before
        };
        let block = before.partition_point(|&count| count <= rank) - 1;
        let mut left = rank - before[block];
        for (index, &word) in self
            .bits
            .words()
            .iter()
            .enumerate()
            .skip(block * WORDS_PER_COUNT)
        {
            let word = if bit { word } else { !word };
            if left < ones_in(&[word]) {
                let without_lower = (0..left).fold(word, |word, _| word & (word - 1));
                return index * 64 + without_lower.trailing_zeros() as usize;
            }
            left -= ones_in(&[word]);
        }
        unreachable!("the rank is below the count")
    }
}

struct Histograms {
    symbols: Rc<Symbols>,
    before: Vec<[u32; 256]>,
}

fn tally(mut counts: [u32; 256], bytes: &[u8]) -> [u32; 256] {
    for &byte in bytes {
        counts[usize::from(byte)] += 1;
    }
    counts
}

impl Histograms {
    fn new(symbols: &Rc<Symbols>) -> Self {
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

    fn rank(&self, symbol: usize, position: usize) -> usize {
        let (counts, rest) = self.split(position);
        counts[symbol] as usize + rest.iter().filter(|&&byte| byte == symbol as u8).count()
    }

    fn select(&self, symbol: usize, rank: usize) -> usize {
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
    fn within(&self, start: usize, end: usize) -> impl Iterator<Item = usize> {
        let [before, through] = [start, end]
            .map(|position| self.split(position))
            .map(|(counts, rest)| tally(*counts, rest));
        through
            .into_iter()
            .zip(before)
            .map(|(through, before)| (through - before) as usize)
    }

    /// By binary search over the text's suffixes, without the transform.
    fn occurrences(&self, pattern: &[usize]) -> usize {
        let text = self
            .symbols
            .text
            .as_ref()
            .expect("patterns are drawn from texts only");
        let order = |&start: &i32| {
            let prefix = text.codes[start as usize..].iter().take(pattern.len());
            prefix
                .map(|&code| usize::from(code))
                .cmp(pattern.iter().copied())
        };
        text.suffixes.partition_point(|start| order(start).is_le())
            - text.suffixes.partition_point(|start| order(start).is_lt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inputs::{Source, random};

    #[test]
    fn bit_answers_agree_with_a_scan() {
        let data = Source::uniform(1500, 30.0).data(1).unwrap();
        let (oracle, Data::Bits(bits)) = (Oracle::new(&data), &data) else {
            panic!("not bits")
        };
        let (mut ones, mut zeros) = (0, 0);
        for position in 0..bits.len() {
            assert_eq!(oracle.answer(Operation::Rank, &[position]), ones);
            let (operation, seen) = match bits.get(position) {
                Some(true) => (Operation::Select1, &mut ones),
                _ => (Operation::Select0, &mut zeros),
            };
            assert_eq!(oracle.answer(operation, &[*seen]), position);
            *seen += 1;
        }
    }

    #[test]
    fn symbol_answers_agree_with_a_scan() {
        let symbols = Rc::new(Symbols::random(2048, &mut random(1, "test")));
        let (oracle, bytes) = (Oracle::new(&Data::Symbols(symbols.clone())), &symbols.bytes);
        for start in (0..2048).step_by(97) {
            let symbol = usize::from(bytes[start]);
            let rank = bytes[..start]
                .iter()
                .filter(|&&byte| byte == bytes[start])
                .count();
            assert_eq!(oracle.answer(Operation::SymbolRank, &[symbol, start]), rank);
            assert_eq!(
                oracle.answer(Operation::SymbolSelect, &[symbol, rank]),
                start
            );
            let mut sorted = bytes[start..].to_vec();
            sorted.sort_unstable();
            let k = sorted.len() / 3;
            assert_eq!(
                oracle.answer(Operation::KthSmallest, &[start, 2048, k]),
                usize::from(sorted[k])
            );
            let within = sorted
                .iter()
                .filter(|byte| (20..=90).contains(*byte))
                .count();
            assert_eq!(
                oracle.answer(Operation::CountWithin, &[start, 2048, 20, 90]),
                within
            );
        }
    }
}
