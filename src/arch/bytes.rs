//! Popcount and select within a word, by its bytes, for kernels that have no instruction for them. The
//! select is broadword, as in Vigna's: running sums of the bytes' popcounts find the byte, and a table finds
//! the bit.

/// This word has the value 1 in each byte. Multiplying a byte by it repeats that byte, and multiplying eight
/// counts by it gives their running sums.
pub const EACH_BYTE: u64 = u64::MAX / 0xFF;

#[repr(C, align(128))]
struct Tables {
    ones: [u8; 256],
    /// At `[7 - above][byte]`, the position of the one in `byte` that has so many others above it.
    positions: [[u8; 256]; 8],
}

static TABLES: Tables = {
    let mut tables = Tables {
        ones: [0; 256],
        positions: [[0; 256]; 8],
    };
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut above) = (byte, 0);
        while rest != 0 {
            let highest = usize::ilog2(rest);
            tables.positions[7 - above][byte] = highest as u8;
            rest ^= 1 << highest;
            above += 1;
        }
        tables.ones[byte] = above as u8;
        byte += 1;
    }
    tables
};

/// The number of ones in `byte`, from a table.
#[inline(always)]
pub fn count(byte: u8) -> usize {
    usize::from(TABLES.ones[usize::from(byte)])
}

/// The position of a one in `byte`. Modulo 8, `left` is its rank less all the ones of the byte: -1 for
/// the highest.
#[inline(always)]
pub fn select_from_top(byte: u8, left: usize) -> usize {
    usize::from(TABLES.positions[left % 8][usize::from(byte)])
}

/// Replaces each byte by its popcount.
#[inline(always)]
pub fn count_each(word: u64) -> u64 {
    let pairs = word - (word >> 1 & (0x55 * EACH_BYTE));
    let nibbles = (pairs & (0x33 * EACH_BYTE)) + (pairs >> 2 & (0x33 * EACH_BYTE));
    (nibbles + (nibbles >> 4)) & (0x0F * EACH_BYTE)
}

/// Replaces each byte by the sum of its two nibbles.
#[inline(always)]
pub fn add_nibbles(nibbles: u64) -> u64 {
    (nibbles & (0x0F * EACH_BYTE)) + (nibbles >> 4 & (0x0F * EACH_BYTE))
}

/// The byte of a word in which a select has to finish.
#[derive(Clone, Copy)]
pub struct InByte {
    /// The position of its first bit: a multiple of 8, below 64.
    pub start: usize,
    /// The wanted rank less the ones up to the end of this byte, as [`select_from_top`] takes it.
    left: usize,
}

impl InByte {
    /// Finds the byte that holds one number `rank` of a word, given the word's [`count_each`].
    #[inline(always)]
    pub fn find(counts: u64, rank: usize) -> Self {
        // Each byte becomes the rank less the ones up to its end. The first that is negative is the
        // wanted one, and nothing has borrowed from it.
        let left = (rank as u64).wrapping_sub(counts).wrapping_mul(EACH_BYTE);
        let start = (left & (0x80 * EACH_BYTE)).trailing_zeros() as usize & 56;
        Self {
            start,
            left: (left >> start) as usize,
        }
    }

    /// The position of the wanted one in the word, given the value of this byte.
    #[inline(always)]
    pub fn position(self, byte: u8) -> usize {
        self.start + select_from_top(byte, self.left)
    }
}
