//! A region as enumerative codes of its words, for bits whose character changes too often for regions.
//!
//! Words come in groups. A word is constant and takes no code, or is coded directly, or is coded by its
//! edges: the places where a bit differs from the one before it.

mod check;
mod write;

pub use self::write::{code_bits, write};
use super::enumerative::{decode, width};
use super::{Arrays, Encoded, Extent, out_of_line};
use crate::arch::{Kernel, flip};
use crate::bits::packed::{self, low_mask, set_bits};
use crate::bits::{Chunk, Span, occurrences};
use crate::compressed::region::Region;

/// A header then costs 4 bits a word, and a query adds up the classes of at most 31 words.
pub const GROUP_WORDS: usize = 32;
const GROUP_BITS: usize = 64 * GROUP_WORDS;
const HEADER_BYTES: usize = 16;

/// A word that is not constant has from 1 to 63 ones.
const CLASS_BITS: u32 = 6;

#[inline(always)]
fn from_edges(edges: u64) -> u64 {
    [1, 2, 4, 8, 16, 32]
        .iter()
        .fold(edges, |word, shift| word ^ word << shift)
}

/// The header of a group. Its fields in the packed array are the class of each direct word, then the
/// class and the ones of each word that is coded by edges, then the codes in the order of the words.
#[derive(Clone, Copy)]
struct Group {
    /// The words that are not constant.
    mixed: u32,
    /// Among mixed words, those coded by edges; among the others, those that are all ones.
    marked: u32,
    ones_before: u32,
    /// Where its fields start, in bits after the last header.
    offset: u32,
}

impl Group {
    #[inline(always)]
    fn direct(self) -> u32 {
        self.mixed & !self.marked
    }

    #[inline(always)]
    fn by_edges(self) -> u32 {
        self.mixed & self.marked
    }
}

/// Where the next field of each of a group's lists lies.
#[derive(Clone, Copy)]
struct Lists {
    direct: u64,
    by_edges: u64,
    codes: u64,
}

/// What the lists say about a word.
#[derive(Clone, Copy)]
struct Summary {
    ones: usize,
    /// 0 for a constant word.
    class: usize,
    by_edges: bool,
    code_at: u64,
}

#[derive(Clone, Copy)]
pub struct Blocks<'a> {
    arrays: &'a Arrays,
    region: &'a Region,
}

impl<'a> Blocks<'a> {
    /// Ranks and offsets then fit 32 bits, as a word takes at most 76.
    pub const MAX_LEN: usize = 1 << 31;

    #[inline(always)]
    pub fn of(arrays: &'a Arrays, region: &'a Region) -> Self {
        Self { arrays, region }
    }

    #[inline(always)]
    pub fn header_bytes(len: usize) -> usize {
        len.div_ceil(GROUP_BITS) * HEADER_BYTES
    }

    pub fn extent(len: usize, code_bits: u64) -> Extent {
        Extent::packed(Self::header_bytes(len) as u64 + code_bits.div_ceil(8))
    }

    #[inline(always)]
    fn group(self, index: usize) -> Group {
        let header =
            &self.arrays.packed[self.region.packed_start + index * HEADER_BYTES..][..HEADER_BYTES];
        let field = |k: usize| u32::from_le_bytes(header.as_chunks().0[k]);
        Group {
            mixed: field(0),
            marked: field(1),
            ones_before: field(2),
            offset: field(3),
        }
    }

    #[inline(always)]
    fn fields_start(self) -> u64 {
        (self.region.packed_start + Self::header_bytes(self.region.len)) as u64 * 8
    }

    #[inline(always)]
    fn lists(self, group: Group) -> Lists {
        let direct = self.fields_start() + u64::from(group.offset);
        let by_edges = direct + u64::from(group.direct().count_ones() * CLASS_BITS);
        Lists {
            direct,
            by_edges,
            codes: by_edges + u64::from(group.by_edges().count_ones() * 2 * CLASS_BITS),
        }
    }

    /// Reads the fields of the word that the lists are at, and moves them past it.
    #[inline(always)]
    fn step(self, group: Group, word: usize, lists: &mut Lists) -> Summary {
        use core::hint::select_unpredictable as pick;
        let (mixed, marked) = (group.mixed >> word & 1 == 1, group.marked >> word & 1 == 1);
        let fields = packed::read(
            &self.arrays.packed,
            pick(marked, lists.by_edges, lists.direct),
        );
        let class = pick(mixed, fields & low_mask(CLASS_BITS), 0) as usize;
        let marked_ones = pick(
            mixed,
            (fields >> CLASS_BITS & low_mask(CLASS_BITS)) as usize,
            64,
        );
        let summary = Summary {
            ones: pick(marked, marked_ones, class),
            class,
            by_edges: marked,
            code_at: lists.codes,
        };
        lists.direct += u64::from(mixed & !marked) * u64::from(CLASS_BITS);
        lists.by_edges += u64::from(mixed & marked) * u64::from(2 * CLASS_BITS);
        lists.codes += u64::from(width(class));
        summary
    }

    /// The ones of the region before a word of `group`, and the lists at that word.
    #[inline(always)]
    fn skip(self, group: Group, word: usize) -> (usize, Lists) {
        let earlier = low_mask(word as u32) as u32;
        let mut lists = self.lists(group);
        let mut ones = (group.ones_before
            + 64 * (group.marked & !group.mixed & earlier).count_ones())
            as usize;
        // Each load holds eight fields; those past the word are cleared, and class 0 has no code.
        let mut add = |at: &mut u64, count: u32, stride: u32| {
            let mut left = count * stride * CLASS_BITS;
            while left > 0 {
                let taken = left.min(8 * CLASS_BITS);
                let fields = packed::field(&self.arrays.packed, *at, taken);
                let field = |k: u32| (fields >> (k * CLASS_BITS) & low_mask(CLASS_BITS)) as usize;
                for k in 0..8 / stride {
                    lists.codes += u64::from(width(field(k * stride)));
                    ones += field(k * stride + stride - 1);
                }
                *at += u64::from(taken);
                left -= taken;
            }
        };
        add(
            &mut lists.direct,
            (group.direct() & earlier).count_ones(),
            1,
        );
        add(
            &mut lists.by_edges,
            (group.by_edges() & earlier).count_ones(),
            2,
        );
        (ones, lists)
    }

    #[inline(always)]
    fn code(self, word: Summary) -> u64 {
        let (packed, width) = (&self.arrays.packed, width(word.class));
        if width == 64 {
            packed::field(packed, word.code_at, 32) | packed::read(packed, word.code_at + 32) << 32
        } else {
            packed::field(packed, word.code_at, width)
        }
    }

    #[inline(always)]
    fn bits<K: Kernel>(self, kernel: K, word: Summary) -> u64 {
        if word.class == 0 {
            return flip(word.ones == 0);
        }
        let (class, code) = (word.class, self.code(word));
        let bits = out_of_line!(kernel, decode(class, code));
        core::hint::select_unpredictable(word.by_edges, from_edges(bits), bits)
    }

    /// The ones before the word of position `i`, and that word.
    #[inline(always)]
    fn word_at<K: Kernel>(self, kernel: K, i: usize) -> (usize, u64) {
        out_of_line!(kernel, {
            let (group, word) = (self.group(i / GROUP_BITS), i / 64 % GROUP_WORDS);
            let (ones, mut lists) = self.skip(group, word);
            (ones, self.bits(kernel, self.step(group, word, &mut lists)))
        })
    }
}

impl Encoded for Blocks<'_> {
    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        let (ones, word) = self.word_at(kernel, i);
        ones + (word & low_mask(i as u32 % 64)).count_ones() as usize
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        out_of_line!(kernel, {
            let before = |index| {
                occurrences(
                    bit,
                    self.group(index).ones_before as usize,
                    index * GROUP_BITS,
                )
            };
            let index = Span {
                first: 0,
                last: (self.region.len - 1) / GROUP_BITS,
            }
            .last_at_most(j, before);
            let group = self.group(index);
            let (mut lists, mut rank, mut word) = (self.lists(group), j - before(index), 0);
            loop {
                let summary = self.step(group, word, &mut lists);
                let here = occurrences(bit, summary.ones, 64);
                if rank < here {
                    let bits = self.bits(kernel, summary) ^ flip(bit);
                    return index * GROUP_BITS + word * 64 + kernel.select_in_word(bits, rank);
                }
                (rank, word) = (rank - here, word + 1);
            }
        })
    }

    #[inline(always)]
    fn chunk<K: Kernel>(self, kernel: K, i: usize) -> Chunk {
        Chunk {
            bits: self.word_at(kernel, i).1 >> (i % 64),
            len: 64 - i % 64,
        }
    }

    #[inline(always)]
    fn list<K: Kernel>(self, kernel: K, bit: bool, j: usize, out: &mut [usize]) {
        let mut listed = 0;
        // One group at a time, so that a search crosses any gap.
        while listed < out.len() {
            let i = self.select(kernel, bit, j + listed);
            let (group, first) = (self.group(i / GROUP_BITS), i / 64 % GROUP_WORDS);
            let (mut lists, mut wanted) = (self.skip(group, first).1, u64::MAX << (i % 64));
            for word in first..GROUP_WORDS {
                let bits = self.bits(kernel, self.step(group, word, &mut lists)) ^ flip(bit);
                for (offset, position) in set_bits(bits & wanted).zip(&mut out[listed..]) {
                    *position = i / GROUP_BITS * GROUP_BITS + word * 64 + offset;
                    listed += 1;
                }
                if listed == out.len() {
                    return;
                }
                wanted = u64::MAX;
            }
        }
    }
}
