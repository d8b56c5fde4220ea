//! Criterion over the paper's contestants and inputs, through the same checked loops, for tuning.
//!
//! Benchmarks are named `input/operation/mode/contestant`.

use std::time::Duration;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use pareto_bits_measure::{
    BuildResult, Checksums, Contestant, Draw, Filters, Host, Local, Operation, Oracle, Plan,
    Series, Source, TUNING_SEED,
};

/// Whole laps of a repeated list.
const QUERIES: usize = if cfg!(debug_assertions) {
    1024
} else {
    100 * 1024
};

/// An input and a contestant, made only once a benchmark that the user chose needs them.
#[derive(Default)]
struct InputState {
    host: Local,
    oracle: Option<Oracle>,
    built: Vec<Contestant>,
    draws: u64,
}

impl InputState {
    fn prepare(&mut self, source: &Source, contestant: Contestant) {
        if self.oracle.is_none() {
            let data = source.data(TUNING_SEED).unwrap();
            self.host.load(&data).unwrap();
            self.oracle = Some(Oracle::new(&data));
        }
        if !self.built.contains(&contestant) {
            self.host.enter(contestant).unwrap();
            self.built.push(contestant);
        }
    }

    /// Times `batches` batches of queries, which are fresh for each call and checked.
    fn time(&mut self, contestant: Contestant, series: Series, batches: u64) -> Duration {
        if series.operation == Operation::Build {
            return Duration::from_nanos(self.host.rebuild(contestant, batches as usize).unwrap());
        }
        let oracle = self.oracle.as_ref().unwrap();
        let mut nanos = 0;
        for _ in 0..batches {
            self.draws += 1;
            let mut draw = Draw::new(
                oracle,
                series.operation,
                TUNING_SEED,
                &self.draws.to_string(),
            );
            let passes = draw.warmed(series.mode, QUERIES, QUERIES);
            let queries = draw.finish().unwrap();
            let timed = self.host.turn(contestant, &queries, &passes).unwrap()[1].timed;
            let expected = Checksums::new(oracle, &queries, passes[1])
                .expected(oracle, &queries, contestant, QUERIES);
            assert_eq!(timed.checksum, expected, "{contestant} gave a wrong answer");
            nanos += timed.nanos;
        }
        Duration::from_nanos(nanos)
    }
}

/// What each Rust contestant can do, as a small input shows.
fn abilities(plan: &Plan) -> Vec<(Contestant, Vec<Series>)> {
    let (cell, mut host) = (plan.cells().next().unwrap(), Local::default());
    host.load(&cell.source.data(TUNING_SEED).unwrap()).unwrap();
    let series_of = |contestant| match host.enter(contestant).unwrap() {
        BuildResult::Ready(entry) => {
            Some((contestant, [entry.series, vec![Series::BUILD]].concat()))
        }
        BuildResult::Unable(_) => None,
    };
    Contestant::all().filter_map(series_of).collect()
}

fn queries(criterion: &mut Criterion) {
    pareto_bits_measure::forgo_huge_pages();
    // `cargo test --benches` runs every benchmark once, unoptimized, to check its answers.
    let mut filters = Filters::default();
    if cfg!(debug_assertions) {
        (filters.sizes, filters.densities) = (vec![10_000], vec![50.0]);
    }
    let plan = Plan::paper(false, &filters).unwrap();
    let abilities = abilities(&plan);
    for cell in plan.cells() {
        let mut state = InputState::default();
        let mut group = criterion.benchmark_group(&cell.source.name);
        for (contestant, all_series) in &abilities {
            for &series in all_series {
                group.throughput(Throughput::Elements(
                    if series.operation == Operation::Build {
                        1
                    } else {
                        QUERIES as u64
                    },
                ));
                group.bench_function(format!("{series}/{contestant}"), |bencher| {
                    state.prepare(&cell.source, *contestant);
                    bencher.iter_custom(|batches| state.time(*contestant, series, batches));
                });
            }
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(1));
    targets = queries
}
criterion_main!(benches);
