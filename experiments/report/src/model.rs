//! What theory predicts for independent random bits.

const RRR_BLOCK_BITS: u32 = 15;

/// The zeroth-order entropy H0, in bits per bit.
pub fn entropy(density: f64) -> f64 {
    let term = |p: f64| if p > 0.0 { -p * p.log2() } else { 0.0 };
    term(density) + term(1.0 - density)
}

/// The expected size of RRR's offsets by the paper's binomial model, in bits per bit.
pub fn rrr_offsets(density: f64) -> f64 {
    let (mut blocks_in_class, mut expected) = (1_u32, 0.0);
    for class in 0..=RRR_BLOCK_BITS {
        let zeros = RRR_BLOCK_BITS - class;
        let chance = f64::from(blocks_in_class)
            * density.powi(class as i32)
            * (1.0 - density).powi(zeros as i32);
        expected += chance * f64::from(blocks_in_class.next_power_of_two().ilog2());
        blocks_in_class = blocks_in_class * zeros / (class + 1);
    }
    expected / f64::from(RRR_BLOCK_BITS)
}

/// The offsets, 4 bits per block, 128 bits per superblock, and 32 bits for every 256th one.
pub fn rrr_total(density: f64) -> f64 {
    rrr_offsets(density) + 4.0 / 15.0 + 128.0 / 240.0 + density * 32.0 / 256.0
}

/// The superblocks of 240 bits that 256 ones span.
pub fn rrr_candidate_superblocks(density: f64) -> f64 {
    256.0 / (240.0 * density)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_models_give_the_papers_figures() {
        assert!((rrr_offsets(0.5) * 15.0 - 12.49).abs() < 0.005);
        assert!((rrr_offsets(0.01) * 15.0 - 0.59).abs() < 0.005);
        assert!((rrr_total(0.5) - 1.6954).abs() < 0.001);
        assert!((rrr_candidate_superblocks(0.01) - 106.7).abs() < 0.05);
    }

    #[test]
    fn entropy_is_defined_at_both_ends() {
        assert_eq!([0.0, 0.5, 1.0].map(entropy), [0.0, 1.0, 0.0]);
        assert!((entropy(0.01) - 0.0808).abs() < 1e-4);
    }
}
