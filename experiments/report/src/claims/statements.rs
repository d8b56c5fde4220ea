//! What the paper claims. Each claim is one statement, and no ratio counts toward two of them.

use pareto_bits_samples::Suite;
use pareto_bits_samples::unstable::PartId;

use super::evidence::{Evidence, Test};
use crate::checks::{Bound, Unit, figure};
use crate::data::{Case, Query, Uniform};
use crate::model;
use crate::paper::reference::Source::*;
use crate::paper::reference::{
    BLOCK, DESIGNS, Design, FAST, PERCENTS, RRR, RRR_OFFSETS, RRR_TOTAL, SDSL, SIZES, Source,
    SpaceColumn,
};
use crate::stats::Rounds;

/// In percentage points. It leaves room for a last, partial block.
const DIRECTORY_TOLERANCE: f64 = 0.1;
/// In bits per bit. It is over three standard deviations of the offsets' size from seed to seed.
const RRR_TOLERANCE: f64 = 0.003;
/// This factor is a generous reading of "at the limit".
const ENTROPY_TOLERANCE: f64 = 1.5;
/// The model ignores the shorter window after the last sample.
const CANDIDATES_TOLERANCE: f64 = 1.1;

/// The main input comes first, because a page quotes a claim's first check.
const MAIN_FIRST: [u64; 4] = [SIZES[1], SIZES[0], SIZES[2], SIZES[3]];
const OFF_CENTRE: [f64; 4] = [1.0, 99.0, 10.0, 90.0];
const MIRRORED: [[f64; 2]; 2] = [[1.0, 99.0], [10.0, 90.0]];

pub struct Statement {
    pub text: &'static str,
    pub tests: fn(Evidence) -> Vec<Test>,
}

const fn claim(text: &'static str, tests: fn(Evidence) -> Vec<Test>) -> Statement {
    Statement { text, tests }
}

/// The first this many claims are the results that the abstract names.
pub const IN_THE_ABSTRACT: usize = 3;

/// The rest follow in the paper's order.
#[rustfmt::skip]
pub const CLAIMS: [Statement; 24] = [
    claim("Fast ranks about 1.4 times as fast as Block", |on| rank_leads(on, BLOCK)),
    claim("RRR's rank time is a bell curve over the density, up to 39% lower at the ends",
        |on| OFF_CENTRE.map(|percent| on.lead(RRR.at_density(RankByDensity, 50.0), RRR.at_density(RankByDensity, percent))).into()),
    claim("RRR selects 4.9 times as fast as Block", |on| select_lead(on, BLOCK, RRR)),

    claim("The rank directories cost 6.25% in Block and 7.81% in Fast", |on| [BLOCK, FAST].map(|design| directory(on, design)).into()),
    claim("Fast's rank directory is a third the size of SDSL's", directory_against_sdsl),
    claim("rank0 costs the same as rank1",
        |on| DESIGNS.map(|design| on.same(design.on_main_input(Rank0), design.on_main_input(RankBySize))).into()),
    claim("Fast ranks about 1.3 times as fast as SDSL", |on| rank_leads(on, SDSL)),
    claim("Fast's lead over Block narrows at 100M bits", |on| {
        let [near, far] = [SIZES[1], SIZES[3]].map(|len| [BLOCK, FAST].map(|design| design.at_size(RankBySize, len)));
        vec![on.greater_lead("Fast's lead at 1M bits over its lead at 100M", near, far)]
    }),
    claim("Ranking consecutive positions cuts RRR's time by 21%",
        |on| vec![on.lead(RRR.on_main_input(RankBySize), RRR.on_main_input(Sequential))]),
    claim("Ranking consecutive positions hardly changes the times of Block and Fast",
        |on| [BLOCK, FAST].map(|design| on.same(design.on_main_input(RankBySize), design.on_main_input(Sequential))).into()),
    claim("An iterator is 4 to 5 times as fast as ranking consecutive positions",
        |on| DESIGNS.map(|design| on.lead(design.on_main_input(Sequential), design.on_main_input(Iterator))).into()),
    claim("Density does not affect the rank times of Block and Fast",
        |on| [BLOCK, FAST].into_iter().flat_map(|design| flat(on, design, RankByDensity)).collect()),
    claim("RRR ranks as fast on sparse bits as on their complement",
        |on| MIRRORED.map(|[low, high]| on.same(RRR.at_density(RankByDensity, low), RRR.at_density(RankByDensity, high))).into()),
    claim("RRR's offsets take the space that the binomial model gives",
        |on| rrr_space(on, RRR_OFFSETS, |input| Some(model::rrr_offsets(input.percent / 100.0)))),
    claim("RRR takes from 0.84 to 1.70 bits per bit, as Table 3 lists", |on| rrr_space(on, RRR_TOTAL, |input| RRR_TOTAL.at(input))),
    claim("RRR is at the information-theoretic limit with 1% and 99% ones", |on| MIRRORED[0].map(|percent| entropy(on, percent)).into()),
    claim("Fast selects 3.7 times as fast as Block", |on| select_lead(on, BLOCK, FAST)),
    claim("RRR selects 2.3 times as fast as SDSL", |on| select_lead(on, SDSL, RRR)),
    claim("An RRR select has about 1.067/d candidate superblocks at density d", |on| PERCENTS.map(|percent| candidates(on, percent)).into()),
    claim("RRR selects 1.4 to 2.9 times as fast as Fast, at every density",
        |on| PERCENTS.map(|percent| on.lead(FAST.at_density(SelectByDensity, percent), RRR.at_density(SelectByDensity, percent))).into()),
    claim("Density does not affect Block's select time", |on| flat(on, BLOCK, SelectByDensity)),
    claim("Fast selects 2.8 times as fast with 99% ones as with 1%", |on| quickens(on, FAST)),
    claim("RRR selects 2.2 times as fast with 99% ones as with 1%", |on| quickens(on, RRR)),
    claim("Fast and RRR take about 270 and 310 times as long to build as Block", |on| {
        let builds = |design: Design| [SIZES[3], SIZES[2], SIZES[1]].map(|len| on.lead(design.at_size(Construction, len), BLOCK.at_size(Construction, len)));
        [FAST, RRR].into_iter().flat_map(builds).collect()
    }),
];

/// These are about the paper's own machine and tests, so they get no verdict.
pub const ABOUT_ITS_SETUP: [Statement; 3] = [
    claim("The RRR tables are ready in under 2 ms", rrr_tables),
    claim(
        "Repetitions differ by a standard deviation under 0.05 ns",
        repeatability,
    ),
    claim(
        "Five test suites pass, with over 78 million assertions",
        test_suites,
    ),
];

fn rank_leads(on: Evidence, slower: Design) -> Vec<Test> {
    MAIN_FIRST
        .map(|len| {
            on.lead(
                slower.at_size(RankBySize, len),
                FAST.at_size(RankBySize, len),
            )
        })
        .into()
}

fn select_lead(on: Evidence, slower: Design, faster: Design) -> Vec<Test> {
    vec![on.lead(slower.on_main_input(Select), faster.on_main_input(Select))]
}

fn quickens(on: Evidence, design: Design) -> Vec<Test> {
    MIRRORED
        .map(|[low, high]| {
            on.lead(
                design.at_density(SelectByDensity, low),
                design.at_density(SelectByDensity, high),
            )
        })
        .into()
}

fn flat(on: Evidence, design: Design, source: Source) -> Vec<Test> {
    OFF_CENTRE
        .map(|percent| {
            on.same(
                design.at_density(source, percent),
                design.at_density(source, 50.0),
            )
        })
        .into()
}

fn directory(on: Evidence, design: Design) -> Test {
    let (text, paper) = (
        format!("{}'s rank directory over its bits", design.name),
        (design.rank_space - 1.0) * 100.0,
    );
    let measured =
        figure(move |case| Some(case.space_of(design.tuned, PartId::RANK_INDEX)? * 100.0));
    on.figure(
        text,
        Uniform::MAIN,
        Unit::Percent,
        Some(paper),
        Bound::within(paper, DIRECTORY_TOLERANCE),
        measured,
    )
}

fn directory_against_sdsl(on: Evidence) -> Vec<Test> {
    let entry = SDSL.on_main_input(RankBySize);
    let (sdsl, paper) = (
        on.who(entry),
        (SDSL.rank_space - 1.0) / (FAST.rank_space - 1.0),
    );
    let measured = figure(move |case| {
        Some((case.space_for_rank(sdsl)? - 1.0) / (case.space_for_rank(FAST.tuned)? - 1.0))
    });
    let text = "SDSL's rank directory over Fast's".to_owned();
    let mut test = on
        .figure(
            text,
            Uniform::MAIN,
            Unit::Factor,
            Some(paper),
            Bound::AtLeast(1.0),
            measured,
        )
        .as_lead();
    test.expectation.stand_in = on.stand_in(entry);
    vec![test]
}

fn rrr_space(on: Evidence, column: SpaceColumn, expected: fn(Uniform) -> Option<f64>) -> Vec<Test> {
    let test = |percent: f64| {
        let input = Uniform::with_percent(percent);
        let text = format!(
            "RRR's {} in bits per bit, at {percent}% ones",
            column.name.to_lowercase()
        );
        let bound = Bound::within((expected(input)? * 1e4).round() / 1e4, RRR_TOLERANCE);
        Some(on.figure(
            text,
            input,
            Unit::BitsPerBit,
            column.at(input),
            bound,
            figure(column.measured),
        ))
    };
    PERCENTS.into_iter().filter_map(test).collect()
}

/// The paper gives no figure for this. It gives the sizes, and its sentence does not follow from them.
fn entropy(on: Evidence, percent: f64) -> Test {
    let measured = figure(|case| {
        Some(case.space_without_select0(RRR.tuned)? / model::entropy(case.density()))
    });
    let text = format!("RRR's total over the entropy H0, at {percent}% ones");
    on.figure(
        text,
        Uniform::with_percent(percent),
        Unit::Factor,
        None,
        Bound::AtMost(ENTROPY_TOLERANCE),
        measured,
    )
}

fn candidates(on: Evidence, percent: f64) -> Test {
    let paper = model::rrr_candidate_superblocks(percent / 100.0);
    let measured = figure(|case| {
        let own = case
            .run
            .dataset
            .rrr_candidates
            .iter()
            .filter(|row| row.input == case.input.name);
        Rounds::mean_of(own.map(|row| row.candidates as f64 / row.selects as f64))
    });
    let (text, bound) = (
        format!("Candidate superblocks, at {percent}% ones"),
        Bound::within_factor(paper, CANDIDATES_TOLERANCE),
    );
    on.figure(
        text,
        Uniform::with_percent(percent),
        Unit::Mean,
        Some(paper),
        bound,
        measured,
    )
}

fn rrr_tables(on: Evidence) -> Vec<Test> {
    let measured = figure(|case| {
        Rounds::mean_of(
            case.run
                .dataset
                .rrr_setup
                .iter()
                .map(|row| row.nanos as f64 / 1e6),
        )
    });
    let text = "Time to compute the three tables".to_owned();
    vec![on.figure_on(
        text,
        on.run.focus(),
        Unit::Milliseconds,
        Some(2.0),
        Bound::AtMost(2.0),
        measured,
    )]
}

fn repeatability(on: Evidence) -> Vec<Test> {
    let test = |query: Query, design: Design| {
        let text = format!(
            "Standard deviation of {}'s {} time",
            design.name,
            query.label()
        );
        let measured =
            figure(move |case| case.summary(design.published, query)?.deviation_estimate());
        on.figure(
            text,
            Uniform::MAIN,
            Unit::Nanoseconds,
            Some(0.05),
            Bound::AtMost(0.05),
            measured,
        )
    };
    [Query::RANK, Query::SELECT1]
        .into_iter()
        .flat_map(|query| DESIGNS.map(|design| test(query, design)))
        .collect()
}

fn test_suites(on: Evidence) -> Vec<Test> {
    let test = |text: &str, paper: f64, bound: fn(f64) -> Bound, count: fn(Case) -> Option<u64>| {
        let measured = figure(move |case| {
            Some(count(case).filter(|_| !case.run.dataset.verify.is_empty())? as f64)
        });
        on.figure_on(
            text.to_owned(),
            on.run.focus(),
            Unit::Count,
            Some(paper),
            bound(paper),
            measured,
        )
    };
    vec![
        // A quick run shortens the suites, so its count says nothing of the claim.
        test(
            "Assertions in the full suites",
            78e6,
            Bound::AtLeast,
            |case| {
                (!case.run.dataset.run.quick).then(|| {
                    case.run
                        .dataset
                        .verify
                        .iter()
                        .map(|suite| suite.assertions)
                        .sum()
                })
            },
        ),
        test("Failed assertions", 0.0, Bound::AtMost, |case| {
            Some(
                case.run
                    .dataset
                    .verify
                    .iter()
                    .map(|suite| suite.failures)
                    .sum(),
            )
        }),
        test(
            "Suites that ran",
            Suite::ALL.len() as f64,
            Bound::AtLeast,
            |case| {
                Some(
                    case.run
                        .dataset
                        .verify
                        .iter()
                        .filter(|suite| suite.assertions > 0)
                        .count() as u64,
                )
            },
        ),
    ]
}
