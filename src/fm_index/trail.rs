//! The rows that a search passed after it had narrowed to one. If any is a sample, the match needs no walk.

use super::samples::Samples;
use crate::arch::Vectors;
use crate::query::Stage;

/// At the default rate, so many consecutive positions always hold a sample.
const KEPT: usize = 32;

/// The last of those rows. Each is one position of the text before the one that it follows.
#[derive(Default)]
pub struct Trail {
    ring: [usize; KEPT],
    passed: usize,
}

impl Trail {
    /// Takes the rows of the pattern's end, before the search adds a byte to it.
    #[inline(always)]
    pub fn record(&mut self, kernel: impl Vectors, samples: &Samples, [start, end]: [usize; 2]) {
        if end - start == 1 {
            samples.prefetch(kernel, Stage::Index, start);
            self.ring[self.passed % KEPT] = start;
            self.passed += 1;
        }
    }

    /// The position of the only match, if a row of the trail tells it. Unlike the steps of a walk, these
    /// lookups do not wait for each other.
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
