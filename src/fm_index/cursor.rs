//! Backward search, one byte at a time.

use core::fmt;
use core::iter::FusedIterator;

use super::locate::Matches;
use super::{FmIndex, Match};

/// The matches of a pattern that grows at its front: see [`FmIndex::cursor`].
///
/// A cursor is a small value, and [`prepend`](Self::prepend) leaves it as it is. So a search can go back
/// to an earlier cursor and try another byte, which is how to allow mismatches.
///
/// This finds the longest end of a query that occurs in the text:
///
/// ```
/// let index = pareto_bits::FmIndex::new(b"abracadabra")?;
/// let (mut cursor, mut len) = (index.cursor(), 0);
/// for &byte in b"arcade cada".iter().rev() {
///     let longer = cursor.prepend(byte);
///     if longer.count() == 0 {
///         break;
///     }
///     (cursor, len) = (longer, len + 1);
/// }
/// assert_eq!((len, cursor.locate().next().unwrap().offset), (4, 4));
/// # Ok::<(), pareto_bits::Error>(())
/// ```
#[derive(Clone, Copy)]
#[must_use]
pub struct Cursor<'a> {
    pub(super) index: &'a FmIndex,
    /// The first row whose suffix starts with the pattern, and the row after the last.
    pub(super) rows: [usize; 2],
}

impl<'a> Cursor<'a> {
    /// The cursor of the pattern that is `byte` followed by this cursor's pattern. It takes one step.
    ///
    /// Once a pattern has no match, no longer one has any.
    #[inline]
    pub fn prepend(self, byte: u8) -> Self {
        Self {
            rows: self.index.prepend(self.rows, byte),
            ..self
        }
    }

    /// How often the pattern occurs. Constant time.
    #[inline]
    #[must_use]
    pub fn count(self) -> usize {
        self.rows[1] - self.rows[0]
    }

    /// Every match of the pattern, as [`FmIndex::locate`] gives them.
    pub fn locate(self) -> impl FusedIterator<Item = Match> + Clone + use<'a> {
        Matches::new(self.index, self.rows[0]..self.rows[1], None)
    }
}

impl fmt::Debug for Cursor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor")
            .field("count", &self.count())
            .finish_non_exhaustive()
    }
}
