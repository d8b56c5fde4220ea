//! What the table says about a contestant. No field has a default.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::rc::Rc;
use std::{fmt, str::FromStr};

use anyhow::Context;
use pareto_bits::BitVec;
use pareto_bits::lab::KernelKind;
use pareto_bits_samples::unstable::{ContestantId, Profile};
use pareto_bits_samples::{Form, Origin, Subject};

use super::adapter::{Adapted, Instance};
use super::table::TABLE;
use crate::inputs::{Corpus, Data, Source, Symbols, Values};

pub struct Row {
    pub id: ContestantId,
    /// The name for tables and figures.
    pub label: &'static str,
    pub library: Library,
    pub role: Role,
    pub coding: Coding,
    /// A generous guess at its size, in multiples of its plain input.
    pub footprint: f64,
    pub builds: Builds,
    pub lineups: &'static [Lineup],
    pub limit: Limit,
    pub runs: Runs,
}

pub struct Library {
    pub name: &'static str,
    /// The version to which the manifest pins a rival.
    pub pinned: Option<&'static str>,
    /// The fast path that it has on x86-64 only.
    pub lacks_on_arm64: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub enum Role {
    /// One of the paper's layouts.
    Paper(Form),
    Ours,
    /// `DenseBitVec` held to one kernel.
    Forced(KernelKind),
    Rival,
    /// A rival that stands in for these structures of SDSL.
    StandIn(&'static str),
    /// The least work that an operation could take.
    Floor,
    /// A control, which runs the code of this contestant and must tie with it.
    Copy(ContestantId),
    /// The same, in a worker process of its own, as SDSL has.
    CopyInWorker(ContestantId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coding {
    Plain,
    Compressed,
}

/// How often a contestant's build is timed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builds {
    Never,
    /// As often as the protocol's time allows, and once if it is slow.
    Affordable,
    /// Several times even if it is slow, since a goal or a loss rests on it.
    Several,
    /// In every block, since a claim rests on it or it is quick at any size.
    EveryBlock,
}

/// A group of contestants that the plans enter together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lineup {
    /// These run on every input of the paper's experiment.
    Paper,
    /// These run beside them, but are in none of the paper's tables.
    PaperExtras,
    /// The control on every input of the paper's tables.
    Twin,
    /// The control on the inputs for which the paper has SDSL.
    PaperWorker,
    /// The control of the comparison.
    FieldWorker,
    Floors,
    /// Dense, Rapid and those who can beat them.
    Closest,
    /// Rapid and those who can beat its select on sparse bits.
    SparseSelect,
    /// Larger indexes for rank alone, which may be the fastest.
    RankOnly,
    /// More of those, which only the figures need.
    RankOnlyInFigures,
    OtherPlain,
    /// The stand-in that is slow to build.
    OnShortBits,
    /// The plain structures that the compressed ones meet at every density.
    Yardsticks,
    Compressors,
    OnCollections,
    /// Dense and its small rivals, for the default build.
    Small,
    ForcedKernels,
    Trees,
    Matrices,
    Sequences,
    FastIndexes,
    OtherIndexes,
}

/// Why a contestant is left out of an input, if it is.
pub type Limit = fn(&Source) -> Option<&'static str>;

/// The adapter for the kind of input that it takes.
pub enum Runs {
    Bits(fn(&Rc<BitVec>) -> Adapted),
    /// Bits, and their neighbour if they are a member of a collection.
    Sets(fn(&Rc<BitVec>, Option<&BitVec>) -> Adapted),
    Symbols(fn(&Rc<Symbols>) -> Adapted),
    Values(fn(&Rc<Values>) -> Adapted),
    Corpus(fn(&Rc<Corpus>) -> Adapted),
    /// Its adapter is in `sdsl/`, under the same id.
    Sdsl(Subject),
    /// This program has no adapter for it, for this reason.
    Absent(Subject, &'static str),
}

/// A structure in one configuration, or a baseline. Contestants sort in the order of their table.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Contestant(usize);

impl Contestant {
    /// Everybody, whether they can run here or not.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..TABLE.len()).map(Self)
    }

    pub(crate) fn of(lineup: Lineup) -> impl Iterator<Item = Self> {
        Self::all().filter(move |contestant| contestant.lineups.contains(&lineup))
    }

    /// The rival crates in this program, as the manifest pins them.
    pub(crate) fn rival_versions() -> String {
        let present = TABLE
            .iter()
            .filter(|row| !matches!(row.runs, Runs::Absent(..)));
        let versioned = |row: &Row| Some(format!("{} {}", row.library.name, row.library.pinned?));
        let versions: BTreeSet<String> = present.filter_map(versioned).collect();
        Vec::from_iter(versions).join("; ")
    }
}

impl Row {
    pub fn subject(&self) -> Subject {
        match self.runs {
            Runs::Bits(_) | Runs::Sets(_) => Subject::Bits,
            Runs::Symbols(_) => Subject::Symbols,
            Runs::Values(_) => Subject::Values,
            Runs::Corpus(_) => Subject::Corpus,
            Runs::Sdsl(subject) | Runs::Absent(subject, _) => subject,
        }
    }

    pub fn origin(&self) -> Origin {
        match self.role {
            Role::Paper(_) => Origin::Paper,
            Role::Ours | Role::Forced(_) => Origin::Ours,
            Role::Rival | Role::StandIn(_) => Origin::Rival,
            Role::Floor | Role::Copy(_) | Role::CopyInWorker(_) => Origin::Baseline,
        }
    }

    pub fn form(&self) -> Option<Form> {
        let Role::Paper(form) = self.role else {
            return None;
        };
        Some(form)
    }

    pub fn copy_of(&self) -> Option<ContestantId> {
        let (Role::Copy(original) | Role::CopyInWorker(original)) = self.role else {
            return None;
        };
        Some(original)
    }

    pub fn needs_worker(&self) -> bool {
        matches!(self.role, Role::CopyInWorker(_))
    }

    pub fn is_sdsl(&self) -> bool {
        matches!(self.runs, Runs::Sdsl(_))
    }

    /// What the samples say about it.
    pub fn profile(&self) -> Profile {
        let (stands_in_for, forced_kernel) = match self.role {
            Role::StandIn(structures) => (Some(structures), None),
            Role::Forced(kernel) => (None, Some(kernel.name())),
            _ => (None, None),
        };
        Profile {
            id: self.id,
            label: self.label.to_owned(),
            origin: self.origin(),
            subject: self.subject(),
            form: self.form(),
            library: self.library.name.to_owned(),
            compresses: self.coding == Coding::Compressed,
            stands_in_for: stands_in_for.map(str::to_owned),
            lacks_on_arm64: self.library.lacks_on_arm64.map(str::to_owned),
            forced_kernel: forced_kernel.map(str::to_owned),
            copy_of: self.copy_of(),
        }
    }

    /// Builds it in this process, or says why that cannot be.
    pub fn enter(&self, data: &Data) -> Result<Instance, String> {
        let adapter = match (&self.runs, data) {
            (Runs::Bits(adapt), Data::Bits(bits, _)) => adapt(bits),
            (Runs::Sets(adapt), Data::Bits(bits, neighbour)) => adapt(bits, neighbour.as_deref()),
            (Runs::Symbols(adapt), Data::Symbols(symbols)) => adapt(symbols),
            (Runs::Values(adapt), Data::Values(values)) => adapt(values),
            (Runs::Corpus(adapt), Data::Corpus(corpus)) => adapt(corpus),
            (&Runs::Absent(_, reason), _) => Err(reason.to_owned()),
            _ => Err("it does not run in this process on this kind of input".to_owned()),
        }?;
        Ok(Instance::new(adapter, data.domain()))
    }
}

impl Deref for Contestant {
    type Target = Row;

    fn deref(&self) -> &Row {
        &TABLE[self.0]
    }
}

impl FromStr for Contestant {
    type Err = anyhow::Error;

    fn from_str(id: &str) -> anyhow::Result<Self> {
        let found = Self::all().find(|contestant| contestant.id.id() == id);
        found.with_context(|| format!("{id:?} is no contestant"))
    }
}

impl fmt::Display for Contestant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.id.fmt(f)
    }
}

impl fmt::Debug for Contestant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.id.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_id_has_one_row_and_a_released_one_keeps_its_meaning() {
        for &id in ContestantId::KNOWN {
            let row: Contestant = id.id().parse().unwrap();
            if let Ok(released) = id.released() {
                assert_eq!(row.profile(), released.into());
            }
        }
        let ids: BTreeSet<_> = TABLE.iter().map(|row| row.id).collect();
        assert_eq!(ids.len(), TABLE.len());
    }

    #[test]
    fn the_recorded_versions_are_the_pinned_ones() {
        let manifest = include_str!("../../Cargo.toml");
        for rival in Contestant::rival_versions().split("; ") {
            let (name, version) = rival.split_once(' ').unwrap();
            let after_name = manifest.split_once(&format!("\n{name} = ")).unwrap().1;
            let line = after_name.lines().next().unwrap();
            assert!(line.contains(&format!("\"={version}\"")), "{rival}: {line}");
        }
    }
}
