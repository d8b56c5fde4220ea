//! Goals for `WaveletTree` and `FmIndex`.

use pareto_bits_samples::Contestant::{
    self, FmFast, FmSmall, GenedexCondensed64, GenedexCondensed512, GenedexFlat64, SdslCsaHyb,
    SuffixArray, WaveletHqwt, WaveletTree,
};
use pareto_bits_samples::Operation::{Count, Extract, Get, Locate, SymbolRank, SymbolSelect};
use pareto_bits_samples::{Build, InputKind, Mode, Subject};

use super::target::{Over, Target};
use super::{Area, Inputs, all};
use crate::data::{Case, Measured, Query};
use crate::unit::Bound::{AtLeast, AtMost};

const GENEDEX: [Contestant; 3] = [GenedexCondensed64, GenedexCondensed512, GenedexFlat64];
/// The goals are for texts that leave the inner caches.
const SHORTEST: u64 = 1_000_000;
const BUILDS: [Build; 2] = [Build::Native, Build::X86V3];

fn long_texts(cases: Vec<Case<'_>>) -> Inputs<'_> {
    all(cases.into_iter().filter(|case| case.input.len >= SHORTEST))
}

fn size_ratio(case: Case, first: Contestant, second: Contestant) -> Option<f64> {
    Some(case.space(first)? / case.space(second)?)
}

fn tree(run: &Measured) -> Vec<Target> {
    let inputs = long_texts(run.of_kinds(&[InputKind::Text, InputKind::GeneratedText]));
    let speed_up = |query: Query, least| {
        let goal = format!(
            "Tree's {}: speed-up over qwt HQWT256Pfs",
            query.full_label()
        );
        Target::new(goal, AtLeast(least), Over::GeometricMean, &inputs, |case| {
            case.time_ratio(WaveletHqwt, WaveletTree, query)
        })
    };
    let dependent = |build| {
        [SymbolRank, Get].map(|operation| {
            Query::of(operation)
                .in_mode(Mode::Dependent)
                .in_build(build)
        })
    };
    let mut targets: Vec<Target> = BUILDS
        .into_iter()
        .flat_map(dependent)
        .map(|query| speed_up(query, 1.15))
        .collect();
    targets.extend([
        speed_up(Query::of(SymbolSelect), 1.0),
        speed_up(Query::BUILD, 5.0),
        Target::new(
            "Tree's size over that of qwt HQWT256Pfs",
            AtMost(1.1),
            Over::Worst,
            &inputs,
            |case| size_ratio(case, WaveletTree, WaveletHqwt),
        ),
    ]);
    targets
}

fn fast_form(inputs: &Inputs) -> Vec<Target> {
    let mut targets = Vec::new();
    for build in BUILDS {
        let [count, locate] = [Count, Locate].map(|operation| Query::of(operation).in_build(build));
        let batched = |query: Query| query.in_mode(Mode::Batch);
        for (ours, theirs, least) in [
            (count, count, 1.0),
            (batched(count), batched(count), 2.0),
            (locate, batched(locate), 2.0),
        ] {
            let rival = if theirs.mode == Mode::Batch {
                "genedex's batches"
            } else {
                "genedex"
            };
            let goal = format!("Fast form's {}: speed-up over {rival}", ours.full_label());
            targets.push(Target::new(
                goal,
                AtLeast(least),
                Over::GeometricMean,
                inputs,
                |case| {
                    case.rounds(case.fastest(GENEDEX, theirs)?, theirs)?
                        .over(case.rounds(FmFast, ours)?)
                },
            ));
        }
    }
    targets.extend([
        Target::new(
            "Fast form's size over the text's",
            AtMost(1.0),
            Over::Worst,
            inputs,
            |case| Some(case.space(FmFast)? / 8.0),
        ),
        Target::new(
            "Fast form's size over that of genedex's fastest form",
            AtMost(1.0),
            Over::Worst,
            inputs,
            |case| size_ratio(case, FmFast, case.fastest(GENEDEX, Query::of(Count))?),
        ),
    ]);
    targets
}

fn small_form(inputs: &Inputs) -> Vec<Target> {
    let mut english = inputs.clone();
    english.retain(|case| {
        case.is_some_and(|case| case.input.name.to_lowercase().starts_with("english"))
    });
    let size = Target::new(
        "Small form's size over the English text's",
        AtMost(0.45),
        Over::Worst,
        &english,
        |case| Some(case.space(FmSmall)? / 8.0),
    );
    let speeds = [Count, Locate, Extract].map(Query::of).map(|query| {
        let goal = format!(
            "Small form's {}: speed-up over SDSL csa_wt with hyb_vector",
            query.label()
        );
        Target::new(goal, AtLeast(2.0), Over::GeometricMean, inputs, |case| {
            case.time_ratio(SdslCsaHyb, FmSmall, query)
        })
    });
    [size].into_iter().chain(speeds).collect()
}

pub fn area(run: &Measured) -> Area<'_> {
    let corpora = long_texts(run.of_subject(Subject::Corpus));
    let builds = [("Fast", FmFast), ("Small", FmSmall)].map(|(name, form)| {
        let goal = format!("{name} form's build time over the suffix array's");
        Target::new(goal, AtMost(1.5), Over::GeometricMean, &corpora, |case| {
            case.time_ratio(form, SuffixArray, Query::BUILD)
        })
    });
    Area {
        name: "targets-text",
        title: "Goals for WaveletTree and FmIndex",
        note: "On the run's texts of 1M bytes or more, with samples every 32. The tree holds their Burrows-Wheeler \
            transforms. On each text genedex's fastest form counts. An English text is one whose name begins with \
            \"english\"."
            .to_owned(),
        run,
        targets: [tree(run), fast_form(&corpora), small_form(&corpora), builds.into()].into_iter().flatten().collect(),
    }
}
