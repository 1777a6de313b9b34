//! Two networks side by side, and classes of nodes.

use std::fs;

use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Distribution, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::Value;

use crate::support::{Sandbox, repo, shared};

fn games() -> Vec<String> {
    let text = fs::read_to_string(repo("assets/examples/football.csv")).unwrap();
    text.lines().skip(1).map(Into::into).collect()
}

/// `cells` gives what follows a game's two names, if it was seen.
fn measure(
    sandbox: &Sandbox,
    file: &str,
    columns: &str,
    mut cells: impl FnMut(usize, &str) -> Option<String>,
) {
    let rows = games()
        .into_iter()
        .enumerate()
        .filter_map(|(at, game)| Some(format!("{game}{}\n", cells(at, &game)?)));
    sandbox.write(
        file,
        format!("source,target{columns}\n{}", String::from_iter(rows)),
    );
}

fn count(random: &mut Random, mean: f64) -> Option<String> {
    Some(Poisson::new(mean).unwrap().sample(random) as u32)
        .filter(|&count| count > 0)
        .map(|count| format!(",{count}"))
}

fn compare(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox
        .run(&format!(
            "compare {arguments} --sweeps 10 --seed 1 --out out"
        ))
        .success();
    sandbox.json("out/summary.json")
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn holds(interval: &Value, value: f64) -> bool {
    (number(&interval["low"])..=number(&interval["high"])).contains(&value)
}

#[test]
fn two_measurements_of_one_network_seldom_differ_whatever_their_efforts() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(1));
    let (mut alarms, mut held) = (0, 0);
    for round in 0..6 {
        for (file, effort) in [("a.csv", 1), ("b.csv", 3)] {
            match round % 2 {
                0 => measure(&sandbox, file, ",count", |at, _| {
                    count(
                        &mut random,
                        f64::from(effort) * (0.2 + (at % 7) as f64 / 2.0),
                    )
                }),
                _ => measure(&sandbox, file, ",n,x", |at, _| {
                    let seen = Binomial::new(2 * effort as u64, 0.1 + (at % 7) as f64 / 10.0)
                        .unwrap()
                        .sample(&mut random);
                    (seen > 0).then(|| format!(",{},{seen}", 2 * effort))
                }),
            }
        }
        let found = compare(&sandbox, "a.csv b.csv");
        assert_eq!(found["basis"], ["counts", "repeats"][round % 2]);
        assert!(found["surely_differ"] == 0 && number(&found["dissimilarity"]["observed"]) > 0.1);
        alarms += usize::from(found["differs"] == true);
        held += usize::from(holds(
            &found["dissimilarity"],
            number(&found["dissimilarity"]["observed"]),
        ));
    }
    assert!(alarms <= 1 && held >= 5, "{alarms} alarms, and {held} held");
}

#[test]
fn a_change_at_one_node_is_found_there_and_other_nodes_are_kept_apart() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(2));
    let team = games()[0].split_once(',').unwrap().0.to_owned();
    let is_own = |game: &str| game.split(',').any(|name| name == team);
    measure(&sandbox, "a.csv", ",count", |_, _| count(&mut random, 8.0));
    measure(&sandbox, "b.csv", ",count", |at, game| {
        count(&mut random, 8.0).filter(|_| at == 0 || !is_own(game))
    });
    sandbox.write(
        "b.csv",
        format!("{}newcomer,{team},9\n", sandbox.read("b.csv")),
    );
    let found = compare(&sandbox, "a.csv b.csv --count-column count");
    assert!(
        found["differs"] == true
            && found["b"]["nodes_only_here"] == 1
            && found["b"]["edges_of_those"] == 1
    );
    assert_eq!(sandbox.csv("out/node-changes.csv")[0]["node"], team);
    let rows = sandbox.csv("out/differences.csv");
    let sure: Vec<_> = rows
        .iter()
        .filter(|row| row["chance_differs"].parse::<f64>().unwrap() > 0.9)
        .collect();
    assert!(
        sure.len() >= 8
            && sure
                .iter()
                .all(|row| row["count_b"] == "0"
                    && [&row["source"], &row["target"]].contains(&&team))
    );
    assert!(number(&found["surely_in_both"]) > 590.0 && holds(&found["stats"]["clustering"], 0.0));
    assert!(
        sandbox
            .read("out/figures/dissimilarity.svg")
            .contains("observed")
    );

    sandbox
        .run("compare out/a/session.toml out/b/session.toml --out again")
        .success();
    assert_eq!(
        sandbox.read("again/differences.csv"),
        sandbox.read("out/differences.csv")
    );
    sandbox.run("compare a.csv b.csv --out out/a").code(1);
}

#[test]
fn one_look_at_each_pair_rests_on_the_belief() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(3));
    for file in ["a.csv", "b.csv"] {
        measure(&sandbox, file, "", |_, _| {
            random.random_bool(0.7).then(String::new)
        });
    }
    let found = compare(&sandbox, "a.csv b.csv");
    assert!(found["basis"] == "belief" && found["differs"] == false && found["surely_differ"] == 0);
    assert_eq!(
        compare(&sandbox, "a.csv b.csv --fix-p 0.02 --fix-q 0")["differs"],
        true
    );
    let fixed = compare(&sandbox, "a.csv b.csv --fix-p 0.3 --fix-q 0");
    assert!((number(&fixed["dissimilarity"]["expected"]) - 0.3).abs() < 0.01);

    // What nobody was asked about is no error of the rest.
    let surveys = compare(
        &sandbox,
        "a.csv b.csv --directed --coverage sources --fix-p 0 --fix-q 0",
    );
    assert!(surveys["differs"] == true && number(&surveys["dissimilarity"]["high"]) < 0.01);
}

#[test]
fn networks_that_cannot_be_compared_are_refused_with_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "source,target\na,b\nb,c\n");
    sandbox.write("other.csv", "source,target\nx,y\ny,z\n");
    sandbox.write(
        "arcs.csv",
        "source,target,type\na,b,directed\nb,c,directed\n",
    );
    sandbox.write("web.csv", ",b,d,e\na,1,0,1\nc,1,1,0\n");
    for (file, cause) in [
        ("other", "no node in common"),
        ("arcs", "only the second is directed"),
        ("web", "only the second is two-mode"),
    ] {
        let run = sandbox
            .run(&format!("compare a.csv {file}.csv --out out"))
            .code(1);
        assert!(
            String::from_utf8_lossy(&run.get_output().stderr).contains(cause),
            "{cause}"
        );
    }
}

#[test]
fn statistics_and_homophily_are_those_of_networkx() {
    let sandbox = Sandbox::new();
    let club = [1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 17, 18, 20, 22];
    sandbox.write(
        "nodes.csv",
        format!(
            "name,club,number\n{}",
            String::from_iter(
                (1..=34).map(|node| format!("{node},{},{node}\n", club.contains(&node)))
            )
        ),
    );
    sandbox
        .run("run example:karate --nodes nodes.csv --sweeps 100 --seed 1 --out out")
        .success();
    let summary = sandbox.json("out/summary.json");
    let attribute = |name: &str| {
        summary["attributes"]
            .as_array()
            .unwrap()
            .iter()
            .find(|own| own["name"] == name)
            .unwrap()
    };
    for (found, exact) in [
        (&summary["stats"]["density"], 0.139_037),
        (&summary["stats"]["transitivity"], 0.255_682),
        (&attribute("club")["homophily"], 0.717_531),
        (
            &attribute("club")["centralities"]["degree"]["classes"][0],
            81.0 / 17.0,
        ),
    ] {
        assert!((number(&found["observed"]) - exact).abs() < 1e-5, "{found}");
    }
    assert!(
        number(&attribute("club")["homophily"]["p_value"]) < 0.01
            && number(&attribute("number")["homophily"]["mean"]) > 0.3
    );
    assert!(number(&attribute("club")["centralities"]["degree"]["p_value"]) > 0.3);
}

#[test]
fn each_kind_has_its_own_leaders_and_no_clustering() {
    let sandbox = Sandbox::new();
    let cells = (0..12).flat_map(|plant| {
        (0..40)
            .filter(move |bee| (plant + bee) % 3 == 0)
            .map(move |bee| format!("p{plant},b{bee}\n"))
    });
    sandbox.write(
        "web.csv",
        format!("plant,bee\n{}", String::from_iter(cells)),
    );
    let families = (0..12)
        .map(|node| format!("p{node},plant {}\n", node % 2))
        .chain((0..40).map(|node| format!("b{node},bee {}\n", node % 2)));
    sandbox.write(
        "nodes.csv",
        format!("name,family\n{}", String::from_iter(families)),
    );
    sandbox
        .run("run web.csv --two-mode --nodes nodes.csv --sweeps 20 --seed 1 --out out")
        .success();
    assert!(sandbox.json("out/summary.json")["attributes"][0]["homophily"].is_null());
    let stats = &sandbox.json("out/summary.json")["stats"];
    assert!(
        ["clustering", "transitivity", "modularity"]
            .iter()
            .all(|name| stats[name]["mean"].is_null())
    );
    for kind in ['p', 'b'] {
        let own = sandbox
            .csv("out/nodes.csv")
            .into_iter()
            .filter(|row| row["node"].starts_with(kind));
        assert!(
            (own.map(|row| row["degree_top10"].parse::<f64>().unwrap())
                .sum::<f64>()
                - 10.0)
                .abs()
                < 1e-3
        );
    }
}

#[test]
fn random_labels_are_seldom_significant() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(4));
    let mut teams: Vec<_> = games()
        .iter()
        .flat_map(|game| game.split(',').map(String::from).collect::<Vec<_>>())
        .collect();
    teams.sort();
    teams.dedup();
    let row = |team: &String| {
        format!(
            "{team}{}\n",
            String::from_iter((0..60).map(|_| [",a", ",b", ",c"][random.random_range(0..3)]))
        )
    };
    let rows = String::from_iter(teams.iter().map(row));
    sandbox.write(
        "nodes.csv",
        format!(
            "name{}\n{rows}",
            String::from_iter((0..60).map(|at| format!(",label {at}")))
        ),
    );
    sandbox
        .run("run example:football --nodes nodes.csv --sweeps 20 --seed 1 --out out")
        .success();
    let summary = sandbox.json("out/summary.json");
    let all = summary["attributes"].as_array().unwrap();
    let tests = all
        .iter()
        .flat_map(|own| [&own["homophily"], &own["centralities"]["degree"]]);
    // Of 120 tests at the level of 5%, more than 13 are significant one time in 400.
    assert!(all.len() >= 60 && tests.filter(|own| number(&own["p_value"]) < 0.05).count() <= 13);
    assert!(number(&summary["stats"]["modularity"]["observed"]) > 0.55);
}

#[test]
#[ignore = "needs real files in ../shared"]
fn pupils_choose_their_own_sex_and_two_worms_differ() {
    let (sandbox, field) = (Sandbox::new(), shared("field").display().to_string());
    let pupils =
        "@/pupils.csv --directed --nodes @/pupils.nodes.csv --respondents @/pupils.respondents.txt"
            .replace('@', &field);
    sandbox
        .run(&format!("run {pupils} --sweeps 20 --seed 1 --out pupils"))
        .success();
    let homophily = &sandbox.json("pupils/summary.json")["attributes"][0]["homophily"];
    assert!(
        holds(homophily, 0.77) && number(&homophily["p_value"]) < 0.01,
        "{homophily}"
    );
    assert_eq!(
        compare(
            &sandbox,
            &format!("{field}/worm-7.csv {field}/worm-8.csv --directed")
        )["differs"],
        true
    );
}
