//! The samples with their names as data. **This module is free to change in any release.**
//!
//! The crate's enums of contestants, operations, modes and parts are closed. Here each is a name
//! that a file may bring, and a run describes its own contestants, each in a [`Profile`]. A
//! [`Dataset`] holds a run of any layout, and is written in the third.
//!
//! Three methods of [`Results`](crate::Results) belong here, and are as unstable: `dataset` reads a
//! run, `record_dataset` replaces one all at once, and `finished` gives the folder that is read.

mod dataset;
mod ids;
mod profile;
mod rows;

pub use dataset::Dataset;
pub use ids::{ContestantId, ModeId, OperationId, PartId};
pub use profile::Profile;
pub(crate) use rows::NamedRow;
pub use rows::{Paged, Repeated, Schedule, SeriesId, Skipped, SpaceSample, Timing};
