//! What `pbits info` says of sorted sequences, and of wavelet matrices and trees.

use std::fmt;

use pareto_bits::{EliasFano, Kind, RankSelect, WaveletMatrix, WaveletTree};
use serde::Serialize;

use super::space::{Ratio, SpaceTable};
use crate::kind::BitKind;

#[derive(Serialize)]
pub struct SortedInfo {
    kind: &'static str,
    len: usize,
    first: Option<u64>,
    last: Option<u64>,
    #[serde(flatten)]
    space: SpaceTable,
}

impl SortedInfo {
    pub fn of(values: &EliasFano) -> Self {
        Self {
            kind: Kind::EliasFano.name(),
            len: values.len(),
            first: values.get(0),
            last: values.iter().next_back(),
            space: SpaceTable::new(values.space(), values.len(), "value"),
        }
    }
}

impl fmt::Display for SortedInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "kind     {}", self.kind)?;
        writeln!(f, "length   {} values", self.len)?;
        if let (Some(first), Some(last)) = (self.first, self.last) {
            writeln!(f, "range    {first} to {last}")?;
        }
        write!(f, "\n{}", self.space)
    }
}

#[derive(Serialize)]
pub struct MatrixInfo {
    kind: &'static str,
    len: usize,
    levels: usize,
    level_kind: BitKind,
    #[serde(flatten)]
    space: SpaceTable,
}

impl MatrixInfo {
    pub fn of(level_kind: BitKind, matrix: &WaveletMatrix<impl RankSelect>) -> Self {
        Self {
            kind: Kind::Wavelet.name(),
            len: matrix.len(),
            levels: matrix.levels(),
            level_kind,
            space: SpaceTable::new(matrix.space(), matrix.len(), "symbol"),
        }
    }
}

impl fmt::Display for MatrixInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "kind     {}", self.kind)?;
        writeln!(f, "length   {} symbols", self.len)?;
        writeln!(f, "levels   {}, {}", self.levels, self.level_kind)?;
        write!(f, "\n{}", self.space)
    }
}

#[derive(Serialize)]
pub struct TreeInfo {
    kind: &'static str,
    len: usize,
    distinct: usize,
    /// Zero-order, in bits per symbol.
    entropy: f64,
    #[serde(flatten)]
    space: SpaceTable,
}

impl TreeInfo {
    pub fn of(tree: &WaveletTree) -> Self {
        let len = tree.len();
        let counts = (0..=u8::MAX)
            .map(|byte| tree.rank(byte, len))
            .filter(|&count| count > 0);
        let rarities = Vec::from_iter(counts.map(|count| len as f64 / count as f64));
        Self {
            kind: Kind::WaveletTree.name(),
            len,
            distinct: rarities.len(),
            entropy: rarities
                .iter()
                .fold(0.0, |sum, rarity| sum + rarity.log2() / rarity),
            space: SpaceTable::new(tree.space(), len, "symbol"),
        }
    }
}

impl fmt::Display for TreeInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "kind     {}", self.kind)?;
        writeln!(
            f,
            "length   {} symbols, {} distinct",
            self.len, self.distinct
        )?;
        writeln!(
            f,
            "entropy  {} bits per symbol (zero-order)",
            Ratio(Some(self.entropy))
        )?;
        write!(f, "\n{}", self.space)
    }
}
