//! Operations on whole bitmaps: a member of a collection against its neighbour.

use std::hint::black_box;
use std::rc::Rc;

use pareto_bits::{BitVec, CompressedBitVec, RankSelect};

use super::adapter::{Adapted, Adapter};
use crate::queries::Mode;
use crate::queries::Operation::{self, *};

impl<S: 'static> Adapter<S> {
    /// Registers an operation that takes no query, and gives the number of ones in its result.
    pub fn whole(self, operation: Operation, ones: impl Fn(&S) -> usize + 'static) -> Self {
        self.looped(operation, Mode::Independent, move |structure, queries| {
            queries.iter().map(|_| ones(black_box(structure))).sum()
        })
    }
}

pub fn ones_of(bits: &BitVec) -> Vec<usize> {
    CompressedBitVec::from(bits.clone()).ones().collect()
}

pub fn compressed(bits: &Rc<BitVec>, neighbour: Option<&BitVec>) -> Adapted {
    let adapter = Adapter::new(bits, BitVec::clone, CompressedBitVec::from);
    let Some(neighbour) = neighbour else {
        return super::ours::in_batches_too(adapter);
    };
    let [a, b, c] = [(); 3].map(|()| CompressedBitVec::from(neighbour.clone()));
    let (positions, len) = (ones_of(bits), bits.len());
    let adapter = adapter
        .whole(IntersectionCount, move |own| own.intersection_count(&a))
        .whole(Intersection, move |own| black_box(own & &b).count_ones())
        .whole(Union, move |own| black_box(own | &c).count_ones())
        .whole(FromPositions, move |_| {
            let built = CompressedBitVec::from_positions(positions.iter().copied(), len);
            black_box(built).expect("they ascend").count_ones()
        });
    super::ours::in_batches_too(adapter)
}
