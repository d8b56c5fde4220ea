//! The union of several increasing sequences of runs.

use super::runs::{Run, Runs};

/// One sequence, unpacked a chunk at a time.
struct Source<I> {
    chunks: I,
    chunk: Vec<Run>,
    taken: usize,
}

impl<I: Iterator<Item = Vec<Run>>> Source<I> {
    /// Unpacks the next chunk if it must, and says whether any runs are left.
    fn refill(&mut self) -> bool {
        if self.taken == self.chunk.len() {
            (self.chunk, self.taken) = (self.chunks.next().unwrap_or_default(), 0);
        }
        !self.chunk.is_empty()
    }

    fn take_through(&mut self, start: u64) -> &[Run] {
        let left = &self.chunk[self.taken..];
        let count = left.partition_point(|run| run.start <= start);
        self.taken += count;
        &left[..count]
    }
}

/// Frees the sequences as it reads them. Each round takes from all of them the runs up to the
/// earliest end of a chunk. Sorting those presorted pieces in the cache is faster than a heap.
pub(super) fn union(mut sequences: Vec<Runs>) -> Runs {
    sequences.retain(|runs| runs.ones() > 0);
    if sequences.len() <= 1 {
        return sequences.pop().unwrap_or_default();
    }
    let source = |runs: Runs| Source {
        chunks: runs.into_chunks(),
        chunk: Vec::new(),
        taken: 0,
    };
    let mut sources: Vec<_> = sequences.into_iter().map(source).collect();
    let (mut union, mut round) = (Runs::default(), Vec::new());
    loop {
        sources.retain_mut(Source::refill);
        let ends = sources.iter().filter_map(|source| source.chunk.last());
        let Some(through) = ends.map(|run| run.start).min() else {
            return union;
        };
        for source in &mut sources {
            round.extend_from_slice(source.take_through(through));
        }
        round.sort_by_key(|run| run.start);
        union.extend(round.drain(..));
    }
}
