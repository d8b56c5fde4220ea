use super::select::SelectSamples;
use super::{WaveletTree, WideTree, with_wide_tree};
use crate::error::require;
use crate::storage::{Reader, Stored, Writer};
use crate::{Error, Kind, Persist};

impl Persist for WaveletTree {
    const KIND: Kind = Kind::WaveletTree;
}

// SAFETY: it holds its buffers in plain fields, and so do its parts.
#[allow(unsafe_code)]
unsafe impl Stored for WaveletTree {
    fn write_fields(&self, out: &mut Writer<'_>) {
        with_wide_tree!(&self.tree, |tree| tree.write(out));
        self.samples.write(out);
    }

    fn read_fields(input: &mut Reader<'_>) -> Result<Self, Error> {
        let ways = input.number()?;
        let tree = WideTree::read(input, ways)?;
        require(
            tree.shape().frequencies().len() <= 256,
            "a symbol is no byte",
        )?;
        let samples = SelectSamples::read(input, tree.shape())?;
        input.check(|| {
            require(
                samples == with_wide_tree!(&tree, |tree| SelectSamples::new(tree))?,
                "the select samples do not match the digits",
            )
        })?;
        Ok(Self { tree, samples })
    }
}
