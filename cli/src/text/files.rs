//! The files that the arguments of `pbits index` stand for.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf, is_separator};

use glob::{MatchOptions, Pattern};
use pareto_bits_input::Error;
use same_file::is_same_file;
use walkdir::WalkDir;

use crate::failure::{Cause, Failure};
use crate::terminal::{is_standard_stream, note};

pub struct Listed {
    pub path: PathBuf,
    /// Only a regular file has a size.
    pub size: Option<u64>,
    /// The user named a folder that holds the file, and not the file itself.
    pub is_from_folder: bool,
}

impl Listed {
    pub fn name(&self) -> &[u8] {
        self.path.as_os_str().as_encoded_bytes()
    }

    pub fn failure(&self, error: Error) -> Failure {
        let failure = Failure::from_input(&self.path, error);
        if self.is_from_folder {
            advise_exclude(failure)
        } else {
            failure
        }
    }
}

fn advise_exclude(mut failure: Failure) -> Failure {
    failure.message += ". To leave it out, give its name to --exclude";
    failure
}

/// Parses the argument of `--exclude`. A shell completes a folder with a slash, and often with `./`.
pub fn glob(text: &str) -> Result<Pattern, glob::PatternError> {
    Pattern::new(text.trim_start_matches("./").trim_end_matches(is_separator))
}

/// A glob may match the whole path or any end of it, such as the file's own name. A `*` stops at a
/// slash, so `.*` matches hidden files, and not everything under `./` or `../`.
fn is_excluded(path: &Path, globs: &[Pattern]) -> bool {
    let options = MatchOptions {
        require_literal_separator: true,
        ..MatchOptions::new()
    };
    let path = path.to_string_lossy();
    let path = path.trim_end_matches(is_separator);
    let ends = path
        .match_indices(is_separator)
        .map(|(at, _)| &path[at + 1..]);
    (ends.chain([path])).any(|end| globs.iter().any(|glob| glob.matches_with(end, options)))
}

/// Each argument in turn, and in place of a folder all files under it, in the order of their names.
pub fn list(
    arguments: &[PathBuf],
    excluded: &[Pattern],
    output: &Path,
) -> Result<Vec<Listed>, Failure> {
    let mut files = Vec::new();
    for path in arguments {
        let size = match fs::metadata(path) {
            _ if is_standard_stream(path) => None,
            // `--exclude '.*'` does not mean the folder `.` itself.
            _ if path.file_name().is_some() && is_excluded(path, excluded) => continue,
            Ok(metadata) if metadata.is_dir() => {
                list_folder(path, excluded, output, &mut files)?;
                continue;
            }
            Ok(metadata) => metadata.is_file().then_some(metadata.len()),
            Err(error) => return Err(Failure::about(path, Cause::Io, error)),
        };
        files.push(Listed {
            path: path.clone(),
            size,
            is_from_folder: false,
        });
    }
    // A file that cannot be opened should not end a build that has already taken an hour.
    for file in files.iter().filter(|file| file.size.is_some()) {
        File::open(&file.path).map_err(|error| file.failure(error.into()))?;
    }
    Ok(files)
}

/// Links to files are followed. Links to folders are not, as they could lead in a circle.
fn list_folder(
    folder: &Path,
    excluded: &[Pattern],
    output: &Path,
    files: &mut Vec<Listed>,
) -> Result<(), Failure> {
    let unreadable =
        |path: &Path, cause: &io::Error| advise_exclude(Failure::about(path, Cause::Io, cause));
    let walk = WalkDir::new(folder).min_depth(1).sort_by_file_name();
    for entry in walk
        .into_iter()
        .filter_entry(|entry| !is_excluded(entry.path(), excluded))
    {
        let entry = entry.map_err(|error| {
            let path = error.path().unwrap_or(folder);
            unreadable(
                path,
                error
                    .io_error()
                    .unwrap_or(&io::Error::other("cannot be listed")),
            )
        })?;
        if entry.file_type().is_dir() {
            continue;
        }
        let path = entry.into_path();
        let skip = |reason: &str| note(&path, format_args!("skipped, as {reason}"));
        match fs::metadata(&path) {
            Ok(metadata) if metadata.is_dir() => skip("it is a link to a folder"),
            Ok(metadata) if !metadata.is_file() => skip("it is no regular file"),
            Ok(_) if is_old_index(&path, output) => skip("it is the index to be replaced"),
            Ok(metadata) => files.push(Listed {
                path,
                size: Some(metadata.len()),
                is_from_folder: true,
            }),
            Err(_) if path.is_symlink() => skip("it is a broken link"),
            Err(error) => return Err(unreadable(&path, &error)),
        }
    }
    Ok(())
}

/// Any other file at the output's place stays in the list, so that it is not overwritten.
fn is_old_index(path: &Path, output: &Path) -> bool {
    output.is_file()
        && is_same_file(path, output).unwrap_or(false)
        && pareto_bits::Kind::of_file(path).is_ok()
}
