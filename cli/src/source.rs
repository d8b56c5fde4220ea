//! Reads the user's data, showing progress and saying what was skipped.

use std::io::Read;

use pareto_bits::{BitVec, Kind};
use pareto_bits_input::{Error, Options, Reading, SparseBits, read_plain, read_sparse};

use crate::arguments::{InputFormat, Source};
use crate::failure::{Cause, Failure};
use crate::input::Input;
use crate::kind::BitKind;
use crate::terminal::{display_name, tell};

impl Source {
    /// Reads plain bits, leaving room to build `kind` from them.
    pub fn plain(&self, kind: BitKind) -> Result<BitVec, Failure> {
        let headroom_percent = kind.headroom_percent();
        self.read(|input, options| {
            read_plain(
                input,
                &Options {
                    headroom_percent,
                    ..options
                },
            )
        })
    }

    pub fn sparse(&self) -> Result<SparseBits, Failure> {
        self.read(|input, options| read_sparse(input, &options))
    }

    fn read<B>(
        &self,
        reader: impl FnOnce(&mut dyn Read, Options) -> Result<Reading<B>, Error>,
    ) -> Result<B, Failure> {
        let takes_any_bytes = matches!(self.format, InputFormat::Raw);
        if !takes_any_bytes && self.input.is_file() && Kind::of_file(&self.input).is_ok() {
            let message = "is already an index. Give the data that it was built from, or pipe \
                           `pbits dump` into this command with the --len that `pbits info` shows";
            return Err(Failure::about(&self.input, Cause::BadData, message));
        }
        let mut input = Input::open(&self.input)?;
        let options = Options {
            format: self.format.into(),
            len: self.len,
            input_bytes: input.size,
            ..Options::default()
        };
        let reading = reader(&mut input.bytes, options);
        drop(input);
        let reading = reading.map_err(|error| Failure::from_input(&self.input, error))?;
        for note in &reading.notes {
            tell(format_args!("note: {}: {note}", display_name(&self.input)));
        }
        Ok(reading.bits)
    }
}
