//! The formats that hold eight bits a byte: raw bytes and SDSL's `bit_vector`.

use std::io::{self, Read};

use crate::sink::Ones;
use crate::{Error, Note};

const BUFFER_BYTES: u64 = 1 << 16;

pub(super) fn read_raw(
    input: &mut dyn Read,
    input_bytes: Option<u64>,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    ones.reach(u128::from(input_bytes.unwrap_or(0)) * 8)?;
    let stated_len = ones.stated_len();
    let bytes = for_each_word(input, |index, mut word, bytes_so_far| {
        if let Some(len) = stated_len.filter(|len| len / 64 == index) {
            let padding = word & (((1 << (len.next_multiple_of(8) - len)) - 1) << (len % 64));
            if padding != 0 {
                ones.note(Note::Padding(padding.count_ones().into()));
                word ^= padding;
            }
        }
        ones.reach(u128::from(bytes_so_far) * 8)?;
        ones.insert_word(index, word)
    })?;
    ones.reach(u128::from(bytes) * 8)
}

/// The file is the length in bits, then the bits, all as little-endian 64-bit words.
pub(super) fn read_sdsl(
    input: &mut dyn Read,
    input_bytes: Option<u64>,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    let mut header = [0; 8];
    input
        .read_exact(&mut header)
        .map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => Error::Malformed(
                "is not an SDSL bit_vector: it is shorter than the 8-byte header".into(),
            ),
            _ => error.into(),
        })?;
    let mut len = u64::from_le_bytes(header);
    // SDSL 3 keeps the width of an element, here 1, in the top byte.
    if len >> 56 == 1 {
        len ^= 1 << 56;
    }
    let expected = len.div_ceil(64) * 8;
    let check_size = |found: u64| {
        let cause = match found.cmp(&expected) {
            std::cmp::Ordering::Equal => return Ok(()),
            std::cmp::Ordering::Less => "is truncated, or is not an SDSL bit_vector",
            std::cmp::Ordering::Greater => "is not one plain SDSL bit_vector",
        };
        Err(Error::Malformed(format!(
            "{cause}: its header states {len} bits, which take {expected} bytes, but {found} \
             follow. Save an sdsl::bit_vector with store_to_file, or check --format"
        )))
    };
    if let Some(bytes) = input_bytes {
        check_size(bytes.saturating_sub(8))?;
    }
    ones.reach(len.into())?;
    let found = for_each_word(input, |index, word, _| {
        match len.saturating_sub(index * 64) {
            64.. => ones.insert_word(index, word),
            // SDSL leaves stale bits past the length.
            used => ones.insert_word(index, word & ((1 << used) - 1)),
        }
    })?;
    check_size(found)
}

/// Calls `visit` with each word's index, its bits and the bytes read so far; returns their total.
fn for_each_word(
    input: &mut dyn Read,
    mut visit: impl FnMut(u64, u64, u64) -> Result<(), Error>,
) -> Result<u64, Error> {
    let mut buffer = Vec::with_capacity(BUFFER_BYTES as usize);
    let mut total = 0;
    loop {
        buffer.clear();
        let read = input.take(BUFFER_BYTES).read_to_end(&mut buffer)?;
        let first_index = total / 8;
        total += read as u64;
        buffer.resize(read.next_multiple_of(8), 0);
        for (index, bytes) in (first_index..).zip(buffer.as_chunks::<8>().0) {
            visit(index, u64::from_le_bytes(*bytes), total)?;
        }
        if (read as u64) < BUFFER_BYTES {
            return Ok(total);
        }
    }
}
