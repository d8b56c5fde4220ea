//! Batches of queries. Each query takes one level of the tree as a step of [`interleave`].

use super::digits::Digits;
use super::planes::Planes;
use super::select::{SelectSamples, ascend};
use super::shape::CodeDigit;
use super::walk::{Descent, Tree};
use crate::arch::Vectors;
use crate::query::{Progress, Stage, interleave};

#[derive(Clone, Copy, Default)]
struct Get {
    slot: usize,
    descent: Descent,
}

#[derive(Clone, Copy, Default)]
struct Rank<'a> {
    slot: usize,
    /// The part of the byte's code that is still to be followed down.
    route: &'a [CodeDigit],
    position: usize,
}

#[derive(Clone, Copy, Default)]
struct Select<'a> {
    slot: usize,
    /// The part of the byte's code that is still to be followed up, from its end.
    route: &'a [CodeDigit],
    position: usize,
    /// The pair of blocks that the next step selects in. It is `None` before the first step.
    pair: Option<usize>,
}

impl<const BITS: usize, const WAYS: usize> Tree<Planes<BITS, WAYS>> {
    #[inline(always)]
    pub fn get_batch(&self, kernel: impl Vectors, positions: &[usize], out: &mut [Option<u8>]) {
        let len = self.shape.len();
        interleave(
            (0..out.len()).zip(positions).map(|(slot, &i)| Get {
                slot,
                descent: Descent::from_root(i.min(len)),
            }),
            #[inline(always)]
            |stage, get| self.digits.prefetch(kernel, stage, get.descent.position),
            #[inline(always)]
            |Get { slot, descent }| {
                if descent.is_at_root() && descent.position == len {
                    out[*slot] = None;
                } else if let Some(symbol) = self.descend(kernel, descent) {
                    out[*slot] = Some(symbol as u8);
                } else {
                    return Progress::Unfinished;
                }
                Progress::Finished
            },
        );
    }

    #[inline(always)]
    pub fn rank_batch(
        &self,
        kernel: impl Vectors,
        bytes: &[u8],
        positions: &[usize],
        out: &mut [usize],
    ) {
        let queries = (0..out.len()).zip(bytes).zip(positions);
        interleave(
            queries.map(|((slot, &byte), &i)| Rank {
                slot,
                route: self.shape.route(byte.into()),
                position: i.min(self.shape.len()),
            }),
            #[inline(always)]
            |stage, rank| self.digits.prefetch(kernel, stage, rank.position),
            #[inline(always)]
            |rank| {
                rank.position = match rank.route.split_off_first() {
                    Some(step) => self.follow(kernel, step, rank.position),
                    // The byte does not occur.
                    None => 0,
                };
                out[rank.slot] = rank.position;
                if rank.route.is_empty() {
                    Progress::Finished
                } else {
                    Progress::Unfinished
                }
            },
        );
    }

    #[inline(always)]
    pub fn select_batch(
        &self,
        kernel: impl Vectors,
        samples: &SelectSamples,
        bytes: &[u8],
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        let queries = (0..out.len()).zip(bytes).zip(ranks);
        interleave(
            queries.map(|((slot, &byte), &j)| Select {
                slot,
                route: if j < self.shape.frequency(byte.into()) {
                    self.shape.route(byte.into())
                } else {
                    &[]
                },
                position: j,
                pair: None,
            }),
            #[inline(always)]
            |stage, select| {
                if let (Stage::Index, Some(pair)) = (stage, select.pair) {
                    self.digits.prefetch_block(kernel, 2 * pair);
                    self.digits.prefetch_block(kernel, 2 * pair + 1);
                }
            },
            #[inline(always)]
            |select| {
                if let Some(pair) = select.pair
                    && let Some(step) = select.route.split_off_last()
                {
                    select.position = ascend(kernel, &self.digits, step, select.position, pair);
                }
                let Some(step) = select.route.last() else {
                    // A query that never found a pair asked for an occurrence that does not exist.
                    out[select.slot] = select.pair.map(|_| select.position);
                    return Progress::Finished;
                };
                select.pair = Some(samples.find_pair(&self.digits, step, select.position));
                Progress::Unfinished
            },
        );
    }
}
