//! What the paper claims. Each claim is one statement, and no ratio counts toward two of them.

use pareto_bits_samples::unstable::PartId;
use pareto_bits_samples::{Suite, VerifyCount};

use super::evidence::{Entry, Evidence, Test};
use crate::checks::Bound::{self, AtLeast, AtMost};
use crate::checks::{Unit, figure};
use crate::data::{Case, Query, Uniform};
use crate::model;
use crate::paper::reference::Source::*;
use crate::paper::reference::*;
use crate::stats::Rounds;

/// In percentage points. It leaves room for a last, partial block.
const DIRECTORY_TOLERANCE: f64 = 0.1;
/// In bits per bit. It is over three standard deviations of the offsets' size from seed to seed.
const RRR_TOLERANCE: f64 = 0.003;
/// This factor is a generous reading of "at the limit".
const ENTROPY_TOLERANCE: f64 = 1.5;
/// The model ignores the shorter window after the last sample.
const CANDIDATES_TOLERANCE: f64 = 1.1;

const MAIN: Uniform = Uniform::MAIN;
/// The main input comes first, because a page quotes a claim's first check.
const MAIN_FIRST: [u64; 4] = [SIZES[1], SIZES[0], SIZES[2], SIZES[3]];
const OFF_CENTRE: [[f64; 2]; 4] = [[50.0, 1.0], [50.0, 99.0], [50.0, 10.0], [50.0, 90.0]];
const MIRRORED: [[f64; 2]; 2] = [[1.0, 99.0], [10.0, 90.0]];

/// A claim's text, and its checks.
pub struct Statement(pub &'static str, pub fn(Evidence) -> Vec<Test>);

/// The first this many claims are the results that the abstract names.
pub const IN_THE_ABSTRACT: usize = 3;

/// The rest follow in the paper's order.
#[rustfmt::skip]
pub const CLAIMS: [Statement; 24] = [
    Statement("Fast ranks about 1.4 times as fast as Block",
        |on| leads(on, by_size(RankBySize, [BLOCK, FAST], &MAIN_FIRST))),
    Statement("RRR's rank time is a bell curve over the density, up to 39% lower at the ends",
        |on| leads(on, across_densities(RankByDensity, &[RRR], &OFF_CENTRE))),
    Statement("RRR selects 4.9 times as fast as Block",
        |on| leads(on, by_size(Select, [BLOCK, RRR], &[MAIN.len]))),
    Statement("The rank directories cost 6.25% in Block and 7.81% in Fast",
        |on| vec![directory(on, BLOCK), directory(on, FAST)]),
    Statement("Fast's rank directory is a third the size of SDSL's", directory_against_sdsl),
    Statement("rank0 costs the same as rank1",
        |on| ties(on, across_queries([Rank0, RankBySize], &DESIGNS))),
    Statement("Fast ranks about 1.3 times as fast as SDSL",
        |on| leads(on, by_size(RankBySize, [SDSL, FAST], &MAIN_FIRST))),
    Statement("Fast's lead over Block narrows at 100M bits", narrowing_lead),
    Statement("Ranking consecutive positions cuts RRR's time by 21%",
        |on| leads(on, across_queries([RankBySize, Sequential], &[RRR]))),
    Statement("Ranking consecutive positions hardly changes the times of Block and Fast",
        |on| ties(on, across_queries([RankBySize, Sequential], &[BLOCK, FAST]))),
    Statement("An iterator is 4 to 5 times as fast as ranking consecutive positions",
        |on| leads(on, across_queries([Sequential, Iterator], &DESIGNS))),
    Statement("Density does not affect the rank times of Block and Fast",
        |on| ties(on, across_densities(RankByDensity, &[BLOCK, FAST], &OFF_CENTRE))),
    Statement("RRR ranks as fast on sparse bits as on their complement",
        |on| ties(on, across_densities(RankByDensity, &[RRR], &MIRRORED))),
    Statement("RRR's offsets take the space that the binomial model gives",
        |on| rrr_space(on, RRR_OFFSETS, |input| Some(model::rrr_offsets(input.percent / 100.0)))),
    Statement("RRR takes from 0.84 to 1.70 bits per bit, as Table 3 lists",
        |on| rrr_space(on, RRR_TOTAL, |input| RRR_TOTAL.at(input))),
    Statement("RRR is at the information-theoretic limit with 1% and 99% ones",
        |on| vec![entropy(on, 1.0), entropy(on, 99.0)]),
    Statement("Fast selects 3.7 times as fast as Block",
        |on| leads(on, by_size(Select, [BLOCK, FAST], &[MAIN.len]))),
    Statement("RRR selects 2.3 times as fast as SDSL",
        |on| leads(on, by_size(Select, [SDSL, RRR], &[MAIN.len]))),
    Statement("An RRR select has about 1.067/d candidate superblocks at density d",
        |on| PERCENTS.map(|percent| candidates(on, percent)).into()),
    Statement("RRR selects 1.4 to 2.9 times as fast as Fast, at every density",
        |on| leads(on, by_density(SelectByDensity, [FAST, RRR]))),
    Statement("Density does not affect Block's select time",
        |on| ties(on, across_densities(SelectByDensity, &[BLOCK], &OFF_CENTRE))),
    Statement("Fast selects 2.8 times as fast with 99% ones as with 1%",
        |on| leads(on, across_densities(SelectByDensity, &[FAST], &MIRRORED))),
    Statement("RRR selects 2.2 times as fast with 99% ones as with 1%",
        |on| leads(on, across_densities(SelectByDensity, &[RRR], &MIRRORED))),
    Statement("Fast and RRR take about 270 and 310 times as long to build as Block",
        |on| leads(on, [FAST, RRR].map(|own| by_size(Construction, [own, BLOCK], &SIZES[1..])).concat())),
];

/// These are about the paper's own machine and tests, so they get no verdict.
#[rustfmt::skip]
pub const ABOUT_ITS_SETUP: [Statement; 3] = [
    Statement("The RRR tables are ready in under 2 ms", rrr_tables),
    Statement("Repetitions differ by a standard deviation under 0.05 ns", repeatability),
    Statement("Five test suites pass, with over 78 million assertions", test_suites),
];

type Pairs = Vec<[Entry; 2]>;

fn leads(on: Evidence, pairs: Pairs) -> Vec<Test> {
    pairs.into_iter().map(|[a, b]| on.lead(a, b)).collect()
}

fn ties(on: Evidence, pairs: Pairs) -> Vec<Test> {
    pairs.into_iter().map(|[a, b]| on.same(a, b)).collect()
}

fn by_size(source: Source, designs: [Design; 2], sizes: &[u64]) -> Pairs {
    let pair = |&len| designs.map(|design| Entry(design, source, Uniform::of_length(len)));
    sizes.iter().map(pair).collect()
}

fn by_density(source: Source, designs: [Design; 2]) -> Pairs {
    let pair = |input| designs.map(|design| Entry(design, source, input));
    PERCENTS.map(Uniform::with_percent).map(pair).into()
}

fn across_densities(source: Source, designs: &[Design], percents: &[[f64; 2]]) -> Pairs {
    let entry = |design, percent| Entry(design, source, Uniform::with_percent(percent));
    let of = |&design| {
        percents
            .iter()
            .map(move |&[a, b]| [entry(design, a), entry(design, b)])
    };
    designs.iter().flat_map(of).collect()
}

fn across_queries(sources: [Source; 2], designs: &[Design]) -> Pairs {
    let pair = |&design| sources.map(|source| Entry(design, source, MAIN));
    designs.iter().map(pair).collect()
}

fn narrowing_lead(on: Evidence) -> Vec<Test> {
    let near = by_size(RankBySize, [BLOCK, FAST], &[MAIN.len]);
    let far_inverted = by_size(RankBySize, [FAST, BLOCK], &[SIZES[3]]);
    let text = "Fast's lead at 1M bits over its lead at 100M".to_owned();
    vec![on.ratio(text, &[near, far_inverted].concat()).into_lead()]
}

fn directory(on: Evidence, design: Design) -> Test {
    let text = format!("{}'s rank directory over its bits", design.name);
    let paper = (design.rank_space - 1.0) * 100.0;
    let share = move |case: Case| Some(case.space_of(design.tuned, PartId::RANK_INDEX)? * 100.0);
    let bound = Bound::within(paper, DIRECTORY_TOLERANCE);
    let test = on.test(text, MAIN, figure(share));
    test.expecting(Unit::Percent, Some(paper), bound)
}

fn directory_against_sdsl(on: Evidence) -> Vec<Test> {
    let stand_in = on.stand_in(Entry(SDSL, RankBySize, MAIN));
    let ratio = move |case: Case| {
        let sdsl = case.space_for_rank(stand_in.unwrap_or(SDSL.published))?;
        Some((sdsl - 1.0) / (case.space_for_rank(FAST.tuned)? - 1.0))
    };
    let text = "SDSL's rank directory over Fast's".to_owned();
    let mut test = on.test(text, MAIN, figure(ratio));
    test.expectation.paper = Some((SDSL.rank_space - 1.0) / (FAST.rank_space - 1.0));
    test.expectation.stand_in = stand_in;
    vec![test.into_lead()]
}

fn rrr_space(on: Evidence, column: SpaceColumn, expected: fn(Uniform) -> Option<f64>) -> Vec<Test> {
    let test = |percent: f64| {
        let (input, part) = (Uniform::with_percent(percent), column.name.to_lowercase());
        let text = format!("RRR's {part} in bits per bit, at {percent}% ones");
        let bound = Bound::within((expected(input)? * 1e4).round() / 1e4, RRR_TOLERANCE);
        let test = on.test(text, input, figure(column.measured));
        Some(test.expecting(Unit::BitsPerBit, column.at(input), bound))
    };
    PERCENTS.into_iter().filter_map(test).collect()
}

/// The paper gives no figure for this. Its sentence does not follow from the sizes that it gives.
fn entropy(on: Evidence, percent: f64) -> Test {
    let text = format!("RRR's total over the entropy H0, at {percent}% ones");
    let ratio = |case: Case| Some((RRR_TOTAL.measured)(case)? / model::entropy(case.density()));
    let test = on.test(text, Uniform::with_percent(percent), figure(ratio));
    test.expecting(Unit::Factor, None, AtMost(ENTROPY_TOLERANCE))
}

fn candidates(on: Evidence, percent: f64) -> Test {
    let text = format!("Candidate superblocks, at {percent}% ones");
    let paper = model::rrr_candidate_superblocks(percent / 100.0);
    let mean = figure(|case| {
        let all = case.run.dataset.rrr_candidates.iter();
        let own = all.filter(|row| row.input == case.input.name);
        Rounds::mean_of(own.map(|row| row.candidates as f64 / row.selects as f64))
    });
    let bound = Bound::within_factor(paper, CANDIDATES_TOLERANCE);
    let test = on.test(text, Uniform::with_percent(percent), mean);
    test.expecting(Unit::Mean, Some(paper), bound)
}

fn rrr_tables(on: Evidence) -> Vec<Test> {
    let mean = figure(|case| {
        let rows = case.run.dataset.rrr_setup.iter();
        Rounds::mean_of(rows.map(|row| row.nanos as f64 / 1e6))
    });
    let test = on.test("Time to compute the three tables".to_owned(), MAIN, mean);
    vec![test.expecting(Unit::Milliseconds, Some(2.0), AtMost(2.0))]
}

fn repeatability(on: Evidence) -> Vec<Test> {
    let test = |query: Query,
                Design {
                    name, published, ..
                }| {
        let text = format!("Standard deviation of {name}'s {} time", query.label());
        let deviation = figure(move |case| case.summary(published, query)?.deviation_estimate());
        let test = on.test(text, MAIN, deviation);
        test.expecting(Unit::Nanoseconds, Some(0.05), AtMost(0.05))
    };
    let both = [Query::RANK, Query::SELECT1].map(|query| DESIGNS.map(|design| test(query, design)));
    both.into_iter().flatten().collect()
}

fn test_suites(on: Evidence) -> Vec<Test> {
    let suites = &on.run.dataset.verify;
    let total = |count: fn(&VerifyCount) -> u64| {
        (!suites.is_empty()).then(|| suites.iter().map(count).sum::<u64>() as f64)
    };
    let test = |text: &str, count: Option<f64>, paper, bound: fn(f64) -> Bound| {
        let test = on.test(text.to_owned(), MAIN, figure(move |_| count));
        test.expecting(Unit::Count, Some(paper), bound(paper))
    };
    // A quick run shortens the suites, so its count says nothing of the claim.
    let assertions = total(|suite| suite.assertions).filter(|_| !on.run.dataset.run.quick);
    let (failed, ran) = (
        total(|own| own.failures),
        total(|own| own.assertions.min(1)),
    );
    vec![
        test("Assertions in the full suites", assertions, 78e6, AtLeast),
        test("Failed assertions", failed, 0.0, AtMost),
        test("Suites that ran", ran, Suite::ALL.len() as f64, AtLeast),
    ]
}
