//! Building again between blocks: under the clock, and to move the structures in memory.

use anyhow::Result;
use rand::seq::SliceRandom;

use super::state::{InputState, InstanceState};
use crate::inputs::Random;
use crate::protocol::Frequency;
use crate::protocol::TimedBuilds::{AfterFirst, WithFirst};
use crate::queries::{Operation, Series};
use crate::roster::Variant;

impl InputState<'_> {
    fn variants(&self, keep: impl Fn(&InstanceState) -> bool) -> Vec<Variant> {
        let kept = self.instances.iter().filter(|(_, instance)| keep(instance));
        kept.map(|(&variant, _)| variant).collect()
    }

    /// A build takes fresh memory, so page faults are part of it.
    pub(super) fn time_builds(&mut self, block: u32, random: &mut Random) -> Result<()> {
        let protocol = self.heat.protocol;
        let mut variants = self.variants(|instance| instance.times_builds);
        variants.shuffle(random);
        for variant in variants {
            let first = self.instances[&variant].first_build_nanos;
            let count = protocol.builds_in_sample(first);
            let nanos = match protocol.timed_builds(variant.contestant, self.len(), first) {
                WithFirst(_) if block == 0 => Ok(first),
                WithFirst(blocks) | AfterFirst(blocks) if block >= blocks => continue,
                _ => self.host(variant).rebuild(variant.contestant, count),
            };
            match nanos {
                Ok(nanos) => self.record(variant, Series::BUILD, count, nanos, 0),
                Err(error) => self.void(variant, Some(Operation::Build), error)?,
            }
        }
        Ok(())
    }

    /// Replaces the structures with new copies. Where a copy lies changes its speed, and the
    /// differences between blocks then show by how much.
    pub(super) fn renew(&mut self, random: &mut Random) -> Result<()> {
        let cheap = self.heat.protocol.cheap_build;
        let mut variants = self.variants(|instance| {
            let is_worth_it = |frequency| {
                frequency == Frequency::EveryRound || instance.first_build_nanos <= cheap
            };
            instance
                .series
                .values()
                .any(|timing| is_worth_it(timing.frequency))
        });
        variants.shuffle(random);
        for variant in variants {
            if let Err(error) = self.host(variant).enter(variant.contestant) {
                self.void(variant, None, error)?;
            }
        }
        Ok(())
    }
}
