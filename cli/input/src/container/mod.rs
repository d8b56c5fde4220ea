//! The first step: what kind of file it is, by its first bytes and never by its name.

mod compression;
mod contents;
pub(crate) mod encoding;
mod foreign;
mod index;
mod npy;
mod packed;
mod roaring;

use std::io::{self, Chain, Cursor, Read, Take};

pub use compression::decompressed;
pub use contents::Contents;
pub(crate) use contents::dialogue;

use crate::cells;
use crate::column::Meaning;
use crate::sink::Ones;
use crate::{Error, Notation, Note, Reader};
use compression::Compression;
use foreign::Foreign;

/// This much of a file shows that text has no control characters, and that the magic number of a
/// compressed file is no accident.
const HEAD_BYTES: usize = 1 << 17;

#[derive(Clone, Copy)]
enum Container {
    Compressed(Compression),
    Index,
    Npy,
    Roaring,
    Foreign(&'static Foreign),
    /// The file is text, or has bytes that do not say what they are.
    Unmarked,
}

impl Container {
    fn of(head: &[u8], notation: Notation) -> Self {
        // These formats start with a count, which can spell any short magic number.
        let starts_with_count = notation == Notation::Sdsl || roaring::could_be_64_bit(head);
        let compression = Compression::of(head);
        if let Some(format) =
            compression.filter(|format| !starts_with_count || format.unpacks(head))
        {
            Self::Compressed(format)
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
            Self::Compressed(format) => Some(format.name()),
            Self::Index => Some("an index"),
            Self::Npy => Some("a NumPy array"),
            Self::Roaring => Some("a Roaring bitmap"),
            Self::Foreign(foreign) => Some(foreign.name),
            Self::Unmarked => None,
        }
    }
}

/// Reads the ones of a file of any kind.
pub(crate) fn read(
    input: &mut dyn Read,
    reader: &Reader,
    ones: &mut Ones<'_>,
) -> Result<(), Error> {
    if reader.notation == Notation::Raw {
        // Packed bits can start with anything, so a magic number earns only a note.
        let mut input = Peeked::new(input, HEAD_BYTES)?;
        refuse_columns(reader)?;
        let name = Container::of(input.head(), reader.notation).name();
        if let Some(name) = name.filter(|_| input.head() != [0; 8]) {
            ones.note(Note::OwnBytes(name));
        }
        return packed::read_raw(&mut input, reader.input_bytes, ones);
    }
    let mut contents = Contents::open_for(input, reader.notation)?;
    let bytes = reader.input_bytes.filter(|_| !contents.was_compressed());
    let (container, input) = (contents.container, &mut contents);
    match (container, Meaning::of(reader.notation)) {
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
        (Container::Compressed(_), _) => unreachable!("opening unpacks every layer"),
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

/// Fails if anything follows `what`. Reading to the end also makes a decompressor verify its checksum.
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
