//! Programs that compiled against version 0.1.0, in the ways that later additions could break.

use std::cell::Cell;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::sync::Arc;

use pareto_bits::*;
use pareto_bits_verify::for_each_structure;

/// A user's own bit vector. `$more` completes its impl.
macro_rules! own_type {
    ($name:ident, $($more:tt)*) => {
        struct $name(Vec<bool>, Cell<usize>);

        impl From<BitVec> for $name {
            fn from(bits: BitVec) -> Self {
                Self((0..bits.len()).map(|i| bits.get(i) == Some(true)).collect(), Cell::new(0))
            }
        }

        impl RankSelect for $name {
            fn len(&self) -> usize {
                self.0.len()
            }
            fn get(&self, i: usize) -> Option<bool> {
                self.0.get(i).copied()
            }
            fn select1(&self, j: usize) -> Option<usize> {
                self.1.set(self.1.get() + 1);
                (0..self.0.len()).filter(|&i| self.0[i]).nth(j)
            }
            fn select0(&self, j: usize) -> Option<usize> {
                (0..self.0.len()).filter(|&i| !self.0[i]).nth(j)
            }
            fn space(&self) -> Space {
                Space::default()
            }
            fn count_ones(&self) -> usize {
                self.ones().count()
            }
            fn rank1(&self, i: usize) -> usize {
                self.ones().take_while(|&one| one < i).count()
            }
            $($more)*
        }
    };
}

// Its counts and ranks come from the provided iterator, which so must not ask for them.
own_type!(FromSelect,);

// Its iterator can do nothing but go forwards, and never selects.
own_type!(
    OwnIterator,
    fn ones(&self) -> impl Iterator<Item = usize> {
        let mut ones = (0..self.0.len()).filter(|&i| self.0[i]);
        Box::new(std::iter::from_fn(move || ones.next())) as Box<dyn Iterator<Item = usize>>
    }
);

fn sample<T: From<BitVec>>() -> T {
    BitVec::from_positions([1, 4, 5], 8).unwrap().into()
}

fn ones_of(bits: impl RankSelect) -> Vec<usize> {
    bits.ones().collect()
}

#[test]
fn a_users_type_may_count_by_the_provided_iterator() {
    let bits: FromSelect = sample();
    assert_eq!(
        (bits.count_ones(), bits.rank1(5), bits.next_one(2)),
        (3, 2, Some(4))
    );
    assert_eq!(
        WaveletMatrix::<FromSelect>::from_slice(b"abca").rank(97, 4),
        2
    );
}

#[test]
fn pointers_use_a_users_own_iterator() {
    let bits = Rc::new(sample::<OwnIterator>());
    assert_eq!(ones_of(&*bits), [1, 4, 5]);
    assert_eq!(ones_of(Box::new(bits.clone())), [1, 4, 5]);
    assert_eq!(bits.1.get(), 0);
}

trait Named: RankSelect {}

impl Named for DenseBitVec {}

impl RankSelect for Box<dyn Named> {
    fn len(&self) -> usize {
        (**self).len()
    }
    fn count_ones(&self) -> usize {
        (**self).count_ones()
    }
    fn get(&self, i: usize) -> Option<bool> {
        (**self).get(i)
    }
    fn rank1(&self, i: usize) -> usize {
        (**self).rank1(i)
    }
    fn select1(&self, j: usize) -> Option<usize> {
        (**self).select1(j)
    }
    fn select0(&self, j: usize) -> Option<usize> {
        (**self).select0(j)
    }
    fn space(&self) -> Space {
        (**self).space()
    }
}

#[test]
fn a_user_may_implement_the_trait_for_their_own_objects() {
    assert_eq!(
        ones_of(Box::new(sample::<DenseBitVec>()) as Box<dyn Named>),
        [1, 4, 5]
    );
}

#[test]
fn trait_objects_answer_however_they_are_held() {
    let boxed: Box<dyn RankSelect> = Box::new(sample::<RrrBitVec>());
    let shared: Arc<dyn RankSelect + Send + Sync> = Arc::new(sample::<DenseBitVec>());
    let borrowed: &dyn RankSelect = boxed.as_ref();
    assert_eq!([boxed.rank1(5), shared.rank1(5), borrowed.rank1(5)], [2; 3]);
    assert_eq!([&boxed].map(|bits| bits.select0(1)), [Some(2)]);
    assert_eq!(RankSelect::len(borrowed), RankSelect::len(&*shared));
}

#[test]
fn every_way_to_call_ones_still_resolves() {
    fn shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: T) -> T {
        value
    }
    for_each_structure!(|T| {
        let bits: T = shareable(sample());
        let bytes = bits.to_bytes();
        let view = shareable(T::view(&bytes).unwrap().0);
        let shared = Arc::new(view.clone());
        let _: &Arc<T> = &shared;
        let ways: [Box<dyn Iterator<Item = usize> + Send + Sync>; 6] = [
            Box::new(shareable(bits.ones())),
            Box::new(T::ones(&bits)),
            Box::new(RankSelect::ones(&bits)),
            Box::new(<T as RankSelect>::ones(&view)),
            Box::new(view.ones()),
            Box::new(shared.ones()),
        ];
        assert!(ways.into_iter().all(|ones| ones.eq([1, 4, 5])));
        assert_eq!(shareable(bits.rank0_iter(8)).next(), Some(5));
        assert!(shareable(WaveletMatrix::<T>::from_slice(b"")).is_empty());
    });
}

#[test]
fn a_glob_import_leaves_other_names_alone() {
    use std::iter;

    assert_eq!(iter::repeat_n(true, 3).collect::<BitVec>().count_ones(), 3);
    assert_eq!(BitVec::from_bytes(&[1]).len(), 8);
}
