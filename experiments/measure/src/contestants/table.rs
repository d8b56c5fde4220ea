//! Every contestant, in one row each.
//!
//! Where memory forces several heats, neighbours of a lineup share one, so Dense's closest rivals
//! follow it.

use pareto_bits::lab::KernelKind;
use pareto_bits::{BlockBitVec, DenseBitVec, FastBitVec, RapidBitVec, RrrBitVec};
use pareto_bits_samples::Form::{AsPublished, Tuned};
use pareto_bits_samples::unstable::{ContestantId, Profile};
use pareto_bits_samples::{InputKind, Subject};

#[cfg(feature = "field")]
use super::field::*;
use super::row::Builds::{Affordable, EveryBlock, Never, Several};
use super::row::Coding::{Compressed, Plain};
use super::row::Lineup::*;
use super::row::Runs::{Bits, Sdsl, Sets, Symbols};
use super::row::{Library, Role, Row, Runs};
use super::{baselines, ours, sets, stand_ins};
use crate::inputs::Source;

const fn unpinned(name: &'static str, lacks_on_arm64: Option<&'static str>) -> Library {
    Library {
        name,
        pinned: None,
        lacks_on_arm64,
    }
}

const fn pinned(name: &'static str, version: &'static str, lacks: Option<&'static str>) -> Library {
    Library {
        pinned: Some(version),
        ..unpinned(name, lacks)
    }
}

const OURS: Library = unpinned("pareto-bits", None);
const STD: Library = unpinned("std", None);
const LIBSAIS: Library = unpinned("libsais", None);
const SDSL: Library = unpinned(
    Profile::SDSL,
    Some("its intrinsics for counting and selecting in a word"),
);
const AWRY: Library = pinned("awry", "0.3.1", None);
const BITM: Library = pinned("bitm", "0.6.0", Some("pdep in select"));
const GENEDEX: Library = pinned("genedex", "0.2.2", None);
const QUADRANK: Library = pinned("quadrank", "0.2.0", None);
const QWT: Library = pinned("qwt", "0.4.0", None);
const ROARING: Library = pinned("roaring", "0.12.0", None);
const RSDICT: Library = pinned("rsdict", "0.0.8", None);
const SUCCINCT: Library = pinned("succinct", "0.5.2", None);
const SUCDS: Library = pinned("sucds", "0.11.0", None);
const SUX: Library = pinned("sux", "0.15.4", Some("pdep in select, and prefetching"));
const VERS: Library = pinned("vers-vecs", "1.10.2", Some("pdep and AVX-512 in select"));

const FOR_BOTH: Role = Role::StandIn("rank_support_v and select_support_mcl");
const FOR_SELECT: Role = Role::StandIn("select_support_mcl");

const MEGA: u64 = 1_000_000;
const GIGA: u64 = 1_000_000_000;

fn any_input(_: &Source) -> Option<&'static str> {
    None
}

fn slow_past_1g(source: &Source) -> Option<&'static str> {
    (source.len > GIGA).then_some("it takes too long to build or to query beyond 1G bits")
}

fn behind_past_1g(source: &Source) -> Option<&'static str> {
    (source.len > GIGA).then_some(
        "it is far from the lead at smaller sizes, and is left out beyond 1G bits for time",
    )
}

fn sparse_if_huge(source: &Source) -> Option<&'static str> {
    let is_dense = source.density_percent.is_some_and(|percent| percent > 10.0);
    (source.len > GIGA && is_dense)
        .then_some("above 10% ones and 1G bits it is slow to build, and is meant for sparse bits")
}

fn short_or_sparse(source: &Source) -> Option<&'static str> {
    let is_sparse = source.density_percent.is_some_and(|percent| percent <= 1.0);
    let is_long = source.len > 10 * MEGA && !is_sparse && !source.kind.is_named();
    (is_long || source.len > GIGA).then_some("it is slow to build, and is meant for sparse bits")
}

fn slow_past_10m(source: &Source) -> Option<&'static str> {
    (source.len > 10 * MEGA).then_some("it takes too long to build beyond 10M items")
}

fn skewed_if_long(source: &Source) -> Option<&'static str> {
    (source.len > 10 * MEGA && source.kind == InputKind::RandomBytes)
        .then_some("a Huffman shape gains nothing on random bytes, so long ones are left out")
}

fn short_texts(source: &Source) -> Option<&'static str> {
    (source.len > MEGA && source.kind != InputKind::RandomBytes)
        .then_some("on long texts only the leading wavelet structures run, for time")
}

/// An adapter that only the feature `field` builds, and perhaps only for some targets.
macro_rules! field {
    (Sets($adapter:expr)) => {
        field!(Bits, Sets($adapter), all(), "")
    };
    ($subject:ident($adapter:expr)) => {
        field!($subject($adapter), all(), "")
    };
    ($subject:ident($adapter:expr), $target:meta, $reason:expr) => {
        field!($subject, Runs::$subject($adapter), $target, $reason)
    };
    ($subject:ident, $runs:expr, $target:meta, $reason:expr) => {{
        #[cfg(all(feature = "field", $target))]
        let runs = $runs;
        #[cfg(all(feature = "field", not($target)))]
        let runs = Runs::Absent(Subject::$subject, $reason);
        #[cfg(not(feature = "field"))]
        let runs = Runs::Absent(Subject::$subject, NO_FIELD);
        runs
    }};
}

#[cfg(not(feature = "field"))]
const NO_FIELD: &str = "pareto-bits-measure was built without the feature `field`";

macro_rules! with_avx2 {
    ($subject:ident($adapter:expr)) => {
        field!(
            $subject($adapter),
            all(target_arch = "x86_64", target_feature = "avx2"),
            "quadrank needs an x86-64 build with AVX2"
        )
    };
}

macro_rules! with_openmp {
    ($subject:ident($adapter:expr)) => {
        field!(
            $subject($adapter),
            target_os = "linux",
            "genedex needs OpenMP, which Apple's compiler lacks, and runs on Linux only"
        )
    };
}

/// The columns are the fields of [`Row`], in their order.
macro_rules! rows {
    ($($id:literal, $label:literal, $library:expr, $role:expr, $coding:expr, $footprint:literal,
        $builds:expr, $lineups:expr, $limit:expr, $runs:expr;)+) => {
        &[$(Row {
            id: ContestantId::new($id),
            label: $label,
            library: $library,
            role: $role,
            coding: $coding,
            footprint: $footprint,
            builds: $builds,
            lineups: &$lineups,
            limit: $limit,
            runs: $runs,
        }),+]
    };
}

pub static TABLE: &[Row] = rows! {
    // The paper's structures
    "block-published", "Block (as published)", OURS, Role::Paper(AsPublished), Plain, 1.07,
        EveryBlock, [Paper], any_input, Bits(ours::published::<BlockBitVec>);
    "fast-published", "Fast (as published)", OURS, Role::Paper(AsPublished), Plain, 1.35,
        EveryBlock, [Paper], any_input, Bits(ours::published::<FastBitVec>);
    "rrr-published", "RRR (as published)", OURS, Role::Paper(AsPublished), Compressed, 2.0,
        EveryBlock, [Paper], any_input, Bits(ours::published::<RrrBitVec>);
    "block", "Block (tuned)", OURS, Role::Paper(Tuned), Plain, 1.07,
        Several, [Paper, OtherPlain], behind_past_1g, Bits(ours::tuned::<BlockBitVec>);
    "fast", "Fast (tuned)", OURS, Role::Paper(Tuned), Plain, 1.35,
        Several, [Paper, OtherPlain], any_input, Bits(ours::tuned::<FastBitVec>);
    "rrr", "RRR (tuned)", OURS, Role::Paper(Tuned), Compressed, 2.0,
        Several, [Paper, Compressors], behind_past_1g, Bits(ours::tuned::<RrrBitVec>);

    // Plain bits
    "dense", "Dense", OURS, Role::Ours, Plain, 1.07,
        EveryBlock, [Paper, Closest, Yardsticks, Small], any_input, Bits(ours::tuned::<DenseBitVec>);
    "rapid", "Rapid", OURS, Role::Ours, Plain, 1.45,
        Several, [Closest, Yardsticks, SparseSelect], any_input, Bits(ours::tuned::<RapidBitVec>);
    "quadrank", "quadrank BiRank", QUADRANK, Role::Rival, Plain, 1.07,
        Affordable, [Closest], any_input, with_avx2!(Bits(quadrank::bits::<::quadrank::BiRank16>));
    "sux-small", "sux Small", SUX, Role::Rival, Plain, 1.07,
        Affordable, [Closest, Small], any_input, field!(Bits(sux::small));
    "sux-small-adapt", "sux Small + SelectAdapt", SUX, Role::Rival, Plain, 1.07,
        Affordable, [Closest, Small], any_input, field!(Bits(sux::small_adapt));
    "bitm", "bitm 101111", BITM, Role::Rival, Plain, 1.07,
        Affordable, [Closest, Small], any_input, field!(Bits(plain::bitm));
    "sux-adapt", "sux SelectAdaptConst", SUX, Role::Rival, Plain, 1.6,
        Affordable, [Closest, SparseSelect], any_input, field!(Bits(sux::adapt_const));
    "sux-select-adapt", "sux SelectAdapt", SUX, Role::Rival, Plain, 1.6,
        Affordable, [Closest, Yardsticks, SparseSelect], any_input, field!(Bits(sux::adapt));
    "sux-short-span", "sux SelectAdapt 2048", SUX, Role::Rival, Plain, 2.2,
        Affordable, [Closest, SparseSelect], any_input, field!(Bits(sux::short_span));
    "qwt-wide", "qwt RSWide", QWT, Role::Rival, Plain, 1.07,
        Affordable, [Closest, Small], any_input, field!(Bits(plain::qwt::<qwt::RSWide>));
    "vers", "vers RsVec", VERS, Role::Rival, Plain, 1.07,
        Affordable, [Closest, Small], any_input, field!(Bits(plain::vers));
    "sux-select9", "sux Select9", SUX, Role::Rival, Plain, 1.6,
        Affordable, [Closest, SparseSelect], any_input, field!(Bits(sux::select9));
    "qwt-narrow", "qwt RSNarrow", QWT, Role::Rival, Plain, 1.35,
        Affordable, [Closest], any_input, field!(Bits(plain::qwt::<qwt::RSNarrow>));
    "sucds-rank9sel", "sucds Rank9Sel", SUCDS, FOR_BOTH, Plain, 1.35,
        Affordable, [Paper, OtherPlain], any_input, Bits(stand_ins::rank9sel);
    "sucds-darray", "sucds DArray", SUCDS, FOR_SELECT, Plain, 2.0,
        Affordable, [Paper, OnShortBits, SparseSelect], slow_past_1g, Bits(stand_ins::darray);
    "succinct", "succinct Rank9", SUCCINCT, FOR_BOTH, Plain, 1.35,
        Affordable, [Paper, OtherPlain], behind_past_1g, Bits(stand_ins::succinct);
    "sdsl-plain", "SDSL v + mcl", SDSL, Role::Rival, Plain, 1.6,
        Affordable, [Paper, OtherPlain], any_input, Sdsl(Subject::Bits);

    // Plain bits with rank alone
    "quadrank-16x2", "quadrank BiRank16x2", QUADRANK, Role::Rival, Plain, 1.1,
        Affordable, [RankOnly], any_input, with_avx2!(Bits(quadrank::bits::<::quadrank::BiRank16x2>));
    "quadrank-32x2", "quadrank BiRank32x2", QUADRANK, Role::Rival, Plain, 1.2,
        Affordable, [RankOnly], any_input, with_avx2!(Bits(quadrank::bits::<::quadrank::BiRank32x2>));
    "sux-rank-small0", "sux RankSmall 0", SUX, Role::Rival, Plain, 1.2,
        Affordable, [RankOnlyInFigures], any_input, field!(Bits(sux::rank_small0));
    "sux-rank-small1", "sux RankSmall 1", SUX, Role::Rival, Plain, 1.15,
        Affordable, [RankOnlyInFigures], any_input, field!(Bits(sux::rank_small1));
    "sux-rank-small2", "sux RankSmall 2", SUX, Role::Rival, Plain, 1.07,
        Affordable, [RankOnlyInFigures], any_input, field!(Bits(sux::rank_small2));

    // Dense on each kernel
    "dense-portable", "Dense (portable kernel)", OURS, Role::Forced(KernelKind::Portable), Plain, 1.07,
        Affordable, [ForcedKernels], any_input, Bits(|bits| ours::forced(bits, KernelKind::Portable));
    "dense-popcnt", "Dense (POPCNT kernel)", OURS, Role::Forced(KernelKind::Popcnt), Plain, 1.07,
        Affordable, [ForcedKernels], any_input, Bits(|bits| ours::forced(bits, KernelKind::Popcnt));
    "dense-avx2", "Dense (AVX2 kernel)", OURS, Role::Forced(KernelKind::Avx2), Plain, 1.07,
        Affordable, [ForcedKernels], any_input, Bits(|bits| ours::forced(bits, KernelKind::Avx2));
    "dense-avx512", "Dense (AVX-512 kernel)", OURS, Role::Forced(KernelKind::Avx512), Plain, 1.07,
        Affordable, [ForcedKernels], any_input, Bits(|bits| ours::forced(bits, KernelKind::Avx512));
    "dense-neon", "Dense (NEON kernel)", OURS, Role::Forced(KernelKind::Neon), Plain, 1.07,
        Affordable, [ForcedKernels], any_input, Bits(|bits| ours::forced(bits, KernelKind::Neon));

    // Compressed bits
    "compressed", "Compressed", OURS, Role::Ours, Compressed, 1.07,
        Several, [PaperExtras, Compressors, OnCollections], any_input, Sets(sets::compressed);
    "rsdict", "rsdict", RSDICT, Role::Rival, Compressed, 1.6,
        Affordable, [Compressors], behind_past_1g, field!(Bits(compact::rsdict));
    "sucds-sarray", "sucds SArray", SUCDS, Role::Rival, Compressed, 3.5,
        Affordable, [Compressors], short_or_sparse, Bits(stand_ins::sarray);
    "sux-elias-fano", "sux Elias-Fano", SUX, Role::Rival, Compressed, 3.5,
        Affordable, [Closest, SparseSelect, Compressors, OnCollections], sparse_if_huge, field!(Bits(sux::elias_fano));
    "roaring", "Roaring", ROARING, Role::Rival, Compressed, 1.07,
        Affordable, [Compressors, OnCollections], slow_past_1g, field!(Sets(compact::roaring));
    "sdsl-rrr15", "SDSL rrr 15", SDSL, Role::Rival, Compressed, 1.35,
        Affordable, [PaperExtras, Compressors], slow_past_1g, Sdsl(Subject::Bits);
    "sdsl-rrr63", "SDSL rrr 63", SDSL, Role::Rival, Compressed, 1.07,
        Several, [PaperExtras, Compressors], slow_past_1g, Sdsl(Subject::Bits);
    "sdsl-sd", "SDSL sd_vector", SDSL, Role::Rival, Compressed, 3.5,
        Affordable, [PaperExtras, Compressors], slow_past_1g, Sdsl(Subject::Bits);
    "sdsl-hyb", "SDSL hyb_vector", SDSL, Role::Rival, Compressed, 1.07,
        Affordable, [Compressors], slow_past_1g, Sdsl(Subject::Bits);

    // Floors and controls
    "word-read", "One word read", STD, Role::Floor, Plain, 1.07,
        Never, [PaperExtras, Floors], any_input, Bits(baselines::word_read);
    "word-copy", "Copy of the words", STD, Role::Floor, Plain, 1.07,
        EveryBlock, [Paper, Floors], any_input, Bits(baselines::word_copy);
    "fast-twin", "Fast (as published), second copy", OURS, Role::Copy(ContestantId::FAST_PUBLISHED), Plain, 1.35,
        Never, [Twin], any_input, Bits(ours::published::<FastBitVec>);
    "fast-worker", "Fast (as published), in a worker", OURS, Role::CopyInWorker(ContestantId::FAST_PUBLISHED), Plain, 1.35,
        Never, [PaperWorker], any_input, Bits(ours::published::<FastBitVec>);
    "dense-worker", "Dense, in a worker", OURS, Role::CopyInWorker(ContestantId::DENSE), Plain, 1.07,
        Never, [FieldWorker], any_input, Bits(ours::tuned::<DenseBitVec>);

    // Sequences of symbols
    "wavelet-tree", "WaveletTree", OURS, Role::Ours, Plain, 1.07,
        Several, [Trees], skewed_if_long, field!(Symbols(wavelets::tree));
    "wavelet-hqwt", "qwt HQWT256Pfs", QWT, Role::Rival, Plain, 1.35,
        Several, [Trees], skewed_if_long, field!(Symbols(wavelets::huffman_qwt));
    "wavelet-dense", "Wavelet over Dense", OURS, Role::Ours, Plain, 1.07,
        Several, [Matrices], any_input, Symbols(ours::wavelet::<DenseBitVec>);
    "wavelet-qwt-pfs", "qwt QWT256Pfs", QWT, Role::Rival, Plain, 1.35,
        Affordable, [Matrices], any_input, field!(Symbols(wavelets::prefetching_qwt));
    "wavelet-qwt", "qwt QWT256", QWT, Role::Rival, Plain, 1.35,
        Affordable, [], any_input, field!(Symbols(wavelets::qwt));
    "wavelet-block", "Wavelet over Block", OURS, Role::Ours, Plain, 1.07,
        Affordable, [Matrices], short_texts, field!(Symbols(ours::wavelet::<BlockBitVec>));
    "wavelet-fast", "Wavelet over Fast", OURS, Role::Ours, Plain, 1.35,
        Affordable, [Matrices], short_texts, field!(Symbols(ours::wavelet::<FastBitVec>));
    "wavelet-rrr", "Wavelet over RRR", OURS, Role::Ours, Compressed, 2.0,
        Affordable, [Matrices], short_texts, field!(Symbols(ours::wavelet::<RrrBitVec>));
    "wavelet-compressed", "Wavelet over Compressed", OURS, Role::Ours, Compressed, 1.07,
        Affordable, [Matrices], any_input, field!(Symbols(ours::wavelet::<pareto_bits::CompressedBitVec>));
    "wavelet-sucds", "sucds WaveletMatrix", SUCDS, Role::Rival, Plain, 1.6,
        Affordable, [Matrices], short_texts, field!(Symbols(wavelets::sucds));
    "wavelet-vers", "vers WaveletMatrix", VERS, Role::Rival, Plain, 1.07,
        Affordable, [Matrices], short_texts, field!(Symbols(wavelets::vers));

    // Sorted integers
    "elias-fano", "EliasFano", OURS, Role::Ours, Plain, 2.0,
        Several, [Sequences], any_input, field!(Values(sequences::ours));
    "sequence-sux", "sux EliasFano", SUX, Role::Rival, Plain, 2.0,
        Several, [Sequences], any_input, field!(Values(sequences::sux));
    "sequence-vers", "vers EliasFanoVec", VERS, Role::Rival, Plain, 2.0,
        Several, [Sequences], any_input, field!(Values(sequences::vers));
    "sequence-sucds", "sucds EliasFano", SUCDS, Role::Rival, Plain, 2.0,
        Affordable, [Sequences], slow_past_10m, field!(Values(sequences::sucds));

    // Texts to search
    "fm-fast", "FmIndex, fast", OURS, Role::Ours, Plain, 1.07,
        Several, [FastIndexes], any_input, field!(Corpus(text::fast));
    "fm-small", "FmIndex, small", OURS, Role::Ours, Compressed, 1.07,
        Several, [OtherIndexes], any_input, field!(Corpus(text::small));
    "genedex-condensed64", "genedex Condensed64", GENEDEX, Role::Rival, Plain, 5.0,
        Affordable, [FastIndexes], any_input, with_openmp!(Corpus(genedex::condensed::<genedex::Condensed64, 32>));
    "genedex-condensed512", "genedex Condensed512", GENEDEX, Role::Rival, Plain, 2.0,
        Affordable, [FastIndexes], any_input, with_openmp!(Corpus(genedex::condensed::<genedex::Condensed512, 32>));
    "genedex-flat64", "genedex Flat64", GENEDEX, Role::Rival, Plain, 5.0,
        Several, [FastIndexes], any_input, with_openmp!(Corpus(genedex::flat));
    "genedex-deep", "genedex Condensed64, deep table", GENEDEX, Role::Rival, Plain, 16.0,
        Affordable, [OtherIndexes], any_input, with_openmp!(Corpus(genedex::condensed::<genedex::Condensed64, 2>));
    "genedex-shallow", "genedex Condensed512, shallow table", GENEDEX, Role::Rival, Plain, 2.0,
        Affordable, [OtherIndexes], any_input, with_openmp!(Corpus(genedex::condensed::<genedex::Condensed512, 1024>));
    "quadrank-search", "QuadRank under our backward search", QUADRANK, Role::Rival, Plain, 1.07,
        Never, [OtherIndexes], any_input, with_avx2!(Corpus(quadrank::search));
    "awry", "awry", AWRY, Role::Rival, Plain, 2.0,
        Affordable, [OtherIndexes], slow_past_10m, field!(Corpus(awry::index),
            all(feature = "awry", any(target_arch = "aarch64", target_feature = "avx2")),
            "awry needs the feature `awry`, and a build for ARM64 or with AVX2");
    "sdsl-csa-plain", "SDSL csa_wt, plain", SDSL, Role::Rival, Plain, 1.07,
        Affordable, [OtherIndexes], any_input, Sdsl(Subject::Corpus);
    "sdsl-csa-hyb", "SDSL csa_wt, hyb", SDSL, Role::Rival, Compressed, 1.07,
        Affordable, [OtherIndexes], any_input, Sdsl(Subject::Corpus);
    "sdsl-csa-rrr", "SDSL csa_wt, rrr 127", SDSL, Role::Rival, Compressed, 1.07,
        Affordable, [OtherIndexes], any_input, Sdsl(Subject::Corpus);
    "suffix-array", "Suffix array", LIBSAIS, Role::Floor, Plain, 5.0,
        Several, [OtherIndexes], any_input, field!(Corpus(text::sorted_suffixes));
};
