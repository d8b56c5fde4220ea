//! How long and how often to measure. Times are in nanoseconds.

use pareto_bits_samples::{Contestant, Origin};

const MILLISECOND: u64 = 1_000_000;

/// Four MiB of queries. More would push the structures out of the last cache.
pub const MOST_QUERIES: usize = 1 << 19;
const FEWEST_QUERIES: usize = 256;

#[derive(Debug, Clone, Copy, Hash)]
pub struct Protocol {
    pub repetitions: u32,
    /// For each contestant on each input, before any sample.
    pub warm_up: u64,
    /// Before each sample, after the sweep.
    rewarm: u64,
    longest_sweep: u64,
    /// A sample takes more than `queries` to last this long.
    shortest_sample: u64,
    queries: usize,
    /// A sample takes fewer than `queries` rather than last longer.
    longest_sample: u64,
    /// For all the repetitions of one of our builds. A rival gets a fifth.
    build_time: u64,
}

impl Protocol {
    pub const PAPER: Self = Self {
        repetitions: 7,
        warm_up: 500 * MILLISECOND,
        rewarm: 2 * MILLISECOND,
        longest_sweep: 50 * MILLISECOND,
        shortest_sample: 2 * MILLISECOND,
        queries: 100_000,
        longest_sample: u64::MAX,
        build_time: 2000 * MILLISECOND,
    };

    pub const COMPARE: Self = Self {
        warm_up: 20 * MILLISECOND,
        rewarm: MILLISECOND,
        shortest_sample: MILLISECOND,
        longest_sample: 3 * MILLISECOND,
        build_time: 1500 * MILLISECOND,
        ..Self::PAPER
    };

    pub const QUICK: Self = Self {
        repetitions: 5,
        warm_up: 4 * MILLISECOND,
        rewarm: MILLISECOND / 4,
        longest_sweep: 3 * MILLISECOND,
        shortest_sample: MILLISECOND / 4,
        queries: 10_000,
        longest_sample: MILLISECOND / 2,
        build_time: 200 * MILLISECOND,
    };

    /// The queries in a sample, at `pace` nanoseconds each.
    pub fn sample_queries(&self, pace: f64) -> usize {
        let affordable = self.queries.min(queries_in(self.longest_sample, pace));
        affordable.max(queries_in(self.shortest_sample, pace))
    }

    pub fn rewarm_queries(&self, pace: f64) -> usize {
        queries_in(self.rewarm, pace)
    }

    pub fn sweep_queries(&self, pace: f64) -> usize {
        (self.longest_sweep as f64 / pace) as usize
    }

    /// How many further samples to take of a build whose first took `nanos`.
    pub fn build_repetitions(&self, contestant: Contestant, nanos: u64) -> u32 {
        let time = match contestant {
            // A design goal is the ratio of these two, and a first build may be slow by accident.
            Contestant::Dense | Contestant::WordCopy => u64::MAX,
            _ if contestant.origin() == Origin::Rival => self.build_time / 5,
            _ => self.build_time,
        };
        (time / nanos).min(self.repetitions.into()) as u32
    }

    pub fn builds_in_sample(&self, nanos: u64) -> usize {
        (self.shortest_sample / nanos).clamp(1, 1000) as usize
    }
}

pub fn queries_in(nanos: u64, pace: f64) -> usize {
    ((nanos as f64 / pace) as usize).clamp(FEWEST_QUERIES, MOST_QUERIES)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_samples_never_have_under_100_000_queries() {
        for pace in [0.1, 5.0, 20.0, 700.0, 1e6] {
            assert!(Protocol::PAPER.sample_queries(pace) >= 100_000);
        }
        assert_eq!(Protocol::COMPARE.sample_queries(1000.0), 3000);
    }
}
