//! Groups repeated samples and summarizes each group, with polars.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use polars::prelude::*;

use crate::stats::Summary;

/// The standard deviation of normal noise over its median absolute deviation.
const NORMAL_SPREAD: f64 = 1.4826;

pub fn summarize<K: Ord>(samples: impl Iterator<Item = (K, f64)>) -> Result<BTreeMap<K, Summary>> {
    // Groups are numbered as they first appear, which is the order that a stable grouping keeps.
    let mut numbers: BTreeMap<K, u32> = BTreeMap::new();
    let (mut groups, mut values) = (Vec::new(), Vec::new());
    for (key, value) in samples {
        let next = u32::try_from(numbers.len())?;
        groups.push(*numbers.entry(key).or_insert(next));
        values.push(value);
    }
    let frame = df!("group" => groups, "value" => values)?;

    let mut summaries = Vec::new();
    for rows in frame.group_by_stable(["group"])?.get_groups().iter() {
        let group = match rows {
            GroupsIndicator::Idx((_, indexes)) => {
                frame.take(&IdxCa::from_slice(PlSmallStr::EMPTY, indexes))?
            }
            GroupsIndicator::Slice([first, len]) => frame.slice(i64::from(first), len as usize),
        };
        summaries.push(summary(group.column("value")?.f64()?).context("a group has no samples")?);
    }
    Ok(numbers
        .into_iter()
        .map(|(key, number)| (key, summaries[number as usize]))
        .collect())
}

fn summary(values: &Float64Chunked) -> Option<Summary> {
    let median = values.median()?;
    Some(Summary {
        count: values.len(),
        median,
        spread: NORMAL_SPREAD
            * values
                .apply_values(|value| (value - median).abs())
                .median()?,
        deviation: values.std(1).unwrap_or(0.0),
    })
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
        assert!((b.spread - 3.0 * NORMAL_SPREAD).abs() < 1e-9);
    }

    #[test]
    fn one_interrupted_sample_moves_only_the_standard_deviation() {
        let with_slowest = |slowest| {
            summarize(
                [10.0, 11.0, slowest, 9.0, 12.0]
                    .map(|value| ((), value))
                    .into_iter(),
            )
            .unwrap()[&()]
        };
        let (calm, interrupted) = (with_slowest(13.0), with_slowest(900.0));
        assert_eq!(calm.spread, interrupted.spread);
        assert!(interrupted.deviation > 100.0);
    }
}
