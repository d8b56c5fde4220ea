//! `pbits info`.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;
use std::fmt;
use std::path::Path;

use pareto_bits::RankSelect;
use pareto_bits_input::ByteCount;
use serde::Serialize;

use crate::failure::Failure;
use crate::kind::{BitKind, with_structure};
use crate::saved::Saved;
use crate::terminal;

pub fn run(file: &Path, json: bool) -> Result<(), Failure> {
    let saved = Saved::find(file)?;
    let kind = saved.kind;
    let info = with_structure!(kind, B => Info::of(kind, &saved.open::<B>()?));
    terminal::print(&info, json)
}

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
        (self.len > 0).then(|| bytes as f64 * 8.0 / self.len as f64)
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

/// A ratio that keeps its leading digits however small it is.
pub struct Ratio(pub Option<f64>);

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self.0 {
            None => "-".into(),
            Some(ratio) if ratio > 0.0 && ratio < 0.01 => format!("{ratio:.2e}"),
            Some(ratio) => format!("{ratio:.4}"),
        })
    }
}

#[derive(Serialize)]
struct Info {
    kind: BitKind,
    #[serde(flatten)]
    contents: Contents,
    bytes: usize,
    bits_per_bit: Option<f64>,
    components: BTreeMap<String, usize>,
}

impl Info {
    fn of(kind: BitKind, bits: &impl RankSelect) -> Self {
        let contents = Contents::new(bits.len(), bits.count_ones());
        let space = bits.space();
        Self {
            kind,
            bytes: space.total_bytes(),
            bits_per_bit: contents.bits_per_bit(space.total_bytes()),
            components: space
                .iter()
                .map(|(component, bytes)| (component.name().replace(' ', "_"), bytes))
                .collect(),
            contents,
        }
    }
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "kind     {}\n{}", self.kind, self.contents)?;
        writeln!(f, "{:<14} {:>14} {:>13}", "space", "bytes", "bits per bit")?;
        let components = self
            .components
            .iter()
            .map(|(name, &bytes)| (name.as_str(), bytes));
        for (name, bytes) in components.chain([("total", self.bytes)]) {
            writeln!(
                f,
                "{name:<14} {bytes:>14} {:>13}",
                Ratio(self.contents.bits_per_bit(bytes))
            )?;
        }
        Ok(())
    }
}
