//! The fields in a file, and the checks that make any accepted file safe to query.

use super::EliasFano;
use super::sequence::{Compact, Cursor, Form, Layout, Order, Sequence};
use crate::arch::{Portable, dispatch};
use crate::bits::packed::{LOAD_PADDING, Packed};
use crate::error::require;
use crate::storage::{Buffer, Reader, Stored, Version, Writer};
use crate::{Error, Kind, Persist};

impl Persist for EliasFano {
    const KIND: Kind = Kind::EliasFano;
}

// SAFETY: it holds its buffer in a plain field.
#[allow(unsafe_code)]
unsafe impl Stored for EliasFano {
    fn write_fields(&self, out: &mut Writer<'_>) {
        out.needs(Version::Three);
        out.number(self.len());
        out.wide_number(self.first);
        out.wide_number(self.last);
        out.array(&self.words);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let fields = Fields {
            len: input.number()?,
            first: input.wide_number()?,
            last: input.wide_number()?,
            words: input.array()?,
        };
        if fields.len == 0 {
            let is_blank = fields.first == 0 && fields.last == 0 && fields.words.is_empty();
            return is_blank.then(Self::default).ok_or(WRONG_SIZE);
        }
        if input.version() < Version::Three {
            return fields.convert();
        }
        let layout = fields.layout()?;
        input.check(|| fields.check(&layout))?;
        Ok(Self {
            first: fields.first,
            last: fields.last,
            layout,
            words: fields.words,
        })
    }
}

const WRONG_SIZE: Error = Error::Damaged {
    cause: "the sequence's size does not match its length and range",
};

/// The fields of a record, of which nothing is verified yet. The methods need at least one value.
struct Fields {
    len: usize,
    first: u64,
    last: u64,
    words: Buffer<u64>,
}

impl Fields {
    fn layout<F: Form>(&self) -> Result<Layout<F>, Error> {
        self.last
            .checked_sub(self.first)
            .and_then(|range| Layout::fitting(self.len, range))
            .filter(|layout| self.words.len() == (layout.end() + LOAD_PADDING).div_ceil(8))
            .ok_or(WRONG_SIZE)
    }

    fn check<F: Form>(&self, layout: &Layout<F>) -> Result<(), Error> {
        let sequence = Sequence::new(Packed(&self.words), layout);
        let range = self.last - self.first;
        dispatch!(|kernel| sequence.check(kernel, Order::NotDecreasing, range))?;
        require(
            [0, self.len - 1].map(|index| sequence.get(Portable, index)) == [0, range],
            "the sequence does not start and end as stated",
        )
    }

    /// Before version 3 the sequence was compact. This verifies such a one, and builds it anew.
    fn convert(&self) -> Result<EliasFano, Error> {
        let layout = self.layout::<Compact>()?;
        self.check(&layout)?;
        let sequence = Sequence::new(Packed(&self.words), &layout);
        let mut decoder = sequence.decoder(Cursor::default());
        EliasFano::new((0..self.len).map(|_| self.first + sequence.next(Portable, &mut decoder)))
    }
}
