//! Vectors of 2^32 + 65 bits, where 32-bit counters and positions wrap. They need 4 GiB and a
//! release build: `just test-release`.

use pareto_bits::{BitVec, Persist};
use pareto_bits_verify::{Answers, Query, for_each_structure, subjects};

use crate::rng;

const WIDE: usize = 1 << 32;
const LEN: usize = WIDE + 65;

/// A formula for rank stands in for the scan, and gives every other answer.
struct Formula(fn(usize) -> usize);

impl Formula {
    fn rank(&self, bit: bool, i: usize) -> usize {
        let i = i.min(LEN);
        if bit { self.0(i) } else { i - self.0(i) }
    }

    /// The last position with at most `j` occurrences before it, one binary digit at a time.
    fn select(&self, bit: bool, j: usize) -> Option<usize> {
        let try_digit =
            |at: usize, digit: u32| at | usize::from(self.rank(bit, at | 1 << digit) <= j) << digit;
        (j < self.rank(bit, LEN)).then(|| (0..33).rev().fold(0, try_digit))
    }

    fn check(&self, name: &str, structure: &dyn Answers) {
        let mut rng = rng();
        let expect =
            |query: Query, arguments: &[usize], answer: &dyn Fn(usize) -> Option<usize>| {
                for (&n, found) in arguments.iter().zip(structure.answers(query, arguments)) {
                    assert_eq!(found, answer(n), "{name}: {query}({n})");
                }
            };
        let mut positions = Vec::from_iter((0..2000).map(|_| rng.usize(..LEN)));
        positions.extend(
            [0, WIDE / 2, WIDE]
                .into_iter()
                .flat_map(|at| at.saturating_sub(600)..at + 600),
        );
        expect(Query::Len, &[0], &|_| Some(LEN));
        expect(Query::Get, &positions, &|i| {
            (i < LEN).then(|| self.0(i + 1) - self.0(i))
        });
        for bit in [false, true] {
            let ranks = Vec::from_iter(positions.iter().flat_map(|&i| [i, self.rank(bit, i)]));
            let start = WIDE - 100;
            expect(Query::Count(bit), &[0], &|_| Some(self.rank(bit, LEN)));
            expect(Query::Rank(bit), &positions, &|i| Some(self.rank(bit, i)));
            expect(Query::RankBatch(bit), &positions, &|i| {
                Some(self.rank(bit, i))
            });
            expect(Query::Select(bit), &ranks, &|j| self.select(bit, j));
            expect(Query::SelectBatch(bit), &ranks, &|j| self.select(bit, j));
            expect(Query::Next(bit), &positions, &|i| {
                self.select(bit, self.rank(bit, i))
            });
            expect(Query::Prev(bit), &positions, &|i| {
                self.select(bit, self.rank(bit, i + 1).checked_sub(1)?)
            });
            expect(Query::Positions(bit), &[0, 1, 2, 3, 4, 5], &|j| {
                self.select(bit, j)
            });
            expect(
                Query::RankIter { bit, start },
                &Vec::from_iter(0..=166),
                &|step| (start + step <= LEN).then(|| self.rank(bit, start + step)),
            );
        }
    }

    fn check_every_subject(&self, bits: &BitVec) {
        for subject in subjects() {
            self.check(&subject.to_string(), &*subject.build(bits.clone()));
        }
    }
}

fn repeated(word: u64) -> BitVec {
    BitVec::from_words(vec![word; LEN.div_ceil(64)], LEN).unwrap()
}

#[test]
#[ignore = "needs 4 GiB and a release build"]
fn all_ones() {
    let formula = Formula(|i| i);
    assert_eq!(formula.select(true, WIDE), Some(WIDE));
    formula.check_every_subject(&repeated(u64::MAX));
}

#[test]
#[ignore = "needs 4 GiB and a release build"]
fn all_zeros() {
    let formula = Formula(|_| 0);
    assert_eq!(formula.select(false, WIDE), Some(WIDE));
    formula.check_every_subject(&repeated(0));
}

/// Odd positions, which a sample that drops its low bit cannot name.
#[test]
#[ignore = "needs 4 GiB and a release build"]
fn every_fourth_bit_through_a_file() {
    let bits = repeated(0x8888_8888_8888_8888);
    for_each_structure!(|T| {
        let bytes = T::from(bits.clone()).to_bytes();
        Formula(|i| i / 4).check(T::KIND.name(), &*T::view(&bytes).unwrap().0);
    });
}

#[test]
#[ignore = "needs 4 GiB and a release build"]
fn a_few_ones_far_apart() {
    const ONES: [usize; 5] = [7, WIDE / 2 + 1, WIDE - 1, WIDE + 1, LEN - 1];
    let bits = BitVec::from_positions(ONES, LEN).unwrap();
    let formula = Formula(|i| ONES.partition_point(|&at| at < i));
    for subject in subjects() {
        if !matches!(subject.form, pareto_bits_verify::Form::Forced(_)) {
            formula.check(&subject.to_string(), &*subject.build(bits.clone()));
        }
    }
}
