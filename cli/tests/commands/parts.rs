//! An input that exceeds the budget is built in parts, which answer as one index does.

use pareto_bits::{FmIndex, Persist, Records};

use crate::{Folder, fixture};

/// Records of random lengths. Some are empty, some have no name, and some are read in several pieces.
fn records(count: usize, longest: usize) -> String {
    let mut random = fastrand::Rng::with_seed(7);
    let mut file = String::new();
    for number in 0..count {
        file += &if number % 7 == 3 {
            ">\n".into()
        } else {
            format!(">r{number}\n")
        };
        let len = if number % 5 == 4 {
            0
        } else {
            random.usize(longest / 2..longest)
        };
        file.extend((0..len).map(|_| random.choice(['A', 'C', 'G', 'T']).unwrap()));
        file.push('\n');
    }
    file
}

#[test]
fn any_budget_and_any_threads_give_the_answers_of_one_index() {
    let folder = Folder::new();
    for (file, pattern, choices) in [
        (
            records(40, 300),
            "ACG",
            &["--memory 2500", "--memory 9k --threads 3", "--threads 64"][..],
        ),
        (records(4, 150_000), "ACGTACG", &["--memory 1.5MiB --small"]),
    ] {
        folder.write("file", file);
        folder.succeeds("index file -o one --fasta", "");
        let answers = |index: &str| {
            [
                format!("search {index} {pattern} TTTTTTT"),
                format!("search {index} {pattern} --both-strands --limit 50 --json"),
                format!("search {index} A --limit 100"),
                format!("search {index} {pattern} A --count --both-strands"),
                format!("search {index} {pattern} --documents --limit 30 --json"),
                format!("extract {index} r2 5..90"),
                format!("extract {index} 3 ..99"),
            ]
            .map(|line| folder.succeeds(&line, ""))
        };
        let (expected, one) = (answers("one"), folder.json("info one --json", ""));
        for choice in choices {
            folder.succeeds(&format!("index file -o x --fasta {choice}"), "");
            assert!(answers("x") == expected, "{choice}");
            let info = folder.json("info x --json", "");
            assert!(info["parts"].as_u64() > Some(1), "{choice}");
            assert!(info["documents"] == one["documents"] && info["len"] == one["len"]);
        }
    }
}

#[test]
fn an_input_that_fits_gives_the_ordinary_file() {
    let folder = Folder::new();
    folder.write("a", "one fish");
    folder.write("b", "two fish");
    let built = FmIndex::builder().build_named([("a", "one fish"), ("b", "two fish")]);
    let expected = built.unwrap().to_bytes();
    for line in [
        "index a b -o x",
        "index a b -o x --memory 1k",
        "index a b -o x --memory 9PB",
    ] {
        folder.succeeds(line, "");
        assert!(folder.read("x") == expected, "{line}");
    }
}

#[test]
fn a_document_that_cannot_fit_is_named_and_the_old_index_kept() {
    let folder = Folder::new();
    folder.write("x", "old");
    let file = format!("{}>chr1\n{}\n", records(30, 100), "A".repeat(500));
    folder.fails(
        "index - -o x --fasta --memory 2k",
        &file,
        4,
        "`chr1` is too large",
    );
    folder.fails("index - -o x --memory 2k", &file, 4, "Raise --memory");
    folder.fails("index - -o x --memory lots", "", 2, "4GiB");
    folder.fails("index - -o x --threads 0", "", 2, "--threads");
    assert_eq!(
        (folder.names(), folder.read("x")),
        (vec!["x".into()], b"old".into())
    );
}

/// The file holds `one fish`, `two fish` and `red fish` in three parts, and is never written again.
#[test]
fn stored_parts_open_whole_or_not_at_all() {
    let (folder, file) = (Folder::new(), fixture("tests/fixtures/parts.pbits"));
    let listed = "one\t1\ntwo\t1\nred\t1\n";
    assert_eq!(folder.succeeds("search - fish --documents", &file), listed);
    assert_eq!(folder.succeeds("extract - 2", &file), "red fish");

    let (mut records, mut end, mut counts) = (Records::new(file.clone()).unwrap(), 0, Vec::new());
    while !records.is_empty() {
        folder.write("cut", &file[..end]);
        folder.fails("search cut fish", "", 1, "truncated");
        assert_eq!(folder.run("info -", &file[..end]).status.code(), Some(1));
        let record: FmIndex = records.read().unwrap();
        counts.push(record.count(b"fish"));
        end += record.to_bytes().len();
    }
    assert_eq!(counts, [0, 1, 1, 1, 0]);

    let folded = FmIndex::builder()
        .ignore_ascii_case(true)
        .build(["a"])
        .unwrap();
    folder.write("joined", [&file[..], &folded.to_bytes()].concat());
    folder.fails("search joined fish", "", 1, "different options");
    folder.write("joined", [&file[..], b"text"].concat());
    folder.fails("search joined fish", "", 1, "damaged");
}
