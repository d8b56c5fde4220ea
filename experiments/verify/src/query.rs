//! Every query of [`RankSelect`] in one shape, so that the checker is compiled only once.

use std::fmt;

use pareto_bits::RankSelect;

/// A method of [`RankSelect`]. A `bool` says whether it asks about ones or zeros.
///
/// Each maps an argument to an optional number. For an iterator, the argument is an index into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants are named after the methods")]
pub enum Query {
    Len,
    IsEmpty,
    Count(bool),
    Get,
    Rank(bool),
    RankInclusive(bool),
    RankBatch(bool),
    Select(bool),
    SelectBatch(bool),
    Next(bool),
    Prev(bool),
    Positions(bool),
    RankIter { bit: bool, start: usize },
}

/// The object-safe face of a bit vector.
pub trait Answers {
    /// One answer for each argument. An iterator's arguments must count up from 0.
    fn answers(&self, query: Query, arguments: &[usize]) -> Vec<Option<usize>>;
}

impl<T: RankSelect> Answers for T {
    fn answers(&self, query: Query, arguments: &[usize]) -> Vec<Option<usize>> {
        let ask = |answer: &mut dyn FnMut(usize) -> Option<usize>| each(arguments, answer);
        let walk = |items: &mut dyn Iterator<Item = usize>| each(arguments, &mut |_| items.next());
        match query {
            Query::Len => ask(&mut |_| Some(self.len())),
            Query::IsEmpty => ask(&mut |_| Some(self.is_empty().into())),
            Query::Count(true) => ask(&mut |_| Some(self.count_ones())),
            Query::Count(false) => ask(&mut |_| Some(self.count_zeros())),
            Query::Get => ask(&mut |i| self.get(i).map(usize::from)),
            Query::Rank(true) => ask(&mut |i| Some(self.rank1(i))),
            Query::Rank(false) => ask(&mut |i| Some(self.rank0(i))),
            Query::RankInclusive(true) => ask(&mut |i| Some(self.rank1_inclusive(i))),
            Query::RankInclusive(false) => ask(&mut |i| Some(self.rank0_inclusive(i))),
            Query::Select(true) => ask(&mut |j| self.select1(j)),
            Query::Select(false) => ask(&mut |j| self.select0(j)),
            Query::Next(true) => ask(&mut |i| self.next_one(i)),
            Query::Next(false) => ask(&mut |i| self.next_zero(i)),
            Query::Prev(true) => ask(&mut |i| self.prev_one(i)),
            Query::Prev(false) => ask(&mut |i| self.prev_zero(i)),
            Query::Positions(true) => walk(&mut self.ones()),
            Query::Positions(false) => walk(&mut self.zeros()),
            Query::RankIter { bit: true, start } => walk(&mut self.rank1_iter(start)),
            Query::RankIter { bit: false, start } => walk(&mut self.rank0_iter(start)),
            Query::RankBatch(bit) => {
                let mut ranks = vec![UNWRITTEN; arguments.len()];
                if bit {
                    self.rank1_batch(arguments, &mut ranks);
                } else {
                    self.rank0_batch(arguments, &mut ranks);
                }
                ranks.into_iter().map(Some).collect()
            }
            Query::SelectBatch(bit) => {
                let mut positions = vec![Some(UNWRITTEN); arguments.len()];
                if bit {
                    self.select1_batch(arguments, &mut positions);
                } else {
                    self.select0_batch(arguments, &mut positions);
                }
                positions
            }
        }
    }
}

/// No right answer, so a slot that a batch skips is noticed.
const UNWRITTEN: usize = usize::MAX;

fn each(arguments: &[usize], answer: &mut dyn FnMut(usize) -> Option<usize>) -> Vec<Option<usize>> {
    arguments.iter().copied().map(answer).collect()
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |bit| if bit { "one" } else { "zero" };
        match *self {
            Self::Len => f.write_str("len"),
            Self::IsEmpty => f.write_str("is_empty"),
            Self::Get => f.write_str("get"),
            Self::Count(bit) => write!(f, "count_{}s", word(bit)),
            Self::Rank(bit) => write!(f, "rank{}", u8::from(bit)),
            Self::RankInclusive(bit) => write!(f, "rank{}_inclusive", u8::from(bit)),
            Self::RankBatch(bit) => write!(f, "rank{}_batch", u8::from(bit)),
            Self::Select(bit) => write!(f, "select{}", u8::from(bit)),
            Self::SelectBatch(bit) => write!(f, "select{}_batch", u8::from(bit)),
            Self::Next(bit) => write!(f, "next_{}", word(bit)),
            Self::Prev(bit) => write!(f, "prev_{}", word(bit)),
            Self::Positions(bit) => write!(f, "{}s().nth", word(bit)),
            Self::RankIter { bit, start } => write!(f, "rank{}_iter({start}).nth", u8::from(bit)),
        }
    }
}
