//! rsdict and Roaring, which encode the bits. Both leave spare capacity that a clone does not have.

use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::{Operation, Part};
use roaring::RoaringBitmap;
use rsdict::RsDict;

use crate::contestants::bits::{self, BitQueries, WITHOUT_SELECT0};
use crate::contestants::building::Structure;
use crate::contestants::{Entered, NO_ANSWER};
use crate::host::Size;

pub fn rsdict(bits: &Rc<BitVec>) -> Entered {
    bits::enter(bits, BitVec::clone, |bits| {
        RsDict::from_blocks(bits.words().iter().copied())
    })
}

impl Structure for RsDict {
    fn trimmed(self) -> Self {
        self.clone()
    }
}

impl BitQueries for RsDict {
    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        RsDict::rank(self, position as u64, true) as usize
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        RsDict::select1(self, rank as u64).map_or(NO_ANSWER, |position| position as usize)
    }

    #[inline(always)]
    unsafe fn select0(&self, rank: usize) -> usize {
        RsDict::select0(self, rank as u64).map_or(NO_ANSWER, |position| position as usize)
    }
}

pub fn roaring(bits: &Rc<BitVec>) -> Entered {
    if u32::try_from(bits.len()).is_err() {
        return Err("its positions have 32 bits".to_owned());
    }
    let convert = |bits: &BitVec| {
        bits.words()
            .iter()
            .flat_map(|word| word.to_le_bytes())
            .collect::<Vec<u8>>()
    };
    bits::enter(bits, convert, |bytes| {
        let mut bitmap = RoaringBitmap::from_lsb0_bytes(0, &bytes);
        bitmap.optimize();
        bitmap
    })
}

impl Structure for RoaringBitmap {
    fn trimmed(self) -> Self {
        self.clone()
    }

    fn other_sizes(&self, _: usize) -> Vec<Size> {
        vec![Size {
            part: Part::Serialized,
            bytes: self.serialized_size(),
        }]
    }
}

impl BitQueries for RoaringBitmap {
    const OPERATIONS: &[Operation] = WITHOUT_SELECT0;

    #[inline(always)]
    unsafe fn rank(&self, position: usize) -> usize {
        // Its rank includes the position.
        position
            .checked_sub(1)
            .map_or(0, |last| RoaringBitmap::rank(self, last as u32) as usize)
    }

    #[inline(always)]
    unsafe fn select1(&self, rank: usize) -> usize {
        self.select(rank as u32)
            .map_or(NO_ANSWER, |position| position as usize)
    }
}
