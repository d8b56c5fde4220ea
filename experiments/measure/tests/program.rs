//! The program from the outside, on tiny inputs. No test looks at a time.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::sync::Mutex;
use std::time::Duration;
use std::{env, fs, thread};

use pareto_bits_samples::unstable::{ContestantId, Dataset, ModeId, OperationId, PartId};
use pareto_bits_samples::{Build, Experiment, Results, Subject};

const PROGRAM: &str = env!("CARGO_BIN_EXE_pareto-bits-measure");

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

fn samples_of(experiment: Experiment, arguments: &str, more: &[&str]) -> Dataset {
    let folder = tempfile::tempdir().unwrap();
    let output = command(folder.path(), &format!("{experiment} {arguments}"))
        .args(more)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    Results::new(folder.path())
        .dataset("test", experiment)
        .unwrap()
        .unwrap()
}

fn series_of(
    samples: &Dataset,
    contestant: ContestantId,
    build: Build,
) -> BTreeSet<(OperationId, ModeId)> {
    let rows = samples
        .timings
        .iter()
        .filter(|row| (row.contestant, row.build) == (contestant, build));
    rows.map(|row| (row.operation, row.mode)).collect()
}

fn size_of(samples: &Dataset, contestant: ContestantId, part: PartId) -> u64 {
    samples
        .space
        .iter()
        .find(|row| (row.contestant, row.part) == (contestant, part))
        .unwrap()
        .bytes
}

fn assert_nobody_failed(samples: &Dataset) {
    for row in &samples.skipped {
        assert!(
            !["wrong answer", "panicked", "process ended"]
                .iter()
                .any(|sign| row.reason.contains(sign)),
            "{row:?}"
        );
    }
}

#[test]
fn the_papers_experiment_records_every_series() {
    let samples = samples_of(
        Experiment::Paper,
        "--sizes=64K --densities=50 --seed=7 --no-sdsl",
        &[],
    );
    assert_eq!(
        (samples.run.seed, samples.inputs[0].name.as_str()),
        (7, "uniform-64K-50")
    );
    // Three operations in two modes, sequential rank, the iterator and the build.
    assert_eq!(
        series_of(&samples, ContestantId::FAST, Build::Native).len(),
        9
    );
    assert_eq!(
        series_of(&samples, ContestantId::RRR_PUBLISHED, Build::Native).len(),
        9
    );
    assert_eq!(
        series_of(&samples, ContestantId::SUCCINCT, Build::Native).len(),
        8
    );
    assert_eq!(
        size_of(&samples, ContestantId::WORD_COPY, PartId::HEAP),
        8000
    );
    assert_eq!(
        size_of(&samples, ContestantId::WORD_COPY, PartId::BUILD_PEAK) / 8000,
        2
    );
    assert_eq!(
        size_of(&samples, ContestantId::SUCDS_RANK9SEL, PartId::RANK_ONLY) / 100,
        100
    );
    assert!(
        samples
            .skipped
            .iter()
            .any(|row| row.contestant == Some(ContestantId::SDSL_PLAIN))
    );
    assert_eq!(
        (samples.rrr_setup.len(), samples.rrr_candidates.len()),
        (7, 7)
    );
    assert_nobody_failed(&samples);
}

#[test]
fn the_papers_inputs_get_more_rounds_a_twin_and_repeated_queries() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "paper --sizes=1M --densities=10,50,60 --contestants=fast-published,fast-twin \
        --operations=rank,rank0,build";
    let output = command(folder.path(), arguments).output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    let results = Results::new(folder.path());
    let samples = results.dataset("test", Experiment::Paper).unwrap().unwrap();
    let schedule = |contestant, operation| -> Vec<_> {
        let rows = samples.schedule.iter().filter(|row| {
            (row.contestant, row.operation, row.mode)
                == (contestant, operation, ModeId::INDEPENDENT)
        });
        rows.map(|row| (&row.input[11..], row.heat, row.rounds_per_block))
            .collect()
    };
    assert_eq!(
        schedule(ContestantId::FAST_PUBLISHED, OperationId::RANK),
        [("10", 0, 2), ("50", 0, 2), ("60", 1, 1)]
    );
    assert_eq!(
        schedule(ContestantId::FAST_TWIN, OperationId::RANK),
        [("10", 0, 2), ("50", 0, 2)]
    );
    assert_eq!(
        schedule(ContestantId::FAST_PUBLISHED, OperationId::RANK0),
        [("50", 0, 2)]
    );
    let builds = samples
        .timings
        .iter()
        .filter(|row| row.operation == OperationId::BUILD);
    assert!(builds.map(|row| &row.input).eq(["uniform-1M-50"; 5]));
    let lists: BTreeSet<u64> = samples.repeated.iter().map(|row| row.distinct).collect();
    assert!(lists.iter().eq(&[256, 512, 1024, 2048, 4096]), "{lists:?}");
}

#[test]
fn repeated_queries_share_the_rounds_of_fresh_ones_in_every_process() {
    let _driver = DRIVER.lock();
    let arguments = "--sizes=1M --densities=50 --operations=rank,select1 --modes=independent,repeated \
        --contestants=fast-worker,succinct,sucds-darray,sdsl-plain";
    let samples = samples_of(
        Experiment::Paper,
        arguments,
        &["--cache", env!("CARGO_TARGET_TMPDIR")],
    );
    assert_nobody_failed(&samples);
    let contestants = if samples.run.cxx.is_some() { 4 } else { 3 };
    let rounds = Vec::from_iter(
        samples
            .schedule
            .iter()
            .map(|row| (row.heat, row.rounds_per_block)),
    );
    assert_eq!(rounds, vec![(0, 2); contestants * 4]);
    let repeated = samples
        .timings
        .iter()
        .filter(|row| row.mode == ModeId::REPEATED);
    assert_eq!(
        repeated.filter(|row| row.count % 1024 == 0).count(),
        contestants * 20
    );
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
fn the_default_build_runs_in_a_worker() {
    let arguments = "--sizes=5K --densities=50 --kinds=uniform --contestants=dense,dense-portable";
    let samples = samples_of(
        Experiment::Compare,
        arguments,
        &["--default-build", PROGRAM],
    );
    assert_eq!(
        series_of(&samples, ContestantId::DENSE_PORTABLE, Build::Default).len(),
        9
    );
    assert_eq!(
        series_of(&samples, ContestantId::DENSE, Build::Native).len(),
        10
    );
    assert!(samples.run.default_kernel.is_some());
}

/// Set `PARETO_BITS_REQUIRE_SDSL` to fail where SDSL is missing.
#[test]
fn sdsl_runs_or_is_left_out_with_a_reason() {
    let _driver = DRIVER.lock();
    let mut more = vec!["--cache", env!("CARGO_TARGET_TMPDIR")];
    more.extend(env::var_os("PARETO_BITS_REQUIRE_SDSL").map(|_| "--require-sdsl"));
    let arguments = "--sizes=5K --densities=10 --kinds=uniform --contestants=dense,sdsl-plain,sdsl-rrr15,sdsl-rrr63,sdsl-sd,sdsl-hyb";
    let samples = samples_of(Experiment::Compare, arguments, &more);
    assert_nobody_failed(&samples);
    for profile in samples
        .contestants
        .iter()
        .filter(|profile| profile.is_sdsl() && profile.subject == Subject::Bits)
    {
        let contestant = profile.id;
        let expected = match contestant {
            _ if samples.run.cxx.is_none() => 0,
            ContestantId::SDSL_HYB => 3,
            _ => 7,
        };
        assert_eq!(
            series_of(&samples, contestant, Build::Native).len(),
            expected,
            "{contestant}"
        );
        assert_eq!(
            samples
                .skipped
                .iter()
                .any(|row| row.contestant == Some(contestant)),
            expected == 0
        );
    }
}

#[test]
fn a_size_beyond_the_memory_is_left_out() {
    let samples = samples_of(
        Experiment::Paper,
        "--sizes=1K,100G --densities=50 --contestants=fast",
        &["--memory=64"],
    );
    assert_eq!(samples.inputs.len(), 1);
    assert!(samples.skipped[0].reason.contains("GiB of memory"));
    assert_eq!(samples.skipped[0].input.as_deref(), Some("uniform-100G-50"));
}

#[test]
fn a_killed_run_leaves_the_earlier_one_whole_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let read = || {
        Results::new(folder.path())
            .dataset("test", Experiment::Paper)
            .unwrap()
            .unwrap()
    };
    assert!(
        command(
            folder.path(),
            "paper --sizes=1K --densities=50 --contestants=fast"
        )
        .output()
        .unwrap()
        .status
        .success()
    );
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
    let (list, results) = (
        folder.path().join("list.txt"),
        folder.path().join("results"),
    );
    fs::write(&list, "1\n2\n-3\n").unwrap();
    let output = command(&results, "compare")
        .arg("--positions")
        .arg(&list)
        .output()
        .unwrap();
    assert!(
        stderr(&output).contains("list.txt") && stderr(&output).contains("line 3"),
        "{}",
        stderr(&output)
    );
    assert!(!output.status.success() && !results.exists());
}

#[cfg(feature = "field")]
#[test]
fn the_whole_field_answers_rightly_on_every_kind_of_input() {
    let folder = tempfile::tempdir().unwrap();
    let (list, text) = (
        folder.path().join("list.txt"),
        folder.path().join("text.bin"),
    );
    fs::write(&list, "3,64,65,700,4096").unwrap();
    fs::write(
        &text,
        (0..=255)
            .chain(*b"abracadabra, abracadabra, abracadabra")
            .collect::<Vec<u8>>(),
    )
    .unwrap();
    let collection = folder.path().join("bitmaps");
    fs::create_dir(&collection).unwrap();
    fs::write(collection.join("a.txt"), "7").unwrap();
    fs::write(collection.join("b.txt"), "1,2,3,90000").unwrap();
    let files = [
        ["--positions", list.to_str().unwrap()],
        ["--texts", text.to_str().unwrap()],
        ["--collection", collection.to_str().unwrap()],
        ["--v3-build", PROGRAM],
    ];
    let samples = samples_of(
        Experiment::Compare,
        "--sizes=9001 --densities=50 --no-sdsl",
        &files.concat(),
    );
    assert_eq!(samples.inputs.len(), 12);
    assert!(
        samples
            .members
            .iter()
            .map(|row| &row.collection)
            .eq(["bitmaps"; 2])
    );
    assert_nobody_failed(&samples);
    let timed: BTreeSet<String> = samples
        .timings
        .iter()
        .map(|row| {
            format!(
                "{} {} {}/{}",
                row.contestant, row.build, row.operation, row.mode
            )
        })
        .collect();
    for series in [
        "wavelet-rrr native fm-count/dependent",
        "wavelet-sucds native fm-count/dependent",
        "wavelet-vers native fm-count/dependent",
        "wavelet-qwt-pfs native fm-count/dependent",
        "wavelet-tree x86-64-v3 fm-count/dependent",
        "sux-small-adapt x86-64-v3 select0/independent",
        "dense-worker native select1/batch",
        "elias-fano native successor/batch",
        "sequence-vers native successor/independent",
        "fm-small native extract/independent",
        "fm-fast x86-64-v3 locate/batch",
    ] {
        assert!(timed.contains(series), "{series}");
    }
}

#[cfg(feature = "field")]
#[test]
fn without_a_text_every_index_searches_made_up_words() {
    let more = ["--cache", env!("CARGO_TARGET_TMPDIR")];
    let samples = samples_of(
        Experiment::Compare,
        "--sizes=3K --kinds=generated-corpus",
        &more,
    );
    assert_nobody_failed(&samples);
    let has_sdsl_3 = samples
        .conditions
        .sdsl_version
        .as_ref()
        .is_some_and(|version| version != "2");
    for (contestant, can_run) in [
        (ContestantId::FM_FAST, true),
        (ContestantId::GENEDEX_FLAT64, cfg!(target_os = "linux")),
        (ContestantId::SDSL_CSA_HYB, has_sdsl_3),
    ] {
        let series = series_of(&samples, contestant, Build::Native);
        assert_eq!(
            series.contains(&(OperationId::LOCATE, ModeId::INDEPENDENT)),
            can_run,
            "{contestant}"
        );
    }
}
