//! What the adapters of text indexes share, our FM-index, and the suffix array that is the floor of
//! an index's build.

use std::rc::Rc;

use pareto_bits::{FmIndex, FmIndexForm};

use crate::contestants::adapter::{Adapted, Adapter};
use crate::inputs::{Corpus, suffix_array};
use crate::loops::{BATCH, batched, independent};
use crate::queries::{EXTRACT_LEN, Mode, Operation};

/// Every index keeps one entry of the suffix array in this many.
pub const SAMPLE_RATE: usize = 32;

pub const COUNTS: &[Operation] = &[Operation::Count, Operation::Count8, Operation::Count64];
pub const LOCATES: &[Operation] = &[Operation::Locate];

pub fn over<S: 'static>(
    corpus: &Rc<Corpus>,
    construct: impl Fn(&[u8]) -> S + 'static,
) -> Adapter<S> {
    let convert = |corpus: &Corpus| corpus.bytes.clone();
    Adapter::reading(corpus, convert, move |text| construct(text))
}

fn patterns(operation: Operation, words: &[usize]) -> impl Iterator<Item = &[u8]> {
    words.chunks(operation.arity()).map(bytemuck::cast_slice)
}

impl<S: 'static> Adapter<S> {
    /// Registers a search for one pattern. To locate, it gives the sum of the pattern's places.
    pub fn search(self, operations: &[Operation], answer: fn(&S, &[u8]) -> usize) -> Self {
        operations.iter().fold(self, |adapter, &operation| {
            adapter.looped(operation, Mode::Independent, move |index, words| {
                let answers = patterns(operation, words).map(|pattern| answer(index, pattern));
                answers.fold(0, usize::wrapping_add)
            })
        })
    }

    /// Registers a search for many patterns, which gives the sum of all its answers. Their list is
    /// on the stack, since the page faults of an allocation would void the sample.
    pub fn search_batch(self, operations: &[Operation], answer: fn(&S, &[&[u8]]) -> usize) -> Self {
        operations.iter().fold(self, |adapter, &operation| {
            adapter.looped(operation, Mode::Batch, move |index, words| {
                let mut list: [&[u8]; BATCH] = [&[]; BATCH];
                let answers = words.chunks(BATCH * operation.arity()).map(|batch| {
                    let places = list.iter_mut().zip(patterns(operation, batch));
                    places.for_each(|(place, pattern)| *place = pattern);
                    answer(index, &list[..batch.len() / operation.arity()])
                });
                answers.fold(0, usize::wrapping_add)
            })
        })
    }
}

pub fn fast(corpus: &Rc<Corpus>) -> Adapted {
    index(corpus, FmIndexForm::Fast)
}

pub fn small(corpus: &Rc<Corpus>) -> Adapted {
    index(corpus, FmIndexForm::Small)
}

fn index(corpus: &Rc<Corpus>, form: FmIndexForm) -> Adapted {
    let build = move |text: &[u8]| {
        let builder = FmIndex::builder().form(form).sample_rate(SAMPLE_RATE);
        builder.build([text]).expect("the text fits")
    };
    over(corpus, build)
        .accounted(FmIndex::space)
        .search(COUNTS, |index, pattern| index.count(pattern))
        .search(LOCATES, |index, pattern| {
            index.locate(pattern).map(|found| found.offset).sum()
        })
        .search_batch(COUNTS, |index, patterns| {
            batched(patterns, |batch, out| index.count_batch(batch, out), |n| n)
        })
        .search_batch(LOCATES, |index, patterns| {
            let places = index.locate_batch(patterns);
            places.map(|(_, found)| found.offset).sum()
        })
        .looped(Operation::Extract, Mode::Independent, |index, starts| {
            independent(index, starts.as_chunks().0, |index, [start]| {
                let bytes = index.extract(0, start..start + EXTRACT_LEN);
                bytes.unwrap_or_default().into_iter().map(usize::from).sum()
            })
        })
        .done()
}

pub fn sorted_suffixes(corpus: &Rc<Corpus>) -> Adapted {
    over(corpus, |text| suffix_array(text).expect("the text fits")).done()
}

#[test]
fn listing_a_batch_of_patterns_allocates_nothing() {
    use crate::contestants::adapter::AnyAdapter;
    let corpus = Rc::new(Corpus::new(vec![0; EXTRACT_LEN]).unwrap());
    let mut adapter = over(&corpus, |_| ()).search_batch(COUNTS, |(), patterns| patterns.len());
    adapter.build();
    let (operation, mode) = (Operation::Count, Mode::Batch);
    let (series, words) = (
        crate::Series { operation, mode },
        vec![0; 2500 * operation.arity()],
    );
    let (timed, peak) =
        crate::heap::Mark::now().peak_during(|| adapter.time_loop(series, &words, 1));
    assert_eq!((timed.checksum, peak), (2500, 0));
}
