//! The figures other than a ratio of two times that goals are set on.

use pareto_bits_samples::unstable::{ContestantId as Id, OperationId, PartId};
use serde::Deserialize;

use crate::data::{Case, Query};
use crate::field::{Rivals, size_over_roaring, smallest_rival_bytes, time_over_roaring};
use crate::paper::reference::{BLOCK, Design, FAST, RRR, RRR_SPACE, SpaceColumn};
use crate::stats::Estimate;

const KIB: f64 = 1024.0;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Figure {
    DistanceOfBlock,
    DistanceOfFast,
    DistanceOfRrr,
    DistanceFromTable3,
    DenseOverhead,
    DenseBuildPeak,
    RapidOverhead,
    /// The excess is Compressed's size less its first KiB.
    ExcessOverSmallestRival,
    ExcessPerBit,
    SizeOverSmallestRival,
    CollectionOverRoaring,
    IntersectionCountTime,
    IntersectionTime,
    UnionTime,
    FromPositionsTime,
    CompressedBuildPeak,
    SequenceOverSux,
    MatrixOverhead,
    TreeOverHqwt,
    FastFormOverText,
    FastFormOverGenedex,
    SmallFormOverText,
}

impl Figure {
    pub fn on(self, case: Case) -> Option<Estimate> {
        let timed =
            |operation| time_over_roaring(&case.run.collections()[case.collection()?], operation);
        let len = case.input.len as f64;
        let distance =
            |own: Design| Some((case.space_without_select0(own.tuned)? - own.space).abs());
        let compressed = || case.total_bytes(Id::COMPRESSED);
        let excess = || Some((compressed()? - KIB).max(0.0));
        let exact = match self {
            Self::IntersectionCountTime => return timed(OperationId::INTERSECTION_COUNT),
            Self::IntersectionTime => return timed(OperationId::INTERSECTION),
            Self::UnionTime => return timed(OperationId::UNION),
            Self::FromPositionsTime => return timed(OperationId::FROM_POSITIONS),
            Self::DistanceOfBlock => distance(BLOCK)?,
            Self::DistanceOfFast => distance(FAST)?,
            Self::DistanceOfRrr => distance(RRR)?,
            Self::DistanceFromTable3 => {
                let of = |own: SpaceColumn| Some(((own.measured)(case)? - own.quote(case)?).abs());
                RRR_SPACE
                    .into_iter()
                    .try_fold(0.0, |most, own| Some(of(own)?.max(most)))?
            }
            Self::DenseOverhead => (case.space(Id::DENSE)? - 1.0) * 100.0,
            Self::RapidOverhead => (case.space(Id::RAPID)? - 1.0) * 100.0,
            Self::DenseBuildPeak => case.space_of(Id::DENSE, PartId::BUILD_PEAK)?,
            Self::ExcessOverSmallestRival => excess()? / smallest_rival_bytes(case)?,
            Self::ExcessPerBit => excess()? * 8.0 / len,
            Self::SizeOverSmallestRival => compressed()? / smallest_rival_bytes(case)?,
            Self::CollectionOverRoaring => {
                size_over_roaring(&case.run.collections()[case.collection()?])?
            }
            Self::CompressedBuildPeak => {
                let peak = case.bytes(Id::COMPRESSED, PartId::BUILD_PEAK)?;
                (peak - len / 8.0 - KIB * KIB).max(0.0) / compressed()?
            }
            Self::SequenceOverSux => {
                let forms = Rivals::SuxEliasFano.on(case).into_iter();
                let sizes = forms.filter_map(|form| case.total_bytes(form));
                case.total_bytes(Id::ELIAS_FANO)? / sizes.reduce(f64::min)?
            }
            Self::MatrixOverhead => {
                let packed = f64::from(case.input.symbol_bits?);
                (case.space(Id::WAVELET_DENSE)? / packed - 1.0) * 100.0
            }
            Self::TreeOverHqwt => case.space(Id::WAVELET_TREE)? / case.space(Id::WAVELET_HQWT)?,
            Self::FastFormOverText => case.space(Id::FM_FAST)? / 8.0,
            Self::FastFormOverGenedex => {
                let fastest = case.fastest(&Rivals::Genedex.on(case), Query::COUNT)?;
                case.space(Id::FM_FAST)? / case.space(fastest)?
            }
            Self::SmallFormOverText => case.space(Id::FM_SMALL)? / 8.0,
        };
        Some(exact.into())
    }
}
