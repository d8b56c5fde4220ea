//! Prints the lines of a file that hold all of some words, as a search engine finds documents.
//!
//! `cargo run --release --example posting_lists -- FILE WORD...`
//!
//! Each word has a posting list: the numbers of its lines, as an Elias-Fano sequence. An intersection
//! walks the shortest list, and skips ahead in the others.

use std::collections::HashMap;
use std::error::Error;
use std::io::{self, Write};

use pareto_bits::EliasFano;

fn inverted_index<'a>(
    lines: &[&'a str],
) -> Result<HashMap<&'a str, EliasFano>, pareto_bits::Error> {
    let mut lists: HashMap<&str, Vec<u64>> = HashMap::new();
    for (number, line) in (0..).zip(lines) {
        for word in line
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
        {
            let list = lists.entry(word).or_default();
            if list.last() != Some(&number) {
                list.push(number);
            }
        }
    }
    lists
        .into_iter()
        .map(|(word, list)| Ok((word, EliasFano::new(list)?)))
        .collect()
}

fn intersection(mut lists: Vec<&EliasFano>) -> Vec<u64> {
    lists.sort_by_key(|list| list.len());
    let Some((shortest, others)) = lists.split_first() else {
        return Vec::new();
    };
    let mut others = Vec::from_iter(others.iter().map(|list| list.iter()));
    let is_in_all = |&number: &u64| {
        others.iter_mut().all(|rest| {
            rest.advance_to(number);
            rest.clone().next() == Some(number)
        })
    };
    shortest.iter().filter(is_in_all).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments
        .next()
        .ok_or("usage: posting_lists FILE WORD...")?;
    let text =
        std::fs::read_to_string(&path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let lines = Vec::from_iter(text.lines());
    let index = inverted_index(&lines)?;

    let nowhere = EliasFano::default();
    let lists = arguments.map(|word| index.get(word.as_str()).unwrap_or(&nowhere));
    let mut out = io::stdout().lock();
    for number in intersection(lists.collect()) {
        writeln!(
            out,
            "{}\t{}",
            number + 1,
            lines[number as usize].escape_debug()
        )?;
    }
    Ok(())
}
