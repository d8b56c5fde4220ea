//! An increasing sequence of runs of ones, packed as it grows.

use std::ops::Range;

use super::chunk::Chunk;

const RUNS_PER_CHUNK: usize = 4096;

/// The ones at `start..end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Run {
    pub start: u64,
    pub end: u64,
}

impl Run {
    pub fn single(position: u64) -> Self {
        Self {
            start: position,
            end: position + 1,
        }
    }

    pub fn positions(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Debug, Default)]
pub(super) struct Runs {
    chunks: Vec<Chunk>,
    /// It always holds the last run, which may yet grow.
    unpacked: Vec<Run>,
    packed_words: usize,
    ones: u64,
}

impl Runs {
    pub fn ones(&self) -> u64 {
        self.ones
    }

    /// The memory that it takes.
    pub fn words(&self) -> usize {
        self.packed_words + 2 * self.unpacked.capacity()
    }

    pub fn last_start(&self) -> u64 {
        self.unpacked.last().map_or(0, |run| run.start)
    }

    /// Adds a run that starts no earlier than the last one, and may overlap it.
    #[inline]
    pub fn push(&mut self, run: Run) {
        if let Some(last) = self
            .unpacked
            .last_mut()
            .filter(|last| run.start <= last.end)
        {
            self.ones += run.end.saturating_sub(last.end);
            last.end = last.end.max(run.end);
            return;
        }
        if self.unpacked.len() == RUNS_PER_CHUNK {
            let chunk = Chunk::pack(&self.unpacked);
            self.packed_words += chunk.words();
            self.chunks.push(chunk);
            self.unpacked.clear();
        }
        self.ones += run.end - run.start;
        self.unpacked.push(run);
    }

    pub fn iter(&self) -> impl Iterator<Item = Run> {
        self.chunks
            .iter()
            .flat_map(Chunk::unpack)
            .chain(self.unpacked.iter().copied())
    }

    /// Frees each chunk as it unpacks it.
    pub fn into_chunks(self) -> impl Iterator<Item = Vec<Run>> {
        let packed = self.chunks.into_iter().map(|chunk| chunk.unpack());
        packed.chain([self.unpacked])
    }
}

impl Extend<Run> for Runs {
    fn extend<I: IntoIterator<Item = Run>>(&mut self, runs: I) {
        runs.into_iter().for_each(|run| self.push(run));
    }
}
