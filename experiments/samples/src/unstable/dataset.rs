//! All that a run recorded. Every reader of the crate goes through here.

use std::collections::HashSet;
use std::path::Path;
use std::slice;

use super::{
    ContestantId, NamedRow, Paged, Profile, Repeated, Schedule, Skipped, SpaceSample, Timing,
};
use crate::manifest::{Layout, Reader, write_listed};
use crate::{
    Conditions, Contestant, CoreKind, Error, Input, Machine, Member, OtherBuild, Recording,
    RrrCandidates, RrrSetup, Run, Samples, VerifyCount, check,
};

/// All that one run of one experiment recorded. What its layout lacks is empty.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Dataset {
    /// Where it ran.
    pub machine: Machine,
    /// How it ran.
    pub run: Run,
    /// The state of the machine and of SDSL.
    pub conditions: Conditions,
    /// The kinds of core, fastest first, where the system names them.
    pub cores: Vec<CoreKind>,
    /// The builds for a level of x86-64.
    pub builds: Vec<OtherBuild>,
    /// What it ran on.
    pub inputs: Vec<Input>,
    /// The inputs that came from a folder.
    pub members: Vec<Member>,
    /// Everybody whom a row names, and those who were absent. For the first two layouts, these are
    /// all the variants of [`Contestant`].
    pub contestants: Vec<Profile>,
    /// Every timed sample.
    pub timings: Vec<Timing>,
    /// The rounds of each series. Without it, each input is a heat and each round a block.
    pub schedule: Vec<Schedule>,
    /// The timings that are void.
    pub paged: Vec<Paged>,
    /// Timings by the number of distinct queries; in the paper's experiment only.
    pub repeated: Vec<Repeated>,
    /// Every size.
    pub space: Vec<SpaceSample>,
    /// What was left out.
    pub skipped: Vec<Skipped>,
    /// The correctness suites; in the paper's experiment only.
    pub verify: Vec<VerifyCount>,
    /// Times to compute RRR's tables; in the paper's experiment only.
    pub rrr_setup: Vec<RrrSetup>,
    /// RRR's candidate superblocks; in the paper's experiment only.
    pub rrr_candidates: Vec<RrrCandidates>,
}

impl Dataset {
    /// Reads and checks the files in `folder`, of any layout.
    pub fn read(folder: &Path) -> Result<Self, Error> {
        let reader = Reader::open(folder)?;
        let layout = reader.layout();
        let first = Self::read_first_layout(&reader)?;
        if layout == Layout::First {
            return Ok(first);
        }
        let (inputs, who, timings) = (&first.inputs, &first.contestants, &first.timings);
        let schedule = reader.rows(check::named(layout, who, check::schedule()))?;
        check::all_are_scheduled(timings, &schedule)
            .map_err(|cause| Error::file(&reader.path_of::<Schedule>(), cause))?;
        let members = reader.rows(check::member(inputs))?;
        let paged = reader.rows(check::named(layout, who, check::paged(timings)))?;
        let repeated = reader.rows(check::named(layout, who, check::repeated(inputs)))?;
        Ok(Self {
            conditions: reader.only_row()?,
            cores: reader.rows(|_| Ok(()))?,
            builds: reader.rows(|_| Ok(()))?,
            members,
            schedule,
            paged,
            repeated,
            ..first
        })
    }

    /// Reads the contestants, and the files that every layout has.
    pub(crate) fn read_first_layout(reader: &Reader) -> Result<Self, Error> {
        let layout = reader.layout();
        let contestants = match layout {
            Layout::Third => reader.rows(check::profile())?,
            Layout::First | Layout::Second => Contestant::ALL.iter().map(|&c| c.into()).collect(),
        };
        let inputs = reader.rows(check::input())?;
        let timings = reader.rows(check::named(layout, &contestants, check::timing(&inputs)))?;
        let space = reader.rows(check::named(layout, &contestants, check::space(&inputs)))?;
        let skipped = reader.rows(check::named(layout, &contestants, |_| Ok(())))?;
        let rrr_candidates = reader.rows(check::rrr_candidates(&inputs))?;
        Ok(Self {
            machine: reader.only_row()?,
            run: reader.only_row()?,
            verify: reader.rows(check::verify())?,
            rrr_setup: reader.rows(check::rrr_setup)?,
            inputs,
            contestants,
            timings,
            space,
            skipped,
            rrr_candidates,
            ..Self::default()
        })
    }

    /// Leaves out the rows with a name that the enums lack.
    pub(crate) fn into_released(self) -> Recording {
        fn known<R: NamedRow>(rows: &[R]) -> Vec<R::Released> {
            rows.iter().filter_map(|row| row.released().ok()).collect()
        }
        Recording {
            samples: Samples {
                machine: self.machine,
                run: self.run,
                inputs: self.inputs,
                timings: known(&self.timings),
                space: known(&self.space),
                skipped: known(&self.skipped),
                verify: self.verify,
                rrr_setup: self.rrr_setup,
                rrr_candidates: self.rrr_candidates,
            },
            conditions: self.conditions,
            cores: self.cores,
            builds: self.builds,
            members: self.members,
            schedule: known(&self.schedule),
            paged: known(&self.paged),
            repeated: known(&self.repeated),
        }
    }

    /// Writes the files of the third layout into `folder`, the manifest last.
    /// To replace an earlier run all at once, use `Results::record_dataset`.
    pub fn write(&self, folder: &Path) -> Result<(), Error> {
        let manifest = [
            write_listed(folder, &self.contestants)?,
            write_listed(folder, slice::from_ref(&self.machine))?,
            write_listed(folder, slice::from_ref(&self.run))?,
            write_listed(folder, &self.inputs)?,
            write_listed(folder, &self.timings)?,
            write_listed(folder, &self.space)?,
            write_listed(folder, &self.skipped)?,
            write_listed(folder, &self.verify)?,
            write_listed(folder, &self.rrr_setup)?,
            write_listed(folder, &self.rrr_candidates)?,
            write_listed(folder, slice::from_ref(&self.conditions))?,
            write_listed(folder, &self.cores)?,
            write_listed(folder, &self.builds)?,
            write_listed(folder, &self.members)?,
            write_listed(folder, &self.schedule)?,
            write_listed(folder, &self.paged)?,
            write_listed(folder, &self.repeated)?,
        ];
        write_listed(folder, &manifest).map(drop)
    }

    /// The input of this name. After [`read`](Self::read), every measurement's input is found.
    pub fn input(&self, name: &str) -> Option<&Input> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// The contestant of this name. After [`read`](Self::read), every row's contestant is found.
    pub fn profile(&self, id: ContestantId) -> Option<&Profile> {
        self.contestants.iter().find(|profile| profile.id == id)
    }

    /// The timings that did not page.
    pub fn valid_timings(&self) -> impl Iterator<Item = &Timing> {
        let void: HashSet<_> = self
            .paged
            .iter()
            .map(|row| (row.series(), row.repetition))
            .collect();
        let timings = self.timings.iter();
        timings.filter(move |row| !void.contains(&(row.series(), row.repetition)))
    }

    /// The number that the next heat takes.
    pub fn heats(&self) -> u32 {
        let last = self.schedule.iter().map(|row| row.heat).max();
        last.map_or(0, |heat| heat + 1)
    }

    /// Moves the measurements of `other` after these, as later heats, and adds its time to the
    /// run's. A condition that harms timings is kept if either had it.
    pub fn append(&mut self, other: Self) {
        let heats = self.heats();
        self.run.seconds += other.run.seconds;
        let (ours, theirs) = (&mut self.conditions, other.conditions);
        ours.on_battery = ours.on_battery.max(theirs.on_battery);
        ours.low_power_mode = ours.low_power_mode.max(theirs.low_power_mode);
        for profile in other.contestants {
            if self.profile(profile.id).is_none() {
                self.contestants.push(profile);
            }
        }
        self.inputs.extend(other.inputs);
        self.members.extend(other.members);
        self.timings.extend(other.timings);
        self.schedule
            .extend(other.schedule.into_iter().map(|row| Schedule {
                heat: heats + row.heat,
                ..row
            }));
        self.paged.extend(other.paged);
        self.repeated.extend(other.repeated);
        self.space.extend(other.space);
        self.skipped.extend(other.skipped);
        self.verify.extend(other.verify);
        self.rrr_setup.extend(other.rrr_setup);
        self.rrr_candidates.extend(other.rrr_candidates);
    }
}
