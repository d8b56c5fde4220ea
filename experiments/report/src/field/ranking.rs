//! The short ranking with which the field's page opens.

use pareto_bits_samples::unstable::ContestantId as Id;
use pareto_bits_samples::{InputKind, Origin, Subject};

use super::{near_and_far, structures};
use crate::data::{Case, Measured, Query};
use crate::format::{significant, trimmed};
use crate::table::Table;

struct Race<'a> {
    case: Case<'a>,
    query: Query,
    /// The fastest comes first.
    order: Vec<Id>,
}

impl Race<'_> {
    fn describe(&self, who: Id) -> Option<String> {
        let (time, space) = (
            self.case.time(who, self.query)?.value,
            self.case.total_space(who)?,
        );
        Some(format!(
            "{}: {} ns, {} bits",
            self.case.run.label(who),
            significant(time),
            trimmed(space, 3)
        ))
    }

    fn our_best(&self) -> Option<String> {
        let place = self
            .order
            .iter()
            .position(|&who| self.case.run.profile(who).origin == Origin::Ours)?;
        Some(format!(
            "{} of {} ({})",
            place + 1,
            self.order.len(),
            self.case.run.label(self.order[place])
        ))
    }
}

/// The inputs are fixed by their kind and length, and not by any result.
pub fn ranking(run: &Measured) -> Table {
    let longest = |kinds: &[InputKind]| {
        Vec::from_iter(
            run.of_kinds(kinds)
                .into_iter()
                .max_by_key(|case| case.input.len),
        )
    };
    let jobs = [
        (
            Subject::Bits,
            near_and_far(run),
            [Query::RANK, Query::SELECT1],
        ),
        (
            Subject::Values,
            longest(&[InputKind::UniformValues]),
            [Query::GET, Query::SUCCESSOR],
        ),
        (
            Subject::Symbols,
            longest(&[InputKind::Text, InputKind::GeneratedText]),
            [Query::GET, Query::SYMBOL_RANK],
        ),
        (
            Subject::Corpus,
            longest(&[InputKind::Corpus, InputKind::GeneratedCorpus]),
            [Query::COUNT, Query::LOCATE],
        ),
    ];
    let mut races = Vec::new();
    for (subject, cases, queries) in jobs {
        for case in cases {
            races.extend(queries.map(|query| Race {
                case,
                query,
                order: case.ranking(&structures(run, subject), query),
            }));
        }
    }
    races.retain(|race| !race.order.is_empty());
    Table::over(races)
        .column("Query", |race| race.query.label())
        .column("Input", |race| race.case.label())
        .column("Our best's place", Race::our_best)
        .each(
            ["Fastest", "Second", "Third"].into_iter().enumerate(),
            |table, (place, name)| table.prose(name, |race| race.describe(*race.order.get(place)?)),
        )
        .named("ranking")
}
