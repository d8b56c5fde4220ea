//! The Plain encoding: the bits themselves, with the index of a `DenseBitVec` in the same array.
//! `dense/mod.rs` explains that index and walks through a rank.
//!
//! ```text
//! | lines of 512 bits | a base for 64 lines | a counter for each line | hints: ones, zeros |
//! ```
//!
//! Select differs only in its first step: it takes its window of counters from the hints, where a
//! `DenseBitVec` takes it from a sample.

use core::ops::ControlFlow;

use super::format::{BitStats, EncodedSize, Encoding, Format};
use super::{Body, Codec, Encoded, Part};
use crate::Error;
use crate::arch::{Kernel, Line};
use crate::bits::occurrences;
use crate::bits::packed::{FieldChecker, FieldSink, FieldWriter, Packed};
use crate::compressed::build::Stretches;
use crate::compressed::hints::Hints;
use crate::compressed::stretch::Stretch;
use crate::error::require;
use crate::query::{Stage, outgrows_cache};

const LINE_BITS: usize = 512;

/// Counters agree with the ranks modulo this, as [`Kernel::blocks_reached`] needs.
const MODULUS: usize = 1 << 15;
const BASE_LINES: usize = MODULUS / LINE_BITS;

/// Select compares this many counters in one step. As many follow the last line's, so that a window always
/// exists.
const WINDOW: usize = 32;

/// At least this many lines share a hint, and at most twice as many, which still fit a window.
const HINT_LINES: usize = 14;

/// Where the parts of a body lie. `lines` is their number, and `bases` and `counters` are offsets in bytes.
#[derive(Clone, Copy)]
struct Layout {
    lines: usize,
    bases: usize,
    counters: usize,
    /// The hints for the zeros, and those for the ones.
    hints: [Hints; 2],
}

impl Layout {
    #[inline(always)]
    fn new(format: Format, len: usize, ones: usize) -> Self {
        let lines = (len - 1) / LINE_BITS + 1;
        let bases = lines * (LINE_BITS / 8);
        let counters = bases + 8 * (lines / BASE_LINES + 1);
        let [one_shift, zero_shift, width] = format.parameters;
        let of_ones = Hints::new(0, ones, one_shift, width);
        let of_zeros = Hints::new(of_ones.end(), len - ones, zero_shift, width);
        let hints = counters + 2 * (lines + WINDOW);
        Self {
            lines,
            bases,
            counters,
            hints: [of_zeros.after_bytes(hints), of_ones.after_bytes(hints)],
        }
    }

    #[inline(always)]
    fn hints(self, bit: bool) -> Hints {
        if bit { self.hints[1] } else { self.hints[0] }
    }

    #[inline(always)]
    fn ones_before(self, packed: Packed<'_>, line: usize) -> usize {
        packed.word(self.bases + 8 * (line / BASE_LINES)) as usize
            + usize::from(packed.short(self.counters + 2 * line))
    }

    /// Computes the bases and counters, and counts the ones.
    #[inline(always)]
    fn put_counters<K: Kernel>(self, kernel: K, fields: &mut impl FieldSink) -> usize {
        let (mut ones, mut base) = (0, 0);
        for line in 0..self.lines + WINDOW {
            if line % BASE_LINES == 0 && line <= self.lines {
                base = ones / MODULUS * MODULUS;
                fields.put(8 * (self.bases + 8 * (line / BASE_LINES)), 64, base as u64);
            }
            fields.put(8 * (self.counters + 2 * line), 16, (ones - base) as u64);
            if line < self.lines {
                ones += kernel.count_line(line_at(fields.packed(), line));
            }
        }
        ones
    }

    #[inline(always)]
    fn put_hints(self, fields: &mut impl FieldSink) {
        for bit in [false, true] {
            self.hints(bit).put(fields, self.lines, |packed, line| {
                occurrences(bit, self.ones_before(packed, line), line * LINE_BITS)
            });
        }
    }
}

#[inline(always)]
fn line_at<'a>(packed: Packed<'a>, line: usize) -> &'a Line {
    &packed.0.as_chunks().0[line]
}

#[derive(Clone, Copy)]
pub struct Plain<'a>(Body<'a>);

impl<'a> Codec<'a> for Plain<'a> {
    #[inline]
    fn encoded_size(BitStats { len, ones, .. }: BitStats) -> Option<EncodedSize> {
        if len > usize::MAX / 16 * 15 || len / LINE_BITS >= Hints::MAX_INDEXES {
            return None;
        }
        let shift = |count| Hints::shift_for(count, len / (LINE_BITS * HINT_LINES));
        let format = Format {
            encoding: Encoding::Plain,
            parameters: [
                shift(ones),
                shift(len - ones),
                Hints::width_for(len.div_ceil(LINE_BITS)),
            ],
        };
        let bytes = Layout::new(format, len, ones)
            .hints(false)
            .end()
            .div_ceil(8);
        Some(EncodedSize { format, bytes })
    }

    #[inline(always)]
    fn of(body: Body<'a>) -> Self {
        Self(body)
    }

    #[inline(always)]
    fn write<K: Kernel>(
        kernel: K,
        stats: BitStats,
        size: EncodedSize,
        bits: Stretches<'_, '_>,
        fields: &mut FieldWriter<'_>,
    ) {
        bits.for_each::<true, _>(
            kernel,
            #[inline(always)]
            |stretch, filled| {
                fields.0[stretch.index] = stretch.word;
                if stretch.ones_in_fill(filled) > 0 {
                    fields.0[stretch.index + 1..][..filled].fill(u64::MAX);
                }
            },
        );
        let layout = Layout::new(size.format, stats.len, stats.ones);
        layout.put_counters(kernel, fields);
        layout.put_hints(fields);
    }

    #[inline(always)]
    fn check<K: Kernel>(self, kernel: K) -> Result<usize, Error> {
        const CAUSE: &str = "the index does not match the plain bits";
        let (
            Body {
                len, ones, packed, ..
            },
            layout,
        ) = (self.0, self.layout());
        let padding = packed.0[len / 64..layout.bases / 8].split_first();
        require(
            padding.is_none_or(|(partial, rest)| {
                partial >> (len % 64) == 0 && rest.iter().all(|&word| word == 0)
            }),
            "bits are set past the length",
        )?;
        let mut checker = FieldChecker::of(packed);
        require(
            layout.put_counters(kernel, &mut checker) == ones && checker.agrees,
            CAUSE,
        )?;
        layout.put_hints(&mut checker);
        require(checker.agrees, CAUSE)?;
        Ok(layout.hints(false).end().div_ceil(8))
    }
}

impl Plain<'_> {
    #[inline(always)]
    fn layout(self) -> Layout {
        Layout::new(self.0.format, self.0.len, self.0.ones)
    }

    /// The index of the line that holds occurrence `j` of `bit`, unless the hints leave more than a window of
    /// candidates.
    #[inline(always)]
    fn try_line_of<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        let (packed, layout) = (self.0.packed, self.layout());
        let lines = layout.hints(bit).span(packed, j);
        if lines.last - lines.first >= WINDOW {
            return None;
        }
        if outgrows_cache(layout.bases) {
            // A good guess lets the line load while the counters do.
            let bytes = (lines.last - lines.first) * (LINE_BITS / 8);
            let guess = lines.first * (LINE_BITS / 8) + layout.hints(bit).interpolate(j, bytes);
            packed.prefetch(kernel, guess);
            packed.prefetch(kernel, guess + LINE_BITS / 8);
        }
        let bytes = packed.try_bytes::<{ 2 * WINDOW }>(layout.counters + 2 * lines.first)?;
        let mut counters = [0; WINDOW];
        for (counter, &bytes) in counters.iter_mut().zip(bytes.as_chunks().0) {
            *counter = u16::from_le_bytes(bytes);
        }
        // The kernel counts zeros as if the window began at position 0.
        let target = j.wrapping_sub(occurrences(bit, 0, lines.first * LINE_BITS)) as u16;
        Some(lines.first + kernel.blocks_reached(&counters, LINE_BITS as u16, bit, target) - 1)
    }

    /// The position of occurrence `j` of `bit`, given its line.
    #[inline(always)]
    fn select_in<K: Kernel>(self, kernel: K, line: usize, bit: bool, j: usize) -> usize {
        let packed = self.0.packed;
        let counter = packed.short(self.layout().counters + 2 * line);
        let rank = j.wrapping_sub(occurrences(bit, counter.into(), line * LINE_BITS)) % MODULUS;
        line * LINE_BITS + kernel.select_in_line(line_at(packed, line), bit, rank)
    }
}

impl Encoded for Plain<'_> {
    const HAS_SLOW_PATH: bool = true;

    #[inline(always)]
    fn rank<K: Kernel>(self, kernel: K, i: usize) -> usize {
        let (packed, layout) = (self.0.packed, self.layout());
        kernel.rank_in_lines(
            &packed.0[..layout.bases / 8],
            self.0.ones,
            i,
            #[inline(always)]
            |line| layout.ones_before(packed, line),
        )
    }

    #[inline(always)]
    fn get<K: Kernel>(self, _kernel: K, i: usize) -> bool {
        self.0.packed.0[i / 64] >> (i % 64) & 1 == 1
    }

    #[inline(always)]
    fn select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> usize {
        let (packed, layout) = (self.0.packed, self.layout());
        let line = layout.hints(bit).span(packed, j).last_at_most(j, |line| {
            occurrences(bit, layout.ones_before(packed, line), line * LINE_BITS)
        });
        self.select_in(kernel, line, bit, j)
    }

    #[inline(always)]
    fn try_select<K: Kernel>(self, kernel: K, bit: bool, j: usize) -> Option<usize> {
        Some(self.select_in(kernel, self.try_line_of(kernel, bit, j)?, bit, j))
    }

    #[inline(always)]
    fn scan<K: Kernel>(
        self,
        _kernel: K,
        from: usize,
        mut visit: impl FnMut(Part) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for index in from / 64..self.0.len.div_ceil(64) {
            visit(Part::of_word(
                self.0.packed.0[index],
                index * 64,
                from,
                self.0.len,
            ))?;
        }
        ControlFlow::Continue(())
    }

    #[inline(always)]
    fn dense_words<K: Kernel>(self, _kernel: K, first: usize, out: &mut [Stretch]) -> usize {
        let out = self.0.whole_words(first, out);
        for (stretch, &word) in out.iter_mut().zip(&self.0.packed.0[first..]) {
            stretch.word = word;
        }
        out.len()
    }

    #[inline(always)]
    fn prefetch_rank<K: Kernel>(self, kernel: K, stage: Stage, i: usize) {
        if let Stage::Index = stage {
            let (packed, layout, line) = (self.0.packed, self.layout(), i / LINE_BITS);
            packed.prefetch(kernel, i / 8);
            packed.prefetch(kernel, layout.counters + 2 * line);
            packed.prefetch(kernel, layout.bases + 8 * (line / BASE_LINES));
        }
    }

    #[inline(always)]
    fn prefetch_select<K: Kernel>(self, kernel: K, stage: Stage, bit: bool, j: usize) {
        let (packed, layout) = (self.0.packed, self.layout());
        match stage {
            Stage::Index => {
                let counters = layout.counters + 2 * layout.hints(bit).first(packed, j);
                packed.prefetch(kernel, counters);
                packed.prefetch(kernel, counters + 2 * WINDOW - 1);
            }
            Stage::Data => {
                if let Some(line) = self.try_line_of(kernel, bit, j) {
                    packed.prefetch(kernel, line * (LINE_BITS / 8));
                }
            }
        }
    }
}
