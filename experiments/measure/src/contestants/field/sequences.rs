//! Elias-Fano sequences: ours, and those of sux, vers and sucds.

use std::rc::Rc;

use pareto_bits::EliasFano;
use sux::dict::elias_fano::EliasFanoBuilder;
use sux::traits::{IndexedSeq, SuccUnchecked, TryIntoUnaligned};
use vers_vecs::EliasFanoVec;

use crate::contestants::adapter::{Adapted, Adapter};
use crate::contestants::found;
use crate::inputs::Values;
use crate::loops::{BATCH, batched};
use crate::queries::Mode;
use crate::queries::Operation::{Get, Successor};

fn over<S: 'static>(values: &Rc<Values>, construct: fn(&[u64]) -> S) -> Adapter<S> {
    let convert = |values: &Values| values.sorted.clone();
    Adapter::reading(values, convert, move |sorted| construct(sorted))
}

pub fn ours(values: &Rc<Values>) -> Adapted {
    let build = |sorted: &[u64]| EliasFano::new(sorted.iter().copied()).expect("they are sorted");
    register! { over(values, build).accounted(EliasFano::space);
        single(Get, |list, [i]| found(list.get(i)));
        single(Successor, |list, [bound]| value_of(list.successor(bound as u64)));
    }
    .batch(Get, EliasFano::get_batch, found)
    .looped(Successor, Mode::Batch, successors)
    .done()
}

#[inline(always)]
fn value_of(successor: Option<(usize, u64)>) -> usize {
    found(successor.map(|(_, value)| value))
}

fn successors(list: &EliasFano, queries: &[usize]) -> usize {
    let mut bounds = [0; BATCH];
    let answer_all = |batch: &[usize], out: &mut [_]| {
        for (bound, &query) in bounds.iter_mut().zip(batch) {
            *bound = query as u64;
        }
        list.successor_batch(&bounds[..batch.len()], out);
    };
    batched(queries, answer_all, value_of)
}

pub fn sux(values: &Rc<Values>) -> Adapted {
    let adapter = over(values, |sorted| {
        let mut builder = EliasFanoBuilder::new(sorted.len(), sorted[sorted.len() - 1] as usize);
        for &value in sorted {
            // SAFETY: the values ascend, end at the stated bound, and are as many as stated.
            unsafe { builder.push_unchecked(value as usize) };
        }
        let aligned = builder.build_with_seq_and_dict();
        aligned
            .try_into_unaligned()
            .expect("the low parts are narrow")
    });
    // SAFETY: the index is below the length, and the last value is at or above the bound.
    unsafe {
        register! { adapter;
            single(Get, |list, [i]| list.get_unchecked(i));
            single(Successor, |list, [bound]| list.succ_unchecked::<false>(bound).1);
        }
    }
    .done()
}

pub fn vers(values: &Rc<Values>) -> Adapted {
    register! { over(values, EliasFanoVec::from_slice).trimmed();
        single(Get, |list, [i]| list.get_unchecked(i) as usize);
        single(Successor, |list, [bound]| list.successor_unchecked(bound as u64) as usize);
    }
    .done()
}

pub fn sucds(values: &Rc<Values>) -> Adapted {
    let adapter = over(values, |sorted| {
        let builder =
            sucds::mii_sequences::EliasFanoBuilder::new(sorted[sorted.len() - 1] + 1, sorted.len());
        let mut builder = builder.expect("there is a value");
        let extended = builder.extend(sorted.iter().copied());
        extended.expect("the values are sorted");
        builder.build().enable_rank()
    });
    register! { adapter.trimmed();
        single(Get, |list, [i]| found(list.select(i)));
        single(Successor, |list, [bound]| found(list.successor(bound as u64)));
    }
    .done()
}
