//! How long and how often to measure. Times are in nanoseconds. Every count of rounds is fixed
//! here, so that no result decides when measuring stops.

use pareto_bits_samples::Origin;

use crate::contestants::{Builds, Contestant};
use crate::queries::{LIST_LEN, Mode, Operation};

/// In which rounds a series has a sample.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Frequency {
    EveryRound,
    OnceInABlock,
}

/// In how many blocks a build is timed. The first build, which enters a contestant, warms the others
/// up, and is a sample only where they are slow.
#[derive(Debug, PartialEq, Eq)]
pub enum TimedBuilds {
    AfterFirst(u32),
    WithFirst(u32),
}

/// The samples that an interval needs.
const FEWEST_BUILDS: u32 = 3;
const MILLISECOND: u64 = 1_000_000;

/// Four MiB of queries. More would push the structures out of the last cache.
pub const MOST_QUERIES: usize = 1 << 19;
pub const FEWEST_QUERIES: usize = 256;

#[derive(Debug, Clone, Copy, Hash)]
pub struct Protocol {
    /// Every series has a sample in the first round of each block.
    pub blocks: u32,
    /// The series that claims or the headline rest on have one in each of these.
    pub rounds_per_block: u32,
    /// Each contestant warms up this long on each input, before any sample.
    pub warm_up: u64,
    /// It warms up this long again before each sample, after the sweep.
    rewarm: u64,
    /// In its place, a list of repeated queries is gone through this often. What a branch predictor
    /// learns depends on that count, and not on the time.
    learning_laps: usize,
    longest_sweep: u64,
    /// A sample takes more than `queries` to last this long.
    shortest_sample: u64,
    queries: usize,
    /// A sample takes fewer than `queries` rather than last longer.
    longest_sample: u64,
    /// All the repetitions of one of our builds may take this long. A rival gets a fifth.
    build_time: u64,
    /// A structure that builds within this is built anew for each block, even if no claim rests on it.
    pub cheap_build: u64,
}

impl Protocol {
    /// For the eight inputs of the paper's tables. Short samples keep the two sides of a ratio close
    /// in time, and many blocks average over where in memory the structures happen to lie.
    pub const CLAIMS: Self = Self {
        blocks: 30,
        rounds_per_block: 10,
        warm_up: 500 * MILLISECOND,
        rewarm: MILLISECOND / 2,
        learning_laps: 32,
        longest_sweep: 20 * MILLISECOND,
        shortest_sample: MILLISECOND / 10,
        queries: 100_000,
        longest_sample: MILLISECOND / 2,
        build_time: 2000 * MILLISECOND,
        cheap_build: 20 * MILLISECOND,
    };

    pub const SURVEY: Self = Self {
        blocks: 7,
        rounds_per_block: 1,
        warm_up: 20 * MILLISECOND,
        rewarm: MILLISECOND,
        learning_laps: 32,
        longest_sweep: 50 * MILLISECOND,
        shortest_sample: MILLISECOND,
        queries: 100_000,
        longest_sample: 3 * MILLISECOND,
        build_time: 1500 * MILLISECOND,
        cheap_build: 5 * MILLISECOND,
    };

    /// In the cache a sample is short enough to fall within one spell of the machine's speed, so the
    /// comparison's headline takes more of them.
    pub const FIELD: Self = Self {
        rounds_per_block: 6,
        longest_sample: 2 * MILLISECOND,
        ..Self::SURVEY
    };

    pub const QUICK: Self = Self {
        blocks: 5,
        rounds_per_block: 2,
        warm_up: 4 * MILLISECOND,
        rewarm: MILLISECOND / 4,
        learning_laps: 4,
        longest_sweep: 3 * MILLISECOND,
        shortest_sample: MILLISECOND / 4,
        queries: 10_000,
        longest_sample: MILLISECOND / 2,
        build_time: 200 * MILLISECOND,
        cheap_build: MILLISECOND,
    };

    pub fn rounds_in(&self, frequency: Frequency) -> u32 {
        match frequency {
            Frequency::EveryRound => self.rounds_per_block,
            Frequency::OnceInABlock => 1,
        }
    }

    /// The queries in a sample, at `pace` nanoseconds each.
    pub fn sample_queries(&self, operation: Operation, pace: f64) -> usize {
        let affordable = self
            .queries
            .min(queries_in(operation, self.longest_sample, pace));
        affordable.max(queries_in(operation, self.shortest_sample, pace))
    }

    pub fn rewarm_queries(&self, operation: Operation, mode: Mode, pace: f64) -> usize {
        match mode {
            Mode::Repeated => self.learning_laps * LIST_LEN,
            _ => self.queries.min(queries_in(operation, self.rewarm, pace)),
        }
    }

    pub fn sweep_queries(&self, pace: f64) -> usize {
        (self.longest_sweep as f64 / pace) as usize
    }

    /// How to time a build whose first took `nanos`, on an input of `len` items.
    pub fn timed_builds(&self, contestant: Contestant, len: u64, nanos: u64) -> TimedBuilds {
        let time = match contestant.builds {
            // A first build may be slow by accident, so its time must not decide.
            Builds::EveryBlock => u64::MAX,
            _ if contestant.origin() == Origin::Rival => self.build_time / 5,
            _ => self.build_time,
        };
        // No goal rests on a slow build beyond 1G bits.
        let matters = contestant.builds == Builds::Several && len <= 1_000_000_000;
        let slowest = self.build_time * if matters { 24 } else { 1 } / 3;
        match (time / nanos).min(self.blocks.into()) as u32 {
            blocks @ FEWEST_BUILDS.. => TimedBuilds::AfterFirst(blocks),
            _ if nanos <= slowest => TimedBuilds::WithFirst(FEWEST_BUILDS),
            _ => TimedBuilds::WithFirst(1),
        }
    }

    pub fn builds_in_sample(&self, nanos: u64) -> usize {
        (self.longest_sample / nanos).clamp(1, 1000) as usize
    }
}

pub fn queries_in(operation: Operation, nanos: u64, pace: f64) -> usize {
    let fewest = if operation.is_whole() {
        1
    } else {
        FEWEST_QUERIES
    };
    ((nanos as f64 / pace) as usize).clamp(fewest, MOST_QUERIES)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sample_is_bounded_in_queries_and_in_time() {
        assert_eq!(
            [0.1, 2.0, 100.0, 1e6]
                .map(|pace| Protocol::CLAIMS.sample_queries(Operation::Rank, pace)),
            [MOST_QUERIES, 100_000, 5000, FEWEST_QUERIES]
        );
    }

    #[test]
    fn a_slow_build_is_repeated_if_a_goal_rests_on_it() {
        use TimedBuilds::*;
        let builds = [
            ("fm-fast", 1),
            ("fm-fast", 6000),
            ("vers", 200),
            ("vers", 6000),
        ];
        let timed = builds.map(|(id, millis)| {
            Protocol::FIELD.timed_builds(id.parse().unwrap(), 1000, millis * MILLISECOND)
        });
        assert_eq!(
            timed,
            [AfterFirst(7), WithFirst(3), WithFirst(3), WithFirst(1)]
        );
    }
}
