//! The paper's tables, with its rows and columns. The same shapes serve for the tuned routines.

use pareto_bits_samples::unstable::ContestantId as Id;

use super::reference::Source::{self, *};
use super::reference::{BLOCK, DESIGNS, Design, FAST, RRR, RRR_SPACE, SDSL};
use super::{Queries, fastest_stand_in};
use crate::checks::Unit;
use crate::data::{Case, Query};
use crate::table::{Cell, Columns, Table};

/// The tables numbered as in the paper, and one of the times that it gives in its text.
pub fn as_published(main: Case) -> Vec<Table> {
    let three = DESIGNS.map(|design| design.published);
    let has_sdsl = main.run.has_timed(SDSL.published);
    let stand_in = |case, query| fastest_stand_in(case, query).filter(|_| !has_sdsl);
    let sdsl = times(by_size(main), &[SDSL.published], RankBySize, main);
    let sdsl = sdsl.both_ways("Fastest stand-in", |&case, queries| {
        let query = queries.of(Query::RANK);
        Some(case.cell(stand_in(case, query)?, query))
    });
    let mut selecting = vec![BLOCK.published, SDSL.published];
    selecting.extend(stand_in(main, Query::SELECT1));
    selecting.extend(&three[1..]);
    let space = by_density(main).each(RRR_SPACE, |table, own| {
        let measured = |&case: &Case| Cell::fixed((own.measured)(case), 4);
        let table = table.column((own.name, "paper"), |&case| Cell::fixed(own.quote(case), 4));
        table.column((own.name, "measured"), measured)
    });
    vec![
        rank_by_size(sdsl, &three, main).named("table-1-rank-by-size"),
        times(by_density(main), &three, RankByDensity, main).named("table-2-rank-by-density"),
        space.named("table-3-rrr-space"),
        select(main, &selecting).named("table-4-select"),
        times(by_density(main), &three, SelectByDensity, main).named("table-5-select-by-density"),
        construction(main, &three).named("table-6-construction"),
        access(main, &three).named("sequential-access"),
    ]
}

/// The tuned routines, and our own structures.
pub fn tuned(main: Case) -> Vec<Table> {
    let all = [&[BLOCK.tuned, FAST.tuned, RRR.tuned][..], &[Id::DENSE]].concat();
    let with = |other| [&all[..], &[other]].concat();
    vec![
        rank_by_size(by_size(main), &all, main).named("tuned-rank-by-size"),
        times(by_density(main), &all, RankByDensity, main).named("tuned-rank-by-density"),
        select(main, &with(Id::COMPRESSED)).named("tuned-select"),
        times(by_density(main), &all, SelectByDensity, main).named("tuned-select-by-density"),
        construction(main, &with(Id::WORD_COPY)).named("tuned-construction"),
        access(main, &with(Id::COMPRESSED)).named("tuned-sequential-access"),
    ]
}

/// The paper's time for a structure as published. It has none for any other contestant.
fn quote(who: Id, source: Source, case: Case) -> Option<f64> {
    Design::published_as(who)?.quote(source, case.as_uniform()?)
}

fn by_size(main: Case) -> Columns<Case> {
    Table::over(main.run.size_sweep()).column("Bits", |case| case.size_label())
}

fn by_density(main: Case) -> Columns<Case> {
    Table::over(main.run.density_sweep()).column("Ones", |case| case.density_label())
}

/// Adds each structure's time in the paper, on fresh queries, and on repeated ones.
fn times<'a>(table: Columns<Case<'a>>, all: &[Id], of: Source, main: Case) -> Columns<Case<'a>> {
    table.each(all, |table, &who| {
        let name = main.run.label(who);
        let quoted = |&case: &Case| Cell::fixed(quote(who, of, case), 2);
        let time = |case: &Case, queries: Queries| case.cell(who, queries.of(of.query()));
        let table = table.column((&name, "paper"), quoted);
        table.both_ways(&name, time)
    })
}

fn quoted_speed_up(case: Case, [slower, faster]: [Id; 2], source: Source) -> Cell {
    let times = quote(slower, source, case).zip(quote(faster, source, case));
    Unit::Factor.cell(times.map(|(slower, faster)| slower / faster))
}

fn speed_up(case: Case, [slower, faster]: [Id; 2], query: Query) -> Cell {
    Cell::brief(case.estimated_ratio(slower, faster, query)).with_suffix("×")
}

/// The first two of `all` are Block and Fast.
fn rank_by_size<'a>(table: Columns<Case<'a>>, all: &[Id], main: Case) -> Columns<Case<'a>> {
    let (group, pair) = ("Fast's speed-up over Block", [all[0], all[1]]);
    let quoted = |&case: &Case| quoted_speed_up(case, pair, RankBySize);
    let measured = |&case: &Case, queries: Queries| speed_up(case, pair, queries.of(Query::RANK));
    let table = times(table, all, RankBySize, main).column((group, "paper"), quoted);
    table.both_ways(group, measured)
}

/// The speed-ups are over the first of `all`.
fn select(case: Case, all: &[Id]) -> Columns<Id> {
    let [space, time, lead] = ["Bits per bit", "ns per query", "Speed-up over Block"];
    let quoted = |who| quote(who, Select, case);
    let quoted_space = |who| {
        quoted(who)
            .and(Design::published_as(who))
            .map(|own| own.space)
    };
    let measured_space = |&who: &Id| Cell::fixed(case.space_without_select0(who), 3);
    let quoted_lead = |&who: &Id| quoted_speed_up(case, [all[0], who], Select);
    let query = |queries: Queries| queries.of(Query::SELECT1);
    Table::over(all.to_vec())
        .column("Structure", |&who| case.run.label(who))
        .column((space, "paper"), |&who| Cell::fixed(quoted_space(who), 3))
        .column((space, "measured"), measured_space)
        .column((time, "paper"), |&who| Cell::fixed(quoted(who), 2))
        .both_ways(time, |&who, own| case.cell(who, query(own)))
        .column((lead, "paper"), quoted_lead)
        .both_ways(lead, |&who, own| speed_up(case, [all[0], who], query(own)))
        .measured_rows()
}

fn construction<'a>(main: Case<'a>, all: &[Id]) -> Columns<Case<'a>> {
    let table = by_size(main).each(all, |table, &who| {
        let name = main.run.label(who);
        let quoted = |&case: &Case| Cell::fixed(quote(who, Construction, case), 3);
        let table = table.column((&name, "paper"), quoted);
        table.column((&name, "measured"), |case| case.cell(who, Query::BUILD))
    });
    table.measured_rows()
}

fn access(case: Case, all: &[Id]) -> Columns<Id> {
    let quoted = |source| move |&who: &Id| Cell::fixed(quote(who, source, case), 2);
    let measured = |query| move |&who: &Id| case.cell(who, query);
    Table::over(all.to_vec())
        .column("Structure", |&who| case.run.label(who))
        .column(("Random", "paper"), quoted(RankBySize))
        .both_ways("Random", |&who, own| case.cell(who, own.of(Query::RANK)))
        .column(("Random", "dependent"), measured(Query::RANK.dependent()))
        .column(("Sequential", "paper"), quoted(Sequential))
        .column(("Sequential", "measured"), measured(Sequential.query()))
        .column(("Iterator", "paper"), quoted(Iterator))
        .column(("Iterator", "measured"), measured(Iterator.query()))
        .measured_rows()
}
