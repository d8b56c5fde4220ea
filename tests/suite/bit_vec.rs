//! The plain `BitVec`, from which everything is built.

use pareto_bits::{BitVec, Error};
use pareto_bits_verify::inputs::uniform;

use crate::{bit_vec, rng};

#[test]
fn every_constructor_gives_the_same_bits() {
    for len in (0..=200).step_by(8) {
        let bits = uniform(len, 0.5, &mut rng());
        let pack = |chunk: &[bool]| {
            chunk
                .iter()
                .rfold(0, |word, &bit| word << 1 | u64::from(bit))
        };
        let words: Vec<u64> = bits.chunks(64).map(pack).collect();
        let bytes: Vec<u8> = bits.chunks(8).map(|chunk| pack(chunk) as u8).collect();
        let ones = (0..len).filter(|&i| bits[i]);

        let pushed = bit_vec(&bits);
        assert_eq!(pushed.words(), words);
        assert_eq!((pushed.len(), pushed.is_empty()), (len, len == 0));
        assert_eq!(pushed.count_ones(), ones.clone().count());
        assert!((0..=len).all(|i| pushed.get(i) == bits.get(i).copied()));
        assert_eq!(BitVec::from_words(words, len).unwrap(), pushed);
        assert_eq!(BitVec::from_bytes(&bytes), pushed);
        let backwards_then_again = ones.clone().rev().chain(ones);
        assert_eq!(
            BitVec::from_positions(backwards_then_again, len).unwrap(),
            pushed
        );
    }
}

#[test]
fn set_changes_one_bit() {
    let mut bits = BitVec::from_words(vec![0b110, 1], 65).unwrap();
    for (i, bit) in [
        (0, true),
        (1, true),
        (2, false),
        (3, false),
        (63, true),
        (64, false),
    ] {
        bits.set(i, bit).unwrap();
    }
    assert_eq!(bits.words(), [1 << 63 | 0b11, 0]);
    let error = bits.set(65, true).unwrap_err();
    assert!(matches!(
        error,
        Error::PositionOutOfRange {
            position: 65,
            len: 65
        }
    ));
    assert_eq!(bits.words(), [1 << 63 | 0b11, 0]);
}

#[test]
fn a_length_beyond_the_limit_is_an_error() {
    for len in [BitVec::MAX_LEN + 1, usize::MAX] {
        let error = BitVec::from_positions([], len).unwrap_err();
        assert!(matches!(
            error,
            Error::TooLong {
                max: BitVec::MAX_LEN,
                ..
            }
        ));
        assert!(error.to_string().contains(&len.to_string()));
        assert!(BitVec::from_words(vec![0], len).is_err());
    }
}

#[test]
fn the_iterator_runs_both_ways_and_skips() {
    let expected = uniform(200, 0.5, &mut rng());
    let bits = bit_vec(&expected);
    assert_eq!(Vec::from_iter(&bits), expected);
    assert!(
        bits.iter()
            .rev()
            .step_by(7)
            .eq(expected.iter().copied().rev().step_by(7))
    );
    let mut rest = bits.iter();
    assert_eq!((rest.nth(150), rest.len()), (Some(expected[150]), 49));
    assert_eq!(
        (rest.clone().count(), rest.last()),
        (49, Some(expected[199]))
    );
}

#[test]
fn operators_pad_the_shorter_operand_with_zeros() {
    let rng = &mut rng();
    let lengths = [0, 1, 63, 64, 65, 200];
    for (left, right) in lengths
        .into_iter()
        .flat_map(|left| lengths.map(|right| (left, right)))
    {
        let [a, b] = [left, right].map(|len| bit_vec(&uniform(len, 0.5, rng)));
        let expected = |operator: fn(bool, bool) -> bool| {
            let bit = |i| operator(a.get(i) == Some(true), b.get(i) == Some(true));
            (0..left.max(right)).map(bit).collect::<BitVec>()
        };
        assert_eq!(&a & &b, expected(|a, b| a & b));
        assert_eq!(&a | &b, expected(|a, b| a | b));
        assert_eq!(&a ^ &b, expected(|a, b| a ^ b));
        assert_eq!(!&a, a.iter().map(|bit| !bit).collect());
    }
}
