//! Awkward names stay text in every file, and come back whole.

use std::collections::BTreeSet;

use crate::support::Sandbox;
use crate::{analyse, printed_json};

const NAMES: [&str; 10] = [
    "Smith, J.",
    "say \"hi\"",
    "two\nlines",
    "<script>alert(1)</script>",
    "a&amp;b",
    "=1+1",
    "@home",
    "# not a comment",
    "right\u{202e}to left",
    "007",
];
const NOTE: &str = "=see <b>notes</b>, \"page 2\"";

fn write_csv(sandbox: &Sandbox, file: &str, rows: &[Vec<&str>]) {
    let mut builder = csv::WriterBuilder::new();
    builder.quote_style(csv::QuoteStyle::Always);
    let mut writer = builder.from_path(sandbox.path(file)).unwrap();
    rows.iter()
        .for_each(|row| writer.write_record(row).unwrap());
}

/// A ring of the names, with a verdict and a note on one edge, analysed into `out`.
fn ring(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    let mut rows = vec![vec!["source", "target"]];
    rows.extend(
        names
            .iter()
            .zip(names.iter().cycle().skip(1))
            .map(|(&a, &b)| vec![a, b]),
    );
    write_csv(&sandbox, "ring.csv", &rows);
    let verdict = vec![names[2], names[3], "confirmed", NOTE];
    write_csv(
        &sandbox,
        "known.csv",
        &[vec!["source", "target", "verdict", "note"], verdict],
    );
    analyse(
        &sandbox,
        "ring.csv --verdicts known.csv --fix-p 0.01 --fix-q 0 --draws 1",
    );
    sandbox
}

fn nodes(sandbox: &Sandbox, folder: &str) -> BTreeSet<String> {
    let rows = sandbox.csv(&format!("{folder}/groups.csv"));
    rows.iter().map(|row| row["node"].clone()).collect()
}

#[test]
fn no_cell_is_a_formula() {
    let sandbox = ring(&NAMES);
    for file in "edges missing spurious groups degrees verdicts draws/draw-0001".split(' ') {
        let rows = sandbox.csv(&format!("out/{file}.csv"));
        assert!(!rows.is_empty(), "{file}");
        let mut cells = rows.iter().flat_map(|row| row.values());
        assert!(cells.all(|cell| !cell.starts_with(['=', '@'])), "{file}");
    }
    let written = nodes(&sandbox, "out");
    let unguarded: BTreeSet<&str> = written
        .iter()
        .map(|name| name.trim_start_matches('\''))
        .collect();
    assert_eq!(unguarded, BTreeSet::from(NAMES));
}

#[test]
fn netmend_reads_its_own_files_back() {
    let sandbox = ring(&NAMES);
    for file in ["edges.csv", "network.graphml", "draws/draw-0001.csv"] {
        let command = format!("run out/{file} --verdicts out/verdicts.csv --sweeps 5 --out again");
        sandbox.run(&command).success();
        assert_eq!(nodes(&sandbox, "again"), nodes(&sandbox, "out"), "{file}");
        assert_eq!(
            sandbox.csv("again/verdicts.csv")[0]["note"],
            format!("'{NOTE}")
        );
    }
    let scores = printed_json(&sandbox, "evaluate out --truth ring.csv --json");
    assert_eq!(scores["observed_similarity"], 1.0);
}

#[test]
fn markup_and_control_characters_stay_inert() {
    let sandbox = ring(&[&NAMES[..], &["bell\u{7}", "bell\\u{7}"]].concat());
    let (page, graphml) = (
        sandbox.read("out/report.html"),
        sandbox.read("out/network.graphml"),
    );
    for text in [&page, &graphml] {
        assert!(text.contains("&lt;script&gt;") && text.contains("a&amp;amp;b"));
        assert!(!text.contains("<script") && !text.contains('\u{7}'));
    }
    assert!(!page.contains('\u{202e}') && !page.contains("<b>notes"));
    assert_eq!(
        printed_json(&sandbox, "inspect out/network.graphml --json")["nodes"],
        12
    );
}
