//! Other people's files, which are tested where they lie and not kept in the repository.

use crate::support::{Row, Sandbox, shared};

fn check_folder(name: &str) {
    let folder = shared(name);
    let mut table = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .quoting(false)
        .from_path(folder.join("EXPECTED.tsv"))
        .unwrap();
    let rows: Vec<Row> = table.deserialize().map(Result::unwrap).collect();
    assert!(!rows.is_empty());
    for row in rows {
        let file = folder.join(&row["file"]);
        let mut command = Sandbox::new().netmend();
        command
            .current_dir(&folder)
            .args(["inspect", "--json"])
            .arg(&file);
        command.args(
            row.get("flags")
                .iter()
                .flat_map(|flags| flags.split_whitespace()),
        );
        let nodes = file.with_extension("nodes.csv");
        if nodes.exists() {
            command.arg("--nodes").arg(nodes);
        }
        if row
            .get("outcome")
            .is_some_and(|outcome| outcome == "refused")
        {
            command.assert().code(1);
            continue;
        }
        let report: serde_json::Value =
            serde_json::from_slice(&command.assert().success().get_output().stdout).unwrap();
        let found = (
            report["directed"] == true,
            report["nodes"].to_string(),
            report["pairs"].to_string(),
        );
        assert_eq!(
            found,
            (
                row["directed"] == "yes",
                row["nodes"].clone(),
                row["pairs"].clone()
            ),
            "{}",
            row["file"]
        );
    }
}

#[test]
#[ignore = "needs real files in ../shared"]
fn real_files_give_the_expected_counts() {
    check_folder("formats");
}

#[test]
#[ignore = "needs real files in ../shared"]
fn files_with_traps_give_the_expected_counts() {
    check_folder("inputs");
}
