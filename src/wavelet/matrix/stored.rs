use super::{WaveletMatrix, build};
use crate::error::require;
use crate::storage::{Buffer, Reader, Stored, Writer, memory};
use crate::{BitVec, Error, Kind, Persist, RankSelect};

impl<B: RankSelect + Persist> Persist for WaveletMatrix<B> {
    const KIND: Kind = Kind::Wavelet;
}

// SAFETY: it holds its buffers in plain fields, and so do its levels.
#[allow(unsafe_code)]
unsafe impl<B: RankSelect + Persist> Stored for WaveletMatrix<B> {
    fn write_fields(&self, out: &mut Writer<'_>) {
        out.number(B::KIND as usize);
        out.number(self.len);
        out.number(self.levels.len());
        out.array(&self.starts);
        self.levels.iter().for_each(|level| level.write_fields(out));
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let code = u32::try_from(input.wide_number()?).unwrap_or(u32::MAX);
        let (found, expected) = (Kind::from_code(code)?, B::KIND);
        if found != expected {
            return Err(Error::WrongLevelKind { found, expected });
        }
        let len = BitVec::check_len(input.wide_number()?)?;
        let count = input.number()?;
        require(count <= 64, "there are more than 64 levels")?;
        let starts: Buffer<u64> = input.array()?;
        // This bounds the table that the checks compute by the size of the file.
        let entries = if build::has_starts(count, len) {
            (1 << count) + 1
        } else {
            0
        };
        require(
            starts.len() == entries,
            "the symbols' starts do not match the length",
        )?;
        let mut levels = memory::with_capacity(count)?;
        for _ in 0..count {
            let level = B::read_fields(input)?;
            require(level.len() == len, "a level does not match the length")?;
            levels.push(level);
        }
        input.check(|| {
            require(
                starts == build::starts(&levels, len)?,
                "the symbols' starts do not match the levels",
            )
        })?;
        Ok(Self {
            len,
            levels,
            starts,
        })
    }
}
