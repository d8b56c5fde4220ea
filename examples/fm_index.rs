//! Counts patterns in a UTF-8 text by backward search in an FM-index.
//!
//! `cargo run --release --example fm_index -- FILE PATTERN...`

use std::process::ExitCode;

use pareto_bits::WaveletMatrix;

struct FmIndex {
    /// The Burrows-Wheeler transform. Each byte is stored plus one, so that 0 can end the text.
    transform: WaveletMatrix,
    /// For each byte, the first row whose suffix starts with it.
    first_rows: [usize; 256],
}

fn symbol(byte: u8) -> u16 {
    u16::from(byte) + 1
}

impl FmIndex {
    fn new(text: &str) -> Self {
        let suffixes = suffix::SuffixTable::new(text);
        // The empty suffix sorts first, and the table leaves it out.
        let starts = [text.len()]
            .into_iter()
            .chain(suffixes.table().iter().map(|&start| start as usize));
        let preceding = |start: usize| {
            text.as_bytes()[..start]
                .last()
                .map_or(0, |&byte| symbol(byte))
        };
        let transform = WaveletMatrix::from_slice(&starts.map(preceding).collect::<Vec<u16>>());
        let first_rows = std::array::from_fn(|byte| transform.count_within(.., ..=byte as u64));
        Self {
            transform,
            first_rows,
        }
    }

    fn count(&self, pattern: &str) -> usize {
        let mut rows = 0..self.transform.len();
        for byte in pattern.bytes().rev() {
            let step = |row| {
                self.first_rows[usize::from(byte)] + self.transform.rank(symbol(byte).into(), row)
            };
            rows = step(rows.start)..step(rows.end);
        }
        rows.len()
    }
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let Some(path) = arguments.next() else {
        eprintln!("usage: fm_index FILE PATTERN...");
        return ExitCode::FAILURE;
    };
    let index = match std::fs::read_to_string(&path) {
        Ok(text) => FmIndex::new(&text),
        Err(error) => {
            eprintln!("cannot read {path}: {error}");
            return ExitCode::FAILURE;
        }
    };
    for pattern in arguments {
        println!("{}\t{pattern}", index.count(&pattern));
    }
    ExitCode::SUCCESS
}

#[test]
fn counts_match_a_scan() {
    for text in ["", "\0", "a\0a", "abracadabra", "aaaa", "größer größte"] {
        let index = FmIndex::new(text);
        for pattern in ["a", "aa", "abra", "\0a", "ö", "größ", "z"] {
            let windows = text.as_bytes().windows(pattern.len());
            assert_eq!(
                index.count(pattern),
                windows
                    .filter(|window| *window == pattern.as_bytes())
                    .count()
            );
        }
    }
}
