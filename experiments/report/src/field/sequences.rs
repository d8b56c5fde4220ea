//! Sorted integers, sequences of symbols, and searching text.

use pareto_bits_samples::unstable::{ContestantId as Id, OperationId};
use pareto_bits_samples::{Origin, Subject};

use super::structures;
use crate::checks::Bound;
use crate::data::{Case, Measured, Query};
use crate::format::significant;
use crate::table::{Cell, Columns, Table, Tone};

/// A page has room for the longest input of each generated kind, and for this many named ones
/// or texts to search.
const MOST_NAMED: usize = 3;

/// A row for each structure on each of the longest inputs, and a column for each query.
fn by_structure<'a>(
    run: &'a Measured,
    subject: Subject,
    space: &str,
    queries: &[Query],
) -> Columns<(Case<'a>, Id)> {
    let (cases, competitors) = (run.of_subject(subject), structures(run, subject));
    let longest = cases
        .chunk_by(|a, b| a.input.kind == b.input.kind)
        .flat_map(|kind| {
            let is_varied = kind[0].input.kind.is_named() || subject == Subject::Corpus;
            let kept = if is_varied { MOST_NAMED } else { 1 };
            &kind[kind.len().saturating_sub(kept)..]
        });
    let heading = |query: &Query| query.full_label().replace("build", "build, ms");
    let everybody = run.contestants(|profile| profile.subject == subject);
    let smallest = |case: Case| {
        competitors
            .iter()
            .filter_map(|&who| case.space(who))
            .reduce(f64::min)
    };
    Table::over(longest.flat_map(|&case| everybody.iter().map(move |&who| (case, who))))
        .column("Input", |(case, _)| case.label())
        .column("Structure", |&(_, who)| run.label(who))
        .column(space, |&(case, who)| {
            let own = case
                .space(who)
                .filter(|_| run.profile(who).origin != Origin::Baseline);
            Cell::fixed(own, 2).bold_if(own == smallest(case))
        })
        .across(queries, heading, |&(case, who), &query| {
            case.ranked_cell(who, &competitors, query)
        })
        .measured_rows()
}

pub fn values(run: &Measured) -> Table {
    let queries = [
        Query::GET,
        Query::GET.batched(),
        Query::SUCCESSOR,
        Query::SUCCESSOR.batched(),
        Query::BUILD,
    ];
    by_structure(run, Subject::Values, "Bits per value", &queries).named("elias-fano")
}

pub fn symbols(run: &Measured) -> Table {
    let rank = Query::SYMBOL_RANK;
    let on_ranges = [
        OperationId::KTH_SMALLEST,
        OperationId::COUNT_WITHIN,
        OperationId::FM_COUNT,
    ]
    .map(Query::of);
    let queries = [
        [Query::GET, rank, Query::SYMBOL_SELECT],
        on_ranges,
        [rank.dependent(), rank.batched(), Query::BUILD],
    ];
    by_structure(
        run,
        Subject::Symbols,
        "Bits per symbol",
        queries.as_flattened(),
    )
    .named("wavelet")
}

pub fn search(run: &Measured) -> Table {
    let queries = [
        Query::COUNT,
        Query::of(OperationId::COUNT_8),
        Query::of(OperationId::COUNT_64),
        Query::COUNT.batched(),
        Query::LOCATE,
        Query::LOCATE.batched(),
        Query::EXTRACT,
        Query::BUILD,
    ];
    by_structure(run, Subject::Corpus, "Bits per symbol", &queries).named("search")
}

/// A wavelet matrix over one of the paper's structures.
#[derive(Clone, Copy)]
struct Matrix {
    over: &'static str,
    who: Id,
}

const BLOCK: Matrix = Matrix {
    over: "Block",
    who: Id::WAVELET_BLOCK,
};
const FAST: Matrix = Matrix {
    over: "Fast",
    who: Id::WAVELET_FAST,
};
const RRR: Matrix = Matrix {
    over: "RRR",
    who: Id::WAVELET_RRR,
};

/// The paper's order for the bit vectors' query on which a workload rests, fastest first.
const WORKLOADS: [(Query, [Matrix; 3]); 3] = [
    (Query::SYMBOL_RANK, [FAST, BLOCK, RRR]),
    (Query::of(OperationId::FM_COUNT), [FAST, BLOCK, RRR]),
    (Query::SYMBOL_SELECT, [RRR, FAST, BLOCK]),
];

pub fn papers_order(run: &Measured) -> Table {
    let cases = run.of_subject(Subject::Symbols);
    let rows = WORKLOADS
        .into_iter()
        .flat_map(|(query, expected)| cases.iter().map(move |&case| (case, query, expected)));
    Table::over(
        rows.filter(|&(case, query, expected)| measured_order(case, query, expected).is_some()),
    )
    .column("Input", |(case, ..)| case.label())
    .column("Workload", |(_, query, _)| query.label())
    .column("The paper's order", |(.., expected)| {
        expected.map(|matrix| matrix.over).join(", ")
    })
    .column("Measured order, ns", |&(case, query, expected)| {
        measured_order(case, query, expected)
    })
    .column("Survives", |&(case, query, expected)| {
        survival(case, query, expected)
    })
    .named("wavelet-ranking")
}

fn measured_order(case: Case, query: Query, all: [Matrix; 3]) -> Option<String> {
    let timed = all
        .iter()
        .map(|matrix| Some((matrix.over, case.time(matrix.who, query)?.value)));
    let mut times = timed.collect::<Option<Vec<_>>>()?;
    times.sort_by(|a, b| a.1.total_cmp(&b.1));
    Some(
        Vec::from_iter(
            times
                .iter()
                .map(|&(name, time)| format!("{name} ({})", significant(time))),
        )
        .join(", "),
    )
}

fn survival(case: Case, query: Query, [first, second, third]: [Matrix; 3]) -> Cell {
    let step = |faster: Matrix, slower: Matrix| {
        Bound::AtLeast(1.0).accepts(
            case.run
                .estimate(&case.time_ratio(slower.who, faster.who, query)?)?,
        )
    };
    match [step(first, second), step(second, third)] {
        [Some(false), _] | [_, Some(false)] => Cell::Judged(Tone::Bad, "no".into()),
        [Some(true), Some(true)] => Cell::Judged(Tone::Good, "yes".into()),
        _ => Cell::Judged(Tone::Open, "too close to call".into()),
    }
}
