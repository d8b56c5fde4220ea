//! The library's own files.

use std::io::Read;

use pareto_bits::{
    BitVec, BlockBitVec, CompressedBitVec, DenseBitVec, FastBitVec, Kind, Persist, RankSelect,
    RapidBitVec, RrrBitVec,
};

use super::{Peeked, expect_end};
use crate::Error;
use crate::sink::Ones;

const MAGIC: &[u8] = b"\x89PBITS\r\n";
/// The header of any index is shorter than this.
const HEAD_BYTES: usize = 4096;

pub(super) fn is_one(head: &[u8]) -> bool {
    head.starts_with(MAGIC)
}

/// Holds the whole index in memory, since it is checked before it is believed.
pub(super) fn read(input: &mut dyn Read, ones: &mut Ones<'_>) -> Result<(), Error> {
    let input = Peeked::new(input, HEAD_BYTES)?;
    match Kind::of_bytes(input.head()).map_err(describe)? {
        Kind::Dense => copy_words(load::<DenseBitVec>(input)?.into(), ones),
        Kind::Rapid => copy_words(load::<RapidBitVec>(input)?.into(), ones),
        Kind::Block => copy_words(load::<BlockBitVec>(input)?.into(), ones),
        Kind::Fast => copy_words(load::<FastBitVec>(input)?.into(), ones),
        Kind::Rrr => copy_words(load::<RrrBitVec>(input)?.into(), ones),
        Kind::Compressed => {
            let bits = load::<CompressedBitVec>(input)?;
            ones.reach(bits.len() as u128)?;
            bits.runs()
                .try_for_each(|run| ones.insert_run(run.start as u64, run.end as u64 - 1))
        }
        other => Err(Error::Malformed(format!(
            "is an index of the kind `{other}`, which is no bit vector"
        ))),
    }
}

fn load<B: Persist>(mut input: impl Read) -> Result<B, Error> {
    let bits = B::read_from(&mut input).map_err(describe)?;
    expect_end(input, "index").map(|()| bits)
}

fn copy_words(bits: BitVec, ones: &mut Ones<'_>) -> Result<(), Error> {
    ones.reach(bits.len() as u128)?;
    (0..)
        .zip(bits.words())
        .try_for_each(|(index, &word)| ones.insert_word(index, word))
}

fn describe(error: pareto_bits::Error) -> Error {
    match error {
        pareto_bits::Error::Io(error) => error.into(),
        other => Error::Malformed(other.to_string()),
    }
}
