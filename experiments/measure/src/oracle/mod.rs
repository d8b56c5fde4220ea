//! The right answers, by plain counting. It shares no code with any contestant.

mod bits;
mod suffixes;
mod symbols;

use std::rc::Rc;

use crate::inputs::{Data, Values};
use crate::queries::{Domain, Operation};
use bits::BitCounts;
use suffixes::Suffixes;
use symbols::Histograms;

/// Answers the queries on one input.
pub struct Oracle {
    pub(crate) data: Data,
    pub(crate) domain: Domain,
    index: Index,
}

enum Index {
    Bits(BitCounts),
    Symbols(Histograms),
    Values(Rc<Values>),
    Corpus(Suffixes),
}

impl Oracle {
    /// Counts through `data` once.
    pub fn new(data: &Data) -> Self {
        let index = match data {
            Data::Bits(bits, neighbour) => Index::Bits(BitCounts::new(bits, neighbour.as_deref())),
            Data::Symbols(symbols) => Index::Symbols(Histograms::new(symbols)),
            Data::Values(values) => Index::Values(values.clone()),
            Data::Corpus(corpus) => Index::Corpus(Suffixes::new(corpus)),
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
            (Index::Bits(bits), IntersectionCount | Intersection, _) => bits.in_both,
            (Index::Bits(bits), Union, _) => {
                self.domain.counts[1] + bits.in_neighbour - bits.in_both
            }
            (Index::Bits(_), FromPositions, _) => self.domain.counts[1],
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
            (Index::Values(values), Get, &[index]) => values.sorted[index] as usize,
            (Index::Values(values), Successor, &[bound]) => {
                values.sorted[values.sorted.partition_point(|&value| value < bound as u64)] as usize
            }
            (Index::Corpus(text), Count | Count8 | Count64, pattern) => text.places(pattern).len(),
            (Index::Corpus(text), Locate, pattern) => text
                .places(pattern)
                .iter()
                .map(|&place| place as usize)
                .sum(),
            (Index::Corpus(text), Extract, &[start]) => text.sum_of_stretch(start),
            _ => unreachable!("{operation} does not apply to this input"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inputs::{Source, Symbols, random};

    #[test]
    fn bit_answers_agree_with_a_scan() {
        let data = Source::uniform(1500, 30.0).data(1).unwrap();
        let (oracle, Data::Bits(bits, _)) = (Oracle::new(&data), &data) else {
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
