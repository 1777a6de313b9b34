//! Bad input gets exit status 1 and a message with the file, line, value and remedy.

use crate::reading::{fails, refuses};
use crate::support::Sandbox;

#[test]
fn bad_counts_are_named_with_their_line() {
    for (counts, words) in [
        ("3,5", "x = 5 is above n = 3"),
        ("-3,1", "n = -3 is negative"),
        ("3,1.5", "x = 1.5 is not a whole number"),
        ("1e30,1", "above the limit"),
        ("inf,1", "\"inf\""),
        ("3,many", "\"many\""),
        ("1.000,1", "thousands"),
        ("NA,1", "n is missing"),
        ("3", "cut short"),
        ("3,", "cut short"),
        ("3,1,5", "5 cells"),
    ] {
        refuses(
            format!("source,target,n,x\na,b,2,1\nb,c,{counts}\n"),
            "",
            &["data, line 3", words],
        );
    }
    refuses("source,target,x\na,b,3\n", "", &["line 2", "--n-default"]);
}

#[test]
fn bad_probabilities_are_named_with_their_line() {
    for (q, words) in [
        ("1.5", "1.5 is outside 0 to 1"),
        ("-0.1", "-0.1"),
        ("NaN", "NaN"),
        ("950", "--score-max"),
        ("0,5", "4 cells"),
    ] {
        refuses(
            format!("source,target,q\na,b,0.5\nb,c,{q}\n"),
            "",
            &["data, line 3", words],
        );
    }
    let scores = "source,target,q\na,b,0.5\n";
    refuses(
        scores,
        "--q-default 0.6",
        &["every unlisted pair an observed edge"],
    );
    refuses(scores, "--q-default NaN", &["not a probability"]);
    refuses(scores, "--q-default -1", &["not a probability"]);
}

#[test]
fn conflicting_rows_name_both_lines() {
    refuses(
        "source,target,q\na,b,0.9\nb,c,0.4\nb,a,0.2\n",
        "",
        &["line 2", "line 4", "--directed"],
    );
    refuses(
        "source,target,n,x\na,b,2,1\na,b,2,2\n",
        "",
        &["line 2", "line 3", "--count-repeats"],
    );
    refuses("source,target,x,X,n\na,b,1,0,1\n", "", &["both named"]);
}

#[test]
fn a_file_without_a_network_is_refused() {
    refuses("", "", &["data:", "empty"]);
    refuses(" \r\n\n", "", &["empty"]);
    refuses("# only a comment\n", "", &["no edges"]);
    refuses("source,target\n", "", &["no edges"]);
    refuses("source,target\na,a\n", "", &["only one node"]);
    refuses(
        "source,target,n,x\na,b,3,0\n",
        "",
        &["2 nodes but no edges"],
    );
    refuses("ann\nbob\n", "", &["two columns"]);
    refuses("source,n,x\na,3,1\nb,3,2\nb,3,2\n", "", &["two columns"]);
    fails(
        &Sandbox::new(),
        "inspect absent.csv",
        &["absent.csv", "cannot be read"],
    );
    fails(&Sandbox::new(), "inspect example:chess", &["karate"]);
}

#[test]
fn split_or_missing_names_are_refused() {
    refuses("source,target\na,b\nb,\n", "", &["line 3", "no target"]);
    refuses(
        "source,target\nLee, Ann,Bo\na,b\n",
        "",
        &["line 2", "quotes"],
    );
    refuses("ann bob\nbob cy\nann van dam\n", "", &["line 3", "adjlist"]);
    refuses("1 2\n2 3\n3", "", &["line 3", "no target"]);
    refuses(
        "source,target\na,b\n\"b,c\nc,d\n",
        "",
        &["line 3", "never closed"],
    );
    refuses(
        "source,target\na,b\n",
        "--x-column seen",
        &["\"seen\"", "\"source\""],
    );
}

#[test]
fn files_that_are_cut_short_are_refused() {
    for text in [
        "<graphml><graph><node id='a'/><node id='b'/><edge source='a' target='b'/>",
        "<?xml version='1.0'?><gexf><graph><nodes><node id='a",
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]",
        "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n",
        "*Vertices 2\n*Matrix\n0 1\n1\n",
        "*Vertices 3\n*Edges\n1 2\n3",
        "dl n=2\ndata:\n0 1\n1\n",
        "dl n=2 nm=900\ndata:\n0 1 1 0\n",
    ] {
        refuses(text, "", &["cut short"]);
    }
}

#[test]
fn edges_must_end_at_declared_nodes() {
    refuses(
        "<graphml><graph><node id='a'/>\n<edge source='a' target='z'/></graph></graphml>",
        "",
        &["line 2", "\"z\""],
    );
    refuses(
        "graph [ node [ id 1 ]\nnode [ id 1 ] ]",
        "",
        &["line 2", "two nodes"],
    );
    refuses("*Vertices 2\n*Edges\n1 3\n", "", &["line 3", "\"3\""]);
    refuses(
        "%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 2\n",
        "",
        &["line 3", "\"0\""],
    );
}

#[test]
fn sizes_beyond_the_limits_are_refused_at_once() {
    for text in [
        "*Vertices 1000000000000\n*Edges\n1 2\n".into(),
        "dl n=1000000000000 format=edgelist1\ndata:\n1 2\n".into(),
        "%%MatrixMarket matrix coordinate pattern general\n1000000000000 1000000000000 1\n1 2\n"
            .into(),
        "% sym unweighted\n% 1 1000000000000 1000000000000\n1 2\n".into(),
        format!("<graphml>{}", "<a>".repeat(100_000)),
        format!("graph [ {}", "a [ ".repeat(100_000)),
        format!("source,target\na,{}\n", "b".repeat(20_000)),
        "a ".repeat(9 << 20),
    ] {
        refuses(text, "", &["line", "limit"]);
    }
}

#[test]
fn entities_that_a_document_defines_are_not_expanded() {
    let text = "<?xml version='1.0'?><!DOCTYPE g [<!ENTITY big 'aaaa'>]><graphml><graph><node id='&big;'/></graph></graphml>";
    refuses(text, "", &["big"]);
}

#[test]
fn other_kinds_of_file_are_called_by_name() {
    refuses("{\n \"nodes\": [], \"links\": []\n}", "", &["JSON"]);
    refuses("digraph G {\na -> b;\n}\n", "", &["DOT"]);
    refuses(
        "<!DOCTYPE html>\n<html><body>Not found</body></html>",
        "",
        &["web page"],
    );
    refuses(b"\xfd7zXZ\0\0", "", &["xzcat"]);
    refuses(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0", "", &["binary"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    refuses("source,target\n\x1b[2J,\n", "", &["\\u{1b}[2J"]);
}

#[test]
fn a_refused_run_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "source,target,n,x\na,b,1,2\n");
    fails(&sandbox, "run data --out results --sweeps 1", &["line 2"]);
    assert!(!sandbox.path("results").exists());
}

#[test]
fn a_session_or_a_folder_is_not_taken_for_a_network() {
    let sandbox = Sandbox::new();
    sandbox.write("saved.toml", "# saved\nformat = 1\nseed = 2\n");
    let simulate = "simulate saved.toml --p 0.1 --out noisy.csv";
    fails(&sandbox, simulate, &["saved.toml", "a saved session"]);
    fails(&sandbox, "inspect .", &["a folder"]);
}
