//! Computing the suffix array, and overwriting it with the BWT.

use alloc::vec::Vec;

use libsais::{LibsaisError, OutputElement, SuffixArrayConstruction};

use super::text::Text;
use crate::Error;
use crate::arch::{Kernel, dispatch};
use crate::fm_index::bwt::SentinelRow;
use crate::fm_index::samples::{Samples, SamplesBuilder};
use crate::storage::memory;

/// With this many spare entries, libsais takes its faster path on most texts.
const SPARE: usize = 6000;
/// The text is prefetched this many rows ahead, which covers a miss to main memory.
const PREFETCH_DISTANCE: usize = 64;

/// An entry of a suffix array.
pub trait Entry: OutputElement {
    fn new(number: usize) -> Self;
    fn get(self) -> usize;
}

macro_rules! entries {
    ($($integer:ty),*) => {$(
        impl Entry for $integer {
            #[inline(always)]
            fn new(number: usize) -> Self {
                number as Self
            }

            #[inline(always)]
            fn get(self) -> usize {
                self as usize
            }
        }
    )*};
}
entries!(i32, i64);

/// Whether 32-bit entries serve a string of this length.
pub fn is_narrow(len: u64) -> bool {
    len <= i32::MAX as u64 - SPARE as u64
}

pub struct Sorted<E> {
    /// The BWT, without the sentinel row.
    pub symbols: Vec<E>,
    pub sentinel: SentinelRow,
    pub samples: Samples,
}

/// Sorts the suffixes. It consumes the text, so that its memory is free again before the tree needs any.
pub fn sort<E: Entry>(text: Text, rate: usize) -> Result<Sorted<E>, Error> {
    let mut entries = suffix_array::<E>(&text.bytes)?;
    let mut samples = SamplesBuilder::new(text.len(), rate)?;
    let (text, rows, writer) = (&text, &mut entries[..], &mut samples);
    let sentinel = dispatch!(|kernel| to_bwt(kernel, text, rows, writer));
    entries.truncate(text.len());
    Ok(Sorted {
        symbols: entries,
        sentinel,
        samples: samples.finish(),
    })
}

/// The suffix array of `bytes`, with the empty suffix first.
fn suffix_array<E: Entry>(bytes: &[u8]) -> Result<Vec<E>, Error> {
    let len = 1 + bytes.len() + SPARE;
    let mut entries = memory::with_capacity(len)?;
    entries.resize(len, E::new(0));
    entries[0] = E::new(bytes.len());
    let sorting = SuffixArrayConstruction::for_text(bytes).in_borrowed_buffer(&mut entries[1..]);
    match sorting.single_threaded().run() {
        Ok(_) => {}
        Err(LibsaisError::OutOfMemory) => {
            return Err(Error::OutOfMemory {
                bytes: size_of_val(&*entries) as u64,
            });
        }
        Err(error) => unreachable!("libsais refused valid arguments: {error:?}"),
    }
    entries.truncate(1 + bytes.len());
    Ok(entries)
}

/// Replaces the suffix array by the BWT, shows each row to `samples`, and gives the sentinel row. Suffixes
/// that start at a tag are no suffixes of the text, and get no row.
#[inline(always)]
fn to_bwt<E: Entry>(
    kernel: impl Kernel,
    text: &Text,
    entries: &mut [E],
    samples: &mut SamplesBuilder,
) -> SentinelRow {
    let (mut row, mut written, mut sentinel) = (0, 0, SentinelRow(0));
    for index in 0..entries.len() {
        if let Some(later) = entries.get(index + PREFETCH_DISTANCE) {
            kernel.prefetch(&text.bytes, later.get().wrapping_sub(1));
        }
        let start = entries[index].get();
        if start == 0 {
            sentinel = SentinelRow(row);
            samples.visit(row, 0);
        } else if let Some(suffix) = text.suffix(start) {
            entries[written] = E::new(suffix.preceding.into());
            written += 1;
            samples.visit(row, suffix.position);
        } else {
            continue;
        }
        row += 1;
    }
    sentinel
}
