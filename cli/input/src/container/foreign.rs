//! Common formats that are not read, and how to convert each.

use super::is_text;
use crate::Error;

pub(crate) struct Foreign {
    pub name: &'static str,
    /// What the file starts with, in any of its versions.
    magics: &'static [&'static [u8]],
    advice: &'static str,
}

const fn foreign(
    name: &'static str,
    magics: &'static [&'static [u8]],
    advice: &'static str,
) -> Foreign {
    Foreign {
        name,
        magics,
        advice,
    }
}

const EXPORT: &str = "Export the column as CSV, or as a NumPy .npy file";

pub(super) const GZIP: Foreign = foreign(
    "compressed with gzip",
    &[b"\x1f\x8b"],
    "Pipe it through `gzip -dc`, and read `-`",
);
const RICH_TEXT: Foreign = foreign("rich text", &[b"{\\rtf"], "Save it as plain text");
const PDF: Foreign = foreign(
    "a PDF document",
    &[b"%PDF-"],
    "Save its numbers as plain text",
);
/// Its magic follows the name of the first file.
const TAR: Foreign = foreign(
    "a tar archive",
    &[b"ustar"],
    "Unpack it with `tar -xf`, and read the file in it",
);
const TAR_MAGIC_AT: usize = 257;

#[rustfmt::skip]
const BINARY: [Foreign; 17] = [
    GZIP,
    foreign("compressed with xz", &[b"\xfd7zXZ"], "Pipe it through `xz -dc`, and read `-`"),
    foreign("compressed with bzip2", &[b"BZh"], "Pipe it through `bzip2 -dc`, and read `-`"),
    foreign("compressed with zstd", &[b"\x28\xb5\x2f\xfd"], "Pipe it through `zstd -dc`, and read `-`"),
    foreign("compressed with lz4", &[b"\x04\x22\x4d\x18"], "Pipe it through `lz4 -dc`, and read `-`"),
    foreign("a 7-Zip archive", &[b"7z\xbc\xaf\x27"], "Unpack it with `7z x`, and read the file in it"),
    foreign(
        "a zip archive, as .xlsx, .ods and .npz files are too",
        &[b"PK\x03\x04", b"PK\x05\x06"],
        "Save a spreadsheet as CSV; otherwise unpack it with `unzip`, and read the file in it",
    ),
    foreign("an Excel .xls or other Office file", &[b"\xd0\xcf\x11\xe0"], "Save it as CSV"),
    foreign("a Parquet file", &[b"PAR1"], "Convert it to CSV, as with `pandas.read_parquet(FILE).to_csv(NEW)`"),
    foreign("an Arrow or Feather file", &[b"ARROW1", b"FEA1"], "Convert it to CSV, as with `pandas.read_feather(FILE).to_csv(NEW)`"),
    foreign("an ORC or Avro file", &[b"ORC", b"Obj\x01"], EXPORT),
    foreign("an HDF5 or NetCDF file", &[b"\x89HDF", b"CDF\x01", b"CDF\x02"], EXPORT),
    foreign("an SQLite database", &[b"SQLite format 3"], "Pipe `sqlite3 -csv FILE 'SELECT ...'` into this command, and read `-`"),
    foreign("a Python pickle", &[b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"], EXPORT),
    foreign("an R data file", &[b"X\n\0\0\0", b"RDX2\n", b"RDX3\n"], "Save the vector with `write.csv`"),
    foreign("a MATLAB file", &[b"MATLAB "], "Save the vector with `writematrix`"),
    foreign("an image", &[b"\x89PNG", b"\xff\xd8\xff", b"GIF8"], "Save its pixels as a NumPy .npy file of booleans"),
];

pub(crate) fn recognise(head: &[u8]) -> Option<&'static Foreign> {
    let starts =
        |head: &[u8], foreign: &Foreign| foreign.magics.iter().any(|magic| head.starts_with(magic));
    if let Some(document) = [&RICH_TEXT, &PDF]
        .into_iter()
        .find(|kind| starts(head, kind))
    {
        return Some(document);
    }
    if starts(head.get(TAR_MAGIC_AT..).unwrap_or_default(), &TAR) && !is_text(head) {
        return Some(&TAR);
    }
    // A title in any code page may start with `PAR1`, but goes on without control characters.
    BINARY
        .iter()
        .find(|kind| starts(head, kind) && !is_text(head))
}

impl Foreign {
    pub fn error(&self) -> Error {
        Error::Malformed(format!("is {}. {}", self.name, self.advice))
    }
}
