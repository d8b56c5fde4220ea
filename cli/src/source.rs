//! Reads the user's data, showing progress and saying what was skipped.

use std::io::Read;

use pareto_bits::BitVec;
use pareto_bits_input::{Error, Reader, Reading, SparseBits};

use crate::arguments::Source;
use crate::failure::Failure;
use crate::input::Input;
use crate::kind::BitKind;
use crate::terminal::note;

impl Source {
    /// Reads plain bits, leaving room to build `kind` from them.
    pub fn plain(&self, kind: BitKind) -> Result<BitVec, Failure> {
        self.read(|mut reader, input| {
            reader.headroom_percent = kind.headroom_percent();
            reader.plain(input)
        })
    }

    pub fn sparse(&self) -> Result<SparseBits, Failure> {
        self.read(|reader, input| reader.sparse(input))
    }

    fn read<B>(
        &self,
        read: impl FnOnce(Reader, Box<dyn Read>) -> Result<Reading<B>, Error>,
    ) -> Result<B, Failure> {
        let input = Input::open(&self.input)?;
        let mut reader = Reader::default();
        reader.notation = self.format;
        reader.column = self.column.clone();
        reader.header = (self.header || self.no_header).then_some(self.header);
        reader.delimiter = self.delimiter;
        reader.len = self.len;
        reader.input_bytes = input.size;
        let reading =
            read(reader, input.bytes).map_err(|error| Failure::from_input(&self.input, error))?;
        for skipped in &reading.notes {
            note(&self.input, skipped);
        }
        Ok(reading.bits)
    }
}
