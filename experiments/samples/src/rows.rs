//! The rows of measurements.

use serde::{Deserialize, Serialize};

use crate::{Contestant, Subject};

named_enum! {
    /// Where an input comes from.
    InputKind {
        /// Independent random bits.
        Uniform = "uniform",
        /// Alternating runs of ones and zeros, of random lengths.
        Clustered = "clustered",
        /// A first half with 1% ones and a second with 99%.
        HalfDense = "half-dense",
        /// Short random stretches between long gaps of zeros.
        LongGaps = "long-gaps",
        /// A position list that the user named.
        Positions = "positions",
        /// Independent random bytes.
        RandomBytes = "random-bytes",
        /// The Burrows-Wheeler transform of a text that the user named.
        Text = "text",
        /// Sorted integers with random gaps.
        UniformValues = "uniform-values",
        /// Sorted integers in clusters.
        ClusteredValues = "clustered-values",
        /// A text that the user named, to be searched.
        Corpus = "corpus",
        /// The transform of made-up words, where no text is named.
        GeneratedText = "generated-text",
        /// The same words, to be searched.
        GeneratedCorpus = "generated-corpus",
    }
}

impl InputKind {
    /// Whether it is a file that the user named.
    pub const fn is_named(self) -> bool {
        matches!(self, Self::Positions | Self::Text | Self::Corpus)
    }

    /// What it is a sequence of.
    pub const fn subject(self) -> Subject {
        match self {
            Self::RandomBytes | Self::Text | Self::GeneratedText => Subject::Symbols,
            Self::UniformValues | Self::ClusteredValues => Subject::Values,
            Self::Corpus | Self::GeneratedCorpus => Subject::Corpus,
            _ => Subject::Bits,
        }
    }
}

/// A bit vector or a text: `inputs.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Input {
    /// The key by which other rows refer to it: `uniform-1M-50`, or a user's file name (any text).
    pub name: String,
    /// Where it comes from.
    pub kind: InputKind,
    /// Bits, symbols or values.
    pub len: u64,
    /// The percentage of ones that was asked for, for uniform bits.
    pub density_percent: Option<f64>,
    /// The ones that it has, for bits.
    pub ones: Option<u64>,
    /// The width of the largest symbol, for symbols.
    pub symbol_bits: Option<u32>,
    /// Whom to credit for a named file.
    pub credit: Option<String>,
}

/// A position list that came from a folder: `collections.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Member {
    /// The [`Input::name`].
    pub input: String,
    /// The folder's name (any text).
    pub collection: String,
}

named_enum! {
    /// How the program that ran a contestant was compiled.
    Build {
        /// For this CPU: `target-cpu=native`, or `-march=native`; on macOS, the default CPU.
        Native = "native",
        /// With no flags, as most users build.
        Default = "default",
        /// For x86-64 with AVX2, and with no better kernel chosen at run time.
        X86V3 = "x86-64-v3",
        /// For x86-64 with 128-bit vectors and POPCNT, likewise.
        X86V2 = "x86-64-v2",
    }
}

named_enum! {
    /// What is timed.
    Operation {
        /// Ones before a position.
        Rank = "rank",
        /// The position of a one.
        Select1 = "select1",
        /// The position of a zero.
        Select0 = "select0",
        /// Construction, with every operation enabled. Its mode is [`Mode::Independent`].
        Build = "build",
        /// The symbol or value at a position.
        Get = "get",
        /// Occurrences of a symbol before a position.
        SymbolRank = "symbol-rank",
        /// The position of an occurrence of a symbol.
        SymbolSelect = "symbol-select",
        /// The k-th smallest symbol in a range.
        KthSmallest = "kth-smallest",
        /// Symbols within bounds in a range.
        CountWithin = "count-within",
        /// Occurrences of one 12-symbol pattern, by FM-index backward search.
        FmCount = "fm-count",
        /// Zeros before a position.
        Rank0 = "rank0",
        /// The first value at or above a bound.
        Successor = "successor",
        /// Occurrences of one 24-byte pattern in an indexed text.
        Count = "count",
        /// The places of the occurrences of one such pattern.
        Locate = "locate",
        /// A stretch of 256 bytes of an indexed text.
        Extract = "extract",
    }
}

named_enum! {
    /// How queries follow one another.
    Mode {
        /// Random queries that may overlap in the CPU: throughput, the paper's figure.
        Independent = "independent",
        /// Random queries, each waiting for the answer before: latency.
        Dependent = "dependent",
        /// Random queries through a batch call or with prefetching; only for those who have either.
        Batch = "batch",
        /// Rank at consecutive positions.
        Sequential = "sequential",
        /// Rank at consecutive positions, through the incremental iterator.
        Iterator = "iterator",
    }
}

/// One timed sample, whose answers were right: `timings.csv`.
///
/// A [`Schedule`](crate::Schedule) says which samples were taken side by side.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    /// The [`Input::name`].
    pub input: String,
    /// Who ran.
    pub contestant: Contestant,
    /// How it was compiled.
    pub build: Build,
    /// What it did.
    pub operation: Operation,
    /// How the queries followed one another.
    pub mode: Mode,
    /// The round, counted from 0. Builds may have fewer rounds than queries, down to one.
    pub repetition: u32,
    /// Queries, or builds, in the sample.
    pub count: u64,
    /// The time for all of them.
    pub nanos: u64,
}

impl Timing {
    /// Nanoseconds for one query or build.
    pub fn nanos_each(&self) -> f64 {
        self.nanos as f64 / self.count as f64
    }
}

named_enum! {
    /// Which bytes are counted. Only the variants from `Bits` on are components; they add up to `Heap`.
    Part {
        /// The whole structure with all its operations enabled, by the allocator. Everybody has this.
        /// For SDSL, which keeps its own allocator, it is `size_in_bytes`.
        Heap = "heap",
        /// A rival built without its select0 index, where that is optional.
        WithoutSelect0 = "without-select0",
        /// A rival built for rank alone, where the select indexes are optional.
        RankOnly = "rank-only",
        /// The most heap held at once in a build, the input included.
        BuildPeak = "build-peak",
        /// Roaring's portable serialization.
        Serialized = "serialized",
        /// The structure's own fields, which are not on the heap.
        Inline = "inline",
        /// The plain bits.
        Bits = "bits",
        /// RRR's classes.
        Classes = "classes",
        /// RRR's offsets.
        Offsets = "offsets",
        /// The encoded regions of `CompressedBitVec`.
        Encoded = "encoded",
        /// The directory of those regions.
        Regions = "regions",
        /// The rank directory; RRR's superblocks.
        RankIndex = "rank-index",
        /// The samples of ones.
        Select1Index = "select1-index",
        /// The samples of zeros.
        Select0Index = "select0-index",
        /// Alignment and sentinels.
        Padding = "padding",
        /// A wavelet tree's samples for select.
        SelectIndex = "select-index",
        /// An FM-index's sampled positions.
        SuffixSamples = "suffix-samples",
        /// The extents and names of its documents.
        Documents = "documents",
        /// Its table of short patterns.
        PatternTable = "pattern-table",
    }
}

/// One size, in the native build: `space.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SpaceSample {
    /// The [`Input::name`].
    pub input: String,
    /// Whose size.
    pub contestant: Contestant,
    /// Which bytes.
    pub part: Part,
    /// How many.
    pub bytes: u64,
}

/// Something that was left out: `skipped.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Skipped {
    /// The input's name, or `None` for all. An input that nobody ran is not in `inputs.csv`.
    pub input: Option<String>,
    /// The contestant, or `None` for all.
    pub contestant: Option<Contestant>,
    /// The build, or `None` for all.
    pub build: Option<Build>,
    /// The operation, or `None` for all.
    pub operation: Option<Operation>,
    /// Why, in words.
    pub reason: String,
}

named_enum! {
    /// The paper's five correctness suites.
    Suite {
        /// Every vector of 15 and of 16 bits.
        Exhaustive = "exhaustive",
        /// Large random vectors at nine densities.
        BlockBoundaries = "block-boundaries",
        /// Lengths that are prime or beside a block's.
        BoundarySizes = "boundary-sizes",
        /// No ones, all ones, and nearly so.
        ExtremeDensities = "extreme-densities",
        /// A single one at every position.
        SingleBitWalk = "single-bit-walk",
    }
}

/// The outcome of one suite: `verify.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct VerifyCount {
    /// Which suite.
    pub suite: Suite,
    /// Bit vectors tried.
    pub vectors: u64,
    /// Answers compared with a plain scan.
    pub assertions: u64,
    /// Answers that differed.
    pub failures: u64,
}

/// One computation of RRR's three tables: `rrr-setup.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RrrSetup {
    /// Counted from 0.
    pub repetition: u32,
    /// Its time.
    pub nanos: u64,
}

/// The superblocks between the two samples around RRR selects: `rrr-candidates.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct RrrCandidates {
    /// The [`Input::name`].
    pub input: String,
    /// Counted from 0.
    pub repetition: u32,
    /// Random `select1` queries.
    pub selects: u64,
    /// Their candidate superblocks, summed.
    pub candidates: u64,
}
