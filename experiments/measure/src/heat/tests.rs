//! A wrong answer is never timed.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::Contestant;

use super::*;
use crate::filters::Filters;
use crate::host::Local;
use crate::inputs::Data;

/// Runs a contestant against an oracle that counts over other bits with as many ones.
fn run_against_a_different_input(contestant: Contestant) -> Result<Samples> {
    let bits = |ones: std::ops::Range<usize>| {
        Data::Bits(Rc::new(BitVec::from_positions(ones, 1000).unwrap()))
    };
    let mut oracle = Oracle::new(&bits(0..500));
    oracle.data = bits(1..501);
    let plan = Plan::paper(
        true,
        &Filters {
            operations: vec![Operation::Select1],
            ..Filters::default()
        },
    )?;
    let mut hosts = Hosts {
        local: Local::default(),
        default_build: Err(String::new()),
        sdsl: Err(String::new()),
    };
    let mut samples = Samples::default();
    let heat = Heat {
        plan: &plan,
        seed: 1,
        input: "test",
        oracle: &oracle,
        hosts: &mut hosts,
        samples: &mut samples,
    };
    heat.run(
        &[Player {
            contestant,
            build: Build::Native,
        }],
        &mut |_| {},
    )?;
    Ok(samples)
}

#[test]
fn a_rivals_wrong_answer_voids_its_timings() {
    let samples = run_against_a_different_input(Contestant::SucdsRank9Sel).unwrap();
    assert_eq!(samples.timings, []);
    assert!(samples.skipped[0].reason.contains("wrong answer"));
}

#[test]
fn our_wrong_answer_ends_the_run() {
    let error = run_against_a_different_input(Contestant::Fast).unwrap_err();
    assert!(format!("{error:#}").contains("wrong answer in select1"));
}
