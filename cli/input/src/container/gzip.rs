//! Files compressed with gzip.

use std::io::{self, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use super::Peeked;
use crate::Error;

/// With the one method of compression that gzip has.
pub(super) const MAGIC: &[u8] = b"\x1f\x8b\x08";

/// What `input` holds if it starts as gzip does, and otherwise its own bytes, in constant memory.
/// `Error::from` turns the reader's complaint about a damaged file into [`Error::Malformed`].
///
/// ```
/// let gzip = b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x33\x07\0\x82\x4a\xbf\x6a\x01\0\0\0";
/// for input in [&gzip[..], b"7"] {
///     assert_eq!(std::io::read_to_string(pareto_bits_input::decompressed(input)?)?, "7");
/// }
/// # Ok::<(), pareto_bits_input::Error>(())
/// ```
pub fn decompressed<'a>(input: impl Read + 'a) -> Result<Box<dyn Read + 'a>, Error> {
    let input = Peeked::new(input, MAGIC.len())?;
    Ok(if input.head() == MAGIC {
        Box::new(Gzip::new(input))
    } else {
        Box::new(input)
    })
}

/// Whether the start of a file inflates without fault, as chance bytes after the magic do not.
pub(super) fn inflates(head: &[u8]) -> bool {
    match io::copy(&mut MultiGzDecoder::new(head), &mut io::sink()) {
        Ok(_) => true,
        Err(error) => error.kind() == ErrorKind::UnexpectedEof,
    }
}

/// The contents of one or more gzip members, as `cat` and `bgzip` join them.
pub(super) struct Gzip<R>(MultiGzDecoder<R>);

impl<R: Read> Gzip<R> {
    pub fn new(input: R) -> Self {
        Self(MultiGzDecoder::new(input))
    }
}

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out).map_err(|error| {
            let state = match error.kind() {
                _ if error.raw_os_error().is_some() => return error,
                ErrorKind::UnexpectedEof => "truncated",
                ErrorKind::InvalidInput | ErrorKind::InvalidData => "damaged",
                _ => return error,
            };
            io::Error::other(Error::Malformed(format!(
                "is a {state} gzip file. Copy or compress it again"
            )))
        })
    }
}
