//! Files compressed with gzip.

use std::io::{self, Cursor, ErrorKind, Read};

use flate2::read::MultiGzDecoder;

use crate::Error;

/// With the one method of compression that gzip has.
pub(crate) const MAGIC: &[u8] = b"\x1f\x8b\x08";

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
pub fn decompressed<'a>(mut input: impl Read + 'a) -> Result<Box<dyn Read + 'a>, Error> {
    let mut head = Vec::new();
    let wanted = MAGIC.len() as u64;
    let ended = input.by_ref().take(wanted).read_to_end(&mut head)? < MAGIC.len();
    let is_gzip = head == MAGIC;
    // A terminal would wait for a second end of input.
    let whole = Cursor::new(head).chain(input.take(if ended { 0 } else { u64::MAX }));
    Ok(if is_gzip {
        Box::new(Gzip::new(whole))
    } else {
        Box::new(whole)
    })
}

/// The contents of one or more gzip members, as `cat` and `bgzip` join them.
pub(crate) struct Gzip<R>(MultiGzDecoder<R>);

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
