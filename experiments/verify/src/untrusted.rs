//! Opens arbitrary bytes as a file, and queries whatever is accepted.

use fastrand::Rng;
use pareto_bits::{BitVec, EliasFano, Persist, RankSelect, WaveletMatrix};

use crate::inputs::{clustered, skewed, uniform};
use crate::{Answers, Oracle, Query, check_elias_fano, check_wavelet};

/// A few bytes can describe far more bits than a scan can visit.
const LONGEST_SCAN: usize = 1 << 15;

/// Small files of a `T` and of wavelet matrices over it, to be damaged. They are varied enough to draw
/// out the encodings of a compressed vector.
pub fn valid_files<T: Persist + RankSelect + From<BitVec>>() -> Vec<Vec<u8>> {
    let rng = &mut Rng::with_seed(1);
    let mut inputs =
        Vec::from([0.0, 0.004, 0.03, 0.2, 0.5, 0.99].map(|density| uniform(9000, density, rng)));
    inputs.extend([
        clustered(9000, 20, 20, rng),
        clustered(9000, 300, 200, rng),
        skewed(30_000, 9000, rng),
        vec![],
    ]);
    let bit_vectors = inputs
        .into_iter()
        .map(|bits| T::from(BitVec::from_iter(bits)).to_bytes());
    let matrices = [&[5u64, 0, 7, 5, 2][..], &[0; 3], &[300, 1]]
        .map(|symbols| WaveletMatrix::<T>::from_slice(symbols).to_bytes());
    bit_vectors.chain(matrices).collect()
}

/// Small files of Elias-Fano sequences, to be damaged: empty, with and without low bits, and clustered.
pub fn valid_sequence_files() -> Vec<Vec<u8>> {
    let lists: [Vec<u64>; 5] = [
        vec![],
        vec![0, 7, 7, u64::MAX],
        (0..300).map(|k| 1000 + k / 3).collect(),
        (0..300).map(|k| k * k).collect(),
        (0..600).map(|k| (k / 300) << 20 | k).collect(),
    ];
    Vec::from(lists.map(|values| EliasFano::new(values).expect("they are sorted").to_bytes()))
}

/// Whether `file` opens as an Elias-Fano sequence.
///
/// # Panics
/// If what opens contradicts itself.
pub fn open_and_query_sequence(file: &[u8]) -> bool {
    let Ok(sequence) = EliasFano::from_bytes(file) else {
        return false;
    };
    let values = Vec::from_iter(&sequence);
    assert!(values.is_sorted());
    check_elias_fano(&sequence, &values, 64);
    true
}

/// Makes the stated length and both checksums fit the bytes, so that only the checks of the structure
/// stand between a damaged file and its queries.
pub fn reseal(file: &mut Vec<u8>) {
    file.resize(file.len().max(1).next_multiple_of(64), 0);
    let len = file.len() as u64;
    file[16..24].copy_from_slice(&len.to_le_bytes());
    end_with_checksum(&mut file[..32]);
    end_with_checksum(file);
}

/// Sets the last four bytes to the CRC-32 of those before them.
pub fn end_with_checksum(bytes: &mut [u8]) {
    if let Some((covered, checksum)) = bytes.split_last_chunk_mut() {
        *checksum = crc32fast::hash(covered).to_le_bytes();
    }
}

/// Whether `file` opens as a `T`, or as a wavelet matrix over `T`.
///
/// # Panics
/// If what opens contradicts itself.
pub fn open_and_query<T: Persist + RankSelect>(file: &[u8]) -> bool {
    let bits = T::from_bytes(file).map(|bits| {
        query_bits(&bits, bits.len());
        walk_bits(&bits);
    });
    let matrix = WaveletMatrix::<T>::from_bytes(file).map(|matrix| query_matrix(&matrix));
    bits.is_ok() || matrix.is_ok()
}

fn query_bits(structure: &dyn Answers, len: usize) {
    let mut rng = Rng::with_seed(len as u64);
    if len <= LONGEST_SCAN {
        let read = structure.answers(Query::Get, &Vec::from_iter(0..len));
        let bits: Vec<bool> = read.into_iter().map(|bit| bit == Some(1)).collect();
        let oracle = Oracle::sampled(&bits, &[], 64.max(len / 32), &mut rng);
        oracle
            .check(structure)
            .unwrap_or_else(|fault| panic!("{fault}"));
        return;
    }
    let ask = |query, argument| structure.answers(query, &[argument])[0];
    for bit in [false, true] {
        let count = ask(Query::Count(bit), 0).unwrap();
        assert_eq!(ask(Query::Rank(bit), len), Some(count));
        assert_eq!(ask(Query::Select(bit), count), None);
        let random = (0..count.min(64)).map(|_| rng.usize(..count));
        for j in random.chain(count.checked_sub(1)) {
            let at = ask(Query::Select(bit), j).expect("the rank is below the count");
            assert_eq!(ask(Query::Get, at), Some(bit.into()), "get({at})");
            assert_eq!(ask(Query::Rank(bit), at), Some(j), "rank({at})");
            assert_eq!(ask(Query::Next(bit), at), Some(at), "next({at})");
        }
        let first = Vec::from_iter(0..count.min(64));
        assert_eq!(
            structure.answers(Query::Positions(bit), &first),
            structure.answers(Query::SelectBatch(bit), &first)
        );
    }
}

/// The iterators that `Answers` does not ask for, at their ends.
fn walk_bits(bits: &impl RankSelect) {
    let ones = (0..bits.count_ones()).rev().map_while(|j| bits.select1(j));
    assert!(bits.ones_in(..).rev().take(20).eq(ones.take(20)));
    let zeros = (0..bits.count_zeros()).rev().map_while(|j| bits.select0(j));
    assert!(bits.zeros_in(..).rev().take(20).eq(zeros.take(20)));
    let mut end = 0;
    for run in bits.runs().take(20) {
        assert_eq!(bits.next_one(end), Some(run.start));
        end = bits.next_zero(run.start).unwrap_or(bits.len());
        assert_eq!(run.end, end);
    }
}

fn query_matrix<B: RankSelect>(matrix: &WaveletMatrix<B>) {
    let len = matrix.len();
    let symbol_at = |i| matrix.get(i).expect("the position is below the length");
    if len * matrix.levels().max(1) <= LONGEST_SCAN {
        return check_wavelet(matrix, &Vec::from_iter((0..len).map(symbol_at)), 16);
    }
    for i in [0, len / 2, len - 1] {
        let symbol = symbol_at(i);
        assert_eq!(matrix.select(symbol, matrix.rank(symbol, i)), Some(i));
    }
}
