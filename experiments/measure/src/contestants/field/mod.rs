//! The contestants that only the comparison builds.

mod compact;
#[cfg(target_os = "linux")]
mod genedex;
mod plain;
#[cfg(all(target_arch = "x86_64", target_feature = "avx2"))]
mod quadrank;
mod search;
mod sequences;
mod sux;
mod text;
mod values;
mod wavelets;

use pareto_bits::{BlockBitVec, CompressedBitVec, FastBitVec, FmIndexForm, RrrBitVec};
use pareto_bits_samples::Contestant;

use super::{Entered, ours};
use crate::inputs::Data;

pub fn enter(contestant: Contestant, data: &Data) -> Entered {
    use Contestant::*;
    match (contestant, data) {
        (SuxSelect9, Data::Bits(bits)) => sux::select9(bits),
        (SuxAdapt, Data::Bits(bits)) => sux::adapt_const(bits),
        (SuxSelectAdapt, Data::Bits(bits)) => sux::adapt(bits),
        (SuxShortSpan, Data::Bits(bits)) => sux::short_span(bits),
        (SuxSmallAdapt, Data::Bits(bits)) => sux::small_adapt(bits),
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
        (WaveletQwt, Data::Symbols(symbols)) => wavelets::qwt::<qwt::QWT256<u8>>(symbols),
        (WaveletQwtPfs, Data::Symbols(symbols)) => wavelets::qwt::<qwt::QWT256Pfs<u8>>(symbols),
        (WaveletHqwt, Data::Symbols(symbols)) => wavelets::qwt::<qwt::HQWT256Pfs<u8>>(symbols),
        (WaveletTree, Data::Symbols(symbols)) => text::tree(symbols),
        (EliasFano, Data::Values(values)) => sequences::ours(values),
        (SequenceSux, Data::Values(values)) => sequences::sux(values),
        (SequenceVers, Data::Values(values)) => sequences::vers(values),
        (SequenceSucds, Data::Values(values)) => sequences::sucds(values),
        (FmFast, Data::Corpus(corpus)) => text::index(corpus, FmIndexForm::Fast),
        (FmSmall, Data::Corpus(corpus)) => text::index(corpus, FmIndexForm::Small),
        (SuffixArray, Data::Corpus(corpus)) => text::sorted_suffixes(corpus),
        #[cfg(target_os = "linux")]
        (GenedexCondensed64 | GenedexCondensed512 | GenedexFlat64, Data::Corpus(corpus)) => {
            genedex::enter(contestant, corpus)
        }
        (GenedexCondensed64 | GenedexCondensed512 | GenedexFlat64, _) => Err(
            "genedex needs OpenMP, which Apple's compiler lacks, and runs on Linux only".to_owned(),
        ),
        _ => Err("it does not run in this process on this kind of input".to_owned()),
    }
}

/// For rivals that build in parallel. Everybody gets one thread, and the heap is counted on this one.
#[cfg(any(
    target_os = "linux",
    all(target_arch = "x86_64", target_feature = "avx2")
))]
fn keep_rayon_on_this_thread() {
    static ONE_THREAD: std::sync::Once = std::sync::Once::new();
    ONE_THREAD.call_once(|| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .use_current_thread();
        pool.build_global().expect("nothing else starts rayon");
    });
}
