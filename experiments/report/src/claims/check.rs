//! One comparison of a measurement with the paper, and the verdicts that it leaves open.

use std::ops::RangeInclusive;

use pareto_bits_samples::Contestant;

use crate::stats::{Estimate, Quantity};
use crate::unit::{Bound, Unit};

/// What a measurement without noise could show, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    Full,
    DirectionOnly,
    None,
}

#[derive(Clone, Debug)]
pub struct Check {
    pub quantity: String,
    pub unit: Unit,
    pub paper: f64,
    /// `None` if the run did not measure it.
    pub ours: Option<Estimate>,
    /// Where it agrees with the paper.
    pub tolerance: Bound,
    pub role: Role,
    /// Who took the place of SDSL in it.
    pub stand_in: Option<Contestant>,
}

/// What it means to be outside the tolerance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The claim does not hold.
    Essential,
    /// The claim's size is wrong; below 1, its direction too.
    Lead,
    /// The claim's size or shape is wrong, whatever its direction.
    Detail,
}

/// A ratio of times agrees with the paper's within this factor, either way.
pub const RATIO_TOLERANCE: f64 = 1.25;
/// Two times are the same within this factor. The paper's own "same" times differ by up to 7%.
pub const SAME_TOLERANCE: f64 = 1.15;
pub const ABOVE_ONE: Bound = Bound::AtLeast(1.0);

/// A ratio that the paper gives, and ours.
pub struct Ratio {
    pub quantity: String,
    pub paper: f64,
    pub ours: Option<Quantity>,
}

impl Ratio {
    fn check(self, tolerance: Bound, role: Role) -> Check {
        let ours = self.ours.map(|ratio| ratio.estimate());
        Check {
            role,
            ..Check::new(self.quantity, Unit::Factor, self.paper, ours, tolerance)
        }
    }

    pub fn near_paper(self) -> Check {
        let tolerance = Bound::within_factor(self.paper, RATIO_TOLERANCE);
        self.check(tolerance, Role::Lead)
    }

    pub fn above_one(self) -> Check {
        self.check(ABOVE_ONE, Role::Essential)
    }

    pub fn near_one(self) -> Check {
        self.check(Bound::within_factor(1.0, SAME_TOLERANCE), Role::Essential)
    }
}

impl Check {
    pub fn new(
        quantity: impl Into<String>,
        unit: Unit,
        paper: f64,
        ours: Option<Estimate>,
        tolerance: Bound,
    ) -> Self {
        Self {
            quantity: quantity.into(),
            unit,
            paper,
            ours,
            tolerance,
            role: Role::Essential,
            stand_in: None,
        }
    }

    pub fn detail(self) -> Self {
        Self {
            role: Role::Detail,
            ..self
        }
    }

    /// Notes it if `rival` is not SDSL itself.
    pub fn against(self, rival: Contestant) -> Self {
        Self {
            stand_in: (!rival.is_sdsl()).then_some(rival),
            ..self
        }
    }

    /// The best and the worst agreement among the values of the confidence interval.
    pub fn agreements(&self) -> RangeInclusive<Agreement> {
        let accepts = |bound: Bound| bound.accepts(self.ours?);
        let keeps_direction = match self.role {
            Role::Essential => Some(false),
            Role::Lead => accepts(ABOVE_ONE),
            Role::Detail => Some(true),
        };
        let (best_miss, worst_miss) = match keeps_direction {
            Some(true) => (Agreement::DirectionOnly, Agreement::DirectionOnly),
            Some(false) => (Agreement::None, Agreement::None),
            None => (Agreement::DirectionOnly, Agreement::None),
        };
        match accepts(self.tolerance) {
            Some(true) => Agreement::Full..=Agreement::Full,
            Some(false) => best_miss..=worst_miss,
            None => Agreement::Full..=worst_miss,
        }
    }
}
