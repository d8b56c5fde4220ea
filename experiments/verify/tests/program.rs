//! The program, and that its checker notices every kind of fault.

use std::process::Command;

use pareto_bits::lab::KernelKind;
use pareto_bits::{DenseBitVec, Kind};
use pareto_bits_samples::{Suite, VerifyCount, read_csv};
use pareto_bits_verify::inputs::periodic;
use pareto_bits_verify::{Answers, Failure, Fault, Form, Oracle, Query, Subject};

#[test]
fn a_quick_run_counts_each_suite_and_names_the_kernels() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("verify.csv");
    let output = Command::new(env!("CARGO_BIN_EXE_pareto-bits-verify"))
        .args(["--quick", "--seed", "7", "--output"])
        .arg(&path)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    assert!(KernelKind::supported().all(|kernel| printed.contains(kernel.name())));

    let counts: Vec<VerifyCount> = read_csv(&path).unwrap();
    assert!(counts.iter().map(|count| &count.suite).eq(Suite::ALL));
    assert!(
        counts
            .iter()
            .all(|count| count.assertions > count.vectors && count.failures == 0)
    );
}

/// A right structure, but for its last answer to one query.
struct Liar {
    truth: DenseBitVec,
    about: Query,
}

impl Answers for Liar {
    fn answers(&self, query: Query, arguments: &[usize]) -> Vec<Option<usize>> {
        let mut answers = self.truth.answers(query, arguments);
        if query == self.about {
            *answers.last_mut().unwrap() = Some(12_345);
        }
        answers
    }
}

#[test]
fn one_wrong_answer_to_any_query_is_noticed() {
    let oracle = Oracle::complete(&periodic(100, 7, 3, 0));
    let by_bit = [
        Query::Count,
        Query::Rank,
        Query::RankInclusive,
        Query::RankBatch,
        Query::Select,
        Query::SelectBatch,
        Query::Next,
        Query::Prev,
        Query::Positions,
        |bit| Query::RankIter { bit, start: 0 },
    ];
    let by_bit = by_bit
        .into_iter()
        .flat_map(|query| [query(false), query(true)]);
    for about in by_bit.chain([Query::Len, Query::IsEmpty, Query::Get]) {
        let outcome = oracle.check(&Liar {
            truth: oracle.bits().into(),
            about,
        });
        assert!(
            matches!(outcome, Err(Fault::WrongAnswer { query, found: Some(12_345), .. }) if query == about),
            "{about}: {outcome:?}"
        );
    }
}

#[test]
fn a_failure_shrinks_to_the_smallest_input() {
    let fragile = Subject::new(Kind::Dense, Form::Tuned, |bits, _| {
        assert!(bits.get(70) != Some(true), "bit 70 is set");
        Box::new(DenseBitVec::from(bits))
    });
    let bits = [true; 200];
    let fault = fragile.check(&Oracle::complete(&bits)).unwrap_err();
    assert_eq!(
        Failure::shrink(fragile, &bits, fault).to_string(),
        "dense tuned: building panicked: bit 70 is set\n\
         smallest input found: 71 bits, with ones at [70]"
    );
}
