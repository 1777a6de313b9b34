use std::io::Write;

use flate2::{Compression, write::GzEncoder};

use crate::reading::{inspect, read, refuses};
use crate::support::Sandbox;

const PATH: &str = "ann-bob bob-cy";

#[test]
fn any_separator_line_end_or_padding_gives_the_same_pairs() {
    for text in [
        "source,target\nann,bob\nbob,cy\n",
        "ann,bob\nbob,cy",
        "ann\tbob\r\nbob\tcy\r\n",
        "ann;bob\rbob;cy\r",
        "ann|bob\nbob|cy\n",
        "  ann   bob \n\n bob\tcy\n",
        "\u{feff}From , To\n ann , bob\n,\n\nbob,\u{a0}cy\n,\n",
        "sep=;\nsource;target;\nann;bob;\nbob;cy;\n",
        "\"from\" \"to\"\n\"1\" \"ann\" \"bob\"\n\"2\" \"bob\" \"cy\"\n",
        "\"\",\"V1\",\"V2\"\n\"1\",\"ann\",\"bob\"\n\"2\",\"bob\",\"cy\"\n",
        ",0,1\n0,ann,bob\n1,bob,cy\n",
        "```\n| source | target |\n|---|---|\n| ann | bob |\n| bob | cy |\n```\n",
        "# made in spring\n% by hand, mostly\nann bob\n// \"so far\nbob cy\n\x1a",
        "Node 1,Node 2\nann,bob\nbob,cy\n",
        "person,friend\nann,bob\nbob,cy\n",
        "target,source\nbob,ann\ncy,bob\n",
    ] {
        println!("{text}");
        read(text, "").is("edgelist", 3, PATH).without_warnings();
    }
}

#[test]
fn encodings_give_the_same_names() {
    let text = "source,target\r\nZoë,Åke\r\n";
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        [&[0xff, 0xfe], &little[..]].concat(),
        [&[0xfe, 0xff], &big[..]].concat(),
    ] {
        read(bytes, "").is("edgelist", 2, "Zoë-Åke").notes("UTF-16");
    }
    refuses(&little, "", &["UTF-16", "save it as CSV in UTF-8"]);
    read(little, "--encoding utf-16le").is("edgelist", 2, "Zoë-Åke");
    read(b"source,target\nZo\xeb,\xc5ke\n", "")
        .is("edgelist", 2, "Zoë-Åke")
        .warns("windows-1252");
    read(b"source,target\n\xdf\xed,b\n", "--encoding windows-1251").is("edgelist", 2, "b-Ян");
}

#[test]
fn gzip_is_found_by_content_on_standard_input() {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(b"ann bob\nbob cy\n").unwrap();
    let run = Sandbox::new()
        .netmend()
        .args(["inspect", "-"])
        .write_stdin(packer.finish().unwrap())
        .assert()
        .success();
    let said = String::from_utf8_lossy(&run.get_output().stdout).into_owned();
    assert!(
        said.starts_with("standard input: 3 nodes, 2 pairs, undirected"),
        "{said}"
    );
}

#[test]
fn titles_and_totals_are_passed_over_aloud() {
    for text in [
        "Ties in the lab, 2019\n\nsource,target\nann,bob\nbob,cy\n",
        "Letters from home to the front\nann bob\nbob cy\n",
        "Survey;;\nExported;today;\n;;\nfrom;to;\nann;bob;\nbob;cy;\n",
        "Ties\nann,bob\nbob,cy\n",
    ] {
        read(text, "").is("edgelist", 3, PATH).warns("title row");
    }
    read("from,to,n,x\nann,bob,1,1\nbob,cy,1,1\nTotal,,2,2\n", "")
        .is("edgelist", 3, PATH)
        .warns("totals");
    read("from,to\nann,bob\nfrom,to\nbob,cy\n", "")
        .is("edgelist", 3, PATH)
        .warns("repeated header");
    read("1,2\n0,1\n1,2\n", "--header").is("edgelist", 3, "0-1 1-2");
    read("7 7 2\n1 2\n2 3\n", "")
        .is("edgelist", 3, "1-2 2-3")
        .warns("size");
    read("two words\nann bob\nbob cy\n", "--skip-lines 1")
        .is("edgelist", 3, PATH)
        .without_warnings();
}

#[test]
fn a_first_row_is_a_header_only_with_evidence() {
    read("0,1\nann,bob\nbob,cy\n", "").is("edgelist", 3, PATH);
    read("node1,node2\nnode2,node3\n", "").is("edgelist", 3, "node1-node2 node2-node3");
    read("gene1,gene2\ngene3,gene4\n", "").is("edgelist", 4, "gene1-gene2 gene3-gene4");
    read("i j\n1 2\n2 3\n", "")
        .is("edgelist", 3, "1-2 2-3")
        .without_warnings();
    read("who,whom,days\nann,bob,3\nbob,cy,4\n", "")
        .is("edgelist", 3, PATH)
        .warns("\"days\"");
    let unclear = "wer,wen\nann,bob\nbob,cy\n";
    read(unclear, "")
        .is("edgelist", 5, "ann-bob bob-cy wen-wer")
        .warns("--header");
    read(unclear, "--header")
        .is("edgelist", 3, PATH)
        .without_warnings();
    read("from,to\nann,bob\n", "--no-header").is("edgelist", 4, "ann-bob from-to");
    read("6 5\n1 2\n2 3\n3 4\n4 5\n5 1\n", "")
        .is("edgelist", 5, "1-2 1-5 2-3 3-4 4-5")
        .warns("size");
}

#[test]
fn ids_are_names() {
    for twins in ["ann,ann.", "Ann Lee,AnnLee"] {
        read(format!("from,to\n{twins}\n"), "").warns("separate nodes");
    }
    read("007 7\n7 1000000000000000000\n", "")
        .is("edgelist", 3, "007-7 1000000000000000000-7")
        .without_warnings();
    read("sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n", "").is(
        "edgelist",
        3,
        "sp|P1|A-sp|P2|B sp|P2|B-sp|P3|C",
    );
    read("Ann Lee,Bo Ray\nBo Ray,Cy\n", "").is("edgelist", 3, "Ann Lee-Bo Ray Bo Ray-Cy");
    read(
        "from,to\n\"Lee, \"\"A\"\"\",5\" nail\n\"Big\" Al,5\" nail\n",
        "",
    )
    .is("edgelist", 3, "\"Big\" Al-5\" nail 5\" nail-Lee, \"A\"");
    read("from to\n\"say \\\"hi\\\"\" b\n", "").is("edgelist", 2, "b-say \"hi\"");
    read("from,to\nann,Ann\nann,NA\n", "")
        .is("edgelist", 3, "Ann-ann NA-ann")
        .warns("case")
        .warns("missing name");
}

#[test]
fn spellings_that_software_chose_are_one_name() {
    read("from,to\nZoë,Ann Lee\nZoe\u{308},cy\ncy,Ann\u{a0}Lee\n", "").is(
        "edgelist",
        3,
        "Ann Lee-Zoë Ann Lee-cy Zoë-cy",
    );
    read("from,to\n1,2.0\n2,3.0\n3,１\n", "").is("edgelist", 3, "1-2 1-3 2-3");
    read("from,to\n100000,7\n8,1e+05\n", "").is("edgelist", 3, "100000-7 100000-8");
    read("from,to\n1,2\n3,NA\n", "")
        .is("edgelist", 3, "1-2")
        .warns("no partner");
}

#[test]
fn a_hash_starts_a_comment_unless_names_are_hashtags() {
    read("from,to\n#rust,#cli\n# a remark\n#cli,#tui\n", "").is(
        "edgelist",
        3,
        "#cli-#rust #cli-#tui",
    );
    read("from,to\nann,bob\n#ann,cy\nbob,cy\n", "")
        .is("edgelist", 3, PATH)
        .warns("shaped like a row");
    read("ann bob # old friends\nbob cy\nbob ann\n", "").is("edgelist", 3, PATH);
}

#[test]
fn weights_and_repeats_are_not_counts() {
    read("from,to,weight\nann,bob,3\nbob,cy,0.5\n", "")
        .is("edgelist", 3, PATH)
        .warns("weights were not used");
    read("from,to,n\nann,bob,3\nbob,cy,5\n", "")
        .is("edgelist", 3, PATH)
        .warns("Not used: \"n\"");
    read("ann bob 0,5\nbob cy 1,5\n", "").is("edgelist", 3, PATH);
    read("ann;bob;0,5\nbob;cy;1,5\n", "").is("edgelist", 3, PATH);
    read("ann bob {'w': 1, 'c': 'red'}\nbob cy {}\n", "").is("edgelist", 3, PATH);
    read("1 2 1\n2 3 1\n3 1 2\n", "").is("edgelist", 3, "1-2 1-3 2-3");
    read("1 2\t7\n2 3\t8\n", "").is("edgelist", 3, "1-2 2-3");
    read("ann,bob\nbob,ann\nbob,cy\ncy,cy\n", "")
        .is("edgelist", 3, PATH)
        .warns("Merged 1 repeated row")
        .warns("1 loop");
    let melted = "Var1,Var2,Freq\nann,bob,2\nann,cy,0\nbob,cy,1\n";
    read(melted, "").is("edgelist", 3, "ann-bob*2 ann-cy*0 bob-cy*1");
    read(melted.replace("Freq", "value"), "")
        .is("edgelist", 3, "ann-bob ann-cy:0/1 bob-cy")
        .warns("of 0 means measured and absent");
    read(melted, "--pairs-only").is("edgelist", 3, "ann-bob ann-cy bob-cy");
}

#[test]
fn counts_win_over_q_and_q_over_other_scores() {
    read("source,target,score,q,n,x\na,b,0.1,0.2,3,2\n", "").is("edgelist", 2, "a-b:2/3");
    read("source,target,score,q\na,b,0.1,0.2\n", "").is("edgelist", 2, "a-b:0.2");
    read("NODE1;NODE2;Probability\na;b;0,25\nb;c;50%\n", "")
        .is("edgelist", 3, "a-b:0.25 b-c:0.5")
        .warns("q = 0");
    read("from,to,Trials,Successes\na,b,4.0,1e0\n", "").is("edgelist", 2, "a-b:1/4");
    read("source,target,score,n,x\na,b,0.1,3,2\n", "--q-column score").is("edgelist", 2, "a-b:0.1");
    read(
        "t,p,r,k,m\n9,a,b,1,5\n",
        "--source-column p --target-column r --x-column k --n-column 5",
    )
    .is("edgelist", 2, "a-b:1/5");
    read("from,to,score\na,b,80\n", "--score-max 200").is("edgelist", 2, "a-b:0.4");
}

#[test]
fn unlisted_pairs_get_the_shared_or_the_largest_n() {
    let shared = "source,target,n,x\na,b,3,1\nb,c,3,2\nc,d,0,0\n";
    read(shared, "").notes("3 unlisted pairs got n = 3");
    read("source,target,n,x\na,b,3,1\nb,c,5,2\n", "").warns("got n = 5, x = 0, the largest");
    assert_eq!(read(shared, "--n-default 0").report["unmeasured"], 4);
    read("source,target,q\na,b,0.9\nb,c,1\n", "--q-default 0.01")
        .notes("got q = 0.01")
        .without_warnings();
    read("source,target,n,x\na,b,3,1\nb,c,3,NA\n", "").is("edgelist", 3, "a-b:1/3 b-c:0/0");
    read("source,target,n,x\na,b,3,1\nb,c,3,\n", "--na absent").is(
        "edgelist",
        3,
        "a-b:1/3 b-c:0/3",
    );
}

#[test]
fn snap_and_konect_comments_are_heeded() {
    let snap = "# Directed graph (each pair once): x.txt\n# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n2\t3\n";
    read(snap, "")
        .is("edgelist", 3, "1>2 2>1 2>3")
        .without_warnings();
    read(snap, "--undirected").is("edgelist", 3, "1-2 2-3");
    read(&snap[..snap.len() - 4], "").warns("cut short");
    read("# directed by Ann\n1 2\n2 3\n", "").is("edgelist", 3, "1-2 2-3");
    read("% asym positive\n% 2 4 4\n1 2 1 99\n2 3\n", "").is("edgelist", 4, "1>2 2>3");
    let two_mode = "% bip unweighted\n1 1\n1 2\n2 1\n";
    read(two_mode, "")
        .is(
            "edgelist",
            4,
            "left:1-right:1 left:1-right:2 left:2-right:1",
        )
        .notes("1 unlisted pair ");
    read(two_mode, "--one-mode").is("edgelist", 2, "1-2");
}

#[test]
fn gephi_string_and_sif_tables_are_known() {
    read(
        "Source,Target,Type,Id\na,b,Directed,0\nb,c,Undirected,1\n",
        "",
    )
    .is("edgelist", 3, "a>b b>c c>b")
    .warns("mixes");
    read(
        "protein1 protein2 fusion combined_score\np.a p.b 0 150\np.b p.a 0 150\n",
        "",
    )
    .is("edgelist", 2, "p.a-p.b:0.15")
    .warns("1000");
    read("#node1\tnode2\tcombined_score\na\tb\t0.9\nb\tc\t1\n", "").is(
        "edgelist",
        3,
        "a-b:0.9 b-c:1",
    );
    read("a pp b c\nc pd a\nd\n", "")
        .is("sif", 4, "a-b a-c")
        .warns("pooled");
    read(
        "big cat\teats\tsmall dog\tbird\nsmall dog\teats\tbird\n",
        "",
    )
    .is("sif", 3, "big cat-bird big cat-small dog bird-small dog");
    read("ann bob friend\nbob cy friend\n", "").is("edgelist", 3, PATH);
    read("1 2 3 4\n2 3\n5\n", "--format adjlist").is("adjlist", 5, "1-2 1-3 1-4 2-3");
}

#[test]
fn examples_are_built_in_with_their_credit() {
    for (name, nodes, pairs, directed) in [
        ("karate", 34, 78, false),
        ("karate-twice", 34, 78, false),
        ("football", 115, 613, false),
        ("netscience", 379, 914, false),
        ("celegans", 302, 2345, true),
    ] {
        let report = inspect(&Sandbox::new(), &format!("example:{name}"))
            .notes("Data: ")
            .without_warnings()
            .report;
        assert!(
            report["nodes"] == nodes && report["pairs"] == pairs && report["directed"] == directed,
            "{report}"
        );
    }
}

#[test]
fn a_guarded_dash_is_a_name_and_a_bare_one_is_no_partner() {
    read("source,target\nann,'-\nbob,-\nann,cy\n", "")
        .is("edgelist", 4, "'--ann ann-cy")
        .warns("no partner in 1 row");
}
