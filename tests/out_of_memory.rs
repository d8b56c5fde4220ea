//! Opening a file, and building from a stream, give an error and never abort, whichever allocation is
//! refused. This is a program of its own because it replaces the allocator.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use pareto_bits::{
    BitVec, CompressedBitVec, EliasFano, Error, FmIndex, Persist, Records, WaveletMatrix,
    WaveletTree,
};
use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::inputs::skewed;

/// Smaller blocks do not grow with the input.
const LARGE: usize = 1024;

thread_local! {
    /// How many more large blocks this thread gets.
    static ALLOWED: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Rationed;

#[global_allocator]
static ALLOCATOR: Rationed = Rationed;

fn grants(size: usize) -> bool {
    size < LARGE || ALLOWED.replace(ALLOWED.get().saturating_sub(1)) > 0
}

// SAFETY: every block is the system allocator's, and refusing one is allowed.
unsafe impl GlobalAlloc for Rationed {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !grants(layout.size()) {
            return std::ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

/// Refuses the first large block, then the second, and so on. Gives how many `open` needs.
fn blocks_needed<T>(open: impl Fn() -> Result<T, Error>) -> usize {
    let opens_with = |&allowed: &usize| {
        ALLOWED.set(allowed);
        let opened = open();
        ALLOWED.set(usize::MAX);
        match opened {
            Ok(_) => true,
            Err(Error::OutOfMemory { .. }) => false,
            Err(error) => panic!("{error}"),
        }
    };
    (0..1000).find(opens_with).expect("it opens in the end")
}

fn check<T: Persist>(structure: &T) {
    let (bytes, folder) = (structure.to_bytes(), tempfile::tempdir().unwrap());
    let path = folder.path().join("structure.pbits");
    structure.save(&path).unwrap();
    let in_place = blocks_needed(|| T::view(&bytes));
    // SAFETY: nothing else knows of the file.
    assert_eq!(blocks_needed(|| unsafe { T::map(&path) }), in_place);
    assert_eq!(blocks_needed(|| T::from_bytes(&bytes)), in_place + 1);
    assert_eq!(blocks_needed(|| T::load(&path)), in_place + 1);
    assert!(blocks_needed(|| T::read_from(&bytes[..])) > in_place);
    assert_eq!(
        blocks_needed(|| Records::load(&path)?.read::<T>()),
        in_place + 1
    );
}

#[test]
fn every_bit_vector_opens_or_reports_the_lack_of_memory() {
    let bits = BitVec::from_iter(skewed(9_000_000, 300_000, &mut fastrand::Rng::with_seed(1)));
    for_each_structure!(|T| check(&T::from(bits.clone())));
}

#[test]
fn a_matrix_opens_or_reports_the_lack_of_memory() {
    check(&WaveletMatrix::new((0..300_000).map(|i| i * 7 % 256)));
}

/// The tables of a tree's shape grow with the alphabet alone, and are small blocks for this one.
#[test]
fn a_tree_and_an_index_open_or_report_the_lack_of_memory() {
    let text = Vec::from_iter((0..900_000u32).map(|i| (i % 1009 % 4) as u8));
    check(&WaveletTree::new(&text));
    check(&FmIndex::new(&text[..100_000]).unwrap());
}

#[test]
fn a_sequence_builds_and_opens_or_reports_the_lack_of_memory() {
    let build = || EliasFano::new((0..50_000).map(|k| k * k));
    assert!(blocks_needed(build) > 3);
    check(&build().unwrap());
}

#[test]
fn a_compressed_vector_builds_or_reports_the_lack_of_memory() {
    let clusters = (0..30_000).map(|k| (k / 30) << 20 | (k % 30 * 7));
    let noise = (0..30_000).map(|k| k * 3 + k % 2);
    let from_ranges =
        || CompressedBitVec::from_ranges(clusters.clone().map(|one| one..one + 2), 1 << 30);
    assert!(blocks_needed(from_ranges) > 3);
    assert!(blocks_needed(|| CompressedBitVec::from_positions(noise.clone(), 90_000)) > 3);
}

#[test]
fn a_compressed_vector_of_version_1_converts_or_reports_the_lack_of_memory() {
    let bytes = include_bytes!("fixtures/compressed-1/regions.pbits");
    assert!(blocks_needed(|| CompressedBitVec::from_bytes(bytes)) > 2);
}
