use super::FmIndex;
use super::bwt::{AnyTree, Bwt, SEPARATOR, SentinelRow, with_tree};
use super::documents::Documents;
use super::qgram_table::QgramTable;
use super::samples::Samples;
use crate::error::require;
use crate::storage::{Reader, Stored, Writer};
use crate::{Error, Kind, Persist};

impl Persist for FmIndex {
    const KIND: Kind = Kind::FmIndex;
}

// SAFETY: it holds its buffers in plain fields, and so do its parts.
#[allow(unsafe_code)]
unsafe impl Stored for FmIndex {
    fn write_fields(&self, out: &mut Writer<'_>) {
        out.number(self.bwt.ignores_case.into());
        out.number(self.bwt.sentinel.0);
        with_tree!(&self.bwt.tree, |tree| tree.write(out));
        self.documents.write(out);
        self.samples.write(out);
        self.table.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let flags = input.number()?;
        require(flags <= 1, "an unknown flag is set")?;
        let ignores_case = flags == 1;
        let sentinel = SentinelRow(input.number()?);
        let tree = AnyTree::read(input)?;
        let len = tree.shape().len();
        require(
            sentinel.0 <= len,
            "the row of the whole text does not exist",
        )?;
        let documents = Documents::read(input, len, tree.shape().frequency(SEPARATOR))?;
        Ok(Self {
            bwt: Bwt::new(tree, sentinel, ignores_case)?,
            samples: Samples::read(input, len)?,
            table: QgramTable::read(input, documents.rows(), ignores_case)?,
            documents,
        })
    }
}
