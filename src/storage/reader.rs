//! Turning a record into a structure whose arrays point into it.
#![allow(unsafe_code)]

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::buffer::{ALIGNMENT, Buffer, Element, Keeper};
use super::header::{CHECKSUM_BYTES, HEADER_BYTES, Header, Version, ends_with_checksum};
use super::memory;
use crate::error::require;
use crate::{Error, Persist};

#[derive(Clone, Copy, PartialEq)]
pub enum Checks {
    /// Verify the checksum and the whole structure.
    All,
    /// Verify only what takes constant time.
    Header,
}

/// Opens the record at the start of `bytes`, and gives the bytes after it too.
///
/// # Safety
/// `bytes` stays valid and unchanged while `keeper` lives or, without one, while the result can be
/// reached. Unless all is checked, the record is one that this crate wrote.
pub unsafe fn open<T: Persist>(
    bytes: &[u8],
    keeper: Option<Keeper>,
    checks: Checks,
) -> Result<(T, &[u8]), Error> {
    let header = Header::parse(bytes)?;
    header.kind.must_be(T::KIND)?;
    header.must_fit(bytes.len() as u64)?;
    if !bytes.as_ptr().addr().is_multiple_of(8) {
        return Err(Error::Misaligned);
    }
    let (record, rest) = bytes.split_at(header.record_bytes as usize);
    require(
        checks == Checks::Header || ends_with_checksum(record),
        "the checksum does not match",
    )?;
    let mut reader = Reader {
        fields: &record[..record.len() - CHECKSUM_BYTES],
        offset: HEADER_BYTES,
        keeper,
        checks,
        version: header.version,
    };
    let structure = T::read_fields(&mut reader)?;
    let used = (reader.offset.next_multiple_of(8) + CHECKSUM_BYTES).next_multiple_of(ALIGNMENT);
    require(
        used == record.len(),
        "the fields do not end where the record does",
    )?;
    Ok((structure, rest))
}

/// Opens the one record in `bytes`, which the structure then owns.
pub fn open_owned<T: Persist>(bytes: Vec<u8>) -> Result<T, Error> {
    Header::parse(&bytes)?.must_fill(bytes.len() as u64)?;
    let bytes = Arc::new(aligned(bytes)?);
    // SAFETY: a buffer never changes, and the keeper owns this one.
    Ok(unsafe { open(&bytes, Some(bytes.clone()), Checks::All) }?.0)
}

pub fn aligned(mut bytes: Vec<u8>) -> Result<Buffer<u8>, Error> {
    let len = bytes.len() as u64;
    reserve_record(&mut bytes, len)?;
    Ok(Buffer::aligned(bytes))
}

/// A copy that can be aligned without reallocating.
pub fn copied(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut copy = Vec::new();
    reserve_record(&mut copy, bytes.len() as u64)?;
    copy.extend_from_slice(bytes);
    Ok(copy)
}

/// Makes room to hold and align `len` bytes in all.
pub fn reserve_record(bytes: &mut Vec<u8>, len: u64) -> Result<(), Error> {
    let capacity = usize::try_from(len).unwrap_or(usize::MAX);
    memory::reserve(bytes, capacity.saturating_add(Buffer::<u8>::SLACK))
        .map_err(|_| Error::OutOfMemory { bytes: len })
}

/// The fields of a record, in order. Only [`open`] makes one.
pub struct Reader<'a> {
    fields: &'a [u8],
    offset: usize,
    keeper: Option<Keeper>,
    checks: Checks,
    version: Version,
}

const OVERRUN: Error = Error::Damaged {
    cause: "a field runs past the end of the record",
};

impl<'a> Reader<'a> {
    /// Skips to a multiple of `alignment` and takes `len` bytes.
    fn take(&mut self, alignment: usize, len: usize) -> Result<&'a [u8], Error> {
        let start = self.offset.next_multiple_of(alignment);
        let bytes = self
            .fields
            .get(start..)
            .and_then(|rest| rest.get(..len))
            .ok_or(OVERRUN)?;
        self.offset = start + len;
        Ok(bytes)
    }

    pub(crate) fn version(&self) -> Version {
        self.version
    }

    /// Runs `check`, unless the caller of [`open`] has vouched for the record.
    pub(crate) fn check(&self, check: impl FnOnce() -> Result<(), Error>) -> Result<(), Error> {
        match self.checks {
            Checks::All => check(),
            Checks::Header => Ok(()),
        }
    }

    pub(crate) fn wide_number(&mut self) -> Result<u64, Error> {
        Ok(u64::from_le_bytes(self.take(8, 8)?.as_chunks().0[0]))
    }

    pub(crate) fn number(&mut self) -> Result<usize, Error> {
        let number = self.wide_number()?;
        usize::try_from(number).map_err(|_| Error::TooLong {
            len: number,
            max: usize::MAX,
        })
    }

    pub(crate) fn array<T: Element>(&mut self) -> Result<Buffer<T>, Error> {
        let len = self.number()?.checked_mul(size_of::<T>()).ok_or(OVERRUN)?;
        let bytes = self.take(ALIGNMENT, len)?;
        // SAFETY: the record starts at a multiple of 8, and so does the array within it. The caller
        // of `open` vouches for how long the bytes last.
        Ok(unsafe { Buffer::in_place(bytes, self.keeper.clone()) })
    }
}
