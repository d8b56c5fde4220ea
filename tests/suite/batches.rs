//! Batches of every size around their pipelines' depth, and with slices of unequal lengths.

use pareto_bits::lab::CACHED_BITS;
use pareto_bits::{BitVec, RankSelect};
use pareto_bits_verify::for_each_structure;

use crate::rng;

/// Calls `batch` with every pair of lengths. It must answer the common part, and leave the rest alone.
fn check<A: Copy + PartialEq + std::fmt::Debug>(
    arguments: &[usize],
    untouched: A,
    single: &dyn Fn(usize) -> A,
    batch: &dyn Fn(&[usize], &mut [A]),
) {
    let answers: Vec<A> = arguments.iter().copied().map(single).collect();
    for asked in 0..=arguments.len() {
        for slots in [
            0,
            1,
            asked / 2,
            asked.saturating_sub(1),
            asked,
            asked + 1,
            asked + 40,
        ] {
            let mut out = vec![untouched; slots];
            batch(&arguments[..asked], &mut out);
            let mut expected = answers[..asked].to_vec();
            expected.resize(slots, untouched);
            assert_eq!(out, expected, "{asked} queries into {slots} slots");
        }
    }
}

#[test]
fn a_batch_answers_as_many_queries_as_both_slices_hold() {
    let mut rng = rng();
    for len in [0, 5000, CACHED_BITS, CACHED_BITS + 1] {
        let words = (0..len.div_ceil(64)).map(|_| rng.u64(..)).collect();
        let bits = BitVec::from_words(words, len).unwrap();
        let mut arguments = Vec::from_iter((0..70).map(|_| rng.usize(..=len * 6 / 10)));
        (arguments[5], arguments[33], arguments[50]) = (usize::MAX, len, usize::MAX);
        for_each_structure!(|T| {
            let bits = T::from(bits.clone());
            check(&arguments, 7, &|i| bits.rank1(i), &|i, out| {
                bits.rank1_batch(i, out)
            });
            check(&arguments, 7, &|i| bits.rank0(i), &|i, out| {
                bits.rank0_batch(i, out)
            });
            check(&arguments, Some(7), &|j| bits.select1(j), &|j, out| {
                bits.select1_batch(j, out)
            });
            check(&arguments, Some(7), &|j| bits.select0(j), &|j, out| {
                bits.select0_batch(j, out)
            });
        });
    }
}
