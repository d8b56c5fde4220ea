//! The Positions encoding: the positions of the rarer bit, as an Elias-Fano [`Sequence`]. This is the sparse
//! array of Okanohara and Sadakane, for either bit.
//!
//! A rank counts the values below a position, and a select of the rarer bit reads one value. A select of the
//! commoner bit has no index of its own. Its occurrence `j` lies at `j + r`, where `r` is the number of rare
//! bits before it, and `r` is searched for:
//!
//! ```text
//! index k of the rare bit       0   1   2    3
//! its position                  3   4   9   20
//! common bits before it         3   3   7   17      the position less k, which never decreases
//! ```
//!
//! For `j = 5`, two rare bits have at most 5 common bits before them. So `r` is 2, and the position is 7.

use core::hint::select_unpredictable;
use core::ops::ControlFlow;

use super::format::{BitStats, EncodedSize, Encoding, Format};
use super::{Body, Codec, Encoded, Part};
use crate::Error;
use crate::arch::{Kernel, flip};
use crate::bits::packed::{FieldWriter, bit_width, one_positions};
use crate::bits::{Span, occurrences};
use crate::compressed::build::Stretches;
use crate::compressed::stretch::Stretch;
use crate::elias_fano::sequence::{Cursor, Layout, Order, Sequence, SequenceWriter, Shape};
use crate::query::Stage;

/// In random bits, an estimate of a rank by interpolation from the nearest sample is typically off by this
/// much.
const TYPICAL_ERROR: isize = 6;

/// A select of the commoner bit tries this many guesses, and steps over up to `STEPS` rare bits after each.
/// Then it falls back to a binary search.
const GUESSES: usize = 3;
const STEPS: usize = 8;

/// With low parts of at most this many bits, there is more than one rare bit for each word.
const DENSE_WIDTH: u8 = 5;

#[derive(Clone, Copy)]
pub struct Positions<'a> {
    body: Body<'a>,
    /// The bit value whose positions are stored.
    rare: bool,
    layout: Layout,
}

#[inline(always)]
fn layout(format: Format, len: usize, ones: usize) -> Layout {
    let [rare, width, _] = format.parameters;
    let count = occurrences(rare != 0, ones, len);
    Shape {
        count,
        limit: len as u64 - 1,
        width,
    }
    .at(0)
}

impl<'a> Codec<'a> for Positions<'a> {
    #[inline]
    fn encoded_size(BitStats { len, ones, .. }: BitStats) -> Option<EncodedSize> {
        let rare = ones <= len / 2;
        let shape = Shape::fitting(occurrences(rare, ones, len), len as u64 - 1)?;
        let parameters = [rare.into(), shape.width, 0];
        (shape.count > 0)
            .then(|| EncodedSize::new(Encoding::Positions, parameters, shape.at(0).end()))
    }

    #[inline(always)]
    fn of(body: Body<'a>) -> Self {
        Self {
            body,
            rare: body.format.parameters[0] != 0,
            layout: layout(body.format, body.len, body.ones),
        }
    }

    #[inline(always)]
    fn write<K: Kernel>(
        kernel: K,
        stats: BitStats,
        size: EncodedSize,
        bits: Stretches<'_, '_>,
        fields: &mut FieldWriter<'_>,
    ) {
        let mut positions = SequenceWriter::new(layout(size.format, stats.len, stats.ones));
        let flip = flip(size.format.parameters[0] != 0);
        bits.for_each::<false, _>(
            kernel,
            #[inline(always)]
            |stretch, filled| {
                let start = 64 * stretch.index;
                for offset in one_positions(stretch.word ^ flip) {
                    if start + offset < stats.len {
                        positions.push(fields, (start + offset) as u64);
                    }
                }
                // A fill of the rarer bit is unusual, so the two conditions share one branch.
                if filled & (stretch.fill() ^ flip) as usize != 0 {
                    for position in
                        start + 64..(start + 64).saturating_add(64 * filled).min(stats.len)
                    {
                        positions.push(fields, position as u64);
                    }
                }
            },
        );
        positions.finish(kernel, fields);
    }

    #[inline(always)]
    fn check<K: Kernel>(self, kernel: K) -> Result<usize, Error> {
        self.sequence()
            .check(kernel, Order::Increasing, self.body.len as u64 - 1)?;
        Ok(self.layout.end())
    }
}

impl Positions<'_> {
    #[inline(always)]
    fn sequence(&self) -> Sequence<'_> {
        Sequence::new(self.body.packed, &self.layout)
    }

    /// The cursor that follows all rare bits before position `i`. Its index is their number.
    #[inline(always)]
    fn before<K: Kernel>(self, kernel: K, i: usize) -> Cursor {
        match i.checked_sub(1) {
            Some(last) => self.sequence().after(kernel, last as u64),
            None => Cursor::default(),
        }
    }

    /// Estimates the number of rare bits before occurrence `j` of the commoner bit, as if they were spread
    /// evenly. It errs low, because stepping forward over a few is cheap and going back is not.
    #[inline(always)]
    fn underestimate(self, j: usize) -> usize {
        let (sequence, count) = (self.sequence(), self.sequence().len());
        let rare_per_common = count as isize as f32 / (self.body.len - count) as f32;
        let along = |common: isize| (common as f32 * rare_per_common) as isize;
        let even = along(j as isize).clamp(0, count as isize) as usize;
        // The global estimate is off by about the square root of the count. The rank that follows divides
        // any error by the mean gap, so if buckets are wider than that root, the estimate is good enough.
        // Otherwise it is refined from a sample nearby.
        let root = 1 << (bit_width(count as u64) / 2);
        if sequence.bucket(root as u64) == 0 {
            return even.saturating_sub(root);
        }
        let (position, before) = sequence.sample_near((j + even) as u64);
        let common = (j + before).wrapping_sub(position as usize) as isize;
        before.saturating_add_signed(along(common).saturating_sub(TYPICAL_ERROR))
    }

    /// The number of rare bits before occurrence `j` of the commoner bit.
    #[inline(always)]
    fn rare_before_common<K: Kernel>(self, kernel: K, j: usize) -> usize {
        let sequence = self.sequence();
        // The answer always lies in this span.
        let mut rare = Span {
            first: 0,
            last: sequence.len(),
        };
        let mut guess = self.underestimate(j);
        for _ in 0..GUESSES {
            // The answer `r` is a fixed point: there are `r` rare bits before position `j + r`. The number
            // before `j + guess` lies between the guess and the answer, so it tells on which side the answer
            // is.
            guess = guess.max(rare.first).min(rare.last);
            let cursor = self.before(kernel, j + guess);
            if cursor.index < guess {
                (rare.last, guess) = (
                    cursor.index,
                    cursor.index.saturating_sub(TYPICAL_ERROR as usize),
                );
                continue;
            }
            let mut decoder = sequence.decoder(cursor);
            for _ in 0..STEPS {
                let passed = decoder.index;
                if passed == rare.last || sequence.next(kernel, &mut decoder) as usize - passed > j
                {
                    return passed;
                }
            }
            (rare.first, guess) = (decoder.index, decoder.index);
        }
        rare.last_at_most(
            j,
            #[inline(always)]
            |passed| {
                passed.checked_sub(1).map_or(
                    0,
                    #[inline(always)]
                    |index| sequence.get(kernel, index) as usize - index,
                )
            },
        )
    }
}

impl Encoded for Positions<'_> {
    const HAS_SLOW_PATH: bool = true;

    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        let rare = self.before(kernel, i).index;
        select_unpredictable(self.rare, rare, i - rare)
    }

    #[inline(always)]
    fn try_rank<K: Kernel>(self, kernel: K, i: usize) -> Option<usize> {
        let rare = self
            .sequence()
            .try_after(kernel, i.checked_sub(1)? as u64)?
            .cursor
            .index;
        Some(select_unpredictable(self.rare, rare, i - rare))
    }

    #[inline(always)]
    fn try_select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        if bit != self.rare {
            return None;
        }
        Some(self.sequence().try_get(kernel, j)? as usize)
    }

    #[inline(always)]
    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool {
        let sequence = self.sequence();
        sequence.ends_with(sequence.after(kernel, i as u64), i as u64) == self.rare
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        if bit == self.rare {
            self.sequence().get(kernel, j) as usize
        } else {
            j + self.rare_before_common(kernel, j)
        }
    }

    #[inline(always)]
    fn scan<K: Kernel>(
        self,
        kernel: K,
        from: usize,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (sequence, cursor, mut start) = (self.sequence(), self.before(kernel, from), from);
        if self.rare {
            return sequence.scan::<false, _>(
                kernel,
                cursor,
                #[inline(always)]
                |at| visit(Part::One(at as usize)),
            );
        }
        sequence.scan::<false, _>(
            kernel,
            cursor,
            #[inline(always)]
            |at| {
                visit(Part::Ones(
                    core::mem::replace(&mut start, at as usize + 1)..at as usize,
                ))
            },
        )?;
        visit(Part::Ones(start..self.body.len))
    }

    #[inline(always)]
    fn dense_words<K: Kernel>(self, kernel: K, first: usize, out: &mut [Stretch]) -> usize {
        if self.body.format.parameters[1] > DENSE_WIDTH {
            return 0;
        }
        let out = self.body.whole_words(first, out);
        for stretch in &mut *out {
            stretch.word = flip(self.rare);
        }
        let _ = self.sequence().scan::<true, _>(
            kernel,
            self.before(kernel, 64 * first),
            #[inline(always)]
            |at| {
                let Some(stretch) = out.get_mut(at as usize / 64 - first) else {
                    return ControlFlow::Break(());
                };
                stretch.word ^= 1 << (at % 64);
                ControlFlow::Continue(())
            },
        );
        out.len()
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(self, kernel: K, stage: Stage, i: usize) {
        self.sequence().prefetch_after(kernel, stage, i as u64);
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(self, kernel: K, stage: Stage, bit: bool, j: usize) {
        if bit == self.rare {
            self.sequence().prefetch_get(kernel, stage, j);
        }
    }
}
