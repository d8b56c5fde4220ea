//! Sorted integers.

use rand::RngExt;

use super::Random;
use crate::queries::Domain;

/// What an Elias-Fano sequence is built from. There is at least one value.
pub struct Values {
    pub sorted: Vec<u64>,
    pub domain: Domain,
}

impl Values {
    pub fn new(sorted: Vec<u64>) -> Self {
        assert!(sorted.is_sorted(), "the rivals' unchecked calls rely on it");
        let (len, counts) = (sorted.len(), vec![sorted[sorted.len() - 1] as usize + 1]);
        let domain = Domain { len, counts };
        Self { sorted, domain }
    }

    fn from_gaps(len: usize, mut gap: impl FnMut() -> u64) -> Self {
        let mut value = 0;
        let next = |_| {
            value += gap();
            value
        };
        Self::new((0..len).map(next).collect())
    }

    /// Gaps of 0 to 200, so that a few values repeat.
    pub fn uniform(len: usize, random: &mut Random) -> Self {
        Self::from_gaps(len, || random.random_range(0..=200))
    }

    /// Gaps of 1 to 4, but for one in 256 of 2^6 to 2^18.
    pub fn clustered(len: usize, random: &mut Random) -> Self {
        Self::from_gaps(len, || match random.random::<u8>() {
            0 => random.random_range(6.0..18.0_f64).exp2() as u64,
            byte => u64::from(byte % 4) + 1,
        })
    }
}
