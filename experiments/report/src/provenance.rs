//! Where and how a run was made, and what it left out.

use pareto_bits_samples::CoreKind;
use pareto_bits_samples::unstable::{Dataset, Skipped};

use crate::data::Measured;
use crate::format;
use crate::table::Table;

fn byte_size(bytes: u64) -> String {
    let (unit, name) = [(1 << 30, "GiB"), (1 << 20, "MiB"), (1 << 10, "KiB")]
        .into_iter()
        .find(|&(unit, _)| bytes >= unit)
        .unwrap_or((1, "B"));
    format!("{} {name}", format::trimmed(bytes as f64 / unit as f64, 3))
}

fn caches(levels: &[(&str, Option<u64>)]) -> Option<String> {
    let known: Vec<String> = levels
        .iter()
        .filter_map(|&(level, bytes)| Some(format!("{level} {}", byte_size(bytes?))))
        .collect();
    (!known.is_empty()).then(|| known.join(", "))
}

fn core_kind(kind: &CoreKind) -> String {
    let cores = kind.cores.map(|cores| format!("{cores} cores"));
    let facts = cores
        .into_iter()
        .chain(caches(&[("L1D", kind.l1d_bytes), ("L2", kind.l2_bytes)]));
    format!("{} ({})", kind.name, Vec::from_iter(facts).join(", "))
}

pub fn description(measured: &Measured) -> Table {
    let Dataset {
        machine,
        run,
        schedule,
        timings,
        conditions,
        cores,
        builds,
        paged,
        ..
    } = &measured.dataset;
    let yes_or_no =
        |flag: Option<bool>| flag.map(|flag| if flag { "yes" } else { "no" }.to_owned());
    // The first layout names no kinds of core.
    let efficiency = machine
        .efficiency_cores
        .filter(|_| cores.is_empty())
        .map(|cores| CoreKind {
            name: "Efficiency".to_owned(),
            cores: Some(cores),
            l1d_bytes: machine.efficiency_l1d_bytes,
            l2_bytes: machine.efficiency_l2_bytes,
        });
    let kinds: Vec<String> = cores.iter().chain(&efficiency).map(core_kind).collect();
    let builds: Vec<String> = builds
        .iter()
        .map(|other| format!("{} with the {} kernel", other.build, other.kernel))
        .collect();
    let facts = [
        ("Results", Some(measured.machine_name.clone())),
        (
            "CPU",
            Some(format!(
                "{}, {}, {} logical cores",
                machine.cpu, machine.arch, machine.cores
            )),
        ),
        (
            "Caches",
            caches(&[
                ("L1D", machine.l1d_bytes),
                ("L2", machine.l2_bytes),
                ("L3", machine.l3_bytes),
                ("line", machine.cache_line_bytes),
            ]),
        ),
        ("Kinds of core", Some(kinds.join("; "))),
        ("Memory", machine.memory_bytes.map(byte_size)),
        ("Huge pages", Some(machine.huge_pages.clone())),
        (
            "System",
            Some(format!("{}, {}", machine.os, machine.os_version)),
        ),
        ("On battery", yes_or_no(conditions.on_battery)),
        ("Low Power Mode", yes_or_no(conditions.low_power_mode)),
        ("Compiler", Some(run.rustc.clone())),
        ("Flags", Some(run.rustflags.clone())),
        ("Features", Some(run.features.clone())),
        ("Kernel", Some(run.kernel.clone())),
        (
            "Features of the default build",
            run.default_features.clone(),
        ),
        ("Other builds", Some(builds.join("; "))),
        ("SDSL", conditions.sdsl_version.clone()),
        ("C++ compiler, for SDSL", run.cxx.clone()),
        ("Rivals", Some(run.rivals.clone())),
        ("Commit", Some(run.commit.clone())),
        (
            "Date",
            Some(format!("{}, measuring for {} s", run.date, run.seconds)),
        ),
        (
            "Protocol",
            Some(format!(
                "seed {}, up to {} rounds, up to {} ms of warm-up",
                run.seed, run.repetitions, run.warm_up_ms
            )),
        ),
        (
            "Samples void through page faults",
            (!schedule.is_empty()).then(|| format!("{} of {}", paged.len(), timings.len())),
        ),
        (
            "Load average at the start",
            run.load_average.map(|load| format!("{load:.2}")),
        ),
        (
            "Typical standard deviation",
            measured
                .typical_deviation()
                .map(|spread| format!("{:.1}% of the median", spread * 100.0)),
        ),
    ];
    let known = facts
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.filter(|value| !value.is_empty())?)));
    Table::over(known)
        .column("Item", |&(name, _)| name)
        .prose("Value", |(_, value)| value.clone())
        .named("machine", "The machine and the run")
}

fn some_of(inputs: &[&str]) -> String {
    const MOST: usize = 6;
    match inputs.split_at_checked(MOST) {
        Some((first, rest)) if rest.len() > 1 => {
            format!("{} and {} others", first.join(", "), rest.len())
        }
        _ => inputs.join(", "),
    }
}

/// Skips that differ only in their input share a row.
pub fn skipped(run: &Measured) -> Table {
    let mut groups: Vec<(Skipped, Vec<&str>)> = Vec::new();
    for skip in &run.dataset.skipped {
        let key = Skipped {
            input: None,
            ..skip.clone()
        };
        let input = skip.input.as_deref().unwrap_or("all");
        match groups.iter_mut().find(|(other, _)| *other == key) {
            Some((_, inputs)) => inputs.push(input),
            None => groups.push((key, vec![input])),
        }
    }
    Table::over(groups)
        .column("Structure", |(skip, _)| {
            skip.contestant
                .map_or("all".to_owned(), |who| run.label(who))
        })
        .column("Operation", |(skip, _)| {
            skip.operation.map_or("all", |operation| operation.id())
        })
        .column("Build", |(skip, _)| {
            skip.build.map_or("all", |build| build.id())
        })
        .prose("Inputs", |(_, inputs)| some_of(inputs))
        .prose("Reason", |(skip, _)| skip.reason.clone())
        .named("skipped", "What was left out, and why")
}
