//! The workbench asks how to read a table.

use crate::pty::{ESCAPE, Pty, RIGHT};
use crate::support::{Sandbox, repo};

#[test]
fn the_columns_of_a_list_with_the_time_first_are_corrected_and_it_is_sampled() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "ward.dat",
        std::fs::read(repo("tests/tables/time-first.dat")).unwrap(),
    );
    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\" ward.dat");
    pty.see("How should ward.dat be read?")
        .see("5 nodes, 5 pairs")
        .see("not certain");
    pty.press("s")
        .press(RIGHT)
        .press("t")
        .see("11 nodes")
        .see("--source-column 1 --target-column 2");
    pty.press("s")
        .press(RIGHT)
        .press("t")
        .see("5 nodes, 5 pairs")
        .see("--source-column 2 --target-column 3");
    pty.press("\r")
        .see("Likely missing edges")
        .see("5 nodes, 5 pairs");

    pty.press("2c")
        .see("Confirmed")
        .press("7c")
        .see("How should")
        .press(ESCAPE)
        .see("1 pair marked");
    pty.press("c")
        .see("How should")
        .press("d")
        .see("pairs, directed")
        .press("\r");
    pty.see("You marked 1 pair when this file was read with other options")
        .press("q");
    assert_eq!(pty.exit_code(), 0);
}

#[test]
fn a_refused_table_can_be_mended_even_from_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.write("swapped.csv", "from,to,n,x\na,b,1,3\nb,c,2,3\n");
    let mut pty = Pty::shell(&sandbox, "cat swapped.csv | \"$NETMEND\" -");
    pty.see("It cannot be read so").see("x = 3 is above n = 1");
    pty.press(RIGHT)
        .press(RIGHT)
        .press("x")
        .press(RIGHT)
        .press("n")
        .see("3 nodes, 2 pairs");
    pty.press("\r").see("Likely missing edges");

    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\" swapped.csv");
    pty.see("It cannot be read so").press("q");
    assert_eq!(pty.exit_code(), 1);
}

#[test]
fn the_answers_to_a_question_are_tried_with_one_key() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "kin.csv",
        "from,to,height,kin\na,b,4,0.5\nb,c,2,0\nc,d,7,0.25\n",
    );
    let mut pty = Pty::shell(&sandbox, "exec \"$NETMEND\" kin.csv");
    pty.see("It cannot be read so");
    pty.press("a")
        .see("4 nodes, 2 pairs")
        .see("--x-column kin --threshold 0.25");
    pty.press("a")
        .see("4 nodes, 3 pairs")
        .see("--ignore-columns kin");
    pty.press("\r").see("Likely missing edges");
}
