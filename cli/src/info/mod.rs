//! `pbits info`.

mod facts;
mod space;

use std::fmt;
use std::path::Path;

use pareto_bits::{EliasFano, FmIndexForm, Kind, RankSelect, Space, WaveletMatrix, WaveletTree};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::failure::{Cause, Failure};
use crate::kind::{BitKind, with_structure};
use crate::saved::SavedFile;
use crate::terminal::print;
use crate::text::{Bytes, Escaped, Index};
pub use facts::Facts;
use space::SpaceTable;
pub use space::{Ratio, bits_per_item};

/// Only JSON lists more documents than this.
const MOST_LISTED: usize = 20;

#[derive(Serialize)]
struct Info<'a> {
    #[serde(flatten)]
    facts: Facts,
    #[serde(flatten)]
    space: SpaceTable,
    #[serde(skip_serializing_if = "Option::is_none")]
    documents: Option<DocumentTable<'a>>,
}

pub fn run(file: &Path, json: bool) -> Result<(), Failure> {
    let saved = SavedFile::find(file, "`pbits build` or `pbits index`")?;
    let info = match saved.kind {
        kind if BitKind::of(kind).is_some() => {
            let bits = saved.open_bits()?;
            let facts = of_kind(kind).with_bits(bits.len(), bits.count_ones());
            Info::new(facts, bits.space(), bits.len(), "bit")
        }
        Kind::Wavelet => {
            // Opening says what is wrong with levels of no known kind.
            let levels = saved.level_kind().unwrap_or(BitKind::Dense);
            with_structure!(levels, B => of_matrix::<B>(levels, &saved.open()?))
        }
        Kind::EliasFano => of_sorted(&saved.open()?),
        Kind::WaveletTree => of_tree(&saved.open()?),
        Kind::FmIndex => of_text(Index::of_file(saved)?),
        kind => {
            let message = format!("holds the kind `{kind}`, which needs a newer pbits");
            return Err(Failure::about(file, Cause::BadData, message));
        }
    };
    print(&info, json)
}

fn of_kind(kind: Kind) -> Facts {
    Facts::default().with("kind", kind, [("kind", json!(kind.name()))])
}

fn of_sorted(values: &EliasFano) -> Info<'static> {
    let (len, first, last) = (values.len(), values.get(0), values.iter().next_back());
    let facts = of_kind(Kind::EliasFano);
    let facts = facts.with("length", format!("{len} values"), [("len", json!(len))]);
    let ends = [("first", json!(first)), ("last", json!(last))];
    let facts = match first.zip(last) {
        Some((first, last)) => facts.with("range", format!("{first} to {last}"), ends),
        None => facts.with_fields(ends),
    };
    Info::new(facts, values.space(), len, "value")
}

fn of_matrix<B: RankSelect>(level_kind: BitKind, matrix: &WaveletMatrix<B>) -> Info<'static> {
    let (len, levels) = (matrix.len(), matrix.levels());
    let facts = of_kind(Kind::Wavelet)
        .with("length", format!("{len} symbols"), [("len", json!(len))])
        .with(
            "levels",
            format!("{levels}, {level_kind}"),
            [("levels", json!(levels)), ("level_kind", json!(level_kind))],
        );
    Info::new(facts, matrix.space(), len, "symbol")
}

fn of_tree(tree: &WaveletTree) -> Info<'static> {
    let len = tree.len();
    let counts = (0..=u8::MAX).map(|byte| tree.rank(byte, len));
    let counts = counts.filter(|&count| count > 0);
    let distinct = counts.clone().count();
    let rarities = counts.map(|count| len as f64 / count as f64);
    let entropy = rarities.fold(0.0, |sum, rarity| sum + rarity.log2() / rarity);
    let facts = of_kind(Kind::WaveletTree)
        .with(
            "length",
            format!("{len} symbols, {distinct} distinct"),
            [("len", json!(len)), ("distinct", json!(distinct))],
        )
        .with(
            "entropy",
            format!("{} bits per symbol (zero-order)", Ratio(Some(entropy))),
            [("entropy", json!(entropy))],
        );
    Info::new(facts, tree.space(), len, "symbol")
}

fn of_text(index: Index<'_>) -> Info<'_> {
    let (kind, first) = (Kind::FmIndex.name(), &index.parts[0].index);
    let form = match first.form() {
        FmIndexForm::Small => "small",
        _ => "fast",
    };
    let len: usize = index.parts.iter().map(|part| part.index.len()).sum();
    let (count, parts) = (index.document_count(), index.parts.len());
    let plural = if count == 1 { "" } else { "s" };
    let (rate, ignores_case) = (first.sample_rate(), first.ignores_ascii_case());
    let facts = Facts::default()
        .with(
            "kind",
            format!("{kind}, {form}"),
            [("kind", json!(kind)), ("form", json!(form))],
        )
        .with(
            "length",
            format!("{len} bytes in {count} document{plural}"),
            [("len", json!(len))],
        )
        .with(
            "samples",
            format!("every {rate} bytes"),
            [("sample_rate", json!(rate))],
        )
        .with(
            "case",
            if ignores_case { "ignored" } else { "matters" },
            [("ignores_case", json!(ignores_case))],
        );
    let facts = match parts {
        1 => facts.with_fields([("parts", json!(parts))]),
        _ => facts.with("parts", parts, [("parts", json!(parts))]),
    };
    let components = index
        .parts
        .iter()
        .flat_map(|part| part.index.space().iter());
    let space = components.fold(Space::default(), |sum, (component, bytes)| {
        sum.with(component, bytes)
    });
    Info {
        documents: Some(DocumentTable(index)),
        ..Info::new(facts, space, len, "symbol")
    }
}

impl Info<'_> {
    /// The structure holds `items` of what `item` names in the singular.
    fn new(facts: Facts, space: Space, items: usize, item: &'static str) -> Self {
        Self {
            facts,
            space: SpaceTable::new(space, items, item),
            documents: None,
        }
    }
}

impl fmt::Display for Info<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.facts, self.space)?;
        (self.documents.iter()).try_for_each(|documents| write!(f, "\n{documents}"))
    }
}

/// The documents are listed straight from the index, since there may be many millions.
struct DocumentTable<'a>(Index<'a>);

impl fmt::Display for DocumentTable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:<14} {:>14}  name", "document", "bytes")?;
        for document in self.0.documents().take(MOST_LISTED) {
            let (number, len, name) = (document.number(), document.len(), document.name());
            writeln!(f, "{number:<14} {len:>14}  {}", Escaped::field(name))?;
        }
        match self.0.document_count().saturating_sub(MOST_LISTED) {
            0 => Ok(()),
            more => writeln!(f, "and {more} more, which --json lists"),
        }
    }
}

impl Serialize for DocumentTable<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Row<'a> {
            name: Bytes<'a>,
            len: usize,
        }
        serializer.collect_seq(self.0.documents().map(|document| Row {
            name: Bytes(document.name()),
            len: document.len(),
        }))
    }
}
