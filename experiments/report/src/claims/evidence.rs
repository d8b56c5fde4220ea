//! Turns what the paper says into checks on a run, by the same rules for every claim.

use pareto_bits_samples::Form;
use pareto_bits_samples::unstable::ContestantId as Id;

use crate::checks::{Bound, Check, Formula, Over, Time, Unit, time};
use crate::data::{Case, Measured, Query, Uniform};
use crate::format;
use crate::paper::reference::{Design, SDSL, Source};
use crate::paper::{Queries, fastest_stand_in};

/// A lead agrees with the paper's within this factor, either way.
pub const LEAD_TOLERANCE: f64 = 1.25;
/// Two times are the same within this factor. The paper's own "same" times differ by up to 7%.
pub const SAME_TOLERANCE: f64 = 1.15;

/// Who plays SDSL's part.
#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    /// SDSL itself, if it ran.
    SdslIfTimed,
    /// On each input, the fastest of the Rust crates that stand in for it.
    StandIn,
}

/// Which of a run's timings a claim is judged on.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub run: &'a Measured,
    pub form: Form,
    pub queries: Queries,
    pub library: Library,
}

/// One time of which the paper speaks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    design: Design,
    source: Source,
    input: Uniform,
}

impl Design {
    pub fn at_size(self, source: Source, len: u64) -> Entry {
        Entry {
            design: self,
            source,
            input: Uniform::of_length(len),
        }
    }

    pub fn at_density(self, source: Source, percent: f64) -> Entry {
        Entry {
            design: self,
            source,
            input: Uniform::with_percent(percent),
        }
    }

    pub fn on_main_input(self, source: Source) -> Entry {
        Entry {
            design: self,
            source,
            input: Uniform::MAIN,
        }
    }
}

/// What a check expects, apart from its bound.
#[derive(Clone, Copy)]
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
        self.ratio(describe(slower, faster), &[[slower, faster]])
            .as_lead()
    }

    /// The paper gives the first lead as the greater one.
    pub fn greater_lead(
        self,
        text: &str,
        greater: [Entry; 2],
        [slower, faster]: [Entry; 2],
    ) -> Test<'a> {
        self.ratio(text.to_owned(), &[greater, [faster, slower]])
            .as_lead()
    }

    /// The paper says that these two times are the same.
    pub fn same(self, first: Entry, second: Entry) -> Test<'a> {
        self.ratio(describe(first, second), &[[first, second]])
    }

    /// A figure that is not a ratio of times, such as a size, must be within `bound`.
    pub fn figure(
        self,
        text: String,
        input: Uniform,
        unit: Unit,
        paper: Option<f64>,
        bound: Bound,
        formula: Formula,
    ) -> Test<'a> {
        self.figure_on(text, self.run.uniform(input), unit, paper, bound, formula)
    }

    pub fn figure_on(
        self,
        text: String,
        case: Option<Case<'a>>,
        unit: Unit,
        paper: Option<f64>,
        bound: Bound,
        formula: Formula,
    ) -> Test<'a> {
        Test {
            check: Check {
                text,
                formula,
                inputs: vec![case],
                name_of: |case| case.label(),
                over: Over::Worst,
                bound,
                unit,
            },
            expectation: Expectation {
                paper,
                is_lead: false,
                stand_in: None,
            },
        }
    }

    /// The contestant whose time stands for this entry.
    pub fn who(self, entry: Entry) -> Id {
        let has_sdsl = self.library == Library::SdslIfTimed && self.run.has_timed(SDSL.published);
        let stand_in = || fastest_stand_in(self.run.uniform(entry.input)?, self.query(entry));
        let replaced = (entry.design == SDSL && !has_sdsl).then(stand_in).flatten();
        replaced.unwrap_or(entry.design.in_form(self.form))
    }

    /// The stand-in that takes SDSL's place in this entry, if one does.
    pub fn stand_in(self, entry: Entry) -> Option<Id> {
        Some(self.who(entry)).filter(|&who| who != entry.design.in_form(self.form))
    }

    fn query(self, entry: Entry) -> Query {
        self.queries.of(entry.source.query())
    }

    fn time(self, entry: Entry) -> Time {
        time(self.who(entry), self.query(entry))
            .at_length(entry.input.len)
            .at_percent(entry.input.percent)
    }

    /// A product of ratios, which should be 1. Times from different heats are no evidence, since
    /// the machine may have changed its speed in between.
    fn ratio(self, text: String, ratios: &[[Entry; 2]]) -> Test<'a> {
        let quote = |entry: &Entry| entry.design.quote(entry.source, entry.input);
        let paper = ratios
            .iter()
            .map(|[first, second]| Some(quote(first)? / quote(second)?))
            .product();
        let formula = Formula::PairedTimes(
            ratios
                .iter()
                .map(|pair| pair.map(|entry| self.time(entry)))
                .collect(),
        );
        let mut test = self.figure(
            text,
            ratios[0][0].input,
            Unit::Factor,
            paper,
            Bound::within_factor(1.0, SAME_TOLERANCE),
            formula,
        );
        test.expectation.stand_in = ratios
            .iter()
            .flatten()
            .find_map(|&entry| self.stand_in(entry));
        test
    }
}

impl Test<'_> {
    /// Expects the paper's own ratio. However small that is, the tolerance never reaches below 1.
    pub fn as_lead(mut self) -> Self {
        let paper = self
            .expectation
            .paper
            .expect("a lead is one that the paper gives");
        self.check.bound =
            Bound::Between((paper / LEAD_TOLERANCE).max(1.0), paper * LEAD_TOLERANCE);
        self.expectation.is_lead = true;
        self
    }
}

/// Names the ratio of two entries, which differ in their design, their input or their query.
fn describe(first: Entry, second: Entry) -> String {
    let (name, query) = (first.design.name, first.source.query().full_label());
    let [own, other] = [first, second].map(|entry| match entry.source {
        Source::RankByDensity | Source::SelectByDensity => format!("{}% ones", entry.input.percent),
        _ => format!("{} bits", format::count(entry.input.len)),
    });
    if first.design != second.design {
        format!(
            "{name}'s {query} time over {}'s, at {own}",
            second.design.name
        )
    } else if first.input != second.input {
        format!("{name}'s {query} time at {own} over that at {other}")
    } else {
        format!(
            "{name}'s time for “{query}” over that for “{}”",
            second.source.query().full_label()
        )
    }
}
