//! Forged files of wavelet trees and FM-indexes.
use pareto_bits::{FmIndex, FmIndexForm, Persist};
use pareto_bits_verify::untrusted::reseal;
use pareto_bits_verify::untrusted_text::{open_and_query_text, valid_indexes, valid_trees};

use crate::damaged_files::mutate;
use crate::rng;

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

/// An index of one repeated byte, in which each LF step leads to the next row, and row `r` is position
/// `len - r`. With the sentinel row moved to row 0, each step leads back to its own row instead, so only
/// the sampled rows can be located.
fn with_cycles(form: FmIndexForm, len: usize, rate: usize) -> FmIndex {
    let builder = FmIndex::builder().form(form).sample_rate(rate);
    let mut file = builder.build([vec![b'a'; len]]).unwrap().to_bytes();
    assert_eq!(file[40..48], (len as u64).to_le_bytes());
    file[40..48].fill(0);
    reseal(&mut file);
    FmIndex::from_bytes(&file).unwrap()
}

/// Walking every row to the limit would take billions of steps here.
#[test]
fn the_first_walk_that_misses_its_sample_ends_the_matches() {
    let index = with_cycles(FmIndexForm::Small, 50_000, FmIndex::MAX_SAMPLE_RATE);
    assert_eq!(index.locate(b"a").next(), None);

    for form in [FmIndexForm::Fast, FmIndexForm::Small] {
        let index = with_cycles(form, 100, 32);
        let mut matches = index.locate(b"");
        assert_eq!((matches.next(), matches.size_hint().0), (None, 0));
        assert_eq!(matches.next(), None);
        assert_eq!(index.cursor().prepend(b'a').locate().next(), None);
        assert_eq!(index.locate_batch(&[b"a", b"aa"]).next(), None);
        assert_eq!(index.extract(0, 0..100), None);
        assert_eq!(index.extract_into(0, 0, &mut [0; 100]), 0);
    }
}

/// Locating any other row than the one asked for would end the iterator.
#[test]
fn skipping_locates_one_match_and_counting_none() {
    let index = with_cycles(FmIndexForm::Fast, 100, 32);
    let mut matches = index.locate(b"");
    assert_eq!(matches.clone().count(), 101);
    assert_eq!(matches.nth(4).unwrap().offset, 96);
    assert_eq!(matches.nth(31).unwrap().offset, 64);
    assert_eq!(matches.last().unwrap().offset, 0);
    let (pattern, found) = index.locate_batch(&[b"", b""]).nth(105).unwrap();
    assert_eq!((pattern, found.offset), (1, 96));
}
