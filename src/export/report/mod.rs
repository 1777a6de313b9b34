//! report.html: one page that needs no script and no other file.

mod blocks;
mod drawing;
mod errors;
mod html;
mod overview;
mod pairs;
mod plots;

use std::io::{self, Write};

use super::markup::{put, shown};
use super::{Findings, Out};

type Section = fn(&Findings) -> String;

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
    let (mut links, mut sections) = (String::new(), String::new());
    for (title, section) in SECTIONS {
        let (id, body) = (title.to_lowercase(), section(findings));
        if !body.is_empty() {
            put!(links, r##"<a href="#{id}">{title}</a>"##);
            put!(
                sections,
                "<section id=\"{id}\"><h2>{title}</h2>\n{body}</section>\n"
            );
        }
    }
    let file_name = findings
        .reading
        .source
        .rsplit(std::path::is_separator)
        .next();
    write!(
        out,
        include_str!("page.html"),
        source = shown(file_name.unwrap_or_default()),
        headline = shown(&findings.reading.headline()),
        style = include_str!("style.css"),
        links = links,
        lead = overview::lead(findings),
        sections = sections,
        version = env!("CARGO_PKG_VERSION"),
    )
}
