//! Who takes part in which experiment.

use pareto_bits_samples::Contestant::{self, *};
use pareto_bits_samples::{Build, Form, InputKind, SeriesId, Subject};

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

/// Dense and those who can beat it. Where memory forces heats, neighbours share one.
const CLOSEST: &[Contestant] = &[
    Dense,
    Quadrank,
    SuxSmall,
    SuxSmallAdapt,
    Bitm,
    SuxAdapt,
    SuxSelectAdapt,
    SuxShortSpan,
    QwtWide,
    Vers,
    SuxSelect9,
    QwtNarrow,
    SuxEliasFano,
];
const FLOORS: &[Contestant] = &[WordRead, WordCopy];
const OTHER_PLAIN: &[Contestant] = &[Fast, Block, SucdsRank9Sel, Succinct, SucdsDArray, SdslPlain];
const COMPRESSORS: &[Contestant] = &[
    Compressed,
    Rrr,
    RsDict,
    SucdsSArray,
    SuxEliasFano,
    Roaring,
    SdslRrr15,
    SdslRrr63,
    SdslSd,
    SdslHyb,
];
const ON_COLLECTIONS: &[Contestant] = &[Compressed, Roaring, SuxEliasFano];

const SMALL_RIVALS: &[Contestant] = &[SuxSmall, SuxSmallAdapt, Bitm, QwtWide, Vers];
const FORCED_KERNELS: &[Contestant] = &[
    DensePortable,
    DensePopcnt,
    DenseAvx2,
    DenseAvx512,
    DenseNeon,
];

const TREES: &[Contestant] = &[WaveletTree, WaveletHqwt];
const MATRICES: &[Contestant] = &[
    WaveletDense,
    WaveletQwtPfs,
    WaveletBlock,
    WaveletFast,
    WaveletRrr,
    WaveletCompressed,
    WaveletSucds,
    WaveletVers,
];
const SEQUENCES: &[Contestant] = &[EliasFano, SequenceSux, SequenceVers, SequenceSucds];
const FAST_INDEXES: &[Contestant] = &[
    FmFast,
    GenedexCondensed64,
    GenedexCondensed512,
    GenedexFlat64,
];
const OTHER_INDEXES: &[Contestant] = &[FmSmall, SuffixArray, SdslCsaPlain, SdslCsaHyb, SdslCsaRrr];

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
        let is_dense = source.density_percent.is_some_and(|percent| percent > 10.0);
        let (most, reason) = match self.contestant {
            SucdsDArray | SucdsSArray | Roaring | SdslRrr15 | SdslRrr63 | SdslSd | SdslHyb => (
                1_000_000_000,
                "it takes too long to build or to query beyond 1G bits",
            ),
            Block | Rrr | RsDict | Succinct => (
                1_000_000_000,
                "it is far from the lead at smaller sizes, and is left out beyond 1G bits for time",
            ),
            SuxEliasFano if is_dense && self.build != Build::Native => (
                1_000_000_000,
                "above 10% ones and 1G bits it is slow to build, and runs in the native build only",
            ),
            WaveletBlock | WaveletFast | WaveletRrr | WaveletSucds | WaveletVers
                if source.kind != InputKind::RandomBytes =>
            {
                (
                    1_000_000,
                    "on long texts only the leading wavelet structures run, for time",
                )
            }
            _ => return None,
        };
        (source.len > most).then_some(reason)
    }
}

pub fn players(build: Build, contestants: &[Contestant]) -> Vec<Player> {
    contestants
        .iter()
        .map(|&contestant| Player { contestant, build })
        .collect()
}

/// Who meets on this input in one build of the comparison. `is_main` marks the grid of Dense's goals.
pub fn field(source: &Source, build: Build, is_main: bool) -> Vec<Player> {
    let is_sweep = source.density_percent.is_some() && !is_main;
    let is_half_full = source.density_percent == Some(50.0);
    let groups: &[&[Contestant]] = match (source.kind.subject(), build) {
        (Subject::Bits, Build::Native) if source.collection.is_some() => &[ON_COLLECTIONS],
        // The plain structures take the same time at any density, which the main grid shows.
        (Subject::Bits, Build::Native) if is_sweep && !is_half_full => {
            &[&[Dense, SuxSelectAdapt], COMPRESSORS]
        }
        (Subject::Bits, Build::Native) => &[&[Dense], FLOORS, CLOSEST, OTHER_PLAIN, COMPRESSORS],
        (Subject::Bits, Build::Default) if is_main && is_half_full => {
            &[&[Dense], SMALL_RIVALS, FORCED_KERNELS]
        }
        (Subject::Bits, Build::Default) if is_main => &[&[Dense], SMALL_RIVALS],
        (Subject::Bits, Build::X86V3 | Build::X86V2) if is_main => &[CLOSEST],
        (Subject::Symbols, Build::Native) => &[TREES, MATRICES],
        (Subject::Symbols, Build::X86V3) if source.kind != InputKind::RandomBytes => &[TREES],
        (Subject::Values, Build::Native) => &[SEQUENCES],
        (Subject::Corpus, Build::Native) => &[FAST_INDEXES, OTHER_INDEXES],
        (Subject::Corpus, Build::X86V3) => &[FAST_INDEXES],
        _ => &[],
    };
    players(build, &groups.concat())
}
