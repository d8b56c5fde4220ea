//! Files that are wrong: each gets an error that says how, and none can derail a query.
#![allow(unsafe_code)]

use fastrand::Rng;
use pareto_bits::{DenseBitVec, Error, FastBitVec, Kind, Persist, WaveletMatrix};
use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::inputs::periodic;
use pareto_bits_verify::untrusted::{end_with_checksum, open_and_query, reseal, valid_files};

use crate::{bit_vec, rng};

fn small_file<T: Persist + From<pareto_bits::BitVec>>() -> Vec<u8> {
    T::from(bit_vec(&periodic(1500, 7, 2, 0))).to_bytes()
}

/// The errors of the ways to open exactly one structure, and then of those that take the first of several.
fn errors<T: Persist>(bytes: &[u8]) -> [Option<Error>; 5] {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bad.pbits");
    std::fs::write(&path, bytes).unwrap();
    // SAFETY: nothing else knows of the file.
    let mapped = unsafe { T::map(&path) };
    [
        T::from_bytes(bytes).err(),
        T::load(&path).err(),
        mapped.err(),
        T::read_from(bytes).err(),
        T::view(bytes).err(),
    ]
}

/// Every way of opening `$bytes` fails with `$error`, in a message that holds `$words`.
macro_rules! assert_refused {
    ($T:ty, $bytes:expr, $error:pat $(if $guard:expr)?, $words:expr) => {
        for error in errors::<$T>($bytes) {
            assert!(matches!(error, Some($error) $(if $guard)?), "{}: {error:?}", <$T>::KIND);
            assert!(error.unwrap().to_string().contains($words));
        }
    };
}

/// `file` with a field of its header changed, and that header's checksum repaired.
fn with_header_field(mut file: Vec<u8>, offset: usize, value: &[u8]) -> Vec<u8> {
    file[offset..][..value.len()].copy_from_slice(value);
    end_with_checksum(&mut file[..32]);
    file
}

#[test]
fn a_foreign_file() {
    for bytes in [&b"1, 2, 3\n"[..], &[0; 128], b"\x89PNG\r\n\x1a\n"] {
        for_each_structure!(|T| assert_refused!(
            T,
            bytes,
            Error::Foreign,
            "not a pareto-bits file"
        ));
        assert!(matches!(Kind::of_bytes(bytes), Err(Error::Foreign)));
    }
}

#[test]
fn a_truncated_file() {
    for_each_structure!(|T| {
        let file = small_file::<T>();
        for len in [0, 5, 31, 32, 64, file.len() - 64, file.len() - 1] {
            let whole = if len < 32 { 32 } else { file.len() as u64 };
            assert_refused!(
                T,
                &file[..len],
                Error::Truncated { found, expected } if (found, expected) == (len as u64, whole),
                "truncated"
            );
        }
        assert!(
            (0..file.len())
                .all(|len| matches!(T::from_bytes(&file[..len]), Err(Error::Truncated { .. })))
        );
    });
}

#[test]
fn any_flipped_bit() {
    for_each_structure!(|T| {
        let file = small_file::<T>();
        let flipped = |bit: usize| {
            let mut file = file.clone();
            file[bit / 8] ^= 1 << (bit % 8);
            file
        };
        for bit in 0..file.len() * 8 {
            match T::from_bytes(&flipped(bit)) {
                Err(Error::Foreign) if bit < 64 => {}
                Err(Error::Damaged { .. }) if bit >= 64 => {}
                other => panic!("{}, bit {bit}: {other:?}", T::KIND),
            }
        }
        assert_refused!(T, &flipped(1000), Error::Damaged { .. }, "damaged");
    });
}

#[test]
fn a_file_from_a_later_release() {
    for_each_structure!(|T| {
        let newer = with_header_field(small_file::<T>(), 8, &[4]);
        assert_refused!(
            T,
            &newer,
            Error::NewerVersion {
                found: 4,
                supported: 3
            },
            "newer"
        );
        let unknown = with_header_field(small_file::<T>(), 12, &[99]);
        assert_refused!(T, &unknown, Error::UnknownKind { code: 99 }, "kind 99");
    });
}

#[test]
fn a_malformed_header() {
    let no_version = (8, &[0u8][..]);
    let no_length = (16, &[0; 8][..]);
    let ragged_length = (16, &[65, 0, 0][..]);
    let reserved = (24, &[1][..]);
    for (offset, value) in [no_version, no_length, ragged_length, reserved] {
        let file = with_header_field(small_file::<DenseBitVec>(), offset, value);
        assert_refused!(DenseBitVec, &file, Error::Damaged { .. }, "header");
    }
}

#[test]
fn another_kind() {
    assert_refused!(
        DenseBitVec,
        &small_file::<FastBitVec>(),
        Error::WrongKind {
            found: Kind::Fast,
            expected: Kind::Dense
        },
        "`fast`"
    );
    assert_refused!(
        WaveletMatrix,
        &WaveletMatrix::<FastBitVec>::from_slice(b"abc").to_bytes(),
        Error::WrongLevelKind {
            found: Kind::Fast,
            expected: Kind::Dense
        },
        "`fast`"
    );
}

#[test]
fn trailing_bytes() {
    let file = small_file::<DenseBitVec>();
    let [exactly_one @ .., read, viewed] = errors::<DenseBitVec>(&[&file[..], b"\n"].concat());
    assert!(read.is_none() && viewed.is_none());
    for error in exactly_one {
        assert!(matches!(error, Some(Error::TrailingBytes { end }) if end == file.len() as u64));
    }
}

#[test]
fn unused_room_inside_a_record() {
    let mut file = small_file::<DenseBitVec>();
    file.extend([0; 64]);
    reseal(&mut file);
    assert_refused!(DenseBitVec, &file, Error::Damaged { .. }, "damaged");
}

#[test]
fn a_missing_file_or_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    for path in [&folder.path().join("missing"), folder.path()] {
        assert!(matches!(DenseBitVec::load(path), Err(Error::Io(_))));
        assert!(matches!(Kind::of_file(path), Err(Error::Io(_))));
        // SAFETY: there is no file that could change.
        let mapped = unsafe { DenseBitVec::map(path) };
        assert!(matches!(mapped, Err(Error::Io(_))));
    }
}

#[test]
fn no_stated_length_is_allocated() {
    for_each_structure!(|T| {
        let huge_record = with_header_field(small_file::<T>(), 16, &(1u64 << 30).to_le_bytes());
        let counted = allocation_counter::measure(|| {
            assert_refused!(T, &huge_record, Error::Truncated { .. }, "truncated");
            for file in [
                small_file::<T>(),
                WaveletMatrix::<T>::from_slice(&[1u32 << 19]).to_bytes(),
            ] {
                for offset in (32..file.len()).step_by(8) {
                    let mut file = file.clone();
                    file[offset..][..8].copy_from_slice(&(1u64 << 30).to_le_bytes());
                    reseal(&mut file);
                    let _ = (T::from_bytes(&file), WaveletMatrix::<T>::from_bytes(&file));
                }
            }
        });
        assert!(counted.bytes_max < 1 << 18, "{}: {counted:?}", T::KIND);
    });
}

/// Changes what follows the header. Swaps within a byte keep its count of ones, so some are accepted.
pub fn mutate(file: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.usize(32..file.len());
    let word = &mut file[at / 8 * 8..][..8];
    let number = u64::from_le_bytes(word.try_into().unwrap());
    let mut replace = |number: u64| word.copy_from_slice(&number.to_le_bytes());
    match rng.u8(..8) {
        0 => replace(number.wrapping_add(1)),
        1 => replace(number.wrapping_sub(1)),
        2 => replace([0, 1 << 32, 1 << 39, 1 << 63, u64::MAX][rng.usize(..5)]),
        3 => file[at] = file[at].rotate_left(1),
        4 => file[at] = rng.u8(..),
        5 => file.truncate(at.next_multiple_of(64)),
        _ => file[at] ^= 1 << rng.u8(..8),
    }
}

/// Gives `accepts` so many mutations of each file, with their checksums repaired. It must both accept
/// and refuse over 100.
#[track_caller]
pub fn accepts_some_mutations(
    originals: impl IntoIterator<Item = Vec<u8>>,
    attempts: usize,
    accepts: fn(&[u8]) -> bool,
) {
    let (mut accepted, mut refused, mut rng) = (0, 0, rng());
    for original in originals {
        for _ in 0..attempts {
            let mut file = original.clone();
            mutate(&mut file, &mut rng);
            reseal(&mut file);
            if accepts(&file) {
                accepted += 1;
            } else {
                refused += 1;
            }
        }
    }
    assert!(
        accepted > 100 && refused > 100,
        "{accepted} accepted, {refused} refused"
    );
}

#[test]
fn whatever_is_accepted_with_repaired_checksums_is_consistent() {
    let mut rng = rng();
    for_each_structure!(|T| {
        let (mut accepted, mut refused) = (0, 0);
        for original in valid_files::<T>() {
            assert!(open_and_query::<T>(&original));
            for _ in 0..100 {
                let mut file = original.clone();
                (0..rng.u8(1..=2)).for_each(|_| mutate(&mut file, &mut rng));
                reseal(&mut file);
                if open_and_query::<T>(&file) {
                    accepted += 1;
                } else {
                    refused += 1;
                }
            }
        }
        assert!(
            accepted > 100 && refused > 100,
            "{}: {accepted} accepted, {refused} refused",
            T::KIND
        );
    });
}

/// Random changes seldom hit a length or a count, so each number is changed in turn.
#[test]
fn every_number_off_by_one_is_refused_or_consistent() {
    for_each_structure!(|T| {
        for original in [
            small_file::<T>(),
            WaveletMatrix::<T>::from_slice(&[1u8, 2, 3]).to_bytes(),
        ] {
            let mut refused = 0;
            for (offset, change) in (32..original.len())
                .step_by(2)
                .flat_map(|at| [(at, 1), (at, u8::MAX)])
            {
                let mut file = original.clone();
                file[offset] = file[offset].wrapping_add(change);
                reseal(&mut file);
                refused += usize::from(!open_and_query::<T>(&file));
            }
            assert!(refused > 0);
        }
    });
}
