//! rsdict and Roaring, which encode the bits. Both leave spare capacity that a clone does not have.

use std::hint::black_box;
use std::rc::Rc;

use pareto_bits::BitVec;
use roaring::RoaringBitmap;
use rsdict::RsDict;

use crate::contestants::adapter::{Adapted, Adapter};
use crate::contestants::found;
use crate::contestants::sets::ones_of;
use crate::queries::Operation::*;

pub fn rsdict(bits: &Rc<BitVec>) -> Adapted {
    let build = |bits: &BitVec| RsDict::from_blocks(bits.words().iter().copied());
    register! { Adapter::reading(bits, BitVec::clone, build).trimmed();
        single(Rank, |bits, [i]| bits.rank(i as u64, true) as usize);
        single(Select1, |bits, [j]| found(bits.select1(j as u64)));
        single(Select0, |bits, [j]| found(bits.select0(j as u64)));
    }
    .done()
}

/// Ours chooses runs by itself, so every bitmap that Roaring makes is run-optimized.
fn optimized(mut bitmap: RoaringBitmap) -> RoaringBitmap {
    bitmap.optimize();
    black_box(bitmap)
}

pub fn roaring(bits: &Rc<BitVec>, neighbour: Option<&BitVec>) -> Adapted {
    if u32::try_from(bits.len().max(neighbour.map_or(0, BitVec::len))).is_err() {
        return Err("its positions have 32 bits".to_owned());
    }
    let convert = |bits: &BitVec| -> Vec<u8> {
        let words = bits.words().iter();
        words.flat_map(|word| word.to_le_bytes()).collect()
    };
    let build = |bytes: &Vec<u8>| optimized(RoaringBitmap::from_lsb0_bytes(0, bytes));
    let mut adapter = Adapter::reading(bits, convert, build);
    if let Some(neighbour) = neighbour {
        let [a, b, c] = [(); 3].map(|()| build(&convert(neighbour)));
        let positions = Vec::from_iter(ones_of(bits).into_iter().map(|position| position as u32));
        let ones = |bitmap| optimized(bitmap).len() as usize;
        adapter = adapter
            .whole(IntersectionCount, move |own| {
                own.intersection_len(&a) as usize
            })
            .whole(Intersection, move |own| ones(own & &b))
            .whole(Union, move |own| ones(own | &c))
            .whole(FromPositions, move |_| {
                let built = RoaringBitmap::from_sorted_iter(positions.iter().copied());
                ones(built.expect("they ascend"))
            });
    }
    register! { adapter.trimmed().serialized(RoaringBitmap::serialized_size);
        // Its rank includes the position.
        single(Rank, |bits, [i]| i.checked_sub(1).map_or(0, |last| bits.rank(last as u32) as usize));
        single(Select1, |bits, [j]| found(bits.select(j as u32)));
    }
    .done()
}
