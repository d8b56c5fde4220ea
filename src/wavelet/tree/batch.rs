//! Queries that go through the tree together.

use super::digits::Digits;
use super::lanes::{Turn, Walker};
use super::planes::Planes;
use super::select::{SelectSamples, ascend};
use super::shape::Step;
use super::walk::{Descent, Tree};
use crate::arch::Vectors;

impl<const BITS: usize, const WAYS: usize> Tree<Planes<BITS, WAYS>> {
    #[inline(always)]
    pub fn gets(&self, kernel: impl Vectors, positions: &[usize], out: &mut [Option<u8>]) {
        let len = self.shape.len();
        let walks = (0..out.len()).zip(positions).map(|(slot, &i)| Get {
            slot,
            descent: Descent::from_root(i.min(len)),
        });
        Gets {
            kernel,
            tree: self,
            out,
        }
        .run(walks);
    }

    #[inline(always)]
    pub fn ranks(
        &self,
        kernel: impl Vectors,
        bytes: &[u8],
        positions: &[usize],
        out: &mut [usize],
    ) {
        let queries = (0..out.len()).zip(bytes).zip(positions);
        let walks = queries.map(|((slot, &byte), &i)| Rank {
            slot,
            route: self.shape.route(byte.into()),
            position: i.min(self.shape.len()),
        });
        Ranks {
            kernel,
            tree: self,
            out,
        }
        .run(walks);
    }

    #[inline(always)]
    pub fn selects(
        &self,
        kernel: impl Vectors,
        samples: &SelectSamples,
        bytes: &[u8],
        ranks: &[usize],
        out: &mut [Option<usize>],
    ) {
        let queries = (0..out.len()).zip(bytes).zip(ranks);
        let walks = queries.map(|((slot, &byte), &j)| {
            let occurs = j < self.shape.frequency(byte.into());
            Select {
                slot,
                route: if occurs {
                    self.shape.route(byte.into())
                } else {
                    &[]
                },
                position: j,
                pair: None,
            }
        });
        Selects {
            kernel,
            digits: &self.digits,
            samples,
            out,
        }
        .run(walks);
    }
}

#[derive(Clone, Copy, Default)]
struct Get {
    slot: usize,
    descent: Descent,
}

struct Gets<'a, K, D> {
    kernel: K,
    tree: &'a Tree<D>,
    out: &'a mut [Option<u8>],
}

impl<K: Vectors, D: Digits> Walker for Gets<'_, K, D> {
    type Walk = Get;

    #[inline(always)]
    fn prefetch(&self, walk: &Get) {
        self.tree
            .digits
            .prefetch(self.kernel, walk.descent.position);
    }

    #[inline(always)]
    fn turn(&mut self, Get { slot, descent }: &mut Get) -> Turn {
        if descent.is_at_root() && descent.position == self.tree.shape.len() {
            self.out[*slot] = None;
        } else if let Some(symbol) = self.tree.descend(self.kernel, descent) {
            self.out[*slot] = Some(symbol as u8);
        } else {
            return Turn::Again;
        }
        Turn::Done
    }
}

#[derive(Clone, Copy, Default)]
struct Rank<'a> {
    slot: usize,
    /// The steps that are left.
    route: &'a [Step],
    position: usize,
}

struct Ranks<'a, K, D> {
    kernel: K,
    tree: &'a Tree<D>,
    out: &'a mut [usize],
}

impl<'a, K: Vectors, D: Digits> Walker for Ranks<'a, K, D> {
    type Walk = Rank<'a>;

    #[inline(always)]
    fn prefetch(&self, walk: &Rank) {
        self.tree.digits.prefetch(self.kernel, walk.position);
    }

    #[inline(always)]
    fn turn(&mut self, walk: &mut Rank) -> Turn {
        walk.position = match walk.route.split_off_first() {
            Some(step) => self.tree.follow(self.kernel, step, walk.position),
            None => 0,
        };
        self.out[walk.slot] = walk.position;
        if walk.route.is_empty() {
            Turn::Done
        } else {
            Turn::Again
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Select<'a> {
    slot: usize,
    /// The steps that are left to undo.
    route: &'a [Step],
    position: usize,
    /// The pair of blocks of the last of them, once it has been found.
    pair: Option<usize>,
}

struct Selects<'a, K, const BITS: usize, const WAYS: usize> {
    kernel: K,
    digits: &'a Planes<BITS, WAYS>,
    samples: &'a SelectSamples,
    out: &'a mut [Option<usize>],
}

impl<'a, K: Vectors, const BITS: usize, const WAYS: usize> Walker for Selects<'a, K, BITS, WAYS> {
    type Walk = Select<'a>;

    #[inline(always)]
    fn prefetch(&self, walk: &Select) {
        if let Some(pair) = walk.pair {
            self.digits.prefetch_block(self.kernel, 2 * pair);
            self.digits.prefetch_block(self.kernel, 2 * pair + 1);
        }
    }

    #[inline(always)]
    fn turn(&mut self, walk: &mut Select) -> Turn {
        if let Some(pair) = walk.pair
            && let Some(step) = walk.route.split_off_last()
        {
            walk.position = ascend(self.kernel, self.digits, step, walk.position, pair);
        }
        let Some(step) = walk.route.last() else {
            self.out[walk.slot] = walk.pair.map(|_| walk.position);
            return Turn::Done;
        };
        walk.pair = Some(self.samples.find_pair(self.digits, step, walk.position));
        Turn::Again
    }
}
