//! Every rule can go either way.

use pareto_bits_samples::unstable::{ContestantId as Id, Dataset, ModeId, PartId};

use super::Verdict::{DirectionOnly, DoesNotHold, Holds, Inconclusive};
use super::evidence::Expectation;
use super::*;
use crate::checks::{Bound, Unit};
use crate::control::Controls;
use crate::data::Query;
use crate::stats::Estimate;
use crate::synthetic::{
    self, SIZES, remove_sdsl, scale_space, scale_times, schedule, uniform_name,
};

/// The paper's own sizes refute this claim.
const ENTROPY: usize = 16;

fn measured(change: impl FnOnce(&mut Dataset)) -> Measured {
    let mut samples = synthetic::paper(&SIZES);
    change(&mut samples);
    Measured::of(&samples)
}

fn as_published(run: &Measured) -> Verdicts<'_> {
    Verdicts::new(run, Form::AsPublished)
}

/// The claims that do not simply hold, but for the one on the entropy.
fn exceptions(verdicts: &Verdicts, queries: Queries) -> Vec<(usize, Verdict)> {
    let all = verdicts
        .claims
        .iter()
        .map(|claim| (claim.number, claim.finding(queries).verdict()));
    all.filter(|&(number, verdict)| {
        verdict
            != if number == ENTROPY {
                DoesNotHold
            } else {
                Holds
            }
    })
    .collect()
}

fn fresh_exceptions(change: impl FnOnce(&mut Dataset)) -> Vec<(usize, Verdict)> {
    exceptions(&as_published(&measured(change)), Queries::Fresh)
}

fn scale(samples: &mut Dataset, who: Id, query: Query, (len, percent): (u64, f64), factor: f64) {
    let input = uniform_name(len, percent);
    scale_times(samples, factor, |row| {
        (row.contestant, row.operation, row.mode, &row.input)
            == (who, query.operation, query.mode, &input)
    });
}

#[test]
fn the_papers_own_figures_bear_out_all_claims_but_one() {
    let run = measured(|_| ());
    for form in [Form::AsPublished, Form::Tuned] {
        let verdicts = Verdicts::new(&run, form);
        assert_eq!(
            Queries::BOTH.map(|queries| exceptions(&verdicts, queries)),
            [[]; 2]
        );
        assert_eq!(
            verdicts.tally(Queries::Fresh),
            "23 of 24 claims hold and 1 does not hold"
        );
    }
    assert_eq!(
        as_published(&run)
            .about_its_setup()
            .to_markdown()
            .matches("| yes |")
            .count(),
        3
    );
}

#[test]
fn no_check_counts_toward_two_claims() {
    let run = measured(|_| ());
    let verdicts = as_published(&run);
    let checks = verdicts
        .claims
        .iter()
        .flat_map(|claim| &claim.finding(Queries::Fresh).0);
    let texts = Vec::from_iter(checks.map(|check| &check.text));
    assert_eq!(
        texts.len(),
        std::collections::BTreeSet::from_iter(&texts).len()
    );
}

/// The changes of one row touch different checks, so that one run can hold them all.
#[test]
#[rustfmt::skip]
fn a_contrary_timing_turns_its_claim_and_no_other() {
    let (block, fast, rrr, sdsl) = (Id::BLOCK_PUBLISHED, Id::FAST_PUBLISHED, Id::RRR_PUBLISHED, Id::SDSL_PLAIN);
    let (rank, select, [small, main, _, large]) = (Query::RANK, Query::SELECT1, SIZES.map(|len| (len, 50.0)));
    let [sequential, iterator] = [ModeId::SEQUENTIAL, ModeId::ITERATOR].map(|mode| rank.in_mode(mode));
    let at = |percent| (SIZES[1], percent);
    let rows: [(&[_], &[_]); 4] = [
        (&[(block, rank, small, 0.6), (rrr, Query::RANK0, main, 1.2), (sdsl, rank, large, 0.7), (block, rank, at(90.0), 1.2), (sdsl, select, main, 0.4), (block, select, at(10.0), 0.8), (rrr, Query::BUILD, large, 0.001)],
         &[(1, DoesNotHold), (6, DoesNotHold), (7, DoesNotHold), (12, DoesNotHold), (18, DoesNotHold), (21, DoesNotHold), (24, DoesNotHold)]),
        (&[(block, rank, small, 2.0), (fast, iterator, main, 0.5), (sdsl, rank, small, 1.5), (sdsl, select, main, 0.6), (rrr, select, at(90.0), 0.7), (fast, Query::BUILD, main, 0.1)],
         &[(1, DirectionOnly), (7, DirectionOnly), (11, DirectionOnly), (18, DirectionOnly), (20, DirectionOnly), (23, DirectionOnly), (24, DirectionOnly)]),
        (&[(rrr, rank, at(99.0), 1.8), (block, rank, large, 1.12), (rrr, sequential, main, 1.4), (fast, select, at(99.0), 0.4), (block, select, main, 0.1)],
         &[(2, DoesNotHold), (3, DoesNotHold), (8, DoesNotHold), (9, DoesNotHold), (11, DirectionOnly), (13, DoesNotHold), (17, DoesNotHold), (20, DoesNotHold), (21, DoesNotHold), (22, DirectionOnly)]),
        (&[(block, sequential, main, 0.85), (rrr, rank, at(1.0), 0.7), (rrr, rank, at(99.0), 0.7), (fast, select, at(1.0), 0.35), (rrr, select, at(1.0), 0.35)],
         &[(2, DirectionOnly), (10, DoesNotHold), (22, DoesNotHold), (23, DoesNotHold)]),
    ];
    for (changes, expected) in rows {
        let change = |samples: &mut Dataset| changes.iter().for_each(|&(who, query, input, factor)| scale(samples, who, query, input, factor));
        assert_eq!(fresh_exceptions(change), expected);
    }
}

#[test]
fn a_timing_counts_only_for_its_own_routines_and_queries() {
    let run = measured(|samples| {
        scale(
            samples,
            Id::RRR_PUBLISHED,
            Query::RANK0.in_mode(ModeId::REPEATED),
            (SIZES[1], 50.0),
            2.0,
        );
        scale(samples, Id::BLOCK, Query::RANK, (SIZES[0], 50.0), 2.0);
    });
    let found = |form| {
        let verdicts = Verdicts::new(&run, form);
        Queries::BOTH.map(|queries| exceptions(&verdicts, queries))
    };
    assert_eq!(found(Form::AsPublished), [vec![], vec![(6, DoesNotHold)]]);
    assert_eq!(found(Form::Tuned), [vec![(1, DirectionOnly)], vec![]]);
}

#[test]
fn other_sizes_and_counts_turn_their_claims() {
    let resize = |samples: &mut Dataset, who, part, factor| {
        scale_space(samples, factor, |row| {
            row.contestant == who && row.part == part
        })
    };
    let found = fresh_exceptions(|samples| {
        resize(samples, Id::FAST, PartId::RANK_INDEX, 1.05);
        resize(samples, Id::SDSL_PLAIN, PartId::RANK_ONLY, 0.85);
        resize(samples, Id::RRR, PartId::OFFSETS, 1.01);
        samples
            .rrr_candidates
            .iter_mut()
            .for_each(|row| row.candidates *= 2);
    });
    assert_eq!(found, [4, 5, 14, 19].map(|number| (number, DoesNotHold)));
    let found =
        fresh_exceptions(|samples| scale_space(samples, 0.1, |row| row.contestant == Id::RRR));
    assert_eq!(
        found,
        [(14, DoesNotHold), (15, DoesNotHold), (ENTROPY, Holds)]
    );
}

#[test]
fn slow_rounds_that_all_share_change_no_verdict() {
    let run = measured(|samples| {
        scale_times(samples, 2.0, |row| row.repetition < 2);
        samples.rrr_setup.iter_mut().for_each(|row| row.nanos *= 3);
        samples.verify[2].failures = 1;
    });
    assert_eq!(exceptions(&as_published(&run), Queries::Fresh), []);
    assert_eq!(
        as_published(&run)
            .about_its_setup()
            .to_markdown()
            .matches("| no |")
            .count(),
        3
    );
}

#[test]
fn noise_of_one_contestant_leaves_its_claims_open() {
    let found = fresh_exceptions(|samples| {
        scale_times(samples, 2.0, |row| {
            row.repetition < 2 && row.contestant == Id::SDSL_PLAIN
        })
    });
    assert_eq!(found, [(7, Inconclusive), (18, Inconclusive)]);
}

#[test]
fn densities_from_different_heats_decide_nothing() {
    let found = fresh_exceptions(|samples| schedule(samples, |input| input as u32));
    let open = Vec::from_iter(
        found
            .iter()
            .filter(|found| found.1 == Inconclusive)
            .map(|found| found.0),
    );
    assert_eq!((open, found.len()), (vec![2, 12, 13, 21, 22, 23], 6));
}

#[test]
fn a_copy_that_differs_discredits_the_intervals() {
    let differs = |factor| {
        let run =
            measured(|samples| scale_times(samples, factor, |row| row.contestant == Id::FAST_TWIN));
        let [control] = &Controls::of(&run).summaries()[..] else {
            panic!("there is one control")
        };
        assert_eq!(control.trials, 16);
        control.differs
    };
    assert_eq!([1.0, 1.05].map(differs), [false, true]);
}

#[test]
fn what_was_not_measured_is_inconclusive() {
    let run = Measured::of(&synthetic::paper(&[123_456]));
    assert_eq!(
        as_published(&run).tally(Queries::Repeated),
        "24 of 24 claims are inconclusive"
    );
}

#[test]
fn without_sdsl_the_fastest_stand_in_is_judged_and_named() {
    let run = measured(|samples| {
        remove_sdsl(samples);
        scale_times(samples, 0.3, |row| row.contestant == Id::SUCCINCT);
    });
    let verdicts = as_published(&run);
    assert_eq!(
        exceptions(&verdicts, Queries::Fresh),
        [(7, DoesNotHold), (18, DirectionOnly)]
    );
    let named = Vec::from_iter(
        verdicts
            .claims
            .iter()
            .filter_map(|claim| Some((claim.number, claim.stand_ins.clone()?))),
    );
    assert_eq!(
        named,
        [5, 7, 18].map(|number| (number, "succinct Rank9".to_owned()))
    );
}

#[test]
fn an_interval_decides_only_when_all_of_it_gives_one_verdict() {
    let lead = |&(low, high): &(f64, f64)| Judged {
        text: String::new(),
        unit: Unit::Factor,
        tolerance: Bound::Between(2.0, 3.0),
        expectation: Expectation {
            paper: Some(2.5),
            is_lead: true,
            stand_in: None,
        },
        measured: Some(Estimate {
            value: (low + high) / 2.0,
            low,
            high,
        }),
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
        let finding = Finding(intervals.iter().map(lead).collect());
        assert_eq!(finding.verdict(), expected, "{intervals:?}");
        assert_eq!(Verdict::of([finding.deciding_check()]), expected);
    }
}
