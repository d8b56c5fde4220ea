//! One input, with everything that was measured on it.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use pareto_bits_samples::{Contestant, Input, InputKind, Operation, Origin, Part};

use super::{Measured, Query, Series, SeriesKey};
use crate::format;
use crate::stats::{Estimate, Quantity, Summary};
use crate::table::Cell;

#[derive(Clone, Copy)]
pub struct Case<'a> {
    run: &'a Measured,
    index: usize,
    pub input: &'a Input,
}

impl PartialEq for Case<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.input == other.input
    }
}

impl<'a> Case<'a> {
    pub(super) fn new(run: &'a Measured, index: usize) -> Self {
        Self {
            run,
            index,
            input: &run.samples().inputs[index],
        }
    }

    /// The share of ones: as asked for, or else as found.
    pub fn density(self) -> f64 {
        self.input
            .density_percent
            .map_or(self.found_density(), |percent| percent / 100.0)
    }

    pub fn found_density(self) -> f64 {
        self.input.ones.unwrap_or(0) as f64 / self.input.len as f64
    }

    pub fn is_uniform(self, len: u64, percent: f64) -> bool {
        self.input.kind == InputKind::Uniform
            && self.input.len == len
            && self.input.density_percent == Some(percent)
    }

    pub fn size_label(self) -> String {
        format::count(self.input.len)
    }

    pub fn density_label(self) -> String {
        format::percent(self.density())
    }

    pub fn label(self) -> String {
        let size = self.size_label();
        match self.input.kind {
            InputKind::Uniform => format!("{size} bits, {} ones", self.density_label()),
            InputKind::Clustered => format!("{size} bits, clustered"),
            InputKind::HalfDense => format!("{size} bits, half-dense"),
            InputKind::LongGaps => format!("{size} bits, long gaps"),
            InputKind::RandomBytes => format!("{size} random bytes"),
            InputKind::UniformValues => format!("{size} values, uniform"),
            InputKind::ClusteredValues => format!("{size} values, clustered"),
            InputKind::GeneratedText => format!("{size} bytes of made-up words, transformed"),
            InputKind::GeneratedCorpus => format!("{size} bytes of made-up words"),
            InputKind::Positions | InputKind::Text | InputKind::Corpus => self.input.name.clone(),
        }
    }

    /// Whether the plain bits fit the machine's largest cache, if that is known.
    pub fn fits_cache(self) -> Option<bool> {
        let machine = &self.run.samples().machine;
        machine
            .l3_bytes
            .max(machine.l2_bytes)
            .map(|cache| self.input.len / 8 <= cache)
    }

    pub fn collection(self) -> Option<&'a str> {
        let mut members = self.run.recording.members.iter();
        Some(&members.find(|row| row.input == self.input.name)?.collection)
    }

    fn key(self, contestant: Contestant, query: Query) -> SeriesKey {
        SeriesKey {
            input: self.index,
            contestant,
            query,
        }
    }

    fn series(self, contestant: Contestant, query: Query) -> Option<&'a Series> {
        self.run.times.get(&self.key(contestant, query))
    }

    /// All that `contestant` was timed on.
    pub fn queries(self, contestant: Contestant) -> impl Iterator<Item = Query> + 'a {
        let keys = self
            .run
            .times
            .range(self.key(contestant, Query::FIRST)..)
            .map(|(key, _)| key);
        keys.take_while(move |key| (key.input, key.contestant) == (self.index, contestant))
            .map(|key| key.query)
    }

    pub fn summary(self, contestant: Contestant, query: Query) -> Option<Summary> {
        Some(self.series(contestant, query)?.summary)
    }

    /// The times on lists of queries that repeat, by the length of the list.
    pub fn repeated(self, contestant: Contestant, query: Query) -> BTreeMap<u64, Summary> {
        let key = self.key(contestant, query);
        let lists = self.run.repeated.range((key, 0)..=(key, u64::MAX));
        lists
            .map(|(&(_, distinct), &summary)| (distinct, summary))
            .collect()
    }

    /// The median, in nanoseconds.
    pub fn time(self, contestant: Contestant, query: Query) -> Option<f64> {
        self.summary(contestant, query)
            .map(|summary| summary.median)
    }

    /// The time in each round, in nanoseconds.
    pub fn rounds(self, contestant: Contestant, query: Query) -> Option<&'a Quantity> {
        Some(&self.series(contestant, query)?.rounds)
    }

    /// The time of `first` over that of `second`.
    pub fn time_ratio(
        self,
        first: Contestant,
        second: Contestant,
        query: Query,
    ) -> Option<Quantity> {
        self.rounds(first, query)?.over(self.rounds(second, query)?)
    }

    /// The time of the fastest of `rivals` over that of `ours`.
    pub fn speed_up(
        self,
        ours: Contestant,
        rivals: &[Contestant],
        query: Query,
    ) -> Option<Quantity> {
        self.time_ratio(self.fastest(rivals.iter().copied(), query)?, ours, query)
    }

    /// Orders two times. A difference within the noise is a tie.
    pub fn compare_times(
        self,
        first: Contestant,
        second: Contestant,
        query: Query,
    ) -> Option<Ordering> {
        let ratio = self.time_ratio(first, second, query)?.estimate();
        Some(if ratio.is_tie() {
            Ordering::Equal
        } else {
            ratio.value.total_cmp(&1.0)
        })
    }

    /// Whether `contestant` is the fastest of `among`, or ties with that one.
    pub fn leads(self, contestant: Contestant, among: &[Contestant], query: Query) -> bool {
        self.fastest(among.iter().copied(), query)
            .and_then(|fastest| self.compare_times(contestant, fastest, query))
            .is_some_and(Ordering::is_le)
    }

    /// As [`cell`](Self::cell), in bold if it [`leads`](Self::leads).
    pub fn ranked_cell(self, contestant: Contestant, among: &[Contestant], query: Query) -> Cell {
        self.cell(contestant, query)
            .bold_if(self.leads(contestant, among, query))
    }

    /// The median with its spread: milliseconds for a build, nanoseconds for a query.
    pub fn cell(self, contestant: Contestant, query: Query) -> Cell {
        let unit = if query.operation == Operation::Build {
            1e6
        } else {
            1.0
        };
        Cell::summary(self.summary(contestant, query), unit)
    }

    pub fn fastest(
        self,
        among: impl IntoIterator<Item = Contestant>,
        query: Query,
    ) -> Option<Contestant> {
        let timed = among
            .into_iter()
            .filter_map(|contestant| Some((contestant, self.time(contestant, query)?)));
        timed
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(contestant, _)| contestant)
    }

    pub fn rrr_candidates(self) -> Option<Estimate> {
        let rows = self.run.samples().rrr_candidates.iter();
        let own = rows.filter(|row| row.input == self.input.name);
        Estimate::of_logs(
            own.map(|row| (row.candidates as f64 / row.selects as f64).ln())
                .collect(),
        )
    }

    pub fn bytes(self, contestant: Contestant, part: Part) -> Option<f64> {
        self.run
            .bytes
            .get(&(self.index, contestant, part))
            .map(|&bytes| bytes as f64)
    }

    /// The heap and the structure's own fields, which matter on a small input. Roaring counts as
    /// serialized, which is smaller.
    pub fn total_bytes(self, contestant: Contestant) -> Option<f64> {
        let inline = self.bytes(contestant, Part::Inline).unwrap_or(0.0);
        self.bytes(contestant, Part::Serialized)
            .or(self.bytes(contestant, Part::Heap).map(|heap| heap + inline))
    }

    /// Bits for each bit, or symbol, of the input.
    pub fn bits(self, contestant: Contestant, part: Part) -> Option<f64> {
        self.bytes(contestant, part)
            .map(|bytes| bytes * 8.0 / self.input.len as f64)
    }

    pub fn space(self, contestant: Contestant) -> Option<f64> {
        self.bits(contestant, Part::Heap)
    }

    /// The heap and the struct. A compressed vector can have next to no heap.
    pub fn space_with_struct(self, contestant: Contestant) -> Option<f64> {
        Some(self.space(contestant)? + self.bits(contestant, Part::Inline).unwrap_or(0.0))
    }

    /// Bits per bit in these components, of which an absent one is empty.
    pub fn components(self, contestant: Contestant, parts: &[Part]) -> Option<f64> {
        self.space(contestant)?;
        Some(
            parts
                .iter()
                .filter_map(|&part| self.bits(contestant, part))
                .fold(0.0, |sum, bits| sum + bits),
        )
    }

    /// Bits per bit as the paper counts them: without a select0 index.
    pub fn space_without_select0(self, contestant: Contestant) -> Option<f64> {
        self.space_without(contestant, &[Part::Select0Index], Part::WithoutSelect0)
    }

    pub fn space_for_rank(self, contestant: Contestant) -> Option<f64> {
        self.space_without(
            contestant,
            &[Part::Select0Index, Part::Select1Index],
            Part::RankOnly,
        )
    }

    /// Our own designs always count in full, since a user cannot leave their indexes out.
    fn space_without(
        self,
        contestant: Contestant,
        indexes: &[Part],
        reduced_build: Part,
    ) -> Option<f64> {
        match contestant.origin() {
            Origin::Paper => Some(self.space(contestant)? - self.components(contestant, indexes)?),
            Origin::Rival => self
                .bits(contestant, reduced_build)
                .or(self.space(contestant)),
            Origin::Ours | Origin::Baseline => self.space(contestant),
        }
    }
}
