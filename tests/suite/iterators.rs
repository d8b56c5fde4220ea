//! Iterators that skip, turn round, cover a range or give runs, against those of a `Vec`.

use std::ops::{Bound, Range};

use fastrand::Rng;
use pareto_bits::iter::Positions;
use pareto_bits::lab::{Forced, KernelKind};
use pareto_bits::{BitVec, CompressedBitVec, DenseBitVec, Persist, RankSelect};
use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::inputs::{clustered, complement, ones_at, skewed, uniform};

use crate::conformance::Minimal;
use crate::{bit_vec, rng};

type Object = Box<dyn RankSelect>;

fn inputs() -> Vec<Vec<bool>> {
    let sparse = ones_at([0, 63, 64, 4095, 19_999], 20_000);
    vec![
        vec![],
        vec![true],
        vec![false; 130],
        vec![true; 640],
        uniform(3001, 0.5, &mut rng()),
        clustered(30_000, 300, 200, &mut rng()),
        skewed(60_000, 9000, &mut rng()),
        complement(&sparse),
        sparse,
    ]
}

/// Every structure on every kernel, and a user's own.
fn objects(bits: &[bool]) -> Vec<Object> {
    let bits = bit_vec(bits);
    let mut all: Vec<Object> = vec![Box::new(Minimal::from(bits.clone()))];
    for_each_structure!(|T| {
        all.push(Box::new(T::from(bits.clone())));
        for kernel in KernelKind::supported() {
            all.push(Box::new(Forced::<T>::build(bits.clone(), kernel).unwrap()));
        }
    });
    all
}

fn positions(bits: &[bool], bit: bool, range: Range<usize>) -> Vec<usize> {
    range.filter(|&i| bits.get(i) == Some(&bit)).collect()
}

/// Takes the same random steps from both ends of both iterators, until they have ended.
fn walk(mut found: Positions<'_, Object>, expected: &[usize], rng: &mut Rng) {
    assert!(found.clone().eq(expected.iter().copied()));
    assert!(found.clone().rev().eq(expected.iter().rev().copied()));
    let mut expected = expected.iter().copied();
    loop {
        assert_eq!(
            (found.len(), found.clone().count()),
            (expected.len(), expected.len())
        );
        let (first, last) = (expected.clone().next(), expected.clone().next_back());
        assert_eq!(
            (
                found.clone().min(),
                found.clone().max(),
                found.clone().last()
            ),
            (first, last, last)
        );
        if rng.u8(..8) == 0 {
            let mix = |sum: usize, position| sum.wrapping_mul(31) ^ position;
            assert_eq!(found.clone().fold(1, mix), expected.clone().fold(1, mix));
            assert_eq!(found.clone().rfold(1, mix), expected.clone().rfold(1, mix));
        }
        if first.is_none() {
            return assert_eq!((found.next(), found.next_back()), (None, None));
        }
        let (backwards, skip) = (rng.bool(), [0, 0, 1, 8, 9, 130, 700][rng.usize(..7)]);
        for _ in 0..[1, 2, 40][rng.usize(..3)] {
            match backwards {
                false => assert_eq!(found.nth(skip), expected.nth(skip)),
                true => assert_eq!(found.nth_back(skip), expected.nth_back(skip)),
            }
        }
    }
}

#[test]
fn positions_skip_and_turn_round_within_any_range() {
    let rng = &mut rng();
    for bits in inputs() {
        let len = bits.len();
        for object in objects(&bits) {
            walk(object.ones(), &positions(&bits, true, 0..len), rng);
            walk(object.zeros(), &positions(&bits, false, 0..len), rng);
            for _ in 0..4 {
                let range = rng.usize(..len + 9)..rng.usize(..len + 9);
                walk(
                    object.ones_in(range.clone()),
                    &positions(&bits, true, range.clone()),
                    rng,
                );
                walk(
                    object.zeros_in(range.clone()),
                    &positions(&bits, false, range),
                    rng,
                );
            }
        }
    }
}

#[test]
fn every_kind_of_range_is_cut_off_at_the_length() {
    const MAX: usize = usize::MAX;
    let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8).unwrap());
    assert!(bits.ones_in(..).eq([1, 4, 5]) && bits.ones_in(..=MAX).eq([1, 4, 5]));
    assert!(bits.ones_in(1..=4).eq([1, 4]) && bits.zeros_in(5..MAX).eq([6, 7]));
    assert!(
        bits.ones_in((Bound::Excluded(1), Bound::Excluded(5)))
            .eq([4])
    );
    assert_eq!(
        bits.zeros_in((Bound::Excluded(MAX), Bound::Unbounded))
            .len(),
        0
    );
    assert_eq!(
        (bits.ones().nth(MAX), bits.ones().nth_back(MAX)),
        (None, None)
    );
}

#[test]
fn runs_are_maximal() {
    for bits in inputs() {
        let mut expected: Vec<Range<usize>> = Vec::new();
        for i in positions(&bits, true, 0..bits.len()) {
            match expected.last_mut() {
                Some(run) if run.end == i => run.end += 1,
                _ => expected.push(i..i + 1),
            }
        }
        for object in objects(&bits) {
            let mut runs = object.runs();
            assert_eq!(runs.next().as_ref(), expected.first());
            assert!(runs.clone().eq(expected.iter().skip(1).cloned()));
            runs.by_ref().for_each(drop);
            assert_eq!(runs.next(), None);
        }
    }
}

#[test]
fn ranks_skip() {
    let bits = uniform(1000, 0.4, &mut rng());
    for object in objects(&bits) {
        for step in [1, 2, 63, 64, 65, 300, 993, 994, usize::MAX] {
            let at = || (7..=1000).step_by(step);
            assert!(
                object
                    .rank1_iter(7)
                    .step_by(step)
                    .eq(at().map(|i| object.rank1(i)))
            );
            assert!(
                object
                    .rank0_iter(7)
                    .step_by(step)
                    .eq(at().map(|i| object.rank0(i)))
            );
        }
        assert_eq!(object.rank1_iter(7).count(), 994);
        assert_eq!(object.rank0_iter(7).last(), Some(object.count_zeros()));
        assert_eq!(object.rank0_iter(1001).last(), None);
    }
}

/// None of these would end if it visited every position.
#[test]
fn skipping_and_counting_do_not_walk() {
    let len = usize::MAX;
    let bits = CompressedBitVec::from_positions([5, len - 2], len).unwrap();
    assert_eq!(bits.zeros().count(), len - 2);
    assert_eq!(bits.zeros().nth(len / 2), Some(len / 2 + 1));
    assert_eq!(bits.zeros().nth_back(len / 2), Some(len / 2 - 1));
    assert_eq!(bits.zeros().last(), Some(len - 1));
    assert!(bits.zeros_in(len - 4..).eq([len - 4, len - 3, len - 1]));
    assert!(bits.runs().eq([5..6, len - 2..len - 1]));
    assert_eq!(bits.rank0_iter(0).nth(len), Some(len - 2));
    assert_eq!(bits.rank1_iter(9).last(), Some(2));

    let own = Minimal(bits);
    assert_eq!(own.zeros().count(), len - 2);
    assert_eq!(own.zeros().nth(len / 2), Some(len / 2 + 1));
    assert_eq!(
        (own.zeros().last(), own.ones().last()),
        (Some(len - 1), Some(len - 2))
    );
}

#[test]
fn structures_and_views_give_the_full_iterators() {
    for_each_structure!(|T| {
        let bits: T = [true, false, false, true].into_iter().collect();
        let bytes = bits.to_bytes();
        let (view, _) = T::view(&bytes).unwrap();
        assert!(bits.ones().rev().eq([3, 0]) && view.zeros().rev().eq([2, 1]));
        assert_eq!(
            (bits.zeros().clone().len(), view.ones().clone().len()),
            (2, 2)
        );
    });
}
