use std::collections::BTreeSet;
use std::sync::LazyLock;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use rand::seq::IndexedMutRandom;
use rand::{RngExt, SeedableRng};

use super::request;
use crate::data::{Evidence, Mark, Measurements, Pair, Status};
use crate::input::{Input, ReadReport};
use crate::model::{ModelSettings, Prior};
use crate::session::format::{self, decode, pack};
use crate::session::{Analysis, Plan, Session};

/// A real session with chains, as text.
static SAVED: LazyLock<String> = LazyLock::new(|| {
    let plan = Plan {
        limit: Plan::limit(Some(30), None),
        ..Plan::default()
    };
    let analysis = request("example:karate").open().unwrap();
    encode(
        &Session::headless(analysis, plan)
            .unwrap()
            .run_out()
            .unwrap()
            .analysis,
    )
});

fn encode(analysis: &Analysis) -> String {
    let mut text = Vec::new();
    format::encode(&mut text, analysis).unwrap();
    String::from_utf8(text).unwrap()
}

/// Rich in what TOML must quote or escape.
fn text() -> impl Strategy<Value = String> {
    let awkward = select(
        &[
            "\"\"\"",
            "'''",
            "\\",
            "\n",
            "\r\n",
            "\0",
            " ",
            "#",
            "\n[packed.data]\n",
        ][..],
    );
    let piece = prop_oneof![
        awkward.prop_map(String::from),
        any::<char>().prop_map(String::from)
    ];
    vec(piece, 0..6).prop_map(|pieces| pieces.concat())
}

fn mark() -> impl Strategy<Value = Mark> {
    let status = select(&[Status::Confirmed, Status::Rejected, Status::Deferred][..]);
    let place = any::<(u32, u32)>().prop_map(|(on_disk, in_project)| crate::data::Place {
        on_disk,
        in_project,
    });
    let traces = (any::<Option<u32>>(), vec(place, 0..3))
        .prop_map(|(batch, places)| crate::data::Traces { batch, places });
    let test = (any::<bool>(), text(), traces).prop_map(|(is_positive, origin, traces)| {
        crate::data::Test {
            is_positive,
            origin,
            choice: traces.batch.map(|_| crate::data::Choice::Known),
            traces,
        }
    });
    let promise = (0.0..1.0, 0.0..1.0).prop_map(|(chance, hit_chance)| crate::data::Promise {
        chance,
        hit_chance,
        hit_range: [hit_chance / 2.0, hit_chance],
    });
    let parts = (
        proptest::option::of(status),
        text(),
        vec(test, 0..3),
        any::<bool>(),
        promise,
    );
    parts.prop_map(|(status, note, tests, is_asked, promise)| {
        let mark = Mark {
            status,
            note,
            tests,
            is_asked,
            pending: None,
            promise: None,
        };
        Mark {
            promise: mark.is_checked().then_some(promise),
            pending: (mark.is_open() && is_asked).then(|| "batch 1.csv".into()),
            ..mark
        }
    })
}

fn model() -> impl Strategy<Value = ModelSettings> {
    let value = || proptest::option::of((-6.0..12.0).prop_map(|power: f64| 10_f64.powf(power)));
    let rate = proptest::option::of(0.001..0.999);
    (select(&Prior::ALL[..]), value(), value(), rate).prop_map(|(prior, alpha, nu, fix_p)| {
        ModelSettings {
            prior,
            alpha,
            nu,
            fix_p,
            ..ModelSettings::default()
        }
    })
}

/// A path through the names, in order.
fn path(names: BTreeSet<String>, directed: bool) -> Analysis {
    let step = |node| {
        (
            Pair::new(node, node - 1, directed),
            Evidence::Trials { n: node, x: 1 },
        )
    };
    let listed = (1..names.len() as u32).map(step).collect();
    let unlisted = Evidence::Trials { n: 1, x: 0 };
    let data = Measurements::new(Vec::from_iter(names), directed, listed, unlisted);
    let report = ReadReport::of("a \"file\"", "edgelist", &data);
    Analysis::new(Input { data, report })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_analysis_returns_whole(
        names in btree_set(text(), 2..8),
        directed: bool,
        seed: u64,
        model in model(),
        marks in vec(mark(), 0..8),
    ) {
        let mut analysis = path(names, directed);
        analysis.seed = seed;
        analysis.set_model(model).unwrap();
        for ((pair, _), mark) in analysis.data.listed.clone().into_iter().zip(marks) {
            analysis.set_mark(pair, mark).unwrap();
        }
        // Paths are private, and are not saved.
        analysis.inputs.clear();
        let back = decode("file", encode(&analysis).as_bytes()).unwrap();
        prop_assert_eq!(format!("{back:?}"), format!("{analysis:?}"));
    }

    #[test]
    fn a_session_that_is_cut_short_is_refused_or_says_that_chains_are_lost(end: Index) {
        let whole = SAVED.trim_end().as_bytes();
        let end = end.index(whole.len());
        match decode("file", &whole[..end]) {
            Ok(opened) => prop_assert!(opened.checkpoint.is_none() && opened.lost_chains.is_some()),
            Err(_) => prop_assert!(end < SAVED.find("[packed.chains-1]").unwrap()),
        }
    }

    #[test]
    fn damage_is_refused_or_leaves_the_data_and_chains_whole(changes in vec(any::<(Index, u8)>(), 1..3)) {
        let mut bytes = SAVED.clone().into_bytes();
        for (place, byte) in changes {
            *place.get_mut(&mut bytes) = byte % 128;
        }
        if let Ok(opened) = decode("file", &bytes) {
            let whole = decode("file", SAVED.as_bytes()).unwrap();
            prop_assert!(opened.data == whole.data);
            prop_assert!(opened.checkpoint == whole.checkpoint || opened.checkpoint.is_none());
        }
    }
}

#[test]
fn chains_and_settings_tried_return_whole() {
    let opened = decode("file", SAVED.as_bytes()).unwrap();
    assert!(opened.checkpoint.is_some() && opened.tried.len() == 1);
    assert!(encode(&opened) == *SAVED);
}

/// The session with its chain's part unpacked, edited and packed again under a right checksum.
fn with_chain_edited(edit: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let (start, part) = SAVED.split_once("\n[packed.chains-1]").unwrap();
    let mut bytes = toml::from_str::<pack::Packed>(part)
        .unwrap()
        .unpack()
        .unwrap();
    edit(&mut bytes);
    let mut text = start.as_bytes().to_vec();
    pack::write(&mut text, "chains-1", |out| out.write_all(&bytes)).unwrap();
    text
}

#[test]
fn a_chain_may_gain_fields_and_a_file_may_gain_parts() {
    let mut text = with_chain_edited(|bytes| {
        let mut chain: ciborium::Value = ciborium::from_reader(&bytes[..]).unwrap();
        let fields = chain.as_map_mut().unwrap();
        fields.push(("novelty".into(), 7.into()));
        fields.reverse();
        bytes.clear();
        ciborium::into_writer(&chain, bytes).unwrap();
    });
    pack::write(&mut text, "novelty", |out| out.write_all(b"anything")).unwrap();
    assert!(encode(&decode("file", &text).unwrap()) == *SAVED);
}

#[test]
fn a_chain_that_is_wrong_under_a_right_checksum_gives_no_panic() {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
    let mut lost = 0;
    for _ in 0..600 {
        let text = with_chain_edited(|bytes| *bytes.choose_mut(&mut rng).unwrap() = rng.random());
        let opened = decode("file", &text).unwrap();
        lost += usize::from(opened.finished().is_err());
    }
    assert!(lost > 0);
}

#[test]
fn chains_of_other_data_are_refused() {
    let mut football = request("example:football").open().unwrap();
    football.checkpoint = decode("file", SAVED.as_bytes()).unwrap().checkpoint;
    assert!(football.clone().finished().is_err());
    assert!(
        Session::headless(football, Plan::default())
            .and_then(Session::run_out)
            .is_err()
    );
}

/// The first release found autosaves and journals by the checksum of the packed data.
#[test]
fn the_fingerprint_is_that_of_the_first_release() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/format-1");
    for name in ["directed", "heterogeneous", "scores", "triaged", "two-mode"] {
        let text = std::fs::read_to_string(folder.join(name).join("session.toml")).unwrap();
        let checksum = text.split("checksum = \"").nth(1).unwrap();
        assert_eq!(
            decode(name, text.as_bytes()).unwrap().fingerprint,
            checksum[..16],
            "{name}"
        );
    }
}
