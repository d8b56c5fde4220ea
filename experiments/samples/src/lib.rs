//! The raw samples of the pareto-bits experiments.
//!
//! A [`Results`] folder holds, for each machine and [`Experiment`], one [`Recording`] of [`Samples`].
//! Each row type is one CSV file. Reading is strict: an [`Error`] names the file and the line.
//!
//! The enums of names are closed, so these types leave out the rows of a newer run whose names
//! they lack. [`unstable::Dataset`] holds every row.

#[macro_use]
mod named;

mod atomic;
mod check;
mod contestant;
mod description;
mod error;
mod manifest;
mod recording;
mod results;
mod rows;
mod samples;
#[macro_use]
mod schedule;
mod table;
mod units;
pub mod unstable;

pub use atomic::write_atomic;
pub use contestant::{Contestant, Form, Origin, Subject};
pub use description::{Conditions, CoreKind, Experiment, Machine, OtherBuild, Run};
pub use error::Error;
pub use named::UnknownName;
pub use recording::Recording;
pub use results::{Results, check_machine_name};
pub use rows::{
    Build, Input, InputKind, Member, Mode, Operation, Part, RrrCandidates, RrrSetup, Skipped,
    SpaceSample, Suite, Timing, VerifyCount,
};
pub use samples::Samples;
pub use schedule::{Paged, Repeated, Schedule, SeriesId};
pub use table::{Row, read_csv, write_csv};
pub use units::{format_size, parse_density, parse_size};
