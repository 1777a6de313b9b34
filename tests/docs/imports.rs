//! Which source files import which, read from their text.

use std::collections::{BTreeMap, BTreeSet};

/// From the crate's root, as in `["session", "format"]`.
pub type Module = Vec<String>;

pub struct Imports {
    /// The paths that each module names, from the crate's root.
    paths: BTreeMap<Module, Vec<Module>>,
}

impl Imports {
    pub fn new(sources: impl IntoIterator<Item = (Module, String)>) -> Self {
        let paths = |(module, code): (Module, String)| {
            let found = paths_in(&code)
                .into_iter()
                .map(|path| absolute(&module, path))
                .collect();
            (module, found)
        };
        Self {
            paths: sources.into_iter().map(paths).collect(),
        }
    }

    /// The module that defines what a path names, through any imports on the way.
    fn home(&self, path: &[String]) -> Module {
        let depth = (0..=path.len())
            .rfind(|&depth| self.paths.contains_key(&path[..depth]))
            .unwrap();
        let (module, name) = (&path[..depth], path.get(depth));
        let is_source = |other: &&Module| {
            other.last() == name && other[..] != path[..other.len().min(path.len())]
        };
        match self.paths[module].iter().find(is_source) {
            Some(source) if source.starts_with(module) => self.home(source),
            _ => module.to_vec(),
        }
    }

    /// A ring of files or subfolders of one folder, each importing the next.
    pub fn circle(&self) -> Option<Vec<String>> {
        let mut arrows = BTreeSet::new();
        for (from, paths) in &self.paths {
            for to in paths.iter().map(|path| self.home(path)) {
                if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                    arrows.insert((from[..=fork].join("/"), to[..=fork].join("/")));
                }
            }
        }
        // An arrow is on no circle unless another leads into it and another out of it.
        loop {
            let all = arrows.clone();
            arrows.retain(|(from, to)| {
                all.iter().any(|next| next.0 == *to) && all.iter().any(|last| last.1 == *from)
            });
            if arrows == all {
                let shown = arrows.iter().map(|(from, to)| format!("{from} -> {to}"));
                return (!arrows.is_empty()).then(|| shown.collect());
            }
        }
    }
}

/// Every path of several segments, with the braces of `use` multiplied out.
fn paths_in(code: &str) -> Vec<Module> {
    let lines = code
        .lines()
        .map(|line| line.split("//").next().unwrap_or_default());
    let spaced = lines.collect::<Vec<_>>().join(" ").replace("::", " § ");
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let spaced: String = spaced
        .chars()
        .map(|c| {
            if is_word(c) {
                c.into()
            } else {
                format!(" {c} ")
            }
        })
        .collect();
    let (mut found, mut prefixes, mut path) = (Vec::new(), Vec::<Module>::new(), Module::new());
    let mut previous = "";
    for token in spaced.split_whitespace() {
        match token {
            "§" => {}
            "{" if previous == "§" => prefixes.push(std::mem::take(&mut path)),
            _ if token.starts_with(is_word) && previous == "§" => path.push(token.into()),
            _ => {
                found.extend((path.len() > 1).then(|| path.clone()));
                path.clear();
                if token == "}" {
                    prefixes.pop();
                } else if token.starts_with(is_word) {
                    path = prefixes.last().cloned().unwrap_or_default();
                    path.push(token.into());
                }
            }
        }
        previous = token;
    }
    found
}

fn absolute(module: &[String], path: Module) -> Module {
    let mut whole = module.to_vec();
    for segment in path {
        match segment.as_str() {
            "crate" => whole.clear(),
            "super" => drop(whole.pop()),
            "self" => {}
            _ => whole.push(segment),
        }
    }
    whole
}

#[test]
fn a_circle_is_seen_through_braces_and_reexports() {
    let circle = |last: &str| {
        let files = [
            ("", ""),
            ("top", "mod a; mod b; mod c; pub use a::Apple;"),
            ("top a", "use super::{b::Bean, c};"),
            ("top b", "fn f() { crate::top::c::g(); }"),
            ("top c", last),
        ];
        let module = |name: &str| name.split_whitespace().map(String::from).collect();
        Imports::new(files.map(|(name, code)| (module(name), code.to_owned()))).circle()
    };
    assert_eq!(circle("// use super::Apple;"), None);
    assert_eq!(circle("use super::Apple;").unwrap().len(), 4);
}
