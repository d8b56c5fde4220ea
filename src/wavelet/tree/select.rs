//! Select, which goes from a leaf up to the root.
//!
//! Going up an edge undoes its shift, and selects that occurrence of its digit. Two samples bound the pairs
//! of blocks in which the occurrence can lie. A binary search of the counters between them finds the pair,
//! and a select in the digit's 512 matches there finds the position.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::planes::{PAIR, Planes};
use super::shape::{CodeDigit, Shape};
use super::walk::Tree;
use crate::arch::Vectors;
use crate::bits::{PackedArray, Span};
use crate::storage::{Reader, Writer};
use crate::{Component, Error, Space};

/// Every 1024th occurrence of a digit is sampled, which keeps the samples near 1% of the tree.
const PERIOD: usize = 1024;

/// For each digit, the pair of blocks that holds every [`PERIOD`]th occurrence, and then the last pair.
#[derive(Clone, PartialEq)]
pub struct SelectSamples {
    /// Where each digit's samples start, and then the number of all.
    starts: Box<[usize]>,
    pairs: PackedArray,
}

fn sample_starts(shape: &Shape) -> Box<[usize]> {
    let mut starts = vec![0];
    for digit in 0..shape.ways() {
        let children = (0..shape.nodes()).map(|node| shape.edges_of(node)[digit].child);
        let occurrences: usize = children.map(|child| shape.weight(child)).sum();
        starts.push(starts[digit] + occurrences.div_ceil(PERIOD) + 1);
    }
    starts.into()
}

impl SelectSamples {
    pub fn new<const BITS: usize, const WAYS: usize>(
        tree: &Tree<Planes<BITS, WAYS>>,
    ) -> Result<Self, Error> {
        let starts = sample_starts(&tree.shape);
        let last = tree.digits.pairs() - 1;
        let mut pairs = PackedArray::builder(starts[WAYS], last)?;
        let mut taken = Vec::from(&starts[..WAYS]);
        for pair in 0..=last {
            for (digit, next) in taken.iter_mut().enumerate() {
                let wanted = (*next - starts[digit]) * PERIOD;
                // The zeros that pad the last pair are counted, but get no sample.
                if wanted < tree.digits.before_pair(digit as u8, pair + 1)
                    && *next + 1 < starts[digit + 1]
                {
                    pairs.set(*next, pair);
                    *next += 1;
                }
            }
        }
        taken.into_iter().for_each(|next| pairs.set(next, last));
        let pairs = pairs.finish();
        Ok(Self { starts, pairs })
    }

    /// The pair of blocks that holds the occurrence of `step.digit` which leads to position `i` of the
    /// child.
    #[inline(always)]
    pub fn find_pair<const BITS: usize, const WAYS: usize>(
        &self,
        digits: &Planes<BITS, WAYS>,
        step: &CodeDigit,
        i: usize,
    ) -> usize {
        let rank = i.wrapping_sub(step.shift);
        let sample = self.starts[usize::from(step.digit)] + rank / PERIOD;
        let candidates = Span {
            first: self.pairs.get(sample),
            last: self.pairs.get(sample + 1),
        };
        candidates.last_at_most(
            rank,
            #[inline(always)]
            |pair| digits.before_pair(step.digit, pair),
        )
    }

    pub fn space(&self) -> Space {
        Space::default()
            .with(Component::SelectIndex, size_of_val(&*self.starts))
            .with_buffer(Component::SelectIndex, self.pairs.bytes())
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        self.pairs.write(out);
    }

    pub fn read(input: &mut Reader<'_>, shape: &Shape) -> Result<Self, Error> {
        let starts = sample_starts(shape);
        let pairs = PackedArray::read(input, starts[shape.ways()], shape.digits() / PAIR)?;
        Ok(Self { starts, pairs })
    }
}

/// Undoes `step`: the position in the parent of position `i` in the child, given its pair of blocks.
#[inline(always)]
pub fn ascend<const BITS: usize, const WAYS: usize>(
    kernel: impl Vectors,
    digits: &Planes<BITS, WAYS>,
    step: &CodeDigit,
    i: usize,
    pair: usize,
) -> usize {
    let rank = i.wrapping_sub(step.shift) - digits.before_pair(step.digit, pair);
    pair * PAIR + digits.select_in_pair(kernel, step.digit, pair, rank)
}
