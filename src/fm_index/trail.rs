//! A shortcut for locating a pattern that occurs once.
//!
//! Once a search has narrowed to one row, each further step moves one position back in the text. So the rows
//! that it passed are those of the match's later bytes. If the row that the search had `d` steps before it
//! finished is sampled at position `p`, the match starts at `p - d`, and no walk is needed.

use super::samples::Samples;
use crate::arch::Vectors;
use crate::query::Stage;

/// The trail keeps this many rows. At the default sample rate, one of so many consecutive positions is
/// always sampled.
const KEPT: usize = 32;

/// A ring buffer of the single rows that a search has passed most recently.
#[derive(Default)]
pub struct Trail {
    ring: [usize; KEPT],
    /// The number of rows that have been recorded.
    passed: usize,
}

impl Trail {
    /// Takes the rows of a search before one of its steps, and keeps them if they are a single row.
    #[inline(always)]
    pub fn record(&mut self, kernel: impl Vectors, samples: &Samples, [start, end]: [usize; 2]) {
        if end - start == 1 {
            samples.prefetch(kernel, Stage::Index, start);
            self.ring[self.passed % KEPT] = start;
            self.passed += 1;
        }
    }

    /// The text position of the only match, if a row of the trail is sampled. Unlike the steps of a walk,
    /// these lookups do not wait for each other.
    #[inline(always)]
    pub fn position(&self, kernel: impl Vectors, samples: &Samples) -> Option<usize> {
        let distances = 1..self.passed.min(KEPT).min(samples.rate()) + 1;
        let row_at = |distance: usize| self.ring[(self.passed - distance) % KEPT];
        for distance in distances.clone() {
            samples.prefetch(kernel, Stage::Data, row_at(distance));
        }
        for distance in distances {
            if let Some(sample) = samples.find(kernel, row_at(distance)) {
                return samples.position(sample).checked_sub(distance);
            }
        }
        None
    }
}
