//! The karate club against networkx and Peixoto, Phys. Rev. X 8, 041011 (2018).

use crate::support::Sandbox;

#[test]
fn karate_matches_networkx_and_the_published_table() {
    let sandbox = Sandbox::new();
    sandbox
        .run("run example:karate --rates-from structure --seed 1 --sweeps 5000 --out out")
        .success();
    let stats = &sandbox.json("out/summary.json")["stats"];
    let value = |name: &str, field: &str| stats[name][field].as_f64().unwrap();
    for (name, networkx) in [("clustering", 0.570_638), ("assortativity", -0.475_613)] {
        assert!((value(name, "observed") - networkx).abs() < 1e-5, "{name}");
    }
    for (name, mean, sd) in [
        ("edges", 77.0, 7.0),
        ("clustering", 0.58, 0.05),
        ("p", 0.06, 0.05),
    ] {
        assert!(
            (value(name, "mean") - mean).abs() < 2.0 * sd,
            "{name}: {}",
            stats[name]
        );
        // A sampler that never left the observed network would have the means nearly right too.
        assert!(
            (0.5..2.0).contains(&(value(name, "sd") / sd)),
            "{name}: {}",
            stats[name]
        );
    }
}

#[test]
fn the_disputed_pair_of_karate_twice_depends_on_the_prior() {
    let sandbox = Sandbox::new();
    for (prior, published) in [("er", 0.50), ("cm", 0.87), ("nested", 0.93)] {
        sandbox
            .run(&format!(
                "run example:karate-twice --rates-from structure --prior {prior} --seed 1 --sweeps 4000 --out {prior}"
            ))
            .success();
        let doubtful = &sandbox.csv(&format!("{prior}/spurious.csv"))[0];
        assert_eq!(
            [&doubtful["source"], &doubtful["target"]]
                .map(|name| name.parse::<u32>().unwrap())
                .iter()
                .sum::<u32>(),
            23 + 34
        );
        let probability: f64 = doubtful["probability"].parse().unwrap();
        assert!(
            (probability - published).abs() < 0.03,
            "{prior}: {probability}"
        );
    }
}
