//! What each encoding would cost for some bits, and which to choose.

use crate::compressed::encodings::Extent;
use crate::compressed::encodings::blocks::Blocks;
use crate::compressed::encodings::plain::Plain;

use crate::compressed::encodings::placement::Shape;
use crate::compressed::encodings::table::Table;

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
const RUNS_SURCHARGE: u64 = 4;
const BLOCKS_SURCHARGE: u64 = 9;

/// A table may exceed 1.2 times the customary size by this: 1 KiB, less what an empty vector takes.
const TABLE_ALLOWANCE: u64 = 8 * (1024 - 256);

/// The bits that an extent takes, with the index of the dense array.
fn size(extent: Extent) -> u64 {
    let dense = extent.dense_bits.saturating_add(extent.dense_bits / 26);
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
    pub fn sparse_shape(self, sampled: bool) -> Shape {
        Shape::fitting(self.ones.min(self.len - self.ones), self.len - 1, sampled)
    }

    /// The shapes of the starts of the runs, and of the ranks there.
    pub fn run_shapes(self) -> [Shape; 2] {
        [
            Shape::fitting(self.runs(), self.len - 1, true),
            Shape::fitting(self.runs() + 1, self.ones, true),
        ]
    }

    pub fn extent(self, format: Format) -> Extent {
        match format.encoding {
            Encoding::Constant => Extent::default(),
            Encoding::Plain => Plain::extent(self.len, self.ones),
            Encoding::Ones | Encoding::Zeros => self.sparse_shape(format.is_sampled()).extent(),
            Encoding::Runs => {
                let [starts, ranks] = self.run_shapes();
                starts.extent().plus(ranks.extent())
            }
            Encoding::Table => Table::extent(self.runs() + 2),

            Encoding::Blocks => Blocks::extent(self.len, self.code_bits),
        }
    }

    pub fn sparse_format(self, sampled: bool) -> Format {
        let encoding = if self.ones <= self.len / 2 {
            Encoding::Ones
        } else {
            Encoding::Zeros
        };
        Format {
            encoding,
            widths: [self.sparse_shape(sampled).width as u8, sampled.into()],
        }
    }

    pub fn runs_format(self) -> Format {
        Format {
            encoding: Encoding::Runs,
            widths: self.run_shapes().map(|shape| shape.width as u8),
        }
    }

    /// The bits that a format takes.
    pub fn size(self, format: Format) -> u64 {
        size(self.extent(format))
    }

    pub fn plain_cost(self) -> u64 {
        size(Plain::extent(self.len, self.ones))
    }

    fn blocks_cost(self) -> u64 {
        Blocks::header_bytes(self.len) as u64 * 8 + surcharged(self.code_bits, BLOCKS_SURCHARGE)
    }

    /// An estimate of the least that these bits take in any customary form.
    fn customary_bits(self) -> u64 {
        let runs = self.runs() as u64;
        let sizes = [
            // Two 16-bit numbers a run, or two bytes a run in blocks of 256 bits with 20-bit headers.
            32 * runs,
            16 * runs + self.len as u64 / 13,
            // One 16-bit number a position, or Elias-Fano with an eighth more for its index.
            16 * self.ones.min(u32::MAX as usize) as u64,
            surcharged(
                size(Shape::fitting(self.ones, self.len - 1, false).extent()),
                8,
            ),
            size(Blocks::extent(self.len, self.code_bits)),
            self.len as u64,
        ];
        sizes.into_iter().fold(u64::MAX, u64::min)
    }

    /// Whether a whole vector of these bits has so few runs that the fastest form of them is affordable.
    pub fn suits_table(self) -> bool {
        let bits = size(Table::extent(self.runs() + 2));
        self.len <= Table::MAX_LEN
            && bits < self.len as u64
            && bits <= self.customary_bits() * 6 / 5 + TABLE_ALLOWANCE
    }

    /// The format for a region of these bits: the cheapest, or a faster one where there is room for it.
    pub fn format(self) -> Format {
        let cheapest = self.choose().format;
        let sampled = size(self.sparse_shape(true).extent());
        match cheapest.encoding {
            Encoding::Ones | Encoding::Zeros => {
                self.sparse_format(sampled <= self.blocks_cost().min(self.plain_cost()))
            }
            Encoding::Runs if self.ones <= self.len / 2 && sampled <= self.customary_bits() => {
                self.sparse_format(true)
            }
            _ => cheapest,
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
        let (positions, runs) = (self.sparse_format(false), self.runs_format());
        let blocks = if self.len <= Blocks::MAX_LEN {
            self.blocks_cost()
        } else {
            u64::MAX
        };
        let plain = Choice {
            format: Format::of(Encoding::Plain),
            cost: self.plain_cost(),
        };
        [
            Choice {
                format: positions,
                cost: surcharged(self.size(positions), SPARSE_SURCHARGE),
            },
            Choice {
                format: runs,
                cost: surcharged(self.size(runs), RUNS_SURCHARGE),
            },
            Choice {
                format: Format::of(Encoding::Blocks),
                cost: blocks,
            },
        ]
        .into_iter()
        .fold(
            plain,
            |best, next| if next.cost < best.cost { next } else { best },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_are_reckoned_in_the_smaller_customary_form() {
        let customary = |len: usize, runs: usize| {
            let tally = Tally {
                len,
                ones: len / 2,
                rises: runs,
                code_bits: 24 * runs as u64,
                continues: false,
            };
            tally.customary_bits()
        };
        assert_eq!(customary(1_300_000, 100), 3_200);
        assert_eq!(customary(1_300_000, 10_000), 260_000);
    }
}
