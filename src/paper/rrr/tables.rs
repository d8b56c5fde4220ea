//! The paper's three tables for 15-bit blocks.

pub const BLOCK_BITS: usize = 15;
const PATTERNS: usize = 1 << BLOCK_BITS;
/// The size of the largest class.
const ROW: usize = CLASS_SIZES[7] as usize;

/// How many patterns each class has: 15 choose the class.
pub const CLASS_SIZES: [u16; 16] = {
    let mut sizes = [1; 16];
    let mut class = 1;
    while class < 16 {
        sizes[class] = (sizes[class - 1] as usize * (16 - class) / class) as u16;
        class += 1;
    }
    sizes
};

/// The bits that an offset of each class takes.
pub const WIDTHS: [u8; 16] = {
    let mut widths = [0; 16];
    let mut class = 0;
    while class < 16 {
        widths[class] = CLASS_SIZES[class].next_power_of_two().ilog2() as u8;
        class += 1;
    }
    widths
};

/// For each class, the mask of an offset and the start of its row of patterns. Looking these up takes
/// fewer instructions than working them out.
const MASKS_AND_ROWS: [[u32; 2]; 16] = {
    let mut entries = [[0; 2]; 16];
    let mut class = 0;
    while class < 16 {
        entries[class] = [(1 << WIDTHS[class]) - 1, (class * ROW) as u32];
        class += 1;
    }
    entries
};

pub struct Tables {
    classes: [u8; PATTERNS],
    offsets: [u16; PATTERNS],
    /// The patterns of each class in increasing order, in one row for each class.
    patterns: [u16; 16 * ROW],
}

/// The compiler computes these tables, so no query waits for them or checks that they are ready.
pub static TABLES: Tables = {
    let mut tables = Tables::EMPTY;
    tables.fill();
    tables
};

impl Tables {
    pub const EMPTY: Self = Self {
        classes: [0; PATTERNS],
        offsets: [0; PATTERNS],
        patterns: [0; 16 * ROW],
    };

    /// Numbers the patterns of each class in increasing order.
    pub const fn fill(&mut self) {
        let mut seen = [0; 16];
        let mut pattern = 0;
        while pattern < PATTERNS {
            let class = pattern.count_ones() as usize;
            self.classes[pattern] = class as u8;
            self.offsets[pattern] = seen[class] as u16;
            self.patterns[class * ROW + seen[class]] = pattern as u16;
            seen[class] += 1;
            pattern += 1;
        }
    }

    /// The class of the low 15 bits.
    #[inline(always)]
    pub fn class(&self, bits: u64) -> usize {
        usize::from(self.classes[bits as usize % PATTERNS]) % 16
    }

    /// The offset of the low 15 bits.
    #[inline(always)]
    pub fn offset(&self, bits: u64) -> u16 {
        self.offsets[bits as usize % PATTERNS]
    }

    /// The pattern of a class whose offset is the low bits of `stream`.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn decode(&self, class: usize, stream: u32) -> u64 {
        let [mask, row] = MASKS_AND_ROWS[class % 16];
        // SAFETY: an offset is below 2^13, which is less than two rows, and is 0 in the last row.
        u64::from(unsafe {
            *self
                .patterns
                .get_unchecked((row + (stream & mask)) as usize)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_are_the_papers() {
        assert_eq!(
            WIDTHS,
            [0, 4, 7, 9, 11, 12, 13, 13, 13, 13, 12, 11, 9, 7, 4, 0]
        );
        assert_eq!(ROW, 6435);
    }

    #[test]
    fn offsets_are_lexicographic() {
        assert_eq!(
            [0b011, 0b101, 0b110, 0b1001].map(|bits| TABLES.offset(bits)),
            [0, 1, 2, 3]
        );
    }
}
