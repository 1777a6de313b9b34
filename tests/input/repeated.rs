//! Repeated measurements, in the shapes that people keep them in.

use crate::reading::{fails, inspect, read, refuses};
use crate::support::Sandbox;

#[test]
fn a_wave_column_counts_the_waves_that_saw_a_pair() {
    let text = "from,to,Wave\na,b,1\nb,a,1\na,b,2\nb,c,3\n";
    read(text, "")
        .is("edgelist", 3, "a-b:2/3 b-c:1/3")
        .warns("3 waves")
        .notes("got n = 3");
    read(text, "--pairs-only").is("edgelist", 3, "a-b b-c");
    let days = text.replace("Wave", "day");
    read(&days, "")
        .is("edgelist", 3, "a-b b-c")
        .warns("--wave-column");
    read(&days, "--wave-column day").is("edgelist", 3, "a-b:2/3 b-c:1/3");
}

#[test]
fn rows_that_record_misses_are_one_measurement_each() {
    let text = "observer,from,to,seen\nkim,a,b,yes\nlee,a,b,no\nmo,a,b,NA\nkim,b,c,1\n";
    read(text, "").is("edgelist", 3, "a-b:1/2 b-c");
    read("from,to,wave,n,x\na,b,1,4,1\na,b,2,3,3\n", "").is("edgelist", 2, "a-b:4/7");
    refuses(
        "from,to,wave,x\na,b,1,1\na,b,1,0\n",
        "",
        &["line 2", "line 3"],
    );
}

#[test]
fn repeats_and_weights_are_counts_when_the_user_says_so() {
    let repeats = "a,b\nb,a\nb,c\n";
    read(repeats, "--count-repeats --n-default 5")
        .is("edgelist", 3, "a-b:2/5 b-c:1/5")
        .without_warnings();
    read(repeats, "--count-repeats").is("edgelist", 3, "a-b*2 b-c*1");
    refuses(repeats, "--count-repeats --n-default 1", &["seen 2 times"]);
    read("from,to,n,x\na,b,4,1\na,b,3,3\n", "--count-repeats").is("edgelist", 2, "a-b:4/7");
    read("1 2 3\n2 3 1\n", "--x-column 3 --n-default 8").is("edgelist", 3, "1-2:3/8 2-3:1/8");
}

#[test]
fn each_file_can_be_a_wave() {
    let sandbox = Sandbox::new();
    sandbox.write("one", "a,b\nb,c\nb,a\n");
    sandbox.write("two", ",a,b,c\na,0,1,NA\nb,1,0,0\nc,NA,0,0\n");
    sandbox.write("three", "from,to\nb,a\n");
    sandbox.write("scores", "from,to,q\nb,a,0.5\n");
    inspect(&sandbox, "one --wave two --wave three")
        .is("edgelist", 3, "a-b:3/3 a-c:0/2 b-c:1/3")
        .warns("three lacks 1 node");
    inspect(&sandbox, "one --wave three --directed")
        .is("edgelist", 3, "a>b:1/2 b>a:2/2 b>c:1/2")
        .notes("got n = 2");
    fails(
        &sandbox,
        "inspect one --wave scores",
        &["scores:", "probabilities"],
    );
}

#[test]
fn the_matrices_of_one_file_can_be_waves() {
    let text =
        "dl n=3 nm=2\nmatrix labels:\nmay,june\ndata:\n0 1 0\n1 0 0\n0 0 0\n0 1 0\n1 0 1\n0 1 0\n";
    read(text, "")
        .is("dl", 3, "1-2 2-3")
        .warns("--wave-column relation");
    read(text, "--wave-column relation")
        .is("dl", 3, "1-2:2/2 2-3:1/2")
        .without_warnings();
}
