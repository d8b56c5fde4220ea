//! Compares an Elias-Fano sequence with a search of a plain list.

use fastrand::Rng;
use pareto_bits::EliasFano;

/// Asks every query at about `probes` values and beside them, at both ends, and out of range.
///
/// # Panics
/// At the first wrong answer.
pub fn check_elias_fano(sequence: &EliasFano, values: &[u64], probes: usize) {
    let len = values.len();
    assert_eq!((sequence.len(), sequence.is_empty()), (len, len == 0));
    assert!(sequence.iter().eq(values.iter().copied()));

    let mut rng = Rng::with_seed(len as u64);
    let mut indexes = if len <= probes {
        Vec::from_iter(0..len)
    } else {
        Vec::from_iter((0..probes).map(|_| rng.usize(..len)).chain([0, len - 1]))
    };
    let mut targets = vec![0, 1, u64::MAX - 1, u64::MAX];
    for &j in &indexes {
        let (value, next) = (values[j], values.get(j + 1).map_or(u64::MAX, |&next| next));
        targets.extend([
            value.wrapping_sub(1),
            value,
            value.wrapping_add(1),
            rng.u64(value..=next),
        ]);
    }
    indexes.extend([len, len + 1, usize::MAX]);

    let mut got = vec![Some(1); indexes.len()];
    sequence.get_batch(&indexes, &mut got);
    for (&j, batched) in indexes.iter().zip(got) {
        let expected = values.get(j).copied();
        assert_eq!(
            [sequence.get(j), batched, sequence.iter().nth(j)],
            [expected; 3],
            "get({j})"
        );
    }

    let at = |j: usize| Some((j, *values.get(j)?));
    let mut found = vec![Some((1, 1)); targets.len()];
    sequence.successor_batch(&targets, &mut found);
    for (&x, batched) in targets.iter().zip(found) {
        let below = values.partition_point(|&value| value < x);
        let through = values.partition_point(|&value| value <= x);
        assert_eq!(sequence.rank(x), below, "rank({x})");
        assert_eq!(
            [sequence.successor(x), batched],
            [at(below); 2],
            "successor({x})"
        );
        assert_eq!(
            sequence.predecessor(x),
            at(through.wrapping_sub(1)),
            "predecessor({x})"
        );
        let mut rest = sequence.iter();
        rest.advance_to(x);
        assert_eq!(rest.len(), len - below, "advance_to({x})");
        assert!(
            rest.take(3).eq(values[below..].iter().copied().take(3)),
            "advance_to({x})"
        );
    }
}
