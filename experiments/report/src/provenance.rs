//! Where and how a run was made, what it left out, and whose data it used.

use anyhow::Result;
use pareto_bits_samples::InputKind;
use pareto_bits_samples::unstable::Skipped;
use serde::Deserialize;

use crate::data::{Case, Measured};
use crate::format;
use crate::table::{Cell, Table};

/// Each line is an item, a colon and its value. An item without a value is left out.
pub fn description(lines: &[String]) -> Table {
    Table::over(lines.iter().filter_map(|line| line.split_once(": ")))
        .column("Item", |&(item, _)| item)
        .prose("Value", |&(_, value)| value)
        .named("machine")
}

/// Skips that differ only in their input share a row.
pub fn skipped(run: &Measured) -> Table {
    const MOST_NAMED: usize = 6;
    let mut groups: Vec<(Skipped, Vec<String>)> = Vec::new();
    for mut skip in run.dataset.skipped.clone() {
        let input = skip.input.take().unwrap_or("all".to_owned());
        match groups.iter_mut().find(|(other, _)| *other == skip) {
            Some((_, inputs)) => inputs.push(input),
            None => groups.push((skip, vec![input])),
        }
    }
    let who = |skip: &Skipped| skip.contestant.map(|who| run.label(who));
    let operation = |skip: &Skipped| skip.operation.map_or("all", |own| own.id());
    let some_of = |inputs: &[String]| match inputs.split_at(inputs.len().min(MOST_NAMED)) {
        (_, [] | [_]) => inputs.join(", "),
        (first, rest) => format!("{} and {} others", first.join(", "), rest.len()),
    };
    Table::over(groups)
        .column("Structure", |(skip, _)| who(skip).unwrap_or("all".into()))
        .column("Operation", |(skip, _)| operation(skip))
        .column("Build", |(skip, _)| {
            skip.build.map_or("all", |own| own.id())
        })
        .prose("Inputs", |(_, inputs)| some_of(inputs))
        .prose("Reason", |(skip, _)| skip.reason.clone())
        .named("skipped")
}

/// Public files that are known by the starts of their names: a row of `data/credits.csv`.
#[derive(Deserialize)]
struct Source {
    /// The starts, separated by spaces.
    prefixes: String,
    credit: String,
}

pub fn credits(run: &Measured) -> Result<Table> {
    let mut reader = csv::Reader::from_reader(&include_bytes!("../data/credits.csv")[..]);
    let sources: Vec<Source> = reader.deserialize().collect::<Result<_, _>>()?;
    let credit = |case: &Case| {
        let starts = |prefix| case.input.name.starts_with(prefix);
        let known = sources
            .iter()
            .find(|own| own.prefixes.split(' ').any(starts));
        let credit = case.input.credit.as_ref().or(known.map(|own| &own.credit));
        credit
            .cloned()
            .unwrap_or("Supplied by whoever made the run".to_owned())
    };
    let name = |case: &Case| {
        case.collection()
            .map(|name| format!("{name} (a collection)"))
    };
    let len = |case: &Case| name(case).is_none().then_some(case.input.len as f64);
    let ones = |case: &Case| {
        let percent = format::trimmed(case.found_density() * 100.0, 3);
        len(case).and(case.input.ones).map(|_| percent + "%")
    };
    // One member speaks for its collection.
    let firsts = Vec::from_iter(run.collections().into_values().map(|members| members[0]));
    let named = [run.named_lists(), run.of_kinds(&[InputKind::Text]), firsts];
    Ok(Table::over(named.concat())
        .column("File", |case| name(case).unwrap_or(case.label()))
        .column("Length", |case| Cell::fixed(len(case), 0))
        .column("Ones", ones)
        .prose("Credit", credit)
        .named("credits"))
}
