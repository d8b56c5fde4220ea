//! The contestants that only the comparison builds.

mod compact;
mod plain;
#[cfg(all(target_arch = "x86_64", target_feature = "avx2"))]
mod quadrank;
mod sux;
mod wavelets;

use pareto_bits::{BlockBitVec, CompressedBitVec, FastBitVec, RrrBitVec};
use pareto_bits_samples::Contestant;

use super::{Entered, ours};
use crate::inputs::Data;

pub fn enter(contestant: Contestant, data: &Data) -> Entered {
    use Contestant::*;
    match (contestant, data) {
        (SuxSelect9, Data::Bits(bits)) => sux::select9(bits),
        (SuxAdapt, Data::Bits(bits)) => sux::adapt(bits),
        (SuxSmall, Data::Bits(bits)) => sux::small(bits),
        (SuxEliasFano, Data::Bits(bits)) => sux::elias_fano(bits),
        (Vers, Data::Bits(bits)) => plain::vers(bits),
        (Bitm, Data::Bits(bits)) => plain::bitm(bits),
        (QwtWide, Data::Bits(bits)) => plain::qwt::<qwt::RSWide>(bits),
        (QwtNarrow, Data::Bits(bits)) => plain::qwt::<qwt::RSNarrow>(bits),
        #[cfg(all(target_arch = "x86_64", target_feature = "avx2"))]
        (Quadrank, Data::Bits(bits)) => quadrank::enter(bits),
        (Quadrank, _) => Err("quadrank needs an x86-64 build with AVX2".to_owned()),
        (RsDict, Data::Bits(bits)) => compact::rsdict(bits),
        (Roaring, Data::Bits(bits)) => compact::roaring(bits),
        (WaveletBlock, Data::Symbols(symbols)) => ours::wavelet::<BlockBitVec>(symbols),
        (WaveletFast, Data::Symbols(symbols)) => ours::wavelet::<FastBitVec>(symbols),
        (WaveletRrr, Data::Symbols(symbols)) => ours::wavelet::<RrrBitVec>(symbols),
        (WaveletCompressed, Data::Symbols(symbols)) => ours::wavelet::<CompressedBitVec>(symbols),
        (WaveletSucds, Data::Symbols(symbols)) => wavelets::sucds(symbols),
        (WaveletVers, Data::Symbols(symbols)) => wavelets::vers(symbols),
        (WaveletQwt, Data::Symbols(symbols)) => wavelets::qwt(symbols),
        _ => Err("it does not run in this process on this kind of input".to_owned()),
    }
}
