//! What the current screen shows, and every key.

use itertools::chain;
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;

use crate::tui::keys::Scope;
use crate::tui::look::Tone;
use crate::tui::widgets::{Cursor, Painter};

pub fn draw(painter: &mut Painter, body: Rect, screen: Scope, cursor: &mut Cursor) {
    let width = (body.width - 4).min(96);
    let others = chain(Scope::SCREENS, [Scope::Page]).filter(|&other| other != screen);
    let mut lines = Vec::new();
    for scope in chain([screen, Scope::Everywhere, Scope::Moving], others) {
        lines.push(painter.look.line(Tone::Strong, scope.title()));
        lines.extend(painter.paragraph(Tone::Dim, about(scope), width));
        for binding in scope.bindings() {
            let names = painter.look.glyphs.keys(binding.names().join(" "));
            let keys = painter.look.span(Tone::Accent, format!("  {names:18}"));
            lines.extend(painter.labelled(keys, binding.help, width));
        }
        lines.push(Line::default());
    }
    let inside = painter.dialog(body, "Help", width, body.height - 2);
    let panel = inside.outer(Margin::new(2, 1));
    painter.scrolled(panel, inside, lines, cursor);
}

fn about(scope: Scope) -> &'static str {
    match scope {
        Scope::Overview => {
            "netmend infers the true network behind your measurements. A measurement misses a true \
             edge at rate p, and shows a false one at rate q. α and β shape the prior on p; μ and ν \
             that on q. Trust the figures once the line below says stable, or checks pass."
        }
        Scope::Triage => {
            "chance says how likely a pair is to be a true edge, and v how many tests will hit. seen is x of n \
             measurements. A dot has the colour of the node's group."
        }
        Scope::Priors => {
            "Say what you know of the error rates, in words or as numbers. A change applies on \
             Enter: the estimates start afresh, and soon so do the chains."
        }
        Scope::Blocks => {
            "Nodes that connect alike form a group, named after its best-connected member. A cell \
             holds the expected edges between two groups, on the consensus of all chains."
        }
        Scope::Traces => {
            "The chains should wander over one band. R-hat under 1.01 says that they agree, and ESS \
             counts their independent draws; 400 is enough. The faded warm-up is left out."
        }
        Scope::Network => {
            "Each statistic as observed, on the reconstructed network, and over the posterior. The \
             predictive check sets the data beside what the fitted model would generate."
        }
        Scope::Data => "Check here that the file was read as you meant it.",
        Scope::Nodes => {
            "A centrality as observed, and over the networks that the data allow. top 10 is the share \
             of those in which the node is among the first ten. For classes, the interval has the errors of \
             measurement, and p says whether shuffled labels would give as much."
        }
        Scope::Observers => {
            "Whoever or whatever measured, the most reliable first. With the error model \
             \"observers\", on the Priors screen, their reports are weighed by these rates."
        }
        Scope::Compare => {
            "Two networks, as they were when the workbench opened. differs is the chance that a pair really \
             changed. The other screens show the first network."
        }
        Scope::Page => {
            "A node's observed partners, the least sure first, and its best candidates among all nodes."
        }
        Scope::Columns => "The roles of a table's columns.",
        Scope::Everywhere => "Your work is saved as you go, and offered again on the same data.",
        Scope::Moving => "The mouse works too: click a tab, a row or a cell, and scroll.",
    }
}
