use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::buffer::{ALIGNMENT, Buffer, Element};
use super::header::{CHECKSUM_BYTES, HEADER_BYTES, Header, Version};
use crate::Persist;

/// The pieces of a record. Arrays are borrowed, so saving makes no copy of them.
pub struct Writer<'a> {
    pieces: Vec<Cow<'a, [u8]>>,
    len: usize,
    version: Version,
}

impl<'a> Writer<'a> {
    pub(super) fn record<T: Persist>(structure: &'a T) -> Self {
        let mut writer = Self {
            pieces: Vec::new(),
            len: HEADER_BYTES,
            version: Version::One,
        };
        structure.write_fields(&mut writer);
        let record_bytes = (writer.len + CHECKSUM_BYTES).next_multiple_of(ALIGNMENT);
        writer.pad_to(record_bytes - CHECKSUM_BYTES);
        let header = Header {
            version: writer.version,
            kind: T::KIND,
            record_bytes: record_bytes as u64,
        };
        writer.pieces.insert(0, header.to_bytes().to_vec().into());
        let mut checksum = crc32fast::Hasher::new();
        writer.pieces().for_each(|piece| checksum.update(piece));
        writer.push(checksum.finalize().to_le_bytes().to_vec().into());
        writer
    }

    pub(super) fn pieces(&self) -> impl Iterator<Item = &[u8]> {
        self.pieces.iter().map(|piece| &**piece)
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.pieces.concat()
    }

    /// Says that some fields are not those of any earlier version.
    pub(crate) fn needs(&mut self, version: Version) {
        self.version = self.version.max(version);
    }

    pub(crate) fn wide_number(&mut self, number: u64) {
        self.push(number.to_le_bytes().to_vec().into());
    }

    pub(crate) fn number(&mut self, number: usize) {
        self.wide_number(number as u64);
    }

    pub(crate) fn array<T: Element>(&mut self, array: &'a Buffer<T>) {
        self.number(array.len());
        self.pad_to(self.len.next_multiple_of(ALIGNMENT));
        self.push(array.to_le_bytes());
        self.pad_to(self.len.next_multiple_of(8));
    }

    fn pad_to(&mut self, len: usize) {
        self.push(Cow::Borrowed(&[0; ALIGNMENT][..len - self.len]));
    }

    fn push(&mut self, piece: Cow<'a, [u8]>) {
        self.len += piece.len();
        self.pieces.push(piece);
    }
}
