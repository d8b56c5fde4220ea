//! The promises about space, and which encoding plain cases get.

use alloc::vec::Vec;

use super::inputs::{CHARACTERS, Character, Random, compress, encodings, mixture};
use crate::compressed::encodings::format::Encoding;
use crate::{CompressedBitVec, RankSelect};

fn bytes(bits: &[bool]) -> f64 {
    compress(bits).space().total_bytes() as f64
}

fn entropy(density: f64) -> f64 {
    -density * density.log2() - (1.0 - density) * (1.0 - density).log2()
}

#[test]
fn even_bits_are_one_region_near_their_entropy() {
    use Encoding::*;
    let len = 400_000;
    for (density, encoding) in [
        (0.003, Positions),
        (0.02, Positions),
        (0.1, Positions),
        (0.2, Positions),
        (0.3, Plain),
        (0.5, Plain),
        (0.85, Positions),
        (0.99, Positions),
    ] {
        let bits = compress(&Character::Even(density).bits(len, 1));
        assert_eq!(encodings(&bits), [encoding], "at {density}");
        let limit = 1.37 * entropy(density) * len as f64 / 8.0 + 400.0;
        assert!(bits.space().total_bytes() as f64 <= limit, "at {density}");
    }
}

#[test]
fn runs_are_one_region_in_the_encoding_for_their_length() {
    for (mean, encoding, bytes_per_run) in [
        (15.0, Encoding::Blocks, 2.4),
        (300.0, Encoding::LongRuns, 4.8),
        (20_000.0, Encoding::Table, 7.5),
    ] {
        let bits = compress(&Character::Runs(mean).bits(400_000, 2));
        assert_eq!(encodings(&bits), [encoding]);
        assert!(
            bits.space().total_bytes() as f64 <= bytes_per_run * bits.runs().count() as f64 + 16.0,
            "at {mean}"
        );
    }
    let short =
        CompressedBitVec::from_ranges((0..3000).map(|k| k * 500..k * 500 + 7), 1_500_000).unwrap();
    assert_eq!(encodings(&short), [Encoding::ShortRuns]);
    assert!(short.space().total_bytes() <= 11_000);
}

#[test]
fn a_mixture_takes_little_more_than_its_parts() {
    let parts = CHARACTERS.map(|character| character.bits(60_000, 3));
    let apart: f64 = parts.iter().map(|part| bytes(part)).sum();
    assert!(bytes(&parts.concat()) <= 1.125 * apart + 512.0);
}

#[test]
fn a_slow_drift_is_followed() {
    let (len, random) = (500_000, &mut Random(4));
    let density = |i: usize| (i + 1) as f64 / (len + 1) as f64;
    let bits: Vec<bool> = (0..len).map(|i| random.chance(density(i))).collect();
    assert!(bytes(&bits) * 8.0 <= 1.2 * (0..len).map(|i| entropy(density(i))).sum::<f64>());
}

/// Noise, with stretches that only just tempt the builder to cut, is the worst case.
#[test]
fn nothing_takes_much_more_than_the_plain_bits() {
    let mut inputs = alloc::vec![mixture(3000, 200, 5)];
    for (tempting, len) in [
        (Character::Even(0.0), 768),
        (Character::Even(0.13), 2048),
        (Character::Even(0.22), 8192),
        (Character::Runs(8.0), 4096),
    ] {
        let (mut bits, random) = (Vec::new(), &mut Random(6));
        while bits.len() < 600_000 {
            Character::Even(0.5).append(&mut bits, 2048, random);
            tempting.append(&mut bits, len, random);
        }
        inputs.push(bits);
    }
    for bits in inputs {
        assert!(bytes(&bits) <= 1.04 * bits.len() as f64 / 8.0 + 300.0);
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn clusters_far_apart_are_a_region_each() {
    let random = &mut Random(7);
    let ids = (0..300).flat_map(|file| (0..1000).map(move |row| file << 32 | row));
    let bits =
        CompressedBitVec::from_positions(ids.filter(|_| random.chance(0.04)), 300 << 32).unwrap();
    assert_eq!(encodings(&bits), [Encoding::Positions; 300]);
    assert!(bits.space().total_bytes() * 8 <= 18 * bits.count_ones());
}
