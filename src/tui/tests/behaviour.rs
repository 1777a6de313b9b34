//! What must hold on every screen, and what keys must do.

use std::sync::Arc;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ratatui::style::Color;

use super::stored::VIEWS;
use super::{Rig, fixture, look};
use crate::forecast::Ranking;
use crate::model::ErrorModel::{self, Heterogeneous, Uniform};
use crate::model::{Prior, RatesFrom};
use crate::tui::focus::Focus;
use crate::tui::look::{Depth, Glyphs};

const SMALL: (u16, u16) = (80, 24);

fn chosen_row(rig: &mut Rig) -> String {
    rig.screen()
        .lines()
        .find(|line| line.starts_with("│ >"))
        .unwrap()
        .to_owned()
}

fn click(column: u16, row: u16) -> Event {
    let kind = MouseEventKind::Down(MouseButton::Left);
    Event::Mouse(MouseEvent {
        kind,
        column,
        row,
        modifiers: KeyModifiers::NONE,
    })
}

#[test]
fn new_results_change_the_figures_and_leave_the_rows() {
    let mut rig = Rig::new(Uniform, SMALL);
    let ranking = rig.analysis.results.ranking.clone();
    let second = ranking.rows(&ranking.missing).nth(1).unwrap().pair;
    let before = chosen_row(rig.press("2↓"));

    let mut rows = ranking.pairs.clone();
    rows.iter_mut().for_each(|row| row.score = -row.score);
    Arc::make_mut(&mut rig.analysis.results).ranking = Arc::new(Ranking::of(rows));
    while !rig.screen().contains("20 of the top 20 would move") {
        std::thread::yield_now();
    }
    assert_ne!(chosen_row(&mut rig), before);
    assert!(rig.screen().contains("row 2 of"));

    // The cursor does not follow its pair to the far end of the list.
    assert!(rig.press("r").screen().contains("row 1 of"));
    rig.press("c");
    assert!(rig.analysis.marks.len() == 1 && !rig.analysis.marks.contains_key(&second));
}

#[test]
fn a_batch_is_picked_from_what_the_filter_leaves() {
    let mut rig = Rig::new(Uniform, SMALL);
    let ranking = rig.analysis.results.ranking.clone();
    let node = ranking.rows(&ranking.missing).last().unwrap().pair.source;
    let name = rig.analysis.results.target.data.label(node).to_owned();
    assert!(
        rig.press(&format!("2/{name}\rp"))
            .screen()
            .contains("of the filtered pairs")
    );
    rig.press("2\r");
    let Some(Focus::Batch(batch)) = &rig.workbench.triage.query().focus else {
        panic!("no batch")
    };
    assert!(batch.candidates > 0 && batch.rows.iter().all(|row| Focus::Node(node).holds(row.0)));
}

#[test]
fn a_node_or_a_cell_narrows_the_list() {
    let rows = |rig: &mut Rig| -> Vec<String> {
        rig.screen()
            .lines()
            .filter(|line| line.matches('●').count() == 2)
            .map(String::from)
            .collect()
    };
    let mut rig = Rig::new(Uniform, (160, 48));
    let of_node = rows(rig.press("2/alder hill,birch\ra"));
    assert!(of_node.len() > 2 && of_node.iter().all(|row| row.contains("● Alder Hill")));
    let of_cell = rows(rig.press("4→t"));
    assert!(of_cell.len() > 2);
    assert!(
        of_cell
            .iter()
            .all(|row| row.contains("● Alder") && row.contains("● Birch"))
    );
}

#[test]
fn settings_apply_on_enter_and_only_if_they_are_sound() {
    let mut rig = Rig::new(Uniform, SMALL);
    let original = rig.analysis.model.clone();
    assert!(
        rig.press("3↓\r-4\r")
            .screen()
            .contains("must be a positive number")
    );
    rig.press("\x1b\r7\x1b");
    assert_eq!(rig.analysis.model, original);

    rig.press("↑\r5%↑\r↓↓↓\rexactly 0\r↓↓↓↓\r→\r");
    let model = &rig.analysis.model;
    // Each pair was measured three times, and 5% of the edges escape that if p is 0.368.
    assert_eq!((model.alpha, model.beta), (Some(20.0), Some(34.288)));
    assert_eq!((model.fix_q, model.prior), (Some(0.0), Prior::NestedSbm));

    rig.press("r");
    assert_eq!(rig.analysis.model.rates_from, RatesFrom::Structure);
    rig.press("G\r");
    assert_eq!(rig.analysis.model, original);
}

#[test]
fn clicks_choose_tabs_and_rows() {
    let mut rig = Rig::new(Uniform, SMALL);
    rig.send(&click(15, 1));
    rig.send(&click(10, 7));
    assert!(rig.screen().contains("row 4 of"));
}

#[test]
fn a_screen_too_small_to_show_a_row_takes_no_verdict() {
    let mut rig = Rig::new(Uniform, SMALL);
    rig.press("2").size = (60, 20);
    assert!(rig.press("c").screen().contains("needs 80×24"));
    assert!(rig.analysis.marks.is_empty());
}

#[test]
fn ascii_and_no_colour_hold_in_every_view() {
    for (name, errors, keys) in VIEWS {
        let mut rig = Rig::new(errors, (160, 48));
        rig.look.glyphs = Glyphs::Ascii;
        for cell in rig.press(keys).buffer().content {
            assert!(cell.symbol().is_ascii(), "{name}: {}", cell.symbol());
            assert_eq!((cell.fg, cell.bg), (Color::Reset, Color::Reset), "{name}");
        }
    }
}

#[test]
fn control_and_direction_characters_are_spelled_out_in_every_view() {
    let results = fixture::named(Uniform, 8, "\u{202e}\x1b[31m");
    for (name, _, keys) in VIEWS {
        let screen = Rig::showing(results.clone(), (160, 48))
            .press(keys)
            .screen();
        assert!(!screen.contains(['\u{202e}', '\x1b']), "{name}");
        assert_eq!(
            screen.matches("[31m").count(),
            screen.matches("\\u{1b}[31m").count(),
            "{name}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_keys_at_any_size_leave_a_frame_to_read(
        errors in prop::sample::select(&ErrorModel::ALL[..]),
        groups in prop::sample::select(&[2, 8, 120][..]),
        depth in prop::sample::select(&[Depth::True, Depth::None][..]),
        steps in prop::collection::vec(
            ("[1-9][↑↓←→↓→\r\r\x1bgGzZ+abABcxdnortw/?.%09-]{0,9}\x1b", 0..100_u16, 0..36_u16),
            8,
        ),
    ) {
        let mut rig = Rig::showing(fixture::results(errors, groups), SMALL);
        rig.look = look(depth, Glyphs::Braille);
        for (keys, width, height) in steps {
            rig.size = (80 + width, 24 + height);
            rig.press(&keys).send(&click(width, height));
            prop_assert!(rig.screen().starts_with(" netmend woods"));
            rig.size = (width, height);
            rig.buffer();
        }
    }
}

#[test]
fn results_without_estimates_can_be_shown() {
    let mut results = fixture::results(Heterogeneous, 2);
    let posterior = Arc::make_mut(&mut results.posterior);
    posterior.estimates.clear();
    posterior
        .traces
        .iter_mut()
        .for_each(|trace| trace.rows.clear());
    results.ranking = Arc::default();
    for (name, _, keys) in VIEWS {
        let screen = Rig::showing(results.clone(), SMALL).press(keys).screen();
        assert!(screen.contains("netmend"), "{name}");
    }
}
