//! Who was asked, caps, forbidden pairs, efforts, and what is no count.

use crate::reading::{fails, inspect, read, refuses};
use crate::support::Sandbox;

fn with(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, content) in files {
        sandbox.write(name, content);
    }
    sandbox
}

#[test]
fn respondents_and_baits_need_no_observers() {
    let sandbox = with(&[
        ("ties", "from,to\na,b\na,c\nb,a\n"),
        ("asked", "name\na\nb\nd\n"),
        ("few", "a\n"),
    ]);
    // Of the 12 arcs, the 3 from c were not measured. Without directions, c is the only one left out.
    for (flags, unmeasured) in [
        ("--directed --respondents asked", 3),
        ("--directed --baits asked", 3),
        ("--undirected --baits asked", 0),
        ("--directed --coverage sources", 2),
    ] {
        assert_eq!(
            inspect(&sandbox, &format!("ties {flags}")).report["unmeasured"],
            unmeasured,
            "{flags}"
        );
    }
    inspect(&sandbox, "ties --directed --baits asked").warns("Added 1 respondent");
    fails(
        &sandbox,
        "inspect ties --directed --respondents few",
        &["line 4", "not among the respondents"],
    );
}

#[test]
fn baits_limit_every_screen() {
    let sandbox = with(&[
        ("hits", "from,to,screen\nx,y,one\nx,y,two\nx,z,one\n"),
        ("baits", "x\n"),
    ]);
    let found = inspect(&sandbox, "hits --observer-column screen --baits baits").is(
        "edgelist",
        3,
        "x-y:2/2 x-z:1/2",
    );
    assert_eq!(found.report["unmeasured"], 1);
}

#[test]
fn observers_who_are_their_rows_sources_name_only_their_own_ties() {
    let rows = "source,target,observer\na,b,a\nb,c,b\nc,a,c\nd,a,d\n";
    read(rows, "--directed")
        .is("edgelist", 4, "a>b b>c c>a d>a")
        .notes("--coverage sources");
    read(rows, "--directed --coverage ends").is("edgelist", 4, "a>b:1/2 b>c:1/2 c>a:1/2 d>a:1/2");
    read(format!("{rows}a,b,teacher\nc,d,teacher\n"), "--directed")
        .is("edgelist", 4, "a>b:2/2 b>c:1/2 c>a:1/2 c>d:1/2 d>a:1/2")
        .warns("\"teacher\" is not a node");
    refuses(
        format!("{rows}a,c,c\n"),
        "--directed --coverage sources",
        &["not its source", "--coverage ends"],
    );
}

#[test]
fn a_survey_in_which_many_name_no_one_is_asked_about() {
    let rows = "ego,alter\na,b\nb,a\na,c\nb,d\n";
    read(rows, "--directed").warns("Did they answer");
    for answer in ["--respondents all", "--coverage sources"] {
        read(rows, &format!("--directed {answer}")).without_warnings();
    }
}

#[test]
fn a_cap_must_hold() {
    let rows = "from,to\na,b\na,c\nb,c\nc,a\n";
    read(rows, "--directed --most-nominations 2").notes("1 node gave all 2 names");
    refuses(
        rows,
        "--directed --most-nominations 1",
        &["\"a\" gave 2 names"],
    );
}

#[test]
fn forbidden_pairs_come_as_a_list_or_a_matrix_and_never_remove_a_sighting() {
    let sandbox = with(&[
        (
            "web",
            "plant,bee\nrose,apis\nrose,bombus\nlily,apis\niris,osmia\n",
        ),
        (
            "list",
            "source,target\nlily,bombus\nosmia,rose\nrose,apis\ntulip,apis\n",
        ),
        ("matrix", ",apis,bombus,osmia\nrose,0,0,1\nlily,0,1,0\n"),
        ("other", "source,target\nx,y\n"),
    ]);
    for file in ["list", "matrix"] {
        inspect(&sandbox, &format!("web --two-mode --forbidden {file}")).notes("2 forbidden pairs");
    }
    inspect(&sandbox, "web --two-mode --forbidden list")
        .warns("stay possible")
        .warns("\"tulip\"");
    fails(
        &sandbox,
        "inspect web --two-mode --forbidden other",
        &["other", "names of the data"],
    );
}

#[test]
fn counts_add_up_over_waves_unless_the_model_wants_trials() {
    let sandbox = with(&[
        ("one", "a,b,count\nx,y,3\nx,z,1\n"),
        ("two", "a,b,count\nx,y,2\ny,z,1\n"),
        ("plain", "a,b\nx,y\ny,z\n"),
        (
            "both",
            "a,b,count,wave\nx,y,3,1\nx,z,1,1\nx,y,2,2\ny,z,1,2\n",
        ),
    ]);
    for data in ["one --wave two", "both --wave-column wave"] {
        inspect(&sandbox, data).is("edgelist", 3, "x-y*5 x-z*1 y-z*1");
        inspect(&sandbox, &format!("{data} --pairs-only")).is(
            "edgelist",
            3,
            "x-y:2/2 x-z:1/2 y-z:1/2",
        );
    }
    inspect(&sandbox, "one --wave plain").warns("counts were not used");
}

#[test]
fn ones_and_percentages_are_no_counts() {
    read("a,b,k\nx,y,1\ny,z,1\n", "--count-column k")
        .is("edgelist", 3, "x-y y-z")
        .warns("every count is 1");
    let diet =
        "a,b,k\nfox,vole,99\nfox,hare,1\nowl,vole,33\nowl,rat,33\nowl,hare,33\nlynx,hare,100\n";
    read(diet, "--count-column k").warns("percentages");
}

#[test]
fn a_log_has_the_effort_of_its_watches() {
    let sandbox = with(&[(
        "log",
        "plant,bee,count,minutes,watch\nrose,apis,3,30,1\nrose,osmia,1,30,1\nrose,apis,2,10,2\nlily,apis,1,20,3\n",
    )]);
    let flags = "log --two-mode --effort-column minutes";
    fails(
        &sandbox,
        &format!("inspect {flags}"),
        &["line 4", "--wave-column"],
    );
    sandbox
        .run(&format!(
            "run {flags} --wave-column watch --sweeps 5 --out out"
        ))
        .success();
    let rows = sandbox.csv("out/edges.csv");
    let rate = |plant: &str, bee: &str| {
        rows.iter()
            .find(|row| row["source"] == plant && row["target"] == bee)
            .unwrap()["rate"]
            .clone()
    };
    assert_eq!(
        [
            rate("rose", "apis"),
            rate("rose", "osmia"),
            rate("lily", "apis")
        ],
        ["0.125", "0.025", "0.05"]
    );
}

#[test]
fn individuals_in_rows_are_read_or_asked_about() {
    let table = |header: &str| format!("{header}\nann,1,1,0,1\nbob,1,0,0,1\ncy,0,1,1,0\n");
    let birds = "ann-bob:2/3 ann-cy:1/4";
    read(table(",g1,g2,g3,g4"), "--format gbi")
        .is("gbi", 3, birds)
        .warns("--individuals-in columns");
    refuses(
        table(",mon,tue,wed,thu"),
        "--format gbi",
        &["--individuals-in rows", "--individuals-in columns"],
    );
    read(
        table(",mon,tue,wed,thu"),
        "--format gbi --individuals-in rows",
    )
    .is("gbi", 3, birds);
}

#[test]
fn a_list_of_sightings_is_not_taken_for_a_table_of_gatherings() {
    for list in [
        "flock,bird\n1,ada\n1,bea\n2,ada\n2,cy\n",
        ",flock,bird\n1,1,ada\n2,1,bea\n3,2,ada\n4,2,cy\n",
    ] {
        refuses(
            list,
            "--format gbi",
            &["a column of 0 and 1 for each individual"],
        );
    }
}
