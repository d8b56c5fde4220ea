//! Raw bytes, compressed files, saved indexes, and files that NumPy, SDSL and CRoaring wrote.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use pareto_bits::{BitVec, CompressedBitVec, DenseBitVec, Persist};
use pareto_bits_input::{Error, Format, Note, Numbers, Options, read_plain};
use roaring::{RoaringBitmap, RoaringTreemap};

use crate::{bits, notes, read, reader};

fn fixture(name: &str) -> Vec<u8> {
    let folder = env!("CARGO_MANIFEST_DIR");
    std::fs::read(format!("{folder}/tests/fixtures/{name}")).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[track_caller]
fn is_refused(input: impl AsRef<[u8]>, settings: &str, cause: &str) {
    match read(&input, settings) {
        Err(Error::Malformed(message)) if message.contains(cause) => {}
        other => panic!("{:?}: {other:?}", input.as_ref()),
    }
}

#[test]
fn raw_bytes_start_at_the_lowest_bit() {
    assert_eq!(read([1, 0x80, 0], "raw").unwrap(), bits(24, [0, 15]));
    assert_eq!(read([], "raw").unwrap(), bits(0, []));
    let mut long = vec![0; 140_001];
    long[140_000] = 2;
    assert_eq!(read(long, "raw").unwrap(), bits(1_120_008, [1_120_001]));
}

#[test]
fn raw_bytes_stay_raw_whatever_they_start_with() {
    let file = gzip(b"3");
    assert_eq!(read(&file, "raw").unwrap().len, file.len() * 8);
    assert_eq!(notes(&file, "raw"), [Note::OwnBytes("a gzip file")]);
}

#[test]
fn a_stated_length_drops_only_padding() {
    assert_eq!(read([1, 0xff], "raw len=10").unwrap(), bits(10, [0, 8, 9]));
    assert_eq!(read([1, 0], "raw len=100").unwrap(), bits(100, [0]));
    assert!(matches!(
        read([1, 1], "raw len=8"),
        Err(Error::PastLength { .. })
    ));
    let options = Options {
        format: Format::Raw,
        len: Some(10),
        ..Options::default()
    };
    assert_eq!(
        read_plain(&[1, 0xff][..], &options).unwrap().notes,
        [Note::Padding(6)]
    );
}

#[test]
fn sdsl_files_are_read() {
    let read = |name| read(fixture(name), "sdsl");
    assert_eq!(
        read("sevens.sdsl").unwrap(),
        bits(1000, (0..1000).step_by(7))
    );
    assert_eq!(read("full.sdsl").unwrap(), bits(70, 0..70));
    assert_eq!(read("empty.sdsl").unwrap(), bits(0, []));
    assert!(matches!(read("sd_vector.sdsl"), Err(Error::Malformed(_))));
}

#[test]
fn an_sdsl_length_that_spells_a_magic_number_is_a_length() {
    for len in [0x08_8b1f_usize, 12_346, 0x0480] {
        let mut file = (len as u64).to_le_bytes().to_vec();
        file.resize(8 + len.div_ceil(64) * 8, 0);
        assert_eq!(read(file, "sdsl").unwrap(), bits(len, []));
    }
}

#[test]
fn roaring_files_are_read_with_or_without_their_format() {
    for settings in ["", "roaring"] {
        let read = |name| read(fixture(name), settings).unwrap();
        let ones = [3, 17].into_iter().chain((65_536..75_536).step_by(2));
        assert_eq!(
            read("containers.roaring"),
            bits(201_000, ones.chain(200_000..201_000))
        );
        assert_eq!(read("no_runs.roaring"), bits(70_001, [0, 64, 70_000]));
        assert_eq!(read("empty.roaring"), bits(0, []));
    }
}

#[test]
fn a_32_bit_roaring_file_that_starts_like_a_64_bit_one_is_read() {
    let read = reader("")
        .sparse(&fixture("lookalike.roaring")[..])
        .unwrap();
    let ones = (0..24_696).step_by(2).chain((1..40).map(|k| k << 16));
    assert!(
        read.bits
            .ones()
            .eq(ones.chain((40 << 16)..(40 << 16) + 100))
    );
}

#[test]
#[cfg(target_pointer_width = "64")]
fn roaring_files_of_64_bit_values_are_read_whatever_their_count_spells() {
    let sparse = |bytes: &[u8]| reader("").sparse(bytes).unwrap().bits;
    assert!(
        sparse(&fixture("wide.roaring"))
            .ones()
            .eq([5, 1 << 32, (1 << 40) - 1])
    );
    for buckets in [0, 0x0480, 12_346, 12_347] {
        let ones = || (0..buckets).map(|high: u64| high << 32 | 5);
        let mut bytes = Vec::new();
        RoaringTreemap::from_iter(ones())
            .serialize_into(&mut bytes)
            .unwrap();
        assert!(sparse(&bytes).ones().eq(ones().map(|one| one as usize)));
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_roaring_run_stays_one_run() {
    let mut bytes = Vec::new();
    RoaringBitmap::full().serialize_into(&mut bytes).unwrap();
    let bits = reader("").sparse(&bytes[..]).unwrap().bits;
    assert_eq!((bits.count_ones(), bits.runs().count()), (1 << 32, 1));
}

#[test]
fn numpy_numbers_are_positions_and_booleans_are_bits() {
    let read = |name, settings| read(fixture(&format!("{name}.npy")), settings).unwrap();
    for name in [
        "i8",
        "i2_big",
        "u1",
        "u4_big",
        "f8",
        "f4_big",
        "argwhere",
        "version_2",
    ] {
        assert_eq!(read(name, ""), bits(101, [3, 17, 100]), "{name}");
    }
    for name in ["rows", "columns"] {
        assert_eq!(read(name, "column=2"), bits(101, [3, 17, 100]), "{name}");
        assert_eq!(read(name, "column=1 bits"), bits(3, [1]), "{name}");
    }
    assert_eq!(read("bool", ""), bits(4, [1, 2]));
}

#[test]
fn numpy_arrays_that_hold_no_positions_are_refused() {
    let ending_in = |name, last: [u8; 8]| {
        let mut file = fixture(name);
        file.splice(file.len() - 8.., last);
        file
    };
    is_refused(
        ending_in("i8.npy", (-1i64).to_le_bytes()),
        "",
        "index 2 of the NumPy array: `-1`",
    );
    for (value, cause) in [
        (f64::NAN, "missing"),
        (1.5, "whole"),
        (-2.0, "negative"),
        (1e16, "rounded"),
    ] {
        is_refused(ending_in("f8.npy", value.to_le_bytes()), "", cause);
    }
    is_refused(fixture("text.npy"), "", "of the type");
    is_refused(fixture("rows.npy"), "", "--column");
    is_refused(fixture("rows.npy"), "ranges", "fmt='%d-%d'");
    is_refused(fixture("rows.npy"), "column=3", "from 1 to 2");
    is_refused(fixture("rows.npy"), "column=1", "--format bits");
    is_refused(fixture("i8.npy"), "bits", "neither 0 nor 1");
}

#[test]
fn an_index_keeps_its_length() {
    let plain = BitVec::from_positions([3, 4, 200], 300).unwrap();
    let dense = DenseBitVec::from(plain.clone()).to_bytes();
    for file in [&dense, &CompressedBitVec::from(plain).to_bytes()] {
        assert_eq!(read(file, "").unwrap(), bits(300, [3, 4, 200]));
    }
    is_refused(&dense[..dense.len() - 1], "", "truncated");
    is_refused(dense.repeat(2), "", "more bytes");
    is_refused(dense, "column=1", "no columns");
}

#[test]
fn gzip_may_hold_any_of_them() {
    for (file, settings) in [
        (b"3\n17".to_vec(), ""),
        (b"id,flag\na,1\nb,0".to_vec(), "bits column=flag"),
        (fixture("i8.npy"), ""),
        (fixture("no_runs.roaring"), ""),
        (fixture("sevens.sdsl"), "sdsl"),
    ] {
        let (first, second) = file.split_at(3);
        let mut packed = [gzip(first), gzip(second)].concat();
        assert_eq!(
            read(&packed, settings).unwrap(),
            read(&file, settings).unwrap()
        );
        is_refused(&packed[..packed.len() - 1], settings, "truncated gzip");
        let sum = packed.len() - 8;
        packed[sum] ^= 1;
        assert!(matches!(read(packed, settings), Err(Error::Malformed(_))));
    }
}

/// Files that hold the lines `3` and `17`, 100 times over, in each format that this build unpacks.
fn compressed_lines() -> Vec<Vec<u8>> {
    let mut files = vec![gzip(&b"3\n17\n".repeat(100))];
    if cfg!(feature = "compression") {
        files.extend(["lines.xz", "lines.zst", "lines.bz2"].map(fixture));
        let skippable_frame = b"\x50\x2a\x4d\x18\x02\0\0\0ab";
        files.push([&skippable_frame[..], &fixture("lines.zst")].concat());
    }
    files
}

#[test]
fn compressed_files_may_be_joined_padded_and_nested() {
    for file in compressed_lines() {
        for (file, lines) in [
            (file.clone(), 200),
            ([&file[..], &[0; 515]].concat(), 200),
            (file.repeat(2), 400),
            (gzip(&file), 200),
        ] {
            assert_eq!(read(&file, "").unwrap(), bits(18, [3, 17]));
            assert_eq!(notes(&file, ""), [Note::Repeats(lines - 2)]);
            assert_eq!(
                Numbers::new(&file[..]).unwrap().flatten().count() as u64,
                lines
            );
        }
    }
    let nested = (0..5).fold(b"3".to_vec(), |file, _| gzip(&file));
    is_refused(nested, "", "more than 4 times");
}

#[test]
fn no_fault_in_a_compressed_file_changes_the_result() {
    for file in compressed_lines() {
        // A shorter start is not recognised, or is a whole skippable frame.
        (11..file.len()).for_each(|end| is_refused(&file[..end], "", "Copy or compress"));
        is_refused([&file[..], b"some more text"].concat(), "", "damaged");
        for at in 10..file.len() {
            let mut damaged = file.clone();
            damaged[at] ^= 0x10;
            match reader("").sparse(&damaged[..]) {
                Ok(read) => assert_eq!(read.notes, [Note::Repeats(198)], "{at} of {file:?}"),
                Err(error) => assert!(!matches!(error, Error::Io(_)), "{at} of {file:?}: {error}"),
            }
        }
    }
}

#[test]
fn cut_and_extended_files_are_refused() {
    for (name, settings, shortest) in [
        ("full.sdsl", "sdsl", 0),
        ("no_runs.roaring", "roaring", 0),
        ("i8.npy", "", 6),
    ] {
        let whole = fixture(name);
        (shortest..whole.len()).for_each(|end| is_refused(&whole[..end], settings, ""));
        is_refused([&whole[..], &[0]].concat(), settings, "");
    }
    is_refused("3,17,250,1024,70000\n", "sdsl", "SDSL");
    is_refused("3,17,250,1024,70000\n", "roaring", "not a Roaring");
    is_refused(b"\xff\xfe1\x002", "", "UTF-16");
}

#[test]
fn other_formats_are_named() {
    let tar = [&b"ones.txt"[..], &[0; 249], b"ustar"].concat();
    for (start, name) in [
        (&b"\xfd7zXZ\0\0"[..], "xz"),
        (b"BZh91AY&SY\x12\0", "bzip2"),
        (b"\x28\xb5\x2f\xfd\x04", "zstd"),
        (b"\x04\x22\x4d\x18\x04", "lz4 -dc"),
        (b"PK\x03\x04\x14", "zip"),
        (b"PAR1\x15\x04", "Parquet"),
        (b"{\\rtf1", "rich text"),
        (&gzip(b"X\n\0\0\0\x03"), "R data"),
        (&gzip(&tar), "tar -xf"),
    ] {
        is_refused(start, "", name);
        is_refused(start, "bits", name);
    }
    assert_eq!(read("PAR1\n3", "").unwrap(), bits(4, [3]));
}
