//! Reads the listed files as one stream of documents, which can pause in the middle of any of them.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs::File;
use std::hash::BuildHasher;
use std::io::{ErrorKind, Read};
use std::slice;

use indicatif::ProgressBar;
use pareto_bits_input::unstable::Contents;
use pareto_bits_input::{ByteCount, Error};

use super::batch::{Batch, Size};
use super::budget::{Budget, cost};
use super::escape::Escaped;
use super::files::Listed;
use super::sequences::{Format, Sequences};
use crate::failure::{Cause, Failure};
use crate::input::Input;
use crate::terminal::{is_standard_stream, note, reading_bar};

/// The budget is checked whenever this many bytes have been read.
const PIECE_BYTES: usize = 1 << 16;
/// Remembering the names of this many records takes under 8 MiB.
const MOST_REMEMBERED_NAMES: usize = 400_000;

/// What a file stands for.
#[derive(Clone, Copy)]
pub enum Mode {
    /// One document of its own bytes.
    Raw,
    /// One document of its text, unpacked and decoded.
    Text,
    /// A document for each FASTA or FASTQ record, perhaps named after the file too.
    Records { with_filename: bool },
}

enum Stream {
    Whole(Box<dyn Read>),
    Records(Sequences<'static>),
}

pub struct Documents<'a> {
    files: slice::Iter<'a, Listed>,
    mode: Mode,
    budget: &'a Budget,
    /// The file that is being read, and its stream.
    open: Option<(&'a Listed, Stream)>,
    /// The last document of the batch has more text to come.
    is_within_document: bool,
    name: Vec<u8>,
    piece: Vec<u8>,
    /// The hashes of the first records' names. It is `None` once a repeat has been noted.
    names: Option<HashSet<u64>>,
    has_advised_fasta: bool,
    pub progress: ProgressBar,
}

impl<'a> Documents<'a> {
    pub fn new(files: &'a [Listed], mode: Mode, budget: &'a Budget) -> Self {
        let mut sizes = files.iter().map(|file| file.size);
        let total = sizes.try_fold(0u64, |sum, size| sum.checked_add(size?));
        Self {
            files: files.iter(),
            mode,
            budget,
            open: None,
            is_within_document: false,
            name: Vec::new(),
            piece: vec![0; PIECE_BYTES],
            names: Some(HashSet::new()),
            has_advised_fasta: false,
            progress: reading_bar(total),
        }
    }

    /// Adds documents to `batch` until the input ends or the budget is exceeded, and returns whether the
    /// input has ended. If it has not, the last document is unfinished, and at least one precedes it.
    /// That last document must still be the last of the batch at the next call.
    pub fn fill(&mut self, batch: &mut Batch) -> Result<bool, Failure> {
        loop {
            if !self.is_within_document {
                if !self.next_document()? {
                    return Ok(true);
                }
                batch.begin(&self.name).map_err(|_| refused_memory())?;
                self.is_within_document = true;
            }
            let (file, stream) = self.open.as_mut().expect("a document has a file");
            let size = batch.size_of_first(batch.len());
            if !self.budget.admits(batch.len(), size) {
                return match batch.len() {
                    1 => Err(too_large(file, batch.name(0), size, self.budget)),
                    _ => Ok(false),
                };
            }
            match stream.read(&mut self.piece) {
                Ok(0) => self.is_within_document = false,
                Ok(read) => (batch.extend(&self.piece[..read])).map_err(|_| refused_memory())?,
                Err(error) => return Err(file.failure(error)),
            }
        }
    }

    /// Moves to the next document and sets `name`. Returns whether there is one.
    fn next_document(&mut self) -> Result<bool, Failure> {
        loop {
            if let Some((file, Stream::Records(sequences))) = &mut self.open {
                let (file, found) = (*file, sequences.next_record(&mut self.name));
                if found.map_err(|error| file.failure(error))? {
                    self.name_record(file);
                    return Ok(true);
                }
                for message in sequences.notes() {
                    self.progress.suspend(|| note(&file.path, message));
                }
            }
            self.open = None;
            let Some(file) = self.files.next() else {
                return Ok(false);
            };
            self.open = self.open_file(file)?.map(|stream| (file, stream));
            if let Some((_, Stream::Whole(_))) = self.open {
                self.name = file.name().to_vec();
                return Ok(true);
            }
        }
    }

    /// Gives `None` for a file that is skipped.
    fn open_file(&mut self, file: &Listed) -> Result<Option<Stream>, Failure> {
        let failure = |error| file.failure(error);
        let bytes: Box<dyn Read> = if is_standard_stream(&file.path) {
            Input::open(&file.path)?.bytes
        } else {
            let opened = File::open(&file.path).map_err(|error| failure(error.into()))?;
            Box::new(self.progress.wrap_read(opened))
        };
        if let Mode::Raw = self.mode {
            return self.admit_unread(file).map(|()| Some(Stream::Whole(bytes)));
        }
        let contents = Contents::open_decoded(bytes).map_err(failure)?;
        if let Some(format) = contents.opaque_format() {
            let advice = "Unpack it or save it as text; to index its own bytes, give --raw";
            return self.reject(file, &format!("is {format}"), advice);
        }
        if let Mode::Records { .. } = self.mode {
            // For a file that was named, the reader's error also gives the line.
            if file.is_from_folder && Format::declared(contents.head()).is_none() {
                return self.reject(file, "is not FASTA or FASTQ", "");
            }
            let text = contents.into_text().map_err(failure)?;
            return Ok(Some(Stream::Records(Sequences::new(text))));
        }
        if let Some(encoding) = contents.converted_from() {
            let message = "to UTF-8, to which offsets refer. --raw keeps the file's own bytes";
            self.note(file, format_args!("converted from {encoding} {message}"));
        } else if !contents.was_compressed() {
            self.admit_unread(file)?;
        }
        if let Some(format) = Format::evident(contents.head()).filter(|_| !self.has_advised_fasta) {
            self.has_advised_fasta = true;
            let advice = "Without --fasta its line breaks are kept, and no match crosses them";
            self.note(file, format_args!("looks like {}. {advice}", format.name()));
        }
        Ok(Some(Stream::Whole(Box::new(contents))))
    }

    /// A file that cannot be indexed is skipped if a folder held it, and refused if the user named it.
    fn reject(&self, file: &Listed, reason: &str, advice: &str) -> Result<Option<Stream>, Failure> {
        if file.is_from_folder {
            self.note(file, format_args!("skipped, as it {reason}"));
            return Ok(None);
        }
        Err(file.failure(Error::Malformed(format!("{reason}. {advice}"))))
    }

    /// Refuses a file whose size alone shows that it cannot fit.
    fn admit_unread(&self, file: &Listed) -> Result<(), Failure> {
        let size = Size {
            names: file.name().len(),
            texts: usize::try_from(file.size.unwrap_or(0)).unwrap_or(usize::MAX),
        };
        if self.budget.admits(1, size) {
            return Ok(());
        }
        Err(too_large(file, file.name(), size, self.budget))
    }

    /// Completes the name of a record, and notes the first name that repeats.
    fn name_record(&mut self, file: &Listed) {
        if let Mode::Records {
            with_filename: true,
        } = self.mode
        {
            self.name.splice(..0, [file.name(), b":"].concat());
        }
        let Some(names) = &mut self.names else {
            return;
        };
        let hash = names.hasher().hash_one(&self.name);
        if names.contains(&hash) {
            self.names = None;
            let name = Escaped::field(&self.name);
            let advice = "--with-filename tells apart the records of different files, and \
                          `search --json` gives the number of each document";
            self.note(
                file,
                format_args!("an earlier record is also named `{name}`. {advice}"),
            );
        } else if names.len() < MOST_REMEMBERED_NAMES {
            names.insert(hash);
        }
    }

    fn note(&self, file: &Listed, message: impl Display) {
        self.progress.suspend(|| note(&file.path, message));
    }
}

impl Stream {
    /// Reads more of the current document, and gives 0 at its end.
    fn read(&mut self, out: &mut [u8]) -> Result<usize, Error> {
        match self {
            Self::Records(sequences) => sequences.read(out),
            Self::Whole(bytes) => loop {
                match bytes.read(out) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    read => break Ok(read?),
                }
            },
        }
    }
}

/// `size` is what is known of the document so far.
fn too_large(file: &Listed, name: &[u8], size: Size, budget: &Budget) -> Failure {
    let message = format!(
        "the document `{}` is too large: it has at least {}, which need {} of memory to index, and \
         the budget is {}. {}",
        Escaped::field(name),
        ByteCount(size.texts as u64),
        ByteCount(cost(1, size)),
        ByteCount(budget.limit),
        if budget.can_be_raised {
            "Raise --memory, or split the document"
        } else {
            "Split the document; with --fasta, each record of a sequence file is one"
        }
    );
    Failure::about(&file.path, Cause::TooLarge, message)
}

pub fn refused_memory() -> Failure {
    let message = "the system refused the memory for building. Set a lower budget with --memory";
    Failure::new(Cause::TooLarge, message)
}
