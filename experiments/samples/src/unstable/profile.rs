//! What a run says about each of its contestants.

use serde::{Deserialize, Serialize};

use super::ContestantId;
use crate::{Contestant, Form, Origin, Subject};

/// One contestant, whether it ran or not: `contestants.csv`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    /// The name by which other rows refer to it.
    pub id: ContestantId,
    /// The name for tables and figures, as plain text.
    pub label: String,
    /// Whose design it is.
    pub origin: Origin,
    /// What it indexes.
    pub subject: Subject,
    /// The form, for the paper's three layouts.
    pub form: Option<Form>,
    /// The crate that implements it, or [`SDSL`](Self::SDSL).
    pub library: String,
    /// Whether it encodes the bits, where others keep them plain and add an index.
    pub compresses: bool,
    /// The SDSL structures that it stands in for in the paper's tables.
    pub stands_in_for: Option<String>,
    /// The fast path that it has on x86-64 only, in the version that was measured.
    pub lacks_on_arm64: Option<String>,
    /// The kernel to which it is held, if it is `DenseBitVec` held to one.
    pub forced_kernel: Option<String>,
    /// The contestant with which it must tie, if it is a control that runs the same code.
    pub copy_of: Option<ContestantId>,
}

impl Profile {
    /// The [`library`](Self::library) of the contestants that run in the optional C++ driver.
    pub const SDSL: &'static str = "SDSL";

    /// Whether it runs in that driver.
    pub fn is_sdsl(&self) -> bool {
        self.library == Self::SDSL
    }
}

/// The description that the first two layouts imply.
impl From<Contestant> for Profile {
    fn from(contestant: Contestant) -> Self {
        let kernel = contestant.id().strip_prefix("dense-");
        Self {
            id: contestant.into(),
            label: contestant.label().to_owned(),
            origin: contestant.origin(),
            subject: contestant.subject(),
            form: contestant.form(),
            library: library(contestant).to_owned(),
            compresses: contestant.compresses(),
            stands_in_for: contestant.stands_in_for().map(str::to_owned),
            lacks_on_arm64: contestant.lacks_on_arm64().map(str::to_owned),
            forced_kernel: kernel.map(str::to_owned),
            copy_of: (contestant == Contestant::FastTwin).then_some(ContestantId::FAST_PUBLISHED),
        }
    }
}

fn library(contestant: Contestant) -> &'static str {
    use Contestant::*;
    match contestant {
        BlockPublished | FastPublished | RrrPublished | FastTwin | Block | Fast | Rrr | Dense
        | Compressed | DensePortable | DensePopcnt | DenseAvx2 | DenseAvx512 | DenseNeon
        | WaveletBlock | WaveletFast | WaveletRrr | WaveletDense | WaveletCompressed
        | WaveletTree | EliasFano | FmFast | FmSmall => "pareto-bits",
        SucdsRank9Sel | SucdsDArray | SucdsSArray | WaveletSucds | SequenceSucds => "sucds",
        Succinct => "succinct",
        SdslPlain | SdslRrr15 | SdslRrr63 | SdslSd | SdslHyb | SdslCsaPlain | SdslCsaHyb
        | SdslCsaRrr => Profile::SDSL,
        SuxSelect9 | SuxAdapt | SuxSmall | SuxEliasFano | SuxSelectAdapt | SuxSmallAdapt
        | SuxShortSpan | SequenceSux => "sux",
        Vers | WaveletVers | SequenceVers => "vers-vecs",
        Bitm => "bitm",
        QwtWide | QwtNarrow | WaveletQwt | WaveletQwtPfs | WaveletHqwt => "qwt",
        Quadrank => "quadrank",
        RsDict => "rsdict",
        Roaring => "roaring",
        GenedexCondensed64 | GenedexCondensed512 | GenedexFlat64 => "genedex",
        SuffixArray => "libsais",
        WordRead | WordCopy => "std",
    }
}
