//! Names that are data: a file may hold one that this release has never heard of.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use crate::{Contestant, Mode, Operation, Part};

/// The one lasting copy of `text`, which must be spelled as a name.
fn intern(text: &str) -> Result<&'static str, String> {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let is_allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
    if text.is_empty() || text.len() > 64 || !text.chars().all(is_allowed) {
        return Err(format!(
            "{text:?} is not a name: use up to 64 small letters, digits and '-'"
        ));
    }
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    Ok(names.get(text).copied().unwrap_or_else(|| {
        let name = &*String::leak(text.to_owned());
        names.insert(name);
        name
    }))
}

macro_rules! id {
    ($(#[$meta:meta])* $name:ident for $released:ident { $($(#[$doc:meta])* $constant:ident = $id:literal,)+ }) => {
        $(#[$meta])*
        ///
        /// Names compare and sort by their spelling.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(&'static str);

        impl $name {
            $(
                #[doc = concat!("`", $id, "`.")]
                $(#[$doc])*
                pub const $constant: Self = Self($id);
            )+

            /// The names that have a constant, in the order of declaration.
            pub const KNOWN: &'static [Self] = &[$(Self::$constant),+];

            /// The name with this spelling: small letters, digits and `-`.
            pub const fn new(id: &'static str) -> Self {
                Self(id)
            }

            /// The spelling in files and on command lines.
            pub const fn id(self) -> &'static str {
                self.0
            }

            #[doc = concat!("The variant of [`", stringify!($released), "`] with this spelling.")]
            pub fn released(self) -> Result<$released, crate::UnknownName> {
                self.0.parse()
            }
        }

        impl From<$released> for $name {
            fn from(released: $released) -> Self {
                Self(released.id())
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.0)
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                intern(text).map(Self)
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(self.0)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

id! {
    /// Who is measured. A run's [`Profile`](super::Profile)s describe its contestants.
    ContestantId for Contestant {
        BLOCK_PUBLISHED = "block-published",
        FAST_PUBLISHED = "fast-published",
        RRR_PUBLISHED = "rrr-published",
        BLOCK = "block",
        FAST = "fast",
        RRR = "rrr",
        DENSE = "dense",
        COMPRESSED = "compressed",
        DENSE_PORTABLE = "dense-portable",
        DENSE_POPCNT = "dense-popcnt",
        DENSE_AVX2 = "dense-avx2",
        DENSE_AVX512 = "dense-avx512",
        DENSE_NEON = "dense-neon",
        SUCDS_RANK9SEL = "sucds-rank9sel",
        SUCDS_DARRAY = "sucds-darray",
        SUCDS_SARRAY = "sucds-sarray",
        SUCCINCT = "succinct",
        SDSL_PLAIN = "sdsl-plain",
        SDSL_RRR15 = "sdsl-rrr15",
        SDSL_RRR63 = "sdsl-rrr63",
        SDSL_SD = "sdsl-sd",
        SDSL_HYB = "sdsl-hyb",
        SUX_SELECT9 = "sux-select9",
        SUX_ADAPT = "sux-adapt",
        SUX_SMALL = "sux-small",
        SUX_ELIAS_FANO = "sux-elias-fano",
        VERS = "vers",
        BITM = "bitm",
        QWT_WIDE = "qwt-wide",
        QWT_NARROW = "qwt-narrow",
        QUADRANK = "quadrank",
        RSDICT = "rsdict",
        ROARING = "roaring",
        WORD_READ = "word-read",
        WORD_COPY = "word-copy",
        WAVELET_BLOCK = "wavelet-block",
        WAVELET_FAST = "wavelet-fast",
        WAVELET_RRR = "wavelet-rrr",
        WAVELET_DENSE = "wavelet-dense",
        WAVELET_COMPRESSED = "wavelet-compressed",
        WAVELET_SUCDS = "wavelet-sucds",
        WAVELET_VERS = "wavelet-vers",
        WAVELET_QWT = "wavelet-qwt",
        FAST_TWIN = "fast-twin",
        SUX_SELECT_ADAPT = "sux-select-adapt",
        SUX_SMALL_ADAPT = "sux-small-adapt",
        SUX_SHORT_SPAN = "sux-short-span",
        WAVELET_QWT_PFS = "wavelet-qwt-pfs",
        WAVELET_HQWT = "wavelet-hqwt",
        WAVELET_TREE = "wavelet-tree",
        ELIAS_FANO = "elias-fano",
        SEQUENCE_SUX = "sequence-sux",
        SEQUENCE_VERS = "sequence-vers",
        SEQUENCE_SUCDS = "sequence-sucds",
        FM_FAST = "fm-fast",
        FM_SMALL = "fm-small",
        GENEDEX_CONDENSED64 = "genedex-condensed64",
        GENEDEX_CONDENSED512 = "genedex-condensed512",
        GENEDEX_FLAT64 = "genedex-flat64",
        SDSL_CSA_PLAIN = "sdsl-csa-plain",
        SDSL_CSA_HYB = "sdsl-csa-hyb",
        SDSL_CSA_RRR = "sdsl-csa-rrr",
        SUFFIX_ARRAY = "suffix-array",
        /// A control: `fast-published` in a worker process.
        FAST_WORKER = "fast-worker",
        /// A control: `dense` in a worker process.
        DENSE_WORKER = "dense-worker",
        RAPID = "rapid",
    }
}

id! {
    /// What is timed. [`Operation`] explains the names that it has.
    OperationId for Operation {
        RANK = "rank",
        SELECT1 = "select1",
        SELECT0 = "select0",
        BUILD = "build",
        GET = "get",
        SYMBOL_RANK = "symbol-rank",
        SYMBOL_SELECT = "symbol-select",
        KTH_SMALLEST = "kth-smallest",
        COUNT_WITHIN = "count-within",
        FM_COUNT = "fm-count",
        RANK0 = "rank0",
        SUCCESSOR = "successor",
        COUNT = "count",
        LOCATE = "locate",
        EXTRACT = "extract",
        /// As `count`, for a pattern of 8 bytes, which seldom occurs once.
        COUNT_8 = "count-8",
        /// As `count`, for a pattern of 64 bytes.
        COUNT_64 = "count-64",
        /// The size of the intersection of a collection's member with the next one.
        INTERSECTION_COUNT = "intersection-count",
        /// That intersection, as a new bitmap.
        INTERSECTION = "intersection",
        /// The union of the same two.
        UNION = "union",
        /// Building a member from the list of its ones.
        FROM_POSITIONS = "from-positions",
    }
}

id! {
    /// How queries follow one another. [`Mode`] explains the names that it has.
    ModeId for Mode {
        INDEPENDENT = "independent",
        DEPENDENT = "dependent",
        BATCH = "batch",
        SEQUENTIAL = "sequential",
        ITERATOR = "iterator",
        /// Independent queries that go round one fixed list of 1,024.
        REPEATED = "repeated",
    }
}

id! {
    /// Which bytes are counted. [`Part`] explains the names that it has.
    PartId for Part {
        HEAP = "heap",
        WITHOUT_SELECT0 = "without-select0",
        RANK_ONLY = "rank-only",
        BUILD_PEAK = "build-peak",
        SERIALIZED = "serialized",
        INLINE = "inline",
        BITS = "bits",
        CLASSES = "classes",
        OFFSETS = "offsets",
        ENCODED = "encoded",
        REGIONS = "regions",
        RANK_INDEX = "rank-index",
        SELECT1_INDEX = "select1-index",
        SELECT0_INDEX = "select0-index",
        PADDING = "padding",
        SELECT_INDEX = "select-index",
        SUFFIX_SAMPLES = "suffix-samples",
        DOCUMENTS = "documents",
        PATTERN_TABLE = "pattern-table",
    }
}
