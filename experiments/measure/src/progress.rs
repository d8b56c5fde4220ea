//! Progress and time left, on standard error.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use pareto_bits_samples::Subject;

use crate::plan::Cell;

pub struct Progress {
    start: Instant,
    total: f64,
    done: f64,
    cells: usize,
}

/// A cell's share of the time, roughly: builds and cache misses both grow with the input.
fn weight(cell: &Cell) -> f64 {
    let bits = cell.source.len as f64
        * if cell.source.kind.subject() == Subject::Symbols {
            8.0
        } else {
            1.0
        };
    cell.players.len() as f64 * (1.0 + (bits / 5e7).powf(0.6))
}

impl Progress {
    /// Begins with the cells that remain to be measured, out of `cells` in all.
    pub fn new<'a>(remaining: impl Iterator<Item = &'a Cell>, cells: usize) -> Self {
        Self {
            start: Instant::now(),
            total: remaining.map(weight).sum(),
            done: 0.0,
            cells,
        }
    }

    /// A terminal sees each step on one line; a log gets a line at the start of each cell.
    pub fn show(&self, index: usize, cell: &Cell, share: f64) {
        let done = self.done + share * weight(cell);
        let left = match (self.start.elapsed().as_secs_f64() * (self.total - done) / done) as u64 {
            _ if done == 0.0 => String::new(),
            seconds @ ..100 => format!("about {seconds} s left"),
            seconds => format!("about {} min left", seconds.div_ceil(60)),
        };
        let line = format!(
            "[{:>2}/{}] {:<32} {left}",
            index + 1,
            self.cells,
            cell.source.name
        );
        // A closed terminal must not end the measuring.
        let _ = match io::stderr().is_terminal() {
            true => write!(
                io::stderr(),
                "\r{line}\x1b[K{}",
                if share == 1.0 { "\n" } else { "" }
            ),
            false if share == 0.0 => writeln!(io::stderr(), "{}", line.trim_end()),
            false => Ok(()),
        };
    }

    pub fn finish(&mut self, index: usize, cell: &Cell) {
        self.show(index, cell, 1.0);
        self.done += weight(cell);
    }
}
