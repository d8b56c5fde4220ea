//! What the adapter of a sorted sequence provides, and how it meets the timed loops.

use std::rc::Rc;

use pareto_bits_samples::{Mode, Operation};

use crate::contestants::building::{Structure, build};
use crate::contestants::{Entered, NO_ANSWER, Runner};
use crate::inputs::Values;
use crate::loops::{Timed, timed, timed_singly};
use crate::queries::{Domain, Pass, Queries, Series};

const OPERATIONS: [Operation; 2] = [Operation::Get, Operation::Successor];

/// The queries of a sorted sequence. Both give a value.
///
/// # Safety
/// Callers pass only indexes below the length, and bounds up to the last value.
pub trait ValueQueries: Structure {
    /// Whether [`batch`](Self::batch) works.
    const BATCHES: bool = false;

    unsafe fn get(&self, index: usize) -> usize;

    unsafe fn successor(&self, bound: usize) -> usize;

    /// The checksum of all the answers.
    fn batch(&self, _operation: Operation, _queries: &[usize]) -> usize {
        NO_ANSWER
    }
}

pub fn enter<S: ValueQueries>(
    values: &Rc<Values>,
    construct: impl Fn(Vec<u64>) -> S + 'static,
) -> Entered {
    let mut series = Series::single(&OPERATIONS);
    series.extend(Series::batched(if S::BATCHES { &OPERATIONS } else { &[] }));
    build(
        values,
        |values| values.sorted.clone(),
        construct,
        series,
        |structure| ValueRunner {
            structure,
            domain: values.domain.clone(),
        },
    )
}

struct ValueRunner<S> {
    structure: S,
    domain: Domain,
}

impl<S: ValueQueries> Runner for ValueRunner<S> {
    fn run(&self, queries: &Queries, pass: Pass) -> Timed {
        let (structure, words) = (&self.structure, queries.words_for(&self.domain, pass));
        // SAFETY: `Queries` holds only queries in range for its operation and domain, which is ours.
        unsafe {
            match (queries.operation(), pass.mode) {
                (operation, Mode::Batch) => timed(|| structure.batch(operation, words)),
                (Operation::Get, mode) => timed_singly(
                    structure,
                    words,
                    mode,
                    #[inline(always)]
                    |s, [index]| s.get(index),
                ),
                (_, mode) => timed_singly(
                    structure,
                    words,
                    mode,
                    #[inline(always)]
                    |s, [bound]| s.successor(bound),
                ),
            }
        }
    }
}
