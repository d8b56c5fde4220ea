//! Who takes part in which experiment.

use pareto_bits_samples::Contestant::{self, *};
use pareto_bits_samples::{Build, Form, SeriesId, Subject};

use crate::inputs::Source;

pub const PAPER: &[Contestant] = &[
    BlockPublished,
    FastPublished,
    RrrPublished,
    Block,
    Fast,
    Rrr,
    Dense,
    Compressed,
    SucdsRank9Sel,
    SucdsDArray,
    Succinct,
    SdslPlain,
    SdslRrr15,
    SdslRrr63,
    SdslSd,
    WordRead,
    WordCopy,
];

/// Where memory forces heats, neighbours share one: Dense comes with its closest rivals.
pub const FIELD: &[Contestant] = &[
    Dense,
    WordRead,
    WordCopy,
    Quadrank,
    SuxSmall,
    Bitm,
    QwtWide,
    Vers,
    SuxAdapt,
    SuxSelect9,
    Block,
    Fast,
    Rrr,
    Compressed,
    SucdsRank9Sel,
    QwtNarrow,
    Succinct,
    RsDict,
    SucdsDArray,
    SucdsSArray,
    SuxEliasFano,
    Roaring,
    SdslPlain,
    SdslRrr15,
    SdslRrr63,
    SdslSd,
    SdslHyb,
];

pub const DEFAULT_BUILD: &[Contestant] = &[
    Dense,
    SuxSmall,
    Bitm,
    QwtWide,
    Vers,
    DensePortable,
    DensePopcnt,
    DenseAvx2,
    DenseAvx512,
    DenseNeon,
];

const WAVELETS: &[Contestant] = &[
    WaveletDense,
    WaveletBlock,
    WaveletFast,
    WaveletRrr,
    WaveletCompressed,
    WaveletSucds,
    WaveletVers,
    WaveletQwt,
];

/// A contestant in one build.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Player {
    /// Who.
    pub contestant: Contestant,
    /// Compiled how.
    pub build: Build,
}

impl Player {
    pub(crate) fn of(series: SeriesId) -> Self {
        Self {
            contestant: series.contestant,
            build: series.build,
        }
    }

    /// Whether its construction is timed. The two forms of a layout share one builder.
    pub(crate) fn has_own_build(self) -> bool {
        self.build == Build::Native
            && self.contestant != WordRead
            && self.contestant.form() != Some(Form::AsPublished)
    }

    /// Why it is left out of this input, if it is.
    pub(crate) fn too_slow_for(self, source: &Source) -> Option<&'static str> {
        let slow = matches!(
            self.contestant,
            SucdsDArray
                | SucdsSArray
                | SuxEliasFano
                | Roaring
                | SdslRrr15
                | SdslRrr63
                | SdslSd
                | SdslHyb
        );
        (slow && source.len > 1_000_000_000)
            .then_some("it takes too long to build or to query beyond 1G bits")
    }
}

pub fn players(build: Build, contestants: &[Contestant]) -> Vec<Player> {
    contestants
        .iter()
        .map(|&contestant| Player { contestant, build })
        .collect()
}

pub fn roster(source: &Source) -> &'static [Contestant] {
    match source.kind.subject() {
        Subject::Bits => FIELD,
        Subject::Symbols => WAVELETS,
        Subject::Values | Subject::Corpus => &[],
    }
}
