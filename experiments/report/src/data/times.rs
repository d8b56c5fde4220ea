//! The times that tables print and figures plot.
//!
//! A shared machine flips between speeds, so the median of one series can fall anywhere between
//! them, and two medians need not have the ratio that their rounds show. So only one series of a
//! heat, its *anchor*, goes by its median. The others follow from ratios taken round by round:
//!
//! ```text
//! time = anchor's median × (reference / anchor) × (series / reference)
//! ```
//!
//! The *reference* is one contestant among those who took turns on the same input and query. Going
//! through it keeps a comparison of neighbours as exact as their own ratio. Builds are not timed in
//! the rounds of the queries, so their reference is its own anchor.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use pareto_bits_samples::{Form, Origin};

use super::{Measured, Query, Series, SeriesKey};
use crate::stats::{Estimate, Quantity};

impl Measured {
    pub(super) fn anchored_times(&self) -> BTreeMap<SeriesKey, Estimate> {
        let mut by_preference = Vec::from_iter(&self.series);
        by_preference.sort_by_cached_key(|&(key, series)| self.preference(key, series));
        let (mut anchors, mut references) = (BTreeMap::new(), BTreeMap::new());
        let mut chains = Vec::new();
        for (&key, series) in by_preference {
            let heat = series.id.heat;
            let reference: &Series = references
                .entry((heat, key.input, key.query))
                .or_insert(series);
            let anchor: &Series = if key.query.is_build() {
                reference
            } else {
                anchors.entry(heat).or_insert(series)
            };
            let ratio = |a: &Series, b: &Series| Quantity::from(a.id).over(&b.id.into());
            chains.push((
                key,
                series,
                anchor,
                [ratio(reference, anchor), ratio(series, reference)],
            ));
        }
        self.rounds
            .prepare(chains.iter().flat_map(|(.., ratios)| ratios));
        let time = |(key, series, anchor, ratios): (SeriesKey, &Series, &Series, [Quantity; 2])| {
            let scale = |time: Estimate, ratio| Some(time.times(self.estimate(ratio)?));
            let chained = ratios.iter().try_fold(anchor.summary.median.into(), scale);
            // Page faults may have left no round in common.
            let time = chained
                .or_else(|| self.estimate(&series.id.into()))
                .expect("a series has a sample");
            let margin = if series.summary.count == 1 {
                f64::INFINITY
            } else {
                0.0
            };
            (key, time.times(Estimate::with_log_margin(1.0, margin)))
        };
        chains.into_iter().map(time).collect()
    }

    /// The series that sorts first becomes a reference or an anchor. It has the most samples, and
    /// is one that the tables' speed-ups are taken over, near the paper's main input.
    fn preference(&self, key: &SeriesKey, series: &Series) -> impl Ord + use<> {
        let profile = self.profile(key.contestant);
        (
            Reverse(series.summary.count),
            profile.form != Some(Form::AsPublished),
            profile.origin != Origin::Ours,
            self.dataset
                .contestants
                .iter()
                .position(|other| other.id == profile.id),
            key.query != Query::RANK,
            self.case(key.input)
                .distance_from_main_input()
                .map(f64::to_bits),
        )
    }
}

#[cfg(test)]
mod tests {
    use pareto_bits_samples::unstable::{ContestantId as Id, Paged, Repeated};

    use super::*;
    use crate::data::Uniform;
    use crate::synthetic::{self, scale_times};

    /// The machine is slow in two rounds of five, and in a third just while one series runs.
    #[test]
    fn times_have_the_ratios_of_their_rounds_where_medians_do_not() {
        let mut samples = synthetic::paper(&[1_000_000]);
        scale_times(&mut samples, 2.0, |row| {
            row.repetition < 2
                || row.repetition == 2
                    && row.contestant == Id::FAST_PUBLISHED
                    && row.input.ends_with("-10")
        });
        let run = Measured::of(&samples);
        let [sparse, main] =
            [10.0, 50.0].map(|percent| run.uniform(Uniform::with_percent(percent)).unwrap());
        let median = sparse
            .summary(Id::FAST_PUBLISHED, Query::RANK)
            .unwrap()
            .median;
        assert!((median - 3.3).abs() < 0.01, "{median}");
        for (case, who, nanos) in [
            (sparse, Id::FAST_PUBLISHED, 1.65),
            (main, Id::FAST_PUBLISHED, 1.65),
            (sparse, Id::BLOCK_PUBLISHED, 2.37),
        ] {
            let time = case.time(who, Query::RANK).unwrap().value;
            assert!((time - nanos).abs() < 0.01, "{who}: {time}");
        }
    }

    /// The machine is slow in two rounds of five, and in a third just while Fast runs one list.
    #[test]
    fn times_by_list_have_the_ratios_of_their_rounds() {
        let mut samples = synthetic::paper(&[1_000_000]);
        samples.repeated.clear();
        for (repetition, distinct) in (0..5).flat_map(|round| [(round, 256), (round, 512)]) {
            for (contestant, nanos) in [(Id::BLOCK_PUBLISHED, 300), (Id::FAST_PUBLISHED, 200)] {
                let is_slow = repetition < 2
                    || repetition == 2 && distinct == 512 && contestant == Id::FAST_PUBLISHED;
                samples.repeated.push(Repeated {
                    input: synthetic::uniform_name(1_000_000, 50.0),
                    contestant,
                    operation: Query::RANK.operation,
                    distinct,
                    repetition,
                    count: 100,
                    nanos: if is_slow { 2 * nanos } else { nanos },
                });
            }
        }
        let run = Measured::of(&samples);
        let times = |who| run.focus().unwrap().times_by_list(who, Query::RANK);
        let (block, fast) = (times(Id::BLOCK_PUBLISHED), times(Id::FAST_PUBLISHED));
        assert!((block[&512] / fast[&512] - 1.5).abs() < 1e-9);
        assert!((fast[&512] / fast[&256] - 1.0).abs() < 1e-9);
    }

    #[test]
    fn a_void_sample_enters_no_figure() {
        let mut samples = synthetic::paper(&[1_000_000]);
        let is_void = |row: &pareto_bits_samples::unstable::Timing| {
            row.contestant == Id::DENSE && row.repetition > 0
        };
        scale_times(&mut samples, 50.0, is_void);
        for row in samples.timings.iter().filter(|row| is_void(row)).cloned() {
            let (input, contestant, build, operation, mode) = (
                row.input,
                row.contestant,
                row.build,
                row.operation,
                row.mode,
            );
            samples.paged.push(Paged {
                input,
                contestant,
                build,
                operation,
                mode,
                repetition: row.repetition,
                faults: 1,
            });
        }
        let run = Measured::of(&samples);
        let cell = run.focus().unwrap().cell(Id::DENSE, Query::RANK);
        assert_eq!(cell.display(), "1.90 (one sample)");
    }
}
