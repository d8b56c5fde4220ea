//! Goals for `WaveletMatrix`.

use pareto_bits_samples::Contestant::{
    WaveletDense, WaveletQwt, WaveletQwtPfs, WaveletSucds, WaveletVers,
};
use pareto_bits_samples::Operation::{Get, SymbolRank, SymbolSelect};
use pareto_bits_samples::{InputKind, Mode};

use super::Area;
use super::target::{Over, Target};
use crate::data::{Measured, Query};
use crate::unit::Bound::{AtLeast, AtMost};
use crate::unit::Unit;

pub fn area(run: &Measured) -> Area<'_> {
    let inputs = [1_000_000, 100_000_000].map(|len| run.find(InputKind::RandomBytes, len));
    let qwt = [WaveletQwt, WaveletQwtPfs];
    let mut targets = Vec::new();
    for (name, rivals, least) in [
        ("sucds", &[WaveletSucds][..], 1.5),
        ("vers", &[WaveletVers], 1.5),
        ("qwt", &qwt, 1.0),
    ] {
        targets.extend([Get, SymbolRank, SymbolSelect].map(Query::of).map(|query| {
            let goal = format!("{}: speed-up over {name}", query.label());
            Target::new(goal, AtLeast(least), Over::GeometricMean, &inputs, |case| {
                case.speed_up(WaveletDense, rivals, query)
            })
        }));
    }
    let rank = Query::of(SymbolRank);
    let goal = "rank: speed-up of batches over qwt's single queries, at 100M symbols";
    targets.push(Target::new(
        goal,
        AtLeast(2.0),
        Over::Worst,
        &inputs[1..],
        |case| {
            case.rounds(case.fastest(qwt, rank)?, rank)?
                .over(case.rounds(WaveletDense, rank.in_mode(Mode::Batch))?)
        },
    ));
    let space = Target::new(
        "Space beyond the packed symbols",
        AtMost(5.0),
        Over::Worst,
        &inputs,
        |case| Some((case.space(WaveletDense)? / f64::from(case.input.symbol_bits?) - 1.0) * 100.0),
    );
    targets.push(space.in_unit(Unit::Percent));
    Area {
        name: "targets-wavelet",
        title: "Goals for WaveletMatrix",
        note: "Over DenseBitVec, on 1M and 100M random bytes.".to_owned(),
        run,
        targets,
    }
}
