//! Drawing the queries of one round, outside every timed loop.

use std::rc::Rc;

use anyhow::Result;
use pareto_bits_samples::unstable::ContestantId;
use rand::RngExt;

use crate::contestants::Contestant;
use crate::inputs::{Data, Random, random};
use crate::oracle::Oracle;
use crate::queries::{EXTRACT_LEN, Mode, Operation, PATTERN_LEN, Pass, Queries};

/// No cache holds a structure of more bits than this, so sweeping it would warm nothing.
const LARGEST_SWEPT_BITS: usize = 1 << 29;
const BITS_PER_CACHE_LINE: usize = 512;
const VALUES_PER_CACHE_LINE: usize = 32;
/// A pattern to locate is drawn again, up to `TRIES` times, if it has more places than this. A text's
/// few very common ones would otherwise decide the time.
const MOST_PLACES: usize = 100;
const TRIES: usize = 32;

/// Fresh queries of one operation, in stretches that only the passes of repeated queries share.
pub struct Draw<'a> {
    oracle: &'a Oracle,
    operation: Operation,
    random: Random,
    words: Vec<usize>,
}

impl<'a> Draw<'a> {
    /// Begins a draw. Its queries depend on the seed and the label alone.
    pub fn new(oracle: &'a Oracle, operation: Operation, seed: u64, label: &str) -> Self {
        Self {
            oracle,
            operation,
            random: random(seed, &format!("{label} {operation}")),
            words: Vec::new(),
        }
    }

    /// Adds `count` queries as `mode` needs them: consecutive, uniform, or round a uniform list.
    pub fn stretch(&mut self, mode: Mode, count: usize) -> Pass {
        let start = self.words.len() / self.operation.arity();
        let pass = Pass { mode, start, count }.with_count(count);
        if matches!(mode, Mode::Sequential | Mode::Iterator) {
            let len = self.oracle.domain.len;
            let first = self.random.random_range(0..len);
            self.words
                .extend((first..len).chain((0..len).cycle()).take(count));
        } else {
            (0..pass.distinct()).for_each(|_| self.push_uniform());
        }
        pass
    }

    /// Adds a warm-up and then a sample. Only repeated queries are the same in both.
    pub fn warmed(&mut self, mode: Mode, warm_up: usize, sample: usize) -> [Pass; 2] {
        let warm_up = self.stretch(mode, warm_up);
        match mode {
            Mode::Repeated => [warm_up, warm_up.with_count(sample)],
            _ => [warm_up, self.stretch(mode, sample)],
        }
    }

    /// Adds `count` independent queries that go round a list of `distinct` uniform ones.
    pub(crate) fn repeating(&mut self, distinct: usize, count: usize) -> Pass {
        let list = self.stretch(Mode::Independent, distinct);
        let arity = self.operation.arity();
        for word in list.start * arity..(list.start + count - distinct) * arity {
            self.words.push(self.words[word]);
        }
        Pass { count, ..list }
    }

    /// Adds ascending queries, one for each cache line of the input, which bring a whole structure
    /// back into the caches far sooner than random ones would.
    pub(crate) fn sweep(&mut self) -> Pass {
        let domain = &self.oracle.domain;
        let (range, lines) = match self.operation {
            _ if domain.len > LARGEST_SWEPT_BITS || self.operation.is_whole() => (0, 0),
            Operation::Rank | Operation::Rank0 => {
                (domain.len, domain.len.div_ceil(BITS_PER_CACHE_LINE))
            }
            Operation::Select0 => (domain.counts[0], domain.len.div_ceil(BITS_PER_CACHE_LINE)),
            Operation::Select1 => (domain.counts[1], domain.len.div_ceil(BITS_PER_CACHE_LINE)),
            // A search reads dozens of lines, so its warm-up covers what a cache can hold.
            _ if matches!(self.oracle.data, Data::Corpus(_)) => (0, 0),
            _ if domain.len > LARGEST_SWEPT_BITS / 8 => (0, 0),
            Operation::Successor => (domain.counts[0], domain.len.div_ceil(VALUES_PER_CACHE_LINE)),
            Operation::Get if matches!(self.oracle.data, Data::Values(_)) => {
                (domain.len, domain.len.div_ceil(VALUES_PER_CACHE_LINE))
            }
            // A wavelet query lands anywhere on the lower levels, so there is no order to exploit.
            _ => {
                return self.stretch(
                    Mode::Independent,
                    (2 * domain.len).div_ceil(BITS_PER_CACHE_LINE),
                );
            }
        };
        let (start, count) = (self.words.len() / self.operation.arity(), lines.min(range));
        self.words
            .extend((0..count as u64).map(|step| (step * range as u64 / count as u64) as usize));
        Pass {
            mode: Mode::Independent,
            start,
            count,
        }
    }

    /// Ends the draw.
    pub fn finish(self) -> Result<Rc<Queries>> {
        Queries::new(&self.oracle.domain, self.operation, self.words).map(Rc::new)
    }

    fn push_uniform(&mut self) {
        let domain = &self.oracle.domain;
        let mut below = |end: usize| self.random.random_range(0..end);
        let mut ordered_pair = |end| {
            let (a, b) = (below(end), below(end));
            (a.min(b), a.max(b))
        };
        // Symbols are drawn from the sequence, and so as often as they occur.
        match (self.operation, &self.oracle.data) {
            (Operation::Select0, _) => self.words.push(below(domain.counts[0])),
            (Operation::Select1, _) => self.words.push(below(domain.counts[1])),
            (Operation::SymbolRank, Data::Symbols(symbols)) => {
                self.words
                    .extend([symbols.bytes[below(domain.len)].into(), below(domain.len)]);
            }
            (Operation::SymbolSelect, Data::Symbols(symbols)) => {
                let symbol = usize::from(symbols.bytes[below(domain.len)]);
                self.words.extend([symbol, below(domain.counts[symbol])]);
            }
            (Operation::KthSmallest, _) => {
                let (first, last) = ordered_pair(domain.len);
                self.words
                    .extend([first, last + 1, below(last + 1 - first)]);
            }
            (Operation::CountWithin, Data::Symbols(symbols)) => {
                let (first, last) = ordered_pair(domain.len);
                let [a, b] = [(); 2].map(|()| usize::from(symbols.bytes[below(domain.len)]));
                self.words.extend([first, last + 1, a.min(b), a.max(b)]);
            }
            (Operation::FmCount, Data::Symbols(symbols)) => {
                let text = symbols
                    .text
                    .as_ref()
                    .expect("patterns are drawn from texts only");
                let pattern = &text.codes[below(domain.len - PATTERN_LEN + 1)..][..PATTERN_LEN];
                self.words
                    .extend(pattern.iter().map(|&code| usize::from(code)));
            }
            (Operation::Successor, _) => self.words.push(below(domain.counts[0])),
            (Operation::Extract, _) => self.words.push(below(domain.len - EXTRACT_LEN + 1)),
            (operation, Data::Corpus(corpus)) => {
                let (at, bytes) = (self.words.len(), operation.arity() * size_of::<usize>());
                self.words.resize(at + operation.arity(), 0);
                for _ in 0..TRIES {
                    let cut = &corpus.bytes[below(domain.len - bytes + 1)..][..bytes];
                    bytemuck::cast_slice_mut(&mut self.words[at..]).copy_from_slice(cut);
                    let places = || self.oracle.answer(Operation::Count, &self.words[at..]);
                    if operation != Operation::Locate || places() <= MOST_PLACES {
                        break;
                    }
                }
            }
            _ => self.words.push(below(domain.len)),
        }
    }
}

/// The right checksum of every prefix of a stretch, since faster contestants take longer prefixes.
pub struct Checksums {
    pub(crate) stretch: Pass,
    of_prefix: Vec<usize>,
}

impl Checksums {
    /// Asks the oracle every query of `stretch`.
    pub fn new(oracle: &Oracle, queries: &Queries, stretch: Pass) -> Self {
        let (operation, mut of_prefix) = (queries.operation(), vec![0usize]);
        let each = queries.words_of(stretch).chunks(operation.arity());
        for (index, query) in each.enumerate() {
            of_prefix.push(of_prefix[index].wrapping_add(oracle.answer(operation, query)));
        }
        Self { stretch, of_prefix }
    }

    /// What `contestant` must give for the first `count` queries.
    pub fn expected(
        &self,
        oracle: &Oracle,
        queries: &Queries,
        contestant: Contestant,
        count: usize,
    ) -> usize {
        let pass = self.stretch.prefix(count);
        let of_lap = match (contestant.id, &oracle.data) {
            (ContestantId::WORD_READ, Data::Bits(bits, _)) => {
                queries.words_of(pass).iter().fold(0usize, |sum, position| {
                    sum.wrapping_add(bits.words()[position / 64] as usize)
                })
            }
            _ => self.of_prefix[pass.distinct()],
        };
        of_lap.wrapping_mul(pass.laps())
    }
}
