//! The contestants that only the comparison builds.

#[cfg(all(
    feature = "awry",
    any(target_arch = "aarch64", target_feature = "avx2")
))]
pub mod awry;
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
#[allow(dead_code, reason = "a target may have none of them")]
fn keep_rayon_on_this_thread() {
    static ONE_THREAD: std::sync::Once = std::sync::Once::new();
    ONE_THREAD.call_once(|| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(1)
            .use_current_thread();
        pool.build_global().expect("nothing else starts rayon");
    });
}
