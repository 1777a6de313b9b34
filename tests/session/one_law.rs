//! Every figure comes from one law. The sandbox checks each run's files against each other.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

use crate::chances::{figure, sum};
use crate::stdout;
use crate::support::{Sandbox, repo};

type Game = BTreeSet<String>;

fn run(sandbox: &Sandbox, arguments: &str, out: &str) -> Value {
    let arguments = arguments.replace("plain/", &format!("{}/", repo("tests/plain").display()));
    sandbox
        .run(&format!(
            "run {arguments} --seed 1 --sweeps 100 --out {out}"
        ))
        .success();
    sandbox.json(&format!("{out}/summary.json"))
}

fn number(summary: &Value, name: &str) -> f64 {
    summary[name].as_f64().unwrap()
}

fn pairs(sandbox: &Sandbox, file: &str) -> Vec<Game> {
    let rows = sandbox.csv(file).into_iter();
    rows.map(|row| [row["source"].clone(), row["target"].clone()].into())
        .collect()
}

/// The sandbox has run on games.csv, into `out`. Gives the whole season.
fn season() -> (Sandbox, Value, BTreeSet<Game>) {
    let sandbox = Sandbox::new();
    let summary = run(&sandbox, "plain/games.csv", "out");
    fs::copy(
        repo("assets/examples/football.csv"),
        sandbox.path("season.csv"),
    )
    .unwrap();
    let season = pairs(&sandbox, "season.csv").into_iter().collect();
    (sandbox, summary, season)
}

fn table<'a>(
    header: &str,
    rows: impl IntoIterator<Item = &'a Game>,
    cells: impl Fn(&Game) -> &'static str,
) -> String {
    rows.into_iter()
        .fold(format!("source,target,{header}\n"), |text, pair| {
            format!(
                "{text}{},{},{}\n",
                pair.first().unwrap(),
                pair.last().unwrap(),
                cells(pair)
            )
        })
}

fn promise(sandbox: &Sandbox, out: &str) -> f64 {
    let batch = stdout(
        &sandbox
            .run(&format!("pick {out}/session.toml --top 40 --json"))
            .success(),
    );
    number(&serde_json::from_str(&batch).unwrap(), "expected")
}

#[test]
fn known_edges_add_themselves_and_little_else_however_they_are_given() {
    let (sandbox, before, season) = season();
    fs::copy(
        repo("tests/plain/games-known-positives.csv"),
        sandbox.path("plain.csv"),
    )
    .unwrap();
    let known = pairs(&sandbox, "plain.csv");
    let absent = pairs(&sandbox, "out/missing.csv")
        .into_iter()
        .filter(|pair| !season.contains(pair));
    let gold: Vec<_> = known
        .iter()
        .cloned()
        .chain(absent.step_by(100).take(40))
        .collect();
    sandbox.write(
        "gold.csv",
        table("result", &gold, |pair| {
            if season.contains(pair) { "yes" } else { "no" }
        }),
    );
    sandbox.write(
        "role.csv",
        table("result,role", &known, |_| "positive,known"),
    );
    sandbox.write("verdicts.csv", table("verdict", &known, |_| "confirmed"));
    for (flags, kind) in [
        ("--tests plain.csv", "look_known"),
        ("--tests gold.csv", "look_known"),
        ("--tests role.csv", "known"),
        ("--verdicts verdicts.csv", "look_known"),
    ] {
        let after = run(&sandbox, &format!("plain/games.csv {flags}"), "after");
        let rise = |name| number(&after, name) - number(&before, name);
        assert!(
            (25.0..60.0).contains(&rise("added_edges"))
                && (20.0..=40.0).contains(&rise("expected_missing")),
            "{flags}"
        );
        assert!(promise(&sandbox, "after") < 1.1 * promise(&sandbox, "out"));
        assert!(
            after["results_taken"][0][kind].as_u64() >= Some(40),
            "{flags}"
        );
        assert_eq!(
            after["warnings"].to_string().contains("known beforehand"),
            flags.contains("tests") && kind != "known"
        );
    }
    sandbox.write(
        "wrong.csv",
        table("result,role", &known, |_| "positive,candidate"),
    );
    let warnings = &run(&sandbox, "plain/games.csv --tests wrong.csv", "after")["warnings"];
    assert!(warnings.to_string().contains("hit far more often"));
}

#[test]
fn a_role_outlasts_the_session_and_its_file_of_tests() {
    let (sandbox, ..) = season();
    let top = pairs(&sandbox, "out/missing.csv");
    sandbox.write(
        "known.csv",
        table("result,role", &top[..20], |_| "positive,known"),
    );
    run(&sandbox, "out/session.toml --tests known.csv", "first");
    for arguments in [
        "first/session.toml",
        "plain/games.csv --tests first/tests.csv",
    ] {
        assert_eq!(
            run(&sandbox, arguments, "again")["results_taken"][0]["known"],
            20
        );
        assert_eq!(
            sum(&sandbox.csv("again/missing.csv"), "positive_tests"),
            20.0
        );
    }
}

#[test]
fn results_from_the_top_of_the_list_teach_whether_tests_or_verdicts() {
    let (sandbox, before, _) = season();
    let top = pairs(&sandbox, "out/missing.csv");
    for (flag, header, answers) in [
        ("tests", "result", ["no", "yes"]),
        ("verdicts", "verdict", ["rejected", "confirmed"]),
    ] {
        let [few, many] = answers.map(|answer| {
            sandbox.write("top.csv", table(header, &top[..20], |_| answer));
            let after = run(
                &sandbox,
                &format!("out/session.toml --{flag} top.csv"),
                answer,
            );
            assert_eq!(after["results_taken"][0]["teach"], 20);
            assert!(number(&after, "added_edges") < 400.0);
            number(&after, "missing_share")
        });
        assert!(
            few + 0.05 < number(&before, "missing_share")
                && number(&before, "missing_share") + 0.05 < many
        );
    }
}

#[test]
fn tests_or_verdicts_on_every_pair_give_the_true_share() {
    let (sandbox, _, season) = season();
    let all = pairs(&sandbox, "out/edges.csv");
    for (flag, header, answers, slack) in [
        ("tests", "result", ["no", "yes"], 0.03),
        ("verdicts", "verdict", ["rejected", "confirmed"], 1e-9),
    ] {
        sandbox.write(
            "all.csv",
            table(header, &all, |pair| {
                answers[usize::from(season.contains(pair))]
            }),
        );
        let after = run(
            &sandbox,
            &format!("out/session.toml --{flag} all.csv"),
            "after",
        );
        assert!(
            (number(&after, "missing_share") - 184.0 / 613.0).abs() < slack,
            "{flag}: {}",
            after["missing_share"]
        );
        assert!(
            number(&after, "missing_share_high") - number(&after, "missing_share_low")
                < 4.0 * slack
        );
        assert_eq!(after["missing_share_basis"], "measured");
    }
}

#[test]
fn the_repeatability_is_what_renaming_keeps() {
    let (sandbox, summary, _) = season();
    run(&sandbox, "plain/games-renamed.csv", "renamed");
    let back = |pair: &Game| {
        pair.iter()
            .map(|name| name.chars().rev().collect())
            .collect::<Game>()
    };
    let top = pairs(&sandbox, "out/missing.csv");
    let kept = pairs(&sandbox, "renamed/missing.csv")[..100]
        .iter()
        .filter(|pair| top[..100].contains(&back(pair)))
        .count();
    assert!(
        (kept as f64 / 100.0 - number(&summary, "repeatability")).abs() < 0.08,
        "{kept}: {}",
        summary["repeatability"]
    );
}

#[test]
fn large_counts_mean_complete_and_one_unmeasured_pair_changes_nothing() {
    let sandbox = Sandbox::new();
    let completeness = |arguments| number(&run(&sandbox, arguments, "out"), "completeness");
    assert!(completeness("plain/games-large-counts.csv --count-column count") > 0.99);
    assert!(completeness("plain/saturated.csv --count-column weight") > 0.97);
    assert!(
        (completeness("plain/games-counts.csv")
            - completeness("plain/games-counts-one-unmeasured.csv"))
        .abs()
            < 0.002
    );
    let summary = run(
        &sandbox,
        "plain/chance-sum.csv --count-column weight",
        "out",
    );
    assert!(
        (number(&summary, "expected_missing_low")..number(&summary, "expected_missing_high"))
            .contains(&36.0)
    );
}

#[test]
fn the_draws_have_each_pair_as_often_as_its_chance_says() {
    const DRAWS: usize = 600;
    let sandbox = Sandbox::new();
    let summary = run(&sandbox, &format!("plain/games.csv --draws {DRAWS}"), "out");
    let mut times = std::collections::BTreeMap::<Game, f64>::new();
    for pair in
        (1..=DRAWS).flat_map(|number| pairs(&sandbox, &format!("out/draws/draw-{number:04}.csv")))
    {
        *times.entry(pair).or_default() += 1.0 / DRAWS as f64;
    }
    assert!(
        (times.values().sum::<f64>() / number(&summary["stats"]["edges"], "mean") - 1.0).abs()
            < 0.03
    );
    for (pair, row) in pairs(&sandbox, "out/edges.csv")
        .iter()
        .zip(sandbox.csv("out/edges.csv"))
    {
        let chance = figure(&row, "chance");
        let error = (chance * (1.0 - chance) / DRAWS as f64).sqrt();
        assert!(
            (times.get(pair).unwrap_or(&0.0) - chance).abs() < 5.0 * error + 0.01,
            "{row:?}"
        );
    }
}

#[test]
fn an_edge_that_fits_no_group_is_doubted_but_not_dismissed() {
    let sandbox = Sandbox::new();
    let games = fs::read_to_string(repo("assets/examples/football.csv")).unwrap();
    sandbox.write("apart.csv", games + "Here,There\n");
    run(&sandbox, "apart.csv", "out");
    let rows = sandbox.csv("out/spurious.csv");
    assert!(
        (0.2..0.9).contains(&figure(&rows[0], "chance")),
        "{:?}",
        rows[0]
    );
}

const BELIEFS: [&str; 9] = [
    "",
    "--missing-share 0.02",
    "--missing-share 0.8",
    "--alpha 1 --beta 1",
    "--false-share 0.3",
    "--fix-p 0.4",
    "--fix-p 0",
    "--fix-q 0 --missing-share 0.5",
    "--directed --prior cm",
];

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Config::default() })]

    #[test]
    fn any_network_belief_counts_and_tests_tell_one_story(
        nodes in prop::sample::select(vec![12_usize, 40, 150, 600]),
        ends in prop::collection::vec((0.0..1.0_f64, 0.0..1.0_f64, 0.0..1.0_f64), 40..400),
        kind in 0..3_usize,
        belief in prop::sample::select(&BELIEFS[..]),
        results in prop::collection::vec(any::<bool>(), 0..60),
    ) {
        let node = |place: f64| (place * place * nodes as f64) as usize;
        let rows = ends.iter().map(|&(a, b, own)| ((node(a).min(node(b)), node(a).max(node(b))), own));
        let mut text = ["source,target\n", "source,target,count\n", "source,target,n,x\n"][kind].to_owned();
        for ((a, b), own) in rows.filter(|row| row.0.0 != row.0.1).collect::<std::collections::BTreeMap<_, _>>() {
            let cells = [String::new(), format!(",{}", (3.0 * own * own).exp() as u32), format!(",3,{}", 1 + (3.0 * own) as u32)];
            writeln!(text, "n{a},n{b}{}", cells[kind]).unwrap();
        }
        let sandbox = Sandbox::new();
        sandbox.write("net.csv", text);
        let flags = if kind == 2 { "--n-default 3" } else { "" };
        let first = run(&sandbox, &format!("net.csv {flags} {belief}"), "out");
        let answer = |(row, is_positive): (_, &bool)| {
            let row: crate::support::Row = row;
            format!("{},{},{}\n", row["source"], row["target"], if *is_positive { "yes" } else { "no" })
        };
        let tests: String = sandbox.csv("out/missing.csv").into_iter().zip(&results).map(answer).collect();
        if !tests.is_empty() {
            sandbox.write("tests.csv", format!("source,target,result\n{tests}"));
            let second = run(&sandbox, "out/session.toml --tests tests.csv", "tested");
            prop_assert_eq!(&first["observed_edges"], &second["observed_edges"]);
        }
    }
}
