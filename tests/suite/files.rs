//! Whole files: those that are committed, and several structures in one stream.

use std::fs;
use std::path::{Path, PathBuf};

use pareto_bits::{BitVec, Kind, Persist, RankSelect, WaveletMatrix};
use pareto_bits_verify::inputs::{complement, ones_at, periodic};
use pareto_bits_verify::{Exam, check_wavelet, for_each_structure};

use crate::bit_vec;

/// Set to write the files that `tests/fixtures` lacks. A released one is never replaced.
const REWRITE: &str = "PARETO_BITS_REWRITE_FILES";

/// Stretches that are irregular, sparse, in runs, nearly full and empty. No generator is involved, as
/// its next version might give other bits.
fn committed_bits() -> Vec<bool> {
    let irregular = Vec::from_iter((0..3000u64).map(|i| i.pow(3) % 1009 < 500));
    let sparse = ones_at((0..75).map(|k| k * k), 6000);
    let nearly_full = complement(&sparse);
    [
        irregular,
        sparse,
        periodic(5000, 700, 250, 0),
        nearly_full,
        vec![false; 2003],
    ]
    .concat()
}

const COMMITTED_TEXT: &[u8] = b"rank and select\0, select and rank";

/// The path of the fixture `name`.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/{name}.pbits"))
}

/// The path of a committed file, once its bytes are known to be those that are written today.
pub fn committed_as<T: Persist>(name: &str, structure: &T) -> PathBuf {
    let path = fixture(name);
    if std::env::var_os(REWRITE).is_some() && !path.exists() {
        structure.save(&path).unwrap();
    }
    let same = fs::read(&path).is_ok_and(|bytes| bytes == structure.to_bytes());
    assert!(
        same,
        "{} differs or is missing; new bytes need a new format version, and {REWRITE}=1 writes a missing file",
        path.display()
    );
    assert_eq!(Kind::of_file(&path).unwrap(), T::KIND);
    path
}

fn committed<T: Persist>(structure: &T) -> PathBuf {
    committed_as(T::KIND.name(), structure)
}

#[test]
fn the_committed_bit_vectors_are_read_and_written_unchanged() {
    let exam = Exam::complete(&committed_bits());
    for_each_structure!(|T| {
        // The compressed one is of version 1, which is no longer written.
        if T::KIND != Kind::Compressed {
            committed(&T::from(exam.bits()));
        }
        exam.check(&T::load(fixture(T::KIND.name())).unwrap())
            .unwrap();
    });
}

#[test]
fn the_committed_matrix_is_read_and_written_unchanged() {
    let built: WaveletMatrix = WaveletMatrix::from_slice(COMMITTED_TEXT);
    let loaded: WaveletMatrix = Persist::load(committed(&built)).unwrap();
    check_wavelet(
        &loaded,
        &Vec::from_iter(COMMITTED_TEXT.iter().map(|&byte| byte.into())),
        100,
    );
}

#[test]
fn the_header_is_as_documented() {
    let mut codes = Vec::new();
    for_each_structure!(|T| {
        let bytes = T::from(bit_vec(&[true; 1000])).to_bytes();
        let version = if T::KIND == Kind::Compressed { 2 } else { 1 };
        assert_eq!(bytes[..8], *b"\x89PBITS\r\n");
        assert_eq!(bytes[8..12], [version, 0, 0, 0]);
        assert_eq!(bytes[16..24], (bytes.len() as u64).to_le_bytes());
        assert_eq!(bytes.len() % 64, 0);
        codes.push(u32::from_le_bytes(bytes[12..16].try_into().unwrap()));
    });
    assert!(
        codes.iter().copied().eq(1..=codes.len() as u32),
        "{codes:?}"
    );
}

#[test]
fn a_loaded_structure_writes_the_bytes_that_it_came_from() {
    for_each_structure!(
        |T| for bits in [BitVec::new(), bit_vec(&committed_bits())] {
            let bytes = T::from(bits).to_bytes();
            assert!(
                T::from_bytes(&bytes).unwrap().to_bytes() == bytes,
                "{}",
                T::KIND
            );
        }
    );
}

#[test]
fn several_structures_share_one_slice_or_stream() {
    let exam = Exam::complete(&committed_bits()[..3333]);
    let mut bytes = Vec::new();
    for_each_structure!(|T| {
        T::from(exam.bits()).write_to(&mut bytes).unwrap();
        WaveletMatrix::<T>::from_slice(COMMITTED_TEXT)
            .write_to(&mut bytes)
            .unwrap();
    });

    let (mut slice, mut stream) = (bytes.as_slice(), bytes.as_slice());
    for_each_structure!(|T| {
        assert_eq!(Kind::of_bytes(slice).unwrap(), T::KIND);
        let (bits, rest) = T::view(slice).unwrap();
        let (matrix, rest) = WaveletMatrix::<T>::view(rest).unwrap();
        slice = rest;
        exam.check(&*bits).unwrap();
        assert_eq!(matrix.select(0, 0), Some(15));

        assert_eq!(
            T::read_from(&mut stream).unwrap().count_ones(),
            bits.count_ones()
        );
        assert_eq!(
            WaveletMatrix::<T>::read_from(&mut stream)
                .unwrap()
                .select(0, 0),
            Some(15)
        );
        assert_eq!(stream.len(), slice.len());
    });
    assert!(slice.is_empty());
}

/// A view needs a multiple of 8, not the 64 that is fastest. A copy needs nothing.
#[test]
fn bytes_open_at_any_address() {
    let exam = Exam::complete(&committed_bits()[..700]);
    for_each_structure!(|T| {
        let file = T::from(exam.bits()).to_bytes();
        let mut room = vec![0; file.len() + 64];
        for skip in 0..64 {
            let bytes = &mut room[skip..][..file.len()];
            bytes.copy_from_slice(&file);
            assert_eq!(T::from_bytes(bytes).unwrap().len(), 700);
            if bytes.as_ptr().addr().is_multiple_of(8) {
                exam.check(&*T::view(bytes).unwrap().0).unwrap();
            } else {
                assert!(matches!(
                    T::view(bytes),
                    Err(pareto_bits::Error::Misaligned)
                ));
            }
        }
    });
}
