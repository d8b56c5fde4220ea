//! Runs as exponential Golomb codes of their gaps and lengths.

use super::runs::Run;

#[derive(Debug)]
pub(super) struct Chunk {
    first: Run,
    runs: usize,
    /// The typical width of a gap, which its code spends no extra bits to state.
    gap_order: u32,
    words: Box<[u64]>,
}

impl Chunk {
    /// Packs at least one run. The runs increase and do not touch.
    pub fn pack(runs: &[Run]) -> Self {
        let gap = |pair: &[Run]| pair[1].start - pair[0].end;
        let gap_widths: u32 = runs.windows(2).map(|pair| gap(pair).ilog2()).sum();
        let gap_order = gap_widths / runs.len() as u32;
        let mut writer = Writer::default();
        for pair in runs.windows(2) {
            writer.put_code(gap(pair), gap_order);
            writer.put_code(pair[1].end - pair[1].start, 0);
        }
        Self {
            first: runs[0],
            runs: runs.len(),
            gap_order,
            words: writer.finish(),
        }
    }

    pub fn unpack(&self) -> Vec<Run> {
        let mut reader = Reader {
            words: &self.words,
            at: 0,
        };
        let mut runs = Vec::with_capacity(self.runs);
        let mut run = self.first;
        runs.push(run);
        for _ in 1..self.runs {
            run.start = run.end + reader.take_code(self.gap_order);
            run.end = run.start + reader.take_code(0);
            runs.push(run);
        }
        runs
    }

    pub fn words(&self) -> usize {
        self.words.len()
    }
}

#[derive(Default)]
struct Writer {
    words: Vec<u64>,
    waiting: u128,
    waiting_bits: u32,
}

impl Writer {
    /// Writes a positive value: its width past `order` in unary, then all bits but its highest.
    fn put_code(&mut self, value: u64, order: u32) {
        let shifted = u128::from(value - 1) + (1 << order);
        let width = shifted.ilog2();
        self.put(1 << (width - order), width - order + 1);
        self.put((shifted ^ (1 << width)) as u64, width);
    }

    fn put(&mut self, bits: u64, width: u32) {
        self.waiting |= u128::from(bits) << self.waiting_bits;
        self.waiting_bits += width;
        if self.waiting_bits >= 64 {
            self.words.push(self.waiting as u64);
            self.waiting >>= 64;
            self.waiting_bits -= 64;
        }
    }

    fn finish(mut self) -> Box<[u64]> {
        // The spare word lets the reader always load two.
        self.words.extend([self.waiting as u64, 0]);
        self.words.as_slice().into()
    }
}

struct Reader<'a> {
    words: &'a [u64],
    at: usize,
}

impl Reader<'_> {
    fn peek(&self) -> u64 {
        let index = self.at / 64;
        let pair = u128::from(self.words[index]) | u128::from(self.words[index + 1]) << 64;
        (pair >> (self.at % 64)) as u64
    }

    fn take_code(&mut self, order: u32) -> u64 {
        let extra = self.peek().trailing_zeros();
        self.at += extra as usize + 1;
        let width = order + extra;
        let shifted = (1 << width) | (u128::from(self.peek()) & ((1 << width) - 1));
        self.at += width as usize;
        (shifted - (1 << order) + 1) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_widest_gap_survives() {
        let runs = [Run::single(0), Run::single(u64::MAX - 1)];
        assert_eq!(Chunk::pack(&runs).unpack(), runs);
    }

    #[test]
    fn gaps_and_lengths_of_every_width_survive() {
        let mut end = 0;
        let runs: Vec<Run> = (0..50)
            .map(|width| {
                let start = end + (1 << width);
                end = start + (1 << (49 - width));
                Run { start, end }
            })
            .collect();
        for count in 1..=runs.len() {
            assert_eq!(Chunk::pack(&runs[..count]).unpack(), runs[..count]);
        }
    }
}
