//! The masks of a rank within half a line. They take 16 KiB, because working one out would add a
//! fifth to the instructions of a rank.

use super::kernel::Half;

#[repr(C, align(128))]
struct Table {
    signs: [i8; 512],
    masks: [Half; 512],
}

static TABLE: Table = {
    let mut table = Table {
        signs: [1; 512],
        masks: [[0; 4]; 512],
    };
    let mut offset = 0;
    while offset < 256 {
        let mut word = 0;
        while word < 4 {
            let from = u64::MAX.unbounded_shl(usize::saturating_sub(offset, word * 64) as u32);
            table.masks[offset][word] = !from;
            table.masks[offset + 256][word] = from;
            word += 1;
        }
        table.signs[offset + 256] = -1;
        offset += 1;
    }
    table
};

/// Within the half of a line that holds bit `offset % 512`, the bits between it and the nearer edge
/// of the line: those before it in the lower half, and those from it on in the upper half.
#[inline(always)]
pub fn to_nearer_edge(offset: usize) -> &'static Half {
    &TABLE.masks[offset % 512]
}

/// 1 if the bits of [`to_nearer_edge`] add to the rank at that edge, and -1 if they take from it.
#[inline(always)]
pub fn sign(offset: usize) -> isize {
    isize::from(TABLE.signs[offset % 512])
}
