//! Data in which some pairs were looked at less than others.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Geometric, LogNormal, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::Value;

use crate::support::{Row, Sandbox, repo, shared};

type Arcs = BTreeSet<(String, String)>;

fn run(sandbox: &Sandbox, arguments: &str) -> Value {
    sandbox
        .run(&format!("run {arguments} --seed 1 --sweeps 60 --out out"))
        .success();
    sandbox.json("out/summary.json")
}

fn plain(arguments: &str) -> Value {
    run(
        &Sandbox::new(),
        &arguments.replace('@', &format!("{}/", repo("tests/plain").display())),
    )
}

fn field(arguments: &str) -> (Sandbox, Value) {
    let sandbox = Sandbox::new();
    let summary = run(
        &sandbox,
        &arguments.replace('@', &format!("{}/", shared("field").display())),
    );
    (sandbox, summary)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn cell(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

#[track_caller]
fn assert_holds(estimate: &Value, truth: f64) {
    assert!(
        (number(&estimate["low"])..=number(&estimate["high"])).contains(&truth),
        "{truth} is outside {estimate}"
    );
}

fn holds(row: &Row, measure: &str, truth: f64) -> bool {
    (cell(row, &format!("{measure}_low"))..=cell(row, &format!("{measure}_high"))).contains(&truth)
}

fn example(name: &str) -> Arcs {
    let text = fs::read_to_string(repo(&format!("assets/examples/{name}.csv"))).unwrap();
    let arc = |line: &str| line.split_once(',').map(|(a, b)| (a.into(), b.into()));
    text.lines().skip(1).filter_map(arc).collect()
}

fn nodes_of(arcs: &Arcs) -> BTreeSet<&String> {
    arcs.iter().flat_map(|arc| [&arc.0, &arc.1]).collect()
}

fn write_arcs<'a>(sandbox: &Sandbox, arcs: impl Iterator<Item = &'a (String, String)>) {
    sandbox.write(
        "ties.csv",
        format!(
            "source,target\n{}",
            String::from_iter(arcs.map(|(a, b)| format!("{a},{b}\n")))
        ),
    );
}

fn write_names<'a>(sandbox: &Sandbox, file: &str, names: impl IntoIterator<Item = &'a &'a String>) {
    sandbox.write(
        file,
        format!(
            "name\n{}",
            String::from_iter(names.into_iter().map(|name| format!("{name}\n")))
        ),
    );
}

/// Leaves each node out with this chance, and gives those that were asked.
fn survey<'a>(
    sandbox: &Sandbox,
    whole: &'a Arcs,
    silent: f64,
    directed: bool,
    seed: u64,
) -> BTreeSet<&'a String> {
    let mut random = Random::seed_from_u64(seed);
    let asked: BTreeSet<_> = nodes_of(whole)
        .into_iter()
        .filter(|_| !random.random_bool(silent))
        .collect();
    write_arcs(
        sandbox,
        whole
            .iter()
            .filter(|arc| asked.contains(&arc.0) || (!directed && asked.contains(&arc.1))),
    );
    write_names(sandbox, "asked.csv", &asked);
    write_names(sandbox, "all.csv", &nodes_of(whole));
    asked
}

#[test]
fn the_games_among_teams_that_were_not_asked_come_back_and_a_session_keeps_who_was() {
    let (sandbox, whole) = (Sandbox::new(), example("football"));
    let asked = survey(&sandbox, &whole, 0.5, false, 1);
    let summary = run(
        &sandbox,
        "ties.csv --nodes all.csv --baits asked.csv --fix-p 0 --fix-q 0",
    );
    assert_holds(&summary["stats"]["edges"], 613.0);
    assert_holds(&summary["stats"]["clustering"], 0.403);
    assert_eq!(summary["measured"]["respondents"], asked.len());
    assert!(
        summary["methods"]
            .as_str()
            .unwrap()
            .contains("of the 115 nodes")
    );
    let top = &sandbox.csv("out/missing.csv")[..50];
    let is_game = |row: &&Row| {
        [["source", "target"], ["target", "source"]]
            .iter()
            .any(|[a, b]| whole.contains(&(row[*a].clone(), row[*b].clone())))
    };
    assert!(top.iter().all(|row| row["n"] == "0") && top.iter().filter(is_game).count() > 30);

    sandbox.run("export out/session.toml --out again").success();
    assert_eq!(
        sandbox.read("again/edges.csv"),
        sandbox.read("out/edges.csv")
    );
}

#[test]
fn those_who_reach_a_cap_get_their_further_ties() {
    let (sandbox, mut random) = (Sandbox::new(), Random::seed_from_u64(1));
    let (mut named, mut ties) = (Arcs::new(), 0.0);
    for person in 0..200 {
        let friends = (1..200)
            .filter(|_| random.random_bool(0.025))
            .map(|step| (format!("p{person}"), format!("p{}", (person + step) % 200)));
        let friends: Vec<_> = friends.collect();
        ties += friends.len() as f64;
        named.extend(friends.into_iter().take(4));
    }
    write_arcs(&sandbox, named.iter());
    let summary = run(
        &sandbox,
        "ties.csv --directed --most-nominations 4 --fix-p 0 --fix-q 0",
    );
    assert_holds(&summary["stats"]["edges"], ties);
    assert!(number(&summary["stats"]["edges"]["low"]) > 1.1 * named.len() as f64);
}

#[test]
fn small_surveys_and_logs_give_what_they_were_made_from() {
    let own = plain(
        "@own-ties-only.csv --directed --observer-column ego --respondents @own-ties-only.respondents.txt",
    );
    assert_holds(&own["stats"]["edges"], 55.0);
    assert_eq!(own["missing_share_basis"], "partly measured");

    let independent = plain("@reciprocity-low.csv --directed");
    assert!((number(&independent["stats"]["reciprocity"]["mean"]) - 0.71).abs() < 0.03);

    let log = "@effort-per-row.csv --two-mode --count-column individuals";
    let [with, without] = [" --effort-column minutes", ""]
        .map(|flag| number(&plain(&[log, flag].concat())["expected_missing"]));
    assert!((with - without).abs() < 0.01, "{with} and {without}");
}

#[test]
fn echoes_are_not_taken_for_returned_ties() {
    let (sandbox, names) = (
        Sandbox::new(),
        Vec::from_iter((0..150).map(|number| format!("s{number}"))),
    );
    write_names(&sandbox, "all.csv", &Vec::from_iter(&names));
    let summary = run(
        &sandbox,
        &format!(
            "{} --directed --nodes all.csv --respondents all",
            repo("tests/plain/echoes.csv").display()
        ),
    );
    assert_holds(&summary["stats"]["reciprocity"], 0.07);
    assert!((number(&summary["stats"]["edges"]["mean"]) / 429.0 - 1.0).abs() < 0.15);
}

#[test]
fn forbidden_pairs_leave_the_list_the_connectance_and_the_draws() {
    let sandbox = Sandbox::new();
    let cells = (0..8).flat_map(|plant| (0..9).map(move |bee| (plant, bee)));
    let rows = |test: fn(&(i32, i32)) -> bool| {
        format!(
            "source,target\n{}",
            String::from_iter(
                cells
                    .clone()
                    .filter(test)
                    .map(|(plant, bee)| format!("p{plant},b{bee}\n"))
            )
        )
    };
    sandbox.write("web.csv", rows(|(plant, bee)| plant + bee <= 8));
    // Only the 7 pairs that add up to 9 are left.
    sandbox.write("ban.csv", rows(|(plant, bee)| plant + bee > 9));
    let summary = run(&sandbox, "web.csv --two-mode --forbidden ban.csv --draws 5");
    assert_eq!(
        [
            &summary["possible_pairs"],
            &summary["measured"]["forbidden_pairs"]
        ],
        [51, 21]
    );
    assert!((number(&summary["stats"]["connectance"]["observed"]) - 44.0 / 51.0).abs() < 1e-9);
    assert!(
        number(&summary["completeness_low"]) > 0.83 && sandbox.csv("out/missing.csv").len() == 7
    );
    assert!(
        !sandbox
            .read(&format!("out/{}", summary["draws"][0].as_str().unwrap()))
            .contains("p7,b8")
    );
    assert_eq!(
        sandbox
            .read("out/figures/network.svg")
            .matches(": forbidden")
            .count(),
        21
    );
}

/// Football's games, each seen at a rate of its own times `effort`. A record holds a clump of this mean size.
fn watch(
    sandbox: &Sandbox,
    effort: impl Fn(&(String, String)) -> f64,
    clump: f64,
) -> (usize, usize) {
    let (mut random, mut rows, mut seen) = (Random::seed_from_u64(1), String::new(), [0; 2]);
    for game in example("football") {
        let rate = effort(&game) * LogNormal::new(0.0, 0.8).unwrap().sample(&mut random);
        let [now, later]: [f64; 2] =
            [rate, 2.0 * rate].map(|mean| Poisson::new(mean).unwrap().sample(&mut random));
        for _ in 0..now as usize {
            rows += &format!(
                "{},{},{}\n",
                game.0,
                game.1,
                1 + Geometric::new(1.0 / clump).unwrap().sample(&mut random)
            );
        }
        seen = [
            seen[0] + usize::from(now > 0.0),
            seen[1] + usize::from(now + later > 0.0),
        ];
    }
    sandbox.write("log.csv", format!("source,target,count\n{rows}"));
    seen.into()
}

fn at_three_times(summary: &Value) -> &Value {
    (summary["accumulation"].as_array().unwrap().iter())
        .find(|point| point["effort"] == 3.0)
        .unwrap()
}

#[test]
fn a_log_measures_its_clumps() {
    for clump in [1.0, 2.5] {
        let sandbox = Sandbox::new();
        let (_, later) = watch(&sandbox, |_| 1.0, clump);
        let summary = run(&sandbox, "log.csv --count-column count");
        assert!((number(&summary["measured"]["clumping"]) / clump - 1.0).abs() < 0.25);
        assert_holds(at_three_times(&summary), later as f64);
    }
}

#[test]
fn tags_that_were_mostly_off_get_their_ties_back() {
    let (sandbox, whole) = (Sandbox::new(), example("football"));
    let hours: BTreeMap<_, _> = (nodes_of(&whole).into_iter().enumerate())
        .map(|(at, team)| (team, if at % 10 == 0 { 0.03 } else { 1.0 }))
        .collect();
    sandbox.write(
        "tags.csv",
        format!(
            "name,hours\n{}",
            String::from_iter(hours.iter().map(|(team, own)| format!("{team},{own}\n")))
        ),
    );
    watch(&sandbox, |game| 10.0 * hours[&game.0] * hours[&game.1], 1.0);
    let summary = run(
        &sandbox,
        "log.csv --nodes tags.csv --count-column count --effort-column hours",
    );
    assert!(
        summary["input"]["notes"]
            .to_string()
            .contains("--effort-of both")
    );
    let nodes = sandbox.csv("out/nodes.csv");
    let off: Vec<_> = nodes
        .iter()
        .filter(|row| hours[&row["node"]] < 1.0)
        .collect();
    let mean =
        |column: &str| off.iter().map(|row| cell(row, column)).sum::<f64>() / off.len() as f64;
    // Each team played about 11 games.
    assert!(
        mean("degree_observed") < 5.0 && (9.0..13.0).contains(&mean("degree_mean")),
        "{}",
        mean("degree_mean")
    );
}

#[test]
fn gatherings_give_association_indices_and_strengths() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "flocks.csv",
        "flock,a,b,c\nf1,1,1,0\nf2,1,1,1\nf3,1,0,0\nf4,0,1,0\n",
    );
    run(&sandbox, "flocks.csv --format gbi");
    let edges = sandbox.csv("out/edges.csv");
    let pair = edges
        .iter()
        .find(|row| [&row["source"], &row["target"]] == ["a", "b"])
        .unwrap();
    // scipy.stats.beta(2.5, 2.5)
    for (column, exact) in [
        ("n", 4.0),
        ("x", 2.0),
        ("rate", 0.5),
        ("rate_low", 0.12275),
        ("rate_high", 0.87725),
    ] {
        assert!(
            (cell(pair, column) - exact).abs() < 1e-4,
            "{column}: {pair:?}"
        );
    }
    let first = &sandbox.csv("out/nodes.csv")[0];
    assert!(
        (cell(first, "strength_mean") - 5.0 / 6.0).abs() < 1e-5 && holds(first, "strength", 1.5)
    );
}

#[test]
#[ignore = "needs real files in ../shared"]
fn real_surveys_counts_and_flocks_come_out_right() {
    let (_, pupils) = field(
        "@pupils.csv --directed --nodes @pupils.nodes.csv --respondents @pupils.respondents.txt",
    );
    assert_holds(&pupils["stats"]["edges"], 580.0);

    let (sandbox, _) = field("@badges.csv --nodes @badges.nodes.csv --effort-column hours");
    sandbox.write(
        "hours.csv",
        fs::read(shared("field/badges.nodes.csv")).unwrap(),
    );
    let (hours, nodes) = (sandbox.csv("hours.csv"), sandbox.csv("out/nodes.csv"));
    let is_thinned = |row: &&Row| {
        hours
            .iter()
            .any(|own| own["id"] == row["node"] && cell(own, "hours") < 1.0)
    };
    assert!(
        nodes
            .iter()
            .filter(is_thinned)
            .filter(|row| holds(row, "degree", 38.0))
            .count()
            >= 6
    );

    assert_holds(
        at_three_times(&field("@visits-2015-third.csv --two-mode").1),
        414.0,
    );
    assert!(
        (number(&field("@worm-7.csv --wave @worm-8.csv --directed").1["missing_share"]) - 0.39)
            .abs()
            < 0.05
    );

    let (sandbox, tits) =
        field("@tit-flocks.csv --format gbi --nodes @tit-flocks.nodes.csv --errors heterogeneous");
    let nodes = sandbox.csv("out/nodes.csv");
    let once = nodes.iter().find(|row| row["node"] == "L311130").unwrap();
    assert!(
        cell(once, "degree_low") >= 16.0
            && cell(once, "degree_high") > cell(once, "degree_low") + 40.0
    );
    assert!(number(&tits["removed_edges"]) < 100.0);
    for file in ["sparrow-flocks", "sparrow-flocks.by-bird"] {
        let (_, sparrows) = field(&format!("@{file}.csv --format gbi"));
        assert!(sparrows["nodes"] == 43 && number(&sparrows["false_share"]) < 0.1);
    }
}

#[test]
#[ignore = "needs real files in ../shared"]
fn rates_of_their_own_do_not_pass_off_the_best_seen_pairs_as_false() {
    let (sandbox, _) = field("@tit-flocks.csv --format gbi --rates-from structure");
    let rows = sandbox.csv("out/edges.csv").into_iter().map(|row| {
        ["source", "target", "n", "x"]
            .map(|column| row[column].clone())
            .join(",")
            + "\n"
    });
    sandbox.write(
        "trials.csv",
        format!("source,target,n,x\n{}", String::from_iter(rows)),
    );
    fs::remove_dir_all(sandbox.path("out")).unwrap();
    run(&sandbox, "trials.csv --errors heterogeneous");
    let well_seen: Vec<_> = sandbox
        .csv("out/spurious.csv")
        .into_iter()
        .filter(|row| cell(row, "x") >= 5.0)
        .collect();
    assert!(
        well_seen
            .iter()
            .filter(|row| cell(row, "chance") > 0.5)
            .count()
            * 10
            > well_seen.len() * 9
    );
}

#[test]
#[ignore = "needs real files in ../shared"]
fn pupils_who_did_not_answer_get_their_friends_and_their_homophily() {
    let (text, attributes) = (
        fs::read_to_string(shared("field/pupils.whole.csv")).unwrap(),
        shared("field/pupils.nodes.csv"),
    );
    let table: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
    let ties = |row: &Vec<&str>| {
        Vec::from_iter(
            (1..row.len())
                .filter(|&at| row[at] != "0")
                .map(|at| (row[0].to_owned(), table[0][at].to_owned())),
        )
    };
    let whole: Arcs = table[1..].iter().flat_map(ties).collect();
    let sexes = fs::read_to_string(&attributes).unwrap();
    let sexes: BTreeMap<_, _> = sexes
        .lines()
        .filter_map(|line| line.split_once(','))
        .collect();
    let within = |arcs: &Arcs| {
        arcs.iter()
            .filter(|arc| sexes[&*arc.0] == sexes[&*arc.1])
            .count() as f64
            / arcs.len() as f64
    };
    let (mut degrees, mut shares) = (Vec::new(), Vec::new());
    for (seed, belief) in (1..=8).flat_map(|seed| [(seed, ""), (seed, "--fix-p 0 --fix-q 0")]) {
        let sandbox = Sandbox::new();
        let asked = survey(&sandbox, &whole, 0.25, true, seed);
        let summary = run(
            &sandbox,
            &format!(
                "ties.csv --directed --nodes {} --respondents asked.csv --draws 80 {belief}",
                attributes.display()
            ),
        );
        let silent = sandbox
            .csv("out/nodes.csv")
            .into_iter()
            .filter(|row| !asked.contains(&row["node"]));
        degrees.extend(silent.map(|row| {
            holds(
                &row,
                "out_degree",
                whole.iter().filter(|arc| arc.0 == row["node"]).count() as f64,
            )
        }));
        let drawn = |file: &Value| {
            within(
                &sandbox
                    .csv(&format!("out/{}", file.as_str().unwrap()))
                    .into_iter()
                    .map(|row| (row["source"].clone(), row["target"].clone()))
                    .collect(),
            )
        };
        let below = summary["draws"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|file| drawn(file) < within(&whole))
            .count();
        shares.push((2..=78).contains(&below));
    }
    for held in [degrees, shares] {
        let share = held.iter().filter(|&&is_held| is_held).count() as f64 / held.len() as f64;
        eprintln!("{share} of {} intervals hold", held.len());
        assert!(share >= 0.75);
    }
}
