//! What the contract needs to know of each structure. `tests/out_of_memory.rs` shares this file.

use std::fmt::Debug;
use std::hash::Hash;

use fastrand::Rng;
use pareto_bits::FmIndexForm::{Fast, Small};
use pareto_bits::lab::CACHED_BITS;
use pareto_bits::*;
use pareto_bits_verify::inputs::{clustered, complement, ones_at, periodic, skewed};
use pareto_bits_verify::texts::{all_bytes, drawn_from, prose};
use pareto_bits_verify::{Oracle, check_elias_fano, check_index, check_tree, check_wavelet};

use super::protocols::{check_batch, check_both_ends, check_skipping};

/// Runs `$body` once for each structure, with `$T` naming its type.
macro_rules! for_each_contract {
    (|$T:ident| $body:expr) => {{
        pareto_bits_verify::for_each_structure!(|Bits| {
            for_each_contract!(|$T| $body, among Bits, pareto_bits::WaveletMatrix<Bits>)
        });
        for_each_contract!(|$T| $body, among
            pareto_bits::EliasFano, pareto_bits::WaveletTree, pareto_bits::FmIndex)
    }};
    (|$T:ident| $body:expr, among $($structure:ty),*) => {{
        $({
            type $T = $structure;
            $body;
        })*
    }};
}

/// The bounds are the standard traits that every structure has.
pub trait Structure: Persist + Clone + Default + Eq + Hash + Debug + Send + Sync + 'static {
    /// The plain data that the structure holds.
    type Content;

    /// Small contents that all differ, some only slightly. The first is that of `Default`.
    fn contents() -> Vec<Self::Content>;

    /// Contents for which building allocates every kind of array that it has, each of over a kilobyte.
    #[allow(dead_code, reason = "only `out_of_memory.rs` uses it")]
    fn long_contents() -> Vec<Self::Content>;

    /// The name and content of each released fixture. No generator is involved in them, as its next
    /// version might give other numbers.
    fn released() -> Vec<(&'static str, Self::Content)>;

    /// A structure whose queries prefetch.
    fn too_large_for_the_cache() -> Self;

    /// Builds by the call that reports a lack of memory.
    fn try_build(content: &Self::Content) -> Result<Self, Error>;

    /// Builds by `collect`, unless building can fail for another reason than memory.
    fn collected(content: &Self::Content) -> Option<Self>;

    fn total_bytes(&self) -> usize;

    /// Compares the answers with a scan of the content.
    fn check_answers(&self, content: &Self::Content);

    /// Gives every batch to [`check_batch`].
    fn check_batches(&self);

    /// Gives every iterator that can skip to [`check_skipping`] or [`check_both_ends`].
    fn check_iterators(&self);
}

fn rng() -> Rng {
    Rng::with_seed(7)
}

/// More arguments than a batch has in flight. Most are below `end`, and some are out of range.
fn arguments(end: usize) -> Vec<usize> {
    let mut rng = rng();
    let mut arguments = Vec::from_iter((0..70).map(|_| rng.usize(..=end)));
    (arguments[5], arguments[33], arguments[50]) = (usize::MAX, end, usize::MAX);
    arguments
}

fn noise(words: usize) -> Vec<u64> {
    let mut rng = rng();
    Vec::from_iter((0..words).map(|_| rng.u64(..)))
}

/// Just more bytes than stay in the cache, even if they are compressed.
fn uncached_bytes() -> Vec<u8> {
    let words = noise(CACHED_BITS / 64 + 100).into_iter();
    words.flat_map(u64::to_le_bytes).collect()
}

/// Stretches that are irregular, sparse, in runs, nearly full and empty.
pub fn released_bits() -> Vec<bool> {
    let irregular = Vec::from_iter((0..3000u64).map(|i| i.pow(3) % 1009 < 500));
    let sparse = ones_at((0..75).map(|k| k * k), 6000);
    let (runs, nearly_full) = (periodic(5000, 700, 250, 0), complement(&sparse));
    [irregular, sparse, runs, nearly_full, vec![false; 2003]].concat()
}

pub const RELEASED_SYMBOLS: &[u8] = b"rank and select\0, select and rank";

/// Irregular bytes of few values, and lines that repeat with changes.
fn released_texts() -> [Vec<u8>; 2] {
    let bases = (0..3000usize).map(|i| b"ACGT"[i * i % 1009 % 4]);
    let lines = (0..120).map(|i| format!("{i}: the rank of {} is\0 selected by Quiz\n", i * i));
    [bases.collect(), String::from_iter(lines).into_bytes()]
}

/// Some differ by one bit, by their length alone, or have the same count.
pub fn distinct_bits() -> Vec<Vec<bool>> {
    let sparse = ones_at([0, 4095, 69_999], 70_000);
    let mut all = vec![vec![], complement(&sparse), sparse];
    all.push(skewed(150_000, 9000, &mut rng()));
    all.push(clustered(9000, 300, 200, &mut rng()));
    for len in [1, 63, 64, 65, 128, 1000] {
        all.extend([vec![false; len], vec![true; len]]);
    }
    all.extend([0, 63, 64, 999].map(|at| ones_at([at], 1000)));
    all.extend([ones_at(0..128, 1000), ones_at(64..192, 1000)]);
    all
}

macro_rules! bit_vectors {
    ($($T:ident),*) => {$(
        impl Structure for $T {
            type Content = Vec<bool>;

            fn contents() -> Vec<Vec<bool>> {
                distinct_bits()
            }

            fn long_contents() -> Vec<Vec<bool>> {
                vec![skewed(9_000_000, 300_000, &mut rng())]
            }

            fn released() -> Vec<(&'static str, Vec<bool>)> {
                vec![(Self::KIND.name(), released_bits())]
            }

            fn too_large_for_the_cache() -> Self {
                BitVec::from_bytes(&uncached_bytes()).into()
            }

            fn try_build(bits: &Vec<bool>) -> Result<Self, Error> {
                let ones = (0..bits.len()).filter(|&i| bits[i]);
                Self::try_new(BitVec::from_positions(ones, bits.len())?)
            }

            fn collected(bits: &Vec<bool>) -> Option<Self> {
                Some(bits.iter().copied().collect())
            }

            fn total_bytes(&self) -> usize {
                self.space().total_bytes()
            }

            fn check_answers(&self, bits: &Vec<bool>) {
                Oracle::sampled(bits, &[65_536], 30, &mut rng()).check(self).unwrap();
            }

            fn check_batches(&self) {
                check_bit_batches(self);
            }

            fn check_iterators(&self) {
                check_both_ends(self.ones());
                check_both_ends(self.zeros_in(1..));
                check_skipping(|| self.rank1_iter(1));
                check_skipping(|| self.rank0_iter(0));
            }
        }

        impl Structure for WaveletMatrix<$T> {
            type Content = Vec<u64>;

            fn contents() -> Vec<Vec<u64>> {
                let bytes = noise(300).into_iter().map(|word| word % 256).collect();
                vec![vec![], vec![0], vec![0, 0], vec![1, 0], vec![0, 1], vec![2, 0], bytes, noise(9)]
            }

            fn long_contents() -> Vec<Vec<u64>> {
                let bytes = noise(40_000).into_iter().map(|word| word % 256).collect();
                vec![bytes, noise(100)]
            }

            fn released() -> Vec<(&'static str, Vec<u64>)> {
                let symbols = RELEASED_SYMBOLS.iter().map(|&byte| byte.into()).collect();
                Vec::from_iter((<$T>::KIND == Kind::Dense).then_some(("wavelet", symbols)))
            }

            fn too_large_for_the_cache() -> Self {
                Self::from_slice(&uncached_bytes())
            }

            fn try_build(symbols: &Vec<u64>) -> Result<Self, Error> {
                // The filter hides the length, so that the arrays have to grow.
                Self::try_from_iter(symbols.iter().copied().filter(|_| true))
            }

            fn collected(symbols: &Vec<u64>) -> Option<Self> {
                Some(symbols.iter().copied().collect())
            }

            fn total_bytes(&self) -> usize {
                self.space().total_bytes()
            }

            fn check_answers(&self, symbols: &Vec<u64>) {
                check_wavelet(self, symbols, 10);
            }

            fn check_batches(&self) {
                check_matrix_batches(self);
            }

            fn check_iterators(&self) {
                let symbols: iter::Symbols<'_, $T> = self.into_iter();
                check_both_ends(symbols);
            }
        }
    )*};
}
bit_vectors!(
    BlockBitVec,
    FastBitVec,
    RrrBitVec,
    DenseBitVec,
    RapidBitVec,
    CompressedBitVec
);

fn check_bit_batches(bits: &dyn RankSelect) {
    let (at, ranks) = (arguments(bits.len()), arguments(bits.len() * 6 / 10));
    check_batch(
        &|k| bits.rank1(at[k]),
        &|[n, _], out| bits.rank1_batch(&at[..n], out),
        7,
    );
    check_batch(
        &|k| bits.rank0(at[k]),
        &|[n, _], out| bits.rank0_batch(&at[..n], out),
        7,
    );
    check_batch(
        &|k| bits.select1(ranks[k]),
        &|[n, _], out| bits.select1_batch(&ranks[..n], out),
        Some(7),
    );
    check_batch(
        &|k| bits.select0(ranks[k]),
        &|[n, _], out| bits.select0_batch(&ranks[..n], out),
        Some(7),
    );
}

fn check_matrix_batches(matrix: &WaveletMatrix<impl RankSelect>) {
    let (at, ranks) = (arguments(matrix.len()), arguments(matrix.len() / 200 + 1));
    let symbols = Vec::from_iter(at.iter().rev().map(|&i| matrix.get(i).unwrap_or(1 << 40)));
    check_batch(
        &|k| matrix.get(at[k]),
        &|[n, _], out| matrix.get_batch(&at[..n], out),
        Some(7),
    );
    for swap in [0, 1] {
        check_batch(
            &|k| matrix.rank(symbols[k], at[k]),
            &|n, out| matrix.rank_batch(&symbols[..n[swap]], &at[..n[1 - swap]], out),
            7,
        );
        check_batch(
            &|k| matrix.select(symbols[k], ranks[k]),
            &|n, out| matrix.select_batch(&symbols[..n[swap]], &ranks[..n[1 - swap]], out),
            Some(7),
        );
    }
}

impl Structure for EliasFano {
    type Content = Vec<u64>;

    fn contents() -> Vec<Vec<u64>> {
        let squares = (0..3000).map(|k| k * k / 9).collect();
        vec![
            vec![],
            vec![0],
            vec![3, 7],
            vec![3, 7, 7],
            vec![3, 3, 7],
            vec![4, 8, 8],
            squares,
        ]
    }

    fn long_contents() -> Vec<Vec<u64>> {
        vec![(0..50_000).map(|k| k * k).collect()]
    }

    fn released() -> Vec<(&'static str, Vec<u64>)> {
        let values = (0..30_000).map(|k| 1000 + k + k * k / 70_001 - k % 2);
        let names = ["elias-fano", "elias-fano-3"];
        Vec::from(names.map(|name| (name, values.clone().collect())))
    }

    fn too_large_for_the_cache() -> Self {
        let mut values = noise(CACHED_BITS / 40);
        values.sort_unstable();
        Self::new(values).unwrap()
    }

    fn try_build(values: &Vec<u64>) -> Result<Self, Error> {
        Self::new(values.iter().copied())
    }

    fn collected(_: &Vec<u64>) -> Option<Self> {
        None
    }

    fn total_bytes(&self) -> usize {
        self.space().total_bytes()
    }

    fn check_answers(&self, values: &Vec<u64>) {
        check_elias_fano(self, values, 50);
    }

    fn check_batches(&self) {
        let at = arguments(self.len());
        let near = |j: usize| self.get(j).map_or(j as u64, |value| value ^ (j as u64 % 2));
        let x = Vec::from_iter(at.iter().copied().map(near));
        check_batch(
            &|k| self.get(at[k]),
            &|[n, _], out| self.get_batch(&at[..n], out),
            Some(1),
        );
        check_batch(
            &|k| self.rank(x[k]),
            &|[n, _], out| self.rank_batch(&x[..n], out),
            9,
        );
        let untouched = Some((9, 9));
        check_batch(
            &|k| self.successor(x[k]),
            &|[n, _], out| self.successor_batch(&x[..n], out),
            untouched,
        );
        check_batch(
            &|k| self.predecessor(x[k]),
            &|[n, _], out| self.predecessor_batch(&x[..n], out),
            untouched,
        );
    }

    fn check_iterators(&self) {
        let values: iter::Values<'_> = self.into_iter();
        check_both_ends(values);
    }
}

impl Structure for WaveletTree {
    type Content = Vec<u8>;

    fn contents() -> Vec<Vec<u8>> {
        let short = ["", "\0", "ab", "ba", "aba"].map(Vec::from);
        [&short[..], &[all_bytes(), prose(1500, &mut rng())]].concat()
    }

    fn long_contents() -> Vec<Vec<u8>> {
        vec![
            drawn_from(b"ACGT", 900_000, &mut rng()),
            all_bytes().repeat(1000),
        ]
    }

    fn released() -> Vec<(&'static str, Vec<u8>)> {
        let [bases, lines] = released_texts();
        vec![("wavelet-tree-4", bases), ("wavelet-tree-16", lines)]
    }

    fn too_large_for_the_cache() -> Self {
        Self::new(&uncached_bytes())
    }

    fn try_build(bytes: &Vec<u8>) -> Result<Self, Error> {
        Self::try_new(bytes)
    }

    fn collected(bytes: &Vec<u8>) -> Option<Self> {
        Some(bytes.iter().copied().collect())
    }

    fn total_bytes(&self) -> usize {
        self.space().total_bytes()
    }

    fn check_answers(&self, bytes: &Vec<u8>) {
        check_tree(self, bytes, 50);
    }

    fn check_batches(&self) {
        let (at, ranks) = (arguments(self.len()), arguments(self.len() / 200 + 1));
        let bytes = Vec::from_iter(at.iter().rev().map(|&i| self.get(i).unwrap_or(200)));
        check_batch(
            &|k| self.get(at[k]),
            &|[n, _], out| self.get_batch(&at[..n], out),
            Some(7),
        );
        for swap in [0, 1] {
            check_batch(
                &|k| self.rank(bytes[k], at[k]),
                &|n, out| self.rank_batch(&bytes[..n[swap]], &at[..n[1 - swap]], out),
                7,
            );
            check_batch(
                &|k| self.select(bytes[k], ranks[k]),
                &|n, out| self.select_batch(&bytes[..n[swap]], &ranks[..n[1 - swap]], out),
                Some(7),
            );
        }
    }

    fn check_iterators(&self) {
        let bytes: iter::Bytes<'_> = self.into_iter();
        check_both_ends(bytes);
    }
}

pub struct Collection {
    builder: FmIndexBuilder,
    /// The names of the first documents. The others have none.
    names: Vec<String>,
    documents: Vec<Vec<u8>>,
}

impl Collection {
    fn new(form: FmIndexForm, names: &[&str], documents: &[impl AsRef<[u8]>]) -> Self {
        Self {
            builder: FmIndex::builder().form(form),
            names: names.iter().map(|&name| name.into()).collect(),
            documents: documents.iter().map(|text| text.as_ref().into()).collect(),
        }
    }

    fn name(&self, document: usize) -> &[u8] {
        self.names.get(document).map_or(b"", String::as_bytes)
    }
}

impl Structure for FmIndex {
    type Content = Collection;

    fn contents() -> Vec<Collection> {
        let texts: [&[&str]; 7] = [
            &[],
            &[""],
            &["", ""],
            &["ab"],
            &["ba"],
            &["a", "b"],
            &["ab", ""],
        ];
        let mut all = Vec::from(texts.map(|documents| Collection::new(Fast, &[], documents)));
        all.push(Collection::new(Small, &["name"], &["ab"]));
        all.push(Collection::new(
            Fast,
            &[],
            &[prose(700, &mut rng()), all_bytes()],
        ));
        all.push(Collection::new(Small, &[], &[prose(700, &mut rng())]));
        all
    }

    /// With every byte in use, the separator has to share a code.
    fn long_contents() -> Vec<Collection> {
        let noise = drawn_from(&all_bytes(), 30_000, &mut rng());
        let reads = drawn_from(b"ACGT", 100_000, &mut rng());
        let mut reads = Collection::new(Fast, &["a read"; 400], &Vec::from_iter(reads.chunks(250)));
        reads.builder = reads.builder.ignore_ascii_case(true);
        let both = [Fast, Small].map(|form| Collection::new(form, &[], &[&noise, &noise]));
        both.into_iter().chain([reads]).collect()
    }

    fn released() -> Vec<(&'static str, Collection)> {
        let [bases, lines] = released_texts();
        let documents = [bases, vec![], lines, all_bytes()];
        let of = |form| Collection::new(form, &["bases", "", "lines", "bytes"], &documents);
        vec![("fm-index-fast", of(Fast)), ("fm-index-small", of(Small))]
    }

    fn too_large_for_the_cache() -> Self {
        Self::new(&uncached_bytes()).unwrap()
    }

    fn try_build(collection: &Collection) -> Result<Self, Error> {
        let names = (0..).map(|document| collection.name(document));
        collection
            .builder
            .build_named(names.zip(&collection.documents))
    }

    fn collected(_: &Collection) -> Option<Self> {
        None
    }

    fn total_bytes(&self) -> usize {
        self.space().total_bytes()
    }

    fn check_answers(&self, collection: &Collection) {
        check_index(self, &collection.documents, 3);
        for document in 0..collection.documents.len() {
            assert_eq!(
                self.document_name(document),
                Some(collection.name(document))
            );
        }
    }

    fn check_batches(&self) {
        let starts = arguments(self.document_len(0).unwrap_or(0));
        let part = |i: usize| {
            self.extract(0, i..i.saturating_add(i % 4))
                .unwrap_or(vec![0; 9])
        };
        let parts = Vec::from_iter(starts.into_iter().map(part));
        let patterns = Vec::from_iter(parts.iter().map(Vec::as_slice));
        check_batch(
            &|k| self.count(patterns[k]),
            &|[n, _], out| self.count_batch(&patterns[..n], out),
            9,
        );
    }

    fn check_iterators(&self) {
        let patterns = ["q", "", "\0\0", "e", "ab", "zz"].map(str::as_bytes);
        for pattern in patterns {
            check_skipping(|| self.locate(pattern));
        }
        check_skipping(|| self.cursor().prepend(b'e').locate());
        check_skipping(|| self.locate_batch(&patterns));
        check_skipping(|| self.locate_batch(&[]));
    }
}
