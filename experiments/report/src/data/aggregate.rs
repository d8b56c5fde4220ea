//! Groups repeated samples and summarizes each group, with polars.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use polars::prelude::*;

use crate::stats::Summary;

pub fn summarize<K: Ord>(samples: impl Iterator<Item = (K, f64)>) -> Result<BTreeMap<K, Summary>> {
    // Groups are numbered as they first appear, which is the order that a stable grouping keeps.
    let mut numbers: BTreeMap<K, u32> = BTreeMap::new();
    let (mut groups, mut values) = (Vec::new(), Vec::new());
    for (key, value) in samples {
        let next = u32::try_from(numbers.len())?;
        groups.push(*numbers.entry(key).or_insert(next));
        values.push(value);
    }
    let logs: Vec<f64> = values.iter().map(|value| value.ln()).collect();
    let frame = df!("group" => groups, "value" => values, "log" => logs)?;

    let mut summaries = Vec::new();
    for rows in frame.group_by_stable(["group"])?.get_groups().iter() {
        let group = match rows {
            GroupsIndicator::Idx((_, indexes)) => {
                frame.take(&IdxCa::from_slice(PlSmallStr::EMPTY, indexes))?
            }
            GroupsIndicator::Slice([first, len]) => frame.slice(i64::from(first), len as usize),
        };
        let (values, logs) = (group.column("value")?.f64()?, group.column("log")?.f64()?);
        summaries.push(Summary {
            count: group.height(),
            median: values.median().context("a group has no samples")?,
            deviation: values.std(1).unwrap_or(0.0),
            log_mean: logs.mean().context("a group has no samples")?,
            log_deviation: logs.std(1).unwrap_or(0.0),
        });
    }
    Ok(numbers
        .into_iter()
        .map(|(key, number)| (key, summaries[number as usize]))
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interleaved_groups_are_summarized_apart() {
        let samples = [('b', 1.0), ('a', 7.0), ('b', 16.0), ('b', 4.0)];
        let summaries = summarize(samples.into_iter()).unwrap();
        let (a, b) = (summaries[&'a'], summaries[&'b']);
        assert_eq!((a.count, a.median, a.deviation), (1, 7.0, 0.0));
        assert_eq!((b.count, b.median), (3, 4.0));
        assert!((b.deviation - 63.0_f64.sqrt()).abs() < 1e-9);
        assert!(
            (b.log_mean - 4.0_f64.ln()).abs() < 1e-9
                && (b.log_deviation - 4.0_f64.ln()).abs() < 1e-9
        );
    }
}
