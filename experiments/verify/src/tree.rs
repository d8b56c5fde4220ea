//! Compares a wavelet tree with a scan of its bytes.

use fastrand::Rng;
use pareto_bits::WaveletTree;

/// Reads every position, and ranks and selects it under its own byte. Then makes `rounds` random queries
/// of every kind, in and out of range, one at a time and as batches.
///
/// # Panics
/// On a wrong answer.
pub fn check_tree(tree: &WaveletTree, bytes: &[u8], rounds: usize) {
    let len = bytes.len();
    assert_eq!((tree.len(), tree.is_empty()), (len, len == 0));
    let mut places = vec![Vec::new(); 256];
    for (i, &byte) in bytes.iter().enumerate() {
        let earlier = &mut places[usize::from(byte)];
        let before = earlier.len();
        assert_eq!(tree.get(i), Some(byte), "get({i})");
        assert_eq!(tree.rank(byte, i), before, "rank({byte}, {i})");
        assert_eq!(
            tree.select(byte, before),
            Some(i),
            "select({byte}, {before})"
        );
        earlier.push(i);
    }
    let places_of = |byte: u8| &places[usize::from(byte)];

    let rng = &mut Rng::with_seed(len as u64);
    let asked = Vec::from_iter((0..rounds).map(|_| match rng.choice(bytes) {
        Some(&present) if rng.u8(..4) > 0 => present,
        _ => rng.u8(..),
    }));
    let positions = Vec::from_iter((0..rounds).map(|_| up_to_and_past(len, rng)));
    let ranks = Vec::from_iter(
        asked
            .iter()
            .map(|&byte| up_to_and_past(places_of(byte).len(), rng)),
    );
    let (mut got, mut ranked) = (vec![Some(1); rounds], vec![usize::MAX; rounds]);
    let mut selected = vec![Some(usize::MAX); rounds];
    tree.get_batch(&positions, &mut got);
    tree.rank_batch(&asked, &positions, &mut ranked);
    tree.select_batch(&asked, &ranks, &mut selected);
    for k in 0..rounds {
        let (byte, i, j) = (asked[k], positions[k], ranks[k]);
        let rank = places_of(byte).partition_point(|&at| at < i);
        let position = places_of(byte).get(j).copied();
        assert_eq!(
            [tree.get(i), got[k]],
            [bytes.get(i).copied(); 2],
            "get({i})"
        );
        assert_eq!(
            [tree.rank(byte, i), ranked[k]],
            [rank; 2],
            "rank({byte}, {i})"
        );
        assert_eq!(
            [tree.select(byte, j), selected[k]],
            [position; 2],
            "select({byte}, {j})"
        );
    }
}

/// A random number that favours the edges.
pub(crate) fn up_to_and_past(end: usize, rng: &mut Rng) -> usize {
    let edges = [0, end.saturating_sub(1), end, end + 1, usize::MAX];
    let edge = edges.get(rng.usize(..20)).copied();
    edge.unwrap_or_else(|| rng.usize(..=end))
}
