//! Following an error's advice gives the right index.

use crate::Folder;

/// Builds from `input`, which must fail, and returns the message.
#[track_caller]
fn refusal(folder: &Folder, input: impl AsRef<[u8]>, options: &str) -> String {
    folder.write("input", input);
    let output = folder.run(format!("build input -o x {options}").trim(), "");
    assert!(matches!(output.status.code(), Some(1 | 4)));
    String::from_utf8(output.stderr).unwrap()
}

#[track_caller]
fn ones(folder: &Folder, options: &str) -> String {
    folder.succeeds(format!("build input -o x {options}").trim(), "");
    folder.succeeds("dump x", "").trim().replace('\n', " ")
}

#[test]
fn an_advised_option_gives_the_right_ones() {
    let folder = Folder::new();
    // The input, the options that fail, the advice with any argument after `=`, and the ones.
    for (input, options, advice, expected) in [
        ("a,b\n1,0\n0,0\n1,1", "--format bits", "--column=b", "2"),
        ("id;row\na;3\nb;17", "", "--column=row", "3 17"),
        ("0 3\n1 17", "", "--column=2", "3 17"),
        ("3,a\n17,b", "", "--column=1", "3 17"),
        ("0,1\n1,0\n2,1", "--format bits", "--column=2", "0 2"),
        (",pos\n4,3\n9,17", "", "--column=pos", "3 17"),
        ("+---+\n| p |\n+---+\n| 3 |\n+---+", "", "--column=p", "3"),
        (" p\n---\n 3\n(1 row)", "", "--column=1", "3"),
        ("id,2024\n1,3\n2,17", "--column 2", "--header", "3 17"),
        ("x,3\n5,17", "--column 2", "--no-header", "3 17"),
        ("#a,3\nb,17", "--column 2", "--no-header", "3 17"),
        (
            "0,1,2\n0,0,1\n1,1,0",
            "--format bits --column 2",
            "--header",
            "1",
        ),
        ("3,a;5\n17,b;6", "--column 1", "--delimiter=,", "3 17"),
        ("a:3\nb:17", "--column 2", "--delimiter=:", "3 17"),
        (
            "x\n1 234\n2 345",
            "--column x",
            "--delimiter=space",
            "234 345",
        ),
        ("┌───┐\n│ p │\n├───┤\n│ 3 │\n└───┘", "", "--column=p", "3"),
        ("10-12\n20", "", "--format ranges", "10 11 12 20"),
        ("0110", "", "--format bits", "1 2"),
        ("0.0e+00\n1.0e+00\n1.0e+00", "", "--format bits", "1 2"),
        ("flag\nFalse\nTrue", "", "--format bits", "1"),
        ("\x01\x02", "", "--format raw", "0 9"),
        ("pos\n", "", "--len=5", ""),
        #[cfg(target_pointer_width = "64")]
        ("1099511627775", "", "--kind compressed", "1099511627775"),
    ] {
        let message = refusal(&folder, input, options);
        assert!(
            message.contains(advice.split('=').next().unwrap()),
            "{message}"
        );
        assert_eq!(
            ones(&folder, &format!("{advice} {options}")),
            expected,
            "{input:?}"
        );
    }
}

#[test]
fn an_advised_edit_gives_the_right_ones() {
    let folder = Folder::new();
    for (input, options, advice, edited, expected) in [
        ("1,234", "", "inside [ ]", "[1,234]", "1 234"),
        ("3,4\n5,6", "", "one pair of [ ]", "[3,4\n5,6]", "3 4 5 6"),
        ("a,b\n3,4", "", "one pair of [ ]", "a,b\n[3,4]", "3 4"),
        (
            "t,f\nf,t",
            "--format bits",
            "one pair of [ ]",
            "[t,f\nf,t]",
            "0 3",
        ),
        ("1101", "", "inside [ ]", "[1101]", "1101"),
        ("Table 1\n3", "", "with `#`", "#Table 1\n3", "3"),
        (
            "Mask\nflag\n0\n1",
            "--format bits",
            "with `#`",
            "#Mask\nflag\n0\n1",
            "1",
        ),
        ("[1]  3 17", "", "remove every index", "  3 17", "3 17"),
        ("sep=;\np\n3,00", "", "without decimals", "sep=;\np\n3", "3"),
        (
            "f\n1\n\"\"\n1",
            "--format bits",
            "Fill in",
            "f\n1\n0\n1",
            "0 2",
        ),
        (
            "#a,3\nb,4",
            "--column 2",
            "in quotes",
            "\"#a\",3\nb,4",
            "3 4",
        ),
        ("#a,3\nb,4", "--column 2", "space after", "# a,3\nb,4", "4"),
        (
            "1,2\n5,6",
            "--format ranges",
            "as `10-12`",
            "1-2\n5-6",
            "1 2 5 6",
        ),
    ] {
        let message = refusal(&folder, input, options);
        assert!(message.contains(advice), "{message}");
        folder.write("input", edited);
        assert_eq!(ones(&folder, options), expected, "{edited:?}");
    }
}

#[test]
#[cfg(unix)]
fn the_advised_command_turns_bed_intervals_into_ranges() {
    let folder = Folder::new();
    let message = refusal(
        &folder,
        "chr1\t10\t12\nchr2\t0\t5\nchr1\t7\t7\nchr1\t20\t21\n",
        "",
    );
    let command = message
        .split('`')
        .find(|part| part.starts_with("awk"))
        .unwrap();
    let mut shell = std::process::Command::new("sh");
    shell
        .current_dir(folder.0.path())
        .args(["-c", &format!("{command} input")]);
    folder.write("input", shell.output().unwrap().stdout);
    assert!(message.contains("--format ranges"));
    assert_eq!(ones(&folder, "--format ranges"), "10 11 20");
}
