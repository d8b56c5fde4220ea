//! Named byte strings that lie side by side in memory: the documents to index, or the patterns to find.

use std::collections::TryReserveError;
use std::ops::Range;
use std::rc::Rc;

/// Each string costs one [`Size`] beside its bytes, so many millions of short ones fit.
#[derive(Default)]
pub struct Batch {
    names: Vec<u8>,
    texts: Vec<u8>,
    /// Entry `k` is the size of the strings up to and including number `k`.
    ends: Vec<Size>,
}

/// The bytes of some strings and of their names.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub names: usize,
    pub texts: usize,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The size of the first `count` strings.
    pub fn size_of_first(&self, count: usize) -> Size {
        count
            .checked_sub(1)
            .map_or_else(Size::default, |last| self.ends[last])
    }

    pub fn bytes_in_memory(&self) -> usize {
        self.names.len() + self.texts.len() + size_of_val(&*self.ends)
    }

    pub fn name(&self, number: usize) -> &[u8] {
        &self.names[self.size_of_first(number).names..self.ends[number].names]
    }

    pub fn text(&self, number: usize) -> &[u8] {
        &self.texts[self.size_of_first(number).texts..self.ends[number].texts]
    }

    /// Adds an empty string.
    pub fn begin(&mut self, name: &[u8]) -> Result<(), TryReserveError> {
        self.names.try_reserve(name.len())?;
        self.ends.try_reserve(1)?;
        self.names.extend_from_slice(name);
        self.ends.push(Size {
            names: self.names.len(),
            texts: self.texts.len(),
        });
        Ok(())
    }

    /// Lengthens the last string.
    pub fn extend(&mut self, text: &[u8]) -> Result<(), TryReserveError> {
        self.texts.try_reserve(text.len())?;
        self.texts.extend_from_slice(text);
        self.ends.last_mut().expect("a string was begun").texts = self.texts.len();
        Ok(())
    }

    /// Keeps the first `count` strings, frees the memory of the rest, and returns those.
    pub fn split_off(&mut self, count: usize) -> Self {
        let kept = self.size_of_first(count);
        let mut rest = Self {
            names: self.names.split_off(kept.names),
            texts: self.texts.split_off(kept.texts),
            ends: self.ends.split_off(count),
        };
        for end in &mut rest.ends {
            end.names -= kept.names;
            end.texts -= kept.texts;
        }
        self.names.shrink_to_fit();
        self.texts.shrink_to_fit();
        self.ends.shrink_to_fit();
        rest
    }

    /// Cuts the strings, in their order, into at most `most` batches with similar amounts of text.
    pub fn divide(mut self, most: usize) -> Vec<Self> {
        let mut batches = Vec::new();
        for shares in (2..=most.min(self.len())).rev() {
            // Each string counts a byte more than it has, so that empty ones are divided too.
            let weight = |count: usize| self.size_of_first(count).texts + count;
            let ideal = weight(self.len()) - weight(self.len()) / shares;
            let nearest = (1..self.len()).min_by_key(|&count| weight(count).abs_diff(ideal));
            batches.extend(nearest.map(|count| self.split_off(count)));
        }
        batches.push(self);
        batches.reverse();
        batches
    }

    /// The names and texts. The memory is freed once the iterator and all its items are dropped, which
    /// lets a builder copy the texts and then use their memory for sorting.
    pub fn into_named(self) -> impl Iterator<Item = (SharedSlice, SharedSlice)> {
        let (names, texts) = (Rc::new(self.names), Rc::new(self.texts));
        self.ends
            .into_iter()
            .scan(Size::default(), move |previous, end| {
                let start = std::mem::replace(previous, end);
                let slice = |bytes, range| SharedSlice {
                    bytes: Rc::clone(bytes),
                    range,
                };
                Some((
                    slice(&names, start.names..end.names),
                    slice(&texts, start.texts..end.texts),
                ))
            })
    }
}

pub struct SharedSlice {
    bytes: Rc<Vec<u8>>,
    range: Range<usize>,
}

impl AsRef<[u8]> for SharedSlice {
    fn as_ref(&self) -> &[u8] {
        &self.bytes[self.range.clone()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dividing_balances_the_text_and_keeps_the_order() {
        let divided = |lens: &[usize], most| {
            let mut batch = Batch::default();
            for &len in lens {
                batch.begin(len.to_string().as_bytes()).unwrap();
                batch.extend(&vec![b'x'; len]).unwrap();
            }
            let names = |batch: Batch| {
                Vec::from_iter(batch.into_named().map(|(name, text)| {
                    assert_eq!(name.as_ref(), text.as_ref().len().to_string().as_bytes());
                    text.as_ref().len()
                }))
            };
            Vec::from_iter(batch.divide(most).into_iter().map(names))
        };
        assert_eq!(divided(&[90, 40, 30, 20], 2), [&[90][..], &[40, 30, 20]]);
        assert_eq!(divided(&[0; 6], 3), [[0, 0]; 3]);
        assert_eq!(divided(&[5, 6], 9), [[5], [6]]);
        assert_eq!(divided(&[5, 6], 1), [[5, 6]]);
    }
}
