//! Several structures from one file or one owner of bytes, kept without a borrow.
#![allow(unsafe_code)]

use std::sync::Arc;

use pareto_bits::{
    CompressedBitVec, DenseBitVec, Error, Kind, Persist, RankSelect, Records, WaveletMatrix,
};

#[derive(Debug, PartialEq)]
struct Index {
    marks: DenseBitVec,
    gaps: CompressedBitVec,
    text: WaveletMatrix,
}

impl Index {
    /// Long enough that reading it from a stream takes several steps.
    fn sample() -> Self {
        Self {
            marks: (0..1_500_000).map(|i| i % 3 == 0).collect(),
            gaps: CompressedBitVec::from_positions([9, 1 << 30], 1 << 31).unwrap(),
            text: WaveletMatrix::new([5, 0, 300]),
        }
    }

    fn to_bytes(&self) -> Vec<u8> {
        [
            self.marks.to_bytes(),
            self.gaps.to_bytes(),
            self.text.to_bytes(),
        ]
        .concat()
    }

    fn of(records: Result<Records, Error>) -> Self {
        let mut records = records.unwrap();
        let index = Self {
            marks: records.read().unwrap(),
            gaps: records.read().unwrap(),
            text: records.read().unwrap(),
        };
        assert!(records.is_empty());
        index
    }
}

/// Bytes that start this far into their allocation.
struct Shifted(Vec<u8>, usize);

impl AsRef<[u8]> for Shifted {
    fn as_ref(&self) -> &[u8] {
        &self.0[self.1..]
    }
}

#[test]
fn structures_outlive_their_records() {
    let (expected, folder) = (Index::sample(), tempfile::tempdir().unwrap());
    let (bytes, path) = (expected.to_bytes(), folder.path().join("index"));
    std::fs::write(&path, &bytes).unwrap();
    assert_eq!(Index::of(Records::load(&path)), expected);
    // SAFETY: nothing else knows of the file.
    assert_eq!(Index::of(unsafe { Records::map(&path) }), expected);
    for shift in [0, 1, 8] {
        let shifted = Shifted([&vec![0; shift], &bytes[..]].concat(), shift);
        assert_eq!(Index::of(Records::new(shifted)), expected);
    }
    let mut stream = &bytes[..];
    assert_eq!(DenseBitVec::read_from(&mut stream).unwrap(), expected.marks);
    assert_eq!(
        CompressedBitVec::read_from(&mut stream).unwrap(),
        expected.gaps
    );
}

#[test]
fn owned_bytes_are_shared_and_freed_with_the_last_structure() {
    let bytes: Arc<[u8]> = Index::sample().to_bytes().into();
    let Index { marks, gaps, text } = Index::of(Records::new(bytes.clone()));
    let clone = marks.clone();
    drop((marks, gaps, text));
    assert_eq!((Arc::strong_count(&bytes), clone.select1(2)), (2, Some(6)));
    drop(clone);
    assert_eq!(Arc::strong_count(&bytes), 1);
}

#[test]
fn an_error_leaves_the_position_alone() {
    let mut bytes = Index::sample().to_bytes();
    bytes[100] ^= 1;
    bytes.pop();
    let mut records = Records::new(bytes).unwrap();
    assert!(matches!(
        records.read::<DenseBitVec>(),
        Err(Error::Damaged { .. })
    ));
    records.skip().unwrap();
    assert!(matches!(
        records.read::<DenseBitVec>(),
        Err(Error::WrongKind { .. })
    ));
    // SAFETY: this crate wrote the second record.
    let gaps: CompressedBitVec = unsafe { records.read_unchecked() }.unwrap();
    assert_eq!(
        (gaps.select1(1), records.kind().unwrap()),
        (Some(1 << 30), Kind::Wavelet)
    );
    assert!(matches!(records.skip(), Err(Error::Truncated { .. })));
    assert!(matches!(
        records.read::<WaveletMatrix>(),
        Err(Error::Truncated { .. })
    ));
    assert!(!records.is_empty());
}

#[test]
fn an_empty_file_holds_no_records() {
    let file = tempfile::NamedTempFile::new().unwrap();
    // SAFETY: nothing else knows of the file.
    let mapped = unsafe { Records::map(&file) };
    for records in [mapped, Records::load(&file), Records::new([])] {
        let mut records = records.unwrap();
        assert!(records.is_empty());
        assert!(matches!(
            records.read::<DenseBitVec>(),
            Err(Error::Truncated { found: 0, .. })
        ));
    }
}
