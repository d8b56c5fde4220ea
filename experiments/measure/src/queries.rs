//! Queries that are known to be in range, which is what lets rivals use their unchecked calls.

use std::fmt;

use anyhow::{Result, ensure};
use pareto_bits_samples::{Mode, Operation};

/// Symbols in a pattern of the FM-index workload.
pub const PATTERN_LEN: usize = 12;
/// Bytes in a pattern that is searched for, and the words that hold them. `sdsl/text.hpp` has this
/// number and the next.
pub const SEARCH_LEN: usize = 24;
pub const SEARCH_WORDS: usize = SEARCH_LEN / size_of::<usize>();
/// Bytes that one query extracts.
pub const EXTRACT_LEN: usize = 256;

/// An operation in a mode: one column of results.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Series {
    /// What is asked.
    pub operation: Operation,
    /// How the queries follow one another.
    pub mode: Mode,
}

impl Series {
    /// Construction.
    pub const BUILD: Self = Self {
        operation: Operation::Build,
        mode: Mode::Independent,
    };

    /// Throughput and latency of each operation.
    pub(crate) fn single(operations: &[Operation]) -> Vec<Self> {
        let both =
            |&operation| [Mode::Independent, Mode::Dependent].map(|mode| Self { operation, mode });
        operations.iter().flat_map(both).collect()
    }

    pub(crate) fn batched(operations: &[Operation]) -> impl Iterator<Item = Self> {
        operations.iter().map(|&operation| Self {
            operation,
            mode: Mode::Batch,
        })
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.operation, self.mode)
    }
}

/// The words that make one query.
///
/// | Operation | Words |
/// |---|---|
/// | `SymbolRank`, `SymbolSelect` | symbol, then position or occurrence |
/// | `KthSmallest` | start, end, k |
/// | `CountWithin` | start, end, lowest and highest symbol |
/// | `FmCount` | the pattern, a symbol to a word |
/// | `Count`, `Locate` | the bytes of the pattern |
pub const fn arity(operation: Operation) -> usize {
    match operation {
        Operation::SymbolRank | Operation::SymbolSelect => 2,
        Operation::KthSmallest => 3,
        Operation::CountWithin => 4,
        Operation::FmCount => PATTERN_LEN,
        Operation::Count | Operation::Locate => SEARCH_WORDS,
        _ => 1,
    }
}

/// All that decides whether a query is in range: how often each symbol, or bit value, occurs.
/// Sorted values have one count, which is one more than the last of them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Domain {
    pub len: usize,
    pub counts: Vec<usize>,
}

impl Domain {
    fn admits(&self, operation: Operation, query: &[usize]) -> bool {
        let count = |symbol: usize| self.counts.get(symbol).copied().unwrap_or(0);
        match (operation, query) {
            (Operation::Rank | Operation::Rank0 | Operation::Get, &[position]) => {
                position < self.len
            }
            (Operation::Select1, &[rank]) => rank < count(1),
            (Operation::Select0, &[rank]) => rank < count(0),
            (Operation::SymbolRank, &[symbol, position]) => {
                count(symbol) > 0 && position < self.len
            }
            (Operation::SymbolSelect, &[symbol, rank]) => rank < count(symbol),
            (Operation::KthSmallest, &[start, end, k]) => {
                end <= self.len && k < end.saturating_sub(start)
            }
            (Operation::CountWithin, &[start, end, low, high]) => {
                start < end && end <= self.len && low <= high
            }
            (Operation::FmCount, pattern) => pattern.iter().all(|&symbol| count(symbol) > 0),
            (Operation::Successor, &[bound]) => bound < count(0),
            (Operation::Count | Operation::Locate, pattern) => pattern.len() == SEARCH_WORDS,
            (Operation::Extract, &[start]) => self.len.saturating_sub(start) >= EXTRACT_LEN,
            _ => false,
        }
    }
}

/// A stretch of [`Queries`], and the loop to run over it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pass {
    /// The loop.
    pub mode: Mode,
    /// The first query.
    pub start: usize,
    /// How many.
    pub count: usize,
}

/// Queries of one operation, all within one domain.
#[derive(Debug)]
pub struct Queries {
    domain: Domain,
    operation: Operation,
    words: Vec<usize>,
}

impl Queries {
    pub(crate) fn new(domain: &Domain, operation: Operation, words: Vec<usize>) -> Result<Self> {
        let admitted = words
            .chunks(arity(operation))
            .all(|query| domain.admits(operation, query));
        ensure!(admitted, "a {operation} query is out of range");
        Ok(Self {
            domain: domain.clone(),
            operation,
            words,
        })
    }

    /// As [`words_of`](Self::words_of), for a structure over `domain`, in which they are in range.
    pub(crate) fn words_for(&self, domain: &Domain, pass: Pass) -> &[usize] {
        assert_eq!(&self.domain, domain, "the queries are for another input");
        self.words_of(pass)
    }

    pub(crate) fn operation(&self) -> Operation {
        self.operation
    }

    pub(crate) fn words(&self) -> &[usize] {
        &self.words
    }

    pub(crate) fn words_of(&self, pass: Pass) -> &[usize] {
        let arity = arity(self.operation);
        &self.words[pass.start * arity..][..pass.count * arity]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_just_out_of_range_is_refused() {
        let domain = Domain {
            len: 10,
            counts: vec![7, 3],
        };
        for (operation, last) in [
            (Operation::Rank, 9),
            (Operation::Select1, 2),
            (Operation::Select0, 6),
        ] {
            assert!(Queries::new(&domain, operation, vec![0, last]).is_ok());
            assert!(Queries::new(&domain, operation, vec![0, last + 1]).is_err());
        }
        assert!(Queries::new(&domain, Operation::SymbolRank, vec![2, 0]).is_err());
        assert!(Queries::new(&domain, Operation::KthSmallest, vec![4, 6, 2]).is_err());
    }
}
