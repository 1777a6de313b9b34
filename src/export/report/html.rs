//! Small pieces of HTML. Text is escaped on its way into `Markup`, and nothing else is markup.

use maud::{Markup, Render, html};

use crate::text::visible;

pub fn text(text: impl AsRef<str>) -> Markup {
    visible(text.as_ref()).render()
}

pub fn paragraph(words: &str) -> Markup {
    html! { p { (text(words)) } }
}

pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> Markup {
    html! { ul { @for item in items { li { (text(item)) } } } }
}

/// A user's text, kept from reordering its neighbours if it runs right to left.
pub fn isolated(words: &str) -> Markup {
    html! { bdi { (text(words)) } }
}

pub fn figure(content: &Markup, caption: &str) -> Markup {
    html! { figure { (content) figcaption { (caption) } } }
}

/// The pictures of a page, each with the name of its own file.
#[derive(Default)]
pub struct Gallery(pub Vec<(String, Markup)>);

impl Gallery {
    pub fn figure(&mut self, name: &str, picture: Markup, caption: &str) -> Markup {
        let figure = figure(&picture, caption);
        self.0.push((name.replace('_', "-"), picture));
        figure
    }
}

/// Figures side by side, as far as the width allows.
pub fn figures(figures: impl IntoIterator<Item = Markup>) -> Markup {
    html! { div.figures { @for figure in figures { (figure) } } }
}

/// The first `text_columns` are set left, and the rest right. Long tables fold.
pub fn table(header: &[impl Render], text_columns: usize, rows: &[Vec<Markup>]) -> Markup {
    const UNFOLDED: usize = 12;
    let (first, rest) = rows.split_at(rows.len().min(UNFOLDED));
    html! {
        (whole_table(header, text_columns, first))
        @if !rest.is_empty() {
            details { summary { (rest.len()) " more" } (whole_table(header, text_columns, rest)) }
        }
    }
}

fn whole_table(header: &[impl Render], text_columns: usize, rows: &[Vec<Markup>]) -> Markup {
    let class = |column| (column < text_columns).then_some("text");
    html! {
        div.scroll { table {
            thead { tr {
                @for (column, title) in header.iter().enumerate() { th class=[class(column)] { (title) } }
            } }
            tbody { @for row in rows {
                tr { @for (column, cell) in row.iter().enumerate() { td class=[class(column)] { (cell) } } }
                "\n"
            } }
        } }
    }
}

/// A name cut to fit a picture.
pub fn short(name: &str, longest: usize) -> String {
    match name.char_indices().nth(longest) {
        Some((end, _)) => visible(&name[..end]).into_owned() + "…",
        None => visible(name).into_owned(),
    }
}
