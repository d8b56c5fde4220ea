//! A damaged structure is rejected, or else is a sound structure of other bits.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::inputs::{Character, ForcedRegion, Random, compress, forced, forced_regions};
use super::queries::assert_matches;
use crate::compressed::encodings::format::Encoding;
use crate::{CompressedBitVec, Error, Persist, RankSelect};

/// The file with one bit of its fields flipped, for each bit, and its checksum repaired.
fn damaged(file: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (32 * 8..(file.len() - 4) * 8).map(|bit| {
        let mut file = file.to_vec();
        file[bit / 8] ^= 1 << (bit % 8);
        let (covered, checksum) = file.split_last_chunk_mut().unwrap();
        *checksum = crc32fast::hash(covered).to_le_bytes();
        file
    })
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
    let mut subjects =
        Vec::from_iter(Encoding::ALL.map(|encoding| forced(&bits, encoding).unwrap()));
    // Two groups of blocks, and two blocks of runs, so that there are hints.
    subjects.push(forced(&Character::Runs(300.0).bits(4200, 3), Encoding::Blocks).unwrap());
    subjects.push(forced(&Character::Runs(4.0).bits(300, 4), Encoding::ShortRuns).unwrap());
    subjects.push(compress(&[false, true, true, false]));
    let regions = [Encoding::Blocks, Encoding::Table]
        .map(|encoding| ForcedRegion::new(encoding, 1, &mut Random(5)));
    subjects.push(forced_regions(&regions).1);
    let mut causes = BTreeSet::new();
    for subject in &subjects {
        let original = subject.to_bytes();
        for file in damaged(&original) {
            match CompressedBitVec::from_bytes(&file) {
                // The bit was padding of the file.
                Ok(opened) if opened.to_bytes() == original => {}
                Ok(opened) => assert_sound(&opened),
                Err(Error::Damaged { cause }) => drop(causes.insert(cause)),
                Err(Error::TooLong { .. }) if usize::BITS < 64 => {}
                Err(error) => panic!("{error}"),
            }
        }
    }
    let expected = [
        "a block contradicts its group",
        "a field runs past the end of the record",
        "a region has an unknown encoding",
        "a region miscounts its ones",
        "a sequence is out of order or out of range",
        "a sequence's samples do not match it",
        "a sequence's upper bits do not match its size",
        "a table's runs overlap or do not add up",
        "an encoding does not suit its counts",
        "bits are set past the length",
        "encoded bits run past the end of their array",
        "runs overlap or do not add up",
        "the encoded bits do not fill their array",
        "the first one is not where it is stated",
        "the first region does not start at 0",
        "the headers do not match the runs",
        "the hints do not match the blocks",
        "the hints do not match the regions",
        "the hints do not match the runs",
        "the index does not match the plain bits",
        "the ones do not fit the length",
        "the regions are out of order",
        "the regions do not end where the vector does",
        "the regions do not fill their array",
        "the vector has an unknown encoding",
    ];
    assert_eq!(causes, BTreeSet::from(expected));
}
