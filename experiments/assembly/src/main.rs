//! Rewrites the table in `docs/arm64.md` from the compiled probes. `just asm-counts` runs it.

mod counts;

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

const START: &str = "<!-- counts:start -->\n";
const END: &str = "<!-- counts:end -->";

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let [assembly, ir, page] = &Vec::from_iter(env::args_os().skip(1).map(PathBuf::from))[..]
    else {
        return Err("usage: pareto-bits-assembly PROBES.s PROBES.ll PAGE.md".into());
    };
    let table = table(&read(assembly)?, &read(ir)?)?;
    let text = read(page)?;
    let no_markers = || format!("{} lacks the markers of the table", page.display());
    let (before, rest) = text.split_once(START).ok_or_else(no_markers)?;
    let (_, after) = rest.split_once(END).ok_or_else(no_markers)?;
    let draft = page.with_extension("tmp");
    fs::write(&draft, [before, START, &table, END, after].concat())?;
    fs::rename(draft, page)?;
    print!("{table}");
    Ok(())
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Assembly for macOS does not name its compiler, but the LLVM IR does.
fn table(assembly: &str, ir: &str) -> Result<String> {
    let word_after = |prefix: &str| {
        let word = ir
            .split_once(prefix)
            .and_then(|(_, rest)| rest.split([' ', '"']).next());
        word.ok_or(format!("the LLVM IR lacks `{prefix}`"))
    };
    let (compiler, cpu) = (
        word_after("rustc version ")?,
        word_after("\"target-cpu\"=\"")?,
    );
    let probes = counts::of_probes(assembly);
    if probes.is_empty() {
        return Err("the assembly holds no probe".into());
    }
    let mut table = format!(
        "Compiled by rustc {compiler} for `{cpu}`, with the default release profile.\n\n\
         | Library | Structure | Query | Instructions | Transfers in | Transfers out | Reductions \
         | Conditional branches | Calls |\n\
         |---|---|---|--:|--:|--:|--:|--:|--:|\n"
    );
    for counts in probes {
        writeln!(
            table,
            "| {} | `{}` | `{}` | {} | {} | {} | {} | {} | {} |",
            counts.probe.library,
            counts.probe.structure,
            counts.probe.query,
            counts.instructions,
            counts.transfers_in,
            counts.transfers_out,
            counts.reductions,
            counts.conditional_branches,
            counts.calls
        )?;
    }
    Ok(table)
}
