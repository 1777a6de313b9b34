//! A question or a suggestion names options, and they must do what it says.

use regex::Regex;

use crate::reading::{read, refuses};
use crate::support::{Sandbox, repo};
use crate::tables::cases;

/// The options of each answer to the question that a file raises, in a refusal or in a warning.
fn answers(content: &[u8]) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.write("data", content);
    let run = sandbox.run("inspect data --pairs");
    let said = String::from_utf8_lossy(&run.get_output().stderr).into_owned();
    let answer = Regex::new(r"\. Use (--.+?) (?:if|for) ").unwrap();
    (answer.captures_iter(&said))
        .map(|found| found[1].replace('\'', ""))
        .collect()
}

/// The file must be refused with a question, whose answers give these pairs in turn.
#[track_caller]
fn asks(text: &str, expected: &[&str]) {
    refuses(text, "", &[". Use --"]);
    let follow = |flags: String| read(text, &flags).pairs.join(" ");
    let found: Vec<_> = answers(text.as_bytes()).into_iter().map(follow).collect();
    assert_eq!(found, expected);
}

#[test]
fn every_answer_about_the_small_traps_is_accepted_and_ends_the_doubt() {
    let mut followed = 0;
    for case in cases(false) {
        let content = std::fs::read(repo("tests/tables").join(&case["file"])).unwrap();
        for flags in answers(&content) {
            let warnings = read(&content, &flags).report["warnings"].to_string();
            assert!(!warnings.contains(". Use --"), "{case:?}: {warnings}");
            followed += 1;
        }
    }
    assert!(followed >= 10, "{followed}");
}

#[test]
fn a_tie_between_two_readings_is_put_to_the_user() {
    asks(
        "Wer,Wen\nAnn,Bob\nBob,Cy\nCy,Ann\n",
        &["Ann-Bob Ann-Cy Bob-Cy", "Ann-Bob Ann-Cy Bob-Cy Wen-Wer"],
    );
    asks(
        "owl,york,bath\njay,bath,hull\ntit,hull,york\n",
        &[
            "bath-hull bath-york hull-york",
            "bath-jay bath-owl hull-jay hull-tit owl-york tit-york",
            "bath-jay hull-tit owl-york",
        ],
    );
}

#[test]
fn a_close_rival_is_named_with_its_options() {
    let text = "wer,wen\nann,bob\nbob,cy\n";
    read(text, "").warns("not certain");
    let follow = |flags: String| read(text, &flags).without_warnings().pairs.len();
    let found: Vec<_> = answers(text.as_bytes()).into_iter().map(follow).collect();
    assert_eq!(found, [3, 2]);
}

#[test]
fn a_zero_is_no_edge() {
    for text in [
        "ego,alter,help_tie,age\na,b,2,30\na,c,0,0\nb,c,1,7\n",
        "from,to,grooming\na,b,2\na,c,0\nb,c,1\n",
        "from,to,liked\na,b,yes\na,c,no\nb,c,yes\n",
        "a b 0.5\na c 0\nb c 2\n",
    ] {
        read(text, "").is("edgelist", 3, "a-b a-c:0/1 b-c");
        read(text, "--pairs-only").is("edgelist", 3, "a-b a-c b-c");
    }
    let grid = "from,to,rank,met\na,b,4,1\na,c,2,0\na,d,7,0\nb,c,3,2\nb,d,1,0\nc,d,5,0\n";
    read(grid, "").is("edgelist", 4, "a-b a-c:0/1 a-d:0/1 b-c b-d:0/1 c-d:0/1");
    for text in [
        "from,to,time\na,b,5\na,c,0\nb,c,1\n",
        "a b 0\na c 20\nb c 40\n",
    ] {
        read(text, "").is("edgelist", 3, "a-b a-c b-c");
    }
}

#[test]
fn zeros_that_may_or_may_not_mean_no_edge_are_put_to_the_user() {
    asks(
        "from,to,height,kin\na,b,4,0.5\nb,c,2,0\nc,d,7,0.25\na,b,3,0\n",
        &["a-b b-c:0/1 c-d", "a-b b-c c-d"],
    );
    asks(
        "from,to,r1,r2\na,b,1,0\nb,c,0,0\nc,d,1,1\n",
        &[
            "a-b:1/2 b-c:0/2 c-d:2/2",
            "a-b b-c:0/1 c-d",
            "a-b:0/1 b-c:0/1 c-d",
            "a-b b-c c-d",
        ],
    );
}

#[test]
fn a_column_of_a_matrix_that_may_be_no_node_is_put_to_the_user() {
    asks(
        ",hosts sampled,flea,tick,mite\nvole,12,1,0,0\nrat,9,0,1,1\n",
        &[
            "flea-vole mite-rat rat-tick",
            "flea-vole hosts sampled-rat hosts sampled-vole mite-rat rat-tick",
        ],
    );
    let text = ",a,b,c,age\na,0,1,0,30\nb,1,0,1,41\nc,0,1,0,25\n";
    let flags = answers(text.as_bytes()).pop().unwrap();
    read(text, &flags).is("matrix", 3, "a-b b-c");
}

#[test]
fn a_slip_in_a_survey_does_not_make_it_waves() {
    let text = "from,to,observer\nAnn,Bob,ann\nAnn,Bob,Bob\nBob,Cy,Cy\n";
    refuses(text, "", &["line 2", "\"ann\""]);
    asks(text, &["Ann-Bob:2/3 Bob-Cy:1/3"]);
}

#[test]
fn two_kinds_of_node_are_suggested_and_keep_their_columns() {
    let text = "plant,visitor\nrose,bee\nsage,bee\nsage,fly\nmint,fly\nmint,moth\n";
    read(text, "").warns("use --two-mode");
    read(text, "--two-mode").without_warnings();
    let sandbox = Sandbox::new();
    sandbox.write("data", text);
    sandbox
        .run("run data --two-mode --sweeps 30 --seed 1 --out out")
        .success();
    let rows = sandbox.csv("out/edges.csv");
    assert!(rows.len() >= 5);
    for row in rows {
        assert!(
            ["rose", "sage", "mint"].contains(&&*row["source"]),
            "{row:?}"
        );
        assert!(["bee", "fly", "moth"].contains(&&*row["target"]), "{row:?}");
    }
}

#[test]
fn direction_is_suggested_where_rows_have_a_sense() {
    let gifts = "from,to,observer\na,b,a\na,b,b\nb,a,b\n";
    read(gifts, "").warns("use --directed");
    read(gifts, "--directed")
        .is("edgelist", 2, "a>b:2/2 b>a:1/2")
        .without_warnings();
    read("from,to,observer\na,b,a\nb,a,b\n", "")
        .is("edgelist", 2, "a-b:2/2")
        .without_warnings();
    let named = "ego,alter\na,b\nb,c\n";
    read(named, "").warns("use --directed");
    read(named, "--undirected").without_warnings();
}

#[test]
fn sightings_of_groups_are_suggested() {
    let text = "ann,bob,cy\n1,1,0\n1,1,1\n0,1,0\n0,0,1\n";
    read(text, "").warns("use --format gbi");
    read(text, "--format gbi").is("gbi", 3, "ann-bob:2/3 ann-cy:1/3 bob-cy:1/4");
    let dated = "day,ann,bob,cy\nmon,1,1,0\nmon,1,1,1\ntue,0,1,0\nwed,0,0,1\n";
    read(dated, "").warns("use --format gbi");
    read(dated, "--format gbi").is("gbi", 3, "ann-bob:2/3 ann-cy:1/3 bob-cy:1/4");
}

#[test]
fn counts_without_a_limit_are_not_called_trials() {
    let text = "from,to,seen\na,b,14\nb,c,0\nc,d,3\n";
    refuses(text, "", &["--count-column"]);
    read(text, "--count-column seen").is("edgelist", 4, "a-b*14 b-c*0 c-d*3");
    read(text, "--threshold 1").is("edgelist", 4, "a-b b-c:0/1 c-d");
    read("from,to,count\na,b,14\nb,c,2\n", "").warns("--count-column");
}
