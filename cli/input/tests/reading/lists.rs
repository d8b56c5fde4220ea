//! Position lists as people save them: the same result, or a message with the line and cause.

use pareto_bits_input::Problem::*;
use pareto_bits_input::{Error, Note, Numbers, Options, Problem, read_plain, read_sparse};

use crate::{Trickle, reader};

const ONES: [usize; 5] = [3, 17, 250, 1024, 70000];

#[track_caller]
fn ones(text: impl AsRef<[u8]>) -> Vec<usize> {
    let (text, options) = (text.as_ref(), Options::default());
    let shown = String::from_utf8_lossy(text);
    let sparse = read_sparse(Trickle(text), &options).unwrap_or_else(|e| panic!("{shown:?}: {e}"));
    let plain = read_plain(text, &options).unwrap();
    let ones: Vec<usize> = sparse.bits.into_ones().collect();
    assert_eq!(plain.notes, sparse.notes);
    assert_eq!(plain.bits.len(), ones.last().map_or(0, |last| last + 1));
    assert_eq!(plain.bits.count_ones(), ones.len());
    assert!(ones.iter().all(|&one| plain.bits.get(one) == Some(true)));
    ones
}

#[test]
fn every_common_way_of_saving_gives_the_same_ones() {
    for text in [
        "3,17,250,1024,70000\n",
        "3, 17, 250, 1024, 70000",
        "3;17;250;1024;70000;\n;;;;;\n",
        "3 17  250 1024 70000 \n",
        "3\t17\t250\t1024\t70000\r\n",
        "3\n17\n250\n1024\n70000\n",
        "3\r\n17\r250\n1024\r\n70000\r\n\x1a",
        "3,17;250 1024\t70000",
        "3,17,250\n1024 70000",
        "1024, 3; 70000\t17\n250",
        "3,17,250,\n1024,70000\n",
        "70000,3,1024,\n250,17\n",
        "3,\n17,\n,\n250,\n1024,\n70000,\n",
        ",3\n,17\n,250\n,1024\n,70000\n",
        "\u{feff}3\n17\n\u{feff}250\n1024\u{a0}\n70000",
        "position\n3\n17\n250\n1024\n70000\n",
        "sep=,\nCensus 2000 positions\n\"\"\nposition [bp]\n-\n3\n17\n250\n1024\n70000\n",
        "Table 1\n\n3\n17\n250\n1024\n70000\n",
        "Exported,2024-01-05,12:30\nV1\n3\n17\n250\n1024\n70000\n",
        "2024 census export\n3,17,250,1024,70000",
        "# 5, 6, 7\n3 # first\n\n  \n17\n// more\n250\n1024\n70000\n",
        "```json\n[3, 17, 250, 1024, 70000]\n```\n",
        "| position |\n|---|\n| 3 |\n| 17 |\n| 250 |\n| 1024 |\n| 70000 |\n",
        "\"3\",\"17\",\"250\",\"1024\",\"70000\"",
        "\"3,17,250,1024,70000\"\n",
        "\"[3, 17, 250, 1024, 70000]\"\n",
        "['3', '17', '250', '1024', '70000']",
        "[\n  3,\n  17,\n  250,\n  1024,\n  70000,\n]\n",
        "[70000 3\n 250 17\n 1024]",
        "{3, 17, 250, 1024, 70000}",
        "3.0\n17.00\n250.\n+1024\n70000.0\n",
        "3.000\n17.000\n250.000\n1024.000\n70000.000\n",
        "3.000000000000000000e+00\n1.7E+01\n2.50E+02\n1.024e3\n7e+04\n",
        "00003\n00017\n00250\n01024\n70000\n",
        "70000,3,3,1024,,17,250,70000",
    ] {
        assert_eq!(ones(text), ONES, "{text:?}");
    }
}

#[test]
fn encodings_do_not_matter() {
    let body = "Position \u{e9}\u{1f600}\r\n3\r\n17\r\n250\r\n1024\r\n70000\r\n";
    for text in [body.to_owned(), format!("\u{feff}{body}")] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                ones(text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()),
                ONES
            );
        }
    }
    for to_bytes in [u32::to_le_bytes, u32::to_be_bytes] {
        let units = "\u{feff}".chars().chain(body.chars()).map(u32::from);
        assert_eq!(ones(units.flat_map(to_bytes).collect::<Vec<_>>()), ONES);
    }
    assert_eq!(ones(b"Donn\xe9es\n3,17,250,1024,70000"), ONES);
}

#[test]
fn lists_that_only_resemble_something_else_are_read() {
    assert_eq!(ones(""), []);
    assert_eq!(ones("[]"), []);
    assert_eq!(ones("0"), [0]);
    assert_eq!(ones("0,1"), [0, 1]);
    assert_eq!(ones("1,5"), [1, 5]);
    assert_eq!(ones("0,100"), [0, 100]);
    assert_eq!(ones("1, 234"), [1, 234]);
    assert_eq!(ones("[1,234]"), [1, 234]);
    assert_eq!(ones("100,200,300"), [100, 200, 300]);
    assert_eq!(ones("1\n10\n100\n1000000"), [1, 10, 100, 1_000_000]);
    assert_eq!(ones("[1101001]"), [1_101_001]);
    assert_eq!(ones("1101001\n2"), [2, 1_101_001]);
    assert_eq!(ones("0 1 2 3 4\n5 6 7 8 9"), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
}

#[test]
fn doubts_and_faults_name_the_line_value_and_cause() {
    let cases: &[(&str, u64, &str, Problem)] = &[
        ("1,234\n5,678\n", 1, "1,234", Thousands),
        ("7\n999\n1,234\n", 3, "1,234", Thousands),
        ("1,234\n", 1, "1,234", Thousands),
        ("1,234\n300,400,500\n", 1, "1,234", Thousands),
        ("1,000,000", 1, "1,000", Thousands),
        ("1,234; 5,678", 1, "1,234; 5,678", Thousands),
        ("17, 1,234, 5,678", 1, "17, 1,234, 5,678", Thousands),
        ("3,17,\"1,234\"", 1, "1,234", Thousands),
        ("\"1,234,567\"", 1, "1,234,567", Thousands),
        ("[\"1,234\", \"17\"]", 1, "1,234", Thousands),
        ("5\n1 234\n", 2, "1 234", Thousands),
        ("5;1 234;6 789", 1, "5;1 234;6 789", Thousands),
        ("5\n70.000\n", 2, "70.000", ThousandsPoint),
        ("1.234.567", 1, "1.234.567", GroupedDigits),
        ("1'234", 1, "1'234", GroupedDigits),
        ("1,5;2,5", 1, "1,5;2,5", DecimalComma),
        ("4\n\"1,5\"", 2, "1,5", DecimalComma),
        ("1,2\n3,4\n5,6\n", 1, "1,2", Columns),
        ("1,2,\n3,4,\n", 1, "1,2", Columns),
        ("1 2 3\n4 5 6\n", 1, "1 2 3", Columns),
        ("id\tposition\n0\t3\n1\t17\n", 1, "id\\tposition", Columns),
        ("id,position\n1,17\n", 1, "id,position", Columns),
        (
            "1,1700000000000\n2,1700000000001\n",
            1,
            "1,1700000000000",
            Columns,
        ),
        ("1,\n,2\n", 2, ",2", Columns),
        ("0110100\n", 1, "0110100", LooksLikeBits),
        ("110100110101110\n", 1, "110100110101110", LooksLikeBits),
        ("0110\n1001\n", 1, "0110", LooksLikeBits),
        ("mask\n0\n1\n1\n0\n", 2, "0 1 1 0", LooksLikeBits),
        ("[0, 1, 1, 0]", 1, "0 1 1 0", LooksLikeBits),
        ("5\n0110100\n", 2, "0110100", LeadingZero),
        ("4\r\n-3\r\n", 2, "-3", Negative),
        ("-3\n4\n", 1, "-3", Negative),
        ("1.5\n4\n", 1, "1.5", Fraction),
        ("1e-3\n", 1, "1e-3", Fraction),
        ("1.23457E+11", 1, "1.23457E+11", Rounded),
        ("18446744073709551616", 1, "18446744073709551616", Overflow),
        ("3-7\n9\n", 1, "3-7", Range),
        ("0x10\n4\n", 1, "0x10", NotDecimal),
        ("\u{ff13}\n4\n", 1, "\u{ff13}", NotDecimal),
        ("position\nNaN\n4\n", 2, "NaN", Missing),
        ("#DIV/0!\n4\n", 1, "#DIV/0!", Missing),
        ("[null, 4]", 1, "null", Missing),
        ("3\nfour\n5\n", 2, "four", Word),
        ("3,four,5\n", 1, "four", Word),
        ("[3 4 ... 8 9]", 1, "...", Abridged),
        ("3\n4\nTotal 2\n", 3, "Total", Word),
        ("about 3\n4\n", 1, "about 3", TitleOrData),
        ("ones: 1,2,3\n\n4\n", 1, "ones: 1,2,3", TitleOrData),
        ("chr1\t5\nchr1\t9\n", 1, "chr1\\t5", Columns),
        ("hello world\n", 1, "hello world", OnlyText),
        ("[[1, 2], [3, 4]]", 1, "[", NotOneList),
        ("[1, 2]\n3", 2, "3", NotOneList),
        ("{\"a\": [1]}", 1, "{\"a\": [1]}", NotOneList),
        ("[1, 2,\n3", 1, "[", Unbalanced),
        ("12345\x01", 1, "\\u{1}", Binary),
    ];
    let mut wrong = Vec::new();
    for &(text, line, value, problem) in cases {
        match read_plain(text.as_bytes(), &Options::default()) {
            Err(Error::Text {
                line: l,
                value: v,
                problem: p,
            }) if (l, &*v, p) == (line, value, problem) => {}
            other => wrong.push(format!("{text:?}: {:?}", other.map(|read| read.notes))),
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn everything_skipped_is_noted() {
    let text = "# note\nposition\n\n5,,5,7,5\n\n";
    assert_eq!(
        read_plain(text.as_bytes(), &Options::default())
            .unwrap()
            .notes,
        [
            Note::Header {
                line: 2,
                text: "position".into()
            },
            Note::Comments {
                first_line: 1,
                count: 1
            },
            Note::EmptyRows(2),
            Note::EmptyCells(1),
            Note::Repeats(2),
        ]
    );
    assert_eq!(
        read_plain(&b"3,17\r\n"[..], &Options::default())
            .unwrap()
            .notes,
        []
    );
}

#[test]
fn a_stated_length_is_kept() {
    let options = Options {
        len: Some(10),
        ..Options::default()
    };
    assert_eq!(
        read_plain(&b"position\n"[..], &options).unwrap().bits.len(),
        10
    );
    assert_eq!(read_sparse(&b"9"[..], &options).unwrap().bits.len(), 10);
    assert!(matches!(
        read_plain(&b"9\n10\n"[..], &options),
        Err(Error::PastLength {
            line: Some(2),
            position: 10,
            len: 10
        })
    ));
}

#[test]
fn impossible_lengths_are_refused() {
    let message = |text: &str| {
        let error = read_plain(text.as_bytes(), &Options::default()).unwrap_err();
        error.to_string()
    };
    if cfg!(target_pointer_width = "64") {
        let too_long = message("5\n9007199254740993");
        assert!(too_long.starts_with("line 2:") && too_long.contains("--kind compressed"));
    }
    let greatest = message("18446744073709551615");
    assert!(greatest.contains(&(usize::MAX - 1).to_string()) && !greatest.contains("--kind"));
    let too_long = read_sparse(&b"18446744073709551615"[..], &Options::default());
    assert!(matches!(too_long, Err(Error::TooLong { .. })));
}

#[test]
fn a_long_text_is_read_across_its_buffers() {
    let text: String = (0..40_000).map(|one| format!("{}\r\n", one * 3)).collect();
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, settings) in [(text.as_bytes(), ""), (&wide, "column=1")] {
        let read = reader(settings).sparse(bytes).unwrap();
        assert!(read.bits.ones().eq((0..120_000).step_by(3)) && read.notes.is_empty());
    }
}

#[test]
fn no_text_panics() {
    let pieces = [
        "0",
        "1",
        "7",
        "234",
        "99999999999",
        ",",
        ";",
        " ",
        "\t",
        "\n",
        "\r",
        "\"",
        "'",
        "[",
        "]",
        ".",
        "e",
        "-",
        "#",
        "word",
        "\u{a0}",
        "\u{feff}",
        "\0",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    let mut accepted = 0;
    for _ in 0..4000 {
        let text: String = (0..random.usize(..9))
            .map(|_| random.choice(pieces).unwrap())
            .collect();
        let settings = [
            "",
            "",
            "bits",
            "ranges",
            "header",
            "column=2",
            "bits column=word",
        ];
        let reader = reader(random.choice(settings).unwrap());
        accepted += usize::from(reader.sparse(text.as_bytes()).is_ok());
    }
    assert!((400..3600).contains(&accepted), "{accepted}");
}

#[test]
fn query_numbers_keep_their_order_and_refuse_thousands() {
    let read = |text: &str| Numbers::new(text.as_bytes())?.collect::<Result<Vec<_>, _>>();
    assert_eq!(
        read("\u{feff}9 0\r\n\r\n1,1,100\n1e3").unwrap(),
        [9, 0, 1, 1, 100, 1000]
    );
    assert!(matches!(
        read("5\n1,234\n"),
        Err(Error::Text {
            line: 2,
            problem: Thousands,
            ..
        })
    ));
}

#[test]
fn no_part_of_a_doubtful_query_number_is_given() {
    for text in ["1,234", "\"1,234,567\"", "3,00", "\u{feff}12,345\r\n"] {
        let first = Numbers::new(Trickle(text.as_bytes())).unwrap().next();
        assert!(
            matches!(first, Some(Err(Error::Text { line: 1, .. }))),
            "{text}"
        );
    }
}
