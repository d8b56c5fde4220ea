//! Keeps a run on one core, where the system allows that.

/// Binds this process, and the workers that it starts from now on, to the core that it is on. They
/// take turns, so one core suffices. A worker would otherwise wake on another, whose speed varies
/// apart from this one's, and its samples would pair poorly with those of this process.
pub fn stay_on_this_core() {
    #[cfg(target_os = "linux")]
    {
        use nix::sched::{CpuSet, sched_getcpu, sched_setaffinity};
        let mut cores = CpuSet::new();
        let bound = sched_getcpu()
            .and_then(|core| cores.set(core))
            .and_then(|()| sched_setaffinity(nix::unistd::Pid::from_raw(0), &cores));
        if let Err(error) = bound {
            eprintln!("warning: cannot keep the run on one core: {error}");
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    #[test]
    fn one_core_is_left() {
        let cores = std::thread::spawn(|| {
            super::stay_on_this_core();
            std::thread::available_parallelism().unwrap().get()
        });
        assert_eq!(cores.join().unwrap(), 1);
    }
}
