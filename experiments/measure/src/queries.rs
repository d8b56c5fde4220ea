//! Queries that are known to be in range, which is what lets rivals use their unchecked calls.

use std::{fmt, str::FromStr};

use anyhow::{Context, Result, ensure};
use pareto_bits_samples::unstable::{ModeId, OperationId};

/// Symbols in a pattern of the FM-index workload.
pub const PATTERN_LEN: usize = 12;
/// Bytes that one query extracts. `sdsl/text.hpp` has the same number, and the patterns' lengths.
pub const EXTRACT_LEN: usize = 256;

/// Queries in the list that [`Mode::Repeated`] goes round. `sdsl/driver.cpp` has the same number.
pub const LIST_LEN: usize = 1024;

/// An enum of the names that this program knows, each with its id in the samples.
macro_rules! names {
    ($(#[$doc:meta])* $name:ident as $id:ident { $($variant:ident = $constant:ident,)+ }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $name {
            $(#[doc = concat!("[`", stringify!($id), "::", stringify!($constant), "`].")] $variant,)+
        }

        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            pub(crate) fn id(self) -> $id {
                match self {
                    $(Self::$variant => $id::$constant,)+
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.id().fmt(f)
            }
        }

        impl FromStr for $name {
            type Err = anyhow::Error;

            fn from_str(text: &str) -> Result<Self> {
                let found = Self::ALL.iter().find(|name| name.id().id() == text);
                found.copied().with_context(|| format!("{text:?} is unknown"))
            }
        }
    };
}

names! {
    /// What is timed.
    Operation as OperationId {
        Rank = RANK,
        Select1 = SELECT1,
        Select0 = SELECT0,
        Build = BUILD,
        Get = GET,
        SymbolRank = SYMBOL_RANK,
        SymbolSelect = SYMBOL_SELECT,
        KthSmallest = KTH_SMALLEST,
        CountWithin = COUNT_WITHIN,
        FmCount = FM_COUNT,
        Rank0 = RANK0,
        Successor = SUCCESSOR,
        Count = COUNT,
        Count8 = COUNT_8,
        Count64 = COUNT_64,
        Locate = LOCATE,
        Extract = EXTRACT,
        IntersectionCount = INTERSECTION_COUNT,
        Intersection = INTERSECTION,
        Union = UNION,
        FromPositions = FROM_POSITIONS,
    }
}

names! {
    /// How queries follow one another. A turn takes the modes in this order.
    Mode as ModeId {
        Independent = INDEPENDENT,
        Dependent = DEPENDENT,
        Batch = BATCH,
        Sequential = SEQUENTIAL,
        Iterator = ITERATOR,
        Repeated = REPEATED,
    }
}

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

    /// The series that this one's loop serves. Some modes differ only in their queries.
    pub(crate) fn variants(self) -> impl Iterator<Item = Self> {
        use Operation::{Rank, Rank0, Select1};
        let others: &[Mode] = match (self.operation, self.mode) {
            (Rank, Mode::Independent) => &[Mode::Sequential, Mode::Repeated],
            (Rank0 | Select1, Mode::Independent) => &[Mode::Repeated],
            _ => &[],
        };
        let others = others.iter().map(move |&mode| Self { mode, ..self });
        [self].into_iter().chain(others)
    }

    /// The series whose loop serves this one.
    pub(crate) fn of_loop(mut self) -> Self {
        if matches!(self.mode, Mode::Sequential | Mode::Repeated) {
            self.mode = Mode::Independent;
        }
        self
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.operation, self.mode)
    }
}

impl Operation {
    /// Whether it works on a whole bitmap. It then ignores its query, and may take milliseconds.
    pub(crate) fn is_whole(self) -> bool {
        use Operation::*;
        matches!(
            self,
            IntersectionCount | Intersection | Union | FromPositions
        )
    }

    /// The words that make one query.
    ///
    /// | Operation | Words |
    /// |---|---|
    /// | `SymbolRank`, `SymbolSelect` | symbol, then position or occurrence |
    /// | `KthSmallest` | start, end, k |
    /// | `CountWithin` | start, end, lowest and highest symbol |
    /// | `FmCount` | the pattern, a symbol to a word |
    /// | `Count`, `Count8`, `Count64`, `Locate` | the bytes of the pattern |
    pub(crate) const fn arity(self) -> usize {
        match self {
            Self::SymbolRank | Self::SymbolSelect => 2,
            Self::KthSmallest => 3,
            Self::CountWithin => 4,
            Self::FmCount => PATTERN_LEN,
            Self::Count8 => 8 / size_of::<usize>(),
            Self::Count | Self::Locate => 24 / size_of::<usize>(),
            Self::Count64 => 64 / size_of::<usize>(),
            _ => 1,
        }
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
        use Operation::*;
        let count = |symbol: usize| self.counts.get(symbol).copied().unwrap_or(0);
        match (operation, query) {
            (Rank | Rank0 | Get, &[position]) => position < self.len,
            (Select1, &[rank]) => rank < count(1),
            (Select0, &[rank]) => rank < count(0),
            (SymbolRank, &[symbol, position]) => count(symbol) > 0 && position < self.len,
            (SymbolSelect, &[symbol, rank]) => rank < count(symbol),
            (KthSmallest, &[start, end, k]) => end <= self.len && k < end.saturating_sub(start),
            (CountWithin, &[start, end, low, high]) => {
                start < end && end <= self.len && low <= high
            }
            (FmCount, pattern) => pattern.iter().all(|&symbol| count(symbol) > 0),
            (Successor, &[bound]) => bound < count(0),
            (Count | Count8 | Count64 | Locate, pattern) => pattern.len() == operation.arity(),
            (Extract, &[start]) => self.len.saturating_sub(start) >= EXTRACT_LEN,
            _ => operation.is_whole(),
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
    /// How many. Repeated queries go round their list a whole number of times.
    pub count: usize,
}

impl Pass {
    /// The same pass with `count` queries, or with the next number that makes whole laps.
    pub(crate) fn with_count(self, count: usize) -> Self {
        let count = match self.mode {
            Mode::Repeated => count.next_multiple_of(LIST_LEN),
            _ => count,
        };
        Self { count, ..self }
    }

    /// Its first `count` queries, or all of them.
    pub(crate) fn prefix(self, count: usize) -> Self {
        self.with_count(count.min(self.count))
    }

    /// What is left after its first `done` queries.
    pub(crate) fn after(self, done: usize) -> Self {
        let skipped = if self.mode == Mode::Repeated { 0 } else { done };
        Self {
            mode: self.mode,
            start: self.start + skipped,
            count: self.count - done,
        }
    }

    /// How often it goes through its queries.
    pub(crate) fn laps(self) -> usize {
        match self.mode {
            Mode::Repeated => self.count / LIST_LEN,
            _ => 1,
        }
    }

    /// The queries in one lap.
    pub(crate) fn distinct(self) -> usize {
        self.count / self.laps().max(1)
    }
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
            .chunks(operation.arity())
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
        let arity = self.operation.arity();
        &self.words[pass.start * arity..][..pass.distinct() * arity]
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
