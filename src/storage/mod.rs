//! The arrays that structures are made of, and the file format, as `docs/format.md` describes it.

mod buffer;
#[cfg(feature = "std")]
mod disk;
mod header;
mod persist;
mod reader;
mod view;
mod writer;

pub use buffer::{Buffer, bytes_of};
pub use persist::Persist;
pub use reader::Reader;
pub use view::View;
pub use writer::Writer;

use crate::Error;

/// How a structure maps to the fields of a file. Being unnameable, it also seals [`Persist`].
///
/// A structure may reach the file's memory only through its `Buffer`s, and may have no interior
/// mutability: a [`View`] relies on both.
pub trait Stored: Sized {
    #[doc(hidden)]
    fn write_fields<'a>(&'a self, out: &mut Writer<'a>);

    /// Takes the fields in constant time. The result must not be queried before `check_fields` has
    /// passed, unless the caller vouches for the file.
    #[doc(hidden)]
    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error>;

    /// Verifies all that queries rely on. It must itself rely on nothing, and never panic.
    #[doc(hidden)]
    fn check_fields(&self) -> Result<(), Error>;
}
