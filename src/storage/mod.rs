//! The arrays that structures are made of, and the file format. `docs/format.md` has the exact layout.
//!
//! A saved structure is a *record*. Its arrays start at multiples of 64, so an opened structure can point
//! straight into the record's bytes:
//!
//! ```text
//! | header | number | number | length, padding, array | ... | padding | CRC-32 |
//! ```

mod buffer;
#[cfg(feature = "std")]
mod disk;
mod header;
mod huge_pages;
pub mod memory;
mod persist;
mod reader;
mod records;
#[cfg(feature = "std")]
pub mod save;
mod view;
mod writer;

pub use buffer::{Buffer, bytes_of};
pub use header::Version;
pub use persist::Persist;
pub use reader::Reader;
#[cfg(feature = "serde")]
pub use reader::open_owned;
pub use records::Records;
pub use view::View;
pub use writer::Writer;

use crate::Error;

/// How a structure maps to the fields of a file. Being unnameable, it also seals [`Persist`].
///
/// # Safety
/// A [`View`] ends a borrow that its structure does not show. So the structure keeps the buffers that
/// it reads in its own fields, shares none of them with its clones, and has no interior mutability.
#[allow(unsafe_code)]
pub unsafe trait Stored: Sized {
    #[doc(hidden)]
    fn write_fields(&self, out: &mut Writer<'_>);

    /// Takes the fields, which may hold anything, and never panics. All that queries rely on and that
    /// takes more than constant time is verified within [`Reader::check`], so no unchecked structure
    /// leaves this function unless an `unsafe` caller has vouched for the file.
    #[doc(hidden)]
    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error>;
}
