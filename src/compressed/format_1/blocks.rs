//! Decoding version 1's blocks: each word as an enumerative code, which is its popcount and its index among
//! the words of that popcount, in groups of 32 words.

use super::{OldRegion, RegionWriter, WRONG_SIZE};
use crate::Error;
use crate::bits::packed::{bit_width, prefix_xor};
use crate::error::require;

const GROUP_WORDS: usize = 32;
const HEADER_BITS: u64 = 128;
const CLASS_BITS: u32 = 6;

/// A word that has more than this many of its rarer bit is stored as it is.
const MAX_CLASS: usize = 21;

const CONTRADICTION: &str = "a coded word contradicts its group";

/// `BINOMIALS[n][k]` is `n` choose `k`.
static BINOMIALS: [[u64; MAX_CLASS + 1]; 65] = {
    let (mut table, mut n) = ([[0; MAX_CLASS + 1]; 65], 0);
    while n <= 64 {
        table[n][0] = 1;
        let mut k = 1;
        while n > 0 && k <= MAX_CLASS {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

/// Decodes the pattern with index `number` among those of `bits` bits that have `ones` ones. The index must
/// be below their count.
fn pattern(bits: usize, mut ones: usize, mut number: u64) -> u64 {
    if ones == 0 {
        return 0;
    }
    if bits == 8 {
        // Bytes are in numeric order, so all that lack the highest one come first.
        return (0..8).rev().fold(0, |byte, bit| {
            let Some(rest) = number.checked_sub(BINOMIALS[bit][ones]) else {
                return byte;
            };
            (number, ones) = (rest, ones - 1);
            byte | 1 << bit
        });
    }
    let (half, mut lower) = (bits / 2, 0);
    while let Some(rest) =
        number.checked_sub(BINOMIALS[half][lower] * BINOMIALS[half][ones - lower])
    {
        (number, lower) = (rest, lower + 1);
    }
    let uppers = BINOMIALS[half][ones - lower];
    pattern(half, lower, number / uppers) | pattern(half, ones - lower, number % uppers) << half
}

/// Reads fields one after another.
struct FieldReader<'a> {
    region: &'a OldRegion<'a>,
    at: u64,
}

impl FieldReader<'_> {
    fn take(&mut self, width: u32) -> u64 {
        self.at += u64::from(width);
        self.region.field(self.at - u64::from(width), width)
    }

    fn word_of(&mut self, class: usize) -> Result<u64, Error> {
        let rarer = class.min(64 - class);
        if rarer > MAX_CLASS {
            return Ok(self.take(64));
        }
        let patterns = BINOMIALS[64][rarer];
        let number = self.take(bit_width(patterns - 1));
        require(class > 0 && number < patterns, CONTRADICTION)?;
        let word = pattern(64, rarer, number);
        Ok(if class > 32 { !word } else { word })
    }
}

pub(super) fn decode(region: &OldRegion<'_>, sink: &mut RegionWriter<'_, '_>) -> Result<(), Error> {
    let groups = region.len.div_ceil(64 * GROUP_WORDS);
    let first_field = groups as u64 * HEADER_BITS;
    require(
        region.len <= 1 << 31 && first_field / 8 <= region.packed.len() as u64,
        WRONG_SIZE,
    )?;
    let fields_at = |at| FieldReader { region, at };
    let (mut headers, mut codes) = (fields_at(0), fields_at(first_field));
    for group in 0..groups {
        let [mixed, flagged, ones, offset] = [(); 4].map(|()| headers.take(32));
        require(
            ones == sink.ones as u64 && first_field + offset == codes.at,
            CONTRADICTION,
        )?;
        let mut direct = fields_at(codes.at);
        let mut by_transitions =
            fields_at(direct.at + u64::from((mixed & !flagged).count_ones() * CLASS_BITS));
        codes.at = by_transitions.at + u64::from((mixed & flagged).count_ones() * 2 * CLASS_BITS);
        for index in 0..GROUP_WORDS {
            let word = match (mixed >> index & 1 == 1, flagged >> index & 1 == 1) {
                (false, false) => 0,
                (false, true) => u64::MAX,
                (true, false) => codes.word_of(direct.take(CLASS_BITS) as usize)?,
                (true, true) => {
                    let transitions = codes.word_of(by_transitions.take(CLASS_BITS) as usize)?;
                    let word = prefix_xor(transitions);
                    require(
                        u64::from(word.count_ones()) == by_transitions.take(CLASS_BITS),
                        CONTRADICTION,
                    )?;
                    word
                }
            };
            sink.word((group * GROUP_WORDS + index) * 64, word)?;
        }
    }
    region.must_take(0, codes.at.div_ceil(8) as usize)
}
