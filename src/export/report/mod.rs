//! report.html: one page that needs no script and no other file.

mod blocks;
mod completeness;
mod drawing;
mod errors;
mod evidence;
mod html;
mod incidence;
mod nodes;
mod observers;
mod overview;
mod pairs;
mod plots;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::Findings;
use html::{Gallery, text};

type Section = fn(&Findings, &mut Gallery) -> Markup;

/// A section with nothing to say is left out.
const SECTIONS: [(&str, Section); 16] = [
    ("Completeness", completeness::section),
    ("Edges", pairs::section),
    ("Evidence", |all, _| evidence::section(all)),
    ("Network", |all, gallery| match all.data().kinds {
        Some(_) => incidence::figure(all, gallery),
        None => drawing::section(all, gallery),
    }),
    ("Estimates", |all, _| overview::estimates(all)),
    ("Centrality", nodes::section),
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
    let source = text(&findings.reading.source);
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'";
                title { (source) " · netmend report" }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                header {
                    p.product { "netmend report" }
                    h1 { (source) }
                    p { (text(findings.reading.headline())) }
                }
                nav { @for (title, _) in &sections { a href={ "#" (title.to_lowercase()) } { (title) } } }
                main {
                    (overview::lead(findings))
                    @for (title, body) in &sections {
                        section id=(title.to_lowercase()) { h2 { (title) } (body) } "\n"
                    }
                }
                footer {
                    "Made by netmend " (env!("CARGO_PKG_VERSION")) "."
                }
            }
        }
    };
    (page, gallery.0)
}
