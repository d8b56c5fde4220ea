//! The table of kinds, and the choice among them.

use std::fmt;

use pareto_bits_input::ByteCount;
use serde::Serialize;

use super::workload::Times;
use crate::info::{Facts, Ratio};
use crate::kind::BitKind;

/// Speed may cost this many times the space of the smallest kind.
const MOST_SPACE: f64 = 2.0;
/// Times closer than this are too close to call in so short a run.
const TIE: f64 = 1.15;

#[derive(Serialize)]
pub struct Measured {
    pub kind: BitKind,
    pub bytes: usize,
    pub bits_per_bit: Option<f64>,
    pub build_ms: f64,
    #[serde(flatten)]
    pub times: Times,
}

impl Measured {
    /// The geometric mean of the rank and select times.
    fn query_ns(&self) -> f64 {
        let Times {
            rank1_ns,
            select1_ns,
            select0_ns,
            ..
        } = self.times;
        let times: Vec<f64> = [rank1_ns, select1_ns, select0_ns]
            .into_iter()
            .flatten()
            .collect();
        times.iter().product::<f64>().powf(1.0 / times.len() as f64)
    }
}

#[derive(Serialize)]
pub struct Skipped {
    pub kind: BitKind,
    pub reason: &'static str,
}

#[derive(Serialize)]
pub struct Report {
    #[serde(flatten)]
    facts: Facts,
    checked_answers: usize,
    kinds: Vec<Measured>,
    skipped: Vec<Skipped>,
    smallest: BitKind,
    fastest: BitKind,
    recommended: BitKind,
}

fn smallest<'a>(kinds: impl Iterator<Item = &'a Measured>) -> &'a Measured {
    kinds
        .min_by_key(|kind| kind.bytes)
        .expect("at least one kind was measured")
}

fn fastest<'a>(kinds: impl Iterator<Item = &'a Measured>) -> &'a Measured {
    kinds
        .min_by(|a, b| a.query_ns().total_cmp(&b.query_ns()))
        .expect("at least one kind was measured")
}

/// The fastest of the kinds that are small enough; of those that tie, the smallest.
fn recommend(kinds: &[Measured]) -> BitKind {
    let most_bytes = smallest(kinds.iter()).bytes as f64 * MOST_SPACE;
    let small = kinds.iter().filter(|kind| kind.bytes as f64 <= most_bytes);
    let most_ns = fastest(small.clone()).query_ns() * TIE;
    smallest(small.filter(|kind| kind.query_ns() <= most_ns)).kind
}

impl Report {
    pub fn new(
        facts: Facts,
        checked_answers: usize,
        kinds: Vec<Measured>,
        skipped: Vec<Skipped>,
    ) -> Self {
        Self {
            facts,
            checked_answers,
            smallest: smallest(kinds.iter()).kind,
            fastest: fastest(kinds.iter()).kind,
            recommended: recommend(&kinds),
            kinds,
            skipped,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.facts)?;
        write!(f, "{:<10} {:>10} {:>12}", "kind", "size", "bits per bit")?;
        for heading in ["build ms", "rank1 ns", "select1 ns", "select0 ns", "get ns"] {
            write!(f, " {heading:>10}")?;
        }
        for Measured {
            kind,
            bytes,
            bits_per_bit,
            build_ms,
            times,
        } in &self.kinds
        {
            let size = ByteCount(*bytes as u64).to_string();
            write!(
                f,
                "\n{kind:<10} {size:>10} {:>12} {build_ms:>10.2}",
                Ratio(*bits_per_bit)
            )?;
            for time in [
                times.rank1_ns,
                times.select1_ns,
                times.select0_ns,
                times.get_ns,
            ] {
                match time {
                    Some(time) => write!(f, " {time:>10.1}")?,
                    None => write!(f, " {:>10}", "-")?,
                }
            }
        }
        for Skipped { kind, reason } in &self.skipped {
            write!(f, "\n{kind:<10} skipped: {reason}")?;
        }
        writeln!(
            f,
            "\n\nEach kind's {} answers agree with a scan.",
            self.checked_answers
        )?;
        writeln!(
            f,
            "Smallest: {}. Fastest at rank and select: {}.",
            self.smallest, self.fastest
        )?;
        writeln!(
            f,
            "Recommended: --kind {}. No kind within twice the smallest size is clearly faster.",
            self.recommended
        )?;
        let quick = fastest(self.kinds.iter());
        let pick = self.kinds.iter().find(|kind| kind.kind == self.recommended);
        match pick.filter(|pick| pick.query_ns() > quick.query_ns() * TIE) {
            Some(pick) => writeln!(
                f,
                "If you can spare {}, --kind {} is {:.1} times as fast, at {:.1} times the size.",
                ByteCount(quick.bytes as u64),
                quick.kind,
                pick.query_ns() / quick.query_ns(),
                quick.bytes as f64 / pick.bytes.max(1) as f64,
            ),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use BitKind::{Compressed, Dense, Fast};

    fn measured(kind: BitKind, bytes: usize, ns: f64) -> Measured {
        let times = Times {
            rank1_ns: Some(ns),
            select1_ns: Some(ns),
            select0_ns: None,
            get_ns: None,
        };
        Measured {
            kind,
            bytes,
            bits_per_bit: None,
            build_ms: 0.0,
            times,
        }
    }

    #[test]
    fn speed_wins_until_it_costs_twice_the_space() {
        assert_eq!(
            recommend(&[measured(Dense, 200, 5.0), measured(Compressed, 100, 50.0)]),
            Dense
        );
        assert_eq!(
            recommend(&[measured(Dense, 201, 5.0), measured(Compressed, 100, 50.0)]),
            Compressed
        );
    }

    #[test]
    fn a_tie_goes_to_the_smaller() {
        assert_eq!(
            recommend(&[measured(Fast, 130, 10.0), measured(Dense, 103, 11.0)]),
            Dense
        );
        assert_eq!(
            recommend(&[measured(Fast, 130, 10.0), measured(Dense, 103, 12.0)]),
            Fast
        );
    }
}
