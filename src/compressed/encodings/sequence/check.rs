use super::{Cursor, Sequence};
use crate::Error;
use crate::arch::Kernel;
use crate::bits::packed;
use crate::error::require;
use crate::query::KernelQueries;

impl Sequence<'_> {
    /// Fails unless the values increase strictly and keep to the limit. The extent must be right.
    pub fn check<K: Kernel>(self, kernel: K) -> Result<(), Error> {
        const CAUSE: &str = "a sequence is out of order or out of range";
        let dense = &self.arrays.dense;
        let end = self.place.dense_start + self.place.shape.dense_bits() as usize;
        require(
            dense.rank1_on(kernel, end) == self.place.ones_before + self.len(),
            CAUSE,
        )?;
        let (mut cursor, mut least) = (self.start(), 0);
        while cursor.index < self.len() {
            let index = cursor.index;
            let at = self.next_mark(kernel, cursor);
            let zeros = (at - self.place.dense_start - index) as u64;
            require((1..self.place.shape.zeros()).contains(&zeros), CAUSE)?;
            let value = u128::from((zeros - 1) << self.place.shape.width | self.low(index));
            require(
                (least..=self.place.shape.limit as u128).contains(&value),
                CAUSE,
            )?;
            (cursor, least) = (
                Cursor {
                    index: index + 1,
                    at: at + 1,
                },
                value + 1,
            );
        }
        let width = self.place.samples[0].width;
        require(
            self.place
                .sample_fields(kernel, dense)
                .all(|(at, sample)| packed::field(&self.arrays.packed, at, width) == sample),
            "a sequence's samples do not match it",
        )
    }
}
