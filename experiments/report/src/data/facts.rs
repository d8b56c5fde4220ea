//! What the templates may say about a run: where it ran, and why its timings may deserve caution.

use std::collections::BTreeMap;

use pareto_bits_samples::unstable::{ContestantId, Profile};
use pareto_bits_samples::{Conditions, CoreKind, Machine, Origin, OtherBuild, Run};
use serde::Serialize;

use super::Measured;

#[derive(Serialize)]
pub struct Facts<'a> {
    /// The machine's folder among the results.
    name: &'a str,
    machine: String,
    hardware: &'a Machine,
    software: &'a Run,
    conditions: &'a Conditions,
    cores: &'a [CoreKind],
    builds: &'a [OtherBuild],
    /// The paper's main input or the nearest to it, and the length of the sweep over densities.
    main_input: Option<String>,
    main_density: Option<String>,
    sweep_length: Option<String>,
    is_apple_silicon: bool,
    is_of_first_layout: bool,
    has_sdsl: bool,
    has_skipped: bool,
    typical_deviation: Option<f64>,
    void_samples: usize,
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

    pub fn facts(&self) -> Facts<'_> {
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
        Facts {
            name: &self.machine_name,
            machine: self.machine_label(),
            hardware: &data.machine,
            software: &data.run,
            conditions: &data.conditions,
            cores: &data.cores,
            builds: &data.builds,
            main_input: self.focus().map(|case| case.label()),
            main_density: self.focus().map(|case| case.density_label()),
            sweep_length: self.density_sweep().pop().map(|case| case.size_label()),
            is_apple_silicon: data.machine.is_apple_silicon(),
            is_of_first_layout: data.schedule.is_empty() && !data.timings.is_empty(),
            has_sdsl: self.has_timed(ContestantId::SDSL_PLAIN),
            has_skipped: !data.skipped.is_empty(),
            typical_deviation: self.typical_deviation(),
            void_samples: data.paged.len(),
            samples: data.timings.len(),
            slowed,
            absent,
        }
    }
}
