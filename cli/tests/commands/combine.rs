//! `pbits combine`, and the note on compressed files of version 1.

use crate::{Folder, KINDS, fixture, gzip};

/// The compressed indexes `a`, `b` and `c`, of three lengths.
fn three_files() -> Folder {
    let folder = Folder::new();
    for (name, ones) in [("a", "1-6,100"), ("b", "2-3,5,200"), ("c", "3-5,9")] {
        let line = format!("build - -o {name} --kind compressed --format ranges");
        folder.succeeds(&line, ones);
    }
    folder
}

fn ranges(folder: &Folder, name: &str) -> String {
    let lines = folder.succeeds(&format!("dump {name} --format ranges"), "");
    Vec::from_iter(lines.lines()).join(",")
}

#[test]
fn each_operator_takes_any_number_of_files() {
    let folder = three_files();
    for (operands, expected, len) in [
        ("and a b", "2-3,5", 201),
        ("and a b c", "3,5", 201),
        ("or c a", "1-6,9,100", 101),
        ("or a b c", "1-6,9,100,200", 201),
        ("xor a b c", "1,3,5-6,9,100,200", 201),
        ("xor a a", "", 101),
        ("minus b a", "200", 201),
        ("minus a b c", "1,6,100", 201),
        ("minus a c b b c", "1,6,100", 201),
        ("minus c", "3-5,9", 10),
    ] {
        assert_eq!(folder.notes(&format!("combine {operands} -o x"), ""), "");
        assert_eq!(ranges(&folder, "x"), expected, "{operands}");
        let info = folder.json("info x --json", "");
        assert!(info["kind"] == "compressed" && info["len"] == len);
    }
}

#[test]
fn operands_may_be_of_any_kind_and_come_through_a_pipe() {
    let folder = three_files();
    for kind in KINDS {
        folder.succeeds(&format!("build b -o other --kind {kind}"), "");
        let output = folder.run("combine minus a - -o -", gzip(folder.read("other")));
        folder.write("x", output.stdout);
        assert_eq!(ranges(&folder, "x"), "1,4,6,100", "{kind}");
    }
}

#[test]
fn the_greatest_length_is_combined_without_plain_bits() {
    let (folder, last) = (three_files(), usize::MAX - 1);
    let line = "build - -o all --kind compressed --format ranges";
    folder.succeeds(line, format!("0-{last}"));
    folder.succeeds("combine minus all c -o x", "");
    assert_eq!(ranges(&folder, "x"), format!("0-2,6-8,10-{last}"));
}

#[test]
fn a_bad_operand_is_named_and_the_old_output_stays() {
    let folder = three_files();
    folder.write("x", "old");
    folder.write("list", "3,17");
    folder.write("cut", &folder.read("a")[..40]);
    folder.write("sorted", fixture("../tests/fixtures/elias-fano.pbits"));
    for (line, code, cause) in [
        ("combine and a list -o x", 1, "`pbits build`"),
        ("combine and a cut -o x", 1, "cut: "),
        ("combine or a sorted -o x", 1, "only bit vectors"),
        ("combine or a missing -o x", 3, "missing: "),
        ("combine or a b -o b", 2, "is the input"),
        ("combine or - - -o x", 2, "only once"),
        ("combine or -o x", 2, "<FILE>"),
        ("combine nand a b -o x", 2, "minus"),
    ] {
        folder.fails(line, "", code, cause);
    }
    assert_eq!(folder.read("x"), b"old");
}

#[test]
fn a_compressed_file_of_version_1_gets_a_note_whose_command_converts_it() {
    let folder = Folder::new();
    let old = fixture("../tests/fixtures/compressed-1/regions.pbits");
    folder.write("old", &old);
    let command = "build old -o new.pbits --kind compressed";
    for line in [
        "info old",
        "query old get 1",
        "dump old",
        "combine or old -o x",
    ] {
        let notes = folder.notes(line, "");
        assert!(notes.contains("version 1") && notes.contains(&format!("`pbits {command}`")));
    }
    assert_eq!(folder.notes(command, ""), "");
    assert_eq!(folder.notes("info new.pbits", ""), "");
    let bits = |name| folder.succeeds(&format!("dump {name} --format bits"), "");
    assert_eq!(bits("old"), bits("new.pbits"));

    folder.write("it's", &old);
    folder.write("new.pbits", &old);
    for (line, command) in [
        ("info it's", r"build 'it'\''s' -o new.pbits "),
        ("info new.pbits", "build new.pbits -o newer.pbits "),
    ] {
        assert!(folder.notes(line, "").contains(command));
    }

    // Version 1 is the current one for the other kinds.
    folder.write("dense", fixture("../tests/fixtures/dense.pbits"));
    assert_eq!(folder.notes("info dense", ""), "");
}
