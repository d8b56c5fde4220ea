//! Goals for `EliasFano` and `WaveletMatrix`.

use pareto_bits_samples::InputKind::{ClusteredValues, RandomBytes, UniformValues};
use pareto_bits_samples::unstable::ContestantId as Id;

use super::{in_unit, mean, worst};
use crate::checks::Bound::{AtLeast, AtMost};
use crate::checks::Who::{self, FastestOf, One};
use crate::checks::{Check, Unit, figure, ratio, time};
use crate::data::{Case, Measured, Query};
use crate::field::rivals;

const LENGTHS: [u64; 4] = [100_000, 1_000_000, 10_000_000, 100_000_000];
const QWT: Who = FastestOf(|_| vec![Id::WAVELET_QWT, Id::WAVELET_QWT_PFS]);

/// sux's sequence may be entered in several forms, of which the smallest counts.
fn size_over_sux(case: Case) -> Option<f64> {
    let forms = rivals(case)
        .into_iter()
        .filter(|&rival| case.run.profile(rival).library == "sux");
    Some(
        case.total_bytes(Id::ELIAS_FANO)?
            / forms
                .filter_map(|form| case.total_bytes(form))
                .reduce(f64::min)?,
    )
}

#[rustfmt::skip]
pub fn elias_fano(run: &Measured) -> Vec<Check<'_>> {
    let inputs = |lengths: &[u64]| Vec::from_iter(lengths.iter().flat_map(|&len| [UniformValues, ClusteredValues].map(|kind| run.find(kind, len))));
    let (every, largest) = (inputs(&LENGTHS), inputs(&LENGTHS[3..]));
    let (best, ours) = (FastestOf(rivals), Id::ELIAS_FANO);
    let mut goals = Vec::new();
    for query in [Query::GET, Query::SUCCESSOR] {
        let name = query.label();
        goals.extend([
            mean(&every, format!("{name}: speed-up over the best rival"), AtLeast(1.2), ratio(best, ours, query)),
            worst(&every, format!("{name}: speed-up over the best rival, on each input"), AtLeast(0.8), ratio(best, ours, query)),
            mean(&largest, format!("{name}: speed-up of batches over the best rival's single queries, at 100M"), AtLeast(2.0), time(best, query).over(time(ours, query.batched()))),
        ]);
    }
    goals.push(worst(&every, "Size over sux's", AtMost(1.05), figure(size_over_sux)));
    goals
}

#[rustfmt::skip]
pub fn wavelet_matrix(run: &Measured) -> Vec<Check<'_>> {
    let inputs = [1_000_000, 100_000_000].map(|len| run.find(RandomBytes, len));
    let (ours, rank) = (Id::WAVELET_DENSE, Query::SYMBOL_RANK);
    let mut goals = Vec::new();
    for (name, rival, least) in [("sucds", One(Id::WAVELET_SUCDS), 1.5), ("vers", One(Id::WAVELET_VERS), 1.5), ("qwt", QWT, 1.0)] {
        goals.extend([Query::GET, rank, Query::SYMBOL_SELECT].map(|query| {
            mean(&inputs, format!("{}: speed-up over {name}", query.label()), AtLeast(least), ratio(rival, ours, query))
        }));
    }
    let overhead = figure(move |case| Some((case.space(ours)? / f64::from(case.input.symbol_bits?) - 1.0) * 100.0));
    goals.extend([
        worst(&inputs[1..], "rank: speed-up of batches over qwt's single queries, at 100M symbols", AtLeast(2.0), time(QWT, rank).over(time(ours, rank.batched()))),
        in_unit(Unit::Percent, worst(&inputs, "Space beyond the packed symbols", AtMost(5.0), overhead)),
    ]);
    goals
}
