//! Whose data the named inputs are.

use pareto_bits_samples::InputKind;

use crate::data::Measured;
use crate::format;
use crate::table::{Cell, Column, Table};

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

pub fn credits(run: &Measured) -> Table {
    let columns = [
        Column::new("File"),
        Column::new("Length"),
        Column::new("Ones"),
        Column::prose("Credit"),
    ];
    let mut table = Table::new("credits", "The named inputs, and their sources", columns);
    let mut named = [run.named_lists(), run.of_kinds(&[InputKind::Text])].concat();
    // One member speaks for its collection.
    named.extend(run.collections().into_values().map(|members| members[0]));
    for case in named {
        let input = case.input;
        let known = SOURCES
            .iter()
            .find(|source| source.names.iter().any(|name| input.name.starts_with(name)));
        let credit = input
            .credit
            .as_deref()
            .or(known.map(|source| source.credit))
            .unwrap_or("Supplied by whoever made the run");
        let density = input
            .ones
            .map(|_| Cell::text(format::trimmed(case.found_density() * 100.0, 3) + "%"));
        let facts = match case.collection() {
            Some(collection) => [
                Cell::text(format!("{collection} (a collection)")),
                Cell::Missing,
                Cell::Missing,
            ],
            None => [
                Cell::text(&input.name),
                Cell::fixed(Some(input.len as f64), 0),
                density.unwrap_or(Cell::Missing),
            ],
        };
        table.push(facts.into_iter().chain([Cell::text(credit)]));
    }
    table.without_empty_columns()
}
