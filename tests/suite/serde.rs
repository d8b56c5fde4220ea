//! The feature `serde`, in a format that has bytes and in one that has none.

use std::fmt::Debug;

use pareto_bits::{BitVec, DenseBitVec, Persist, RrrBitVec};
use serde_core::de::DeserializeOwned;
use serde_core::de::value::{BytesDeserializer, Error};
use serde_core::{Deserialize, Serialize};

fn sample() -> BitVec {
    (0..3000).map(|i| i % 7 < 2).collect()
}

pub fn assert_round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let binary = bincode::serialize(&value).unwrap();
    assert_eq!(bincode::deserialize::<T>(&binary).unwrap(), value);
    let text = serde_json::to_string(&value).unwrap();
    assert_eq!(serde_json::from_str::<T>(&text).unwrap(), value);
}

#[test]
fn plain_bits_come_back() {
    assert_round_trips(sample());
}

#[test]
fn the_bytes_are_those_of_the_file() {
    let bits = DenseBitVec::from(sample());
    let file = bits.to_bytes();
    assert_eq!(
        bincode::serialize(&bits).unwrap(),
        bincode::serialize(&file).unwrap()
    );
    let borrowed = BytesDeserializer::<Error>::new(&file);
    assert_eq!(DenseBitVec::deserialize(borrowed).unwrap(), bits);
}

#[test]
fn bad_bytes_are_refused_with_the_cause() {
    let file = DenseBitVec::from(sample()).to_bytes();
    let mut flipped = file.clone();
    flipped[100] ^= 1;
    for (bytes, cause) in [
        (flipped, "checksum"),
        (file[..64].to_vec(), "truncated"),
        (file.repeat(2), "more bytes follow"),
        (RrrBitVec::from(sample()).to_bytes(), "`rrr`"),
    ] {
        let binary = bincode::deserialize::<DenseBitVec>(&bincode::serialize(&bytes).unwrap());
        let text = serde_json::from_str::<DenseBitVec>(&serde_json::to_string(&bytes).unwrap());
        for error in [
            binary.unwrap_err().to_string(),
            text.unwrap_err().to_string(),
        ] {
            assert!(error.contains(cause), "{error}");
        }
    }
    let error = serde_json::from_str::<DenseBitVec>("7").unwrap_err();
    assert!(error.to_string().contains("of the kind `dense`"), "{error}");
}
