//! Finds the place of a missing value in a list of bits, where skipping it would move the rest.
//!
//! Strings like `0110` have no cells, so nothing can be missing between them but a `""`.

use super::wrapping::Rows;
use crate::cells::lexer::Gap;
use crate::cells::skipped::{Emptiness, EmptyRows, Skipped};
use crate::{Error, Note};

pub(super) struct Missing {
    /// There is a header, or the user has spoken of one.
    is_from_table: bool,
    /// The empty rows above the current row, which are judged once its width is known.
    pub above_row: Option<EmptyRows>,
}

impl Missing {
    pub fn new(is_from_table: bool) -> Self {
        Self {
            is_from_table,
            above_row: None,
        }
    }

    /// Whether a cell is empty before the second or a later bit of a line.
    #[inline]
    pub fn is_in(gap: &Gap, line_lead: &Gap, rows: &Rows) -> bool {
        let (is_doubled, also_leads) = match gap.mark {
            Some(mark) => (gap.marks > 1, mark != b'|' && line_lead.mark == Some(mark)),
            None => (gap.tabs > 1, gap.tabs > 0 && line_lead.tabs > 0),
        };
        (is_doubled || also_leads) && !rows.has_bit_string()
    }

    /// Judges any empty row above the row that is about to end.
    #[inline]
    pub fn end_row(
        &mut self,
        trail: &Gap,
        rows: &Rows,
        skipped: &mut Skipped,
    ) -> Result<(), Error> {
        if rows.row.width == 0 {
            return Ok(());
        }
        let Some(above) = self.above_row.take() else {
            return skipped.row_of_bits(None, false);
        };
        let has_cells = !rows.has_bit_string();
        let is_column = has_cells && rows.row.width.max(rows.widest) == 1 && trail.marks == 0;
        let could_be_bit = match above.emptiness {
            Emptiness::Quotes => true,
            // Above the first of some wide rows, it is a spreadsheet's spacing below a title.
            Emptiness::Separators => has_cells && (rows.count > 0 || rows.row.width == 1),
            // Bare digits without a header are bit text, in which blank lines are spacing.
            Emptiness::Blank => is_column && (self.is_from_table || rows.has_spelled_bit()),
        };
        if is_column && !could_be_bit {
            skipped.note_once(Note::BlankAmongBits(above.line));
        }
        skipped.row_of_bits(Some(above), could_be_bit)
    }
}
