//! A run's samples, with the files that say how they were taken.

use std::collections::HashSet;
use std::path::Path;

use crate::manifest::write_listed;
use crate::unstable::Dataset;
use crate::{
    Conditions, CoreKind, Error, Member, OtherBuild, Paged, Repeated, Samples, Schedule, Timing,
};

/// Everything that one run recorded. The first layout has only the `samples`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Recording {
    /// The measurements.
    pub samples: Samples,
    /// The state of the machine and of SDSL.
    pub conditions: Conditions,
    /// The kinds of core, fastest first, where the system names them.
    pub cores: Vec<CoreKind>,
    /// The builds for a level of x86-64.
    pub builds: Vec<OtherBuild>,
    /// The inputs that came from a folder.
    pub members: Vec<Member>,
    /// The rounds of each series. Without it, each input is a heat and each round a block.
    pub schedule: Vec<Schedule>,
    /// The timings that are void.
    pub paged: Vec<Paged>,
    /// Timings by the number of distinct queries; in the paper's experiment only.
    pub repeated: Vec<Repeated>,
}

impl From<Samples> for Recording {
    fn from(samples: Samples) -> Self {
        Self {
            samples,
            ..Self::default()
        }
    }
}

impl Recording {
    /// Reads and checks the files in `folder`, of any layout. Of a run whose names are data, it
    /// leaves out the rows with a name that the enums lack.
    pub fn read(folder: &Path) -> Result<Self, Error> {
        Dataset::read(folder).map(Dataset::into_released)
    }

    /// Writes the files into `folder`, the manifest last.
    /// To replace an earlier run all at once, use [`Results::record`](crate::Results::record).
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let mut manifest = self.samples.write_unlisted(folder)?;
        manifest.extend([
            write_listed(folder, std::slice::from_ref(&self.conditions))?,
            write_listed(folder, &self.cores)?,
            write_listed(folder, &self.builds)?,
            write_listed(folder, &self.members)?,
            write_listed(folder, &self.schedule)?,
            write_listed(folder, &self.paged)?,
            write_listed(folder, &self.repeated)?,
        ]);
        write_listed(folder, &manifest).map(drop)
    }

    /// The timings that did not page.
    pub fn valid_timings(&self) -> impl Iterator<Item = &Timing> {
        let void: HashSet<_> = self
            .paged
            .iter()
            .map(|row| (row.series(), row.repetition))
            .collect();
        let timings = self.samples.timings.iter();
        timings.filter(move |row| !void.contains(&(row.series(), row.repetition)))
    }

    /// The number that the next heat takes.
    pub fn heats(&self) -> u32 {
        let last = self.schedule.iter().map(|row| row.heat).max();
        last.map_or(0, |heat| heat + 1)
    }

    /// Moves the measurements of `other` after these, as later heats. A condition that harms
    /// timings is kept if either had it.
    pub fn append(&mut self, other: Self) {
        let heats = self.heats();
        self.samples.append(other.samples);
        let (ours, theirs) = (&mut self.conditions, other.conditions);
        ours.on_battery = ours.on_battery.max(theirs.on_battery);
        ours.low_power_mode = ours.low_power_mode.max(theirs.low_power_mode);
        self.members.extend(other.members);
        self.schedule
            .extend(other.schedule.into_iter().map(|row| Schedule {
                heat: heats + row.heat,
                ..row
            }));
        self.paged.extend(other.paged);
        self.repeated.extend(other.repeated);
    }
}
