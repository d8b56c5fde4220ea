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

fn judged<'a>(run: &'a Measured, area: &str) -> Vec<(Goal, Outcome<'a>)> {
    let experiment = if area == "paper" {
        Experiment::Paper
    } else {
        Experiment::Compare
    };
    let Goals(mut goals) = Goals::judge(run, experiment).unwrap();
    goals.retain(|(goal, _)| goal.area == area);
    goals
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
fn expect(area: &[(Goal, Outcome)], goal: &str, value: f64, status: Status) {
    let named = area.iter().find(|(_, own)| own.check.text.contains(goal));
    let (_, outcome) = named.unwrap();
    let measured = outcome.estimate.unwrap().value;
    assert!((measured - value).abs() < 0.005, "{goal}: {measured}");
    assert_eq!(Status::of(outcome), status, "{goal}");
}

#[test]
fn the_papers_structures() {
    let run = Measured::of(&synthetic::paper(&synthetic::SIZES));
    let area = judged(&run, "paper");
    expect(&area, "RRR's distance from any entry", 0.0, Met);
    expect(&area, "Fast's rank", 1.904, Met);
    expect(&area, "Fast's select", 60.0 / 44.5, Missed);
    expect(&area, "Block's build", 1.25, Met);
    expect(&area, "Fast's build", 330.0, Missed);
}

#[test]
fn dense_meets_the_best_rival_of_each_class() {
    let run = field(|_| ());
    let area = judged(&run, "dense");
    expect(&area, "Space beyond", 3.6, Met);
    expect(&area, "rank: speed-up over the best small rival", 1.5, Met);
    let goal = "select1: speed-up over the best small rival";
    expect(&area, goal, 3.0, Met);
    let goal = "select1: speed-up over the best rival of any size";
    expect(&area, goal, 0.8, Missed);
    expect(&area, "rank: dependent time", 2.0 / 3.0, Met);
    expect(&area, "rank: time in batches", 1.25, Met);
    expect(&area, "default: rank: time", 1.25, Met);
    let goal = "rank: speed-up over the best small rival but";
    expect(&area, goal, 2.2, Met);
    assert!(
        table(&area)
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
    let goal = "rank: speed-up over the best small rival";
    expect(&judged(&run, "dense"), goal, 0.75, Missed);
    let goal = "rank: speed-up over SDSL rrr 63";
    expect(&judged(&run, "compressed"), goal, 9.0, Met);
    let goal = "rank: speed-up over sucds SArray";
    expect(&judged(&run, "compressed"), goal, 0.625, Missed);
}

#[test]
fn a_goal_within_the_noise_is_too_close_to_call() {
    let run = field(|samples| {
        scale_times(samples, 1.3, |row| {
            row.contestant == Id::DENSE && row.repetition < 2
        })
    });
    let goal = "rank: speed-up over the best small rival";
    expect(&judged(&run, "dense"), goal, 1.374, TooClose);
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
    let goal = "Each collection's";
    expect(&judged(&run, "compressed"), goal, 2.0 * 1.04 / 1.1, Missed);
}

#[test]
fn compression_is_judged_only_against_all_four_rivals() {
    let goal = "Size over the smallest rival's";
    expect(
        &judged(&field(|_| ()), "compressed"),
        goal,
        1.04 / 1.066,
        Met,
    );
    let without_sdsl = field(remove_sdsl);
    assert_eq!(
        Status::of(&judged(&without_sdsl, "compressed")[1].1),
        NotMeasured
    );
}

#[test]
fn the_wavelet_matrix() {
    let run = field(|_| ());
    let area = judged(&run, "wavelet");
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
    let area = judged(&run, "compressed");
    expect(&area, "build: speed-up over SDSL rrr 63", 18.0, Met);
    assert!(
        table(&area)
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
                .skip(4)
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

#[test]
fn every_goal_names_contestants_that_exist() {
    let mut reader = csv::Reader::from_path("data/goals.csv").unwrap();
    for row in reader.records().map(Result::unwrap) {
        for who in row
            .iter()
            .skip(9)
            .filter_map(|time| time.split_whitespace().next())
        {
            let is_known = Id::KNOWN.iter().any(|known| known.id() == who);
            assert!(is_known || who.starts_with("best-"), "{who}");
        }
    }
}
