//! Whether plain bits of some length fit in memory.

use pareto_bits::BitVec;

use super::memory;
use crate::Error;

/// The memory at hand for plain bits and whatever is built from them.
///
/// ```
/// let budget = pareto_bits_input::Budget::of_this_machine(50);
/// assert!(budget.admit(1_000_000).is_ok());
/// assert!(budget.admit(1 << 60).is_err());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    available: Option<u64>,
    headroom_percent: u32,
}

impl Budget {
    /// Asks the system once what it can back, and keeps `headroom_percent` of the bits' size
    /// free beside them.
    pub fn of_this_machine(headroom_percent: u32) -> Self {
        Self {
            available: memory::available_memory(),
            headroom_percent,
        }
    }

    /// Fails if `len` bits do not fit. Constant time, and allocates nothing.
    pub fn admit(&self, len: u128) -> Result<(), Error> {
        if self
            .available
            .is_some_and(|available| self.needed(len) > available)
        {
            Err(self.refusal(len, self.available))
        } else if len > BitVec::MAX_LEN as u128 {
            Err(Error::TooLong {
                line: None,
                len,
                max: BitVec::MAX_LEN,
            })
        } else {
            Ok(())
        }
    }

    pub(crate) fn refusal(&self, len: u128, available: Option<u64>) -> Error {
        Error::OutOfMemory {
            line: None,
            len,
            needed: self.needed(len),
            available,
        }
    }

    fn needed(&self, len: u128) -> u64 {
        let bytes = u64::try_from(len.div_ceil(8)).unwrap_or(u64::MAX);
        bytes.saturating_add((bytes / 100).saturating_mul(self.headroom_percent.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headroom_counts_against_the_memory() {
        let budget = Budget {
            available: Some(1500),
            headroom_percent: 50,
        };
        assert!(budget.admit(8000).is_ok());
        assert!(matches!(
            budget.admit(8001),
            Err(Error::OutOfMemory { needed: 1501, .. })
        ));
    }
}
