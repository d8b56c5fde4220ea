//! Ends the command cleanly when a signal interrupts it or an allocation is refused.
//!
//! In both cases the temporary file of an unfinished output is removed. The large allocations report
//! a refusal as an error. If a small one is refused, Rust aborts, and this module turns that into exit
//! code 4.

#![allow(unsafe_code)]

use std::ffi::{CString, c_char};
use std::sync::atomic::{AtomicPtr, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{io, ptr};

use pareto_bits::lab::{Sink, Target};

/// The path of the temporary file, or null. It is never freed, so a signal handler can read it.
static TEMPORARY_FILE: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

/// A signal waits for this lock, so a file that is created and recorded under it cannot be left behind.
fn lock() -> MutexGuard<'static, ()> {
    static LOCK: Mutex<()> = Mutex::new(());
    LOCK.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Opens `target`, and has any temporary file removed if the command is interrupted.
pub fn open_removably(target: &Target) -> io::Result<Sink> {
    if target.folder().is_none() {
        // A pipe may wait for its reader, and a signal must be able to end that.
        return target.open();
    }
    #[cfg(unix)]
    signals::watch();
    let _lock = lock();
    let sink = target.open()?;
    if let Some(path) = sink.temporary_path() {
        let path = CString::new(path.as_os_str().as_encoded_bytes())?;
        TEMPORARY_FILE.store(path.into_raw(), SeqCst);
    }
    Ok(sink)
}

/// Drops a sink that was opened only as a trial, and so removes its temporary file.
pub fn discard(sink: Sink) {
    let _lock = lock();
    drop(sink);
    TEMPORARY_FILE.store(ptr::null_mut(), SeqCst);
}

/// Puts the file in its place, unless a signal has arrived. Ctrl-C also ends a program that feeds this
/// one through a pipe, so the input may then have been cut short.
pub fn finish(sink: Sink) -> io::Result<()> {
    #[cfg(unix)]
    signals::end_if_any_arrived();
    sink.finish()
}

/// Removes the recorded file, if there is one. A signal handler may call this.
#[cfg(unix)]
fn remove_temporary_file() {
    let path = TEMPORARY_FILE.load(SeqCst);
    if !path.is_null() {
        // SAFETY: the pointer came from a `CString` that is never freed.
        unsafe { libc::unlink(path) };
    }
}

pub fn exit_on_refused_allocation() {
    #[cfg(unix)]
    allocation::watch();
}

#[cfg(unix)]
mod signals {
    use std::ffi::c_int;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::sync::{Arc, LazyLock, Once};
    use std::{mem, ptr, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::flag::register_usize;
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    /// The handler itself stores the number of a signal here, since the watching thread may run late.
    static ARRIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

    pub fn end_if_any_arrived() {
        if let signal @ 1.. = ARRIVED.load(SeqCst) {
            end_by(signal as c_int);
        }
    }

    pub fn watch() {
        static STARTED: Once = Once::new();
        STARTED.call_once(|| {
            let Ok(mut signals) = Signals::new::<_, c_int>([]) else {
                return;
            };
            let handle = signals.handle();
            // Once SIGXFSZ is caught, a write past `ulimit -f` is an ordinary failure.
            let watcher = thread::Builder::new().spawn(move || {
                let ending = signals.forever().filter(|&signal| signal != SIGXFSZ);
                ending.for_each(end_by);
            });
            for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ] {
                if watcher.is_ok() && !is_ignored(signal) {
                    // Without a handler the signal still ends the command.
                    if handle.add_signal(signal).is_ok() && signal != SIGXFSZ {
                        let _ = register_usize(signal, ARRIVED.clone(), signal as usize);
                    }
                }
            }
        });
    }

    /// A signal that `nohup` or a shell has set to be ignored must stay so.
    fn is_ignored(signal: c_int) -> bool {
        // SAFETY: zeros are a valid `sigaction`. Given no new action, the call only writes the
        // current one there.
        unsafe {
            let mut current: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut current) == 0
                && current.sa_sigaction == libc::SIG_IGN
        }
    }

    /// The lock keeps the main thread from creating another file while the process ends.
    fn end_by(signal: c_int) {
        let _lock = super::lock();
        super::remove_temporary_file();
        let _ = emulate_default_handler(signal);
    }
}

#[cfg(unix)]
mod allocation {
    use std::alloc::{GlobalAlloc, Layout, System};
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use signal_hook::consts::SIGABRT;
    use signal_hook::low_level::{emulate_default_handler, exit, register};

    use crate::failure::Cause;

    const MESSAGE: &[u8] = b"pbits: error: the input is too large for the memory at hand\n";

    static WAS_REFUSED: AtomicBool = AtomicBool::new(false);

    /// The system's allocator, which remembers whether it has ever refused a request.
    struct Watched;

    #[global_allocator]
    static ALLOCATOR: Watched = Watched;

    fn noted(block: *mut u8) -> *mut u8 {
        if block.is_null() {
            WAS_REFUSED.store(true, Relaxed);
        }
        block
    }

    // SAFETY: each method passes its arguments to `System`, and returns its result unchanged.
    unsafe impl GlobalAlloc for Watched {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            // SAFETY: the caller keeps the same contract.
            noted(unsafe { System.alloc(layout) })
        }

        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            // SAFETY: the caller keeps the same contract.
            noted(unsafe { System.alloc_zeroed(layout) })
        }

        unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            // SAFETY: the caller keeps the same contract.
            noted(unsafe { System.realloc(block, layout, size) })
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            // SAFETY: the caller keeps the same contract.
            unsafe { System.dealloc(block, layout) }
        }
    }

    pub fn watch() {
        // SAFETY: the handler only loads atomics and calls `unlink`, `write`, `_exit` and signal-hook's
        // emulation of the default, all of which are safe in a signal handler.
        let _ = unsafe { register(SIGABRT, exit_if_refused) };
    }

    fn exit_if_refused() {
        if WAS_REFUSED.load(Relaxed) {
            super::remove_temporary_file();
            // SAFETY: the pointer and the length are those of a constant.
            unsafe { libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len()) };
            exit(Cause::TooLarge as i32);
        }
        // A handler that returned would swallow a SIGABRT from another process.
        let _ = emulate_default_handler(SIGABRT);
    }
}
