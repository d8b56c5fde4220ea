//! Every method of select on every shape of bits, whichever method building would choose. A file may ask
//! for any of them.

use alloc::vec::Vec;

use super::*;
use crate::arch::Portable;
use crate::dense::samples::FULL_SCALE;
use crate::rapid::list::List;
use crate::rapid::selector::{LEAST_LINE_SCALE, LEAST_WORD_SCALE, by_line, by_word};
use crate::{Persist, RankSelect, RapidBitVec};

type Method = fn(Occurrences<'_>) -> Selector;

const METHODS: [Method; 7] = [
    |of| Selector::ByWord(by_word(of, LEAST_WORD_SCALE).unwrap()),
    |of| Selector::ByWord(by_word(of, FULL_SCALE / 37).unwrap()),
    |of| Selector::ByWord(by_word(of, FULL_SCALE).unwrap()),
    |of| Selector::ByLine(by_line(of, LEAST_LINE_SCALE).unwrap()),
    |of| Selector::ByLine(by_line(of, FULL_SCALE / 37).unwrap()),
    |of| Selector::ByLine(by_line(of, FULL_SCALE).unwrap()),
    |of| Selector::Listed(List::within(Portable, of, usize::MAX).unwrap().unwrap()),
];

fn built_by(method: Method, bits: BitVec) -> RapidBitVec {
    let lines = Lines::new(bits).unwrap();
    let counters = WordCounters::of(Portable, &lines).unwrap();
    let [zeros, ones] = [false, true].map(|bit| method(occurrences_in(&lines, &counters, bit)));
    let indexed = Indexed::assemble(Portable, lines, counters, PerBit::new(zeros, ones)).unwrap();
    RapidBitVec { indexed }
}

fn random(len: usize, density: f64) -> BitVec {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..len).map(|_| rng.f64() < density).collect()
}

/// Runs of up to `longest` ones and zeros by turns.
fn runs(len: usize, longest: usize) -> BitVec {
    let mut rng = fastrand::Rng::with_seed(1);
    let runs = (0..).flat_map(|k| core::iter::repeat_n(k % 2 == 0, rng.usize(1..=longest)));
    runs.take(len).collect()
}

#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn every_method_selects_every_occurrence_of_any_bits() {
    let mut inputs = Vec::from([0, 1, 64, 511, 512, 32_768].map(|len| random(len, 0.5)));
    inputs.extend([0.0, 0.001, 0.5, 1.0].map(|density| random(70_001, density)));
    inputs.extend([runs(65_536, 2000), runs(150_000, 40_000)]);
    for (bits, method) in inputs.iter().flat_map(|bits| METHODS.map(|m| (bits, m))) {
        let file = built_by(method, bits.clone()).to_bytes();
        let rapid = RapidBitVec::from_bytes(&file).unwrap();
        let mut seen = [0, 0];
        for (i, bit) in bits.iter().enumerate() {
            let found = if bit {
                rapid.select1(seen[1])
            } else {
                rapid.select0(seen[0])
            };
            assert_eq!(found, Some(i), "{rapid:?}");
            seen[usize::from(bit)] += 1;
        }
        assert_eq!([rapid.select0(seen[0]), rapid.select1(seen[1])], [None; 2]);
    }
}

#[test]
#[cfg_attr(miri, ignore = "too slow")]
fn building_chooses_the_method_that_suits_the_bits() {
    let methods = |bits: BitVec| {
        let rapid = RapidBitVec::from(bits);
        [false, true].map(|bit| match rapid.indexed.selector(bit) {
            Selector::ByWord(_) => "word",
            Selector::ByLine(_) => "line",
            Selector::Listed(_) => "list",
        })
    };
    for density in [0.02, 0.1, 0.5, 0.9] {
        assert_eq!(methods(random(1 << 20, density)), ["word"; 2], "{density}");
    }
    assert_eq!(methods(random(1 << 20, 0.01)), ["word", "list"]);
    assert_eq!(methods(random(1 << 20, 0.99)), ["list", "word"]);
    assert_eq!(methods(runs(1 << 20, 2000)), ["line"; 2]);
}

/// Its windows would span more occurrences than counters modulo 2^15 can tell apart.
#[test]
fn a_file_with_samples_too_far_apart_is_refused() {
    let methods: [Method; 2] = [
        |of| Selector::ByWord(by_word(of, LEAST_WORD_SCALE - 1).unwrap()),
        |of| Selector::ByLine(by_line(of, LEAST_LINE_SCALE - 1).unwrap()),
    ];
    for method in methods {
        let file = built_by(method, random(1000, 0.5)).to_bytes();
        let error = RapidBitVec::from_bytes(&file).unwrap_err();
        assert!(matches!(error, Error::Damaged { cause } if cause.contains("scale")));
    }
}
