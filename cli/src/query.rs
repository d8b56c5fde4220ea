//! `pbits query`.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::path::Path;

use clap::ValueEnum;
use pareto_bits::RankSelect;
use pareto_bits_input::{Error, Numbers};

use crate::failure::{Cause, Failure};
use crate::kind::with_structure;
use crate::saved::Saved;
use crate::terminal::{self, is_standard_stream};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Operation {
    /// The number of ones before position N
    Rank1,
    /// The number of zeros before position N
    Rank0,
    /// The position of one number N, counted from 0
    Select1,
    /// The position of zero number N, counted from 0
    Select0,
    /// The bit at position N, as 0 or 1
    Get,
}

impl Operation {
    #[inline(always)]
    pub fn answer(self, bits: &impl RankSelect, n: usize) -> Option<usize> {
        match self {
            Self::Rank1 => Some(bits.rank1(n)),
            Self::Rank0 => Some(bits.rank0(n)),
            Self::Select1 => bits.select1(n),
            Self::Select0 => bits.select0(n),
            Self::Get => bits.get(n).map(usize::from),
        }
    }
}

pub fn run(file: &Path, operation: Operation, numbers: &[u64]) -> Result<(), Failure> {
    if is_standard_stream(file) && numbers.is_empty() {
        let message = "cannot hold both the index and the queries. Give N as arguments";
        return Err(Failure::about(file, Cause::Usage, message));
    }
    let saved = Saved::find(file)?;
    with_structure!(saved.kind, B => {
        let bits = saved.open::<B>()?;
        answer_all(&|n| operation.answer(&bits, n), numbers)
    })
}

fn answer_all(answer: &dyn Fn(usize) -> Option<usize>, numbers: &[u64]) -> Result<(), Failure> {
    let out = RefCell::new(terminal::stdout());
    let reply = |n: u64| {
        let written = match answer(usize::try_from(n).unwrap_or(usize::MAX)) {
            Some(answer) => writeln!(out.borrow_mut(), "{answer}"),
            None => writeln!(out.borrow_mut(), "none"),
        };
        written.map_err(Failure::from_stdout)
    };
    let replied = if numbers.is_empty() {
        let failure = |error: Error| Failure::from_input(Path::new("-"), error);
        Numbers::new(Dialogue { out: &out })
            .map_err(failure)
            .and_then(|mut numbers| numbers.try_for_each(|n| reply(n.map_err(failure)?)))
    } else {
        numbers.iter().copied().try_for_each(reply)
    };
    // A failed flush comes first, since it also ends the reading.
    out.borrow_mut()
        .flush()
        .map_err(Failure::from_stdout)
        .and(replied)
}

/// Standard input that sends the answers so far before it waits for more questions.
struct Dialogue<'a, W> {
    out: &'a RefCell<W>,
}

impl<W: Write> Read for Dialogue<'_, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.out.borrow_mut().flush()?;
        io::stdin().read(buffer)
    }
}
