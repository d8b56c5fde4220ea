//! FASTA and FASTQ files as documents and as patterns, and the two strands.

use std::fs;

use serde_json::json;

use crate::{Folder, gzip, utf16};

const FASTA: &str = ">a first\nACGT\nTTGA\n>b\nGGCC\n";
const FASTQ: &str = "@a first\nACGTTTGA\n+\n@IIIIIII\n@b\nGGCC\n+b\n>>>>\n";

fn indexed(file: &str) -> Folder {
    let folder = Folder::new();
    folder.succeeds("index - -o x --fasta", file);
    folder
}

fn spellings() -> impl Iterator<Item = Vec<u8>> {
    [FASTA, FASTQ].into_iter().flat_map(|file| {
        let windows = file.replace('\n', "\r\n");
        [file.into(), gzip(file), utf16(&windows), gzip(utf16(file))]
    })
}

#[test]
fn every_spelling_gives_the_same_index_or_a_note_that_names_fasta() {
    let folder = indexed(FASTA);
    assert_eq!(folder.succeeds("search x GTTT", ""), "a\t2\tACGTTTGA\n");
    for file in spellings() {
        assert_eq!(folder.notes("index - -o y --fasta", &file), "");
        assert!(folder.read("y") == folder.read("x"));
        assert!(folder.notes("index - -o y", &file).contains("--fasta"));
    }
}

#[test]
fn a_file_of_records_gives_a_pattern_for_each() {
    let folder = indexed(FASTA);
    for file in spellings() {
        assert_eq!(
            folder.succeeds("search x --patterns - --context 0", file),
            "a\t0\tACGTTTGA\tACGTTTGA\nb\t0\tGGCC\tGGCC\n"
        );
    }
    assert!(
        folder
            .notes("search x --patterns -", ">q\nAC[GT]")
            .contains("each line is a pattern")
    );
    let wrapped = ">q\nACG\nTTT\n>empty\n";
    assert_eq!(
        folder.json("search x --patterns - --count --json", wrapped),
        json!([{"pattern": "ACGTTT", "pattern_name": "q", "count": 1}])
    );
    let notes = folder.notes("search x --patterns -", wrapped);
    assert!(
        notes.contains("--lines") && notes.contains("1 record without"),
        "{notes}"
    );
    assert_eq!(
        folder.succeeds("search x --patterns - --count --lines", wrapped),
        "0\n1\n1\n0\n"
    );
    assert_eq!(
        folder.succeeds("search x --patterns - --count", "> a quote\nGG or not"),
        "0\n0\n"
    );
}

#[test]
fn what_no_sequence_has_is_noted() {
    let folder = Folder::new();
    let notes = |file| folder.notes("index - -o x --fasta", file);
    assert!(notes(">a\n1 ACGT\n5 TTGA").contains("line 2: `1` is no base"));
    assert!(notes(">a\nACGT>b\nGGCC").contains("line 2"));
    assert_eq!(folder.succeeds("search x GGCC", ""), "b\t0\tGGCC\n");
}

#[test]
fn other_files_beside_a_genome_are_skipped() {
    let folder = Folder::new();
    fs::create_dir(folder.0.path().join("d")).unwrap();
    folder.write("d/ref.fa", FASTA);
    folder.write("d/ref.fa.fai", "a\t8\t9\t4\t5\nb\t4\t22\t4\t5\n");
    folder.write("d/ref.dict", "@HD\tVN:1.0\n@SQ\tSN:a\tLN:8\n");
    let notes = folder.notes("index d -o x --fasta", "");
    assert_eq!(
        notes.matches("skipped, as it is not FASTA").count(),
        2,
        "{notes}"
    );
    assert_eq!(
        folder.succeeds("search x G --documents", ""),
        "a\t2\nb\t2\n"
    );
    folder.fails(
        "index d/ref.fa.fai -o x --fasta",
        "",
        1,
        "line 1: this is not FASTA",
    );
}

#[test]
fn records_of_the_same_name_can_be_told_apart() {
    let folder = Folder::new();
    folder.write("a.fa", ">contig_1\nACGT");
    folder.write("b.fa", ">contig_1\nACGT");
    let notes = folder.notes("index a.fa b.fa -o x --fasta", "");
    assert!(
        notes.contains("`contig_1`") && notes.contains("--with-filename"),
        "{notes}"
    );
    assert_eq!(
        folder.notes("index a.fa b.fa -o x --fasta --with-filename", ""),
        ""
    );
    assert_eq!(
        folder.succeeds("search x CG", ""),
        "a.fa:contig_1\t1\tACGT\nb.fa:contig_1\t1\tACGT\n"
    );
    assert_eq!(folder.succeeds("extract x b.fa:contig_1", ""), "ACGT");
}

#[test]
fn the_other_strand_is_found_at_its_offset_on_the_written_one() {
    let folder = indexed(">a\nAACGGTTRA\n>b\nGAATTC\n");
    for (line, output) in [
        ("aac", "a\t0\tAAC\t+\na\t4\tGTT\t-\n"),
        ("aac --limit 1", "a\t0\tAAC\t+\n"),
        ("TYA", "a\t6\tTRA\t-\n"),
        ("GAATTC", "b\t0\tGAATTC\t+\nb\t0\tGAATTC\t-\n"),
        ("CCG CGGT", "a\t2\tCGG\tCCG\t-\na\t2\tCGGT\tCGGT\t+\n"),
        ("AAC CCG CCC --count", "2\n1\n0\n"),
        ("AA --documents", "a\t2\nb\t2\n"),
    ] {
        let line = format!("search x --both-strands --context 0 {line}");
        assert_eq!(folder.succeeds(&line, ""), output, "{line}");
    }
    assert_eq!(
        folder.json("search x CCG --both-strands --json", "")[0]["strand"],
        "-"
    );
    folder.fails("search x ACEG --both-strands", "", 1, "`E` is no base");

    let rna = indexed(">r\nCGUU\n");
    assert_eq!(
        rna.succeeds("search x AACG --both-strands", ""),
        "r\t0\tCGUU\t-\n"
    );
}

#[test]
fn many_patterns_keep_their_order_and_their_strands() {
    let folder = indexed(">a\nAACCC\n");
    let patterns = format!("{}GGG\nAA\n", "ACGT\n".repeat(20_000));
    folder.write("patterns", patterns);
    let search = |options| folder.succeeds(&format!("search x --patterns patterns {options}"), "");
    assert!(search("--both-strands --count") == format!("{}1\n1\n", "0\n".repeat(20_000)));
    assert_eq!(
        search("--both-strands"),
        "a\t0\tAACCC\tAA\t+\na\t2\tAACCC\tGGG\t-\n"
    );
}
