//! Goals are computed from the right rivals and inputs.

use pareto_bits_samples::Member;
use pareto_bits_samples::unstable::{ContestantId as Id, Dataset, ModeId, PartId, SpaceSample};

use super::Status::{Met, Missed, NotMeasured, TooClose};
use super::*;
use crate::synthetic::{self, remove_sdsl, scale_times, uniform_name};

fn field(change: impl FnOnce(&mut Dataset)) -> Measured {
    let mut samples = synthetic::field(
        &[(1_000_000, 50.0), (100_000_000, 50.0), (10_000_000, 1.0)],
        "list.txt",
    );
    change(&mut samples);
    Measured::of(&samples)
}

fn judged<'a>(run: &'a Measured, goals: fn(&Measured) -> Vec<Check<'_>>) -> Vec<Outcome<'a>> {
    evaluate(run, goals(run))
}

fn field_table(run: &Measured, name: &str) -> String {
    let tables = crate::field::tables(run);
    tables
        .iter()
        .find(|table| table.name == name)
        .unwrap()
        .to_markdown()
}

#[track_caller]
fn expect(area: &[Outcome], goal: &str, value: f64, status: Status) {
    let outcome = area
        .iter()
        .find(|outcome| outcome.check.text.contains(goal))
        .unwrap();
    let measured = outcome.estimate.unwrap().value;
    assert!((measured - value).abs() < 0.005, "{goal}: {measured}");
    assert_eq!(Status::of(outcome), status, "{goal}");
}

#[test]
fn the_papers_structures() {
    let run = Measured::of(&synthetic::paper(&synthetic::SIZES));
    let area = judged(&run, paper::goals);
    expect(&area, "RRR's distance from any entry", 0.0, Met);
    expect(&area, "Fast's rank", 1.904, Met);
    expect(&area, "Fast's select", 60.0 / 44.5, Missed);
    expect(&area, "Block's build", 1.25, Met);
    expect(&area, "Fast's build", 330.0, Missed);
}

#[test]
fn dense_meets_the_best_rival_of_each_class() {
    let run = field(|_| ());
    let area = judged(&run, dense::goals);
    expect(&area, "Space beyond", 3.6, Met);
    expect(&area, "rank: speed-up over the best small rival", 1.5, Met);
    expect(
        &area,
        "select1: speed-up over the best small rival",
        3.0,
        Met,
    );
    expect(
        &area,
        "select1: speed-up over the best rival of any size",
        0.8,
        Missed,
    );
    expect(&area, "rank: dependent time", 2.0 / 3.0, Met);
    expect(&area, "rank: time in batches", 1.25, Met);
    expect(&area, "default: rank: time", 1.25, Met);
    expect(
        &area,
        "rank: speed-up over the best small rival but quadrank",
        2.2,
        Met,
    );
    assert!(
        table(&OF_THE_FIELD[0], area)
            .to_markdown()
            .contains("**met where measured** | mean | 2 of 9")
    );
}

#[test]
fn a_mean_blends_inputs_and_a_worst_case_does_not() {
    let slow = [uniform_name(100_000_000, 50.0), "list.txt".to_owned()];
    let is_ours = |who| matches!(who, Id::DENSE | Id::COMPRESSED);
    let run = field(|samples| {
        scale_times(samples, 4.0, |row| {
            is_ours(row.contestant) && slow.contains(&row.input)
        })
    });
    expect(
        &judged(&run, dense::goals),
        "rank: speed-up over the best small rival",
        0.75,
        Missed,
    );
    expect(
        &judged(&run, compressed::goals),
        "rank: speed-up over SDSL rrr 63",
        9.0,
        Met,
    );
    expect(
        &judged(&run, compressed::goals),
        "rank: speed-up over sucds SArray",
        0.625,
        Missed,
    );
}

#[test]
fn a_goal_within_the_noise_is_too_close_to_call() {
    let run = field(|samples| {
        scale_times(samples, 1.3, |row| {
            row.contestant == Id::DENSE && row.repetition < 2
        })
    });
    expect(
        &judged(&run, dense::goals),
        "rank: speed-up over the best small rival",
        1.374,
        TooClose,
    );
}

#[test]
fn a_collection_counts_by_its_total_and_the_struct_counts() {
    let mut samples = synthetic::field(&[], "list.txt");
    samples.members.push(Member {
        input: "list.txt".into(),
        collection: "folder".into(),
    });
    let heap = |who| {
        samples
            .space
            .iter()
            .find(|row| row.input == "list.txt" && row.contestant == who)
            .unwrap()
    };
    let inline = SpaceSample {
        part: PartId::INLINE,
        ..heap(Id::COMPRESSED).clone()
    };
    samples.space.push(inline);
    let run = Measured::of(&samples);
    expect(
        &judged(&run, compressed::goals),
        "Each collection's",
        2.0 * 1.04 / 1.1,
        Missed,
    );
}

#[test]
fn compression_is_judged_only_against_all_four_rivals() {
    let goal = "Size over the smallest rival's";
    expect(
        &judged(&field(|_| ()), compressed::goals),
        goal,
        1.04 / 1.066,
        Met,
    );
    let without_sdsl = field(remove_sdsl);
    assert_eq!(
        Status::of(&judged(&without_sdsl, compressed::goals)[1]),
        NotMeasured
    );
}

#[test]
fn the_wavelet_matrix() {
    let run = field(|_| ());
    let area = judged(&run, sequences::wavelet_matrix);
    expect(&area, "rank: speed-up over sucds", 2.0, Met);
    expect(&area, "select: speed-up over qwt", 0.8, Missed);
    expect(&area, "Space beyond", 4.0, Met);
}

#[test]
fn one_sample_decides_a_goal_and_a_loss_and_says_so() {
    let run = field(|samples| {
        samples
            .timings
            .retain(|row| row.operation.id() != "build" || row.repetition == 0);
    });
    let area = judged(&run, compressed::goals);
    expect(&area, "build: speed-up over SDSL rrr 63", 18.0, Met);
    assert!(
        table(&OF_THE_FIELD[1], area)
            .to_markdown()
            .contains("| 18.0× (one sample) | **met")
    );
    let losses = field_table(&run, "losses");
    assert!(
        losses.contains("| Dense | build | 5 of 5 | 2.00× (one sample) | sux SelectAdaptConst |"),
        "{losses}"
    );
}

#[test]
fn losses_cover_size_and_batches() {
    let run = field(|samples| scale_times(samples, 3.0, |row| row.mode == ModeId::BATCH));
    let losses = field_table(&run, "losses");
    assert!(
        losses.contains("| Dense | size | 5 of 5 | 1.00× | quadrank BiRank |"),
        "{losses}"
    );
    // sux has no batches, and its single queries beat ours.
    assert!(
        losses.contains("| Dense | rank, batch | 5 of 5 | 3.00× "),
        "{losses}"
    );
}

#[test]
fn the_front_page_has_the_speed_ups_that_the_goals_judge() {
    let table = field_table(&field(|_| ()), "leads");
    let row = |class| {
        let cells = table
            .lines()
            .find(|row| row.contains(class))
            .unwrap()
            .split('|');
        Vec::from_iter(
            cells
                .skip(3)
                .filter_map(|cell| cell.split_whitespace().next()),
        )
    };
    assert_eq!(
        row("best small rival"),
        ["1.50×", "3.00×", "1.50×", "3.00×", "2"]
    );
    assert_eq!(
        row("any size"),
        ["0.500×", "0.800×", "0.500×", "0.800×", "2"]
    );
}

#[test]
fn a_vector_without_a_heap_still_takes_its_struct() {
    let run = field(|samples| {
        samples
            .space
            .retain(|row| row.input != "list.txt" || row.contestant != Id::COMPRESSED);
        let size = |(part, bytes)| SpaceSample {
            input: "list.txt".into(),
            contestant: Id::COMPRESSED,
            part,
            bytes,
        };
        samples
            .space
            .extend([(PartId::HEAP, 0), (PartId::INLINE, 72)].map(size));
    });
    let choice = field_table(&run, "which-to-pick");
    assert!(
        choice.contains("| list.txt | Compressed (0.000427, "),
        "{choice}"
    );
}
