//! A check is a quantity and the values that it should have. The paper's claims and the project's
//! goals are both lists of checks, and this module evaluates them.

mod unit;

use pareto_bits_samples::unstable::ContestantId;

pub use unit::{Bound, Unit};

use crate::data::{Case, Measured, Query, Uniform};
use crate::stats::{Estimate, Quantity};

/// Whose time to take on an input.
#[derive(Clone, Copy)]
pub enum Who {
    One(ContestantId),
    /// The fastest of those whom the function names for that input.
    FastestOf(fn(Case) -> Vec<ContestantId>),
}

impl From<ContestantId> for Who {
    fn from(who: ContestantId) -> Self {
        Self::One(who)
    }
}

/// One of the times in a ratio.
#[derive(Clone, Copy)]
pub struct Time {
    who: Who,
    query: Query,
    /// Where it is set, the time is that on random bits of this length, and not on the input itself.
    len: Option<u64>,
    /// The same for the percentage of ones.
    percent: Option<f64>,
}

pub fn time(who: impl Into<Who>, query: Query) -> Time {
    Time {
        who: who.into(),
        query,
        len: None,
        percent: None,
    }
}

impl Time {
    pub fn at_length(self, len: u64) -> Self {
        Self {
            len: Some(len),
            ..self
        }
    }

    pub fn at_percent(self, percent: f64) -> Self {
        Self {
            percent: Some(percent),
            ..self
        }
    }

    pub fn over(self, other: Self) -> Formula {
        Formula::Times(vec![[self, other]])
    }

    fn on(self, mut case: Case) -> Option<Quantity> {
        if self.len.is_some() || self.percent.is_some() {
            let (len, percent) = (
                self.len.unwrap_or(case.input.len),
                self.percent.or(case.input.density_percent)?,
            );
            case = case.run.uniform(Uniform { len, percent })?;
        }
        let who = match self.who {
            Who::One(who) => who,
            Who::FastestOf(among) => case.fastest(&among(case), self.query)?,
        };
        case.rounds(who, self.query)
    }
}

/// The time of `first` over that of `second`, which is the speed-up of `second`.
pub fn ratio(first: impl Into<Who>, second: impl Into<Who>, query: Query) -> Formula {
    time(first, query).over(time(second, query))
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
        ratios.iter().try_fold(
            Estimate::from(1.0).into(),
            |product: Quantity, [first, second]| {
                let ratio = first.on(case)?.over(&second.on(case)?);
                (ratio.is_of_one_heat() || matches!(self, Self::Times(_)))
                    .then(|| product.times(&ratio))
            },
        )
    }
}

/// How a check's inputs combine into one figure.
#[derive(Clone, Copy, PartialEq)]
pub enum Over {
    GeometricMean,
    Worst,
}

pub struct Check<'a> {
    pub text: String,
    pub formula: Formula,
    /// An input that the run lacks is `None`.
    pub inputs: Vec<Option<Case<'a>>>,
    /// What to call an input, which may stand for its whole collection.
    pub name_of: fn(Case) -> String,
    pub over: Over,
    pub bound: Bound,
    pub unit: Unit,
}

/// A check's figure on one input.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub case: Case<'a>,
    pub estimate: Estimate,
}

pub struct Outcome<'a> {
    pub check: Check<'a>,
    /// The figure over all the inputs that were measured, if any was.
    pub estimate: Option<Estimate>,
    pub readings: Vec<Reading<'a>>,
}

/// Evaluates the checks in their order.
pub fn evaluate<'a>(
    run: &Measured,
    checks: impl IntoIterator<Item = Check<'a>>,
) -> Vec<Outcome<'a>> {
    let checks = Vec::from_iter(checks);
    let on_inputs = |check: &Check<'a>| {
        let cases = check.inputs.iter().flatten();
        Vec::from_iter(cases.filter_map(|&case| Some((case, check.formula.on(case)?))))
    };
    let mut quantities = Vec::from_iter(checks.iter().map(on_inputs));
    run.prepare(quantities.iter().flatten().map(|(_, quantity)| quantity));
    quantities
        .iter_mut()
        .for_each(|own| own.retain(|(_, quantity)| run.estimate(quantity).is_some()));
    let mean = |own: &Vec<(Case, Quantity)>| {
        Quantity::geometric_mean(own.iter().map(|(_, quantity)| quantity.clone()))
    };
    let means = Vec::from_iter(quantities.iter().map(mean));
    run.prepare(means.iter().flatten());

    let outcome =
        |((check, own), mean): ((Check<'a>, Vec<(Case<'a>, Quantity)>), Option<Quantity>)| {
            let reading = |(case, quantity)| {
                Some(Reading {
                    case,
                    estimate: run.estimate(&quantity)?,
                })
            };
            let mut outcome = Outcome {
                check,
                estimate: None,
                readings: own.into_iter().filter_map(reading).collect(),
            };
            outcome.estimate = match outcome.check.over {
                Over::GeometricMean => mean.and_then(|mean| run.estimate(&mean)),
                Over::Worst => outcome.worst().map(|reading| reading.estimate),
            };
            outcome
        };
    checks
        .into_iter()
        .zip(quantities)
        .zip(means)
        .map(outcome)
        .collect()
}

impl<'a> Outcome<'a> {
    /// A reading outside the bound is worse than one that its interval leaves open, and that is
    /// worse than one within. Among equals, the worst has the least to spare.
    pub fn worst(&self) -> Option<Reading<'a>> {
        let bound = self.check.bound;
        let [low, high] = bound.ends();
        let standing = |reading: &Reading| {
            let estimate = reading.estimate.or_at_face_value();
            let class = bound
                .accepts(estimate)
                .map_or(1.0, |accepted| if accepted { 2.0 } else { 0.0 });
            [class, (estimate.value - low).min(high - estimate.value)]
        };
        let order = |a: &Reading, b: &Reading| {
            standing(a)
                .partial_cmp(&standing(b))
                .unwrap_or(std::cmp::Ordering::Equal)
        };
        self.readings.iter().copied().min_by(order)
    }
}
