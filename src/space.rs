use core::fmt;

/// A part of a structure, for the purpose of counting its [`Space`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Component {
    /// Plain bits.
    Bits,
    /// The number of ones in each block of an [`RrrBitVec`](crate::RrrBitVec).
    Classes,
    /// Which pattern of its class each block of an [`RrrBitVec`](crate::RrrBitVec) has.
    Offsets,
    /// The encoded bits of a [`CompressedBitVec`](crate::CompressedBitVec), an
    /// [`EliasFano`](crate::EliasFano) or a small [`FmIndex`](crate::FmIndex).
    Encoded,
    /// The tables that say where each region, level or node starts.
    Regions,
    /// Counters for rank, which select uses too.
    RankIndex,
    /// Samples for `select1`.
    Select1Index,
    /// Samples for `select0`.
    Select0Index,
    /// Heap bytes spent on alignment.
    Padding,
    /// Samples for the select of a [`WaveletTree`](crate::WaveletTree).
    SelectIndex,
    /// The sampled positions of an [`FmIndex`](crate::FmIndex).
    SuffixSamples,
    /// The extents and names of its documents.
    Documents,
    /// Its table of short patterns.
    PatternTable,
}

impl Component {
    const ALL: [Self; 13] = [
        Self::Bits,
        Self::Classes,
        Self::Offsets,
        Self::Encoded,
        Self::Regions,
        Self::RankIndex,
        Self::Select1Index,
        Self::Select0Index,
        Self::Padding,
        Self::SelectIndex,
        Self::SuffixSamples,
        Self::Documents,
        Self::PatternTable,
    ];

    /// The name in lower case, as `Display` writes it. Constant time.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Bits => "bits",
            Self::Classes => "classes",
            Self::Offsets => "offsets",
            Self::Encoded => "encoded",
            Self::Regions => "regions",
            Self::RankIndex => "rank index",
            Self::Select1Index => "select1 index",
            Self::Select0Index => "select0 index",
            Self::Padding => "padding",
            Self::SelectIndex => "select index",
            Self::SuffixSamples => "suffix samples",
            Self::Documents => "documents",
            Self::PatternTable => "pattern table",
        }
    }
}

impl fmt::Display for Component {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The bytes that a structure uses, by [`Component`].
///
/// For a structure that was built, the total is exactly what it holds on the heap. For one that was
/// loaded, mapped or borrowed, it is the size of its arrays, wherever they lie.
///
/// ```
/// use pareto_bits::{BitVec, Component, DenseBitVec, RankSelect};
///
/// let space = DenseBitVec::from(BitVec::from_bytes(&[7; 128_000])).space();
/// assert_eq!(space.bytes(Component::Bits), 128_000);
/// assert!(space.total_bytes() < 128_000 * 104 / 100);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Space {
    bytes: [usize; Component::ALL.len()],
}

impl Space {
    /// The bytes of all components. Constant time.
    #[must_use]
    pub fn total_bytes(&self) -> usize {
        self.bytes.iter().sum()
    }

    /// The bytes of one component; 0 if the structure lacks it. Constant time.
    #[must_use]
    pub fn bytes(&self, component: Component) -> usize {
        self.bytes[component as usize]
    }

    /// The components that take any space, each with its bytes. Constant time.
    pub fn iter(&self) -> impl Iterator<Item = (Component, usize)> + use<> {
        Component::ALL
            .into_iter()
            .zip(self.bytes)
            .filter(|&(_, bytes)| bytes > 0)
    }

    /// These bytes and `bytes` more of `component`, for structures built on top of ours. Constant time.
    #[must_use]
    pub fn with(mut self, component: Component, bytes: usize) -> Self {
        self.bytes[component as usize] += bytes;
        self
    }

    pub(crate) fn merged(self, other: Self) -> Self {
        other
            .iter()
            .fold(self, |sum, (component, bytes)| sum.with(component, bytes))
    }
}
