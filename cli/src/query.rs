//! `pbits query`.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use clap::ValueEnum;
use clap::builder::{EnumValueParser, PossibleValue, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use pareto_bits::RankSelect;
use pareto_bits_input::{Error, Numbers};

use crate::arguments::as_argument;
use crate::failure::{Cause, Failure};
use crate::saved::SavedFile;
use crate::terminal::{self, is_standard_stream, tell};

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
    /// The first one at or after position N
    #[value(aliases = ["next_one", "next1"])]
    NextOne,
    /// The first zero at or after position N
    #[value(aliases = ["next_zero", "next0"])]
    NextZero,
    /// The last one at or before position N
    #[value(aliases = ["prev_one", "prev1"])]
    PrevOne,
    /// The last zero at or before position N
    #[value(aliases = ["prev_zero", "prev0"])]
    PrevZero,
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
            Self::NextOne => bits.next_one(n),
            Self::NextZero => bits.next_zero(n),
            Self::PrevOne => bits.prev_one(n),
            Self::PrevZero => bits.prev_zero(n),
        }
    }
}

/// For `rank`, clap alone would suggest `rank0`, which few mean.
#[derive(Clone)]
pub struct OperationParser;

impl TypedValueParser for OperationParser {
    type Value = Operation;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Operation, clap::Error> {
        let parsed = EnumValueParser::new().parse_ref(command, argument, value);
        parsed.map_err(|mut error| {
            let meant = match value.to_ascii_lowercase().to_str() {
                Some("rank") => "rank1",
                Some("select") => "select1",
                Some("access") => "get",
                Some("next" | "succ" | "successor") => "next-one",
                Some("prev" | "previous" | "pred" | "predecessor") => "prev-one",
                _ => return error,
            };
            error.insert(
                ContextKind::SuggestedValue,
                ContextValue::String(meant.into()),
            );
            error
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let operations = Operation::value_variants().iter();
        Some(Box::new(
            operations.filter_map(Operation::to_possible_value),
        ))
    }
}

pub fn run(file: &Path, operation: Operation, numbers: &[u64]) -> Result<(), Failure> {
    if is_standard_stream(file) && numbers.is_empty() {
        let message = "cannot hold both the index and the queries. Give N as arguments";
        return Err(Failure::about(file, Cause::Usage, message));
    }
    let bits = SavedFile::find(file, "`pbits build`")?.open_bits()?;
    let out = RefCell::new(terminal::stdout());
    let reply = |n: u64| {
        let written = match operation.answer(&bits, usize::try_from(n).unwrap_or(usize::MAX)) {
            Some(answer) => writeln!(out.borrow_mut(), "{answer}"),
            None => writeln!(out.borrow_mut(), "none"),
        };
        written.map_err(Failure::from_stdout)
    };
    let replied = if numbers.is_empty() {
        hold_dialogue(&out, reply)
    } else {
        numbers.iter().copied().try_for_each(reply)
    };
    // A failed flush comes first, since it also ends the reading.
    out.borrow_mut()
        .flush()
        .map_err(Failure::from_stdout)
        .and(replied)
}

/// Answers the numbers on standard input. A person may mistype one and go on; a program, which
/// would pair the later answers with the wrong questions, may not.
fn hold_dialogue(
    out: &RefCell<impl Write>,
    reply: impl Fn(u64) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let failure = |error: Error| Failure::from_input(Path::new("-"), error);
    let is_typed = io::stdin().is_terminal();
    if is_typed {
        tell("type numbers; end with Ctrl-D (Ctrl-Z on Windows)");
    }
    let mut numbers = Numbers::new(Dialogue { out }).map_err(failure)?;
    while let Some(number) = numbers.next() {
        match number.map_err(without_advice_on_formats) {
            Err(Error::Text { value, problem, .. }) if is_typed => {
                out.borrow_mut().flush().map_err(Failure::from_stdout)?;
                tell(format_args!("error: `{value}` {problem}"));
                numbers.skip_line().map_err(failure)?;
            }
            number => reply(number.map_err(failure)?)?,
        }
    }
    Ok(())
}

/// `query` has no `--format` to advise.
fn without_advice_on_formats(mut error: Error) -> Error {
    if let Error::Text { problem, .. } = &mut error {
        *problem = as_argument(*problem);
    }
    error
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
