//! The Huffman tree of a sequence, and where each of its nodes lies among the digits.
//!
//! All of it follows from the frequencies. Files hold only those, so the order in which this module
//! merges nodes and numbers digits is part of the format.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use crate::storage::{Buffer, memory};
use crate::{BitVec, Component, Error, Space};

/// A byte, or the one further value with which an FM-index separates documents.
pub type Symbol = u16;
pub const SYMBOLS: usize = 257;
pub const MOST_WAYS: usize = 16;

/// What a digit of a node leads to.
#[derive(Clone, Copy, PartialEq)]
pub enum Child {
    Leaf(Symbol),
    Node(u16),
}

/// The child of a digit that its node does not use.
const UNUSED: Child = Child::Leaf(Symbol::MAX);

#[derive(Clone, Copy)]
pub struct Edge {
    pub child: Child,
    /// Added to the digit's rank, with wrapping, it gives the position in the child.
    pub shift: usize,
}

/// One digit of a symbol's code, with the shift of its [`Edge`].
#[derive(Clone, Copy)]
pub struct CodeDigit {
    pub digit: u8,
    pub shift: usize,
}

/// The nodes and edges of a tree. The nodes' digits lie one after another, the root's first.
#[derive(Clone)]
pub struct Shape {
    ways: usize,
    /// How often each symbol occurs, up to the last one that does.
    frequencies: Buffer<u64>,
    /// Where each node starts, and then the number of all digits.
    starts: Box<[usize]>,
    /// The edges of each node in turn, `ways` for each.
    edges: Box<[Edge]>,
    /// The routes of all symbols, one after another.
    steps: Box<[CodeDigit]>,
    /// For each symbol, the range of `steps` that is its route.
    routes: Box<[Range<u16>]>,
}

struct Node {
    weight: u64,
    children: Vec<Child>,
}

/// Builds the Huffman tree. The root comes first, and parents come before their children. There is a root
/// even with one symbol or none.
fn huffman_nodes(frequencies: &[u64], ways: usize) -> Result<Vec<Node>, Error> {
    let mut leaves = memory::collect(frequencies.iter().copied().enumerate())?;
    leaves.retain(|&(_, weight)| weight > 0);
    leaves.sort_unstable_by_key(|&(symbol, weight)| (weight, symbol));
    let count = leaves.len().saturating_sub(1).div_ceil(ways - 1).max(1);
    // The queue holds the subtrees that have no parent yet, the lightest first. With no symbols, the
    // root is its only entry.
    let mut queue = memory::with_capacity(leaves.len().max(1))?;
    for (symbol, weight) in leaves {
        queue.push((Child::Leaf(symbol as Symbol), weight));
    }
    let mut nodes = memory::with_capacity(count)?;
    for index in (0..count).rev() {
        // Only the lightest node may be short of children.
        let taken = queue.len() - index * (ways - 1);
        let (children, weights): (_, Vec<u64>) = queue.drain(..taken).unzip();
        let weight = weights.iter().sum();
        let place = queue.partition_point(|&(_, other)| other <= weight);
        queue.insert(place, (Child::Node(index as u16), weight));
        nodes.push(Node { weight, children });
    }
    nodes.reverse();
    Ok(nodes)
}

/// The number of digits in a tree of this many ways.
pub fn digits_needed(frequencies: &[u64], ways: usize) -> Result<u64, Error> {
    let nodes = huffman_nodes(frequencies, ways)?;
    Ok(nodes.iter().map(|node| node.weight).sum())
}

impl Shape {
    /// Builds the shape for the frequencies of at most [`SYMBOLS`] symbols.
    pub fn new(frequencies: &[u64], ways: usize) -> Result<Self, Error> {
        let used = frequencies.iter().rposition(|&count| count > 0);
        let frequencies = &frequencies[..used.map_or(0, |last| last + 1)];
        let len = frequencies.iter().copied().fold(0, u64::saturating_add);
        BitVec::check_len(len)?;
        let nodes = huffman_nodes(frequencies, ways)?;
        let digits: u64 = nodes.iter().map(|node| node.weight).sum();
        let max = isize::MAX as usize;
        if digits > max as u64 {
            return Err(Error::TooLong { len: digits, max });
        }
        let mut starts = memory::with_capacity(nodes.len() + 1)?;
        starts.push(0);
        for node in &nodes {
            starts.push(starts[starts.len() - 1] + node.weight as usize);
        }
        let mut shape = Self {
            ways,
            frequencies: memory::collect(frequencies.iter().copied())?.into(),
            starts: starts.into(),
            edges: Box::default(),
            steps: Box::default(),
            routes: Box::default(),
        };
        shape.link(&nodes)?;
        shape.trace_routes()?;
        Ok(shape)
    }

    /// Fills in the edges. A digit's rank counts its occurrences in all earlier nodes too, so each shift
    /// subtracts those, and adds the start of the child.
    fn link(&mut self, nodes: &[Node]) -> Result<(), Error> {
        let mut seen = [0; MOST_WAYS];
        let mut edges = memory::with_capacity(nodes.len() * self.ways)?;
        for node in nodes {
            for (digit, seen) in seen[..self.ways].iter_mut().enumerate() {
                let child = node.children.get(digit).copied().unwrap_or(UNUSED);
                let start = match child {
                    Child::Leaf(_) => 0,
                    Child::Node(node) => self.starts[usize::from(node)],
                };
                let shift = start.wrapping_sub(*seen);
                edges.push(Edge { child, shift });
                *seen += self.weight(child);
            }
        }
        self.edges = edges.into();
        Ok(())
    }

    /// Fills in the route of each symbol, by following the edges up from its leaf.
    fn trace_routes(&mut self) -> Result<(), Error> {
        let (mut edge_to_node, mut edge_to_leaf) = ([None; SYMBOLS], [None; SYMBOLS]);
        for (index, edge) in self.edges.iter().enumerate() {
            match edge.child {
                Child::Node(node) => edge_to_node[usize::from(node)] = Some(index),
                UNUSED => {}
                Child::Leaf(symbol) => edge_to_leaf[usize::from(symbol)] = Some(index),
            }
        }
        let leaves = &edge_to_leaf[..self.frequencies.len()];
        let upwards = |leaf| iter::successors(leaf, |&edge| edge_to_node[edge / self.ways]);
        let all_steps = leaves.iter().map(|&leaf| upwards(leaf).count()).sum();
        let mut steps = memory::with_capacity(all_steps)?;
        let mut routes = memory::with_capacity(leaves.len())?;
        for &leaf in leaves {
            let start = steps.len();
            steps.extend(upwards(leaf).map(|edge| CodeDigit {
                digit: (edge % self.ways) as u8,
                shift: self.edges[edge].shift,
            }));
            steps[start..].reverse();
            routes.push(start as u16..steps.len() as u16);
        }
        (self.steps, self.routes) = (steps.into(), routes.into());
        Ok(())
    }

    /// Makes each symbol's ranks count from `first[symbol]` instead of 0.
    pub fn count_ranks_from(&mut self, first: &[usize; SYMBOLS]) -> Result<(), Error> {
        for edge in &mut self.edges {
            if let Child::Leaf(symbol) = edge.child
                && let Some(&first) = first.get(usize::from(symbol))
            {
                edge.shift = edge.shift.wrapping_add(first);
            }
        }
        self.trace_routes()
    }

    /// Gives each small ASCII letter the route of its capital.
    pub fn route_small_letters_to_capitals(&mut self) -> Result<(), Error> {
        let symbols = 0..self.routes.len().max(usize::from(b'z') + 1);
        let routes = memory::collect(symbols.map(|symbol| {
            let capital =
                u8::try_from(symbol).map_or(symbol, |byte| byte.to_ascii_uppercase().into());
            self.routes.get(capital).cloned().unwrap_or_default()
        }))?;
        self.routes = routes.into();
        Ok(())
    }

    /// The number of symbols.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.starts[1]
    }

    /// The number of digits, in all nodes.
    #[inline(always)]
    pub fn digits(&self) -> usize {
        self.starts[self.nodes()]
    }

    pub fn ways(&self) -> usize {
        self.ways
    }

    #[inline(always)]
    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a node's digits.
    pub fn extent(&self, node: usize) -> Range<usize> {
        self.starts[node]..self.starts[node + 1]
    }

    pub fn frequencies(&self) -> &Buffer<u64> {
        &self.frequencies
    }

    #[inline(always)]
    pub fn frequency(&self, symbol: Symbol) -> usize {
        let count = self.frequencies.get(usize::from(symbol));
        count.map_or(0, |&count| count as usize)
    }

    /// How many symbols lie under a child.
    pub fn weight(&self, child: Child) -> usize {
        match child {
            Child::Leaf(symbol) => self.frequency(symbol),
            Child::Node(node) => self.extent(node.into()).len(),
        }
    }

    #[inline(always)]
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    pub fn edges_of(&self, node: usize) -> &[Edge] {
        &self.edges[node * self.ways..][..self.ways]
    }

    /// The route from the root to a symbol's leaf. It is empty if the symbol does not occur.
    #[inline(always)]
    pub fn route(&self, symbol: Symbol) -> &[CodeDigit] {
        match self.routes.get(usize::from(symbol)) {
            Some(part) => &self.steps[part.start.into()..part.end.into()],
            None => &[],
        }
    }

    pub fn space(&self) -> Space {
        let tables = size_of_val(&*self.starts)
            + size_of_val(&*self.edges)
            + size_of_val(&*self.steps)
            + size_of_val(&*self.routes);
        Space::default()
            .with(Component::Regions, tables)
            .with_buffer(Component::Regions, &self.frequencies)
    }
}
