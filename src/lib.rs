//! Succinct bit vectors.
