//! The matches within one part, in the order of its documents.

use pareto_bits::Match;
use pareto_bits_input::available_memory;

use super::parts::Part;
use super::patterns::Patterns;
use crate::failure::{Cause, Failure};

/// The text is scanned in pieces of this many bytes.
const PIECE: usize = 1 << 14;
/// Locating a match takes as long as extracting 16 bytes, so a scan that gives up after this many for each
/// match wastes little.
const BYTES_PER_MATCH: usize = 4;
/// Comparing more queries with each byte would take longer than extracting it.
const MOST_SCANNED_QUERIES: usize = 16;
/// Any machine has room for this many hits, so the system is not asked.
const FEW_HITS: usize = 1 << 16;

/// A match of the query with this number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hit {
    pub at: Match,
    pub query: usize,
}

fn count_all(part: &Part, patterns: &Patterns) -> usize {
    let groups = patterns.query_groups();
    let counts = groups.flat_map(|group| group.counts_in(&part.index));
    counts.fold(0, usize::saturating_add)
}

/// Every hit, in no order.
fn locate_all<'a>(part: &'a Part, patterns: &'a Patterns) -> impl Iterator<Item = Hit> + 'a {
    patterns.query_groups().flat_map(|group| {
        let (first, matches) = (group.first, part.index.locate_batch(&group.queries));
        matches.map(move |(query, at)| Hit {
            at,
            query: first + query,
        })
    })
}

/// The number of matches in each document of the part.
pub fn counts_by_document(part: &Part, patterns: &Patterns) -> Result<Vec<usize>, Failure> {
    let total = count_all(part, patterns);
    let mut counts = vec![0; part.index.document_count()];
    match &mut counts[..] {
        [only] => *only = total,
        counts => locate_all(part, patterns).for_each(|hit| counts[hit.at.document] += 1),
    }
    if counts.iter().sum::<usize>() != total {
        return Err(part.damaged());
    }
    Ok(counts)
}

/// The first `limit` hits, sorted.
pub fn first_hits(part: &Part, patterns: &Patterns, limit: usize) -> Result<Vec<Hit>, Failure> {
    let total = count_all(part, patterns);
    let mut hits = room_for(total.min(limit.saturating_mul(2).saturating_add(1)))?;
    if limit < total && patterns.query_count() <= MOST_SCANNED_QUERIES {
        let budget = total.saturating_mul(BYTES_PER_MATCH);
        scan(part, patterns, limit, budget, &mut hits)?;
    }
    if hits.len() < total.min(limit) {
        hits.clear();
        for hit in locate_all(part, patterns) {
            hits.push(hit);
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
        Err(part.damaged())
    }
}

fn room_for(count: usize) -> Result<Vec<Hit>, Failure> {
    let mut hits = Vec::new();
    let bytes = (count as u64).saturating_mul(size_of::<Hit>() as u64);
    if (count > FEW_HITS && available_memory().is_some_and(|memory| bytes > memory))
        || hits.try_reserve_exact(count).is_err()
    {
        let message = format!(
            "{count} matches are too many to sort in memory. Use --count, --documents or a small \
             --limit"
        );
        return Err(Failure::new(Cause::TooLarge, message));
    }
    Ok(hits)
}

/// The index gives matches in no order, so the first are known only once all are located. Where they
/// abound, reading the text from its start finds them sooner. This stops at `limit` hits or `budget` bytes.
fn scan(
    part: &Part,
    patterns: &Patterns,
    limit: usize,
    mut budget: usize,
    hits: &mut Vec<Hit>,
) -> Result<(), Failure> {
    let queries = Vec::from_iter((0..patterns.query_count()).map(|query| patterns.query(query)));
    let longest = queries.iter().map(|query| query.len()).max().unwrap_or(0);
    let same = if part.index.ignores_ascii_case() {
        <[u8]>::eq_ignore_ascii_case
    } else {
        <[u8]>::eq
    };
    for (number, document) in part.documents().enumerate() {
        let len = document.len();
        for start in (0..=len).step_by(PIECE) {
            let end = len.min(start + PIECE + longest);
            let Some(left) = budget.checked_sub(end - start + 1) else {
                return Ok(());
            };
            budget = left;
            let text = document.text(start..end)?;
            for offset in start..(start + PIECE).min(len + 1) {
                for (query, bytes) in queries.iter().enumerate() {
                    if hits.len() == limit {
                        return Ok(());
                    }
                    let there = text[offset - start..].get(..bytes.len());
                    if there.is_some_and(|there| same(there, bytes)) {
                        let document = number;
                        let at = Match { document, offset };
                        hits.push(Hit { at, query });
                    }
                }
            }
        }
    }
    Ok(())
}
