//! Bit text, raw bytes, and files that SDSL and CRoaring wrote.

use pareto_bits_input::{Error, Format, Note, Options, Problem, read_plain, read_sparse};

#[derive(Debug, PartialEq)]
struct Bits {
    len: usize,
    ones: Vec<usize>,
}

fn bits(len: usize, ones: impl IntoIterator<Item = usize>) -> Bits {
    Bits {
        len,
        ones: ones.into_iter().collect(),
    }
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/tests/fixtures/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

/// Reads as a stream into packed bits and as a file into plain bits, which must agree.
fn read(bytes: &[u8], format: Format, len: Option<usize>) -> Result<Bits, Error> {
    let stream = Options {
        format,
        len,
        ..Options::default()
    };
    let file = Options {
        input_bytes: Some(bytes.len() as u64),
        ..stream
    };
    let plain = read_plain(bytes, &file).map(|read| {
        bits(
            read.bits.len(),
            (0..read.bits.len()).filter(|&i| read.bits.get(i) == Some(true)),
        )
    });
    let sparse = read_sparse(bytes, &stream).map(|read| bits(read.bits.len(), read.bits.ones()));
    assert_eq!(plain.as_ref().ok(), sparse.as_ref().ok());
    plain
}

#[test]
fn bit_text_keeps_its_trailing_zeros() {
    for text in [
        "0110100",
        "0110\r\n100\r\n",
        "\u{feff}[0, 1, 1, 0, 1, 0, 0]",
        "# 1\nmask\n0110 100",
    ] {
        assert_eq!(
            read(text.as_bytes(), Format::Bits, None).unwrap(),
            bits(7, [1, 2, 4])
        );
    }
    for len in [0, 63, 64, 65, 128] {
        assert_eq!(
            read(&vec![b'1'; len], Format::Bits, None).unwrap(),
            bits(len, 0..len)
        );
    }
    for (text, at) in [
        ("01\r\n021\n", 2),
        ("x0110\n1", 1),
        ("words\n", 1),
        ("1\nend\n", 2),
    ] {
        let error = read(text.as_bytes(), Format::Bits, None).unwrap_err();
        assert!(matches!(error, Error::Text { line, problem: Problem::NotABit, .. } if line == at));
    }
}

#[test]
fn raw_bytes_start_at_the_lowest_bit() {
    assert_eq!(
        read(&[1, 0x80, 0], Format::Raw, None).unwrap(),
        bits(24, [0, 15])
    );
    assert_eq!(read(&[], Format::Raw, None).unwrap(), bits(0, []));
    let mut long = vec![0; 70_001];
    long[70_000] = 2;
    assert_eq!(
        read(&long, Format::Raw, None).unwrap(),
        bits(560_008, [560_001])
    );
}

#[test]
fn a_stated_length_drops_only_padding() {
    assert_eq!(
        read(&[1, 0xff], Format::Raw, Some(10)).unwrap(),
        bits(10, [0, 8, 9])
    );
    assert_eq!(
        read(&[1, 0], Format::Raw, Some(100)).unwrap(),
        bits(100, [0])
    );
    assert!(matches!(
        read(&[1, 1], Format::Raw, Some(8)),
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
    let read = |name| read(&fixture(name), Format::Sdsl, None);
    assert_eq!(
        read("sevens.sdsl").unwrap(),
        bits(1000, (0..1000).step_by(7))
    );
    assert_eq!(read("full.sdsl").unwrap(), bits(70, 0..70));
    assert_eq!(read("empty.sdsl").unwrap(), bits(0, []));
    assert!(matches!(read("sd_vector.sdsl"), Err(Error::Malformed(_))));
}

#[test]
fn roaring_files_are_read() {
    let read = |name| read(&fixture(name), Format::Roaring, None).unwrap();
    let ones = [3, 17]
        .into_iter()
        .chain((65_536..75_536).step_by(2))
        .chain(200_000..201_000);
    assert_eq!(read("containers.roaring"), bits(201_000, ones));
    assert_eq!(read("no_runs.roaring"), bits(70_001, [0, 64, 70_000]));
    assert_eq!(read("empty.roaring"), bits(0, []));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn roaring_files_of_64_bit_values_are_read() {
    let options = Options {
        format: Format::Roaring,
        ..Options::default()
    };
    let read = read_sparse(&fixture("wide.roaring")[..], &options)
        .unwrap()
        .bits;
    assert_eq!(
        bits(read.len(), read.ones()),
        bits(1 << 40, [5, 1 << 32, (1 << 40) - 1])
    );
}

#[test]
fn cut_extended_and_foreign_files_are_refused() {
    for (name, format) in [
        ("full.sdsl", Format::Sdsl),
        ("no_runs.roaring", Format::Roaring),
    ] {
        let whole = fixture(name);
        let extended = [&whole[..], &[0]].concat();
        let cuts = (0..whole.len()).map(|end| &whole[..end]);
        for bytes in cuts.chain([&extended[..], b"3,17,250,1024,70000\n"]) {
            assert!(
                matches!(read(bytes, format, None), Err(Error::Malformed(_))),
                "{bytes:?}"
            );
        }
    }
    for bytes in [
        &b"\x1f\x8b\x08\0\0"[..],
        b"PK\x03\x04\x14",
        b"\xff\xfe1\x002",
    ] {
        assert!(matches!(
            read(bytes, Format::Positions, None),
            Err(Error::Malformed(_))
        ));
    }
}
