//! Keeping a run within memory, by splitting the contestants of a large input into heats.

use std::collections::BTreeSet;

use pareto_bits_samples::{Machine, Subject};

use crate::host::Place;
use crate::inputs::Source;
use crate::roster::Variant;

const GIB: f64 = (1u64 << 30) as f64;

/// The bytes that a run may hold: two thirds of the machine, and never above 7.25 GiB. macOS starts
/// to compress memory early, so it gets half.
pub fn default_budget(machine: &Machine) -> u64 {
    let share = if machine.os == "macos" {
        0.5
    } else {
        2.0 / 3.0
    };
    let bytes = machine.memory_bytes.map(|bytes| bytes as f64 * share);
    bytes.unwrap_or(4.0 * GIB).min(7.25 * GIB) as u64
}

/// The bytes that these variants need together.
pub fn need(source: &Source, variants: &[Variant]) -> u64 {
    // The input, the oracle, and the temporaries of the greediest build.
    // A worker holds one more copy of the input, which for values is eight bytes each.
    let (plain_bytes, overhead, copy) = match source.kind.subject() {
        Subject::Bits => (source.len as f64 / 8.0, 3.3, 1.0),
        Subject::Symbols => (source.len as f64, 12.0, 1.0),
        Subject::Values => (source.len as f64, 18.0, 8.0),
        Subject::Corpus => (source.len as f64, 18.0, 1.0),
    };
    let places: BTreeSet<Place> = variants.iter().map(|&variant| Place::of(variant)).collect();
    let copies = places.iter().filter(|&&place| place != Place::THIS_PROCESS);
    let structures: f64 = variants
        .iter()
        .map(|variant| variant.contestant.footprint)
        .sum();
    ((overhead + copy * copies.count() as f64 + structures) * plain_bytes) as u64
}

/// Why `variant` does not fit even alone, if it does not.
pub fn shortage(source: &Source, variant: Variant, budget: u64) -> Option<String> {
    let needed = need(source, &[variant]);
    (needed > budget).then(|| {
        format!(
            "it needs {:.2} GiB of memory, and this run may use {:.2}",
            needed as f64 / GIB,
            budget as f64 / GIB
        )
    })
}

/// Splits `variants`, in order, into heats that fit. Each must fit alone.
pub fn heats(source: &Source, variants: &[Variant], budget: u64) -> Vec<Vec<Variant>> {
    if need(source, variants) <= budget {
        return vec![variants.to_vec()];
    }
    let mut heats: Vec<Vec<Variant>> = Vec::new();
    for &variant in variants {
        match heats.last_mut() {
            // A build is compared within itself, so it starts a heat of its own.
            Some(heat)
                if heat[0].build == variant.build
                    && need(source, &[heat, &[variant][..]].concat()) <= budget =>
            {
                heat.push(variant)
            }
            _ => heats.push(vec![variant]),
        }
    }
    heats
}

#[cfg(test)]
mod tests {
    use pareto_bits_samples::Build;

    use super::*;
    use crate::roster::variants;

    #[test]
    fn less_memory_means_more_heats_and_then_fewer_variants() {
        let contestants = ["dense", "vers", "sux-elias-fano"].map(|id| id.parse().unwrap());
        let variants = variants(Build::Native, contestants);
        let source = Source::uniform(8000, 50.0);
        let sizes = |budget| Vec::from_iter(heats(&source, &variants, budget).iter().map(Vec::len));
        assert_eq!([sizes(9000), sizes(7000)], [vec![3], vec![2, 1]]);
        assert_eq!(shortage(&source, variants[0], 6000), None);
        assert!(
            shortage(&source, variants[2], 6000)
                .unwrap()
                .contains("GiB")
        );
    }

    #[test]
    fn a_mac_keeps_half_of_its_memory() {
        let budget = |os: &str, gib: u64| {
            default_budget(&Machine {
                os: os.into(),
                memory_bytes: Some(gib << 30),
                ..Machine::default()
            }) >> 20
        };
        assert_eq!(
            [budget("macos", 8), budget("linux", 6), budget("macos", 64)],
            [4096, 4096, 7424]
        );
    }
}
