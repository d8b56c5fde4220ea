//! Turning a structure into a record. The arrays go straight to the output, and nothing is allocated.

use super::buffer::{ALIGNMENT, Buffer, Element};
use super::header::{CHECKSUM_BYTES, HEADER_BYTES, Header, Version};
use crate::Persist;

/// Takes the fields of a record, in order.
pub struct Writer<'a> {
    sink: &'a mut dyn FnMut(&[u8]),
    /// The offset of the next byte within the record.
    offset: usize,
    version: Version,
}

/// The header of a structure's record. It states the record's size and version, so this goes through
/// the fields once without writing them.
pub fn header_of<T: Persist>(structure: &T) -> Header {
    let mut discard = |_: &[u8]| {};
    let writer = Writer::after_fields(structure, &mut discard);
    Header {
        version: writer.version,
        kind: T::KIND,
        record_bytes: (writer.offset + CHECKSUM_BYTES) as u64,
    }
}

/// Gives `out` the bytes of a structure's record, piece by piece.
pub fn write_record<T: Persist>(structure: &T, mut out: impl FnMut(&[u8])) {
    let mut checksum = crc32fast::Hasher::new();
    let mut summed = |piece: &[u8]| {
        checksum.update(piece);
        out(piece);
    };
    summed(&header_of(structure).to_bytes());
    Writer::after_fields(structure, &mut summed);
    out(&checksum.finalize().to_le_bytes());
}

impl<'a> Writer<'a> {
    /// Writes all that lies between the header and the checksum.
    fn after_fields(structure: &impl Persist, sink: &'a mut dyn FnMut(&[u8])) -> Self {
        let mut writer = Self {
            sink,
            offset: HEADER_BYTES,
            version: Version::One,
        };
        structure.write_fields(&mut writer);
        let record_bytes = (writer.offset + CHECKSUM_BYTES).next_multiple_of(ALIGNMENT);
        writer.pad_to(record_bytes - CHECKSUM_BYTES);
        writer
    }

    /// Declares that the record needs at least this version of the format.
    pub(crate) fn needs(&mut self, version: Version) {
        self.version = self.version.max(version);
    }

    pub(crate) fn wide_number(&mut self, number: u64) {
        self.push(&number.to_le_bytes());
    }

    pub(crate) fn number(&mut self, number: usize) {
        self.wide_number(number as u64);
    }

    pub(crate) fn array<T: Element>(&mut self, array: &Buffer<T>) {
        self.number(array.len());
        self.pad_to(self.offset.next_multiple_of(ALIGNMENT));
        self.push(&array.to_le_bytes());
        self.pad_to(self.offset.next_multiple_of(8));
    }

    fn pad_to(&mut self, offset: usize) {
        self.push(&[0; ALIGNMENT][..offset - self.offset]);
    }

    fn push(&mut self, piece: &[u8]) {
        self.offset += piece.len();
        (self.sink)(piece);
    }
}
