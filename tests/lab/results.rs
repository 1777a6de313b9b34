//! Names stay apart and valid in the results, and the report says one thing of each.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Sandbox, shared};
use crate::{run, tests};

#[test]
fn a_formula_and_its_guarded_form_are_two_nodes() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", "source,target\n=1+1,a\n'=1+1,b\n");
    sandbox.write("lab.csv", "=1+1,b,positive\n'=1+1,b,negative\n");
    for arguments in ["net.csv --tests lab.csv", "edges.csv --tests tests.csv"] {
        run(&sandbox, arguments);
        assert_eq!(sandbox.json("out/summary.json")["nodes"], 4);
        let signs = tests(&sandbox).replace(['b', '1', '='], "");
        assert_eq!(
            signs.split(' ').collect::<BTreeSet<_>>(),
            ["'++", "''+-"].into()
        );
        for name in ["edges.csv", "tests.csv"] {
            sandbox.write(name, sandbox.read(&format!("out/{name}")));
        }
    }
}

#[test]
fn pictures_hold_no_character_that_xml_forbids() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "net.csv",
        "source,target\na\u{fffe},b\u{ffff}\nb\u{ffff},c\nc,d\n",
    );
    sandbox.run("run net.csv --sweeps 300 --out out").success();
    let figures = fs::read_dir(sandbox.path("out/figures")).unwrap();
    let mut all: String = figures
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap())
        .collect();
    assert!(all.contains("a\\u{fffe}"));
    all += &sandbox.read("out/network.graphml");
    assert!(!all.contains(['\u{fffe}', '\u{ffff}']));
}

#[test]
fn graphml_names_its_nodes_for_igraph_and_reads_back_without_a_new_attribute() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", "source,target\nAnn Lee,Bo\nBo,Cy\n");
    run(&sandbox, "net.csv --fix-p 0.01 --fix-q 0");
    let text = sandbox.read("out/network.graphml");
    assert!(text.contains(r#"for="node" attr.name="name""#));
    assert!(text.contains(r#"<data key="name">Ann Lee</data>"#));
    sandbox.write("net.graphml", text);
    run(&sandbox, "net.graphml");
    assert!(!sandbox.csv("out/nodes.csv")[0].contains_key("name"));
}

#[test]
fn a_directed_report_tells_partners_from_degree() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", "source,target\na,b\nb,a\nb,c\n");
    run(&sandbox, "net.csv --directed");
    let page = sandbox.read("out/report.html");
    assert!(page.contains("observed partners") && !page.contains(", degree "));
}

#[test]
fn the_methods_say_who_was_asked() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "net.csv",
        "source,target,observer\na,b,a\na,b,b\nb,c,b\na,d,a\n",
    );
    for (flag, words) in [
        (
            "",
            "2 of the 4 nodes; those who reported nothing counted as not asked",
        ),
        (
            "--respondents all",
            "4 of the 4 nodes; 2 of them reported nothing, and counted as asked",
        ),
    ] {
        run(
            &sandbox,
            &format!("net.csv --observer-column observer {flag}"),
        );
        assert!(sandbox.read("out/report.html").contains(words), "{flag}");
    }
}

#[test]
#[ignore = "needs real files in ../shared"]
fn the_least_reliable_observer_is_in_some_row() {
    let data = shared("observers/food-sharing.csv");
    let (sandbox, nodes) = (Sandbox::new(), data.with_extension("nodes.csv"));
    let rows = sandbox.write("net.csv", fs::read(&data).unwrap());
    sandbox.write("nodes.csv", fs::read(nodes).unwrap());
    let options = "--directed --nodes nodes.csv --respondents all --errors uniform --seed 1";
    sandbox
        .run(&format!("run net.csv {options} --sweeps 100 --out out"))
        .success();
    let text = fs::read_to_string(rows).unwrap();
    let named: BTreeSet<_> = text.lines().flat_map(|line| line.split(',')).collect();
    for row in sandbox.csv("out/observers.csv").iter().rev().take(5) {
        assert!(named.contains(&*row["observer"]), "{row:?}");
    }
}
