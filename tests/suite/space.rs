//! Space: against the paper, against our own bounds, and against the allocator.

use pareto_bits::{
    BitVec, BlockBitVec, Component, DenseBitVec, FastBitVec, Persist, RankSelect, RrrBitVec, Space,
    WaveletMatrix,
};
use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::inputs::{ones_at, skewed, uniform};

use crate::{bit_vec, rng};

const MILLION: usize = 1_000_000;

fn million_bits(density: f64) -> BitVec {
    bit_vec(&uniform(MILLION, density, &mut rng()))
}

#[track_caller]
fn assert_bits_per_bit(bytes: usize, reference: f64) {
    let found = bytes as f64 * 8.0 / MILLION as f64;
    assert!(
        (found - reference).abs() <= 0.002,
        "{found} bits per bit, not {reference}"
    );
}

/// The paper does not count the samples for select0.
fn papers_total(space: Space) -> usize {
    space.total_bytes() - space.bytes(Component::Select0Index)
}

#[test]
fn the_papers_totals_at_half_density() {
    let bits = million_bits(0.5);
    let block = BlockBitVec::from(bits.clone()).space();
    let fast = FastBitVec::from(bits.clone()).space();
    assert_bits_per_bit(papers_total(block), 1.063);
    assert_bits_per_bit(papers_total(fast), 1.141);
    assert_bits_per_bit(papers_total(RrrBitVec::from(bits).space()), 1.695);
    assert_bits_per_bit(block.bytes(Component::RankIndex), 0.0625);
    assert_bits_per_bit(fast.bytes(Component::RankIndex), 0.0781);
}

#[test]
fn the_papers_table_of_rrr_space() {
    for (density, offsets, samples, total) in [
        (0.01, 0.0393, 0.0013, 0.8407),
        (0.10, 0.3349, 0.0125, 1.1476),
        (0.50, 0.8328, 0.0625, 1.6954),
        (0.90, 0.3349, 0.1125, 1.2476),
        (0.99, 0.0393, 0.1237, 0.9632),
    ] {
        let space = RrrBitVec::from(million_bits(density)).space();
        let structural = space.bytes(Component::Classes) + space.bytes(Component::RankIndex);
        assert_bits_per_bit(structural, 0.8002);
        assert_bits_per_bit(space.bytes(Component::Offsets), offsets);
        assert_bits_per_bit(space.bytes(Component::Select1Index), samples);
        assert_bits_per_bit(papers_total(space), total);
    }
}

#[test]
fn dense_takes_at_most_four_percent_more_from_a_million_bits_up() {
    // The third length needs the most padding: one bit in its last line.
    for len in [
        MILLION,
        MILLION + 1,
        1954 * 512 + 1,
        (1 << 20) + 1,
        3 * MILLION,
    ] {
        let sparse = [0, 1, 40, 81, 82, 83, 200].map(|ones| ones_at(0..ones, len));
        let random = [0.01, 0.5, 0.99, 1.0].map(|density| uniform(len, density, &mut rng()));
        for bits in sparse
            .iter()
            .chain(&random)
            .chain([&skewed(len, 100_000, &mut rng())])
        {
            let dense = DenseBitVec::from(bit_vec(bits));
            let bytes = dense.space().total_bytes();
            assert!(
                bytes * 8 * 100 <= len * 104,
                "{dense:?} takes {bytes} bytes"
            );
        }
    }
}

#[test]
fn a_matrix_of_bytes_takes_at_most_five_percent_more() {
    let mut text = vec![0; MILLION];
    rng().fill(&mut text);
    let matrix: WaveletMatrix = WaveletMatrix::from_slice(&text);
    assert!((MILLION..=MILLION / 100 * 105).contains(&matrix.space().total_bytes()));
}

/// The result of `build`, and the bytes that it holds on the heap.
pub fn with_heap_bytes<T>(build: impl FnOnce() -> T) -> (T, usize) {
    let mut built = None;
    let counted = allocation_counter::measure(|| built = Some(build()));
    (built.unwrap(), counted.bytes_current.try_into().unwrap())
}

#[test]
fn reported_bytes_are_the_allocators() {
    let inputs = [
        vec![],
        vec![true],
        vec![false; 1 << 20],
        vec![true; 70_001],
        skewed(300_000, 20_000, &mut rng()),
    ];
    for bits in inputs {
        for_each_structure!(|T| {
            // Pushing leaves spare capacity, which a structure must return or report.
            let (built, held) = with_heap_bytes(|| T::from(bit_vec(&bits)));
            assert_eq!(built.space().total_bytes(), held, "{built:?}");
            assert_eq!(
                built.space().iter().map(|(_, bytes)| bytes).sum::<usize>(),
                held
            );
            let (clone, held) = with_heap_bytes(|| built.clone());
            assert_eq!(clone.space().total_bytes(), held, "a clone of {built:?}");
        });
    }
}

#[test]
fn reported_bytes_of_a_matrix_are_the_allocators() {
    for symbols in [&[][..], &[0; 10], &[1, 200, 7], &[u64::MAX, 3]] {
        for_each_structure!(|T| {
            let (matrix, held) = with_heap_bytes(|| WaveletMatrix::<T>::from_slice(symbols));
            assert_eq!(
                matrix.space().total_bytes(),
                held,
                "{matrix:?} over {}",
                T::KIND
            );
        });
    }
}

#[test]
fn a_view_keeps_no_copy_of_the_bytes() {
    let bits = million_bits(0.5);
    for_each_structure!(|T| {
        let bytes = T::from(bits.clone()).to_bytes();
        let (_view, held) = with_heap_bytes(|| T::view(&bytes).unwrap());
        assert_eq!(held, 0, "{}", T::KIND);
    });
}
