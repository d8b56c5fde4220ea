//! Decoding many values in one loop, for a caller that need not pause between them.

use core::hint::cold_path;
use core::ops::ControlFlow;

use super::{BITS_PER_LOAD, Cursor, Sequence};
use crate::arch::{Kernel, out_of_line};
use crate::bits::packed::low_mask;

/// An unrolled scan decodes this many values at a time, if one load holds their low parts.
const GROUP: usize = 8;

impl Sequence<'_> {
    /// Gives `visit` the values that follow `cursor`, until it breaks. All that does not change with each
    /// value is done once for a load of upper bits. `UNROLLED` makes narrow low parts faster, for more code.
    #[inline(always)]
    pub fn scan<const UNROLLED: bool, K: Kernel>(
        self,
        kernel: K,
        Cursor { mut index, mut at }: Cursor,
        mut visit: impl FnMut(u64) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (packed, width, len) = (self.packed, self.layout.width, self.len());
        while index < len {
            while UNROLLED && index + GROUP < len && GROUP * width as usize <= BITS_PER_LOAD {
                let (mut pending, mut lows) = (self.upper_from(at), self.lows_from(index));
                if kernel.count_word(pending) < GROUP {
                    break;
                }
                let mut one = at;
                for k in 0..GROUP {
                    one = at + pending.trailing_zeros() as usize;
                    visit(((one - (index + k + 1)) as u64) << width | lows & low_mask(width))?;
                    (pending, lows) = (pending & (pending - 1), lows >> width);
                }
                (index, at) = (index + GROUP, one + 1);
            }
            let loaded = BITS_PER_LOAD.min(self.layout.upper_bits() - at);
            let mut pending = self.upper_from(at) & low_mask(loaded as u32);
            if pending == 0 {
                cold_path();
                at = out_of_line!(kernel, self.before(kernel, index)).at;
                continue;
            }
            // A value's bucket is the offset of its one plus this, which falls by 1 with each value.
            let mut base = ((at - index) as u64).wrapping_sub(1);
            let mut low = 8 * self.layout.lows + index * width as usize;
            (index, at) = (index + kernel.count_word(pending), at + loaded);
            while pending != 0 {
                let bucket = base.wrapping_add(pending.trailing_zeros().into());
                visit(bucket << width | packed.bits(0, low) & low_mask(width))?;
                (base, low) = (base.wrapping_sub(1), low + width as usize);
                pending &= pending - 1;
            }
        }
        ControlFlow::Continue(())
    }
}
