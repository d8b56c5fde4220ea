//! What the contestants are built from.

mod bits;
mod text;

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{fs, rc::Rc};

use anyhow::{Context, Result, ensure};
use pareto_bits::BitVec;
use pareto_bits_samples::{Input, InputKind, Subject, format_size};
use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};

use crate::queries::Domain;
pub use text::Symbols;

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
    /// A bit vector.
    Bits(Rc<BitVec>),
    /// A sequence of bytes.
    Symbols(Rc<Symbols>),
}

impl Data {
    pub(crate) fn domain(&self) -> Domain {
        match self {
            Self::Bits(bits) => bit_domain(bits),
            Self::Symbols(symbols) => symbols.domain.clone(),
        }
    }
}

pub fn bit_domain(bits: &BitVec) -> Domain {
    let ones = bits.count_ones();
    Domain {
        len: bits.len(),
        counts: vec![bits.len() - ones, ones],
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
    credit: Option<String>,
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
            credit: None,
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

    /// An input on which any structure is built at once.
    pub(crate) fn tiny(subject: Subject) -> Self {
        let kind = match subject {
            Subject::Bits => InputKind::Uniform,
            Subject::Symbols => InputKind::RandomBytes,
            Subject::Values => InputKind::UniformValues,
            Subject::Corpus => InputKind::GeneratedCorpus,
        };
        Self::generated(kind, 1000)
    }

    /// Reads a position list or a text.
    pub(crate) fn read(kind: InputKind, path: &Path, credit: Option<&str>) -> Result<Self> {
        let data = match kind {
            InputKind::Text => Data::Symbols(Rc::new(Symbols::of_text(&fs::read(path)?)?)),
            _ => Data::Bits(Rc::new(pareto_bits_input::read_bits(path)?)),
        };
        let len = data.domain().len as u64;
        ensure!(len > 0, "it holds no positions");
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(char::is_control, " ");
        Ok(Self {
            name,
            kind,
            len,
            density_percent: None,
            credit: credit.map(str::to_owned),
            file: Some(data),
        })
    }

    /// Makes the data.
    pub fn data(&self, seed: u64) -> Result<Data> {
        if let Some(data) = &self.file {
            return Ok(data.clone());
        }
        let len = usize::try_from(self.len).context("the size is too large for this target")?;
        let random = &mut random(seed, &self.name);
        let words = match self.kind {
            InputKind::RandomBytes => {
                return Ok(Data::Symbols(Rc::new(Symbols::random(len, random))));
            }
            InputKind::Clustered => bits::clustered(len, random),
            InputKind::HalfDense => bits::half_dense(len, random),
            InputKind::LongGaps => bits::long_gaps(len, random),
            _ => bits::uniform(len, self.density_percent.unwrap_or(50.0), random),
        };
        Ok(Data::Bits(Rc::new(BitVec::from_words(words, len)?)))
    }

    pub(crate) fn describe(&self, data: &Data) -> Input {
        let (ones, symbol_bits) = match data {
            Data::Bits(bits) => (Some(bits.count_ones() as u64), None),
            Data::Symbols(symbols) => (None, Some(symbols.width())),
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
        (&self.name, &self.credit).hash(state);
        match &self.file {
            Some(Data::Bits(bits)) => bits.words().hash(state),
            Some(Data::Symbols(symbols)) => symbols.bytes.hash(state),
            None => {}
        }
    }
}

/// The file itself, or the visible files of a folder in the order of their names.
pub fn files_at(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path).with_context(|| format!("cannot read {}", path.display()))? {
        let entry = entry?;
        if entry.path().is_file() && !entry.file_name().to_string_lossy().starts_with('.') {
            files.push(entry.path());
        }
    }
    ensure!(
        !files.is_empty(),
        "the folder {} holds no files",
        path.display()
    );
    files.sort();
    Ok(files)
}
