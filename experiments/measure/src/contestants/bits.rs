//! What a bit vector's adapter provides, and how it meets the timed loops.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::{Mode, Operation};

use super::building::{Structure, build};
use super::{Entered, NO_ANSWER, Runner};
use crate::inputs::bit_domain;
use crate::loops::{Timed, timed, timed_singly};
use crate::queries::{Domain, Pass, Queries, Series};

pub const ALL_OPERATIONS: &[Operation] = &[Operation::Rank, Operation::Select1, Operation::Select0];
pub const WITHOUT_SELECT0: &[Operation] = &[Operation::Rank, Operation::Select1];

/// The queries of a bit vector.
///
/// # Safety
/// Callers pass only positions below the length, and ranks below the count of that bit value.
pub trait BitQueries: Structure {
    const OPERATIONS: &[Operation] = ALL_OPERATIONS;
    /// The operations that [`batch`](Self::batch) answers.
    const BATCHED: &[Operation] = &[];
    /// Whether [`iterate`](Self::iterate) works.
    const ITERATES: bool = false;

    unsafe fn rank(&self, position: usize) -> usize;

    unsafe fn rank0(&self, _position: usize) -> usize {
        NO_ANSWER
    }

    unsafe fn select1(&self, _rank: usize) -> usize {
        NO_ANSWER
    }

    unsafe fn select0(&self, _rank: usize) -> usize {
        NO_ANSWER
    }

    /// The checksum of all the answers.
    unsafe fn batch(&self, _operation: Operation, _queries: &[usize]) -> usize {
        NO_ANSWER
    }

    /// The checksum of rank at `count` positions from `start`, going round at the end.
    fn iterate(&self, _start: usize, _count: usize) -> usize {
        NO_ANSWER
    }
}

pub fn enter<I, S: BitQueries>(
    bits: &Rc<BitVec>,
    convert: impl Fn(&BitVec) -> I + 'static,
    construct: impl Fn(I) -> S + 'static,
) -> Entered {
    let mut series = Series::single(S::OPERATIONS);
    series.extend(Series::batched(S::BATCHED));
    let rank_in = |mode| Series {
        operation: Operation::Rank,
        mode,
    };
    series.extend(
        S::OPERATIONS
            .contains(&Operation::Rank)
            .then_some(rank_in(Mode::Sequential)),
    );
    series.extend(S::ITERATES.then_some(rank_in(Mode::Iterator)));
    build(bits, convert, construct, series, |structure| BitRunner {
        structure,
        domain: bit_domain(bits),
    })
}

struct BitRunner<S> {
    structure: S,
    domain: Domain,
}

impl<S: BitQueries> Runner for BitRunner<S> {
    fn run(&self, queries: &Queries, pass: Pass) -> Timed {
        let (structure, words) = (&self.structure, queries.words_for(&self.domain, pass));
        macro_rules! single {
            ($query:ident) => {
                timed_singly(
                    structure,
                    words,
                    pass.mode,
                    #[inline(always)]
                    |s, [word]| s.$query(word),
                )
            };
        }
        // SAFETY: `Queries` holds only queries in range for its operation and domain, which is ours.
        unsafe {
            match (queries.operation(), pass.mode) {
                (operation, Mode::Batch) => timed(|| structure.batch(operation, words)),
                (Operation::Rank, Mode::Iterator) => {
                    timed(|| structure.iterate(words[0], pass.count))
                }
                (Operation::Rank, _) => single!(rank),
                (Operation::Rank0, _) => single!(rank0),
                (Operation::Select1, _) => single!(select1),
                (Operation::Select0, _) => single!(select0),
                (operation, _) => unreachable!("{operation} is no query on bits"),
            }
        }
    }
}
