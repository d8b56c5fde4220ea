//! The program, run as a user runs it.

mod synthetic;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pareto_bits_samples::{Contestant, Experiment, Recording, Results, Samples};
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

    fn publish(
        &self,
        machine: &str,
        experiment: Experiment,
        samples: &(impl Clone + Into<Recording>),
    ) {
        Results::new(self.path("results"))
            .record(machine, experiment, &samples.clone().into())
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
        !paper.contains("DenseBitVec") && paper.ends_with("index.html\n"),
        "{paper}"
    );
    assert_has(&paper, "and 3 not measured.");
    let field = project.report("out", &["--summary", "compare"]).unwrap();
    assert!(
        field.contains("DenseBitVec") && !field.contains("claims"),
        "{field}"
    );
}

#[test]
fn samples_of_the_first_layout_are_still_reported() {
    let project = Project::new();
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/first-layout");
    for (path, bytes) in contents(&fixture) {
        let copy = project.path("results").join(path);
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::write(copy, bytes).unwrap();
    }
    assert_has(
        &project.report("out", &[]).unwrap(),
        "These samples have the first layout",
    );
    assert_has(
        &project.read("out/paper-tables/table-4-select.md"),
        "| Fast (as published) | 1.141 | 1.142 | 1.204 | 44.48 | 80.0 ± 2.4 |",
    );
    assert_has(
        &project.read("README.md"),
        "| DenseBitVec (ours) | 1.040 | **2.12** | **8.69** |",
    );
    assert_links_lead_somewhere(&project.path("out"));
}

fn small_field(file_name: &str) -> Samples {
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
        "As published, 13 of 14 claims hold and 1 does not hold.",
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
        22
    );
    assert!(files.len() <= 110 && !files.contains_key(Path::new("paper-tables/machines.md")));
    assert_links_lead_somewhere(&project.path("a"));
    let index = project.read("a/paper-tables/index.html");
    assert_eq!(index.matches("<img ").count(), 5);
    assert_eq!(
        index.matches(" src=").count(),
        index.matches(" src=\"data:").count()
    );
    assert_has(&index, "2.50 ns against 14.0 on Block (the paper has 2.37)");
    assert!(
        String::from_utf8_lossy(&files[Path::new("figures/pareto.pdf")])
            .contains("DejaVuSansCondensed")
    );
    assert_has(&project.read("a/figures/pareto.svg"), "Dense (ours)");
    assert_has(
        &project.read("a/paper-tables/table-4-select.md"),
        "| Fast (tuned) | 1.141 | 1.141 | 1.203 | 44.48 | 44.5 ± 0.0 | 3.74× | 3.74× ",
    );
    assert_has(
        &project.read("a/paper-tables/field/run.md"),
        "RoaringBitmap/CRoaring",
    );
    assert_has(
        &project.read("a/paper-tables/field/README.md"),
        "survives in 2 of 4 workloads and fails in 2",
    );
    assert_has(
        &project.read("a/paper-tables/field/README.md"),
        "| 1M bits, 50% ones | quadrank BiRank (1.03, 54.8 ns) | sux SelectAdaptConst (1.53, 2.00 ns) |",
    );
    assert!(
        readme.starts_with("Top\n")
            && readme.ends_with("\nBottom\n")
            && !readme.contains("old verdicts")
    );
    assert_has(
        &readme,
        "| DenseBitVec (ours) | 1.036 | 2.00 | 5.00 | 2.00 | 5.00 |",
    );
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
    synthetic::remove(&mut samples.samples, Contestant::is_sdsl);
    project.publish("first", Experiment::Paper, &samples);
    assert_has(&project.report("out", &[]).unwrap(), "SDSL did not run");
    let table = project.read("out/paper-tables/table-1-rank-by-size.csv");
    assert!(
        table.starts_with("Structure,\"12,345, ours\"") && !table.contains("paper"),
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
    assert_has(&project.read("README.md"), "old verdicts");

    fs::write(project.path("out/figures/mine.svg"), "mine").unwrap();
    project.publish("first", Experiment::Compare, &Samples::default());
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
    project.publish("first", Experiment::Compare, &Samples::default());
    project.publish("first", Experiment::Paper, &synthetic::paper(&[1_000_000]));
    let mut second = synthetic::paper(&[1_000_000]);
    second.samples.machine.cpu = "Other CPU".into();
    synthetic::scale_times(&mut second.samples, 2.0, |_| true);
    project.publish("second", Experiment::Paper, &second);
    let summary = project.report("out", &[]).unwrap();
    assert_has(&summary, "The paper's claims, on Other CPU");
    assert_has(
        &summary,
        "from the results of first, since second has no such run",
    );
    assert_has(
        &project.read("out/paper-tables/machines.md"),
        "| Dense | 1.90 ± 0.00 | 9.00 ± 0.00 | 3.80 ± 0.00 | 18.0 ± 0.0 |",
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
        project.read(timings).replacen("select1", "selekt", 1),
    )
    .unwrap();
    let error = project.report("out", &[]).unwrap_err();
    assert!(
        error.contains("timings.csv") && error.contains("line 12"),
        "{error}"
    );
    assert!(!project.path("out").exists());
}
