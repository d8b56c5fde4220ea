//! A damaged structure is rejected, or else is a sound structure of other bits.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::inputs::{Character, FORMATS, forced};
use super::queries::assert_matches;
use crate::compressed::encodings::Arrays;
use crate::compressed::region::{Encoding, Format, Regions};
use crate::{BitVec, CompressedBitVec, DenseBitVec, Error, Persist, RankSelect};

/// The arrays of a structure, open to change.
#[derive(Clone)]
struct Parts {
    records: Vec<u64>,
    packed: Vec<u8>,
    dense: BitVec,
}

impl Parts {
    fn of(bits: &CompressedBitVec) -> Self {
        let dense = &bits.arrays.dense;
        Self {
            records: bits.regions.words.to_vec(),
            packed: bits.arrays.packed.to_vec(),
            dense: BitVec::from_words(dense.words().to_vec(), dense.len()).unwrap(),
        }
    }

    /// The dense array gets a right index, so that only the checks of the regions can object.
    fn assemble(self) -> CompressedBitVec {
        let arrays = Arrays {
            dense: DenseBitVec::from(self.dense),
            packed: self.packed.into(),
        };
        CompressedBitVec::new(
            Regions {
                words: self.records.into(),
            },
            arrays,
        )
    }

    /// Copies with one bit flipped, or with two neighbours swapped in the dense array.
    fn damaged(&self) -> impl Iterator<Item = Self> {
        let changed = |change: &dyn Fn(&mut Self)| {
            let mut copy = self.clone();
            change(&mut copy);
            copy
        };
        let flip = |bits: &mut BitVec, i: usize| bits.set(i, bits.get(i) == Some(false)).unwrap();
        let records = (0..self.records.len() * 64)
            .map(move |i| changed(&|parts| parts.records[i / 64] ^= 1 << (i % 64)));
        let packed = (0..self.packed.len() * 8)
            .map(move |i| changed(&|parts| parts.packed[i / 8] ^= 1 << (i % 8)));
        let dense = (1..self.dense.len())
            .map(move |i| changed(&|parts| (i - 1..=i).for_each(|i| flip(&mut parts.dense, i))));
        records.chain(packed).chain(dense)
    }
}

fn assert_sound(subject: &CompressedBitVec) {
    if subject.len() <= 1000 {
        let bits: Vec<bool> = (0..subject.len())
            .map(|i| subject.get(i).unwrap())
            .collect();
        return assert_matches(subject, &bits, |i| i % 16 == 0);
    }
    for i in [0, subject.len() / 2, subject.len() - 1] {
        let found = if subject.get(i).unwrap() {
            subject.select1(subject.rank1(i))
        } else {
            subject.select0(subject.rank0(i))
        };
        assert_eq!(found, Some(i));
    }
}

#[test]
fn every_check_rejects_something_and_what_passes_is_sound() {
    let mut bits = Character::Runs(20.0).bits(150, 1);
    bits.extend(Character::Even(0.2).bits(100, 2));
    let mut subjects: Vec<_> = FORMATS
        .iter()
        .map(|format| forced(&bits, usize::MAX, |_, tally| format(tally)))
        .collect();
    subjects.push(forced(&bits, 128, |index, tally| {
        FORMATS[3 + 2 * index](tally)
    }));
    subjects.push(forced(&[true; 100], 64, |_, _| {
        Format::of(Encoding::Constant)
    }));
    let mut causes = BTreeSet::new();
    for subject in &subjects {
        subject.check().unwrap();
        for damaged in Parts::of(subject).damaged().map(Parts::assemble) {
            match damaged.check() {
                Ok(()) => assert_sound(&damaged),
                Err(Error::Damaged { cause }) => drop(causes.insert(cause)),
                Err(error) => panic!("{error}"),
            }
        }
    }
    let expected = [
        "a coded word contradicts its group",
        "a constant region has both bit values",
        "a region has an unknown encoding",
        "a region has more ones than bits",
        "a region miscounts the dense bits before it",
        "a region's groups do not fit it",
        "a region's size does not match its encoding",
        "a sequence is out of order or out of range",
        "a sequence's samples do not match it",
        "a sequence's width is out of range",
        "a table's runs overlap or do not add up",
        "runs overlap or do not add up",
        "the first region does not start at 0",
        "the regions are out of order",
        "the regions do not end where the arrays do",
    ];
    assert_eq!(causes, BTreeSet::from(expected));
}

#[test]
fn a_table_of_regions_that_ends_within_a_record_is_rejected() {
    for words in [0, 4, 6] {
        let mut bits = CompressedBitVec::from(BitVec::new());
        bits.regions.words = alloc::vec![0; words].into();
        let error = CompressedBitVec::from_bytes(&bits.to_bytes()).unwrap_err();
        assert!(matches!(
            error,
            Error::Damaged {
                cause: "the table of regions is incomplete"
            }
        ));
    }
}
