//! Saving replaces a file whole or not at all, and writes to anything else as a stream.
#![allow(unsafe_code)]

use std::fs;
use std::path::Path;

use pareto_bits::{DenseBitVec, Error, Persist, RankSelect};

use crate::bit_vec;

fn ones(len: usize) -> DenseBitVec {
    bit_vec(&vec![true; len]).into()
}

fn saved_len(path: &Path) -> usize {
    DenseBitVec::load(path).unwrap().len()
}

fn files_in(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_mapped_file_can_be_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bits.pbits");
    ones(100_000).save(&path).unwrap();
    // SAFETY: the file is replaced, never written to.
    let mapped = unsafe { DenseBitVec::map(&path) }.unwrap();
    ones(5).save(&path).unwrap();
    assert_eq!(mapped.select1(99_999), Some(99_999));
    assert_eq!((saved_len(&path), files_in(folder.path())), (5, 1));
}

#[test]
fn racing_saves_leave_one_whole_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = &folder.path().join("bits.pbits");
    std::thread::scope(|scope| {
        for len in [1000, 200_000, 400_000] {
            scope.spawn(move || {
                for _ in 0..3 {
                    ones(len).save(path).unwrap();
                    assert!([1000, 200_000, 400_000].contains(&saved_len(path)));
                }
            });
        }
    });
    assert_eq!(files_in(folder.path()), 1);
}

#[test]
fn an_impossible_path_is_an_error_and_leaves_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for path in [&folder.path().join("missing/bits.pbits"), folder.path()] {
        assert!(matches!(ones(5).save(path), Err(Error::Io(_))));
    }
    assert_eq!(files_in(folder.path()), 0);
}

#[test]
fn a_writer_that_fills_up_is_an_error() {
    assert!(matches!(
        ones(5000).write_to(&mut [0; 100][..]),
        Err(Error::Io(_))
    ));
}

/// Stands in for a network share: a seccomp filter makes chosen system calls of one thread fail. qemu has
/// no seccomp, so this runs on x86-64 only.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod limited_file_system {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

    use super::*;

    /// Saves six bits to `path` on a thread where `call` fails with `errno`.
    fn save_where(call: libc::c_long, errno: i32, path: &Path) -> Result<(), Error> {
        let instruction = |code: u32, jf, k| libc::sock_filter {
            code: code as u16,
            jt: 0,
            jf,
            k,
        };
        let mut filter = [
            instruction(libc::BPF_LD | libc::BPF_W | libc::BPF_ABS, 0, 0),
            instruction(libc::BPF_JMP | libc::BPF_JEQ | libc::BPF_K, 1, call as u32),
            instruction(libc::BPF_RET, 0, libc::SECCOMP_RET_ERRNO | errno as u32),
            instruction(libc::BPF_RET, 0, libc::SECCOMP_RET_ALLOW),
        ];
        let save = move || {
            let program = libc::sock_fprog {
                len: filter.len() as u16,
                filter: filter.as_mut_ptr(),
            };
            // SAFETY: the program outlives the call, which copies it. Both settings end with the thread.
            unsafe {
                assert_eq!(
                    libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1u64, 0u64, 0u64, 0u64),
                    0
                );
                let mode = u64::from(libc::SECCOMP_MODE_FILTER);
                assert_eq!(
                    libc::prctl(libc::PR_SET_SECCOMP, mode, &raw const program),
                    0
                );
            }
            ones(6).save(path)
        };
        std::thread::scope(|scope| scope.spawn(save).join().unwrap())
    }

    fn old_file(folder: &Path) -> std::path::PathBuf {
        let path = folder.join("bits.pbits");
        ones(5).save(&path).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        path
    }

    fn mode_of(path: &Path) -> u32 {
        fs::metadata(path).unwrap().mode() & 0o777
    }

    #[test]
    fn saving_goes_on_without_an_unsupported_call_and_stops_at_a_failed_one() {
        for (call, mode) in [(libc::SYS_fsync, 0o640), (libc::SYS_fchmod, 0o600)] {
            let folder = tempfile::tempdir().unwrap();
            for errno in [
                libc::ENOTSUP,
                libc::EPERM,
                libc::EINVAL,
                libc::ENOSYS,
                libc::ENOTTY,
            ] {
                let path = old_file(folder.path());
                save_where(call, errno, &path).unwrap();
                assert_eq!((saved_len(&path), mode_of(&path)), (6, mode));
            }
            for errno in [libc::EIO, libc::ENOSPC] {
                let path = old_file(folder.path());
                assert!(matches!(save_where(call, errno, &path), Err(Error::Io(_))));
                assert_eq!((saved_len(&path), files_in(folder.path())), (5, 1));
            }
            // A refused sync may have lost data, but a refused change of permissions has not.
            let denied = save_where(call, libc::EACCES, &old_file(folder.path()));
            assert_eq!(denied.is_ok(), call == libc::SYS_fchmod);
        }
    }

    /// Only root can give the old file a foreign group. For anybody else the group is kept.
    #[test]
    fn a_group_that_cannot_be_kept_passes_no_access_on() {
        let folder = tempfile::tempdir().unwrap();
        let path = old_file(folder.path());
        let is_foreign = chown(&path, None, Some(5678)).is_ok();
        save_where(libc::SYS_fchown, libc::EPERM, &path).unwrap();
        assert_eq!(mode_of(&path), if is_foreign { 0o600 } else { 0o640 });
    }
}

#[cfg(unix)]
mod unix {
    use std::io::{Read, Write};
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Command, Output};

    use super::*;

    #[test]
    fn links_and_permissions_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("bits.pbits"), folder.path().join("link"));
        ones(5).save(&path).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&path, &link).unwrap();
        ones(6).save(&link).unwrap();
        assert!(link.is_symlink());
        assert_eq!(saved_len(&path), 6);
        assert_eq!(
            fs::metadata(&path).unwrap().permissions().mode() & 0o777,
            0o640
        );
    }

    /// Root can give a file to anybody. Others can only give it to one of their groups, as here to that
    /// which it has.
    #[test]
    fn the_owner_and_the_group_are_kept() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("bits.pbits");
        ones(5).save(&path).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        let _ = chown(&path, Some(1234), Some(5678));
        let access = || {
            fs::metadata(&path)
                .map(|file| (file.uid(), file.gid(), file.mode()))
                .unwrap()
        };
        let before = access();
        ones(6).save(&path).unwrap();
        assert_eq!((saved_len(&path), access()), (6, before));
    }

    #[test]
    fn a_child_makes_a_pipe_that_is_written_to_and_kept() {
        let folder = tempfile::tempdir().unwrap();
        let (pipe, link) = (folder.path().join("pipe"), folder.path().join("link"));
        assert!(
            Command::new("mkfifo")
                .arg(&pipe)
                .status()
                .unwrap()
                .success()
        );
        symlink("pipe", &link).unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| ones(1 << 20).save(&link).unwrap());
            assert_eq!(saved_len(&pipe), 1 << 20);
        });
        assert!(fs::metadata(&link).unwrap().file_type().is_fifo());
        assert_eq!(files_in(folder.path()), 2);
        // SAFETY: nothing is mapped.
        let mapped = unsafe { DenseBitVec::map(&pipe) };
        assert!(matches!(mapped, Err(Error::Io(_))));
    }

    #[test]
    fn an_open_file_keeps_what_it_holds() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log");
        let by_descriptor = |file: &fs::File| format!("/dev/fd/{}", file.as_raw_fd());
        let mut log = fs::File::create(&path).unwrap();
        log.write_all(b"before").unwrap();
        let mut reader = fs::File::open(&path).unwrap();
        assert!(matches!(
            ones(5).save(by_descriptor(&reader)),
            Err(Error::Io(_))
        ));

        ones(5).save(by_descriptor(&log)).unwrap();
        // Its link now reads "log (deleted)".
        fs::remove_file(&path).unwrap();
        ones(6).save(by_descriptor(&log)).unwrap();
        let mut found = Vec::new();
        reader.read_to_end(&mut found).unwrap();
        assert_eq!(
            found,
            [&b"before"[..], &ones(5).to_bytes(), &ones(6).to_bytes()].concat()
        );
        assert_eq!(files_in(folder.path()), 0);
    }

    #[test]
    fn a_child_saves_to_its_standard_output_in_order() {
        const IS_CHILD: &str = "PARETO_BITS_SAVE_TO_STDOUT";
        if std::env::var_os(IS_CHILD).is_some() {
            std::io::stdout().write_all(b"<before>").unwrap();
            ones(5).save("/dev/stdout").unwrap();
            return std::io::stdout().write_all(b"<after>").unwrap();
        }
        let expected = [&b"<before>"[..], &ones(5).to_bytes(), b"<after>"].concat();
        for (redirection, kept) in [(">>", true), (">", false), ("| cat >>", true)] {
            let folder = tempfile::tempdir().unwrap();
            let log = folder.path().join("log");
            fs::write(&log, "old").unwrap();
            let status = Command::new("sh")
                .args([
                    "-c",
                    &format!("\"$0\" a_child_saves_to_its {redirection} \"$1\""),
                ])
                .args([std::env::current_exe().unwrap(), log.clone()])
                .env(IS_CHILD, "1")
                .status();
            assert!(status.unwrap().success());
            let found = fs::read(&log).unwrap();
            assert!(
                found.windows(expected.len()).any(|part| part == expected),
                "{redirection}"
            );
            assert_eq!(
                (found.starts_with(b"old"), files_in(folder.path())),
                (kept, 1)
            );
        }
    }

    /// Runs `test` again in a process whose files cannot grow past a few kilobytes. There, this
    /// function saves over the old file instead, and gives `None`.
    ///
    /// Reaching the limit raises a signal that kills. If that is ignored, the write fails.
    fn save_over_the_limit(test: &str, ignore_signal: bool) -> Option<(Output, tempfile::TempDir)> {
        const TARGET: &str = "PARETO_BITS_SAVE_TO";
        if let Some(path) = std::env::var_os(TARGET) {
            assert!(matches!(ones(1 << 20).save(path), Err(Error::Io(_))));
            return None;
        }
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("bits.pbits");
        ones(5).save(&path).unwrap();
        let trap = if ignore_signal { "trap '' XFSZ;" } else { "" };
        let output = Command::new("sh")
            .args([
                "-c",
                &format!("{trap} ulimit -c 0; ulimit -f 16; exec \"$0\" \"$1\""),
            ])
            .arg(std::env::current_exe().unwrap())
            .arg(test)
            .env(TARGET, &path)
            .output()
            .unwrap();
        assert_eq!(saved_len(&path), 5);
        Some((output, folder))
    }

    #[test]
    fn a_child_with_a_full_disk_keeps_the_old_file() {
        if let Some((output, folder)) = save_over_the_limit("a_child_with_a_full_disk", true) {
            assert!(
                String::from_utf8_lossy(&output.stdout).contains(" 1 passed"),
                "{output:?}"
            );
            assert_eq!(files_in(folder.path()), 1);
        }
    }

    #[test]
    fn a_child_that_is_killed_keeps_the_old_file() {
        if let Some((output, _folder)) = save_over_the_limit("a_child_that_is_killed", false) {
            assert!(output.status.signal().is_some(), "{output:?}");
        }
    }
}
