//! [`Persist`]: every way to save a structure and to open it. All ways of opening end in [`open`].
#![allow(unsafe_code)]

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::{io, path::Path};

use super::header::Header;
use super::reader::{Checks, copied, open, open_owned};
use super::writer::{header_of, write_record};
use super::{Stored, View, memory};
#[cfg(feature = "std")]
use super::{disk, save};
use crate::{Error, Kind};

/// Saving a structure, and opening it again without rebuilding it.
///
/// An opened structure is queried by the same code, at the same speed, as a built one. The format is
/// the same on every target; `docs/format.md` describes it. Only this crate implements the trait.
///
/// | Source | Copied, checked | In place, checked | In place, constant time |
/// |---|---|---|---|
/// | File | `load`, `read_from` | `map` | `map_unchecked` |
/// | Bytes | `from_bytes` | `view` | `view_unchecked` |
///
/// [`Records`](crate::Records) opens several structures from one file, or from bytes that it takes over.
///
/// A [`CompressedBitVec`](crate::CompressedBitVec) that release 0.1.0 saved is converted instead, whichever
/// way opens it, and so is an [`EliasFano`](crate::EliasFano) of release 0.1.1.
/// That takes linear time and a copy, until it is saved again.
///
/// The checks take linear time. They cover the checksum and the whole structure, so that no input can
/// make a query read out of bounds or run forever. Each error says whether the input is foreign,
/// truncated, damaged, newer or of another kind.
///
/// ```
/// use pareto_bits::{BitVec, DenseBitVec, Persist, RankSelect};
///
/// let bytes = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?).to_bytes();
/// assert_eq!(DenseBitVec::from_bytes(&bytes)?.select1(1), Some(4));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
pub trait Persist: Stored {
    /// What a file of this structure calls itself.
    const KIND: Kind;

    /// Writes a file, in linear time. A kill or a full disk leaves any old file at `path` whole.
    ///
    /// The new file takes the old one's permissions and, as far as this process may, its owner and group. If
    /// the group cannot be kept, the new group gets no access. Links to the file are kept. A pipe, a device
    /// or an open descriptor such as `/dev/stdout` is not replaced but written to as a stream.
    ///
    /// On a file system that cannot sync or set permissions, such as some network shares, saving goes on
    /// without that.
    ///
    /// # Errors
    /// [`Error::Io`].
    #[cfg(feature = "std")]
    fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save::save(path.as_ref(), |file| self.write_to(file))
    }

    /// Writes the bytes of a file to `out`, in linear time. Several structures may follow one another.
    ///
    /// # Errors
    /// [`Error::Io`].
    #[cfg(feature = "std")]
    fn write_to(&self, mut out: impl io::Write) -> Result<(), Error> {
        let mut written = Ok(());
        write_record(self, |piece| {
            if written.is_ok() {
                written = out.write_all(piece);
            }
        });
        written?;
        Ok(out.flush()?)
    }

    /// The bytes of a file, in linear time. Their number is a multiple of 64.
    ///
    /// # Panics
    /// If memory runs out. [`try_to_bytes`](Self::try_to_bytes) returns an error instead, and `write_to` and
    /// `save` need no copy at all.
    #[must_use]
    fn to_bytes(&self) -> Vec<u8> {
        self.try_to_bytes()
            .unwrap_or_else(|error| panic!("{error}"))
    }

    /// Like [`to_bytes`](Self::to_bytes), but reports a lack of memory.
    ///
    /// # Errors
    /// [`Error::OutOfMemory`].
    fn try_to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut bytes = memory::with_capacity(header_of(self).record_bytes as usize)?;
        write_record(self, |piece| bytes.extend_from_slice(piece));
        Ok(bytes)
    }

    /// Reads and checks a file that holds one structure, in linear time.
    ///
    /// # Errors
    /// If the file cannot be read or fails a check.
    #[cfg(feature = "std")]
    fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        open_owned(disk::read_only_record(path.as_ref(), Self::KIND)?)
    }

    /// Reads and checks the next structure of `input`, and nothing after it, in linear time.
    ///
    /// # Errors
    /// If the input cannot be read or fails a check.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, Persist, RankSelect};
    /// # let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// let two = bits.to_bytes().repeat(2);
    /// let mut input = two.as_slice();
    /// DenseBitVec::read_from(&mut input)?;
    /// assert_eq!(input.len(), two.len() / 2);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[cfg(feature = "std")]
    fn read_from(input: impl io::Read) -> Result<Self, Error> {
        open_owned(disk::read_record(input, Self::KIND, None)?)
    }

    /// Copies and checks `bytes`, which hold one structure at any alignment, in linear time.
    ///
    /// # Errors
    /// If the bytes fail a check.
    fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Header::parse(bytes)?.must_fill(bytes.len() as u64)?;
        open_owned(copied(bytes)?)
    }

    /// Checks the first structure of `bytes`, in linear time, and gives it in place with the bytes that
    /// follow it. `bytes` must start at a multiple of 8; at a multiple of 64, queries are fastest.
    ///
    /// # Errors
    /// [`Error::Misaligned`], or if the bytes fail a check.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, Persist, RankSelect};
    /// # let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// let two = bits.to_bytes().repeat(2);
    /// let (first, rest) = DenseBitVec::view(&two)?;
    /// let (second, rest) = DenseBitVec::view(rest)?;
    /// assert_eq!((first.rank1(5), second.select1(0), rest.len()), (2, Some(1), 0));
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    fn view(bytes: &[u8]) -> Result<(View<'_, Self>, &[u8]), Error> {
        // SAFETY: all is checked, and the view keeps the bytes borrowed.
        let (structure, rest) = unsafe { open(bytes, None, Checks::All) }?;
        Ok((View::new(structure), rest))
    }

    /// Like [`view`](Self::view), in constant time: only the header and the arrays' extents are checked.
    /// The exceptions are the older files that are [converted](crate::Persist).
    ///
    /// # Safety
    /// The bytes must start with a structure as this crate wrote it, or one that `view` accepts.
    ///
    /// # Errors
    /// [`Error::Misaligned`], or if the header fails a check.
    unsafe fn view_unchecked(bytes: &[u8]) -> Result<(View<'_, Self>, &[u8]), Error> {
        // SAFETY: the caller vouches for the record, and the view keeps the bytes borrowed.
        let (structure, rest) = unsafe { open(bytes, None, Checks::Header) }?;
        Ok((View::new(structure), rest))
    }

    /// Maps a file that holds one structure into memory and checks it, in linear time.
    ///
    /// # Safety
    /// The file may hold anything, but no program may write to it or truncate it while the structure or
    /// a clone of it lives. No library can enforce that, which is why this is unsafe. Replacing the file,
    /// as [`save`](Self::save) does, is fine.
    ///
    /// # Errors
    /// If the file cannot be mapped or fails a check.
    ///
    /// ```
    /// # use pareto_bits::{BitVec, DenseBitVec, Persist, RankSelect};
    /// # let bits = DenseBitVec::from(BitVec::from_positions([1, 4, 5], 8)?);
    /// # let path = std::env::temp_dir().join(format!("map-{}.pbits", std::process::id()));
    /// bits.save(&path)?;
    /// // SAFETY: nothing else knows of this file.
    /// let mapped = unsafe { DenseBitVec::map(&path) }?;
    /// assert_eq!(mapped.select1(2), Some(5));
    /// # let _ = std::fs::remove_file(&path);
    /// # Ok::<(), pareto_bits::Error>(())
    /// ```
    #[cfg(feature = "mmap")]
    unsafe fn map(path: impl AsRef<Path>) -> Result<Self, Error> {
        // SAFETY: all is checked, and the caller keeps the file from changing.
        unsafe { open_mapped(path.as_ref(), Checks::All) }
    }

    /// Like [`map`](Self::map), in constant time: only the header and the arrays' extents are checked.
    /// The exceptions are the older files that are [converted](crate::Persist).
    ///
    /// # Safety
    /// As for `map`. Also, the file must be as this crate wrote it, or one that `map` accepts.
    ///
    /// # Errors
    /// If the file cannot be mapped or its header fails a check.
    #[cfg(feature = "mmap")]
    unsafe fn map_unchecked(path: impl AsRef<Path>) -> Result<Self, Error> {
        // SAFETY: the caller vouches for the record and keeps the file from changing.
        unsafe { open_mapped(path.as_ref(), Checks::Header) }
    }
}

/// # Safety
/// The file does not change while it is mapped. Unless all is checked, this crate wrote it.
#[cfg(feature = "mmap")]
unsafe fn open_mapped<T: Persist>(path: &Path, checks: Checks) -> Result<T, Error> {
    // SAFETY: the caller keeps the file from changing.
    let map = alloc::sync::Arc::new(unsafe { map_file(path) }?);
    Header::parse(&map)?.must_fill(map.len() as u64)?;
    // SAFETY: the keeper owns the mapping, and the caller vouches for the rest.
    Ok(unsafe { open(&map, Some(map.clone()), checks) }?.0)
}

/// # Safety
/// The file does not change while it is mapped.
#[cfg(feature = "mmap")]
pub(super) unsafe fn map_file(path: &Path) -> Result<memmap2::Mmap, Error> {
    // Opening a pipe would wait for a writer, so this comes first.
    if !std::fs::metadata(path)?.is_file() {
        let cause = "only a regular file can be mapped";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause).into());
    }
    let file = std::fs::File::open(path)?;
    // SAFETY: the caller keeps the file from changing.
    Ok(unsafe { memmap2::Mmap::map(&file) }?)
}
