use super::{Blocks, GROUP_BITS, GROUP_WORDS};
use crate::Error;
use crate::arch::Kernel;
use crate::compressed::encodings::bits_between;
use crate::compressed::encodings::enumerative::is_code;
use crate::compressed::region::Region;
use crate::error::require;

impl Blocks<'_> {
    pub fn check<K: Kernel>(self, kernel: K) -> Result<(), Error> {
        const CAUSE: &str = "a coded word contradicts its group";
        let Region {
            len, packed_len, ..
        } = *self.region;
        require(
            len <= Self::MAX_LEN && Self::header_bytes(len) <= packed_len,
            "a region's groups do not fit it",
        )?;
        let (mut ones, mut offset) = (0, 0);
        for index in 0..len.div_ceil(GROUP_BITS) {
            let group = self.group(index);
            require(
                group.ones_before as usize == ones && u64::from(group.offset) == offset,
                CAUSE,
            )?;
            let mut lists = self.lists(group);
            for word in 0..GROUP_WORDS {
                let summary = self.step(group, word, &mut lists);
                let mixed = group.mixed >> word & 1 == 1;
                require(
                    mixed == (summary.class > 0) && is_code(summary.class, self.code(summary)),
                    CAUSE,
                )?;
                let within = len.saturating_sub(index * GROUP_BITS + word * 64);
                if summary.by_edges || within < 64 {
                    let bits = self.bits(kernel, summary) & bits_between(0, within);
                    require(bits.count_ones() as usize == summary.ones, CAUSE)?;
                }
                ones += summary.ones;
            }
            offset = lists.codes - self.fields_start();
        }
        require(ones == self.region.ones, CAUSE)?;
        Self::extent(len, offset).must_match(self.region)
    }
}
