//! Small pieces of HTML. Only `paragraph`, `list` and `isolated` take raw text; the rest take markup.

use crate::export::markup::{put, shown};

pub fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", shown(text))
}

pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let item = |text: &str| format!("<li>{}</li>", shown(text));
    let items: String = items.into_iter().map(|text| item(text.as_ref())).collect();
    format!("<ul>{items}</ul>\n")
}

/// A user's text, kept from reordering its neighbours if it runs right to left.
pub fn isolated(text: &str) -> String {
    format!("<bdi>{}</bdi>", shown(text))
}

pub fn figure(svg: &str, caption: &str) -> String {
    format!("<figure>{svg}<figcaption>{caption}</figcaption></figure>\n")
}

/// Figures side by side, as far as the width allows.
pub fn figures(figures: impl IntoIterator<Item = String>) -> String {
    format!(
        "<div class=\"figures\">{}</div>\n",
        String::from_iter(figures)
    )
}

/// The first `text_columns` are set left, and the rest right. Long tables fold.
pub fn table(header: &[&str], text_columns: usize, rows: &[Vec<String>]) -> String {
    const UNFOLDED: usize = 12;
    let (first, rest) = rows.split_at(rows.len().min(UNFOLDED));
    let mut html = whole_table(header, text_columns, first);
    if !rest.is_empty() {
        let table = whole_table(header, text_columns, rest);
        put!(
            html,
            "<details><summary>{} more</summary>{table}</details>\n",
            rest.len()
        );
    }
    html
}

fn whole_table(header: &[&str], text_columns: usize, rows: &[Vec<String>]) -> String {
    let class = |column| {
        if column < text_columns {
            r#" class="text""#
        } else {
            ""
        }
    };
    let mut html = String::from(r#"<div class="scroll"><table><thead><tr>"#);
    for (column, title) in header.iter().enumerate() {
        put!(html, "<th{}>{title}</th>", class(column));
    }
    html += "</tr></thead><tbody>\n";
    for row in rows {
        html += "<tr>";
        for (column, cell) in row.iter().enumerate() {
            put!(html, "<td{}>{cell}</td>", class(column));
        }
        html += "</tr>\n";
    }
    html + "</tbody></table></div>\n"
}

/// A name cut to fit a picture, as markup.
pub fn short(name: &str, longest: usize) -> String {
    match name.char_indices().nth(longest) {
        Some((end, _)) => shown(&name[..end]) + "…",
        None => shown(name),
    }
}
