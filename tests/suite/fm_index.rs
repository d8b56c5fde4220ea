//! The FM-index, against a scan.

use std::hash::{BuildHasher, RandomState};

use pareto_bits::FmIndexForm::{Fast, Small};
use pareto_bits::{Component, Error, FmIndex, FmIndexBuilder, Persist};
use pareto_bits_verify::texts::{all_bytes, drawn_from, lopsided, prose};
use pareto_bits_verify::{check_index, check_patterns};

use crate::rng;

fn builders() -> [FmIndexBuilder; 2] {
    [Fast, Small].map(|form| FmIndex::builder().form(form))
}

/// Queries the index as a file gives it back, which also shows that the checks accept it.
#[track_caller]
fn agrees_at_rate(documents: &[impl AsRef<[u8]>], rate: usize) {
    for builder in builders() {
        let built = builder.sample_rate(rate).build(documents).unwrap();
        let opened = FmIndex::from_bytes(&built.to_bytes()).unwrap();
        check_index(&opened, documents, 20);
        assert_eq!(opened, built);
    }
}

#[track_caller]
fn agrees(documents: &[impl AsRef<[u8]>]) {
    agrees_at_rate(documents, 32);
}

#[test]
fn zero_bytes_and_every_value() {
    for text in [&b""[..], b"\0", b"a\0a", b"\0\0\0", b"\xFF", &all_bytes()] {
        agrees(&[text]);
        agrees(&[text, text]);
    }
}

#[test]
fn no_documents_and_empty_ones() {
    agrees(&[""; 0]);
    agrees(&[""; 300]);
    agrees(&["", "", "a", "", "ab", ""]);
    check_index(&FmIndex::default(), &[""; 0], 10);
    assert_eq!(
        FmIndex::default().to_bytes(),
        FmIndex::from_documents([""; 0]).unwrap().to_bytes()
    );
}

#[test]
fn the_empty_pattern_matches_as_in_a_string() {
    let documents = ["abc", "", "de"];
    let index = FmIndex::from_documents(documents).unwrap();
    assert_eq!(
        index.count(b""),
        documents
            .map(|text| text.matches("").count())
            .iter()
            .sum::<usize>()
    );
}

#[test]
fn every_short_collection_of_two_letters() {
    let patterns = ["", "a", "b", "aa", "ab", "ba", "aba", "\0", "a\0"].map(str::as_bytes);
    for len in 0..=5 {
        for number in 0..3usize.pow(len) {
            let text = Vec::from_iter((0..len).map(|place| b"ab|"[number / 3usize.pow(place) % 3]));
            let documents = Vec::from_iter(text.split(|&byte| byte == b'|'));
            let index = builders()[number % 2]
                .sample_rate(2)
                .build(&documents)
                .unwrap();
            check_patterns(&index, &documents, &patterns);
        }
    }
}

/// With no spare byte, the separator shares the code of the rarest one.
#[test]
fn no_byte_is_taken_for_a_separator() {
    for rare in [0, 1, 2, 3, 128, 255] {
        let mut common = all_bytes().repeat(12);
        common.retain(|&byte| byte != rare);
        rng().shuffle(&mut common);
        let documents = [
            &[rare, rare, 0][..],
            &[],
            &common,
            &[1, rare],
            &[rare, 2, rare, 3],
            &[],
            &[rare],
        ];
        agrees_at_rate(&documents, 3);
        let pairs = Vec::from_iter(
            [0, 1, 2, 3, rare]
                .into_iter()
                .flat_map(|byte| [[rare, byte], [byte, rare]]),
        );
        let patterns = Vec::from_iter(pairs.iter().flat_map(|pair| [&pair[..], &pair[..1]]));
        check_patterns(
            &FmIndex::from_documents(documents).unwrap(),
            &documents,
            &patterns,
        );
    }
}

#[test]
fn one_repeated_byte() {
    for len in [1, 31, 32, 33, 64, 247, 248, 255, 256, 512] {
        agrees(&[vec![0; len]]);
    }
    agrees_at_rate(&[vec![b'a'; 7936]], 2);
}

/// The sampled rows of a text whose period is the rate lie side by side.
#[test]
fn repetitive_text() {
    let rng = &mut rng();
    agrees(&[prose(32, rng).repeat(300)]);
    agrees(&vec![prose(200, rng); 40]);
    let mut words = (b"a".to_vec(), b"ab".to_vec());
    while words.1.len() < 2000 {
        words = (words.1.clone(), [words.1, words.0].concat());
    }
    agrees(&[words.1]);
}

#[test]
fn prose_dna_noise_and_a_deep_tree() {
    let rng = &mut rng();
    agrees_at_rate(
        &Vec::from_iter(prose(40_000, rng).split(|&byte| byte == b'\n')),
        4,
    );
    agrees_at_rate(&[drawn_from(b"ACGT", 40_000, rng)], 4);
    agrees(&[drawn_from(&all_bytes(), 5000, rng)]);
    agrees_at_rate(&[lopsided(19, rng)], 4);
}

#[test]
fn any_sample_rate() {
    let text = prose(120, &mut rng());
    for rate in [1, 2, 3, 60, 100, 120, 121, FmIndex::MAX_SAMPLE_RATE] {
        agrees_at_rate(&[&text], rate);
    }
    for rate in [0, FmIndex::MAX_SAMPLE_RATE + 1] {
        let error = FmIndex::builder()
            .sample_rate(rate)
            .build([&text])
            .unwrap_err();
        assert!(matches!(error, Error::SampleRateOutOfRange { rate: given, .. } if given == rate));
        assert!(error.to_string().contains(&format!("rate {rate} ")));
    }
}

/// Prose takes over 4 bits a byte in either tree, so from this size on a search prefetches.
#[test]
fn an_index_too_large_for_the_cache() {
    let text = prose(pareto_bits::lab::CACHED_BITS / 10 * 3, &mut rng());
    let part = |start: usize, len| &text[start..][..len];
    let patterns = [
        part(0, 9),
        part(1_000_000, 33),
        part(text.len() - 100, 100),
        b"\xFFthe",
        b"qqqqqqqq",
    ];
    for (builder, most_bytes) in builders()
        .into_iter()
        .zip([text.len(), text.len() * 45 / 100])
    {
        let index = builder.build([&text]).unwrap();
        check_patterns(&index, &[&text], &patterns);
        assert!(
            index.space().total_bytes() < most_bytes,
            "{:?}",
            index.space()
        );
    }
}

#[test]
fn names_stay_with_their_documents() {
    let names = [&b"one"[..], b"", b"\xFF\0", b"one"];
    let built = FmIndex::builder()
        .build_named(names.map(|name| (name, "text")))
        .unwrap();
    let index = FmIndex::from_bytes(&built.to_bytes()).unwrap();
    assert!(
        (0..5)
            .map_while(|document| index.document_name(document))
            .eq(names)
    );
    assert_eq!(index.count(b"one"), 0);
    assert_eq!(
        FmIndex::new(b"text").unwrap().document_name(0),
        Some(&b""[..])
    );
}

#[test]
fn ignoring_case_reads_capitals() {
    let text = [drawn_from(b"acgtACGT", 20_000, &mut rng()), "é{@Zz".into()].concat();
    let capitals = text.to_ascii_uppercase();
    for builder in builders() {
        let built = builder.ignore_ascii_case(true).build([&text]).unwrap();
        let opened = FmIndex::from_bytes(&built.to_bytes()).unwrap();
        let exact = builder.build([&capitals]).unwrap();
        assert!(opened.space().bytes(Component::PatternTable) > 280);
        for index in [built, opened] {
            assert!(index.ignores_ascii_case() && index != exact);
            assert_eq!(index.extract(0, 0..text.len()).unwrap(), capitals);
            for pattern in ["g", "gAtt", "acgtac", "zZ", "é", "É", "[", "`", "q"].map(str::as_bytes)
            {
                let mut count = [0];
                index.count_batch(&[pattern], &mut count);
                let cursor = pattern
                    .iter()
                    .rfold(index.cursor(), |cursor, &byte| cursor.prepend(byte));
                assert_eq!(
                    [index.count(pattern), count[0], cursor.count()],
                    [exact.count(&pattern.to_ascii_uppercase()); 3]
                );
            }
        }
    }
}

#[test]
fn matches_outlive_their_pattern_and_take_no_memory() {
    let index = FmIndex::new(&[b'a'; 10_000]).unwrap();
    let mut matches = index.locate(&b"a".repeat(2));
    let counted = allocation_counter::measure(|| {
        assert_eq!(matches.by_ref().take(5).count(), 5);
        assert_eq!(
            matches.clone().filter(|found| found.document == 0).count(),
            9994
        );
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn equality_and_hashes_ignore_the_form_and_the_sample_rate() {
    let state = RandomState::new();
    let collections: [&[&str]; 8] = [
        &[],
        &[""],
        &["", ""],
        &["ab"],
        &["ba"],
        &["a", "b"],
        &["b", "a"],
        &["ab", ""],
    ];
    for one in collections {
        let small = FmIndex::builder()
            .form(Small)
            .sample_rate(1)
            .build(one)
            .unwrap();
        for other in collections {
            let fast = FmIndex::from_documents(other).unwrap();
            assert_eq!(small == fast, one == other);
            assert_eq!(
                state.hash_one(&small) == state.hash_one(&fast),
                one == other
            );
        }
    }
}

/// Noise in two documents is the worst case: its tree is the largest, and no byte is spare.
#[test]
fn building_takes_under_six_bytes_a_byte_beside_the_text() {
    let text = drawn_from(&all_bytes(), 500_000, &mut rng());
    for builder in builders() {
        let counted =
            allocation_counter::measure(|| drop(builder.build(text.chunks(300_000)).unwrap()));
        assert!(
            (5 * 500_000..6 * 500_000).contains(&counted.bytes_max),
            "{counted:?}"
        );
    }
}
