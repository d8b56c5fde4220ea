//! Numbering the words that have a given count of ones, their class.
//!
//! Words are ordered by the ones in their lower half, then by the number of that half, then by that of
//! the upper half. Halves are numbered in the same way, down to bytes, which are in numeric order. So
//! decoding takes seven divisions and no loop over bits.

/// The numbers of greater classes, up to those of their complements, would not fit one load, and would
/// save at most 7 bits. Such words are stored as they are.
const MAX_CLASS: usize = 21;

/// `BINOMIALS[n][k]`, for the halves of a word.
static BINOMIALS: [[u32; 32]; 33] = {
    let mut table = [[0; 32]; 33];
    let mut n = 0;
    while n <= 32 {
        table[n][0] = 1;
        let mut k = 1;
        while n > 0 && k < 32 {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

/// At `[class][lower]`, the patterns of the class with at most `lower` ones in their lower half.
macro_rules! splits {
    ($name:ident: $number:ty, $half:literal, $columns:literal) => {
        static $name: [[$number; $columns]; MAX_CLASS + 1] = {
            let mut table = [[0; $columns]; MAX_CLASS + 1];
            let mut class = 0;
            while class <= MAX_CLASS {
                let (mut lower, mut sum) = (0, 0);
                while lower < $columns {
                    if lower <= class {
                        sum += BINOMIALS[$half][lower] as $number
                            * BINOMIALS[$half][class - lower] as $number;
                    }
                    table[class][lower] = sum;
                    lower += 1;
                }
                class += 1;
            }
            table
        };
    };
}
splits!(SPLITS_64: u64, 32, 24);
splits!(SPLITS_32: u32, 16, 16);
splits!(SPLITS_16: u16, 8, 8);

/// The bits that a word of each class takes.
static WIDTHS: [u8; 65] = {
    let mut table = [64; 65];
    let mut class = 0;
    while class <= MAX_CLASS {
        table[class] = (64 - (SPLITS_64[class][MAX_CLASS] - 1).leading_zeros()) as u8;
        table[64 - class] = table[class];
        class += 1;
    }
    table
};

struct Bytes {
    /// The number of each byte within its class.
    numbers: [u8; 256],
    /// The bytes by class and number. Eight bits have 70 patterns in their largest class.
    patterns: [[u8; 70]; 9],
}

static BYTES: Bytes = {
    let mut bytes = Bytes {
        numbers: [0; 256],
        patterns: [[0; 70]; 9],
    };
    let mut counts = [0; 9];
    let mut byte = 0usize;
    while byte < 256 {
        let class = byte.count_ones() as usize;
        bytes.numbers[byte] = counts[class];
        bytes.patterns[class][counts[class] as usize] = byte as u8;
        counts[class] += 1;
        byte += 1;
    }
    bytes
};

#[derive(Clone, Copy)]
struct Numbered {
    class: usize,
    number: u64,
}

/// The bits in the code of a word with `class` ones.
#[inline(always)]
pub fn width(class: usize) -> u32 {
    WIDTHS[class].into()
}

#[inline(always)]
fn join<T: Copy + Into<u64>, const N: usize>(
    splits: &[[T; N]],
    half: usize,
    lower: Numbered,
    upper: Numbered,
) -> Numbered {
    let class = lower.class + upper.class;
    let first = lower
        .class
        .checked_sub(1)
        .map_or(0, |fewer| splits[class][fewer].into());
    Numbered {
        class,
        number: first + lower.number * u64::from(BINOMIALS[half][upper.class]) + upper.number,
    }
}

#[inline(always)]
fn split<T: Copy + Into<u64>, const N: usize>(
    splits: &[[T; N]],
    half: usize,
    whole: Numbered,
) -> [Numbered; 2] {
    let row = &splits[whole.class];
    let reached = |lower: usize| usize::from(row[lower].into() <= whole.number);
    // Two rounds of independent comparisons: every fourth column, and then those between.
    let coarse = 4 * (1..N / 4).map(|step| reached(4 * step - 1)).sum::<usize>();
    let lower = coarse + (coarse..coarse + 4).map(reached).sum::<usize>();
    let first =
        core::hint::select_unpredictable(lower == 0, 0, row[lower.saturating_sub(1)].into());
    let (rest, upper) = (whole.number - first, whole.class - lower);
    let patterns = BINOMIALS[half][upper];
    let quotient = if half == 32 {
        rest / u64::from(patterns)
    } else {
        (rest as u32 / patterns).into()
    };
    [
        Numbered {
            class: lower,
            number: quotient,
        },
        Numbered {
            class: upper,
            number: rest - quotient * u64::from(patterns),
        },
    ]
}

/// The code of `word`, which takes the [`width`] of its class.
#[inline(always)]
pub fn encode(word: u64) -> u64 {
    let class = word.count_ones() as usize;
    if width(class) == 64 {
        return word;
    }
    let rarer = if class > 32 { !word } else { word };
    let byte = |at: u32| {
        let byte = (rarer >> at) as u8;
        Numbered {
            class: byte.count_ones() as usize,
            number: BYTES.numbers[usize::from(byte)].into(),
        }
    };
    let quarter = |at: u32| join(&SPLITS_16, 8, byte(at), byte(at + 8));
    let half = |at: u32| join(&SPLITS_32, 16, quarter(at), quarter(at + 16));
    join(&SPLITS_64, 32, half(0), half(32)).number
}

/// Whether [`encode`] gives `code` for some word of `class`.
pub fn is_code(class: usize, code: u64) -> bool {
    if width(class) == 64 {
        code.count_ones() as usize == class
    } else {
        code < SPLITS_64[class.min(64 - class)][MAX_CLASS]
    }
}

/// The word of `class` that has `code`.
#[inline(always)]
pub fn decode(class: usize, code: u64) -> u64 {
    if width(class) == 64 {
        return code;
    }
    let whole = Numbered {
        class: class.min(64 - class),
        number: code,
    };
    let (mut rarer, mut at) = (0, 0);
    for half in split(&SPLITS_64, 32, whole) {
        for quarter in split(&SPLITS_32, 16, half) {
            for byte in split(&SPLITS_16, 8, quarter) {
                rarer |= u64::from(BYTES.patterns[byte.class][byte.number as usize]) << at;
                at += 8;
            }
        }
    }
    rarer ^ crate::arch::flip(class <= 32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_and_last_codes_of_every_class_decode_and_encode_again() {
        for class in (0..=MAX_CLASS).chain(64 - MAX_CLASS..=64) {
            let patterns = SPLITS_64[class.min(64 - class)][MAX_CLASS];
            assert!(!is_code(class, patterns) && width(class) <= 56);
            let spread = (0..200).map(|step| patterns / 200 * step);
            for code in (0..patterns.min(100))
                .chain(patterns.saturating_sub(100)..patterns)
                .chain(spread)
            {
                let word = decode(class, code);
                assert_eq!((word.count_ones() as usize, encode(word)), (class, code));
            }
        }
    }

    #[test]
    fn codes_follow_the_documented_order() {
        assert_eq!(
            [encode(1 << 56), encode(1 << 63), encode(1 << 48), encode(1)],
            [0, 7, 8, 56]
        );
        assert_eq!(
            [width(1), width(2), width(21), width(22), width(63)],
            [6, 11, 56, 64, 6]
        );
    }
}
