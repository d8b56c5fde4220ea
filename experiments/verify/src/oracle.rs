//! The questions to ask about some bits, and comparing a structure's answers with the right ones.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use pareto_bits::BitVec;

use crate::scan::Scan;
use crate::{Answers, Query};

/// Arguments far out of range, at which arithmetic would overflow or a narrow integer wrap to zero.
const HUGE: [usize; 4] = [
    (u32::MAX as usize).saturating_add(1),
    usize::MAX / 2 + 1,
    usize::MAX - 1,
    usize::MAX,
];

/// How far a rank iterator that starts in the middle is followed: past a few words.
const SHORT_WALK: usize = 150;

/// Some bits, with arguments for every [`Query`] and the answers that a plain scan gives.
pub struct Oracle {
    bits: BitVec,
    questions: Vec<Question>,
}

struct Question {
    query: Query,
    arguments: Vec<usize>,
    expected: Vec<Option<usize>>,
}

/// The number of answers that were compared and right, or the first that was not.
pub type Outcome = Result<u64, Fault>;

/// What went wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "`Display` spells the fields out")]
pub enum Fault {
    WrongAnswer {
        query: Query,
        argument: usize,
        expected: Option<usize>,
        found: Option<usize>,
    },
    /// Without a query, building panicked.
    Panic {
        query: Option<Query>,
        message: String,
    },
}

impl Oracle {
    /// Asks at every position and every rank, and follows the iterators to their ends.
    pub fn complete(bits: &[bool]) -> Self {
        let scan = Scan::new(bits);
        let ranks = |bit| (0..scan.positions(bit).len()).collect();
        Self::new(bits, &scan, (0..bits.len()).collect(), ranks, usize::MAX)
    }

    /// Asks at `count` random positions and ranks, and at and beside both ends and each of `landmarks`.
    /// It follows the iterators for `count` steps.
    pub fn sampled(bits: &[bool], landmarks: &[usize], count: usize, rng: &mut Rng) -> Self {
        let scan = Scan::new(bits);
        let mut draw = |end: usize, landmarks: &mut dyn Iterator<Item = usize>| -> Vec<usize> {
            let beside = |at: usize| at.saturating_sub(1)..=at + 1;
            let random = (0..count).map(|_| rng.usize(..=end));
            random
                .chain(landmarks.chain([0, end]).flat_map(beside))
                .collect()
        };
        let positions = draw(bits.len(), &mut landmarks.iter().copied());
        let ranks = |bit| {
            let mut ranks = landmarks.iter().map(|&at| scan.before(bit, at));
            draw(scan.positions(bit).len(), &mut ranks)
        };
        Self::new(bits, &scan, positions, ranks, count)
    }

    fn new(
        bits: &[bool],
        scan: &Scan<'_>,
        positions: Vec<usize>,
        mut ranks: impl FnMut(bool) -> Vec<usize>,
        walk: usize,
    ) -> Self {
        let len = bits.len();
        let mut questions = Vec::new();
        let mut ask = |query, arguments: &[usize]| {
            questions.push(Question {
                query,
                arguments: arguments.to_vec(),
                expected: arguments.iter().map(|&n| scan.answer(query, n)).collect(),
            });
        };
        // One step more than an iterator has items shows that it ends.
        let steps = |items: usize, limit: usize| Vec::from_iter(0..=items.min(limit));

        let positions = with_out_of_range(positions, len);
        ask(Query::Len, &[0]);
        ask(Query::IsEmpty, &[0]);
        ask(Query::Get, &positions);
        for bit in [true, false] {
            let count = scan.positions(bit).len();
            let ranks = with_out_of_range(ranks(bit), count);
            ask(Query::Count(bit), &[0]);
            ask(Query::Rank(bit), &positions);
            ask(Query::RankInclusive(bit), &positions);
            ask(Query::RankBatch(bit), &positions);
            ask(Query::Select(bit), &ranks);
            ask(Query::SelectBatch(bit), &ranks);
            ask(Query::Next(bit), &positions);
            ask(Query::Prev(bit), &positions);
            ask(Query::Positions(bit), &steps(count, walk));
            ask(Query::RankIter { bit, start: 0 }, &steps(len + 1, walk));
            for start in [len / 3, len.saturating_sub(2), len, len + 1, usize::MAX] {
                let items = (len + 1).saturating_sub(start);
                ask(Query::RankIter { bit, start }, &steps(items, SHORT_WALK));
            }
        }
        Self {
            bits: bits.iter().copied().collect(),
            questions,
        }
    }

    /// The bits, to build a structure from.
    pub fn bits(&self) -> BitVec {
        self.bits.clone()
    }

    /// Asks `structure` every question.
    pub fn check(&self, structure: &dyn Answers) -> Outcome {
        let mut compared = 0;
        for question in &self.questions {
            let query = question.query;
            let found = unless_panic(Some(query), || {
                structure.answers(query, &question.arguments)
            })?;
            for (index, &expected) in question.expected.iter().enumerate() {
                if found[index] != expected {
                    return Err(Fault::WrongAnswer {
                        query,
                        argument: question.arguments[index],
                        expected,
                        found: found[index],
                    });
                }
                compared += 1;
            }
        }
        Ok(compared)
    }
}

/// Puts arguments from `end` on both first and last, where a batch takes different paths.
fn with_out_of_range(arguments: Vec<usize>, end: usize) -> Vec<usize> {
    [
        &[usize::MAX, end][..],
        &arguments,
        &[end + 1, end + 64],
        &HUGE,
    ]
    .concat()
}

pub fn unless_panic<T>(query: Option<Query>, work: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let literal = payload.downcast_ref::<&str>().copied();
        let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
        Fault::Panic {
            query,
            message: message.unwrap_or("no message").to_owned(),
        }
    })
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongAnswer {
                query,
                argument,
                expected,
                found,
            } => {
                write!(
                    f,
                    "{query}({argument}) gave {found:?}, but a scan gives {expected:?}"
                )
            }
            Self::Panic {
                query: Some(query),
                message,
            } => write!(f, "{query} panicked: {message}"),
            Self::Panic {
                query: None,
                message,
            } => write!(f, "building panicked: {message}"),
        }
    }
}
