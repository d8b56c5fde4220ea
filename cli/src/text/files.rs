//! The files that the arguments of `pbits index` stand for.

use std::fs;
use std::path::{Path, PathBuf};

use same_file::is_same_file;
use walkdir::WalkDir;

use crate::failure::{Cause, Failure};
use crate::terminal::{display_name, is_standard_stream, tell};

pub struct Listed {
    pub path: PathBuf,
    /// Known only for a regular file.
    pub size: Option<u64>,
}

/// Each argument in turn, and in place of a folder all files under it, in the order of their names.
pub fn list(arguments: &[PathBuf], output: &Path) -> Result<Vec<Listed>, Failure> {
    let mut files = Vec::new();
    for path in arguments {
        if is_standard_stream(path) {
            files.push(Listed {
                path: path.clone(),
                size: None,
            });
            continue;
        }
        let metadata =
            fs::metadata(path).map_err(|error| Failure::about(path, Cause::Io, error))?;
        if metadata.is_dir() {
            list_folder(path, output, &mut files)?;
        } else {
            let size = metadata.is_file().then_some(metadata.len());
            files.push(Listed {
                path: path.clone(),
                size,
            });
        }
    }
    Ok(files)
}

/// Links to files are followed. Links to folders are not, as they could lead in a circle.
fn list_folder(folder: &Path, output: &Path, files: &mut Vec<Listed>) -> Result<(), Failure> {
    for entry in WalkDir::new(folder).min_depth(1).sort_by_file_name() {
        let entry = entry.map_err(|error| {
            let path = error.path().unwrap_or(folder);
            match error.io_error() {
                Some(cause) => Failure::about(path, Cause::Io, cause),
                None => Failure::about(path, Cause::Io, "cannot be listed"),
            }
        })?;
        if entry.file_type().is_dir() {
            continue;
        }
        let path = entry.into_path();
        let skip = |reason: &str| {
            tell(format_args!(
                "note: {}: skipped, as {reason}",
                display_name(&path)
            ))
        };
        match fs::metadata(&path) {
            Ok(metadata) if metadata.is_dir() => skip("it is a link to a folder"),
            Ok(metadata) if !metadata.is_file() => skip("it is no regular file"),
            Ok(_) if is_old_index(&path, output) => skip("it is the index to be replaced"),
            Ok(metadata) => files.push(Listed {
                path,
                size: Some(metadata.len()),
            }),
            Err(_) if path.is_symlink() => skip("it is a broken link"),
            Err(error) => return Err(Failure::about(&path, Cause::Io, error)),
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
