//! Opens the input as every kind of structure, and queries whatever is accepted.
#![no_main]

use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::untrusted::{open_and_query, open_and_query_sequence, reseal};
use pareto_bits_verify::untrusted_text::open_and_query_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // No fuzzer guesses a checksum, so the input is also tried with both repaired.
    let mut resealed = bytes.to_vec();
    reseal(&mut resealed);
    open_and_query_sequence(&resealed);
    open_and_query_text(&resealed);
    for_each_structure!(|T| {
        open_and_query::<T>(&resealed);
        if bytes != resealed {
            open_and_query::<T>(bytes);
        }
    });
});
