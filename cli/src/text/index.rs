//! `pbits index`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::ProgressBar;
use pareto_bits::{FmIndex, FmIndexForm};
use pareto_bits_input::{ByteCount, available_memory, decompressed};

use super::fasta::{self, Headless};
use super::files::{self, Listed};
use crate::failure::{Cause, Failure};
use crate::input::Input;
use crate::output::Output;
use crate::terminal::{display_name, is_standard_stream, reading_bar, spinner, tell};

#[derive(Args)]
pub struct Arguments {
    /// Files or folders, or `-` for standard input; gzip is unpacked
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// The file to write, or `-` for standard output
    #[arg(short, long, value_name = "INDEX")]
    output: PathBuf,
    /// Compress more, and search several times slower
    #[arg(long)]
    small: bool,
    /// Make each FASTA record a document, join its lines and ignore case
    #[arg(long)]
    fasta: bool,
}

pub struct Document {
    pub name: Vec<u8>,
    pub text: Vec<u8>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let files = files::list(&arguments.files, &arguments.output)?;
    let output = Output::prepare(&arguments.output, files.iter().map(|file| &*file.path))?;
    let documents = read_documents(&files, arguments.fasta)?;
    if documents.is_empty() {
        let missing = if files.is_empty() {
            "file"
        } else {
            "FASTA record"
        };
        return Err(Failure {
            cause: Cause::BadData,
            message: format!("there is no {missing} to index"),
        });
    }
    let form = if arguments.small {
        FmIndexForm::Small
    } else {
        FmIndexForm::Fast
    };
    let progress = spinner("sorting and indexing");
    let index = FmIndex::builder()
        .form(form)
        .ignore_ascii_case(arguments.fasta)
        .build_named(
            documents
                .into_iter()
                .map(|Document { name, text }| (name, text)),
        )
        .map_err(|error| Failure::from_library(&arguments.output, error))?;
    progress.set_message("writing");
    output.save(&index)
}

fn read_documents(files: &[Listed], fasta: bool) -> Result<Vec<Document>, Failure> {
    let room = Room::of_this_machine();
    let stated = files
        .iter()
        .filter_map(|file| file.size)
        .fold(0, u64::saturating_add);
    room.admit(stated)?;
    let progress = reading_bar(
        files
            .iter()
            .all(|file| file.size.is_some())
            .then_some(stated),
    );
    let (mut documents, mut total) = (Vec::new(), 0);
    for file in files {
        // A pipe or gzip may hold any amount, so reading stops just past what fits.
        let text = read(file, room.most_text - total + 1, &progress)?;
        total += text.len() as u64;
        room.admit(total)?;
        if fasta {
            documents.extend(
                fasta::records(&text).map_err(|headless| not_fasta(&file.path, &headless))?,
            );
        } else {
            if text.starts_with(b"\xFF\xFE") || text.starts_with(b"\xFE\xFF") {
                let name = display_name(&file.path);
                progress.suspend(|| tell(format_args!("note: {name}: looks like UTF-16, in which typed patterns will not match. Convert it to UTF-8")));
            }
            let name = file.path.as_os_str().as_encoded_bytes().to_vec();
            documents.push(Document { name, text });
        }
    }
    Ok(documents)
}

fn read(file: &Listed, most: u64, progress: &ProgressBar) -> Result<Vec<u8>, Failure> {
    let path = &file.path;
    let bytes: Box<dyn Read> = if is_standard_stream(path) {
        Input::open(path)?.bytes
    } else {
        let opened = File::open(path).map_err(|error| Failure::about(path, Cause::Io, error))?;
        Box::new(progress.wrap_read(opened))
    };
    let mut text = Vec::new();
    decompressed(bytes)
        .and_then(|contents| Ok(contents.take(most).read_to_end(&mut text)?))
        .map_err(|error| Failure::from_input(path, error))?;
    text.shrink_to_fit();
    Ok(text)
}

fn not_fasta(path: &Path, Headless { line }: &Headless) -> Failure {
    let message = format!(
        "line {line}: this is not FASTA, whose records start with `>`. Leave out --fasta to index it as it is"
    );
    Failure::about(path, Cause::BadData, message)
}

/// How much text this machine can index.
struct Room {
    memory: u64,
    most_text: u64,
}

impl Room {
    fn of_this_machine() -> Self {
        Self::within(available_memory().unwrap_or(u64::MAX))
    }

    /// The figures are those that `FmIndexBuilder::build` documents.
    fn within(memory: u64) -> Self {
        let most_text = (memory / 6).min(1 << 31).max(memory / 10);
        Self { memory, most_text }
    }

    fn admit(&self, text: u64) -> Result<(), Failure> {
        if text <= self.most_text {
            return Ok(());
        }
        let message = format!(
            "the text is too large: the {} of memory at hand can index {}, and there is at least {}. Make several indexes",
            ByteCount(self.memory),
            ByteCount(self.most_text),
            ByteCount(text)
        );
        Err(Failure {
            cause: Cause::TooLarge,
            message,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_needs_more_memory_for_each_byte() {
        let most = |gib: u64| Room::within(gib << 30).most_text >> 20;
        assert_eq!([most(6), most(16), most(40)], [1024, 2048, 4096]);
        assert!(Room::within(60).admit(10).is_ok() && Room::within(60).admit(11).is_err());
    }
}
