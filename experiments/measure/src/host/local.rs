//! The Rust contestants of this process.

use std::collections::HashMap;
use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};

use super::{BuildResult, Host, Outcome};
use crate::contestants::{Contestant, Instance};
use crate::faults;
use crate::inputs::Data;
use crate::loops::Timed;
use crate::queries::{Pass, Queries};

/// 64 KiB of queries fit any second-level cache, and take hundreds of times as long as reading the
/// clock. `sdsl/driver.cpp` has the same number.
const SLICE: usize = 8192;

/// The host that is this process.
#[derive(Default)]
pub struct Local {
    data: Option<Data>,
    instances: HashMap<Contestant, Instance>,
}

impl Local {
    fn instance(&self, contestant: Contestant) -> Result<&Instance> {
        self.instances
            .get(&contestant)
            .with_context(|| format!("{contestant} is not built"))
    }
}

/// A rival that panics on some input loses that input, not the whole run.
fn contain<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let message = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        anyhow!(
            "it panicked: {}",
            message.unwrap_or("no message").replace('\n', " ")
        )
    })
}

/// Times a pass one slice at a time, fetching each slice's queries before its clock starts.
/// Streaming them from memory would take longer than the fastest contestants take to answer.
fn run_in_slices(instance: &Instance, queries: &Queries, pass: Pass) -> Outcome {
    let earlier_faults = faults::so_far();
    let mut total = Timed {
        nanos: 0,
        checksum: 0,
    };
    for done in (0..pass.count).step_by(SLICE) {
        let slice = pass.after(done).prefix(SLICE);
        black_box(
            queries
                .words_of(slice)
                .iter()
                .fold(0, |all, word| all ^ word),
        );
        let timed = instance.run(queries, slice);
        total.nanos += timed.nanos;
        total.checksum = total.checksum.wrapping_add(timed.checksum);
    }
    Outcome {
        timed: total,
        faults: faults::so_far() - earlier_faults,
    }
}

impl Host for Local {
    fn load(&mut self, data: &Data) -> Result<()> {
        self.instances.clear();
        self.data = Some(data.clone());
        Ok(())
    }

    fn enter(&mut self, contestant: Contestant) -> Result<BuildResult> {
        if let Some(instance) = self.instances.get_mut(&contestant) {
            contain(|| instance.renew())?;
            return Ok(BuildResult::Ready(instance.entry.clone()));
        }
        let data = self.data.as_ref().context("no input is loaded")?;
        Ok(match contain(|| contestant.enter(data))? {
            Ok(instance) => {
                let entry = instance.entry.clone();
                self.instances.insert(contestant, instance);
                BuildResult::Ready(entry)
            }
            Err(reason) => BuildResult::Unable(reason),
        })
    }

    fn rebuild(&mut self, contestant: Contestant, count: usize) -> Result<u64> {
        let instance = self.instance(contestant)?;
        contain(|| (0..count).map(|_| instance.rebuild()).sum())
    }

    fn turn(
        &mut self,
        contestant: Contestant,
        queries: &Rc<Queries>,
        passes: &[Pass],
    ) -> Result<Vec<Outcome>> {
        let instance = self.instance(contestant)?;
        contain(|| {
            passes
                .iter()
                .map(|&pass| run_in_slices(instance, queries, pass))
                .collect()
        })
    }
}
