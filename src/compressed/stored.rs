//! The fields in a file, and the checks that make any accepted file safe to query.

use super::directory::{self, DirectoryShape};
use super::encodings::format::Format;
use super::{CompressedBitVec, Root, format_1};
use crate::arch::dispatch;
use crate::bits::packed::Packed;
use crate::error::require;
use crate::storage::{Buffer, Reader, Stored, Version, Writer};
use crate::{Error, Kind, Persist, RankSelect};

const WRONG_SIZE: &str = "the encoded bits do not fill their array";

impl Persist for CompressedBitVec {
    const KIND: Kind = Kind::Compressed;
}

// SAFETY: it holds its buffer in a plain field.
#[allow(unsafe_code)]
unsafe impl Stored for CompressedBitVec {
    fn write_fields(&self, out: &mut Writer<'_>) {
        let code = if self.root.regions > 0 {
            0
        } else {
            self.root.format.code()
        };
        out.needs(Version::Two);
        for number in [self.len, self.ones, self.first_one] {
            out.number(number);
        }
        out.wide_number(u64::from(self.root.regions) << 32 | u64::from(code));
        out.array(&self.words);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        if input.version() == Version::One {
            return format_1::convert(input);
        }
        let (len, ones, first_one) = (input.number()?, input.number()?, input.number()?);
        require(
            ones <= len && first_one <= len - ones,
            "the ones do not fit the length",
        )?;
        let root = input.wide_number()?;
        let root = match (root as u32, (root >> 32) as u32) {
            (code, 0) => Some(Format::from_code(code))
                .filter(|format| format.code() == code)
                .map(Root::single_body),
            (0, regions) => DirectoryShape::new(regions as usize, len, ones).map(Root::regions),
            _ => None,
        };
        let root = root.ok_or(Error::Damaged {
            cause: "the vector has an unknown encoding",
        })?;
        let words: Buffer<u64> = input.array()?;
        let bytes = size_of_val(&*words);
        if bytes > Packed::MAX_BYTES {
            return Err(Error::OutOfMemory {
                bytes: bytes as u64,
            });
        }
        let is_one_run = root.regions == 0 && root.format == Format::default();
        require(
            words.is_empty() == is_one_run && (is_one_run || len > 0),
            WRONG_SIZE,
        )?;
        let bits = Self {
            len,
            ones,
            first_one,
            root,
            words,
        };
        input.check(|| bits.check())?;
        Ok(bits)
    }
}

impl CompressedBitVec {
    fn check(&self) -> Result<(), Error> {
        let bytes = dispatch!(|kernel| if self.is_one_run() {
            Ok::<_, Error>(0)
        } else if self.root.regions > 0 {
            Ok(self.directory().check(kernel)? + directory::LOAD_PADDING)
        } else {
            Ok(self.single_body().check(kernel)? + self.root.format.encoding.load_padding())
        })?;
        require(self.words.len() == bytes.div_ceil(8), WRONG_SIZE)?;
        require(
            self.first_one == self.select1(0).unwrap_or(self.len),
            "the first one is not where it is stated",
        )
    }
}
