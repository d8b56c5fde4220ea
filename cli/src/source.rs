//! Reads the user's data, showing progress and saying what was skipped.

use std::fs::File;
use std::io::{self, IsTerminal, Read};

use pareto_bits::{BitVec, Kind};
use pareto_bits_input::{Error, Options, Reading, SparseBits, read_plain, read_sparse};

use crate::arguments::{InputFormat, Source};
use crate::failure::{Cause, Failure};
use crate::kind::BitKind;
use crate::terminal::{display_name, is_standard_stream, reading_bar, tell};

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
        let mut options = Options {
            format: self.format.into(),
            len: self.len,
            ..Options::default()
        };
        let reading = if !is_standard_stream(&self.input) {
            let file = self.open()?;
            options.input_bytes = file
                .metadata()
                .ok()
                .filter(|m| m.is_file())
                .map(|m| m.len());
            reader(
                &mut reading_bar(options.input_bytes).wrap_read(file),
                options,
            )
        } else if io::stdin().is_terminal() {
            tell("reading from the keyboard; end with Ctrl-D (Ctrl-Z on Windows)");
            reader(&mut io::stdin(), options)
        } else {
            reader(&mut reading_bar(None).wrap_read(io::stdin()), options)
        };
        let reading = reading.map_err(|error| Failure::from_input(&self.input, error))?;
        for note in &reading.notes {
            tell(format_args!("note: {}: {note}", display_name(&self.input)));
        }
        Ok(reading.bits)
    }

    fn open(&self) -> Result<File, Failure> {
        let takes_any_bytes = matches!(self.format, InputFormat::Raw);
        if !takes_any_bytes && self.input.is_file() && Kind::of_file(&self.input).is_ok() {
            let message = "is already an index. Give the data that it was built from, or pipe \
                           `pbits dump` into this command with the --len that `pbits info` shows";
            return Err(Failure::about(&self.input, Cause::BadData, message));
        }
        File::open(&self.input).map_err(|error| Failure::about(&self.input, Cause::Io, error))
    }
}
