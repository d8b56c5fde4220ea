//! Every kernel that this CPU can run, against the portable one and against a scan of the bits.

use alloc::vec::Vec;
use core::array;

use super::{Backend, Kernel, KernelKind, Line, Portable, dispatch_to};

/// Runs a check on each kernel and on its chained form.
macro_rules! on_every_kernel {
    ($check:ident) => {
        for kind in KernelKind::supported() {
            let backend = Backend::new(kind).expect("the kernel is supported");
            dispatch_to!(backend, |kernel| {
                $check(kernel, kind.name());
                $check(kernel.chained(), &alloc::format!("chained {}", kind.name()));
            });
        }
    };
}

/// Lines of every mix of empty and full words, which make ties and the greatest counts, and lines of
/// random words of many densities.
fn lines() -> Vec<Line> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut lines: Vec<Line> = (0..256u64)
        .step_by(if cfg!(miri) { 85 } else { 1 })
        .map(|full| array::from_fn(|k| (full >> k & 1).wrapping_neg()))
        .collect();
    for _ in 0..lines.len() {
        lines.push(array::from_fn(|_| {
            let sparse = (0..rng.u8(1..8)).fold(u64::MAX, |word, _| word & rng.u64(..));
            if rng.bool() { sparse } else { !sparse }
        }));
    }
    lines
}

fn positions(words: &[u64], bit: bool) -> impl Iterator<Item = usize> {
    (0..words.len() * 64).filter(move |i| (words[i / 64] >> (i % 64) & 1 == 1) == bit)
}

fn counts(kernel: impl Kernel, name: &str) {
    for line in lines() {
        let (half, word) = (&line.as_chunks().0[1], line[3]);
        let ones = |words: &[u64]| positions(words, true).count();
        assert_eq!(kernel.count_line(&line), ones(&line), "{name}");
        assert_eq!(kernel.count_half(half), ones(half), "{name}");
        assert_eq!(kernel.count_word(word), ones(&[word]), "{name}");
        assert_eq!(
            kernel.count_short(word as u16),
            ones(&[word & 0xFFFF]),
            "{name}"
        );
        for (bit, matching) in [(true, word), (false, !word)] {
            let each = matching.to_le_bytes().map(|byte| byte.count_ones() as u8);
            assert_eq!(
                kernel.count_each_byte(word, bit).to_le_bytes(),
                each,
                "{name}"
            );
        }
    }
}

#[test]
fn every_kernel_counts() {
    on_every_kernel!(counts);
}

fn ranks(kernel: impl Kernel, name: &str) {
    let lines = lines();
    let words = lines.as_flattened();
    let mut expected = Vec::from([0]);
    for i in 0..words.len() * 64 {
        expected.push(expected[i] + (words[i / 64] >> (i % 64) & 1) as usize);
    }
    let rank = |i| kernel.rank_in_lines(words, 7, i, |line| expected[line * 512]);
    for i in 0..words.len() * 64 {
        assert_eq!(rank(i), expected[i], "{name} at {i}");
        let in_half = kernel.rank_in_half(&words.as_chunks().0[i / 256], i);
        assert_eq!(
            in_half,
            expected[i] - expected[i / 256 * 256],
            "{name} at {i}"
        );
    }
    assert_eq!([words.len() * 64, usize::MAX].map(rank), [7; 2], "{name}");
}

#[test]
fn every_kernel_ranks_at_every_offset() {
    on_every_kernel!(ranks);
}

fn selects(kernel: impl Kernel, name: &str) {
    for line in lines() {
        let (half, word) = (&line.as_chunks().0[1], line[3]);
        let check = |words: &[u64], bit: bool, select: &dyn Fn(usize) -> usize| {
            for (rank, position) in positions(words, bit).enumerate() {
                assert_eq!(select(rank), position, "{name}: {bit} {rank} in {words:x?}");
            }
            // The answer for a missing occurrence means nothing, but there must be one.
            for rank in [words.len() * 64, 127, 0x7FFF, usize::MAX] {
                select(rank);
            }
        };
        for bit in [false, true] {
            check(&line, bit, &|rank| kernel.select_in_line(&line, bit, rank));
            check(half, bit, &|rank| kernel.select_in_half(half, bit, rank));
            check(&[word], bit, &|rank| {
                kernel.select_in_stored_word(&word, bit, rank)
            });
        }
        check(&[word], true, &|rank| kernel.select_in_word(word, rank));
        check(&[word & 0xFFFF], true, &|rank| {
            kernel.select_in_short(word as u16, rank)
        });
    }
}

#[test]
fn every_kernel_selects_every_occurrence() {
    on_every_kernel!(selects);
}

/// Counters start anywhere modulo 2^15, and their top bit is arbitrary, as where a window crosses a base.
fn searches<const N: usize>(kernel: impl Kernel, name: &str, block_bits: u16) {
    let mut rng = fastrand::Rng::with_seed(2);
    for round in 0..if cfg!(miri) { 3 } else { 300 } {
        let mut ones = [0; N];
        for k in 1..N {
            let choices = [0, block_bits, rng.u16(..=block_bits)];
            ones[k] = ones[k - 1] + choices[if round < 3 { round } else { rng.usize(..3) }];
        }
        let first = rng.u16(..);
        let counters = ones.map(|ones| first.wrapping_add(ones) ^ rng.u16(..2) << 15);
        for bit in [false, true] {
            let before: [u16; N] = array::from_fn(|k| {
                if bit {
                    ones[k]
                } else {
                    k as u16 * block_bits - ones[k]
                }
            });
            let start = if bit { first } else { first.wrapping_neg() };
            let edges = before
                .into_iter()
                .flat_map(|count| [count.saturating_sub(1), count]);
            for rank in edges.chain([(1 << 14) - 1]) {
                let expected = before.partition_point(|&count| count <= rank);
                let reached =
                    kernel.blocks_reached(&counters, block_bits, bit, start.wrapping_add(rank));
                assert_eq!(reached, expected, "{name}: {bit} {rank} in {counters:?}");
            }
        }
    }
}

#[test]
fn every_kernel_searches_counters() {
    fn both_sizes(kernel: impl Kernel, name: &str) {
        searches::<16>(kernel, name, 256);
        searches::<32>(kernel, name, 512);
    }
    on_every_kernel!(both_sizes);
}

/// Counters start anywhere modulo 2^15, and targets lie before, among and after the eight words.
fn reaches_words(kernel: impl Kernel, name: &str) {
    let mut rng = fastrand::Rng::with_seed(3);
    for line in lines() {
        let first = rng.u16(..);
        let before = |bit, k: usize| positions(&line[..k], bit).count() as u16;
        let counters = array::from_fn(|k| first.wrapping_add(before(true, k)) ^ rng.u16(..2) << 15);
        for bit in [false, true] {
            let start = if bit { first } else { first.wrapping_neg() };
            let reach = |rank| kernel.word_reached(&counters, bit, start.wrapping_add(rank));
            let starts: [u16; 8] = array::from_fn(|k| before(bit, k));
            for (rank, position) in (0..).zip(positions(&line, bit)) {
                let (found, word) = (reach(rank), position / 64);
                let expected = (word, usize::from(rank - starts[word]));
                assert_eq!((found.index, found.rank), expected, "{name}: {line:x?}");
            }
            for distance in [1, 63, 255, 256, 8000, 8192, 16_384, 24_576, 32_000] {
                for rank in [0u16.wrapping_sub(distance), starts[7] + distance - 1] {
                    assert_eq!(reach(rank).index, 7, "{name}: {rank} in {line:x?}");
                }
            }
        }
    }
}

#[test]
fn every_kernel_searches_the_counters_of_words() {
    on_every_kernel!(reaches_words);
}

fn sums(kernel: impl Kernel, name: &str) {
    let same = array::from_fn(|k| k as u8);
    let mixed = array::from_fn(|k| (k as u8 * 7 + 15) % 16);
    assert_eq!(kernel.sum_nibbles(u64::MAX), 240, "{name}");
    assert_eq!(kernel.sum_by_nibble(0x10, &mixed), 15 * 15 + 6, "{name}");
    for &nibbles in lines().as_flattened() {
        let expected = |table| Portable.sum_by_nibble(nibbles, table);
        assert_eq!(kernel.sum_nibbles(nibbles), expected(&same), "{name}");
        assert_eq!(
            kernel.sum_by_nibble(nibbles, &mixed),
            expected(&mixed),
            "{name}"
        );
    }
}

#[test]
fn every_kernel_sums_nibbles() {
    on_every_kernel!(sums);
}
