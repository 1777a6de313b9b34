//! The files of one run must agree, unless its rates come from the structure.

use std::fs;
use std::path::Path;

use serde_json::Value;

fn column(path: &Path, name: &str) -> Option<Vec<f64>> {
    let mut reader = csv::Reader::from_path(path).ok()?;
    let place = reader.headers().ok()?.iter().position(|own| own == name)?;
    reader
        .records()
        .map(|row| row.ok()?[place].parse().ok())
        .collect()
}

/// Absent if the folder holds no such results.
fn contradictions(out: &Path) -> Option<Vec<String>> {
    let summary: Value = serde_json::from_slice(&fs::read(out.join("summary.json")).ok()?).ok()?;
    (summary["model"]["rates_from"] == "repeats").then_some(())?;
    let (unseen, seen) = (
        column(&out.join("missing.csv"), "chance")?,
        column(&out.join("spurious.csv"), "chance")?,
    );
    let degrees = column(&out.join("degrees.csv"), "mean")?;
    let field = |name: &str| {
        summary
            .pointer(name)
            .and_then(Value::as_f64)
            .unwrap_or(f64::NAN)
    };
    let [edges, missing, spurious] = [
        "/stats/edges/mean",
        "/expected_missing",
        "/expected_spurious",
    ]
    .map(field);
    let kept = field("/observed_edges") - spurious;

    let mut found = Vec::new();
    let mut agree = |what: &str, one: f64, other: f64, share: f64, slack: f64| {
        let holds = (one - other).abs() <= share * one.max(other) + slack;
        found.extend((!holds).then(|| format!("{what}: {one} and {other}")));
    };
    let chances = unseen.iter().sum::<f64>() + field("/expected_missing_outside_list");
    agree("missing edges", missing, chances, 0.05, 1.0);
    agree(
        "false edges",
        spurious,
        seen.iter().map(|chance| 1.0 - chance).sum(),
        0.05,
        1.0,
    );
    agree("edges", edges, kept + missing, 0.03, 1.0);
    agree(
        "missing share",
        field("/missing_share"),
        missing / edges.max(1e-300),
        0.0,
        0.06,
    );
    if missing > 2.0 * spurious {
        let high = 1.0 - kept / field("/stats/edges/high");
        agree("upper ends", field("/missing_share_high"), high, 0.0, 0.08);
    }
    if summary["directed"] == false {
        agree(
            "degrees",
            edges,
            degrees.iter().sum::<f64>() / 2.0,
            0.03,
            1.0,
        );
    }
    for point in summary["accumulation"].as_array().into_iter().flatten() {
        let (shown, most) = (
            point["edges"].as_f64()?,
            1.05 * (edges + point["effort"].as_f64()? * spurious),
        );
        agree("edges of more effort", shown.max(most), most, 0.0, 0.0);
    }
    Some(found)
}

pub fn assert_holds(out: &Path) {
    let found = contradictions(out).unwrap_or_default();
    assert!(found.is_empty(), "{}: {found:#?}", out.display());
}
