//! Finding the region of a query, and passing it on to the body.

use core::hint::select_unpredictable;
use core::ops::ControlFlow;

use super::{Directory, ROW_WORDS, Region, Row, WINDOW, row_at};
use crate::arch::{Kernel, out_of_line};
use crate::compressed::encodings::{self, Codec, Encoded, Part, with_encoding};
use crate::compressed::hints::Axis;
use crate::compressed::stretch::Stretch;
use crate::query::Stage;

impl Directory<'_> {
    /// The index of the last region whose key is at most `target`, by a binary search between two hints.
    /// `target` is below the total of its axis.
    #[inline(always)]
    fn find(self, axis: Axis, target: usize) -> usize {
        let rows = self.hints(axis).span(self.packed, target);
        rows.last_at_most(
            target,
            #[inline(always)]
            |index| row_at(self.packed, index).key(axis),
        )
    }

    /// The fast path of [`find`](Self::find), without a loop. It gives `None` if the region is not within
    /// one window of its hint.
    #[inline(always)]
    fn try_find(self, axis: Axis, target: usize) -> Option<Region> {
        let first = self.hints(axis).first(self.packed, target);
        let rows: &[_; WINDOW + 1] = self
            .packed
            .0
            .as_chunks()
            .0
            .get(first..first + WINDOW + 1)?
            .first_chunk()?;
        let reached = |k: usize| usize::from(Row::from_words(&rows[k]).key(axis) <= target);
        if reached(WINDOW) == 1 {
            return None;
        }
        let index: usize = (1..WINDOW).map(reached).sum();
        Some(Region {
            row: Row::from_words(&rows[index]),
            next: Row::from_words(&rows[index + 1]),
        })
    }

    #[inline(always)]
    fn rank_in<K: Kernel>(
        self,
        kernel: K,
        region @ Region { row, next }: Region,
        i: usize,
    ) -> usize {
        let within = i - row.start;
        if within >= row.body_len {
            return next.ones_before - select_unpredictable(row.tail_bit, next.start - i, 0);
        }
        let body = &self.body(region);
        row.ones_before
            + with_encoding!(body.format.encoding, |Type| encodings::rank(
                kernel,
                #[inline(always)]
                move || Type::of(*body),
                within
            ))
    }

    #[inline(always)]
    fn select_in<K: Kernel>(
        self,
        kernel: K,
        region @ Region { row, next }: Region,
        bit: bool,
        j: usize,
    ) -> usize {
        let axis = Axis::Occurrence(bit);
        let (body, within) = (&self.body(region), j - row.key(axis));
        // An occurrence that the body lacks is in the tail, so it is counted back from the region's end.
        if within >= body.count(bit) {
            return next.start - (next.key(axis) - j);
        }
        row.start
            + with_encoding!(body.format.encoding, |Type| encodings::select(
                kernel,
                #[inline(always)]
                move || Type::of(*body),
                bit,
                within
            ))
    }

    #[inline(always)]
    fn prefetch<K: Kernel>(self, kernel: K, stage: Stage, axis: Axis, target: usize) {
        match stage {
            Stage::Index => self.hints(axis).prefetch(kernel, self.packed, target),
            Stage::Data => {
                let first = self.hints(axis).first(self.packed, target);
                for row in [first, first + 2, first + WINDOW] {
                    self.packed.prefetch(kernel, 8 * ROW_WORDS * row);
                }
            }
        }
    }
}

impl Encoded for Directory<'_> {
    const HAS_SLOW_PATH: bool = true;

    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        self.rank_in(kernel, self.region(self.find(Axis::Position, i)), i)
    }

    #[inline(always)]
    fn try_rank<K: Kernel>(self, kernel: K, i: usize) -> Option<usize> {
        Some(self.rank_in(kernel, self.try_find(Axis::Position, i)?, i))
    }

    #[inline(always)]
    fn get<K: Kernel>(self, kernel: K, i: usize) -> bool {
        let region @ Region { row, .. } = self.region(self.find(Axis::Position, i));
        let within = i - row.start;
        if within >= row.body_len {
            return row.tail_bit;
        }
        let body = &self.body(region);
        with_encoding!(body.format.encoding, |Type| encodings::get(
            kernel,
            #[inline(always)]
            move || Type::of(*body),
            within
        ))
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        self.select_in(
            kernel,
            self.region(self.find(Axis::Occurrence(bit), j)),
            bit,
            j,
        )
    }

    #[inline(always)]
    fn try_select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        Some(self.select_in(kernel, self.try_find(Axis::Occurrence(bit), j)?, bit, j))
    }

    #[inline(always)]
    fn scan<K: Kernel>(
        self,
        kernel: K,
        from: usize,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for index in self.find(Axis::Position, from)..self.regions() {
            let region @ Region { row, next } = self.region(index);
            let (body, within) = (self.body(region), from.saturating_sub(row.start));
            if within < body.len {
                with_encoding!(body.format.encoding, |Type| Type::of(body).scan(
                    kernel,
                    within,
                    #[inline(always)]
                    |part| visit(part.shifted(row.start))
                ))?;
            }
            let tail = if row.tail_bit {
                from.max(row.start + body.len)
            } else {
                next.start
            };
            visit(Part::Ones(tail..next.start))?;
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn dense_words<K: Kernel>(self, kernel: K, first: usize, out: &mut [Stretch]) -> usize {
        let region @ Region { row, .. } = self.region(self.find(Axis::Position, 64 * first));
        let (body, within) = (&self.body(region), 64 * first - row.start);
        if within >= body.len || !within.is_multiple_of(64) {
            return 0;
        }
        with_encoding!(body.format.encoding, |Type| out_of_line!(
            kernel,
            Type::of(*body).dense_words(kernel, within / 64, out)
        ))
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(self, kernel: K, stage: Stage, i: usize) {
        self.prefetch(kernel, stage, Axis::Position, i);
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(self, kernel: K, stage: Stage, bit: bool, j: usize) {
        self.prefetch(kernel, stage, Axis::Occurrence(bit), j);
    }
}
