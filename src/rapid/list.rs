//! All positions of a rare bit value, as offsets from the first of their group.
#![allow(unsafe_code)]

use alloc::vec::Vec;
use core::hint::cold_path;

use super::walk::Occurrences;
use crate::arch::{Kernel, flip};
use crate::error::require;
use crate::storage::{Buffer, Reader, Writer, memory};
use crate::{Component, Error, Space};

/// This many occurrences share a start. The starts then add half a bit to each offset, and random bits
/// have offsets of two bytes down to a density of 0.3%.
const GROUP: usize = 128;

/// An offset is read as a whole word, so this many zero bytes follow the last.
const PADDING: usize = 8;

/// Any position fits this many bytes.
const GREATEST_WIDTH: usize = 5;

#[derive(Clone, PartialEq)]
pub struct List {
    count: usize,
    /// The bytes of each offset: the fewest that hold the greatest, and at least 1.
    width: usize,
    /// The low `width` bytes of a word.
    mask: u64,
    /// The position of the first occurrence of each group.
    starts: Buffer<u64>,
    /// Each occurrence's distance from the start of its group, in little-endian bytes.
    offsets: Buffer<u8>,
}

impl List {
    fn new(count: usize, width: usize, starts: Buffer<u64>, offsets: Buffer<u8>) -> Self {
        Self {
            count,
            width,
            mask: (1 << (8 * width)) - 1,
            starts,
            offsets,
        }
    }

    /// Lists the occurrences, unless their starts and offsets would take more than `room` bytes.
    #[inline(always)]
    pub fn within<K: Kernel>(
        kernel: K,
        of: Occurrences<'_>,
        room: usize,
    ) -> Result<Option<Self>, Error> {
        let (count, groups) = (of.count, of.count.div_ceil(GROUP));
        let fits = |width: usize| count as u64 * width as u64 + groups as u64 * 8 <= room as u64;
        if !fits(1) {
            return Ok(None);
        }
        let (mut starts, mut walk, mut width) = (memory::with_capacity(groups)?, of.walk(), 1);
        for first in (0..count).step_by(GROUP) {
            let start = walk.position_of(kernel, first);
            let span = walk.position_of(kernel, (first + GROUP).min(count) - 1) - start;
            width = width.max((span | 1).ilog2() as usize / 8 + 1);
            if !fits(width) {
                return Ok(None);
            }
            starts.push(start as u64);
        }
        let offsets = offsets(kernel, of, &starts, width)?;
        Ok(Some(Self::new(count, width, starts.into(), offsets.into())))
    }

    /// The position of occurrence `j`, if that exists.
    #[inline(always)]
    pub fn get(&self, j: usize) -> Option<usize> {
        if j >= self.count {
            cold_path();
            return None;
        }
        // SAFETY: both constructors see to it that every group has a start, and that every occurrence has
        // an offset with a word of padding after the last.
        let (start, bytes) = unsafe {
            (
                *self.starts.get_unchecked(j / GROUP),
                *self.offsets.as_ptr().add(j * self.width).cast::<[u8; 8]>(),
            )
        };
        Some(start.wrapping_add(u64::from_le_bytes(bytes) & self.mask) as usize)
    }

    #[inline(always)]
    pub fn prefetch<K: Kernel>(&self, kernel: K, j: usize) {
        kernel.prefetch(&self.offsets, j.wrapping_mul(self.width));
    }

    /// The bytes of the starts and the offsets.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        self.starts.len() * 8 + self.offsets.len()
    }

    pub fn add_to(&self, space: Space, component: Component) -> Space {
        space
            .with_buffer(component, &self.starts)
            .with_buffer(component, &self.offsets)
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.number(self.width);
        out.array(&self.starts);
        out.array(&self.offsets);
    }

    pub fn read(input: &mut Reader<'_>, count: usize) -> Result<Self, Error> {
        let width = input.number()?;
        let (starts, offsets): (Buffer<u64>, Buffer<u8>) = (input.array()?, input.array()?);
        require(
            (1..=GREATEST_WIDTH).contains(&width)
                && starts.len() == count.div_ceil(GROUP)
                && offsets.len() as u64 == count as u64 * width as u64 + PADDING as u64,
            "a list of positions does not match their number",
        )?;
        Ok(Self::new(count, width, starts, offsets))
    }
}

/// The offset of every occurrence from the start of its group, with the padding.
#[inline(always)]
fn offsets<K: Kernel>(
    kernel: K,
    of: Occurrences<'_>,
    starts: &[u64],
    width: usize,
) -> Result<Vec<u8>, Error> {
    const STRETCH: usize = 32;
    let mut offsets = memory::zeroed((of.count * width + PADDING) as u64, 0)?;
    let (mut j, mut found) = (0, [0u16; STRETCH * 64 + 2]);
    for (index, stretch) in of.lines.words().chunks(STRETCH).enumerate() {
        let mut len = 0;
        for (start, word) in (0..).step_by(64).zip(stretch) {
            let mut rest = word ^ flip(of.bit);
            let mut slot = len;
            len += kernel.count_word(rest);
            // Few words have more than two occurrences, so taking two at a time makes this branch
            // predictable. Later words overwrite the excess.
            loop {
                for position in &mut found[slot..slot + 2] {
                    *position = start + rest.trailing_zeros() as u16;
                    rest &= rest.wrapping_sub(1);
                }
                if rest == 0 {
                    break;
                }
                slot += 2;
            }
        }
        // The count ends the list before the zeros that pad the last line.
        for &position in &found[..len.min(of.count - j)] {
            let offset = (index * STRETCH * 64 + usize::from(position)) as u64 - starts[j / GROUP];
            // The next offset overwrites the excess bytes, which are zeros.
            offsets[j * width..][..8].copy_from_slice(&offset.to_le_bytes());
            j += 1;
        }
    }
    Ok(offsets)
}
