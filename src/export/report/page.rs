//! What surrounds the sections of a report.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::html::text;

pub fn page(title: &str, headline: &str, lead: &Markup, sections: &[(&str, Markup)]) -> Markup {
    let source = text(title);
    html! {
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
                    p { (text(headline)) }
                }
                nav { @for (title, _) in sections { a href={ "#" (title.to_lowercase()) } { (title) } } }
                main {
                    (lead)
                    @for (title, body) in sections {
                        section id=(title.to_lowercase()) { h2 { (title) } (body) } "\n"
                    }
                }
                footer {
                    "Made by netmend " (env!("CARGO_PKG_VERSION")) "."
                }
            }
        }
    }
}
