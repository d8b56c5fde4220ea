//! The comparison with the whole field, and the few cells of a tuning run.

use anyhow::Result;
use pareto_bits_samples::InputKind::{self, *};
use pareto_bits_samples::{Build, Experiment};

use super::{Cell, G, Group, K, M, Plan, or, uniform_grid};
use crate::filters::{Files, Filters};
use crate::inputs::Source;
use crate::options::Setup;
use crate::protocol::{Frequency, Protocol};
use crate::queries::{Mode, Operation, Series};
use crate::roster::{self, variants};

fn generated(kinds: &[InputKind], lengths: &[u64]) -> Vec<Source> {
    let of_length = |&len: &u64| kinds.iter().map(move |&kind| Source::generated(kind, len));
    lengths.iter().flat_map(of_length).collect()
}

/// The inputs beside the main grid.
fn others(quick: bool, filters: &Filters, sizes: &[u64], has_texts: bool) -> Vec<Source> {
    let largest = if quick { M } else { 100 * M };
    let moderate = Vec::from_iter(sizes.iter().copied().filter(|&len| len <= largest));
    let mut sources = generated(&[Clustered, HalfDense, LongGaps, RandomBytes], &moderate);
    if filters.sizes.is_empty() && filters.densities.is_empty() {
        sources.push(Source::uniform(100 * K, 50.0));
        let sweep = [0.1, 1.0, 5.0, 10.0, 25.0, 50.0, 75.0, 90.0, 95.0, 99.0];
        if quick {
            sources.extend(uniform_grid(&[10 * M], &[0.1, 1.0, 25.0, 99.0]));
        } else {
            sources.extend(uniform_grid(&[10 * M], &sweep));
            sources.extend(uniform_grid(&[100 * M], &[0.1, 1.0]));
        }
    }
    if cfg!(feature = "field") {
        let (value_counts, text_lengths) = match (&filters.sizes[..], quick) {
            ([], true) => (vec![100 * K], vec![M]),
            ([], false) => (vec![100 * K, M, 10 * M, 100 * M], vec![20 * M]),
            _ => (moderate.clone(), moderate),
        };
        sources.extend(generated(&[UniformValues, ClusteredValues], &value_counts));
        if !has_texts {
            sources.extend(generated(&[GeneratedText, GeneratedCorpus], &text_lengths));
            // Some indexes take nothing else.
            sources.extend(text_lengths.iter().map(|&len| Source::dna(len.min(10 * M))));
        }
    }
    sources
}

/// The headline's series that fit the cache have a sample in every round.
pub fn frequency(source: &Source, series: Series) -> Option<Frequency> {
    let is_cached = source.kind == Uniform && source.len == M;
    match (series.operation, series.mode) {
        (Operation::Rank0, _) => None,
        // A collection has many members, and its table compares these series only.
        (Operation::Select0, _) | (_, Mode::Dependent | Mode::Batch)
            if source.collection.is_some() =>
        {
            None
        }
        (Operation::Rank | Operation::Select1, Mode::Independent) if is_cached => {
            Some(Frequency::EveryRound)
        }
        _ => Some(Frequency::OnceInABlock),
    }
}

/// The native build, and the others of this run.
fn cell(source: Source, is_main: bool, setup: &Setup) -> Cell {
    let builds = [Build::Native]
        .into_iter()
        .chain(setup.builds().into_keys());
    let variants = builds.flat_map(|build| roster::field(&source, build, is_main));
    let variants = variants.collect();
    Cell { source, variants }
}

impl Plan {
    /// The whole field, on every kind of input, in the native build and those of the `setup`.
    pub(crate) fn compare(
        quick: bool,
        filters: &Filters,
        files: &Files,
        setup: &Setup,
    ) -> Result<Self> {
        let (short, long): (&[u64], &[u64]) = (&[M, 10 * M], &[M, 100 * M, 4 * G]);
        let sizes = or(&filters.sizes, if quick { short } else { long });
        let main = uniform_grid(&sizes, &or(&filters.densities, &[10.0, 50.0, 90.0]));
        let mut others = others(quick, filters, &sizes, !files.texts.is_empty());
        others.extend(files.read()?);
        let mut cells = Vec::from_iter(main.into_iter().map(|source| cell(source, true, setup)));
        cells.extend(others.into_iter().map(|source| cell(source, false, setup)));
        cells.sort_by_key(|cell| cell.source.len);
        let protocol = if quick {
            Protocol::QUICK
        } else {
            Protocol::FIELD
        };
        Self::of_field(cells, protocol, filters)
    }

    /// A few cells for tuning: by default, uniform bits at 1M and 50%, or else the files named.
    pub(crate) fn tune(filters: &Filters, files: &Files, setup: &Setup) -> Result<Self> {
        let (sizes, mut sources) = (or(&filters.sizes, &[M]), files.read()?);
        let default_kinds: &[InputKind] = if sources.is_empty() { &[Uniform] } else { &[] };
        for kind in or(&filters.kinds, default_kinds) {
            match kind {
                Uniform => sources.extend(uniform_grid(&sizes, &or(&filters.densities, &[50.0]))),
                _ if kind.is_named() => {}
                _ => sources.extend(generated(&[kind], &sizes)),
            }
        }
        let cells = sources.into_iter().map(|source| {
            let mut cell = cell(source, true, setup);
            // SDSL's driver takes time to compile and a control tunes nothing, so they run only if
            // they are named. So can anybody else.
            cell.variants.retain(|variant| {
                !variant.contestant.is_sdsl() && !variant.contestant.needs_worker()
            });
            let mut named = filters.contestants.clone();
            named.retain(|contestant| contestant.subject() == cell.source.kind.subject());
            cell.variants.extend(variants(Build::Native, named));
            cell
        });
        Self::of_field(cells, Protocol::SURVEY, filters)
    }

    fn of_field(
        cells: impl IntoIterator<Item = Cell>,
        protocol: Protocol,
        filters: &Filters,
    ) -> Result<Self> {
        let groups = Group::each(Cell::chosen(cells, filters)?, protocol).collect();
        let modes = [Mode::Independent, Mode::Dependent, Mode::Batch];
        Ok(Self::new(Experiment::Compare, groups, &modes, filters))
    }
}
