//! The groups: their block matrix, and who is in them.

use std::cmp::Reverse;

use itertools::Itertools;
use maud::{Markup, html};

use super::html::{Gallery, isolated, paragraph, short, table, text};
use crate::export::Findings;
use crate::export::svg::{GRID, MUTED, footnote, picture, tenths};
use crate::number::{count, trimmed};
use crate::posterior::{Group, Groups, Level};
use crate::wording;

const MOST_GROUPS: usize = 100;
/// A cell with fewer expected edges is blank.
const FAINTEST: f64 = 0.1;
const WIDTH: f64 = 1000.0;
const TOP: f64 = 24.0;

/// The finest level that a picture can hold, or the largest groups of the coarsest.
pub struct View<'a> {
    pub level: &'a Level,
    /// Positions in `level.groups`, in order.
    pub groups: Vec<u32>,
    /// A sentence on what is shown.
    pub scope: String,
    /// Empty unless groups are left out.
    pub omission: String,
}

impl<'a> View<'a> {
    pub fn of(groups: &'a Groups) -> Self {
        let levels = &groups.levels;
        let fits = levels
            .iter()
            .position(|level| level.groups.len() <= MOST_GROUPS);
        let number = fits.unwrap_or(levels.len() - 1);
        let level = &levels[number];
        let mut shown: Vec<u32> = (0..level.groups.len() as u32).collect();
        shown.sort_by_key(|&group| Reverse(level.groups[group as usize].members.len()));
        shown.truncate(MOST_GROUPS);
        shown.sort_unstable();
        let mut sizes = levels.iter().map(|level| count(level.groups.len()));
        let mut scope = format!("Groups at each level, finest first: {}.", sizes.join("; "));
        if levels.len() > 1 {
            scope += &format!(" Shown is level {number}.");
        }
        let all = count(level.groups.len());
        let omission = fits.map_or(
            format!("Shown are the {MOST_GROUPS} largest of {all} groups."),
            |_| String::new(),
        );
        Self {
            level,
            groups: shown,
            scope,
            omission,
        }
    }

    pub fn group(&self, position: u32) -> &'a Group {
        &self.level.groups[position as usize]
    }
}

/// Steps round the colour wheel by the golden angle, so that neighbours in the order differ.
pub fn colour(group: u32) -> String {
    let hue = (205.0 + 137.508 * f64::from(group)) % 360.0;
    format!(
        "hsl({hue:.0},62%,{}%)",
        [50, 64, 40][group as usize / 5 % 3]
    )
}

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let view = View::of(&findings.results.groups);
    if view.groups.len() == 1 {
        return paragraph("All nodes are in one group.");
    }
    let direction = if view.level.directed {
        "from the row's group to the column's"
    } else {
        "between two groups"
    };
    let caption = format!(
        "The block matrix: expected edges {direction}. Each edge counts once, on the diagonal too."
    );
    html! {
        p { "Nodes of one group connect alike. " (view.scope) " " (view.omission) }
        (gallery.figure("block-matrix", matrix(findings, &view), &caption))
        @if let Some(matches) = wording::matches(findings.data(), &findings.results.groups) { (paragraph(&matches)) }
        (members(findings, &view))
    }
}

fn matrix(findings: &Findings, view: &View) -> Markup {
    let step = (600.0 / view.groups.len() as f64).min(48.0);
    let side = step * view.groups.len() as f64;
    let left = (WIDTH - side) / 2.0 + 30.0;
    let most = view
        .level
        .cells
        .iter()
        .map(|cell| cell.edges)
        .fold(1.0, f64::max);
    let name = |group| short(findings.data().label(view.group(group).members[0]), 22);
    let (footnote, bottom) = footnote(&view.omission, TOP + side.max(130.0) + 8.0, WIDTH);
    let content = html! {
        rect x=(left) y=(TOP) width=(side) height=(side) fill="white" stroke=(GRID) {}
        @for (i, &row) in view.groups.iter().enumerate() {
            @let (top, middle) = (TOP + step * i as f64, step * (i as f64 + 0.5));
            g font-size=(tenths((step * 0.9).min(12.0))) {
                text x=(tenths(left - 14.0)) y=(tenths(TOP + middle)) dy=".35em" text-anchor="end" {
                    tspan fill=(MUTED) { (name(row)) } "\u{2003}" (row)
                }
                rect x=(tenths(left - 9.0)) y=(tenths(top)) width="6" height=(tenths(step))
                    fill=(colour(row)) {}
                @if step >= 16.0 || i % 5 == 0 {
                    text x=(tenths(left + middle)) y=(TOP - 7.0) text-anchor="middle" { (row) }
                }
            }
            @for (j, &column) in view.groups.iter().enumerate() {
                @let (edges, size) = (view.level.edges(row, column), tenths(step * 0.96));
                @if edges >= FAINTEST {
                    rect x=(tenths(left + step * j as f64)) y=(tenths(top)) width=(size) height=(size)
                        fill=(shade(edges.ln_1p() / most.ln_1p())) {
                        title {
                            (row) ", " (column) ": " (trimmed(edges, 2)) " edges, density "
                            (trimmed(view.level.density(row, column), 2))
                        }
                    }
                }
            }
        }
        (colour_key(left + side + 24.0, most))
        (footnote)
    };
    picture(WIDTH, bottom, "The block matrix", &content)
}

fn shade(strength: f64) -> String {
    format!(
        "#{:x}",
        colorous::YELLOW_GREEN_BLUE.eval_continuous(0.08 + 0.92 * strength)
    )
}

fn colour_key(x: f64, most: f64) -> Markup {
    const STEPS: u32 = 25;
    html! {
        text x=(x) y=(TOP - 7.0) { "edges" }
        @for step in 0..STEPS {
            @let y = TOP + 5.0 * f64::from(step);
            @let strength = 1.0 - f64::from(step) / f64::from(STEPS - 1);
            rect x=(x) y=(y) width="14" height="5.5" fill=(shade(strength)) {}
            @if step % 8 == 0 {
                text x=(x + 20.0) y=(y + 7.0) { (trimmed((strength * most.ln_1p()).exp_m1(), 2)) }
            }
        }
    }
}

fn members(findings: &Findings, view: &View) -> Markup {
    let attributes = &findings.data().node_table.attributes;
    let telling: Vec<_> = findings
        .results
        .groups
        .matches
        .iter()
        .take(3)
        .map(|best| &attributes[best.0])
        .collect();
    let row = |&position: &u32| {
        let members = &view.group(position).members;
        let mut makeup = telling
            .iter()
            .filter_map(|attribute| wording::makeup(attribute, members));
        vec![
            html! { span style={ "color:" (colour(position)) } { "●" } "\u{a0}" (position) },
            html! { @for (rank, &node) in members.iter().take(5).enumerate() {
                @if rank > 0 { " · " }
                (isolated(findings.data().label(node)))
            } },
            text(makeup.join("; ")),
            text(count(members.len())),
            text(trimmed(view.level.density(position, position), 2)),
        ]
    };
    let rows: Vec<_> = view.groups.iter().map(row).collect();
    table(
        &[
            "group",
            "best-connected members",
            if telling.is_empty() { "" } else { "made of" },
            "nodes",
            "density within",
        ],
        3,
        &rows,
    )
}
