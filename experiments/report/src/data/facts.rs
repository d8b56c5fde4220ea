//! What the templates may say about a run: where it ran, and why its timings may deserve caution.

use std::collections::BTreeMap;

use pareto_bits_samples::Origin;
use pareto_bits_samples::unstable::{ContestantId, Profile};
use serde::Serialize;

use super::Measured;

/// A run is noisy when its typical series deviates by more than this share of its median.
const NOISY: f64 = 0.05;

/// A warning is due when more than one sample in this many paged.
const MANY_PAGED: usize = 100;

#[derive(Serialize)]
pub struct Facts {
    /// The machine's folder among the results.
    name: String,
    machine: String,
    kernel: String,
    default_kernel: Option<String>,
    commit: String,
    is_apple_silicon: bool,
    is_quick: bool,
    is_of_first_layout: bool,
    is_on_battery: bool,
    is_in_low_power_mode: bool,
    has_sdsl: bool,
    has_skipped: bool,
    /// The typical deviation, if the run was noisy.
    noise_percent: Option<u32>,
    /// The void samples, if there were many.
    paged: Option<usize>,
    samples: usize,
    /// The rivals that ran without a fast path, by the name of that path.
    slowed: BTreeMap<String, Vec<String>>,
    /// The rivals that should have run, and could not.
    absent: Vec<String>,
}

impl Measured {
    pub fn machine_label(&self) -> String {
        let machine = &self.dataset.machine;
        let quick = if self.dataset.run.quick {
            ", quick run"
        } else {
            ""
        };
        format!("{} ({}, {}{quick})", machine.cpu, machine.arch, machine.os)
    }

    /// The median, over all series of queries, of the standard deviation as a share of the median.
    pub fn typical_deviation(&self) -> Option<f64> {
        let of_queries = self.series.iter().filter(|(key, _)| !key.query.is_build());
        let summaries = of_queries
            .map(|(_, series)| series.summary)
            .filter(|summary| summary.count > 1);
        let mut shares =
            Vec::from_iter(summaries.map(|summary| summary.deviation / summary.median));
        shares.sort_by(f64::total_cmp);
        shares.get(shares.len() / 2).copied()
    }

    /// The fast path that a rival had to do without on this machine.
    pub fn lack_of(&self, who: ContestantId) -> Option<&str> {
        let lack = self.profile(who).lacks_on_arm64.as_deref();
        lack.filter(|_| self.dataset.machine.arch == "aarch64")
    }

    pub fn facts(&self) -> Facts {
        let data = &self.dataset;
        let (mut slowed, mut absent): (BTreeMap<_, Vec<_>>, _) = (BTreeMap::new(), Vec::new());
        for Profile { id, label, .. } in data
            .contestants
            .iter()
            .filter(|profile| profile.origin == Origin::Rival)
        {
            if !self.has_timed(*id) {
                let was_skipped = data.skipped.iter().any(|skip| skip.contestant == Some(*id));
                absent.extend(was_skipped.then(|| label.clone()));
            } else if let Some(lack) = self.lack_of(*id) {
                slowed
                    .entry(lack.to_owned())
                    .or_default()
                    .push(label.clone());
            }
        }
        let noise = self.typical_deviation().filter(|&share| share > NOISY);
        Facts {
            name: self.machine_name.clone(),
            machine: self.machine_label(),
            kernel: data.run.kernel.clone(),
            default_kernel: data.run.default_kernel.clone(),
            commit: data.run.commit.clone(),
            is_apple_silicon: data.machine.is_apple_silicon(),
            is_quick: data.run.quick,
            is_of_first_layout: data.schedule.is_empty() && !data.timings.is_empty(),
            is_on_battery: data.conditions.on_battery == Some(true),
            is_in_low_power_mode: data.conditions.low_power_mode == Some(true),
            has_sdsl: self.has_timed(ContestantId::SDSL_PLAIN),
            has_skipped: !data.skipped.is_empty(),
            noise_percent: noise.map(|share| (share * 100.0).round() as u32),
            paged: Some(data.paged.len()).filter(|paged| paged * MANY_PAGED > data.timings.len()),
            samples: data.timings.len(),
            slowed,
            absent,
        }
    }
}
