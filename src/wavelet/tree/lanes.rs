//! Several walks that take turns, so that their cache misses overlap.

/// So many that a walk's memory arrives while the others take their turns.
pub const LANES: usize = 32;
/// How many walks request their memory in one go. A prefetch stays in the CPU's window until its address
/// is translated, so those with whole turns between them overlap little.
const BURST: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Turn {
    Again,
    Done,
}

/// How to take walks of one kind forward.
pub trait Walker {
    type Walk: Copy + Default;

    /// Requests the memory that the next turn reads first.
    fn prefetch(&self, walk: &Self::Walk);

    /// Reads what [`prefetch`](Self::prefetch) requested, and requests the rest.
    #[inline(always)]
    fn prefetch_further(&self, _walk: &Self::Walk) {}

    fn turn(&mut self, walk: &mut Self::Walk) -> Turn;

    /// Takes all `walks` to their ends.
    #[inline(always)]
    fn run(&mut self, mut walks: impl Iterator<Item = Self::Walk>) {
        let mut lanes = Lanes::default();
        while lanes.round(self, &mut walks) == Turn::Again {}
    }
}

/// The walks that have begun and not ended.
#[derive(Clone)]
pub struct Lanes<W> {
    walks: [W; LANES],
    busy: usize,
}

impl<W: Copy + Default> Default for Lanes<W> {
    #[inline(always)]
    fn default() -> Self {
        Self {
            walks: [W::default(); LANES],
            busy: 0,
        }
    }
}

impl<W: Copy> Lanes<W> {
    /// Fills the free lanes from `waiting`, and gives each walk one turn. It is done if there is none.
    #[inline(always)]
    pub fn round(
        &mut self,
        walker: &mut (impl Walker<Walk = W> + ?Sized),
        waiting: &mut impl Iterator<Item = W>,
    ) -> Turn {
        let mut busy = self.busy;
        while busy < LANES
            && let Some(walk) = waiting.next()
        {
            walker.prefetch(&walk);
            self.walks[busy] = walk;
            busy += 1;
        }
        if busy == 0 {
            return Turn::Done;
        }
        let walks = &mut self.walks[..busy];
        for walk in &*walks {
            walker.prefetch_further(walk);
        }
        let (mut requested, mut taken) = (0, 0);
        while taken < busy {
            if walker.turn(&mut walks[taken]) == Turn::Again {
                taken += 1;
            } else {
                busy -= 1;
                walks[taken] = walks[busy];
            }
            if taken == requested + BURST || taken == busy {
                for walk in &walks[requested..taken] {
                    walker.prefetch(walk);
                }
                requested = taken;
            }
        }
        self.busy = busy;
        Turn::Again
    }
}
