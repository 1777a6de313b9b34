use crate::support::Sandbox;
use crate::{analyse, analysed};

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
