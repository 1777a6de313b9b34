use crate::reading::{read, refuses};

#[test]
fn labels_are_found_as_each_program_writes_them() {
    for text in [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0\n",
        "name;a;b;c\na;NA;1;0\nb;1;NA;1,0\nc;0;1;NA\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
        "\ta\tb\tc\nc\t0\t1\t0\na\t0\t1\t0\nb\t1\t0\t1\n",
        "   a  b  c\na  -  1  0\nb  1  -  1\nc  0  1  -\n",
        ",a,b,c,\na,FALSE,TRUE,FALSE,\nb,TRUE,FALSE,TRUE,\nc,FALSE,TRUE,FALSE,\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"a\",0,1,0\n\"b\",1,0,1\n\"c\",0,1,0\n",
        ",a,b,c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n",
        "a,0,1,0\nb,1,0,1\nc,0,1,0\n",
        ",a,b,c\na,x,1,0\nb,1,x,1\nc,0,1,x\n",
    ] {
        println!("{text}");
        read(text, "").is("matrix", 3, "a-b b-c").without_warnings();
    }
}

#[test]
fn numbers_can_be_labels() {
    for text in [
        "0 1 0\n1 0 1\n0 1 0\n",
        "0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n",
        ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
        "id,1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
        "1,2,3\n0,1,0\n1,0,1\n0,1,0\n",
        "\"\",\"X1\",\"X2\",\"X3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n",
    ] {
        println!("{text}");
        read(text, "").is("matrix", 3, "1-2 2-3").without_warnings();
    }
    read(
        "2,3,1,5,4\n0,1,0,0,0\n1,0,1,0,0\n0,1,0,0,0\n0,0,0,0,1\n0,0,0,1,0\n",
        "",
    )
    .is("matrix", 5, "1-3 2-3 4-5");
    read("id,17,4,9\n17,0,1,0\n4,1,0,1\n9,0,1,0\n", "").is("matrix", 3, "17-4 4-9");
    read(",A.Lee,B.Ray\nA Lee,0,1\nB Ray,1,0\n", "").is("matrix", 2, "A Lee-B Ray");
}

#[test]
fn numeric_lists_are_not_taken_for_matrices() {
    read("0 1 1 0 0\n0 2 1 0 0\n0 3 1 0 7\n", "--pairs-only").is("edgelist", 4, "0-1 0-2 0-3");
    read("0 1 2\n1 2 5\n2 3 1\n", "").is("edgelist", 4, "0-1 1-2 2-3");
    read("1 2 3\n2 3 1\n3 4 2\n4 1 2\n", "").is("edgelist", 4, "1-2 1-4 2-3 3-4");
    read("p,r,s\n1,2,5\n2,3,1\n3,4,2\n", "").is("edgelist", 4, "1-2 2-3 3-4");
    read(",p,r\n0,1,2\n1,2,3\n2,3,4\n", "").is("edgelist", 4, "1-2 2-3 3-4");
    read("ann,1,5\nbob,1,3\ncy,2,1\n", "").is("edgelist", 5, "1-ann 1-bob 2-cy");
}

#[test]
fn a_matrix_is_directed_unless_it_is_symmetric() {
    let text = ",a,b,c\na,0,2,0\nb,1,0,0\nc,3,0,0\n";
    read(text, "")
        .is("matrix", 3, "a>b b>a c>a")
        .warns("weights");
    read(text, "--undirected").is("matrix", 3, "a-b a-c");
    read(",a,b\na,0,1\nb,1,0\n", "--directed").is("matrix", 2, "a>b b>a");
    read(",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n", "")
        .is("matrix", 3, "a>b b>c")
        .warns("one triangle");
    for half in [
        ",a,b,c\na,,,\nb,1,,\nc,0,1,\n",
        ",a,b,c\na,0\nb,1,0\nc,0,1,0\n",
        ",a,b,c\na,NA,1,0\nb,NA,NA,1\nc,NA,NA,NA\n",
    ] {
        read(half, "").is("matrix", 3, "a-b b-c").warns("triangle");
    }
}

#[test]
fn na_means_not_measured() {
    let text = ",a,b,c\na,0,1,NA\nb,1,0,0\nc,NA,0,0\n";
    assert_eq!(
        read(text, "")
            .is("matrix", 3, "a-b a-c:0/0")
            .warns("--na absent")
            .report["unmeasured"],
        1
    );
    read(text, "--na absent")
        .is("matrix", 3, "a-b")
        .without_warnings();
    read(text.replace("NA", ""), "").is("matrix", 3, "a-b a-c:0/0");
    read(",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", "")
        .is("matrix", 3, "a-b b-c")
        .warns("empty cells count as absent");
    let one_sided = ",a,b,c\na,0,1,NA\nb,NA,0,0\nc,0,0,0\n";
    read(one_sided, "").is("matrix", 3, "a>b a>c:0/0 b>a:0/0");
    read(one_sided, "--undirected").is("matrix", 3, "a-b");
}

#[test]
fn an_incidence_matrix_has_two_kinds_of_node() {
    for text in [
        ",bee,fly,moth\nrose,1,0,0\nsage,0,1,1\n",
        "Plant,bee,fly,moth\nrose,1,0,0\nsage,0,1,1\n",
        "Visits,,,\n,,,\n,bee,fly,moth\nrose,1,0,0\nsage,0,1,1\n",
    ] {
        read(text, "")
            .is("matrix", 5, "bee-rose fly-sage moth-sage")
            .notes("3 unlisted pairs")
            .warns("two-mode");
    }
    read(",bee,fly\nrose,1,0\nsage,0,1\n", "").is("matrix", 4, "bee-rose fly-sage");
    read(",bee,fly,Total\nrose,1,0,1\nsage,1,1,2\nTotal,2,1,3\n", "")
        .is("matrix", 4, "bee-rose bee-sage fly-sage")
        .warns("totals");
    read("1 0 0\n0 1 1\n0 0 0\n1 0 0\n", "").is(
        "matrix",
        7,
        "left:1-right:1 left:2-right:2 left:2-right:3 left:4-right:1",
    );
}

#[test]
fn rows_and_columns_that_partly_agree_need_a_choice() {
    let capitals = ",A,B\na,0,1\nb,1,0\n";
    refuses(capitals, "", &["differ only in case"]);
    read(capitals, "--one-mode").is("matrix", 2, "a-b");
    let text = ",b,c,d\na,1,0,0\nb,0,1,0\n";
    refuses(text, "", &["share 1 name", "--one-mode", "--two-mode"]);
    read(text, "--one-mode --undirected --na absent").is("matrix", 4, "a-b b-c");
    assert_eq!(
        read(text, "--one-mode --undirected").report["unmeasured"],
        1
    );
    read(text, "--two-mode").is("matrix", 5, "left:a-right:b left:b-right:c");
}

#[test]
fn entries_are_counts_or_probabilities_on_request() {
    read(
        ",a,b,c\na,0,3,0\nb,3,0,1\nc,0,1,0\n",
        "--x-column weight --n-default 4",
    )
    .is("matrix", 3, "a-b:3/4 b-c:1/4")
    .notes("got n = 4");
    read(
        ",a,b,c\na,1,0.5,0\nb,0.5,1,0.25\nc,0,0.25,1\n",
        "--q-column weight",
    )
    .is("matrix", 3, "a-b:0.5 b-c:0.25");
}

#[test]
fn labels_and_attributes_may_stand_in_any_column() {
    read("c,b,a,\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", "").is("matrix", 3, "a-b b-c");
    read(
        ",ant,bee,fly,bat\n0,1,0,0,0\n1,0,1,0,0\n2,0,0,1,0\n3,1,0,0,0\n4,0,0,0,1\n",
        "",
    )
    .is("matrix", 9, "0-ant 1-bee 2-fly 3-ant 4-bat");
    read("c,b,a,name\n0,1,0,a\n1,0,1,b\n0,1,0,c\n", "").is("matrix", 3, "a-b b-c");
    read(",a,b,c,sex\na,0,1,0,f\nb,1,0,1,m\nc,0,1,0,f\n", "")
        .is("matrix", 3, "a-b b-c")
        .warns("--ignore-columns sex");
    read("no,family,plant,ant,bee,fly,moth,wasp,bat\n1,Rosaceae,rose,0,1,0,0,0,0\n2,Rosaceae,pear,0,0,1,0,0,0\n3,Lamiaceae,sage,0,0,0,1,0,0\n4,Lamiaceae,mint,0,1,0,0,0,0\n", "")
        .is("matrix", 10, "bee-mint bee-rose fly-pear moth-sage");
    read(
        "Art,bee,fly,moth\n713,1,0,0\n702,0,1,0\n755,0,0,1\n790,1,0,0\n761,0,1,0\n",
        "",
    )
    .is("matrix", 8, "702-fly 713-bee 755-moth 761-fly 790-bee");
}

#[test]
fn a_broken_matrix_is_refused() {
    refuses(
        "a,b\n0,1,0,1,a\n1,0,1,0,b\n",
        "--format matrix --header --skip-lines 0",
        &["line"],
    );
    refuses(
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1",
        "",
        &["line 4", "cut short"],
    );
    refuses(",a,b,c\na,0,1,0\nb,1,0,1\n", "", &["cut short", "\"c\""]);
    refuses(
        ",a,b,c\na,0,1,0\nb,1,0,#REF!\nc,0,1,0\n",
        "",
        &["line 3", "#REF!"],
    );
    refuses(
        ",a,b,c\na,0,1,0\nb,1,0,1\nb,0,1,0\n",
        "",
        &["line 4", "twice"],
    );
}

#[test]
fn matrix_market_has_coordinate_and_array_forms() {
    let read = |banner: &str, body: &str| {
        read(
            format!("%%MatrixMarket matrix {banner}\n% note\n{body}"),
            "",
        )
    };
    read("coordinate pattern symmetric", "4 4 2\n2 1\n3 2\n")
        .is("mtx", 4, "1-2 2-3")
        .without_warnings();
    read("coordinate real general", "3 3 3\n1 2 0.5\n2 3 -1\n3 1 0\n").is("mtx", 3, "1>2 2>3");
    read("coordinate pattern general", "3 3 2\n1 2\n2 1\n")
        .is("mtx", 3, "1-2")
        .without_warnings();
    read("coordinate complex hermitian", "3 3 2\n2 1 0 1\n3 1 0 0\n").is("mtx", 3, "1-2");
    read("coordinate integer general", "1 2 1\n1 2 1\n").is("mtx", 3, "left:1-right:2");
    read("array real general", "2 2\n0\n1\n0\n0\n").is("mtx", 2, "2>1");
    read("array real symmetric", "3 3\n0\n0\n1\n0\n0\n0\n").is("mtx", 3, "1-3");
    read("array real skew-symmetric", "3 3\n0\n0\n1\n").is("mtx", 3, "2-3");
}
