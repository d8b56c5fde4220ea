//! Reads the input as users' data, with the options that its first byte spells.
#![no_main]

use std::io::Read;

use pareto_bits_input::{Notation, Numbers, Reader};

const NOTATIONS: [Notation; 4] = [
    Notation::Positions,
    Notation::Bits,
    Notation::Ranges,
    Notation::Sdsl,
];
const COLUMNS: [Option<&str>; 4] = [None, Some("1"), Some("2"), Some("a")];
const HEADERS: [Option<bool>; 4] = [None, None, Some(true), Some(false)];
const DELIMITERS: [Option<u8>; 4] = [None, None, Some(b','), Some(b' ')];

/// Gives one byte a call, as a slow pipe may.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(out)
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&options, file)) = bytes.split_first() else {
        return;
    };
    let choice = |number: u8| usize::from(options >> (2 * number) & 3);
    let mut reader = Reader::default();
    reader.notation = NOTATIONS[choice(0)];
    reader.column = COLUMNS[choice(1)].and_then(|column| column.parse().ok());
    reader.header = HEADERS[choice(2)];
    reader.delimiter = DELIMITERS[choice(3)];

    // How the bytes arrive must not change the result.
    match (reader.sparse(file), reader.sparse(Trickle(file))) {
        (Ok(whole), Ok(trickled)) => {
            assert!(whole.bits.runs().eq(trickled.bits.runs()));
            assert_eq!(whole.bits.len(), trickled.bits.len());
            assert_eq!(whole.notes, trickled.notes);
            assert!(whole.bits.runs().all(|run| run.end <= whole.bits.len()));
        }
        // A message goes to a terminal.
        (Err(error), Err(_)) => assert!(!error.to_string().contains(char::is_control)),
        (whole, trickled) => panic!("{:?} and {:?}", whole.err(), trickled.err()),
    }
    if let Ok(numbers) = Numbers::new(file) {
        numbers.map_while(Result::ok).for_each(drop);
    }
});
