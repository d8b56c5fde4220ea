//! A run in words: where it ran, and why its timings may deserve caution.

use std::collections::BTreeMap;

use pareto_bits_samples::{Build, Contestant, Operation};

use super::Measured;
use crate::format;

/// A run is noisy when its typical series deviates by more than this share of its median.
const NOISY: f64 = 0.05;

/// A warning is due when more than one sample in this many paged.
const MANY_PAGED: usize = 100;

impl Measured {
    pub fn machine_label(&self) -> String {
        let machine = &self.samples().machine;
        let quick = if self.samples().run.quick {
            ", quick run"
        } else {
            ""
        };
        format!("{} ({}, {}{quick})", machine.cpu, machine.arch, machine.os)
    }

    /// The native build goes by the kernel that it gave the library.
    pub fn build_label(&self, build: Build) -> String {
        match build {
            Build::Native => format!("native ({})", self.samples().run.kernel),
            _ => build.id().to_owned(),
        }
    }

    /// The median, over all series of queries, of the standard deviation as a share of the median.
    pub fn typical_spread(&self) -> Option<f64> {
        let mut spreads: Vec<f64> = self
            .times
            .iter()
            .map(|(key, series)| (key, series.summary))
            .filter(|(key, summary)| key.query.operation != Operation::Build && summary.count > 1)
            .map(|(_, summary)| summary.deviation / summary.median)
            .collect();
        spreads.sort_by(f64::total_cmp);
        spreads.get(spreads.len() / 2).copied()
    }

    pub fn cautions(&self) -> Vec<String> {
        let (conditions, paged) = (&self.recording.conditions, self.recording.paged.len());
        let when = |applies: bool, text: &str| applies.then(|| text.to_owned());
        let noise = self.typical_spread().filter(|&spread| spread > NOISY);
        let timings = self.samples().timings.len();
        [
            when(self.samples().run.quick, "This is a quick run: its timings show only that the pipeline works."),
            when(conditions.on_battery == Some(true), "The machine was on battery, which may have slowed it down."),
            when(conditions.low_power_mode == Some(true), "The Mac was in Low Power Mode, which slows its cores down."),
            (paged * MANY_PAGED > timings).then(|| {
                format!("The machine was short of memory: {paged} of {timings} samples met page faults, and are void.")
            }),
            noise.map(|spread| {
                format!(
                    "The machine was noisy: times typically vary by {:.0}% from round to round. Trust the ratios, \
                     which are taken within rounds, more than the times.",
                    spread * 100.0
                )
            }),
        ]
        .into_iter()
        .flatten()
        .collect()
    }

    /// The fast path that a rival had to do without on this machine.
    pub fn lack_of(&self, contestant: Contestant) -> Option<&'static str> {
        contestant
            .lacks_on_arm64()
            .filter(|_| self.samples().machine.arch == "aarch64")
    }

    /// Says which of these rivals ran without their fast paths, if any did.
    pub fn handicaps(&self, among: &[Contestant]) -> Option<String> {
        let mut by_lack: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for &rival in among.iter().filter(|&&rival| self.has(rival)) {
            if let Some(lack) = self.lack_of(rival) {
                by_lack.entry(lack).or_default().push(rival.label());
            }
        }
        let clauses: Vec<String> = by_lack
            .into_iter()
            .map(|(lack, rivals)| format!("{} without {lack}", format::list(rivals)))
            .collect();
        (!clauses.is_empty()).then(|| {
            format!(
                "On ARM64 some rivals lose their fast paths. This run has {}.",
                clauses.join("; ")
            )
        })
    }
}
