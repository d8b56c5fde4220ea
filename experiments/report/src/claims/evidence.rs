//! Turns what the paper says into checks on a run, by the same rules for every claim.

use pareto_bits_samples::Form;
use pareto_bits_samples::unstable::ContestantId as Id;

use crate::checks::{Bound, Check, Formula, Over, Time, Unit, Who};
use crate::data::{Measured, Uniform};
use crate::format;
use crate::paper::reference::{Design, SDSL, Source};
use crate::paper::{Queries, fastest_stand_in};

/// A lead agrees with the paper's within this factor, either way.
pub const LEAD_TOLERANCE: f64 = 1.25;
/// Two times are the same within this factor. The paper's own "same" times differ by up to 7%.
pub const SAME_TOLERANCE: f64 = 1.15;

/// Which of a run's timings a claim is judged on.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub run: &'a Measured,
    pub form: Form,
    pub queries: Queries,
    /// Without SDSL, the fastest of its stand-ins on each input takes its place.
    pub uses_sdsl: bool,
}

/// One time of which the paper speaks: a design, the table that has it, and an input.
#[derive(Clone, Copy)]
pub struct Entry(pub Design, pub Source, pub Uniform);

/// What a check expects, apart from its bound.
#[derive(Clone, Copy, Default)]
pub struct Expectation {
    /// The paper's figure, where it gives one.
    pub paper: Option<f64>,
    /// A lead outside its tolerance still has the paper's direction if it is above 1.
    pub is_lead: bool,
    pub stand_in: Option<Id>,
}

pub struct Test<'a> {
    pub check: Check<'a>,
    pub expectation: Expectation,
}

impl<'a> Evidence<'a> {
    /// The paper gives `slower` more time than `faster`, and the run should do so by as much.
    pub fn lead(self, slower: Entry, faster: Entry) -> Test<'a> {
        self.same(slower, faster).into_lead()
    }

    /// The paper says that these two times are the same.
    pub fn same(self, first: Entry, second: Entry) -> Test<'a> {
        self.ratio(describe(first, second), &[[first, second]])
    }

    /// A product of ratios, which should be 1. Times from different heats are no evidence, since
    /// the machine may have changed its speed in between.
    pub fn ratio(self, text: String, ratios: &[[Entry; 2]]) -> Test<'a> {
        let quote = |Entry(design, source, input)| design.quote(source, input);
        let quoted = |&[first, second]: &[Entry; 2]| Some(quote(first)? / quote(second)?);
        let times = ratios.iter().map(|pair| pair.map(|entry| self.time(entry)));
        let mut test = self.test(text, ratios[0][0].2, Formula::PairedTimes(times.collect()));
        test.expectation.paper = ratios.iter().map(quoted).product();
        test.expectation.stand_in = self.stand_in(ratios[0][0]);
        test
    }

    /// A factor on one input, which should be about 1.
    pub fn test(self, text: String, input: Uniform, formula: Formula) -> Test<'a> {
        let check = Check {
            text,
            formula,
            inputs: vec![self.run.uniform(input)],
            over: Over::Worst,
            bound: Bound::within_factor(1.0, SAME_TOLERANCE),
            unit: Unit::Factor,
        };
        let expectation = Expectation::default();
        Test { check, expectation }
    }

    /// The stand-in that takes SDSL's place in this entry, if one does.
    pub fn stand_in(self, Entry(design, source, input): Entry) -> Option<Id> {
        let case = self
            .run
            .uniform(input)
            .filter(|_| design == SDSL && !self.uses_sdsl);
        fastest_stand_in(case?, self.queries.of(source.query()))
    }

    fn time(self, entry @ Entry(design, source, input): Entry) -> Time {
        Time {
            who: Who::One(self.stand_in(entry).unwrap_or(design.in_form(self.form))),
            query: self.queries.of(source.query()),
            len: Some(input.len),
            percent: Some(input.percent),
        }
    }
}

impl Test<'_> {
    pub fn expecting(mut self, unit: Unit, paper: Option<f64>, bound: Bound) -> Self {
        (self.check.unit, self.check.bound, self.expectation.paper) = (unit, bound, paper);
        self
    }

    /// Expects the paper's own ratio. However small that is, the tolerance never reaches below 1.
    pub fn into_lead(mut self) -> Self {
        let paper = self.expectation.paper.expect("the paper gives each lead");
        let least = (paper / LEAD_TOLERANCE).max(1.0);
        self.check.bound = Bound::Between(least, paper * LEAD_TOLERANCE);
        self.expectation.is_lead = true;
        self
    }
}

/// Names the ratio of two entries, which differ in their design, their input or their query.
fn describe(first: Entry, second: Entry) -> String {
    let [name, other_name] = [first.0.name, second.0.name];
    let [query, other_query] = [first.1, second.1].map(|source| source.query().full_label());
    let [input, other_input] = [first.2, second.2].map(|input| match first.1 {
        Source::RankByDensity | Source::SelectByDensity => format!("{}% ones", input.percent),
        _ => format!("{} bits", format::count(input.len)),
    });
    if name != other_name {
        format!("{name}'s {query} time over {other_name}'s, at {input}")
    } else if input != other_input {
        format!("{name}'s {query} time at {input} over that at {other_input}")
    } else {
        format!("{name}'s time for “{query}” over that for “{other_query}”")
    }
}
