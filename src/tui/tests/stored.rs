//! Every view at 80×24 and 160×48. After a deliberate change, run with `INSTA_UPDATE=always`.

use std::sync::Arc;
use std::time::Duration;

use super::{Rig, fixture, look, paint, text};
use crate::input::{ReadOptions, Role, Source};
use crate::model::ErrorModel::{self, Extrinsic, Heterogeneous, Observers, Uniform};
use crate::tui::columns::Dialog;
use crate::tui::keys::Action;
use crate::tui::look::{Depth, Glyphs};
use crate::tui::opening::Splash;
use crate::tui::widgets::Painter;

const SIZES: [(u16, u16); 2] = [(80, 24), (160, 48)];

/// Each view, with the keys that lead to it.
pub const VIEWS: [(&str, ErrorModel, &str); 36] = [
    ("overview", Uniform, ""),
    ("overview_editing", Uniform, "→\r40"),
    ("overview_extrinsic", Extrinsic, ""),
    ("triage", Uniform, "2cxdnask Moor\r"),
    ("triage_search", Uniform, "2/birch"),
    ("triage_heterogeneous", Heterogeneous, "2→"),
    ("triage_changed", Extrinsic, "2←←"),
    ("triage_any_pair", Uniform, "2/alder hill, hazel bay\r"),
    ("triage_unknown_name", Uniform, "2/alder hill, hasel"),
    ("hit_rate", Uniform, "2v"),
    ("missing_share", Uniform, "2m20\r"),
    ("batch", Uniform, "2p20, 2\r"),
    ("page", Observers, "2\r"),
    ("page_partners", Uniform, "fbirch moor\r↓"),
    ("page_unknown", Uniform, "fbirsh\r"),
    ("priors", Uniform, "3"),
    ("priors_editing", Uniform, "3\rabout 15%, sure"),
    ("blocks", Uniform, "4↓→→"),
    ("blocks_opened", Uniform, "4-→\r"),
    ("blocks_cell", Uniform, "4→\r"),
    ("traces", Uniform, "5"),
    ("traces_hyperparameter", Heterogeneous, "5G"),
    ("network", Uniform, "6"),
    ("network_against_data", Extrinsic, "6→"),
    ("network_predictive", Heterogeneous, "6←"),
    ("data", Uniform, "7"),
    ("triage_observers", Observers, "2→+-↑+↑"),
    ("blocks_makeup", Observers, "4→"),
    ("nodes", Uniform, "8"),
    ("nodes_coloured", Observers, "8C→/soil=clay\r↓"),
    ("observers", Observers, "9↓"),
    ("observers_unknown", Uniform, "9"),
    ("import", Uniform, "i"),
    ("help", Uniform, "2?"),
    ("export", Uniform, "e"),
    ("save", Uniform, "S"),
];

fn store(name: &str, mut screen: impl FnMut((u16, u16)) -> String) {
    let screens = SIZES.map(&mut screen).join("\n");
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, screens);
    });
}

fn store_drawn(name: &str, draw: impl Fn(&mut Painter)) {
    let look = look(Depth::None, Glyphs::Braille);
    store(name, |size| text(&paint(&look, size, &draw)));
}

#[test]
fn views() {
    for (name, errors, keys) in VIEWS {
        store(name, |size| Rig::new(errors, size).press(keys).screen());
    }
}

#[test]
fn a_thousand_groups() {
    let results = fixture::results(Uniform, 1000);
    store("blocks_pooled", |size| {
        Rig::showing(results.clone(), size).press("4+zG").screen()
    });
}

#[test]
fn ascii() {
    store("overview_ascii", |size| {
        let mut rig = Rig::new(Uniform, size);
        rig.look.glyphs = Glyphs::Ascii;
        rig.screen()
    });
}

#[test]
fn columns() {
    let text = "20 11 12 MED\n40 11 13 MED\n60 12 14 ADM\n80 13 14 NUR\n";
    let source = Arc::new(Source::from_reader("ward.dat", text.as_bytes()).unwrap());
    let mut dialog = Dialog::of(source, ReadOptions::default()).unwrap();
    for (name, actions) in [
        ("columns_doubtful", &[][..]),
        (
            "columns_chosen",
            &[
                Action::Right,
                Action::Assign(Some(Role::Source)),
                Action::Direction,
            ],
        ),
    ] {
        actions.iter().for_each(|&action| dialog.act(action));
        while dialog.reading().is_none() {
            dialog.settle();
        }
        store_drawn(name, |painter| dialog.draw(painter));
    }
}

#[test]
fn opening() {
    let splashes = [
        (
            "fitting",
            Splash::working("Finding the groups", "woods.csv".into(), Some(0.4)),
        ),
        (
            "resume",
            Splash::offer(
                12,
                Duration::from_secs(7200),
                "nested prior, uniform errors",
            ),
        ),
    ];
    for (name, splash) in splashes {
        store_drawn(name, |painter| splash.draw(painter));
    }
}
