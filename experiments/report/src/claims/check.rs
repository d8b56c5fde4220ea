//! One comparison of a measurement with a tolerance, and the verdict that follows.

use crate::stats::Estimate;
use crate::unit::{Bound, Unit};

/// From best to worst: a claim takes the worst verdict of its checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Holds,
    Inconclusive,
    DoesNotHold,
}

impl Verdict {
    /// Decided only if the whole confidence interval is on one side of the tolerance.
    pub fn of(ours: Option<Estimate>, tolerance: Bound) -> Self {
        let [least, most] = tolerance.ends();
        match ours {
            Some(Estimate { low, high, .. }) if least <= low && high <= most => Self::Holds,
            Some(Estimate { low, high, .. }) if high < least || most < low => Self::DoesNotHold,
            _ => Self::Inconclusive,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Inconclusive => "inconclusive",
            Self::DoesNotHold => "does not hold",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Check {
    pub quantity: String,
    pub unit: Unit,
    pub paper: f64,
    /// `None` if the run did not measure it.
    pub ours: Option<Estimate>,
    pub tolerance: Bound,
}

/// A ratio of times agrees with the paper's within this factor, either way.
pub const RATIO_TOLERANCE: f64 = 1.25;
/// Two times are the same within this factor. The paper's own "same" times differ by up to 7%.
pub const SAME_TOLERANCE: f64 = 1.15;

impl Check {
    fn ratio(quantity: String, paper: f64, ours: Option<Estimate>, tolerance: Bound) -> Self {
        Self {
            quantity,
            unit: Unit::Factor,
            paper,
            ours,
            tolerance,
        }
    }

    pub fn near_paper(quantity: String, paper: f64, ours: Option<Estimate>) -> Self {
        Self::ratio(
            quantity,
            paper,
            ours,
            Bound::within_factor(paper, RATIO_TOLERANCE),
        )
    }

    pub fn above_one(quantity: String, paper: f64, ours: Option<Estimate>) -> Self {
        Self::ratio(quantity, paper, ours, Bound::AtLeast(1.0))
    }

    pub fn near_one(quantity: String, paper: f64, ours: Option<Estimate>) -> Self {
        Self::ratio(
            quantity,
            paper,
            ours,
            Bound::within_factor(1.0, SAME_TOLERANCE),
        )
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::of(self.ours, self.tolerance)
    }
}
