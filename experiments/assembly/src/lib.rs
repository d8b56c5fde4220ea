//! One function for each query whose assembly is counted, named `probe_<structure>_<query>`.
#![allow(unsafe_code, reason = "`export_name` is an unsafe attribute")]

use pareto_bits::RankSelect;

macro_rules! probes {
    ($($structure:ident),*) => {$(
        probes!($structure::rank1 -> usize);
        probes!($structure::select1 -> Option<usize>);
        probes!($structure::select0 -> Option<usize>);
    )*};
    ($structure:ident::$query:ident -> $answer:ty) => {
        const _: () = {
            // SAFETY: no other symbol starts with `probe_`.
            #[unsafe(export_name = concat!("probe_", stringify!($structure), "_", stringify!($query)))]
            fn probe(bits: &pareto_bits::$structure, argument: usize) -> $answer {
                bits.$query(argument)
            }
        };
    };
}

probes!(
    BlockBitVec,
    FastBitVec,
    RrrBitVec,
    DenseBitVec,
    CompressedBitVec
);
