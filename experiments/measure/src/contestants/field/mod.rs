//! The contestants that only the comparison builds.

pub mod compact;
#[cfg(target_os = "linux")]
pub mod genedex;
pub mod plain;
#[cfg(all(target_arch = "x86_64", target_feature = "avx2"))]
pub mod quadrank;
pub mod sequences;
pub mod sux;
pub mod text;
pub mod wavelets;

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
