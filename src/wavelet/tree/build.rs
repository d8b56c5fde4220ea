//! Turning symbols into the digits of every node.

use alloc::vec::Vec;

use super::digits::{BLOCK, plane_words};
use super::shape::{Child, SYMBOLS, Shape, Symbol};
use crate::Error;
use crate::bits::packed::bit_of_each;
use crate::storage::{Buffer, memory};

/// This many symbols go down the tree together, which keeps them in the first-level cache.
const CHUNK: usize = 4096;

/// How often each byte occurs. The last entry, for the one symbol that is no byte, is 0.
pub fn byte_frequencies(bytes: &[u8]) -> [u64; SYMBOLS] {
    // In a run of one byte, each increment of a single table would wait for the one before.
    let mut tables = [[0; SYMBOLS]; 4];
    let (groups, rest) = bytes.as_chunks::<4>();
    for group in groups {
        for (table, &byte) in tables.iter_mut().zip(group) {
            table[usize::from(byte)] += 1;
        }
    }
    for &byte in rest {
        tables[0][usize::from(byte)] += 1;
    }
    core::array::from_fn(|symbol| tables.iter().map(|table| table[symbol]).sum())
}

/// The digits of `text`, as [`plane_words`] describes them. `shape` must have its frequencies.
pub fn planes<T: Copy>(
    shape: &Shape,
    text: &[T],
    symbol: impl Fn(T) -> Symbol,
) -> Result<Vec<u64>, Error> {
    let mut writer = PlaneWriter::new(shape)?;
    let mut spare = memory::zeroed((writer.depth * CHUNK.min(text.len())) as u64, 0)?;
    let mut symbols = memory::with_capacity(CHUNK.min(text.len()))?;
    for chunk in text.chunks(CHUNK) {
        symbols.clear();
        symbols.extend(chunk.iter().map(|&item| symbol(item)));
        writer.descend(0, &symbols, &mut spare);
    }
    Ok(writer.words)
}

struct PlaneWriter<'a> {
    shape: &'a Shape,
    bits: usize,
    /// The length of the longest route.
    depth: usize,
    /// For each node, the digit of each symbol under it.
    digits: Vec<[u8; SYMBOLS]>,
    /// For each node, the position of its next digit.
    ends: Vec<usize>,
    words: Vec<u64>,
}

impl<'a> PlaneWriter<'a> {
    fn new(shape: &'a Shape) -> Result<Self, Error> {
        let mut digits = memory::collect((0..shape.nodes()).map(|_| [0; SYMBOLS]))?;
        let mut depth = 0;
        for symbol in 0..SYMBOLS as Symbol {
            let mut node = 0;
            for step in shape.route(symbol) {
                digits[node][usize::from(symbol)] = step.digit;
                if let Child::Node(child) = shape.edges_of(node)[usize::from(step.digit)].child {
                    node = child.into();
                }
            }
            depth = depth.max(shape.route(symbol).len());
        }
        let bits = shape.ways().ilog2() as usize;
        let len = plane_words(shape.digits(), bits);
        let words = memory::zeroed(len as u64, len + Buffer::<u64>::SLACK)?;
        Ok(Self {
            shape,
            bits,
            depth,
            digits,
            ends: memory::collect((0..shape.nodes()).map(|node| shape.extent(node).start))?,
            words,
        })
    }

    /// Appends the digits of `symbols` to a node, and recursively to all nodes below it. `spare` has room
    /// for a copy of the symbols on each lower level.
    fn descend(&mut self, node: usize, symbols: &[Symbol], spare: &mut [Symbol]) {
        let mut digits = [0; CHUNK];
        for (digit, &symbol) in digits.iter_mut().zip(symbols) {
            *digit = self.digits[node][usize::from(symbol)];
        }
        let groups = &digits.as_chunks().0[..symbols.len().div_ceil(64)];
        for (index, group) in groups.iter().enumerate() {
            self.write(self.ends[node] + index * 64, group);
        }
        self.ends[node] += symbols.len();

        for (wanted, edge) in (0..).zip(self.shape.edges_of(node)) {
            let Child::Node(child) = edge.child else {
                continue;
            };
            let (passed, spare) = spare.split_at_mut(symbols.len());
            let mut len = 0;
            for (&symbol, &digit) in symbols.iter().zip(&digits) {
                passed[len] = symbol;
                len += usize::from(digit == wanted);
            }
            if len > 0 {
                self.descend(child.into(), &passed[..len], spare);
            }
        }
    }

    /// Sets the digits from position `at` on. Zeros change nothing, so they may lie past the node.
    fn write(&mut self, at: usize, digits: &[u8; 64]) {
        const WORDS: usize = BLOCK / 64;
        for bit in 0..self.bits {
            let shifted = u128::from(bit_of_each(digits, bit)) << (at % 64);
            for (word, part) in (at / 64..).zip([shifted as u64, (shifted >> 64) as u64]) {
                let index = (word / WORDS * self.bits + bit) * WORDS + word % WORDS;
                if let Some(word) = self.words.get_mut(index) {
                    *word |= part;
                }
            }
        }
    }
}
