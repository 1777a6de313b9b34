//! What counts say of the edges that were not seen.

use rand::SeedableRng;
use rand_distr::{Distribution, LogNormal, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::support::{Sandbox, repo, shared};

/// Football's 613 games, each seen at a rate of its own. Gives how many were seen.
fn watch(sandbox: &Sandbox, effort: f64) -> usize {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let season = std::fs::read_to_string(repo("assets/examples/football.csv")).unwrap();
    let seen = |game| {
        let rate = effort * LogNormal::new(0.0, 0.8).unwrap().sample(&mut random);
        let count: f64 = Poisson::new(rate).unwrap().sample(&mut random);
        (count > 0.0).then(|| format!("{game},{count}\n"))
    };
    let rows: Vec<_> = season.lines().skip(1).filter_map(seen).collect();
    sandbox.write("counts.csv", format!("a,b,count\n{}", rows.concat()));
    rows.len()
}

#[test]
fn counts_measure_the_completeness_and_a_session_keeps_them() {
    for effort in [1.0, 8.0] {
        let sandbox = Sandbox::new();
        let share = watch(&sandbox, effort) as f64 / 613.0;
        sandbox
            .run("run counts.csv --seed 1 --sweeps 300 --out out")
            .success();
        let summary = sandbox.json("out/summary.json");
        let end = |name: &str| summary[name].as_f64().unwrap();
        let interval = end("completeness_low")..end("completeness_high");
        assert!(interval.contains(&share), "{share} {interval:?}");
        assert!(interval.end - interval.start < 0.35, "{interval:?}");

        sandbox.run("export out/session.toml --out again").success();
        let again = sandbox.json("again/summary.json");
        assert_eq!(again["accumulation"], summary["accumulation"]);
        assert_eq!(
            sandbox.read("again/edges.csv"),
            sandbox.read("out/edges.csv")
        );
        assert!(sandbox.read("out/report.html").contains("Twice the effort"));
    }
}

#[test]
#[ignore = "needs real files in ../shared"]
fn a_real_web_of_visits_keeps_its_well_counted_links() {
    let sandbox = Sandbox::new();
    let visits = std::fs::read(shared("formats/pollinators.csv")).unwrap();
    sandbox.write("visits.csv", visits);
    sandbox
        .run("run visits.csv --count-column weight --seed 1 --sweeps 500 --out out")
        .success();
    let summary = sandbox.json("out/summary.json");
    let end = |name: &str| summary[name].as_f64().unwrap();
    // Chao1 expects 252 links.
    assert!((end("completeness_low")..end("completeness_high")).contains(&(146.0 / 252.0)));
    for row in sandbox.csv("out/edges.csv") {
        let [count, chance] = ["count", "chance"].map(|name| row[name].parse::<f64>().unwrap());
        assert!(count < 3.0 || chance > 0.99, "{row:?}");
    }
    assert!(
        sandbox
            .read("out/figures/network.svg")
            .contains("Bombus terrestris/lucorum")
    );
}
