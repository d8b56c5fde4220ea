//! `pbits dump`.

use std::io::{self, Write};
use std::iter;
use std::path::Path;

use clap::ValueEnum;
use pareto_bits::RankSelect;
use roaring::RoaringBitmap;

use crate::failure::Failure;
use crate::saved::SavedFile;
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

pub fn run(file: &Path, format: DumpFormat) -> Result<(), Failure> {
    match format {
        DumpFormat::Raw => terminal::check_binary_stdout("--format raw")?,
        DumpFormat::Roaring => terminal::check_binary_stdout("--format roaring")?,
        DumpFormat::Positions | DumpFormat::Ranges | DumpFormat::Bits => {}
    }
    let bits = SavedFile::find(file, "`pbits build`")?.open_bits()?;
    write(&bits, format).map_err(Failure::from_stdout)
}

fn write(bits: &impl RankSelect, format: DumpFormat) -> io::Result<()> {
    let (runs, len) = (bits.runs(), bits.len());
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
        DumpFormat::Roaring => write_roaring(bits, &mut out)?,
    }
    out.flush()
}

/// A file of 64-bit values is a count of buckets, and for each the high half that its values share
/// and a 32-bit bitmap of their low halves. Only one of those bitmaps is in memory at a time.
fn write_roaring(bits: &impl RankSelect, mut out: impl Write) -> io::Result<()> {
    const CONTAINER_BITS: u32 = 16;
    let high_half = |one: usize| (one as u64 >> 32) as u32;
    let first_of_each_bucket = iter::successors(bits.next_one(0), |&one| {
        bits.next_one((one | u32::MAX as usize).checked_add(1)?)
    });
    let buckets = first_of_each_bucket.map(high_half);
    if bits.count_ones() == 0 {
        return RoaringBitmap::new().serialize_into(out);
    }
    let is_64_bit = buckets.clone().any(|high| high > 0);
    if is_64_bit {
        out.write_all(&(buckets.clone().count() as u64).to_le_bytes())?;
    }
    // A piece is the part of a run that lies in one container, with the key of that container.
    let pieces = bits.runs().flat_map(|run| {
        let (first, last) = (run.start as u64, run.end as u64 - 1);
        (first >> CONTAINER_BITS..=last >> CONTAINER_BITS).map(move |key| {
            let base = key << CONTAINER_BITS;
            (key, first.max(base) as u32..=last.min(base | 0xffff) as u32)
        })
    });
    let mut pieces = pieces.peekable();
    for high in buckets {
        let mut bitmap = RoaringBitmap::new();
        while let Some(&(key, _)) = pieces.peek()
            && key >> CONTAINER_BITS == u64::from(high)
        {
            // Each container takes its smallest form before the next is filled.
            let mut container = RoaringBitmap::new();
            for (_, piece) in iter::from_fn(|| pieces.next_if(|piece| piece.0 == key)) {
                container.insert_range(piece);
            }
            container.optimize();
            bitmap |= &container;
        }
        if is_64_bit {
            out.write_all(&high.to_le_bytes())?;
        }
        bitmap.serialize_into(&mut out)?;
    }
    Ok(())
}
