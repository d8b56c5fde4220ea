//! The sets of inputs that goals name.

use pareto_bits_samples::InputKind::*;
use pareto_bits_samples::Subject;
use serde::Deserialize;

use crate::data::{Case, Measured};
use crate::field::{LENGTHS, PERCENTS, smallest_rival_bytes};
use crate::paper::reference::{self, SIZES};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Inputs {
    Main,
    PapersSizes,
    PapersLargest,
    PapersDensities,
    Grid,
    SmallGrid,
    LargeGrid,
    LargestGrid,
    SparseRandom,
    AllBits,
    LongBits,
    Uneven,
    UnevenAndLists,
    Clustered,
    Compressible,
    LongCompressible,
    Sizeable,
    Sparse,
    /// The first member of each collection, which stands for all of it.
    Collections,
    RealBitmaps,
    Values,
    MostValues,
    Bytes,
    MostBytes,
    Transforms,
    Texts,
    English,
}

impl Inputs {
    /// An input that the run lacks is `None`.
    pub fn of<'a>(self, run: &'a Measured) -> Vec<Option<Case<'a>>> {
        const M: u64 = 1_000_000;
        let those = |cases: Vec<Case<'a>>, keep: fn(&Case) -> bool| {
            Vec::from_iter(cases.into_iter().filter(keep).map(Some))
        };
        let all = |cases| those(cases, |_| true);
        // The goals for text are for lengths that outgrow the inner caches.
        let long = |cases| those(cases, |case| case.input.len >= M);
        let values = |&len: &u64| [UniformValues, ClusteredValues].map(|kind| run.find(kind, len));
        let mut inputs = match self {
            Self::Main => run.uniform_grid(&[M], &[50.0]),
            Self::PapersSizes => run.uniform_grid(&SIZES, &[50.0]),
            Self::PapersLargest => run.uniform_grid(&[100 * M], &[50.0]),
            Self::PapersDensities => run.uniform_grid(&[M], &reference::PERCENTS),
            Self::Grid => run.uniform_grid(&LENGTHS, &PERCENTS),
            Self::LargeGrid => run.uniform_grid(&LENGTHS[1..], &PERCENTS),
            Self::SmallGrid => run.uniform_grid(&LENGTHS[..1], &PERCENTS),
            Self::LargestGrid => run.uniform_grid(&LENGTHS[2..], &PERCENTS),
            Self::SparseRandom => run.uniform_grid(&[10 * M, 100 * M], &[0.1, 1.0]),
            Self::AllBits => all(run.of_subject(Subject::Bits)),
            Self::LongBits => long(run.of_subject(Subject::Bits)),
            Self::Uneven => all(run.uneven()),
            Self::UnevenAndLists => all([run.uneven(), run.named_lists()].concat()),
            Self::Clustered => all(run.of_kinds(&[Clustered])),
            Self::Compressible | Self::Sizeable => {
                let random = run.uniform_grid(&[10 * M], &[0.1, 1.0, 10.0, 25.0, 50.0, 99.0]);
                [random, all(run.named_lists())].concat()
            }
            Self::LongCompressible => run.uniform_grid(&[100 * M], &[0.1, 1.0, 10.0, 50.0, 90.0]),
            Self::Sparse => {
                let lists = those(run.named_lists(), |case| case.density() <= 0.01);
                [run.uniform_grid(&[10 * M], &[0.1, 1.0]), lists].concat()
            }
            Self::Collections => run.collections().values().map(|all| Some(all[0])).collect(),
            Self::RealBitmaps => {
                let members = run.collections().into_values().flatten().collect();
                those(members, |case| case.input.ones >= Some(1000))
            }
            Self::Values => SIZES.iter().flat_map(values).collect(),
            Self::MostValues => values(&(100 * M)).into(),
            Self::Bytes => vec![run.find(RandomBytes, M), run.find(RandomBytes, 100 * M)],
            Self::MostBytes => vec![run.find(RandomBytes, 100 * M)],
            Self::Transforms => long(run.of_kinds(&[Text, GeneratedText])),
            Self::Texts | Self::English => long(run.of_subject(Subject::Corpus)),
        };
        let is_kept = |case: Case| match self {
            Self::LongBits => case.collection().is_none(),
            Self::Sizeable => smallest_rival_bytes(case).is_none_or(|bytes| bytes >= 1024.0),
            Self::English => case.input.name.to_lowercase().starts_with("english"),
            _ => true,
        };
        inputs.retain(|case| case.is_none_or(is_kept));
        inputs
    }
}
