//! Turns byte offsets of a file into lines and columns, as a compiler does for its messages.
//!
//! `cargo run --release --example line_numbers -- FILE OFFSET...`
//!
//! A bit vector has a one for each newline. The rank at an offset counts the lines before it, and a
//! select finds where its line starts.

use std::error::Error;

use pareto_bits::{CompressedBitVec, RankSelect};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments
        .next()
        .ok_or("usage: line_numbers FILE OFFSET...")?;
    let text = std::fs::read(&path).map_err(|error| format!("cannot read {path}: {error}"))?;

    // Newlines are sparse, so the compressed vector takes about a byte for each.
    let positions = (0..text.len()).filter(|&i| text[i] == b'\n');
    let newlines = CompressedBitVec::from_positions(positions, text.len())?;
    let bytes = newlines.space().total_bytes();
    eprintln!("{} newlines in {bytes} bytes", newlines.count_ones());

    for argument in arguments {
        let offset = argument.parse().ok().filter(|&offset| offset < text.len());
        let offset = offset.ok_or(format!("{argument} is not an offset within the file"))?;
        let line = newlines.rank1(offset);
        let newline_before = line.checked_sub(1).and_then(|j| newlines.select1(j));
        let start = newline_before.map_or(0, |newline| newline + 1);
        let end = newlines.select1(line).unwrap_or(text.len());
        let shown = text[start..end].escape_ascii();
        println!("{}:{}\t{shown}", line + 1, offset - start + 1);
    }
    Ok(())
}
