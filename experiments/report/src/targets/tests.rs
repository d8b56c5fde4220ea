//! Goals are computed from the right rivals and inputs.

use pareto_bits_samples::{Contestant, Member, Part, Recording, Samples, SpaceSample};

use super::Status::{Met, Missed, NotMeasured, TooClose};
use super::*;
use crate::synthetic::{self, remove, scale_times, uniform_name};

fn field(change: impl FnOnce(&mut Samples)) -> Measured {
    let mut samples = synthetic::field(
        &[(1_000_000, 50.0), (100_000_000, 50.0), (10_000_000, 1.0)],
        "list.txt",
    );
    change(&mut samples);
    Measured::new("test", samples).unwrap()
}

#[track_caller]
fn expect(area: &Area, goal: &str, value: f64, status: Status) {
    let target = area
        .targets
        .iter()
        .find(|target| target.goal.contains(goal))
        .unwrap();
    let measured = target.measured().unwrap().value;
    assert!((measured - value).abs() < 0.005, "{goal}: {measured}");
    assert_eq!(target.status(), status, "{goal}");
}

#[test]
fn the_papers_structures() {
    let run = Measured::new("test", synthetic::paper(&synthetic::SIZES)).unwrap();
    let area = paper::area(&run);
    expect(&area, "RRR's distance from any entry", 0.0, Met);
    expect(&area, "Fast's rank", 1.904, Met);
    expect(&area, "Fast's select", 60.0 / 44.5, Missed);
    expect(&area, "Block's build", 1.25, Met);
    expect(&area, "Fast's build", 330.0, Missed);
}

#[test]
fn dense_meets_the_best_rival_of_each_class() {
    let run = field(|_| ());
    let area = dense::area(&run);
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
        area.table()
            .to_markdown()
            .contains("**met where measured** | mean | 2 of 9")
    );
}

#[test]
fn a_mean_blends_inputs_and_a_worst_case_does_not() {
    let slow = [uniform_name(100_000_000, 50.0), "list.txt".to_owned()];
    let is_ours = |who| matches!(who, Contestant::Dense | Contestant::Compressed);
    let run = field(|samples| {
        scale_times(samples, 4.0, |row| {
            is_ours(row.contestant) && slow.contains(&row.input)
        })
    });
    expect(
        &dense::area(&run),
        "rank: speed-up over the best small rival",
        0.75,
        Missed,
    );
    expect(
        &compressed::area(&run),
        "rank: speed-up over SDSL rrr 63",
        9.0,
        Met,
    );
    expect(
        &compressed::area(&run),
        "rank: speed-up over sucds SArray",
        0.625,
        Missed,
    );
}

#[test]
fn a_goal_within_the_noise_is_too_close_to_call() {
    let run = field(|samples| {
        scale_times(samples, 1.3, |row| {
            row.contestant == Contestant::Dense && row.repetition < 2
        })
    });
    expect(
        &dense::area(&run),
        "rank: speed-up over the best small rival",
        1.374,
        TooClose,
    );
}

#[test]
fn a_collection_counts_by_its_total_and_the_struct_counts() {
    let mut recording = Recording::from(synthetic::field(&[], "list.txt"));
    recording.members.push(Member {
        input: "list.txt".into(),
        collection: "folder".into(),
    });
    let heap = |who| {
        recording
            .samples
            .space
            .iter()
            .find(|row| row.input == "list.txt" && row.contestant == who)
            .unwrap()
    };
    let inline = SpaceSample {
        part: Part::Inline,
        ..heap(Contestant::Compressed).clone()
    };
    recording.samples.space.push(inline);
    let run = Measured::new("test", recording).unwrap();
    expect(
        &compressed::area(&run),
        "Each collection's",
        2.0 * 1.04 / 1.1,
        Missed,
    );
}

#[test]
fn compression_is_judged_only_against_all_four_rivals() {
    let goal = "Size over the smallest rival's";
    expect(&compressed::area(&field(|_| ())), goal, 1.04 / 1.066, Met);
    let without_sdsl = field(|samples| remove(samples, Contestant::is_sdsl));
    assert_eq!(
        compressed::area(&without_sdsl).targets[1].status(),
        NotMeasured
    );
}

#[test]
fn the_wavelet_matrix() {
    let run = field(|_| ());
    let area = wavelet::area(&run);
    expect(&area, "rank: speed-up over sucds", 2.0, Met);
    expect(&area, "select: speed-up over qwt", 0.8, Missed);
    expect(&area, "Space beyond", 4.0, Met);
}

#[test]
fn the_front_page_has_the_speed_ups_that_the_goals_judge() {
    let table = crate::field::leads(&field(|_| ())).unwrap().to_markdown();
    let ratios = |class| {
        let row = table.lines().find(|row| row.contains(class)).unwrap();
        let cells = row.split('|').skip(3).take(2);
        Vec::from_iter(cells.map(|cell| {
            cell.split('×')
                .next()
                .unwrap()
                .trim()
                .parse::<f64>()
                .unwrap()
        }))
    };
    assert_eq!(ratios("best small rival"), [1.5, 3.0]);
    assert_eq!(ratios("any size"), [0.5, 0.8]);
    assert!(
        table.contains("2 inputs of 1M and 100M random bits"),
        "{table}"
    );
}

#[test]
fn a_vector_without_a_heap_still_takes_its_struct() {
    let run = field(|samples| {
        let is_listed =
            |row: &SpaceSample| row.input == "list.txt" && row.contestant == Contestant::Compressed;
        samples.space.retain(|row| !is_listed(row));
        samples
            .space
            .extend(
                [(Part::Heap, 0), (Part::Inline, 72)].map(|(part, bytes)| SpaceSample {
                    input: "list.txt".into(),
                    contestant: Contestant::Compressed,
                    part,
                    bytes,
                }),
            );
    });
    let tables = &crate::field::sections(&run)[0].tables;
    let choice = tables.last().unwrap().to_markdown();
    assert!(
        choice.contains("| list.txt | Compressed (0.000427, "),
        "{choice}"
    );
}
