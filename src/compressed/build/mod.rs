//! Building reads the bits once to choose regions, once to size them if there are several, and once to
//! write. The result is allocated once, and every allocation may fail.

mod collector;
mod cost;
mod partition;
mod source;

pub use self::collector::Collector;
pub use self::cost::{Choice, Counter, choose};
use self::partition::{Partition, REGION_COST};
pub use self::source::{Source, Stretch, Stretches};
use super::directory::{self, Directory, Outline, Row};
use super::encodings::format::{Encoding, Fit, Tally};
use super::encodings::runs::BlockCounts;
use super::encodings::{Codec, with_encoding};
use super::{CompressedBitVec, Root};
use crate::Error;
use crate::arch::{Kernel, out_of_line};
use crate::bits::packed::{Draft, Packed};
use crate::bits::spool::Spool;
use crate::storage::{Buffer, memory};

/// One region needs no search and has no unpredictable branch, which is worth this share of the size
/// and this many bytes.
const SOLE_SHARE: u64 = 8;
const SOLE_BYTES: u64 = 512;

/// No array can be addressed that would hold the bits.
const TOO_LARGE: Error = Error::OutOfMemory {
    bytes: Packed::MAX_BYTES as u64,
};

pub fn build<K: Kernel>(
    kernel: K,
    source: &Source<'_>,
    len: usize,
) -> Result<CompressedBitVec, Error> {
    let Partition {
        whole,
        regions,
        lens,
        cost,
    } = out_of_line!(kernel, Partition::of(source.clone().take(len), len))?;
    if whole.runs <= 1 {
        return Ok(assemble(
            source,
            whole,
            Root::default(),
            alloc::vec::Vec::new().into(),
        ));
    }
    let sole = choose(kernel, source, whole);
    let suffices = |sole: &Choice, apart: u64| {
        sole.cost <= apart.saturating_add(apart / SOLE_SHARE + SOLE_BYTES)
    };
    if let Some(sole) = sole.filter(|sole| suffices(sole, cost)) {
        return write_sole(kernel, source, sole);
    }
    let (mut plan, mut rest, mut replay) = (Plan::default(), source.clone(), lens.replay());
    for _ in 0..regions {
        let (body_len, tail_len) = (replay.number() as usize, replay.number() as usize);
        let start = rest.clone();
        let bits = rest.take(body_len);
        let body = out_of_line!(kernel, Counter::tally(bits, body_len));
        plan.push(choose(kernel, &start, body).ok_or(TOO_LARGE)?, tail_len)?;
        take_tail(&mut rest, tail_len);
    }
    drop(lens);
    // The first cost was an estimate.
    match sole.filter(|sole| suffices(sole, plan.cost)) {
        Some(sole) => write_sole(kernel, source, sole),
        None => plan.write(kernel, source, whole),
    }
}

fn assemble(
    source: &Source<'_>,
    Tally { len, ones, .. }: Tally,
    root: Root,
    words: Buffer<u64>,
) -> CompressedBitVec {
    CompressedBitVec {
        len,
        ones,
        first_one: source.clone().first_one(len),
        root,
        words,
    }
}

/// Passes a tail, which is one stretch or none, and gives its bit.
fn take_tail(source: &mut Source<'_>, len: usize) -> bool {
    source
        .take(len)
        .next()
        .is_some_and(|(_, stretch)| stretch.word != 0)
}

fn write_body<K: Kernel>(
    kernel: K,
    source: &mut Source<'_>,
    tally: Tally,
    fit: Fit,
    words: &mut [u64],
) {
    if tally.len > 0 {
        with_encoding!(fit.format.encoding, |Type| out_of_line!(
            kernel,
            Type::write(
                kernel,
                tally,
                fit,
                source.take(tally.len),
                &mut Draft(words)
            )
        ));
    }
}

pub fn write_sole<K: Kernel>(
    kernel: K,
    source: &Source<'_>,
    Choice { tally, fit, .. }: Choice,
) -> Result<CompressedBitVec, Error> {
    let len = (fit.bytes + fit.format.encoding.overreach()).div_ceil(8);
    // Only plain lines gain from starting on a cache line.
    let aligned = fit.format.encoding == Encoding::Plain;
    let mut words = memory::zeroed(
        len as u64,
        len + usize::from(aligned) * Buffer::<u64>::SLACK,
    )?;
    write_body(kernel, &mut source.clone(), tally, fit, &mut words);
    let words = if aligned {
        Buffer::aligned(words)
    } else {
        words.into()
    };
    Ok(assemble(source, tally, Root::sole(fit.format), words))
}

/// Regions with their exact sizes.
#[derive(Default)]
pub struct Plan {
    regions: usize,
    /// For each region, the counts of its body, its encoding and the bits of its tail.
    numbers: Spool,
    /// Of the bodies.
    words: usize,
    /// With the rows.
    cost: u64,
}

impl Plan {
    pub fn push(
        &mut self,
        Choice {
            tally: body,
            fit,
            cost,
        }: Choice,
        tail_len: usize,
    ) -> Result<(), Error> {
        let (encoding, [short, long]) = (fit.format.encoding as usize, body.run_blocks.0);
        for number in [
            body.len,
            body.ones,
            body.runs,
            body.code_bytes,
            short,
            long,
            encoding,
            tail_len,
        ] {
            self.numbers.push_number(number as u64)?;
        }
        self.regions += 1;
        self.cost = self.cost.saturating_add(cost + REGION_COST);
        self.words = self.words.saturating_add(fit.bytes.div_ceil(8));
        Ok(())
    }

    pub fn write<K: Kernel>(
        &self,
        kernel: K,
        source: &Source<'_>,
        whole: Tally,
    ) -> Result<CompressedBitVec, Error> {
        let Tally { len, ones, .. } = whole;
        let outline = Outline::new(self.regions, len, ones).ok_or(TOO_LARGE)?;
        let directory = Directory {
            outline,
            len,
            ones,
            packed: Packed(&[]),
        };
        let end = directory.words().saturating_add(self.words);
        if end as u64 >= Outline::MAX_WORDS.min(Packed::MAX_BYTES as u64 / 8 - 8) {
            return Err(TOO_LARGE);
        }
        let mut words = memory::zeroed((end + directory::OVERREACH / 8) as u64, 0)?;
        let (mut rest, mut numbers) = (source.clone(), self.numbers.replay());
        let (mut start, mut ones_before, mut offset) = (0, 0, directory.words());
        for index in 0..self.regions {
            let [len, ones, runs, code_bytes, short, long, encoding, tail_len] =
                [(); 8].map(|()| numbers.number() as usize);
            let body = Tally {
                len,
                ones,
                runs,
                code_bytes,
                run_blocks: BlockCounts([short, long]),
            };
            let fit = Encoding::ALL[encoding].fit(body).ok_or(TOO_LARGE)?;
            write_body(kernel, &mut rest, body, fit, &mut words[offset..]);
            let tail_bit = take_tail(&mut rest, tail_len);
            let row = Row {
                start,
                ones_before,
                body_len: len,
                tail_bit,
                offset,
                format: fit.format,
            };
            Directory::write_row(&mut Draft(&mut words), index, row);
            start += len + tail_len;
            ones_before += ones + usize::from(tail_bit) * tail_len;
            offset += fit.bytes.div_ceil(8);
        }
        directory.finish(&mut Draft(&mut words), end);
        Ok(assemble(
            source,
            whole,
            Root::regions(outline),
            words.into(),
        ))
    }
}
