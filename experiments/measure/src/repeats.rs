//! Time against the number of distinct queries. A CPU that meets a short list again and again learns
//! its branches and keeps its cache lines, which fresh queries do not allow.

use anyhow::{Result, ensure};
use pareto_bits_samples::Form;
use pareto_bits_samples::unstable::Repeated;
use rand::seq::SliceRandom;

use crate::contestants::Contestant;
use crate::draw::{Checksums, Draw};
use crate::host::{Host, Local};
use crate::inputs::random;
use crate::oracle::Oracle;
use crate::plan::{Cell, Plan};
use crate::protocol::{FEWEST_QUERIES, MOST_QUERIES};
use crate::queries::{Operation, Pass};

struct Effort {
    rounds: u32,
    longest_list: usize,
    /// Before a sample, the list is gone through for this many queries, and at least once.
    learning: usize,
}

const FULL: Effort = Effort {
    rounds: 15,
    longest_list: MOST_QUERIES,
    learning: 1 << 17,
};
const QUICK: Effort = Effort {
    rounds: 2,
    longest_list: 1 << 12,
    learning: 1 << 12,
};

/// Times the as-published routines of `cell` on lists of 256, 512 and so on queries.
pub fn measure(plan: &Plan, cell: &Cell, seed: u64, quick: bool) -> Result<Vec<Repeated>> {
    let (effort, input) = (if quick { QUICK } else { FULL }, &cell.source.name);
    let oracle = Oracle::new(&cell.source.data(seed)?);
    let mut host = Local::default();
    host.load(&oracle.data)?;
    let mut contestants: Vec<Contestant> = cell
        .variants
        .iter()
        .map(|variant| variant.contestant)
        .collect();
    contestants.retain(|contestant| contestant.form() == Some(Form::AsPublished));
    let mut operations = vec![Operation::Rank, Operation::Select1];
    operations.retain(|operation| plan.operations.contains(operation));
    let mut lengths: Vec<usize> = (FEWEST_QUERIES.ilog2()..=effort.longest_list.ilog2())
        .map(|power| 1 << power)
        .collect();

    let (random, mut rows) = (&mut random(seed, "order of lists"), Vec::new());
    for repetition in 0..effort.rounds {
        for &contestant in &contestants {
            host.enter(contestant)?;
        }
        for &operation in &operations {
            lengths.shuffle(random);
            for &distinct in &lengths {
                let mut draw = Draw::new(
                    &oracle,
                    operation,
                    seed,
                    &format!("{input} list {distinct} {repetition}"),
                );
                let learning = draw.repeating(distinct, effort.learning.max(distinct));
                let count = (effort.learning / 4).max(distinct);
                let (queries, sample) = (draw.finish()?, Pass { count, ..learning });
                let checksums = Checksums::new(&oracle, &queries, sample);
                for &contestant in &contestants {
                    let outcome = host.turn(contestant, &queries, &[learning, sample])?[1];
                    ensure!(
                        outcome.timed.checksum
                            == checksums.expected(&oracle, &queries, contestant, count),
                        "{} gave a wrong answer to a repeated {operation}",
                        contestant.label
                    );
                    rows.extend((outcome.faults == 0).then(|| Repeated {
                        input: input.clone(),
                        contestant: contestant.id,
                        operation: operation.id(),
                        distinct: distinct as u64,
                        repetition,
                        count: count as u64,
                        nanos: outcome.timed.nanos,
                    }));
                }
            }
        }
    }
    Ok(rows)
}
