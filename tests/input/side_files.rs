//! Node lists and verdict files.

use crate::reading::{Reading, fails, inspect};
use crate::support::Sandbox;

fn with_nodes(pairs: &str, nodes: &str) -> Reading {
    let sandbox = Sandbox::new();
    sandbox.write("pairs", pairs);
    sandbox.write("nodes", nodes);
    inspect(&sandbox, "pairs --nodes nodes")
}

#[test]
fn a_node_list_adds_nodes_without_pairs() {
    for nodes in [
        "name\nAnn Lee\nBo Ray\nCy Fox\n",
        "Ann Lee\r\nBo Ray\r\nCy Fox\r\n",
        "Node Name\n\"Ann Lee\"\nBo Ray\nCy Fox\n",
        "age;Name\n30;Ann Lee\n31;Bo Ray\n32;Cy Fox\n",
        "\"\",\"x\"\n\"1\",\"Ann Lee\"\n\"2\",\"Bo Ray\"\n\"3\",\"Cy Fox\"\n",
        "Ann Lee,30\nBo Ray,31\nCy Fox,32\n",
    ] {
        with_nodes("Ann Lee,Bo Ray\n", nodes)
            .is("edgelist", 3, "Ann Lee-Bo Ray")
            .notes("no pair: \"Cy Fox\"")
            .without_warnings();
    }
    with_nodes("a,b\n", "name\na\nc\n")
        .is("edgelist", 3, "a-b")
        .warns("lacks 1 node");
}

#[test]
fn a_node_table_gives_labels_and_kinds() {
    with_nodes(
        "1,2\n",
        "Id,Label,Type\n1,rose,plant\n2,bee,insect\n3,sage,plant\n",
    )
    .is("edgelist", 3, "bee-rose")
    .warns("2 left and 1 right");
}

#[test]
fn bad_verdicts_are_named_with_their_line() {
    let sandbox = Sandbox::new();
    sandbox.write("pairs", "a,b\nb,c\n");
    for (row, words) in [
        ("a,z,confirmed", "no node \"z\""),
        ("a,c,maybe", "\"maybe\""),
        ("a,c", "not a verdict"),
        ("a,a,confirmed", "loop"),
        ("b,a,confirmed", "line 2"),
    ] {
        sandbox.write(
            "verdicts",
            format!("source,target,verdict\na,b,Rejected\n{row}\n"),
        );
        fails(
            &sandbox,
            "inspect pairs --verdicts verdicts",
            &["verdicts, line 3", words],
        );
    }
}

#[test]
fn the_other_columns_of_a_node_list_are_attributes() {
    with_nodes("a,b\nc,d\n", "pupil,class\na,2B\nb,2B\nc,3A\nd,3A\n")
        .is("edgelist", 4, "a-b c-d")
        .notes("attributes \"class\"");
    let many: String = (0..40).map(|node| format!("n{node}\n")).collect();
    with_nodes("n0,n1\n", &many).warns("adds 38 nodes");
}

#[test]
fn bad_tests_are_named_with_their_line() {
    let sandbox = Sandbox::new();
    sandbox.write("pairs", "1,2\n2,3\n");
    sandbox.write("nodes", "id,label\n1,Jo\n2,Jo\n3,Al\n");
    for (row, words) in [
        ("1,z,positive", "no node \"z\""),
        ("1,3,-2", "not a result"),
        ("Jo,Al,negative", "more than one node"),
        ("3,Al,+", "loop"),
    ] {
        sandbox.write(
            "tests",
            format!("source,target,result\n1,Al,Positive\n{row}\n"),
        );
        fails(
            &sandbox,
            "inspect pairs --nodes nodes --tests tests",
            &["tests, line 3", words],
        );
    }
}

#[test]
fn the_encoding_reaches_every_file_of_the_command() {
    let sandbox = Sandbox::new();
    // In KOI8-R these bytes are two signs, and no guess would say so.
    let write = |name: &str, text: &str| {
        let parts: Vec<_> = text.split('@').map(str::as_bytes).collect();
        sandbox.write(name, parts.join(&b"\xb1\xb2"[..]));
    };
    write("pairs", "from,to\n@,b\nb,c\nc,d\nd,e\n");
    write("nodes", "name,class\n@,x\nb,x\nc,y\nd,y\ne,y\n");
    write("forbidden", "from,to\n@,e\n");
    write("tests", "source,target,result\n@,c,positive\n");
    write("verdicts", "source,target,verdict\n@,b,confirmed\n");
    write("ask", "source,target\n@,d\n");
    let lists = "--tests tests --verdicts verdicts --ask ask --encoding koi8-r --sweeps 2";
    for (file, out) in [
        ("pairs --nodes nodes --forbidden forbidden", "out"),
        ("out/session.toml", "again"),
    ] {
        sandbox
            .run(&format!("run {file} {lists} --out {out}"))
            .success();
        for list in ["tests", "verdicts", "asked"] {
            assert_eq!(sandbox.csv(&format!("{out}/{list}.csv"))[0]["source"], "╠╡");
        }
        assert_eq!(sandbox.json(&format!("{out}/summary.json"))["nodes"], 5);
    }
}

#[test]
fn nodes_for_a_session_may_have_a_title_and_a_total_too() {
    let sandbox = Sandbox::new();
    sandbox.write("pairs", "from,to\nann,bob\nbob,cy\n");
    sandbox.write(
        "nodes",
        "Birds of 2019\nVogel,mass\nann,3\ndee,4\nTotal,7\n",
    );
    sandbox.run("run pairs --sweeps 2 --out out").success();
    let reading = inspect(&sandbox, "out/session.toml --nodes nodes");
    assert_eq!(
        reading.warns("as totals").warns("title row").report["nodes"],
        4
    );
}
