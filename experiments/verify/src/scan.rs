//! The right answers, from one pass over the bits. It uses nothing of the library.

use crate::Query;

pub struct Scan<'a> {
    bits: &'a [bool],
    /// The positions of the zeros, and those of the ones.
    positions: [Vec<usize>; 2],
}

impl<'a> Scan<'a> {
    pub fn new(bits: &'a [bool]) -> Self {
        let mut positions = [Vec::new(), Vec::new()];
        for (position, &bit) in bits.iter().enumerate() {
            positions[usize::from(bit)].push(position);
        }
        Self { bits, positions }
    }

    pub fn positions(&self, bit: bool) -> &[usize] {
        &self.positions[usize::from(bit)]
    }

    pub fn before(&self, bit: bool, i: usize) -> usize {
        self.positions(bit).partition_point(|&at| at < i)
    }

    fn through(&self, bit: bool, i: usize) -> usize {
        self.positions(bit).partition_point(|&at| at <= i)
    }

    pub fn answer(&self, query: Query, n: usize) -> Option<usize> {
        match query {
            Query::Len => Some(self.bits.len()),
            Query::IsEmpty => Some(self.bits.is_empty().into()),
            Query::Count(bit) => Some(self.positions(bit).len()),
            Query::Get => self.bits.get(n).map(|&bit| bit.into()),
            Query::Rank(bit) | Query::RankBatch(bit) => Some(self.before(bit, n)),
            Query::RankInclusive(bit) => Some(self.through(bit, n)),
            Query::Select(bit) | Query::SelectBatch(bit) | Query::Positions(bit) => {
                self.positions(bit).get(n).copied()
            }
            Query::Next(bit) => self.positions(bit)[self.before(bit, n)..].first().copied(),
            Query::Prev(bit) => self.positions(bit)[..self.through(bit, n)].last().copied(),
            Query::RankIter { bit, start } => {
                let i = start.checked_add(n).filter(|&i| i <= self.bits.len())?;
                Some(self.before(bit, i))
            }
        }
    }
}
