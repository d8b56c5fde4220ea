//! Every rule can go either way.

use pareto_bits_samples::Contestant::{self, *};
use pareto_bits_samples::{Mode, Operation, Part, Samples};

use super::Verdict::{DoesNotHold, Holds, Inconclusive};
use super::*;
use crate::stats::Estimate;
use crate::synthetic::{self, SIZES, remove, scale_space, scale_times, uniform_name};
use crate::unit::Bound;

fn measured(change: impl FnOnce(&mut Samples)) -> Measured {
    let mut samples = synthetic::paper(&SIZES);
    // No rule reads these, and leaving them out makes the tests quicker.
    let is_read = |name: &str| name.ends_with("-50") || name.starts_with("uniform-1000000-");
    samples.timings.retain(|row| is_read(&row.input));
    change(&mut samples);
    Measured::new("test", samples).unwrap()
}

/// As published, and tuned.
fn verdicts(number: usize, change: impl FnOnce(&mut Samples)) -> [Verdict; 2] {
    let claims = judge(&measured(change));
    FORMS.map(|form| claims[number - 1].verdict(form))
}

fn scaled(
    who: Contestant,
    operation: Operation,
    len: u64,
    percent: f64,
    factor: f64,
) -> impl FnOnce(&mut Samples) {
    let input = uniform_name(len, percent);
    move |samples| {
        scale_times(samples, factor, |row| {
            row.contestant == who
                && row.operation == operation
                && row.mode == Mode::Independent
                && row.input == input
        })
    }
}

#[test]
fn the_papers_own_figures_bear_out_all_claims_but_the_seventh() {
    for claim in judge(&measured(|_| ())) {
        let expected = if claim.number == 7 {
            DoesNotHold
        } else {
            Holds
        };
        assert_eq!(
            FORMS.map(|form| claim.verdict(form)),
            [expected; 2],
            "claim {}",
            claim.number
        );
    }
}

#[test]
fn a_contrary_timing_refutes_its_claim_in_its_form_alone() {
    use Operation::{Rank, Select1};
    let [small, main, _, large] = SIZES;
    let contrary = [
        (2, Fast, Rank, small, 50.0, 1.4),
        (2, Fast, Rank, small, 50.0, 0.5),
        (2, Fast, Rank, large, 50.0, 0.9),
        (3, Fast, Rank, large, 50.0, 1.3),
        (4, Block, Rank, main, 90.0, 1.2),
        (5, Rrr, Rank, main, 99.0, 1.5),
        (5, Rrr, Rank, main, 10.0, 0.8),
        (8, Fast, Select1, main, 99.0, 0.4),
        (8, Rrr, Select1, main, 50.0, 1.3),
        (9, Fast, Select1, main, 1.0, 0.6),
        (9, Block, Select1, main, 10.0, 0.8),
        (11, Rrr, Rank, main, 50.0, 0.78),
    ];
    for (number, who, operation, len, percent, factor) in contrary {
        let outcome = verdicts(number, scaled(who, operation, len, percent, factor));
        assert_eq!(
            outcome,
            [Holds, DoesNotHold],
            "claim {number}: {who} at {len}, {percent}%"
        );
    }
    let slow_iterator = |samples: &mut Samples| {
        scale_times(samples, 2.0, |row| {
            row.contestant == FastPublished && row.mode == Mode::Iterator
        })
    };
    assert_eq!(verdicts(11, slow_iterator), [DoesNotHold, Holds]);
    assert_eq!(
        verdicts(12, scaled(Rrr, Operation::Build, large, 50.0, 0.1)),
        [DoesNotHold; 2]
    );
}

#[test]
fn other_sizes_turn_the_claims_about_space() {
    let resized = |who, part, factor| {
        move |samples: &mut Samples| {
            scale_space(samples, factor, |row| {
                row.contestant == who && row.part == part
            })
        }
    };
    assert_eq!(
        verdicts(1, resized(Fast, Part::RankIndex, 1.05)),
        [DoesNotHold; 2]
    );
    assert_eq!(
        verdicts(3, resized(SdslPlain, Part::RankOnly, 0.85)),
        [DoesNotHold; 2]
    );
    assert_eq!(
        verdicts(6, resized(Rrr, Part::Offsets, 1.01)),
        [DoesNotHold; 2]
    );
    assert_eq!(
        verdicts(6, resized(Rrr, Part::Heap, 1.01)),
        [DoesNotHold; 2]
    );
    assert_eq!(
        verdicts(7, |samples| scale_space(samples, 0.1, |row| row.contestant
            == Rrr)),
        [Holds; 2]
    );
}

#[test]
fn other_counts_refute_their_claims() {
    assert_eq!(
        verdicts(10, |samples| samples
            .rrr_candidates
            .iter_mut()
            .for_each(|row| row.candidates *= 2)),
        [DoesNotHold; 2]
    );
    assert_eq!(
        verdicts(13, |samples| samples
            .rrr_setup
            .iter_mut()
            .for_each(|row| row.nanos *= 3)),
        [DoesNotHold; 2]
    );
    assert_eq!(
        verdicts(15, |samples| samples.verify[2].failures = 1),
        [DoesNotHold; 2]
    );
    assert_eq!(
        verdicts(15, |samples| samples.verify[2].assertions = 1),
        [DoesNotHold; 2]
    );
}

#[test]
fn noise_leaves_ratios_open_and_refutes_repeatability() {
    let run = measured(|samples| scale_times(samples, 2.0, |row| row.repetition < 2));
    let claims = judge(&run);
    assert_eq!(
        [2, 4, 14].map(|number| claims[number - 1].verdict(Form::Tuned)),
        [Inconclusive, Inconclusive, DoesNotHold]
    );
    assert!(notices(&run).iter().any(|notice| notice.contains("noisy")));
}

#[test]
fn a_machine_that_slows_down_for_one_input_refutes_nothing() {
    let input = uniform_name(1_000_000, 90.0);
    assert_eq!(
        verdicts(4, |samples| scale_times(samples, 1.3, |row| row.input
            == input)),
        [Inconclusive; 2]
    );
}

#[test]
fn what_was_not_measured_is_inconclusive() {
    let mut samples = synthetic::paper(&[123_456]);
    (samples.verify, samples.rrr_setup) = Default::default();
    for claim in judge(&Measured::new("test", samples).unwrap()) {
        assert_eq!(
            FORMS.map(|form| claim.verdict(form)),
            [Inconclusive; 2],
            "claim {}",
            claim.number
        );
    }
}

#[test]
fn a_stand_in_is_named_where_sdsl_is_absent() {
    let claims = judge(&measured(|samples| remove(samples, Contestant::is_sdsl)));
    let finding = &claims[2].findings[0];
    assert_eq!(finding.verdict(), Holds);
    assert!(
        finding
            .deciding_check()
            .quantity
            .contains("sucds Rank9Sel (stand-in for SDSL)")
    );
}

#[test]
fn only_other_machines_get_the_notice() {
    assert!(notices(&measured(|_| ()))[0].contains("not Apple Silicon"));
    let mac = measured(|samples| {
        (samples.machine.arch, samples.machine.os) = ("aarch64".into(), "macos".into())
    });
    assert_eq!(notices(&mac), [""; 0]);
}

#[test]
fn an_interval_decides_only_when_it_is_on_one_side() {
    let verdict = |low, high| {
        Verdict::of(
            Some(Estimate {
                value: (low + high) / 2.0,
                low,
                high,
            }),
            Bound::Between(1.0, 2.0),
        )
    };
    assert_eq!(
        [verdict(1.1, 1.9), verdict(0.5, 0.9), verdict(2.1, 2.2)],
        [Holds, DoesNotHold, DoesNotHold]
    );
    assert_eq!(
        [verdict(0.9, 1.5), verdict(1.9, 2.5), verdict(0.5, 2.5)],
        [Inconclusive; 3]
    );
}
