//! How much text can be indexed at once in a given memory.

use pareto_bits_input::available_memory;

use super::batch::{Batch, Size};

/// `FmIndexBuilder::build` documents these costs: the bytes of memory for each byte of text while
/// the suffix array has 32-bit entries, and once it needs 64-bit ones.
const COST_OF_BYTE: u64 = 6;
const COST_OF_BYTE_IN_LONG_TEXT: u64 = 10;
/// A text from this length on may need 64-bit entries, since its separators can lengthen it by 1/128.
const LONG_TEXT: u64 = (1 << 31) - (1 << 24);
/// The builder's lists of documents and of names grow by doubling, beside those of the batch.
const COST_OF_DOCUMENT: u64 = 48;
const COST_OF_BYTE_OF_NAME: u64 = 3;
/// The program, its threads and a decompressor take up to this much of the memory at hand.
const RESERVE: u64 = 160 << 20;

pub struct Budget {
    /// The bytes of memory that building may take.
    pub limit: u64,
    /// The bytes to aim for once the input turns out to need several parts.
    target: u64,
    /// The user set the limit, and the machine has more.
    pub can_be_raised: bool,
}

impl Budget {
    /// Without a request, an input that fits the memory at hand becomes one part. A larger one is
    /// built in half of that memory, which leaves the machine usable during a long build.
    pub fn new(requested: Option<u64>) -> Self {
        let available = available_memory().unwrap_or(u64::MAX);
        let usable = available - RESERVE.min(available / 4);
        match requested.filter(|&requested| requested < usable) {
            Some(limit) => Self {
                limit,
                target: limit,
                can_be_raised: true,
            },
            None => Self {
                limit: usable,
                target: requested.map_or(usable / 2, |_| usable),
                can_be_raised: false,
            },
        }
    }

    /// Whether `count` documents of this size can be built together.
    pub fn admits(&self, count: usize, size: Size) -> bool {
        cost(count, size) <= self.limit
    }

    /// How many of the first `whole` documents of a batch to build now: at least one.
    pub fn next_count(&self, batch: &Batch, whole: usize) -> usize {
        let fits = |&count: &usize| cost(count, batch.size_of_first(count)) <= self.target;
        (1..=whole).take_while(fits).last().unwrap_or(1)
    }
}

/// The memory that building `count` documents of this size takes.
pub fn cost(count: usize, size: Size) -> u64 {
    let (count, symbols) = (count as u64, size.texts as u64 + count as u64);
    let per_byte = if symbols + count < LONG_TEXT {
        COST_OF_BYTE
    } else {
        COST_OF_BYTE_IN_LONG_TEXT
    };
    let lists = count * COST_OF_DOCUMENT + size.names as u64 * COST_OF_BYTE_OF_NAME;
    symbols.saturating_mul(per_byte).saturating_add(lists)
}

/// Once glibc has freed a large block, it keeps later ones of up to 32 MiB instead of returning them to
/// the system, which would exceed a small budget. A fixed threshold turns that off.
#[allow(unsafe_code)]
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call takes no pointers, and only changes where later blocks come from. The
    // command makes it before it starts any thread.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 17);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_texts_and_short_documents_cost_more_for_each_byte() {
        let per_byte = |count, texts| cost(count, Size { names: 0, texts }) / texts as u64;
        assert_eq!(per_byte(1, 1 << 30), 6);
        assert_eq!(per_byte(1, 1 << 31), 10);
        assert_eq!(per_byte(1 << 20, 22 << 20), 8);
    }
}
