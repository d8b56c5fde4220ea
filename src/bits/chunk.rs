//! The unit in which iterators read any bit vector: up to 64 bits at a time.

/// Some consecutive bits, the first one lowest.
#[derive(Clone, Copy, Default)]
pub struct Chunk {
    /// The bits from `len` up are zeros, and so are any past the end of the vector.
    pub bits: u64,
    /// The number of bits, from 1 to 64. They may reach past the end of the vector.
    pub len: usize,
}

impl Chunk {
    /// A mask of the bits that equal `bit`.
    #[inline(always)]
    pub fn matching(self, bit: bool) -> u64 {
        if bit {
            self.bits
        } else {
            self.bits ^ u64::MAX >> (64 - self.len)
        }
    }
}

/// Fills `out` with consecutive positions of `bit`, walking from chunk to chunk. At the start and to
/// cross a gap, `select(k)` gives the position that belongs in `out[k]`.
#[inline(always)]
pub fn list_by_chunks(
    bit: bool,
    out: &mut [usize],
    select: impl Fn(usize) -> Option<usize>,
    chunk_at: impl Fn(usize) -> Chunk,
) {
    const GROUP: usize = 4;
    let mut listed = 0;
    while listed < out.len() {
        let Some(mut i) = select(listed) else { return };
        let mut chunk = chunk_at(i);
        // In sparse bits this branch is well predicted, so the next select need not wait for this chunk's
        // popcount.
        if chunk.matching(bit) == 1 {
            out[listed] = i;
            listed += 1;
            continue;
        }
        loop {
            let mut found = chunk.matching(bit);
            if found == 0 {
                break;
            }
            let slots = &mut out[listed..];
            let count = found.count_ones() as usize;
            let mut take = || {
                let position = i.wrapping_add(found.trailing_zeros() as usize);
                found &= found.wrapping_sub(1);
                position
            };
            // Writing whole groups saves a branch for each position. Later chunks overwrite the excess.
            match slots.get_mut(..count.next_multiple_of(GROUP)) {
                Some(slots) => {
                    for group in slots.as_chunks_mut::<GROUP>().0 {
                        *group = [take(), take(), take(), take()];
                    }
                }
                None => slots.iter_mut().take(count).for_each(|slot| *slot = take()),
            }
            listed += count;
            // The count of positions ends the walk, and not the vector's length, so padding is never taken
            // for zeros.
            if listed >= out.len() {
                return;
            }
            i += chunk.len;
            chunk = chunk_at(i);
        }
    }
}
