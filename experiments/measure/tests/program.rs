//! The program from the outside, on tiny inputs. No test looks at a time.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::sync::Mutex;
use std::time::Duration;
use std::{env, fs, thread};

use pareto_bits_samples::unstable::{ContestantId, Dataset, ModeId};

const PROGRAM: &str = env!("CARGO_BIN_EXE_pareto-bits-measure");
const CACHE: [&str; 2] = ["--cache", env!("CARGO_TARGET_TMPDIR")];

/// Held by the tests that share one SDSL driver, so that only the first compiles it.
static DRIVER: Mutex<()> = Mutex::new(());

fn command(results: &Path, arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command
        .args(arguments.split(' '))
        .args(["--quick", "--machine=test", "--results"])
        .arg(results);
    command
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// The samples of a run that succeeded, and in which nobody failed.
fn samples_of(arguments: &str, more: &[&str]) -> Dataset {
    let folder = tempfile::tempdir().unwrap();
    let mut command = command(folder.path(), arguments);
    let output = command.args(more).output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    let experiment = arguments.split(' ').next().unwrap();
    let samples = Dataset::read(&folder.path().join("test").join(experiment)).unwrap();
    for row in &samples.skipped {
        for sign in ["wrong answer", "panicked", "process ended"] {
            assert!(!row.reason.contains(sign), "{row:?}");
        }
    }
    samples
}

/// The operations and modes that a contestant has in a build, as in `series_of(.., "fast native")`.
fn series_of(samples: &Dataset, who: &str) -> BTreeSet<String> {
    let rows = samples.timings.iter();
    rows.filter(|row| format!("{} {}", row.contestant, row.build) == who)
        .map(|row| format!("{}/{}", row.operation, row.mode))
        .collect()
}

fn size_of(samples: &Dataset, contestant: &str, part: &str) -> u64 {
    let mut rows = samples.space.iter();
    let row = rows.find(|row| (row.contestant.id(), row.part.id()) == (contestant, part));
    row.unwrap().bytes
}

fn is_skipped(samples: &Dataset, contestant: &str) -> bool {
    let mut skipped = samples.skipped.iter().filter_map(|row| row.contestant);
    skipped.any(|id| id.id() == contestant)
}

#[test]
fn the_papers_experiment_records_every_series() {
    let samples = samples_of("paper --sizes=64K --densities=50 --seed=7 --no-sdsl", &[]);
    assert_eq!(samples.run.seed, 7);
    assert_eq!(samples.inputs[0].name, "uniform-64K-50");
    // Three operations in two modes, sequential rank, the iterator and the build.
    assert_eq!(series_of(&samples, "fast native").len(), 9);
    assert_eq!(series_of(&samples, "rrr-published native").len(), 9);
    assert_eq!(series_of(&samples, "succinct native").len(), 8);
    assert_eq!(size_of(&samples, "word-copy", "heap"), 8000);
    assert_eq!(size_of(&samples, "word-copy", "build-peak") / 8000, 2);
    assert_eq!(size_of(&samples, "sucds-rank9sel", "rank-only") / 100, 100);
    assert!(is_skipped(&samples, "sdsl-plain"));
    assert_eq!(samples.rrr_setup.len(), 7);
    assert_eq!(samples.rrr_candidates.len(), 7);
}

#[test]
fn the_papers_inputs_get_more_rounds_a_twin_and_repeated_queries() {
    let arguments = "paper --sizes=1M --densities=10,50,60 --contestants=fast-published,fast-twin";
    let samples = samples_of(arguments, &["--operations=rank,rank0,build"]);
    let schedule = |series: &str| -> Vec<_> {
        let rows = samples.schedule.iter();
        rows.filter(|row| format!("{} {}", row.contestant, row.operation) == series)
            .filter(|row| row.mode == ModeId::INDEPENDENT)
            .map(|row| (&row.input[11..], row.heat, row.rounds_per_block))
            .collect()
    };
    let ranks = [("10", 0, 2), ("50", 0, 2), ("60", 1, 1)];
    assert_eq!(schedule("fast-published rank"), ranks);
    assert_eq!(schedule("fast-twin rank"), ranks[..2]);
    assert_eq!(schedule("fast-published rank0"), [("50", 0, 2)]);
    assert_eq!(schedule("fast-published build"), [("50", 0, 1)]);
    let operations = samples.timings.iter().map(|row| row.operation.id());
    assert_eq!(operations.filter(|&id| id == "build").count(), 5);
    let lists: BTreeSet<u64> = samples.repeated.iter().map(|row| row.distinct).collect();
    assert!(lists.iter().eq(&[256, 512, 1024, 2048, 4096]), "{lists:?}");
}

#[test]
fn repeated_queries_share_the_rounds_of_fresh_ones_in_every_process() {
    let _driver = DRIVER.lock();
    let arguments = "paper --sizes=1M --densities=50 --operations=rank,select1 \
        --modes=independent,repeated --contestants=fast-worker,succinct,sucds-darray,sdsl-plain";
    let samples = samples_of(arguments, &CACHE);
    let contestants = if samples.run.cxx.is_some() { 4 } else { 3 };
    assert_eq!(samples.schedule.len(), contestants * 4);
    assert_eq!(samples.timings.len(), contestants * 4 * 10);
    for row in &samples.schedule {
        assert_eq!((row.heat, row.rounds_per_block), (0, 2));
    }
    for row in &samples.timings {
        assert!(row.mode != ModeId::REPEATED || row.count % 1024 == 0);
    }
    let original = samples.profile(ContestantId::FAST_WORKER).unwrap().copy_of;
    assert_eq!(original, Some(ContestantId::FAST_PUBLISHED));
}

#[test]
fn a_missing_compiler_is_named_before_measuring() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "paper --sizes=1K --densities=50 --contestants=fast,sdsl-plain";
    let output = command(folder.path(), arguments)
        .env("CXX", "no-such-compiler")
        .output()
        .unwrap();
    let text = stderr(&output);
    let (before, _) = text.split_once("[ 1/1]").unwrap();
    assert!(
        output.status.success() && before.contains("`just sdsl`"),
        "{text}"
    );
}

#[test]
fn each_member_of_a_collection_is_combined_with_the_next() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.txt"), "3,17,64,900").unwrap();
    fs::write(folder.path().join("b.txt"), "17,65,900,5000").unwrap();
    let arguments = "compare --kinds=positions --contestants=compressed";
    let samples = samples_of(
        arguments,
        &["--collection", folder.path().to_str().unwrap()],
    );
    for operation in [
        "intersection-count",
        "intersection",
        "union",
        "from-positions",
    ] {
        let rows = samples.schedule.iter();
        assert_eq!(
            rows.filter(|row| row.operation.id() == operation).count(),
            2
        );
    }
}

#[test]
fn the_default_build_runs_in_a_worker() {
    let arguments =
        "compare --sizes=5K --densities=50 --kinds=uniform --contestants=dense,dense-portable";
    let samples = samples_of(arguments, &["--default-build", PROGRAM]);
    assert_eq!(series_of(&samples, "dense-portable default").len(), 9);
    assert_eq!(series_of(&samples, "dense native").len(), 10);
    assert!(samples.run.default_kernel.is_some());
}

/// Set `PARETO_BITS_REQUIRE_SDSL` to fail where SDSL is missing.
#[test]
fn sdsl_runs_or_is_left_out_with_a_reason() {
    let _driver = DRIVER.lock();
    let mut more = CACHE.to_vec();
    more.extend(env::var_os("PARETO_BITS_REQUIRE_SDSL").map(|_| "--require-sdsl"));
    let all = "sdsl-plain,sdsl-rrr15,sdsl-rrr63,sdsl-sd,sdsl-hyb";
    let arguments =
        format!("compare --sizes=5K --densities=10 --kinds=uniform --contestants=dense,{all}");
    let samples = samples_of(&arguments, &more);
    for id in all.split(',') {
        let expected = match id {
            _ if samples.run.cxx.is_none() => 0,
            "sdsl-hyb" => 3,
            _ => 7,
        };
        let series = series_of(&samples, &format!("{id} native"));
        assert_eq!(series.len(), expected, "{id}");
        assert_eq!(is_skipped(&samples, id), expected == 0);
    }
}

#[test]
fn a_size_beyond_the_memory_is_left_out() {
    let arguments = "paper --sizes=1K,100G --densities=50 --contestants=fast";
    let samples = samples_of(arguments, &["--memory=64"]);
    assert_eq!(samples.inputs.len(), 1);
    assert!(samples.skipped[0].reason.contains("GiB of memory"));
    assert_eq!(samples.skipped[0].input.as_deref(), Some("uniform-100G-50"));
}

#[test]
fn a_killed_run_leaves_the_earlier_one_whole_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let read = || Dataset::read(&folder.path().join("test/paper")).unwrap();
    let arguments = "paper --sizes=1K --densities=50 --contestants=fast";
    let output = command(folder.path(), arguments).output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    let earlier = read();

    let arguments = "paper --sizes=2K,3K,4K --contestants=fast,block";
    let mut child = command(folder.path(), arguments)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let has_checkpoint = || {
        let runs = fs::read_dir(folder.path().join("test/paper.partial"))
            .into_iter()
            .flatten()
            .flatten();
        runs.map(|run| run.path().join("0/manifest.csv"))
            .any(|manifest| manifest.exists())
    };
    while !has_checkpoint() {
        assert!(
            child.try_wait().unwrap().is_none(),
            "the run ended before a checkpoint was seen"
        );
        thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(read(), earlier);

    let output = command(folder.path(), arguments).output().unwrap();
    assert!(stderr(&output).contains("Resuming"), "{}", stderr(&output));
    assert_eq!(read().inputs.len(), 15);
    assert!(!folder.path().join("test/paper.partial").exists());
}

#[test]
fn bad_input_is_named_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let [list, results] = ["list.txt", "results"].map(|name| folder.path().join(name));
    fs::write(&list, "1\n2\n-3\n").unwrap();
    let mut command = command(&results, "compare");
    let output = command.arg("--positions").arg(&list).output().unwrap();
    let text = stderr(&output);
    assert!(
        text.contains("list.txt") && text.contains("line 3"),
        "{text}"
    );
    assert!(!output.status.success() && !results.exists());
}

#[cfg(feature = "field")]
#[test]
fn the_whole_field_answers_rightly_on_every_kind_of_input() {
    let folder = tempfile::tempdir().unwrap();
    let [list, text, collection] =
        ["list.txt", "text.bin", "bitmaps"].map(|name| folder.path().join(name));
    fs::write(&list, "3,64,65,700,4096").unwrap();
    let bytes = (0..=255).chain(*b"abracadabra, abracadabra, abracadabra");
    fs::write(&text, Vec::from_iter(bytes)).unwrap();
    fs::create_dir(&collection).unwrap();
    fs::write(collection.join("a.txt"), "7").unwrap();
    fs::write(collection.join("b.txt"), "1,2,3,90000").unwrap();
    let files = [
        ["--positions", list.to_str().unwrap()],
        ["--texts", text.to_str().unwrap()],
        ["--collection", collection.to_str().unwrap()],
        ["--v3-build", PROGRAM],
    ];
    let arguments = "compare --sizes=9001 --densities=50 --no-sdsl";
    let samples = samples_of(arguments, &files.concat());
    assert_eq!(samples.inputs.len(), 12);
    let collections = samples.members.iter().map(|row| &row.collection);
    assert!(collections.eq(["bitmaps"; 2]));
    for (who, series) in [
        ("wavelet-rrr native", "fm-count/dependent"),
        ("wavelet-sucds native", "fm-count/dependent"),
        ("wavelet-vers native", "fm-count/dependent"),
        ("wavelet-qwt-pfs native", "fm-count/dependent"),
        ("wavelet-tree x86-64-v3", "fm-count/dependent"),
        ("sux-small-adapt x86-64-v3", "select0/independent"),
        ("sux-rank-small1 native", "rank/independent"),
        ("dense-worker native", "select1/batch"),
        ("elias-fano native", "successor/batch"),
        ("sequence-vers native", "successor/independent"),
        ("fm-small native", "extract/independent"),
        ("fm-fast x86-64-v3", "locate/batch"),
    ] {
        assert!(series_of(&samples, who).contains(series), "{who}");
    }
}

#[cfg(feature = "field")]
#[test]
fn without_a_text_every_index_searches_made_up_words_or_dna() {
    let samples = samples_of("compare --sizes=3K --kinds=generated-corpus", &CACHE);
    let sdsl = samples.conditions.sdsl_version.as_deref();
    let (has_avx2, is_arm) = (cfg!(target_feature = "avx2"), cfg!(target_arch = "aarch64"));
    for (id, series, can_run) in [
        ("fm-fast", "count-8/batch", true),
        (
            "genedex-flat64",
            "locate/independent",
            cfg!(target_os = "linux"),
        ),
        (
            "sdsl-csa-hyb",
            "locate/independent",
            sdsl.is_some_and(|version| version != "2"),
        ),
        ("quadrank-search", "count-64/batch", has_avx2),
        (
            "awry",
            "locate/independent",
            cfg!(feature = "awry") && (has_avx2 || is_arm),
        ),
    ] {
        let timed = series_of(&samples, &format!("{id} native"));
        assert_eq!(timed.contains(series), can_run, "{id}");
    }
}
