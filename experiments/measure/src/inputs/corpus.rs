//! Texts to be searched.

use anyhow::{Result, ensure};
use rand::RngExt;

use super::Random;
use crate::queries::{Domain, EXTRACT_LEN};

/// What an FM-index is built from.
pub struct Corpus {
    pub bytes: Vec<u8>,
    pub domain: Domain,
}

impl Corpus {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let len = bytes.len();
        ensure!(len >= EXTRACT_LEN, "it is shorter than {EXTRACT_LEN} bytes");
        let counts = Vec::new();
        Ok(Self {
            bytes,
            domain: Domain { len, counts },
        })
    }

    /// The bytes that occur, in ascending order.
    pub fn alphabet(&self) -> Vec<u8> {
        let counts = super::text::histogram(&self.bytes);
        let occurs = |&byte: &u8| counts[usize::from(byte)] > 0;
        (0..=u8::MAX).filter(occurs).collect()
    }
}

/// Independent letters of DNA.
pub fn made_up_dna(len: usize, random: &mut Random) -> Vec<u8> {
    (0..len)
        .map(|_| b"ACGT"[random.random_range(0..4)])
        .collect()
}

/// Words of a made-up language. As in a real one, a few letters and a few words are the commonest.
pub fn made_up_words(len: usize, random: &mut Random) -> Vec<u8> {
    const WORDS: usize = 1 << 16;
    let mut favouring_the_first = |end: usize| (end as f64).powf(random.random()) as usize - 1;
    let mut word = |_| -> Vec<u8> {
        let letters = 0..3 + favouring_the_first(10);
        letters
            .map(|_| b'a' + favouring_the_first(27) as u8)
            .chain(*b" ")
            .collect()
    };
    let words: Vec<Vec<u8>> = (0..WORDS).map(&mut word).collect();
    let text = std::iter::repeat_with(|| &words[favouring_the_first(WORDS)]);
    text.flatten().copied().take(len).collect()
}
