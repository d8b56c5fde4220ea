//! A tree, which is a shape over a sequence of digits, and the ways down from its root to a leaf.

use core::hash::{Hash, Hasher};

use super::build;
use super::digits::Digits;
use super::shape::{Child, CodeDigit, SYMBOLS, Shape, Symbol};
use crate::arch::{Portable, Vectors, dispatch};
use crate::error::require;
use crate::query::outgrows_cache;
use crate::storage::{Buffer, Reader, Writer};
use crate::{Error, Space};

#[derive(Clone)]
pub struct Tree<D> {
    pub shape: Shape,
    pub digits: D,
}

/// The state of an access on its way down, while the symbol is not yet known.
#[derive(Clone, Copy, Default)]
pub struct Descent {
    node: u16,
    /// A position in the sequence of all digits. Once a leaf is reached, it is the symbol's rank.
    pub position: usize,
}

impl Descent {
    #[inline(always)]
    pub fn from_root(position: usize) -> Self {
        Self { node: 0, position }
    }

    #[inline(always)]
    pub fn is_at_root(&self) -> bool {
        self.node == 0
    }
}

impl<D: Digits> Tree<D> {
    /// The tree of `text`, whose symbols must have these frequencies. An owned text is freed as soon as
    /// it has been read.
    pub fn new<T: Copy>(
        frequencies: &[u64],
        text: impl AsRef<[T]>,
        symbol: impl Fn(T) -> Symbol,
    ) -> Result<Self, Error> {
        let shape = Shape::new(frequencies, D::WAYS)?;
        let planes = build::planes(&shape, text.as_ref(), symbol)?;
        drop(text);
        let digits = D::from_planes(planes, shape.digits())?;
        Ok(Self { shape, digits })
    }

    /// Goes down one level, and gives the symbol if that reaches a leaf.
    #[inline(always)]
    pub fn descend(&self, kernel: impl Vectors, descent: &mut Descent) -> Option<Symbol> {
        let (digit, rank) = self.digits.get_and_rank(kernel, descent.position);
        let edge = self.shape.edges()[usize::from(descent.node) * D::WAYS + usize::from(digit)];
        descent.position = rank.wrapping_add(edge.shift);
        match edge.child {
            Child::Leaf(symbol) => Some(symbol),
            Child::Node(node) => {
                descent.node = node;
                None
            }
        }
    }

    /// The symbol at `i`, which is below the length.
    #[inline(always)]
    pub fn symbol(&self, kernel: impl Vectors, i: usize) -> Symbol {
        let mut descent = Descent::from_root(i);
        loop {
            if let Some(symbol) = self.descend(kernel, &mut descent) {
                return symbol;
            }
        }
    }

    /// Takes position `i` of a node down one edge of a known route.
    #[inline(always)]
    pub fn follow(&self, kernel: impl Vectors, step: &CodeDigit, i: usize) -> usize {
        let rank = self.digits.rank(kernel, step.digit, i);
        rank.wrapping_add(step.shift)
    }

    /// Takes both ends of a range down one edge. They often share a block.
    #[inline(always)]
    pub fn follow_both(
        &self,
        kernel: impl Vectors,
        step: &CodeDigit,
        ends: [usize; 2],
    ) -> [usize; 2] {
        let [start, end] = self.digits.ranks(kernel, step.digit, ends);
        [start.wrapping_add(step.shift), end.wrapping_add(step.shift)]
    }

    /// Whether queries wait for memory so long that [`prefetch_route`](Self::prefetch_route) pays.
    #[inline(always)]
    pub fn outgrows_cache(&self) -> bool {
        outgrows_cache(self.shape.digits() / 8 * D::WAYS.ilog2() as usize)
    }

    /// Prefetches speculatively: it follows a route from about `i` by estimated ranks, and prefetches the
    /// digits of each level without waiting for any. It gives the estimated result.
    #[inline(always)]
    pub fn prefetch_route(&self, kernel: impl Vectors, route: &[CodeDigit], mut i: usize) -> usize {
        for step in route {
            let rank = self.digits.estimate_rank(kernel, step.digit, i);
            i = rank.wrapping_add(step.shift);
        }
        i
    }

    pub fn space(&self) -> Space {
        self.shape.space().merged(self.digits.space())
    }

    pub fn write(&self, out: &mut Writer<'_>) {
        out.number(D::WAYS);
        out.array(self.shape.frequencies());
        self.digits.write(out);
    }

    /// Reads the fields that follow the number of ways.
    pub fn read(input: &mut Reader<'_>) -> Result<Self, Error> {
        let frequencies: Buffer<u64> = input.array()?;
        require(
            frequencies.len() <= SYMBOLS && frequencies.last() != Some(&0),
            "the frequencies are malformed",
        )?;
        let shape = Shape::new(&frequencies, D::WAYS)?;
        let digits = D::read(input, shape.digits())?;
        let tree = Self { shape, digits };
        input.check(|| tree.check())?;
        Ok(tree)
    }

    /// Once each node has each digit as often as the shape says, no walk can leave its node.
    fn check(&self) -> Result<(), Error> {
        self.digits.check()?;
        for node in 0..self.shape.nodes() {
            let extent = self.shape.extent(node);
            for (digit, edge) in (0..).zip(self.shape.edges_of(node)) {
                let ends = [extent.start, extent.end];
                let [before, through] = self.digits.ranks(Portable, digit, ends);
                require(
                    through - before == self.shape.weight(edge.child),
                    "the digits do not match the frequencies",
                )?;
            }
        }
        Ok(())
    }
}

/// Reads the symbols of a tree, however its digits are stored. Trees of different kinds are compared and
/// hashed through this.
pub trait SymbolSource {
    fn shape(&self) -> &Shape;

    /// The symbol at `i`, which must be below the length.
    fn symbol_at(&self, i: usize) -> Symbol;
}

impl<D: Digits> SymbolSource for Tree<D> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn symbol_at(&self, i: usize) -> Symbol {
        dispatch!(|kernel| self.symbol(kernel, i))
    }
}

/// Equal arrays prove equal symbols at once. Other arrays may still hold the same symbols.
impl<D: Digits> PartialEq for Tree<D> {
    fn eq(&self, other: &Self) -> bool {
        (self.shape.frequencies() == other.shape.frequencies() && self.digits == other.digits)
            || self as &dyn SymbolSource == other as &dyn SymbolSource
    }
}

impl PartialEq for dyn SymbolSource + '_ {
    fn eq(&self, other: &Self) -> bool {
        self.shape().frequencies() == other.shape().frequencies()
            && (0..self.shape().len()).all(|i| self.symbol_at(i) == other.symbol_at(i))
    }
}

impl Hash for dyn SymbolSource + '_ {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shape().frequencies().hash(state);
        (0..self.shape().len()).for_each(|i| self.symbol_at(i).hash(state));
    }
}
