//! Tables as pandas, NumPy, R, spreadsheets and databases write them, and ranges.

use std::io::Read;

use pareto_bits_input::Problem::*;
use pareto_bits_input::{Error, Note};

use crate::{all_fail, all_give, bits, notes, read, reader};

#[test]
fn row_numbers_are_skipped_with_a_note() {
    for text in [
        ",pos\n0,3\n1,17\n",
        ",0\n0,3\n1,17\n",
        ";0\n0;3\n1;17\n",
        "\tpos\n0\t3\n1\t17\n",
        ",pos,\n0,3,\n1,17,\n,,\n",
        ",Unnamed: 0,pos\n0,0,3\n1,1,17\n",
        "   pos\n0    3\n1   17\n",
        "|    | pos |\n|---:|----:|\n|  0 |   3 |\n|  1 |  17 |",
        "\"\",\"x\"\n\"1\",3\n\"2\",17\n",
        "\"x\"\n\"1\" 3\n\"2\" 17\n",
        "x\n1\t3\n2\t17\n",
        "x\n1 3\n2 17\n",
        "my values\n0\t3\n1\t17\n",
    ] {
        all_give(bits(18, [3, 17]), &[(text, "")]);
        assert!(notes(text, "").contains(&Note::RowNumbers), "{text:?}");
    }
}

#[test]
fn a_column_is_chosen_by_name_or_number() {
    for text in [
        "id;row\na;3\nb;17",
        "id,Row,note\r1,3,\"a, \"\"b\"\"\rc\"\r\r2,17,\r",
        "id,note;row\n1,5;3\n2,5;17\n",
        "id, row \n\"a\", \"3\"\nb, \n#c, 1.7e1\n# no, data\n# \"d\n",
        "┌────┬─────┐\n│ id │ row │\n├────┼─────┤\n│ a| │ 3   │\n│ b  │ 17  │\n└────┴─────┘\n",
        "##format\n#id\trow\nchr1\t3\nchr1\t17",
        "row\n1 3\n2 17",
        "sep=:\nid:row\na:3\nb:17",
        "Report,,\n,,\nid,row,\n1,3,\n2,17,\n,,\n\x1a",
        ",,\n\"id\", \"row\"\n\"a\", \"3\"\n\"b\", \"17\"",
        "Census 2024\nid\trow\n1\t3\n2\t17",
        "\"row\" \"z\"\n\"7\" 3 \"p q\"\n\"9\" 17 \"r\"\n",
        "# id row\n1.0e+00 3.0e+00\n2.0e+00 1.7e+01\n",
        "id  row\n--  ---\na   3\nb   17\n",
        " id | row\n----+-----\n a  |   3\n b  |  17\n(2 rows)\n\n",
        "+----+-----+\n| id | row |\n+----+-----+\n| a  | 3   |\n| b  | 17  |\n+----+-----+",
    ] {
        all_give(
            bits(18, [3, 17]),
            &[(text, "column=row"), (text, "column=2")],
        );
    }
    all_give(bits(3, [2]), &[("a,b\n1,0\n0,0\n1,1", "bits column=b")]);
    assert_eq!(
        read(b"a;Gr\xf6\xdfe\n1;3", "column=Gr\u{f6}\u{df}e").unwrap(),
        bits(4, [3])
    );
    all_give(bits(0, []), &[("a,b\n", "column=b"), ("", "column=1")]);
}

#[test]
fn cells_may_hold_other_delimiters_and_look_like_comments() {
    all_give(
        bits(18, [3, 17]),
        &[
            ("pos,tags\n3,\"a;b\"\n17,\"b;c\"", "column=pos"),
            ("3,\"a;b\"\n17,\"b;c\"", "column=1"),
            ("pos,tags\n3,a;5\n17,b;6", "column=1"),
            ("Source,survey\nRows,2\n\nName,Row\na,3\nb,17", "column=Row"),
            ("Row\n\nName,Row\na,3\nb,17", "column=Row"),
            ("id,pos\n\"#\n\",3\n# a,17", "column=pos"),
            ("#colour,pos\n#f00,3\n#0f0,17", "column=pos"),
            ("#f00,3\n#0f0,17", "column=2 no-header"),
            ("#,2024\na,3\nb,17", "column=2 header"),
            ("3,a;5\n17,b;6", "column=1 delimiter=,"),
            ("a:3\nb:17", "column=2 delimiter=:"),
            ("x\n4 3\n9 17", "column=x delimiter=space"),
        ],
    );
    let text = "text,v\na,0\n# Intro,0\nb,1";
    all_give(bits(3, [2]), &[(text, "bits column=v")]);
    assert!(notes(text, "bits column=v").contains(&Note::CommentAsRow(3)));
    assert!(notes("# a,3\nb,4", "column=2").contains(&Note::RowAsComment(1)));
    assert!(notes("3,a;5\n17,b;6", "column=2").contains(&Note::Delimiter(b';')));
    assert!(notes("0,1\n3,17", "column=2").contains(&Note::NumberedRow(1)));
}

#[test]
fn a_row_has_a_limit_and_the_line_of_a_list_has_none() {
    let endless = |start: &'static str| start.as_bytes().chain(std::io::repeat(b'7'));
    let error = reader("column=1").sparse(endless("pos\n3\n")).unwrap_err();
    assert!(
        matches!(error, Error::RowTooLong { line: 3, .. }),
        "{error}"
    );
    let list = format!("# {}\npos\n{}", "x ".repeat(40_000), "7,".repeat(600_000));
    assert!(
        reader("")
            .sparse(list.as_bytes())
            .unwrap()
            .bits
            .ones()
            .eq([7])
    );
}

#[test]
fn the_user_says_whether_the_first_row_holds_names() {
    all_give(
        bits(18, [0, 3, 17]),
        &[("0\n3\n17", ""), (",0\n0,3\n1,17", "column=2 no-header")],
    );
    all_give(
        bits(18, [3, 17]),
        &[
            ("0\n3\n17", "header"),
            ("\"\"\n3\n17", "header"),
            ("\"\"\n3\n17", "header column=1"),
            ("0\n3\n17", "header column=0"),
            ("0,1\n3,17", "header"),
            ("0 1\n3 17", "header"),
            (",0,1\n0,3,17", "header"),
            ("Title\n# note\npos\n3\n17", "column=1"),
            ("Title\n\npos\n3\n17", "header"),
            ("id,2024\n1,3\n2,17", "header column=2024"),
            ("x,3\n5,17", "no-header column=2"),
        ],
    );
    let by_number = Note::ColumnByNumber {
        number: 1,
        name: "0".into(),
    };
    assert!(notes("0,1\n3,17", "header column=1").contains(&by_number));
}

#[test]
fn a_row_may_be_of_any_width() {
    let row = |step: usize| {
        (0..20_000)
            .map(|i| format!(",{}", i * step))
            .collect::<String>()
    };
    let text = format!("{}\n0{}\n", row(1), row(7));
    let sparse = |settings| reader(settings).sparse(text.as_bytes()).unwrap().bits;
    assert!(sparse("header").ones().eq((0..140_000).step_by(7)));
    assert!(sparse("column=20001").ones().eq([139_993]));
}

#[test]
fn a_table_that_could_be_misread_is_refused() {
    all_fail(&[
        ("id,pos\n0,3\n1,17", "", 1, Columns),
        ("name,pos\nann,3\nbob,17", "", 1, Columns),
        ("1,ann\n2,bob", "", 1, Columns),
        (",a,b\n0,3,4\n1,17,5", "", 1, Columns),
        ("0,1\n3,17\n4,18", "header", 1, Columns),
        (",pos\n2,3\n5,17", "", 2, NotRowNumbers),
        (",pos\n0,3\n1,17\n3,20", "", 4, NotRowNumbers),
        ("pos\n1,234\n2,345", "", 2, Thousands),
        ("pos\n1,234\n2,345", "column=pos", 2, GroupedDigits),
        ("pos\n1 234\n2 345", "column=1", 2, GroupedDigits),
        ("pos,name\n3,a\n1,024,b", "column=pos", 3, RowWidth),
        ("pos,name\n3,\"a\nb\"\n17", "column=pos", 4, RowWidth),
        ("pos,name\n3,\"a\n17,b\n", "column=pos", 2, StrayQuote),
        (
            "pos,name\n3,\"a\n17,b\n20,\"c\n",
            "column=pos",
            2,
            StrayQuote,
        ),
        ("name,pos\na,3\nb,17\nTotal,20\n", "column=pos", 4, TotalRow),
        ("x\ty\n1\t5\t\n2\t6\t7", "column=x", 3, RowWidth),
        ("pos,pos\n1,2", "column=pos", 1, RepeatedName),
        ("id,2024\n1,3\n2,17", "column=2", 1, HeaderOrData),
        ("pos\n3", "no-header", 1, Word),
        ("pos,tags\n3,a;5\n17,b;6", "column=2", 2, Word),
        ("3,a;5\n17,b;6", "column=1", 1, Delimiters),
        ("1,2,3;4;5\n6,7,8;9;10", "column=2", 1, Delimiters),
        ("0,1,2\n0,0,1\n1,0,0", "bits column=2", 1, HeaderOrData),
    ]);
    all_give(
        bits(22, [3, 17, 21]),
        &[("name,pos\na,3\nb,17\nall,21\n", "column=pos")],
    );
    for (text, settings) in [("a;3\nb;17", "column=3"), ("id;row\na;3\nb;17", "column=a")] {
        assert!(matches!(
            read(text, settings),
            Err(Error::NoSuchColumn { columns: 2, .. })
        ));
    }
}

#[test]
fn familiar_forms_that_are_not_read_are_named() {
    all_fail(&[
        ("chr1\t10\t12", "", 1, BedIntervals),
        (
            "track x\nchr1\t10\t12\tn\t0\t+\n",
            "ranges",
            2,
            BedIntervals,
        ),
        ("[1]  3 17", "", 1, PrintedIndex),
        ("     [,1]\n[1,]    3", "", 1, PrintedIndex),
        ("+-----+\n| pos |\n+-----+\n| 3   |\n+-----+", "", 5, Frame),
        (" pos\n-----\n   3\n(1 row)", "", 4, Frame),
        ("\u{2502} pos \u{2502}\n\u{2502} 3 \u{2502}", "", 2, Frame),
        ("sep=;\npos\n3,00\n17,00", "", 3, DecimalComma),
        ("sep=;\npos\n13,5", "", 3, DecimalComma),
        ("13,00\n17,00", "", 1, DecimalComma),
        ("id;pos\n1;3,00", "column=pos", 2, DecimalComma),
        ("flag\nFalse\nTrue", "len=5", 2, Boolean),
        (",flag\n0,False\n1,True", "", 2, Boolean),
        ("{\"0\":3,\"1\":17}", "", 1, NotOneList),
    ]);
}

#[test]
fn ranges_include_both_ends() {
    let texts = [
        "10-12\n20",
        "20,10-12",
        "10 - 12; 20-20",
        "pages\n10\u{2013}11, 12\n20",
        "[\"10-12\", \"11\", \"2e1\"]",
        ",span\n0,10 - 12\n1,20",
    ];
    all_give(
        bits(21, [10, 11, 12, 20]),
        &texts.map(|text| (text, "ranges")),
    );
    let ones = (1..=64).chain(127..=320).chain([322]);
    all_give(bits(323, ones), &[("200-320 1-64 322 127-255", "ranges")]);
    all_fail(&[
        ("10-12", "", 1, Range),
        ("12-10", "ranges", 1, BackwardRange),
        ("10..12", "ranges", 1, UnclearRange),
        ("10-", "ranges", 1, UnclearRange),
        ("5 -7", "ranges", 1, Negative),
        ("10,12\n20,25", "ranges", 1, ColumnsOfRanges),
        ("1,000-2,000", "ranges", 1, Thousands),
        ("1.000-2.000", "ranges", 1, ThousandsPoint),
    ]);
    assert!(matches!(
        read("5-10", "ranges len=10"),
        Err(Error::PastLength { position: 10, .. })
    ));
}

#[test]
fn a_range_of_any_length_is_one_run() {
    let (half, last) = (usize::MAX / 2, usize::MAX - 1);
    let text = format!("{half}-{last}\n5-{half}\n0-2\n");
    let read = reader("ranges").sparse(text.as_bytes()).unwrap();
    assert!(read.bits.runs().eq([0..3, 5..usize::MAX]));
    assert_eq!(read.notes, [Note::Repeats(1)]);
}
