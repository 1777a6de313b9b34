//! report.html: one page that needs no script and no other file.

mod blocks;
mod drawing;
mod errors;
mod html;
mod overview;
mod pairs;
mod plots;

use std::io::{self, Write};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::{Findings, Out};
use html::text;

type Section = fn(&Findings) -> Markup;

/// A section with nothing to say is left out.
const SECTIONS: [(&str, Section); 9] = [
    ("Estimates", overview::estimates),
    ("Network", drawing::section),
    ("Edges", pairs::section),
    ("Verdicts", pairs::verdicts),
    ("Errors", errors::section),
    ("Groups", blocks::section),
    ("Degrees", plots::degrees),
    ("Traces", plots::traces),
    ("Settings", overview::settings),
];

pub fn write(out: &mut Out, findings: &Findings) -> io::Result<()> {
    let mut sections = Vec::from(SECTIONS.map(|(title, section)| (title, section(findings))));
    sections.retain(|(_, body)| !body.0.is_empty());
    let path = &findings.reading.source;
    let source = text(
        path.rsplit(std::path::is_separator)
            .next()
            .unwrap_or_default(),
    );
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
                    "Made by netmend " (env!("CARGO_PKG_VERSION")) ". The method is that of T. P. Peixoto, "
                    cite { "Reconstructing networks with unknown and heterogeneous errors" }
                    ", Phys. Rev. X 8, 041011 (2018)."
                }
            }
        }
    };
    writeln!(out, "{}", page.into_string())
}
