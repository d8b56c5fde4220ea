use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::bits::Lines;
use crate::storage::{Buffer, memory};
use crate::{BitVec, Error, RankSelect};

pub fn levels<B: RankSelect + From<BitVec>, T: Copy + Into<u64>>(symbols: &[T]) -> Vec<B> {
    let len = BitVec::assert_len(symbols.len() as u64);
    let used_bits = symbols.iter().fold(0, |used, &symbol| used | symbol.into());
    let count = u64::BITS - used_bits.leading_zeros();
    let mut levels = Vec::with_capacity(count as usize);
    let (mut current, mut next) = (symbols.to_vec(), symbols.to_vec());
    for shift in (0..count).rev() {
        let bit_of = |symbol: T| symbol.into() >> shift & 1;
        let mut words = Vec::with_capacity(Lines::capacity_for(len));
        words.extend(current.chunks(64).map(|chunk| {
            chunk
                .iter()
                .rfold(0, |word, &symbol| word << 1 | bit_of(symbol))
        }));
        let level =
            B::from(BitVec::from_words(words, len).expect("there is a bit for each symbol"));
        if shift > 0 {
            let (zeros, mut ones_seen) = (level.count_zeros(), 0);
            for (index, &symbol) in current.iter().enumerate() {
                let bit = bit_of(symbol) == 1;
                next[select_unpredictable(bit, zeros + ones_seen, index - ones_seen)] = symbol;
                ones_seen += usize::from(bit);
            }
            core::mem::swap(&mut current, &mut next);
        }
        levels.push(level);
    }
    levels
}

/// Whether the table of starts is worth its space: always for bytes, where it takes 2 KiB, and
/// otherwise if it adds at most 1/128 to the levels.
pub fn has_starts(levels: usize, len: usize) -> bool {
    levels <= 8
        || (levels <= 24 && 64 << levels <= (len as u64 / 128).saturating_mul(levels as u64))
}

/// Where each symbol starts below the last level, by its reversed bits, and then `len`.
pub fn starts<B: RankSelect>(levels: &[B], len: usize) -> Result<Buffer<u64>, Error> {
    if !has_starts(levels.len(), len) {
        return Ok(Vec::new().into());
    }
    let mut starts = memory::zeroed((1 << levels.len()) + 1, 0)?;
    for (depth, level) in levels.iter().enumerate() {
        let (zeros, ones) = starts.split_at_mut(1 << depth);
        for (if_zero, if_one) in zeros.iter_mut().zip(ones) {
            let rank = level.rank1(*if_zero as usize);
            *if_one = (level.count_zeros() + rank) as u64;
            *if_zero -= rank as u64;
        }
    }
    starts[1 << levels.len()] = len as u64;
    Ok(starts.into())
}
