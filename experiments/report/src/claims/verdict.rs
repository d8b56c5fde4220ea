//! From a claim's checks to its verdict.

use std::ops::RangeInclusive;

use super::evidence::Expectation;
use crate::checks::{Bound, Unit};
use crate::stats::Estimate;
use crate::table::{Cell, Tone};

/// The first three go from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Holds,
    DirectionOnly,
    DoesNotHold,
    Inconclusive,
}

impl Verdict {
    pub const ALL: [Self; 4] = [
        Self::Holds,
        Self::DirectionOnly,
        Self::DoesNotHold,
        Self::Inconclusive,
    ];

    /// A claim agrees with the paper as far as its worst check does. It is decided if that comes
    /// out the same wherever in their intervals the checks lie.
    pub fn of<'a>(checks: impl IntoIterator<Item = &'a Judged>) -> Self {
        let (mut at_best, mut at_worst) = (Self::Holds, Self::Holds);
        for (best, worst) in checks
            .into_iter()
            .map(|check| check.possible_verdicts().into_inner())
        {
            (at_best, at_worst) = (at_best.max(best), at_worst.max(worst));
        }
        if at_best == at_worst {
            at_best
        } else {
            Self::Inconclusive
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::DirectionOnly => "direction only",
            Self::DoesNotHold => "does not hold",
            Self::Inconclusive => "inconclusive",
        }
    }

    pub fn tone(self) -> Tone {
        match self {
            Self::Holds => Tone::Good,
            Self::DirectionOnly => Tone::Mixed,
            Self::DoesNotHold => Tone::Bad,
            Self::Inconclusive => Tone::Open,
        }
    }

    pub fn cell(self) -> Cell {
        Cell::Judged(self.tone(), self.label().to_owned())
    }
}

/// One check of a claim, with what the run gave.
#[derive(Clone)]
pub struct Judged {
    pub text: String,
    pub unit: Unit,
    pub tolerance: Bound,
    pub expectation: Expectation,
    /// It is `None` if the run did not measure it, or not in shared rounds.
    pub measured: Option<Estimate>,
}

impl Judged {
    /// The best and the worst verdict among the values of the confidence interval.
    fn possible_verdicts(&self) -> RangeInclusive<Verdict> {
        use Verdict::{DirectionOnly, DoesNotHold, Holds};
        let accepts = |bound: Bound| bound.accepts(self.measured?);
        let keeps_direction = if self.expectation.is_lead {
            accepts(Bound::AtLeast(1.0))
        } else {
            Some(false)
        };
        let best_miss = if keeps_direction == Some(false) {
            DoesNotHold
        } else {
            DirectionOnly
        };
        let worst_miss = if keeps_direction == Some(true) {
            DirectionOnly
        } else {
            DoesNotHold
        };
        match accepts(self.tolerance) {
            Some(true) => Holds..=Holds,
            Some(false) => best_miss..=worst_miss,
            None => Holds..=worst_miss,
        }
    }

    pub fn paper_cell(&self) -> Cell {
        self.unit.cell(self.expectation.paper)
    }

    pub fn measured_cell(&self) -> Cell {
        self.measured.map_or("not measured".into(), |measured| {
            self.unit.cell(Some(measured))
        })
    }
}

/// The checks of one claim, on one kind of evidence. There is at least one.
pub struct Finding(pub Vec<Judged>);

impl Finding {
    pub fn verdict(&self) -> Verdict {
        Verdict::of(&self.0)
    }

    /// The first check with the claim's verdict. Of those that leave it open, it is the first that
    /// could turn out worst.
    pub fn deciding_check(&self) -> &Judged {
        let verdict = self.verdict();
        let alike = self
            .0
            .iter()
            .filter(|&check| Verdict::of([check]) == verdict);
        let deciding = alike
            .rev()
            .max_by_key(|check| *check.possible_verdicts().end());
        deciding.expect("a claim has the verdict of one of its checks")
    }
}
