//! Common formats that are not read, and how to convert each.

use super::is_text;
use crate::Error;
use Storage::{Opaque, Plain};

pub(super) struct Foreign {
    pub name: &'static str,
    /// What the file starts with, in any of its versions.
    magics: &'static [&'static [u8]],
    pub storage: Storage,
    /// How to get a list of numbers out of it.
    advice: &'static str,
}

/// How a format stores any text that it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    /// The text is compressed, encoded or divided among inner files, so a search of the file's own
    /// bytes would give wrong answers.
    Opaque,
    /// The text stands in the file as it is, or the format holds none.
    Plain,
}

const fn foreign(
    name: &'static str,
    magics: &'static [&'static [u8]],
    storage: Storage,
    advice: &'static str,
) -> Foreign {
    Foreign {
        name,
        magics,
        storage,
        advice,
    }
}

const EXPORT: &str = "Export the column as CSV, or as a NumPy .npy file";
const UNPACK: &str = "Unpack it, and read the file in it";

/// These formats may start without a control character.
#[rustfmt::skip]
const DOCUMENTS: &[Foreign] = &[
    foreign("rich text", &[b"{\\rtf"], Plain, "Save it as plain text"),
    foreign("a PDF document", &[b"%PDF-"], Opaque, "Save its numbers as plain text"),
];

/// Its magic follows the name of the first file.
#[rustfmt::skip]
const TAR: Foreign = foreign("a tar archive", &[b"ustar"], Opaque, "Unpack it with `tar -xf`, and read the file in it");
const TAR_MAGIC_AT: usize = 257;

#[rustfmt::skip]
const BINARY: &[Foreign] = &[
    foreign("compressed with gzip", &[b"\x1f\x8b"], Opaque, "Pipe it through `gzip -dc`, and read `-`"),
    // These three are unpacked before this table is asked, unless the feature `compression` is off.
    foreign("compressed with xz", &[b"\xfd7zXZ"], Opaque, "Pipe it through `xz -dc`, and read `-`"),
    foreign("compressed with bzip2", &[b"BZh"], Opaque, "Pipe it through `bzip2 -dc`, and read `-`"),
    foreign("compressed with zstd", &[b"\x28\xb5\x2f\xfd"], Opaque, "Pipe it through `zstd -dc`, and read `-`"),
    foreign("compressed with lz4", &[b"\x04\x22\x4d\x18", b"\x02\x21\x4c\x18"], Opaque, "Pipe it through `lz4 -dc`, and read `-`"),
    foreign("compressed with lzip or lzma", &[b"LZIP\x01", b"\x5d\0\0\x80\0", b"\x5d\0\0\0\x04"], Opaque, "Pipe it through `xz -dc`, and read `-`"),
    foreign("compressed with compress", &[b"\x1f\x9d\x90"], Opaque, "Pipe it through `gzip -dc`, and read `-`"),
    foreign("compressed with lzop or Snappy", &[b"\x89LZO", b"\xff\x06\0\0sNaPpY"], Opaque, UNPACK),
    foreign("a 7-Zip archive", &[b"7z\xbc\xaf\x27"], Opaque, "Unpack it with `7z x`, and read the file in it"),
    foreign("a RAR archive", &[b"Rar!\x1a\x07"], Opaque, UNPACK),
    foreign("a Debian or RPM package", &[b"!<arch>\ndebian", b"\xed\xab\xee\xdb"], Opaque, UNPACK),
    foreign(
        "a zip archive, as .xlsx, .docx, .ods and .npz files are too",
        &[b"PK\x03\x04", b"PK\x05\x06"],
        Opaque,
        "Save a spreadsheet as CSV; otherwise unpack it with `unzip`, and read the file in it",
    ),
    foreign("an Excel .xls or other Office file", &[b"\xd0\xcf\x11\xe0"], Opaque, "Save it as CSV"),
    foreign("a Parquet file", &[b"PAR1"], Opaque, "Convert it to CSV, as with `pandas.read_parquet(FILE).to_csv(NEW)`"),
    foreign("an Arrow or Feather file", &[b"ARROW1", b"FEA1"], Opaque, "Convert it to CSV, as with `pandas.read_feather(FILE).to_csv(NEW)`"),
    foreign("an ORC or Avro file", &[b"ORC", b"Obj\x01"], Opaque, EXPORT),
    foreign("an HDF5 or NetCDF file", &[b"\x89HDF", b"CDF\x01", b"CDF\x02"], Opaque, EXPORT),
    foreign("a BAM, CRAM or BCF file", &[b"BAM\x01", b"CRAM\x02", b"CRAM\x03", b"BCF\x02"], Opaque, EXPORT),
    foreign("a 2bit or SRA file", &[b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43", b"NCBI.sra"], Opaque, EXPORT),
    foreign("an SQLite database", &[b"SQLite format 3"], Plain, "Pipe `sqlite3 -csv FILE 'SELECT ...'` into this command, and read `-`"),
    foreign("a Python pickle", &[b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"], Plain, EXPORT),
    foreign("an R data file", &[b"X\n\0\0\0", b"RDX2\n", b"RDX3\n"], Plain, "Save the vector with `write.csv`"),
    foreign("a MATLAB file", &[b"MATLAB "], Plain, "Save the vector with `writematrix`"),
    foreign("an image", &[b"\x89PNG", b"\xff\xd8\xff", b"GIF8"], Plain, "Save its pixels as a NumPy .npy file of booleans"),
];

pub(super) fn recognise(head: &[u8]) -> Option<&'static Foreign> {
    let starts =
        |head: &[u8], format: &Foreign| format.magics.iter().any(|magic| head.starts_with(magic));
    let find = |formats: &'static [Foreign]| formats.iter().find(|format| starts(head, format));
    let is_tar = starts(head.get(TAR_MAGIC_AT..).unwrap_or_default(), &TAR);
    let binary = if is_tar { Some(&TAR) } else { find(BINARY) };
    // A title in any code page may start with `PAR1`, but goes on without control characters.
    find(DOCUMENTS).or(binary.filter(|_| !is_text(head)))
}

impl Foreign {
    pub fn error(&self) -> Error {
        Error::Malformed(format!("is {}. {}", self.name, self.advice))
    }
}
