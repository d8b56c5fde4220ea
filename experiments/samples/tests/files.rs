//! Samples survive a round trip, and damage is named by file and line.

use std::fs;

use pareto_bits_samples::*;

const NAME: &str = "a \"b\", c.txt";

fn samples() -> Samples {
    let timing = |repetition| Timing {
        input: NAME.into(),
        contestant: Contestant::Fast,
        build: Build::Native,
        operation: Operation::Rank,
        mode: Mode::Independent,
        repetition,
        count: 1000,
        nanos: 2500,
    };
    Samples {
        machine: Machine {
            cpu: "Apple M1".into(),
            l2_bytes: Some(12 << 20),
            ..Machine::default()
        },
        run: Run {
            seed: u64::MAX,
            load_average: Some(0.25),
            cxx: Some("c++".into()),
            ..Run::default()
        },
        inputs: vec![Input {
            name: NAME.into(),
            kind: InputKind::Uniform,
            len: 100,
            density_percent: Some(0.1),
            ones: Some(7),
            symbol_bits: None,
            credit: None,
        }],
        timings: (0..3).map(timing).collect(),
        space: vec![SpaceSample {
            input: NAME.into(),
            contestant: Contestant::Fast,
            part: Part::Heap,
            bytes: 64,
        }],
        skipped: vec![Skipped {
            input: None,
            contestant: Some(Contestant::Quadrank),
            build: None,
            operation: None,
            reason: "needs AVX2".into(),
        }],
        verify: vec![VerifyCount {
            suite: Suite::Exhaustive,
            vectors: 1,
            assertions: 2,
            failures: 0,
        }],
        rrr_setup: vec![RrrSetup {
            repetition: 0,
            nanos: 9,
        }],
        rrr_candidates: vec![RrrCandidates {
            input: NAME.into(),
            repetition: 0,
            selects: 4,
            candidates: 9,
        }],
    }
}

#[test]
fn runs_sit_side_by_side_and_are_replaced_whole() {
    let root = tempfile::tempdir().unwrap();
    let results = Results::new(root.path());
    results
        .publish("b", Experiment::Paper, &Samples::default())
        .unwrap();
    results.publish("b", Experiment::Paper, &samples()).unwrap();
    results
        .publish("a", Experiment::Compare, &samples())
        .unwrap();
    assert_eq!(results.machines().unwrap(), ["a", "b"]);
    assert_eq!(results.latest().unwrap(), "a");
    assert_eq!(
        results.read("b", Experiment::Paper).unwrap(),
        Some(samples())
    );
    assert_eq!(results.read("b", Experiment::Compare).unwrap(), None);
    assert!(
        results
            .publish("../c", Experiment::Paper, &samples())
            .is_err()
    );

    let folder = results.folder("b", Experiment::Paper);
    fs::rename(&folder, folder.with_extension("old")).unwrap();
    assert_eq!(
        results.read("b", Experiment::Paper).unwrap(),
        Some(samples())
    );
}

#[test]
fn damage_is_named_by_file_and_line() {
    let folder = tempfile::tempdir().unwrap();
    samples().write(folder.path()).unwrap();
    let path = folder.path().join("timings.csv");
    let whole = fs::read_to_string(&path).unwrap();
    let without_line = |gone: usize| -> String {
        let lines = whole.split_inclusive('\n').enumerate();
        lines
            .filter(|(index, _)| index + 1 != gone)
            .map(|(_, line)| line)
            .collect()
    };
    let cases = [
        (String::new(), 1, "header"),
        (whole[..whole.len() - 2].to_owned(), 4, "cut short"),
        (without_line(3), 3, "missing or repeated"),
        (without_line(4), 3, "manifest.csv lists 3"),
        (
            whole.replace("1,1000,2500", "1,1000,NaN"),
            3,
            "column nanos",
        ),
        (
            whole
                .replace("1,1000,2500", "1,1000,NaN")
                .replace('\n', "\r\n"),
            3,
            "column nanos",
        ),
        (whole.replace("1,1000,2500", "1,0,2500"), 3, "zero"),
        (whole.replace("2,1000,2500", "2,1000"), 4, "7 fields"),
        (whole.replace("fast", "slow"), 2, "\"slow\" is not one of"),
        (whole.replace("c.txt", "d.txt"), 2, "not in inputs.csv"),
    ];
    for (text, line, cause) in cases {
        fs::write(&path, text).unwrap();
        let error = Samples::read(folder.path()).unwrap_err();
        assert_eq!((&error.path, error.line), (&path, Some(line)), "{error}");
        assert!(error.cause.contains(cause), "{error}");
    }
    fs::remove_file(&path).unwrap();
    assert_eq!(Samples::read(folder.path()).unwrap_err().path, path);
}

fn recording() -> Recording {
    let mut recording = Recording::from(samples());
    let Timing {
        input,
        contestant,
        build,
        operation,
        mode,
        ..
    } = recording.samples.timings[0].clone();
    recording.conditions.on_battery = Some(true);
    recording.schedule.push(Schedule {
        input: input.clone(),
        contestant,
        build,
        operation,
        mode,
        heat: 0,
        rounds_per_block: 3,
    });
    recording.paged.push(Paged {
        input,
        contestant,
        build,
        operation,
        mode,
        repetition: 1,
        faults: 2,
    });
    recording
}

#[test]
fn a_sample_that_paged_is_kept_but_not_valid() {
    let folder = tempfile::tempdir().unwrap();
    recording().write(folder.path()).unwrap();
    let read = Recording::read(folder.path()).unwrap();
    assert_eq!(read, recording());
    assert!(read.valid_timings().map(|row| row.repetition).eq([0, 2]));
    assert_eq!(Samples::read(folder.path()).unwrap(), samples());
}

#[test]
fn the_first_layout_reads_as_a_recording() {
    let folder = tempfile::tempdir().unwrap();
    samples().write(folder.path()).unwrap();
    assert_eq!(Recording::read(folder.path()).unwrap(), samples().into());
}

#[test]
fn a_schedule_that_does_not_fit_the_timings_is_named() {
    for (file, from, to, cause) in [
        (
            "schedule.csv",
            "rank",
            "select1",
            "no row for rank/independent",
        ),
        ("schedule.csv", "0,3\n", "0,0\n", "no rounds"),
        ("paged.csv", "1,2\n", "7,2\n", "not in timings.csv"),
        ("manifest.csv", "conditions.csv,1\n", "", "conditions.csv"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        recording().write(folder.path()).unwrap();
        let path = folder.path().join(file);
        fs::write(&path, fs::read_to_string(&path).unwrap().replace(from, to)).unwrap();
        let error = Recording::read(folder.path()).unwrap_err();
        assert!(error.path == path && error.cause.contains(cause), "{error}");
    }
}

#[test]
fn appended_heats_stay_apart_and_a_battery_is_remembered() {
    let mut all = recording();
    all.conditions.on_battery = Some(false);
    all.append(recording());
    assert!(all.schedule.iter().map(|row| row.heat).eq([0, 1]));
    assert_eq!(all.conditions.on_battery, Some(true));
}
