//! Tables as field users bring them. tests/tables/README.md explains the cases.

use std::path::Path;

use crate::reading::{read, refuses};
use crate::support::{Row, Sandbox, repo, shared};

fn check(folder: &Path, case: &Row) {
    let inspect = |form: &str| {
        let mut command = Sandbox::new().netmend();
        command
            .current_dir(folder)
            .args(["inspect", &case["file"], form])
            .args(case["flags"].split_whitespace());
        command.output().unwrap()
    };
    let (run, says) = (inspect("--json"), regex::Regex::new(&case["says"]).unwrap());
    if !run.status.success() {
        let error = String::from_utf8_lossy(&run.stderr).replace(&case["file"], "");
        assert!(
            run.status.code() == Some(1) && case["outcome"] != "read" && says.is_match(&error),
            "{case:?}: {error}"
        );
        return;
    }
    let report: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    let warnings: Vec<String> = serde_json::from_value(report["warnings"].clone()).unwrap();
    let is_said = says.is_match(&warnings.join("\n"));
    let is_right = ["nodes", "pairs"]
        .iter()
        .all(|&count| report[count].as_u64() == case[count].parse().ok())
        && report["directed"] == (case["directed"] == "yes")
        && String::from_utf8_lossy(&inspect("--pairs").stdout).contains(&case["holds"]);
    let passes = match &*case["outcome"] {
        "asks" => is_right || is_said,
        "read" => is_right && is_said,
        _ => false,
    };
    assert!(passes, "{case:?}: {report}");
}

pub fn cases(are_real: bool) -> Vec<Row> {
    let mut table = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .from_path(repo("tests/tables/EXPECTED.tsv"))
        .unwrap();
    let all = table.deserialize::<Row>().map(Result::unwrap);
    let cases: Vec<_> = all
        .filter(|case| case["file"].starts_with("real/") == are_real)
        .collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn small_traps_are_read_right_or_asked_about() {
    cases(false)
        .iter()
        .for_each(|case| check(&repo("tests/tables"), case));
}

#[test]
#[ignore = "needs real files in ../shared"]
fn real_tables_are_read_right_or_asked_about() {
    let folder = shared("tables");
    cases(true).iter().for_each(|case| check(&folder, case));
}

#[test]
fn one_odd_cell_does_not_change_the_layout() {
    read("who,whom,days\nann,bob,NA\nbob,cy,4\ncy,ann,2\n", "").is(
        "edgelist",
        3,
        "ann-bob ann-cy bob-cy",
    );
    read("noon,7,8\n20,8,9\n40,9,7\n60,7,8\n80,8,9\n", "").is("edgelist", 3, "7-8 7-9 8-9");
}

#[test]
fn counts_and_classes_beside_two_kinds_of_node_are_not_taken_for_the_ends() {
    let text = "bird,tree,spring,autumn\nowl,oak,1,2\njay,ash,2,3\ntit,oak,3,1\n";
    read(text, "--pairs-only --one-mode")
        .is("edgelist", 5, "ash-jay oak-owl oak-tit")
        .without_warnings();
}

#[test]
fn a_weight_means_the_same_in_every_format() {
    let edges = [
        ("a", "b", "5"),
        ("a", "c", "0"),
        ("b", "c", "9"),
        ("c", "d", "2"),
    ];
    let each = |line: fn(&str, &str, &str) -> String| {
        edges.map(|(a, b, weight)| line(a, b, weight)).concat()
    };
    let files = [
        (
            "edgelist",
            format!(
                "from,to,weight\n{}",
                each(|a, b, w| format!("{a},{b},{w}\n"))
            ),
        ),
        (
            "edgelist",
            each(|a, b, w| format!("{a} {b} {{'weight': {w}}}\n")),
        ),
        (
            "gexf",
            format!(
                "<gexf><graph>{}</graph></gexf>",
                each(|a, b, w| format!("<edge source='{a}' target='{b}' weight='{w}'/>"))
            ),
        ),
        (
            "matrix",
            ",a,b,c,d\na,0,5,0,9\nb,5,0,9,9\nc,0,9,0,2\nd,9,9,2,0\n".into(),
        ),
    ];
    for (format, text) in files {
        let reading = read(text, "--na-codes 9 --threshold 3 --n-default 0");
        let measured: Vec<_> = reading
            .pairs
            .iter()
            .filter(|pair| !pair.ends_with("0/0"))
            .collect();
        assert_eq!(measured, ["a-b", "a-c:0/1", "c-d:0/1"], "{format}");
    }
    refuses("from,to\na,b\n", "--threshold 2", &["cannot apply"]);
}

#[test]
fn words_can_be_codes_and_columns_can_be_left_out() {
    read("from,to\nann,bob\ncy,nobody\n", "--na-codes nobody").is("edgelist", 3, "ann-bob");
    read("sex a b\na F 0 1\nb M 1 0\n", "--ignore-columns sex").is("matrix", 2, "a-b");
    read("from,to,score\na,b,0.5\n", "--ignore-columns 3").is("edgelist", 2, "a-b");
    refuses(
        "from,to\na,b\n",
        "--ignore-columns age",
        &["--ignore-columns", "age"],
    );
}

#[test]
fn gatherings_give_each_pair_its_counts() {
    for text in [
        "ann,bob,cy\n1,1,0\n1,1,1\n0,1,NA\n0,0,1\n",
        "day,ann,bob,cy\nmon,1,1,0\nmon,1,1,1\ntue,0,1,NA\nwed,0,0,1\n",
    ] {
        read(text, "--format gbi").is("gbi", 3, "ann-bob:2/3 ann-cy:1/3 bob-cy:1/3");
    }
}
