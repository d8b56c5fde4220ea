//! From a claim's checks to its verdict, and the reason for it.

use pareto_bits_samples::Contestant;

use super::check::{ABOVE_ONE, Agreement, Check, Role};
use crate::table::{Cell, Tone};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    /// A claim agrees with the paper as far as its worst check does. It is decided if that comes out
    /// the same wherever in their intervals the checks lie.
    pub fn of<'a>(checks: impl IntoIterator<Item = &'a Check>) -> Self {
        let (mut at_best, mut at_worst) = (Agreement::Full, Agreement::Full);
        for (best, worst) in checks
            .into_iter()
            .map(|check| check.agreements().into_inner())
        {
            (at_best, at_worst) = (at_best.max(best), at_worst.max(worst));
        }
        match at_best {
            _ if at_best != at_worst => Self::Inconclusive,
            Agreement::Full => Self::Holds,
            Agreement::DirectionOnly => Self::DirectionOnly,
            Agreement::None => Self::DoesNotHold,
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

    pub fn cell(self, suffix: &str) -> Cell {
        let tone = match self {
            Self::Holds => Tone::Good,
            Self::DirectionOnly => Tone::Mixed,
            Self::DoesNotHold => Tone::Bad,
            Self::Inconclusive => Tone::Open,
        };
        Cell::Judged(tone, format!("{}{suffix}", self.label()))
    }
}

/// The checks of one claim on one form. There is at least one.
#[derive(Clone)]
pub struct Finding(pub Vec<Check>);

impl Finding {
    pub fn verdict(&self) -> Verdict {
        Verdict::of(&self.0)
    }

    /// The first check with the claim's verdict; of those that leave it open, the first that could
    /// turn out worst.
    pub fn deciding_check(&self) -> &Check {
        let verdict = self.verdict();
        let alike = self
            .0
            .iter()
            .filter(|&check| Verdict::of([check]) == verdict);
        let deciding = alike.rev().max_by_key(|check| *check.agreements().end());
        deciding.expect("a claim has the verdict of one of its checks")
    }

    /// The stand-in for SDSL, unless the other checks alone refute the claim.
    pub fn deciding_stand_in(&self) -> Option<Contestant> {
        let others = self.0.iter().filter(|check| check.stand_in.is_none());
        let stand_in = self.0.iter().find_map(|check| check.stand_in);
        stand_in.filter(|_| Verdict::of(others) != Verdict::DoesNotHold)
    }

    /// The verdict, marked if it rests on a stand-in.
    pub fn cell(&self) -> Cell {
        self.verdict()
            .cell(self.deciding_stand_in().map_or("", |_| " (stand-in)"))
    }

    /// Names the deciding check, and says what it found.
    pub fn reason(&self) -> String {
        let check = self.deciding_check();
        let tolerance = check.tolerance.describe(check.unit);
        let found = match (self.verdict(), check.ours) {
            (_, None) => "not measured, or not in the same rounds".to_owned(),
            (Verdict::Holds, _) => format!("within the tolerance, {tolerance}"),
            (Verdict::Inconclusive, _) => {
                format!("the noise leaves it open; the tolerance is {tolerance}")
            }
            (Verdict::DirectionOnly, Some(ours)) if check.role == Role::Lead => {
                let size = if ours.value > check.paper {
                    "larger"
                } else {
                    "smaller"
                };
                format!("the right way round, but {size} than the paper's")
            }
            (Verdict::DoesNotHold, _)
                if check.role == Role::Lead || check.tolerance == ABOVE_ONE =>
            {
                "the other way round".to_owned()
            }
            _ => format!("outside the tolerance, {tolerance}"),
        };
        let passing = self
            .0
            .iter()
            .filter(|&check| Verdict::of([check]) == Verdict::Holds);
        let tally = match (passing.count(), self.0.len()) {
            (_, 1) => String::new(),
            (2, 2) => " Both checks agree.".to_owned(),
            (passing, all) if passing == all => format!(" All {all} checks agree."),
            (passing, all) => format!(" Checks that agree: {passing} of {all}."),
        };
        let stand_in = self
            .deciding_stand_in()
            .map(|stand_in| format!(" {} stood in for SDSL.", stand_in.label()));
        format!(
            "{}: {found}.{tally}{}",
            check.quantity,
            stand_in.unwrap_or_default()
        )
    }
}
