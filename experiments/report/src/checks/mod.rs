//! A check is a quantity and the values that it should have. The paper's claims and the project's
//! goals are both lists of checks, and this module evaluates them.

mod unit;

use pareto_bits_samples::unstable::ContestantId;
use serde::Deserialize;

pub use unit::{Bound, Unit};

use crate::data::{Case, Measured, Query, Uniform};
use crate::field::Rivals;
use crate::stats::{Estimate, Quantity};

/// Whose time to take on an input.
#[derive(Clone, Copy)]
pub enum Who {
    One(ContestantId),
    FastestOf(Rivals),
}

/// One of the times in a ratio.
#[derive(Clone, Copy)]
pub struct Time {
    pub who: Who,
    pub query: Query,
    /// If this is set, the time is that on random bits of this length, and not on the input itself.
    pub len: Option<u64>,
    /// The same for the percentage of ones.
    pub percent: Option<f64>,
}

pub fn time(who: Who, query: Query) -> Time {
    let (len, percent) = (None, None);
    Time {
        who,
        query,
        len,
        percent,
    }
}

impl Time {
    pub fn over(self, other: Self) -> Formula {
        Formula::Times(vec![[self, other]])
    }

    fn on(self, mut case: Case) -> Option<Quantity> {
        if self.len.is_some() || self.percent.is_some() {
            let len = self.len.unwrap_or(case.input.len);
            let percent = self.percent.or(case.input.density_percent)?;
            case = case.run.uniform(Uniform { len, percent })?;
        }
        let who = match self.who {
            Who::One(who) => who,
            Who::FastestOf(rivals) => case.fastest(&rivals.on(case), self.query)?,
        };
        case.rounds(who, self.query)
    }
}

type Figure = dyn Fn(Case) -> Option<Estimate>;

/// What a check takes from one input.
pub enum Formula {
    /// A product of ratios of times.
    Times(Vec<[Time; 2]>),
    /// As `Times`, but each ratio counts only if its two times were taken in the same rounds.
    PairedTimes(Vec<[Time; 2]>),
    /// Any other figure, such as a size.
    Figure(Box<Figure>),
}

pub fn figure<V: Into<Estimate>>(value: impl Fn(Case) -> Option<V> + 'static) -> Formula {
    Formula::Figure(Box::new(move |case| value(case).map(Into::into)))
}

impl Formula {
    pub fn on(&self, case: Case) -> Option<Quantity> {
        let ratios = match self {
            Self::Figure(figure) => return figure(case).map(Quantity::from),
            Self::Times(ratios) | Self::PairedTimes(ratios) => ratios,
        };
        let mut product = Quantity::from(Estimate::from(1.0));
        for [first, second] in ratios {
            let ratio = first.on(case)?.over(&second.on(case)?);
            let counts = ratio.is_of_one_heat() || matches!(self, Self::Times(_));
            product = counts.then(|| product.times(&ratio))?;
        }
        Some(product)
    }
}

/// How a check's inputs combine into one figure. The mean is the geometric one.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Over {
    Mean,
    Worst,
}

pub struct Check<'a> {
    pub text: String,
    pub formula: Formula,
    /// An input that the run lacks is `None`.
    pub inputs: Vec<Option<Case<'a>>>,
    pub over: Over,
    pub bound: Bound,
    pub unit: Unit,
}

/// A check's figure on one input.
pub struct Reading<'a> {
    pub case: Case<'a>,
    quantity: Quantity,
    pub estimate: Estimate,
}

pub struct Outcome<'a> {
    pub check: Check<'a>,
    /// The figure over all the inputs that were measured, if any was.
    pub estimate: Option<Estimate>,
    pub readings: Vec<Reading<'a>>,
}

/// Evaluates the checks in their order.
pub fn evaluate<'a>(run: &Measured, checks: Vec<Check<'a>>) -> Vec<Outcome<'a>> {
    let quantities = |check: &Check<'a>| {
        let cases = check.inputs.iter().flatten();
        Vec::from_iter(cases.filter_map(|&case| Some((case, check.formula.on(case)?))))
    };
    let all = Vec::from_iter(checks.iter().flat_map(quantities));
    run.prepare(all.iter().map(|(_, quantity)| quantity));
    let reading = |(case, quantity)| {
        let estimate = run.estimate(&quantity)?;
        Some(Reading {
            case,
            quantity,
            estimate,
        })
    };
    let outcome = |check: Check<'a>| {
        let readings = Vec::from_iter(quantities(&check).into_iter().filter_map(reading));
        let mean = || Quantity::geometric_mean(readings.iter().map(|own| own.quantity.clone()));
        let estimate = match check.over {
            Over::Mean => mean().and_then(|mean| run.estimate(&mean)),
            Over::Worst => worst(&readings, check.bound).map(|own| own.estimate),
        };
        Outcome {
            check,
            estimate,
            readings,
        }
    };
    checks.into_iter().map(outcome).collect()
}

impl<'a> Outcome<'a> {
    pub fn worst(&self) -> Option<&Reading<'a>> {
        worst(&self.readings, self.check.bound)
    }
}

/// A reading outside the bound is worse than one that its interval leaves open, and that is worse
/// than one within. Among equals, the worst has the least to spare.
fn worst<'r, 'a>(readings: &'r [Reading<'a>], bound: Bound) -> Option<&'r Reading<'a>> {
    let [low, high] = bound.ends();
    let spare = |own: &Reading| (own.estimate.value - low).min(high - own.estimate.value);
    let class = |own: &Reading| {
        let accepted = bound.accepts(own.estimate.or_at_face_value());
        accepted.map_or(1, |accepted| if accepted { 2 } else { 0 })
    };
    let order =
        |a: &&Reading, b: &&Reading| class(a).cmp(&class(b)).then(spare(a).total_cmp(&spare(b)));
    readings.iter().min_by(order)
}
