//! Writes small valid files of every kind to a folder, for the fuzzer to start from.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use pareto_bits::Persist;
use pareto_bits_verify::for_each_structure;
use pareto_bits_verify::untrusted::{valid_files, valid_sequence_files};
use pareto_bits_verify::untrusted_text::{valid_indexes, valid_trees};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(
        std::env::args_os()
            .nth(1)
            .ok_or("usage: fuzz_seeds FOLDER")?,
    );
    fs::create_dir_all(&folder)?;
    for_each_structure!(
        |T| for (index, file) in valid_files::<T>().iter().enumerate() {
            fs::write(folder.join(format!("{}-{index}.pbits", T::KIND)), file)?;
        }
    );
    for (index, file) in valid_sequence_files().iter().enumerate() {
        fs::write(folder.join(format!("elias-fano-{index}.pbits")), file)?;
    }
    for (index, file) in valid_trees().iter().chain(&valid_indexes()).enumerate() {
        fs::write(folder.join(format!("text-{index}.pbits")), file)?;
    }
    Ok(())
}
