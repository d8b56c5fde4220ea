//! SDSL, and the Rust crates that stand in for it.

use std::iter::once;

use pareto_bits_samples::{Contestant, Operation};

use crate::data::{Case, Query};
use crate::stats::Quantity;
use crate::table::{Cell, Column, Table};

pub const STAND_IN_NOTE: &str =
    "A stand-in is a Rust crate measured in the role of SDSL, which is optional.";

/// The contestant's name in the paper's tables.
pub fn label(contestant: Contestant, query: Query) -> String {
    match (contestant, query.operation) {
        (Contestant::SdslPlain, Operation::Rank) => "SDSL rank_support_v".to_owned(),
        (Contestant::SdslPlain, _) => "SDSL select_support_mcl".to_owned(),
        (Contestant::Succinct, Operation::Select1) => {
            "succinct BinSearchSelect (stand-in)".to_owned()
        }
        (Contestant::Dense, _) => "Dense (ours)".to_owned(),
        _ if contestant.stands_in_for().is_some() => format!("{} (stand-in)", contestant.label()),
        _ => contestant.label().to_owned(),
    }
}

pub fn stand_ins(sizes: &[Case]) -> Table {
    let columns = [Column::new("Stand-in"), Column::new("For")]
        .into_iter()
        .chain(
            sizes
                .iter()
                .map(|case| Column::under("Time", case.size_label())),
        )
        .chain([
            Column::under("Time", "geometric mean"),
            Column::new("Space"),
        ]);
    let title = format!(
        "How close the stand-ins come to SDSL, at {} ones",
        sizes[0].density_label()
    );
    let mut table = Table::new("stand-ins", title, columns);
    let roles = [
        (Contestant::SucdsRank9Sel, Query::RANK),
        (Contestant::Succinct, Query::RANK),
        (Contestant::SucdsRank9Sel, Query::SELECT1),
        (Contestant::SucdsDArray, Query::SELECT1),
        (Contestant::Succinct, Query::SELECT1),
    ];
    let largest = sizes[sizes.len() - 1];
    for (stand_in, query) in roles {
        let space = |contestant| match query.operation {
            Operation::Rank => largest.space_for_rank(contestant),
            _ => largest.space_without_select0(contestant),
        };
        let times: Vec<_> = sizes
            .iter()
            .map(|case| case.time_ratio(stand_in, Contestant::SdslPlain, query))
            .collect();
        let mean = Quantity::geometric_mean(times.iter().flatten());
        let space = space(stand_in)
            .zip(space(Contestant::SdslPlain))
            .map(|(ours, sdsl)| ours / sdsl);
        let names = [stand_in, Contestant::SdslPlain]
            .map(|contestant| Cell::text(label(contestant, query)));
        table.push_measured(
            names.into_iter().chain(
                times
                    .into_iter()
                    .chain(once(mean))
                    .map(Cell::ratio)
                    .chain(once(Cell::factor(space))),
            ),
        );
    }
    table.note("Each figure is the stand-in's over SDSL's: above 1×, the stand-in is slower or larger. Space is at the largest size.")
}
