//! Goals for `CompressedBitVec`.

use pareto_bits_samples::unstable::{ContestantId as Id, PartId};
use pareto_bits_samples::{InputKind, Subject};

use super::{all, in_unit, mean, worst};
use crate::checks::Bound::{AtLeast, AtMost};
use crate::checks::{Check, Unit, figure, ratio, time};
use crate::data::{Case, Measured, Query};
use crate::field::{size_over_roaring, smallest_rival_bytes};

const OURS: Id = Id::COMPRESSED;
const LENGTH: u64 = 10_000_000;
const PERCENTS: [f64; 6] = [0.1, 1.0, 10.0, 25.0, 50.0, 99.0];
const KIB: f64 = 1024.0;

fn bytes_past_first_kib(case: Case) -> Option<f64> {
    Some((case.total_bytes(OURS)? - KIB).max(0.0))
}

fn peak_over_size(case: Case) -> Option<f64> {
    let beyond = case.bytes(OURS, PartId::BUILD_PEAK)? - case.input.len as f64 / 8.0 - KIB * KIB;
    Some(beyond.max(0.0) / case.total_bytes(OURS)?)
}

/// The first member of a collection stands for all of it.
fn collection_over_roaring(first: Case) -> Option<f64> {
    size_over_roaring(&first.run.collections()[first.collection()?])
}

#[rustfmt::skip]
pub fn goals(run: &Measured) -> Vec<Check<'_>> {
    let (lists, collections) = (run.named_lists(), run.collections());
    let inputs = [run.uniform_grid(&[LENGTH], &PERCENTS), all(lists.clone())].concat();
    let is_sizeable = |case: &Option<Case>| case.and_then(smallest_rival_bytes).is_none_or(|bytes| bytes >= KIB);
    let sizeable = Vec::from_iter(inputs.iter().copied().filter(is_sizeable));
    let sparse = [run.uniform_grid(&[LENGTH], &PERCENTS[..2]), all(lists.iter().copied().filter(|case| case.density() <= 0.01))].concat();
    let everything = all(run.of_subject(Subject::Bits));
    let firsts = all(collections.values().map(|members| members[0]));
    let real = all(collections.values().flatten().copied().filter(|case| case.input.ones >= Some(1000)));
    let (uneven, clustered) = (all([run.uneven(), lists].concat()), all(run.of_kinds(&[InputKind::Clustered])));
    let large = run.uniform_grid(&[10 * LENGTH], &[0.1, 1.0, 10.0, 50.0, 90.0]);
    let by_collection = |goal| Check { name_of: |case| case.collection().unwrap_or_default().to_owned(), ..goal };
    let over_sux = |query| ratio(Id::SUX_ELIAS_FANO, OURS, query);
    let growth = |query| time(OURS, query).over(time(OURS, query).at_length(LENGTH));

    let mut goals = vec![
        worst(&inputs, "Size, less 1 KiB, over the smallest rival's", AtMost(1.2), figure(|case| Some(bytes_past_first_kib(case)? / smallest_rival_bytes(case)?))),
        mean(&sizeable, "Size over the smallest rival's, where that is 1 KiB or more", AtMost(1.0), figure(|case| Some(case.total_bytes(OURS)? / smallest_rival_bytes(case)?))),
        in_unit(Unit::BitsPerBit, worst(&everything, "Size, less 1 KiB, in bits per bit, on every input of the run", AtMost(1.06), figure(|case| Some(bytes_past_first_kib(case)? * 8.0 / case.input.len as f64)))),
    ];
    for query in [Query::RANK, Query::SELECT1] {
        goals.push(mean(&inputs, format!("{}: speed-up over SDSL rrr 63", query.label()), AtLeast(4.0), ratio(Id::SDSL_RRR63, OURS, query)));
        goals.extend([Id::SDSL_SD, Id::SUCDS_SARRAY].map(|rival| {
            worst(&sparse, format!("{}: speed-up over {}, at 1% ones and below", query.label(), run.label(rival)), AtLeast(1.0), ratio(rival, OURS, query))
        }));
    }
    goals.extend([
        worst(&inputs, "build: speed-up over SDSL rrr 63", AtLeast(1.0), ratio(Id::SDSL_RRR63, OURS, Query::BUILD)),
        by_collection(mean(&firsts, "Collections' total sizes over Roaring's", AtMost(0.85), figure(collection_over_roaring))),
        by_collection(worst(&firsts, "Each collection's total size over Roaring's", AtMost(1.5), figure(collection_over_roaring))),
        mean(&real, "rank: speed-up over sux Elias-Fano, on real bitmaps of 1,000 ones or more", AtLeast(1.5), over_sux(Query::RANK)),
        worst(&real, "rank: speed-up over sux Elias-Fano, on each real bitmap of 1,000 ones or more", AtLeast(0.6), over_sux(Query::RANK)),
        mean(&real, "select1: speed-up over sux Elias-Fano, on real bitmaps of 1,000 ones or more", AtLeast(1.0), over_sux(Query::SELECT1)),
        mean(&uneven, "rank: speed-up over SDSL hyb_vector, on uneven inputs", AtLeast(1.25), ratio(Id::SDSL_HYB, OURS, Query::RANK)),
        mean(&clustered, "select0: time over that of select1, on clustered bits", AtMost(2.0), time(OURS, Query::SELECT0).over(time(OURS, Query::SELECT1))),
        worst(&everything, "build: peak heap, less the input and 1 MiB, over the result's size", AtMost(5.0), figure(peak_over_size)),
        mean(&large, "select0: time at 100M bits over that at 10M, where a scan would make 10×", AtMost(5.0), growth(Query::SELECT0)),
        mean(&large, "build: time at 100M bits over that at 10M, where linear is 10×", AtMost(20.0), growth(Query::BUILD)),
    ]);
    goals
}
