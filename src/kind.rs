use core::fmt;

/// The structure that a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A [`BlockBitVec`](crate::BlockBitVec).
    Block = 1,
    /// A [`FastBitVec`](crate::FastBitVec).
    Fast = 2,
    /// An [`RrrBitVec`](crate::RrrBitVec).
    Rrr = 3,
    /// A [`DenseBitVec`](crate::DenseBitVec).
    Dense = 4,
    /// A [`CompressedBitVec`](crate::CompressedBitVec).
    Compressed = 5,
    /// A [`WaveletMatrix`](crate::WaveletMatrix), over any bit vector.
    Wavelet = 6,
    /// An [`EliasFano`](crate::EliasFano) sequence.
    EliasFano = 7,
    /// A [`WaveletTree`](crate::WaveletTree).
    WaveletTree = 8,
    /// An [`FmIndex`](crate::FmIndex), in either form.
    FmIndex = 9,
    /// A [`RapidBitVec`](crate::RapidBitVec).
    Rapid = 10,
}

impl Kind {
    /// The name in lower case, as `Display` writes it. Constant time.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Block => "block",
            Self::Fast => "fast",
            Self::Rrr => "rrr",
            Self::Dense => "dense",
            Self::Compressed => "compressed",
            Self::Wavelet => "wavelet",
            Self::EliasFano => "elias-fano",
            Self::WaveletTree => "wavelet-tree",
            Self::FmIndex => "fm-index",
            Self::Rapid => "rapid",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
