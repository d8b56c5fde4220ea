//! Removes the temporary file of a save when Ctrl-C or another signal ends the command.

#![allow(unsafe_code)]

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The folder in which a temporary file exists, or is about to.
static FOLDER: Mutex<Option<PathBuf>> = Mutex::new(None);

fn watched_folder() -> MutexGuard<'static, Option<PathBuf>> {
    FOLDER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How the names of this process's temporary files start, as `docs/format.md` gives them.
pub fn temporary_prefix() -> String {
    format!(".pbits-{}-", std::process::id())
}

/// Runs `work`, which keeps one temporary file in `folder` for a while.
pub fn with_cleanup<T>(folder: &Path, work: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    signals::watch();
    *watched_folder() = Some(folder.to_owned());
    let result = work();
    *watched_folder() = None;
    result
}

#[cfg(unix)]
mod signals {
    use std::ffi::c_int;
    use std::path::Path;
    use std::sync::Once;
    use std::time::Duration;
    use std::{fs, mem, ptr, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    use super::{temporary_prefix, watched_folder};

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
                    let _ = handle.add_signal(signal);
                }
            }
        });
    }

    /// What `nohup` or a shell has set aside must stay so.
    fn is_ignored(signal: c_int) -> bool {
        // SAFETY: zeros are a valid `sigaction`. Given no new action, the call only writes the
        // current one there.
        unsafe {
            let mut current: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut current) == 0
                && current.sa_sigaction == libc::SIG_IGN
        }
    }

    /// Waits until the temporary file is removed or the work is over, so that none can appear
    /// later. The lock then holds the main thread back while the process ends.
    fn end_by(signal: c_int) {
        loop {
            let folder = watched_folder();
            if folder.as_deref().is_none_or(remove_temporary_file) {
                let _ = emulate_default_handler(signal);
            }
            drop(folder);
            thread::sleep(Duration::from_millis(1));
        }
    }

    fn remove_temporary_file(folder: &Path) -> bool {
        let prefix = temporary_prefix();
        let entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let removed = entries.filter(|entry| {
            entry.file_name().to_string_lossy().starts_with(&prefix)
                && fs::remove_file(entry.path()).is_ok()
        });
        removed.count() > 0
    }
}
