//! Progress and time left, on standard error.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use pareto_bits_samples::Subject;

use crate::plan::{Cell, Group};

pub struct Progress {
    start: Instant,
    total: f64,
    done: f64,
    groups: usize,
}

/// A cell's share of the time, roughly: builds and cache misses both grow with the input.
fn cell_weight(cell: &Cell) -> f64 {
    let bits_like_an_item = match cell.source.kind.subject() {
        Subject::Bits => 1.0,
        Subject::Values => 64.0,
        Subject::Symbols => 128.0,
        Subject::Corpus => 256.0,
    };
    let bits = cell.source.len as f64 * bits_like_an_item;
    cell.variants.len() as f64 * (1.0 + (bits / 5e7).powf(0.6))
}

fn weight(group: &Group) -> f64 {
    group.cells.iter().map(cell_weight).sum::<f64>() * f64::from(group.protocol.blocks)
}

fn name(group: &Group) -> String {
    match &group.cells[..] {
        [cell] => cell.source.name.clone(),
        cells => format!("{} inputs in the same rounds", cells.len()),
    }
}

impl Progress {
    /// Begins with the groups that remain to be measured, out of `groups` in all.
    pub fn new<'a>(remaining: impl Iterator<Item = &'a Group>, groups: usize) -> Self {
        Self {
            start: Instant::now(),
            total: remaining.map(weight).sum(),
            done: 0.0,
            groups,
        }
    }

    /// A terminal sees each step on one line; a log gets a line at the start of each group.
    pub fn show(&self, index: usize, group: &Group, share: f64) {
        let done = self.done + share * weight(group);
        let left = match (self.start.elapsed().as_secs_f64() * (self.total - done) / done) as u64 {
            _ if done == 0.0 => String::new(),
            seconds @ ..100 => format!("about {seconds} s left"),
            seconds => format!("about {} min left", seconds.div_ceil(60)),
        };
        let line = format!(
            "[{:>2}/{}] {:<32} {left}",
            index + 1,
            self.groups,
            name(group)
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

    pub fn finish(&mut self, index: usize, group: &Group) {
        self.show(index, group, 1.0);
        self.done += weight(group);
    }
}
