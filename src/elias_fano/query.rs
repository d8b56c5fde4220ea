//! The queries, on a kernel that the caller has entered. Each checks its argument, tries the fast path of
//! the sequence, and leaves the slow path to a function of its own.

use core::hint::cold_path;

use super::EliasFano;
use super::sequence::{Cursor, Lookahead};
use crate::arch::{Kernel, out_of_line};
use crate::query::answer_all;

impl EliasFano {
    #[inline(always)]
    pub(super) fn get_on<K: Kernel>(&self, kernel: K, j: usize) -> Option<u64> {
        if j >= self.len() {
            return None;
        }
        Some(self.or_value_at(kernel, self.sequence().try_get(kernel, j), j))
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

    /// The cursor that follows all values of at most `x`, which must lie from the first value to the last.
    #[inline(always)]
    pub(super) fn after<K: Kernel>(&self, kernel: K, x: u64) -> Cursor {
        let value = x - self.first;
        match self.sequence().try_after(kernel, value) {
            Some(found) => found.cursor,
            None => {
                cold_path();
                out_of_line!(kernel, self.sequence().after(kernel, value))
            }
        }
    }

    #[inline(always)]
    pub(super) fn rank_on<K: Kernel>(&self, kernel: K, x: u64) -> usize {
        if x <= self.first {
            0
        } else if x > self.last {
            self.len()
        } else {
            self.after(kernel, x - 1).index
        }
    }

    #[inline(always)]
    pub(super) fn successor_on<K: Kernel>(&self, kernel: K, x: u64) -> Option<(usize, u64)> {
        if x <= self.first {
            return (!self.is_empty()).then_some((0, self.first));
        }
        if x > self.last {
            return None;
        }
        let (sequence, below) = (self.sequence(), x - 1 - self.first);
        let Some(found @ Lookahead { cursor, .. }) = sequence.try_after(kernel, below) else {
            cold_path();
            return Some(out_of_line!(
                kernel,
                self.next_from(kernel, self.sequence().after(kernel, below))
            ));
        };
        let Some(value) = sequence.try_value_after(found) else {
            cold_path();
            return Some(out_of_line!(kernel, self.next_from(kernel, cursor)));
        };
        Some((cursor.index, self.first + value))
    }

    #[inline(always)]
    fn next_from<K: Kernel>(&self, kernel: K, cursor: Cursor) -> (usize, u64) {
        (
            cursor.index,
            self.first + self.sequence().value_after(kernel, cursor),
        )
    }

    #[inline(always)]
    pub(super) fn predecessor_on<K: Kernel>(&self, kernel: K, x: u64) -> Option<(usize, u64)> {
        if x >= self.last {
            return Some((self.len().checked_sub(1)?, self.last));
        }
        if x < self.first {
            return None;
        }
        let cursor = self.after(kernel, x);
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
            |j| self.get_on(kernel, j),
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
                if x > self.first && x <= self.last {
                    self.sequence()
                        .prefetch_after(kernel, stage, x - 1 - self.first);
                }
            },
            answer,
        );
    }
}
