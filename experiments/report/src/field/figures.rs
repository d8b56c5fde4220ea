//! The figures of the comparison.

use pareto_bits_samples::Subject;
use pareto_bits_samples::unstable::ContestantId as Id;

use super::{near_and_far, residence, structures};
use crate::data::{Case, Measured, Query};
use crate::figure::{Figure, Panel, Plot, Scale, point};
use crate::format;
use crate::plots::{SPACE, TIME, by_overhead, entropy_curve, panel, series, spots};

/// Random bits with at most this share of ones are sparse.
const SPARSE: f64 = 0.01;
/// This many panels fit a page. The tables have the other inputs.
const MOST_PANELS: usize = 8;
const MOST_TEXTS: usize = 3;
const ON_BITS: [Query; 2] = [Query::RANK, Query::SELECT1];

pub fn figures(run: &Measured) -> Vec<Figure> {
    let cases = near_and_far(run);
    let plain = |index: usize| cases.get(index).into_iter().flat_map(|&case| plain(case));
    let figures = [
        Figure::new("field-in-cache", plain(0)),
        Figure::new("field-beyond-cache", plain(1)),
        Figure::new("field-real-rank", real(run, Query::RANK)),
        Figure::new("field-real-select", real(run, Query::SELECT1)),
        Figure::new("field-sparse", sparse(run)),
        Figure::new("compressed-space", compressed_space(run)),
        Figure::new("field-search", search(run)),
    ];
    figures.into_iter().flatten().collect()
}

fn title(query: Query, case: Case) -> String {
    format!("{}, {}", query.title(), case.label())
}

/// A rival is charged only for the indexes that the panel's query needs.
fn plain(case: Case) -> [Panel; 2] {
    let among = structures(case.run, Subject::Bits);
    ON_BITS.map(|query| {
        let space = |who| case.space_for(who, query);
        let spots = spots(case, &among, query, space, |_| None);
        let subtitle = format!("{}, {} ones", residence(case), case.density_label());
        by_overhead(query.title(), spots).with_subtitle(subtitle)
    })
}

/// Those who compress, and for scale Dense and the fastest of those who do not.
fn compression_panel(title: String, case: Case, query: Query) -> Panel {
    let is_shown = |who: &Id| case.run.profile(*who).compresses || *who == Id::DENSE;
    let all = structures(case.run, Subject::Bits).into_iter();
    let (mut shown, plain): (Vec<_>, Vec<_>) = all.partition(is_shown);
    shown.extend(case.fastest(&plain, query));
    let spots = spots(case, &shown, query, |who| case.total_space(who), |_| None);
    panel(title, SPACE, TIME, Plot::Pareto(spots))
}

fn real(run: &Measured, query: Query) -> impl Iterator<Item = Panel> {
    let lists = run.named_lists().into_iter().take(MOST_PANELS);
    lists.map(move |case| {
        let ones = format::trimmed(case.found_density() * 100.0, 2);
        let facts = format!(
            "{}; {} bits, {ones}% ones",
            query.title(),
            case.size_label()
        );
        compression_panel(case.label(), case, query).with_subtitle(facts)
    })
}

fn sparse(run: &Measured) -> impl Iterator<Item = Panel> {
    let mut cases = run.density_sweep();
    cases.retain(|case| case.density() <= SPARSE);
    let panels = |case| ON_BITS.map(|query| compression_panel(title(query, case), case, query));
    cases.into_iter().flat_map(panels).take(MOST_PANELS)
}

fn compressed_space(run: &Measured) -> Option<Panel> {
    let mut cases = run.density_sweep();
    cases.retain(|case| 0.0 < case.density() && case.density() < 1.0);
    let (first, last) = (cases.first()?, cases.last()?);
    let line = |who| {
        let at = |case: &Case| point(case.density(), case.total_space(who));
        series(run, who, cases.iter().filter_map(at))
    };
    let mut lines = Vec::from([Id::COMPRESSED, Id::RRR, Id::ROARING].map(line));
    lines.extend([Id::SDSL_RRR15, Id::SDSL_RRR63, Id::SDSL_SD, Id::SDSL_HYB].map(line));
    let ends = [first.density().min(0.01), last.density().max(0.99)];
    lines.push(entropy_curve(ends));
    let title = format!("Compressed space, {} random bits", first.size_label());
    let x = Scale::Logit.axis("Ones (%, logit scale)");
    Some(panel(title, x, SPACE, Plot::Lines(lines)))
}

fn search(run: &Measured) -> impl Iterator<Item = Panel> {
    let x = Scale::Log.axis("Space (bits per symbol, log scale)");
    let y = Scale::Log.axis("Time per query (µs, log scale)");
    let texts = run.of_subject(Subject::Corpus).into_iter().rev();
    texts.take(MOST_TEXTS).flat_map(move |case| {
        let among = structures(run, Subject::Corpus);
        [Query::COUNT, Query::LOCATE].map(|query| {
            let mut spots = spots(case, &among, query, |who| case.space(who), |_| None);
            spots.iter_mut().for_each(|spot| spot.at.y /= 1000.0);
            let length = format!("{} bytes", case.size_label());
            panel(title(query, case), x, y, Plot::Pareto(spots)).with_subtitle(length)
        })
    })
}
