use core::marker::PhantomData;
use core::ops::Deref;

/// A structure that is queried in place, in bytes that it borrows.
///
/// It dereferences to the structure, so `view.clone()` copies the structure out of the bytes.
///
/// ```
/// use pareto_bits::{BitVec, DenseBitVec, Persist, RankSelect};
///
/// let bytes = DenseBitVec::from(BitVec::from_bytes(&[0b101])).to_bytes();
/// let (view, _rest) = DenseBitVec::view(&bytes)?;
/// let owned: DenseBitVec = view.clone();
/// drop(bytes);
/// assert_eq!(owned.count_ones(), 2);
/// # Ok::<(), pareto_bits::Error>(())
/// ```
///
/// The view itself cannot outlive the bytes:
///
/// ```compile_fail,E0505
/// # use pareto_bits::{BitVec, DenseBitVec, Persist, RankSelect};
/// let bytes = DenseBitVec::from(BitVec::new()).to_bytes();
/// let (view, _rest) = DenseBitVec::view(&bytes).unwrap();
/// drop(bytes);
/// view.count_ones();
/// ```
#[derive(Debug)]
pub struct View<'a, T> {
    /// Points into the borrowed bytes, so it is never handed out by value or by `&mut`.
    structure: T,
    bytes: PhantomData<&'a [u8]>,
}

impl<T> View<'_, T> {
    pub(super) fn new(structure: T) -> Self {
        Self {
            structure,
            bytes: PhantomData,
        }
    }
}

impl<T> Deref for View<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.structure
    }
}
