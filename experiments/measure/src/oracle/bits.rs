//! Rank and select on bits, from a count for every eight words.

use std::rc::Rc;

use pareto_bits::BitVec;

const WORDS_PER_COUNT: usize = 8;

pub struct BitCounts {
    bits: Rc<BitVec>,
    ones_before: Vec<usize>,
    zeros_before: Vec<usize>,
    /// These two count the ones of the neighbour, and those that it shares with the bits.
    pub in_neighbour: usize,
    pub in_both: usize,
}

fn ones_in(words: &[u64]) -> usize {
    words.iter().map(|word| word.count_ones() as usize).sum()
}

impl BitCounts {
    pub fn new(bits: &Rc<BitVec>, neighbour: Option<&BitVec>) -> Self {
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
        let other = neighbour.map_or(&[][..], BitVec::words);
        let pairs = bits.words().iter().zip(other);
        Self {
            in_neighbour: ones_in(other),
            in_both: pairs.map(|(a, b)| ones_in(&[a & b])).sum(),
            bits: bits.clone(),
            ones_before,
            zeros_before,
        }
    }

    pub fn rank(&self, position: usize) -> usize {
        let (words, word) = (self.bits.words(), position / 64);
        let block = word / WORDS_PER_COUNT;
        let partial = words[word] & ((1 << (position % 64)) - 1);
        self.ones_before[block]
            + ones_in(&words[block * WORDS_PER_COUNT..word])
            + ones_in(&[partial])
    }

    pub fn select(&self, bit: bool, rank: usize) -> usize {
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
