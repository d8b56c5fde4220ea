use alloc::vec::Vec;

use super::EliasFano;
use super::query::Asked;
use super::sequence::Shape;
use crate::arch::{Backend, KernelKind, dispatch_to};

/// The conformance suite covers the inputs, on the active kernel.
#[test]
fn every_kernel_gives_the_same_answers() {
    let values = &Vec::from_iter((0..3000u64).map(|k| k * k / 700 + k / 1000 * 100_000));
    let sequence = &EliasFano::new(values.iter().copied()).unwrap();
    for backend in KernelKind::supported().filter_map(Backend::new) {
        dispatch_to!(
            backend,
            |kernel| for (j, &value) in values.iter().enumerate() {
                let above = values.partition_point(|&other| other <= value);
                assert_eq!(sequence.get_on(kernel, Asked::Alone, j), Some(value));
                assert_eq!(
                    sequence.successor_on(kernel, Asked::Alone, value + 1),
                    values.get(above).map(|&next| (above, next))
                );
            }
        );
    }
}

#[test]
fn a_sequence_may_fill_a_good_part_of_the_address_space() {
    assert!(Shape::fitting(usize::MAX / 8, 0).is_some());
    assert!(Shape::fitting(usize::MAX / 2, 0).is_none());
}
