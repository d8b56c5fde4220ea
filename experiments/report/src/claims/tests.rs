//! Every rule can go either way.

use pareto_bits_samples::Contestant::{self, *};
use pareto_bits_samples::{Mode, Operation, Part, Samples};

use super::Verdict::{DirectionOnly, DoesNotHold, Holds, Inconclusive};
use super::*;
use crate::stats::Estimate;
use crate::synthetic::{self, SIZES, remove, scale_space, scale_times, uniform_name};
use crate::unit::{Bound, Unit};

fn measured(change: impl FnOnce(&mut Samples)) -> Measured {
    let mut recording = synthetic::paper(&SIZES);
    let samples = &mut recording.samples;
    // No rule reads these, and leaving them out makes the tests quicker.
    let is_read = |name: &str| name.ends_with("-50") || name.starts_with("uniform-1000000-");
    samples.timings.retain(|row| is_read(&row.input));
    change(samples);
    Measured::new("test", recording).unwrap()
}

impl Claim {
    fn verdict(&self, form: Form) -> Verdict {
        self.finding(form).verdict()
    }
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
fn a_contrary_timing_turns_its_claim_in_its_form_alone() {
    use Operation::{Rank, Rank0, Select1};
    let [small, main, _, large] = SIZES;
    let contrary = [
        (2, Fast, Rank, small, 50.0, 1.5, DoesNotHold),
        (2, Fast, Rank, small, 50.0, 1.3, DirectionOnly),
        (2, Fast, Rank, small, 50.0, 0.5, DirectionOnly),
        (2, Fast, Rank, large, 50.0, 0.9, DirectionOnly),
        (3, Fast, Rank, large, 50.0, 1.3, DoesNotHold),
        (4, Block, Rank, main, 90.0, 1.2, DoesNotHold),
        (5, Rrr, Rank, main, 99.0, 1.8, DoesNotHold),
        (5, Rrr, Rank, main, 10.0, 0.8, DirectionOnly),
        (8, Fast, Select1, main, 99.0, 0.4, DoesNotHold),
        (8, Rrr, Select1, main, 50.0, 1.3, DirectionOnly),
        (9, Fast, Select1, main, 1.0, 0.6, DoesNotHold),
        (9, Block, Select1, main, 10.0, 0.8, DoesNotHold),
        (11, Rrr, Rank, main, 50.0, 0.7, DoesNotHold),
        (16, Block, Rank, main, 50.0, 0.6, DoesNotHold),
        (17, Rrr, Select1, main, 1.0, 2.0, DirectionOnly),
        (17, Rrr, Select1, main, 90.0, 2.0, DoesNotHold),
        (18, Rrr, Rank0, main, 50.0, 1.2, DoesNotHold),
    ];
    for (number, who, operation, len, percent, factor, expected) in contrary {
        let outcome = verdicts(number, scaled(who, operation, len, percent, factor));
        assert_eq!(
            outcome,
            [Holds, expected],
            "claim {number}: {who} at {len}, {percent}%"
        );
    }
}

#[test]
fn a_lead_that_is_too_large_keeps_its_direction_and_says_so() {
    let claims = judge(&measured(|samples| {
        scale_times(samples, 0.5, |row| {
            row.contestant == FastPublished && row.mode == Mode::Iterator
        })
    }));
    let finding = claims[10].finding(Form::AsPublished);
    assert_eq!(finding.verdict(), DirectionOnly);
    assert_eq!(
        finding.reason(),
        "Fast's sequential rank time over its iterator's: the right way round, but larger than the paper's. \
         Checks that agree: 3 of 4."
    );
}

#[test]
fn four_claims_count_toward_no_tally() {
    let claims = judge(&measured(scaled(
        Rrr,
        Operation::Build,
        SIZES[3],
        50.0,
        0.1,
    )));
    assert_eq!(claims[11].verdict(Form::Tuned), DirectionOnly);
    assert!(
        in_scope(&claims, Scope::Apart)
            .map(|claim| claim.number)
            .eq(12..=15)
    );
    assert_eq!(
        tally(&claims, Form::Tuned),
        "13 of 14 claims hold and 1 does not hold"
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
fn slow_rounds_that_all_share_change_no_ratio() {
    let run = measured(|samples| scale_times(samples, 2.0, |row| row.repetition < 2));
    let claims = judge(&run);
    assert_eq!(
        [2, 4, 14].map(|number| claims[number - 1].verdict(Form::Tuned)),
        [Holds, Holds, DoesNotHold]
    );
    assert!(notices(&run).iter().any(|notice| notice.contains("noisy")));
}

#[test]
fn noise_of_one_contestant_leaves_its_claims_open() {
    let noisy = |samples: &mut Samples| {
        scale_times(samples, 2.0, |row| {
            row.repetition < 2 && row.contestant == Fast
        })
    };
    assert_eq!(verdicts(2, noisy), [Holds, Inconclusive]);
}

#[test]
fn densities_from_different_heats_decide_nothing() {
    let claims = judge(&Measured::new("test", synthetic::paper(&SIZES).samples).unwrap());
    assert_eq!(
        [2, 4].map(|number| claims[number - 1].verdict(Form::Tuned)),
        [Holds, Inconclusive]
    );
}

#[test]
fn a_twin_that_differs_discredits_the_intervals() {
    let sound = measured(|_| ());
    assert!(
        Control::of(&sound)
            .sentence()
            .unwrap()
            .contains("8 of 8 intervals hold 1")
    );
    assert_eq!(Control::of(&sound).warning(), None);
    let unsound = measured(|samples| scale_times(samples, 1.05, |row| row.contestant == FastTwin));
    assert!(
        notices(&unsound)
            .iter()
            .any(|notice| notice.contains("too narrow"))
    );
}

#[test]
fn what_was_not_measured_is_inconclusive() {
    let mut recording = synthetic::paper(&[123_456]);
    (recording.samples.verify, recording.samples.rrr_setup) = Default::default();
    for claim in judge(&Measured::new("test", recording).unwrap()) {
        assert_eq!(
            FORMS.map(|form| claim.verdict(form)),
            [Inconclusive; 2],
            "claim {}",
            claim.number
        );
    }
}

#[test]
fn a_row_says_so_where_a_stand_in_decided_it() {
    let claims = judge(&measured(|samples| {
        remove(samples, Contestant::is_sdsl);
        scaled(Fast, Operation::Select1, SIZES[1], 99.0, 0.4)(samples);
    }));
    let shown = |number: usize, form| claims[number - 1].finding(form).cell().display();
    assert_eq!(shown(3, Form::AsPublished), "holds (stand-in)");
    assert_eq!(shown(8, Form::AsPublished), "holds (stand-in)");
    assert_eq!(shown(8, Form::Tuned), "does not hold");
    assert!(
        claims[2]
            .published
            .reason()
            .ends_with("sucds Rank9Sel stood in for SDSL.")
    );
}

#[test]
fn only_other_machines_get_the_notice() {
    assert!(notices(&measured(|_| ()))[0].contains("not Apple Silicon"));
    let mut mac = measured(|samples| {
        (samples.machine.arch, samples.machine.os) = ("aarch64".into(), "macos".into())
    });
    mac.recording.conditions.low_power_mode = Some(true);
    let [handicap, power] = &notices(&mac)[..] else {
        panic!("{:?}", notices(&mac))
    };
    assert!(handicap.contains("SDSL v + mcl without") && power.contains("Low Power Mode"));
}

#[test]
fn an_interval_decides_only_when_all_of_it_gives_one_verdict() {
    let lead = |low: f64, high| Check {
        role: check::Role::Lead,
        ..Check::new(
            "",
            Unit::Factor,
            2.5,
            Some(Estimate {
                value: (low + high) / 2.0,
                low,
                high,
            }),
            Bound::Between(2.0, 3.0),
        )
    };
    for (intervals, expected) in [
        (&[(2.1, 2.9)][..], Holds),
        (&[(1.1, 1.9)], DirectionOnly),
        (&[(3.1, 9.0)], DirectionOnly),
        (&[(0.5, 0.9)], DoesNotHold),
        (&[(0.9, 1.1)], Inconclusive),
        (&[(2.9, 3.1)], Inconclusive),
        (&[(2.9, 3.1), (4.0, 5.0)], DirectionOnly),
        (&[(0.9, 1.1), (4.0, 5.0)], Inconclusive),
        (&[(0.9, 1.1), (0.5, 0.9)], DoesNotHold),
    ] {
        let finding = Finding(
            intervals
                .iter()
                .map(|&(low, high)| lead(low, high))
                .collect(),
        );
        assert_eq!(finding.verdict(), expected, "{intervals:?}");
        assert_eq!(Verdict::of([finding.deciding_check()]), expected);
    }
}
