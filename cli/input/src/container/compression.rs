//! Files compressed with gzip and, under the feature `compression`, with xz, zstd or bzip2.
//!
//! In each format a file is a sequence of *members* that are compressed apart, as `cat`, `bgzip`
//! and the parallel compressors write them. Tapes and some downloads pad the last with zeros.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::Peeked;
use crate::Error;

const BUFFER_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Xz,
    Zstd,
    Bzip2,
}

impl Compression {
    /// The format that the first four bytes suggest. Text can start like bzip2.
    pub fn suggested_by(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, 0x08, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', b'X', ..] => Some(Self::Xz),
            // The second is a skippable frame, with which `pzstd` starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            _ => None,
        }
    }

    /// The format of a file, if this build can unpack it.
    pub fn of(head: &[u8]) -> Option<Self> {
        let rest = head.get(4..).unwrap_or_default();
        Self::suggested_by(head).filter(|format| match format {
            Self::Gzip => true,
            _ if !cfg!(feature = "compression") => false,
            Self::Xz => rest.starts_with(b"Z\0"),
            // Four zeros are the upper half of a 64-bit count, with which other formats start.
            Self::Zstd => !rest.starts_with(&[0; 4]),
            // These are the magic numbers of a block, and of the end of an empty file.
            Self::Bzip2 => rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90"),
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "a gzip file",
            Self::Xz => "an xz file",
            Self::Zstd => "a zstd file",
            Self::Bzip2 => "a bzip2 file",
        }
    }

    /// Whether the start of a file unpacks without fault, as chance bytes after the magic do not.
    pub fn unpacks(self, head: &[u8]) -> bool {
        let mut unpacked = Unpacked::new(self, head);
        let mut buffer = vec![0; BUFFER_BYTES];
        loop {
            match unpacked.read_members(&mut buffer) {
                Ok(0) => return true,
                Ok(_) => {}
                Err(error) => return error.kind() == ErrorKind::UnexpectedEof,
            }
        }
    }
}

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
    let input = Peeked::new(input, 3)?;
    Ok(match Compression::of(input.head()) {
        Some(format) => Box::new(Unpacked::new(format, input)),
        None => Box::new(input),
    })
}

/// The contents of all members of a compressed file.
pub(super) struct Unpacked<R: Read> {
    format: Compression,
    /// It is `None` after the last member, or after one that could not be begun.
    state: Option<State<BufReader<R>>>,
}

enum State<R: BufRead> {
    BetweenMembers(R),
    Gzip(Box<GzDecoder<R>>),
    #[cfg(feature = "compression")]
    Xz(Box<lzma_rust2::XzReader<R>>),
    #[cfg(feature = "compression")]
    Zstd(Box<zstd::Frame<R>>),
    #[cfg(feature = "compression")]
    Bzip2(bzip2::bufread::BzDecoder<R>),
}

impl<R: Read> Unpacked<R> {
    pub fn new(format: Compression, input: R) -> Self {
        let input = BufReader::with_capacity(BUFFER_BYTES, input);
        Self {
            format,
            state: Some(State::BetweenMembers(input)),
        }
    }

    fn read_members(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(state) = &mut self.state {
            let read = state.read(out)?;
            if read > 0 || out.is_empty() {
                return Ok(read);
            }
            if let Some(ended) = self.state.take() {
                self.state = State::next_member(self.format, ended.into_input())?;
            }
        }
        Ok(0)
    }
}

impl<R: BufRead> State<R> {
    fn next_member(format: Compression, mut input: R) -> io::Result<Option<Self>> {
        if !skip_zeros(&mut input)? {
            return Ok(None);
        }
        Ok(Some(match format {
            Compression::Gzip => Self::Gzip(Box::new(GzDecoder::new(input))),
            #[cfg(feature = "compression")]
            Compression::Xz => Self::Xz(Box::new(lzma_rust2::XzReader::new(input, false))),
            #[cfg(feature = "compression")]
            Compression::Zstd => zstd::begin(input)?,
            #[cfg(feature = "compression")]
            Compression::Bzip2 => Self::Bzip2(bzip2::bufread::BzDecoder::new(input)),
            #[cfg(not(feature = "compression"))]
            _ => return Err(ErrorKind::Unsupported.into()),
        }))
    }

    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::BetweenMembers(_) => Ok(0),
            Self::Gzip(member) => member.read(out),
            #[cfg(feature = "compression")]
            Self::Xz(member) => member.read(out),
            #[cfg(feature = "compression")]
            Self::Zstd(member) => member.read(out),
            #[cfg(feature = "compression")]
            Self::Bzip2(member) => member.read(out),
        }
    }

    /// Gives the input back once the member has been read to its end.
    fn into_input(self) -> R {
        match self {
            Self::BetweenMembers(input) => input,
            Self::Gzip(member) => member.into_inner(),
            #[cfg(feature = "compression")]
            Self::Xz(member) => member.into_inner(),
            #[cfg(feature = "compression")]
            Self::Zstd(member) => member.input,
            #[cfg(feature = "compression")]
            Self::Bzip2(member) => member.into_inner(),
        }
    }
}

/// Returns whether anything follows the zeros.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let ahead = match input.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            ahead => ahead?,
        };
        match ahead.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!ahead.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.read_members(out).map_err(|error| {
            let state = match error.kind() {
                _ if error.raw_os_error().is_some() => return error,
                // An outer layer of compression has described its fault already.
                _ if error.get_ref().is_some_and(|inner| inner.is::<Error>()) => return error,
                // The xz decoder gives this kind to some damage.
                ErrorKind::Other if self.format == Compression::Xz => "damaged",
                ErrorKind::UnexpectedEof => "truncated",
                ErrorKind::InvalidInput | ErrorKind::InvalidData | ErrorKind::Unsupported => {
                    "damaged"
                }
                _ => return error,
            };
            let name = self.format.name();
            let name = name.split_once(' ').map_or(name, |(_article, name)| name);
            let cause = format!("is a {state} {name}. Copy or compress it again");
            io::Error::other(Error::Malformed(cause))
        })
    }
}

/// `ruzstd` decodes the blocks of one frame. Skippable frames and the checksum are left to its caller.
#[cfg(feature = "compression")]
mod zstd {
    use std::error::Error;
    use std::io::{self, BufRead, ErrorKind, Read};
    use std::iter;

    use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
    use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

    use super::State;

    /// `zstd --long=31` writes windows of this size.
    const LARGEST_WINDOW: u64 = 1 << 31;

    pub struct Frame<R> {
        pub input: R,
        decoder: FrameDecoder,
    }

    pub(super) fn begin<R: BufRead>(mut input: R) -> io::Result<State<R>> {
        let mut decoder = FrameDecoder::new();
        decoder.set_max_window_size(LARGEST_WINDOW);
        match decoder.init(&mut input) {
            Ok(()) => Ok(State::Zstd(Box::new(Frame { input, decoder }))),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let length = u64::from(length);
                if io::copy(&mut input.by_ref().take(length), &mut io::sink())? < length {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
                Ok(State::BetweenMembers(input))
            }
            Err(error) => Err(cause_of(&error)),
        }
    }

    impl<R: Read> Read for Frame<R> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            let decoder = &mut self.decoder;
            while decoder.can_collect() == 0 && !decoder.is_finished() {
                decoder
                    .decode_blocks(&mut self.input, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(|error| cause_of(&error))?;
            }
            let stated = decoder.get_checksum_from_data();
            if decoder.can_collect() == 0
                && stated.is_some_and(|stated| Some(stated) != decoder.get_calculated_checksum())
            {
                return Err(ErrorKind::InvalidData.into());
            }
            decoder.read(out)
        }
    }

    /// Finds the failure to read that lies behind a decoder's error. Any other error is damage.
    fn cause_of(error: &(dyn Error + 'static)) -> io::Error {
        let mut causes = iter::successors(Some(error), |&error| error.source());
        match causes.find_map(|cause| cause.downcast_ref::<io::Error>()) {
            Some(cause) if cause.kind() == ErrorKind::UnexpectedEof => cause.kind().into(),
            cause => cause
                .and_then(io::Error::raw_os_error)
                .map_or(ErrorKind::InvalidData.into(), io::Error::from_raw_os_error),
        }
    }
}
