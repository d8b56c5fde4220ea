//! A region as the sequence of the positions of its rarer bit.

use super::placement::{Placement, Shape};
use super::sequence::Sequence;
use super::{Arrays, Encoded, list_by_chunks, out_of_line};
use crate::Error;
use crate::arch::{Kernel, flip};
use crate::bits::{Chunk, Span, occurrences};
use crate::compressed::region::{Encoding, Region};

/// Guesses at the position of a common bit before a binary search takes over. On even data each one
/// leaves the square root of the error, so these suffice for any length.
const GUESSES: usize = 5;

/// The stored positions that are walked from a close guess. A step costs a fifth of a guess.
const STEPS: usize = 8;

#[derive(Clone, Copy)]
pub struct Sparse<'a> {
    arrays: &'a Arrays,
    region: &'a Region,
    place: &'a Placement,
}

impl<'a> Sparse<'a> {
    #[inline(always)]
    pub fn of(arrays: &'a Arrays, region: &'a Region, [place, _]: &'a [Placement; 2]) -> Self {
        Self {
            arrays,
            region,
            place,
        }
    }

    /// The bit whose positions are stored.
    #[inline(always)]
    fn rare(self) -> bool {
        self.region.format.encoding == Encoding::Ones
    }

    #[inline(always)]
    fn positions(self) -> Sequence<'a> {
        Sequence::new(self.arrays, self.place)
    }

    pub fn check<K: Kernel>(self, kernel: K) -> Result<(), Error> {
        let count = occurrences(self.rare(), self.region.ones, self.region.len);
        Shape {
            count,
            ..self.place.shape
        }
        .check()?
        .must_match(self.region)?;
        self.positions().check(kernel)
    }

    /// The position of occurrence `j` of the bit that is not stored.
    #[inline(always)]
    fn select_common<K: Kernel>(self, kernel: K, j: usize) -> usize {
        let positions = self.positions();
        let count = positions.len();
        let rare_per_common = count as f32 / (self.region.len - count) as f32;
        // The rare bits before the answer, which lies that far past `j`.
        let mut rare = Span {
            first: 0,
            last: count,
        };
        let mut guess = (j as f32 * rare_per_common) as usize;
        for _ in 0..GUESSES {
            guess = guess.max(rare.first).min(rare.last);
            let mut cursor = positions.seek(kernel, j + guess, true);
            // The answer lies about this far from the guess, and about `still_off` rare bits further.
            let missing = cursor.index.wrapping_sub(guess) as isize;
            let still_off = (missing as f32 * rare_per_common) as isize;
            let steps = if still_off.unsigned_abs() <= STEPS / 4 {
                STEPS
            } else {
                0
            };
            if missing > 0 {
                for _ in 0..steps {
                    let index = cursor.index;
                    if positions
                        .next(kernel, &mut cursor)
                        .is_none_or(|position| position - index > j)
                    {
                        return j + index;
                    }
                }
                rare.first = cursor.index;
            } else {
                for _ in 0..steps {
                    let index = cursor.index;
                    if positions
                        .back(kernel, &mut cursor)
                        .is_none_or(|position| position - cursor.index <= j)
                    {
                        return j + index;
                    }
                }
                rare.last = cursor.index;
            }
            guess = cursor.index.saturating_add_signed(still_off);
        }
        j + rare.last_at_most(
            j,
            #[inline(always)]
            |count| {
                count
                    .checked_sub(1)
                    .map_or(0, |index| self.select_rare(kernel, index) - index)
            },
        )
    }

    #[inline(always)]
    fn select_rare<K: Kernel>(self, kernel: K, j: usize) -> usize {
        out_of_line!(kernel, self.positions().get(kernel, j).0)
    }
}

impl Encoded for Sparse<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        occurrences(
            self.rare(),
            self.positions().seek(kernel, i, false).index,
            i,
        )
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        if bit == self.rare() {
            self.positions().get(kernel, j).0
        } else {
            out_of_line!(kernel, self.select_common(kernel, j))
        }
    }

    #[inline(always)]
    fn chunk<K: Kernel>(self, kernel: K, i: usize) -> Chunk {
        let positions = self.positions();
        let mut cursor = positions.seek(kernel, i, false);
        let mut bits = 0;
        while let Some(position) = positions.next(kernel, &mut cursor)
            && position - i < 64
        {
            bits |= 1 << (position - i);
        }
        Chunk {
            bits: bits ^ flip(self.rare()),
            len: 64,
        }
    }

    #[inline(always)]
    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool {
        let positions = self.positions();
        positions.is_next(positions.seek(kernel, i, false), i) == self.rare()
    }

    #[inline(always)]
    fn list<K: Kernel>(self, kernel: K, bit: bool, j: usize, out: &mut [usize]) {
        if bit != self.rare() {
            return list_by_chunks(self, kernel, bit, j, out);
        }
        let positions = self.positions();
        let mut cursor;
        (out[0], cursor) = positions.get(kernel, j);
        for position in &mut out[1..] {
            *position = positions.next(kernel, &mut cursor).unwrap_or(0);
        }
    }
}
