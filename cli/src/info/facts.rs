//! A list of facts, each with its line for people and its fields for JSON.

use std::f64::consts::LN_2;
use std::fmt::{self, Display};

use pareto_bits_input::ByteCount;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::space::Ratio;

#[derive(Default)]
pub struct Facts {
    lines: String,
    fields: Vec<(&'static str, Value)>,
}

impl Facts {
    /// Adds a line with this label and text, and the fields that say the same.
    pub fn with(
        mut self,
        label: &str,
        text: impl Display,
        fields: impl IntoIterator<Item = (&'static str, Value)>,
    ) -> Self {
        self.lines += &format!("{label:<8} {text}\n");
        self.with_fields(fields)
    }

    /// Adds fields that have no line.
    pub fn with_fields(mut self, fields: impl IntoIterator<Item = (&'static str, Value)>) -> Self {
        self.fields.extend(fields);
        self
    }

    /// Adds what can be said of `len` bits with this many ones, whatever structure holds them.
    pub fn with_bits(self, len: usize, ones: usize) -> Self {
        let share = |count: usize| count as f64 / len.max(1) as f64;
        // The share of the rarer bit keeps its precision in very long vectors.
        let rare = share(ones.min(len - ones));
        let entropy = if rare > 0.0 {
            (-rare * rare.ln() - (1.0 - rare) * (-rare).ln_1p()) / LN_2
        } else {
            0.0
        };
        let bound = ByteCount((entropy * len as f64 / 8.0).ceil() as u64);
        let (percent, per_bit) = (Ratio(Some(share(ones) * 100.0)), Ratio(Some(entropy)));
        self.with("length", format!("{len} bits"), [("len", json!(len))])
            .with(
                "ones",
                format!("{ones} ({percent}%)"),
                [
                    ("ones", json!(ones)),
                    ("zeros", json!(len - ones)),
                    ("density", json!(share(ones))),
                ],
            )
            .with(
                "entropy",
                format!("{per_bit} bits per bit, {bound} in all (zero-order)"),
                [("entropy", json!(entropy))],
            )
    }
}

impl Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines)
    }
}

impl Serialize for Facts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields.iter().map(|(name, value)| (name, value)))
    }
}
