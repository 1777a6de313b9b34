//! Counts with no upper limit, and the effort behind them.

use crate::reading::{fails, inspect, read, refuses};
use crate::support::Sandbox;

const THREE: &str = "a-b*14 b-c*1 c-d*3";

#[test]
fn a_column_that_is_named_as_a_count_is_one() {
    for name in ["count", "visits", "Number of visits", "n_synapses"] {
        let text = format!("from,to,{name}\na,b,14\nb,c,1\nc,d,3\n");
        read(&text, "").is("edgelist", 4, THREE);
        read(&text, "--pairs-only").is("edgelist", 4, "a-b b-c c-d");
    }
}

#[test]
fn other_whole_numbers_are_counts_when_the_advice_is_followed() {
    let text = "from,to,weight\na,b,14\nb,c,1\nc,d,3\n";
    read(text, "").warns("--count-column weight");
    read(text, "--count-column weight").is("edgelist", 4, THREE);
}

#[test]
fn a_matrix_a_log_and_rows_by_day_give_the_same_counts() {
    let matrix = ",a,b,c,d\na,0,14,0,0\nb,14,0,1,0\nc,0,1,0,3\nd,0,0,3,0\n";
    read(matrix, "--count-column weight").is("matrix", 4, THREE);
    let log = format!("from,to\n{}b,c\nc,d\nd,c\nc,d\n", "a,b\n".repeat(14));
    read(&log, "").warns("--count-repeats");
    read(&log, "--count-repeats").is("edgelist", 4, THREE);
    let by_day = "from,to,count\na,b,10\nb,c,1\nc,d,3\na,b,4\n";
    read(by_day, "").is("edgelist", 4, THREE);
}

#[test]
fn a_count_that_cannot_be_one_names_its_row() {
    for bad in ["-2", "2.5"] {
        let text = format!("from,to,count\na,b,14\nb,c,{bad}\nc,d,1\n");
        refuses(text, "", &["line 3", bad]);
    }
    for effort in ["", "0", "-1"] {
        let text = format!("from,to,count,hours\na,b,14,2\nb,c,1,{effort}\n");
        refuses(text, "--effort-column hours", &["line 3", "effort"]);
    }
}

#[test]
fn a_pair_without_effort_was_not_measured() {
    let text = "from,to,count,hours\na,b,14,2\nb,c,1,3\na,c,0,0\n";
    read(text, "--effort-column hours").is("edgelist", 3, "a-b*14 a-c:0/0 b-c*1");
}

#[test]
fn the_effort_may_be_that_of_the_nodes() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "from,to,count\na,b,14\nb,c,1\nc,d,3\n");
    sandbox.write("nodes", "name,hours\na,2\nb,1\nc,4\nd,\n");
    let flags = "data --nodes nodes --effort-column hours";
    inspect(&sandbox, flags).notes("Each node's effort");
    sandbox.write("nodes", "name,hours\na,2\nb,1\nc,0\nd,\n");
    fails(&sandbox, &format!("inspect {flags}"), &["line 4", "effort"]);
}

#[test]
fn made_up_trials_get_the_right_advice() {
    let rows = (1..=12).map(|count| format!("a,b{count},{count},{count}\n"));
    let text = format!("from,to,x,n\n{}", rows.collect::<String>());
    read(&text, "").warns("--count-column x");
    assert!(read(&text, "--count-column x").pairs[0].contains('*'));
}
