//! Counts patterns in a file, and shows one match of each.
//!
//! `cargo run --release --features fm-index --example fm_index -- FILE PATTERN...`

use std::error::Error;

use pareto_bits::FmIndex;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: fm_index FILE PATTERN...")?;
    let text = std::fs::read(&path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let index = FmIndex::new(&text)?;
    // From here on, the index is all that is needed.
    drop(text);

    for pattern in arguments {
        println!("{}\t{pattern}", index.count(pattern.as_bytes()));
        if let Some(found) = index.locate(pattern.as_bytes()).next() {
            let end = index.len().min(found.offset + 60);
            let line = index.extract(found.document, found.offset..end);
            eprintln!(
                "  at {}: {}",
                found.offset,
                line.unwrap_or_default().escape_ascii()
            );
        }
    }
    Ok(())
}
