//! Every query of every bit vector, in each form and on each kernel.

use std::io::Write;

use pareto_bits::lab::{CACHED_BITS, Forced, KernelKind};
use pareto_bits::{BitVec, CompressedBitVec, Persist, RankSelect, RrrBitVec, Space, WaveletMatrix};
use pareto_bits_verify::inputs::{clustered, complement, ones_at, skewed, uniform};
use pareto_bits_verify::{Form, Oracle, for_each_structure, subjects};

use crate::{agrees_on_a_sample, agrees_with_a_scan, bit_vec, rng};

#[test]
fn every_supported_kernel_is_forced() {
    let supported: Vec<_> = KernelKind::supported().collect();
    let names: Vec<_> = supported.iter().map(|kernel| kernel.name()).collect();
    let active = KernelKind::active();
    // Written past the test runner's capture, so that every run says it.
    let report = format!(
        "kernels forced: {}; chosen: {}\n",
        names.join(", "),
        active.name()
    );
    std::io::stderr().write_all(report.as_bytes()).unwrap();

    assert!(supported.contains(&KernelKind::Portable) && supported.contains(&active));
    for_each_structure!(|T| for kernel in KernelKind::ALL {
        let form = (T::KIND, Form::Forced(kernel));
        let listed = subjects()
            .iter()
            .any(|subject| (subject.kind, subject.form) == form);
        assert_eq!(listed, supported.contains(&kernel));
        assert_eq!(Forced::<T>::build(BitVec::new(), kernel).is_some(), listed);
    });
}

#[test]
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
fn arm64_chooses_neon() {
    assert_eq!(KernelKind::active(), KernelKind::Neon);
}

#[test]
#[cfg(target_arch = "x86_64")]
fn x86_offers_the_kernels_that_the_cpu_has() {
    use std::is_x86_feature_detected as has;

    let avx512 = has!("avx512vpopcntdq") && has!("avx512bw") && has!("avx512vl");
    assert_eq!(KernelKind::Avx512.is_supported(), avx512);
    assert_eq!(
        KernelKind::Avx2.is_supported(),
        has!("avx2") && has!("bmi2")
    );
    assert_eq!(
        KernelKind::Popcnt.is_supported(),
        has!("popcnt") && has!("sse4.1")
    );
    assert_eq!(
        KernelKind::active() == KernelKind::Portable,
        !KernelKind::Popcnt.is_supported()
    );
}

#[test]
fn every_vector_of_up_to_six_bits() {
    for len in 0..=6 {
        for pattern in 0..1 << len {
            agrees_with_a_scan(&Vec::from_iter((0..len).map(|i| pattern >> i & 1 == 1)));
        }
    }
}

#[test]
fn every_length_up_to_a_line_and_a_word() {
    let bits = uniform(577, 0.5, &mut rng());
    for len in 0..=bits.len() {
        let oracle = Oracle::sampled(&bits[..len], &[], 4, &mut rng());
        crate::all_pass(subjects(), &oracle);
    }
}

#[test]
fn random_bits_at_every_density() {
    for density in [0.002, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 0.998] {
        let bits = uniform(140_001, density, &mut rng());
        agrees_with_a_scan(&bits[..4500]);
        agrees_on_a_sample(&bits, &[65_536, 131_072]);
    }
}

/// One vector that holds each of RRR's blocks, at every alignment of the stream of offsets.
#[test]
fn every_pattern_of_fifteen_bits_decodes() {
    let blocks = (0..1 << 15).flat_map(|pattern| (0..15).map(move |i| pattern >> i & 1 == 1));
    let bits: Vec<bool> = blocks.collect();
    let structure = RrrBitVec::from(bit_vec(&bits));
    assert!(structure.ones().eq((0..bits.len()).filter(|&i| bits[i])));
}

/// Batches fetch ahead only above this length.
#[test]
fn vectors_too_long_for_the_cache() {
    let len = CACHED_BITS + 4099;
    agrees_on_a_sample(&skewed(len, 300_000, &mut rng()), &[CACHED_BITS]);
    agrees_on_a_sample(&clustered(len, 20_000, 6, &mut rng()), &[CACHED_BITS]);
}

fn varied_inputs() -> [Vec<bool>; 5] {
    let sparse = ones_at([0, 4095, 69_999], 70_000);
    [
        vec![],
        vec![true],
        skewed(150_000, 9000, &mut rng()),
        complement(&sparse),
        sparse,
    ]
}

#[test]
fn every_kernel_builds_the_same_bytes() {
    for bits in varied_inputs().map(|bits| bit_vec(&bits)) {
        for_each_structure!(|T| for kernel in KernelKind::supported() {
            let forced = Forced::<T>::build(bits.clone(), kernel).unwrap();
            let same = forced.structure().to_bytes() == T::from(bits.clone()).to_bytes();
            assert!(same, "{} on {kernel:?}", T::KIND);
        });
    }
}

/// A user's own structure, with only the methods that the trait requires.
pub struct Minimal(pub CompressedBitVec);

impl RankSelect for Minimal {
    fn len(&self) -> usize {
        self.0.len()
    }
    fn count_ones(&self) -> usize {
        self.0.count_ones()
    }
    fn get(&self, i: usize) -> Option<bool> {
        self.0.get(i)
    }
    fn rank1(&self, i: usize) -> usize {
        self.0.rank1(i)
    }
    fn select1(&self, j: usize) -> Option<usize> {
        self.0.select1(j)
    }
    fn select0(&self, j: usize) -> Option<usize> {
        self.0.select0(j)
    }
    fn space(&self) -> Space {
        self.0.space()
    }
}

impl From<BitVec> for Minimal {
    fn from(bits: BitVec) -> Self {
        Self(bits.into())
    }
}

#[test]
fn the_provided_methods_agree_with_a_scan() {
    for len in [0, 1, 700] {
        let oracle = Oracle::complete(&uniform(len, 0.3, &mut rng()));
        oracle.check(&Minimal::from(oracle.bits())).unwrap();
    }
    let symbols = [5, 0, 5, 900, 1];
    pareto_bits_verify::check_wavelet(
        &WaveletMatrix::<Minimal>::from_slice(&symbols),
        &symbols,
        100,
    );
}
