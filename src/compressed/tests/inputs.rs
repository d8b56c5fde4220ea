//! Seeded bits of many characters.

use alloc::vec::Vec;

use crate::arch::Portable;
use crate::compressed::build::partition::{Planned, pieces};
use crate::compressed::build::tally::Tally;
use crate::compressed::build::{Stretch, Stretches, encode};
use crate::compressed::region::{Encoding, Format};
use crate::{BitVec, CompressedBitVec};

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        (self.next() as f64) < probability * u64::MAX as f64
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Character {
    /// Independent bits of this density.
    Even(f64),
    /// Runs of this mean length.
    Runs(f64),
    /// A new character every hundred bits or so.
    Patchy,
    /// Sparse bits with a few solid clusters.
    Clustered,
}

pub const CHARACTERS: [Character; 12] = [
    Character::Even(0.0),
    Character::Even(1.0),
    Character::Even(0.5),
    Character::Even(0.002),
    Character::Even(0.03),
    Character::Even(0.2),
    Character::Even(0.85),
    Character::Even(0.99),
    Character::Runs(12.0),
    Character::Runs(90.0),
    Character::Patchy,
    Character::Clustered,
];

impl Character {
    pub fn append(self, bits: &mut Vec<bool>, len: usize, random: &mut Random) {
        let end = bits.len() + len;
        let mut bit = false;
        while bits.len() < end {
            match self {
                Self::Even(density) => bits.push(random.chance(density)),
                Self::Runs(mean) => {
                    bit ^= random.chance(1.0 / mean);
                    bits.push(bit);
                }
                Self::Patchy => {
                    CHARACTERS[random.below(10)].append(bits, 64 + random.below(128), random)
                }
                Self::Clustered => {
                    Self::Even(0.01).append(bits, random.below(40_000), random);
                    Self::Even(1.0).append(bits, random.below(150), random);
                }
            }
        }
        bits.truncate(end);
    }

    pub fn bits(self, len: usize, seed: u64) -> Vec<bool> {
        let mut bits = Vec::new();
        self.append(&mut bits, len, &mut Random(seed));
        bits
    }
}

/// Stretches of random characters and of lengths up to `longest`.
pub fn mixture(stretches: usize, longest: usize, seed: u64) -> Vec<bool> {
    let (mut bits, random) = (Vec::new(), &mut Random(seed));
    for _ in 0..stretches {
        CHARACTERS[random.below(CHARACTERS.len())].append(
            &mut bits,
            1 + random.below(longest),
            random,
        );
    }
    bits
}

pub fn compress(bits: &[bool]) -> CompressedBitVec {
    bits.iter().copied().collect::<BitVec>().into()
}

pub fn positions(bits: &[bool], bit: bool) -> Vec<usize> {
    (0..bits.len()).filter(|&i| bits[i] == bit).collect()
}

pub fn encodings(bits: &CompressedBitVec) -> Vec<Encoding> {
    (0..bits.regions.count())
        .map(|index| bits.regions.get(index).format.encoding)
        .collect()
}

/// The formats that can hold any bits.
pub const FORMATS: [fn(Tally) -> Format; 6] = [
    |_| Format::of(Encoding::Plain),
    |tally| tally.sparse_format(false),
    |tally| tally.sparse_format(true),
    Tally::runs_format,
    |_| Format::of(Encoding::Table),
    |_| Format::of(Encoding::Blocks),
];

/// Regions of `region_len` bits, a multiple of 64, whose formats `format_of` picks by their index.
pub fn forced(
    bits: &[bool],
    region_len: usize,
    format_of: impl Fn(usize, Tally) -> Format,
) -> CompressedBitVec {
    let plan: Vec<Planned> = bits
        .chunks(region_len)
        .enumerate()
        .map(|(index, bits)| {
            let bits: BitVec = bits.iter().copied().collect();
            let tally = pieces(Stretches(bits.words()), bits.len())
                .into_iter()
                .reduce(Tally::then)
                .unwrap();
            Planned {
                tally,
                format: format_of(index, tally),
            }
        })
        .collect();
    let bits: BitVec = bits.iter().copied().collect();
    encode(
        Portable,
        bits.words()
            .iter()
            .map(|&word| Stretch { word, repeats: 1 }),
        &plan,
    )
    .unwrap()
}
