//! Finds a run's inputs.

use std::collections::BTreeMap;

use pareto_bits_samples::unstable::ContestantId;
use pareto_bits_samples::{InputKind, Subject};

use super::{Case, Measured};

/// Independent random bits of one length and density.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uniform {
    pub len: u64,
    pub percent: f64,
}

impl Uniform {
    /// The input of the paper's Figure 1 and Table 4, where its sweeps of size and density cross.
    pub const MAIN: Self = Self {
        len: 1_000_000,
        percent: 50.0,
    };

    pub const fn of_length(len: u64) -> Self {
        Self { len, ..Self::MAIN }
    }

    pub const fn with_percent(percent: f64) -> Self {
        Self {
            percent,
            ..Self::MAIN
        }
    }
}

impl Measured {
    pub(super) fn case(&self, index: usize) -> Case<'_> {
        Case {
            run: self,
            index,
            input: &self.dataset.inputs[index],
        }
    }

    /// The inputs by kind, then by length and density. Position lists go by density alone.
    fn cases(&self, keep: impl Fn(InputKind) -> bool) -> Vec<Case<'_>> {
        let all = (0..self.dataset.inputs.len()).map(|index| self.case(index));
        let mut cases = Vec::from_iter(all.filter(|case| keep(case.input.kind)));
        cases.sort_by_key(|case| {
            let len = (case.input.kind != InputKind::Positions).then_some(case.input.len);
            // Numbers that are not negative sort as their bits do.
            (case.input.kind, len, case.density().to_bits())
        });
        cases
    }

    pub fn all_cases(&self) -> Vec<Case<'_>> {
        self.cases(|_| true)
    }

    /// Each input, with each contestant that was sized or timed on it.
    pub fn structures_on_inputs(&self) -> Vec<(Case<'_>, ContestantId)> {
        let everybody = self.contestants(|_| true);
        let on = |case| everybody.iter().map(move |&who| (case, who));
        let mut all = Vec::from_iter(self.all_cases().into_iter().flat_map(on));
        all.retain(|&(case, who)| case.space(who).is_some() || !case.queries(who).is_empty());
        all
    }

    pub fn of_kinds(&self, kinds: &[InputKind]) -> Vec<Case<'_>> {
        self.cases(|kind| kinds.contains(&kind))
    }

    pub fn of_subject(&self, subject: Subject) -> Vec<Case<'_>> {
        self.cases(|kind| kind.subject() == subject)
    }

    /// The generated bits whose ones are spread unevenly.
    pub fn uneven(&self) -> Vec<Case<'_>> {
        self.of_kinds(&[
            InputKind::Clustered,
            InputKind::HalfDense,
            InputKind::LongGaps,
        ])
    }

    /// The position lists that were named one by one.
    pub fn named_lists(&self) -> Vec<Case<'_>> {
        let mut lists = self.of_kinds(&[InputKind::Positions]);
        lists.retain(|case| case.collection().is_none());
        lists
    }

    /// The other position lists, by the name of their collection.
    pub fn collections(&self) -> BTreeMap<&str, Vec<Case<'_>>> {
        let mut collections: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for case in self.of_kinds(&[InputKind::Positions]) {
            if let Some(name) = case.collection() {
                collections.entry(name).or_default().push(case);
            }
        }
        collections
    }

    pub fn find(&self, kind: InputKind, len: u64) -> Option<Case<'_>> {
        self.of_kinds(&[kind])
            .into_iter()
            .find(|case| case.input.len == len)
    }

    pub fn uniform(&self, input: Uniform) -> Option<Case<'_>> {
        let mut all = (0..self.dataset.inputs.len()).map(|index| self.case(index));
        all.find(|case| case.as_uniform() == Some(input))
    }

    /// The random bits of each length with each percentage, or `None` where the run lacks them.
    pub fn uniform_grid(&self, lengths: &[u64], percents: &[f64]) -> Vec<Option<Case<'_>>> {
        let of_length = |&len: &u64| {
            percents
                .iter()
                .map(move |&percent| self.uniform(Uniform { len, percent }))
        };
        lengths.iter().flat_map(of_length).collect()
    }

    /// The paper's main input, or else the random bits nearest to it.
    pub fn focus(&self) -> Option<Case<'_>> {
        let cases = self.of_kinds(&[InputKind::Uniform]).into_iter();
        cases.min_by_key(|case| case.distance_from_main_input().map(f64::to_bits))
    }

    /// The random inputs with the density of the focus, by length.
    pub fn size_sweep(&self) -> Vec<Case<'_>> {
        let density = self.focus().map(|focus| focus.density());
        let mut cases = self.of_kinds(&[InputKind::Uniform]);
        cases.retain(|case| Some(case.density()) == density);
        cases
    }

    /// The random inputs of the length that has the most densities; in a tie, that of the focus.
    pub fn density_sweep(&self) -> Vec<Case<'_>> {
        let focus = self.focus().map(|focus| focus.input.len);
        self.of_kinds(&[InputKind::Uniform])
            .chunk_by(|a, b| a.input.len == b.input.len)
            .max_by_key(|sweep| (sweep.len(), Some(sweep[0].input.len) == focus))
            .unwrap_or_default()
            .to_vec()
    }
}
