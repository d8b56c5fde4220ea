//! `pbits dump`.

use std::io::{self, Write};
use std::iter;
use std::ops::Range;
use std::path::Path;

use clap::ValueEnum;
use pareto_bits::RankSelect;
use roaring::{RoaringBitmap, RoaringTreemap};

use crate::failure::Failure;
use crate::kind::with_structure;
use crate::saved::Saved;
use crate::terminal;
use crate::words::words;

#[derive(Clone, Copy, ValueEnum)]
pub enum DumpFormat {
    /// The positions of the ones, one a line
    Positions,
    /// The runs of ones, one a line, like 10-12 with both ends included
    Ranges,
    /// One line of 0 and 1
    Bits,
    /// Bytes, least significant bit first
    Raw,
    /// A Roaring bitmap in the portable format, of 64-bit values only if it must be
    Roaring,
}

/// Behind `dyn`, so that each format is compiled once for all kinds.
type Runs<'a> = &'a mut dyn Iterator<Item = Range<usize>>;

pub fn run(file: &Path, format: DumpFormat) -> Result<(), Failure> {
    match format {
        DumpFormat::Raw => terminal::check_binary_stdout("--format raw")?,
        DumpFormat::Roaring => terminal::check_binary_stdout("--format roaring")?,
        DumpFormat::Positions | DumpFormat::Ranges | DumpFormat::Bits => {}
    }
    let saved = Saved::find(file)?;
    with_structure!(saved.kind, B => {
        let bits = saved.open::<B>()?;
        write(&bits, format).map_err(Failure::from_stdout)
    })
}

fn write(bits: &impl RankSelect, format: DumpFormat) -> io::Result<()> {
    let (runs, len): (Runs<'_>, _) = (&mut bits.runs(), bits.len());
    let mut out = terminal::stdout();
    match format {
        DumpFormat::Positions => bits.ones().try_for_each(|one| writeln!(out, "{one}"))?,
        DumpFormat::Ranges => {
            for run in runs {
                match run.len() {
                    1 => writeln!(out, "{}", run.start)?,
                    _ => writeln!(out, "{}-{}", run.start, run.end - 1)?,
                }
            }
        }
        DumpFormat::Bits => {
            for (word, start) in words(runs, len).zip((0..len).step_by(64)) {
                let digits: [u8; 64] = std::array::from_fn(|bit| b'0' + (word >> bit & 1) as u8);
                out.write_all(&digits[..(len - start).min(64)])?;
            }
            writeln!(out)?;
        }
        DumpFormat::Raw => {
            for (word, start) in words(runs, len).zip((0..len).step_by(64)) {
                out.write_all(&word.to_le_bytes()[..(len - start).div_ceil(8).min(8)])?;
            }
        }
        DumpFormat::Roaring => write_roaring(runs, &mut out)?,
    }
    out.flush()
}

/// Holds the bitmap in memory, since its header describes all of it.
fn write_roaring(runs: Runs<'_>, out: impl Write) -> io::Result<()> {
    const CONTAINER_BITS: u32 = 16;
    let mut pieces = runs
        .flat_map(|run| {
            let (first, last) = (run.start as u64, run.end as u64 - 1);
            (first >> CONTAINER_BITS..=last >> CONTAINER_BITS).map(move |key| {
                let base = key << CONTAINER_BITS;
                (key, first.max(base) as u32..=last.min(base | 0xffff) as u32)
            })
        })
        .peekable();
    let mut bitmaps: Vec<(u32, RoaringBitmap)> = Vec::new();
    while let Some(&(key, _)) = pieces.peek() {
        // Each container takes its smallest form before the next is filled.
        let mut container = RoaringBitmap::new();
        for (_, piece) in iter::from_fn(|| pieces.next_if(|piece| piece.0 == key)) {
            container.insert_range(piece);
        }
        container.optimize();
        let high = (key >> CONTAINER_BITS) as u32;
        match bitmaps.last_mut().filter(|last| last.0 == high) {
            Some((_, bitmap)) => *bitmap |= &container,
            None => bitmaps.push((high, container)),
        }
    }
    match &bitmaps[..] {
        [] => RoaringBitmap::new().serialize_into(out),
        [(0, bitmap)] => bitmap.serialize_into(out),
        _ => RoaringTreemap::from_bitmaps(bitmaps).serialize_into(out),
    }
}
