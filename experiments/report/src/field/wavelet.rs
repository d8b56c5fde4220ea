//! Wavelet matrices, and whether the paper's ranking survives inside one.

use pareto_bits_samples::Contestant::{self, WaveletBlock, WaveletFast, WaveletRrr};
use pareto_bits_samples::{Mode, Operation, Subject};

use super::lineup::Lineup;
use crate::data::{Case, Measured, Query, contestants};
use crate::table::{Cell, Column, Table, Tone};
use crate::unit::Bound;

/// The bit vector beneath, and the matrix over it.
type Matrix = (&'static str, Contestant);

const BLOCK: Matrix = ("Block", WaveletBlock);
const FAST: Matrix = ("Fast", WaveletFast);
const RRR: Matrix = ("RRR", WaveletRrr);

/// The paper's rankings, fastest first.
const BY_RANK: [Matrix; 3] = [FAST, BLOCK, RRR];
const BY_SELECT: [Matrix; 3] = [RRR, FAST, BLOCK];

pub fn times(run: &Measured) -> Table {
    use Operation::{CountWithin, FmCount, Get, KthSmallest, SymbolRank, SymbolSelect};
    let single = [
        Get,
        SymbolRank,
        SymbolSelect,
        KthSmallest,
        CountWithin,
        FmCount,
    ]
    .map(Query::of);
    let rank = Query::of(SymbolRank);
    let others = [
        rank.in_mode(Mode::Dependent),
        rank.in_mode(Mode::Batch),
        Query::BUILD,
    ];
    let lineup = Lineup {
        name: "wavelet",
        title: "Wavelet structures, in ns per query",
        space: "Bits per symbol",
        queries: &[&single[..], &others].concat(),
    };
    lineup
        .table(&run.of_subject(Subject::Symbols), &contestants(|who| who.subject() == Subject::Symbols))
        .note("A text is indexed as its Burrows-Wheeler transform, and an FM-index count is one backward search.")
}

pub fn ranking(run: &Measured) -> Table {
    let columns = [
        "Input",
        "Workload",
        "The paper's order",
        "Measured order, ns",
        "Survives",
    ]
    .map(Column::new);
    let mut table = Table::new(
        "wavelet-ranking",
        "Whether the paper's ranking survives inside an application",
        columns,
    );
    let workloads = [
        (Operation::SymbolRank, BY_RANK),
        (Operation::FmCount, BY_RANK),
        (Operation::SymbolSelect, BY_SELECT),
    ];
    let mut verdicts = Vec::new();
    for (operation, expected) in workloads {
        let query = Query::of(operation);
        for case in run.of_subject(Subject::Symbols) {
            let Some(measured) = measured_order(case, query) else {
                continue;
            };
            let verdict = survival(case, query, expected);
            let answer = match verdict {
                Some(true) => Cell::Judged(Tone::Good, "yes".into()),
                Some(false) => Cell::Judged(Tone::Bad, "no".into()),
                None => Cell::Judged(Tone::Open, "too close to call".into()),
            };
            let leading = [
                case.label(),
                query.label().to_owned(),
                expected.map(|(name, _)| name).join(", "),
                measured,
            ];
            table.push(leading.map(Cell::text).into_iter().chain([answer]));
            verdicts.push(verdict);
        }
    }
    let count = |wanted| {
        verdicts
            .iter()
            .filter(|&&verdict| verdict == wanted)
            .count()
    };
    table
        .note(format!("The ranking survives in {} of {} workloads and fails in {}.", count(Some(true)), verdicts.len(), count(Some(false))))
        .note("Orders are fastest first, over the tuned structures. Each step of the paper's order is judged by its 95% confidence interval.")
}

fn measured_order(case: Case, query: Query) -> Option<String> {
    let mut times = BY_RANK
        .into_iter()
        .map(|(name, matrix)| Some((name, case.time(matrix, query)?)))
        .collect::<Option<Vec<_>>>()?;
    times.sort_by(|a, b| a.1.total_cmp(&b.1));
    Some(
        times
            .iter()
            .map(|(name, time)| format!("{name} ({})", crate::format::significant(*time)))
            .collect::<Vec<_>>()
            .join(", "),
    )
}

fn survival(
    case: Case,
    query: Query,
    [(_, first), (_, second), (_, third)]: [Matrix; 3],
) -> Option<bool> {
    let step = |faster, slower| {
        Bound::AtLeast(1.0).accepts(case.time_ratio(slower, faster, query)?.estimate())
    };
    match [step(first, second), step(second, third)] {
        [Some(false), _] | [_, Some(false)] => Some(false),
        [first, second] => first.and(second),
    }
}
