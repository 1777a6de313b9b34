//! Every option that a message suggests is accepted with that file, and reads it.

use std::collections::BTreeSet;
use std::path::Path;

use regex::Regex;

use crate::reading::read;
use crate::support::{Sandbox, repo, shared};
use crate::tables::cases;

/// An option in prose, with what stands for its value. A file has to be the user's own.
const VALUES: [(&str, &[&str]); 13] = [
    ("--threshold", &["1", "0.001"]),
    ("--na-codes", &["99"]),
    ("--n-default", &["100000"]),
    ("--q-default", &["0.01"]),
    ("--score-max", &["1000"]),
    ("--skip-lines", &["0", "1", "2"]),
    ("--sheet", &["1", "2"]),
    ("--coverage", &["all"]),
    ("--encoding", &["windows-1252"]),
    ("--format", &["edgelist", "matrix"]),
    ("--nodes", &[]),
    ("--wave", &[]),
    ("--respondents", &["all"]),
];
/// An option is given in place of those that say the opposite.
const OPPOSITES: [&str; 5] = [
    "--directed --undirected",
    "--one-mode --two-mode",
    "--header --no-header",
    "--pairs-only --count-column --x-column --q-column --n-default --count-repeats",
    "--threshold --count-column",
];
const PROSE: &str =
    "if for or and to with keeps names says chooses changes sets gives adds makes merges allows";

/// The runs of options in a message, each with its values.
fn suggestions(message: &str) -> BTreeSet<Vec<String>> {
    let option = Regex::new(r"--[a-z][a-z-]*( ('.'|[\w<?-][\w,.>/-]*\w|\w))?").unwrap();
    let (mut runs, mut end) = (Vec::<Vec<String>>::new(), 0);
    let mut rest = 0;
    while let Some(found) = option.find_at(message, rest) {
        let (name, value) = found
            .as_str()
            .split_once(' ')
            .unwrap_or((found.as_str(), ""));
        let is_value = takes_value(name)
            && !value.starts_with("--")
            && !PROSE.split(' ').any(|word| word == value);
        if runs.is_empty() || !["", "and"].contains(&message[end..found.start()].trim()) {
            runs.push(Vec::new());
        }
        let own = if is_value { found.as_str() } else { name };
        runs.last_mut().unwrap().push(match value {
            "N" | "T" => name.into(),
            _ => own.replace('\'', ""),
        });
        (end, rest) = (found.start() + own.len(), found.start() + own.len());
    }
    // That an option cannot apply is no advice to give it.
    runs.retain(|run| !run.iter().any(|option| option.ends_with(" cannot")));
    runs.into_iter().collect()
}

fn takes_value(name: &str) -> bool {
    let others = [
        "--ignore-columns",
        "--ignore-rows",
        "--na",
        "--separator",
        "--individuals-in",
    ];
    name.ends_with("-column") || others.contains(&name) || VALUES.iter().any(|own| own.0 == name)
}

/// The ways to follow a run of options, of which one must work.
fn ways_to_follow(run: &[String]) -> Vec<Vec<String>> {
    let with = |ways: Vec<Vec<String>>, option: &String| {
        let listed = VALUES.iter().find(|own| own.0 == option).map(|own| own.1);
        let values = listed.or(takes_value(option).then_some(&["1", "2", "3", "4"]));
        let forms: Vec<_> = values.map_or(vec![option.clone()], |all| {
            all.iter()
                .map(|value| format!("{option} {value}"))
                .collect()
        });
        let longer = |way: &Vec<String>| {
            Vec::from_iter(
                forms
                    .iter()
                    .map(|form| [&way[..], std::slice::from_ref(form)].concat()),
            )
        };
        ways.iter().flat_map(longer).collect()
    };
    run.iter().fold(vec![Vec::new()], with)
}

fn beside(given: &str, advice: &[String]) -> String {
    let name = |option: &str| option.split(' ').next().unwrap().to_owned();
    let clash = |old: &str, new: &str| {
        let are_opposite = |set: &&str| {
            let (first, others) = set.split_once(' ').unwrap();
            let among = |own: &str| others.split(' ').any(|other| other == own);
            (first == old && among(new)) || (first == new && among(old))
        };
        old == new || OPPOSITES.iter().any(are_opposite)
    };
    let given = given
        .split("--")
        .skip(1)
        .map(|own| format!("--{}", own.trim()));
    let kept = given.filter(|old| !advice.iter().any(|new| clash(&name(old), &name(new))));
    Vec::from_iter(kept.chain(advice.iter().cloned())).join(" ")
}

/// Follows all advice on a file. A further question is followed too, and must be a new one.
fn follow(
    folder: &Path,
    file: &str,
    flags: &str,
    depth: usize,
    failures: &mut Vec<String>,
) -> usize {
    let inspect = |flags: &str| {
        let mut command = Sandbox::new().netmend();
        command
            .current_dir(folder)
            .args(["inspect", file, "--pairs"]);
        let run = command.args(flags.split_whitespace()).output().unwrap();
        (
            run.status.success(),
            String::from_utf8_lossy(&run.stderr).into_owned(),
        )
    };
    let (said, mut followed) = (inspect(flags).1, 0);
    for run in suggestions(&said) {
        let ways = Vec::from_iter(ways_to_follow(&run).iter().map(|way| beside(flags, way)));
        if ways.is_empty() || ways.iter().any(|way| way == flags) {
            continue;
        }
        followed += 1;
        if !ways.iter().any(|way| inspect(way).0) {
            let answer = inspect(&ways[0]).1;
            match depth == 0 && answer.contains(". Use --") && answer != said {
                true => followed += follow(folder, file, &ways[0], 1, failures),
                false => failures.push(format!("{file} {}: {answer}", ways[0])),
            }
        }
    }
    followed
}

fn follow_all(folder: &Path, are_real: bool) -> usize {
    let mut failures = Vec::new();
    let follow_case = |case: &crate::support::Row| {
        follow(folder, &case["file"], &case["flags"], 0, &mut failures)
    };
    let followed = cases(are_real).iter().map(follow_case).sum();
    assert!(failures.is_empty(), "{}", failures.concat());
    followed
}

#[test]
fn all_advice_on_the_small_tables_works() {
    let followed = follow_all(&repo("tests/tables"), false);
    assert!(followed > 100, "{followed}");
}

#[test]
#[ignore = "needs real files in ../shared"]
fn all_advice_on_the_real_tables_works() {
    assert!(follow_all(&shared("tables"), true) > 10);
}

#[test]
fn an_option_that_would_be_refused_is_not_suggested() {
    let warnings = |text: &str, flags: &str| read(text, flags).report["warnings"].to_string();
    let rows = "a,b,14\nb,c,1\nc,d,3\n";
    assert!(warnings(&format!("from,to,weight\n{rows}"), "").contains("--count-column weight"));
    for (text, flags) in [
        (format!("from,to,weight\n{rows}"), "--n-default 5"),
        (format!("from,to,weight\n{rows}d,e,many\n"), ""),
        (format!("from,to,mass\n{rows}d,e,2.5\n"), ""),
    ] {
        assert!(!warnings(&text, flags).contains("--count-column"), "{text}");
    }
}

#[test]
fn an_unused_time_is_suggested_as_the_effort() {
    let text = "from,to,count,obs_hours\na,b,14,2\nb,c,1,3\na,c,0,0\n";
    read(text, "").warns("use --count-column count --effort-column obs_hours");
    read(text, "--count-column count --effort-column obs_hours").is(
        "edgelist",
        3,
        "a-b*14 a-c:0/0 b-c*1",
    );
}
