//! What `pbits info` says of a bit vector.

use std::f64::consts::LN_2;
use std::fmt;

use pareto_bits::RankSelect;
use pareto_bits_input::ByteCount;
use serde::Serialize;

use super::space::{Ratio, SpaceTable, bits_per_item};
use crate::kind::BitKind;

/// What can be said of the bits themselves, whatever holds them.
#[derive(Serialize)]
pub struct Contents {
    len: usize,
    ones: usize,
    zeros: usize,
    density: f64,
    /// Zero-order, in bits per bit.
    entropy: f64,
}

impl Contents {
    pub fn new(len: usize, ones: usize) -> Self {
        let share = |count: usize| count as f64 / len.max(1) as f64;
        // The rarer symbol keeps its precision in very long vectors.
        let rare = share(ones.min(len - ones));
        let nats = if rare > 0.0 {
            -rare * rare.ln() - (1.0 - rare) * (-rare).ln_1p()
        } else {
            0.0
        };
        Self {
            len,
            ones,
            zeros: len - ones,
            density: share(ones),
            entropy: nats / LN_2,
        }
    }

    pub fn bits_per_bit(&self, bytes: usize) -> Option<f64> {
        bits_per_item(bytes, self.len)
    }
}

impl fmt::Display for Contents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = ByteCount((self.entropy * self.len as f64 / 8.0).ceil() as u64);
        writeln!(f, "length   {} bits", self.len)?;
        writeln!(
            f,
            "ones     {} ({}%)",
            self.ones,
            Ratio(Some(self.density * 100.0))
        )?;
        writeln!(
            f,
            "entropy  {} bits per bit, {bound} in all (zero-order)",
            Ratio(Some(self.entropy))
        )
    }
}

#[derive(Serialize)]
pub struct Info {
    kind: BitKind,
    #[serde(flatten)]
    contents: Contents,
    #[serde(flatten)]
    space: SpaceTable,
}

impl Info {
    pub fn of(kind: BitKind, bits: &impl RankSelect) -> Self {
        Self {
            kind,
            contents: Contents::new(bits.len(), bits.count_ones()),
            space: SpaceTable::new(bits.space(), bits.len(), "bit"),
        }
    }
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "kind     {}\n{}\n{}",
            self.kind, self.contents, self.space
        )
    }
}
