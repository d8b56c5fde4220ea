//! The Rust contestants. A new one is an adapter, and a line in [`enter`].
//!
//! Adapters translate to one rule: rank counts the ones before a position, and select counts from
//! zero. A missing answer becomes [`NO_ANSWER`], which spoils the checksum.
#![allow(unsafe_code)]

mod baselines;
mod bits;
mod building;
#[cfg(feature = "field")]
mod field;
mod ours;
mod stand_ins;
mod symbols;

use anyhow::Result;
use pareto_bits::lab::{AsPublished, KernelKind};
use pareto_bits::{BlockBitVec, CompressedBitVec, DenseBitVec, FastBitVec, RrrBitVec};
use pareto_bits_samples::Contestant;

use crate::host::Entry;
use crate::inputs::Data;
use crate::loops::Timed;
use crate::queries::{Pass, Queries};

const NO_ANSWER: usize = usize::MAX;

/// A built structure, with its type hidden behind one call for each whole loop.
pub trait Runner {
    fn run(&self, queries: &Queries, pass: Pass) -> Timed;
}

/// A contestant that is ready to run.
pub struct Entrant {
    pub entry: Entry,
    pub runner: Box<dyn Runner>,
    /// Builds it once more, and gives the time.
    pub rebuild: Box<dyn Fn() -> u64>,
}

/// The entrant, or why this program cannot run it.
pub type Entered = Result<Entrant, String>;

pub fn enter(contestant: Contestant, data: &Data) -> Entered {
    use Contestant::*;
    match (contestant, data) {
        (BlockPublished, Data::Bits(bits)) => ours::published::<AsPublished<BlockBitVec>>(bits),
        (FastPublished | FastTwin, Data::Bits(bits)) => {
            ours::published::<AsPublished<FastBitVec>>(bits)
        }
        (RrrPublished, Data::Bits(bits)) => ours::published::<AsPublished<RrrBitVec>>(bits),
        (Block, Data::Bits(bits)) => ours::tuned::<BlockBitVec>(bits),
        (Fast, Data::Bits(bits)) => ours::tuned::<FastBitVec>(bits),
        (Rrr, Data::Bits(bits)) => ours::tuned::<RrrBitVec>(bits),
        (Dense, Data::Bits(bits)) => ours::tuned::<DenseBitVec>(bits),
        (Compressed, Data::Bits(bits)) => ours::tuned::<CompressedBitVec>(bits),
        (DensePortable, Data::Bits(bits)) => ours::forced(bits, KernelKind::Portable),
        (DensePopcnt, Data::Bits(bits)) => ours::forced(bits, KernelKind::Popcnt),
        (DenseAvx2, Data::Bits(bits)) => ours::forced(bits, KernelKind::Avx2),
        (DenseAvx512, Data::Bits(bits)) => ours::forced(bits, KernelKind::Avx512),
        (DenseNeon, Data::Bits(bits)) => ours::forced(bits, KernelKind::Neon),
        (WordRead, Data::Bits(bits)) => baselines::word_read(bits),
        (WordCopy, Data::Bits(bits)) => baselines::word_copy(bits),
        (SucdsRank9Sel, Data::Bits(bits)) => stand_ins::rank9sel(bits),
        (SucdsDArray, Data::Bits(bits)) => stand_ins::darray(bits),
        (SucdsSArray, Data::Bits(bits)) => stand_ins::sarray(bits),
        (Succinct, Data::Bits(bits)) => stand_ins::succinct(bits),
        (WaveletDense, Data::Symbols(symbols)) => ours::wavelet::<DenseBitVec>(symbols),
        #[cfg(feature = "field")]
        _ => field::enter(contestant, data),
        #[cfg(not(feature = "field"))]
        _ => Err("pareto-bits-measure was built without the feature `field`".to_owned()),
    }
}

/// The rival crates in this program, as the manifest pins them.
pub fn rival_versions() -> String {
    let mut rivals = vec!["sucds 0.11.0", "succinct 0.5.2"];
    if cfg!(feature = "field") {
        rivals.extend([
            "bitm 0.6.0",
            "genedex 0.2.2",
            "quadrank 0.2.0",
            "qwt 0.4.0",
            "roaring 0.12.0",
            "rsdict 0.0.8",
            "sux 0.15.4",
            "vers-vecs 1.10.2",
        ]);
    }
    rivals.join("; ")
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_recorded_versions_are_the_pinned_ones() {
        let manifest = include_str!("../../Cargo.toml");
        for rival in super::rival_versions().split("; ") {
            let (name, version) = rival.split_once(' ').unwrap();
            let after_name = manifest
                .split_once(&format!("\n{name} = "))
                .or(manifest.split_once(&format!(".{name}]\n")));
            let line = after_name.unwrap().1.lines().next().unwrap();
            assert!(line.contains(&format!("\"={version}\"")), "{rival}: {line}");
        }
    }
}
