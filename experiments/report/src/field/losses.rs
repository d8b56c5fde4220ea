//! Everything at which a rival beats us somewhere. No goal chooses these rows.

use pareto_bits_samples::Origin;
use pareto_bits_samples::unstable::{ContestantId as Id, ModeId};

use super::Rivals;
use crate::checks::Unit;
use crate::data::{Case, Measured, Query};
use crate::stats::{Estimate, Quantity};
use crate::table::Table;

/// Ours and the best rival, on one input.
struct Contest<'a> {
    case: Case<'a>,
    rival: Id,
    /// Our time or size over theirs.
    ratio: Quantity,
}

struct Loss<'a> {
    ours: Id,
    what: String,
    lost: usize,
    contests: usize,
    worst: Contest<'a>,
    worst_ratio: Estimate,
}

/// A structure that compresses meets those that do, and one that does not meets the others.
fn peers(case: Case, ours: Id) -> Vec<Id> {
    let compresses = |who| case.run.profile(who).compresses;
    Rivals::All
        .on(case)
        .into_iter()
        .filter(|&rival| compresses(rival) == compresses(ours))
        .collect()
}

/// A user of a rival can always ask one query at a time, so our batches meet those queries too.
fn for_time(case: Case, ours: Id, query: Query) -> Option<Contest> {
    let single = (query.mode == ModeId::BATCH).then(|| query.in_mode(ModeId::INDEPENDENT));
    let best = |theirs: Query| {
        let rival = case.fastest(&peers(case, ours), theirs)?;
        Some((rival, theirs, case.time(rival, theirs)?.value))
    };
    let (rival, theirs, _) = [query]
        .into_iter()
        .chain(single)
        .filter_map(best)
        .min_by(|a, b| a.2.total_cmp(&b.2))?;
    Some(Contest {
        case,
        rival,
        ratio: case.rounds(ours, query)?.over(&case.rounds(rival, theirs)?),
    })
}

fn for_size(case: Case, ours: Id) -> Option<Contest> {
    let sizes = peers(case, ours)
        .into_iter()
        .filter_map(|rival| Some((rival, case.total_bytes(rival)?)));
    let (rival, bytes) = sizes.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Contest {
        case,
        rival,
        ratio: Estimate::from(case.total_bytes(ours)? / bytes).into(),
    })
}

fn loss<'a>(
    run: &Measured,
    ours: Id,
    what: String,
    contests: Vec<Contest<'a>>,
) -> Option<Loss<'a>> {
    let judged = Vec::from_iter(
        contests
            .into_iter()
            .filter_map(|contest| Some((run.estimate(&contest.ratio)?, contest))),
    );
    let contests = judged.len();
    let lost = Vec::from_iter(
        judged
            .into_iter()
            .filter(|(ratio, _)| ratio.or_at_face_value().low > 1.0),
    );
    let count = lost.len();
    let (worst_ratio, worst) = lost
        .into_iter()
        .max_by(|a, b| a.0.value.total_cmp(&b.0.value))?;
    Some(Loss {
        ours,
        what,
        lost: count,
        contests,
        worst,
        worst_ratio,
    })
}

pub fn losses(run: &Measured) -> Table {
    // A matrix over one of the paper's structures is an experiment, and not one that we recommend.
    let experiments = [
        Id::WAVELET_BLOCK,
        Id::WAVELET_FAST,
        Id::WAVELET_RRR,
        Id::WAVELET_COMPRESSED,
    ];
    let all_ours = run.contestants(|profile| {
        profile.origin == Origin::Ours
            && profile.forced_kernel.is_none()
            && !experiments.contains(&profile.id)
    });
    let mut rows = Vec::new();
    for ours in all_ours {
        let cases = run.of_subject(run.profile(ours).subject);
        let mut queries = Vec::from_iter(cases.iter().flat_map(|case| case.queries(ours)));
        queries.sort_by_key(|query| query.order());
        queries.dedup();
        rows.push((
            ours,
            "size".to_owned(),
            Vec::from_iter(cases.iter().filter_map(|&case| for_size(case, ours))),
        ));
        for query in queries {
            rows.push((
                ours,
                query.full_label(),
                cases
                    .iter()
                    .filter_map(|&case| for_time(case, ours, query))
                    .collect(),
            ));
        }
    }
    run.prepare(
        rows.iter()
            .flat_map(|(.., contests)| contests)
            .map(|contest| &contest.ratio),
    );
    Table::over(
        rows.into_iter()
            .filter_map(|(ours, what, contests)| loss(run, ours, what, contests)),
    )
    .column("Ours", |loss| run.label(loss.ours))
    .column("At", |loss| loss.what.clone())
    .column("Inputs lost", |loss| {
        format!("{} of {}", loss.lost, loss.contests)
    })
    .column("Ours over theirs, at worst", |loss| {
        Unit::Factor.cell(Some(loss.worst_ratio))
    })
    .column("To", |loss| run.label(loss.worst.rival))
    .column("On", |loss| loss.worst.case.label())
    .named("losses")
}
