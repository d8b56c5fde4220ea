//! Wavelet matrices, and whether the paper's ranking survives inside one.

use pareto_bits_samples::Contestant::{self, WaveletBlock, WaveletFast, WaveletRrr};
use pareto_bits_samples::{Mode, Operation, Subject};

use crate::claims::Verdict;
use crate::data::{Case, Measured, Query, contestants};
use crate::table::{Cell, Column, SPREAD_NOTE, Table};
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
    let mut timed: Vec<(Column, Query)> = [
        Get,
        SymbolRank,
        SymbolSelect,
        KthSmallest,
        CountWithin,
        FmCount,
    ]
    .map(Query::of)
    .map(|query| (Column::new(query.label()), query))
    .into();
    timed.push((
        Column::new("batched rank"),
        Query::of(SymbolRank).in_mode(Mode::Batch),
    ));
    timed.push((Column::new("build, ms"), Query::BUILD));

    let columns = ["Input", "Structure", "Bits per symbol"]
        .map(Column::new)
        .into_iter()
        .chain(timed.iter().map(|(column, _)| column.clone()));
    let mut table = Table::new(
        "wavelet",
        "Wavelet matrices, in ns per independent query",
        columns,
    );
    for case in run.of_subject(Subject::Symbols) {
        let first_row = table.row_count();
        for contestant in contestants(|contestant| contestant.subject() == Subject::Symbols) {
            let leading = [
                Cell::text(case.label()),
                Cell::text(contestant.label()),
                Cell::fixed(case.space(contestant), 2),
            ];
            table.push_measured(
                leading
                    .into_iter()
                    .chain(timed.iter().map(|&(_, query)| case.cell(contestant, query))),
            );
        }
        table.mark_least_in_columns(first_row);
    }
    table
        .without_empty_columns()
        .note(SPREAD_NOTE)
        .note("A text is indexed as its Burrows-Wheeler transform, and an FM-index count is one backward search. The best is in bold.")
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
                Verdict::Holds => "yes",
                Verdict::DoesNotHold => "no",
                Verdict::Inconclusive => "too close to call",
            };
            let leading = [
                case.label(),
                query.label().to_owned(),
                expected.map(|(name, _)| name).join(", "),
                measured,
            ];
            table.push(
                leading
                    .map(Cell::text)
                    .into_iter()
                    .chain([Cell::Strong(answer.to_owned())]),
            );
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
        .note(format!("The ranking survives in {} of {} workloads and fails in {}.", count(Verdict::Holds), verdicts.len(), count(Verdict::DoesNotHold)))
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
) -> Verdict {
    let step = |faster, slower| {
        let ratio = case
            .estimate(slower, query)
            .zip(case.estimate(faster, query))
            .map(|(slower, faster)| slower.over(faster));
        Verdict::of(ratio, Bound::AtLeast(1.0))
    };
    step(first, second).max(step(second, third))
}
