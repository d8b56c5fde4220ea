//! Runs as exponential Golomb codes of their gaps and lengths.

use super::runs::Run;

/// One access of 8 bytes holds this many bits, wherever in its first byte it starts.
const ACCESS_BITS: u32 = 56;
/// A run takes two codes, of at most 127 bits each.
const MOST_BYTES_PER_RUN: usize = 32;

#[derive(Debug)]
pub(super) struct Chunk {
    first: Run,
    runs: usize,
    /// The typical width of a gap, which its code spends no extra bits to state.
    gap_order: u32,
    bytes: Box<[u8]>,
}

impl Chunk {
    /// Packs at least one run. The runs increase and do not touch.
    pub fn pack(runs: &[Run]) -> Self {
        let gap = |pair: &[Run]| pair[1].start - pair[0].end;
        let gap_widths: u32 = runs.windows(2).map(|pair| gap(pair).ilog2()).sum();
        let gap_order = gap_widths / runs.len() as u32;
        let mut writer = Writer::new(runs.len());
        for pair in runs.windows(2) {
            writer.put_code(gap(pair), gap_order);
            writer.put_code(pair[1].end - pair[1].start, 0);
        }
        Self {
            first: runs[0],
            runs: runs.len(),
            gap_order,
            bytes: writer.finish(),
        }
    }

    pub fn unpack(&self) -> Vec<Run> {
        let mut reader = Reader {
            bytes: &self.bytes,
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
        self.bytes.len().div_ceil(8)
    }
}

fn low_bits(bits: u64, width: u32) -> u64 {
    bits & ((1 << width) - 1)
}

struct Writer {
    bytes: Vec<u8>,
    full_bytes: usize,
    waiting: u64,
    waiting_bits: u32,
}

impl Writer {
    fn new(runs: usize) -> Self {
        Self {
            bytes: vec![0; runs * MOST_BYTES_PER_RUN + 8],
            full_bytes: 0,
            waiting: 0,
            waiting_bits: 0,
        }
    }

    /// Writes a positive value as an exponential Golomb code. What lies above its low `order`
    /// bits has its width in unary, and then all its bits but the highest. The low bits follow.
    #[inline(always)]
    fn put_code(&mut self, value: u64, order: u32) {
        let (high, low) = (((value - 1) >> order) + 1, low_bits(value - 1, order));
        let width = high.ilog2();
        let (unary, high) = (1 << width, low_bits(high, width));
        if 2 * width + 1 + order <= ACCESS_BITS {
            self.put(
                unary | (high | low << width) << (width + 1),
                2 * width + 1 + order,
            );
        } else {
            for (bits, width) in [(unary, width + 1), (high, width), (low, order)] {
                self.put(low_bits(bits, width / 2), width / 2);
                self.put(bits >> (width / 2), width - width / 2);
            }
        }
    }

    /// This has no branch, since one on the fill of a word could not be predicted.
    #[inline(always)]
    fn put(&mut self, bits: u64, width: u32) {
        self.waiting |= bits << self.waiting_bits;
        self.bytes[self.full_bytes..][..8].copy_from_slice(&self.waiting.to_le_bytes());
        let filled = (self.waiting_bits + width) / 8;
        self.full_bytes += filled as usize;
        self.waiting >>= filled * 8;
        self.waiting_bits = (self.waiting_bits + width) % 8;
    }

    fn finish(self) -> Box<[u8]> {
        // The spare bytes let the reader always load 8.
        self.bytes[..self.full_bytes + 8].into()
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    #[inline(always)]
    fn peek(&self) -> u64 {
        let bytes = self.bytes[self.at / 8..].first_chunk();
        u64::from_le_bytes(*bytes.expect("8 spare bytes follow the codes")) >> (self.at % 8)
    }

    #[inline(always)]
    fn take_code(&mut self, order: u32) -> u64 {
        let bits = self.peek();
        let mut width = bits.trailing_zeros();
        let (high, low);
        if 2 * width + 1 + order <= ACCESS_BITS {
            self.at += (2 * width + 1 + order) as usize;
            let rest = bits >> (width + 1);
            (high, low) = (low_bits(rest, width), low_bits(rest >> width, order));
        } else {
            width = 0;
            while self.take(1) == 0 {
                width += 1;
            }
            (high, low) = (self.take(width), self.take(order));
        }
        (((high | 1 << width) - 1) << order | low) + 1
    }

    fn take(&mut self, width: u32) -> u64 {
        let mut half = |width: u32| {
            let bits = low_bits(self.peek(), width);
            self.at += width as usize;
            bits
        };
        half(width / 2) | half(width - width / 2) << (width / 2)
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
