//! The Rust contestants of this process.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use anyhow::{Context, Result, anyhow};
use pareto_bits_samples::Contestant;

use super::{Admission, Host};
use crate::contestants::{self, Entrant};
use crate::inputs::Data;
use crate::loops::Timed;
use crate::queries::{Pass, Queries};

/// The host that is this process.
#[derive(Default)]
pub struct Local {
    data: Option<Data>,
    entrants: HashMap<Contestant, Entrant>,
}

impl Local {
    fn entrant(&self, contestant: Contestant) -> Result<&Entrant> {
        self.entrants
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

impl Host for Local {
    fn load(&mut self, data: &Data) -> Result<()> {
        self.clear();
        self.data = Some(data.clone());
        Ok(())
    }

    fn enter(&mut self, contestant: Contestant) -> Result<Admission> {
        let data = self.data.as_ref().context("no input is loaded")?;
        Ok(match contain(|| contestants::enter(contestant, data))? {
            Ok(entrant) => {
                let entry = entrant.entry.clone();
                self.entrants.insert(contestant, entrant);
                Admission::Ready(entry)
            }
            Err(reason) => Admission::Unable(reason),
        })
    }

    fn rebuild(&mut self, contestant: Contestant, count: usize) -> Result<u64> {
        let entrant = self.entrant(contestant)?;
        contain(|| (0..count).map(|_| (entrant.rebuild)()).sum())
    }

    fn turn(
        &mut self,
        contestant: Contestant,
        queries: &Rc<Queries>,
        passes: &[Pass],
    ) -> Result<Vec<Timed>> {
        let entrant = self.entrant(contestant)?;
        contain(|| {
            passes
                .iter()
                .map(|&pass| entrant.runner.run(queries, pass))
                .collect()
        })
    }

    fn clear(&mut self) {
        *self = Self::default();
    }
}
