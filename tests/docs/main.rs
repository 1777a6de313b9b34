//! Keeps README.md and docs/ true.
//!
//! The blocks fenced as `sh` on one page run in order, as one script, in an empty folder. A block
//! fenced as `sh no-run` is left out.
#![cfg(all(feature = "cli", unix))]

#[path = "../support/mod.rs"]
pub mod support;

mod imports;
mod layers;
mod shell;

use std::fs;
use std::path::PathBuf;

use support::{Sandbox, repo, skipped};

/// Programs that a page may use though this machine lacks them.
const OPTIONAL_TOOLS: [&str; 2] = ["parallel", "python3"];

fn pages() -> Vec<(PathBuf, String)> {
    let manual = fs::read_dir(repo("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    (manual.chain([repo("README.md")]))
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .filter_map(|path| Some((path.clone(), fs::read_to_string(path).ok()?)))
        .collect()
}

fn commands(page: &str) -> String {
    let mut script = String::new();
    let mut lines = page.lines();
    while lines.any(|line| line.trim() == "```sh") {
        for line in lines.by_ref().take_while(|line| line.trim() != "```") {
            script.extend([line, "\n"]);
        }
    }
    script
}

#[test]
fn the_commands_on_every_page_run() {
    let scripts = pages()
        .into_iter()
        .map(|(path, page)| (path, commands(&page)));
    let scripts: Vec<_> = scripts.filter(|(_, script)| !script.is_empty()).collect();
    assert!(scripts.len() >= 5, "the fences were not recognised");
    let mut failures = String::new();
    for (path, script) in scripts {
        let Err(output) = shell::run(&script) else {
            continue;
        };
        let is_absent = |tool: &&&str| output.contains(&format!("{tool}: command not found"));
        match OPTIONAL_TOOLS.iter().find(is_absent) {
            Some(tool) => skipped(&format!("the rest of {} needs {tool}", path.display())),
            None => failures += &format!("\n{}:\n{output}\n", path.display()),
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn a_wrong_command_fails_its_page() {
    let page = "```sh\nnetmend run example:karate --betta 2 --out a | cat\ntrue\n```\n";
    assert!(shell::run(&commands(page)).unwrap_err().contains("--betta"));
}

#[test]
fn every_flag_is_in_the_manual() {
    let manual: String = pages().into_iter().map(|(_, page)| page).collect();
    let words: Vec<_> = manual
        .split(|c: char| !c.is_alphanumeric() && c != '-')
        .collect();
    let sandbox = Sandbox::new();
    let mut absent = Vec::new();
    for command in [
        "", "run", "inspect", "export", "pick", "compare", "merge", "simulate", "evaluate", "sweep",
    ] {
        let help = sandbox.run(&format!("{command} -h")).success();
        let help = String::from_utf8_lossy(&help.get_output().stdout);
        let flags = help
            .lines()
            .filter_map(|line| line.split_whitespace().next());
        let unlisted = flags.filter(|flag| flag.starts_with("--") && !words.contains(flag));
        absent.extend(unlisted.map(|flag| format!("{command} {flag}")));
    }
    assert!(absent.is_empty(), "{absent:?}");
}

#[test]
fn links_lead_to_files() {
    let mut broken = Vec::new();
    for (path, page) in pages() {
        for link in page.split("](").skip(1) {
            let target = link.split([')', '#', ' ']).next().unwrap_or_default();
            if !target.contains("://") && !path.with_file_name(target).exists() {
                broken.push(format!("{}: {target}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
