//! The timed loops. Every Rust contestant is inlined into these same few, and `sdsl/driver.cpp`
//! has their twins. Each returns the wrapping sum of the answers.
#![allow(unsafe_code)]

use std::hint::black_box;
use std::time::Instant;

/// Queries in one batch call: enough to fill a pipeline, few enough that the answers stay in L1.
pub const BATCH: usize = 1024;

/// The outcome of one loop.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Timed {
    /// How long it took.
    pub nanos: u64,
    /// The wrapping sum of its answers.
    pub checksum: usize,
}

pub fn stopwatch<T>(work: impl FnOnce() -> T) -> (T, u64) {
    let start = Instant::now();
    let result = black_box(work());
    // A coarse clock may not have ticked.
    (result, (start.elapsed().as_nanos() as u64).max(1))
}

pub fn timed(work: impl FnOnce() -> usize) -> Timed {
    let (checksum, nanos) = stopwatch(work);
    Timed { nanos, checksum }
}

/// Makes the compiler produce each answer in a register, at no cost. Otherwise it would turn the
/// simplest contestants' loops into vector gathers, which no caller with real work would get.
#[inline(always)]
fn opaque(mut answer: usize) -> usize {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the template is a comment, so nothing is executed.
    unsafe {
        std::arch::asm!("/* {0} */", inout(reg) answer, options(pure, nomem, nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    {
        answer = black_box(answer);
    }
    answer
}

#[inline(never)]
pub fn independent<S, const N: usize>(
    structure: &S,
    queries: &[[usize; N]],
    answer: impl Fn(&S, [usize; N]) -> usize,
) -> usize {
    let mut sum = 0usize;
    for &query in queries {
        sum = sum.wrapping_add(opaque(answer(structure, query)));
    }
    sum
}

/// Mixes each answer into the next query through a mask that is zero, as only we know.
/// The CPU must wait for the answer, and the queries stay the uniform ones that were drawn.
#[inline(never)]
pub fn dependent<S, const N: usize>(
    structure: &S,
    queries: &[[usize; N]],
    answer: impl Fn(&S, [usize; N]) -> usize,
) -> usize {
    let zero = black_box(0);
    let (mut sum, mut last) = (0usize, 0);
    for &query in queries {
        last = opaque(answer(structure, query.map(|word| word | (last & zero))));
        sum = sum.wrapping_add(last);
    }
    sum
}

/// A batch for a rival that offers a prefetch in place of a batch call.
#[cfg(feature = "field")]
#[inline(never)]
pub fn prefetched<S>(
    structure: &S,
    queries: &[usize],
    prefetch: impl Fn(&S, usize),
    answer: impl Fn(&S, [usize; 1]) -> usize,
) -> usize {
    const AHEAD: usize = 32;
    let ahead = queries.get(AHEAD..).unwrap_or_default();
    let mut sum = 0usize;
    for (&query, &later) in queries.iter().zip(ahead) {
        prefetch(structure, later);
        sum = sum.wrapping_add(opaque(answer(structure, [query])));
    }
    queries[ahead.len()..].iter().fold(sum, |sum, &query| {
        sum.wrapping_add(answer(structure, [query]))
    })
}

#[inline(never)]
pub fn batched<Q, A: Copy + Default>(
    queries: &[Q],
    mut answer_all: impl FnMut(&[Q], &mut [A]),
    value: impl Fn(A) -> usize,
) -> usize {
    let mut buffer = [A::default(); BATCH];
    let mut sum = 0usize;
    for batch in queries.chunks(BATCH) {
        let answers = &mut buffer[..batch.len()];
        answer_all(batch, answers);
        sum = answers
            .iter()
            .fold(sum, |sum, &answer| sum.wrapping_add(value(answer)));
    }
    sum
}

#[inline(never)]
pub fn iterated(answers: impl Iterator<Item = usize>) -> usize {
    let mut sum = 0usize;
    for answer in answers {
        sum = sum.wrapping_add(opaque(answer));
    }
    sum
}
