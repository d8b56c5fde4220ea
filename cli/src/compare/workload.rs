//! Random queries, their right answers from a scan, and the timing of them.

use std::fmt;
use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use pareto_bits::RankSelect;
use pareto_bits_input::SparseBits;
use serde::Serialize;

use crate::query::Operation;

/// Each round has queries of its own, so that none is answered from a cache it warmed.
const ROUNDS: usize = 7;
const QUERIES_PER_ROUND: usize = if cfg!(debug_assertions) { 500 } else { 50_000 };
const SEED: u64 = 1;

/// Nanoseconds a query, in the median round; `None` where there is nothing to ask for.
#[derive(Serialize)]
pub struct Times {
    pub rank1_ns: Option<f64>,
    pub select1_ns: Option<f64>,
    pub select0_ns: Option<f64>,
    pub get_ns: Option<f64>,
}

#[derive(Debug)]
pub struct WrongAnswer {
    operation: Operation,
    argument: usize,
    found: Option<usize>,
    expected: usize,
}

impl fmt::Display for WrongAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            operation,
            argument,
            found,
            expected,
        } = self;
        write!(
            f,
            "answered {found:?} to {operation:?}({argument}), where a scan gives {expected}"
        )
    }
}

#[derive(Clone, Copy)]
struct Query {
    argument: usize,
    expected: usize,
}

pub struct Workload {
    rank1: Vec<Query>,
    select1: Vec<Query>,
    select0: Vec<Query>,
    get: Vec<Query>,
}

impl Workload {
    pub fn new(bits: &SparseBits) -> Self {
        let mut random = fastrand::Rng::with_seed(SEED);
        let (len, ones) = (bits.len(), bits.count_ones());
        let scan = || Scan {
            runs: bits.runs().peekable(),
            ones: 0,
        };
        let [mut rank1, mut select1, mut select0, mut get] = [scan(), scan(), scan(), scan()];
        Self {
            rank1: draw(&mut random, len, |i| {
                let run = rank1.pass_while(|run, _| run.end <= i);
                rank1.ones + run.map_or(0, |run| i.saturating_sub(run.start))
            }),
            select1: draw(&mut random, ones, |j| {
                let run = select1.pass_while(|run, ones| ones + run.len() <= j);
                run.expect("j is below the count of ones").start + (j - select1.ones)
            }),
            select0: draw(&mut random, len - ones, |j| {
                select0.pass_while(|run, ones| run.start - ones <= j);
                j + select0.ones
            }),
            get: draw(&mut random, len, |i| {
                let run = get.pass_while(|run, _| run.end <= i);
                usize::from(run.is_some_and(|run| run.start <= i))
            }),
        }
    }

    /// How many answers of each kind are checked.
    pub fn queries(&self) -> usize {
        self.rank1.len() + self.select1.len() + self.select0.len() + self.get.len()
    }

    pub fn time(&self, bits: &impl RankSelect) -> Result<Times, WrongAnswer> {
        use Operation::{Get, Rank1, Select0, Select1};
        // Each operation has its own closure, which keeps the choice among them out of the timed loop.
        Ok(Times {
            rank1_ns: time(Rank1, &self.rank1, |n| Rank1.answer(bits, n))?,
            select1_ns: time(Select1, &self.select1, |n| Select1.answer(bits, n))?,
            select0_ns: time(Select0, &self.select0, |n| Select0.answer(bits, n))?,
            get_ns: time(Get, &self.get, |n| Get.answer(bits, n))?,
        })
    }
}

struct Scan<I: Iterator> {
    runs: std::iter::Peekable<I>,
    /// The number of ones in the runs that were passed.
    ones: usize,
}

impl<I: Iterator<Item = Range<usize>>> Scan<I> {
    /// Passes runs while `wanted(run, ones before it)` holds, and returns the next one.
    fn pass_while(
        &mut self,
        wanted: impl Fn(&Range<usize>, usize) -> bool,
    ) -> Option<Range<usize>> {
        while let Some(run) = self.runs.next_if(|run| wanted(run, self.ones)) {
            self.ones += run.len();
        }
        self.runs.peek().cloned()
    }
}

/// Draws arguments below `bound`. `answer` sees them in increasing order.
fn draw(
    random: &mut fastrand::Rng,
    bound: usize,
    mut answer: impl FnMut(usize) -> usize,
) -> Vec<Query> {
    let count = if bound == 0 {
        0
    } else {
        ROUNDS * QUERIES_PER_ROUND
    };
    let mut arguments: Vec<usize> = (0..count).map(|_| random.usize(..bound)).collect();
    arguments.sort_unstable();
    let mut queries: Vec<Query> = arguments
        .into_iter()
        .map(|argument| Query {
            argument,
            expected: answer(argument),
        })
        .collect();
    random.shuffle(&mut queries);
    queries
}

fn time(
    operation: Operation,
    queries: &[Query],
    ask: impl Fn(usize) -> Option<usize>,
) -> Result<Option<f64>, WrongAnswer> {
    let mut answers = vec![None; QUERIES_PER_ROUND];
    let mut times = Vec::new();
    for round in queries.chunks(QUERIES_PER_ROUND) {
        let start = Instant::now();
        for (answer, query) in answers.iter_mut().zip(black_box(round)) {
            *answer = ask(query.argument);
        }
        black_box(&mut answers);
        times.push(start.elapsed().as_secs_f64() * 1e9 / round.len() as f64);
        for (&found, &Query { argument, expected }) in answers.iter().zip(round) {
            if found != Some(expected) {
                return Err(WrongAnswer {
                    operation,
                    argument,
                    found,
                    expected,
                });
            }
        }
    }
    times.sort_by(f64::total_cmp);
    Ok(times.get(times.len() / 2).copied())
}

#[cfg(test)]
mod tests {
    use pareto_bits::{BitVec, DenseBitVec};

    use super::*;

    #[test]
    fn a_structure_with_one_wrong_bit_is_caught() {
        let read =
            pareto_bits_input::read_sparse(&b"3,4,5,17,40"[..], &Default::default()).unwrap();
        let workload = Workload::new(&read.bits);
        let dense = |ones| DenseBitVec::from(BitVec::from_positions(ones, 41).unwrap());
        assert!(workload.time(&dense([3, 4, 5, 17, 40])).is_ok());
        assert!(workload.time(&dense([3, 4, 5, 18, 40])).is_err());
    }
}
