//! netmend reads its own result files back with the same names.

use crate::reading::inspect;
use crate::support::Sandbox;

const NAMES: [&str; 14] = [
    "=1+1",
    "'=1+1",
    "-x",
    "@home",
    "Lee, Ann",
    "say \"hi\"",
    "two\nlines",
    "<b>&amp;",
    "#tag",
    "%5",
    " padded ",
    "007",
    "tab\there",
    "Zoë;|",
];

/// A ring of awkward names, with a verdict and a note on its first pair.
fn write_ring(sandbox: &Sandbox) {
    // A file that is not netmend's own has a formula without a guard, but needs one on a guard.
    let cell = |name: &str| format!("\"{}\"", name.replace("'=", "''=").replace('"', "\"\""));
    let row = |index: usize| {
        format!(
            "{},{}",
            cell(NAMES[index]),
            cell(NAMES[(index + 1) % NAMES.len()])
        )
    };
    let rows: Vec<String> = (0..NAMES.len()).map(row).collect();
    sandbox.write("ring.csv", format!("source,target\n{}\n", rows.join("\n")));
    let verdicts = rows.join(",confirmed,\"=a, b\"\n");
    sandbox.write(
        "verdicts.csv",
        format!("source,target,verdict,note\n{verdicts},confirmed,\n"),
    );
}

#[test]
fn edges_graphml_and_verdicts_come_back_whole() {
    let sandbox = Sandbox::new();
    write_ring(&sandbox);
    let ring = inspect(&sandbox, "ring.csv").pairs;
    sandbox
        .run("run ring.csv --verdicts verdicts.csv --sweeps 50 --seed 1 --out first")
        .success();

    for file in ["first/edges.csv", "first/network.graphml --pairs-only"] {
        let back = inspect(&sandbox, file);
        assert_eq!(back.report["nodes"], NAMES.len(), "{file}");
        assert!(
            ring.iter().all(|pair| back.pairs.contains(pair)),
            "{file}: {:?}",
            back.pairs
        );
    }
    sandbox
        .run("run first/edges.csv --verdicts first/verdicts.csv --sweeps 50 --seed 1 --out second")
        .success();
    assert_eq!(sandbox.csv("first/verdicts.csv").len(), NAMES.len());
    let notes = |folder: &str| {
        let rows = sandbox.csv(&format!("{folder}/verdicts.csv"));
        rows.iter()
            .filter(|row| row["verdict"] == "confirmed" && row["note"] == "'=a, b")
            .count()
    };
    assert_eq!([notes("first"), notes("second")], [NAMES.len() - 1; 2]);
}
