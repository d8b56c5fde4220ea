//! Occurrences in a text, by binary search over its sorted suffixes.

use std::rc::Rc;

use crate::inputs::{Corpus, suffix_array};
use crate::queries::EXTRACT_LEN;

/// The starts of those `suffixes` of `text` that begin with `pattern`.
pub fn starting_with<'a>(text: &[u8], suffixes: &'a [i32], pattern: &[u8]) -> &'a [i32] {
    let order = |&start: &i32| {
        text[start as usize..]
            .iter()
            .take(pattern.len())
            .cmp(pattern)
    };
    let from = &suffixes[suffixes.partition_point(|start| order(start).is_lt())..];
    &from[..from.partition_point(|start| order(start).is_eq())]
}

pub struct Suffixes {
    corpus: Rc<Corpus>,
    sorted: Vec<i32>,
}

impl Suffixes {
    pub fn new(corpus: &Rc<Corpus>) -> Self {
        Self {
            corpus: corpus.clone(),
            sorted: suffix_array(&corpus.bytes)
                .expect("only a program that sorts suffixes admits a contestant on a text"),
        }
    }

    pub fn places(&self, pattern: &[usize]) -> &[i32] {
        starting_with(
            &self.corpus.bytes,
            &self.sorted,
            bytemuck::cast_slice(pattern),
        )
    }

    pub fn sum_of_stretch(&self, start: usize) -> usize {
        let stretch = &self.corpus.bytes[start..start + EXTRACT_LEN];
        stretch.iter().map(|&byte| usize::from(byte)).sum()
    }
}
