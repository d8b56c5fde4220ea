//! Files of wavelet trees and FM-indexes: committed, opened in every way, and forged.
#![allow(unsafe_code)]

use std::fmt::Debug;
use std::path::Path;

use pareto_bits::{FmIndex, FmIndexForm};
use pareto_bits::{Persist, Space, WaveletTree};
use pareto_bits_verify::check_index;
use pareto_bits_verify::check_tree;
use pareto_bits_verify::untrusted::reseal;
use pareto_bits_verify::untrusted_text::valid_indexes;
use pareto_bits_verify::untrusted_text::{open_and_query_text, valid_trees};

use crate::damaged_files::mutate;
use crate::files::committed_as;
use crate::rng;
use crate::space::with_heap_bytes;

/// Irregular bytes of few values, and lines that repeat with changes. No generator is involved, as its
/// next version might give other bytes.
fn committed_texts() -> [Vec<u8>; 2] {
    let bases = (0..3000usize).map(|i| b"ACGT"[i * i % 1009 % 4]);
    let lines = (0..120).map(|i| format!("{i}: the rank of {} is\0 selected by Quiz\n", i * i));
    [bases.collect(), String::from_iter(lines).into_bytes()]
}

/// Checks the structure as built, cloned, loaded, mapped and viewed.
fn in_every_way<T: Persist + Clone + Eq + Debug>(
    build: impl FnOnce() -> T,
    name: &str,
    space: fn(&T) -> Space,
    check: impl Fn(&T),
) {
    let (built, held) = with_heap_bytes(build);
    assert_eq!(space(&built).total_bytes(), held, "{name}");
    let path: &Path = &committed_as(name, &built);
    let bytes = std::fs::read(path).unwrap();
    let (view, _) = T::view(&bytes).unwrap();
    let (clone, held) = with_heap_bytes(|| view.clone());
    assert_eq!(space(&clone).total_bytes(), held, "a clone of {name}");
    // SAFETY: nothing writes into the file, and this crate wrote it.
    let mapped = unsafe { [T::map(path).unwrap(), T::map_unchecked(path).unwrap()] };
    for structure in [
        &built,
        &clone,
        &T::load(path).unwrap(),
        &mapped[0],
        &mapped[1],
        &view,
    ] {
        check(structure);
        assert_eq!(structure, &built);
        assert!(structure.to_bytes() == bytes, "{name}");
    }
}

#[test]
fn the_committed_trees_are_read_and_written_unchanged() {
    for (text, name) in committed_texts()
        .iter()
        .zip(["wavelet-tree-4", "wavelet-tree-16"])
    {
        in_every_way(
            || WaveletTree::new(text),
            name,
            WaveletTree::space,
            |tree| check_tree(tree, text, 50),
        );
    }
}

#[test]
fn the_committed_indexes_are_read_and_written_unchanged() {
    let [bases, lines] = committed_texts();
    let documents = [bases, vec![], lines, Vec::from_iter(0..=u8::MAX)];
    for (form, name) in [
        (FmIndexForm::Fast, "fm-index-fast"),
        (FmIndexForm::Small, "fm-index-small"),
    ] {
        let named = ["bases", "", "lines", "bytes"].into_iter().zip(&documents);
        let build = || FmIndex::builder().form(form).build_named(named).unwrap();
        in_every_way(build, name, FmIndex::space, |index| {
            assert_eq!(
                (index.form(), index.document_name(2)),
                (form, Some(&b"lines"[..]))
            );
            check_index(index, &documents, 5);
        });
    }
}

/// Changes each file at random and each of its numbers by one, and repairs the checksums.
fn forge_and_query(files: Vec<Vec<u8>>) {
    let mut rng = rng();
    let mut outcomes = [0; 2];
    for original in files {
        assert!(open_and_query_text(&original));
        let mutated = (0..150).map(|_| {
            let mut file = original.clone();
            (0..rng.u8(1..=2)).for_each(|_| mutate(&mut file, &mut rng));
            file
        });
        let off_by_one = (32..original.len()).step_by(8).map(|offset| {
            let mut file = original.clone();
            file[offset] ^= 1;
            file
        });
        for mut file in mutated.chain(off_by_one) {
            reseal(&mut file);
            outcomes[usize::from(open_and_query_text(&file))] += 1;
        }
    }
    let [refused, accepted] = outcomes;
    assert!(
        refused > 100 && accepted > 20,
        "{refused} refused, {accepted} accepted"
    );
}

#[test]
fn a_forged_tree_is_refused_or_consistent() {
    forge_and_query(valid_trees());
}

#[test]
fn a_forged_index_is_refused_or_ends_every_query() {
    forge_and_query(valid_indexes());
}

/// The index is of a text of one repeated byte, in which each step leads to the next row. With the hole
/// moved to the first row, each leads back to its own.
#[test]
fn a_forged_cycle_ends_every_walk() {
    let mut file = FmIndex::new(&[b'a'; 100]).unwrap().to_bytes();
    assert_eq!(file[40], 100);
    file[40] = 0;
    reseal(&mut file);
    let index = FmIndex::from_bytes(&file).unwrap();
    assert_eq!((index.count(b""), index.locate(b"").count()), (101, 4));
    assert_eq!(index.extract(0, 0..100), None);
}
