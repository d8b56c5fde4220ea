//! Who was measured in the first two layouts. A later run describes its contestants itself.

use serde::{Deserialize, Serialize};

named_enum! {
    /// A structure in one configuration, or a baseline.
    Contestant {
        /// `BlockBitVec` with the paper's query routines.
        BlockPublished = "block-published",
        /// `FastBitVec` with the paper's query routines.
        FastPublished = "fast-published",
        /// `RrrBitVec` with the paper's query routines.
        RrrPublished = "rrr-published",
        /// `BlockBitVec`, tuned.
        Block = "block",
        /// `FastBitVec`, tuned.
        Fast = "fast",
        /// `RrrBitVec`, tuned.
        Rrr = "rrr",
        /// `DenseBitVec`.
        Dense = "dense",
        /// `CompressedBitVec`.
        Compressed = "compressed",
        /// `DenseBitVec` held to the portable kernel.
        DensePortable = "dense-portable",
        /// `DenseBitVec` held to the POPCNT kernel.
        DensePopcnt = "dense-popcnt",
        /// `DenseBitVec` held to the AVX2 kernel.
        DenseAvx2 = "dense-avx2",
        /// `DenseBitVec` held to the AVX-512 kernel.
        DenseAvx512 = "dense-avx512",
        /// `DenseBitVec` held to the NEON kernel.
        DenseNeon = "dense-neon",
        /// sucds `Rank9Sel` with both select hints.
        SucdsRank9Sel = "sucds-rank9sel",
        /// sucds `DArray`.
        SucdsDArray = "sucds-darray",
        /// sucds `SArray`.
        SucdsSArray = "sucds-sarray",
        /// succinct `Rank9` with `BinSearchSelect`.
        Succinct = "succinct",
        /// SDSL `bit_vector` with `rank_support_v` and `select_support_mcl`.
        SdslPlain = "sdsl-plain",
        /// SDSL `rrr_vector<15>`.
        SdslRrr15 = "sdsl-rrr15",
        /// SDSL `rrr_vector<63>`.
        SdslRrr63 = "sdsl-rrr63",
        /// SDSL `sd_vector`.
        SdslSd = "sdsl-sd",
        /// SDSL `hyb_vector`, which has no select.
        SdslHyb = "sdsl-hyb",
        /// sux `Rank9` with `Select9`, which has no select0.
        SuxSelect9 = "sux-select9",
        /// sux `Rank9` with `SelectAdaptConst` and `SelectZeroAdaptConst`.
        SuxAdapt = "sux-adapt",
        /// sux `RankSmall` with `SelectSmall` and `SelectZeroSmall`.
        SuxSmall = "sux-small",
        /// sux `EliasFano`.
        SuxEliasFano = "sux-elias-fano",
        /// vers-vecs `RsVec`.
        Vers = "vers",
        /// bitm `RankSelect101111` with `CombinedSampling`.
        Bitm = "bitm",
        /// qwt `RSWide`.
        QwtWide = "qwt-wide",
        /// qwt `RSNarrow`.
        QwtNarrow = "qwt-narrow",
        /// quadrank `BiRank`, which has no select.
        Quadrank = "quadrank",
        /// rsdict `RsDict`.
        RsDict = "rsdict",
        /// roaring `RoaringBitmap`, run-optimized.
        Roaring = "roaring",
        /// The floor of a query: its "rank" reads the one word that holds the position.
        WordRead = "word-read",
        /// The floor of a build: its "build" copies the words into a new allocation.
        WordCopy = "word-copy",
        /// `WaveletMatrix<BlockBitVec>`.
        WaveletBlock = "wavelet-block",
        /// `WaveletMatrix<FastBitVec>`.
        WaveletFast = "wavelet-fast",
        /// `WaveletMatrix<RrrBitVec>`.
        WaveletRrr = "wavelet-rrr",
        /// `WaveletMatrix<DenseBitVec>`.
        WaveletDense = "wavelet-dense",
        /// `WaveletMatrix<CompressedBitVec>`.
        WaveletCompressed = "wavelet-compressed",
        /// sucds `WaveletMatrix<Rank9Sel>` with both select hints.
        WaveletSucds = "wavelet-sucds",
        /// vers-vecs `WaveletMatrix`.
        WaveletVers = "wavelet-vers",
        /// qwt `QWT256`.
        WaveletQwt = "wavelet-qwt",
        /// A second copy of [`FastPublished`](Self::FastPublished), whose time must equal the first's.
        FastTwin = "fast-twin",
        /// sux `Rank9` with `SelectAdapt` and `SelectZeroAdapt`, which fit themselves to the density.
        SuxSelectAdapt = "sux-select-adapt",
        /// sux `RankSmall` with `SelectAdapt` and `SelectZeroAdapt` held to a small overhead.
        SuxSmallAdapt = "sux-small-adapt",
        /// sux `Rank9` with `SelectAdapt` and `SelectZeroAdapt`, sampled twice as densely.
        SuxShortSpan = "sux-short-span",
        /// qwt `QWT256Pfs`.
        WaveletQwtPfs = "wavelet-qwt-pfs",
        /// qwt `HQWT256Pfs`, which is Huffman-shaped.
        WaveletHqwt = "wavelet-hqwt",
        /// `WaveletTree`.
        WaveletTree = "wavelet-tree",
        /// `EliasFano`.
        EliasFano = "elias-fano",
        /// sux `EliasFano`, as a sequence.
        SequenceSux = "sequence-sux",
        /// vers-vecs `EliasFanoVec`.
        SequenceVers = "sequence-vers",
        /// sucds `EliasFano`.
        SequenceSucds = "sequence-sucds",
        /// `FmIndex` in its fast form.
        FmFast = "fm-fast",
        /// `FmIndex` in its small form.
        FmSmall = "fm-small",
        /// genedex, condensed, with blocks of 64.
        GenedexCondensed64 = "genedex-condensed64",
        /// genedex, condensed, with blocks of 512.
        GenedexCondensed512 = "genedex-condensed512",
        /// genedex, flat, with blocks of 64.
        GenedexFlat64 = "genedex-flat64",
        /// SDSL `csa_wt` with `wt_huff` over `bit_vector`.
        SdslCsaPlain = "sdsl-csa-plain",
        /// SDSL `csa_wt` with `wt_huff` over `hyb_vector`.
        SdslCsaHyb = "sdsl-csa-hyb",
        /// SDSL `csa_wt` with `wt_huff` over `rrr_vector<127>`.
        SdslCsaRrr = "sdsl-csa-rrr",
        /// The floor of building an FM-index: its "build" sorts the suffixes.
        SuffixArray = "suffix-array",
    }
}

/// Whose design a contestant is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// The paper's layout, in our code.
    Paper,
    /// Our own design.
    Ours,
    /// Another library.
    Rival,
    /// Not a competitor: a floor to compare with, or a control.
    Baseline,
}

/// Which query routines run over one of the paper's layouts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// The routines that the paper describes.
    AsPublished,
    /// The routines that users of the library get.
    Tuned,
}

/// What a contestant indexes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Subject {
    /// A bit vector.
    Bits,
    /// A sequence of symbols.
    Symbols,
    /// A sorted sequence of integers.
    Values,
    /// A text, for searching.
    Corpus,
}

use Contestant::*;

impl Contestant {
    /// The name for tables and figures, as plain text.
    pub const fn label(self) -> &'static str {
        match self {
            BlockPublished => "Block (as published)",
            FastPublished => "Fast (as published)",
            RrrPublished => "RRR (as published)",
            Block => "Block (tuned)",
            Fast => "Fast (tuned)",
            Rrr => "RRR (tuned)",
            Dense => "Dense",
            Compressed => "Compressed",
            DensePortable => "Dense (portable kernel)",
            DensePopcnt => "Dense (POPCNT kernel)",
            DenseAvx2 => "Dense (AVX2 kernel)",
            DenseAvx512 => "Dense (AVX-512 kernel)",
            DenseNeon => "Dense (NEON kernel)",
            SucdsRank9Sel => "sucds Rank9Sel",
            SucdsDArray => "sucds DArray",
            SucdsSArray => "sucds SArray",
            Succinct => "succinct Rank9",
            SdslPlain => "SDSL v + mcl",
            SdslRrr15 => "SDSL rrr 15",
            SdslRrr63 => "SDSL rrr 63",
            SdslSd => "SDSL sd_vector",
            SdslHyb => "SDSL hyb_vector",
            SuxSelect9 => "sux Select9",
            SuxAdapt => "sux SelectAdaptConst",
            SuxSmall => "sux Small",
            SuxEliasFano => "sux Elias-Fano",
            Vers => "vers RsVec",
            Bitm => "bitm 101111",
            QwtWide => "qwt RSWide",
            QwtNarrow => "qwt RSNarrow",
            Quadrank => "quadrank BiRank",
            RsDict => "rsdict",
            Roaring => "Roaring",
            WordRead => "One word read",
            WordCopy => "Copy of the words",
            WaveletBlock => "Wavelet over Block",
            WaveletFast => "Wavelet over Fast",
            WaveletRrr => "Wavelet over RRR",
            WaveletDense => "Wavelet over Dense",
            WaveletCompressed => "Wavelet over Compressed",
            WaveletSucds => "sucds WaveletMatrix",
            WaveletVers => "vers WaveletMatrix",
            WaveletQwt => "qwt QWT256",
            FastTwin => "Fast (as published), second copy",
            SuxSelectAdapt => "sux SelectAdapt",
            SuxSmallAdapt => "sux Small + SelectAdapt",
            SuxShortSpan => "sux SelectAdapt 2048",
            WaveletQwtPfs => "qwt QWT256Pfs",
            WaveletHqwt => "qwt HQWT256Pfs",
            WaveletTree => "WaveletTree",
            EliasFano => "EliasFano",
            SequenceSux => "sux EliasFano",
            SequenceVers => "vers EliasFanoVec",
            SequenceSucds => "sucds EliasFano",
            FmFast => "FmIndex, fast",
            FmSmall => "FmIndex, small",
            GenedexCondensed64 => "genedex Condensed64",
            GenedexCondensed512 => "genedex Condensed512",
            GenedexFlat64 => "genedex Flat64",
            SdslCsaPlain => "SDSL csa_wt, plain",
            SdslCsaHyb => "SDSL csa_wt, hyb",
            SdslCsaRrr => "SDSL csa_wt, rrr 127",
            SuffixArray => "Suffix array",
        }
    }

    /// Whose design it is. A wavelet matrix is ours, whatever lies beneath it.
    pub const fn origin(self) -> Origin {
        match self {
            BlockPublished | FastPublished | RrrPublished | Block | Fast | Rrr => Origin::Paper,
            Dense | Compressed | DensePortable | DensePopcnt | DenseAvx2 | DenseAvx512
            | DenseNeon | WaveletBlock | WaveletFast | WaveletRrr | WaveletDense
            | WaveletCompressed | WaveletTree | EliasFano | FmFast | FmSmall => Origin::Ours,
            WordRead | WordCopy | FastTwin | SuffixArray => Origin::Baseline,
            _ => Origin::Rival,
        }
    }

    /// The form, for the paper's three layouts.
    pub const fn form(self) -> Option<Form> {
        match self {
            BlockPublished | FastPublished | RrrPublished => Some(Form::AsPublished),
            Block | Fast | Rrr => Some(Form::Tuned),
            _ => None,
        }
    }

    /// The SDSL structures that it stands in for in the paper's tables.
    pub const fn stands_in_for(self) -> Option<&'static str> {
        match self {
            SucdsRank9Sel | Succinct => Some("rank_support_v and select_support_mcl"),
            SucdsDArray => Some("select_support_mcl"),
            _ => None,
        }
    }

    /// Whether it runs in the optional C++ driver.
    pub const fn is_sdsl(self) -> bool {
        matches!(
            self,
            SdslPlain
                | SdslRrr15
                | SdslRrr63
                | SdslSd
                | SdslHyb
                | SdslCsaPlain
                | SdslCsaHyb
                | SdslCsaRrr
        )
    }

    /// The fast path that a rival has on x86-64 only, in the version that is measured.
    pub const fn lacks_on_arm64(self) -> Option<&'static str> {
        match self {
            SuxSelect9 | SuxAdapt | SuxSelectAdapt | SuxShortSpan | SuxSmall | SuxSmallAdapt
            | SuxEliasFano | SequenceSux => Some("pdep in select, and prefetching"),
            Vers | WaveletVers | SequenceVers => Some("pdep and AVX-512 in select"),
            Bitm => Some("pdep in select"),
            _ if self.is_sdsl() => Some("its intrinsics for counting and selecting in a word"),
            _ => None,
        }
    }

    /// Whether it is `DenseBitVec` held to one kernel. These run in [`Build::Default`](crate::Build)
    /// only, where the compiler cannot add instructions that the kernel does not have.
    pub const fn is_forced_kernel(self) -> bool {
        matches!(
            self,
            DensePortable | DensePopcnt | DenseAvx2 | DenseAvx512 | DenseNeon
        )
    }

    /// Whether it encodes the bits, where others keep them plain and add an index.
    pub const fn compresses(self) -> bool {
        matches!(
            self,
            RrrPublished
                | Rrr
                | Compressed
                | SucdsSArray
                | SdslRrr15
                | SdslRrr63
                | SdslSd
                | SdslHyb
                | SuxEliasFano
                | RsDict
                | Roaring
                | WaveletRrr
                | WaveletCompressed
                | FmSmall
                | SdslCsaHyb
                | SdslCsaRrr
        )
    }

    /// What it indexes.
    pub const fn subject(self) -> Subject {
        match self {
            WaveletBlock | WaveletFast | WaveletRrr | WaveletDense | WaveletCompressed
            | WaveletSucds | WaveletVers | WaveletQwt | WaveletQwtPfs | WaveletHqwt
            | WaveletTree => Subject::Symbols,
            EliasFano | SequenceSux | SequenceVers | SequenceSucds => Subject::Values,
            FmFast | FmSmall | GenedexCondensed64 | GenedexCondensed512 | GenedexFlat64
            | SdslCsaPlain | SdslCsaHyb | SdslCsaRrr | SuffixArray => Subject::Corpus,
            _ => Subject::Bits,
        }
    }
}
