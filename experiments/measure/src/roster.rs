//! Which lineups of contestants meet on an input of the comparison.

use pareto_bits_samples::{Build, InputKind, Subject};

use crate::contestants::Contestant;
use crate::contestants::Lineup::{self, *};
use crate::inputs::Source;

/// A contestant in one build.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variant {
    /// The structure and its configuration.
    pub contestant: Contestant,
    /// The flags with which it is compiled.
    pub build: Build,
}

pub fn variants(build: Build, contestants: impl IntoIterator<Item = Contestant>) -> Vec<Variant> {
    let variant = |contestant| Variant { contestant, build };
    contestants.into_iter().map(variant).collect()
}

pub fn lined_up(build: Build, lineups: &[Lineup]) -> Vec<Variant> {
    variants(build, lineups.iter().copied().flat_map(Contestant::of))
}

pub fn only_where<const N: usize>(lineups: [(Lineup, bool); N]) -> Vec<Lineup> {
    let chosen = lineups.into_iter().filter(|&(_, is_chosen)| is_chosen);
    chosen.map(|(lineup, _)| lineup).collect()
}

/// Who meets on this input in one build of the comparison. `is_main` marks the grid of Dense's goals.
pub fn field(source: &Source, build: Build, is_main: bool) -> Vec<Variant> {
    let is_sweep = source.density_percent.is_some() && !is_main;
    let is_half_full = source.density_percent == Some(50.0);
    let is_sparse = source.density_percent.is_some_and(|percent| percent <= 1.0);
    let is_short = source.len <= 10_000_000 || source.kind.is_named();
    let lineups: &[Lineup] = match (source.kind.subject(), build) {
        (Subject::Bits, Build::Native) if source.collection.is_some() => &[OnCollections],
        // The plain structures take the same time at any density, which the main grid shows.
        (Subject::Bits, Build::Native) if is_sweep && !is_half_full => &only_where([
            (Yardsticks, true),
            (SparseSelect, is_sparse),
            (Compressors, true),
        ]),
        (Subject::Bits, Build::Native) => &only_where([
            (Floors, true),
            (Closest, true),
            (
                FieldWorker,
                is_main && is_half_full && source.len <= 1_000_000_000,
            ),
            (RankOnly, is_main || source.kind.is_named()),
            (RankOnlyInFigures, is_main && is_half_full),
            (OtherPlain, true),
            (OnShortBits, is_short),
            (Compressors, true),
        ]),
        (Subject::Bits, Build::Default) if is_main && is_half_full => &[Small, ForcedKernels],
        (Subject::Bits, Build::Default) if is_main => &[Small],
        (Subject::Bits, Build::X86V3) if is_main => &[Closest, RankOnly],
        (Subject::Bits, Build::X86V2) if is_main => &[Closest],
        (Subject::Bits, Build::X86V3 | Build::X86V2) if is_sparse => &[SparseSelect],
        (Subject::Symbols, Build::Native) => &[Trees, Matrices],
        (Subject::Symbols, Build::X86V3) if source.kind != InputKind::RandomBytes => &[Trees],
        (Subject::Values, Build::Native | Build::X86V3 | Build::X86V2) => &[Sequences],
        (Subject::Corpus, Build::Native) => &[FastIndexes, OtherIndexes],
        (Subject::Corpus, Build::X86V3) => &[FastIndexes],
        _ => &[],
    };
    lined_up(build, lineups)
}
