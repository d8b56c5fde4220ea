//! The rows that hold names. Each has the file and the columns of its namesake in the crate's root.

use serde::{Deserialize, Serialize};

use super::{ContestantId, ModeId, OperationId, PartId};
use crate::{Build, Row, UnknownName};

/// A row with names, which the enums may lack.
pub(crate) trait NamedRow: Row {
    type Released;

    fn contestant(&self) -> Option<ContestantId>;

    fn released(&self) -> Result<Self::Released, UnknownName>;
}

/// The value of a column as the released row holds it.
trait Column<Released> {
    fn to_released(&self) -> Result<Released, UnknownName>;
}

macro_rules! columns {
    (plain: $($plain:ty),+; named: $($id:ty => $released:ty),+) => {
        $(impl Column<$plain> for $plain {
            fn to_released(&self) -> Result<$plain, UnknownName> {
                Ok(self.clone())
            }
        })+
        $(impl Column<$released> for $id {
            fn to_released(&self) -> Result<$released, UnknownName> {
                self.released()
            }
        })+
    };
}

columns! {
    plain: String, u32, u64, Build;
    named: ContestantId => crate::Contestant, OperationId => crate::Operation,
        ModeId => crate::Mode, PartId => crate::Part
}

impl<R, C: Column<R>> Column<Option<R>> for Option<C> {
    fn to_released(&self) -> Result<Option<R>, UnknownName> {
        self.as_ref().map(C::to_released).transpose()
    }
}

macro_rules! rows {
    ($($row:ident { $($column:ident: $type:ty,)+ })+) => {$(
        #[doc = concat!("A [`", stringify!($row), "`](crate::", stringify!($row), ") whose names are data.")]
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        pub struct $row {
            $(
                #[doc = concat!("See [there](crate::", stringify!($row), "::", stringify!($column), ").")]
                pub $column: $type,
            )+
        }

        impl Row for $row {
            const FILE: &'static str = crate::$row::FILE;
            const HEADER: &'static str = crate::$row::HEADER;
        }

        impl NamedRow for $row {
            type Released = crate::$row;

            fn contestant(&self) -> Option<ContestantId> {
                Option::from(self.contestant)
            }

            fn released(&self) -> Result<crate::$row, UnknownName> {
                Ok(crate::$row { $($column: self.$column.to_released()?,)+ })
            }
        }
    )+};
}

rows! {
    Timing {
        input: String,
        contestant: ContestantId,
        build: Build,
        operation: OperationId,
        mode: ModeId,
        repetition: u32,
        count: u64,
        nanos: u64,
    }
    Schedule {
        input: String,
        contestant: ContestantId,
        build: Build,
        operation: OperationId,
        mode: ModeId,
        heat: u32,
        rounds_per_block: u32,
    }
    Paged {
        input: String,
        contestant: ContestantId,
        build: Build,
        operation: OperationId,
        mode: ModeId,
        repetition: u32,
        faults: u64,
    }
    Repeated {
        input: String,
        contestant: ContestantId,
        operation: OperationId,
        distinct: u64,
        repetition: u32,
        count: u64,
        nanos: u64,
    }
    SpaceSample {
        input: String,
        contestant: ContestantId,
        part: PartId,
        bytes: u64,
    }
    Skipped {
        input: Option<String>,
        contestant: Option<ContestantId>,
        build: Option<Build>,
        operation: Option<OperationId>,
        reason: String,
    }
}

impl Timing {
    /// Nanoseconds for one query or build.
    pub fn nanos_each(&self) -> f64 {
        self.nanos as f64 / self.count as f64
    }
}

/// What the samples of one series have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SeriesId<'a> {
    /// The [`Input::name`](crate::Input::name).
    pub input: &'a str,
    /// Who ran.
    pub contestant: ContestantId,
    /// How it was compiled.
    pub build: Build,
    /// What it did.
    pub operation: OperationId,
    /// How the queries followed one another.
    pub mode: ModeId,
}

belongs_to_a_series!(Timing, Schedule, Paged);
