//! Compares an FM-index with a scan of its documents.

use fastrand::Rng;
use pareto_bits::{FmIndex, Match};

use crate::tree::up_to_and_past;

/// Extracts every document whole. Then extracts `rounds` random ranges, and counts and locates as many
/// patterns, one at a time and as batches.
///
/// # Panics
/// On a wrong answer.
pub fn check_index(index: &FmIndex, documents: &[impl AsRef<[u8]>], rounds: usize) {
    let documents = Vec::from_iter(documents.iter().map(AsRef::as_ref));
    let rng = &mut Rng::with_seed(index.len() as u64);
    check_text(index, &documents, rounds, rng);
    let patterns = patterns(&documents.concat(), rounds, rng);
    check_patterns(
        index,
        &documents,
        &Vec::from_iter(patterns.iter().map(Vec::as_slice)),
    );
}

fn check_text(index: &FmIndex, documents: &[&[u8]], rounds: usize, rng: &mut Rng) {
    let len: usize = documents.iter().map(|document| document.len()).sum();
    assert_eq!((index.len(), index.is_empty()), (len, len == 0));
    assert_eq!(index.document_count(), documents.len());
    for (number, &document) in documents.iter().enumerate() {
        let whole = index.extract(number, 0..document.len());
        assert!(whole.as_deref() == Some(document), "document {number}");
    }
    for _ in 0..rounds {
        let number = up_to_and_past(documents.len().saturating_sub(1), rng);
        let document = documents.get(number);
        let len = document.map(|document| document.len());
        assert_eq!(index.document_len(number), len);
        let start = up_to_and_past(len.unwrap_or(0), rng);
        let end = start.saturating_add(rng.usize(..200)).saturating_sub(2);
        let part = document.and_then(|document| document.get(start..end));
        assert_eq!(
            index.extract(number, start..end).as_deref(),
            part,
            "extract({number}, {start}..{end})"
        );

        let mut buffer = vec![0xA5; rng.usize(..200)];
        let rest = document
            .and_then(|document| document.get(start..))
            .unwrap_or_default();
        let mut expected = rest[..rest.len().min(buffer.len())].to_vec();
        let written = index.extract_into(number, start, &mut buffer);
        assert_eq!(written, expected.len(), "extract_into({number}, {start})");
        expected.resize(buffer.len(), 0xA5);
        assert_eq!(buffer, expected, "extract_into({number}, {start})");
    }
}

/// Parts of `joined`, which may cross documents, some with a byte changed. The first are the empty
/// pattern, the whole, and one longer than that.
fn patterns(joined: &[u8], rounds: usize, rng: &mut Rng) -> Vec<Vec<u8>> {
    let mut patterns = vec![
        vec![],
        joined.to_vec(),
        [joined, &joined[..joined.len().min(1)]].concat(),
    ];
    for _ in 0..rounds {
        let start = rng.usize(..=joined.len());
        let longest = [3, 12, 80][rng.usize(..3)];
        let mut pattern =
            Vec::from_iter(joined[start..].iter().copied().take(rng.usize(1..=longest)));
        if rng.u8(..4) == 0 {
            let byte = [0, u8::MAX, rng.u8(..)][rng.usize(..3)];
            pattern.insert(rng.usize(..=pattern.len()), byte);
        }
        patterns.push(pattern);
    }
    patterns
}

/// Counts and locates each pattern: alone, in a batch and by a cursor.
///
/// # Panics
/// On a wrong answer.
pub fn check_patterns(index: &FmIndex, documents: &[&[u8]], patterns: &[&[u8]]) {
    let mut counts = vec![usize::MAX; patterns.len()];
    index.count_batch(patterns, &mut counts);
    let mut together = vec![Vec::new(); patterns.len()];
    for (pattern, found) in index.locate_batch(patterns) {
        together[pattern].push(found);
    }
    for ((pattern, count), together) in patterns.iter().zip(counts).zip(together) {
        let expected = scan(documents, pattern);
        let shown = pattern.escape_ascii();
        let cursor = pattern
            .iter()
            .rfold(index.cursor(), |cursor, &byte| cursor.prepend(byte));
        assert_eq!(
            [index.count(pattern), count, cursor.count()],
            [expected.len(); 3],
            "count of {shown}"
        );
        // The three ways give the matches in one order. The cursor's walks are those of `locate`, so
        // a few of them are enough.
        let mut found = Vec::from_iter(index.locate(pattern));
        assert_eq!(found, together, "matches of {shown} in a batch");
        assert!(cursor.locate().take(9).eq(found.iter().copied().take(9)));
        found.sort_unstable();
        assert_eq!(found, expected, "matches of {shown}");
    }
}

fn scan(documents: &[&[u8]], pattern: &[u8]) -> Vec<Match> {
    let mut matches = Vec::new();
    for (document, text) in documents.iter().enumerate() {
        let offsets = (0..=text.len()).filter(|&offset| text[offset..].starts_with(pattern));
        matches.extend(offsets.map(|offset| Match { document, offset }));
    }
    matches
}
