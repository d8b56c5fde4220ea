//! Writing a directory, and checking one that is stored.

use super::{Directory, LOAD_PADDING, Region, Row, WINDOW, row_at};
use crate::Error;
use crate::arch::Kernel;
use crate::bits::packed::{FieldChecker, FieldSink, FieldWriter};
use crate::compressed::hints::Axis;
use crate::error::require;

impl Directory<'_> {
    /// The row that follows the last region's. `offset` is the word at which the last body ends.
    fn end_row(self, offset: usize) -> Row {
        Row {
            start: self.len,
            ones_before: self.ones,
            offset,
            ..Row::default()
        }
    }

    pub fn write_row(fields: &mut FieldWriter<'_>, index: usize, row: Row) {
        fields.0.as_chunks_mut().0[index] = row.to_words();
    }

    /// Completes a directory whose rows are written, and whose bodies end at word `end`.
    pub fn finish(self, fields: &mut FieldWriter<'_>, end: usize) {
        for index in self.regions()..self.regions() + WINDOW {
            Self::write_row(fields, index, self.end_row(end));
        }
        self.put_hints(fields);
    }

    fn put_hints(self, fields: &mut impl FieldSink) {
        for axis in Axis::ALL {
            self.hints(axis)
                .put(fields, self.regions(), |packed, index| {
                    row_at(packed, index).key(axis)
                });
        }
    }

    /// Verifies all that queries rely on, and gives the bytes that the directory and the bodies take.
    pub fn check<K: Kernel>(self, kernel: K) -> Result<usize, Error> {
        const MISPLACED: &str = "the regions do not fill their array";
        let mut offset = self.words();
        require(offset + LOAD_PADDING / 8 <= self.packed.0.len(), MISPLACED)?;
        let rows = &self.packed.0.as_chunks().0[..self.regions() + WINDOW];
        require(
            rows.iter()
                .all(|words| Row::from_words(words).to_words() == *words),
            "a region has an unknown encoding",
        )?;
        require(
            rows[0][..2] == [0, 0],
            "the first region does not start at 0",
        )?;
        for index in 0..self.regions() {
            let region @ Region { row, next } = self.region(index);
            require(
                row.start < next.start && row.body_len <= next.start - row.start,
                "the regions are out of order",
            )?;
            let ones = next.ones_before.checked_sub(row.ones_before);
            let body_ones = ones.and_then(|ones| ones.checked_sub(region.tail_ones()));
            require(
                body_ones.is_some_and(|ones| ones <= row.body_len),
                "a region miscounts its ones",
            )?;
            require(
                row.offset == offset && offset <= self.packed.0.len(),
                MISPLACED,
            )?;
            offset += self.body(region).check(kernel)?.div_ceil(8);
        }
        let end = self.end_row(offset).to_words();
        require(
            rows[self.regions()..] == [end; WINDOW],
            "the regions do not end where the vector does",
        )?;
        let mut checker = FieldChecker::of(self.packed);
        self.put_hints(&mut checker);
        require(checker.agrees, "the hints do not match the regions")?;
        Ok(8 * offset)
    }
}
