//! Seeded bits of many characters.

use alloc::vec::Vec;

use crate::arch::Portable;
use crate::compressed::build::{Choice, Plan, Source, StatsCounter, write_single_body};
use crate::compressed::encodings::format::Encoding;
use crate::compressed::encodings::runs::BlockCounts;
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

/// The encoding of the single body, or that of each region whose body has any bits.
pub fn encodings(bits: &CompressedBitVec) -> Vec<Encoding> {
    if bits.root.regions > 0 {
        let bodies = bits.directory().rows().filter(|row| row.body_len > 0);
        return bodies.map(|row| row.format.encoding).collect();
    }
    Vec::from_iter((!bits.is_one_run()).then_some(bits.root.format.encoding))
}

/// `encoding` for the first `len` bits of `source`, if it can hold them.
fn choice(source: &Source<'_>, len: usize, encoding: Encoding) -> Option<Choice> {
    let mut stats = StatsCounter::measure(Portable, source.clone().take(len), len);
    stats.run_blocks = BlockCounts::of(Portable, source.clone().take(len));
    let size = encoding.encoded_size(stats)?;
    Some(Choice {
        stats,
        size,
        cost: 0,
    })
}

/// All bits in one encoding, however badly it suits them, if it can hold them.
pub fn forced(bits: &[bool], encoding: Encoding) -> Option<CompressedBitVec> {
    let bits = BitVec::from_iter(bits.iter().copied());
    let source = Source::words(bits.words());
    Some(write_single_body(Portable, &source, choice(&source, bits.len(), encoding)?).unwrap())
}

/// Mixed bits and the constant words after them.
pub struct ForcedRegion {
    pub encoding: Encoding,
    /// Whole words, none of them constant.
    pub body: Vec<bool>,
    pub tail: Vec<bool>,
}

impl ForcedRegion {
    pub fn new(encoding: Encoding, tail_words: usize, random: &mut Random) -> Self {
        let mut body = Vec::new();
        for _ in 0..2 {
            body.extend([false, true]);
            Character::Runs(9.0).append(&mut body, 62, random);
        }
        Self {
            encoding,
            body,
            tail: alloc::vec![random.chance(0.5); 64 * tail_words],
        }
    }
}

/// The bits of `regions`, and a vector that has just those.
pub fn forced_regions(regions: &[ForcedRegion]) -> (Vec<bool>, CompressedBitVec) {
    let mut plan = Plan::default();
    for ForcedRegion {
        encoding,
        body,
        tail,
    } in regions
    {
        let body = BitVec::from_iter(body.iter().copied());
        let choice = choice(&Source::words(body.words()), body.len(), *encoding);
        plan.push(choice.unwrap(), tail.len()).unwrap();
    }
    let bools = Vec::from_iter(
        regions
            .iter()
            .flat_map(|region| region.body.iter().chain(&region.tail))
            .copied(),
    );
    let bits = BitVec::from_iter(bools.iter().copied());
    let source = Source::words(bits.words());
    let whole = StatsCounter::measure(Portable, source.clone().take(bits.len()), bits.len());
    (bools, plan.write(Portable, &source, whole).unwrap())
}
