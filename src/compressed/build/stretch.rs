//! The input of a build: words, with constant stretches taken whole.

/// One word, or several that are all zeros or all ones. Bits past the end of the vector are zeros.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub word: u64,
    pub repeats: usize,
}

#[inline(always)]
pub fn is_constant(word: u64) -> bool {
    word.wrapping_add(1) <= 1
}

/// The stretches of plain words.
#[derive(Clone)]
pub struct Stretches<'a>(pub &'a [u64]);

impl Iterator for Stretches<'_> {
    type Item = Stretch;

    #[inline(always)]
    fn next(&mut self) -> Option<Stretch> {
        let (&word, mut rest) = self.0.split_first()?;
        if is_constant(word) {
            // Four words at a time, so that a short stretch ends without a branch of its own.
            loop {
                let Some(four) = rest.first_chunk::<4>() else {
                    rest = &rest[rest.iter().take_while(|&&next| next == word).count()..];
                    break;
                };
                let same = |k: usize| u32::from(four[k] == word) << k;
                let equal = (same(0) | same(1) | same(2) | same(3)).trailing_ones() as usize;
                if equal < 4 {
                    rest = &rest[equal..];
                    break;
                }
                rest = &rest[4..];
            }
        }
        let repeats = self.0.len() - rest.len();
        self.0 = rest;
        Some(Stretch { word, repeats })
    }
}
