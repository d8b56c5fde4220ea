//! `pbits dump`.

use std::io::{self, Write};
use std::path::Path;

use pareto_bits::RankSelect;

use crate::failure::Failure;
use crate::kind::with_structure;
use crate::saved::Saved;
use crate::terminal;

pub fn run(file: &Path) -> Result<(), Failure> {
    let saved = Saved::find(file)?;
    with_structure!(saved.kind, B => print_ones(&saved.open::<B>()?)).map_err(Failure::from_stdout)
}

fn print_ones(bits: &impl RankSelect) -> io::Result<()> {
    let mut out = terminal::stdout();
    bits.ones()
        .try_for_each(|position| writeln!(out, "{position}"))?;
    out.flush()
}
