//! Reducing a failing input to a small one, and describing it.

use std::fmt;
use std::ops::Range;

use crate::{Fault, Oracle, Subject};

/// Shrinking stops once it has examined this many bits, so that a failure is reported within seconds.
const BUDGET_BITS: usize = 20_000_000;

/// A wrong answer or a panic, on the smallest input found that shows it.
pub struct Failure {
    /// Who failed.
    pub subject: Subject,
    /// The input.
    pub bits: Vec<bool>,
    /// What went wrong on that input.
    pub fault: Fault,
}

impl Failure {
    /// Removes bits, and then clears ones, in ever shorter stretches, for as long as `subject` still fails.
    pub fn shrink(subject: Subject, bits: &[bool], fault: Fault) -> Self {
        let mut failure = Self {
            subject,
            bits: bits.to_vec(),
            fault,
        };
        let mut budget = BUDGET_BITS;
        let remove = |bits: &mut Vec<bool>, stretch: Range<usize>| drop(bits.drain(stretch));
        let clear = |bits: &mut Vec<bool>, stretch: Range<usize>| bits[stretch].fill(false);
        while failure.try_edits(remove, &mut budget) | failure.try_edits(clear, &mut budget) {}
        failure
    }

    /// Whether any edit was kept.
    fn try_edits(&mut self, edit: fn(&mut Vec<bool>, Range<usize>), budget: &mut usize) -> bool {
        let mut kept = false;
        let mut width = self.bits.len().next_power_of_two();
        // Each pass has a share of the budget, so that removing bits cannot use it all up.
        let floor = *budget / 2;
        while width > 0 {
            for start in (0..self.bits.len()).step_by(width).rev() {
                let stretch = start..self.bits.len().min(start + width);
                if *budget <= floor + self.bits.len() {
                    return kept;
                }
                let mut bits = self.bits.clone();
                edit(&mut bits, stretch);
                if bits == self.bits {
                    continue;
                }
                *budget -= bits.len();
                if let Err(fault) = self.subject.check(&Oracle::complete(&bits)) {
                    (self.bits, self.fault, kept) = (bits, fault, true);
                }
            }
            width /= 2;
        }
        kept
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.subject, self.fault)?;
        write!(
            f,
            "smallest input found: {} bits, with ones at [",
            self.bits.len()
        )?;
        let (mut start, mut separator) = (0, "");
        for run in self.bits.chunk_by(bool::eq) {
            let end = start + run.len();
            match run {
                [true] => write!(f, "{separator}{start}")?,
                [true, ..] => write!(f, "{separator}{start}..{end}")?,
                _ => {}
            }
            if run[0] {
                separator = ", ";
            }
            start = end;
        }
        f.write_str("]")
    }
}
