//! A run that is watched, changed, saved and resumed.

use std::time::Duration;

use netmend::{Dataset, Error, Reconstruction, Run, Settings};

const TICK: Duration = Duration::from_millis(10);

fn karate() -> Dataset {
    Dataset::read("example:karate").unwrap()
}

fn endless() -> Run {
    let mut run = Settings::new()
        .seed(1)
        .time(Duration::MAX)
        .start(&karate())
        .unwrap();
    while run.progress().sweeps < 200 {
        assert!(!run.wait(TICK));
    }
    run
}

fn sweeps(result: &Reconstruction) -> u64 {
    result
        .traces()
        .iter()
        .map(|trace| trace.sweeps.last().unwrap())
        .sum()
}

#[test]
fn results_and_saves_come_while_the_chains_go_on() {
    let (mut run, folder) = (endless(), tempfile::tempdir().unwrap());
    let early = run.results().unwrap();
    run.save(folder.path().join("work.toml")).unwrap();
    let saved = Reconstruction::open(folder.path().join("work.toml")).unwrap();
    assert!(sweeps(&saved) >= sweeps(&early));
    while run.progress().sweeps <= sweeps(&saved) + 10 {
        assert!(!run.wait(TICK));
    }
    assert!(run.progress().to_string().contains("sweeps"));
    assert!(sweeps(&run.stop().unwrap()) > sweeps(&saved));
    assert!(run.progress().is_finished && run.wait(Duration::MAX));
}

#[test]
fn a_change_keeps_what_it_does_not_name_and_a_refused_one_changes_nothing() {
    let mut run = endless();
    assert!(matches!(
        run.change(&Settings::new().confirm("1", "nobody")),
        Err(Error::UnknownNode(_))
    ));
    assert!(matches!(
        run.change(&Settings::new().beta(-1.0)),
        Err(Error::Settings(_))
    ));
    assert!(!run.progress().is_finished);

    run.change(&Settings::new().beta(500.0).confirm("1", "34").sweeps(300))
        .unwrap();
    run.wait(Duration::MAX);
    let first = run.results().unwrap();
    let (best, hit_chance) = first.pick(1, None)[0];
    run.change(&Settings::new().test(best.source, best.target, true))
        .unwrap();
    run.wait(Duration::MAX);
    let second = run.stop().unwrap();
    assert!(second.estimates.p.unwrap().mean < 0.01);
    assert_eq!(second.pair("1", "34").unwrap().probability, 1.0);
    assert!(second.pair(best.source, best.target).unwrap().chance > best.chance);
    assert_eq!(
        (second.hit_rate().promised, second.hit_rate().found),
        (hit_chance, 1)
    );

    run.change(&Settings::new().defer("1", "34")).unwrap();
    run.wait(Duration::MAX);
    assert!(run.stop().unwrap().pair("1", "34").unwrap().probability < 1.0);
}

#[test]
fn a_resumed_session_can_be_written_over_its_own_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("session.toml");
    let first = Settings::new()
        .sweeps(100)
        .folder(folder.path())
        .run(&karate())
        .unwrap();
    let mut run = Settings::new()
        .sweeps(100)
        .reject("1", "2")
        .resume(&path)
        .unwrap();
    run.wait(Duration::MAX);
    run.stop().unwrap().write(folder.path()).unwrap();
    let saved = Reconstruction::open(&path).unwrap();
    assert_eq!((sweeps(&first), sweeps(&saved)), (200, 400));
    assert_eq!(saved.pair("1", "2").unwrap().probability, 0.0);

    first.save(&path).unwrap();
    assert!(folder.path().join("session.backup-1.toml").exists());
}

#[test]
fn a_result_goes_on_with_other_statistics() {
    let first = Settings::new()
        .sweeps(200)
        .statistic("a", |_| 1.0)
        .run(&karate())
        .unwrap();
    let later = Settings::new()
        .sweeps(200)
        .statistic("b", |_| 2.0)
        .statistic("c", |_| 3.0);
    let mut run = later.resume_from(&first).unwrap();
    run.wait(Duration::MAX);
    let second = run.stop().unwrap();
    assert_eq!(second.statistics["b"].estimate.unwrap().mean, 2.0);
    assert_eq!(sweeps(&second), 800);
}

#[test]
fn traces_the_hierarchy_and_the_files_agree_with_the_estimates() {
    let result = Settings::new()
        .seed(1)
        .sweeps(400)
        .run(&Dataset::read("example:football").unwrap())
        .unwrap();
    let traces = result.traces();
    let kept: Vec<_> = traces
        .iter()
        .flat_map(|trace| &trace.values["edges"][trace.warm_up..])
        .collect();
    let mean = kept.iter().copied().sum::<f64>() / kept.len() as f64;
    // The rows are independent draws from the law.
    let edges = result.estimates.edges;
    assert!((mean - edges.mean).abs() < 3.0 * edges.sd / (kept.len() as f64).sqrt());
    let groups: Vec<_> = result.nodes.iter().map(|node| node.group).collect();
    assert_eq!(result.hierarchy()[0], groups);
    let test = result.hit_rate().self_test.unwrap();
    assert!(test.found > test.by_degrees);
    assert_eq!(
        result.file("missing.csv").unwrap().lines().count(),
        1 + result.missing().len()
    );
    assert_eq!(result.file("nothing.csv"), None);
}
