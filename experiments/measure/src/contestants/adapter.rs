//! How a structure is built and measured, and how its queries are registered with the timed loops.

use std::collections::BTreeMap;
use std::rc::Rc;

use pareto_bits::{Component, Space};
use pareto_bits_samples::unstable::PartId;

use crate::heap::{Mark, growth};
use crate::host::{Entry, Size};
use crate::loops::{self, Timed, stopwatch, timed};
use crate::queries::{Domain, Mode, Operation, Pass, Queries, Series};

/// Calls an [`Adapter`]'s methods, and has every closure inlined into the loops that they make. A
/// closure that serves two loops would otherwise stay a call.
macro_rules! register {
    ($adapter:expr; $($method:ident($operation:expr, $($closure:expr),+);)+) => {
        $adapter $(.$method($operation, $(#[inline(always)] $closure),+))+
    };
}

/// An adapter whose structure's type is hidden, or why its contestant cannot run on this input.
pub type Adapted = Result<Box<dyn AnyAdapter>, String>;

/// A whole loop over the words of some queries, which gives the sum of the answers.
type Loop<S> = Box<dyn Fn(&S, &[usize]) -> usize>;

struct Built<S> {
    structure: S,
    nanos: u64,
    /// The most heap that was held at once, the input included.
    peak: usize,
    layers: Layers,
}

/// The bytes that each optional select index added to a rival.
#[derive(Default)]
pub struct Layers {
    select1_bytes: Option<usize>,
    select0_bytes: Option<usize>,
}

impl Layers {
    pub fn select1<T>(&mut self, add: impl FnOnce() -> T) -> T {
        let (structure, bytes) = growth(add);
        self.select1_bytes = Some(bytes);
        structure
    }

    pub fn select0<T>(&mut self, add: impl FnOnce() -> T) -> T {
        let (structure, bytes) = growth(add);
        self.select0_bytes = Some(bytes);
        structure
    }
}

/// A structure's builder and its operations.
///
/// A registered closure gets only queries that are in range for its operation on the adapter's
/// input, so it may use unchecked calls. `Domain::admits` says what is in range.
pub struct Adapter<S> {
    build: Box<dyn Fn() -> Built<S>>,
    renew: Option<Box<dyn Fn() -> S>>,
    trim: fn(S) -> S,
    space: Option<fn(&S) -> Space>,
    serialized_size: Option<fn(&S) -> usize>,
    loops: BTreeMap<Series, Loop<S>>,
    structure: Option<S>,
}

impl<S: 'static> Adapter<S> {
    /// A build converts `data` to the structure's own kind of input, and then times `construct`.
    pub fn new<D: 'static, I>(
        data: &Rc<D>,
        convert: impl Fn(&D) -> I + 'static,
        construct: impl Fn(I) -> S + 'static,
    ) -> Self {
        Self::layered(data, convert, move |input, _| construct(input))
    }

    /// As [`new`](Self::new), for a rival whose select indexes are optional.
    pub fn layered<D: 'static, I>(
        data: &Rc<D>,
        convert: impl Fn(&D) -> I + 'static,
        construct: impl Fn(I, &mut Layers) -> S + 'static,
    ) -> Self {
        Self::with_leftover(data, convert, move |input, layers| {
            (construct(input, layers), ())
        })
    }

    /// As [`new`](Self::new), for a builder that only reads its input. Freeing that is not timed.
    pub fn reading<D: 'static, I>(
        data: &Rc<D>,
        convert: impl Fn(&D) -> I + 'static,
        construct: impl Fn(&I) -> S + 'static,
    ) -> Self {
        Self::with_leftover(data, convert, move |input, _| (construct(&input), input))
    }

    fn with_leftover<D: 'static, I, L>(
        data: &Rc<D>,
        convert: impl Fn(&D) -> I + 'static,
        construct: impl Fn(I, &mut Layers) -> (S, L) + 'static,
    ) -> Self {
        let data = data.clone();
        let build = move || {
            let (mark, mut layers) = (Mark::now(), Layers::default());
            let input = convert(&data);
            let (((structure, _), nanos), peak) =
                mark.peak_during(|| stopwatch(|| construct(input, &mut layers)));
            Built {
                structure,
                nanos,
                peak,
                layers,
            }
        };
        Self {
            build: Box::new(build),
            renew: None,
            trim: |structure| structure,
            space: None,
            serialized_size: None,
            loops: BTreeMap::new(),
            structure: None,
        }
    }

    /// A quicker way to the same structure, for the copies that follow the first.
    pub fn renewed_by(mut self, renew: impl Fn() -> S + 'static) -> Self {
        self.renew = Some(Box::new(renew));
        self
    }

    /// For a builder that leaves spare capacity, which a clone does not have.
    pub fn trimmed(mut self) -> Self
    where
        S: Clone,
    {
        self.trim = |structure| structure.clone();
        self
    }

    /// Our structures' own account of their space, which must match the allocator's.
    pub fn accounted(mut self, space: fn(&S) -> Space) -> Self {
        self.space = Some(space);
        self
    }

    #[cfg(feature = "field")]
    pub fn serialized(mut self, size: fn(&S) -> usize) -> Self {
        self.serialized_size = Some(size);
        self
    }

    /// Registers a whole loop.
    pub fn looped(
        mut self,
        operation: Operation,
        mode: Mode,
        answer_all: impl Fn(&S, &[usize]) -> usize + 'static,
    ) -> Self {
        let series = Series { operation, mode };
        self.loops.insert(series, Box::new(answer_all));
        self
    }

    /// Registers a query for the loops of independent and of dependent queries.
    pub fn single<const N: usize>(
        self,
        operation: Operation,
        answer: impl Fn(&S, [usize; N]) -> usize + Clone + 'static,
    ) -> Self {
        assert_eq!(N, operation.arity(), "the words of a {operation} query");
        let again = answer.clone();
        self.looped(operation, Mode::Independent, move |structure, words| {
            loops::independent(structure, words.as_chunks().0, answer.clone())
        })
        .looped(operation, Mode::Dependent, move |structure, words| {
            loops::dependent(structure, words.as_chunks().0, again.clone())
        })
    }

    /// Registers a call that writes the answers to a batch of queries, each of one word.
    pub fn batch<A: Copy + Default>(
        self,
        operation: Operation,
        answer_all: impl Fn(&S, &[usize], &mut [A]) + 'static,
        value: impl Fn(A) -> usize + Copy + 'static,
    ) -> Self {
        self.looped(operation, Mode::Batch, move |structure, words| {
            loops::batched(words, |batch, out| answer_all(structure, batch, out), value)
        })
    }

    /// As [`single`](Self::single), and a batch for a rival that offers a prefetch in place of one.
    #[cfg(feature = "field")]
    pub fn prefetched(
        self,
        operation: Operation,
        prefetch: impl Fn(&S, usize) + Copy + 'static,
        answer: impl Fn(&S, [usize; 1]) -> usize + Copy + 'static,
    ) -> Self {
        self.single(operation, answer)
            .looped(operation, Mode::Batch, move |structure, words| {
                loops::prefetched(structure, words, prefetch, answer)
            })
    }

    pub fn done(self) -> Adapted {
        Ok(Box::new(self))
    }

    fn sizes(&self, structure: &S, heap: usize, peak: usize, layers: &Layers) -> Vec<Size> {
        let without_select0 = heap.saturating_sub(layers.select0_bytes.unwrap_or(0));
        let rank_only = |select1| without_select0.saturating_sub(select1);
        let serialized = self.serialized_size.map(|size| size(structure));
        let sizes = [
            (PartId::HEAP, Some(heap)),
            (PartId::BUILD_PEAK, Some(peak)),
            (PartId::INLINE, Some(size_of::<S>())),
            (PartId::RANK_ONLY, layers.select1_bytes.map(rank_only)),
            (
                PartId::WITHOUT_SELECT0,
                layers.select0_bytes.and(Some(without_select0)),
            ),
            (PartId::SERIALIZED, serialized),
        ];
        let known = |(part, bytes): (_, Option<_>)| bytes.map(|bytes| Size { part, bytes });
        let mut sizes: Vec<Size> = sizes.into_iter().filter_map(known).collect();
        if let Some(space) = self.space {
            let components = components(&space(structure));
            let stated: usize = components.iter().map(|size| size.bytes).sum();
            assert_eq!(
                stated, heap,
                "the structure's account of its bytes (left) is not the allocator's (right)"
            );
            sizes.extend(components);
        }
        sizes
    }
}

fn components(space: &Space) -> Vec<Size> {
    let parts = [
        (Component::Bits, PartId::BITS),
        (Component::Classes, PartId::CLASSES),
        (Component::Offsets, PartId::OFFSETS),
        (Component::Encoded, PartId::ENCODED),
        (Component::Regions, PartId::REGIONS),
        (Component::RankIndex, PartId::RANK_INDEX),
        (Component::Select1Index, PartId::SELECT1_INDEX),
        (Component::Select0Index, PartId::SELECT0_INDEX),
        (Component::Padding, PartId::PADDING),
        (Component::SelectIndex, PartId::SELECT_INDEX),
        (Component::SuffixSamples, PartId::SUFFIX_SAMPLES),
        (Component::Documents, PartId::DOCUMENTS),
        (Component::PatternTable, PartId::PATTERN_TABLE),
    ];
    let sizes = parts.into_iter().map(|(component, part)| Size {
        part,
        bytes: space.bytes(component),
    });
    sizes.filter(|size| size.bytes > 0).collect()
}

/// An [`Adapter`], with one call for each whole build or loop.
pub trait AnyAdapter {
    fn build(&mut self) -> Entry;

    fn renew(&mut self);

    fn time_build(&self) -> u64;

    fn time_loop(&self, series: Series, words: &[usize], laps: usize) -> Timed;
}

impl<S: 'static> AnyAdapter for Adapter<S> {
    fn build(&mut self) -> Entry {
        let mark = Mark::now();
        let built = (self.build)();
        let structure = (self.trim)(built.structure);
        let sizes = self.sizes(&structure, mark.held(), built.peak, &built.layers);
        self.structure = Some(structure);
        Entry {
            series: self.loops.keys().flat_map(|key| key.variants()).collect(),
            sizes,
            build_nanos: built.nanos,
        }
    }

    fn renew(&mut self) {
        self.structure = Some(match &self.renew {
            Some(renew) => renew(),
            None => (self.trim)((self.build)().structure),
        });
    }

    fn time_build(&self) -> u64 {
        (self.build)().nanos
    }

    fn time_loop(&self, series: Series, words: &[usize], laps: usize) -> Timed {
        let structure = self.structure.as_ref().expect("it is built");
        let answer_all = &self.loops[&series.of_loop()];
        timed(|| (0..laps).fold(0, |sum, _| answer_all(structure, words).wrapping_add(sum)))
    }
}

/// A contestant that is built, and the input in which its queries must be in range.
pub struct Instance {
    adapter: Box<dyn AnyAdapter>,
    domain: Domain,
    pub entry: Entry,
}

impl Instance {
    pub(super) fn new(mut adapter: Box<dyn AnyAdapter>, domain: Domain) -> Self {
        Self {
            entry: adapter.build(),
            adapter,
            domain,
        }
    }

    /// Replaces the structure with a copy that lies elsewhere in memory.
    pub fn renew(&mut self) {
        self.adapter.renew();
    }

    /// Builds it once more, and gives the time.
    pub fn rebuild(&self) -> u64 {
        self.adapter.time_build()
    }

    pub fn run(&self, queries: &Queries, pass: Pass) -> Timed {
        let series = Series {
            operation: queries.operation(),
            mode: pass.mode,
        };
        let words = queries.words_for(&self.domain, pass);
        self.adapter.time_loop(series, words, pass.laps())
    }
}
