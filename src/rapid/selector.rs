//! The three methods of select, and the choice among them.
//!
//! A file states each selector's method and scale, and its check builds that selector again. So the rules
//! and constants of the choice are no part of the format.

use super::list::List;
use super::walk::Occurrences;
use crate::arch::Kernel;
use crate::dense::samples::{FULL_SCALE, SAMPLE_UNIT, Sampler, scale_for};
use crate::error::require;
use crate::storage::{Reader, Writer};
use crate::{Component, Error, Space};

/// A select by word compares this many counters. They bound one word fewer, so the last tells of a miss.
pub const WORD_WINDOW: usize = 8;

/// A sample for select by word lies this many units before its occurrence, or at 0. Interpolation then gives
/// the start of a window that has the likely word in its middle.
pub const LEAD: usize = 1;

/// On random bits, the error of a guess is a Brownian bridge. Halfway between samples that are `s` bits
/// apart, its variance is `s / 4` times the odds against the bit. With this many bits between samples at even
/// odds, about one window in 200 misses.
const SPACING_AT_EVEN_ODDS: u64 = 27_000;

/// The closest samples of a sparse bit, which take 12.5%.
const CLOSEST_SPACING: u64 = 256;

/// Bits on which too many windows miss get one more try, with samples this many times as close, but at least
/// [`RETRY_SPACING`] bits apart.
const RETRY_FACTOR: u64 = 8;
const RETRY_SPACING: u64 = 1024;

/// Samples are tried on this many scattered occurrences, and may miss [`MOST_MISSES`] of them. Beyond that
/// share, the searches cost more than a select by line.
const PROBES: usize = 256;
const MOST_MISSES: usize = 8;

/// The mean distance between the samples of a select by line. It is a quarter of the window, so even
/// clustered bits seldom lie beyond that.
const LINE_SPACING: u64 = 4096;

/// The least scales at which counters modulo 2^15 cannot be confused. They allow 2^14 occurrences for a
/// sample by word, and 2^13 for one by line.
pub const LEAST_WORD_SCALE: u64 = FULL_SCALE >> 14;
pub const LEAST_LINE_SCALE: u64 = FULL_SCALE >> 13;

/// What one bit value selects by.
#[derive(Clone, PartialEq)]
pub enum Selector {
    /// Samples that lie [`LEAD`] units before their occurrences. The last is that of the last occurrence.
    ByWord(Sampler),
    /// Samples as a `DenseBitVec` has them. They need the counters of the lines.
    ByLine(Sampler),
    Listed(List),
}

/// The numbers of the methods in a file.
const BY_WORD: usize = 0;
const BY_LINE: usize = 1;
const LISTED: usize = 2;

impl Selector {
    /// Builds the fastest selector. A list may take `room` bytes.
    #[inline(always)]
    pub fn choose<K: Kernel>(kernel: K, of: Occurrences<'_>, room: usize) -> Result<Self, Error> {
        if let Some(list) = List::within(kernel, of, room)? {
            return Ok(Self::Listed(list));
        }
        let (count, len) = (of.count, of.lines.len());
        let spacing = SPACING_AT_EVEN_ODDS * count as u64 / (len - count).max(1) as u64;
        let first = scale_for(spacing.max(CLOSEST_SPACING), count, len).max(LEAST_WORD_SCALE);
        let second = (first * RETRY_FACTOR).min(scale_for(RETRY_SPACING, count, len));
        for scale in [Some(first), (second > first).then_some(second)]
            .into_iter()
            .flatten()
        {
            let sampler = by_word(of, scale)?;
            if seldom_misses(of, &sampler) {
                return Ok(Self::ByWord(sampler));
            }
        }
        by_line(of, scale_for(LINE_SPACING, count, len)).map(Self::ByLine)
    }

    /// Whether this is the selector that its method and scale give for the occurrences. It takes linear
    /// time, and no more memory than this selector has.
    #[inline(always)]
    pub fn matches<K: Kernel>(&self, kernel: K, of: Occurrences<'_>) -> Result<bool, Error> {
        Ok(match self {
            Self::ByWord(sampler) => *sampler == by_word(of, sampler.scale)?,
            Self::ByLine(sampler) => *sampler == by_line(of, sampler.scale)?,
            Self::Listed(list) => Some(list) == List::within(kernel, of, list.bytes())?.as_ref(),
        })
    }

    pub fn needs_line_counters(&self) -> bool {
        matches!(self, Self::ByLine(_))
    }

    pub fn add_to(&self, space: Space, component: Component) -> Space {
        match self {
            Self::ByWord(sampler) | Self::ByLine(sampler) => {
                space.with_buffer(component, &sampler.samples)
            }
            Self::Listed(list) => list.add_to(space, component),
        }
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        let mut samples = |method, sampler: &Sampler| {
            out.number(method);
            out.number(sampler.scale as usize);
            out.array(&sampler.samples);
        };
        match self {
            Self::ByWord(sampler) => samples(BY_WORD, sampler),
            Self::ByLine(sampler) => samples(BY_LINE, sampler),
            Self::Listed(list) => {
                out.number(LISTED);
                list.write(out);
            }
        }
    }

    /// Reads the selector of a bit value that occurs `count` times. The caller checks that it
    /// [`matches`](Self::matches) the bits.
    pub fn read(input: &mut Reader<'_>, count: usize) -> Result<Self, Error> {
        match input.number()? {
            BY_WORD => read_sampler(input, count, LEAST_WORD_SCALE).map(Self::ByWord),
            BY_LINE => read_sampler(input, count, LEAST_LINE_SCALE).map(Self::ByLine),
            LISTED => List::read(input, count).map(Self::Listed),
            _ => Err(Error::Damaged {
                cause: "the method of a select is unknown",
            }),
        }
    }
}

fn read_sampler(input: &mut Reader<'_>, count: usize, least_scale: u64) -> Result<Sampler, Error> {
    let (scale, samples) = (input.wide_number()?, input.array()?);
    require(
        (least_scale..=FULL_SCALE).contains(&scale)
            && samples.len() == Sampler::entries(count, scale),
        "the samples do not match their scale",
    )?;
    Ok(Sampler {
        count,
        scale,
        samples,
    })
}

const UNIT_WORDS: usize = SAMPLE_UNIT / 64;

/// The samples of a [`Selector::ByWord`].
pub fn by_word(of: Occurrences<'_>, scale: u64) -> Result<Sampler, Error> {
    let unit_of = |word: usize| (word / UNIT_WORDS).saturating_sub(LEAD);
    let last_word = of.count.checked_sub(1).map_or(0, |j| of.walk().word_of(j));
    let mut walk = of.walk();
    Sampler::new(of.count, scale, unit_of(last_word), |j| {
        unit_of(walk.word_of(j))
    })
}

/// The samples of a [`Selector::ByLine`].
pub fn by_line(of: Occurrences<'_>, scale: u64) -> Result<Sampler, Error> {
    let (end, mut walk) = (of.lines.len().saturating_sub(1) / SAMPLE_UNIT, of.walk());
    Sampler::new(of.count, scale, end, |j| walk.word_of(j) / UNIT_WORDS)
}

/// Whether the windows that these samples give hold nearly all occurrences.
#[allow(unsafe_code)]
fn seldom_misses(of: Occurrences<'_>, sampler: &Sampler) -> bool {
    // Multiples of the golden ratio spread evenly, and fall in step with no period of the bits.
    const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
    let before = |word: usize| of.counters.before(of.bit, word.min(of.counters.blocks()));
    let misses = (1..=PROBES as u64).filter(|probe| {
        let j = ((u128::from(probe.wrapping_mul(GOLDEN)) * of.count as u128) >> 64) as usize;
        // SAFETY: `by_word` has just made the sampler.
        unsafe { sampler.pair(j) }.is_some_and(|pair| {
            let first = pair.interpolated_word();
            !(before(first)..before(first + WORD_WINDOW - 1)).contains(&j)
        })
    });
    misses.count() <= MOST_MISSES
}
