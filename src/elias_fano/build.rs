//! Building from values that can be read only once.
//!
//! The layout depends on the count and the range, so it cannot be written while the values arrive. Until
//! then their gaps wait in a queue, in blocks that each have the width of their largest gap:
//!
//! ```text
//! | width, in 8 bits | 32 gaps of that width | width | 32 gaps | ...
//! ```
//!
//! The values 10, 13, 13, 19 have the gaps 0, 3, 0, 6. Filled up with zeros, they make one block of width 3.

use super::EliasFano;
use super::sequence::{Layout, SequenceWriter};
use crate::Error;
use crate::arch::dispatch;
use crate::bits::packed::{FieldWriter, LOAD_PADDING, Packed, bit_width};
use crate::bits::queue::{BitQueue, BitReader};
use crate::storage::memory;

/// A block's largest gap is at most its sum. So with this many, a gap takes about 5 bits more than a low
/// part at worst.
const BLOCK_GAPS: usize = 32;
const WIDTH_BITS: u32 = 8;

/// No layout holds more values than this.
const MAX_LEN: usize = isize::MAX as usize;

const TOO_LARGE: Error = Error::OutOfMemory {
    bytes: Packed::MAX_BYTES as u64,
};

type Block = [u64; BLOCK_GAPS];

/// Sorted values that wait for their layout.
pub struct Gaps {
    queue: BitQueue,
    len: usize,
    first: u64,
    last: u64,
}

impl Gaps {
    /// Reads the values and verifies their order. It gives `None` if there is no value.
    pub fn of(mut values: impl Iterator<Item = u64>) -> Result<Option<Self>, Error> {
        let Some(first) = values.next() else {
            return Ok(None);
        };
        // The first value has a gap of 0.
        let (mut queue, mut block) = (BitQueue::default(), Block::default());
        let (mut len, mut previous) = (1, first);
        for value in values {
            if value < previous {
                return Err(Error::ValueOutOfOrder {
                    index: len,
                    value,
                    previous,
                });
            }
            block[len % BLOCK_GAPS] = value - previous;
            (len, previous) = (len + 1, value);
            if len % BLOCK_GAPS == 0 {
                // Repeats take so little of the queue that a 32-bit count could wrap before memory runs out.
                if len > MAX_LEN {
                    return Err(TOO_LARGE);
                }
                push_block(&mut queue, &block)?;
            }
        }
        block[len % BLOCK_GAPS..].fill(0);
        push_block(&mut queue, &block)?;
        Ok(Some(Self {
            queue,
            len,
            first,
            last: previous,
        }))
    }

    pub fn encode(&self) -> Result<EliasFano, Error> {
        let &Self {
            len, first, last, ..
        } = self;
        let layout = Layout::fitting(len, last - first).ok_or(TOO_LARGE)?;
        let mut words = memory::zeroed((layout.end() + LOAD_PADDING).div_ceil(8) as u64, 0)?;
        let all = &mut words[..];
        dispatch!(|kernel| {
            let (mut writer, mut fields) = (SequenceWriter::new(layout), FieldWriter(all));
            let (mut gaps, mut block, mut value) = (self.queue.reader(), Block::default(), 0);
            for start in (0..len).step_by(BLOCK_GAPS) {
                pop_block(&mut gaps, &mut block);
                for gap in &block[..BLOCK_GAPS.min(len - start)] {
                    value += gap;
                    writer.push(&mut fields, value);
                }
            }
            writer.finish(kernel, &mut fields);
        });
        Ok(EliasFano {
            first,
            last,
            layout,
            words: words.into(),
        })
    }
}

/// As many gaps as surely fit a word pass through the queue together.
fn push_block(queue: &mut BitQueue, block: &Block) -> Result<(), Error> {
    let width = bit_width(block.iter().fold(0, |all, gap| all | gap));
    queue.push(width.into(), WIDTH_BITS)?;
    match width {
        0..=8 => push_groups::<8>(queue, block, width),
        9..=32 => push_groups::<2>(queue, block, width),
        _ => push_groups::<1>(queue, block, width),
    }
}

#[inline(always)]
fn push_groups<const N: usize>(
    queue: &mut BitQueue,
    block: &Block,
    width: u32,
) -> Result<(), Error> {
    for group in block.as_chunks::<N>().0 {
        let bits = (0..N).fold(0, |bits, k| bits | group[k] << (k as u32 * width));
        queue.push(bits, N as u32 * width)?;
    }
    Ok(())
}

#[inline(never)]
fn pop_block(queue: &mut BitReader<'_>, block: &mut Block) {
    let width = u32::from(queue.peek() as u8);
    queue.skip(WIDTH_BITS);
    match width {
        0..=8 => pop_groups::<8>(queue, block, width),
        9..=32 => pop_groups::<2>(queue, block, width),
        _ => pop_groups::<1>(queue, block, width),
    }
}

#[inline(always)]
fn pop_groups<const N: usize>(queue: &mut BitReader<'_>, block: &mut Block, width: u32) {
    let mask = !u64::MAX.unbounded_shl(width);
    for group in block.as_chunks_mut::<N>().0 {
        let bits = queue.peek();
        *group = core::array::from_fn(|k| bits >> (k as u32 * width) & mask);
        queue.skip(N as u32 * width);
    }
}
