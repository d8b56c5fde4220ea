//! `pbits build`.

use std::path::Path;

use pareto_bits::CompressedBitVec;

use crate::arguments::Source;
use crate::failure::Failure;
use crate::kind::{BitKind, with_structure};
use crate::output::Output;
use crate::terminal::spinner;

pub fn run(source: &Source, output: &Path, kind: BitKind) -> Result<(), Failure> {
    let output = Output::prepare(output, [source.input.as_path()])?;
    if kind == BitKind::Compressed {
        let bits = source.sparse()?;
        let _progress = spinner("building");
        let len = bits.len();
        let built = CompressedBitVec::from_ranges(bits.into_runs(), len)
            .map_err(|error| Failure::from_library(&source.input, error))?;
        output.save(&built)
    } else {
        let bits = source.plain(kind)?;
        let _progress = spinner("building");
        with_structure!(kind, B => output.save(&B::from(bits)))
    }
}
