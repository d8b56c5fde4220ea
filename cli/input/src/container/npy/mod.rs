//! NumPy's `.npy` files: numbers are positions, and booleans are bits.

mod header;

use std::fmt::Display;
use std::io::Read;

use super::expect_end;
use crate::column::BitWriter;
use crate::sink::Ones;
use crate::{Column, Error, Notation, Note, Problem, Reader};
use header::{Class, Element, Header};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
const ELEMENTS_PER_READ: u64 = 1 << 13;

pub(super) fn read(
    input: &mut dyn Read,
    reader: &Reader,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    let header = Header::read(input)?;
    let (element, chosen) = (header.element, Chosen::of(&header, reader)?);
    if element.class == Class::Boolean || reader.notation == Notation::Bits {
        let mut bits = BitWriter::default();
        chosen.for_each(input, element, |index, value| match value {
            0 | 1 => bits.push(value == 1, ones),
            _ => Err(refusal(
                index,
                value,
                "is neither 0 nor 1. For positions, leave out --format",
            )),
        })?;
        return bits.finish(ones);
    }
    let (mut count, mut greatest) = (0u64, 0);
    chosen.for_each(input, element, |_, position| {
        (count, greatest) = (count + 1, position.max(greatest));
        ones.insert_run(position, position)
    })?;
    if count > 2 && greatest <= 1 {
        return Err(malformed(
            "of only 0 and 1, so it could hold bits rather than positions. For bits use --format \
             bits; for positions, remove the repeats",
        ));
    }
    if (element.class, element.bytes) == (Class::Unsigned, 1) {
        ones.note(Note::BytesAsPositions);
    }
    Ok(())
}

/// Of `total` elements, `count` are read: the one at `first`, and each `step` after it.
struct Chosen {
    total: u64,
    first: u64,
    step: u64,
    count: u64,
}

impl Chosen {
    fn of(header: &Header, reader: &Reader) -> Result<Self, Error> {
        let shape = &header.shape[..];
        let total = shape
            .iter()
            .try_fold(1u64, |total, &size| total.checked_mul(size));
        let total = total.ok_or_else(|| malformed("of an impossible size. Save it again"))?;
        let is_vector = total == 0 || shape.iter().filter(|&&size| size > 1).count() <= 1;
        let chosen = |first, step, count| {
            Ok(Self {
                total,
                first,
                step,
                count,
            })
        };
        match (&reader.column, shape) {
            _ if reader.header == Some(true) => {
                Err(malformed("without a header row. Leave out --header"))
            }
            (None, _) if is_vector => chosen(0, 1, total),
            (Some(Column::Number(number)), [_]) if number.get() == 1 => chosen(0, 1, total),
            (Some(Column::Number(number)), &[rows, columns]) if number.get() as u64 <= columns => {
                let column = number.get() as u64 - 1;
                if header.is_column_major {
                    chosen(column * rows, 1, rows)
                } else {
                    chosen(column, columns, rows)
                }
            }
            (None, _) if reader.notation == Notation::Ranges => Err(malformed(format_args!(
                "of the shape {shape:?}, which does not say where its ranges end. If each row holds \
                 a first and a last position, save `numpy.savetxt(FILE, array, fmt='%d-%d')`; if \
                 the ends are excluded, `array - [0, 1]`"
            ))),
            (_, [rows, columns]) => Err(malformed(format_args!(
                "of {rows} rows and {columns} columns. Choose one with --column N, from 1 to \
                 {columns}; to read them all, row by row, save `array.ravel()`"
            ))),
            _ => Err(malformed(format_args!(
                "of the shape {shape:?}. Save one dimension, as with `array.ravel()`, and leave \
                 out --column"
            ))),
        }
    }

    /// Calls `visit` with the index and the value of each.
    fn for_each(
        &self,
        input: &mut dyn Read,
        element: Element,
        mut visit: impl FnMut(u64, u64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut next, mut visited) = (self.first, 0);
        for start in (0..self.total).step_by(ELEMENTS_PER_READ as usize) {
            let elements = ELEMENTS_PER_READ.min(self.total - start);
            let bytes = read_exactly(input, elements * element.bytes as u64)?;
            while visited < self.count && next < start + elements {
                let bytes = &bytes[(next - start) as usize * element.bytes..][..element.bytes];
                visit(visited, whole_number(element, bytes, visited)?)?;
                (next, visited) = (next.saturating_add(self.step), visited + 1);
            }
        }
        expect_end(input, "NumPy array")
    }
}

#[inline]
fn whole_number(element: Element, bytes: &[u8], index: u64) -> Result<u64, Error> {
    let append = |word: u64, byte: &u8| word << 8 | u64::from(*byte);
    let word = if element.is_big_endian {
        bytes.iter().fold(0, append)
    } else {
        bytes.iter().rfold(0, append)
    };
    let unused = 64 - 8 * element.bytes;
    let (float, digits) = match element.class {
        Class::Boolean => return Ok(u64::from(word != 0)),
        Class::Unsigned => return Ok(word),
        Class::Signed => {
            let value = (word << unused).cast_signed() >> unused;
            return u64::try_from(value).map_err(|_| refusal(index, value, Problem::Negative));
        }
        Class::Float if unused > 0 => (f32::from_bits(word as u32).into(), f32::MANTISSA_DIGITS),
        Class::Float => (f64::from_bits(word), f64::MANTISSA_DIGITS),
    };
    if !float.is_finite() {
        Err(refusal(index, float, Problem::Missing))
    } else if float < 0.0 {
        Err(refusal(index, float, Problem::Negative))
    } else if float.fract() != 0.0 {
        Err(refusal(index, float, "is not a whole number. Correct it"))
    } else if float as u64 >= 1 << digits {
        let cause = "is too great for its type of float, and may have been rounded. Keep \
                     positions in integers from the start";
        Err(refusal(index, format_args!("{float:e}"), cause))
    } else {
        Ok(float as u64)
    }
}

fn read_exactly(input: &mut dyn Read, count: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::with_capacity(count as usize);
    if (input.take(count).read_to_end(&mut bytes)? as u64) < count {
        return Err(malformed("that is truncated. Copy or save it again"));
    }
    Ok(bytes)
}

fn refusal(index: u64, value: impl Display, cause: impl Display) -> Error {
    Error::Malformed(format!(
        "index {index} of the NumPy array: `{value}` {cause}"
    ))
}

fn malformed(cause: impl Display) -> Error {
    Error::Malformed(format!("is a NumPy array {cause}"))
}
