//! The paper's tables and figures, from our samples.

mod figures;
mod grid;
pub mod reference;
pub mod repeated;
mod sdsl;
mod space;
mod times;

pub use figures::{pareto, sweeps};
pub use grid::full_grid;

use pareto_bits_samples::Contestant;

use crate::data::Measured;
use crate::table::Table;

/// The paper's seven tables.
pub fn tables(run: &Measured) -> Vec<Table> {
    let Some(focus) = run.focus() else {
        return Vec::new();
    };
    let (sizes, densities) = (run.size_sweep(), run.density_sweep());
    vec![
        times::rank_by_size(&sizes).notes(handicaps(run)),
        times::rank_by_density(&densities),
        space::rrr_by_density(&densities),
        times::select(focus).notes(handicaps(run)),
        times::select_by_density(&densities),
        times::construction(&sizes),
        times::sequential(focus),
    ]
}

pub fn further_tables(run: &Measured) -> Vec<Table> {
    let tables = |focus| {
        [
            space::by_component(focus),
            sdsl::stand_ins(&run.size_sweep()).notes(handicaps(run)),
        ]
    };
    run.focus().into_iter().flat_map(tables).collect()
}

fn handicaps(run: &Measured) -> Option<String> {
    run.handicaps(&[Contestant::SdslPlain])
}
