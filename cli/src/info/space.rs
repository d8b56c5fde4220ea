//! The space of a structure, by component.

use std::collections::BTreeMap;
use std::fmt;

use pareto_bits::Space;
use serde::ser::{Serialize, SerializeMap, Serializer};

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

pub fn bits_per_item(bytes: usize, items: usize) -> Option<f64> {
    (items > 0).then(|| bytes as f64 * 8.0 / items as f64)
}

pub struct SpaceTable {
    space: Space,
    items: usize,
    /// What the structure holds, in the singular.
    item: &'static str,
}

impl SpaceTable {
    pub fn new(space: Space, items: usize, item: &'static str) -> Self {
        Self { space, items, item }
    }

    fn components(&self) -> BTreeMap<String, usize> {
        let named = |(component, bytes): (pareto_bits::Component, _)| {
            (component.name().replace(' ', "_"), bytes)
        };
        self.space.iter().map(named).collect()
    }
}

impl Serialize for SpaceTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = self.space.total_bytes();
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("bytes", &bytes)?;
        fields.serialize_entry(
            &format!("bits_per_{}", self.item),
            &bits_per_item(bytes, self.items),
        )?;
        fields.serialize_entry("components", &self.components())?;
        fields.end()
    }
}

impl fmt::Display for SpaceTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = format!(" bits per {}", self.item);
        let width = heading.len();
        writeln!(f, "{:<14} {:>14} {heading}", "space", "bytes")?;
        let total = ("total".into(), self.space.total_bytes());
        for (name, bytes) in self.components().into_iter().chain([total]) {
            let ratio = Ratio(bits_per_item(bytes, self.items));
            writeln!(f, "{name:<14} {bytes:>14} {ratio:>width$}")?;
        }
        Ok(())
    }
}
