//! Batches among the pairs of chosen nodes.

use crate::support::{Row, Sandbox};
use crate::{refuses, stderr, stdout};

/// A ring of 300 nodes, which is too large for every pair to be ranked.
fn ring() -> Sandbox {
    let sandbox = Sandbox::new();
    let edges =
        (0..300).flat_map(|node| [1, 2].map(|step| format!("n{node},n{}\n", (node + step) % 300)));
    sandbox.write(
        "ring.csv",
        format!("source,target\n{}", String::from_iter(edges)),
    );
    let nodes = (0..300).map(|node| {
        format!(
            "n{node},gene {node},{}\n",
            if node % 100 == 0 { "kinase" } else { "other" }
        )
    });
    sandbox.write(
        "nodes.csv",
        format!("name,symbol,family\n{}", String::from_iter(nodes)),
    );
    sandbox
        .run("run ring.csv --nodes nodes.csv --label-column symbol --seed 1 --sweeps 10 --out out")
        .success();
    sandbox
}

fn pick(sandbox: &Sandbox, flags: &str) -> Vec<Row> {
    sandbox.write(
        "batch.csv",
        stdout(
            &sandbox
                .run(&format!("pick out/session.toml {flags}"))
                .success(),
        ),
    );
    sandbox.csv("batch.csv")
}

fn count(rows: &[Row], node: &str) -> usize {
    rows.iter()
        .filter(|row| row["source"] == node || row["target"] == node)
        .count()
}

#[test]
fn a_batch_keeps_to_its_favourites_and_leaves_out_the_excluded() {
    let sandbox = ring();
    sandbox.write("favourites.txt", "n0\ngene 100\nn200\n");
    let expected = pick(&sandbox, "--involving n0,n100,n200 --each 4");
    assert!(
        expected.len() == 12
            && ["n0", "n100", "n200"]
                .iter()
                .all(|node| count(&expected, node) == 4)
    );
    for names in ["favourites.txt", "Family=kinase"] {
        assert_eq!(
            pick(&sandbox, &format!("--involving {names} --each 4")),
            expected
        );
    }
    // Far more than the node has in the list.
    let deep = pick(&sandbox, "--involving n7 --top 250 --excluding n10,n4");
    assert_eq!(
        ["n7", "n10", "n4"].map(|node| count(&deep, node)),
        [250, 0, 0]
    );
    assert!(
        pick(&sandbox, "--top 50 --excluding family=other")
            .iter()
            .all(|row| row["source"].ends_with('0'))
    );

    refuses(
        &sandbox,
        "pick out/session.toml --top 5 --involving n1,nobody",
        &["\"nobody\""],
    );
    refuses(
        &sandbox,
        "pick out/session.toml --top 5 --involving family=enzyme",
        &["\"kinase\""],
    );
}

#[test]
fn a_batch_shows_labels_beside_ids_and_comes_back() {
    let sandbox = ring();
    let rows = pick(&sandbox, "--top 3");
    assert!(
        rows.iter()
            .all(|row| row["source_label"] == row["source"].replace('n', "gene "))
    );
    sandbox.write(
        "filled.csv",
        sandbox.read("batch.csv").replace(",,", ",negative,"),
    );
    sandbox
        .run("run out/session.toml --tests filled.csv --sweeps 5 --out out")
        .success();
    assert_eq!(sandbox.json("out/summary.json")["tests"]["negative"], 3);
}

#[test]
fn rows_of_the_users_own_file_are_not_offered_in_silence() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "hits.csv",
        "source,target,score\na,b,0.9\nb,c,0.4\na,c,0.8\nc,d,0.3\n",
    );
    sandbox.run("run hits.csv --sweeps 20 --out out").success();
    let said = stderr(&sandbox.run("pick out/session.toml --top 2").success());
    assert!(
        said.contains("2 of these 2 are rows of your own file"),
        "{said}"
    );
}
