use core::fmt;
use core::iter::FusedIterator;

use super::EliasFano;
use super::query::Asked;
use super::sequence::{Cursor, Decoder};
use crate::arch::dispatch;

/// [`Values::advance_to`] tries this many values one by one, which together cost about as much as a search.
const NEAR_VALUES: usize = 4;

/// The values of an [`EliasFano`], in order.
///
/// A step forward takes a few instructions. A step from the back, `nth` and `advance_to` take one query.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Values<'a> {
    values: &'a EliasFano,
    /// The decoder's index never exceeds `end`. Once it equals `end`, the decoder's other fields mean
    /// nothing.
    decoder: Decoder,
    end: usize,
}

impl<'a> Values<'a> {
    #[inline]
    pub(super) fn new(values: &'a EliasFano) -> Self {
        let decoder = if values.is_empty() {
            Decoder::default()
        } else {
            values.sequence().decoder(Cursor::default())
        };
        Self {
            values,
            decoder,
            end: values.len(),
        }
    }

    /// Skips the values below `x`, so that `next` gives the first that remains at or above it.
    ///
    /// It never moves back. It takes at most one query, however far it goes.
    ///
    /// ```
    /// use pareto_bits::EliasFano;
    ///
    /// let (few, many) = (EliasFano::new([6, 7, 9000])?, EliasFano::new((0..5000).map(|k| k * 3))?);
    /// let mut rest = many.iter();
    /// let both = few.iter().filter(|&value| {
    ///     rest.advance_to(value);
    ///     rest.clone().next() == Some(value)
    /// });
    /// assert!(both.eq([6, 9000]));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[inline]
    pub fn advance_to(&mut self, x: u64) {
        for _ in 0..NEAR_VALUES {
            let mut ahead = self.clone();
            if ahead.next().is_none_or(|value| value >= x) {
                return;
            }
            *self = ahead;
        }
        let values = self.values;
        // A value below `x` was just skipped, so the sequence spans `x - 1` unless all values are below `x`.
        if x > values.last {
            self.decoder.index = self.end;
        } else {
            self.decoder = values.sequence().decoder(dispatch!(|kernel| values.after(
                kernel,
                Asked::Alone,
                x - 1
            )));
            self.decoder.index = self.decoder.index.min(self.end);
        }
    }
}

#[inline(never)]
fn seek(values: &EliasFano, index: usize) -> Cursor {
    dispatch!(|kernel| values.sequence().before(kernel, index))
}

impl Iterator for Values<'_> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let values = self.values;
        (self.decoder.index < self.end).then(|| {
            values.first
                + values
                    .sequence()
                    .next_by(&mut self.decoder, |index| seek(values, index))
        })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.end - self.decoder.index;
        (left, Some(left))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<u64> {
        if n >= self.len() {
            self.decoder.index = self.end;
        } else if n > 0 {
            self.decoder = self
                .values
                .sequence()
                .decoder(seek(self.values, self.decoder.index + n));
        }
        self.next()
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<u64> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Values<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<u64> {
        self.nth_back(0)
    }

    #[inline]
    fn nth_back(&mut self, n: usize) -> Option<u64> {
        if n >= self.len() {
            self.end = self.decoder.index;
            return None;
        }
        self.end -= n + 1;
        self.values.get(self.end)
    }
}

impl ExactSizeIterator for Values<'_> {}

impl FusedIterator for Values<'_> {}

impl fmt::Debug for Values<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values")
            .field("indexes", &(self.decoder.index..self.end))
            .finish_non_exhaustive()
    }
}

impl<'a> IntoIterator for &'a EliasFano {
    type Item = u64;
    type IntoIter = Values<'a>;

    #[inline]
    fn into_iter(self) -> Values<'a> {
        self.iter()
    }
}
