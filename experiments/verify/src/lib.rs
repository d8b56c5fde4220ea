//! Compares the bit vectors of pareto-bits with a plain scan.
//!
//! An [`Oracle`] holds the right answers for some bits. Each [`Subject`] is one way to build and query a
//! structure; [`subjects`] lists them all.
//!
//! ```
//! use pareto_bits_verify::{Oracle, subjects};
//!
//! let oracle = Oracle::complete(&[true, false, true]);
//! for subject in subjects() {
//!     assert!(subject.check(&oracle).is_ok());
//! }
//! ```

mod elias_fano;
mod failure;
pub mod inputs;
mod oracle;
mod query;
mod scan;
mod search;
mod subject;
pub mod texts;
mod tree;
pub mod untrusted;
pub mod untrusted_text;
mod wavelet;

pub use elias_fano::check_elias_fano;
pub use failure::Failure;
pub use oracle::{Fault, Oracle, Outcome};
#[doc(hidden)]
pub use pareto_bits;
pub use query::{Answers, Query};
pub use search::{check_index, check_patterns};
pub use subject::{Form, Subject, subjects};
pub use tree::check_tree;
pub use wavelet::check_wavelet;

/// Runs `$body` once for each bit vector, with `$T` naming its type. A structure listed here joins the
/// five suites, the tests and the fuzzer.
#[macro_export]
macro_rules! for_each_structure {
    (|$T:ident| $body:expr) => {
        $crate::for_each_structure!(|$T| $body, among
            BlockBitVec
            FastBitVec
            RrrBitVec
            DenseBitVec
            CompressedBitVec
            RapidBitVec
        )
    };
    (|$T:ident| $body:expr, among $($structure:ident)*) => {{
        $({
            type $T = $crate::pareto_bits::$structure;
            $body;
        })*
    }};
}
