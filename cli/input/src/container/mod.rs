//! The first step: what kind of file it is, by its first bytes and never by its name.

pub(crate) mod foreign;
mod gzip;
mod index;
mod npy;
mod packed;
mod roaring;

use std::io::{self, Chain, Cursor, Read, Take};

pub use gzip::decompressed;

use crate::cells;
use crate::column::Meaning;
use crate::sink::Ones;
use crate::{Error, Notation, Note, Reader};
use foreign::Foreign;

/// Enough to show that text has no control characters, and that gzip's magic is no accident.
const HEAD_BYTES: usize = 1 << 17;

#[derive(Clone, Copy)]
enum Container {
    Gzip,
    Index,
    Npy,
    Roaring,
    Foreign(&'static Foreign),
    /// Text, or bytes that do not say what they are.
    Unmarked,
}

impl Container {
    fn of(head: &[u8], notation: Notation) -> Self {
        // These start with a count, which can spell any short magic number.
        let starts_with_count = notation == Notation::Sdsl || roaring::could_be_64_bit(head);
        if head.starts_with(gzip::MAGIC) && (!starts_with_count || gzip::inflates(head)) {
            Self::Gzip
        } else if index::is_one(head) {
            Self::Index
        } else if head.starts_with(npy::MAGIC) {
            Self::Npy
        } else if notation == Notation::Sdsl {
            Self::Unmarked
        } else if starts_with_count || (roaring::could_be_32_bit(head) && !is_text(head)) {
            Self::Roaring
        } else {
            foreign::recognise(head).map_or(Self::Unmarked, Self::Foreign)
        }
    }

    fn name(self) -> Option<&'static str> {
        match self {
            Self::Gzip => Some("a gzip file"),
            Self::Index => Some("an index"),
            Self::Npy => Some("a NumPy array"),
            Self::Roaring => Some("a Roaring bitmap"),
            Self::Foreign(foreign) => Some(foreign.name),
            Self::Unmarked => None,
        }
    }
}

pub(crate) fn read(
    input: &mut dyn Read,
    reader: &Reader,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    let mut input = Peeked::new(input, HEAD_BYTES)?;
    let container = Container::of(input.head(), reader.notation);
    if reader.notation == Notation::Raw {
        // Packed bits can start with anything, so a magic number earns only a note.
        refuse_columns(reader)?;
        if let Some(name) = container.name().filter(|_| input.head() != [0; 8]) {
            ones.note(Note::OwnBytes(name));
        }
        packed::read_raw(&mut input, reader.input_bytes, ones)
    } else if let Container::Gzip = container {
        let mut contents = Peeked::new(gzip::Gzip::new(input), HEAD_BYTES)?;
        let container = Container::of(contents.head(), reader.notation);
        read_contents(container, &mut contents, None, reader, ones)
    } else {
        read_contents(container, &mut input, reader.input_bytes, reader, ones)
    }
}

fn read_contents(
    container: Container,
    input: &mut dyn Read,
    bytes: Option<u64>,
    reader: &Reader,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    match (container, Meaning::of(reader.notation)) {
        (Container::Gzip, _) => Err(foreign::GZIP.error()),
        (Container::Foreign(foreign), _) => Err(foreign.error()),
        (Container::Npy, _) => npy::read(input, reader, ones),
        (Container::Unmarked, Some(meaning)) => cells::read(input, meaning, reader, ones),
        (Container::Index, _) => refuse_columns(reader).and_then(|()| index::read(input, ones)),
        (Container::Unmarked, None) if reader.notation == Notation::Sdsl => {
            refuse_columns(reader).and_then(|()| packed::read_sdsl(input, bytes, ones))
        }
        (Container::Roaring | Container::Unmarked, _) => {
            refuse_columns(reader).and_then(|()| roaring::read(input, ones))
        }
    }
}

fn refuse_columns(reader: &Reader) -> Result<(), Error> {
    if reader.column.is_some() || reader.header == Some(true) {
        let cause = "is read as binary, and so has no columns. Leave out --column and --header";
        return Err(Error::Malformed(cause.into()));
    }
    Ok(())
}

/// Text can start like a binary file: pandas writes `;0`, which is also Roaring's cookie.
fn is_text(head: &[u8]) -> bool {
    let is_binary = |byte: &u8| *byte < b' ' && !b"\t\n\x0c\r\x1a".contains(byte);
    !head.iter().any(is_binary)
}

/// Fails if anything follows `what`. Only at its end does gzip check its sum.
fn expect_end(mut input: impl Read, what: &str) -> Result<(), Error> {
    match io::copy(&mut input, &mut io::sink())? {
        0 => Ok(()),
        extra => Err(Error::Malformed(format!(
            "has {extra} more bytes after its {what}. Save one {what} a file"
        ))),
    }
}

/// An input whose first bytes can be seen before it is read.
struct Peeked<R>(Chain<Cursor<Vec<u8>>, Take<R>>);

impl<R: Read> Peeked<R> {
    fn new(mut input: R, bytes: usize) -> Result<Self, Error> {
        let mut head = Vec::new();
        let ended = input.by_ref().take(bytes as u64).read_to_end(&mut head)? < bytes;
        // A terminal would wait for a second end of input.
        let rest = input.take(if ended { 0 } else { u64::MAX });
        Ok(Self(Cursor::new(head).chain(rest)))
    }

    fn head(&self) -> &[u8] {
        self.0.get_ref().0.get_ref()
    }
}

impl<R: Read> Read for Peeked<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out)
    }
}
