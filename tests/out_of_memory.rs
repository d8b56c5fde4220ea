//! The contract's clause on memory: building, saving and opening give an error and never abort, whichever
//! large block the allocator refuses. This is a program of its own because it replaces the allocator.
#![allow(unsafe_code)]

#[allow(dead_code, reason = "the suite uses the rest")]
#[path = "suite/contract/protocols.rs"]
mod protocols;
#[allow(dead_code, reason = "the suite uses the rest")]
#[macro_use]
#[path = "suite/contract/structures.rs"]
mod structures;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use pareto_bits::{CompressedBitVec, Error, FmIndex, Persist, WaveletMatrix};
use protocols::Way;
use structures::Structure;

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

#[test]
fn every_structure_builds_saves_and_opens_or_reports_the_lack_of_memory() {
    fn check<T: Structure>() {
        println!("{}", std::any::type_name::<T>());
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("structure.pbits");
        for content in T::long_contents() {
            assert!(blocks_needed(|| T::try_build(&content)) > 0);
            let structure = T::try_build(&content).unwrap();
            assert_eq!(blocks_needed(|| structure.try_to_bytes()), 1);
            assert_eq!(blocks_needed(|| structure.write_to(std::io::sink())), 0);

            structure.save(&path).unwrap();
            let bytes = structure.to_bytes();
            let needed = |way: Way| blocks_needed(|| way.open(&path, &bytes, |_: &T| ()));
            let in_place = needed(Way::View);
            for way in Way::ALL {
                let expected = match way {
                    Way::ViewUnchecked | Way::MapUnchecked | Way::RecordsMapUnchecked => {
                        0..=in_place
                    }
                    Way::View | Way::Map | Way::RecordsMap => in_place..=in_place,
                    Way::Load | Way::FromBytes | Way::RecordsLoad => in_place + 1..=in_place + 1,
                    // A stream's buffer doubles as the bytes arrive.
                    Way::ReadFrom => in_place + 1..=in_place + 10,
                };
                assert!(expected.contains(&needed(way)), "{way:?}");
            }
        }
    }
    for_each_contract!(|T| check::<T>());
}

#[test]
fn a_matrix_over_dense_levels_reports_the_lack_of_memory() {
    assert!(blocks_needed(|| WaveletMatrix::try_new(0..20_000)) > 15);
    assert!(matches!(
        WaveletMatrix::try_new(std::iter::repeat(1)),
        Err(Error::TooLong { .. })
    ));
}

#[test]
fn extracting_into_a_buffer_needs_no_memory() {
    let index = FmIndex::new(&[7; 100_000]).unwrap();
    let extract = || Ok(index.extract_into(0, 5, &mut [0; 50_000]));
    assert_eq!((blocks_needed(extract), extract().unwrap()), (0, 50_000));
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
fn compressed_vectors_combine_or_report_the_lack_of_memory() {
    let [a, b] = [3, 7].map(|step| {
        CompressedBitVec::from_positions((0..30_000).map(|k| k * step), 1 << 20).unwrap()
    });
    for operator in [
        CompressedBitVec::try_and,
        CompressedBitVec::try_or,
        CompressedBitVec::try_xor,
        CompressedBitVec::try_minus,
    ] {
        assert!(blocks_needed(|| operator(&a, &b)) > 1);
    }
    assert!(blocks_needed(|| a.try_not()) > 1);
}

#[test]
fn a_compressed_vector_of_version_1_converts_or_reports_the_lack_of_memory() {
    let bytes = include_bytes!("fixtures/compressed-1/regions.pbits");
    assert!(blocks_needed(|| CompressedBitVec::from_bytes(bytes)) > 2);
}
