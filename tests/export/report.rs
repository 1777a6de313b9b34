use crate::support::Sandbox;
use crate::{analyse, analysed, list_of_pairs, sketch, with_a_tested_batch};

/// The page, once it is known to be self-contained and to have well-formed pictures.
fn page(sandbox: &Sandbox) -> String {
    let page = sandbox.read("out/report.html");
    for unwanted in [
        "<script",
        "<link",
        "src=",
        "url(",
        "href=\"http",
        "NaN",
        "inf,",
    ] {
        assert!(!page.contains(unwanted), "the page holds {unwanted}");
    }
    let main = &page[page.find("<main>").unwrap()..page.find("<footer>").unwrap()];
    let mut reader = quick_xml::Reader::from_str(main);
    while reader.read_event().expect("every tag is closed in order")
        != quick_xml::events::Event::Eof
    {}
    page
}

fn assert_holds(page: &str, parts: &[&str]) {
    for part in parts {
        assert!(page.contains(part), "the page lacks {part}");
    }
}

#[test]
fn the_report_has_every_part() {
    let sandbox = analysed("example:football --beta 5");
    let parts = [
        "115 nodes, 613 pairs",
        "beta 5",
        "95% interval",
        "aria-label=\"The network\"",
        "prior, Beta(1, 5)",
        "The block matrix",
        "The degree distribution",
        "The trace of edges",
        &sandbox.csv("out/missing.csv")[0]["source"],
    ];
    let page = page(&sandbox);
    assert_holds(&page, &parts);
    assert!(
        !page.contains("predictive check"),
        "one measurement has no histogram to check"
    );
}

#[test]
fn repeated_measurements_get_the_predictive_check() {
    let page = page(&analysed("example:karate-twice --errors heterogeneous"));
    assert_holds(
        &page,
        &[
            "The predictive check",
            "probability against x/n",
            "The posterior of α",
        ],
    );
}

#[test]
fn scores_get_the_changes_against_q() {
    let sandbox = Sandbox::new();
    sandbox.write("scores.csv", "source,target,q\na,b,0.9\nb,c,0.4\nc,d,0.6\n");
    analyse(&sandbox, "scores.csv");
    let parts = [
        "the reconstructed network adds",
        "the reconstructed network drops",
        "probability against q",
    ];
    assert_holds(&page(&sandbox), &parts);
}

#[test]
fn a_large_network_is_drawn_as_its_groups() {
    let sandbox = Sandbox::new();
    sandbox
        .run("simulate --planted 1500,3,8,23 --seed 1 --out large.csv")
        .success();
    sandbox
        .run("run large.csv --seed 1 --sweeps 5 --out out")
        .success();
    assert_holds(&page(&sandbox), &["The graph of groups"]);
    assert_holds(
        &sandbox.read("out/figures/network.svg"),
        &["1,500 nodes is too large to draw", "a tenth to a half"],
    );
}

#[test]
fn a_small_dense_network_is_drawn_and_says_what_it_leaves_out() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", list_of_pairs(218, |a, b| b - a <= 20));
    sketch(&sandbox, "net.csv --fix-p 0 --fix-q 0");
    let figure = sandbox.read("out/figures/network.svg");
    assert_eq!(figure.matches(": group ").count(), 218);
    assert_holds(
        &figure,
        &[
            "Drawn are 4,000 of 4,150 pairs",
            "above 0.9 (4,000 of 4,150)",
            ">group 0<",
        ],
    );
}

#[test]
fn a_matrix_that_is_cut_says_so_in_its_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", list_of_pairs(133, |a, b| b > 2 && a == b % 3));
    sketch(&sandbox, "net.csv --two-mode");
    assert_holds(
        &sandbox.read("out/figures/network.svg"),
        &["3 of 3 rows, and 120 of 130 columns", "not seen, chance"],
    );
}

#[test]
fn tested_pairs_leave_the_list_and_are_set_against_their_promise() {
    let sandbox = Sandbox::new();
    let batch = with_a_tested_batch(&sandbox, "example:karate");
    let page = page(&sandbox);
    let (list, rest) = page[page.find("<h3>Likely missing").unwrap()..]
        .split_once("<h3>Doubtful")
        .unwrap();
    assert_eq!(list.matches("<bdi>").count(), 2 * 50);
    for row in batch {
        let cells = format!(
            r#"<bdi>{}</bdi></td><td class="text"><bdi>{}</bdi>"#,
            row["source"], row["target"]
        );
        assert!(!list.contains(&cells) && rest.contains(&cells), "{row:?}");
    }
    assert_holds(
        list,
        &[
            "Promised against found hits",
            "batch.csv: 7 of 20 candidates hit",
        ],
    );
    assert_holds(
        &sandbox.read("out/figures/promised-and-found.svg"),
        &["promised, with its 80% range", ">found<"],
    );
}

#[test]
fn the_smallest_analysis_has_a_sound_report() {
    let sandbox = Sandbox::new();
    sandbox.write("one.csv", "source,target\na,b\n");
    sandbox
        .run("run one.csv --sweeps 1 --chains 1 --out out")
        .success();
    assert_holds(&page(&sandbox), &["2 nodes, 1 pair"]);
}
