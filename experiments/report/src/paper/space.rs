//! The tables of space.

use std::iter::once;

use pareto_bits_samples::{Contestant, Part};

use super::reference::{self, LAYOUTS, by_density, on_main_input};
use crate::data::Case;
use crate::model;
use crate::table::{Cell, Column, Table};

pub fn rrr_by_density(densities: &[Case]) -> Table {
    let groups = ["Offsets", "Structural index", "Select samples", "Total"];
    let pairs = groups
        .into_iter()
        .flat_map(|group| ["paper", "ours"].map(|name| Column::under(group, name)));
    let mut table = Table::new(
        "table-3-rrr-space",
        format!(
            "Table 3. RRR's space by density, at {} bits, in bits per bit",
            densities[0].size_label()
        ),
        once(Column::new("Ones"))
            .chain(pairs)
            .chain([Column::under("Total", "with select0"), Column::new("H0")]),
    );
    for &case in densities {
        let parts = |parts: &[Part]| case.components(Contestant::Rrr, parts);
        let values = [
            by_density(reference::RRR_OFFSETS, case),
            parts(&[Part::Offsets]),
            by_density(reference::RRR_STRUCTURE, case),
            parts(&[Part::Classes, Part::RankIndex]),
            by_density(reference::RRR_SAMPLES, case),
            parts(&[Part::Select1Index]),
            by_density(reference::RRR_TOTAL, case),
            case.space_without_select0(Contestant::Rrr),
            case.space(Contestant::Rrr),
            Some(model::entropy(case.density())),
        ];
        table.push(
            once(Cell::text(case.density_label())).chain(values.map(|value| Cell::fixed(value, 4))),
        );
    }
    table.without_empty_columns().note("Sizes are exact for the run's seed.").note(
        "The structural index is the classes and the superblocks. The total counts padding and, like the paper's, \
         leaves out the samples of zeros. H0 is the entropy of random bits of that density.",
    )
}

pub fn by_component(case: Case) -> Table {
    let components: [(&str, &[Part]); 5] = [
        (
            "Data",
            &[Part::Bits, Part::Classes, Part::Offsets, Part::Encoded],
        ),
        ("Rank index", &[Part::RankIndex, Part::Regions]),
        ("Select1 index", &[Part::Select1Index]),
        ("Select0 index", &[Part::Select0Index]),
        ("Padding", &[Part::Padding]),
    ];
    let totals =
        ["by the allocator", "without select0", "paper"].map(|name| Column::under("Total", name));
    let mut table = Table::new(
        "space-by-component",
        format!("Space by component, at {}, in bits per bit", case.label()),
        once(Column::new("Structure"))
            .chain(components.map(|(name, _)| Column::new(name)))
            .chain(totals),
    );
    let mut add = |name: &str, contestant: Contestant, paper: Option<f64>| {
        let parts = components.map(|(_, parts)| case.components(contestant, parts));
        let totals = [
            case.space(contestant),
            case.space_without_select0(contestant),
        ];
        let ours = parts
            .into_iter()
            .chain(totals)
            .map(|value| Cell::fixed(value, 4));
        table.push_measured(
            once(Cell::text(name))
                .chain(ours)
                .chain([Cell::fixed(paper, 3)]),
        );
    };
    for layout in &LAYOUTS {
        add(layout.name, layout.tuned, on_main_input(layout.space, case));
    }
    for contestant in [Contestant::Dense, Contestant::Compressed] {
        add(contestant.label(), contestant, None);
    }
    table
        .without_empty_columns()
        .note("Dense and Compressed are our own designs, and always count in full.")
}
