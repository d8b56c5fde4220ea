//! What a heat does with wrong answers and page faults, and in which order it works.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use pareto_bits::BitVec;
use pareto_bits_samples::Build;

use super::*;
use crate::contestants::Contestant;
use crate::filters::Filters;
use crate::host::{BuildResult, Host, Local, Outcome};
use crate::inputs::{Data, Source};
use crate::oracle::Oracle;
use crate::queries::{Mode, Pass, Queries};
use crate::roster::variants;

#[derive(Debug, PartialEq)]
enum Event {
    Built,
    Sampled { ones: usize },
}

/// The real host, but it notes what it is asked, and reports page faults for Block alone.
#[derive(Default)]
struct Watched {
    local: Local,
    ones: usize,
    events: Rc<RefCell<Vec<Event>>>,
}

impl Host for Watched {
    fn load(&mut self, data: &Data) -> Result<()> {
        self.ones = data.domain().counts[1];
        self.local.load(data)
    }

    fn enter(&mut self, contestant: Contestant) -> Result<BuildResult> {
        self.events.borrow_mut().push(Event::Built);
        self.local.enter(contestant)
    }

    fn rebuild(&mut self, contestant: Contestant, count: usize) -> Result<u64> {
        self.local.rebuild(contestant, count)
    }

    fn turn(
        &mut self,
        contestant: Contestant,
        queries: &Rc<Queries>,
        passes: &[Pass],
    ) -> Result<Vec<Outcome>> {
        let sampled = (passes.len() > 1).then_some(Event::Sampled { ones: self.ones });
        self.events.borrow_mut().extend(sampled);
        if let [.., learning, sample] = passes
            && sample.mode == Mode::Repeated
        {
            let list = queries.words_of(*sample);
            assert_eq!((list.len(), list), (1024, queries.words_of(*learning)));
            assert!(learning.count > 1024 && sample.count % 1024 == 0);
        }
        let faults = u64::from(contestant.id.id() == "block");
        let outcomes = self.local.turn(contestant, queries, passes)?.into_iter();
        Ok(outcomes
            .map(|outcome| Outcome { faults, ..outcome })
            .collect())
    }
}

fn bits(ones: Range<usize>) -> Data {
    Data::Bits(Rc::new(BitVec::from_positions(ones, 1000).unwrap()), None)
}

/// Times select1 on small inputs that go by the names of the paper's own.
fn run(oracles: &[Oracle], contestants: &[&str]) -> Result<(Dataset, Vec<Event>)> {
    let filters = Filters {
        operations: vec![Operation::Select1],
        ..Filters::default()
    };
    let heat = Heat {
        plan: &Plan::paper(true, &filters)?,
        protocol: Protocol::QUICK,
        seed: 1,
    };
    let sources = [10.0, 50.0].map(|percent| Source::uniform(1_000_000, percent));
    let contestants = contestants.iter().map(|id| id.parse().unwrap());
    let (variants, events) = (variants(Build::Native, contestants), Rc::default());
    let host = |_| -> Result<Box<dyn Host>> {
        Ok(Box::new(Watched {
            events: Rc::clone(&events),
            ..Watched::default()
        }))
    };
    let states = sources
        .iter()
        .zip(oracles)
        .map(|(source, oracle)| InputState::new(heat, source, oracle, &variants, host));
    let dataset = heat.run(states.collect::<Result<_>>()?, &mut |_| {})?;
    Ok((dataset, events.take()))
}

/// It counts over other bits with as many ones.
fn wrong_oracle() -> [Oracle; 1] {
    let mut oracle = Oracle::new(&bits(0..500));
    oracle.data = bits(1..501);
    [oracle]
}

#[test]
fn a_rivals_wrong_answer_voids_its_timings() {
    let (dataset, _) = run(&wrong_oracle(), &["sucds-rank9sel"]).unwrap();
    assert_eq!((dataset.timings, dataset.schedule), (vec![], vec![]));
    assert!(dataset.skipped[0].reason.contains("wrong answer"));
}

#[test]
fn our_wrong_answer_ends_the_run() {
    let error = run(&wrong_oracle(), &["fast"]).unwrap_err();
    assert!(format!("{error:#}").contains("wrong answer in select1"));
}

#[test]
fn a_sample_that_paged_is_void() {
    let contestants = ["block", "fast"];
    let (dataset, _) = run(&[Oracle::new(&bits(0..500))], &contestants).unwrap();
    // Independent and repeated queries have 10 rounds each, and dependent ones 5.
    assert_eq!((dataset.timings.len(), dataset.paged.len()), (50, 25));
    let valid: Vec<_> = dataset
        .valid_timings()
        .map(|row| row.contestant.id())
        .collect();
    assert_eq!(valid, ["fast"; 25]);
}

#[test]
fn densities_share_every_round_and_blocks_begin_with_new_copies() {
    let oracles = [0..100, 0..500].map(|ones| Oracle::new(&bits(ones)));
    let (dataset, events) = run(&oracles, &["fast"]).unwrap();
    assert!(dataset.schedule.iter().all(|row| row.heat == 0));
    let blocks: Vec<_> = events.chunks(6).collect();
    assert_eq!(blocks.len(), 5);
    let mut leaders = BTreeSet::new();
    for block in blocks {
        assert_eq!(block[..2], [Event::Built, Event::Built]);
        for round in block[2..].chunks(2) {
            let [
                Event::Sampled { ones: first },
                Event::Sampled { ones: second },
            ] = round
            else {
                panic!("{round:?}")
            };
            assert_eq!(first + second, 600);
            leaders.insert(first);
        }
    }
    assert_eq!(leaders.len(), 2, "the order of turns never changed");
}
