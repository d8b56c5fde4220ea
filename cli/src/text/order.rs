//! The first matches of some patterns, in the order of the documents.

use pareto_bits::Match;
use pareto_bits_input::available_memory;

use super::Index;
use crate::failure::{Cause, Failure};

/// The text is scanned in pieces of this many bytes.
const PIECE: usize = 1 << 14;
/// Locating a match takes as long as extracting 16 bytes, so a scan that gives up after this many for each
/// match wastes little.
const BYTES_PER_MATCH: usize = 4;
/// Comparing more patterns with each byte would take longer than extracting it.
const MOST_SCANNED_PATTERNS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    pub at: Match,
    pub pattern: usize,
}

pub fn first_hits(index: &Index, patterns: &[&[u8]], limit: usize) -> Result<Vec<Hit>, Failure> {
    let mut counts = vec![0; patterns.len()];
    index.documents.count_batch(patterns, &mut counts);
    let total = counts.into_iter().fold(0, usize::saturating_add);
    let mut hits = room_for(total.min(limit.saturating_mul(2).saturating_add(1)))?;
    if limit < total && patterns.len() <= MOST_SCANNED_PATTERNS {
        scan(
            index,
            patterns,
            limit,
            total.saturating_mul(BYTES_PER_MATCH),
            &mut hits,
        )?;
    }
    if hits.len() < total.min(limit) {
        hits.clear();
        for (pattern, at) in index.documents.locate_batch(patterns) {
            hits.push(Hit { at, pattern });
            if hits.len() > limit.saturating_mul(2) {
                hits.select_nth_unstable(limit);
                hits.truncate(limit);
            }
        }
        hits.sort_unstable();
        hits.truncate(limit);
    }
    if hits.len() == total.min(limit) {
        Ok(hits)
    } else {
        Err(index.damaged())
    }
}

fn room_for(count: usize) -> Result<Vec<Hit>, Failure> {
    let mut hits = Vec::new();
    let bytes = (count as u64).saturating_mul(size_of::<Hit>() as u64);
    if available_memory().is_some_and(|memory| bytes > memory)
        || hits.try_reserve_exact(count).is_err()
    {
        return Err(Failure {
            cause: Cause::TooLarge,
            message: format!(
                "{count} matches are too many to sort in memory. Use --count, or a small --limit"
            ),
        });
    }
    Ok(hits)
}

/// The index gives matches in no order, so the first are known only once all are located. Where they
/// abound, reading the text from its start finds them sooner. This stops at `limit` hits or `budget` bytes.
fn scan(
    index: &Index,
    patterns: &[&[u8]],
    limit: usize,
    mut budget: usize,
    hits: &mut Vec<Hit>,
) -> Result<(), Failure> {
    let longest = patterns
        .iter()
        .map(|pattern| pattern.len())
        .max()
        .unwrap_or(0);
    let same = if index.documents.ignores_ascii_case() {
        <[u8]>::eq_ignore_ascii_case
    } else {
        <[u8]>::eq
    };
    for document in 0..index.documents.document_count() {
        let len = index.len_of(document);
        for start in (0..=len).step_by(PIECE) {
            let end = len.min(start + PIECE + longest);
            let Some(left) = budget.checked_sub(end - start + 1) else {
                return Ok(());
            };
            budget = left;
            let text = index.text(document, start..end)?;
            for offset in start..(start + PIECE).min(len + 1) {
                for (pattern, bytes) in patterns.iter().enumerate() {
                    if hits.len() == limit {
                        return Ok(());
                    }
                    if text[offset - start..]
                        .get(..bytes.len())
                        .is_some_and(|there| same(there, bytes))
                    {
                        hits.push(Hit {
                            at: Match { document, offset },
                            pattern,
                        });
                    }
                }
            }
        }
    }
    Ok(())
}
