//! Opens arbitrary bytes as a wavelet tree or an FM-index, and queries whatever is accepted.

use fastrand::Rng;
use pareto_bits::{FmIndex, Persist, WaveletTree};

use crate::check_tree;
use crate::texts::{all_bytes, drawn_from, prose};

/// Small files of trees of either width, to be damaged.
pub fn valid_trees() -> Vec<Vec<u8>> {
    let rng = &mut Rng::with_seed(1);
    let texts = [
        vec![],
        drawn_from(b"\0\0\x01\x02\x03\x04", 1500, rng),
        prose(1500, rng),
        all_bytes(),
    ];
    Vec::from(texts.map(|text| WaveletTree::new(&text).to_bytes()))
}

/// Small files of indexes of either form, to be damaged.
#[cfg(feature = "fm-index")]
pub fn valid_indexes() -> Vec<Vec<u8>> {
    use pareto_bits::FmIndexForm::{Fast, Small};
    let rng = &mut Rng::with_seed(1);
    let collections = [
        vec![],
        vec![drawn_from(b"\0\x01\x02\x03", 2500, rng)],
        vec![prose(1200, rng), vec![], prose(60, rng).repeat(40)],
    ];
    let mut files = Vec::new();
    for (documents, rate) in collections.iter().zip([1, 32, 5]) {
        for form in [Fast, Small] {
            let builder = FmIndex::builder().form(form).sample_rate(rate);
            let named = documents.iter().map(|document| ("name", document));
            let index = builder.ignore_ascii_case(rate == 5).build_named(named);
            files.push(index.expect("the text is short").to_bytes());
        }
    }
    files
}

/// Whether `file` opens as a tree or as an index.
///
/// # Panics
/// If a tree contradicts itself, or an index gives what no text could.
pub fn open_and_query_text(file: &[u8]) -> bool {
    let tree = WaveletTree::from_bytes(file)
        .map(|tree| check_tree(&tree, &Vec::from_iter(tree.iter()), 40));
    let index = FmIndex::from_bytes(file).map(|index| query_index(&index));
    tree.is_ok() || index.is_ok()
}

/// Opening cannot tell whether the samples are those of the text, so the answers may be wrong. But each
/// query ends, and stays within the documents.
fn query_index(index: &FmIndex) {
    let mut patterns = vec![vec![], vec![0], b"e".to_vec(), vec![u8::MAX; 50]];
    for document in 0..index.document_count().min(4) {
        let len = index.document_len(document).expect("the document exists");
        assert!(index.document_name(document).is_some());
        let end = len.min(3000);
        if let Some(text) = index.extract(document, 0..end) {
            assert_eq!(text.len(), end);
            // The long ones narrow to one row, which takes another way to its position.
            let parts = text.chunks(5).take(8).chain(text.chunks(40).take(2));
            patterns.extend(parts.map(<[u8]>::to_vec));
        }
    }
    let patterns = Vec::from_iter(patterns.iter().map(Vec::as_slice));
    let mut counts = vec![usize::MAX; patterns.len()];
    index.count_batch(&patterns, &mut counts);
    for (pattern, count) in patterns.iter().zip(counts) {
        assert_eq!(index.count(pattern), count);
        let cursor = pattern
            .iter()
            .rfold(index.cursor(), |cursor, &byte| cursor.prepend(byte));
        for found in [cursor.locate().last(), index.locate(pattern).nth(3)]
            .into_iter()
            .flatten()
        {
            assert!(Some(found.offset) <= index.document_len(found.document));
        }
        assert!(count <= index.len() + index.document_count());
        for (earlier, found) in index.locate(pattern).take(100).enumerate() {
            assert!(earlier < count);
            assert!(Some(found.offset) <= index.document_len(found.document));
        }
    }
}
