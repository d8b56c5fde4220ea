//! What each encoding would cost for some bits, and which to choose.

use crate::compressed::encodings::Extent;
use crate::compressed::encodings::blocks::Blocks;
use crate::compressed::encodings::plain::Plain;
use crate::compressed::encodings::runs::Runs;
use crate::compressed::encodings::sequence::Shape;
use crate::compressed::encodings::table::Table;
use crate::compressed::encodings::tiers::Tiers;
use crate::compressed::region::{Encoding, Format};

/// The counts that fix the size of every encoding. They add up when neighbours are joined.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub len: usize,
    pub ones: usize,
    /// The ones that follow a zero or start the vector.
    pub rises: usize,
    /// What the words take as [`Blocks`], besides the headers.
    pub code_bits: u64,
    /// Whether the first bit continues a run of ones.
    pub continues: bool,
}

/// A format, and its size in bits with a surcharge for being slow.
#[derive(Clone, Copy)]
pub struct Choice {
    pub format: Format,
    pub cost: u64,
}

/// In 64ths, for a slower encoding to be chosen only where it saves enough. `docs/compressed.md` has
/// the reasons for these values.
const SPARSE_SURCHARGE: u64 = 2;
const RUNS_SURCHARGE: u64 = 8;
const BLOCKS_SURCHARGE: u64 = 9;

/// A run in the usual lists: two 16-bit numbers and a share of their header, or two bytes in a block of
/// 256 bits that has a header of about 20.
const WIDE_RUN_BITS: u64 = 36;
const NARROW_RUN_BITS: u64 = 16;
const BITS_PER_NARROW_HEADER_BIT: u64 = 13;

/// The bits that an extent takes, with the index of the dense array.
fn size(extent: Extent) -> u64 {
    let dense = extent.dense_bits.saturating_add(extent.dense_bits / 80 * 3);
    dense.saturating_add(extent.packed_bytes.saturating_mul(8))
}

fn surcharged(bits: u64, sixty_fourths: u64) -> u64 {
    bits.saturating_add(bits.saturating_mul(sixty_fourths) / 64)
}

impl Tally {
    pub fn then(self, next: Self) -> Self {
        Self {
            len: self.len + next.len,
            ones: self.ones + next.ones,
            rises: self.rises + next.rises,
            code_bits: self.code_bits + next.code_bits,
            continues: self.continues,
        }
    }

    pub fn runs(self) -> usize {
        self.rises + usize::from(self.continues)
    }

    /// The shape of the positions of the rarer bit.
    pub fn sparse_shape(self) -> Shape {
        Shape::fitting(self.ones.min(self.len - self.ones), self.len - 1)
    }

    pub fn run_shapes(self) -> [Shape; 2] {
        Runs::fitting(self.len, self.ones, self.runs())
    }

    /// What the encoding takes: exactly, but for [`Tiers`], which may take less.
    pub fn extent(self, encoding: Encoding) -> Extent {
        match encoding {
            Encoding::Constant => Extent::default(),
            Encoding::Plain => Plain::extent(self.len, self.ones),
            Encoding::Ones | Encoding::Zeros => self.sparse_shape().extent(),
            Encoding::Runs => {
                let [starts, ranks] = self.run_shapes();
                starts.extent().plus(ranks.extent())
            }
            Encoding::Table => Table::extent(self.runs() + 2),
            Encoding::Tiers => Tiers::room(self.len, self.ones, self.runs()),
            Encoding::Blocks => Blocks::extent(self.len, self.code_bits),
        }
    }

    fn sparse_format(self) -> Format {
        let encoding = if self.ones <= self.len / 2 {
            Encoding::Ones
        } else {
            Encoding::Zeros
        };
        Format {
            encoding,
            widths: [self.sparse_shape().width as u8, 0],
        }
    }

    /// The format for a region of these bits. Runs as two sequences are so small and so slow that a faster
    /// format replaces them if it is no larger, give or take `allowance` bits, than the usual ones.
    pub fn format(self, allowance: u64) -> Format {
        let cheapest = self.choose().format;
        if cheapest.encoding != Encoding::Runs {
            return cheapest;
        }
        let (runs, sparse) = (self.runs() as u64, size(self.sparse_shape().extent()));
        let usual = [
            runs * WIDE_RUN_BITS,
            runs * NARROW_RUN_BITS + self.len as u64 / BITS_PER_NARROW_HEADER_BIT,
            self.sparse_shape().count.saturating_mul(16) as u64,
            sparse,
            size(self.extent(Encoding::Blocks)),
            self.len as u64,
        ];
        let budget = usual.into_iter().fold(u64::MAX, u64::min);
        if sparse <= budget && self.ones <= self.len / 2 {
            self.sparse_format()
        } else if self.len <= Table::MAX_LEN
            && self.runs() <= Tiers::MAX_RUNS
            && Tiers::likely_bits(self.len, self.ones, self.runs()) <= budget + allowance
        {
            Format::of(Encoding::Tiers)
        } else {
            cheapest
        }
    }

    /// The cheapest format for a region of these bits.
    pub fn choose(self) -> Choice {
        if self.ones == 0 || self.ones == self.len {
            return Choice {
                format: Format::of(Encoding::Constant),
                cost: 0,
            };
        }
        let mut best = Choice {
            format: Format::of(Encoding::Plain),
            cost: size(self.extent(Encoding::Plain)),
        };
        let mut consider = |encoding, widths: [u32; 2], cost| {
            if cost < best.cost {
                best = Choice {
                    format: Format {
                        encoding,
                        widths: widths.map(|width| width as u8),
                    },
                    cost,
                };
            }
        };
        let (rare, positions) = (self.sparse_format().encoding, self.sparse_shape());
        consider(
            rare,
            [positions.width, 0],
            surcharged(size(positions.extent()), SPARSE_SURCHARGE),
        );
        let [starts, ranks] = self.run_shapes();
        let runs = size(starts.extent().plus(ranks.extent()));
        consider(
            Encoding::Runs,
            [starts.width, ranks.width],
            surcharged(runs, RUNS_SURCHARGE),
        );
        if self.len <= Blocks::MAX_LEN {
            let headers = Blocks::header_bytes(self.len) as u64 * 8;
            consider(
                Encoding::Blocks,
                [0, 0],
                headers + surcharged(self.code_bits, BLOCKS_SURCHARGE),
            );
        }
        best
    }
}
