//! What must hold of rows beyond their types. Each check gives the cause of a row's fault.

use std::collections::{HashMap, HashSet};

use crate::manifest::Layout;
use crate::unstable::{
    NamedRow, Paged, Profile, Repeated, Schedule, SeriesId, SpaceSample, Timing,
};
use crate::{Input, Member, RrrCandidates, RrrSetup, Subject, VerifyCount};

pub(crate) type Verdict = Result<(), String>;

fn require(holds: bool, cause: &str) -> Verdict {
    if holds { Ok(()) } else { Err(cause.to_owned()) }
}

fn known(inputs: &[Input], name: &str) -> Verdict {
    if inputs.iter().any(|input| input.name == name) {
        Ok(())
    } else {
        Err(format!("the input {name:?} is not in inputs.csv"))
    }
}

/// Checks a row's names, and then the rest. The first two layouts have only the names of the enums.
pub(crate) fn named<R: NamedRow>(
    layout: Layout,
    contestants: &[Profile],
    mut rest: impl FnMut(&R) -> Verdict,
) -> impl FnMut(&R) -> Verdict {
    move |row| {
        if layout != Layout::Third {
            row.released().map_err(|unknown| unknown.to_string())?;
        }
        match row.contestant() {
            Some(id) if contestants.iter().all(|profile| profile.id != id) => Err(format!(
                "the contestant {:?} is not in contestants.csv",
                id.id()
            )),
            _ => rest(row),
        }
    }
}

/// A copy comes after its original.
pub(crate) fn profile() -> impl FnMut(&Profile) -> Verdict {
    let mut seen = HashSet::new();
    move |row| {
        require(
            row.copy_of.is_none_or(|original| seen.contains(&original)),
            "no earlier row gives the contestant of which this is a copy",
        )?;
        require(seen.insert(row.id), "an earlier row gives this contestant")?;
        require(
            !row.label.is_empty() && !row.library.is_empty(),
            "the label or the library is empty",
        )
    }
}

pub(crate) fn input() -> impl FnMut(&Input) -> Verdict {
    let mut names = HashSet::new();
    move |input| {
        require(
            names.insert(input.name.clone()),
            "an earlier input has this name",
        )?;
        require(input.len > 0, "the length is zero")?;
        require(
            input
                .density_percent
                .is_none_or(|percent| (0.0..=100.0).contains(&percent)),
            "the density is not between 0 and 100",
        )?;
        match input.kind.subject() {
            Subject::Bits => require(
                input.ones.is_some_and(|ones| ones <= input.len),
                "the number of ones is missing or above the length",
            ),
            Subject::Symbols => {
                require(input.symbol_bits.is_some(), "the symbols' width is missing")
            }
            Subject::Values | Subject::Corpus => Ok(()),
        }
    }
}

pub(crate) fn timing(inputs: &[Input]) -> impl FnMut(&Timing) -> Verdict {
    let mut next_repetition = HashMap::new();
    move |row| {
        known(inputs, &row.input)?;
        require(
            row.count > 0 && row.nanos > 0,
            "the count or the time is zero",
        )?;
        let series = (
            row.input.clone(),
            row.contestant,
            row.build,
            row.operation,
            row.mode,
        );
        let next = next_repetition.entry(series).or_insert(0);
        if row.repetition != *next {
            return Err(format!(
                "repetition {} where {next} should be: a sample is missing or repeated",
                row.repetition
            ));
        }
        *next += 1;
        Ok(())
    }
}

pub(crate) fn space(inputs: &[Input]) -> impl FnMut(&SpaceSample) -> Verdict {
    let mut seen = HashSet::new();
    move |row| {
        known(inputs, &row.input)?;
        require(
            seen.insert((row.input.clone(), row.contestant, row.part)),
            "an earlier row gives this size",
        )
    }
}

pub(crate) fn verify() -> impl FnMut(&VerifyCount) -> Verdict {
    let mut seen = HashSet::new();
    move |row| {
        require(seen.insert(row.suite), "an earlier row gives this suite")?;
        require(
            row.failures <= row.assertions,
            "there are more failures than assertions",
        )
    }
}

pub(crate) fn rrr_setup(row: &RrrSetup) -> Verdict {
    require(row.nanos > 0, "the time is zero")
}

pub(crate) fn rrr_candidates(inputs: &[Input]) -> impl FnMut(&RrrCandidates) -> Verdict {
    move |row| {
        known(inputs, &row.input)?;
        require(row.selects > 0, "the number of selects is zero")
    }
}

pub(crate) fn schedule() -> impl FnMut(&Schedule) -> Verdict {
    let mut seen = HashSet::new();
    move |row| {
        require(row.rounds_per_block > 0, "a block has no rounds")?;
        let SeriesId {
            contestant,
            build,
            operation,
            mode,
            ..
        } = row.series();
        require(
            seen.insert((row.input.clone(), contestant, build, operation, mode)),
            "an earlier row gives this series",
        )
    }
}

/// An empty schedule stands for the plain one of the first layout.
pub(crate) fn all_are_scheduled(timings: &[Timing], schedule: &[Schedule]) -> Verdict {
    let scheduled: HashSet<SeriesId> = schedule.iter().map(Schedule::series).collect();
    let is_missing = |row: &&Timing| !scheduled.is_empty() && !scheduled.contains(&row.series());
    match timings.iter().find(is_missing) {
        None => Ok(()),
        Some(row) => Err(format!(
            "there is no row for {}/{} of {} on {:?}",
            row.operation, row.mode, row.contestant, row.input
        )),
    }
}

pub(crate) fn paged(timings: &[Timing]) -> impl FnMut(&Paged) -> Verdict {
    let taken: HashSet<_> = timings
        .iter()
        .map(|row| (row.series(), row.repetition))
        .collect();
    move |row| {
        require(
            taken.contains(&(row.series(), row.repetition)),
            "this sample is not in timings.csv",
        )
    }
}

pub(crate) fn repeated(inputs: &[Input]) -> impl FnMut(&Repeated) -> Verdict {
    move |row| {
        known(inputs, &row.input)?;
        require(
            row.distinct > 0 && row.count > 0 && row.nanos > 0,
            "a count or the time is zero",
        )
    }
}

pub(crate) fn member(inputs: &[Input]) -> impl FnMut(&Member) -> Verdict {
    move |row| known(inputs, &row.input)
}
