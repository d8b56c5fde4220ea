//! Goals for `WaveletTree` and `FmIndex`.

use pareto_bits_samples::unstable::ContestantId as Id;
use pareto_bits_samples::{Build, InputKind, Subject};

use super::{all, mean, worst};
use crate::checks::Bound::{AtLeast, AtMost};
use crate::checks::Who::FastestOf;
use crate::checks::{Check, figure, ratio, time};
use crate::data::{Case, Measured, Query};

/// The goals are for texts that outgrow the inner caches.
const SHORTEST: u64 = 1_000_000;
const BUILDS: [Build; 2] = [Build::Native, Build::X86V3];

fn genedex(case: Case) -> Vec<Id> {
    case.run.contestants(|profile| profile.library == "genedex")
}

fn size_ratio(case: Case, first: Id, second: Id) -> Option<f64> {
    Some(case.space(first)? / case.space(second)?)
}

#[rustfmt::skip]
pub fn goals(run: &Measured) -> Vec<Check<'_>> {
    let is_long = |case: &Case| case.input.len >= SHORTEST;
    let transforms = all(run.of_kinds(&[InputKind::Text, InputKind::GeneratedText]).into_iter().filter(is_long));
    let texts = all(run.of_subject(Subject::Corpus).into_iter().filter(is_long));
    let english = all(texts.iter().flatten().copied().filter(|case| case.input.name.to_lowercase().starts_with("english")));
    let tree = |query: Query, least| {
        mean(&transforms, format!("Tree's {}: speed-up over qwt HQWT256Pfs", query.full_label()), AtLeast(least), ratio(Id::WAVELET_HQWT, Id::WAVELET_TREE, query))
    };
    let fast = |ours: Query, rival: &str, theirs, least| {
        mean(&texts, format!("Fast form's {}: speed-up over {rival}", ours.full_label()), AtLeast(least), time(FastestOf(genedex), theirs).over(time(Id::FM_FAST, ours)))
    };

    let mut goals = Vec::new();
    for build in BUILDS {
        goals.extend([Query::SYMBOL_RANK, Query::GET].map(|query| tree(query.dependent().in_build(build), 1.15)));
    }
    goals.extend([
        tree(Query::SYMBOL_SELECT, 1.0),
        tree(Query::BUILD, 5.0),
        worst(&transforms, "Tree's size over that of qwt HQWT256Pfs", AtMost(1.1), figure(|case| size_ratio(case, Id::WAVELET_TREE, Id::WAVELET_HQWT))),
    ]);
    for build in BUILDS {
        let [count, locate] = [Query::COUNT, Query::LOCATE].map(|query| query.in_build(build));
        goals.extend([
            fast(count, "genedex", count, 1.0),
            fast(count.batched(), "genedex's batches", count.batched(), 2.0),
            fast(locate, "genedex's batches", locate.batched(), 2.0),
        ]);
    }
    goals.extend([
        worst(&texts, "Fast form's size over the text's", AtMost(1.0), figure(|case| Some(case.space(Id::FM_FAST)? / 8.0))),
        worst(&texts, "Fast form's size over that of genedex's fastest form", AtMost(1.0), figure(|case| size_ratio(case, Id::FM_FAST, case.fastest(&genedex(case), Query::COUNT)?))),
        worst(&english, "Small form's size over the English text's", AtMost(0.45), figure(|case| Some(case.space(Id::FM_SMALL)? / 8.0))),
    ]);
    goals.extend([Query::COUNT, Query::LOCATE, Query::EXTRACT].map(|query| {
        mean(&texts, format!("Small form's {}: speed-up over SDSL csa_wt with hyb_vector", query.label()), AtLeast(2.0), ratio(Id::SDSL_CSA_HYB, Id::FM_SMALL, query))
    }));
    goals.extend([("Fast", Id::FM_FAST), ("Small", Id::FM_SMALL)].map(|(name, form)| {
        mean(&texts, format!("{name} form's build time over the suffix array's"), AtMost(1.5), ratio(form, Id::SUFFIX_ARRAY, Query::BUILD))
    }));
    goals
}
