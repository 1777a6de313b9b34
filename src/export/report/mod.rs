//! report.html: one page that needs no script and no other file.

mod blocks;
mod classes;
pub mod comparison;
mod completeness;
mod drawing;
mod errors;
mod evidence;
mod html;
mod incidence;
mod nodes;
mod observers;
mod overview;
mod page;
mod pairs;
mod plots;
mod promises;

use maud::Markup;

use super::Findings;
use super::svg::Point;
use html::Gallery;

type Section = fn(&Findings, &mut Gallery) -> Markup;

/// A section with nothing to say is left out.
const SECTIONS: [(&str, Section); 17] = [
    ("Completeness", completeness::section),
    ("Edges", pairs::section),
    ("Evidence", |all, _| evidence::section(all)),
    ("Network", |all, gallery| match all.data().kinds {
        Some(_) => incidence::figure(all, gallery),
        None => drawing::section(all, gallery),
    }),
    ("Estimates", |all, _| overview::estimates(all)),
    ("Centrality", nodes::section),
    ("Classes", classes::section),
    ("Verdicts", |all, _| pairs::verdicts(all)),
    ("Tests", |all, _| pairs::tests(all)),
    ("Errors", errors::section),
    ("Observers", observers::section),
    ("Groups", blocks::section),
    ("Degrees", plots::degrees),
    ("Checks", |all, _| overview::checks(all)),
    ("Traces", plots::traces),
    ("Settings", |all, _| overview::settings(all)),
    ("Methods", |all, _| overview::methods(all)),
];

/// The page, and each of its figures with a name for a file.
pub fn compose(findings: &Findings) -> (Markup, Vec<(String, Markup)>) {
    let mut gallery = Gallery::default();
    let mut sections =
        Vec::from(SECTIONS.map(|(title, section)| (title, section(findings, &mut gallery))));
    sections.retain(|(_, body)| !body.0.is_empty());
    let (title, headline) = (&findings.reading.source, findings.reading.headline());
    let page = page::page(title, &headline, &overview::lead(findings), &sections);
    (page, gallery.0)
}

/// Where the page draws each node. Absent if it shows a matrix, or only the groups.
pub fn places(findings: &Findings) -> Option<Vec<Point>> {
    let is_one_mode = findings.data().kinds.is_none();
    is_one_mode.then(|| drawing::places(findings))?
}
