//! `RapidBitVec` on bits that draw out each of its methods of select: its space, files and batches.

use pareto_bits::lab::CACHED_BITS;
use pareto_bits::{BitVec, Component, Persist, RankSelect, RapidBitVec};
use pareto_bits_verify::Oracle;
use pareto_bits_verify::inputs::{clustered, complement, ones_at, periodic, skewed, uniform};
use pareto_bits_verify::untrusted::{open_and_query, reseal};

use crate::files::committed_as;
use crate::{bit_vec, rng};

const MILLION: usize = 1_000_000;

fn extra_percent(bits: &[bool]) -> f64 {
    let bytes = RapidBitVec::from(bit_vec(bits)).space().total_bytes();
    (bytes - 300) as f64 * 800.0 / bits.len() as f64 - 100.0
}

#[test]
fn random_bits_take_under_27_percent_more_and_none_take_over_45() {
    for density in [0.1, 0.5, 0.9] {
        assert!(extra_percent(&uniform(MILLION, density, &mut rng())) < 27.0);
    }
    let sparse = [0.0, 0.001, 0.01, 0.0115, 0.012, 0.02].map(|p| uniform(MILLION, p, &mut rng()));
    // These have the longest lists, beside the largest index that the other bit can have.
    let bursts = [700, 1100, 1500, 1900, 2300].map(|ones| periodic(MILLION, 100_000, ones, 0));
    let short_bursts = [500, 550, 600].map(|ones| periodic(MILLION, 30_000, ones, 0));
    let uneven = [
        clustered(MILLION, 300, 200, &mut rng()),
        skewed(MILLION, 100_000, &mut rng()),
    ];
    for bits in [&sparse[..], &bursts, &short_bursts, &uneven].concat() {
        for bits in [complement(&bits), bits] {
            assert!(extra_percent(&bits) <= 45.0, "{}", extra_percent(&bits));
        }
    }
}

/// Bits whose ones are listed, and bits that select by line. The contract's fixture selects by word.
fn released() -> [(&'static str, Vec<bool>); 2] {
    [
        ("rapid-listed", ones_at((0..140).map(|k| k * k), 20_001)),
        ("rapid-by-line", periodic(9001, 3000, 1400, 0)),
    ]
}

#[test]
fn released_files_of_each_method_open_and_are_still_written() {
    for (name, bits) in released() {
        let path = committed_as(name, &RapidBitVec::from(bit_vec(&bits)));
        let opened = RapidBitVec::load(path).unwrap();
        Oracle::complete(&bits).check(&opened).unwrap();
        let space = opened.space();
        let is_listed = space.bytes(Component::Select1Index) >= 2 * opened.count_ones();
        let has_line_counters = space.bytes(Component::RankIndex) > bits.len() / 32 + 150;
        assert_eq!(is_listed, name == "rapid-listed");
        assert_eq!(has_line_counters, name == "rapid-by-line");
    }
}

#[test]
fn no_changed_byte_of_any_method_derails_a_query() {
    for (_, bits) in released() {
        let file = RapidBitVec::from(bit_vec(&bits)).to_bytes();
        // The selectors follow the bits and the counters, which add a quarter.
        let selectors = bits.len() / 8 / 4 * 5..file.len() - 4;
        let mut refused = 0;
        for at in selectors.clone() {
            let mut file = file.clone();
            file[at] ^= 1 << (at % 3);
            reseal(&mut file);
            refused += usize::from(!open_and_query::<RapidBitVec>(&file));
        }
        // The others are padding.
        assert!(refused > selectors.len() / 3, "{refused} of {selectors:?}");
    }
}

#[test]
fn batches_of_each_method_agree_with_single_selects_beyond_the_cache() {
    let mut rng = rng();
    let words = 8 * CACHED_BITS / 64;
    let sparse = Vec::from_iter((0..words).map(|_| u64::from(rng.u8(..10) < 7) << rng.u8(..64)));
    let bursts = (0..words).map(|k| {
        if k % 3000 < 1000 && k % 50 < 20 {
            rng.u64(..)
        } else {
            0
        }
    });
    for words in [Vec::from_iter(bursts), sparse] {
        let bits = RapidBitVec::from(BitVec::from_words(words, 8 * CACHED_BITS).unwrap());
        let mut out = vec![Some(0); 3000];
        let mut ranks = |count| Vec::from_iter((0..3000).map(|_| rng.usize(..count + count / 50)));
        let (of_ones, of_zeros) = (ranks(bits.count_ones()), ranks(bits.count_zeros()));
        bits.select1_batch(&of_ones, &mut out);
        assert!(of_ones.iter().map(|&j| bits.select1(j)).eq(out.clone()));
        bits.select0_batch(&of_zeros, &mut out);
        assert!(of_zeros.iter().map(|&j| bits.select0(j)).eq(out));
    }
}
