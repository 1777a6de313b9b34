//! Who made each measurement, and which pairs they covered.

use crate::reading::{fails, inspect, read, refuses};
use crate::support::{Sandbox, shared};

const SURVEY: &str = "from,to,observer\na,b,a\na,b,b\na,c,a\nb,d,b\n";

#[test]
fn a_survey_is_recognised_and_the_silent_were_not_asked() {
    let survey = read(SURVEY, "")
        .is("edgelist", 4, "a-b:2/2 a-c b-d")
        .notes("A survey of 2")
        .warns("--respondents");
    assert_eq!(survey.report["unmeasured"], 1);
    read(SURVEY, "--respondents all")
        .is("edgelist", 4, "a-b:2/2 a-c:1/2 b-d:1/2")
        .without_warnings();
    read(SURVEY.replace("observer", "who"), "--observer-column who").notes("A survey");
    let sandbox = Sandbox::new();
    sandbox.write("survey", SURVEY);
    sandbox.write("asked", "name\na\nb\nc\n");
    inspect(&sandbox, "survey --respondents asked").is("edgelist", 4, "a-b:2/2 a-c:1/2 b-d");
    sandbox.write("asked", "a\nz\n");
    inspect(&sandbox, "survey --respondents asked").warns("no row names: \"z\"");
    sandbox.write("all", "a\nb\nc\nd\n");
    fails(
        &sandbox,
        "inspect survey --respondents asked --nodes all",
        &["asked, line 2", "no node \"z\""],
    );
}

#[test]
fn coverage_decides_n() {
    read(SURVEY, "--coverage all").is("edgelist", 4, "a-b:2/2 a-c:1/2 b-d:1/2");
    let listed = read(SURVEY, "--coverage listed").is("edgelist", 4, "a-b:2/2 a-c b-d");
    assert_eq!(listed.report["unmeasured"], 3);
    refuses(
        SURVEY,
        "--coverage listed --n-default 2",
        &["leave one out"],
    );
    refuses("a,b\nb,c\n", "--coverage ends", &["--observer-column"]);
}

#[test]
fn an_observer_in_several_waves_measures_in_each() {
    read(
        "from,to,who,day\na,b,a,1\na,b,a,2\na,b,b,1\nb,c,b,2\n",
        "--observer-column who --wave-column day",
    )
    .is("edgelist", 3, "a-b:3/4 b-c:1/2");
}

#[test]
fn impossible_reports_are_named_with_their_line() {
    refuses(
        format!("{SURVEY}c,d,a\n"),
        "--coverage ends",
        &["line 6", "\"a\" cannot have seen"],
    );
    refuses(
        "from,to,observer,n,x\na,b,u,2,1\na,c,u,-2,0\n",
        "",
        &["line 3", "negative"],
    );
    refuses(
        format!("{SURVEY}{}c,d,a\n", "a,b,a\n".repeat(9)),
        "",
        &["data, line 15"],
    );
}

#[test]
fn replicate_columns_and_relations_are_observers() {
    let wide = read(
        "from,to,r1,r2,r3\na,b,1,0,1\nb,c,NA,1,0\n",
        "--x-column r1,r2,r3",
    )
    .is("edgelist", 3, "a-b:2/3 b-c:1/2")
    .notes("n = 3, x = 0");
    assert_eq!(wide.report["observers"], 3);
    let sandbox = Sandbox::new();
    sandbox.write(
        "ties.net",
        "*Vertices 3\n*Edges :1 \"mail\"\n1 2\n*Edges :2 \"phone\"\n1 2\n2 3\n",
    );
    sandbox.write("ties.dl", "dl n=3 nm=2\nmatrix labels:\nmail,phone\ndata:\n0 1 0\n1 0 0\n0 0 0\n0 1 0\n1 0 1\n0 1 0\n");
    sandbox.write("mail.csv", "1,2\n");
    sandbox.write("phone.csv", "1,2\n2,3\n");
    for input in [
        "ties.net --observer-column relation",
        "ties.dl --observer-column relation",
        "mail.csv --wave phone.csv",
    ] {
        sandbox
            .run(&format!(
                "run {input} --errors observers --sweeps 30 --out out"
            ))
            .success();
        let mut found: Vec<_> = sandbox
            .csv("out/observers.csv")
            .iter()
            .map(|row| format!("{} {}", row["observer"], row["reports"]))
            .collect();
        found.sort();
        assert_eq!(found, ["mail 1", "phone 2"], "{input}");
    }
}

#[test]
fn wave_files_that_measured_only_their_rows_leave_the_rest_unmeasured() {
    let sandbox = Sandbox::new();
    sandbox.write("field", "a,b\nb,c\n");
    sandbox.write("lab", "a,b\n");
    for flag in ["--n-default 0", "--coverage listed"] {
        let both =
            inspect(&sandbox, &format!("field --wave lab {flag}")).is("edgelist", 3, "a-b:2/2 b-c");
        assert_eq!(both.report["unmeasured"], 1);
    }
}

#[test]
#[ignore = "needs real files in ../shared"]
fn the_diaries_need_no_options() {
    let path = shared("observers/diaries.csv");
    let diaries = read(std::fs::read(path).unwrap(), "").notes("A survey of 119");
    assert_eq!(diaries.report["directed"], false);
    assert!(
        diaries
            .pairs
            .iter()
            .all(|pair| !pair.contains(':') || pair.ends_with("/2"))
    );
}
