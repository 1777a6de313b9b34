use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::read_bytes;
use super::writers::{Network, PLAIN_NAME, WRITERS, networks};
use crate::data::{Evidence, Measurements, Pair};
use crate::input::{Format, ReadOptions, from_rows};

/// Draws the same cases in every run.
pub fn runner(cases: u32) -> TestRunner {
    let config = Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::default()))
}

fn assert_is(network: &Network, format: Format, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let input = read_bytes(bytes, &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}\n{text}"));
    let (data, ids) = (&input.data, input.data.ids());
    let id = |node: usize| match format {
        Format::MatrixMarket => ids[(node + 1).to_string().as_str()],
        _ => ids[network.names[node].as_str()],
    };
    assert_eq!(input.report.format, format.to_string(), "{text}");
    assert_eq!(
        (data.node_count(), data.directed),
        (network.names.len(), network.directed),
        "{text}"
    );
    let edges: BTreeSet<_> = network
        .edges
        .iter()
        .map(|&(a, b)| data.pair(id(a), id(b)))
        .collect();
    assert_eq!(data.observed().collect::<BTreeSet<_>>(), edges, "{text}");
}

#[test]
fn every_format_gives_back_the_network_that_was_written() {
    for writer in WRITERS {
        let check = |network: Network| {
            assert_is(&network, writer.format, (writer.write)(&network).as_bytes());
            Ok(())
        };
        runner(300).run(&networks(writer.names), check).unwrap();
    }
}

#[test]
fn line_ends_padding_and_encodings_change_nothing() {
    for writer in WRITERS {
        let check = |network: Network| {
            let text = (writer.write)(&network);
            for line_end in ["\r\n", "\r", "\r\r\n", " \n\n"] {
                assert_is(
                    &network,
                    writer.format,
                    text.replace('\n', line_end).as_bytes(),
                );
            }
            let marked = format!("\u{feff}{text}");
            assert_is(&network, writer.format, marked.as_bytes());
            let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_is(&network, writer.format, &wide);
            Ok(())
        };
        runner(50).run(&networks(PLAIN_NAME), check).unwrap();
    }
}

#[test]
fn a_format_with_an_end_or_a_size_is_refused_when_cut() {
    let has_end = [
        Format::GraphMl,
        Format::Gexf,
        Format::Gml,
        Format::MatrixMarket,
    ];
    for writer in WRITERS
        .iter()
        .filter(|writer| has_end.contains(&writer.format))
    {
        let check = |(network, share): (Network, f64)| {
            let text = (writer.write)(&network);
            // A cut inside the last number of a list cannot be seen.
            let kept = 20 + (share * (text.len() - 24) as f64) as usize;
            prop_assert!(read_bytes(&text.as_bytes()[..kept], &ReadOptions::default()).is_err());
            Ok(())
        };
        runner(200)
            .run(&(networks(PLAIN_NAME), 0.0..1.0), check)
            .unwrap();
    }
}

#[test]
fn a_clock_or_a_score_beside_a_ring_does_not_change_its_nodes() {
    let cases = (
        4..900_usize,
        0..3_usize,
        proptest::bool::ANY,
        proptest::bool::ANY,
    );
    runner(48)
        .run(&cases, |(nodes, place, is_clock, are_numbered)| {
            let name = |node: usize| {
                format!(
                    "{}{}",
                    if are_numbered { "" } else { "p" },
                    (node % nodes) * 7919 % 10_007
                )
            };
            let row = |node: usize| {
                let mut cells = vec![name(node), name(node + 1)];
                cells.insert(
                    place,
                    if is_clock {
                        (20_000 + 20 * node).to_string()
                    } else {
                        format!("0.{node}5")
                    },
                );
                cells.join("\t") + "\n"
            };
            let text: String = (0..nodes).map(row).collect();
            let report = read_bytes(text.as_bytes(), &ReadOptions::default())
                .unwrap()
                .report;
            assert_eq!((report.nodes, report.pairs), (nodes, nodes), "{text}");
            Ok(())
        })
        .unwrap();
}

#[test]
fn waves_add_up_to_a_direct_count() {
    let sightings = prop::collection::vec((0..5_u32, 5..9_u32, 0..4_u32), 1..60);
    let check = |rows: Vec<(u32, u32, u32)>| {
        let text: String = rows
            .iter()
            .map(|(a, b, wave)| format!("{a},{b},day {wave}\n"))
            .collect();
        let data = read_bytes(
            format!("from,to,wave\n{text}").as_bytes(),
            &ReadOptions::default(),
        )
        .unwrap()
        .data;
        let n = rows.iter().map(|row| row.2).collect::<BTreeSet<_>>().len() as u32;
        let mut waves: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        let id = |node: u32| data.ids()[node.to_string().as_str()];
        for &(a, b, wave) in &rows {
            waves
                .entry(data.pair(id(a), id(b)))
                .or_default()
                .insert(wave);
        }
        let expected: Vec<_> = waves
            .iter()
            .map(|(&pair, waves)| {
                (
                    pair,
                    Evidence::Trials {
                        n,
                        x: waves.len() as u32,
                    },
                )
            })
            .collect();
        prop_assert_eq!(
            (&data.listed, data.unlisted),
            (&expected, Evidence::Trials { n, x: 0 })
        );
        Ok(())
    };
    runner(200).run(&sightings, check).unwrap();
}

#[test]
fn damaged_measurements_fail_their_check() {
    let seen = Evidence::Trials { n: 2, x: 1 };
    let rows = [("a", "b", None, seen), ("b", "c", None, seen)];
    let sound = from_rows(["a"], rows, &ReadOptions::default())
        .unwrap()
        .data;
    assert_eq!(sound.check(), Ok(()));
    let damages: [fn(&mut Measurements); 9] = [
        |data| data.names[1] = "a".into(),
        |data| drop(data.names.pop()),
        |data| data.listed.reverse(),
        |data| {
            data.listed[1].0 = Pair {
                source: 2,
                target: 1,
            }
        },
        |data| data.listed[0].1 = Evidence::Trials { n: 1, x: 2 },
        |data| data.listed[0].1 = Evidence::Probability(0.5),
        |data| data.unlisted = Evidence::Trials { n: 1, x: 1 },
        |data| data.kinds = Some(vec![true]),
        |data| data.kinds = Some(vec![true, true, false]),
    ];
    for (index, damage) in damages.into_iter().enumerate() {
        let mut data = sound.clone();
        damage(&mut data);
        assert!(data.check().is_err(), "damage {index}");
    }
}
