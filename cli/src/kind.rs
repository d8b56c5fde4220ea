//! The kinds of bit vector that `pbits` builds.

use std::fmt;

use clap::ValueEnum;
use pareto_bits::Kind;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum BitKind {
    /// Plain bits with a small index: the usual choice
    Dense,
    /// Plain bits with a larger index: the fastest
    Rapid,
    /// For sparse, clustered or very long vectors
    Compressed,
    /// The paper's BlockBitVec
    Block,
    /// The paper's FastBitVec
    Fast,
    /// The paper's RRR vector
    Rrr,
}

/// Evaluates `$body` with `$structure` naming the type of a kind. Building, opening and timing need
/// that type. All other code takes a `dyn RankSelect`.
macro_rules! with_structure {
    ($kind:expr, $structure:ident => $body:expr) => {
        $crate::kind::with_structure!(@arms $kind, $structure, $body;
            Dense DenseBitVec, Rapid RapidBitVec, Compressed CompressedBitVec, Block BlockBitVec,
            Fast FastBitVec, Rrr RrrBitVec)
    };
    (@arms $kind:expr, $structure:ident, $body:expr; $($variant:ident $type:ident),*) => {
        match $kind {
            $($crate::kind::BitKind::$variant => {
                type $structure = pareto_bits::$type;
                $body
            })*
        }
    };
}
pub(crate) use with_structure;

impl BitKind {
    pub const ALL: [Self; 6] = [
        Self::Dense,
        Self::Rapid,
        Self::Compressed,
        Self::Block,
        Self::Fast,
        Self::Rrr,
    ];

    pub fn of(kind: Kind) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|candidate| candidate.kind() == kind)
    }

    pub fn kind(self) -> Kind {
        with_structure!(self, B => <B as pareto_bits::Persist>::KIND)
    }

    /// The most that building from plain bits adds to them, in percent of their size.
    pub fn headroom_percent(self) -> u32 {
        match self {
            Self::Dense => 10,
            Self::Block => 15,
            Self::Fast => 35,
            Self::Rapid => 55,
            Self::Compressed | Self::Rrr => 180,
        }
    }
}

impl fmt::Display for BitKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.kind().name())
    }
}
