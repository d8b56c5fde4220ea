//! rsdict and Roaring, which encode the bits. Both leave spare capacity that a clone does not have.

use std::rc::Rc;

use pareto_bits::BitVec;
use roaring::RoaringBitmap;
use rsdict::RsDict;

use crate::contestants::adapter::{Adapted, Adapter};
use crate::contestants::found;
use crate::queries::Operation::{Rank, Select0, Select1};

pub fn rsdict(bits: &Rc<BitVec>) -> Adapted {
    let build = |bits: &BitVec| RsDict::from_blocks(bits.words().iter().copied());
    register! { Adapter::reading(bits, BitVec::clone, build).trimmed();
        single(Rank, |bits, [i]| bits.rank(i as u64, true) as usize);
        single(Select1, |bits, [j]| found(bits.select1(j as u64)));
        single(Select0, |bits, [j]| found(bits.select0(j as u64)));
    }
    .done()
}

pub fn roaring(bits: &Rc<BitVec>) -> Adapted {
    if u32::try_from(bits.len()).is_err() {
        return Err("its positions have 32 bits".to_owned());
    }
    let convert = |bits: &BitVec| -> Vec<u8> {
        let words = bits.words().iter();
        words.flat_map(|word| word.to_le_bytes()).collect()
    };
    let adapter = Adapter::reading(bits, convert, |bytes| {
        let mut bitmap = RoaringBitmap::from_lsb0_bytes(0, bytes);
        bitmap.optimize();
        bitmap
    });
    register! { adapter.trimmed().serialized(RoaringBitmap::serialized_size);
        // Its rank includes the position.
        single(Rank, |bits, [i]| i.checked_sub(1).map_or(0, |last| bits.rank(last as u32) as usize));
        single(Select1, |bits, [j]| found(bits.select(j as u32)));
    }
    .done()
}
