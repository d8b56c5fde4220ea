//! One function for each query whose assembly is counted, named `probe_<library>_<structure>_<query>`.
#![allow(unsafe_code, reason = "`export_name` is an unsafe attribute")]

macro_rules! probe {
    ($library:ident::$structure:ident::$query:ident = $method:ident -> $answer:ty) => {
        const _: () = {
            // SAFETY: no other symbol starts with `probe_`.
            #[unsafe(export_name = concat!(
                "probe_", stringify!($library), "_", stringify!($structure), "_", stringify!($query)
            ))]
            fn probe(bits: &$structure, argument: usize) -> $answer {
                bits.$method(argument)
            }
        };
    };
}

mod ours {
    use pareto_bits::{
        BlockBitVec, CompressedBitVec, DenseBitVec, FastBitVec, RankSelect, RapidBitVec, RrrBitVec,
    };

    macro_rules! probes {
        ($($structure:ident),*) => {$(
            probe!(ours::$structure::rank1 = rank1 -> usize);
            probe!(ours::$structure::select1 = select1 -> Option<usize>);
            probe!(ours::$structure::select0 = select0 -> Option<usize>);
        )*};
    }
    probes!(
        BlockBitVec,
        FastBitVec,
        RrrBitVec,
        DenseBitVec,
        RapidBitVec,
        CompressedBitVec
    );
}

/// Its checked calls, since ours are checked too.
#[cfg(feature = "sux")]
mod rival {
    use sux::rank_sel;
    use sux::traits::{Rank, Select, SelectZero};

    type Bits = sux::bits::BitVec<Vec<u64>>;
    type Rank9 = rank_sel::Rank9<Bits>;
    type RankSmall = rank_sel::RankSmall<64, 1, 11, Bits>;
    type SelectAdapt = rank_sel::SelectAdapt<Rank9>;
    type SelectZeroAdapt = rank_sel::SelectZeroAdapt<Rank9>;
    type SelectSmall = rank_sel::SelectSmall<1, 11, RankSmall>;

    probe!(sux::Rank9::rank1 = rank -> usize);
    probe!(sux::RankSmall::rank1 = rank -> usize);
    probe!(sux::SelectAdapt::select1 = select -> Option<usize>);
    probe!(sux::SelectZeroAdapt::select0 = select_zero -> Option<usize>);
    probe!(sux::SelectSmall::select1 = select -> Option<usize>);
}
