//! `index`, `search` and `extract`, and `info` on all that is no bit vector.

use std::fs;

use pareto_bits::{FmIndex, Persist, RrrBitVec, WaveletMatrix, WaveletTree};
use serde_json::json;

use crate::{Folder, fixture, gzip, utf16};

/// The lines `>z` and `GGAT`.
const GZIP: &[u8] = b"\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\xb3\xab\xe2\x72\x77\x77\x0c\xe1\x02\x00\x41\x40\xac\xbf\x08\x00\x00\x00";

fn fish(flags: &str) -> Folder {
    let folder = Folder::new();
    folder.write("one", "one fish\ntwo fish");
    folder.write("empty", "");
    folder.write("red", "red fish");
    folder.succeeds(&format!("index one empty red -o x{flags}"), "");
    folder
}

#[test]
fn both_forms_count_find_and_extract() {
    for flags in ["", " --small"] {
        let folder = fish(flags);
        for (line, output) in [
            ("search x fish fishred Fish --count --limit 1", "3\n0\n0\n"),
            (
                "search x fish --context 2",
                "one\t4\te fish\\nt\none\t13\to fish\nred\t4\td fish\n",
            ),
            (
                "search x red two --context 0",
                "one\t9\ttwo\ttwo\nred\t0\tred\tred\n",
            ),
            ("search x fish --limit 1", "one\t4\tone fish\\ntwo fish\n"),
            ("search x fish --limit 0", ""),
            ("search x -- -x", ""),
            (
                "search x red --context 18446744073709551615",
                "red\t0\tred fish\n",
            ),
            ("extract x one", "one fish\ntwo fish"),
            ("extract x empty", ""),
            ("extract x red 1..3", "ed"),
            ("extract x 2 4..", "fish"),
            ("extract x one ..3", "one"),
        ] {
            assert_eq!(folder.succeeds(line, ""), output, "{line}");
        }
        let info = folder.json("info x --json", "");
        assert_eq!(
            info["form"],
            if flags.is_empty() { "fast" } else { "small" }
        );
        assert_eq!(
            (&info["len"], &info["documents"][2]),
            (&json!(25), &json!({"name": "red", "len": 8}))
        );
    }
}

#[test]
fn json_is_one_array() {
    let folder = fish("");
    assert_eq!(
        folder.json("search x ed --context 3 --json", ""),
        json!([{"document": 2, "name": "red", "offset": 1, "before": "r", "match": "ed", "after": " fi", "pattern": "ed"}])
    );
    assert_eq!(
        folder.json("search x fish cat --count --json", ""),
        json!([{"pattern": "fish", "count": 3}, {"pattern": "cat", "count": 0}])
    );
    assert_eq!(folder.json("search x cat --json", ""), json!([]));
}

/// Early matches are found by a scan, and late ones by locating all.
#[test]
fn a_limit_gives_the_first_matches() {
    let folder = Folder::new();
    let numbers = String::from_iter((0..9000).map(|number| format!("{number} ")));
    folder.write("a", &numbers);
    folder.write("b", "12 x".repeat(50));
    folder.succeeds("index a b -o x", "");
    for patterns in ["1", "x", "3 12 1", "8999 x"] {
        let line = format!("search x {patterns} --context 1");
        let all = folder.succeeds(&line, "");
        for limit in [1, 30, 2500, 100_000] {
            let first = folder.succeeds(&format!("{line} --limit {limit}"), "");
            assert!(
                first.lines().eq(all.lines().take(limit)),
                "{patterns}, {limit}"
            );
        }
    }
    let found = folder.succeeds("search x 7 --context 0", "");
    let expected = numbers
        .match_indices('7')
        .map(|(offset, _)| format!("a\t{offset}\t7"));
    assert!(found.lines().eq(expected));
}

#[test]
fn patterns_come_from_a_file_in_any_spelling() {
    let folder = fish("");
    let text = "\u{FEFF}fish\r\n\r\n fish\r\nd f";
    let utf16 = Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    for bytes in [b"fish\n fish\nd f\n", text.as_bytes(), &utf16] {
        assert_eq!(
            folder.succeeds("search x cat --count --patterns -", bytes),
            "0\n3\n3\n1\n"
        );
    }
    let notes = folder.notes("search x --patterns -", "fish\n\nred \r\n");
    assert!(notes.contains("line 3 ends in white space"), "{notes}");
    folder.write("cut", &utf16[..5]);
    folder.fails("search x --patterns cut", "", 1, "UTF-16");
    folder.fails("search - --patterns -", "", 2, "both");
    folder.fails("search x", "", 2, "PATTERN");
}

#[test]
fn any_bytes_come_back_and_none_reaches_a_line() {
    let folder = Folder::new();
    let bytes = [
        &Vec::from_iter(0..=u8::MAX),
        "€€\x1B[2J\u{9B}key\0\t€€".as_bytes(),
    ]
    .concat()
    .repeat(1000);
    folder.succeeds("index - -o x", &bytes);
    assert!(folder.run("extract x -", "").stdout == bytes);
    assert_eq!(
        folder.succeeds("search x key --context 7 --limit 1", ""),
        "-\t268\t\\x1b[2J\\u{9b}key\\x00\\t€\n"
    );
    let found = folder.succeeds("search x key --limit 1 --json", "");
    assert!(!found.contains(|character: char| character.is_control() && character != '\n'));
}

#[test]
fn a_folder_gives_its_files_in_order_but_not_the_index() {
    let folder = Folder::new();
    fs::create_dir_all(folder.0.path().join("d/b")).unwrap();
    folder.fails("index d -o d/x", "", 1, "no file");
    folder.write("d/c.gz", GZIP);
    folder.write("d/b/deep", "GA");
    folder.write("d/a", "a GA");
    #[cfg(unix)]
    for (target, link) in [("..", "d/up"), ("nowhere", "d/broken")] {
        std::os::unix::fs::symlink(target, folder.0.path().join(link)).unwrap();
    }
    for _new_then_replaced in 0..2 {
        folder.succeeds("index d -o d/x", "");
        let found = folder
            .succeeds("search d/x GA --context 0", "")
            .replace("\\\\", "/");
        assert_eq!(found, "d/a\t2\tGA\nd/b/deep\t0\tGA\nd/c.gz\t4\tGA\n");
        assert_eq!(
            folder.json("info d/x --json", "")["documents"]
                .as_array()
                .unwrap()
                .len(),
            3
        );
    }
    folder.fails("index d -o d/a", "", 2, "is the input");
    assert_eq!(folder.read("d/a"), b"a GA");
}

#[test]
fn every_command_unpacks_every_compression() {
    let folder = Folder::new();
    folder.succeeds("index - -o one", "17");
    folder.succeeds("build - -o bits", "5");
    let files =
        ["xz", "zst", "bz2"].map(|end| fixture(&format!("input/tests/fixtures/lines.{end}")));
    let padded = [gzip("3\n17\n".repeat(100)), vec![0; 512]].concat();
    for file in files.iter().chain([&padded]) {
        folder.write("file", file);
        folder.succeeds("index file -o x", "");
        assert_eq!(folder.succeeds("search x 17 --count", ""), "100\n");
        let alternating = "0\n1\n".repeat(100);
        assert_eq!(
            folder.succeeds("search one --count --patterns file", ""),
            alternating
        );
        assert_eq!(folder.succeeds("query bits rank1", file), alternating);
        folder.succeeds("build file -o x", "");
        assert_eq!(folder.succeeds("dump x", ""), "3\n17\n");

        folder.succeeds("index file -o x --raw", "");
        assert_eq!(&folder.run("extract x file", "").stdout, file);
        folder.write("file", &file[..20]);
        folder.fails("index file -o x", "", 1, "truncated");
        folder.fails("search one --patterns file", "", 1, "truncated");
    }
    folder.write("one.gz", gzip(folder.read("one")));
    assert_eq!(folder.succeeds("search one.gz 7 --count", ""), "1\n");
    assert_eq!(folder.succeeds("dump -", gzip(folder.read("bits"))), "5\n");
}

#[test]
fn other_containers_are_refused_by_name_and_skipped_in_a_folder() {
    let folder = fish("");
    fs::create_dir(folder.0.path().join("d")).unwrap();
    folder.write("d/text", "PAR1 fish");
    let tar = [&b"a.txt"[..], &[0; 252], b"ustar fish"].concat();
    for (file, name) in [
        (b"PK\x03\x04\x14 fish".to_vec(), "a zip archive"),
        (folder.read("x"), "an index"),
        (gzip(tar), "a tar archive"),
        (gzip(b"BAM\x01 fish"), "a BAM"),
        (b"%PDF-1.7\n\x01 fish".to_vec(), "a PDF"),
    ] {
        folder.write("d/packed", file);
        folder.fails("index d/packed -o y", "", 1, name);
        folder.fails("index d/packed -o y --fasta", "", 1, name);
        folder.fails("search x --patterns d/packed", "", 1, name);
        let notes = folder.notes("index d -o y", "");
        assert!(
            notes.contains(&format!("skipped, as it is {name}")),
            "{notes}"
        );
        assert_eq!(folder.succeeds("search y fish --count", ""), "1\n");
    }
}

#[test]
fn utf16_is_decoded_and_other_bytes_are_not() {
    let folder = Folder::new();
    let text = "gr\u{fc}n \u{1f41f}\r\n".repeat(20_000);
    assert!(
        folder
            .notes("index - -o x", utf16(&text))
            .contains("UTF-16")
    );
    assert_eq!(folder.succeeds("search x \u{1f41f} --count", ""), "20000\n");
    assert!(folder.succeeds("extract x -", "") == text);
    for bytes in [
        &b"\xff\xfe\x01\xd8\x02\x99\x03"[..],
        b"a\0b\n",
        b"\xef\xbb\xbfa\r\n\xfc",
    ] {
        assert_eq!(folder.notes("index - -o x", bytes), "");
        assert_eq!(folder.run("extract x -", "").stdout, bytes);
    }
}

#[test]
fn files_and_folders_can_be_excluded() {
    let folder = Folder::new();
    fs::create_dir_all(folder.0.path().join("d/.git")).unwrap();
    for name in ["d/a.txt", "d/b.log", "d/.git/c.txt"] {
        folder.write(name, "x");
    }
    folder.write("d/cut.gz", &GZIP[..GZIP.len() - 6]);
    folder.fails("index d -o x", "", 1, "--exclude");
    for (globs, left) in [
        ("cut.gz", "d/.git/c.txt d/a.txt d/b.log"),
        ("d/cut.gz --exclude *.txt", "d/b.log"),
        ("./d/cut.gz --exclude .git/", "d/a.txt d/b.log"),
        ("*.gz --exclude .* --exclude d/?.log", "d/a.txt"),
    ] {
        folder.succeeds(&format!("index ./d -o x --exclude {globs}"), "");
        let listed = folder
            .succeeds("search x x --documents", "")
            .replace("\\\\", "/");
        assert_eq!(listed.replace("\t1\n", " ").replace("./", "").trim(), left);
    }
    folder.fails("index d/a.txt -o x --exclude *.txt", "", 1, "no file");
    folder.fails("index d -o x --exclude [", "", 2, "--exclude");
}

#[test]
fn case_is_ignored_on_request() {
    let folder = fish(" --ignore-case");
    assert_eq!(folder.succeeds("search x Red", ""), "red\t0\tRED FISH\n");
}

#[test]
fn documents_are_listed_with_their_counts() {
    let folder = fish("");
    for (line, output) in [
        ("fish", "one\t2\nred\t1\n"),
        ("fish red two", "one\t3\nred\t2\n"),
        ("fish --limit 1", "one\t2\n"),
        ("cat", ""),
    ] {
        assert_eq!(
            folder.succeeds(&format!("search x --documents {line}"), ""),
            output
        );
    }
    assert_eq!(
        folder.json("search x red --documents --json", ""),
        json!([{"document": 2, "name": "red", "count": 1}])
    );
}

#[test]
fn fasta_joins_lines_and_ignores_case() {
    let folder = Folder::new();
    folder.write("a.fa", ">1 first\r\nACg\r\natT\r\n>2\r\nAC\r\n>2\r\nTT");
    folder.write("b.fa.gz", GZIP);
    folder.succeeds("index a.fa b.fa.gz -o x --fasta", "");
    assert_eq!(
        folder.succeeds("search x GaT", ""),
        "1\t2\tACGATT\nz\t1\tGGAT\n"
    );
    assert_eq!(
        folder.succeeds("search x t --limit 1", ""),
        "1\t4\tACGATT\n"
    );
    assert_eq!(folder.succeeds("search x first TTAC --count", ""), "0\n0\n");
    assert_eq!(folder.succeeds("extract x 1", ""), "ACGATT");
    assert_eq!(folder.succeeds("extract x 1 --number", ""), "AC");
    folder.fails("extract x 0", "", 1, "no document is named `0`");
    folder.fails("extract x 2", "", 1, "documents 1 and 2");
    folder.fails(
        "index - -o y --fasta",
        "\nACGT\n",
        1,
        "line 2: this is not FASTA",
    );
    folder.fails("index - -o y --fasta", "", 1, "no FASTA record");
}

#[test]
fn mistakes_name_their_cause_and_leave_the_index_whole() {
    let folder = fish("");
    let before = folder.read("x");
    folder.write("cut.gz", &GZIP[..GZIP.len() - 6]);
    folder.write("cut", &before[..before.len() - 64]);
    folder.succeeds("build - -o bits", "3");
    for (line, code, cause) in [
        ("index one missing -o x", 3, "missing"),
        ("index one cut.gz -o x", 1, "cut.gz"),
        ("index one -o one", 2, "is the input"),
        ("search one fish", 1, "`pbits index`"),
        ("search bits fish", 1, "`dense`"),
        ("search cut fish", 1, "truncated"),
        ("search x fish --limit -1", 2, "negative"),
        ("query x rank1 0", 1, "`pbits search`"),
        ("extract x blue", 1, "no document is named `blue`"),
        ("extract x 3", 1, "there are 3"),
        ("extract x red 2..9", 1, "has 8 bytes"),
        ("extract x red 9..", 1, "has 8 bytes"),
        ("extract x red 3..2", 2, "ends before"),
        ("extract x red 3-5", 2, "10..20"),
    ] {
        folder.fails(line, "", code, cause);
    }
    assert_eq!(folder.read("x"), before);
}

/// The file is sparse, so it costs nothing unless it is read.
#[test]
#[cfg(unix)]
fn a_text_beyond_memory_is_refused_unread() {
    let folder = Folder::new();
    let file = fs::File::create(folder.0.path().join("huge")).unwrap();
    file.set_len(1 << 40).unwrap();
    folder.fails("index huge -o x", "", 4, "too large");
}

#[test]
fn files_pass_between_pbits_and_the_library() {
    let folder = fish("");
    let index = FmIndex::from_bytes(&folder.read("x")).unwrap();
    assert_eq!(
        (index.count(b"fish"), index.document_name(2)),
        (3, Some(&b"red"[..]))
    );
    let unnamed = FmIndex::from_documents(["ab", "bc"]).unwrap().to_bytes();
    assert_eq!(
        folder.succeeds("search - b", &unnamed),
        "0\t1\tab\n1\t0\tbc\n"
    );
    assert_eq!(folder.succeeds("extract - 1", &unnamed), "bc");
}

#[test]
fn info_describes_every_kind() {
    let folder = Folder::new();
    for (file, fields, words) in [
        (
            WaveletMatrix::<RrrBitVec>::from_slice(&[5u8, 1]).to_bytes(),
            json!({"kind": "wavelet", "len": 2, "levels": 3, "level_kind": "rrr"}),
            "3, rrr",
        ),
        (
            pareto_bits::EliasFano::new([3, 7, 7]).unwrap().to_bytes(),
            json!({"kind": "elias-fano", "len": 3, "first": 3, "last": 7}),
            "3 to 7",
        ),
        (
            WaveletTree::new(b"aabc").to_bytes(),
            json!({"kind": "wavelet-tree", "len": 4, "distinct": 3, "entropy": 1.5}),
            "1.5000 bits per symbol",
        ),
        (
            FmIndex::from_documents(["a"; 23]).unwrap().to_bytes(),
            json!({"kind": "fm-index", "len": 23, "sample_rate": 32, "ignores_case": false}),
            "and 3 more",
        ),
    ] {
        folder.write("x", &file);
        let info = folder.json("info x --json", "");
        for (name, value) in fields.as_object().unwrap() {
            assert_eq!(&info[name], value, "{info}");
        }
        let components = info["components"].as_object().unwrap().values();
        assert_eq!(
            components.map(|bytes| bytes.as_u64()).sum::<Option<u64>>(),
            info["bytes"].as_u64()
        );
        assert!(folder.succeeds("info -", &file).contains(words));
    }
}
