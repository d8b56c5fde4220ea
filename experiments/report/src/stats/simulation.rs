//! The intervals, tried on a simulated machine that flips between two speeds.

use std::collections::BTreeMap;

use super::{Estimate, Quantity, Round};

const RUNS: u64 = 1000;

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

/// The measured ratio of two contestants whose true one is `truth`, over 30 blocks of 10 rounds.
fn ratio(machine: Machine, truth: f64, seed: u64) -> Estimate {
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut is_slow, mut logs) = (random.bool(), [BTreeMap::new(), BTreeMap::new()]);
    for block in 0..30 {
        let placements = [(); 2].map(|()| machine.placement * (2.0 * random.f64() - 1.0));
        for within_block in 0..10 {
            let first = random.usize(0..2);
            for who in [first, 1 - first] {
                is_slow ^= random.f64() < machine.flips;
                let speed = if is_slow { 2.0 } else { 1.0 };
                let interruption = if random.f64() < 0.02 { 20.0 } else { 1.0 };
                let time = [truth, 1.0][who] * speed * interruption * (1.0 + 0.05 * random.f64());
                logs[who].insert(
                    Round {
                        block,
                        within_block,
                    },
                    time.ln() + placements[who],
                );
            }
        }
    }
    let [first, second] = logs;
    let second = Quantity::ByRound {
        heat: machine.second_heat,
        logs: second,
    };
    Quantity::ByRound {
        heat: 0,
        logs: first,
    }
    .over(&second)
    .unwrap()
    .estimate()
}

/// The share of intervals that hold the truth, and their mean width as a factor.
fn coverage_and_width(machine: Machine, truth: f64) -> (f64, f64) {
    let ratios: Vec<Estimate> = (0..RUNS).map(|seed| ratio(machine, truth, seed)).collect();
    let covering = ratios
        .iter()
        .filter(|ratio| (ratio.low..=ratio.high).contains(&truth));
    let widths: f64 = ratios.iter().map(|ratio| ratio.high / ratio.low).sum();
    (covering.count() as f64 / RUNS as f64, widths / RUNS as f64)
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
