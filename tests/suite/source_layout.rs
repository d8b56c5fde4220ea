//! Each module of `src/` uses only those that `lib.rs` declares before it.

use std::fs;
use std::path::{Path, PathBuf};

fn names(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|name| !name.is_empty())
}

fn without_comments(source: &str) -> String {
    let lines = source
        .lines()
        .map(|line| line.split("//").next().unwrap_or(line));
    Vec::from_iter(lines).join("\n")
}

/// The names after `root`, where one such as `crate::` starts a path or a group of paths.
fn names_after<'a>(root: &'a str, code: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(root)
        .skip(1)
        .flat_map(|path| match path.strip_prefix('{') {
            Some(group) => Vec::from_iter(names(group.split(';').next().unwrap_or(group))),
            None => Vec::from_iter(names(path).take(1)),
        })
}

struct Layers {
    /// For each module in order, its name and those that the root exports from it.
    names: Vec<Vec<String>>,
}

impl Layers {
    fn of(root: &str) -> Self {
        let root = without_comments(root);
        let modules = root
            .lines()
            .filter_map(|line| line.strip_suffix(';')?.split_once("mod "));
        let names_of = |(_, module): (&str, &str)| {
            let exported = format!("pub use {module}::");
            names_after(&exported, &root)
                .chain([module])
                .map(String::from)
                .collect()
        };
        Self {
            names: modules.map(names_of).collect(),
        }
    }

    fn layer_of(&self, name: &str) -> Option<usize> {
        self.names
            .iter()
            .position(|names| names.iter().any(|known| known == name))
    }

    /// What a file of `module`, `depth` modules below the root, takes from later modules. Its unit
    /// tests may take anything.
    fn faults(&self, module: &str, depth: usize, source: &str) -> Vec<String> {
        let own = self.layer_of(module).expect("lib.rs declares every module");
        let code = without_comments(
            source
                .split("#[cfg(test)]\nmod tests {")
                .next()
                .unwrap_or(source),
        );
        let up_to_root = "super::".repeat(depth);
        let used = names_after("crate::", &code).chain(names_after(&up_to_root, &code));
        used.filter(|name| self.layer_of(name) > Some(own))
            .map(String::from)
            .collect()
    }
}

fn files_in(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries
            .flat_map(|entry| files_in(entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn imports_run_one_way() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let layers = Layers::of(&fs::read_to_string(src.join("lib.rs")).unwrap());
    let mut checked = 0;
    for file in files_in(src.clone()) {
        let path = file.strip_prefix(&src).unwrap().with_extension("");
        let modules = Vec::from_iter(
            path.iter()
                .map(|part| part.to_str().unwrap())
                .filter(|&part| part != "mod"),
        );
        if file.extension().is_some_and(|extension| extension == "rs")
            && modules != ["lib"]
            && !modules.contains(&"tests")
        {
            let faults = layers.faults(
                modules[0],
                modules.len(),
                &fs::read_to_string(&file).unwrap(),
            );
            assert!(faults.is_empty(), "{} uses {faults:?}", file.display());
            checked += 1;
        }
    }
    assert!(checked > 50);
}

#[test]
fn an_import_the_wrong_way_is_found() {
    let layers =
        Layers::of("mod low;\npub mod high;\npub use high::{Tall, Top};\npub use low::Floor;");
    let source =
        "use crate::{Floor,\n Top};\n/// crate::Tall\nfn f(_: crate::high::X, _: super::Tall) {}";
    assert_eq!(layers.faults("low", 1, source), ["Top", "high", "Tall"]);
    assert!(layers.faults("high", 1, source).is_empty());
}
