//! Names as data: the third layout, and how old and new readers meet each other's files.

use std::fs;
use std::path::Path;

use pareto_bits_samples::unstable::*;
use pareto_bits_samples::{
    Build, Contestant, Experiment, Input, InputKind, Mode, Operation, Part, Recording, Results,
    Samples,
};

const NEWCOMER: ContestantId = ContestantId::new("newcomer");

/// Each file has a row for Fast, and rows with names that the enums lack.
fn dataset() -> Dataset {
    let input = || "bits".to_owned();
    let mut dataset = Dataset {
        inputs: vec![Input {
            name: input(),
            kind: InputKind::Uniform,
            len: 100,
            density_percent: Some(7.0),
            ones: Some(7),
            symbol_bits: None,
            credit: None,
        }],
        contestants: vec![
            Contestant::Fast.into(),
            Profile {
                id: NEWCOMER,
                label: "New, \"quoted\"".into(),
                copy_of: Some(ContestantId::FAST),
                ..Contestant::SdslPlain.into()
            },
        ],
        ..Dataset::default()
    };
    let build = Build::Native;
    for (contestant, operation, mode, part) in [
        ("fast", "rank", "independent", "heap"),
        ("newcomer", "rank", "independent", "heap"),
        ("fast", "guess", "repeated", "spare"),
    ] {
        let (contestant, operation) = (contestant.parse().unwrap(), operation.parse().unwrap());
        let (mode, part) = (mode.parse().unwrap(), part.parse().unwrap());
        dataset.timings.extend((0..2).map(|repetition| Timing {
            input: input(),
            contestant,
            build,
            operation,
            mode,
            repetition,
            count: 10,
            nanos: 25,
        }));
        dataset.schedule.push(Schedule {
            input: input(),
            contestant,
            build,
            operation,
            mode,
            heat: 0,
            rounds_per_block: 2,
        });
        dataset.paged.push(Paged {
            input: input(),
            contestant,
            build,
            operation,
            mode,
            repetition: 1,
            faults: 1,
        });
        dataset.repeated.push(Repeated {
            input: input(),
            contestant,
            operation,
            distinct: 4,
            repetition: 0,
            count: 10,
            nanos: 25,
        });
        dataset.space.push(SpaceSample {
            input: input(),
            contestant,
            part,
            bytes: 64,
        });
        dataset.skipped.push(Skipped {
            input: None,
            contestant: Some(contestant),
            build: None,
            operation: Some(operation),
            reason: "no time".into(),
        });
    }
    dataset
}

fn written() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    dataset().write(folder.path()).unwrap();
    folder
}

fn edit(path: &Path, from: &str, to: &str) {
    let text = fs::read_to_string(path).unwrap();
    assert!(text.contains(from), "{from} is not in {}", path.display());
    fs::write(path, text.replace(from, to)).unwrap();
}

#[test]
fn a_dataset_is_recorded_and_found_again() {
    let root = tempfile::tempdir().unwrap();
    let (results, paper) = (Results::new(root.path()), Experiment::Paper);
    assert_eq!(results.dataset("a", paper).unwrap(), None);
    results.record_dataset("a", paper, &dataset()).unwrap();
    assert_eq!(results.latest().unwrap(), "a");

    let spare = results.folder("a", paper).with_extension("old");
    fs::rename(results.folder("a", paper), &spare).unwrap();
    assert_eq!(results.finished("a", paper), Some(spare));
    let read = results.dataset("a", paper).unwrap().unwrap();
    assert_eq!(read, dataset());
    assert!(read.valid_timings().map(|row| row.repetition).eq([0; 3]));
    assert!(matches!(read.timings[5].mode, ModeId::REPEATED));
    assert!(read.profile(NEWCOMER).unwrap().is_sdsl());
}

#[test]
fn the_released_readers_keep_the_rows_that_they_can_name() {
    let folder = written();
    let recording = Recording::read(folder.path()).unwrap();
    let samples = &recording.samples;
    assert_eq!(&Samples::read(folder.path()).unwrap(), samples);
    assert_eq!(samples.timings.len(), 2);
    assert_eq!(samples.timings[0].contestant, Contestant::Fast);
    assert_eq!((samples.space.len(), samples.skipped.len()), (1, 1));
    assert_eq!((recording.schedule.len(), recording.paged.len()), (1, 1));
    assert_eq!(recording.repeated.len(), 1);

    // Written back over the third layout, the run is one of the second.
    recording.write(folder.path()).unwrap();
    assert_eq!(Recording::read(folder.path()).unwrap(), recording);
    let read = Dataset::read(folder.path()).unwrap();
    assert_eq!(read.contestants.len(), Contestant::ALL.len());
    assert_eq!(read.timings, dataset().timings[..2]);
    assert_eq!(read.paged, dataset().paged[..1]);
}

#[test]
fn the_first_layout_has_the_contestants_of_the_enum() {
    let folder = tempfile::tempdir().unwrap();
    let samples = Samples::read(written().path()).unwrap();
    samples.write(folder.path()).unwrap();
    let read = Dataset::read(folder.path()).unwrap();
    assert_eq!(read.timings, dataset().timings[..2]);
    assert!(read.schedule.is_empty());
    for &contestant in Contestant::ALL {
        let profile = read.profile(contestant.into()).unwrap();
        assert_eq!(profile.is_sdsl(), contestant.is_sdsl());
        assert_eq!(
            profile.forced_kernel.is_some(),
            contestant.is_forced_kernel()
        );
    }
    read.write(folder.path()).unwrap();
    assert_eq!(Dataset::read(folder.path()).unwrap(), read);
}

const FILES_WITH_NAMES: [&str; 6] = [
    "timings.csv",
    "schedule.csv",
    "paged.csv",
    "repeated.csv",
    "space.csv",
    "skipped.csv",
];

#[test]
fn a_contestant_in_any_file_must_be_listed() {
    for file in FILES_WITH_NAMES {
        let folder = written();
        let path = folder.path().join(file);
        edit(&path, "newcomer", "dense");
        let error = Dataset::read(folder.path()).unwrap_err();
        assert_eq!(error.path, path);
        assert!(error.cause.contains("not in contestants.csv"), "{error}");
        assert_eq!(Recording::read(folder.path()).unwrap_err(), error);
    }
}

#[test]
fn the_second_layout_has_no_new_names() {
    let recording = Recording::read(written().path()).unwrap();
    let contestants = FILES_WITH_NAMES.map(|file| (file, "fast", "newcomer"));
    let others = [
        ("timings.csv", "independent", "repeated"),
        ("skipped.csv", "rank", "guess"),
        ("space.csv", "heap", "spare"),
    ];
    for (file, from, to) in contestants.into_iter().chain(others) {
        let folder = tempfile::tempdir().unwrap();
        recording.write(folder.path()).unwrap();
        let path = folder.path().join(file);
        edit(&path, from, to);
        let error = Recording::read(folder.path()).unwrap_err();
        assert_eq!((&error.path, error.line), (&path, Some(2)));
        assert!(error.cause.contains("is not one of"), "{error}");
    }
}

#[test]
fn a_damaged_profile_is_named() {
    for (from, to, cause) in [
        ("newcomer,", "fast,", "an earlier row gives this contestant"),
        ("newcomer,", "New comer,", "is not a name"),
        (",fast\n", ",dense\n", "of which this is a copy"),
        (",SDSL,", ",,", "is empty"),
        (",rival,", ",,", "unknown variant"),
    ] {
        let folder = written();
        let path = folder.path().join("contestants.csv");
        edit(&path, from, to);
        let error = Dataset::read(folder.path()).unwrap_err();
        assert_eq!((&error.path, error.line), (&path, Some(3)));
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
fn appending_keeps_heats_apart_and_lists_a_contestant_once() {
    let mut all = dataset();
    all.contestants.truncate(1);
    all.append(dataset());
    assert_eq!(all.contestants, dataset().contestants);
    let heats = all.schedule.iter().map(|row| row.heat);
    assert!(heats.eq([0, 0, 0, 1, 1, 1]));
}

#[test]
fn every_released_name_has_a_constant() {
    fn check<R: Copy, I: From<R> + PartialEq>(released: &[R], known: &[I]) {
        assert!(released.iter().all(|&name| known.contains(&name.into())));
    }
    check(Contestant::ALL, ContestantId::KNOWN);
    check(Operation::ALL, OperationId::KNOWN);
    check(Mode::ALL, ModeId::KNOWN);
    check(Part::ALL, PartId::KNOWN);
}
