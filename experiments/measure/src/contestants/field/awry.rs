//! awry, an FM-index for DNA and proteins. It builds from a file, through thousands of temporary ones.

use std::rc::Rc;

use awry::alphabet::SymbolAlphabet::{Amino, Nucleotide};
use awry::fm_index::{FmBuildArgs, FmIndex};

use super::text::{COUNTS, LOCATES, SAMPLE_RATE};
use crate::contestants::adapter::{Adapted, Adapter};
use crate::inputs::Corpus;

fn letters(pattern: &[u8]) -> &str {
    str::from_utf8(pattern).expect("the text is ASCII")
}

pub fn index(corpus: &Rc<Corpus>) -> Adapted {
    let is_within = |letters: &[u8]| corpus.alphabet().iter().all(|byte| letters.contains(byte));
    let alphabet = match () {
        () if is_within(b"ACGT") => Nucleotide,
        () if is_within(b"ACDEFGHIKLMNPQRSTVWXY") => Amino,
        () => return Err("it is for the letters of DNA or of proteins".to_owned()),
    };
    super::keep_rayon_on_this_thread();
    let write_fasta = |corpus: &Corpus| {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        let fasta = [b">text\n", &corpus.bytes[..], b"\n"].concat();
        std::fs::write(folder.path().join("text.fa"), fasta).expect("the disk has room");
        folder
    };
    Adapter::reading(corpus, write_fasta, move |folder| {
        let arguments = FmBuildArgs {
            input_file_src: folder.path().join("text.fa"),
            suffix_array_output_src: Some(folder.path().join("suffixes")),
            suffix_array_compression_ratio: Some(SAMPLE_RATE as u64),
            // This version fills its table of k-mers but never reads it, so it gets the smallest.
            lookup_table_kmer_len: Some(1),
            alphabet,
            max_query_len: None,
            remove_intermediate_suffix_array_file: true,
        };
        FmIndex::new(&arguments).expect("awry builds")
    })
    .search(COUNTS, |index, pattern| {
        index.count_string(letters(pattern)) as usize
    })
    .search(LOCATES, |index, pattern| {
        let places = index.locate_string(letters(pattern));
        places.iter().map(|place| place.local_position()).sum()
    })
    .done()
}
