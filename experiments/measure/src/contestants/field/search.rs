//! What the adapter of a text index provides, and how it meets the timed loops.

use std::rc::Rc;

use pareto_bits_samples::{Mode, Operation};

use crate::contestants::building::{Structure, build};
use crate::contestants::{Entered, NO_ANSWER, Runner};
use crate::inputs::Corpus;
use crate::loops::{BATCH, Timed, independent, timed};
use crate::queries::{Domain, EXTRACT_LEN, Pass, Queries, SEARCH_LEN, SEARCH_WORDS, Series};

/// The queries of a text index.
pub trait SearchQueries: Structure {
    const OPERATIONS: &[Operation];
    /// The operations that [`batch`](Self::batch) answers.
    const BATCHED: &[Operation] = &[Operation::Count, Operation::Locate];

    fn count(&self, _pattern: &[u8]) -> usize {
        NO_ANSWER
    }

    /// The sum of the pattern's places.
    fn locate(&self, _pattern: &[u8]) -> usize {
        NO_ANSWER
    }

    fn extract(&self, _start: usize, _len: usize) -> Vec<u8> {
        Vec::new()
    }

    /// The checksum of all the answers.
    fn batch(&self, _operation: Operation, _patterns: &[&[u8]]) -> usize {
        NO_ANSWER
    }
}

pub fn enter<S: SearchQueries>(
    corpus: &Rc<Corpus>,
    construct: impl Fn(&[u8]) -> S + 'static,
) -> Entered {
    let one_by_one = S::OPERATIONS.iter().map(|&operation| Series {
        operation,
        mode: Mode::Independent,
    });
    let series = one_by_one.chain(Series::batched(S::BATCHED)).collect();
    let convert = |corpus: &Corpus| corpus.bytes.clone();
    build(
        corpus,
        convert,
        move |text| construct(&text),
        series,
        |structure| SearchRunner {
            structure,
            domain: corpus.domain.clone(),
        },
    )
}

struct SearchRunner<S> {
    structure: S,
    domain: Domain,
}

impl<S: SearchQueries> Runner for SearchRunner<S> {
    fn run(&self, queries: &Queries, pass: Pass) -> Timed {
        let (index, words) = (&self.structure, queries.words_for(&self.domain, pass));
        let patterns = words.as_chunks::<SEARCH_WORDS>().0;
        match (queries.operation(), pass.mode) {
            (operation, Mode::Batch) => {
                let patterns: Vec<&[u8]> = bytemuck::cast_slice(words).chunks(SEARCH_LEN).collect();
                timed(|| {
                    patterns.chunks(BATCH).fold(0, |sum, batch| {
                        index.batch(operation, batch).wrapping_add(sum)
                    })
                })
            }
            (Operation::Count, _) => timed(|| {
                independent(index, patterns, |index, pattern| {
                    index.count(bytemuck::cast_slice(&pattern))
                })
            }),
            (Operation::Locate, _) => timed(|| {
                independent(index, patterns, |index, pattern| {
                    index.locate(bytemuck::cast_slice(&pattern))
                })
            }),
            _ => timed(|| {
                independent(index, words.as_chunks().0, |index, [start]| {
                    index
                        .extract(start, EXTRACT_LEN)
                        .into_iter()
                        .map(usize::from)
                        .sum()
                })
            }),
        }
    }
}
