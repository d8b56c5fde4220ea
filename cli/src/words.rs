//! Turns runs of ones into plain bits, a word at a time.

use std::ops::Range;

/// The words that hold `len` bits. The runs increase, and end within the length.
pub fn words(runs: impl Iterator<Item = Range<usize>>, len: usize) -> impl Iterator<Item = u64> {
    let mut runs = runs.peekable();
    (0..len).step_by(64).map(move |start| {
        let end = start.saturating_add(64);
        let mut word = 0;
        while let Some(run) = runs.peek().filter(|run| run.start < end) {
            let (first, last) = (
                run.start.saturating_sub(start),
                run.end.min(end) - 1 - start,
            );
            word |= (u64::MAX << first) & (u64::MAX >> (63 - last));
            if run.end > end {
                break;
            }
            runs.next();
        }
        word
    })
}
