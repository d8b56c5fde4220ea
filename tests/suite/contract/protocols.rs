//! What every batch, every iterator and every way of opening must do, whichever structure it belongs to.
#![allow(unsafe_code)]

use std::fmt::Debug;
use std::path::Path;

use pareto_bits::{Error, Persist, Records};

/// The lengths of a batch's two slices of arguments. The first is the shorter.
pub type Lengths = [usize; 2];

/// A batch must answer as many queries as all its slices hold, and leave the other slots `untouched`.
///
/// `single(k)` answers query number `k` of 70 by itself.
#[track_caller]
pub fn check_batch<A: Copy + PartialEq + Debug>(
    single: &dyn Fn(usize) -> A,
    batch: &dyn Fn(Lengths, &mut [A]),
    untouched: A,
) {
    let answers = Vec::from_iter((0..70).map(single));
    // The stages of a pipeline are 16 queries apart, and 32 queries are interleaved.
    for asked in [0, 1, 15, 16, 17, 31, 32, 33, 47, 48, 49, 70] {
        for slots in [0, asked / 2, asked, asked + 40] {
            let mut out = vec![untouched; slots];
            batch([asked, (asked + 9).min(70)], &mut out);
            let mut expected = answers[..asked].to_vec();
            expected.resize(slots, untouched);
            assert_eq!(out, expected, "{asked} queries into {slots} slots");
        }
    }
}

/// `nth`, `count`, `last` and `size_hint` must agree with `next`, from wherever the iterator stands.
#[track_caller]
pub fn check_skipping<I: Iterator<Item: PartialEq + Debug>>(new: impl Fn() -> I) {
    let mut walked = new();
    let all = Vec::from_iter(std::iter::from_fn(|| walked.next()));
    assert_eq!((walked.next(), walked.size_hint()), (None, (0, Some(0))));
    for taken in [0, 1, 40] {
        let started = || {
            let mut items = new();
            (0..taken).for_each(|_| drop(items.next()));
            items
        };
        let rest = all.get(taken..).unwrap_or_default();
        assert_eq!(started().count(), rest.len());
        assert_eq!(started().last().as_ref(), rest.last());
        for n in [
            0,
            1,
            30,
            31,
            200,
            rest.len().saturating_sub(1),
            rest.len(),
            usize::MAX,
        ] {
            let (mut items, mut expected) = (started(), rest.iter());
            for _ in 0..2 {
                assert_eq!(items.nth(n).as_ref(), expected.nth(n), "nth({n})");
                assert_eq!(items.size_hint(), expected.size_hint());
                assert_eq!(items.next().as_ref(), expected.next());
            }
        }
    }
}

#[track_caller]
pub fn check_both_ends<I>(items: I)
where
    I: DoubleEndedIterator<Item: PartialEq + Debug> + ExactSizeIterator + Clone + Debug,
{
    check_skipping(|| items.clone());
    check_skipping(|| items.clone().rev());
    assert!(
        Vec::from_iter(items.clone().rev())
            .into_iter()
            .rev()
            .eq(items)
    );
}

#[derive(Clone, Copy, Debug)]
pub enum Way {
    Load,
    ReadFrom,
    FromBytes,
    View,
    ViewUnchecked,
    Map,
    MapUnchecked,
    RecordsLoad,
    RecordsMap,
    RecordsMapUnchecked,
}

impl Way {
    pub const ALL: [Self; 10] = [
        Self::Load,
        Self::ReadFrom,
        Self::FromBytes,
        Self::View,
        Self::ViewUnchecked,
        Self::Map,
        Self::MapUnchecked,
        Self::RecordsLoad,
        Self::RecordsMap,
        Self::RecordsMapUnchecked,
    ];

    /// Opens the file at `path`, which holds `bytes`, and gives the structure to `visit`. This crate
    /// must have written the file, and nothing may change it.
    pub fn open<T: Persist, R>(
        self,
        path: &Path,
        bytes: &[u8],
        visit: impl FnOnce(&T) -> R,
    ) -> Result<R, Error> {
        // SAFETY: the tests pass only fixtures, and files that they have just saved in their own folders.
        let opened = unsafe {
            match self {
                Self::View => return Ok(visit(&T::view(bytes)?.0)),
                Self::ViewUnchecked => return Ok(visit(&T::view_unchecked(bytes)?.0)),
                Self::Load => T::load(path),
                Self::ReadFrom => T::read_from(bytes),
                Self::FromBytes => T::from_bytes(bytes),
                Self::Map => T::map(path),
                Self::MapUnchecked => T::map_unchecked(path),
                Self::RecordsLoad => Records::load(path)?.read(),
                Self::RecordsMap => Records::map(path)?.read(),
                Self::RecordsMapUnchecked => Records::map(path)?.read_unchecked(),
            }
        };
        Ok(visit(&opened?))
    }
}

/// Checks the file as each way of opening gives it. It also checks a clone of each, once the original
/// and its bytes are gone, which exposes a clone that borrows from them.
pub fn opened_every_way<T: Persist + Clone>(path: &Path, check: impl Fn(&T)) {
    for way in Way::ALL {
        let mut bytes = std::fs::read(path).unwrap();
        let clone = way.open(path, &bytes, |opened: &T| {
            check(opened);
            opened.clone()
        });
        bytes.fill(0xFF);
        check(&clone.unwrap_or_else(|error| panic!("{}, {way:?}: {error}", path.display())));
    }
}
