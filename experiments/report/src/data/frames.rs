//! Loads a run's CSV files into polars, and joins and groups them.
//!
//! The samples crate has checked the files by now, and has named the line of any fault.

use std::fs;
use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use pareto_bits_samples::Row;
use pareto_bits_samples::unstable::{Dataset, Paged, Repeated, Schedule, SpaceSample, Timing};
use polars::frame::PivotColumnNaming;
use polars::prelude::*;

use crate::stats::collect;

/// The columns that the samples of one series have in common.
const SERIES: [&str; 5] = ["input", "contestant", "build", "operation", "mode"];
/// The columns that hold numbers. The others hold text, even if it looks like a number.
const SMALL_NUMBERS: [&str; 3] = ["repetition", "heat", "rounds_per_block"];
const LARGE_NUMBERS: [&str; 5] = ["count", "nanos", "faults", "bytes", "distinct"];

pub struct Frames {
    /// One row for each sample that counts: its `series` by number, `block`, `round` and `log`.
    pub samples: LazyFrame,
    /// One row for each series: its names, `series`, `heat`, and the summary of its samples.
    pub series: DataFrame,
    /// One row for each series of `repeated.csv` and length of list, with its summary.
    pub repeated: DataFrame,
    /// One row for each structure on each input, and a column of bytes for each part.
    pub sizes: DataFrame,
}

impl Frames {
    pub fn load(folder: &Path, dataset: &Dataset) -> Result<Self> {
        let (names, sample) = (
            SERIES.map(col),
            [&SERIES.map(col)[..], &[col("repetition")]].concat(),
        );
        let timings = load::<Timing>(folder, &dataset.timings)?;
        let void = load::<Paged>(folder, &dataset.paged)?;
        let valid = timings.join(void, &sample, &sample, JoinType::Anti.into());
        let schedule = match dataset.schedule.is_empty() {
            true => first_layouts_schedule(valid.clone(), dataset)?,
            false => load::<Schedule>(folder, &dataset.schedule)?,
        };
        let numbered = schedule
            .sort(SERIES, SortMultipleOptions::default())
            .with_row_index("series", None);
        let block = col("repetition") / col("rounds_per_block");
        let samples = collect(
            valid
                .join(numbered, &names, &names, JoinType::Inner.into())
                .with_columns([
                    block.alias("block"),
                    (col("repetition") % col("rounds_per_block")).alias("round"),
                    nanos_each().log(lit(std::f64::consts::E)).alias("log"),
                ]),
        )?;
        let by_series = [&names[..], &[col("series"), col("heat")]].concat();
        let by_list = ["input", "contestant", "operation", "distinct"].map(col);
        Ok(Self {
            series: summarize(samples.clone().lazy(), &by_series)?,
            samples: samples.lazy(),
            repeated: summarize(load::<Repeated>(folder, &dataset.repeated)?, &by_list)?,
            sizes: by_part(load::<SpaceSample>(folder, &dataset.space)?)?,
        })
    }
}

/// The file of these rows. One without rows is not opened, since an early layout may lack it.
fn load<R: Row>(folder: &Path, rows: &[R]) -> Result<LazyFrame> {
    let field = |name: &str| match name {
        _ if SMALL_NUMBERS.contains(&name) => Field::new(name.into(), DataType::UInt32),
        _ if LARGE_NUMBERS.contains(&name) => Field::new(name.into(), DataType::Float64),
        _ => Field::new(name.into(), DataType::String),
    };
    let schema = Schema::from_iter(R::HEADER.split(',').map(field));
    if rows.is_empty() {
        return Ok(DataFrame::empty_with_schema(&schema).lazy());
    }
    let path = folder.join(R::FILE);
    let read = || -> Result<DataFrame> {
        // The samples crate drops carriage returns too, so both see the same names.
        let mut bytes = fs::read(&path)?;
        bytes.retain(|&byte| byte != b'\r');
        let options = CsvReadOptions::default()
            .with_schema(Some(Arc::new(schema)))
            .map_parse_options(|options| options.with_missing_is_null(false));
        Ok(options
            .into_reader_with_file_handle(Cursor::new(bytes))
            .finish()?)
    };
    let frame = read().with_context(|| format!("{}: cannot load", path.display()))?;
    // The samples crate skips blank lines, where polars makes a row of them.
    let last = R::HEADER.rsplit(',').next().unwrap_or_default();
    Ok(frame.lazy().filter(col(last).is_not_null()))
}

/// In the first layout each input is a heat, and each round a block.
fn first_layouts_schedule(timings: LazyFrame, dataset: &Dataset) -> Result<LazyFrame> {
    let inputs = Vec::from_iter(dataset.inputs.iter().map(|input| input.name.as_str()));
    let heats = df!("input" => inputs)?.lazy().with_row_index("heat", None);
    let series = timings
        .select(SERIES.map(col))
        .unique(None, UniqueKeepStrategy::Any);
    let rounds = lit(1).cast(DataType::UInt32).alias("rounds_per_block");
    Ok(series
        .inner_join(heats, "input", "input")
        .with_column(rounds))
}

fn nanos_each() -> Expr {
    col("nanos") / col("count")
}

fn summarize(samples: LazyFrame, by: &[Expr]) -> PolarsResult<DataFrame> {
    let summary = [
        len(),
        nanos_each().median().alias("median"),
        nanos_each().std(1).alias("deviation"),
    ];
    collect(samples.group_by(by).agg(summary))
}

fn by_part(sizes: LazyFrame) -> PolarsResult<DataFrame> {
    let parts = collect(sizes.clone().select([col("part").unique_stable()]))?;
    if parts.height() == 0 {
        return collect(sizes.select([col("input"), col("contestant")]));
    }
    let (index, bytes) = (cols(["input", "contestant"]), element().first());
    collect(sizes.pivot(
        cols(["part"]),
        Arc::new(parts),
        index,
        cols(["bytes"]),
        bytes,
        true,
        "_".into(),
        PivotColumnNaming::Auto,
    ))
}
