//! The queries, on a kernel that the caller has entered. Each checks its argument, tries the fast path of
//! the sequence, and leaves the slow path to a function of its own.
#![allow(unsafe_code)]

use core::hint::cold_path;

use super::EliasFano;
use super::sequence::Cursor;
use crate::arch::{Kernel, out_of_line};
use crate::query::answer_all;

/// A query that is asked alone prefetches for itself. In a batch, the pipeline has done so.
#[derive(Clone, Copy, PartialEq)]
pub enum Asked {
    Alone,
    InBatch,
}

impl EliasFano {
    #[inline(always)]
    pub(super) fn get_on<K: Kernel>(&self, kernel: K, asked: Asked, j: usize) -> Option<u64> {
        if j >= self.len() {
            cold_path();
            return None;
        }
        // SAFETY: the sequence has value number `j`, so it is not empty, and is valid.
        let found = unsafe {
            if asked == Asked::Alone {
                self.sequence().anticipate_get(kernel, j);
            }
            self.sequence().try_get_unchecked(kernel, j)
        };
        Some(self.or_value_at(kernel, found, j))
    }

    /// Gives value number `j`: from `found` if the fast path succeeded, and otherwise by the slow path.
    #[inline(always)]
    fn or_value_at<K: Kernel>(&self, kernel: K, found: Option<u64>, j: usize) -> u64 {
        match found {
            Some(found) => self.first + found,
            None => {
                cold_path();
                out_of_line!(kernel, self.first + self.sequence().get(kernel, j))
            }
        }
    }

    /// Whether `x` is at least the first value and below the last. Only such a target needs a search.
    #[inline(always)]
    fn spans(&self, x: u64) -> bool {
        x.wrapping_sub(self.first) < self.last - self.first
    }

    /// The cursor that follows all values of at most `x`.
    ///
    /// # Panics
    /// Unless the sequence [`spans`](Self::spans) `x`. The test costs nothing where the caller has made it.
    #[inline(always)]
    pub(super) fn after<K: Kernel>(&self, kernel: K, asked: Asked, x: u64) -> Cursor {
        assert!(self.spans(x));
        let value = x - self.first;
        // SAFETY: the value is below the limit, so the sequence is not empty, and is valid.
        let found = unsafe {
            if asked == Asked::Alone {
                self.sequence().anticipate_after(kernel, value);
            }
            self.sequence().try_after_unchecked(kernel, value)
        };
        match found {
            Some(cursor) => cursor,
            None => {
                cold_path();
                out_of_line!(kernel, self.sequence().after(kernel, value))
            }
        }
    }

    #[inline(always)]
    pub(super) fn rank_on<K: Kernel>(&self, kernel: K, asked: Asked, x: u64) -> usize {
        // For 0 this wraps to the greatest number, which no sequence spans.
        let below = x.wrapping_sub(1);
        if !self.spans(below) {
            cold_path();
            return if x <= self.first { 0 } else { self.len() };
        }
        self.after(kernel, asked, below).index
    }

    #[inline(always)]
    pub(super) fn successor_on<K: Kernel>(
        &self,
        kernel: K,
        asked: Asked,
        x: u64,
    ) -> Option<(usize, u64)> {
        let below = x.wrapping_sub(1);
        if !self.spans(below) {
            cold_path();
            return (x <= self.first && !self.is_empty()).then_some((0, self.first));
        }
        let value = below - self.first;
        // SAFETY: the value is below the last, so the sequence is not empty, and is valid.
        let found = unsafe {
            if asked == Asked::Alone {
                self.sequence().anticipate_after(kernel, value);
            }
            self.sequence().try_first_above(kernel, value)
        };
        let (index, above) = match found {
            Some(found) => found,
            None => {
                cold_path();
                out_of_line!(kernel, self.sequence().first_above(kernel, value))
            }
        };
        Some((index, self.first + above))
    }

    #[inline(always)]
    pub(super) fn predecessor_on<K: Kernel>(
        &self,
        kernel: K,
        asked: Asked,
        x: u64,
    ) -> Option<(usize, u64)> {
        if !self.spans(x) {
            cold_path();
            let last_index = self.len().checked_sub(1)?;
            return (x >= self.last).then_some((last_index, self.last));
        }
        let cursor = self.after(kernel, asked, x);
        let (j, found) = (cursor.index - 1, self.sequence().try_value_before(cursor));
        Some((j, self.or_value_at(kernel, found, j)))
    }

    #[inline(always)]
    pub(super) fn get_batch_on<K: Kernel>(
        &self,
        kernel: K,
        indexes: &[usize],
        out: &mut [Option<u64>],
    ) {
        answer_all(
            self.words.len() * 8,
            indexes,
            out,
            #[inline(always)]
            |stage, j| {
                if j < self.len() {
                    self.sequence().prefetch_get(kernel, stage, j);
                }
            },
            #[inline(always)]
            |j| self.get_on(kernel, Asked::InBatch, j),
        );
    }

    /// Answers a batch of queries that each search for a target value: ranks, successors or predecessors.
    #[inline(always)]
    pub(super) fn search_batch_on<K: Kernel, A>(
        &self,
        kernel: K,
        targets: &[u64],
        out: &mut [A],
        answer: impl Fn(u64) -> A,
    ) {
        answer_all(
            self.words.len() * 8,
            targets,
            out,
            // A predecessor searches for `x` and not for `x - 1`, but nearly always reads the same lines.
            #[inline(always)]
            |stage, x| {
                if self.spans(x.wrapping_sub(1)) {
                    self.sequence()
                        .prefetch_after(kernel, stage, x - 1 - self.first);
                }
            },
            answer,
        );
    }
}
