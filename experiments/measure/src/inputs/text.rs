//! Sequences of bytes: random ones, and the Burrows-Wheeler transforms of texts.

use anyhow::{Result, ensure};
use rand::Rng;

use super::Random;
use crate::queries::{Domain, PATTERN_LEN};

/// What a wavelet structure is built from.
pub struct Symbols {
    pub bytes: Vec<u8>,
    pub domain: Domain,
    /// The row of a transform that holds the end marker. The marker itself is not stored, so that a
    /// text may use all 256 bytes.
    pub marker_row: usize,
    /// The text, where the bytes are its transform.
    pub text: Option<Text>,
}

/// A text whose bytes are renumbered from 0, as an FM-index would have them.
pub struct Text {
    pub codes: Vec<u8>,
    pub suffixes: Vec<i32>,
}

impl Symbols {
    pub fn new(bytes: Vec<u8>, marker_row: usize) -> Self {
        Self {
            domain: Domain {
                len: bytes.len(),
                counts: histogram(&bytes),
            },
            bytes,
            marker_row,
            text: None,
        }
    }

    pub fn random(len: usize, random: &mut Random) -> Self {
        let mut bytes = vec![0; len];
        random.fill_bytes(&mut bytes);
        Self::new(bytes, 0)
    }

    pub fn of_text(text: &[u8]) -> Result<Self> {
        ensure!(
            text.len() >= PATTERN_LEN,
            "it is shorter than one pattern of {PATTERN_LEN} bytes"
        );
        ensure!(i32::try_from(text.len()).is_ok(), "it is longer than 2 GiB");
        let counts = histogram(text);
        let code_of: Vec<u8> = (0..256)
            .map(|byte| counts[..byte].iter().filter(|&&count| count > 0).count() as u8)
            .collect();
        let codes: Vec<u8> = text
            .iter()
            .map(|&byte| code_of[usize::from(byte)])
            .collect();
        let suffixes = suffix_array(&codes)?;

        // Row 0 is the empty suffix, which the suffix array leaves out.
        let rows =
            || std::iter::once(codes.len()).chain(suffixes.iter().map(|&start| start as usize));
        let transform = rows()
            .filter(|&start| start > 0)
            .map(|start| codes[start - 1])
            .collect();
        let marker_row = rows().take_while(|&start| start > 0).count();
        Ok(Self {
            text: Some(Text { codes, suffixes }),
            ..Self::new(transform, marker_row)
        })
    }

    /// The bits of the largest symbol, and at least one.
    pub fn width(&self) -> u32 {
        let largest = self
            .domain
            .counts
            .iter()
            .rposition(|&count| count > 0)
            .unwrap_or(0);
        largest.max(1).ilog2() + 1
    }
}

pub fn histogram(bytes: &[u8]) -> Vec<usize> {
    let mut counts = vec![0; 256];
    for &byte in bytes {
        counts[usize::from(byte)] += 1;
    }
    counts
}

#[cfg(feature = "field")]
pub fn suffix_array(text: &[u8]) -> Result<Vec<i32>> {
    let construction = libsais::SuffixArrayConstruction::for_text(text)
        .in_owned_buffer32()
        .single_threaded();
    Ok(construction
        .run()
        .map_err(|error| anyhow::anyhow!("libsais failed: {error:?}"))?
        .into_vec())
}

#[cfg(not(feature = "field"))]
pub fn suffix_array(_: &[u8]) -> Result<Vec<i32>> {
    anyhow::bail!("texts need pareto-bits-measure built with the feature `field`")
}
