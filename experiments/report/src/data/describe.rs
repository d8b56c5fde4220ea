//! A run in words: where it ran, and why its timings may deserve caution.

use pareto_bits_samples::Operation;

use super::Measured;
use crate::format;

/// A run is noisy when its typical series deviates by more than this share of its median.
const NOISY: f64 = 0.05;

impl Measured {
    pub fn machine_label(&self) -> String {
        let machine = &self.samples.machine;
        let quick = if self.samples.run.quick {
            ", quick run"
        } else {
            ""
        };
        format!("{} ({}, {}{quick})", machine.cpu, machine.arch, machine.os)
    }

    /// The median, over all series of queries, of the standard deviation as a share of the median.
    pub fn typical_spread(&self) -> Option<f64> {
        let mut spreads: Vec<f64> = self
            .times
            .iter()
            .filter(|(key, summary)| key.query.operation != Operation::Build && summary.count > 1)
            .map(|(_, summary)| summary.deviation / summary.median)
            .collect();
        spreads.sort_by(f64::total_cmp);
        spreads.get(spreads.len() / 2).copied()
    }

    pub fn cautions(&self) -> Vec<String> {
        let mut cautions = Vec::new();
        if self.samples.run.quick {
            cautions.push(
                "This is a quick run: its timings show only that the pipeline works.".to_owned(),
            );
        }
        if let Some(spread) = self.typical_spread().filter(|&spread| spread > NOISY) {
            cautions.push(format!(
                "The machine was noisy: repetitions typically deviate by {:.1}% of their median, and above {} \
                 small differences mean little.",
                spread * 100.0,
                format::percent(NOISY),
            ));
        }
        cautions
    }
}
