//! The wavelet tree, against a scan.

use pareto_bits::{Component, Persist, WaveletTree};
use pareto_bits_verify::check_tree;
use pareto_bits_verify::texts::{all_bytes, drawn_from, lopsided, prose};

use crate::rng;

#[track_caller]
fn agrees(bytes: &[u8]) {
    let tree = WaveletTree::new(bytes);
    check_tree(&tree, bytes, 100);
    assert_eq!(WaveletTree::from_bytes(&tree.to_bytes()).unwrap(), tree);
}

fn bits_per_byte(bytes: &[u8]) -> f64 {
    WaveletTree::new(bytes).space().total_bytes() as f64 * 8.0 / bytes.len() as f64
}

#[test]
fn zero_bytes_and_every_value() {
    for bytes in [&b""[..], b"\0", b"a\0a", &[0; 10], &[255; 10], &all_bytes()] {
        agrees(bytes);
    }
}

#[test]
fn every_size_of_alphabet() {
    for size in (1..=50).chain([240, 241, 242, 255, 256]) {
        let alphabet = &all_bytes()[256 - size..];
        agrees(&[alphabet, &drawn_from(alphabet, 300, &mut rng())].concat());
    }
}

/// Blocks have 256 digits, counters 512, samples 1024 and bases 32768.
#[test]
fn lengths_around_every_boundary() {
    for alphabet in [&b"x"[..], b"ACGT", b"0123456789abcdef"] {
        for boundary in [64, 256, 512, 1024, 4096, 32768, 65536] {
            for len in [boundary - 1, boundary, boundary + 1] {
                agrees(&drawn_from(alphabet, len, &mut rng()));
            }
        }
    }
}

#[test]
fn deep_trees_and_long_gaps() {
    agrees(&lopsided(22, &mut rng()));
    let mut sorted = prose(70_000, &mut rng());
    agrees(&sorted);
    sorted.sort_unstable();
    agrees(&sorted);
    agrees(&[&b"bcdef"[..], &[b'a'; 100_000], b"fedcb"].concat());
}

#[test]
fn a_tree_too_large_for_the_cache() {
    let period = prose(1001, &mut rng());
    let tree = WaveletTree::new(&period.repeat(pareto_bits::lab::CACHED_BITS / 4 / 1000));
    let count = |byte, bytes: &[u8]| bytes.iter().filter(|&&other| other == byte).count();
    for i in (0..=tree.len())
        .step_by(tree.len() / 100)
        .chain([1, tree.len() - 1])
    {
        for byte in 0..128 {
            let rank = i / 1001 * count(byte, &period) + count(byte, &period[..i % 1001]);
            assert_eq!(tree.rank(byte, i), rank);
        }
    }
}

#[test]
fn the_width_and_the_space_follow_the_frequencies() {
    let rng = &mut rng();
    assert!(bits_per_byte(&drawn_from(b"\0a\x80\xFF", 400_000, rng)) < 2.25);
    assert!(bits_per_byte(&drawn_from(&all_bytes(), 400_000, rng)) < 9.5);
    let ways = |bytes: &[u8]| format!("{:?}", WaveletTree::new(bytes));
    assert!(ways(&drawn_from(b"ACGTN", 1000, rng)).contains("ways: 4"));
    assert!(ways(&prose(1000, rng)).contains("ways: 16"));
    let space = WaveletTree::new(&prose(400_000, rng)).space();
    assert!(space.bytes(Component::SelectIndex) * 100 < space.total_bytes());
}
