//! Whole files: the header, and several structures in one stream.

use std::fs;
use std::path::{Path, PathBuf};

use pareto_bits::{Kind, Persist, RankSelect, WaveletMatrix};
use pareto_bits_verify::{Oracle, for_each_structure};

use crate::bit_vec;
use crate::contract::structures::{RELEASED_SYMBOLS, released_bits};

/// Set to write the files that `tests/fixtures` lacks. A released one is never replaced.
const REWRITE: &str = "PARETO_BITS_REWRITE_FILES";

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
    assert_eq!(codes, [1, 2, 3, 4, 5, 10]);
}

#[test]
fn several_structures_share_one_slice_or_stream() {
    let oracle = Oracle::complete(&released_bits()[..3333]);
    let mut bytes = Vec::new();
    for_each_structure!(|T| {
        T::from(oracle.bits()).write_to(&mut bytes).unwrap();
        WaveletMatrix::<T>::from_slice(RELEASED_SYMBOLS)
            .write_to(&mut bytes)
            .unwrap();
    });

    let (mut slice, mut stream) = (bytes.as_slice(), bytes.as_slice());
    for_each_structure!(|T| {
        assert_eq!(Kind::of_bytes(slice).unwrap(), T::KIND);
        let (bits, rest) = T::view(slice).unwrap();
        let (matrix, rest) = WaveletMatrix::<T>::view(rest).unwrap();
        slice = rest;
        oracle.check(&*bits).unwrap();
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
    let oracle = Oracle::complete(&released_bits()[..700]);
    for_each_structure!(|T| {
        let file = T::from(oracle.bits()).to_bytes();
        let mut room = vec![0; file.len() + 64];
        for skip in 0..64 {
            let bytes = &mut room[skip..][..file.len()];
            bytes.copy_from_slice(&file);
            assert_eq!(T::from_bytes(bytes).unwrap().len(), 700);
            if bytes.as_ptr().addr().is_multiple_of(8) {
                oracle.check(&*T::view(bytes).unwrap().0).unwrap();
            } else {
                assert!(matches!(
                    T::view(bytes),
                    Err(pareto_bits::Error::Misaligned)
                ));
            }
        }
    });
}
