//! The one contract that every structure keeps. `structures.rs` lists them. The clause on a lack of
//! memory is in `tests/out_of_memory.rs`, because it needs an allocator of its own.

pub mod protocols;
#[macro_use]
pub mod structures;

use std::any::type_name;
use std::hash::{BuildHasher, RandomState};

use pareto_bits::lab::CACHED_BITS;
use pareto_bits::{DenseBitVec, Kind, Persist};
use pareto_bits_verify::untrusted::reseal;

use self::protocols::{Way, opened_every_way};
use self::structures::Structure;
use crate::files::{committed_as, fixture};
use crate::space::with_heap_bytes;

/// Each small content with its structure. It prints the type, which a failing test then shows.
fn built<T: Structure>() -> Vec<(T::Content, T)> {
    println!("{}", type_name::<T>());
    let with_structure = |content| {
        let structure = T::try_build(&content).unwrap();
        (content, structure)
    };
    T::contents().into_iter().map(with_structure).collect()
}

#[test]
fn every_kind_of_file_has_a_contract() {
    let mut kinds = Vec::new();
    for_each_contract!(|T| kinds.push(T::KIND));
    let mut file = DenseBitVec::default().to_bytes();
    let known = (1..=u8::MAX).filter_map(|code| {
        file[12] = code;
        reseal(&mut file);
        Kind::of_bytes(&file).ok()
    });
    let known = Vec::from_iter(known);
    assert!(known.iter().all(|kind| kinds.contains(kind)), "{known:?}");
    assert!(kinds.iter().all(|kind| known.contains(kind)), "{known:?}");
}

#[test]
fn every_way_of_building_gives_the_same_file() {
    fn check<T: Structure>() {
        let all = built::<T>();
        assert!(T::default().to_bytes() == all[0].1.to_bytes());
        for (content, structure) in all {
            if let Some(collected) = T::collected(&content) {
                assert!(collected.to_bytes() == structure.to_bytes());
            }
        }
    }
    for_each_contract!(|T| check::<T>());
}

#[test]
fn every_way_of_opening_gives_the_structure_back() {
    fn check<T: Structure>() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("structure.pbits");
        for (content, structure) in built::<T>() {
            structure.check_answers(&content);
            structure.clone().check_answers(&content);
            structure.save(&path).unwrap();
            let bytes = structure.to_bytes();
            assert!(std::fs::read(&path).unwrap() == bytes);
            // The file holds every array, so equal bytes leave little for the answers to show.
            opened_every_way(&path, |opened: &T| {
                assert!(*opened == structure && opened.to_bytes() == bytes);
            });
            T::from_bytes(&bytes).unwrap().check_answers(&content);
        }
    }
    for_each_contract!(|T| check::<T>());
}

#[test]
fn released_files_open_in_every_way_and_are_still_written() {
    fn check<T: Structure>() {
        for (name, content) in T::released() {
            let structure = T::try_build(&content).unwrap();
            // These fixtures are of version 1, which is no longer written.
            let path = match name {
                "compressed" | "elias-fano" => fixture(name),
                _ => committed_as(name, &structure),
            };
            let (today, bytes) = (structure.to_bytes(), std::fs::read(&path).unwrap());
            opened_every_way(&path, |opened: &T| {
                assert!(*opened == structure && opened.to_bytes() == today, "{name}");
            });
            // The answers take long to check, so one copied and one mapped structure stand for all.
            for way in [Way::Load, Way::MapUnchecked] {
                let check = |opened: &T| opened.check_answers(&content);
                way.open(&path, &bytes, check).unwrap();
            }
        }
    }
    for_each_contract!(|T| check::<T>());
}

#[test]
fn equality_and_hashes_follow_the_content() {
    fn check<T: Structure>() {
        let (all, state) = (built::<T>(), RandomState::new());
        let hashes = Vec::from_iter(all.iter().map(|(_, structure)| state.hash_one(structure)));
        for (k, (_, structure)) in all.iter().enumerate() {
            let opened = T::from_bytes(&structure.to_bytes()).unwrap();
            let hash = state.hash_one(&opened);
            for (other_k, (_, other)) in all.iter().enumerate() {
                assert_eq!(opened == *other, k == other_k, "{k} and {other_k}");
                assert_eq!(hash == hashes[other_k], k == other_k, "{k} and {other_k}");
            }
        }
    }
    for_each_contract!(|T| check::<T>());
}

#[test]
fn the_reported_space_is_what_the_allocator_counts() {
    fn check<T: Structure>() {
        for (content, _) in built::<T>() {
            let (structure, held) = with_heap_bytes(|| T::try_build(&content).unwrap());
            assert_eq!(structure.total_bytes(), held);
            let bytes = structure.to_bytes();
            let (view, _) = T::view(&bytes).unwrap();
            let (clone, held) = with_heap_bytes(|| T::clone(&view));
            assert_eq!(clone.total_bytes(), held);
        }
    }
    for_each_contract!(|T| check::<T>());
}

#[test]
fn a_batch_answers_as_many_queries_as_its_slices_hold() {
    fn check<T: Structure>() {
        built::<T>()
            .iter()
            .for_each(|(_, structure)| structure.check_batches());
        let large = T::too_large_for_the_cache();
        assert!(large.total_bytes() * 8 > CACHED_BITS);
        large.check_batches();
    }
    for_each_contract!(|T| check::<T>());
}

#[test]
fn skipping_agrees_with_stepping() {
    for_each_contract!(|T| for (_, structure) in built::<T>() {
        structure.check_iterators();
    });
}

#[test]
#[cfg(feature = "serde")]
fn serde_gives_the_structure_back() {
    for_each_contract!(|T| {
        let (_, structure) = built::<T>().pop().unwrap();
        crate::serde::assert_round_trips(structure);
    });
}
