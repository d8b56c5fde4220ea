//! Whose data the named inputs are.

use pareto_bits_samples::InputKind;

use crate::data::{Case, Measured};
use crate::format;
use crate::table::{Cell, Table};

/// Public files that are known by the start of their names.
struct Source {
    names: &'static [&'static str],
    credit: &'static str,
}

const SOURCES: [Source; 6] = [
    Source {
        names: &[
            "census-income.csv",
            "census-income_srt.csv",
            "census1881.csv",
            "census1881_srt.csv",
            "uscensus2000.csv",
            "weather_sept_85.csv",
            "weather_sept_85_srt.csv",
            "wikileaks-noquotes.csv",
            "wikileaks-noquotes_srt.csv",
        ],
        credit: "The real data sets of RoaringBitmap/CRoaring (Apache-2.0 or MIT), described in “Better bitmap \
            performance with Roaring bitmaps”, arXiv 1402.6407",
    },
    Source {
        names: &["alice29", "lcet10"],
        credit: "Project Gutenberg, public domain; from the test data of google/snappy",
    },
    Source {
        names: &["lambda_virus"],
        credit: "NCBI RefSeq NC_001416.1, phage lambda; from the examples of BenLangmead/bowtie2",
    },
    Source {
        names: &["english-gcide"],
        credit: "The GNU Collaborative International Dictionary of English; from Debian's dict-gcide",
    },
    Source {
        names: &["protein-mmseqs2"],
        credit: "The residues of the example database of MMseqs2; from Debian's mmseqs2-examples",
    },
    Source {
        names: &["dna-hs37chrX"],
        credit: "Part of human chromosome X, without N; from the test data in Debian's smalt-examples",
    },
];

fn credit<'a>(case: &Case<'a>) -> &'a str {
    let is_source = |source: &&Source| {
        source
            .names
            .iter()
            .any(|name| case.input.name.starts_with(name))
    };
    let known = SOURCES.iter().find(is_source).map(|source| source.credit);
    case.input
        .credit
        .as_deref()
        .or(known)
        .unwrap_or("Supplied by whoever made the run")
}

pub fn credits(run: &Measured) -> Table {
    // One member speaks for its collection.
    let firsts = Vec::from_iter(run.collections().into_values().map(|members| members[0]));
    let is_single = |case: &Case| case.collection().is_none();
    Table::over([run.named_lists(), run.of_kinds(&[InputKind::Text]), firsts].concat())
        .column("File", |case| {
            case.collection()
                .map_or(case.label(), |name| format!("{name} (a collection)"))
        })
        .column("Length", |case| {
            Cell::fixed(is_single(case).then_some(case.input.len as f64), 0)
        })
        .column("Ones", |case| {
            case.input
                .ones
                .filter(|_| is_single(case))
                .map(|_| format::trimmed(case.found_density() * 100.0, 3) + "%")
        })
        .prose("Credit", credit)
        .named("credits", "The named inputs, and their sources")
}
