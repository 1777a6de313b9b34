//! Features of pairs and similarities, as people save them.

use crate::reading::{Reading, fails, inspect};
use crate::support::Sandbox;

const WEB: &str =
    "plant,bee\nrose,apis\nrose,bombus\nlily,apis\nlily,bombus\niris,osmia\naster,osmia\n";

fn with(content: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("web", WEB);
    sandbox.write("side.csv", content);
    sandbox
}

fn read(flag: &str, content: &str) -> Reading {
    inspect(&with(content), &format!("web --two-mode --{flag} side.csv"))
}

#[track_caller]
fn refuses(flag: &str, content: &str, parts: &[&str]) {
    fails(
        &with(content),
        &format!("inspect web --two-mode --{flag} side.csv"),
        parts,
    );
}

#[test]
fn features_come_as_lists_or_matrices_with_gaps() {
    for (content, note) in [
        (
            "plant,bee,days,season\nrose,osmia,3,late\napis,iris,NA,early\nlily,osmia,,\n",
            "2 pairs: \"days\", \"season\"",
        ),
        (
            "\"\";\"a\";\"b\";\"days\"\r\n1;rose;osmia;3,5\r\n2;iris;apis;1\r\n",
            "2 pairs: \"days\"",
        ),
        (
            "Days apart\n\ndays,source,target\n3,rose,osmia\n4,iris,apis\n",
            "2 pairs: \"days\"",
        ),
        ("rose\tosmia\t0.5\niris\tapis\t0.1\n", "2 pairs: \"side\""),
        ("source,target\nrose,osmia\n", "1 pair: \"side\""),
        (
            ",apis,bombus,osmia\nrose,1,2,NA\niris,,0,4\n",
            "4 pairs: \"side\"",
        ),
        (
            "\"rose\" \"iris\"\n\"apis\" 1 2\n\"osmia\" 3 NA\n",
            "3 pairs: \"side\"",
        ),
    ] {
        read("pair-features", content).notes(note);
    }
}

#[test]
fn names_that_match_no_node_are_reported_and_a_file_of_only_those_is_refused() {
    read("pair-features", "a,b,days\nrose,osmia,1\ntulip,apis,2\n").warns("\"tulip\"");
    read(
        "similarity",
        ",rose,lily,tulip\nrose,1,.5,.2\nlily,.5,1,.1\ntulip,.2,.1,1\n",
    )
    .warns("\"tulip\"");
    for flag in ["pair-features", "similarity"] {
        refuses(
            flag,
            "a,b,days\nx,y,1\nx,z,2\n",
            &["side.csv", "names of the data", "\"x\""],
        );
        refuses(flag, "", &["side.csv"]);
    }
}

#[test]
fn a_file_under_the_wrong_flag_names_the_right_one() {
    refuses(
        "pair-features",
        "a,b,days\nrose,lily,1\n",
        &["--similarity"],
    );
    refuses(
        "similarity",
        "a,b,days\nrose,osmia,1\n",
        &["--pair-features"],
    );
}

#[test]
fn slips_and_repeats_are_named() {
    let rows = "a,b,days\nrose,osmia,1\nlily,osmia,2\niris,apis,3\niris,bombus,4\naster,apis,5\n";
    refuses(
        "pair-features",
        &format!("{rows}aster,bombus,<1\n"),
        &["line 7", "\"<1\""],
    );
    read("pair-features", &format!("{rows}osmia,rose,3\n")).warns("their mean");
    refuses(
        "similarity",
        ",rose,lily\nrose,1,high\n",
        &["line 2", "\"high\""],
    );
}

#[test]
fn distances_are_told_from_similarities() {
    let matrix = |same: &str, near: &str, far: &str| {
        format!(
            ",rose,lily,iris,aster\nrose,{same}\nlily,{near},{same}\niris,{far},{far},{same}\naster,{far},{far},{near},{same}\n"
        )
    };
    read("similarity", &matrix("1", "0.8", "0.1")).notes("Similarities among 4");
    read("similarity", &matrix("0", "12", "90")).notes("Distances among 4");
    // Without a diagonal, only the edges can tell.
    read("similarity", &matrix("", "0.8", "0.1")).notes("Similarities among 4");
    read("similarity", &matrix("", "0.1", "0.8")).notes("Distances among 4");
}

#[test]
fn a_node_with_a_similarity_and_no_edge_is_new_unless_all_were_measured() {
    let sandbox = with("a,b,alike\ntulip,rose,0.9\ntulip,iris,0.1\n");
    sandbox.write(
        "nodes",
        "name,bipartite\nrose,0\nlily,0\niris,0\naster,0\ntulip,0\napis,1\nbombus,1\nosmia,1\n",
    );
    let flags = "web --nodes nodes --similarity side.csv";
    inspect(&sandbox, flags).warns("as new, and not yet measured: \"tulip\"");
    let measured = inspect(&sandbox, &format!("{flags} --respondents all"));
    assert!(!measured.report.to_string().contains("as new"));
}
