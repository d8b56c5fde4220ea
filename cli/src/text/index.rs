//! `pbits index`.
//!
//! It works in rounds. Each reads documents until the budget is spent, divides them among the threads,
//! builds a part on each thread, and writes those parts in order.

use std::path::PathBuf;
use std::{mem, panic, thread};

use bytesize::ByteSize;
use clap::{Args, ValueHint, value_parser};
use pareto_bits::{FmIndex, FmIndexBuilder, FmIndexForm};

use super::batch::Batch;
use super::budget::{self, Budget};
use super::documents::{Documents, Mode, refused_memory};
use super::files;
use super::parts::Marker;
use crate::failure::{Cause, Failure};
use crate::output::Output;
use crate::terminal::spinner;

#[derive(Args)]
pub struct Arguments {
    /// Files or folders, or `-` for standard input; gzip, xz, zstd and bzip2 are unpacked
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The file to write, or `-` for standard output
    #[arg(short, long, value_name = "INDEX")]
    output: PathBuf,
    /// Make each FASTA or FASTQ record a document, and ignore case. The index does not keep
    /// descriptions, line breaks, lower case or quality scores, so keep the file
    #[arg(long)]
    fasta: bool,
    /// Name each record FILE:NAME, where several files use the same names
    #[arg(long, requires = "fasta")]
    with_filename: bool,
    /// Ignore the case of ASCII letters. The index keeps only capitals
    #[arg(short, long)]
    ignore_case: bool,
    /// Leave out the files and folders that match, such as '*.png' or .git; may be repeated
    #[arg(long, value_name = "GLOB", value_parser = files::glob, value_hint = ValueHint::Other)]
    exclude: Vec<glob::Pattern>,
    /// Index each file's own bytes: unpack, convert and refuse nothing
    #[arg(long, conflicts_with = "fasta")]
    raw: bool,
    /// Compress more, and search several times slower
    #[arg(long)]
    small: bool,
    /// The memory to build in, such as 500MB or 4GiB; a larger input is built in parts [default:
    /// what the machine has]
    #[arg(long, value_name = "SIZE", value_parser = size, value_hint = ValueHint::Other)]
    memory: Option<u64>,
    /// Build this many parts side by side, within the same memory
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u16).range(1..=256))]
    threads: u16,
}

fn size(text: &str) -> Result<u64, &'static str> {
    match text.parse::<ByteSize>() {
        Ok(ByteSize(bytes @ 1..)) => Ok(bytes),
        _ => Err("write it like 500MB, 1.5G or 4GiB"),
    }
}

impl Arguments {
    fn mode(&self) -> Mode {
        let with_filename = self.with_filename;
        match (self.fasta, self.raw) {
            (true, _) => Mode::Records { with_filename },
            (false, true) => Mode::Raw,
            (false, false) => Mode::Text,
        }
    }

    fn builder(&self) -> FmIndexBuilder {
        let form = if self.small {
            FmIndexForm::Small
        } else {
            FmIndexForm::Fast
        };
        let ignore_case = self.ignore_case || self.fasta;
        FmIndex::builder().form(form).ignore_ascii_case(ignore_case)
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    budget::return_freed_memory();
    let files = files::list(&arguments.files, &arguments.exclude, &arguments.output)?;
    let mut output = Output::prepare(&arguments.output, files.iter().map(|file| &*file.path))?;
    let budget = Budget::new(arguments.memory);
    let mut documents = Documents::new(&files, arguments.mode(), &budget);
    let (mut pending, mut written) = (Batch::default(), 0);
    loop {
        let has_ended = documents.fill(&mut pending)?;
        let is_whole_input = has_ended && written == 0;
        let count = match pending.len() {
            0 => break,
            all if is_whole_input => all,
            all => budget.next_count(&pending, all - usize::from(!has_ended)),
        };
        let later = pending.split_off(count);
        let batches = mem::replace(&mut pending, later).divide(arguments.threads.into());
        let parts = documents
            .progress
            .suspend(|| build(arguments.builder(), batches))?;
        if let ([only], true) = (&parts[..], is_whole_input) {
            return output.save(only);
        } else if written == 0 {
            output.append(&Marker::Start.record()?)?;
        }
        parts.iter().try_for_each(|part| output.append(part))?;
        written += parts.len();
    }
    if written == 0 {
        let has_files = arguments.fasta && !files.is_empty();
        let missing = if has_files { "FASTA record" } else { "file" };
        return Err(Failure::new(
            Cause::BadData,
            format!("there is no {missing} to index"),
        ));
    }
    output.save(&Marker::End.record()?)
}

/// Builds the first batch on this thread, and each other one on a thread of its own.
fn build(builder: FmIndexBuilder, mut batches: Vec<Batch>) -> Result<Vec<FmIndex>, Failure> {
    let _progress = spinner("sorting and indexing");
    // At the default sample rate, only a lack of memory makes the builder fail.
    let build =
        |batch: Batch| (builder.build_named(batch.into_named())).map_err(|_| refused_memory());
    let first = batches.remove(0);
    thread::scope(|scope| {
        let spawn = |batch| thread::Builder::new().spawn_scoped(scope, move || build(batch));
        let threads = batches
            .into_iter()
            .map(spawn)
            .collect::<Result<Vec<_>, _>>();
        let threads = threads.map_err(|error| {
            let message = format!("cannot start a thread: {error}. Lower --threads");
            Failure::new(Cause::TooLarge, message)
        })?;
        let others = threads.into_iter().map(|thread| {
            thread
                .join()
                .unwrap_or_else(|payload| panic::resume_unwind(payload))
        });
        [build(first)].into_iter().chain(others).collect()
    })
}
