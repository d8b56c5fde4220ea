//! The input of a build, as a sequence of [`Stretch`]es, none of them redundant.
//!
//! A long range of equal bits is one stretch, so a build takes time by the words that have a transition, and
//! not by the length. Only plain words have to be scanned for those in each pass.
//!
//! A [`Source`] is a read position in the input, and cloning it is how a pass starts over.

use core::convert::Infallible;

use super::collector::TokenReader;
use crate::arch::{Kernel, out_of_line};
use crate::bits::packed::{low_mask, one_positions};
use crate::compressed::encodings::blocks::BLOCK_WORDS;
use crate::compressed::hints::Point;
use crate::compressed::stretch::{BATCH, Batch, EMPTY_BATCH, Stretch};

/// So many consecutive words with a stretch each count as dense bits.
const DENSE_WORDS: usize = 2 * BLOCK_WORDS;

#[derive(Clone)]
pub struct Source<'a> {
    input: Input<'a>,
    /// The index of the next word, and the fill of the last stretch before it.
    next: usize,
    fill: u64,
}

#[derive(Clone)]
enum Input<'a> {
    /// All words of a `BitVec`.
    Words(&'a [u64]),
    /// What is still to be read of a `Collector`'s stretches: first the tokens, and then the list.
    Collected {
        tokens: Option<TokenReader<'a>>,
        listed: &'a [Stretch],
    },
}

impl<'a> Source<'a> {
    pub fn words(words: &'a [u64]) -> Self {
        Self::new(Input::Words(words))
    }

    pub fn collected(tokens: Option<TokenReader<'a>>, listed: &'a [Stretch]) -> Self {
        Self::new(Input::Collected { tokens, listed })
    }

    fn new(input: Input<'a>) -> Self {
        Self {
            input,
            next: 0,
            fill: 0,
        }
    }

    /// Reads the next `len` bits, which must end with a word or with the vector.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Stretches<'_, 'a> {
        Stretches {
            source: self,
            words: len.div_ceil(64),
        }
    }

    /// Whether the input is known to have so few stretches that one more pass over them costs little.
    #[inline(always)]
    pub fn is_short(&self) -> bool {
        match &self.input {
            Input::Words(words) => words.len() <= 4 * BATCH,
            Input::Collected { tokens, listed } => tokens.is_none() && listed.len() <= 4 * BATCH,
        }
    }

    /// Moves past `len` equal bits, and gives their value.
    pub fn skip_tail<K: Kernel>(&mut self, kernel: K, len: usize) -> bool {
        match self.input {
            _ if len == 0 => return false,
            Input::Words(words) => {
                self.fill = words[self.next];
                self.next += len.div_ceil(64);
            }
            Input::Collected { .. } => self.take(len).for_each::<false, _>(kernel, |_, _| {}),
        }
        self.fill != 0
    }

    /// Gives the position of the first 1 bit, if there is any. Nothing may have been read yet.
    #[inline(always)]
    pub fn first_one(&self) -> Option<usize> {
        let mut first = [Stretch::default()];
        let [Stretch { index, word }] = match &self.input {
            Input::Words(words) => {
                let index = words.iter().position(|&word| word != 0)?;
                let word = words[index];
                [Stretch { index, word }]
            }
            Input::Collected { tokens, listed } => match tokens {
                Some(tokens) => {
                    tokens.clone().read(usize::MAX, &mut first);
                    first
                }
                None => *listed.first_chunk()?,
            },
        };
        Some(64 * index + word.trailing_zeros() as usize)
    }

    /// Reads some of the stretches before word `end`, or none if that is reached. `buffer` is set up only if
    /// they have to be decoded.
    #[inline(always)]
    fn next_batch<'b, K: Kernel>(
        &mut self,
        kernel: K,
        end: usize,
        buffer: &'b mut Option<Batch>,
    ) -> &'b [Stretch]
    where
        'a: 'b,
    {
        match &mut self.input {
            Input::Words(words) => {
                let (mut words, first, fill) = (&words[self.next..end], self.next, self.fill);
                let (batch, unread) = (buffer.get_or_insert(EMPTY_BATCH), &mut words);
                let out = &mut *batch;
                let count = out_of_line!(kernel, read_words(unread, first, fill, out));
                self.next = end - words.len();
                &batch[..count]
            }
            Input::Collected { tokens, listed } => {
                if let Some(tokens) = tokens {
                    let batch = buffer.get_or_insert(EMPTY_BATCH);
                    let out = &mut *batch;
                    let count = out_of_line!(kernel, tokens.read(end, out));
                    if count > 0 {
                        return &batch[..count];
                    }
                }
                let count = match listed {
                    [.., last] if last.index < end => listed.len(),
                    [first, ..] if first.index >= end => 0,
                    _ => listed.partition_point(|stretch| stretch.index < end),
                };
                let batch;
                (batch, *listed) = listed.split_at(count);
                batch
            }
        }
    }
}

/// Turns the first of `words` into stretches until `out` is nearly full, and counts those. The first word has
/// the index `index`, and follows `fill`.
#[inline(always)]
fn read_words(words: &mut &[u64], mut index: usize, mut fill: u64, out: &mut Batch) -> usize {
    const GROUP: usize = 8;
    let (mut rest, mut count) = (*words, 0);
    let mut append = |count: &mut usize, fill: &mut u64, index, word| {
        let stretch = Stretch { index, word };
        out[*count % BATCH] = stretch;
        *count += usize::from(word != *fill);
        *fill = stretch.fill();
    };
    while count <= BATCH - GROUP {
        let Some((group, later)) = rest.split_first_chunk::<GROUP>() else {
            for (k, &word) in core::mem::take(&mut rest).iter().enumerate() {
                append(&mut count, &mut fill, index + k, word);
            }
            break;
        };
        // One branch passes over a group of fill, and the words of any other group take none.
        if group.iter().fold(0, |any, word| any | word ^ fill) != 0 {
            for (k, &word) in group.iter().enumerate() {
                append(&mut count, &mut fill, index + k, word);
            }
        }
        (rest, index) = (later, index + GROUP);
    }
    *words = rest;
    count
}

/// The result of [`Source::take`]. Its indexes and positions count from the start of the bits taken, where
/// there is always a stretch, even if it is redundant.
pub struct Stretches<'s, 'a> {
    source: &'s mut Source<'a>,
    words: usize,
}

impl Stretches<'_, '_> {
    /// Calls `visit` with each stretch and the number of words in its fill, until it fails.
    ///
    /// If `UNROLLED`, dense bits take a loop of their own, a block at a time. The compiler then knows that the
    /// fills are empty, and where in its block each word lies, and drops most of a visit's work.
    #[inline(always)]
    pub fn try_for_each<const UNROLLED: bool, K: Kernel, E>(
        self,
        kernel: K,
        mut visit: impl FnMut(Stretch, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let Self { source, words } = self;
        let (first, end, mut buffer) = (source.next, source.next + words, None);
        // A stretch is visited once the next is known, so one more stands at the end.
        let last = [Stretch {
            index: end,
            word: 0,
        }];
        let mut stretch = Stretch {
            index: 0,
            word: source.fill,
        };
        loop {
            let batch = source.next_batch(kernel, end, &mut buffer);
            if let [.., latest] = batch {
                source.fill = latest.fill();
            }
            let mut rest = if batch.is_empty() { &last } else { batch };
            while let Some(&Stretch { index, word }) = rest.split_off_first() {
                let index = index - first;
                if index > 0 {
                    visit(stretch, index - stretch.index - 1)?;
                }
                stretch = Stretch { index, word };
                // Looking two blocks ahead keeps this branch predictable where only some words are mixed.
                while UNROLLED
                    && let Some(ahead) = rest.first_chunk::<DENSE_WORDS>()
                    && ahead[DENSE_WORDS - 1].index - first == stretch.index + DENSE_WORDS
                    && stretch.index.is_multiple_of(BLOCK_WORDS)
                {
                    for block in ahead.as_chunks::<BLOCK_WORDS>().0 {
                        let start = stretch.index / BLOCK_WORDS * BLOCK_WORDS;
                        let nth = |k: usize, word| Stretch {
                            index: start | k,
                            word,
                        };
                        visit(nth(0, stretch.word), 0)?;
                        visit(nth(1, block[0].word), 0)?;
                        visit(nth(2, block[1].word), 0)?;
                        visit(nth(3, block[2].word), 0)?;
                        stretch = Stretch {
                            index: start + BLOCK_WORDS,
                            word: block[3].word,
                        };
                    }
                    rest = &rest[DENSE_WORDS..];
                }
            }
            if batch.is_empty() {
                source.next = end;
                return Ok(());
            }
        }
    }

    /// Calls `visit` with each stretch and the number of words in its fill.
    #[inline(always)]
    pub fn for_each<const UNROLLED: bool, K: Kernel>(
        self,
        kernel: K,
        mut visit: impl FnMut(Stretch, usize),
    ) {
        let Ok(()) = self.try_for_each::<UNROLLED, _, _>(
            kernel,
            #[inline(always)]
            |stretch, filled| {
                visit(stretch, filled);
                Ok::<_, Infallible>(())
            },
        );
    }

    /// Calls `visit` for each stretch, with the runs that start in it.
    #[inline(always)]
    pub fn for_each_word_of_runs<K: Kernel>(self, kernel: K, mut visit: impl FnMut(WordOfRuns)) {
        let (mut ones, mut previous) = (0, Stretch::default());
        self.for_each::<false, _>(
            kernel,
            #[inline(always)]
            |stretch, filled| {
                let position = 64 * stretch.index;
                visit(WordOfRuns {
                    first: Point { position, ones },
                    word: stretch.word,
                    starts: stretch.transitions(previous) & stretch.word,
                });
                ones += stretch.word.count_ones() as usize + stretch.ones_in_fill(filled);
                previous = stretch;
            },
        );
    }

    /// Calls `visit` with the start of each run of ones.
    #[inline(always)]
    pub fn for_each_run<K: Kernel>(self, kernel: K, mut visit: impl FnMut(Point)) {
        self.for_each_word_of_runs(
            kernel,
            #[inline(always)]
            |word| word.for_each_run(&mut visit),
        );
    }
}

/// A word, with a mask of the bits at which runs start.
#[derive(Clone, Copy)]
pub struct WordOfRuns {
    /// The position of the word's first bit, and the ones before it.
    pub first: Point,
    pub word: u64,
    pub starts: u64,
}

impl WordOfRuns {
    /// Calls `visit` with the start of each run.
    #[inline(always)]
    pub fn for_each_run(self, visit: &mut impl FnMut(Point)) {
        for offset in one_positions(self.starts) {
            visit(Point {
                position: self.first.position + offset,
                ones: self.first.ones + (self.word & low_mask(offset as u32)).count_ones() as usize,
            });
        }
    }
}
