//! The program, run as a user runs it.

mod synthetic;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pareto_bits_samples::unstable::{ContestantId, Dataset, Skipped};
use pareto_bits_samples::{Experiment, Results};
use tempfile::TempDir;

const README: &str = "Top\n<!-- begin headline -->\nold headline\n<!-- end headline -->\n\
    <!-- begin verdicts -->\nold verdicts\n<!-- end verdicts -->\nBottom\n";

struct Project(TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(TempDir::new().unwrap());
        fs::write(project.path("README.md"), README).unwrap();
        project
    }

    fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    fn publish(&self, machine: &str, experiment: Experiment, samples: &Dataset) {
        Results::new(self.path("results"))
            .record_dataset(machine, experiment, samples)
            .unwrap();
    }

    /// The summary, or the error.
    fn report(&self, output: &str, options: &[&str]) -> Result<String, String> {
        let outcome = Command::new(env!("CARGO_BIN_EXE_pareto-bits-report"))
            .current_dir(self.0.path())
            .args([
                "--results",
                "results",
                "--readme",
                "README.md",
                "--output",
                output,
            ])
            .args(options)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if outcome.status.success() {
            Ok(text(outcome.stdout))
        } else {
            Err(text(outcome.stderr))
        }
    }
}

fn contents(root: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let (mut files, mut folders) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if path.is_dir() {
                folders.push(path);
            } else {
                files.insert(
                    path.strip_prefix(root).unwrap().to_owned(),
                    fs::read(path).unwrap(),
                );
            }
        }
    }
    files
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in:\n{text}");
}

/// Also checks that no page is long.
fn assert_links_lead_somewhere(root: &Path) {
    for (path, bytes) in contents(root) {
        let (opening, closing) = match path.extension().unwrap().to_str().unwrap() {
            "md" => ("](", ')'),
            "html" => ("href=\"", '"'),
            _ => continue,
        };
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.lines().count() <= 400, "{path:?} is too long");
        for rest in text
            .split(opening)
            .skip(1)
            .filter(|rest| !rest.starts_with('#'))
        {
            let target = rest.split(closing).next().unwrap();
            assert!(
                root.join(&path).with_file_name(target).exists(),
                "{path:?} links to {target}"
            );
        }
    }
}

#[test]
fn the_summary_of_a_run_shows_only_what_it_measured() {
    let project = Project::new();
    project.publish(
        "first",
        Experiment::Compare,
        &synthetic::field(&[(1_000_000, 50.0)], "list.txt"),
    );
    project.publish("first", Experiment::Paper, &synthetic::paper(&[1_000_000]));
    let paper = project.report("out", &["--summary", "paper"]).unwrap();
    assert!(
        !paper.contains("Dense") && paper.ends_with("index.html\n"),
        "{paper}"
    );
    assert!(!paper.contains("goals"), "{paper}");
    let field = project.report("out", &["--summary", "compare"]).unwrap();
    assert!(
        field.contains("Dense") && !field.contains("claims"),
        "{field}"
    );
    assert_has(&field, "Design goals: ");
}

/// The summary and the project, after a report on the fixture of this layout.
fn report_on_fixture(layout: &str) -> (String, Project) {
    let project = Project::new();
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    for (path, bytes) in contents(&fixtures.join(layout)) {
        let copy = project.path("results").join(path);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, bytes).unwrap();
    }
    let summary = project.report("out", &[]).unwrap();
    assert_links_lead_somewhere(&project.path("out"));
    (summary, project)
}

#[test]
fn samples_of_the_first_layout_are_still_reported() {
    let (summary, project) = report_on_fixture("first-layout");
    assert_has(&summary, "These samples have the first layout");
    assert_has(
        &project.read("out/paper-tables/table-4-select.md"),
        "| Fast (as published) | 1.141 | 1.142 | 44.48 | 78.4 | 3.74× | 2.56× |",
    );
    assert_has(&project.read("README.md"), "| Dense | 1.040 | **2.1");
}

#[test]
fn samples_of_the_second_layout_are_still_reported() {
    let (_, project) = report_on_fixture("second-layout");
    assert_has(
        &project.read("out/paper-tables/table-4-select.md"),
        "| Fast (as published) | 1.141 | 1.142 | 44.48 | ",
    );
    assert_has(
        &project.read("out/paper-tables/verdicts.csv"),
        "The rank directories cost 6.25% in Block and 7.81% in Fast,",
    );
    assert_has(&project.read("README.md"), "| x86-64-v2 | Dense | 1.040 | ");
}

#[test]
fn every_summary_names_the_rivals_that_were_absent_or_slowed() {
    let project = Project::new();
    let mut samples = synthetic::field(&[(1_000_000, 50.0)], "list.txt");
    (samples.machine.arch, samples.machine.os) = ("aarch64".into(), "macos".into());
    samples
        .timings
        .retain(|row| row.contestant != ContestantId::QUADRANK);
    let (contestant, reason) = (Some(ContestantId::QUADRANK), "it needs AVX2".into());
    samples.skipped.push(Skipped {
        input: None,
        contestant,
        build: None,
        operation: None,
        reason,
    });
    project.publish("mac", Experiment::Compare, &samples);
    let summary = project.report("out", &[]).unwrap();
    let pages = [
        "README.md",
        "out/paper-tables/field/index.html",
        "out/paper-tables/field/README.md",
        "out/paper-tables/targets.md",
    ];
    for text in pages
        .map(|page| project.read(page))
        .iter()
        .chain([&summary])
    {
        assert_has(text, "larger than they are: quadrank BiRank.");
        assert_has(text, "bitm 101111 without pdep in select");
    }
}

fn small_field(file_name: &str) -> Dataset {
    synthetic::field(
        &[(1_000_000, 1.0), (1_000_000, 50.0), (4_000_000_000, 50.0)],
        file_name,
    )
}

#[test]
fn both_experiments_give_the_same_bytes_twice() {
    let project = Project::new();
    project.publish(
        "first",
        Experiment::Paper,
        &synthetic::paper(&synthetic::SIZES),
    );
    project.publish(
        "first",
        Experiment::Compare,
        &small_field("census1881.csv68.txt"),
    );
    assert_has(
        &project.report("a", &[]).unwrap(),
        "With fresh queries, 23 of 24 claims hold and 1 does not hold.",
    );
    let readme = project.read("README.md");
    project.report("b", &[]).unwrap();
    let files = contents(&project.path("a"));
    assert!(files == contents(&project.path("b")));
    assert_eq!(readme, project.read("README.md"));

    assert_eq!(
        files
            .keys()
            .filter(|path| path.starts_with("figures"))
            .count(),
        26
    );
    assert!(files.len() <= 110 && !files.contains_key(Path::new("paper-tables/machines.md")));
    assert_links_lead_somewhere(&project.path("a"));
    let index = project.read("a/paper-tables/index.html");
    assert_eq!(index.matches("<img ").count(), 7);
    assert_eq!(
        index.matches(" src=").count(),
        index.matches(" src=\"data:").count()
    );
    assert_has(&index, "This run has 1.44× on fresh queries");
    assert_eq!(index.matches("<summary class=").count(), 24 + 18);
    assert_has(
        &project.read("a/paper-tables/verdicts.csv"),
        "No.,Claim,\"Verdict, fresh queries\",\"Verdict, repeated queries\",",
    );
    assert!(
        String::from_utf8_lossy(&files[Path::new("figures/pareto.pdf")])
            .contains("DejaVuSansCondensed")
    );
    let [figure_1, ours] =
        ["pareto", "pareto-ours"].map(|name| project.read(&format!("a/figures/{name}.svg")));
    assert!(figure_1.contains("Fast (as published)") && figure_1.contains("Faint marks"));
    assert!(!figure_1.contains("Dense") && !figure_1.contains("tuned") && ours.contains("Dense"));
    assert_has(
        &project.read("a/paper-tables/table-4-select.md"),
        "| Fast (as published) | 1.141 | 1.141 | 44.48 | 44.5 | 44.5 | 3.74× | 3.74× | 3.74× |",
    );
    assert_has(
        &project.read("a/paper-tables/field/index.html"),
        "CRoaring (Apache-2.0 or MIT)",
    );
    assert_has(
        &project.read("a/paper-tables/field/README.md"),
        "| select | RRR, Fast, Block | Fast (120), Block (150), RRR (600) | **no** |",
    );
    assert_has(
        &project.read("a/paper-tables/field/which-to-pick.csv"),
        r#""1M bits, 50% ones","quadrank BiRank (1.03, 54.8 ns)","sux SelectAdaptConst (1.53, 2.00 ns)""#,
    );
    assert!(
        readme.starts_with("Top\n")
            && readme.ends_with("\nBottom\n")
            && !readme.contains("old verdicts")
    );
    assert_has(&readme, "| Dense | 1.036 | 2.00 | 5.00 | 2.00 | 5.00 |");
    assert_has(
        &project.read("a/paper-tables/field/README.md"),
        "| Wavelet over Dense | rank | 2 of 2 | 1.25×",
    );
    assert_has(&readme, "4G bits (beyond cache)");
}

#[test]
fn an_unusual_paper_run_without_sdsl_quotes_nothing_from_the_paper() {
    let project = Project::new();
    let mut samples = synthetic::paper(&[12_345]);
    synthetic::remove_sdsl(&mut samples);
    project.publish("first", Experiment::Paper, &samples);
    assert_has(&project.report("out", &[]).unwrap(), "SDSL did not run");
    let table = project.read("out/paper-tables/table-1-rank-by-size.csv");
    assert!(
        table.starts_with("Bits,\"Fastest stand-in, fresh\"") && !table.contains("paper"),
        "{table}"
    );
    assert_has(&project.read("README.md"), "old headline");
}

#[test]
fn a_new_report_removes_only_its_own_stale_files() {
    let project = Project::new();
    project.publish(
        "first",
        Experiment::Compare,
        &synthetic::field(&[(1000, 0.0), (1000, 100.0)], "a<b>&\"c\"_%\u{1}漢.txt"),
    );
    project.report("out", &[]).unwrap();
    assert_has(
        &project.read("out/figures/field-real-rank.svg"),
        "a&lt;b&gt;&amp;",
    );
    let page = project.read("out/paper-tables/field/index.html");
    assert!(page.contains("a&lt;b&gt;&amp;") && !page.contains("<b>"));
    assert_has(&project.read("README.md"), "old verdicts");

    fs::write(project.path("out/figures/mine.svg"), "mine").unwrap();
    project.publish("first", Experiment::Compare, &Dataset::default());
    project.report("out", &[]).unwrap();
    assert_eq!(
        contents(&project.path("out/figures"))
            .into_keys()
            .collect::<Vec<_>>(),
        [Path::new("mine.svg")]
    );
}

#[test]
fn a_second_machine_joins_the_first() {
    let project = Project::new();
    project.publish("first", Experiment::Compare, &Dataset::default());
    project.publish("first", Experiment::Paper, &synthetic::paper(&[1_000_000]));
    let mut second = synthetic::paper(&[1_000_000]);
    second.machine.cpu = "Other CPU".into();
    synthetic::scale_times(&mut second, 2.0, |_| true);
    project.publish("second", Experiment::Paper, &second);
    let summary = project.report("out", &[]).unwrap();
    assert_has(&summary, "The paper's claims, on Other CPU");
    assert_has(
        &summary,
        "from the results of first, since second has no such run",
    );
    assert_has(
        &project.read("out/paper-tables/machines.md"),
        "| Dense | 1.90 | 9.00 | 3.80 | 18.0 |",
    );
}

#[test]
fn bad_input_is_named_and_nothing_is_written() {
    let project = Project::new();
    assert_has(&project.report("out", &[]).unwrap_err(), "results");
    project.publish("first", Experiment::Paper, &synthetic::paper(&[1000]));
    assert_has(
        &project.report("out", &["--machine", "other"]).unwrap_err(),
        "no machine \"other\", only: first",
    );

    fs::write(project.path("README.md"), "<!-- begin verdicts -->").unwrap();
    assert_has(
        &project.report("out", &[]).unwrap_err(),
        "README.md: there should be one",
    );

    let timings = "results/first/paper/timings.csv";
    fs::write(
        project.path(timings),
        project.read(timings).replacen("native", "naive", 1),
    )
    .unwrap();
    let error = project.report("out", &[]).unwrap_err();
    assert!(
        error.contains("timings.csv") && error.contains("line 2"),
        "{error}"
    );
    assert!(!project.path("out").exists());
}
