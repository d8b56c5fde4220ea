//! The fields in a file, and the checks that make any accepted file safe to query.

use super::EliasFano;
use super::sequence::{Layout, Order, Shape};
use crate::arch::dispatch;
use crate::bits::packed::LOAD_PADDING;
use crate::error::require;
use crate::storage::{Buffer, Reader, Stored, Writer};
use crate::{Error, Kind, Persist};

impl Persist for EliasFano {
    const KIND: Kind = Kind::EliasFano;
}

// SAFETY: it holds its buffer in a plain field.
#[allow(unsafe_code)]
unsafe impl Stored for EliasFano {
    fn write_fields(&self, out: &mut Writer<'_>) {
        out.number(self.len());
        out.wide_number(self.first);
        out.wide_number(self.last);
        out.array(&self.words);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        const WRONG_SIZE: &str = "the sequence's size does not match its length and range";
        let (len, first, last) = (input.number()?, input.wide_number()?, input.wide_number()?);
        let words: Buffer<u64> = input.array()?;
        let layout = if len == 0 {
            require(first == 0 && last == 0 && words.is_empty(), WRONG_SIZE)?;
            Layout::default()
        } else {
            last.checked_sub(first)
                .and_then(|range| Shape::fitting(len, range))
                .map(|shape| shape.at(0))
                .filter(|layout| words.len() == (layout.end() + LOAD_PADDING).div_ceil(8))
                .ok_or(Error::Damaged { cause: WRONG_SIZE })?
        };
        let values = Self {
            first,
            last,
            layout,
            words,
        };
        input.check(|| values.check())?;
        Ok(values)
    }
}

impl EliasFano {
    fn check(&self) -> Result<(), Error> {
        let Some(last_index) = self.len().checked_sub(1) else {
            return Ok(());
        };
        let range = self.last - self.first;
        dispatch!(|kernel| self.sequence().check(kernel, Order::NotDecreasing, range))?;
        require(
            self.get(0) == Some(self.first) && self.get(last_index) == Some(self.last),
            "the sequence does not start and end as stated",
        )
    }
}
