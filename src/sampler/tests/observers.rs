//! The moves under errors per observer, and with follow-up tests.

use super::edges::{LISTED, assert_births_keep, assert_refresh_keeps, assert_steps_keep};
use super::{parameters, target};
use crate::data::{Evidence, Pair, TestCounts};
use crate::input::{Coverage, ReadOptions, from_rows};
use crate::model::{ErrorModel, ModelSettings};
use crate::sampler::Target;

/// Each report is three digits: the two ends, and who saw them.
pub fn observed(nodes: usize, reports: &str, coverage: Coverage, model: ModelSettings) -> Target {
    let seen = Evidence::Trials { n: 1, x: 1 };
    let rows = reports
        .split(' ')
        .map(|row| (&row[..1], &row[1..2], Some(&row[2..]), seen));
    let options = ReadOptions {
        coverage: Some(coverage),
        ..ReadOptions::default()
    };
    let data = from_rows(["0", "1", "2", "3"].into_iter().take(nodes), rows, &options)
        .unwrap()
        .data;
    Target::unmarked(data, model)
}

fn per_observer([alpha, beta, mu, nu]: [Option<f64>; 4]) -> ModelSettings {
    ModelSettings {
        errors: ErrorModel::Observers,
        alpha,
        beta,
        mu,
        nu,
        ..ModelSettings::paper()
    }
}

fn set_priors() -> ModelSettings {
    per_observer([1.0, 2.0, 1.0, 3.0].map(Some))
}

fn tested(mut target: Target, pairs: &[(u32, u32, u32, u32)]) -> Target {
    let tests = pairs.iter().map(|&(i, j, positive, negative)| {
        (Pair::new(i, j, false), TestCounts { positive, negative })
    });
    (target.tests, target.model.test_false_hits) = (tests.collect(), [1.0, 4.0]);
    target
}

#[test]
fn steps_keep_the_target() {
    let tests = [(1, 2, 1, 2), (0, 3, 1, 0), (0, 1, 2, 1)];
    for target in [
        observed(4, "010 011 121 030 033", Coverage::Ends, set_priors()),
        tested(
            observed(4, "010 011 121 030 032", Coverage::All, set_priors()),
            &tests,
        ),
        tested(target(4, false, &LISTED, ModelSettings::paper()), &tests),
    ] {
        assert_steps_keep(&target, |latent, random| latent.errors.decouple(random));
    }
}

/// Of the unlisted pairs, one has both ends asked, and the others one end.
#[test]
fn births_and_deaths_keep_the_target_of_a_survey() {
    let uniform = ModelSettings::paper();
    for model in [set_priors(), uniform] {
        let target = observed(4, "121 030 233", Coverage::Ends, model);
        assert_births_keep(&target, |latent, random| latent.errors.decouple(random));
    }
}

#[test]
fn a_refresh_keeps_the_target() {
    assert_refresh_keeps(&observed(2, "010 001", Coverage::Ends, set_priors()));
    assert_refresh_keeps(&tested(
        target(2, false, &[(0, 1, 2, 1)], ModelSettings::paper()),
        &[(0, 1, 1, 2)],
    ));
}

#[test]
fn moves_of_the_populations_keep_the_target() {
    let set = Some(2.0);
    for (names, priors) in [
        (["p_mean", "p_spread"], [None, None, set, set]),
        (["q_mean", "q_spread"], [set, set, None, None]),
    ] {
        let target = observed(
            4,
            "010 011 012 121 030 232 132 020",
            Coverage::All,
            per_observer(priors),
        );
        parameters::assert_kept(&target, names, 1.0, [10, 10]);
    }
}
