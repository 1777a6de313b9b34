//! Imports point one way, as the page on the architecture says.

use std::fs;
use std::path::{Path, PathBuf};

use crate::imports::Imports;
use crate::support::repo;

/// Each may import only those after it.
const LAYERS: &str = "cli tui api session experiment export wording input compare forecast engine posterior \
                      learning diagnostics graph sampler model data counts tempering priors number text cores";

/// Each source file under `path` with its code. Tests are left out, since they may use any layer.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem().is_some_and(|name| name == "tests") {
        return Vec::new();
    }
    if let Ok(entries) = fs::read_dir(path) {
        return entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let code = text.split("mod tests {").next().unwrap_or_default();
    vec![(path.to_owned(), code.to_owned())]
}

#[test]
fn each_layer_imports_only_those_below_it() {
    let layers: Vec<_> = LAYERS.split_whitespace().collect();
    for entry in fs::read_dir(repo("src")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main"].contains(&name) {
            continue;
        }
        let depth = layers.iter().position(|&layer| layer == name);
        let above = &layers[..depth.unwrap_or_else(|| panic!("{name} is not in LAYERS"))];
        let mut barred: Vec<_> = above
            .iter()
            .map(|layer| format!("crate::{layer}"))
            .collect();
        if name != "tui" {
            barred.extend(["ratatui::", "crossterm::"].map(String::from));
        }
        for (file, code) in sources(&path) {
            let found = barred.iter().find(|&import| code.contains(import));
            assert_eq!(found, None, "in {}", file.display());
        }
    }
}

#[test]
fn no_files_of_a_folder_import_each_other_in_a_circle() {
    let root = repo("src");
    let module = |(file, code): (PathBuf, String)| {
        let path = file.strip_prefix(&root).unwrap().with_extension("");
        let names = path.iter().map(|name| name.to_string_lossy().into_owned());
        (
            names
                .filter(|name| name != "mod" && name != "lib")
                .collect(),
            code,
        )
    };
    let code = sources(&root)
        .into_iter()
        .filter(|(file, _)| file.extension().is_some_and(|ending| ending == "rs"));
    let circle = Imports::new(code.map(module)).circle();
    assert!(circle.is_none(), "{circle:#?}");
}
