//! One input, with everything that was measured on it.

use pareto_bits_samples::{Contestant, Input, InputKind, Operation, Origin, Part};

use super::{Measured, Query, SeriesKey};
use crate::format;
use crate::stats::{Estimate, Summary};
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
            input: &run.samples.inputs[index],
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
            InputKind::Positions | InputKind::Text => self.input.name.clone(),
        }
    }

    /// Whether the plain bits fit the machine's largest cache, if that is known.
    pub fn fits_cache(self) -> Option<bool> {
        let machine = &self.run.samples.machine;
        machine
            .l3_bytes
            .max(machine.l2_bytes)
            .map(|cache| self.input.len / 8 <= cache)
    }

    pub fn summary(self, contestant: Contestant, query: Query) -> Option<Summary> {
        self.run
            .times
            .get(&SeriesKey {
                input: self.index,
                contestant,
                query,
            })
            .copied()
    }

    /// The median, in nanoseconds.
    pub fn time(self, contestant: Contestant, query: Query) -> Option<f64> {
        self.summary(contestant, query)
            .map(|summary| summary.median)
    }

    pub fn estimate(self, contestant: Contestant, query: Query) -> Option<Estimate> {
        self.summary(contestant, query)
            .map(|summary| summary.estimate)
    }

    /// The median time of `first` over that of `second`.
    pub fn time_ratio(self, first: Contestant, second: Contestant, query: Query) -> Option<f64> {
        Some(self.time(first, query)? / self.time(second, query)?)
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

    pub fn rrr_candidates(self) -> Option<Summary> {
        self.run.rrr_candidates.get(&self.index).copied()
    }

    pub fn bytes(self, contestant: Contestant, part: Part) -> Option<f64> {
        self.run
            .bytes
            .get(&(self.index, contestant, part))
            .map(|&bytes| bytes as f64)
    }

    /// Bits for each bit, or symbol, of the input.
    pub fn bits(self, contestant: Contestant, part: Part) -> Option<f64> {
        self.bytes(contestant, part)
            .map(|bytes| bytes * 8.0 / self.input.len as f64)
    }

    pub fn space(self, contestant: Contestant) -> Option<f64> {
        self.bits(contestant, Part::Heap)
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
