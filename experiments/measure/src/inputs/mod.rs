//! What the contestants are built from.

mod bits;
mod corpus;
mod text;
mod values;

use std::hash::{Hash, Hasher};
use std::path::Path;
use std::{fs, rc::Rc};

use anyhow::{Context, Result, ensure};
use pareto_bits::BitVec;
use pareto_bits_samples::{Input, InputKind, Subject, format_size};
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::queries::Domain;
pub use corpus::Corpus;
use corpus::made_up_dna;
pub use text::{Symbols, suffix_array};
pub use values::Values;

/// A generator whose output is the same on every machine.
pub type Random = Xoshiro256PlusPlus;

/// A generator for one purpose, so that leaving out one input or operation changes no other.
pub fn random(seed: u64, purpose: &str) -> Random {
    let absorb = |state: u64, byte: u8| Random::seed_from_u64(state ^ u64::from(byte)).next_u64();
    Random::seed_from_u64(
        purpose
            .bytes()
            .fold(Random::seed_from_u64(seed).next_u64(), absorb),
    )
}

/// An input in memory.
#[derive(Clone)]
pub enum Data {
    /// A bit vector and, for a member of a collection, the neighbour with which it is combined.
    Bits(Rc<BitVec>, Option<Rc<BitVec>>),
    /// A sequence of bytes.
    Symbols(Rc<Symbols>),
    /// Sorted integers.
    Values(Rc<Values>),
    /// A text to search.
    Corpus(Rc<Corpus>),
}

impl Data {
    pub(crate) fn domain(&self) -> Domain {
        match self {
            Self::Bits(bits, _) => {
                let (len, ones) = (bits.len(), bits.count_ones());
                let counts = vec![len - ones, ones];
                Domain { len, counts }
            }
            Self::Symbols(symbols) => symbols.domain.clone(),
            Self::Values(values) => values.domain.clone(),
            Self::Corpus(corpus) => corpus.domain.clone(),
        }
    }
}

/// An input that can be made on demand.
#[derive(Clone)]
pub struct Source {
    /// Its name in the samples.
    pub name: String,
    pub(crate) kind: InputKind,
    pub(crate) len: u64,
    pub(crate) density_percent: Option<f64>,
    /// The folder of bitmaps that it is one of.
    pub(crate) collection: Option<String>,
    credit: Option<String>,
    /// Whether a generated corpus is of DNA, and not of words.
    is_dna: bool,
    /// A named file is read at the start, so that a bad one is reported before any measuring.
    file: Option<Data>,
}

impl Source {
    pub(crate) fn generated(kind: InputKind, len: u64) -> Self {
        Self {
            name: format!("{kind}-{}", format_size(len)),
            kind,
            len,
            density_percent: None,
            collection: None,
            credit: None,
            is_dna: false,
            file: None,
        }
    }

    pub(crate) fn uniform(len: u64, percent: f64) -> Self {
        let source = Self::generated(InputKind::Uniform, len);
        Self {
            name: format!("{}-{percent}", source.name),
            density_percent: Some(percent),
            ..source
        }
    }

    pub(crate) fn dna(len: u64) -> Self {
        Self {
            name: format!("generated-dna-{}", format_size(len)),
            is_dna: true,
            ..Self::generated(InputKind::GeneratedCorpus, len)
        }
    }

    /// An input on which any structure is built at once.
    pub(crate) fn tiny(subject: Subject) -> Self {
        let kind = match subject {
            Subject::Bits => InputKind::Uniform,
            Subject::Symbols => InputKind::RandomBytes,
            Subject::Values => InputKind::UniformValues,
            Subject::Corpus => return Self::dna(1000),
        };
        Self::generated(kind, 1000)
    }

    fn named(kind: InputKind, name: String, data: Data, credit: Option<&str>) -> Self {
        Self {
            name,
            credit: credit.map(str::to_owned),
            len: data.domain().len as u64,
            file: Some(data),
            ..Self::generated(kind, 0)
        }
    }

    pub(crate) fn read_positions(path: &Path, credit: Option<&str>) -> Result<Self> {
        let bits = pareto_bits_input::read_bits(path)?;
        ensure!(!bits.is_empty(), "it holds no positions");
        let (name, data) = (name_of(path), Data::Bits(Rc::new(bits), None));
        Ok(Self::named(InputKind::Positions, name, data, credit))
    }

    /// Makes this list a member of a collection, in which `next` follows it.
    pub(crate) fn in_collection(&self, name: &str, next: &Self) -> Self {
        let mut member = self.clone();
        member.collection = Some(name.to_owned());
        if let (Some(Data::Bits(_, neighbour)), Some(Data::Bits(bits, _))) =
            (&mut member.file, &next.file)
        {
            *neighbour = Some(bits.clone());
        }
        member
    }

    /// Gives the text's BWT, and unless it is very short, the text itself to be searched.
    pub(crate) fn read_text(path: &Path, credit: Option<&str>) -> Result<Vec<Self>> {
        let (text, name) = (fs::read(path)?, name_of(path));
        let transform = Data::Symbols(Rc::new(Symbols::of_text(&text)?));
        let searched = Corpus::new(text).ok().map(|corpus| {
            Self::named(
                InputKind::Corpus,
                format!("{name}, searched"),
                Data::Corpus(Rc::new(corpus)),
                credit,
            )
        });
        Ok([Self::named(InputKind::Text, name, transform, credit)]
            .into_iter()
            .chain(searched)
            .collect())
    }

    /// Makes the data.
    pub fn data(&self, seed: u64) -> Result<Data> {
        if let Some(data) = &self.file {
            return Ok(data.clone());
        }
        let len = usize::try_from(self.len).context("the size is too large for this target")?;
        let words = || corpus::made_up_words(len, &mut random(seed, "made-up words"));
        let random = &mut random(seed, &self.name);
        let bits =
            |words| BitVec::from_words(words, len).map(|bits| Data::Bits(Rc::new(bits), None));
        Ok(match self.kind {
            InputKind::RandomBytes => Data::Symbols(Rc::new(Symbols::random(len, random))),
            InputKind::GeneratedText => Data::Symbols(Rc::new(Symbols::of_text(&words())?)),
            InputKind::GeneratedCorpus if self.is_dna => {
                Data::Corpus(Rc::new(Corpus::new(made_up_dna(len, random))?))
            }
            InputKind::GeneratedCorpus => Data::Corpus(Rc::new(Corpus::new(words())?)),
            InputKind::UniformValues => Data::Values(Rc::new(Values::uniform(len, random))),
            InputKind::ClusteredValues => Data::Values(Rc::new(Values::clustered(len, random))),
            InputKind::Clustered => bits(bits::clustered(len, random))?,
            InputKind::HalfDense => bits(bits::half_dense(len, random))?,
            InputKind::LongGaps => bits(bits::long_gaps(len, random))?,
            _ => bits(bits::uniform(
                len,
                self.density_percent.unwrap_or(50.0),
                random,
            ))?,
        })
    }

    pub(crate) fn describe(&self, data: &Data) -> Input {
        let (ones, symbol_bits) = match data {
            Data::Bits(bits, _) => (Some(bits.count_ones() as u64), None),
            Data::Symbols(symbols) => (None, Some(symbols.width())),
            Data::Values(_) | Data::Corpus(_) => (None, None),
        };
        Input {
            name: self.name.clone(),
            kind: self.kind,
            len: self.len,
            density_percent: self.density_percent,
            ones,
            symbol_bits,
            credit: self.credit.clone(),
        }
    }
}

impl Hash for Source {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.collection, &self.credit).hash(state);
        match &self.file {
            Some(Data::Bits(bits, _)) => bits.words().hash(state),
            Some(Data::Symbols(symbols)) => symbols.bytes.hash(state),
            Some(Data::Corpus(corpus)) => corpus.bytes.hash(state),
            Some(Data::Values(_)) | None => {}
        }
    }
}

/// The last part of a path, on one line.
pub fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.replace(char::is_control, " ")
}
