//! Opens a file for any reader: recognises it, unpacks it and, if it is text, decodes it.

use std::io::{self, Cursor, Read};

use super::compression::{Compression, Unpacked};
use super::encoding::{BYTE_ORDER_MARK, Wide, read_start};
use super::foreign::{self, Storage};
use super::{Container, HEAD_BYTES, Peeked, is_text};
use crate::cells::text::Text;
use crate::{Error, Notation};

/// A download may be compressed twice. The limit stops a file that unpacks to itself.
const MOST_LAYERS: usize = 4;

/// What a file holds, once all its compression is undone.
pub struct Contents<'a> {
    bytes: Peeked<Box<dyn Read + 'a>>,
    pub(super) container: Container,
    was_compressed: bool,
    converted_from: Option<Wide>,
}

impl<'a> Contents<'a> {
    /// Reads the first 128 KiB of the file, and of each layer of compression within it.
    pub fn open(input: impl Read + 'a) -> Result<Self, Error> {
        Self::open_for(input, Notation::default())
    }

    pub(super) fn open_for(input: impl Read + 'a, notation: Notation) -> Result<Self, Error> {
        let mut input: Box<dyn Read + 'a> = Box::new(input);
        for layers in 0..=MOST_LAYERS {
            let bytes = Peeked::new(input, HEAD_BYTES)?;
            match Container::of(bytes.head(), notation) {
                Container::Compressed(format) => input = Box::new(Unpacked::new(format, bytes)),
                container => {
                    return Ok(Self {
                        bytes,
                        container,
                        was_compressed: layers > 0,
                        converted_from: None,
                    });
                }
            }
        }
        Err(Error::Malformed(format!(
            "is compressed more than {MOST_LAYERS} times over. Unpack it first"
        )))
    }

    /// Opens a file as [`open`](Self::open) does, and turns UTF-16 and UTF-32 into UTF-8. All other
    /// bytes stay as they are.
    pub fn open_decoded(input: impl Read + 'a) -> Result<Self, Error> {
        let mut contents = Self::open(input)?;
        if let Container::Unmarked = contents.container
            && let Some(encoding) = Wide::shown_by(contents.head())
        {
            contents.bytes = Peeked::new(encoding.decoder(contents.bytes)?, HEAD_BYTES)?;
            contents.converted_from = Some(encoding);
        }
        Ok(contents)
    }

    /// The first 128 KiB of the contents.
    pub fn head(&self) -> &[u8] {
        self.bytes.head()
    }

    /// Whether the contents are not the file's own bytes, but were unpacked from them.
    pub fn was_compressed(&self) -> bool {
        self.was_compressed
    }

    /// The name of the encoding that was turned into UTF-8, if one was.
    pub fn converted_from(&self) -> Option<&'static str> {
        self.converted_from.map(Wide::name)
    }

    /// The name of the format, such as "a zip archive", if its bytes are not the text that it holds.
    pub fn opaque_format(&self) -> Option<&'static str> {
        match self.container {
            Container::Index => self.container.name(),
            Container::Foreign(format) if format.storage == Storage::Opaque => {
                (!is_text(self.head())).then_some(format.name)
            }
            _ => None,
        }
    }

    /// The contents as lines, without a byte-order mark.
    pub fn into_text(mut self) -> Result<Text<'a>, Error> {
        if self.head().starts_with(BYTE_ORDER_MARK) {
            self.read_exact(&mut [0; BYTE_ORDER_MARK.len()])?;
        }
        Ok(Text::of_stream(Box::new(self.bytes)))
    }
}

impl Read for Contents<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.bytes.read(out)
    }
}

/// Opens a stream of text whose writer may wait for an answer to each line. Unless it is compressed,
/// only the bytes that have arrived are examined.
pub(crate) fn dialogue<'a>(input: impl Read + 'a) -> Result<Box<dyn Read + 'a>, Error> {
    let (start, rest) = read_start(input)?;
    let is_compressed = Compression::suggested_by(&start).is_some();
    let mut format = foreign::recognise(&start);
    let mut whole: Box<dyn Read + 'a> = Box::new(Cursor::new(start).chain(rest));
    if is_compressed {
        let contents = Contents::open(whole)?;
        format = foreign::recognise(contents.head());
        whole = Box::new(contents);
    }
    format.map_or(Ok(whole), |format| Err(format.error()))
}
