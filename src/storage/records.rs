//! [`Records`]: opening several structures that share one file or one owner of bytes.
#![allow(unsafe_code)]

use alloc::sync::Arc;
use core::fmt;
use core::panic::AssertUnwindSafe;
#[cfg(feature = "std")]
use std::path::Path;

use super::buffer::Buffer;
use super::header::Header;
use super::reader::{Checks, aligned, copied, open};
use crate::{Error, Kind, Persist};

/// Saved structures that follow one another in a file, or in bytes that are handed over.
///
/// Each is opened in place and shares the memory, which lives until the last of them is dropped. So
/// they have no lifetime, and can be kept in a struct. [`Persist::write_to`] writes such a file.
///
/// ```
/// use pareto_bits::{DenseBitVec, Persist, RankSelect, Records, WaveletMatrix};
///
/// struct Lines {
///     starts: DenseBitVec,
///     text: WaveletMatrix,
/// }
///
/// let starts = DenseBitVec::from_iter([true, false, true]);
/// let bytes = [starts.to_bytes(), WaveletMatrix::new([7, 8, 9]).to_bytes()].concat();
///
/// let mut records = Records::new(bytes)?;
/// let lines = Lines { starts: records.read()?, text: records.read()? };
/// assert!(records.is_empty());
/// drop(records);
/// assert_eq!(lines.starts.select1(1).and_then(|i| lines.text.get(i)), Some(9));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone)]
pub struct Records {
    /// All of the bytes, at a multiple of 8.
    bytes: Arc<Buffer<u8>>,
    /// Where the next record starts.
    offset: usize,
}

impl Records {
    /// Takes over anything that holds bytes: a `Vec<u8>`, an `Arc<[u8]>`, a `&'static [u8]` or a mapping.
    ///
    /// Constant time if they start at a multiple of 8, and else they are copied. At a multiple of 64,
    /// queries are fastest.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`], if a copy is needed.
    pub fn new(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, Error> {
        // Nothing but its bytes is ever seen of the owner, so no panic can expose a broken state.
        let owner = Arc::new(AssertUnwindSafe(bytes));
        let bytes = owner.0.as_ref();
        if !bytes.as_ptr().addr().is_multiple_of(8) {
            return Ok(Self::over(aligned(copied(bytes)?)?));
        }
        // SAFETY: the bytes are borrowed from the owner, which the keeper holds in place and never
        // touches until it is dropped.
        Ok(Self::over(unsafe {
            Buffer::in_place(bytes, Some(owner.clone()))
        }))
    }

    /// Reads a whole file into memory, in linear time.
    ///
    /// # Errors
    /// [`Error::Io`] or [`Error::OutOfMemory`].
    #[cfg(feature = "std")]
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::over(aligned(super::disk::read_all(path.as_ref())?)?))
    }

    /// Maps a file into memory, in constant time.
    ///
    /// # Safety
    /// As for [`Persist::map`]: no program may write to the file or truncate it while these records,
    /// or any structure from them, live.
    ///
    /// # Errors
    /// [`Error::Io`].
    ///
    /// ```
    /// # use pareto_bits::{DenseBitVec, Persist, Records};
    /// # let path = std::env::temp_dir().join(format!("records-{}.pbits", std::process::id()));
    /// let bits = DenseBitVec::from_iter([true, false]);
    /// std::fs::write(&path, bits.to_bytes().repeat(2))?;
    /// // SAFETY: nothing else knows of this file.
    /// let mut records = unsafe { Records::map(&path) }?;
    /// assert!(bits == records.read()? && bits == records.read()?);
    /// # let _ = std::fs::remove_file(&path);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[cfg(feature = "mmap")]
    pub unsafe fn map(path: impl AsRef<Path>) -> Result<Self, Error> {
        // SAFETY: the caller keeps the file from changing.
        Self::new(unsafe { super::persist::map_file(path.as_ref()) }?)
    }

    /// Whether no bytes are left. Constant time.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.rest().is_empty()
    }

    /// The kind of the next structure. Constant time: it checks only the header.
    ///
    /// # Errors
    /// If the header is foreign, truncated, damaged or newer.
    pub fn kind(&self) -> Result<Kind, Error> {
        Kind::of_bytes(self.rest())
    }

    /// Checks the next structure, in linear time, and moves past it.
    ///
    /// # Errors
    /// If it is of another kind or fails a check, or none is left. The position then stays as it is.
    pub fn read<T: Persist>(&mut self) -> Result<T, Error> {
        // SAFETY: all is checked.
        unsafe { self.open_next(Checks::All) }
    }

    /// Like [`read`](Self::read), in constant time: only the header and the arrays' extents are checked.
    /// The exception is a compressed vector of release 0.1.0, which is [converted](crate::Persist).
    ///
    /// # Safety
    /// The next structure must be as this crate wrote it, or one that `read` accepts.
    ///
    /// # Errors
    /// If the header fails a check.
    pub unsafe fn read_unchecked<T: Persist>(&mut self) -> Result<T, Error> {
        // SAFETY: the caller vouches for the record.
        unsafe { self.open_next(Checks::Header) }
    }

    /// Moves past the next structure, in constant time.
    ///
    /// # Errors
    /// If its header fails a check, or it is truncated.
    pub fn skip(&mut self) -> Result<(), Error> {
        let header = Header::parse(self.rest())?;
        header.must_fit(self.rest().len() as u64)?;
        self.offset += header.record_bytes as usize;
        Ok(())
    }

    fn over(bytes: Buffer<u8>) -> Self {
        Self {
            bytes: Arc::new(bytes),
            offset: 0,
        }
    }

    fn rest(&self) -> &[u8] {
        &self.bytes[self.offset..]
    }

    /// # Safety
    /// Unless all is checked, the record is one that this crate wrote.
    unsafe fn open_next<T: Persist>(&mut self, checks: Checks) -> Result<T, Error> {
        // SAFETY: the keeper holds these bytes, which never change.
        let (structure, rest) = unsafe { open(self.rest(), Some(self.bytes.clone()), checks) }?;
        self.offset = self.bytes.len() - rest.len();
        Ok(structure)
    }
}

impl fmt::Debug for Records {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records")
            .field("bytes", &self.bytes.len())
            .field("offset", &self.offset)
            .finish()
    }
}
