//! Compares a wavelet matrix with a scan of its symbols.

use std::ops::{Bound, RangeBounds};

use fastrand::Rng;
use pareto_bits::{RankSelect, WaveletMatrix};

/// Makes `rounds` random queries of every kind, in and out of range. Every position is read, and
/// ranked and selected under its own symbol.
///
/// # Panics
/// On a wrong answer.
pub fn check_wavelet<B: RankSelect>(matrix: &WaveletMatrix<B>, symbols: &[u64], rounds: usize) {
    let len = symbols.len();
    assert_eq!((matrix.len(), matrix.is_empty()), (len, len == 0));
    assert_eq!((matrix.get(len), matrix.get(usize::MAX)), (None, None));
    let mut seen = std::collections::HashMap::new();
    for (i, &symbol) in symbols.iter().enumerate() {
        let before = seen.entry(symbol).or_insert(0);
        assert_eq!(matrix.get(i), Some(symbol), "get({i})");
        assert_eq!(matrix.rank(symbol, i), *before, "rank({symbol}, {i})");
        assert_eq!(
            matrix.select(symbol, *before),
            Some(i),
            "select({symbol}, {before})"
        );
        *before += 1;
    }

    let mut draw = Draw {
        symbols,
        rng: Rng::with_seed(len as u64),
    };
    let (mut asked, mut positions, mut ranks) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..rounds {
        let (symbol, i) = (draw.symbol(), draw.index(len));
        let found: Vec<usize> = (0..len).filter(|&at| symbols[at] == symbol).collect();
        let rank = found.iter().filter(|&&at| at < i).count();
        assert_eq!(matrix.rank(symbol, i), rank, "rank({symbol}, {i})");
        let j = draw.index(found.len());
        assert_eq!(
            matrix.select(symbol, j),
            found.get(j).copied(),
            "select({symbol}, {j})"
        );
        asked.push(symbol);
        positions.push(i);
        ranks.push(rank);

        let range = draw.bounds(|draw| draw.index(len));
        let values = draw.bounds(Draw::symbol);
        let mut inside: Vec<u64> = (0..len)
            .filter(|at| range.contains(at))
            .map(|at| symbols[at])
            .collect();
        inside.sort_unstable();
        let k = draw.index(inside.len());
        assert_eq!(
            matrix.kth_smallest(range, k),
            inside.get(k).copied(),
            "kth_smallest({range:?}, {k})"
        );
        let count = inside
            .iter()
            .filter(|&symbol| values.contains(symbol))
            .count();
        assert_eq!(
            matrix.count_within(range, values),
            count,
            "count_within({range:?}, {values:?})"
        );
        let next = inside.iter().copied().find(|&found| found >= symbol);
        let previous = inside.iter().copied().rfind(|&found| found <= symbol);
        assert_eq!(
            (
                matrix.next_value(range, symbol),
                matrix.prev_value(range, symbol)
            ),
            (next, previous),
            "next_value and prev_value({range:?}, {symbol})"
        );
        let counts = inside
            .chunk_by(u64::eq)
            .map(|equal| (equal[0], equal.len()));
        // Each costs a walk down the levels, so only one round lists them all.
        let listed = if asked.len() == 1 { usize::MAX } else { 6 };
        assert!(
            matrix
                .value_counts(range)
                .take(listed)
                .eq(counts.take(listed)),
            "value_counts({range:?})"
        );
    }
    let mut out = vec![usize::MAX; rounds];
    matrix.rank_batch(&asked, &positions, &mut out);
    assert_eq!(out, ranks, "rank_batch({asked:?}, {positions:?})");
}

/// Random arguments that favour the edges.
struct Draw<'a> {
    symbols: &'a [u64],
    rng: Rng,
}

impl Draw<'_> {
    fn index(&mut self, end: usize) -> usize {
        let edges = [0, end.saturating_sub(1), end, end + 1, usize::MAX];
        edges
            .get(self.rng.usize(..12))
            .copied()
            .unwrap_or_else(|| self.rng.usize(..=end))
    }

    fn symbol(&mut self) -> u64 {
        let present = self.rng.choice(self.symbols).copied().unwrap_or(0);
        let one_bit_off = present ^ 1 << self.rng.u32(..64);
        let others = [
            0,
            u64::MAX,
            present.wrapping_sub(1),
            present.wrapping_add(1),
            one_bit_off,
        ];
        others.get(self.rng.usize(..12)).copied().unwrap_or(present)
    }

    /// Mostly in order, and sometimes not.
    fn bounds<T: Ord>(&mut self, value: impl Fn(&mut Self) -> T) -> (Bound<T>, Bound<T>) {
        let mut ends = [value(self), value(self)];
        if self.rng.u8(..8) > 0 {
            ends.sort_unstable();
        }
        ends.map(|end| match self.rng.u8(..5) {
            0 => Bound::Unbounded,
            1 | 2 => Bound::Included(end),
            _ => Bound::Excluded(end),
        })
        .into()
    }
}
