//! With the feature `serde`, a structure is the bytes of its file, and is checked as a file is.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde_core::de::{self, SeqAccess, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::storage::{memory, open_owned};
use crate::{BitVec, DenseBitVec, Persist, RankSelect};

struct FileOf<T>(PhantomData<T>);

impl<'de, T: Persist> Visitor<'de> for FileOf<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the bytes of a pareto-bits file of the kind `{}`",
            T::KIND
        )
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<T, E> {
        T::from_bytes(bytes).map_err(E::custom)
    }

    fn visit_byte_buf<E: de::Error>(self, bytes: Vec<u8>) -> Result<T, E> {
        open_owned(bytes).map_err(E::custom)
    }

    /// Formats such as JSON have no bytes, and give numbers. Their stated count is not trusted.
    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<T, A::Error> {
        let mut bytes = Vec::new();
        while let Some(byte) = numbers.next_element()? {
            memory::push(&mut bytes, byte).map_err(de::Error::custom)?;
        }
        self.visit_byte_buf(bytes)
    }
}

macro_rules! through_the_file {
    ($($structure:ident $(<$level:ident>)?),* $(,)?) => {$(
        impl<$($level: RankSelect + Persist)?> Serialize for crate::$structure<$($level)?> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_bytes(&self.try_to_bytes().map_err(ser::Error::custom)?)
            }
        }

        impl<'de, $($level: RankSelect + Persist)?> Deserialize<'de> for crate::$structure<$($level)?> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_byte_buf(FileOf(PhantomData))
            }
        }
    )*};
}

through_the_file!(
    BlockBitVec,
    FastBitVec,
    RrrBitVec,
    DenseBitVec,
    RapidBitVec,
    CompressedBitVec,
    EliasFano,
    WaveletMatrix<B>,
    WaveletTree,
    FmIndex,
);

/// Plain bits have no file of their own, so they travel as a [`DenseBitVec`].
impl Serialize for BitVec {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let dense = Self::try_copy(self.words(), self.len()).and_then(DenseBitVec::try_new);
        dense.map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for BitVec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let dense = DenseBitVec::deserialize(deserializer)?;
        Self::try_copy(dense.words(), dense.len()).map_err(de::Error::custom)
    }
}
