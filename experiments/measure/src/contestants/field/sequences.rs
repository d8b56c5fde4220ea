//! Elias-Fano sequences: ours, and those of sux, vers and sucds.

use std::rc::Rc;

use pareto_bits::{EliasFano, Space};
use pareto_bits_samples::Operation;
use sux::dict::elias_fano::{EfSeqDict, EliasFanoBuilder};
use sux::traits::{IndexedSeq, SuccUnchecked};
use vers_vecs::EliasFanoVec;

use super::values::{self, ValueQueries};
use crate::contestants::building::Structure;
use crate::contestants::{Entered, NO_ANSWER};
use crate::inputs::Values;
use crate::loops::{BATCH, batched};

fn found(value: Option<u64>) -> usize {
    value.map_or(NO_ANSWER, |value| value as usize)
}

pub fn ours(values: &Rc<Values>) -> Entered {
    values::enter(values, |sorted| {
        EliasFano::new(sorted).expect("the values are sorted")
    })
}

impl Structure for EliasFano {
    fn space(&self) -> Option<Space> {
        Some(EliasFano::space(self))
    }
}

impl ValueQueries for EliasFano {
    const BATCHES: bool = true;

    #[inline(always)]
    unsafe fn get(&self, index: usize) -> usize {
        found(EliasFano::get(self, index))
    }

    #[inline(always)]
    unsafe fn successor(&self, bound: usize) -> usize {
        found(EliasFano::successor(self, bound as u64).map(|(_, value)| value))
    }

    fn batch(&self, operation: Operation, queries: &[usize]) -> usize {
        if operation == Operation::Get {
            return batched(queries, |indexes, out| self.get_batch(indexes, out), found);
        }
        let mut bounds = [0; BATCH];
        let answer_all = |batch: &[usize], out: &mut [Option<(usize, u64)>]| {
            bounds
                .iter_mut()
                .zip(batch)
                .for_each(|(bound, &query)| *bound = query as u64);
            self.successor_batch(&bounds[..batch.len()], out);
        };
        batched(queries, answer_all, |answer| {
            found(answer.map(|(_, value)| value))
        })
    }
}

pub fn sux(values: &Rc<Values>) -> Entered {
    values::enter(values, |sorted| {
        let mut builder = EliasFanoBuilder::new(sorted.len(), sorted[sorted.len() - 1] as usize);
        // SAFETY: the values ascend, end at the stated bound, and are as many as stated.
        sorted
            .into_iter()
            .for_each(|value| unsafe { builder.push_unchecked(value as usize) });
        builder.build_with_seq_and_dict()
    })
}

impl ValueQueries for EfSeqDict {
    #[inline(always)]
    unsafe fn get(&self, index: usize) -> usize {
        // SAFETY: the index is below the length.
        unsafe { self.get_unchecked(index) }
    }

    #[inline(always)]
    unsafe fn successor(&self, bound: usize) -> usize {
        // SAFETY: the last value is at or above the bound.
        unsafe { self.succ_unchecked::<false>(bound).1 }
    }
}

pub fn vers(values: &Rc<Values>) -> Entered {
    values::enter(values, |sorted| EliasFanoVec::from_slice(&sorted))
}

impl Structure for EliasFanoVec {
    fn trimmed(self) -> Self {
        self.clone()
    }
}

impl ValueQueries for EliasFanoVec {
    #[inline(always)]
    unsafe fn get(&self, index: usize) -> usize {
        self.get_unchecked(index) as usize
    }

    #[inline(always)]
    unsafe fn successor(&self, bound: usize) -> usize {
        self.successor_unchecked(bound as u64) as usize
    }
}

type Sucds = sucds::mii_sequences::EliasFano;

pub fn sucds(values: &Rc<Values>) -> Entered {
    values::enter(values, |sorted| {
        let builder =
            sucds::mii_sequences::EliasFanoBuilder::new(sorted[sorted.len() - 1] + 1, sorted.len());
        let mut builder = builder.expect("there is a value");
        builder.extend(sorted).expect("the values are sorted");
        builder.build().enable_rank()
    })
}

impl Structure for Sucds {
    fn trimmed(self) -> Self {
        self.clone()
    }
}

impl ValueQueries for Sucds {
    #[inline(always)]
    unsafe fn get(&self, index: usize) -> usize {
        found(self.select(index))
    }

    #[inline(always)]
    unsafe fn successor(&self, bound: usize) -> usize {
        found(Sucds::successor(self, bound as u64))
    }
}
