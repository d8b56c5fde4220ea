//! One input, with everything that was measured on it.

use std::collections::BTreeMap;

use pareto_bits_samples::unstable::{ContestantId as Id, ModeId, OperationId, PartId};
use pareto_bits_samples::{Build, Input, InputKind, Origin};

use super::{Measured, Query, SeriesKey, Uniform};
use crate::format;
use crate::stats::{Estimate, Quantity, Summary};
use crate::table::Cell;

#[derive(Clone, Copy)]
pub struct Case<'a> {
    pub run: &'a Measured,
    pub(super) index: usize,
    pub input: &'a Input,
}

/// What the input is.
impl<'a> Case<'a> {
    /// The share of ones that was asked for, or else that was found.
    pub fn density(self) -> f64 {
        self.input
            .density_percent
            .map_or(self.found_density(), |percent| percent / 100.0)
    }

    pub fn found_density(self) -> f64 {
        self.input.ones.unwrap_or(0) as f64 / self.input.len as f64
    }

    pub fn as_uniform(self) -> Option<Uniform> {
        let percent = self
            .input
            .density_percent
            .filter(|_| self.input.kind == InputKind::Uniform)?;
        Some(Uniform {
            len: self.input.len,
            percent,
        })
    }

    /// The distance in density, which counts first, and that in length.
    pub(super) fn distance_from_main_input(self) -> [f64; 2] {
        let Uniform { len, percent } = Uniform::MAIN;
        [
            self.density() - percent / 100.0,
            (self.input.len as f64 / len as f64).ln(),
        ]
        .map(f64::abs)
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
            InputKind::GeneratedCorpus if self.input.name.contains("dna") => {
                format!("{size} random bases of DNA")
            }
            InputKind::GeneratedCorpus => format!("{size} bytes of made-up words"),
            InputKind::Positions | InputKind::Text | InputKind::Corpus => self.input.name.clone(),
        }
    }

    /// Whether the plain bits fit the machine's largest cache, if that is known.
    pub fn fits_cache(self) -> Option<bool> {
        let machine = &self.run.dataset.machine;
        machine
            .l3_bytes
            .max(machine.l2_bytes)
            .map(|cache| self.input.len / 8 <= cache)
    }

    pub fn collection(self) -> Option<&'a str> {
        let mut members = self.run.dataset.members.iter();
        Some(&members.find(|row| row.input == self.input.name)?.collection)
    }
}

/// Its times, in nanoseconds.
impl<'a> Case<'a> {
    fn key(self, contestant: Id, query: Query) -> SeriesKey {
        SeriesKey {
            input: self.index,
            contestant,
            query,
        }
    }

    /// All that `who` was timed on, in the order of the tables.
    pub fn queries(self, who: Id) -> Vec<Query> {
        // An empty name sorts before every other.
        let first = Query {
            operation: OperationId::new(""),
            mode: ModeId::new(""),
            build: Build::ALL[0],
        };
        let keys = self
            .run
            .series
            .range(self.key(who, first)..)
            .map(|(key, _)| key);
        let own = keys.take_while(|key| (key.input, key.contestant) == (self.index, who));
        let mut queries = Vec::from_iter(own.map(|key| key.query));
        queries.sort_by_key(|query| query.order());
        queries
    }

    pub fn summary(self, who: Id, query: Query) -> Option<Summary> {
        Some(self.run.series.get(&self.key(who, query))?.summary)
    }

    /// The time that agrees with the ratios; see [`times`](super::times).
    pub fn time(self, who: Id, query: Query) -> Option<Estimate> {
        self.run.times.get(&self.key(who, query)).copied()
    }

    /// The times on lists of queries that repeat, by the length of the list.
    pub fn times_by_list(self, who: Id, query: Query) -> BTreeMap<u64, f64> {
        self.run
            .by_list
            .get(&self.key(who, query))
            .cloned()
            .unwrap_or_default()
    }

    /// The time in each round, for taking ratios.
    pub fn rounds(self, who: Id, query: Query) -> Option<Quantity> {
        Some(self.run.series.get(&self.key(who, query))?.id.into())
    }

    /// The time of `first` over that of `second`.
    pub fn time_ratio(self, first: Id, second: Id, query: Query) -> Option<Quantity> {
        Some(
            self.rounds(first, query)?
                .over(&self.rounds(second, query)?),
        )
    }

    pub fn estimated_ratio(self, first: Id, second: Id, query: Query) -> Option<Estimate> {
        self.run.estimate(&self.time_ratio(first, second, query)?)
    }

    /// Those of `among` who were timed, fastest first.
    pub fn ranking(self, among: &[Id], query: Query) -> Vec<Id> {
        let mut timed = Vec::from_iter(
            among
                .iter()
                .filter_map(|&who| Some((who, self.time(who, query)?.value))),
        );
        timed.sort_by(|a, b| a.1.total_cmp(&b.1));
        timed.into_iter().map(|(who, _)| who).collect()
    }

    pub fn fastest(self, among: &[Id], query: Query) -> Option<Id> {
        self.ranking(among, query).first().copied()
    }

    /// The time as a table shows it: milliseconds for a build, and nanoseconds for a query.
    pub fn cell(self, who: Id, query: Query) -> Cell {
        let unit = if query.is_build() { 1e-6 } else { 1.0 };
        Cell::brief(self.time(who, query).map(|time| time.times(unit.into())))
    }

    /// As [`cell`](Self::cell), in bold if `who` is the fastest of `among` or ties with that one.
    pub fn ranked_cell(self, who: Id, among: &[Id], query: Query) -> Cell {
        let over_best = |who| self.time_ratio(who, self.fastest(among, query)?, query);
        self.run.prepare(&Vec::from_iter(
            among.iter().filter_map(|&other| over_best(other)),
        ));
        let ratio = over_best(who).and_then(|ratio| self.run.estimate(&ratio));
        let leads = ratio.is_some_and(|ratio| ratio.is_tie() || ratio.value < 1.0);
        self.cell(who, query).bold_if(leads && among.contains(&who))
    }
}

/// Its sizes. A *space* is in bits for each bit, symbol or value of the input.
impl Case<'_> {
    pub fn bytes(self, who: Id, part: PartId) -> Option<f64> {
        let row = *self.run.size_rows.get(&(self.index, who))?;
        self.run.sizes.column(part.id()).ok()?.f64().ok()?.get(row)
    }

    /// The heap and the struct, which matters on a small input. Roaring counts as serialized, which
    /// is smaller.
    pub fn total_bytes(self, who: Id) -> Option<f64> {
        let inline = self.bytes(who, PartId::INLINE).unwrap_or(0.0);
        self.bytes(who, PartId::SERIALIZED)
            .or(self.bytes(who, PartId::HEAP).map(|heap| heap + inline))
    }

    pub fn total_space(self, who: Id) -> Option<f64> {
        Some(self.total_bytes(who)? * 8.0 / self.input.len as f64)
    }

    pub fn space_of(self, who: Id, part: PartId) -> Option<f64> {
        Some(self.bytes(who, part)? * 8.0 / self.input.len as f64)
    }

    /// The space of the heap.
    pub fn space(self, who: Id) -> Option<f64> {
        self.space_of(who, PartId::HEAP)
    }

    /// The space of these components, of which an absent one is empty.
    pub fn components(self, who: Id, parts: &[PartId]) -> Option<f64> {
        let spaces = parts.iter().filter_map(|&part| self.space_of(who, part));
        self.space(who)
            .map(|_| spaces.fold(0.0, |sum, space| sum + space))
    }

    /// The space as the paper counts it for select: without a select0 index.
    pub fn space_without_select0(self, who: Id) -> Option<f64> {
        self.space_without(who, &[PartId::SELECT0_INDEX], PartId::WITHOUT_SELECT0)
    }

    /// The space with only the indexes that this query needs, which is rank or select1.
    pub fn space_for(self, who: Id, query: Query) -> Option<f64> {
        match query.operation {
            OperationId::RANK => self.space_for_rank(who),
            _ => self.space_without_select0(who),
        }
    }

    pub fn space_for_rank(self, who: Id) -> Option<f64> {
        self.space_without(
            who,
            &[PartId::SELECT0_INDEX, PartId::SELECT1_INDEX],
            PartId::RANK_ONLY,
        )
    }

    /// Our own designs always count in full, since a user cannot leave their indexes out.
    fn space_without(self, who: Id, indexes: &[PartId], reduced_build: PartId) -> Option<f64> {
        let whole = self.space(who)?;
        match self.run.profile(who).origin {
            Origin::Paper => Some(whole - self.components(who, indexes)?),
            Origin::Rival => self.space_of(who, reduced_build).or(Some(whole)),
            Origin::Ours | Origin::Baseline => Some(whole),
        }
    }
}
