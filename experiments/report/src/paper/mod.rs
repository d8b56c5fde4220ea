//! The paper's tables and figures, from our samples.

mod figures;
mod grid;
pub mod reference;
mod sdsl;
mod space;
mod times;

pub use figures::figures;

use crate::data::Measured;
use crate::table::Table;

pub fn tables(run: &Measured) -> Vec<Table> {
    let Some(focus) = run.focus() else {
        return Vec::new();
    };
    let (sizes, densities) = (run.size_sweep(), run.density_sweep());
    vec![
        times::rank_by_size(&sizes),
        times::rank_by_density(&densities),
        space::rrr_by_density(&densities),
        times::select(focus),
        times::select_by_density(&densities),
        times::construction(&sizes),
        times::sequential(focus),
        space::by_component(focus),
        sdsl::stand_ins(&sizes),
        grid::full_grid(run),
    ]
}
