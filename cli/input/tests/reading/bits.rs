//! Text of bits, in which nothing may be skipped that stands for one.

use pareto_bits_input::Note;
use pareto_bits_input::Problem::*;

use crate::{all_fail, all_give, bits, notes, read};

#[test]
fn every_common_way_of_saving_gives_the_same_bits() {
    let texts = [
        "0110100",
        "0110\r\n\r\n100\r\n",
        "0110_100#1 comment",
        "\u{feff}[0, 1, 1, 0, 1, 0, 0]",
        "[\n\t\t0,\n\t\t1, 1,\n\t\t0, 1, 0, 0\n]",
        "[[0]\n [1]\n [1]\n [0]\n [1]\n [0]\n [0]]",
        "mask = [\n0, 1, 1, 0,\n1, 0, 0\n]",
        "# 1\nmask\n0110 100",
        "Table 2\n0,1,1,0,1\n0,0",
        "Report,,,,,,\n,,,,,,\n0,1,1,0,1,0,0",
        "0 1 1 0\n1 0 0",
        "0\n1\n1\n\n0\n1\n0\n0\n\n",
        "y\r\r\n0\r\r\n1\r\r\n1\r\r\n0\r\r\n1\r\r\n0\r\r\n0\r\r\n",
        "f\n0\n1\n1\n0\n1\n0\n0",
        "true\n0\n1\n1\n0\n1\n0\n0",
        "no gaps\n[\n0110100\n]",
        "Export\n\"\"\n\"V1\"\n0\n1\n1\n0\n1\n0\n0",
        "sep=;\nflag\n0\n1\n1\n0\n1\n0\n0",
        "flag,\n0,\n1,\n1,\n0,\n1,\n0,\n0,\n,\n",
        "flag\nFalse\nTrue\nTrue\nFalse\nTrue\nFalse\nFalse",
        "[false, true, true, false, true, false, false]",
        "0\nFalse\nTrue\nTrue\nFalse\nTrue\nFalse\nFalse",
        "f\nt\nt\nf\nt\nf\nf",
        "flag\n0.0\n1.0\n1.0\n-0.0\n1.0\n0.0\n0.0",
        "0.000000000000000000e+00 1.000000000000000000e+00 1e0 0. 1. 0. 0.",
        "a,b,c,d,e,f,g\n0,1,1,0,1,0,0",
        ",0\n0,0\n1,1\n2,1\n3,0\n4,1\n5,0\n6,0",
    ];
    all_give(bits(7, [1, 2, 4]), &texts.map(|text| (text, "bits")));
    all_give(bits(3, [0, 2]), &[("true\n0\n1", "bits no-header")]);
}

#[test]
fn strings_of_any_length_keep_their_trailing_zeros() {
    for len in [0, 63, 64, 65, 127, 128, 129, 257, 140_001] {
        let text: String = (0..len)
            .map(|i| if i % 3 == 0 { '1' } else { '0' })
            .collect();
        assert_eq!(read(text, "bits").unwrap(), bits(len, (0..len).step_by(3)));
    }
}

#[test]
fn wide_rows_are_one_wrapped_list() {
    for row in [
        "1 0 0 0\n",
        "1,0,0,0\n",
        "1\t0\t0\t0\t0\n",
        "1,0,0,0,0,0,0,0\n",
    ] {
        let width = row.len() / 2;
        assert_eq!(
            read(row.repeat(2), "bits").unwrap(),
            bits(2 * width, [0, width])
        );
        assert_eq!(notes(row.repeat(2), "bits"), [Note::Wrapped]);
    }
}

#[test]
fn what_the_first_release_built_is_still_built() {
    all_give(
        bits(2, [1]),
        &[("\"\"\n0\n1", "bits"), ("\"\"\n0\n1", "bits header")],
    );
    for (text, settings) in [
        ("flag\n\n0\n\n1\n\n1\n\n", "bits"),
        ("flag\n\n0\n\n1\n\n1\n", "bits"),
        (
            "flag\r\n\r\n0\r\n\r\n1\r\n\r\n1\r\n\r\n",
            "bits column=flag",
        ),
        ("0\n\"\"\n1\n\"\"\n1\n\"\"\n", "bits"),
        ("0,\n,\n1,\n,\n1,\n,\n", "bits"),
        ("a,b\n,\n1,0\n,\n0,1\n,\n0,1\n,\n", "bits column=b"),
    ] {
        all_give(bits(3, [1, 2]), &[(text, settings)]);
        assert!(
            notes(text, settings).contains(&Note::DoubleSpaced),
            "{text:?}"
        );
    }
    for text in [
        "0 1\n1 0\n1 1",
        "[[0,1],[1,0],[1,1]]",
        "0,1,1\n0,1,1",
        "0;1\n1;0\n1;1",
        "mask = [\n[0,1],\n[1,0],\n[1,1]]",
    ] {
        let expected = text
            .chars()
            .filter_map(|digit| digit.to_digit(2))
            .enumerate();
        let ones = expected.filter_map(|(position, bit)| (bit == 1).then_some(position));
        all_give(bits(6, ones), &[(text, "bits")]);
        assert!(notes(text, "bits").contains(&Note::Wrapped), "{text:?}");
    }
}

#[test]
fn a_missing_value_is_an_error_and_never_a_shift() {
    all_fail(&[
        ("flag\n1\n\"\"\n0\n1", "bits", 3, EmptyRow),
        ("\"\"\n1", "bits no-header", 1, EmptyRow),
        ("1\n\"\"\n", "bits", 2, EmptyRow),
        ("1\n\"\"", "bits", 2, MissingBit),
        ("flag\n1\n\n0", "bits", 3, EmptyRow),
        ("flag\n\n1\n0", "bits", 2, EmptyRow),
        ("flag\n1\n \n0", "bits column=flag", 3, EmptyRow),
        ("1\n\n0", "bits no-header", 2, EmptyRow),
        ("t\n\nf", "bits", 2, EmptyRow),
        ("1,\n,\n0,", "bits", 2, EmptyRow),
        ("flag,\n,\n0,", "bits", 2, EmptyRow),
        ("1,0,0,1\n,,,\n0,0,1,1", "bits", 2, EmptyRow),
        ("a,b\n1,0\n,\n1,1", "bits column=b", 3, EmptyRow),
        (" f\n---\n t\n\n(2 rows)", "bits column=1", 4, EmptyRow),
        ("1,,0", "bits", 1, MissingBit),
        (";1;0", "bits", 1, MissingBit),
        ("1\t\t0", "bits", 1, MissingBit),
        ("NA\n1\n0", "bits", 1, MissingBit),
        ("flag\nNaN\n0", "bits", 2, MissingBit),
        ("[1, null, 0]", "bits", 1, MissingBit),
        (",flag\n0,\n1,1", "bits", 2, MissingBit),
        ("a,b\n1,0\n0,\n1,1", "bits column=b", 3, MissingBit),
        ("flag\nunknown\n1", "bits", 2, NotABit),
        ("flag\n--\n1", "bits", 2, NotABit),
        ("?\n1", "bits", 1, NotABit),
        ("name,flag\nann,?\nbob,1", "bits column=2", 2, NotABit),
        ("ann,\nbob,1", "bits column=2", 1, HeaderOrData),
        ("#a,1\nb,0", "bits column=2", 1, CommentOrData),
        ("name,flag\n# a,\nb,0", "bits column=flag", 2, MissingBit),
        ("flag\n\n0\n\n1\n1\n\n", "bits", 2, EmptyRow),
        ("flag\n\n0\n\n\n1\n\n", "bits column=flag", 2, EmptyRow),
        ("flag\n0\n\n1\n\n", "bits", 3, EmptyRow),
        (
            " f\n---\n\n t\n\n(3 rows)\n\n",
            "bits column=1",
            3,
            EmptyRow,
        ),
        (",flag\n0,1\n2,0", "bits", 3, NotRowNumbers),
    ]);
    assert!(notes("1\n\n0", "bits").contains(&Note::BlankAmongBits(2)));
}

#[test]
fn what_is_not_one_list_of_bits_is_refused() {
    all_fail(&[
        ("01\r\n021\n", "bits", 2, NotABit),
        ("x0110\n1", "bits", 1, NotABit),
        ("words\n", "bits", 1, NotABit),
        ("1\nend\n", "bits", 2, NotABit),
        ("0.5", "bits", 1, NotABit),
        ("a,b\n1,10\n0,1", "bits column=b", 2, NotABit),
        ("mask: 0110\n1001", "bits", 1, TitleOrData),
        ("a,b\n1,0\n0,0\n1,1", "bits", 1, Columns),
        ("a b c d e\n1 0 0 0 0\n0 0 1 1 1", "bits", 2, Columns),
        ("flag\n1,0\n0,0", "bits", 2, Columns),
        ("True,False\nTrue,True", "bits", 1, Columns),
        ("1,00\n0,00", "bits", 1, DecimalComma),
        ("flag\n1,00\n0,00", "bits", 2, DecimalComma),
        ("[0 1 ... 1]", "bits", 1, Abridged),
        ("[1] 0 1 1", "bits", 1, PrintedIndex),
        ("[0, 1,", "bits", 1, Unbalanced),
    ]);
}
