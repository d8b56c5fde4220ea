//! The intervals, tried on a simulated machine that flips between two speeds.

use polars::prelude::*;

use super::{Quantity, Rounds, SeriesId};

const RUNS: u32 = 1000;

#[derive(Clone, Copy)]
struct Machine {
    /// The chance of a flip before each sample.
    flips: f64,
    /// How far, in logarithms, a structure's place in memory may move its time for a block.
    placement: f64,
    /// The heat of the second contestant; the first is in heat 0.
    second_heat: u32,
}

const USUAL: Machine = Machine {
    flips: 0.02,
    placement: 0.01,
    second_heat: 0,
};

/// The share of intervals that hold the true ratio of two contestants, and their mean width as a
/// factor. Each run has 30 blocks of 10 rounds.
fn coverage_and_width(machine: Machine, truth: f64) -> (f64, f64) {
    let (mut series, mut blocks, mut rounds, mut logs) = (vec![], vec![], vec![], vec![]);
    for run in 0..RUNS {
        let mut random = fastrand::Rng::with_seed(run.into());
        let mut is_slow = random.bool();
        for block in 0..30_u32 {
            let placements = [(); 2].map(|()| machine.placement * (2.0 * random.f64() - 1.0));
            for round in 0..10_u32 {
                let first = random.usize(0..2);
                for who in [first, 1 - first] {
                    is_slow ^= random.f64() < machine.flips;
                    let speed = if is_slow { 2.0 } else { 1.0 };
                    let interruption = if random.f64() < 0.02 { 20.0 } else { 1.0 };
                    let time =
                        [truth, 1.0][who] * speed * interruption * (1.0 + 0.05 * random.f64());
                    series.push(2 * run + who as u32);
                    blocks.push(block);
                    rounds.push(round);
                    logs.push(time.ln() + placements[who]);
                }
            }
        }
    }
    let samples = df!("series" => series, "block" => blocks, "round" => rounds, "log" => logs);
    let samples = Rounds::new(samples.unwrap().lazy()).unwrap();
    let time = |heat, number| Quantity::from(SeriesId { heat, number });
    let ratio = |run| time(0, 2 * run).over(&time(machine.second_heat, 2 * run + 1));
    let ratios = Vec::from_iter((0..RUNS).map(ratio));
    samples.prepare(&ratios);
    let ratios = Vec::from_iter(ratios.iter().map(|ratio| samples.estimate(ratio).unwrap()));
    let covering = ratios
        .iter()
        .filter(|ratio| (ratio.low..=ratio.high).contains(&truth));
    let widths: f64 = ratios.iter().map(|ratio| ratio.high / ratio.low).sum();
    (
        covering.count() as f64 / f64::from(RUNS),
        widths / f64::from(RUNS),
    )
}

#[test]
fn intervals_hold_the_truth_about_95_times_in_100() {
    for (machine, truth) in [
        (USUAL, 1.0),
        (USUAL, 1.4),
        (
            Machine {
                flips: 0.3,
                ..USUAL
            },
            1.4,
        ),
        (
            Machine {
                placement: 0.2,
                ..USUAL
            },
            1.0,
        ),
    ] {
        let (coverage, _) = coverage_and_width(machine, truth);
        assert!((0.93..=0.99).contains(&coverage), "{coverage}");
    }
}

#[test]
fn shared_rounds_cancel_the_flips() {
    let (_, paired) = coverage_and_width(USUAL, 1.4);
    let (_, apart) = coverage_and_width(
        Machine {
            second_heat: 1,
            ..USUAL
        },
        1.4,
    );
    assert!(paired < 1.02 && apart > 1.3, "{paired} {apart}");
}
