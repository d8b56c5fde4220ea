//! Time against the number of distinct queries: one possible cause of the gap to the paper's times.

use super::reference::{LAYOUTS, Layout, MAIN_PERCENT, MAIN_SIZE};
use crate::data::{Case, Measured, Query};
use crate::figure::{Axis, Figure, Marker, Panel, Plot, Point, Scale, Series, Style};
use crate::format::{grouped, list, significant};
use crate::plots::{TIME, footer, line_style, series};
use crate::table::{Cell, Column, SPREAD_NOTE, Table};

const QUERIES: [Query; 2] = [Query::RANK, Query::SELECT1];
const DISTINCT: Axis = Axis {
    label: "Distinct queries (log scale)",
    scale: Scale::Count,
};

fn main_input(run: &Measured) -> Option<Case<'_>> {
    run.uniform(MAIN_SIZE, MAIN_PERCENT)
}

fn papers_time(layout: &Layout, query: Query) -> f64 {
    if query == Query::RANK {
        layout.rank()
    } else {
        layout.select
    }
}

fn points(case: Case, layout: &Layout, query: Query) -> Vec<Point> {
    let times = case.repeated(layout.published, query).into_iter();
    times
        .map(|(distinct, summary)| Point {
            x: distinct as f64,
            y: summary.median,
        })
        .collect()
}

pub fn figure(run: &Measured) -> Option<Figure> {
    let case = main_input(run)?;
    let panel = |query: Query| {
        let lines = |layout: &Layout| {
            let points = points(case, layout, query);
            let ends = points.first().into_iter().chain(points.last());
            let paper = Series {
                label: format!("{}, the paper's time", layout.name),
                style: Style::solid(line_style(layout.published).colour, Marker::None),
                points: ends
                    .map(|&end| Point {
                        y: papers_time(layout, query),
                        ..end
                    })
                    .collect(),
                is_joined: true,
            };
            [series(layout.published, points), paper]
        };
        Panel {
            title: format!(
                "{}, {}",
                if query == Query::RANK {
                    "Rank"
                } else {
                    "Select"
                },
                case.label()
            ),
            x: DISTINCT,
            y: TIME,
            plot: Plot::Lines(LAYOUTS.iter().flat_map(lines).collect()),
        }
    };
    let explanation = "Medians of independent queries that go round a list of random ones. The level lines quote the \
        paper, which does not say how many distinct queries it made.";
    Figure::new(
        "repeated-queries",
        "Time against the number of distinct queries",
        footer(run, explanation),
        QUERIES.map(panel),
    )
}

pub fn table(run: &Measured) -> Table {
    let columns = [
        "Query",
        "Structure",
        "Distinct queries",
        "Paper, ns",
        "Ours, ns",
    ];
    let mut table = Table::new(
        "repeated-queries",
        "Time by the number of distinct queries",
        columns.map(Column::new),
    );
    for query in QUERIES {
        for layout in &LAYOUTS {
            for (distinct, summary) in main_input(run)
                .into_iter()
                .flat_map(|case| case.repeated(layout.published, query))
            {
                table.push([
                    Cell::text(query.label()),
                    Cell::text(layout.published.label()),
                    Cell::fixed(Some(distinct as f64), 0),
                    Cell::fixed(Some(papers_time(layout, query)), 2),
                    Cell::summary(Some(summary), 1.0),
                ]);
            }
        }
    }
    table.note(SPREAD_NOTE)
}

/// What the figure shows on this machine, and what it cannot.
pub fn explanation(run: &Measured) -> Vec<String> {
    let findings = |query: Query| {
        let mut lists = None;
        let clause = |layout: &Layout| {
            let points = points(main_input(run)?, layout, query);
            let (shortest, longest) = (*points.first()?, *points.last()?);
            lists = Some([longest.x, shortest.x].map(|distinct| grouped(distinct, 0)));
            let [long, short, paper] =
                [longest.y, shortest.y, papers_time(layout, query)].map(significant);
            Some(format!(
                "{short} ns against {long} on {} (the paper has {paper})",
                layout.name
            ))
        };
        let clauses = list(LAYOUTS.iter().filter_map(clause));
        let [longest, shortest] = lists?;
        Some(format!(
            "With {shortest} distinct queries against {longest}, {} takes {clauses}.",
            query.label()
        ))
    };
    let shown: Vec<String> = QUERIES.into_iter().filter_map(findings).collect();
    vec![
        "Our tables time fresh random queries. A benchmark that goes round a short list lets the CPU learn where each \
         loop ends, so a routine that branches on its query speeds up, and one without branches does not. The paper's \
         Block rank is about as fast on random positions as on consecutive ones, which suggests such a list."
            .to_owned(),
        shown.join(" "),
        "This shows how much repetition can explain on this machine. It cannot show what the paper did: we have not \
         read its benchmark, and its compiler and CPU differ from ours. No verdict uses these times."
            .to_owned(),
    ]
}
