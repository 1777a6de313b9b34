//! Files as fieldwork leaves them: what is not understood is said, and ordinary layouts are read.

use crate::reading::{Reading, fails, inspect, read, refuses};
use crate::support::{Sandbox, repo};

const BEES: &str = ",ant,bee,fly,moth,wasp";
const VISITS: [&str; 5] = [
    "sage,4,0,1,0,0",
    "mint,0,2,0,0,1",
    "rue,1,1,0,3,0",
    "dill,0,0,6,0,0",
    "flax,0,1,0,0,2",
];

fn table(name: &str) -> String {
    std::fs::read_to_string(repo("tests/tables").join(name)).unwrap()
}

fn visits() -> String {
    format!("{BEES}\n{}\n", VISITS.join("\n"))
}

fn with_column(name: &str, cells: [&str; 5]) -> String {
    let rows = VISITS
        .iter()
        .zip(cells)
        .map(|(row, cell)| format!("{row},{cell}\n"));
    format!("{BEES},{name}\n{}", rows.collect::<String>())
}

fn with_nodes(pairs: &str, nodes: &str) -> (Sandbox, Reading) {
    let sandbox = Sandbox::new();
    sandbox.write("pairs", pairs);
    sandbox.write("nodes", nodes);
    let reading = inspect(&sandbox, "pairs --nodes nodes");
    (sandbox, reading)
}

#[test]
fn a_column_that_is_unlike_the_rest_is_asked_about_whatever_its_name() {
    let clean = read(visits(), "").pairs;
    for cells in [
        ["5", "3", "5", "6", "3"],
        ["2019", "2020", "2019", "2021", "2020"],
        ["0.5", "0", "1.25", "0.1", "2"],
    ] {
        let text = with_column("Anzahl", cells);
        refuses(
            &text,
            "",
            &["column \"Anzahl\"", "line 2", "--ignore-columns Anzahl"],
        );
        assert_eq!(read(&text, "--ignore-columns Anzahl").pairs, clean);
        read(&text, "--two-mode").warns("use --ignore-columns Anzahl");
    }
    let common = read(with_column("honeybee", ["31", "1", "12", "7", "40"]), "");
    assert_eq!(common.pairs.len(), clean.len() + 5);
}

#[test]
fn so_is_a_row_which_may_be_the_effort() {
    let clean = read(visits(), "--count-column weight").pairs;
    for row in [
        "Netze,30,12,30,25,18",
        "Netze,Formicidae,Apidae,Muscidae,Noctuidae,Vespidae",
    ] {
        let text = format!("{}{row}\n", visits());
        refuses(
            &text,
            "--format matrix",
            &["row \"Netze\"", "line 7", "--ignore-rows Netze"],
        );
        let flags = "--format matrix --count-column weight --ignore-rows Netze";
        assert_eq!(read(&text, flags).pairs, clean);
    }
    let text = format!("{}Netze,30,12,30,25,18\n", visits());
    let reading = read(text, "--count-column weight --effort-column Netze");
    assert_eq!(reading.notes("Each node's effort").pairs, clean);
    refuses("from,to\na,b\n", "--ignore-rows 1", &["is for a matrix"]);
}

#[test]
fn a_place_among_the_individuals_is_asked_about() {
    let text = table("gbi-place.csv");
    refuses(
        &text,
        "--format gbi",
        &["\"feeder\" (\"2\" on line 3)", "--ignore-columns feeder"],
    );
    let report = read(&text, "--format gbi --ignore-columns feeder").report;
    assert!(report["nodes"] == 6 && report["pairs"] == 14, "{report}");
}

#[test]
fn a_node_whose_rows_disagree_gets_neither_value() {
    let (sandbox, reading) = with_nodes(
        "a,b\nb,c\n",
        "id,class,age\na,2A,7\nb,2A,8\nc,2B,7\nb,2B,8\n",
    );
    reading.warns(r#"--nodes gives "b" the "class" "2A" on line 3 and "2B" on line 5"#);
    sandbox
        .run("run pairs --nodes nodes --sweeps 2 --out out")
        .success();
    let row = &sandbox.csv("out/nodes.csv")[1];
    assert_eq!([&row["node"], &row["class"], &row["age"]], ["b", "", "8"]);
    sandbox.write("pairs", "from,to,count\na,b,3\nb,c,1\n");
    sandbox.write("nodes", "id,hours\na,2\nb,1\nc,2\nb,4\n");
    fails(
        &sandbox,
        "inspect pairs --nodes nodes --effort-column hours",
        &["line 3", "line 5", "whole effort"],
    );
}

#[test]
fn na_as_a_name_is_pointed_out_and_can_be_left_out() {
    for (text, flags, line) in [
        (
            "bee,plant\nant,sage\nNA,NA\nfly,sage\nNA,rue\nfly,rue\n",
            "--two-mode",
            3,
        ),
        (
            ",sage,rue,NA\nant,1,0,0\nfly,1,1,0\nNA,0,1,1\n",
            "--two-mode",
            4,
        ),
    ] {
        read(text, flags).warns(&format!("\"NA\" (line {line}) was read as a node. If it marks a missing name, use --na-codes NA."));
        assert_eq!(
            read(text, &format!("{flags} --na-codes NA")).pairs,
            ["ant-sage", "fly-rue", "fly-sage"]
        );
    }
}

#[test]
fn mirrored_arcs_are_pointed_out_under_directed() {
    for text in [
        "from,to\na,b\nb,a\nb,c\nc,b\n",
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
    ] {
        read(text, "--directed")
            .warns("every arc has its reverse, as \"a\"")
            .warns("use --undirected");
    }
}

#[test]
fn one_question_shows_every_column_that_could_be_an_end() {
    let text = table("taxonomy-ladder.csv");
    let first = ". Use --source-column host_species --target-column virus_genus --two-mode if";
    refuses(
        &text,
        "",
        &[
            r#"host_order ("Order2", "Order1")"#,
            r#"virus_genus ("Vgenus6", "Vgenus1")."#,
            &format!("){first}"),
        ],
    );
    refuses(
        &text,
        "--source-column host_species",
        &[
            "--target-column virus_genus",
            "--target-column virus_family",
        ],
    );
    refuses(
        table("third-id.csv"),
        "",
        &["puid (", "--source-column nameid --target-column targetid"],
    );
    let rows = "oak,owl,rain\nash,jay,sun\noak,jay,fog\nelm,tit,sun\nash,owl,rain\nelm,owl,fog\n";
    refuses(
        format!("Baum,Vogel,Wetter\n{rows}"),
        "",
        &["Wetter (\"rain\", \"sun\")", "--target-column Vogel"],
    );
    assert!(
        read(format!("plant,animal,Wetter\n{rows}"), "")
            .pairs
            .contains(&"oak-owl".into())
    );
}

#[test]
fn the_answers_include_a_matrix_where_one_fits() {
    let text = "Ordnung,Standort,Art,oak,ash,elm\nPici,north,jay,1,0,1\nPici,south,owl,1,1,1\nAves,east,tit,0,1,1\n\
        Aves,north,wren,1,1,0\nRapt,south,kite,1,1,1\nRapt,east,hawk,1,0,1\n";
    refuses(
        text,
        "",
        &["Art (\"jay\", \"owl\")", "--format matrix", "--two-mode"],
    );
    assert_eq!(read(text, "--format matrix").report["pairs"], 14);
}

#[test]
fn two_kinds_that_are_both_numbered_are_asked_about() {
    let text = table("group-member.csv");
    refuses(&text, "", &["\"group\" and \"individual\"", "--two-mode"]);
    assert_eq!(read(&text, "--two-mode").report["nodes"], 18);
    read("plant1,plant2\n1,2\n2,3\n", "").is("edgelist", 3, "1-2 2-3");
}

#[test]
fn a_log_kept_in_turns_is_not_taken_for_waves() {
    let text = table("recorder-log.csv");
    refuses(
        &text,
        "",
        &["--count-repeats", "--observer-column Observer"],
    );
    let counts = read(&text, "--count-repeats").pairs;
    let count = |pair: &String| pair.split_once('*').unwrap().1.parse::<u32>().unwrap();
    assert_eq!(counts.iter().map(count).sum::<u32>(), 36);
}

#[test]
fn a_watch_with_no_visitor_gives_its_plant() {
    let text = "plant,visitor\nsage,bee\nrue,\nmint,bee\nsage,fly\n";
    read(text, "")
        .is("edgelist", 5, "bee-mint bee-sage fly-sage")
        .warns("no partner in 1 row (first on line 3)");
    let merged_cells = "plant,visitor\nsage,bee\n,fly\nmint,bee\n,moth\n";
    refuses(merged_cells, "", &["line 3", "no source", "--na absent"]);
    let survey = "source,target\nivy,fern\nfern,\nmoss,ivy\n";
    refuses(survey, "", &["line 3", "--na absent"]);
    read(survey, "--na absent").is("edgelist", 3, "fern-ivy ivy-moss");
}

#[test]
fn a_watch_with_no_visitor_counts_towards_the_effort() {
    let sandbox = Sandbox::new();
    let log = "plant,visitor,watch,minutes\nsage,bee,w1,10\nsage,bee,w1,10\nsage,fly,w2,20\nmint,bee,w3,15\n";
    let rate = |log: &str| {
        sandbox.write("log", log);
        let flags =
            "--two-mode --wave-column watch --effort-column minutes --effort-of either --sweeps 2";
        sandbox.run(&format!("run log {flags} --out out")).success();
        let rows = sandbox.csv("out/edges.csv");
        let own = rows
            .iter()
            .find(|row| row["source"] == "mint" && row["target"] == "bee");
        own.unwrap()["rate"].parse::<f64>().unwrap()
    };
    assert_eq!(
        [rate(log), rate(&format!("{log}mint,,w4,25\n"))].map(|own| own.recip().round()),
        [15.0, 40.0]
    );
}

#[test]
fn genus_and_epithet_make_one_name() {
    let rows = "Parus,major,Acer,major\nPicus,major,Acer,major\nParus,major,Ulmus,minor\nPica,NA,Ulmus,minor\n";
    let pairs =
        "Acer major-Parus major Acer major-Picus major Parus major-Ulmus minor Pica-Ulmus minor";
    read(
        format!("bird_genus,bird_species,tree_genus,tree_species\n{rows}"),
        "",
    )
    .is("edgelist", 5, pairs);
    read(
        format!("g,e,G2,E2\n{rows}"),
        "--source-column g,e --target-column G2,E2",
    )
    .is("edgelist", 5, pairs);
    read(
        "species,plant,genus\nmajor,oak,Parus\nmajor,ash,Picus\n",
        "",
    )
    .is("edgelist", 4, "Parus major-oak Picus major-ash");
    let whole =
        "genus,species,plant\nParus,Parus major,oak\nParus,Parus ater,ash\nPica,Pica pica,oak\n";
    read(whole, "--source-column species --target-column plant").is(
        "edgelist",
        5,
        "Parus ater-ash Parus major-oak Pica pica-oak",
    );
    let matrix = read(table("genus-epithet.csv"), "");
    assert!(matrix.pairs.len() == 29 && matrix.pairs.contains(&"Turdus minor-sage".into()));
    let (_, reading) = with_nodes(
        "from,to\nParus major,oak\nPicus major,oak\n",
        "genus,species,mass\nParus,major,18\nPicus,major,80\n",
    );
    assert_eq!(reading.report["nodes"], 3);
}

#[test]
fn a_matrix_may_have_numbered_rows() {
    let text = table("numbered-rows.csv");
    let renumbered = read(text.replace("\n3,", "\n30,"), "").report;
    assert!(renumbered["format"] == "matrix" && renumbered["pairs"] == 31);
    let report = read(text, "").report;
    assert!(
        report["format"] == "matrix" && report["nodes"] == 19 && report["pairs"] == 31,
        "{report}"
    );
}

#[test]
fn the_column_that_r_calls_x_is_not_the_times_seen() {
    for text in [
        "X,from,to\n1,ann,bob\n2,bob,cy\n",
        "\"\",\"X\",\"from\",\"to\"\n\"1\",1,\"ann\",\"bob\"\n\"2\",2,\"bob\",\"cy\"\n",
        "X,from,to\nfirst,ann,bob\nsecond,bob,cy\n",
    ] {
        read(text, "")
            .is("edgelist", 3, "ann-bob bob-cy")
            .without_warnings();
    }
    read("from,to,X\na,b,one\nb,c,two\nc,d,three\n", "").is("edgelist", 4, "a-b b-c c-d");
    read("X,N,from,to\n1,3,a,b\n2,3,b,c\n", "").is("edgelist", 3, "a-b:1/3 b-c:2/3");
}

#[test]
fn a_matrix_may_be_ticked() {
    for tick in ["x", "X", "✓", "+"] {
        let text = "plant,ant,bee,fly,moth\nsage,x,,x,\nmint,,x,,\nrue,x,x,,x\n".replace('x', tick);
        read(text, "").is(
            "matrix",
            7,
            "ant-rue ant-sage bee-mint bee-rue fly-sage moth-rue",
        );
    }
    read(",a,b,c\na,,x,\nb,x,,x\nc,,x,\n", "").is("matrix", 3, "a-b b-c");
    refuses(
        ",a,b,c\na,0,2,x\nb,2,0,1\nc,x,1,0\n",
        "",
        &["line 2", "\"x\""],
    );
}

#[test]
fn a_file_of_nodes_may_have_a_title_and_a_total() {
    for nodes in [
        "Birds of 2019\nname,mass\nann,3\nbob,4\ncy,5\nTotal,12\n",
        "Birds of 2019;\n;\nname;mass\nann;3\nbob;4\ncy;5\n;\nTotal;12\n",
        "Birds of 2019, by mass\n\nVogel\tmass\ncy\t5\nann\t3\nbob\t4\n",
        "\"mass\"\n\"ann\" 3\n\"bob\" 4\n\"cy\" 5\nTotal 12\n",
    ] {
        let (_, reading) = with_nodes("ann,bob\n", nodes);
        reading
            .is("edgelist", 3, "ann-bob")
            .notes("attributes \"mass\".")
            .warns("nodes: Passed over");
    }
    for nodes in [
        "Birds of 2019\nname\nann\nbob\ncy\n",
        "Birds of 2019\n\nann\nbob\ncy\nTotal: 3\n",
    ] {
        with_nodes("ann,bob\n", nodes)
            .1
            .is("edgelist", 3, "ann-bob")
            .warns("title row");
    }
}

#[test]
fn a_count_may_have_a_thousands_mark() {
    for text in [
        "from,to,count\na,b,\"1,280\"\nb,c,1\n",
        "from\tto\tcount\na\tb\t1,280\nb\tc\t1\n",
        "from;to;count\na;b;1.280\nb;c;1\n",
        "from;to;count\na;b;1\u{a0}280\nb;c;1\n",
    ] {
        read(text, "")
            .is("edgelist", 3, "a-b*1280 b-c*1")
            .warns("thousands mark in 1 row (first on line 2)");
    }
    let matrix = ",ant,bee\nsage,\"2,000\",0\nmint,1,3\n";
    read(matrix, "--count-column weight").is("matrix", 4, "ant-mint*1 ant-sage*2000 bee-mint*3");
    refuses(
        matrix.replace("\"2,000\"", "2.000"),
        "--count-column weight",
        &["line 2", "thousands mark"],
    );
    refuses(
        "from;to;count\na;b;1,280\nb;c;1\nc;d;2\n",
        "",
        &["line 2", "thousands mark"],
    );
    read("from\tto\tw\na\tb\t1,280\nb\tc\t2,5\n", "--threshold 2").is("edgelist", 3, "a-b:0/1 b-c");
}

#[test]
fn zeros_count_under_a_name_that_only_looks_like_a_time() {
    for name in ["times", "days_together", "Hours"] {
        read(format!("from,to,{name}\na,b,2\na,c,0\nb,c,1\n"), "").is(
            "edgelist",
            3,
            "a-b a-c:0/1 b-c",
        );
    }
    let grid = "from,to,contact_time\na,b,40\na,c,0\na,d,0\nb,c,20\nb,d,0\nc,d,5\n";
    read(grid, "").is("edgelist", 4, "a-b a-c:0/1 a-d:0/1 b-c b-d:0/1 c-d");
    refuses(
        "from,to,time\na,b,40\nb,c,0\nc,d,7\nd,e,0\n",
        "",
        &["--x-column time", "--ignore-columns time"],
    );
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let document = |label: &str| {
        let start = format!(
            "<?xml version='1.0' encoding='{label}'?><graphml><graph><edge source='b' target='"
        );
        [start.as_bytes(), b"\xb1\xea'/></graph></graphml>"].concat()
    };
    read(document("ISO-8859-2"), "")
        .is("graphml", 2, "b-ąę")
        .without_warnings();
    read(document("KOI8-R"), "").is("graphml", 2, "b-╠Й");
    read(document("KOI8-R"), "--encoding latin2").is("graphml", 2, "b-ąę");
    refuses(document("UTF-8"), "", &["not valid UTF-8", "--encoding"]);
}

#[test]
fn a_gene_that_became_an_iso_date_is_pointed_out() {
    for date in ["2024-09-02", "2024-09-02 00:00:00", "9/2/2024"] {
        read(format!("from,to\nTP53,{date}\nTP53,MDM2\nMDM2,ATM\n"), "")
            .warns("(line 2) may be names such as SEPT2");
    }
    read(
        "from,to\n1.2.3,1.2.4\n1.2.4,2.7.11\n",
        "--source-column 1 --target-column 2",
    )
    .without_warnings();
}
