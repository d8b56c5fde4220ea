//! Estimates quantities from the samples, with polars.
//!
//! 1. The samples of a quantity's series are joined by round, which gives its value in each round
//!    that all of them have. This cancels the machine's changes of speed.
//! 2. Each block of rounds gives one value, the trimmed geometric mean of its rounds. They share
//!    their structures' places in memory, so they are not independent.
//! 3. The same mean over the blocks is the estimate, with Yuen's interval.
//!
//! A quantity over several heats is the product of one independent estimate for each, so its
//! interval leaves out the machine's drift between them.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use polars::prelude::*;
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{Estimate, QUANTILES, Quantity, SeriesId};

/// A trimmed mean drops the least and the greatest of every this many values.
const TRIMMED_ONE_IN: u32 = 5;

/// The samples of a run, and the estimates that were made from them so far.
pub struct Rounds {
    /// The columns are `series`, `block`, `round` and `log`, the logarithm of a time. The rows are
    /// sorted by series.
    samples: DataFrame,
    known: RefCell<BTreeMap<Product, Option<Estimate>>>,
}

/// One heat's part of a quantity, scaled so that its first exponent is 1. A ratio, its inverse and
/// its share of a mean are then one product. The exponents are kept as bits, which can be ordered.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Product(Vec<(u32, u64)>);

/// The products that make up a quantity, each with its exponent.
fn products(quantity: &Quantity) -> Vec<(Product, f64)> {
    let terms: Vec<(SeriesId, f64)> = quantity.exponents.clone().into_iter().collect();
    let product = |terms: &[(SeriesId, f64)]| {
        let scale = terms[0].1;
        let scaled = terms
            .iter()
            .map(|(series, exponent)| (series.number, (exponent / scale).to_bits()));
        (Product(scaled.collect()), scale)
    };
    terms
        .chunk_by(|a, b| a.0.heat == b.0.heat)
        .map(product)
        .collect()
}

impl Rounds {
    pub fn new(samples: LazyFrame) -> PolarsResult<Self> {
        let columns = ["series", "block", "round", "log"].map(col);
        let sorted = samples.select(columns).sort(
            ["series"],
            SortMultipleOptions::default().with_maintain_order(true),
        );
        Ok(Self {
            samples: collect(sorted)?,
            known: RefCell::default(),
        })
    }

    /// The trimmed geometric mean of independent values, of which there may be none.
    pub fn mean_of(values: impl IntoIterator<Item = f64>) -> Option<Estimate> {
        let logs = Vec::from_iter(values.into_iter().map(f64::ln));
        let blocks = df!("product" => vec![0_u32; logs.len()], "log" => logs);
        let estimates = blocks.and_then(|blocks| across_blocks(blocks.lazy()));
        estimates.expect("the query fits its columns").remove(&0)
    }

    /// The result is `None` if page faults left no round to all its series.
    pub fn estimate(&self, quantity: &Quantity) -> Option<Estimate> {
        self.prepare([quantity]);
        let known = self.known.borrow();
        let multiply = |whole: Estimate, (product, exponent): (Product, f64)| {
            Some(whole.times(known[&product]?.powf(exponent)))
        };
        products(quantity)
            .into_iter()
            .try_fold(quantity.factor, multiply)
    }

    /// Estimates all these in one query, which is far quicker than one query for each.
    pub fn prepare<'a>(&self, quantities: impl IntoIterator<Item = &'a Quantity>) {
        let mut known = self.known.borrow_mut();
        let wanted = quantities
            .into_iter()
            .flat_map(products)
            .map(|(product, _)| product);
        let new: BTreeSet<Product> = wanted
            .filter(|product| !known.contains_key(product))
            .collect();
        if !new.is_empty() {
            let estimates = self.query(&new).expect("the query fits its columns");
            known.extend(
                new.into_iter()
                    .zip(0..)
                    .map(|(product, number)| (product, estimates.get(&number).copied())),
            );
        }
    }

    /// The estimates, by the products' places in the set.
    fn query(&self, products: &BTreeSet<Product>) -> PolarsResult<BTreeMap<u32, Estimate>> {
        let (mut numbers, mut lengths, mut series, mut exponents) =
            (vec![], vec![], vec![], vec![]);
        for (Product(terms), number) in products.iter().zip(0_u32..) {
            for &(one, exponent) in terms {
                numbers.push(number);
                lengths.push(terms.len() as u32);
                series.push(one);
                exponents.push(f64::from_bits(exponent));
            }
        }
        let samples = self.samples_of(series.iter().copied().collect())?;
        let terms = df!("product" => numbers, "terms" => lengths, "series" => series, "exponent" => exponents)?;
        // A fixed order of the rows fixes the last bits of the sums, and so the report's bytes.
        let in_order = JoinArgs {
            maintain_order: MaintainOrderJoin::LeftRight,
            ..JoinArgs::new(JoinType::Inner)
        };
        let blocks = samples
            .lazy()
            .join(terms.lazy(), [col("series")], [col("series")], in_order)
            .with_column(col("log") * col("exponent"))
            .group_by(["product", "block", "round"])
            .agg([col("log").sum(), col("terms").first(), len()])
            .filter(col("len").eq(col("terms")))
            .group_by(["product", "block"])
            .agg([trimmed_logs().mean()]);
        across_blocks(blocks)
    }

    /// The rows of these series. Finding them by bisection keeps a small query quick.
    fn samples_of(&self, series: BTreeSet<u32>) -> PolarsResult<DataFrame> {
        let sorted = self.samples["series"].u32()?.cont_slice()?;
        let start = |number: u32| sorted.partition_point(|&other| other < number) as IdxSize;
        let rows = series
            .into_iter()
            .flat_map(|number| start(number)..start(number + 1));
        self.samples
            .take(&IdxCa::from_vec(PlSmallStr::EMPTY, rows.collect()))
    }
}

/// A group's logarithms, without the least and the greatest fifth.
fn trimmed_logs() -> Expr {
    let dropped = len() / lit(TRIMMED_ONE_IN);
    col("log")
        .sort(SortOptions::default())
        .slice(dropped.clone(), len() - dropped * lit(2_u32))
}

/// Yuen's interval for the trimmed mean of each product's logarithms.
fn across_blocks(blocks: LazyFrame) -> PolarsResult<BTreeMap<u32, Estimate>> {
    let frame = collect(blocks.group_by(["product"]).agg([
        len(),
        trimmed_logs().mean().alias("mean"),
        trimmed_logs().var(0).alias("variance"),
        trimmed_logs().min().alias("least"),
        trimmed_logs().max().alias("greatest"),
    ]))?;
    let (products, counts) = (integers(&frame, "product")?, integers(&frame, "len")?);
    let (means, variances) = (floats(&frame, "mean")?, floats(&frame, "variance")?);
    let ends = [floats(&frame, "least")?, floats(&frame, "greatest")?];
    let mut quantiles = BTreeMap::new();
    let estimate = |row: usize| {
        let (count, mean) = (f64::from(counts[row]), means[row]);
        let dropped = f64::from(counts[row] / TRIMMED_ONE_IN);
        let kept = count - 2.0 * dropped;
        // Winsorizing moves each dropped value to the nearest kept one.
        let ends = [ends[0][row], ends[1][row]];
        let centre = (kept * mean + dropped * (ends[0] + ends[1])) / count;
        let squares = kept * (variances[row] + (mean - centre).powi(2))
            + dropped * ends.iter().map(|end| (end - centre).powi(2)).sum::<f64>();
        let quantile = *quantiles.entry(counts[row]).or_insert_with(|| {
            StudentsT::new(0.0, 1.0, kept - 1.0)
                .ok()
                .map(|student| student.inverse_cdf(QUANTILES[1]))
        });
        let margin = quantile.map_or(f64::INFINITY, |t| {
            t * (squares / (kept * (kept - 1.0))).sqrt()
        });
        (products[row], Estimate::with_log_margin(mean.exp(), margin))
    };
    Ok((0..frame.height()).map(estimate).collect())
}

/// Runs a query in memory, and gives each column in one piece.
pub fn collect(query: LazyFrame) -> PolarsResult<DataFrame> {
    let mut frame = query.collect_with_engine(Engine::InMemory)?.unwrap_single();
    frame.rechunk_mut();
    Ok(frame)
}

/// A column's values, with 0 for a null.
pub fn floats(frame: &DataFrame, column: &str) -> PolarsResult<Vec<f64>> {
    let values = frame.column(column)?.f64()?;
    Ok(values.iter().map(Option::unwrap_or_default).collect())
}

/// A column's values, with 0 for a null.
pub fn integers(frame: &DataFrame, column: &str) -> PolarsResult<Vec<u32>> {
    let values = frame.column(column)?.u32()?;
    Ok(values.iter().map(Option::unwrap_or_default).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_interrupted_sample_moves_nothing() {
        let with_slowest = |slowest| Rounds::mean_of([10.0, 11.0, slowest, 9.0, 12.0]).unwrap();
        let calm = with_slowest(13.0);
        assert_eq!(calm, with_slowest(900.0));
        assert!(
            (calm.value - 10.970).abs() < 1e-3 && (calm.high - 15.112).abs() < 1e-2,
            "{calm:?}"
        );
        assert!(Rounds::mean_of([3.0]).unwrap().is_from_one_sample());
        assert_eq!(Rounds::mean_of([]), None);
    }

    #[test]
    fn only_rounds_that_both_series_have_enter_a_ratio() {
        let samples = df!(
            "series" => [0_u32, 0, 0, 1, 1, 2],
            "block" => [0_u32, 1, 2, 0, 2, 3],
            "round" => [0_u32; 6],
            "log" => [6.0, 1000.0, 12.0, 2.0, 4.0, 1.0].map(f64::ln),
        );
        let rounds = Rounds::new(samples.unwrap().lazy()).unwrap();
        let [a, b, c] = [0, 1, 2].map(|number| Quantity::from(SeriesId { heat: 0, number }));
        assert!((rounds.estimate(&a.clone().over(&b)).unwrap().high - 3.0).abs() < 1e-6);
        assert!((rounds.estimate(&b.over(&a)).unwrap().value - 1.0 / 3.0).abs() < 1e-9);
        assert_eq!(rounds.estimate(&a.over(&c)), None);
    }
}
