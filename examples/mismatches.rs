//! Finds a pattern in a file while allowing some bytes to differ, as a read aligner does.
//!
//! `cargo run --release --features fm-index --example mismatches -- FILE PATTERN MISMATCHES`
//!
//! A cursor is a copyable state of backward search. So the search can try every byte at each place of
//! the pattern, and drop a branch as soon as nothing in the text ends that way.

use std::error::Error;
use std::io::{self, Write};

use pareto_bits::{Cursor, FmIndex};

/// Gives the cursor of each string in the text that is within `allowed` substitutions of `pattern`.
fn search<'a>(index: &'a FmIndex, pattern: &[u8], allowed: usize) -> Vec<Cursor<'a>> {
    let occurs = |byte: &u8| index.count(&[*byte]) > 0;
    let alphabet = Vec::from_iter((0..=u8::MAX).filter(occurs));

    // Each branch is a string that occurs, with its mismatches against the end of the pattern.
    let mut branches = vec![(index.cursor(), 0)];
    for &wanted in pattern.iter().rev() {
        let mut longer = Vec::new();
        for (cursor, mismatches) in branches {
            let choices = if mismatches < allowed {
                &alphabet[..]
            } else {
                &[wanted]
            };
            for &byte in choices {
                let next = cursor.prepend(byte);
                if next.count() > 0 {
                    longer.push((next, mismatches + usize::from(byte != wanted)));
                }
            }
        }
        branches = longer;
    }
    branches.into_iter().map(|(cursor, _)| cursor).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let [path, pattern, allowed] = &arguments[..] else {
        return Err("usage: mismatches FILE PATTERN MISMATCHES".into());
    };
    let allowed = allowed.parse().map_err(|_| "MISMATCHES must be a number")?;
    let text = std::fs::read(path).map_err(|error| format!("cannot read {path}: {error}"))?;
    let index = FmIndex::new(&text)?;

    let cursors = search(&index, pattern.as_bytes(), allowed);
    let mut matches = Vec::from_iter(cursors.into_iter().flat_map(Cursor::locate));
    matches.sort_unstable();
    let mut out = io::stdout().lock();
    for found in matches {
        let bytes = &text[found.offset..][..pattern.len()];
        writeln!(out, "{}\t{}", found.offset, bytes.escape_ascii())?;
    }
    Ok(())
}
