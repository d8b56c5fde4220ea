//! A plain table of medians, for tuning. The report program makes the published ones.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use anyhow::Result;
use pareto_bits_samples::Build;
use pareto_bits_samples::unstable::{Dataset, PartId, Timing};

use crate::queries::{Operation, Series};
use crate::roster::Variant;

fn cell_of(row: &Timing) -> Result<(Variant, Series)> {
    let (contestant, build) = (row.contestant.id().parse()?, row.build);
    let (operation, mode) = (row.operation.id().parse()?, row.mode.id().parse()?);
    Ok((Variant { contestant, build }, Series { operation, mode }))
}

pub fn write_medians(samples: &Dataset, out: &mut impl Write) -> io::Result<()> {
    for input in &samples.inputs {
        let mut rows: BTreeMap<Variant, BTreeMap<Series, Vec<f64>>> = BTreeMap::new();
        for row in samples
            .valid_timings()
            .filter(|row| row.input == input.name)
        {
            let (variant, series) = cell_of(row).map_err(io::Error::other)?;
            let is_build = series.operation == Operation::Build;
            let times = rows.entry(variant).or_default().entry(series).or_default();
            times.push(row.nanos_each() / if is_build { 1000.0 } else { 1.0 });
        }
        let columns: BTreeSet<Series> = rows.values().flat_map(BTreeMap::keys).copied().collect();
        let heading = |name: fn(&Series) -> &str| -> String {
            let names = columns.iter().map(name);
            names.map(|name| format!(" {name:>13}")).collect()
        };
        let operations = heading(|series| series.operation.id().id());
        let modes = heading(|series| series.mode.id().id());
        let title = format!("{}: median ns for a query, µs for a build", input.name);
        writeln!(out, "\n{title}\n{:>35}{operations}", "bits")?;
        writeln!(out, "{:>35}{modes}", "each")?;
        for (Variant { contestant, build }, mut times) in rows {
            let heap = samples.space.iter().find(|size| {
                (&size.input, size.contestant, size.part)
                    == (&input.name, contestant.id, PartId::HEAP)
            });
            let space =
                heap.map(|size| format!("{:.4}", size.bytes as f64 * 8.0 / input.len as f64));
            let name = if build == Build::Native {
                contestant.to_string()
            } else {
                format!("{contestant} ({build})")
            };
            write!(out, "{name:<26} {:>8}", space.unwrap_or_default())?;
            for series in &columns {
                let time = times.get_mut(series).map(|times| median(times));
                let time = time.map_or("-".to_owned(), |time| format!("{time:.2}"));
                write!(out, " {time:>13}")?;
            }
            writeln!(out)?;
        }
    }
    Ok(())
}

/// Says once what was left out for each reason.
pub fn write_skipped(samples: &Dataset, out: &mut impl Write) -> io::Result<()> {
    let mut by_reason: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for row in &samples.skipped {
        let who = row
            .contestant
            .and_then(|id| Some(samples.profile(id)?.label.as_str()))
            .or(row.input.as_deref());
        by_reason.entry(&row.reason).or_default().extend(who);
    }
    for (reason, who) in by_reason {
        writeln!(out, "Left out {}: {reason}", Vec::from_iter(who).join(", "))?;
    }
    Ok(())
}

fn median(values: &mut [f64]) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
