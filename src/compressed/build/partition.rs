//! Cutting the bits into regions: small pieces first, which are then joined where that is cheaper.

use alloc::vec;
use alloc::vec::Vec;

use super::stretch::{Stretch, is_constant};
use super::tally::Tally;
use crate::compressed::encodings::blocks::code_bits;

use crate::compressed::region::{Encoding, Format, RECORD_WORDS};

/// The mixed words in a piece. Fewer could seldom pay for a region of their own.
const PIECE_WORDS: usize = 32;

/// A constant stretch is a piece of its own if it has this many words, which as plain bits would pay for
/// two records, and is `GAP_FACTOR` times the recent distance between mixed words.
const GAP_WORDS: usize = 12;
/// In random bits, one gap in 3,000 is this much longer than the mean.
const GAP_FACTOR: usize = 8;
/// The mixed words that it takes to know their distance.
const GAP_EVIDENCE: usize = 3;

/// The bits of a record.
const REGION_COST: u64 = 64 * RECORD_WORDS as u64;

/// One region needs no search and has no unpredictable branch, which is worth this share of the size
/// and this many bits.
const SOLE_SHARE: u64 = 32;
const SOLE_BITS: u64 = 2048;

#[derive(Clone, Copy)]
pub struct Planned {
    pub tally: Tally,
    pub format: Format,
}

/// Cuts `len` bits into pieces, at the ends of stretches.
#[inline(always)]
pub fn pieces(stretches: impl Iterator<Item = Stretch>, len: usize) -> Vec<Tally> {
    let mut pieces = Vec::new();
    let (mut piece, mut mixed) = (Tally::default(), 0);
    let (mut recent_words, mut recent_mixed) = (0, 0);
    let (mut left, mut last_bit) = (len, 0);
    for Stretch { word, repeats } in stretches {
        let is_gap = repeats >= GAP_WORDS
            && recent_mixed >= GAP_EVIDENCE
            && repeats / GAP_FACTOR >= recent_words / recent_mixed;
        if is_gap || mixed == PIECE_WORDS {
            pieces.push(core::mem::take(&mut piece));
            (mixed, recent_words, recent_mixed) = (0, recent_words / 2, recent_mixed / 2);
        }
        if piece.len == 0 {
            piece.continues = word & last_bit == 1;
        }
        let bits = repeats.saturating_mul(64).min(left);
        let is_mixed = !is_constant(word);
        piece.len += bits;
        piece.ones += word.count_ones() as usize * repeats;
        piece.rises += (word & !(word << 1 | last_bit)).count_ones() as usize;
        piece.code_bits += u64::from(code_bits(word)) * u64::from(is_mixed);
        (left, last_bit) = (left - bits, word >> 63);
        mixed += usize::from(is_mixed);
        recent_mixed += usize::from(is_mixed);
        recent_words += repeats;
        if is_gap {
            pieces.push(core::mem::take(&mut piece));
            (recent_words, recent_mixed) = (0, 0);
        }
    }
    pieces.push(piece);
    pieces.retain(|piece| piece.len > 0);
    pieces
}

/// Joins pieces into regions, in linear time.
pub fn regions(mut pieces: Vec<Tally>) -> Vec<Planned> {
    let Some(whole) = pieces.iter().copied().reduce(Tally::then) else {
        return Vec::new();
    };
    let sole = whole.choose();
    if sole.cost > 0 && whole.suits_table() {
        return vec![Planned {
            tally: whole,
            format: Format::of(Encoding::Table),
        }];
    }
    let mut costs: Vec<u64> = pieces.iter().map(|piece| piece.choose().cost).collect();
    // Like joins like first. A region that grew one piece at a time would swallow any slow change.
    for tolerance in [REGION_COST / 8, REGION_COST / 2, REGION_COST] {
        loop {
            let before = pieces.len();
            join(&mut pieces, &mut costs, tolerance, Joining::Pairs);
            if pieces.len() * 8 >= before * 7 {
                break;
            }
        }
    }
    join(&mut pieces, &mut costs, REGION_COST, Joining::Chains);
    let apart = costs.iter().sum::<u64>() + (costs.len() as u64 - 1) * REGION_COST;
    let regions: Vec<Planned> = pieces
        .iter()
        .map(|&tally| Planned {
            tally,
            format: tally.format(),
        })
        .collect();
    // Faster formats may have spent what the cuts saved, and nothing may exceed the plain bits.
    let size: u64 = regions
        .iter()
        .map(|region| region.tally.size(region.format) + REGION_COST)
        .sum();
    if sole.cost <= apart + apart / SOLE_SHARE + SOLE_BITS || size > whole.plain_cost() {
        return vec![Planned {
            tally: whole,
            format: whole.format(),
        }];
    }
    regions
}

#[derive(Clone, Copy, PartialEq)]
enum Joining {
    /// Each piece joins one other at most.
    Pairs,
    /// The result of a join may join again, on either side.
    Chains,
}

/// One pass that joins neighbours whose cost grows by at most `tolerance`.
fn join(pieces: &mut Vec<Tally>, costs: &mut Vec<u64>, tolerance: u64, joining: Joining) {
    // The first `kept` pieces are the result so far, and the first `closed` of those take no part.
    let (mut kept, mut closed) = (0, 0);
    for index in 0..pieces.len() {
        let (mut piece, mut cost) = (pieces[index], costs[index]);
        while kept > closed {
            let joined = pieces[kept - 1].then(piece);
            let joined_cost = joined.choose().cost;
            if joined_cost > costs[kept - 1] + cost + tolerance {
                break;
            }
            (piece, cost) = (joined, joined_cost);
            if joining == Joining::Pairs {
                closed = kept;
            }
            kept -= 1;
        }
        (pieces[kept], costs[kept]) = (piece, cost);
        kept += 1;
    }
    pieces.truncate(kept);
    costs.truncate(kept);
}
